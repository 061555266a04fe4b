//! How two intervals are ordered.

use ia_core::{Interval, Overlap};
use rug::Float;

use super::PreciseInterval;

macro_rules! relations {
    ($($name:ident: $answer:ty;)*) => {$(
        #[doc = concat!("As [`Interval::", stringify!($name), "`].")]
        pub fn $name(&self, other: &Self) -> $answer {
            let [a, b] = self.ranked(other);
            a.$name(b)
        }
    )*};
}

impl PreciseInterval {
    /// Two intervals of doubles whose bounds are ordered like these.
    fn ranked(&self, other: &Self) -> [Interval; 2] {
        let bounds = [&self.inf, &self.sup, &other.inf, &other.sup];
        let rank = |x: &Float| {
            if x.is_finite() { bounds.iter().filter(|&&bound| bound < x).count() as f64 } else { x.to_f64() }
        };
        [self, other].map(|x| ia_core::interval::between(rank(&x.inf), rank(&x.sup)))
    }

    relations! {
        is_less: bool;
        is_strictly_less: bool;
        precedes: bool;
        strictly_precedes: bool;
        overlap: Overlap;
    }
}
