//! Checks the floating-point mode, which every back end relies on and none can set.

use std::hint::black_box;

use crate::{Error, ErrorKind, error};

/// Checks that this thread rounds to nearest and keeps subnormal numbers, as every enclosure needs.
///
/// Rust assumes the same, but a foreign library can change the mode: one that was linked with `-ffast-math`
/// does so as it is loaded. The solvers make this check themselves. Operators on intervals cannot fail, so
/// a program that uses only those should call this, on each thread, once its libraries are loaded.
///
/// ```
/// # use ia_core::{self as ia, backend::check_floating_point};
/// check_floating_point()?;
/// # Ok::<(), ia::Error>(())
/// ```
///
/// # Errors
/// If the mode is another. The message says what is wrong with it.
pub fn check_floating_point() -> Result<(), Error> {
    // Results are compared as bits, since the mode affects comparisons too.
    let is_zero = |x: f64| black_box(x).to_bits() == 0;
    let one_plus = |steps: f64| black_box(black_box(1.0) + steps * f64::EPSILON).to_bits() - 1_f64.to_bits();
    let fault = if is_zero(black_box(f64::MIN_POSITIVE) * 0.3) {
        "flushes subnormal results to zero"
    } else if is_zero(black_box(f64::from_bits(1)) * 1e100) {
        "reads subnormal numbers as zero"
    } else if one_plus(0.25) != 0 || one_plus(0.75) != 1 {
        "does not round to nearest"
    } else {
        return Ok(());
    };
    let message = format!(
        "this thread's floating-point mode {fault}, so nothing can be proved: a foreign library has \
         changed it, as one linked with `-ffast-math` does"
    );
    Err(error(ErrorKind::InvalidInput, message))
}
