//! Conversions. Those to a `Traced` are exact, and those from one need a constant.

use std::any::type_name;
use std::cell::Cell;
use std::str::FromStr;

use ia_core::op::Unary;
use num_traits::{AsPrimitive, FromPrimitive, Num, ToPrimitive};

use super::Traced;

/// Every integer of this many bits is a double.
const EXACT_BITS: u32 = f64::MANTISSA_DIGITS;

impl Traced {
    fn unsigned(n: u128) -> Self {
        let (high, low) = (n >> EXACT_BITS, n % (1 << EXACT_BITS));
        let low = Self::double(low as f64);
        if high == 0 { low } else { Self::unsigned(high) * (1_u64 << EXACT_BITS) as f64 + low }
    }

    fn signed(n: i128) -> Self {
        let magnitude = Self::unsigned(n.unsigned_abs());
        if n < 0 { -magnitude } else { magnitude }
    }

    /// Its whole part, which may be known where the number itself is not. Adding zero drops the sign of a zero.
    fn read_whole(self) -> f64 {
        (self.unary(Unary::Trunc) + 0.0).read("a cast to an integer")
    }

    fn read_float(self) -> f64 {
        self.read("`to_f64`, or another cast to a float")
    }
}

macro_rules! from_lossless {
    ($($source:ty)*) => {$(
        impl From<$source> for Traced {
            fn from(x: $source) -> Self {
                Self::double(x.into())
            }
        }
    )*};
}

from_lossless!(f64 f32 i32 i16 i8 u32 u16 u8 bool);

impl FromPrimitive for Traced {
    fn from_i64(n: i64) -> Option<Self> {
        Some(Self::signed(n.into()))
    }
    fn from_u64(n: u64) -> Option<Self> {
        Some(Self::unsigned(n.into()))
    }
    fn from_i128(n: i128) -> Option<Self> {
        Some(Self::signed(n))
    }
    fn from_u128(n: u128) -> Option<Self> {
        Some(Self::unsigned(n))
    }
    fn from_f32(x: f32) -> Option<Self> {
        Some(x.into())
    }
    fn from_f64(x: f64) -> Option<Self> {
        Some(x.into())
    }
}

/// Carries a `Traced` through a cast to its own type, which generic code writes as `T::from(x)`. The source of a
/// cast need not be `'static`, so `Any` cannot recover it, and all that can be asked of it is a primitive.
#[derive(Clone, Copy)]
enum Handover {
    Idle,
    Wanted,
    Given(Traced),
}

thread_local! {
    static HANDOVER: Cell<Handover> = const { Cell::new(Handover::Idle) };
}

/// The argument itself, if it is a `Traced`. A wrapper of one is not asked, since it may change the value.
fn as_traced<T: ToPrimitive>(source: &T) -> Option<Traced> {
    if type_name::<T>() != type_name::<Traced>() {
        return None;
    }
    HANDOVER.set(Handover::Wanted);
    source.to_f64();
    if let Handover::Given(traced) = HANDOVER.replace(Handover::Idle) { Some(traced) } else { None }
}

impl num_traits::NumCast for Traced {
    fn from<T: ToPrimitive>(source: T) -> Option<Self> {
        if let Some(traced) = as_traced(&source) {
            return Some(traced);
        }
        let x = source.to_f64()?;
        if x.abs() < (1_u64 << EXACT_BITS) as f64 {
            return Some(Self::double(x));
        }
        // An integer this large may have been rounded, and a float this large is an integer.
        let whole = source.to_i128().map(Self::signed).or_else(|| source.to_u128().map(Self::unsigned));
        Some(whole.unwrap_or(Self::double(x)))
    }
}

impl ToPrimitive for Traced {
    fn to_i64(&self) -> Option<i64> {
        self.read_whole().to_i64()
    }
    fn to_u64(&self) -> Option<u64> {
        self.read_whole().to_u64()
    }
    fn to_i128(&self) -> Option<i128> {
        self.read_whole().to_i128()
    }
    fn to_u128(&self) -> Option<u128> {
        self.read_whole().to_u128()
    }
    fn to_f64(&self) -> Option<f64> {
        if let Handover::Wanted = HANDOVER.get() {
            HANDOVER.set(Handover::Given(*self));
            return None;
        }
        Some(self.read_float())
    }
}

macro_rules! casts {
    ($($make:ident $read:ident: $($primitive:ty)*;)*) => {$($(
        impl AsPrimitive<Traced> for $primitive {
            fn as_(self) -> Traced {
                Traced::$make(self as _)
            }
        }
        impl AsPrimitive<$primitive> for Traced {
            fn as_(self) -> $primitive {
                self.$read() as _
            }
        }
    )*)*};
}

casts! {
    double read_float: f64 f32;
    signed read_whole: i8 i16 i32 i64 i128 isize;
    unsigned read_whole: u8 u16 u32 u64 u128 usize;
}

impl AsPrimitive<Self> for Traced {
    fn as_(self) -> Self {
        self
    }
}

/// Text that is read at run time gives the double that it gives for `f64`.
impl Num for Traced {
    type FromStrRadixErr = <f64 as Num>::FromStrRadixErr;
    fn from_str_radix(text: &str, radix: u32) -> Result<Self, Self::FromStrRadixErr> {
        f64::from_str_radix(text, radix).map(Self::double)
    }
}

impl FromStr for Traced {
    type Err = <f64 as FromStr>::Err;
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.parse().map(Self::double)
    }
}
