//! The interval Newton method, to narrow boxes and to prove roots.
//!
//! Where `f` is Lipschitz on a box `X` with centre `c`, every root `x` in it solves `A (x - c) = -f(c)`
//! for some matrix `A` in the Jacobian's enclosure. If the step's image lies strictly inside `X`, then
//! `X` holds a root by Brouwer's theorem, and only one, since every such `A` is regular.

use ia_core::interval::between;
use ia_core::{Error, Interval, Regularity, budget};

use super::{Contractor, apply};
use crate::linear::preconditioned::{Entry, Image, Operator, Preconditioned};
use crate::problem::Problem;
use crate::sides::{self, extent};
use crate::system::{Evaluator, Jacobian, Row, System};

/// The dense inverse is not formed beyond this many entries.
const MAX_DENSE: usize = 4000 * 4000;

/// Preconditioning holds five dense matrices of doubles.
const BYTES_FOR_ENTRY: usize = 40;

/// Interval Newton steps on the equations of a problem, which need not be square.
#[derive(Clone, Debug)]
pub struct Newton {
    values: Evaluator,
    pub(crate) jacobian: Jacobian,
    /// Where each expression must lie. Those left at `ENTIRE` take no part, and those that start so must
    /// stay so, as their regularity is not checked.
    pub(crate) targets: Vec<Interval>,
    /// Which variables may be solved for. The others act as parameters.
    pub(crate) is_unknown: Vec<bool>,
    operator: Operator,
    max_dense: usize,
    linear: Preconditioned,
    /// The expressions that took part in the last step.
    rows: Vec<usize>,
    row_of: Vec<usize>,
    entries: Vec<Entry>,
    weights: Vec<f64>,
    centre: Vec<Interval>,
    residuals: Vec<Interval>,
    offsets: Vec<Interval>,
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
        Ok(Self { operator: Operator::Krawczyk, ..Self::new(problem)? })
    }

    pub(crate) fn of_equations(system: &mut System) -> Self {
        let target = |row: &Row| if row.is_equation() { row.outer } else { Interval::ENTIRE };
        let (expressions, targets): (_, Vec<_>) =
            (system.expressions(), system.rows.iter().map(target).collect());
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
            values,
            jacobian,
            targets,
            is_unknown,
            operator: Operator::GaussSeidel,
            max_dense: MAX_DENSE.min(budget::memory_to_prepare() / BYTES_FOR_ENTRY),
            linear: Preconditioned::default(),
            rows: Vec::new(),
            row_of: Vec::new(),
            entries: Vec::new(),
            weights: Vec::new(),
            centre: Vec::new(),
            residuals: Vec::new(),
            offsets: Vec::new(),
            previous: Vec::new(),
        }
    }

    /// The expression and the variable of each pivot of the last step.
    pub(crate) fn pivots(&self) -> impl ExactSizeIterator<Item = (usize, usize)> {
        self.linear.pivots.iter().map(|&(row, column)| (self.rows[row], column))
    }

    /// Sets up `A d = target - f(c)`. False where the theorem does not apply.
    fn linearize(&mut self, x: &[Interval]) -> bool {
        self.rows.clear();
        sides::reset(&mut self.row_of, self.targets.len(), usize::MAX);
        for (i, _) in self.targets.iter().enumerate().filter(|(_, target)| target.is_common()) {
            self.row_of[i] = self.rows.len();
            self.rows.push(i);
        }
        let is_tractable = (1..=self.max_dense).contains(&(self.rows.len() * x.len()));
        if !is_tractable || self.jacobian.run(x) < Regularity::Lipschitz {
            return false;
        }
        self.entries.clear();
        sides::reset(&mut self.offsets, x.len(), Interval::ZERO);
        self.centre.clear();
        self.centre.extend(x.iter().map(|side| Interval::from(side.mid())));
        for (i, j, partial) in self.jacobian.entries().filter(|&(i, ..)| self.row_of[i] != usize::MAX) {
            self.entries.push((self.row_of[i], j, partial));
            self.offsets[j] = x[j];
        }
        self.weights.clear();
        for (j, offset) in self.offsets.iter_mut().enumerate() {
            let is_unknown = self.is_unknown[j] && !offset.is_singleton();
            self.weights.push(if is_unknown { extent(*offset).max(1e-100) } else { 0.0 });
            *offset = if offset.is_singleton() { Interval::ZERO } else { *offset - self.centre[j] };
        }
        if !sides::is_bounded(&self.offsets)
            || !self.linear.prepare(self.rows.len(), &self.entries, &self.weights)
        {
            return false;
        }
        self.values.run(&self.centre);
        self.residuals.clear();
        self.residuals.extend(self.rows.iter().map(|&i| self.targets[i] - self.values.value(i)));
        self.linear.set_right(&self.residuals)
    }

    /// Keeps as unknowns only the variables that elimination picks as pivots on `x`. False if it fails.
    pub(crate) fn choose_unknowns(&mut self, x: &[Interval]) -> bool {
        let is_chosen = self.linearize(x);
        if is_chosen {
            self.is_unknown.fill(false);
            self.linear.pivots.iter().for_each(|&(_, j)| self.is_unknown[j] = true);
        }
        is_chosen
    }

    /// One step. `None` if none could be taken.
    pub(crate) fn step(&mut self, x: &mut [Interval]) -> Option<Image> {
        if !self.linearize(x) {
            return None;
        }
        let mut image = self.linear.sweep(&mut self.offsets, self.operator);
        for &(_, j) in &self.linear.pivots {
            let moved = self.offsets[j] + self.centre[j];
            // The offsets were rounded outward, so the proof must be checked on the box itself.
            if image == Image::Inside && !moved.is_interior(x[j]) {
                image = Image::Narrow;
            }
            x[j] = x[j].intersection(moved);
        }
        Some(if sides::is_empty(x) { Image::Empty } else { image })
    }

    /// Steps for as long as that narrows `x` quickly. Returns the best that a step found.
    pub(crate) fn narrow(&mut self, x: &mut [Interval]) -> Image {
        let mut best = Image::Wide;
        for _ in 0..64 {
            sides::copy(&mut self.previous, x);
            match self.step(x) {
                Some(Image::Empty) => return Image::Empty,
                Some(image) => best = best.max(image),
                None => break,
            }
            let is_quick = |(&old, &new): (&Interval, &Interval)| {
                extent(new) < 0.7 * extent(old) && extent(new) > 1e-15 * new.mag() + 1e-30
            };
            if !self.previous.iter().zip(&*x).any(is_quick) {
                break;
            }
        }
        best
    }

    /// Seeks a box that holds exactly one root of the pivot equations for each value of the other
    /// variables, by ε-inflation (Rump, 1980). On success `x` becomes such a box, and has lost no root.
    pub(crate) fn prove(&mut self, x: &mut [Interval]) -> Option<Image> {
        for attempt in 0..7 {
            // A variable at zero has no scale of its own, and borrows ever more of the others'.
            let unknowns = x.iter().zip(&self.is_unknown).filter(|x| *x.1);
            let (widest, largest) =
                unknowns.fold((0.0, 0.0), |(w, m), (x, _)| (extent(*x).max(w), x.mag().max(m)));
            let (floor, scale) =
                (1e-15 * f64::from(1 << (2 * attempt)), if attempt < 2 { widest } else { largest });
            for (side, _) in x.iter_mut().zip(&self.is_unknown).filter(|(_, is_unknown)| **is_unknown) {
                let margin = 0.1 * extent(*side) + floor * (side.mag() + scale) + 1e-100;
                *side += between(-margin, margin);
            }
            sides::copy(&mut self.previous, x);
            match self.step(x) {
                Some(image @ (Image::Empty | Image::Inside)) => return Some(image),
                Some(Image::Wide) if attempt >= 2 && widest > 1e-6 * largest => return None,
                Some(_) if self.linear.images.iter().all(|image| image.is_common()) => {}
                _ => {
                    x.copy_from_slice(&self.previous);
                    continue;
                }
            }
            // The images hold every root of the box, and may reach the one just outside it.
            for (&(_, j), &image) in self.linear.pivots.iter().zip(&self.linear.images) {
                x[j] = image + self.centre[j];
            }
        }
        None
    }

    /// Whether the last step found the box so small that rounding, or the parameters, account for as
    /// much of each equation's range as the variables do. Splitting it then decides nothing.
    pub(crate) fn is_in_noise(&mut self, x: &[Interval]) -> bool {
        self.centre.clear();
        self.centre.extend(x.iter().map(|side| Interval::from(side.mid())));
        self.values.run(&self.centre);
        let fits = |(value, target): (Interval, &Interval)| !value.is_disjoint(*target);
        if self.targets.iter().all(|target| !target.is_common())
            || !self.values.values().zip(&self.targets).all(fits)
            || self.jacobian.run(x) < Regularity::Lipschitz
        {
            return false;
        }
        sides::reset(&mut self.weights, self.targets.len(), 0.0);
        self.jacobian.entries().for_each(|(i, j, partial)| self.weights[i] += partial.mag() * x[j].width());
        let is_noise = |i: usize| self.weights[i] <= 0.25 * self.values.value(i).width();
        (0..self.targets.len()).all(|i| !self.targets[i].is_common() || is_noise(i))
    }
}

impl Contractor for Newton {
    fn contract(&mut self, bounds: &mut [Interval]) {
        apply(bounds, self.is_unknown.len(), |x| self.narrow(x) != Image::Empty);
    }
}
