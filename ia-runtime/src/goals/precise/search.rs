//! The entry points: a search in doubles, whose regions are then refined.

use ia_core::model::{Model, Sense};
use ia_core::{Error, ErrorKind, error};
use rug::Float;

use super::accuracy::{Accuracy, Precision};
use super::answer::{Contents, PreciseOptimum, PreciseRoots};
use super::cell::{bytes_in_interval, merge};
use super::minimum::{Note, Objective, Place};
use super::refine::Refiner;
use super::roots::Equations;
use crate::goals::builder::{Search, Started};
use crate::goals::optimize::Optimum;
use crate::goals::roots::Roots;
use crate::numbers::precise::{PreciseInterval, interval};
use crate::output::{Outcome, Status};

/// In one variable, doubles that need more boxes than this mostly see noise, and hand over what is left.
const NODES_IN_DOUBLES: u64 = 5_000;

/// A [`Search`] that goes on to a number of digits. Its budgets cover both stages.
///
/// Threads and checkpoints serve the stage in doubles. The refinement runs on the calling thread, and a
/// resumed search repeats it.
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

    fn start(self) -> Result<(Model, Search<'a, Goal>, Refiner<'a>), Error> {
        let Self { mut search, digits, max_precision } = self;
        if search.link.is_some_and(|link| link.size() > 1) {
            search.model = refuse("digits cannot be spread over a cluster: run one process");
        }
        // The checkpoints belong to the search in doubles, which opens them itself.
        let checkpoints = std::mem::take(&mut search.settings.checkpoints);
        let (observer, warn) = (search.observer.take(), search.warn.take());
        let Started { model, settings, run, .. } = search.start("digits")?;
        let accuracy = Accuracy::new(digits)?;
        let cap = interval::checked_precision(max_precision.unwrap_or(8 * accuracy.bits.max(512)))?;
        if cap < 64 {
            return refuse(format!("the cap on precision must be at least 64 bits, but is {cap}"));
        }
        if let Some(variable) = model.variables.iter().find(|variable| variable.is_integer) {
            return refuse(format!("digits need real variables, but `{}` is an integer", variable.name));
        }
        let budget = &run.supervisor.allowance;
        let n = model.variables.len();
        // A Newton step holds four dense matrices.
        if (4 * n).saturating_mul(n).saturating_mul(bytes_in_interval(accuracy.bits))
            > budget.alarm.max_memory()
        {
            let message = format!("{digits} digits in {n} unknowns need more memory than is allowed");
            return Err(error(ErrorKind::LimitExceeded, message));
        }
        let allowance = if n == 1 { NODES_IN_DOUBLES } else { u64::MAX };
        let mut in_doubles = Search::new(Ok(model.clone()));
        (in_doubles.settings, in_doubles.warn) = (settings, warn);
        in_doubles.settings.checkpoints = checkpoints;
        let mut in_doubles = in_doubles.max_nodes(budget.max_nodes.min(allowance));
        in_doubles.settings.alarm = Some(budget.alarm.clone());
        let is_uncertain = model.parameters.iter().any(|value| !value.is_singleton());
        let mut supervisor = run.supervisor;
        supervisor.observer = observer;
        let refiner =
            Refiner { precision: Precision { accuracy, cap, is_uncertain }, supervisor, stop: None };
        Ok((model, in_doubles, refiner))
    }
}

impl Refiner<'_> {
    /// Lends the observer to the search in doubles.
    fn watch<'b, Goal>(&'b mut self, search: Search<'b, Goal>) -> Search<'b, Goal> {
        match &mut self.supervisor.observer {
            Some(observer) => search.on_progress(observer),
            None => search,
        }
    }

    /// Notes how the doubles ended, and tells whether their pending boxes are to be explored.
    fn take_over(&mut self, outcome: Outcome, nodes: u64) -> bool {
        let is_handover = outcome == Outcome::NodeLimit && nodes < self.supervisor.allowance.max_nodes;
        self.supervisor.nodes = nodes;
        self.stop = Some(outcome).filter(|outcome| outcome.is_stopped() && !is_handover);
        is_handover
    }
}

