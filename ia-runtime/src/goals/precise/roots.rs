//! Newton's method with growing precision (Revol, 2003).

use ia_core::model::Model;
use ia_core::{Error, ErrorKind, Regularity, error};

use super::accuracy::{Accuracy, Precision, is_noise};
use super::cell::{Cell, merge};
use super::conditions::{Conditions, Margin, Sign, Truth};
use super::refine::{Refiner, Verdict};
use crate::narrowing::newton::{self, Centred, Inflated, Linearize, Stepper};
use crate::numbers::linear::sweep::{Image, Operator};
use crate::numbers::precise::PreciseInterval;
use crate::numbers::precise::bits::Value;
use crate::numbers::precise::formulas::{Formulas, partials};
use crate::numbers::precise::linear::Linearization;
use crate::output::Status;

/// A proof computes with this many bits more than the digits take, so that rounding plays no part in it.
const BITS_FOR_A_PROOF: u32 = 64;

/// A box of no width is inflated to this many bits below its digits, which it then still has.
const BITS_BELOW_THE_DIGITS: u32 = 8;

/// As many equations as unknowns. The other constraints and the domain only accept or reject a root.
pub(super) struct Equations {
    residuals: Formulas,
    jacobian: Formulas,
    conditions: Conditions,
}

fn reaches(values: &[Value], level: Regularity) -> bool {
    values.iter().all(|value| value.regularity >= level)
}

impl Equations {
    pub fn new(mut model: Model) -> Result<Self, Error> {
        let (n, mut residuals, mut others) = (model.variables.len(), Vec::new(), Vec::new());
        for margin in Margin::of_all(&mut model) {
            if margin.sign == Sign::Zero && residuals.len() < n {
                residuals.push(margin.expression);
            } else {
                others.push(margin);
            }
        }
        if residuals.len() < n {
            let count = residuals.len();
            let message =
                format!("digits need isolated roots, but there are {count} equations in {n} unknowns");
            return Err(error(ErrorKind::InvalidInput, message));
        }
        let residuals = model.graph.simplify(&residuals);
        let jacobian = partials(&mut model.graph, &residuals, n);
        Ok(Self {
            residuals: Formulas::new(&model.graph, &residuals, &model.parameters),
            jacobian: Formulas::new(&model.graph, &jacobian, &model.parameters),
            conditions: Conditions::new(&model, others),
        })
    }

    /// Narrows the boxes, and proves what it can of each cluster that is left.
    pub fn refine(&mut self, refiner: &mut Refiner, cells: Vec<Cell<()>>) -> Result<Vec<Cell<()>>, Error> {
        let mut cells = merge(refiner.run(cells, |precision, cell| self.step(precision, cell))?);
        loop {
            for cell in
                cells.iter_mut().filter(|cell| matches!(cell.status, Status::Exists | Status::Undecided))
            {
                if !refiner.is_interrupted() && cell.sides.iter().all(PreciseInterval::is_common) {
                    self.certify(refiner.precision, cell);
                }
            }
            // A proof may reach out of its cluster, and two clusters must not claim one root.
            let count = cells.len();
            cells = merge(cells);
            if cells.len() == count {
                return Ok(cells);
            }
        }
    }

    fn step(&mut self, precision: Precision, cell: &mut Cell<()>) -> Verdict<()> {
        let (bits, before) = (cell.bits, cell.sides.clone());
        let open: Vec<_> = (0..before.len()).filter(|&j| !precision.accuracy.is_narrow(&before[j])).collect();
        let values = self.residuals.enclose(&before, bits);
        if !values.iter().all(|value| value.range.contains(0.0))
            || self.conditions.on(&before, bits) == Truth::Nowhere
        {
            return Verdict::Drop;
        }
        if open.is_empty() && cell.status != Status::Undecided {
            return Verdict::Keep;
        }
        let centre = cell.centre();
        let at_centre = self.residuals.ranges(&centre, bits);
        let mut is_blurred = false;
        if reaches(&values, Regularity::Lipschitz) {
            let mut linear = Linearization::new(&self.jacobian.ranges(&before, bits), &at_centre, bits);
            if newton::step(&mut linear, &mut cell.sides, &centre) == Image::Empty {
                return Verdict::Drop;
            }
            if cell.has_shrunk(&before, &open) {
                return Verdict::Again;
            }
            is_blurred = open.iter().any(|&j| linear.is_blurred(j, &before))
                || (linear.is_singular && precision.may_resolve(bits));
        }
        if open.is_empty() {
            // A step can leave a sliver that only rounding noise keeps from being excluded.
            return if precision.may_resolve(bits) { Verdict::Raise } else { Verdict::Keep };
        }
        let is_flat =
            at_centre.iter().zip(&values).any(|(at_centre, value)| is_noise(at_centre, &value.range));
        if precision.is_uncertain && (is_flat || before.len() > 1 || cell.status != Status::Undecided) {
            return Verdict::Keep;
        }
        // One equation that is solved to the last bit must not use up the bits while another needs bisection.
        let is_spent = |(at_centre, value): (&PreciseInterval, &Value)| {
            value.range.is_singleton() || is_noise(at_centre, &value.range)
        };
        let is_flat = is_flat && (precision.may_resolve(bits) || at_centre.iter().zip(&values).all(is_spent));
        if cell.is_grainy(&open) || (!precision.is_uncertain && (is_flat || is_blurred)) {
            return Verdict::Raise;
        }
        cell.bisect(open.into_iter()).map_or(Verdict::Raise, |halves| Verdict::Split(halves.into()))
    }

