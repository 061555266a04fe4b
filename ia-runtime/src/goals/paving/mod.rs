//! Set inversion (SIVIA; Jaulin and Walter, 1993): a set enclosed from inside and outside by boxes.

mod answer;
mod explorer;

use std::sync::Arc;

use ia_core::model::{Model, Range, Variable};
use ia_core::{Error, ErrorKind, Interval, error};

pub use self::answer::Paving;
use self::explorer::Paver;
use super::builder::{Search, Started};
use super::undefined::undefined_part;
use crate::narrowing::Inclusion;
use crate::narrowing::set::divider::Divider;
use crate::narrowing::set::tiling::Tiling;
use crate::narrowing::set::{Set, Shape};
use crate::output::{Names, Outcome, Status, UndefinedPart};
use crate::problems::problem::Problem;
use crate::problems::system::System;
use crate::search::Bisector;
use crate::search::bisector::{Splitter, Tolerance};
use crate::search::cell::State;

/// By default a boundary box is 1/200 of the domain wide, which draws well.
const DEFAULT_STEPS_IN_RADIUS: f64 = 100.0;

/// Halving makes the boundary's volume jump at certain tolerances; uneven cuts make it follow them.
const UNEVEN_CUT: f64 = 0.45;

/// A side can be split for as long as it is a few doubles wide: this share of its magnitude, or this around zero.
const RESOLUTION: f64 = 1e-14;
const RESOLUTION_AT_ZERO: f64 = 1e-300;

/// Divides the bounded box `domain` into boxes inside `set`, outside it, and on its boundary.
///
/// ```
/// use ia::{Set, prelude::*};
///
/// interval_fn! {
///     fn radius(x: f64, y: f64) -> f64 { x.hypot(y) }
/// }
/// let disc = ia::pave(Set::preimage(Radius, [interval!(0, 1)]), [interval!(-2, 2); 2]).run()?;
/// assert!(Interval::PI.is_subset(disc.volume()));
/// # Ok::<(), ia::Error>(())
/// ```
#[doc(alias = "sivia")]
pub fn pave<'a>(set: Set, domain: impl AsRef<[Interval]>) -> Search<'a, Paving> {
    let domain = domain.as_ref();
    let model = set.0.as_ref().map_err(Error::clone).and_then(|(_, names)| {
        if names.len() != domain.len() || names.is_empty() {
            let message = format!("the set has {} variables, and the domain {}", names.len(), domain.len());
            return Err(error(ErrorKind::ShapeMismatch, message));
        }
        let mut model = Model::default();
        for (name, &side) in names.iter().zip(domain) {
            if !side.is_common() {
                let message = format!("the domain of `{name}` must be bounded and not empty to be paved");
                return Err(error(ErrorKind::InvalidInput, message));
            }
            let domain = Range::of(&mut model.graph, side);
            model.variables.push(Variable { name: name.clone(), domain, is_integer: false });
        }
        Ok(model)
    });
    let mut shape = set.0.ok().filter(|_| model.is_ok()).map(|(shape, _)| shape);
    if let Some(shape) = &mut shape {
        shape.each_model(domain, &mut |model, within| {
            if model.graph.has_guards() {
                Arc::make_mut(model).drop_idle_guards(within);
            }
        });
    }
    Search::new(model).with(|settings| settings.set = shape)
}

impl Problem {
    /// Paves the points of the domain that satisfy the constraints. An objective is ignored.
    pub fn pave<'a>(&self) -> Search<'a, Paving> {
        // A bound that is no double leaves a sliver of the searched box outside the domain.
        let set = Set::of_problem(self, |domain| self.model.inner(domain) != self.model.outer(domain));
        pave(set, self.variables().map(|(_, domain)| domain).collect::<Vec<_>>())
    }
}

impl Search<'_, Paving> {
    /// Judges each box by evaluation alone, with this inclusion function, and contracts nothing.
    pub fn evaluate_with(self, inclusion: Inclusion) -> Self {
        self.with(|settings| settings.inclusion = Some(inclusion))
    }

    /// Runs the search.
    ///
    /// # Errors
    /// If the set is malformed, the domain is unbounded or does not fit, or a setting makes no sense.
    pub fn run(self) -> Result<Paving, Error> {
        let Started { model, names, settings, mut run } = self.start("pave")?;
        let system = System::new(&model, 0.0)?;
        let domain = system.domain();
        let shape =
            settings.set.as_ref().ok_or_else(|| error(ErrorKind::InvalidInput, "there is no set to pave"))?;
        let default = domain.iter().map(|side| side.rad()).fold(0.0, f64::max) / DEFAULT_STEPS_IN_RADIUS;
        let tolerance = settings.box_tolerance(default);
        let ratio = if settings.inclusion.is_some() { 0.5 } else { UNEVEN_CUT };
        let bisector = settings.bisector.unwrap_or(Bisector::largest_first().ratio(ratio));
        let splitter = Splitter::new(bisector, tolerance, &system.sides, &vec![true; domain.len()]);
        let (mut state, mut undefined) = (State::of(domain.clone()), None);
        let prepared = run.prepare(|| {
            undefined = undefined_part_of_set(shape.clone(), &domain, &names);
            Divider::new(shape, settings.inclusion)
        });
        let stop = match prepared {
            Ok(divider) => {
                run.stage("paving", &mut Paver::new(divider?, splitter, domain.clone()), &mut state)?
            }
            Err(stop) => Some(stop),
        };
        run.finish();
        let is_wide = |(status, bounds): (Status, &[Interval])| {
            status == Status::Boundary && !is_within(tolerance, bounds)
        };
        let is_reachable =
            domain.iter().all(|side| tolerance.absolute > RESOLUTION * side.mag() + RESOLUTION_AT_ZERO);
        let outcome = stop.unwrap_or_else(|| {
            if !is_reachable && state.findings.iter().any(is_wide) {
                Outcome::PrecisionLimit
            } else {
                Outcome::Complete
            }
        });
        state.pending.iter().for_each(|cell| state.findings.push(Status::Pending, &cell.bounds));
        let tiling = Arc::new(Tiling::new(state.findings, domain));
        Ok(Paving { tiling, names, outcome, nodes: run.supervisor.nodes, undefined })
    }
}

/// Looks through each group of constraints in the set.
fn undefined_part_of_set(mut shape: Shape, domain: &[Interval], names: &Names) -> Option<UndefinedPart> {
    let mut parts = Vec::new();
    shape.each_model(domain, &mut |model, within| {
        if model.expressions().into_iter().all(|root| model.graph.is_total(root)) {
            return;
        }
        let Ok(mut system) = System::new(model, 0.0) else { return };
        for (side, &searched) in system.sides.iter_mut().zip(within) {
            (side.outer, side.inner) = (side.outer.intersection(searched), side.inner.intersection(searched));
        }
        // A model of an image's source sees none of the paved variables.
        let is_paved = within.len() >= domain.len() && within.starts_with(domain);
        parts.extend(undefined_part(&system, names).filter(|_| is_paved));
    });
    parts.into_iter().min_by_key(|part| !part.is_proved())
}

fn is_within(tolerance: Tolerance, bounds: &[Interval]) -> bool {
    bounds.iter().all(|&side| tolerance.is_met(side))
}
