//! The hull of a linear relaxation, by two linear programs a variable.

use ia_core::{Error, Interval};

use super::{Contractor, apply};
use crate::narrowing::relaxation::Relaxation;
use crate::problems::problem::Problem;
use crate::problems::system::System;

/// Narrows a box to the hull of a polytope that holds all solutions in it.
///
/// Each nonlinear term becomes a further variable, held between tangents, secants and McCormick's
/// planes. Every bound is recomputed safely from the dual solution (Neumaier and Shcherbina, 2004). It
/// does nothing on a problem with more than 600 variables and terms.
#[derive(Clone, Debug)]
pub struct PolytopeHull {
    relaxation: Option<Relaxation>,
    dimension: usize,
}

impl PolytopeHull {
    /// The contractor for the constraints of `problem`.
    ///
    /// # Errors
    /// If a variable's domain is empty.
    pub fn new(problem: &Problem) -> Result<Self, Error> {
        let system = System::new(&problem.model, 0.0)?;
        Ok(Self { relaxation: Relaxation::of(&system), dimension: system.sides.len() })
    }
}

impl Contractor for PolytopeHull {
    fn contract(&mut self, bounds: &mut [Interval]) {
        apply(bounds, self.dimension, |x| {
            self.relaxation.as_mut().is_none_or(|relaxation| relaxation.narrow(x))
        });
    }
}
