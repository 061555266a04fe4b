//! Newton's method on the first-order conditions of a constrained minimum.
//!
//! Let `g` be the constraints and bounds that may be active in a box. If `f` and `g` are smooth there and the
//! gradients of `g` are independent, each minimiser has multipliers with `∇f = Σ λᵢ∇gᵢ`. That of an
//! inequality is not negative, and zero unless `gᵢ = 0` (Karush, Kuhn and Tucker).

use ia_core::Regularity;
use ia_core::graph::NodeId;
use ia_core::model::Model;
use rug::Float;
use rustc_hash::FxHashMap;

use super::conditions::{Conditions, Margin, Sign, Truth};
use crate::narrowing::newton;
use crate::numbers::linear::sweep::Image;
use crate::numbers::precise::PreciseInterval;
use crate::numbers::precise::formulas::{Formulas, partials};
use crate::numbers::precise::linear::{Linearization, may_spend};

/// The gradient of the Lagrangian, by the variables and then the multipliers, and its Jacobian.
struct Stationarity {
    residuals: Formulas,
    jacobian: Formulas,
}

impl Stationarity {
    fn new(
        Model { graph, variables, parameters, .. }: &mut Model,
        minimand: NodeId,
        active: &[Margin],
    ) -> Self {
        let (n, mut lagrangian) = (variables.len(), minimand);
        for (i, margin) in active.iter().enumerate() {
            let multiplier = graph.variable(n + i);
            let term = graph.mul(multiplier, margin.expression);
            lagrangian = graph.sub(lagrangian, term);
        }
        let residuals = partials(graph, &[lagrangian], n + active.len());
        let jacobian = partials(graph, &residuals, n + active.len());
        let [residuals, jacobian] =
            [residuals, jacobian].map(|roots| Formulas::new(graph, &roots, parameters));
        Self { residuals, jacobian }
    }

    /// Encloses the `count` multipliers of each point of `x` that has any, by Gauss-Jordan elimination.
    /// Finding a pivot for each proves the gradients independent.
    fn multipliers(&self, x: &[PreciseInterval], count: usize, bits: u32) -> Option<Vec<PreciseInterval>> {
        let (n, mut unknowns) = (x.len(), x.to_vec());
        unknowns.resize(n + count, PreciseInterval::point(bits, 0));
        let [gradient, jacobian] = [&self.residuals, &self.jacobian].map(|f| f.natural(&unknowns, bits));
        let row = |i: usize| {
            let normals = jacobian[i * (n + count) + n..][..count].iter().map(|entry| -&entry.range);
            normals.chain([gradient[i].range.clone()]).collect::<Vec<_>>()
        };
        let mut rows: Vec<_> = (0..n).map(row).collect();
        for p in 0..count {
            let usable = (p..n).filter(|&i| rows[i][p].mig() > 0);
            let best = usable.max_by(|&a, &b| rows[a][p].mig().total_cmp(&rows[b][p].mig()))?;
            rows.swap(p, best);
            let pivot: Vec<_> = rows[p].iter().map(|entry| entry / &rows[p][p]).collect();
            for row in &mut rows {
                if !may_spend(count, bits) {
                    return None;
                }
                (p + 1..=count).for_each(|j| row[j] = &row[j] - &(&row[p] * &pivot[j]));
            }
            rows[p] = pivot;
        }
        rows[..count].iter().map(|row| Some(row[count].clone()).filter(PreciseInterval::is_common)).collect()
    }
}

/// What one step found.
pub(super) struct Step {
    /// Holds each minimiser in the box, and has an empty side if there is none.
    pub sides: Vec<PreciseInterval>,
    /// Whether `sides` is proved to hold a feasible point.
    pub is_feasible: bool,
    /// Whether rounding held the step back.
    pub is_blurred: bool,
}

pub(super) struct Lagrange {
    model: Model,
    minimand: NodeId,
    objective: Formulas,
    conditions: Conditions,
    /// For each set of active margins met so far.
    systems: FxHashMap<Vec<NodeId>, Stationarity>,
}

impl Lagrange {
    pub fn new(mut model: Model, minimand: NodeId) -> Self {
        let margins = Margin::of_all(&mut model);
        let conditions = Conditions::new(&model, margins);
        let objective = Formulas::new(&model.graph, &[minimand], &model.parameters);
        Self { model, minimand, objective, conditions, systems: FxHashMap::default() }
    }

    /// One step on a neighbourhood of `x`, so that a solution on its edge can be proved too. `None` unless
    /// the theorem holds there and tells which inequalities are active.
    pub fn step(&mut self, x: &[PreciseInterval], open: &[usize], bits: u32) -> Option<Step> {
        let reach =
            |most: Float, side: &PreciseInterval| most.max(&side.rad()).max(&(side.mag() >> (bits - 4)));
        let reach = x.iter().fold(Float::new(bits), reach);
        let slack = PreciseInterval::between(bits, &*reach.as_neg(), &reach);
        let mut sides: Vec<_> = x.iter().map(|side| side + &slack).collect();
        let active = self.active(&sides, bits)?;
        let system = self
            .systems
            .entry(active.iter().map(|margin| margin.expression).collect())
            .or_insert_with(|| Stationarity::new(&mut self.model, self.minimand, &active));
        let multipliers = system.multipliers(&sides, active.len(), bits)?;
        let one_sided = || active.iter().zip(&multipliers).filter(|(margin, _)| margin.sign != Sign::Zero);
        if one_sided().any(|(_, multiplier)| multiplier.sup < 0) {
            let sides = vec![PreciseInterval::empty(bits); x.len()];
            return Some(Step { sides, is_feasible: false, is_blurred: false });
        }
        if one_sided().any(|(_, multiplier)| multiplier.contains(0.0)) {
            return None;
        }
        sides.extend(multipliers.iter().map(|multiplier| multiplier.spread() + multiplier + &slack));
        let centre: Vec<_> = sides.iter().map(PreciseInterval::centre).collect();
        let (jacobian, residuals) =
            (system.jacobian.ranges(&sides, bits), system.residuals.ranges(&centre, bits));
        let mut linear = Linearization::new(&jacobian, &residuals, bits);
        let is_blurred = open.iter().any(|&j| linear.is_blurred(j, &sides));
        // At a zero the active margins vanish, and the others are positive throughout.
        let is_feasible = newton::step(&mut linear, &mut sides, &centre) == Image::Inside;
        if sides.iter().any(PreciseInterval::is_empty) {
            sides.fill(PreciseInterval::empty(bits));
        }
        sides.truncate(x.len());
        Some(Step { sides, is_feasible, is_blurred })
    }

    /// The margins that may vanish on `x`, if none is strict and they and the objective are smooth.
    fn active(&mut self, x: &[PreciseInterval], bits: u32) -> Option<Vec<Margin>> {
        let tight =
            self.conditions.values(x, bits).filter(|(margin, value)| margin.truth(value) != Truth::Amply);
        let active: Vec<_> = tight
            .map(|(margin, value)| {
                (margin.sign != Sign::Positive && value.regularity == Regularity::Smooth).then_some(margin)
            })
            .collect::<Option<_>>()?;
        let is_smooth = || self.objective.natural(x, bits)[0].regularity == Regularity::Smooth;
        (active.len() <= x.len() && is_smooth()).then_some(active)
    }
}
