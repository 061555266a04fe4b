//! The result of an optimisation.

use std::fmt;
use std::io::{self, Write};

use ia_core::model::Sense;
use ia_core::{Error, Interval};

use super::gap::Gap;
use super::part::{Part, total};
use crate::goals::builder::Settings;
use crate::numbers::sides;
use crate::output::csv::write_csv;
use crate::output::findings::{Finding, Findings};
use crate::output::json::Completion;
use crate::output::{Names, Outcome, Picture, Region, Report, Status, UndefinedPart, drawing};
use crate::problems::system::{Side, System};
use crate::search::neighbours;

/// Beyond this many combinations of the parts' regions, a part's regions are merged into one.
const MAX_COMBINATIONS: usize = 4096;

/// Bounds on a global optimum, and where it is attained.
#[derive(Clone, Debug)]
pub struct Optimum {
    value: Interval,
    minimizers: Vec<Region>,
    feasible_point: Option<Region>,
    outcome: Outcome,
    nodes: u64,
    sense: Sense,
    equality_slack: f64,
    names: Names,
    domain: Vec<Interval>,
    explored: Findings,
    undefined: Option<UndefinedPart>,
}

pub(super) struct Summary<'a> {
    pub gap: Gap,
    pub stop: Option<Outcome>,
    pub sense: Sense,
    pub names: Names,
    pub nodes: u64,
    pub undefined: Option<UndefinedPart>,
    pub settings: &'a Settings,
}

impl Optimum {
    /// The answer of a search that was stopped before it began.
    pub(super) fn unexplored(domain: Vec<Interval>, stop: Outcome, summary: Summary) -> Self {
        let Summary { sense, names, nodes, undefined, settings, .. } = summary;
        Self {
            value: Interval::ENTIRE,
            minimizers: vec![Region {
                status: Status::Pending,
                bounds: domain.clone(),
                names: names.clone(),
            }],
            feasible_point: None,
            outcome: stop,
            nodes,
            sense,
            equality_slack: settings.equality_slack,
            names,
            domain,
            explored: Findings::default(),
            undefined,
        }
    }

    pub(super) fn assemble(parts: Vec<Part>, whole: &System, summary: Summary) -> Self {
        let Summary { gap, stop, sense, names, nodes, undefined, settings } = summary;
        let value = if sides::is_empty(&whole.domain()) { Interval::EMPTY } else { total(&parts) };
        let region = |Finding { status, bounds }| Region { status, bounds, names: names.clone() };
        let feasible_point = feasible_point(&parts, whole).filter(|_| !value.is_empty()).map(region);
        let outcome = outcome(value, stop, feasible_point.is_some(), gap);
        let minimizers = match outcome {
            Outcome::Infeasible => Vec::new(),
            _ if settings.value_only && stop.is_none() => feasible_point.iter().cloned().collect(),
            _ => combinations(&parts, whole).into_iter().map(region).collect(),
        };
        let value = if sense == Sense::Maximize { -value } else { value };
        let equality_slack = slack_used(whole, settings.equality_slack);
        let domain = whole.domain();
        let explored = if settings.record_boxes { explored(&parts, &domain) } else { Findings::default() };
        Self {
            value,
            minimizers,
            feasible_point,
            outcome,
            nodes,
            sense,
            equality_slack,
            names,
            domain,
            explored,
            undefined,
        }
    }

    fn report(&self) -> Report<'_, Interval> {
        let (outcome, nodes) = (self.outcome, self.nodes);
        Report { outcome, nodes, names: &self.names, undefined: self.undefined_part(), style: () }
    }

    /// Contains the global minimum, or maximum. It is empty if no point is feasible, and open to infinity
    /// on the far side for as long as no point is proved feasible.
    pub fn value(&self) -> Interval {
        self.value
    }

    /// Regions that together contain every point that attains the optimum, in a maximisation too.
    ///
    /// After `value_only` they make no such claim: a finished search gives its feasible point alone.
    #[doc(alias = "maximizers")]
    pub fn minimizers(&self) -> &[Region] {
        &self.minimizers
    }

    /// A tiny box proved to hold a feasible point whose objective lies in [`value`](Self::value).
    pub fn feasible_point(&self) -> Option<&Region> {
        self.feasible_point.as_ref()
    }

    /// How the search ended.
    pub fn outcome(&self) -> Outcome {
        self.outcome
    }

    /// How many boxes it explored.
    pub fn nodes(&self) -> u64 {
        self.nodes
    }

    /// A part of the domain that was left out because the objective or a constraint is undefined there, if
    /// one was found.
    pub fn undefined_part(&self) -> Option<&UndefinedPart> {
        self.undefined.as_ref()
    }

    /// Draws the minimisers, over the boxes explored if the search was asked to `record_boxes`. `axes` are
    /// the indices of two variables.
    ///
    /// # Errors
    /// If there is no such variable.
    pub fn picture(&self, axes: [usize; 2]) -> Result<Picture, Error> {
        let project = |bounds: &[Interval]| axes.map(|axis| bounds[axis]);
        Ok(drawing::frame(&self.names, &self.domain, axes)?
            .outlines("explored", self.explored.iter().map(|(_, bounds)| project(bounds)))
            .markers("optimum", self.minimizers.iter().map(|region| project(&region.bounds))))
    }

    /// Writes it as the `ia` program does with `--json`.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_json(&self, out: impl Write) -> io::Result<()> {
        let report = self.report();
        let mut json = report.json(out, Completion::Precise)?;
        json.number("equality_slack", self.equality_slack)?;
        json.interval("value", &self.value)?;
        if let Some(point) = &self.feasible_point {
            json.region("feasible_point", point.labelled())?;
        }
        json.finish("minimizers", self.minimizers.iter().map(Region::labelled))
    }

    /// Writes a header and a row for each region: its status, and both bounds of each variable.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_csv(&self, out: impl Write) -> io::Result<()> {
        write_csv(out, &self.names, self.minimizers.iter().map(Region::labelled))
    }
}

