//! Equations on tapes, linearised in doubles for the Newton step.

use ia_core::interval::between;
use ia_core::{Interval, Regularity, budget};

use crate::narrowing::newton::{Centred, Inflated, Linearize};
use crate::numbers::linear::preconditioned::{Entry, Preconditioned};
use crate::numbers::sides::{self, extent};
use crate::problems::system::{Evaluator, Jacobian};

/// The dense inverse is not formed beyond this many entries.
const MAX_DENSE: usize = 4000 * 4000;

/// Preconditioning holds five dense matrices of doubles.
const BYTES_FOR_ENTRY: usize = 40;

/// A width that counts as none, and whose products with derivatives do not underflow yet.
const NEGLIGIBLE_WIDTH: f64 = 1e-100;

/// The attempts at a proof. A regular root takes one or two; the others help where rounding is severe.
const ATTEMPTS: u32 = 7;

/// The attempts that are made whatever the box's width, and before a variable borrows another's scale.
const FIRST_ATTEMPTS: u32 = 2;

/// Each attempt adds this share of a side's width, as Rump does.
const INFLATION: f64 = 0.1;

/// The first adds a few doubles too, as a share of the magnitude. Each later one adds four times as many.
const LEAST_INFLATION: f64 = 1e-15;

/// A box wider than this share of its magnitude is not kept from a proof by rounding, so inflating it is no help.
const ROUNDING_REACH: f64 = 1e-6;

/// A box is lost in rounding once its variables account for less than this share of each equation's range.
const NOISE_SHARE: f64 = 0.25;

/// Some expressions, each with a range. There may be more or fewer than there are unknowns.
#[derive(Clone, Debug)]
pub(crate) struct Equations {
    values: Evaluator,
    /// It judges the regularity of each expression that has a bounded target.
    pub jacobian: Jacobian,
    /// Where each expression must lie. Those left at `ENTIRE` take no part, and those that start so must
    /// stay so, as their regularity is not checked.
    pub targets: Vec<Interval>,
    /// Which variables may be solved for. The others act as parameters.
    pub is_unknown: Vec<bool>,
    max_dense: usize,
    linear: Preconditioned,
    /// The expressions that took part in the last step, and the row of each expression that did.
    rows: Vec<usize>,
    row_of: Vec<Option<usize>>,
    entries: Vec<Entry>,
    weights: Vec<f64>,
    residuals: Vec<Interval>,
}

impl Equations {
    pub fn new(values: Evaluator, jacobian: Jacobian, targets: Vec<Interval>, is_unknown: Vec<bool>) -> Self {
        let max_dense = MAX_DENSE.min(budget::memory_to_prepare() / BYTES_FOR_ENTRY);
        let (linear, rows, row_of, entries, weights, residuals) = Default::default();
        Self {
            values,
            jacobian,
            targets,
            is_unknown,
            max_dense,
            linear,
            rows,
            row_of,
            entries,
            weights,
            residuals,
        }
    }

    /// The expression and the variable of each pivot of the last linearisation.
    pub fn pivots(&self) -> impl ExactSizeIterator<Item = (usize, usize)> {
        self.linear.pivots.iter().map(|&(row, column)| (self.rows[row], column))
    }

    /// Keeps as unknowns only the pivots of the last linearisation.
    pub fn keep_pivots_as_unknowns(&mut self) {
        self.is_unknown.fill(false);
        self.linear.pivots.iter().for_each(|&(_, j)| self.is_unknown[j] = true);
    }

    /// Numbers the expressions that have a bounded target.
    fn choose_rows(&mut self) {
        self.rows.clear();
        sides::reset(&mut self.row_of, self.targets.len(), None);
        for (i, _) in self.targets.iter().enumerate().filter(|(_, target)| target.is_common()) {
            self.row_of[i] = Some(self.rows.len());
            self.rows.push(i);
        }
    }

