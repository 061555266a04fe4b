//! Newton's method with growing precision (Revol, 2003).

use ia_core::model::Model;
use ia_core::{Error, ErrorKind, Regularity, error};

use super::PreciseInterval;
use super::conditions::{Conditions, Margin, Sign, Truth};
use super::formulas::{Formulas, Value};
use super::newton::Linearization;
use super::refine::{Cell, Refiner, Verdict, is_noise, merge, partials};
use crate::search::Status;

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
            match margin.sign == Sign::Zero && residuals.len() < n {
                true => residuals.push(margin.expression),
                false => others.push(margin),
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
    pub fn refine(&mut self, refiner: &mut Refiner, cells: Vec<Cell<()>>) -> Vec<Cell<()>> {
        let mut cells = merge(refiner.run(cells, |refiner, cell| self.step(refiner, cell)));
        loop {
            for cell in
                cells.iter_mut().filter(|cell| matches!(cell.status, Status::Exists | Status::Undecided))
            {
                if !refiner.is_interrupted() && cell.sides.iter().all(PreciseInterval::is_common) {
                    self.certify(refiner, cell);
                }
            }
            // A proof may reach out of its cluster, and two clusters must not claim one root.
            let count = cells.len();
            cells = merge(cells);
            if cells.len() == count {
                return cells;
            }
        }
    }

    fn step(&mut self, refiner: &Refiner, cell: &mut Cell<()>) -> Verdict<()> {
        let (bits, before) = (cell.bits, cell.sides.clone());
        let open: Vec<_> = (0..before.len()).filter(|&j| !refiner.accuracy.is_narrow(&before[j])).collect();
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
            let linear = Linearization::new(&self.jacobian.ranges(&before, bits), &at_centre, bits);
            linear.sweep(&mut cell.sides, &centre);
            if cell.is_empty() {
                return Verdict::Drop;
            }
            if cell.has_shrunk(&before, &open) {
                return Verdict::Again;
            }
            is_blurred = open.iter().any(|&j| linear.is_blurred(j, &before))
                || (linear.is_singular && refiner.may_resolve(bits));
        }
        if open.is_empty() {
            // A step can leave a sliver that only rounding noise keeps from being excluded.
            return if refiner.may_resolve(bits) { Verdict::Raise } else { Verdict::Keep };
        }
        let is_flat =
            at_centre.iter().zip(&values).any(|(at_centre, value)| is_noise(at_centre, &value.range));
        if refiner.is_uncertain && (is_flat || before.len() > 1 || cell.status != Status::Undecided) {
            return Verdict::Keep;
        }
        // One equation that is solved to the last bit must not use up the bits while another needs bisection.
        let is_spent = |(at_centre, value): (&PreciseInterval, &Value)| {
            value.range.is_singleton() || is_noise(at_centre, &value.range)
        };
        let is_flat = is_flat && (refiner.may_resolve(bits) || at_centre.iter().zip(&values).all(is_spent));
        if cell.is_grainy(&open) || (!refiner.is_uncertain && (is_flat || is_blurred)) {
            return Verdict::Raise;
        }
        cell.bisect(open.into_iter()).map_or(Verdict::Raise, |halves| Verdict::Split(halves.into()))
    }

    /// Proves uniqueness by a Newton step on an inflated box, or else existence by a change of sign.
    fn certify(&mut self, refiner: &Refiner, cell: &mut Cell<()>) {
        let bits = refiner.cap.min((2 * cell.bits).max(refiner.accuracy.bits + 64));
        let mut trial = cell.clone();
        trial.set_precision(bits);
        let least =
            PreciseInterval::point(bits, &(rug::Float::with_val(2, 1) >> (refiner.accuracy.bits + 8)));
        for side in &mut trial.sides {
            let scale = if side.contains(0.0) { least.clone() } else { &least * &*side };
            let margin = side.spread().hull(&scale).hull(&-scale);
            *side = margin + &*side;
        }
        if reaches(&self.residuals.natural(&trial.sides, bits), Regularity::Lipschitz) {
            let centre = trial.centre();
            let (jacobian, residuals) =
                (self.jacobian.ranges(&trial.sides, bits), self.residuals.ranges(&centre, bits));
            if Linearization::new(&jacobian, &residuals, bits).sweep(&mut trial.sides, &centre) {
                if self.conditions.on(&trial.sides, bits) >= Truth::Everywhere
                    || cell.status == Status::Exists
                {
                    *cell = Cell { status: Status::Unique, ..trial };
                }
                return;
            }
        }
        if let [x] = &cell.sides[..]
            && reaches(&self.residuals.natural(&cell.sides, bits), Regularity::Continuous)
            && self.conditions.on(&cell.sides, bits) >= Truth::Everywhere
        {
            let [left, right] =
                [&x.inf, &x.sup].map(|end| self.residuals.ranges(&[PreciseInterval::point(bits, end)], bits));
            if (&left[0] * &right[0]).sup <= 0 {
                cell.status = Status::Exists;
            }
        }
    }
}
