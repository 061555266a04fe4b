//! How an interval is stored. Its methods are in the layer `interval`.

/// A closed interval of real numbers, possibly empty or unbounded, as in IEEE 1788-2015.
///
/// Every operation returns an interval that contains its result for each point of the operands at which
/// it is defined. Points where it is undefined are left out, so `√[-1, 4]` is `[0, 2]`.
///
/// ```
/// # use ia_core::Interval;
/// let x: Interval = "[0.1, 0.2]".parse()?;
/// assert_eq!(format!("{:.4}", (2.0 * x).sin() + x.sqr()), "[0.2086, 0.4295]");
/// # Ok::<(), ia_core::Error>(())
/// ```
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Interval {
    // Negated, so that both bounds round upward. Both are NaN when the interval is empty.
    pub(crate) neg_inf: f64,
    pub(crate) sup: f64,
}

/// `[inf, sup]`, or the empty interval if no real number lies between them.
#[inline(always)]
pub const fn between(inf: f64, sup: f64) -> Interval {
    if inf <= sup && inf != f64::INFINITY && sup != f64::NEG_INFINITY {
        Interval { neg_inf: -inf, sup }
    } else {
        Interval::EMPTY
    }
}

/// The bounds as stored, with no care for the sign of zero. Both are NaN for the empty interval.
#[inline(always)]
pub const fn bounds(x: Interval) -> (f64, f64) {
    (-x.neg_inf, x.sup)
}

#[inline(always)]
pub(crate) const fn raw(x: Interval) -> [f64; 2] {
    [x.neg_inf, x.sup]
}

#[inline(always)]
pub(crate) const fn from_raw([neg_inf, sup]: [f64; 2]) -> Interval {
    Interval { neg_inf, sup }
}
