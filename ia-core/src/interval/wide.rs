//! Positive numbers of 128 bits with no limit on the exponent, to settle the last bit of a double.

/// `mantissa · 2^(exponent - 127)`, with the mantissa's top bit set. The derived order is the numeric one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Wide {
    exponent: i64,
    mantissa: u128,
}

/// The direction in which a result is rounded.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Round {
    Down,
    Up,
}

/// The magnitude of a finite double as `integer · 2^exponent`.
#[inline]
pub(crate) fn decompose(x: f64) -> (u64, i64) {
    let (biased, fraction) = (x.to_bits() >> 52 & 0x7ff, x.to_bits() & ((1 << 52) - 1));
    if biased == 0 { (fraction, -1074) } else { (fraction | 1 << 52, biased as i64 - 1075) }
}

impl Wide {
    /// `integer · 2^exponent`, for a positive integer.
    #[inline]
    pub(crate) fn new(integer: u128, exponent: i64) -> Self {
        let spare = integer.leading_zeros();
        Self { mantissa: integer << spare, exponent: exponent + 127 - i64::from(spare) }
    }

    /// The magnitude of a finite double other than zero.
    #[inline]
    pub(crate) fn of(x: f64) -> Self {
        let (integer, exponent) = decompose(x);
        Self::new(integer.into(), exponent)
    }

    /// The product, rounded up or down.
    #[inline]
    pub(crate) fn times(self, other: Self, round: Round) -> Self {
        let (low, high) = self.mantissa.carrying_mul(other.mantissa, 0);
        let exponent = self.exponent + other.exponent;
        let (mantissa, rest, exponent) = if high >> 127 == 1 {
            (high, low, exponent + 1)
        } else {
            (high << 1 | low >> 127, low << 1, exponent)
        };
        match mantissa.checked_add((round == Round::Up && rest != 0).into()) {
            Some(mantissa) => Self { exponent, mantissa },
            None => Self::new(1, exponent + 1),
        }
    }

    /// The `n`-th power, for `n ≥ 1`, rounded up or down.
    #[inline]
    pub(crate) fn power(self, n: u32, round: Round) -> Self {
        (0..n.ilog2()).rev().fold(self, |power, bit| {
            let square = power.times(power, round);
            if n >> bit & 1 == 1 { square.times(self, round) } else { square }
        })
    }

    /// The doubles below it, nearest to it and above it.
    #[inline]
    pub(crate) fn rounded(self) -> [f64; 3] {
        let (down, rest) = match self.exponent {
            1024.. => return [f64::MAX, f64::INFINITY, f64::INFINITY],
            ..-1075 => (0, 1),
            -1075 => (0, self.mantissa),
            exponent => {
                let kept = (exponent + 1075).min(53) as u32;
                // The leading bit of a normal mantissa carries into the exponent field.
                let field = ((exponent + 1022).max(0) as u64) << 52;
                (field + (self.mantissa >> (128 - kept)) as u64, self.mantissa << kept)
            }
        };
        let past_half = rest > 1 << 127 || (rest == 1 << 127 && down % 2 == 1);
        [down, down + u64::from(past_half), down + u64::from(rest != 0)].map(f64::from_bits)
    }
}
