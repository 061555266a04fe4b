//! The entry points: a search in doubles, whose regions are then refined.

use ia_core::model::{Model, Sense};
use ia_core::{Error, ErrorKind, error};
use rug::Float;

use super::answer::{PreciseOptimum, PreciseRoots, Report};
use super::minimum::{Note, Objective, Place};
use super::refine::{Accuracy, Refiner, merge};
use super::roots::Equations;
use super::{PreciseInterval, interval};
use crate::optimize::Optimum;
use crate::roots::Roots;
use crate::search::builder::{Settings, Started};
use crate::search::{Outcome, Search, Status};

/// In one variable, doubles that need more boxes than this mostly see noise, and hand over what is left.
const NODES_IN_DOUBLES: u64 = 5_000;

/// A [`Search`] that goes on to a number of digits. Its budgets cover both stages.
#[derive(Debug)]
#[must_use = "a search does nothing until it is `run`"]
pub struct PreciseSearch<'a, Goal> {
    search: Search<'a, Goal>,
    digits: u32,
    max_precision: Option<u32>,
}

impl<'a> Search<'a, Roots> {
    /// Refines every root to this many significant digits, with more bits for the boxes that need them.
    /// Give the other options first.
    pub fn digits(self, digits: u32) -> PreciseSearch<'a, Roots> {
        PreciseSearch { search: self, digits, max_precision: None }
    }
}

impl<'a> Search<'a, Optimum> {
    /// Refines the optimum and every point that attains it to this many significant digits, with more bits
    /// for the boxes that need them. Give the other options first.
    pub fn digits(self, digits: u32) -> PreciseSearch<'a, Optimum> {
        PreciseSearch { search: self, digits, max_precision: None }
    }
}

fn refuse<T>(message: impl Into<String>) -> Result<T, Error> {
    Err(error(ErrorKind::InvalidInput, message))
}

impl<'a, Goal> PreciseSearch<'a, Goal> {
    /// The most bits for any box: at least 64, and by default 4,096 or eight times those of the digits. A
    /// box that needs more stays as it is, and the outcome is [`Outcome::PrecisionLimit`].
    pub fn max_precision(self, bits: u32) -> Self {
        Self { max_precision: Some(bits), ..self }
    }

    fn start(mut self) -> Result<(Model, Settings, Refiner<'a>), Error> {
        let (accuracy, observer) = (Accuracy::new(self.digits)?, self.search.observer.take());
        let cap = interval::checked_precision(self.max_precision.unwrap_or(8 * accuracy.bits.max(512)))?;
        if cap < 64 {
            return refuse(format!("the cap on precision must be at least 64 bits, but is {cap}"));
        }
        let Started { model, settings, supervisor, .. } = self.search.start()?;
        if let Some(variable) = model.variables.iter().find(|variable| variable.is_integer) {
            return refuse(format!("digits need real variables, but `{}` is an integer", variable.name));
        }
        let is_uncertain = model.parameters.iter().any(|value| !value.is_singleton());
        let refiner = Refiner {
            accuracy,
            cap,
            is_uncertain,
            budget: supervisor.budget,
            nodes: 0,
            observer,
            stop: None,
        };
        Ok((model, settings, refiner))
    }
}

impl Refiner<'_> {
    fn in_doubles<Goal>(&mut self, model: &Model, settings: Settings) -> Search<'_, Goal> {
        let allowance = if model.variables.len() == 1 { NODES_IN_DOUBLES } else { u64::MAX };
        let search = Search::new(Ok(model.clone())).with(|own| *own = settings);
        let search = search.max_nodes(self.budget.max_nodes.min(allowance));
        match &mut self.observer {
            Some(observer) => search.on_progress(observer),
            None => search,
        }
    }

    /// Notes how the doubles ended, and tells whether their pending boxes are to be explored.
    fn take_over(&mut self, outcome: Outcome, nodes: u64) -> bool {
        let is_handover = outcome == Outcome::NodeLimit && nodes < self.budget.max_nodes;
        self.nodes = nodes;
        self.stop = Some(outcome).filter(|outcome| outcome.is_stopped() && !is_handover);
        is_handover
    }
}

impl PreciseSearch<'_, Roots> {
    /// Runs the search.
    ///
    /// # Errors
    /// As for the search in doubles, and if a variable is an integer or there are too few equations.
    pub fn run(self) -> Result<PreciseRoots, Error> {
        let (model, settings, mut refiner) = self.start()?;
        let mut equations = Equations::new(model.clone())?;
        let rough = refiner.in_doubles::<Roots>(&model, settings).run()?;
        let is_handover = refiner.take_over(rough.outcome(), rough.nodes());
        let first = refiner.stop.take_if(|stop| *stop == Outcome::FirstSolution);
        let (mut proved, mut rest, mut pending) = (Vec::new(), Vec::new(), Vec::new());
        for region in &rough {
            let (list, status) = match region.status() {
                status @ (Status::Unique | Status::Exists) => (&mut proved, status),
                Status::Pending if !is_handover => (&mut pending, Status::Pending),
                _ => (&mut rest, Status::Undecided),
            };
            list.push(refiner.cell(region.bounds(), status, ()));
        }
        proved.extend(if is_handover { merge(rest) } else { rest });
        let mut cells = equations.refine(&mut refiner, proved);
        cells.append(&mut pending);
        refiner.stop = refiner.stop.or(first);
        Ok(PreciseRoots(Report::new(&model, cells, &refiner)))
    }
}

impl PreciseSearch<'_, Optimum> {
    /// Runs the search.
    ///
    /// # Errors
    /// As for the search in doubles, and with an integer variable, `value_only` or an equality slack.
    pub fn run(self) -> Result<PreciseOptimum, Error> {
        let (mut model, settings, mut refiner) = self.start()?;
        if settings.value_only || settings.equality_slack > 0.0 {
            return refuse(
                "digits cannot be combined with a search for the value only, or an equality slack",
            );
        }
        let Some((sense, objective)) = model.objective else {
            return refuse("there is no objective to optimise");
        };
        let rough = refiner.in_doubles::<Optimum>(&model, settings).run()?;
        refiner.take_over(rough.outcome(), rough.nodes());
        let (minimand, known) = match sense {
            Sense::Minimize => (objective, rough.value()),
            Sense::Maximize => (model.graph.neg(objective), -rough.value()),
        };
        let note = Note {
            places: vec![Place::Anywhere; model.variables.len()],
            floor: Float::with_val(53, known.inf()),
        };
        let cells = rough
            .minimizers()
            .iter()
            .map(|region| refiner.cell(region.bounds(), Status::Undecided, note.clone()));
        let cells = cells.collect();
        let (value, cells): (PreciseInterval, _) =
            Objective::new(model.clone(), minimand, known.sup()).refine(&mut refiner, cells);
        // An infimum that no point attains may leave no box.
        let value =
            if value.is_empty() && known.sup().is_finite() { PreciseInterval::of(known, 53) } else { value };
        let mut report = Report::new(&model, cells, &refiner);
        report.outcome = match report.outcome {
            _ if value.is_empty() => Outcome::Infeasible,
            stop if stop.is_stopped() => stop,
            _ if value.sup.is_infinite() => Outcome::NoFeasiblePoint,
            _ if value.inf.is_infinite() => Outcome::PossiblyUnbounded,
            _ if !refiner.accuracy.suffices(&value) => Outcome::PrecisionLimit,
            outcome => outcome,
        };
        Ok(PreciseOptimum { value: if sense == Sense::Maximize { -value } else { value }, report, sense })
    }
}
