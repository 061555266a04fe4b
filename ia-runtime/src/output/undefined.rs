//! The part of a domain that an answer had to leave out.

use std::fmt;

use ia_core::Interval;

use super::Names;
use super::side::write_sides;

/// A part of the domain on which the objective or a constraint is undefined, or may be.
///
/// No point at which one is undefined counts as a solution, as a minimiser or as inside a set. This is one
/// such part: there may be others.
#[derive(Clone, Debug, PartialEq)]
pub struct UndefinedPart {
    pub(crate) bounds: Vec<Interval>,
    pub(crate) is_proved: bool,
    pub(crate) names: Names,
}

impl UndefinedPart {
    /// Its side for each variable, in order.
    pub fn bounds(&self) -> &[Interval] {
        &self.bounds
    }

    /// Whether every point of it is proved to be undefined. Otherwise it only could not be proved defined.
    pub fn is_proved(&self) -> bool {
        self.is_proved
    }
}

impl fmt::Display for UndefinedPart {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.is_proved {
            "part of the domain was left out, since an expression is undefined there, as for"
        } else {
            "part of the domain may have been left out, since an expression is not proved to be defined for"
        })?;
        write_sides(f, &self.names, &self.bounds, ())
    }
}
