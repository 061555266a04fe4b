//! Runs an [`Explorer`] to its end.
//!
//! A search proceeds in rounds. Within one, the threads share a queue. Between two, none runs and the
//! state is whole, to be reported or given to an [`Attendant`]. On one thread, a round's end does not change
//! the search's course.

use std::time::{Duration, Instant};

use super::attendant::{Attendant, Ending, ROUND};
use super::cell::{Bounds, State};
use super::crew::Crew;
use super::engine::{Allowance, CellOf, Explorer};
use super::progress::{Observer, Progress};

/// How long a search runs alone before threads are worth starting.
pub(crate) const SOLO: Duration = Duration::from_millis(2);

/// Counting a long queue for a report takes at most one part in this many of the time.
const TIME_PER_REPORT: u32 = 50;

/// Holds one search, of one or more stages, to its allowance.
pub(crate) struct Supervisor<'a> {
    pub allowance: Allowance,
    pub nodes: u64,
    pub observer: Option<Observer<'a>>,
    next_report: Instant,
}

impl<'a> Supervisor<'a> {
    pub fn new(allowance: Allowance, observer: Option<Observer<'a>>) -> Self {
        Self { allowance, nodes: 0, observer, next_report: Instant::now() + ROUND }
    }

    /// Runs one stage: explores until no box is pending, or else returns why it stopped.
    pub fn run<E: Explorer>(
        &mut self,
        explorer: &mut E,
        state: &mut State<E::Bounds>,
        attendant: &mut impl Attendant<E>,
    ) -> Ending {
        self.with_crew(explorer, state, |supervisor, crew, fresh| {
            let ending = attendant.begin(crew, fresh).and_then(|()| supervisor.rounds(crew, attendant));
            attendant.end(crew, &ending);
            ending
        })
    }

    /// Runs a stage whose rounds `direct` decides on. What it leaves with the crew is the new state.
    pub fn with_crew<E: Explorer>(
        &mut self,
        explorer: &mut E,
        state: &mut State<E::Bounds>,
        direct: impl FnOnce(&mut Self, &mut Crew<E>, State<E::Bounds>) -> Ending,
    ) -> Ending {
        let Some(first) = state.pending.first() else { return Ok(None) };
        let mut crew = Crew::new(explorer, first.bounds.dimension(), self.nodes);
        let stop = direct(self, &mut crew, std::mem::take(state))?;
        self.nodes = crew.nodes;
        *state = crew.take_state();
        Ok(stop.filter(|_| !state.pending.is_empty()))
    }

    fn rounds<E: Explorer>(&mut self, crew: &mut Crew<E>, attendant: &mut impl Attendant<E>) -> Ending {
        let (mut length, mut stop) = (SOLO, None);
        loop {
            if stop.is_none() {
                stop = crew.round(&self.allowance, Instant::now() + length)?;
            }
            stop = attendant.exchange(crew, stop)?;
            let is_over_here = stop.is_some() || crew.cells().next().is_none();
            if is_over_here && attendant.lent().next().is_none() {
                return Ok(stop);
            }
            self.report(crew, crew.cells().chain(attendant.lent()));
            length = attendant.pause(crew);
            crew.grow(self.allowance.threads);
        }
    }

    fn report<'c, E: Explorer + 'c>(&mut self, crew: &Crew<E>, cells: impl Iterator<Item = &'c CellOf<E>>) {
        let started = Instant::now();
        let Some(observer) = self.observer.as_mut().filter(|_| started >= self.next_report) else { return };
        let (mut pending, mut share_left, mut least_bound) = (0, 0.0, f64::INFINITY);
        for cell in cells {
            pending += 1;
            share_left += power_of_half(cell.depth);
            least_bound = least_bound.min(crew.explorer.bound(cell));
        }
        self.next_report = started + (ROUND / 2).max(TIME_PER_REPORT * started.elapsed());
        let (share_done, value) = ((1.0 - share_left).max(0.0), crew.explorer.value(least_bound));
        observer(&Progress { nodes: crew.nodes, pending, share_done, value });
    }
}

fn power_of_half(exponent: u32) -> f64 {
    f64::from_bits(1023_u64.saturating_sub(exponent.into()) << 52)
}