impl PreciseSearch<'_, Roots> {
    /// Runs the search.
    ///
    /// # Errors
    /// As for the search in doubles, and with an integer variable, too few equations or a cluster.
    pub fn run(self) -> Result<PreciseRoots, Error> {
        let (model, in_doubles, mut refiner) = self.start()?;
        let alarm = refiner.supervisor.allowance.alarm.clone();
        let equations = match alarm.attempt(|| Equations::new(model.clone())) {
            Ok(equations) => Ok(equations?),
            Err(stop) => Err(Outcome::of(stop)),
        };
        let rough = refiner.watch(in_doubles).run()?;
        let is_handover = refiner.take_over(rough.outcome(), rough.nodes());
        let first = refiner.stop.take_if(|stop| *stop == Outcome::FirstSolution);
        let (mut proved, mut rest, mut pending) = (Vec::new(), Vec::new(), Vec::new());
        for region in &rough {
            let (list, status) = match region.status() {
                status @ (Status::Unique | Status::Exists) => (&mut proved, status),
                Status::Pending if !is_handover => (&mut pending, Status::Pending),
                _ => (&mut rest, Status::Undecided),
            };
            list.push(refiner.precision.cell(region.bounds(), status, ()));
        }
        proved.extend(if is_handover { merge(rest) } else { rest });
        let mut cells = match equations {
            Ok(mut equations) => alarm.during(|| equations.refine(&mut refiner, proved))?,
            Err(stop) => {
                refiner.stop = Some(stop);
                proved
            }
        };
        cells.append(&mut pending);
        refiner.stop = refiner.stop.or(first);
        Ok(PreciseRoots(Contents::new(&model, cells, &refiner, rough.undefined_part())))
    }
}

impl PreciseSearch<'_, Optimum> {
    /// Runs the search.
    ///
    /// # Errors
    /// As for the search in doubles, and with an integer variable, `value_only`, an equality slack or a
    /// cluster.
    pub fn run(self) -> Result<PreciseOptimum, Error> {
        let (mut model, in_doubles, mut refiner) = self.start()?;
        if in_doubles.settings.value_only || in_doubles.settings.equality_slack > 0.0 {
            return refuse(
                "digits cannot be combined with a search for the value only, or an equality slack",
            );
        }
        let Some((sense, objective)) = model.objective else {
            return refuse("there is no objective to optimise");
        };
        let rough = refiner.watch(in_doubles).run()?;
        refiner.take_over(rough.outcome(), rough.nodes());
        let (minimand, known) = match sense {
            Sense::Minimize => (objective, rough.value()),
            Sense::Maximize => (model.graph.neg(objective), -rough.value()),
        };
        let place = |is_fixed| if is_fixed { Place::Edge(0) } else { Place::Anywhere };
        let note = Note {
            places: model.variables.iter().map(|variable| place(variable.domain.is_point())).collect(),
            floor: Float::with_val(53, known.inf()),
        };
        let cells = rough
            .minimizers()
            .iter()
            .map(|region| refiner.precision.cell(region.bounds(), Status::Undecided, note.clone()));
        let (cells, alarm) = (cells.collect(), refiner.supervisor.allowance.alarm.clone());
        let (value, cells) = match alarm.attempt(|| Objective::new(model.clone(), minimand, known.sup())) {
            Ok(mut objective) => alarm.during(|| objective.refine(&mut refiner, cells))?,
            Err(stop) => {
                refiner.stop = Some(Outcome::of(stop));
                let regions = rough.minimizers().iter();
                let cells = regions
                    .map(|region| refiner.precision.cell(region.bounds(), region.status(), ()))
                    .collect();
                (PreciseInterval::of(known, 53), cells)
            }
        };
        // An infimum that no point attains may leave no box.
        let value =
            if value.is_empty() && known.sup().is_finite() { PreciseInterval::of(known, 53) } else { value };
        let mut contents = Contents::new(&model, cells, &refiner, rough.undefined_part());
        contents.outcome = match contents.outcome {
            _ if value.is_empty() => Outcome::Infeasible,
            stop if stop.is_stopped() => stop,
            _ if value.sup.is_infinite() => Outcome::NoFeasiblePoint,
            _ if value.inf.is_infinite() => Outcome::PossiblyUnbounded,
            _ if !refiner.precision.accuracy.suffices(&value) => Outcome::PrecisionLimit,
            outcome => outcome,
        };
        Ok(PreciseOptimum { value: if sense == Sense::Maximize { -value } else { value }, contents, sense })
    }
}
