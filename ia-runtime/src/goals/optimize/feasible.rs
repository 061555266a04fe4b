//! Upper bounds: proves that a proposed point is feasible, or that a tiny box around it holds one that is.

use ia_core::interval::between;
use ia_core::{Interval, Regularity};

use super::point::{as_box, clamp, scale};
use super::restore::{MARGINS, Restorer};
use crate::narrowing::contractor::Newton;
use crate::numbers::linear::sweep::Image;
use crate::numbers::sides;
use crate::problems::system::{Evaluator, Judge, Side, System};

/// A variable this near its bound, relative to its size, has no room for the box of a proof.
const LEAST_ROOM: f64 = 1e-13;

/// Unknowns are chosen on a box of this share of each variable's room, which favours those with more.
const TRIAL_SHARE: f64 = 1e-3;

#[derive(Clone, Debug)]
pub(super) struct Prover {
    objective: Evaluator,
    judge: Judge,
    restorer: Restorer,
    /// Present if some equation must hold exactly.
    newton: Option<Newton>,
    /// After a proof, the box that holds a feasible point.
    pub proved: Vec<Interval>,
    /// Whether Newton's method has proved each constraint.
    is_solved: Vec<bool>,
}

impl Prover {
    pub fn new(system: &mut System) -> Self {
        let objective = system.objective.as_slice();
        Self {
            objective: system.evaluator(objective, objective),
            judge: Judge::new(system),
            restorer: Restorer::new(system),
            newton: system.rows.iter().any(|row| row.is_equation()).then(|| Newton::of_equations(system)),
            proved: Vec::new(),
            is_solved: Vec::new(),
        }
    }

    /// Moves `x` to a feasible point nearby. Returns an upper bound on the minimum, if it is lower than `best`.
    ///
    /// The objective's supremum on a box is one if the box holds a feasible point, and the objective is defined on
    /// all of it.
    pub fn improve(&mut self, x: &mut [f64], best: f64) -> Option<f64> {
        x.iter_mut().zip(&self.judge.sides).for_each(|(x, side)| *x = clamp(*x, side));
        for margin in MARGINS {
            if !self.judge.rows.is_empty() && !self.restorer.restore(&mut self.judge, x, margin) {
                return None;
            }
            as_box(&mut self.proved, x);
            self.objective.run(&self.proved);
            if self.objective.value(0).sup() >= best {
                return None;
            }
            if self.prove_by_evaluation() || self.prove_by_newton(x) {
                let is_defined = self.objective.run(&self.proved) >= Regularity::Defined;
                let upper = self.objective.value(0).sup();
                return (is_defined && upper < best).then_some(upper);
            }
        }
        None
    }

    /// Whether the point itself is feasible, with each pinned variable at its decimal.
    fn prove_by_evaluation(&mut self) -> bool {
        for (own, side) in self.proved.iter_mut().zip(&self.judge.sides).filter(|(_, side)| is_pinned(side)) {
            *own = side.outer;
        }
        self.is_in_domain() && self.judge.holds(&self.proved, |_| false)
    }

    /// Hansen's proof of feasibility (1992). A box around `x` holds a feasible point if
    ///
    /// 1. the interval Newton step proves a root of some equations in it, with the spare variables fixed;
    /// 2. it lies in the domain;
    /// 3. every other constraint holds on all of it.
    fn prove_by_newton(&mut self, x: &[f64]) -> bool {
        let Some(newton) = &mut self.newton else { return false };
        let domain = &self.judge.sides;
        if !choose_unknowns(newton, x, domain, &mut self.proved) {
            return false;
        }
        for j in (0..x.len()).filter(|&j| !is_pinned(&domain[j])) {
            self.proved[j] = x[j].into();
        }
        if newton.prove(&mut self.proved) != Image::Inside {
            return false;
        }
        sides::reset(&mut self.is_solved, self.judge.rows.len(), false);
        newton.pivots().for_each(|(row, _)| self.is_solved[row] = true);
        self.is_in_domain() && self.judge.holds(&self.proved, |row| self.is_solved[row])
    }

    fn is_in_domain(&self) -> bool {
        self.judge.sides.iter().zip(&self.proved).all(|(side, x)| x.is_subset(side.inner) || is_pinned(side))
    }
}

/// A variable fixed at a decimal has a domain that holds no double.
fn is_pinned(side: &Side) -> bool {
    side.inner.is_empty() && side.is_point
}

/// Picks an unknown for each equation, among the variables with room to move. Widens `trial`, which holds `x`.
fn choose_unknowns(newton: &mut Newton, x: &[f64], domain: &[Side], trial: &mut [Interval]) -> bool {
    for (j, side) in domain.iter().enumerate() {
        let room = (x[j] - side.inner.inf()).min(side.inner.sup() - x[j]).min(scale(x[j], side));
        let can_move = room > LEAST_ROOM * x[j].abs();
        newton.equations.is_unknown[j] = can_move;
        if can_move {
            trial[j] += between(-TRIAL_SHARE, TRIAL_SHARE) * room;
        }
    }
    newton.choose_unknowns(trial)
}
