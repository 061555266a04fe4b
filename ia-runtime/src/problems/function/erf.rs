//! The error function of doubles.

/// Gives `f64` the error function, which stable Rust lacks.
///
/// In `interval_fn!`, `x.erf()` must be this method: the macro cannot see what another trait's would compute.
///
/// ```
/// use ia::Erf;
/// use ia::prelude::*;
///
/// interval_fn! { fn normal(x: f64) -> f64 { 0.5 * (-x / 2.0_f64.sqrt()).erfc() } }
///
/// assert!(Normal.enclose(&[interval!(0)]).contains(normal(0.0)));
/// ```
pub trait Erf: sealed::Double {
    /// The error function, to within one unit in the last place.
    fn erf(self) -> f64;
    /// `1 - erf`, to within one unit in the last place.
    fn erfc(self) -> f64;
}

impl Erf for f64 {
    fn erf(self) -> f64 {
        pxfm::f_erf(self)
    }

    fn erfc(self) -> f64 {
        pxfm::f_erfc(self)
    }
}

mod sealed {
    pub trait Double {}

    impl Double for f64 {}
}
