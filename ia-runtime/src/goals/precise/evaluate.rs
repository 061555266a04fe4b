//! Functions at a given precision, or to a given number of digits.

use ia_core::{Error, ErrorKind, Regularity, budget, error};

use super::accuracy::Accuracy;
use super::cell::bytes_in_interval;
use crate::numbers::precise::PreciseInterval;
use crate::numbers::precise::formulas::Formulas;
use crate::problems::function::{AnyFunction, graph_of};

/// The least cap on the precision of an evaluation, in bits.
const LEAST_CAP: u32 = 1 << 16;

fn prepare(function: &impl AnyFunction, given: usize) -> Result<Formulas, Error> {
    let (definition, parameters) = graph_of(function)?;
    let (name, wanted) = (&definition.name, definition.variables.len());
    if wanted != given {
        let message = format!("`{name}` has {wanted} variables, but {given} arguments were given");
        return Err(error(ErrorKind::ShapeMismatch, message));
    }
    Ok(Formulas::new(&definition.graph, &definition.results, &parameters))
}

/// The natural extension of each result of `function`, at the greatest precision in `x`. Its literals and
/// constants are enclosed at that precision.
///
/// # Errors
/// If the length of `x` does not fit.
pub fn natural(function: &impl AnyFunction, x: &[PreciseInterval]) -> Result<Vec<PreciseInterval>, Error> {
    let bits = x.iter().map(PreciseInterval::precision).max().unwrap_or(53);
    Ok(prepare(function, x.len())?.natural(x, bits).into_iter().map(|value| value.range).collect())
}

/// Each result of `function` to `digits` significant digits, at arguments written as exact decimals.
///
/// The precision doubles until that is reached. A result that still holds zero at the cap, which is 65,536
/// bits or eight times those asked for, is accepted if it is below `10^-digits`.
///
/// # Errors
/// If the arguments do not fit or cannot be read, the function is undefined there, the cap is reached,
/// or the [`Budget`](ia_core::budget::Budget) around the call ends.
pub fn evaluate(
    function: &impl AnyFunction,
    arguments: &[&str],
    digits: u32,
) -> Result<Vec<PreciseInterval>, Error> {
    let (formulas, accuracy) = (prepare(function, arguments.len())?, Accuracy::new(digits)?);
    budget::attempt("evaluating", || raise_precision(&formulas, arguments, accuracy))
}

fn raise_precision(
    formulas: &Formulas,
    arguments: &[&str],
    accuracy: Accuracy,
) -> Result<Vec<PreciseInterval>, Error> {
    let digits = accuracy.digits;
    let (mut bits, cap) = (accuracy.bits + 32, LEAST_CAP.max(8 * accuracy.bits));
    loop {
        let bytes = (arguments.len() + formulas.registers()).saturating_mul(bytes_in_interval(bits));
        budget::reserve(bytes);
        let x =
            arguments.iter().map(|text| PreciseInterval::parse(text, bits)).collect::<Result<Vec<_>, _>>()?;
        let values = formulas.natural(&x, bits);
        if values.iter().any(|value| value.range.is_empty()) {
            return Err(error(ErrorKind::InvalidInput, "the function is undefined at these arguments"));
        }
        let is_known =
            |x: &PreciseInterval| accuracy.suffices(x) && (bits == cap || x.is_zero() || !x.contains(0.0));
        if values.iter().all(|value| value.regularity > Regularity::Unknown && is_known(&value.range)) {
            return Ok(values.into_iter().map(|value| value.range).collect());
        }
        if bits == cap {
            let message = format!(
                "{cap} bits do not give {digits} digits: an argument or parameter is too wide, or the \
                 function jumps or is undefined there"
            );
            return Err(error(ErrorKind::Unverified, message));
        }
        budget::release(bytes);
        bits = cap.min(2 * bits);
    }
}
