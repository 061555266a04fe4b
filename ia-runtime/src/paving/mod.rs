//! Set inversion (SIVIA; Jaulin and Walter, 1993): a set enclosed from inside and outside by boxes.

mod answer;
mod index;

use std::sync::Arc;

use ia_core::backend::LANES;
use ia_core::interval::between;
use ia_core::model::{Model, Range, Variable};
use ia_core::{Error, ErrorKind, Interval, error};

pub use self::answer::Paving;
use crate::problem::Problem;
use crate::search::bisector::{Splitter, Tolerance};
use crate::search::builder::Started;
use crate::search::engine::{Cell, Explorer, Split, State};
use crate::search::findings::Findings;
use crate::search::knowledge::Knowledge;
use crate::search::{Bisector, Outcome, Search, Status};
use crate::set::Set;
use crate::set::divider::{Boxes, Divider, Halves};
use crate::sides::{self, extent};
use crate::system::System;

/// An inclusion function, for a search that is to use one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Inclusion {
    /// Interval arithmetic.
    Natural,
    /// Affine arithmetic, which costs more and overestimates less where variables repeat.
    Affine,
}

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
    Search::new(model).with(|settings| settings.set = set.0.ok().map(|(shape, _)| shape))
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
        let Started { model, names, settings, mut supervisor } = self.start("pave")?;
        let system = System::new(&model, 0.0)?;
        let domain = system.domain();
        let shape =
            settings.set.as_ref().ok_or_else(|| error(ErrorKind::InvalidInput, "there is no set to pave"))?;
        let default = domain.iter().map(|side| side.rad()).fold(0.0, f64::max) / 100.0;
        let tolerance = settings.box_tolerance(default);
        let bisector = settings.bisector.unwrap_or(Bisector::largest_first().ratio(0.5));
        let mut paver = Paver {
            divider: Divider::new(shape, settings.inclusion)?,
            splitter: Splitter::new(bisector, tolerance, &system.sides, &vec![true; domain.len()]),
            domain: domain.clone(),
            boxes: Boxes::default(),
            halves: Halves::default(),
            piece: Vec::new(),
            known: Arc::default(),
        };
        let mut state = State::of(domain.clone());
        let stop = supervisor.run("paving", &mut paver, &mut state)?;
        supervisor.finish();
        let is_wide = |(status, bounds): (Status, &[Interval])| {
            status == Status::Boundary && !is_within(tolerance, bounds)
        };
        let outcome = stop.unwrap_or_else(|| match state.findings.iter().any(is_wide) {
            true => Outcome::PrecisionLimit,
            false => Outcome::Complete,
        });
        state.pending.iter().for_each(|cell| state.findings.push(Status::Pending, &cell.bounds));
        Ok(Paving::new(state.findings, domain, names, outcome, supervisor.nodes))
    }
}

fn is_within(tolerance: Tolerance, bounds: &[Interval]) -> bool {
    bounds.iter().all(|&side| tolerance.is_met(side))
}

#[derive(Clone)]
struct Paver {
    divider: Divider,
    splitter: Splitter,
    domain: Vec<Interval>,
    boxes: Boxes,
    halves: Halves,
    piece: Vec<Interval>,
    known: Arc<Knowledge>,
}

/// Records the part of `x` beyond `kept` with this status, and leaves the rest in `x`. Tells whether any is
/// left. Recorded boxes are closed, so they stop one double short of `kept`; thin ones are not worth keeping.
fn peel(
    x: &mut [Interval],
    kept: &[Interval],
    status: Status,
    piece: &mut Vec<Interval>,
    findings: &mut Findings,
) -> bool {
    if x.iter().zip(kept).any(|(side, kept)| side.is_disjoint(*kept)) {
        findings.push(status, x);
        return false;
    }
    for j in 0..x.len() {
        let ((low, high), least) = ((x[j].inf(), x[j].sup()), 0.02 * extent(x[j]));
        let (start, end) = (kept[j].inf().next_down(), kept[j].sup().next_up());
        for (from, to, rest) in
            [(low, start, between(start, f64::INFINITY)), (end, high, between(f64::NEG_INFINITY, end))]
        {
            if to - from > least {
                sides::copy(piece, x);
                piece[j] = between(from, to);
                findings.push(status, piece);
                x[j] = x[j].intersection(rest);
            }
        }
    }
    true
}

impl Explorer for Paver {
    const BATCH: usize = LANES;

    fn knowledge(&self) -> &Knowledge {
        &self.known
    }

    fn explore(&mut self, cells: &mut [Cell], splits: &mut [Option<Split>], findings: &mut Findings) {
        self.boxes.clear(self.domain.len());
        cells.iter().for_each(|cell| self.boxes.sides.extend(&cell.bounds));
        let share = |(&side, &whole): (&Interval, &Interval)| extent(side) / extent(whole).max(1e-300);
        let resolution = self.boxes.get(0).iter().zip(&self.domain).map(share).fold(0.0, f64::max);
        self.divider.divide(&self.boxes, resolution, &mut self.halves);
        for (lane, (cell, split)) in cells.iter_mut().zip(splits).enumerate() {
            let [inside, outside] = [0, 1].map(|half| self.halves[half].get(lane));
            let x = &mut cell.bounds[..];
            if sides::is_empty(outside) {
                findings.push(Status::Inner, x);
            } else if peel(x, inside, Status::Outside, &mut self.piece, findings)
                && peel(x, outside, Status::Inner, &mut self.piece, findings)
            {
                self.splitter.score(cell, None);
                *split = self.splitter.split(cell);
                if split.is_none() {
                    findings.push(Status::Boundary, &cell.bounds);
                }
            }
        }
    }
}
