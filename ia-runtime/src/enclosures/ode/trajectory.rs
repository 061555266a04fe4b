//! What was proved about the solutions of a differential equation.

use std::fmt;

use ia_core::interval::between;
use ia_core::{Error, ErrorKind, Interval, error};

/// Why a [`Trajectory`] ends before the last requested time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Breakdown {
    /// No further step could be proved: the solution blows up, or its enclosure has grown too wide.
    Diverged,
    /// The enclosure has reached points where the equation may be undefined or discontinuous.
    Irregular,
    /// The steps allowed by [`Ode::max_steps`](super::Ode::max_steps) are used up.
    StepLimit,
}

impl fmt::Display for Breakdown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Diverged => "the solution blows up, or its enclosure has grown too wide",
            Self::Irregular => "the equation may be undefined or discontinuous on the enclosure",
            Self::StepLimit => "the limit on the number of steps was reached",
        })
    }
}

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
    }

    pub fn value(&self, knot: usize, state: usize) -> Interval {
        self.values[knot * self.size + state]
    }

    /// Holds a solution minus its chord, anywhere between a knot and the one before.
    pub fn slack(&self, knot: usize, state: usize) -> Interval {
        between(0.0, 0.25) * self.bends[knot * self.size + state]
    }

    /// The times from the knot before to this one.
    fn span(&self, knot: usize) -> Interval {
        Interval::from(self.times[knot.saturating_sub(1)]).hull(self.times[knot].into())
    }

    /// Encloses a state at those of `times` that lie in the knot's span.
    fn within_span(&self, knot: usize, state: usize, times: Interval) -> Interval {
        let (times, last) = (times.intersection(self.span(knot)), self.value(knot, state));
        if times.is_empty() || times == self.times[knot].into() {
            return if times.is_empty() { times } else { last };
        }
        let (start, first) = (self.times[knot - 1], self.value(knot - 1, state));
        let share =
            ((times - start) / (Interval::from(self.times[knot]) - start)).intersection(between(0.0, 1.0));
        let chord = |share: f64| (1.0 - Interval::from(share)) * first + share * last;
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
    pub(super) breakdown: Option<Breakdown>,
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
            let cause = self.breakdown.map_or(String::new(), |breakdown| format!(", where {breakdown}"));
            let kind = if self.breakdown.is_some() { ErrorKind::Unverified } else { ErrorKind::InvalidInput };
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

    /// Why it ends before the last requested time, if it does.
    pub fn breakdown(&self) -> Option<Breakdown> {
        self.breakdown
    }

    /// How many steps were taken.
    pub fn steps(&self) -> usize {
        self.steps
    }
}

/// Prints the enclosures by name at each requested time, and at the time reached if that falls short.
impl<const N: usize> fmt::Display for Trajectory<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let end = Interval::from(self.reached());
        let last = self.breakdown.and_then(|_| Some((end, self.at(end).ok()?)));
        for (row, (time, states)) in self.iter().chain(last).enumerate() {
            let time = if time.is_singleton() { format!("{:?}", time.sup()) } else { time.to_string() };
            write!(f, "{}{} = {time}", if row == 0 { "" } else { "\n" }, self.names[0])?;
            for (name, state) in self.names[1..].iter().zip(states) {
                write!(f, "\n  {name} ∈ ")?;
                state.fmt(f)?;
            }
        }
        self.breakdown.map_or(Ok(()), |breakdown| write!(f, "\nstopped there: {breakdown}"))
    }
}
