//! Derivatives on boxes where an operation is singular throughout.
//!
//! The chain rule has no value there, yet the function may be differentiable: `x.max(0.0).sqrt() + x` is `x`
//! on `[-3, -2]`. Such an entry comes out empty, and is computed again in two ways at once. The box grows by
//! a step, which brings in the slopes beside an isolated singular point. And a factor that still has no value
//! counts as any number, so that it vanishes beside the zero slope of a constant operand.

use ia_core::Interval;
use ia_core::interval::between;
use ia_core::program::Form;

use super::compiled::Compiled;

/// Replaces the empty entries of a Jacobian or a Hessian, unless the function is undefined on the box.
#[cold]
pub(super) fn mend(
    form: Form,
    function: &Compiled,
    x: &[Interval],
    parameters: &[Interval],
    entries: &mut [Interval],
) {
    let lenient = if form == Form::Hessian { Form::LenientHessian } else { Form::LenientJacobian };
    let grown: Vec<_> = x.iter().map(|side| between(side.inf().next_down(), side.sup().next_up())).collect();
    let values = function.run(Form::Natural, x.iter().chain(parameters));
    let again = function.run(lenient, grown.iter().chain(parameters));
    for (index, (entry, again)) in entries.iter_mut().zip(again).enumerate() {
        let result = if form == Form::Hessian { 0 } else { index / x.len() };
        if entry.is_empty() && !values[result].is_empty() {
            *entry = again;
        }
    }
}
