//! Proofs that a box holds a solution: by evaluation, by Newton's method, or by Miranda's theorem.
//!
//! The last two prove a root of some of the equations, the pivots. That root is a solution only if its box also
//! lies in the domain and meets every other constraint throughout, which `is_solution_of_the_rest` tests.

use ia_core::budget;
use ia_core::interval::between;
use ia_core::{Interval, Regularity};

use crate::narrowing::contractor::Newton;
use crate::numbers::linear::sweep::Image;
use crate::numbers::sides;
use crate::output::Status;
use crate::output::findings::Finding;
use crate::problems::system::{Judge, Side, System};

/// With at most this many variables, the test for a solid box of solutions is cheap enough to make always.
const FEW_VARIABLES: usize = 2;

/// No side wider than this share of its magnitude is lost in rounding, so the test is spared.
const WIDEST_NOISE: f64 = 1e-2;

/// For Miranda's theorem a side grows at each end by this share of its width, a few doubles, and a little at zero.
const WIDENING: f64 = 0.5;
const LEAST_WIDENING: f64 = 1e-15;
const WIDENING_AT_ZERO: f64 = 1e-30;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    /// The box holds no solution.
    Empty,
    Proved(Status),
    Unknown,
}

#[derive(Clone, Debug)]
pub(super) struct Certifier {
    pub newton: Newton,
    judge: Judge,
    pub is_underdetermined: bool,
    has_equations: bool,
    has_parameters: bool,
    region: Vec<Interval>,
    point: Vec<Interval>,
    is_pivot: Vec<bool>,
}

impl Certifier {
    pub fn new(system: &mut System) -> Self {
        let mut newton = Newton::of_equations(system);
        let is_used = system.occurrences(&system.expressions());
        newton
            .equations
            .is_unknown
            .iter_mut()
            .zip(is_used)
            .for_each(|(is_unknown, is_used)| *is_unknown &= is_used);
        let equations = system.rows.iter().filter(|row| row.is_equation()).count();
        Self {
            is_underdetermined: equations
                < newton.equations.is_unknown.iter().filter(|&&is_unknown| is_unknown).count(),
            has_equations: equations > 0,
            has_parameters: system.parameters.iter().any(|parameter| !parameter.is_singleton()),
            newton,
            judge: Judge::new(system),
            region: Vec::new(),
            point: Vec::new(),
            is_pivot: Vec::new(),
        }
    }

    pub fn domain(&self) -> &[Side] {
        &self.judge.sides
    }

    /// Whether every point of `x` is a solution.
    pub fn is_inner(&mut self, x: &[Interval]) -> bool {
        // An equation can hold throughout a solid box only if the system is degenerate.
        let is_possible =
            self.is_underdetermined || x.iter().any(|side| side.is_singleton()) || x.len() <= FEW_VARIABLES;
        is_possible && self.judge.is_in_domain(x) && self.judge.holds(x, |_| false)
    }

    pub fn is_residual_within(&mut self, x: &[Interval], width: f64) -> bool {
        let Judge { values, rows, .. } = &mut self.judge;
        self.has_equations
            && values.run(x) >= Regularity::Defined
            && rows
                .iter()
                .zip(values.values())
                .all(|(row, value)| !row.is_equation() || value.width() <= width)
    }

    /// See [`Newton::is_in_noise`].
    pub fn is_in_noise(&mut self, x: &[Interval]) -> bool {
        let is_narrow = |side: &Interval| side.width() <= WIDEST_NOISE * side.mag().max(1.0);
        (self.has_parameters || x.iter().all(is_narrow))
            && self.fixes_integers(x)
            && self.newton.is_in_noise(x)
    }

    fn fixes_integers(&self, x: &[Interval]) -> bool {
        x.iter().zip(&self.judge.sides).all(|(x, side)| !side.is_integer || x.is_singleton())
    }

    /// Tries Newton's method around `x`. On a proof, or if a root lies too near the domain's edge or an
    /// inequality's to tell, `x` becomes a tight box that holds all its solutions.
    ///
    /// By the theorem in `narrowing::newton`, a region around `x` holds exactly one root of the pivot equations for
    /// each value of the variables that are no unknowns. Every unknown must be a pivot for that to cover `x`.
    pub fn prove(&mut self, x: &mut [Interval]) -> Verdict {
        if self.is_underdetermined {
            return self.prove_point_within(x);
        }
        sides::copy(&mut self.region, x);
        let unknowns = self.newton.equations.is_unknown.iter().filter(|&&is_unknown| is_unknown).count();
        match self.newton.prove(&mut self.region) {
            Image::Empty => return Verdict::Empty,
            Image::Inside if self.newton.pivots().len() == unknowns => self.note_pivots(),
            _ => return Verdict::Unknown,
        }
        // The region holds one root of the pivot equations, and no other point of `x` is a solution.
        let is_square = self.is_each_equation_a_pivot();
        if self.newton.narrow(&mut self.region) == Image::Empty || !sides::overlap(x, &self.region) {
            return Verdict::Empty;
        }
        let is_isolated = self.are_others_fixed();
        let status = if is_isolated { Status::Unique } else { Status::Exists };
        if is_isolated && self.snap() {
            x.copy_from_slice(&self.point);
            return Verdict::Proved(status);
        }
        if is_square && self.is_solution_of_the_rest() {
            x.copy_from_slice(&self.region);
            return Verdict::Proved(status);
        }
        sides::meet(x, &self.region);
        if self.is_violated(x) { Verdict::Empty } else { Verdict::Unknown }
    }

