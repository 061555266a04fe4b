//! Sets that can be paved: constraints, and what Boolean operations and quantifiers make of them.
//!
//! A [`Set`] is a description. Paving compiles it to a `Divider`, the separator that
//! does the work.

pub(crate) mod boxes;
mod constraint;
pub(crate) mod divider;
mod index;
mod projection;
pub(crate) mod relaxed;
pub(crate) mod tiling;

use std::ops::{BitAnd, BitOr, Not};
use std::sync::Arc;

use ia_core::graph::NodeId;
use ia_core::model::{Constraint, Model, Range, Variable};
use ia_core::{Error, ErrorKind, Interval, error};

pub use self::relaxed::{RelaxedIntersection, relaxed_intersection};
use self::tiling::Tiling;
use super::contractor::{Contractor, Shared};
use crate::numbers::check::mismatch;
use crate::problems::function::{AnyFunction, graph_of, model_of};
use crate::problems::problem::Problem;

#[derive(Clone, Debug)]
pub(crate) enum Shape {
    /// The model's constraints; its domains play no part.
    Constraints(Arc<Model>),
    /// Contractors for the set and for its complement.
    Contractors(Box<[Shared; 2]>),
    Paved(Arc<Tiling>),
    Complement(Box<Shape>),
    /// The points in all the parts but at most this many.
    Relaxed(Vec<Shape>, usize),
    /// The points that some values of the last variables, in this box, extend to a point of the body.
    Projection(Box<Shape>, Vec<Interval>),
    /// The body, on the variables from this index on.
    Shifted(Box<Shape>, usize),
}

/// A set of points, known through its *separator*: two contractors, one that keeps what may be inside and
/// one that keeps what may be outside (Jaulin and Desrochers, 2014).
///
/// Sets combine with `&`, `|` and `!`. A mistake in building one is reported when it is paved.
///
/// ```
/// use ia::{Set, prelude::*};
///
/// interval_fn! {
///     fn miss(x: f64, p: f64) -> f64 { x - p }
/// }
/// // The x that are within 2 of every p in [0, 1].
/// let near = Set::preimage(Miss, [interval!(-2, 2)]).for_all([interval!(0, 1)]);
/// assert!(ia::pave(near, [interval!(-5, 5)]).run()?.volume().contains(3.0));
/// # Ok::<(), ia::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
#[doc(alias = "Separator")]
pub struct Set(pub(crate) Result<(Shape, Vec<String>), Error>);

/// The function on all of space.
fn unbounded<F: AnyFunction>(function: &F) -> Result<(Model, Vec<NodeId>), Error> {
    let dimension = graph_of(function)?.0.variables.len();
    model_of(function, vec![Interval::ENTIRE; dimension])
}

impl Set {
    fn of_model(model: Model) -> (Shape, Vec<String>) {
        let names = model.variables.iter().map(|variable| variable.name.clone()).collect();
        (Shape::Constraints(Arc::new(model)), names)
    }

    /// The points at which `function` is defined and has each result in its range.
    ///
    /// With interval parameters, an inner box lies in the set for all their values, and an outside box
    /// for none.
    #[doc(alias = "sivia", alias = "inverse")]
    pub fn preimage(function: impl AnyFunction, ranges: impl AsRef<[Interval]>) -> Self {
        Self(unbounded(&function).and_then(|(mut model, results)| {
            let ranges = ranges.as_ref();
            if ranges.len() != results.len() {
                return mismatch(format!(
                    "the function has {} results, but {} ranges are given",
                    results.len(),
                    ranges.len()
                ));
            }
            if let Some(index) = ranges.iter().position(|range| range.is_empty()) {
                return Err(error(ErrorKind::InvalidInput, format!("range {index} is empty")));
            }
            for (&expression, &range) in results.iter().zip(ranges) {
                let range = Range::of(&mut model.graph, range);
                model.constraints.push(Constraint::within(expression, range));
            }
            Ok(Self::of_model(model))
        }))
    }

    /// The points of a box.
    pub fn from_box(bounds: impl AsRef<[Interval]>) -> Self {
        let mut model = Model::default();
        for (index, &side) in bounds.as_ref().iter().enumerate() {
            if side.is_empty() {
                return Self(Err(error(
                    ErrorKind::InvalidInput,
                    format!("side {index} of the box is empty"),
                )));
            }
            let domain = Range::of(&mut model.graph, side);
            model.variables.push(Variable { name: format!("x[{index}]"), domain, is_integer: false });
        }
        Self::from(&Problem { model })
    }

    /// A set in `dimension` variables with a user's separator: `inside` keeps every point of the set, and
    /// `outside` every other point.
    pub fn from_contractors(
        dimension: usize,
        inside: impl Contractor + Clone + Send + 'static,
        outside: impl Contractor + Clone + Send + 'static,
    ) -> Self {
        let shape = Shape::Contractors(Box::new([Shared::new(inside), Shared::new(outside)]));
        Self(Ok((shape, (0..dimension).map(|index| format!("x[{index}]")).collect())))
    }

    /// The points that lie in all the sets but at most `outliers`. The cost grows with the number of
    /// sets, not of their subsets.
    #[doc(alias = "q_intersection")]
    pub fn relaxed_intersection(sets: impl IntoIterator<Item = Self>, outliers: usize) -> Self {
        let parts: Result<Vec<_>, _> = sets.into_iter().map(|set| set.0).collect();
        Self(parts.and_then(|parts| {
            let Some(names) = parts.first().map(|(_, names)| names.clone()) else {
                return Err(error(ErrorKind::InvalidInput, "a relaxed intersection needs at least one set"));
            };
            if let Some((_, other)) = parts.iter().find(|(_, other)| other.len() != names.len()) {
                return mismatch(format!(
                    "sets in {} and in {} variables cannot be combined",
                    names.len(),
                    other.len()
                ));
            }
            Ok((Shape::Relaxed(parts.into_iter().map(|(shape, _)| shape).collect(), outliers), names))
        }))
    }

