//! Hansen's global optimisation with growing precision.

use ia_core::graph::NodeId;
use ia_core::model::Model;
use ia_core::{Error, Regularity};
use rug::Float;

use super::accuracy::{Precision, is_noise};
use super::cell::{Cell, merge};
use super::conditions::{Conditions, Margin, Truth};
use super::lagrange::Lagrange;
use super::refine::{Refiner, Verdict};
use crate::narrowing::newton;
use crate::numbers::precise::PreciseInterval;
use crate::numbers::precise::formulas::{Formulas, partials};
use crate::numbers::precise::linear::Linearization;

/// Where in its domain a box looks for one coordinate of a minimiser.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Anywhere,
    /// Strictly between the bounds, where the partial derivative must vanish.
    Inside,
    /// On the lower (0) or the upper (1) bound.
    Edge(usize),
}

#[derive(Clone)]
pub(super) struct Note {
    pub places: Vec<Place>,
    /// A lower bound on the objective at any minimiser in the box.
    pub floor: Float,
}

impl Default for Note {
    fn default() -> Self {
        Self { places: Vec::new(), floor: Float::with_val(2, f64::NEG_INFINITY) }
    }
}

/// Enclosures of a variable's exact bounds. An infinite one is empty.
type Edges = [PreciseInterval; 2];

/// How a Newton step on the gradient went.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stepped {
    NoMinimizer,
    HeldBackByRounding,
    Narrowed,
}

pub(super) struct Objective {
    value: Formulas,
    gradient: Formulas,
    hessian: Formulas,
    conditions: Conditions,
    lagrange: Lagrange,
    /// Each variable's lower and upper bound.
    edges: Formulas,
    is_fixed: Vec<bool>,
    /// An upper bound on the minimum, from a feasible point.
    best: Float,
}

impl Objective {
    pub fn new(mut model: Model, minimand: NodeId, best: f64) -> Self {
        let (n, constraints) = (model.variables.len(), Margin::of_constraints(&mut model));
        let (conditions, lagrange) =
            (Conditions::new(&model, constraints), Lagrange::new(model.clone(), minimand));
        let Model { graph, parameters, variables, .. } = &mut model;
        let value = graph.simplify(&[minimand]);
        let gradient = partials(graph, &value, n);
        let hessian = partials(graph, &gradient, n);
        let zero = graph.integer(0);
        let undefined = graph.recip(zero);
        let bounds = variables.iter().flat_map(|variable| [variable.domain.lower, variable.domain.upper]);
        let edges: Vec<_> = bounds.map(|bound| bound.unwrap_or(undefined)).collect();
        let [value, gradient, hessian, edges] =
            [value, gradient, hessian, edges].map(|roots| Formulas::new(graph, &roots, parameters));
        let is_fixed = variables.iter().map(|variable| variable.domain.is_point()).collect();
        Self {
            value,
            gradient,
            hessian,
            conditions,
            lagrange,
            edges,
            is_fixed,
            best: Float::with_val(53, best),
        }
    }

    /// The minimum, and the clusters that may attain it.
    pub fn refine(
        &mut self,
        refiner: &mut Refiner,
        cells: Vec<Cell<Note>>,
    ) -> Result<(PreciseInterval, Vec<Cell<()>>), Error> {
        let mut cells = refiner.run(cells, |precision, cell| self.step(precision, cell))?;
        cells.retain(|cell| cell.note.floor <= self.best);
        let floor = cells.iter().map(|cell| &cell.note.floor).min_by(|a, b| a.total_cmp(b));
        let value = floor.map_or(PreciseInterval::empty(53), |floor| self.value_from(floor));
        let plain = |Cell { sides, bits, status, .. }| Cell { sides, bits, status, note: () };
        Ok((value, merge(cells.into_iter().map(plain).collect())))
    }

    fn value_from(&self, floor: &Float) -> PreciseInterval {
        PreciseInterval::between(floor.prec().max(self.best.prec()), floor, &self.best)
    }