    /// Whether evaluation alone shows that `x` holds no solution.
    pub fn is_violated(&mut self, x: &[Interval]) -> bool {
        let Judge { values, rows, .. } = &mut self.judge;
        values.run(x);
        rows.iter().zip(values.values()).any(|(row, value)| row.excludes(value))
    }

    fn is_each_equation_a_pivot(&self) -> bool {
        self.judge.rows.iter().zip(&self.is_pivot).all(|(row, &is_pivot)| is_pivot || !row.is_equation())
    }

    /// Whether each variable that is no unknown has one value in the region.
    fn are_others_fixed(&self) -> bool {
        let mut sides = self.region.iter().zip(&self.newton.equations.is_unknown);
        sides.all(|(side, &is_unknown)| is_unknown || side.is_singleton())
    }

    fn note_pivots(&mut self) {
        sides::reset(&mut self.is_pivot, self.judge.rows.len(), false);
        self.newton.pivots().for_each(|(row, _)| self.is_pivot[row] = true);
    }

    /// Whether the region's root of the pivot equations is in the domain and satisfies all else.
    fn is_solution_of_the_rest(&mut self) -> bool {
        self.judge.is_in_domain(&self.region) && self.judge.holds(&self.region, |row| self.is_pivot[row])
    }

    /// Whether the simplest point of the region is exactly a solution. That decides a root on an edge.
    fn snap(&mut self) -> bool {
        self.point.clear();
        self.point.extend(self.region.iter().map(|&side| Interval::from(sides::simplest(side))));
        self.judge.is_in_domain(&self.point) && self.judge.holds(&self.point, |_| false)
    }

    /// With more unknowns than equations: seeks one solution near the middle of `x`, and keeps all of `x`.
    fn prove_point_within(&mut self, x: &mut [Interval]) -> Verdict {
        let unknowns = self.newton.equations.is_unknown.clone();
        if !self.has_equations || !self.newton.choose_unknowns(x) {
            return Verdict::Unknown;
        }
        self.region.clear();
        let start =
            |(&side, &is_chosen): (&Interval, &bool)| if is_chosen { side } else { side.mid().into() };
        self.region.extend(x.iter().zip(&self.newton.equations.is_unknown).map(start));
        let is_proved = self.newton.prove(&mut self.region) == Image::Inside && {
            self.note_pivots();
            self.newton.narrow(&mut self.region) != Image::Empty
        };
        self.newton.equations.is_unknown = unknowns;
        if is_proved
            && self.fixes_integers(x)
            && self.is_solution_of_the_rest()
            && sides::overlap(x, &self.region)
        {
            sides::join(x, &self.region);
            return Verdict::Proved(Status::Exists);
        }
        Verdict::Unknown
    }

    /// Tries every proof on merged undecided boxes. `None` if they hold no solution.
    pub fn prove_cluster(&mut self, mut finding: Finding) -> Option<Finding> {
        if budget::is_interrupted() || self.is_underdetermined || !sides::is_bounded(&finding.bounds) {
            return Some(finding);
        }
        match self.prove(&mut finding.bounds) {
            Verdict::Empty => return None,
            Verdict::Proved(status) => finding.status = status,
            Verdict::Unknown => {
                sides::copy(&mut self.region, &finding.bounds);
                if self.snap() || self.has_sign_changes() {
                    sides::join(&mut finding.bounds, &self.region);
                    finding.status = Status::Exists;
                }
            }
        }
        Some(finding)
    }

    /// Miranda's theorem, which in one variable is the sign change: a continuous function has a root in a
    /// box if each equation has opposite signs on its own pair of opposite faces. The region is widened
    /// first, since contraction leaves faces on which the sign is unknown.
    fn has_sign_changes(&mut self) -> bool {
        let unknowns: Vec<_> =
            (0..self.region.len()).filter(|&j| self.newton.equations.is_unknown[j]).collect();
        for &j in &unknowns {
            let side = self.region[j];
            let margin = WIDENING * side.width() + LEAST_WIDENING * side.mag() + WIDENING_AT_ZERO;
            self.region[j] += between(-margin, margin);
        }
        // The theorem's condition.
        if !sides::is_bounded(&self.region) || self.judge.values.run(&self.region) < Regularity::Continuous {
            return false;
        }
        sides::reset(&mut self.is_pivot, self.judge.rows.len(), false);
        for j in unknowns {
            if budget::is_interrupted() {
                return false;
            }
            let Some(row) = self.equation_that_changes_sign(j) else { return false };
            self.is_pivot[row] = true;
        }
        self.is_solution_of_the_rest()
    }

    /// An equation that no variable has yet, with opposite signs on the region's two faces across variable `j`.
    fn equation_that_changes_sign(&mut self, j: usize) -> Option<usize> {
        let [low, high] = [self.region[j].inf(), self.region[j].sup()].map(|end| {
            sides::copy(&mut self.point, &self.region);
            self.point[j] = end.into();
            self.judge.values.run(&self.point);
            self.judge.values.values().collect::<Vec<_>>()
        });
        (0..low.len()).find(|&i| {
            let row = self.judge.rows[i];
            let rises =
                |from: Interval, to: Interval| from.sup() <= row.outer.inf() && to.inf() >= row.outer.sup();
            row.is_equation() && !self.is_pivot[i] && (rises(low[i], high[i]) || rises(high[i], low[i]))
        })
    }
}
