//! The search on one independent part of a problem, and the sum of such parts.

use ia_core::interval::between;
use ia_core::model::Sense;
use ia_core::{Error, Interval};

use super::explorer::{OptimumExplorer, Phase, Whole};
use super::gap::Gap;
use crate::goals::builder::Settings;
use crate::long_runs::Run;
use crate::output::findings::{Finding, Findings};
use crate::output::{Outcome, Status};
use crate::problems::system::System;
use crate::search::cell::{Cell, State};
use crate::search::engine::Explorer;
use crate::search::neighbours;

/// The nodes for locating minimisers: enough for a few isolated ones, and for two more splits of each box.
const NODES_TO_LOCATE: u64 = 500;
const NODES_FOR_EACH_BOX: u64 = 4;

/// The parts' tolerances add up to a little less than the whole's, since their sum is rounded.
const ROOM_FOR_ROUNDING: f64 = 1.05;

pub(super) struct Part {
    /// Its variables' indices in the whole problem.
    pub variables: Vec<usize>,
    system: System,
    /// Made when the search on it starts.
    explorer: Option<OptimumExplorer>,
    state: State,
}

impl Part {
    pub fn new((variables, system): (Vec<usize>, System)) -> Self {
        Self { state: first_state(&system), variables, system, explorer: None }
    }

    fn upper(&self) -> f64 {
        self.explorer.as_ref().map_or(f64::INFINITY, |explorer| explorer.target.known.upper())
    }

    /// The boxes that may hold a minimiser: one whose values are all above a feasible point's holds none.
    fn boxes(&self) -> impl Iterator<Item = (Status, &[Interval])> {
        let found = self.state.findings.iter();
        let all = found.chain(self.state.pending.iter().map(|cell| (Status::Pending, &cell.bounds[..])));
        all.filter(|(_, bounds)| lower_bound(bounds) <= self.upper())
    }

    /// Its minimum. Empty if it is infeasible.
    ///
    /// A minimiser is in a box that is left, or was dropped for a value above the cut-off.
    pub fn value(&self) -> Interval {
        let dropped_above = self.explorer.as_ref().map_or(f64::INFINITY, |explorer| explorer.target.cutoff());
        let lower = self.boxes().map(|(_, bounds)| lower_bound(bounds)).fold(dropped_above, f64::min);
        between(lower, self.upper())
    }

    /// A box that holds a feasible point at which the objective is at most the upper bound.
    pub fn feasible_point(&self) -> Option<Vec<Interval>> {
        self.explorer.as_ref()?.target.known.point()
    }

    /// The boxes left, without the objective's side, and with neighbours merged.
    pub fn clusters(&self) -> Vec<Finding> {
        let finding = |(status, bounds): (Status, &[Interval])| Finding {
            status,
            bounds: bounds[..bounds.len() - 1].to_vec(),
        };
        let (pending, found): (Vec<_>, _) =
            self.boxes().map(finding).partition(|finding| finding.status == Status::Pending);
        let pending = neighbours::groups(pending, |_| 0.0).into_iter().map(neighbours::hull);
        neighbours::merge(found, 0.0).into_iter().chain(pending).collect()
    }

    fn bound(
        &mut self,
        gap: Gap,
        whole: Whole,
        settings: &Settings,
        run: &mut Run,
    ) -> Result<Option<Outcome>, Error> {
        let explorer = match &mut self.explorer {
            Some(explorer) => {
                // What was dropped under the looser tolerance counts again.
                self.state = first_state(&self.system);
                explorer
            }
            None => match run.prepare(|| OptimumExplorer::new(&self.system, settings)) {
                Ok(explorer) => self.explorer.insert(explorer),
                Err(stop) => return Ok(Some(stop)),
            },
        };
        explorer.target.gap = gap;
        explorer.whole = whole;
        run.stage(&label("value", &self.variables), explorer, &mut self.state)
    }

