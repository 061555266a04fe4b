//! All solutions of a system of equations and inequalities, by branch and prune.

mod certify;
mod explorer;

use std::fmt;
use std::io::{self, Write};

use ia_core::model::{Constraint, Range};
use ia_core::{Error, Interval};

use self::explorer::RootExplorer;
use crate::contractor::Contractor;
use crate::function::{AnyFunction, Domain, model_of};
use crate::paving::Inclusion;
use crate::picture::Picture;
use crate::problem::Problem;
use crate::search::answer::{Names, write_regions};
use crate::search::builder::Started;
use crate::search::engine::State;
use crate::search::export::{Json, write_csv};
use crate::search::findings::Finding;
use crate::search::{Order, Outcome, Region, Search, Status, drawing};
use crate::system::System;
use crate::undefined::{UndefinedPart, write_note};

/// Finds every point of `domain` at which all results of `function` are zero.
///
/// The function may have more or fewer results than variables, and the domain may be unbounded.
///
/// ```
/// use ia::prelude::*;
///
/// interval_fn! {
///     fn crossing(x: f64, y: f64) -> [f64; 2] { [x * x + y * y - 1.0, x - y] }
/// }
/// let roots = ia::roots(Crossing, [interval!(-2, 2); 2]).run()?;
/// assert_eq!(roots.iter().filter(|root| root.is_unique()).count(), 2);
/// # Ok::<(), ia::Error>(())
/// ```
pub fn roots<'a, F: AnyFunction>(function: F, domain: impl Domain<F>) -> Search<'a, Roots> {
    Search::new(Problem::equations(function, domain).map(|problem| problem.model))
}

impl Problem {
    /// The problem of finding where all results of `function` are zero.
    ///
    /// # Errors
    /// If the domain does not fit the function, or a side of it or a parameter is empty.
    pub fn equations<F: AnyFunction>(function: F, domain: impl Domain<F>) -> Result<Self, Error> {
        let (mut model, results) = model_of(&function, domain)?;
        let range = Range::point(model.graph.integer(0));
        let equation = |expression| Constraint::within(expression, range);
        model.constraints = results.into_iter().map(equation).collect();
        Ok(Self { model })
    }

    /// Finds every point that satisfies the constraints. An objective is ignored.
    pub fn solve<'a>(&self) -> Search<'a, Roots> {
        Search::new(Ok(self.model.clone()))
    }
}

impl Search<'_, Roots> {
    /// Also stops splitting a box once each equation's range on it is at most this wide.
    pub fn residual_tolerance(self, width: f64) -> Self {
        self.with(|settings| settings.residual_tolerance = Some(width))
    }

    /// Stops at the first proved solution.
    pub fn first_solution(self) -> Self {
        self.with(|settings| settings.first_solution = true)
    }

    /// Chooses which box is explored next.
    pub fn order(self, order: Order) -> Self {
        self.with(|settings| settings.order = order)
    }

    /// Narrows each box with `contractor`, in place of the default strategy. It must keep every solution.
    /// Proofs still come from Newton's method.
    pub fn contractor(self, contractor: impl Contractor + Clone + Send + 'static) -> Self {
        self.with_contractor(contractor)
    }

    /// Also tests each box with this inclusion function. The natural one is always used.
    pub fn evaluate_with(self, inclusion: Inclusion) -> Self {
        self.with(|settings| settings.inclusion = Some(inclusion))
    }

    /// Runs the search.
    ///
    /// # Errors
    /// If the domain is empty or does not fit, or a setting makes no sense.
    pub fn run(self) -> Result<Roots, Error> {
        let Started { mut model, names, settings, mut supervisor } = self.start("solve")?;
        model.objective = None;
        let domain = System::sides_of(&model)?.iter().map(|side| side.outer).collect::<Vec<_>>();
        let mut state = State::of(domain.clone());
        let (mut undefined, mut findings) = (None, Vec::new());
        let prepared = supervisor.prepare(|| {
            let system = System::new(&model, 0.0)?;
            undefined = UndefinedPart::of(&system, &names);
            Ok(RootExplorer::new(system, settings))
        });
        let outcome = match prepared {
            Ok(explorer) => {
                let mut explorer: RootExplorer = explorer?;
                let stop = supervisor.run("roots", &mut explorer, &mut state)?;
                let is_precise;
                (findings, is_precise) =
                    supervisor.budget.alarm.during(|| explorer.conclude(state.findings.to_vec()));
                // A proof that was cut short looks like one that failed.
                let is_undecided = |finding: &&mut Finding| finding.status == Status::Undecided;
                let mut undecided: Vec<_> = findings.iter_mut().filter(is_undecided).collect();
                let late = supervisor.budget.alarm.stop().filter(|_| stop.is_none() && !undecided.is_empty());
                if late.is_some() {
                    undecided.iter_mut().for_each(|finding| finding.status = Status::Pending);
                }
                stop.or(late.map(Outcome::of)).unwrap_or(if is_precise {
                    Outcome::Complete
                } else {
                    Outcome::PrecisionLimit
                })
            }
            Err(stop) => stop,
        };
        supervisor.finish();

        let found = findings.into_iter().map(|finding| (finding.status, finding.bounds));
        let pending = state.pending.into_iter().map(|cell| (Status::Pending, cell.bounds));
        let regions =
            found.chain(pending).map(|(status, bounds)| Region { status, bounds, names: names.clone() });
        Ok(Roots { regions: regions.collect(), outcome, nodes: supervisor.nodes, names, domain, undefined })
    }
}

