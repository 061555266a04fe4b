//! Newton's method as a contractor. `narrowing::newton` has the step and its theorem.

use ia_core::{Error, Interval};

use super::equations::Equations;
use super::{Contractor, apply};
use crate::narrowing::newton::{Linearize, Stepper};
use crate::numbers::linear::sweep::{Image, Operator};
use crate::numbers::sides::{self, extent};
use crate::problems::Problem;
use crate::problems::system::{Evaluator, Jacobian, Row, System};

/// The most steps in a row. Near a double root each only halves the box, and a double has 53 bits.
const MAX_STEPS: usize = 64;

/// Another step follows if some side has shrunk to this share of its width.
const QUICK_SHRINKING: f64 = 0.7;

/// A side is as narrow as it gets at a few doubles, as a share of its magnitude, or at this width around zero.
const RESOLUTION: f64 = 1e-15;
const RESOLUTION_AT_ZERO: f64 = 1e-30;

/// Interval Newton steps on the equations of a problem, which need not be square.
#[derive(Clone, Debug)]
pub struct Newton {
    pub(crate) equations: Equations,
    stepper: Stepper<Interval>,
    previous: Vec<Interval>,
}

impl Newton {
    /// Steps by preconditioned Gauss-Seidel (Hansen and Sengupta, 1981), with extended division.
    ///
    /// # Errors
    /// If a variable's domain is empty.
    pub fn new(problem: &Problem) -> Result<Self, Error> {
        Ok(Self::of_equations(&mut System::new(&problem.model, 0.0)?))
    }

    /// Steps by Krawczyk's operator, which needs no division but narrows less.
    ///
    /// # Errors
    /// If a variable's domain is empty.
    pub fn krawczyk(problem: &Problem) -> Result<Self, Error> {
        Ok(Self { stepper: Stepper::new(Operator::Krawczyk), ..Self::new(problem)? })
    }

    pub(crate) fn of_equations(system: &mut System) -> Self {
        let expressions = system.expressions();
        let target = |row: &Row| if row.is_equation() { row.outer } else { Interval::ENTIRE };
        let targets = system.rows.iter().map(target).collect();
        let is_unknown =
            system.sides.iter().map(|side| !side.is_integer && side.inner.width() > 0.0).collect();
        let equations: Vec<_> =
            system.rows.iter().filter(|row| row.is_equation()).map(|row| row.expression).collect();
        let jacobian = system.jacobian_if_small(&expressions, &equations);
        Self::of(system.evaluator(&expressions, &[]), jacobian, targets, is_unknown)
    }

    /// `jacobian` must judge the regularity of each expression that has a bounded target.
    pub(crate) fn of(
        values: Evaluator,
        jacobian: Jacobian,
        targets: Vec<Interval>,
        is_unknown: Vec<bool>,
    ) -> Self {
        Self {
            equations: Equations::new(values, jacobian, targets, is_unknown),
            stepper: Stepper::new(Operator::GaussSeidel),
            previous: Vec::new(),
        }
    }

    /// The expression and the variable of each pivot of the last step.
    pub(crate) fn pivots(&self) -> impl ExactSizeIterator<Item = (usize, usize)> {
        self.equations.pivots()
    }

    /// Keeps as unknowns only the variables that elimination picks as pivots on `x`. False if it fails.
    pub(crate) fn choose_unknowns(&mut self, x: &[Interval]) -> bool {
        let is_chosen = self.equations.linearize(x, &mut self.stepper.centred).is_some();
        if is_chosen {
            self.equations.keep_pivots_as_unknowns();
        }
        is_chosen
    }

    /// See [`Stepper::step`].
    pub(crate) fn step(&mut self, x: &mut [Interval]) -> Option<Image> {
        self.stepper.step(&mut self.equations, x)
    }

    /// See [`Stepper::prove`].
    pub(crate) fn prove(&mut self, x: &mut [Interval]) -> Image {
        self.stepper.prove(&mut self.equations, x)
    }

    /// Steps for as long as that narrows `x` quickly. Returns the best that a step found.
    pub(crate) fn narrow(&mut self, x: &mut [Interval]) -> Image {
        let mut best = Image::Wide;
        for _ in 0..MAX_STEPS {
            sides::copy(&mut self.previous, x);
            match self.step(x) {
                Some(Image::Empty) => return Image::Empty,
                Some(image) => best = best.max(image),
                None => break,
            }
            if !self.previous.iter().zip(&*x).any(|(&old, &new)| is_worth_another_step(old, new)) {
                break;
            }
        }
        best
    }

    /// See [`Equations::is_in_noise`].
    pub(crate) fn is_in_noise(&mut self, x: &[Interval]) -> bool {
        self.equations.is_in_noise(x, &mut self.previous)
    }
}

fn is_worth_another_step(old: Interval, new: Interval) -> bool {
    extent(new) < QUICK_SHRINKING * extent(old) && extent(new) > RESOLUTION * new.mag() + RESOLUTION_AT_ZERO
}

impl Contractor for Newton {
    fn contract(&mut self, bounds: &mut [Interval]) {
        apply(bounds, self.equations.is_unknown.len(), |x| self.narrow(x) != Image::Empty);
    }
}
