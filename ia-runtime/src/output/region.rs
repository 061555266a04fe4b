//! A box in a result.

use std::fmt;
use std::sync::Arc;

use ia_core::Interval;

use super::Status;
use super::side::write_sides;

/// A box and what is known of it.
pub(crate) type Labelled<'a, S = Interval> = (Status, &'a [S]);

/// The variables' names, shared by all regions of a result.
pub(crate) type Names = Arc<[String]>;

/// A box in a result, with what is known about it.
#[derive(Clone, Debug, PartialEq)]
pub struct Region {
    pub(crate) status: Status,
    pub(crate) bounds: Vec<Interval>,
    pub(crate) names: Names,
}

impl Region {
    /// What is known about it.
    pub fn status(&self) -> Status {
        self.status
    }

    /// Whether it is proved to hold exactly one solution.
    pub fn is_unique(&self) -> bool {
        self.status == Status::Unique
    }

    /// Its side for each variable, in order.
    pub fn bounds(&self) -> &[Interval] {
        &self.bounds
    }

    /// Its side for the variable of this name, such as `"x"` or `"p[0]"`.
    pub fn get(&self, name: &str) -> Option<Interval> {
        self.names.iter().position(|own| own == name).map(|index| self.bounds[index])
    }

    pub(crate) fn labelled(&self) -> (Status, &[Interval]) {
        (self.status, &self.bounds)
    }
}

impl fmt::Display for Region {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.status)?;
        write_sides(f, &self.names, &self.bounds, ())
    }
}