    fn step(&mut self, precision: Precision, cell: &mut Cell<Note>) -> Verdict<Note> {
        let (bits, before) = (cell.bits, cell.sides.clone());
        let edges: Vec<_> = self.edges.natural(&[], bits).into_iter().map(|edge| edge.range).collect();
        let edges = edges.as_chunks().0;
        confine(cell, edges);
        let truth = self.conditions.on(&cell.sides, bits);
        let value = self.value.enclose(&cell.sides, bits).remove(0);
        if cell.is_empty() || truth == Truth::Nowhere || value.range.is_empty() {
            return Verdict::Drop;
        }
        let centre = cell.centre();
        self.probe(cell, &centre, edges);
        let (at_centre, mut range) = (self.value.ranges(&centre, bits).remove(0), value.range);
        let gradient =
            (value.regularity >= Regularity::Lipschitz).then(|| self.gradient.ranges(&cell.sides, bits));
        if let Some(gradient) = &gradient {
            let terms = gradient.iter().zip(&cell.sides).zip(&centre);
            range = range.intersection(
                &terms.fold(at_centre.clone(), |sum, ((slope, x), centre)| (x - centre) * slope + sum),
            );
        }
        if range.inf > cell.note.floor {
            cell.note.floor = range.inf.clone();
        }
        // The objective's own derivatives say nothing where a constraint may be active.
        let gradient = gradient.filter(|_| truth == Truth::Amply);
        if cell.note.floor > self.best
            || gradient.as_ref().is_some_and(|gradient| !go_downhill(cell, gradient, edges))
        {
            return Verdict::Drop;
        }

        let mut open: Vec<_> =
            (0..before.len()).filter(|&j| !precision.accuracy.is_narrow(&before[j])).collect();
        if open.is_empty() {
            if precision.is_uncertain || precision.accuracy.is_narrow(&self.value_from(&cell.note.floor)) {
                return Verdict::Keep;
            }
            if is_noise(&at_centre, &range) {
                return Verdict::Raise;
            }
            open.extend(0..before.len());
        }
        let mut is_blurred = false;
        if gradient.is_some() && value.regularity == Regularity::Smooth {
            match self.newton(precision, cell, &open) {
                Stepped::NoMinimizer => return Verdict::Drop,
                stepped => is_blurred = stepped == Stepped::HeldBackByRounding,
            }
        } else if let Some(step) =
            (truth < Truth::Amply).then(|| self.lagrange.step(&cell.sides, &open, bits)).flatten()
        {
            if step.is_feasible {
                self.accept(&step.sides, bits);
            }
            cell.sides.iter_mut().zip(&step.sides).for_each(|(side, image)| *side = side.intersection(image));
            if cell.is_empty() {
                return Verdict::Drop;
            }
            is_blurred = step.is_blurred;
        }
        if cell.has_shrunk(&before, &open) {
            return Verdict::Again;
        }
        if let Some(parts) = gradient.and_then(|_| peel(cell, edges)) {
            return Verdict::Split(parts);
        }
        if precision.is_uncertain {
            return Verdict::Keep;
        }
        // Rounding may hide the differences between values while the gradient still tells them apart.
        if is_blurred
            || cell.is_grainy(&open)
            || (is_noise(&at_centre, &range) && precision.may_resolve(bits))
        {
            return Verdict::Raise;
        }
        let free = open.into_iter().filter(|&j| !matches!(cell.note.places[j], Place::Edge(_)));
        cell.bisect(free).map_or(Verdict::Raise, |halves| Verdict::Split(halves.into()))
    }

    /// Lowers the upper bound by the centre, with a bound of the domain in place of a coordinate beyond it.
    fn probe(&mut self, cell: &Cell<Note>, centre: &[PreciseInterval], edges: &[Edges]) {
        let coordinate = |((x, [lower, upper]), &is_fixed): ((&PreciseInterval, &Edges), &bool)| {
            if is_fixed {
                Some(lower.clone())
            } else if lower.sup > upper.inf {
                None
            } else if x.inf < lower.sup {
                Some(lower.clone())
            } else if x.sup > upper.inf {
                Some(upper.clone())
            } else {
                Some(x.clone())
            }
        };
        let point: Option<Vec<_>> = centre.iter().zip(edges).zip(&self.is_fixed).map(coordinate).collect();
        if let Some(point) = point.filter(|point| self.conditions.on(point, cell.bits) >= Truth::Everywhere) {
            self.accept(&point, cell.bits);
        }
    }