    /// Proves uniqueness by Newton's method on an inflated box, or else existence by a change of sign.
    fn certify(&mut self, precision: Precision, cell: &mut Cell<()>) {
        let bits = precision.cap.min((2 * cell.bits).max(precision.accuracy.bits + BITS_FOR_A_PROOF));
        let mut trial = cell.clone();
        trial.set_precision(bits);
        let mut proof = Proof { equations: self, accuracy: precision.accuracy, bits, linear: None };
        if Stepper::new(Operator::GaussSeidel).prove(&mut proof, &mut trial.sides) == Image::Inside {
            // The one root of the equations in the trial box must also meet the other constraints.
            if self.conditions.on(&trial.sides, bits) >= Truth::Everywhere || cell.status == Status::Exists {
                *cell = Cell { status: Status::Unique, ..trial };
            }
        } else if self.changes_sign(&cell.sides, bits) {
            cell.status = Status::Exists;
        }
    }

    /// Bolzano's theorem: a function of one variable that is continuous on an interval, and has no one sign at its
    /// ends, has a root there. That is a solution if the other constraints hold throughout.
    fn changes_sign(&mut self, sides: &[PreciseInterval], bits: u32) -> bool {
        let [x] = sides else { return false };
        if !reaches(&self.residuals.natural(sides, bits), Regularity::Continuous)
            || self.conditions.on(sides, bits) < Truth::Everywhere
        {
            return false;
        }
        let [left, right] =
            [&x.inf, &x.sup].map(|end| self.residuals.ranges(&[PreciseInterval::point(bits, end)], bits));
        (&left[0] * &right[0]).sup <= 0
    }
}

/// The equations at the precision of one proof.
struct Proof<'a> {
    equations: &'a mut Equations,
    accuracy: Accuracy,
    bits: u32,
    linear: Option<Linearization>,
}

impl Linearize for Proof<'_> {
    type Side = PreciseInterval;
    type Rows = Linearization;

    fn linearize(
        &mut self,
        x: &[PreciseInterval],
        centred: &mut Centred<PreciseInterval>,
    ) -> Option<&mut Linearization> {
        let (Equations { residuals, jacobian, .. }, bits) = (&mut *self.equations, self.bits);
        // Condition 1.
        if !reaches(&residuals.natural(x, bits), Regularity::Lipschitz) {
            return None;
        }
        // Condition 2.
        centred.set(x, &x.iter().map(PreciseInterval::centre).collect::<Vec<_>>());
        let at_centre = residuals.ranges(&centred.centre, bits);
        Some(self.linear.insert(Linearization::new(&jacobian.ranges(x, bits), &at_centre, bits)))
    }

    /// Rounding is far below the box's width here, so one attempt is enough.
    fn inflate(&self, x: &mut [PreciseInterval], attempt: u32) -> Inflated {
        if attempt > 0 {
            return Inflated::GiveUp;
        }
        let share = rug::Float::with_val(2, 1) >> (self.accuracy.bits + BITS_BELOW_THE_DIGITS);
        let share = PreciseInterval::point(self.bits, &share);
        for side in x {
            let least = if side.contains(0.0) { share.clone() } else { &share * &*side };
            *side = side.spread().hull(&least).hull(&-least) + &*side;
        }
        Inflated::Step
    }
}
