//! Why a function may be unknown on a box.

use ia_core::graph::Definition;
use ia_core::program::{Builder, Frame, Parameters};
use ia_core::{Interval, Warning, warning};

/// The reasons whose conditions are not proved to fail on the whole box.
pub(super) fn reasons(definition: &Definition, parameters: &[Interval], x: &[Interval]) -> Vec<Warning> {
    let mut builder = Builder::new(&definition.graph, Parameters::Known(parameters));
    let mut frame = Frame::with(x.iter().map(|&side| builder.constant(side)).enumerate());
    let mut reasons = Vec::new();
    for (why, condition) in &definition.unfollowed {
        let truth = builder.evaluate(&mut frame, *condition);
        if builder.as_constant(truth).is_none_or(|truth| truth.contains(1.0)) {
            reasons.push(warning(format!("{why}, so the value is not known on all of this box")));
        }
    }
    reasons
}
