//! What was proved about the solutions of a differential equation.

use std::fmt;
use std::io::{self, Write};

use ia_core::interval::between;
use ia_core::{Error, ErrorKind, Interval, error};

use crate::output::csv::write_csv;
use crate::output::json::Completion;
use crate::output::{Outcome, Report, Status, write_sides};

/// Enclosures at some times, in the order in which they were reached.
#[derive(Clone, Debug)]
pub struct Knots {
    size: usize,
    pub times: Vec<f64>,
    values: Vec<Interval>,
    /// At the share `θ` of the way from the knot before, a solution minus its chord lies in `θ·(1 - θ)·bend`.
    bends: Vec<Interval>,
}

impl Knots {
    pub fn new(time: f64, initial: &[Interval]) -> Self {
        let size = initial.len();
        Self { size, times: vec![time], values: initial.to_vec(), bends: vec![Interval::ZERO; size] }
    }

    pub fn push(&mut self, time: f64, values: &[Interval], bends: impl Iterator<Item = Interval>) {
        self.times.push(time);
        self.values.extend_from_slice(&values[..self.size]);
        self.bends.extend(bends);
        debug_assert_eq!(self.bends.len(), self.values.len());
    }

    pub fn value(&self, knot: usize, state: usize) -> Interval {
        self.values[knot * self.size + state]
    }

    /// Holds a solution minus its chord, anywhere between a knot and the one before.
    pub fn slack(&self, knot: usize, state: usize) -> Interval {
        // The range of `θ·(1 - θ)`.
        between(0.0, 0.25) * self.bends[knot * self.size + state]
    }

    /// The times from the knot before to this one.
    fn span(&self, knot: usize) -> Interval {
        Interval::from(self.times[knot.saturating_sub(1)]).hull(self.times[knot].into())
    }

    /// Encloses a state at those of `times` that lie in the knot's span: the chord, plus its bend.
    fn within_span(&self, knot: usize, state: usize, times: Interval) -> Interval {
        let (times, last) = (times.intersection(self.span(knot)), self.value(knot, state));
        if times.is_empty() {
            return times;
        }
        if times == self.times[knot].into() {
            return last;
        }
        let (start, first) = (self.times[knot - 1], self.value(knot - 1, state));
        let share =
            ((times - start) / (Interval::from(self.times[knot]) - start)).intersection(between(0.0, 1.0));
        let chord = |share: f64| (1.0 - Interval::from(share)) * first + share * last;
        // `θ·(1 - θ)`, written with one `θ` so that its range is sharp.
        let bend = (0.25 - (share - 0.5).sqr()) * self.bends[knot * self.size + state];
        chord(share.inf()).hull(chord(share.sup())) + bend
    }
}

/// The solutions of a differential equation, from the start up to the time [`reached`](Self::reached).
///
/// For every initial value and parameter, a solution exists up to that time, and every solution lies in these
/// enclosures. It is unique unless the equation is merely continuous somewhere on the way.
#[derive(Clone, Debug)]
pub struct Trajectory<const N: usize> {
    pub(super) knots: Knots,
    /// The name of time, and then of each state.
    pub(super) names: Vec<String>,
    pub(super) requested: Vec<Interval>,
    pub(super) steps: usize,
    pub(super) outcome: Outcome,
}

impl<const N: usize> Trajectory<N> {
    /// Encloses the states at a time, or all through an interval of times. It is sharp at the requested times,
    /// and as wide as the tube between them.
    ///
    /// # Errors
    /// If the time is not between the start and the time reached.
    pub fn at(&self, time: impl Into<Interval>) -> Result<[Interval; N], Error> {
        let (time, times) = (time.into(), &self.knots.times);
        let proved = Interval::from(times[0]).hull(self.reached().into());
        if !time.is_subset(proved) {
            let (cause, kind) = match self.outcome {
                Outcome::Complete => (String::new(), ErrorKind::InvalidInput),
                outcome => (format!(" ({outcome})"), ErrorKind::Unverified),
            };
            let message = format!(
                "nothing is known at {time}: the trajectory runs from {:?} to {:?}{cause}",
                times[0],
                self.reached()
            );
            return Err(error(kind, message));
        }
        let is_forward = self.reached() >= times[0];
        let reaching = |end: f64| times.partition_point(|&t| if is_forward { t < end } else { t > end });
        let [from, to] = [time.inf(), time.sup()].map(|end| reaching(end).min(times.len() - 1));
        let parts =
            |state| (from.min(to)..=from.max(to)).map(move |knot| self.knots.within_span(knot, state, time));
        Ok(std::array::from_fn(|state| parts(state).fold(Interval::EMPTY, Interval::hull)))
    }

    /// Each requested time that was reached, with the enclosure there.
    pub fn iter(&self) -> impl Iterator<Item = (Interval, [Interval; N])> + '_ {
        self.requested.iter().filter_map(|&time| Some((time, self.at(time).ok()?)))
    }

    /// Short intervals of time that cover the trajectory, in order, each with a box that holds the states all
    /// through it.
    pub fn tube(&self) -> impl ExactSizeIterator<Item = (Interval, [Interval; N])> + '_ {
        (1..self.knots.times.len()).map(|knot| {
            let span = self.knots.span(knot);
            (span, std::array::from_fn(|state| self.knots.within_span(knot, state, span)))
        })
    }

    /// How far the proof goes.
    pub fn reached(&self) -> f64 {
        self.knots.times[self.knots.times.len() - 1]
    }

    /// Whether it reached the last requested time, or else why not.
    pub fn outcome(&self) -> Outcome {
        self.outcome
    }

    /// How many steps were taken.
    pub fn steps(&self) -> usize {
        self.steps
    }

    /// Writes the tube in the form of a search's result, with the time as the first variable and the steps as
    /// the nodes.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_json(&self, out: impl Write) -> io::Result<()> {
        let (outcome, nodes) = (self.outcome, self.steps as u64);
        Report { outcome, nodes, names: &self.names, undefined: None, style: () }
            .json(out, Completion::Explored)?
            .finish("boxes", self.tube_sides().chunks(N + 1).map(|bounds| (Status::Exists, bounds)))
    }

    /// Writes a header and a row for each box of the tube: its status, and both bounds of the time and of each state.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_csv(&self, out: impl Write) -> io::Result<()> {
        write_csv(out, &self.names, self.tube_sides().chunks(N + 1).map(|bounds| (Status::Exists, bounds)))
    }

    fn tube_sides(&self) -> Vec<Interval> {
        self.tube().flat_map(|(span, states)| std::iter::once(span).chain(states)).collect()
    }
}

/// Prints the enclosures by name at each requested time, and at the time reached if that falls short.
impl<const N: usize> fmt::Display for Trajectory<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let end = Interval::from(self.reached());
        let last = self.at(end).ok().filter(|_| self.outcome.is_stopped()).map(|states| (end, states));
        write!(
            f,
            "trajectory to {} = {:?} ({}; {} steps)",
            self.names[0],
            self.reached(),
            self.outcome,
            self.steps
        )?;
        self.iter().chain(last).try_for_each(|(time, states)| {
            let time = if time.is_singleton() { format!("{:?}", time.sup()) } else { time.to_string() };
            write!(f, "\n{} = {time}", self.names[0])?;
            write_sides(f, &self.names[1..], &states, ())
        })
    }
}