    /// Lowers the upper bound by a box that holds a feasible point.
    fn accept(&mut self, x: &[PreciseInterval], bits: u32) {
        let value = self.value.enclose(x, bits).remove(0);
        if value.regularity > Regularity::Unknown && value.range.sup < self.best {
            self.best = value.range.sup;
        }
    }

    /// Narrows the inside coordinates to where their partials vanish. The objective must be smooth on the box, and no
    /// constraint active: then at a minimiser they do, and no second derivative along one of them is negative.
    fn newton(&mut self, precision: Precision, cell: &mut Cell<Note>, open: &[usize]) -> Stepped {
        let (n, bits) = (cell.sides.len(), cell.bits);
        let inside: Vec<_> = (0..n).filter(|&j| cell.note.places[j] == Place::Inside).collect();
        let hessian = self.hessian.ranges(&cell.sides, bits);
        if inside.iter().any(|&j| hessian[j * n + j].sup < 0) {
            return Stepped::NoMinimizer;
        }
        let mut centre = cell.sides.clone();
        inside.iter().for_each(|&j| centre[j] = centre[j].centre());
        let pick = |all: &[PreciseInterval]| inside.iter().map(|&j| all[j].clone()).collect::<Vec<_>>();
        let block: Vec<_> = inside.iter().flat_map(|&i| pick(&hessian[i * n..])).collect();
        let mut linear = Linearization::new(&block, &pick(&self.gradient.ranges(&centre, bits)), bits);
        let mut sides = pick(&cell.sides);
        // A wide coordinate that is not inside blurs the step too, but more bits would not help.
        let is_rounding = open.iter().all(|&j| cell.note.places[j] != Place::Anywhere);
        let is_blurred = (0..inside.len()).any(|i| open.contains(&inside[i]) && linear.is_blurred(i, &sides));
        newton::step(&mut linear, &mut sides, &pick(&centre));
        inside.iter().zip(sides).for_each(|(&j, side)| cell.sides[j] = side);
        if cell.is_empty() {
            Stepped::NoMinimizer
        } else if (is_rounding && is_blurred) || (linear.is_singular && precision.may_resolve(bits)) {
            Stepped::HeldBackByRounding
        } else {
            Stepped::Narrowed
        }
    }
}

/// Cuts the box to the domain as this precision knows it, and notes the sides that touch no bound.
fn confine(cell: &mut Cell<Note>, edges: &[Edges]) {
    for ((side, place), edges) in cell.sides.iter_mut().zip(&mut cell.note.places).zip(edges) {
        for (edge, beyond) in
            edges.iter().zip([side.like(0.0, f64::INFINITY), side.like(f64::NEG_INFINITY, 0.0)])
        {
            if !edge.is_empty() {
                *side = side.intersection(&(beyond + edge));
            }
        }
        match *place {
            Place::Edge(end) => *side = side.intersection(&edges[end]),
            _ if edges.iter().all(|edge| side.is_disjoint(edge)) => *place = Place::Inside,
            _ => {}
        }
    }
}

/// Where the objective is monotonic, a minimiser lies on the bound downhill. False if the box has none.
fn go_downhill(cell: &mut Cell<Note>, gradient: &[PreciseInterval], edges: &[Edges]) -> bool {
    for (j, slope) in gradient.iter().enumerate().filter(|(_, slope)| slope.inf > 0 || slope.sup < 0) {
        if cell.note.places[j] == Place::Inside {
            return false;
        }
        let end = usize::from(slope.sup < 0);
        (cell.sides[j], cell.note.places[j]) = (cell.sides[j].intersection(&edges[j][end]), Place::Edge(end));
    }
    !cell.is_empty()
}

/// Parts a side that touches a bound into its faces and its inside, where Newton's method applies.
fn peel(cell: &Cell<Note>, edges: &[Edges]) -> Option<Vec<Cell<Note>>> {
    let j = cell.note.places.iter().position(|&place| place == Place::Anywhere)?;
    let parts = [Place::Inside, Place::Edge(0), Place::Edge(1)].map(|place| {
        let mut part = cell.clone();
        part.note.places[j] = place;
        confine(&mut part, edges);
        part
    });
    Some(parts.into())
}