fn outcome(value: Interval, stop: Option<Outcome>, has_feasible_point: bool, gap: Gap) -> Outcome {
    if value.is_empty() {
        Outcome::Infeasible
    } else if let Some(stop) = stop {
        stop
    } else if !has_feasible_point {
        Outcome::NoFeasiblePoint
    } else if value.inf() == f64::NEG_INFINITY {
        Outcome::PossiblyUnbounded
    } else if gap.is_met(value) {
        Outcome::Complete
    } else {
        Outcome::PrecisionLimit
    }
}

/// The slack, or zero if no equation was relaxed by it.
fn slack_used(whole: &System, slack: f64) -> f64 {
    let has_equation = whole.rows.iter().any(|row| row.outer.sup() == slack && row.outer == -row.outer);
    if has_equation { slack } else { 0.0 }
}

/// Each part's recorded boxes, with the other variables on their whole domain.
fn explored(parts: &[Part], domain: &[Interval]) -> Findings {
    let mut explored = Findings::default();
    for part in parts {
        let mut bounds = domain.to_vec();
        for (status, own) in part.trace().iter() {
            place(&mut bounds, part, own);
            explored.push(status, &bounds);
        }
    }
    explored
}

/// Writes a part's sides into a box of the whole problem.
fn place(bounds: &mut [Interval], part: &Part, own: &[Interval]) {
    part.variables.iter().zip(own).for_each(|(&index, &side)| bounds[index] = side);
}

/// The parts share no variable, so a feasible point of each makes one of the whole.
fn feasible_point(parts: &[Part], whole: &System) -> Option<Finding> {
    // Any point of its domain does for a variable in no part. One without a double is a single decimal.
    let any =
        |side: &Side| if side.inner.is_empty() { side.outer } else { sides::simplest(side.inner).into() };
    let mut bounds: Vec<_> = whole.sides.iter().map(any).collect();
    for part in parts {
        place(&mut bounds, part, &part.feasible_point()?);
    }
    Some(Finding { status: Status::Exists, bounds })
}

/// A minimiser of the whole is made of one of each part, so it lies in a product of their clusters.
fn combinations(parts: &[Part], whole: &System) -> Vec<Finding> {
    let mut all = vec![Finding { status: Status::Undecided, bounds: whole.domain() }];
    for part in parts {
        let mut clusters = part.clusters();
        if clusters.is_empty() {
            clusters
                .extend(part.feasible_point().map(|bounds| Finding { status: Status::Undecided, bounds }));
        }
        if all.len() > 1 && all.len() * clusters.len() > MAX_COMBINATIONS.max(all.len()) {
            let status = clusters.iter().map(|cluster| cluster.status).max().unwrap_or(Status::Undecided);
            clusters = vec![Finding { status, ..neighbours::hull(clusters) }];
        }
        let combine = |(mut start, own): (Finding, &Finding)| {
            place(&mut start.bounds, part, &own.bounds);
            Finding { status: start.status.max(own.status), ..start }
        };
        let pairs =
            all.into_iter().flat_map(|start| std::iter::repeat_n(start, clusters.len()).zip(&clusters));
        all = pairs.map(combine).collect();
    }
    all
}

impl fmt::Display for Optimum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let regions: Vec<_> = self.minimizers.iter().map(Region::labelled).collect();
        self.report().write_optimum(f, self.sense, &self.value, self.equality_slack, &regions)
    }
}