    /// Collects `A` from the Jacobian's last run. A variable that occurs in no row gets no offset.
    fn collect_entries(&mut self, x: &[Interval], Centred { centre, offsets }: &mut Centred<Interval>) {
        set_to_middle(centre, x);
        sides::reset(offsets, x.len(), Interval::ZERO);
        self.entries.clear();
        for (i, j, partial) in self.jacobian.entries() {
            if let Some(row) = self.row_of[i] {
                self.entries.push((row, j, partial));
                offsets[j] = x[j];
            }
        }
        self.weights.clear();
        for (j, offset) in offsets.iter_mut().enumerate() {
            let is_pivot_worthy = self.is_unknown[j] && !offset.is_singleton();
            self.weights.push(if is_pivot_worthy { extent(*offset).max(NEGLIGIBLE_WIDTH) } else { 0.0 });
            *offset = if offset.is_singleton() { Interval::ZERO } else { *offset - centre[j] };
        }
    }

    /// Whether the box is so small that rounding, or the parameters, account for most of each equation's range.
    /// Splitting it then decides nothing. `centre` is a buffer.
    pub fn is_in_noise(&mut self, x: &[Interval], centre: &mut Vec<Interval>) -> bool {
        set_to_middle(centre, x);
        self.values.run(centre);
        let has_equation = self.targets.iter().any(|target| target.is_common());
        let may_be_root =
            self.values.values().zip(&self.targets).all(|(value, target)| !value.is_disjoint(*target));
        if !has_equation || !may_be_root || self.jacobian.run(x) < Regularity::Lipschitz {
            return false;
        }
        let changes = &mut self.weights;
        sides::reset(changes, self.targets.len(), 0.0);
        self.jacobian.entries().for_each(|(i, j, partial)| changes[i] += partial.mag() * x[j].width());
        let is_noise = |i: usize| changes[i] <= NOISE_SHARE * self.values.value(i).width();
        (0..self.targets.len()).all(|i| !self.targets[i].is_common() || is_noise(i))
    }
}

fn set_to_middle(centre: &mut Vec<Interval>, x: &[Interval]) {
    centre.clear();
    centre.extend(x.iter().map(|side| Interval::from(side.mid())));
}

impl Linearize for Equations {
    type Side = Interval;
    type Rows = Preconditioned;

    /// Sets up `A d = target - f(c)`.
    fn linearize(&mut self, x: &[Interval], centred: &mut Centred<Interval>) -> Option<&mut Preconditioned> {
        self.choose_rows();
        if !(1..=self.max_dense).contains(&(self.rows.len() * x.len())) {
            return None;
        }
        // Condition 1.
        if self.jacobian.run(x) < Regularity::Lipschitz {
            return None;
        }
        self.collect_entries(x, centred);
        if !sides::is_bounded(&centred.offsets)
            || !self.linear.prepare(self.rows.len(), &self.entries, &self.weights)
        {
            return None;
        }
        // Condition 2.
        debug_assert!(x.iter().zip(&centred.centre).all(|(side, centre)| centre.is_subset(*side)));
        self.values.run(&centred.centre);
        self.residuals.clear();
        self.residuals.extend(self.rows.iter().map(|&i| self.targets[i] - self.values.value(i)));
        let is_bounded = self.linear.set_right(&self.residuals);
        is_bounded.then_some(&mut self.linear)
    }

    fn inflate(&self, x: &mut [Interval], attempt: u32) -> Inflated {
        if attempt == ATTEMPTS {
            return Inflated::GiveUp;
        }
        let (mut widest, mut largest) = (0.0, 0.0);
        for (side, _) in x.iter().zip(&self.is_unknown).filter(|&(_, &is_unknown)| is_unknown) {
            widest = extent(*side).max(widest);
            largest = side.mag().max(largest);
        }
        // A variable at zero has no scale of its own, and borrows ever more of the others'.
        let borrowed = if attempt < FIRST_ATTEMPTS { widest } else { largest };
        let least = LEAST_INFLATION * f64::from(1 << (2 * attempt));
        for (side, _) in x.iter_mut().zip(&self.is_unknown).filter(|&(_, &is_unknown)| is_unknown) {
            let margin = INFLATION * extent(*side) + least * (side.mag() + borrowed) + NEGLIGIBLE_WIDTH;
            *side += between(-margin, margin);
        }
        let is_wide = attempt >= FIRST_ATTEMPTS && widest > ROUNDING_REACH * largest;
        if is_wide { Inflated::StepIfNarrowing } else { Inflated::Step }
    }
}