/// Regions that together hold every solution in the domain.
///
/// Each proved root appears once. Regions are ordered by [`Status`], and then by their coordinates. At
/// most 50 are printed, or all with `{:#}`.
#[derive(Clone, Debug)]
pub struct Roots {
    regions: Vec<Region>,
    outcome: Outcome,
    nodes: u64,
    names: Names,
    domain: Vec<Interval>,
    undefined: Option<UndefinedPart>,
}

impl Roots {
    /// The regions. If there is none, it is proved that there is no solution.
    pub fn regions(&self) -> &[Region] {
        &self.regions
    }

    /// Iterates over the regions.
    pub fn iter(&self) -> std::slice::Iter<'_, Region> {
        self.regions.iter()
    }

    /// How the search ended.
    pub fn outcome(&self) -> Outcome {
        self.outcome
    }

    /// How many boxes it explored.
    pub fn nodes(&self) -> u64 {
        self.nodes
    }

    /// A part of the domain that was left out because a constraint is undefined there, if one was found.
    pub fn undefined_part(&self) -> Option<&UndefinedPart> {
        self.undefined.as_ref()
    }

    /// Draws the regions in two variables, given by their indices.
    ///
    /// # Errors
    /// If there is no such variable.
    pub fn picture(&self, axes: [usize; 2]) -> Result<Picture, Error> {
        let frame = drawing::frame(&self.names, &self.domain, axes)?;
        Ok(self.regions.chunk_by(|a, b| a.status == b.status).rev().fold(frame, |picture, group| {
            let boxes = group.iter().map(|region| axes.map(|axis| region.bounds[axis]));
            picture.markers(group[0].status.to_string(), boxes)
        }))
    }

    /// Writes it as the `ia` program does with `--json`.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_json(&self, out: impl Write) -> io::Result<()> {
        let status = if self.outcome.is_stopped() { "stopped" } else { "complete" };
        let mut json = Json::new(out, status, self.outcome, self.nodes, &self.names)?;
        json.undefined(self.undefined_part())?;
        json.finish("boxes", self.iter().map(Region::labelled))
    }

    /// Writes a header and a row for each region: its status, and both bounds of each variable.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_csv(&self, out: impl Write) -> io::Result<()> {
        write_csv(out, &self.names, self.regions.iter().map(Region::labelled))
    }
}

impl<'a> IntoIterator for &'a Roots {
    type Item = &'a Region;
    type IntoIter = std::slice::Iter<'a, Region>;
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl fmt::Display for Roots {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let groups = self.regions.chunk_by(|a, b| a.status == b.status);
        let counts: Vec<_> = groups.map(|group| format!("{} {}", group.len(), group[0].status)).collect();
        let counts = if counts.is_empty() { "no solution".to_owned() } else { counts.join(", ") };
        write!(f, "{counts} ({}; {} nodes)", self.outcome, self.nodes)?;
        write_regions(f, &self.regions, |region| region.status.to_string())?;
        write_note(f, self.undefined_part())
    }
}
