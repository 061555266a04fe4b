//! Whether a type parameter could be `f32`.
//!
//! Values do not show their float type, so `T::epsilon()` and the items of a trait are taken as those of `f64`. That
//! is right unless the code has something of type `f32` in it, and then it is refused.

use super::{Outcome, Term, unsupported};

#[derive(Default)]
pub struct Width {
    /// Whether a type, a literal or a datum of `f32` has been met.
    pub has_met_single: bool,
    /// The first item that would be another for `f32`.
    assumed_double: Option<Term>,
}

impl Width {
    pub fn assume_double(&mut self, item: &Term) {
        self.assumed_double.get_or_insert_with(|| item.clone());
    }

    pub fn check(&self) -> Outcome<()> {
        match self.assumed_double.as_ref().filter(|_| self.has_met_single) {
            Some(item) => {
                unsupported(item, "this depends on the float type, which may be `f32` here: name the type")
            }
            None => Ok(()),
        }
    }
}