    /// Once the value is known, narrows the boxes that may hold a minimiser. A set of minimisers could be
    /// split for ever, so this takes at most about as many nodes again.
    pub fn refine_minimizers(&mut self, run: &mut Run) -> Result<(), Error> {
        let Some(explorer) = &mut self.explorer else { return Ok(()) };
        let set_aside = std::mem::take(&mut self.state.findings);
        let cells = set_aside.iter().map(|(_, bounds)| Cell::root(bounds.to_vec()));
        self.state.pending = cells.filter(|cell| !explorer.is_obsolete(cell)).collect();
        explorer.phase = Phase::Minimizers;
        let limit = run.supervisor.allowance.max_nodes;
        let nodes = NODES_TO_LOCATE + NODES_FOR_EACH_BOX * self.state.pending.len() as u64;
        run.supervisor.allowance.max_nodes = limit.min(run.supervisor.nodes + nodes);
        run.stage(&label("minimizers", &self.variables), explorer, &mut self.state)?;
        run.supervisor.allowance.max_nodes = limit;
        for cell in self.state.pending.drain(..) {
            self.state.findings.push(Status::Undecided, &cell.bounds);
        }
        Ok(())
    }

    /// The boxes explored, if they were recorded.
    pub fn trace(&self) -> Findings {
        let trace = self.explorer.as_ref().and_then(|explorer| explorer.trace.as_ref()?.lock().ok());
        trace.map(|trace| trace.clone()).unwrap_or_default()
    }
}

/// The last side of a box is the objective's value.
fn lower_bound(bounds: &[Interval]) -> f64 {
    bounds[bounds.len() - 1].inf()
}

/// Names a stage in a checkpoint.
fn label(phase: &str, variables: &[usize]) -> String {
    variables.iter().fold(phase.to_owned(), |label, index| label + " " + &index.to_string())
}

fn first_state(system: &System) -> State {
    let mut bounds = system.domain();
    let mut objective = system.evaluator(system.objective.as_slice(), &[]);
    objective.run(&bounds);
    bounds.push(objective.value(0));
    State::of(bounds)
}

pub(super) fn total(parts: &[Part]) -> Interval {
    parts.iter().fold(Interval::ZERO, |sum, part| sum + part.value())
}

/// Bounds the sum of the parts' minima to within `gap`, unless it returns why it stopped.
///
/// A checkpoint of a search for the value lacks the boxes that each part's share let it drop. So a change to
/// the shares, or to [`Gap::floor`], changes the checkpoint format.
pub(super) fn bound_all(
    parts: &mut [Part],
    gap: Gap,
    sense: Sense,
    settings: &Settings,
    run: &mut Run,
) -> Result<Option<Outcome>, Error> {
    let shares = if parts.len() > 1 { ROOM_FOR_ROUNDING * parts.len() as f64 } else { 1.0 };
    let mut share = Gap { absolute: gap.absolute / shares, ..gap };
    for is_retry in [false, true] {
        // The sums of the values of the parts from each index on, and of those before the current one.
        let mut later = vec![Interval::ZERO; parts.len() + 1];
        (0..parts.len()).rev().for_each(|index| later[index] = later[index + 1] + parts[index].value());
        let mut earlier = Interval::ZERO;
        for (index, part) in parts.iter_mut().enumerate() {
            let others = earlier + later[index + 1];
            let is_settled = is_retry && share.is_met(part.value());
            let stop =
                if is_settled { None } else { part.bound(share, Whole { others, sense }, settings, run)? };
            earlier += part.value();
            if stop.is_some() || earlier.is_empty() {
                return Ok(stop);
            }
        }
        // Parts can cancel, and then a relative tolerance on each is not enough.
        let can_cancel = parts.len() != 1 && gap.relative != 0.0;
        if !can_cancel || !earlier.is_common() || gap.is_met(earlier) {
            break;
        }
        share = Gap { absolute: gap.absolute.max(gap.relative * earlier.mig()) / shares, relative: 0.0 };
    }
    Ok(None)
}