    /// The points `x` for which `(x, p)` is in this set for some `p` in the bounded box `last`, which
    /// stands for the last variables. This is a projection.
    #[doc(alias = "project")]
    pub fn exists(self, last: impl AsRef<[Interval]>) -> Self {
        Self(self.0.and_then(|(shape, mut names)| {
            let last = last.as_ref();
            if last.len() >= names.len() {
                return mismatch(format!(
                    "{} of {} variables cannot be quantified: one must be left",
                    last.len(),
                    names.len()
                ));
            }
            let quantified = names.split_off(names.len() - last.len());
            if let Some(index) = last.iter().position(|side| !side.is_common()) {
                let message = format!("the range of `{}` must be bounded and not empty", quantified[index]);
                return Err(error(ErrorKind::InvalidInput, message));
            }
            Ok((Shape::Projection(Box::new(shape), last.to_vec()), names))
        }))
    }

    /// The points `x` for which `(x, p)` is in this set for every `p` in the bounded box `last`.
    pub fn for_all(self, last: impl AsRef<[Interval]>) -> Self {
        !(!self).exists(last)
    }

    /// The values of `function` on the part of this set in the bounded box `within`. Its variables are
    /// named `y[0]`, `y[1]` and so on.
    pub fn image(self, function: impl AnyFunction, within: impl AsRef<[Interval]>) -> Self {
        let graph = self.0.and_then(|(source, names)| {
            let (model, results) = unbounded(&function)?;
            let (n, m) = (model.variables.len(), results.len());
            if n == 0 || [names.len(), within.as_ref().len()] != [n; 2] {
                let (set, sides) = (names.len(), within.as_ref().len());
                return mismatch(format!(
                    "the function has {n} variables, the set {set} and the box {sides}: they need the same number, above 0"
                ));
            }
            let value =
                |index| Variable { name: format!("y[{index}]"), domain: Range::default(), is_integer: false };
            let variables = (0..m).map(value).chain(model.variables).collect();
            let mut joint = Model { variables, parameters: model.parameters, ..Model::default() };
            let results = joint.graph.import(&model.graph, &results, |graph, leaf| match leaf {
                ia_core::graph::Node::Variable(index) => graph.variable(m + index as usize),
                ia_core::graph::Node::Parameter(index) => graph.parameter(index as usize),
                _ => graph.pi(),
            });
            for (index, result) in results.into_iter().enumerate() {
                let (value, range) = (joint.graph.variable(index), Range::point(joint.graph.integer(0)));
                joint.constraints.push(Constraint::within(joint.graph.sub(result, value), range));
            }
            let (equations, names) = Self::of_model(joint);
            Ok((Shape::Relaxed(vec![equations, Shape::Shifted(Box::new(source), m)], 0), names))
        });
        Self(graph).exists(within)
    }
}

/// The points of the problem's domain that satisfy its constraints.
impl From<&Problem> for Set {
    fn from(problem: &Problem) -> Self {
        Self::of_problem(problem, |_| true)
    }
}

impl Set {
    /// Makes constraints of the domains that `is_needed` picks.
    pub(crate) fn of_problem(problem: &Problem, is_needed: impl Fn(Range) -> bool) -> Self {
        let mut model = problem.model.clone();
        for (index, variable) in problem.model.variables.iter().enumerate() {
            if variable.is_integer {
                let message =
                    format!("`{}` is an integer, but only real variables can be paved", variable.name);
                return Self(Err(error(ErrorKind::InvalidInput, message)));
            }
            if is_needed(variable.domain) {
                let expression = model.graph.variable(index);
                model.constraints.push(Constraint::within(expression, variable.domain));
            }
        }
        Self(Ok(Self::of_model(Model { objective: None, ..model })))
    }
}

impl Not for Set {
    type Output = Self;
    fn not(self) -> Self {
        Self(self.0.map(|(shape, names)| match shape {
            Shape::Complement(inner) => (*inner, names),
            shape => (Shape::Complement(Box::new(shape)), names),
        }))
    }
}

impl BitAnd for Set {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        // A long chain of `&` stays flat, so that nothing recurses along it.
        Self(Self::relaxed_intersection([self, other], 0).0.map(|(shape, names)| {
            let parts = shape.conjuncts().into_iter().map(Shape::conjuncts);
            let flat = parts.reduce(|mut all, more| {
                all.extend(more);
                all
            });
            (Shape::Relaxed(flat.unwrap_or_default(), 0), names)
        }))
    }
}

impl BitOr for Set {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        !(!self & !other)
    }
}

impl Shape {
    /// Calls `visit` with each model in it, and the box that the model meets when the set is paved on `domain`.
    pub(crate) fn each_model(
        &mut self,
        domain: &[Interval],
        visit: &mut impl FnMut(&mut Arc<Model>, &[Interval]),
    ) {
        match self {
            Self::Constraints(model) => visit(model, domain),
            Self::Contractors(_) | Self::Paved(_) => {}
            Self::Complement(inner) => inner.each_model(domain, visit),
            Self::Relaxed(parts, _) => parts.iter_mut().for_each(|part| part.each_model(domain, visit)),
            Self::Projection(body, last) => body.each_model(&[domain, last].concat(), visit),
            Self::Shifted(body, first) => body.each_model(&domain[*first..], visit),
        }
    }

    fn conjuncts(self) -> Vec<Self> {
        if let Self::Relaxed(parts, 0) = self { parts } else { vec![self] }
    }
}
