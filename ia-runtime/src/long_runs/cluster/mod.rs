//! Balances one search over several processes. It knows no algorithm, and no transport beyond `Link`.
//!
//! The first process holds the queue, and explores too. It *lends* its most promising boxes to each idle
//! process, which explores them for a short time and hands back all that is left, with its findings and
//! what it has learned. The lender keeps a copy until then. So its state is always whole for a
//! checkpoint, and the search has ended exactly when its queue is empty and nothing is lent.

#[cfg(feature = "mpi")]
mod mpi;

use std::time::{Duration, Instant};

use ia_core::{Error, ErrorKind, error};

#[cfg(feature = "mpi")]
pub use self::mpi::Cluster;
use super::snapshot::{self, Reader, Writer};
use crate::output::Outcome;
use crate::output::findings::Findings;
use crate::search::cell::Cell;
use crate::search::crew::Crew;
use crate::search::engine::Allowance;
use crate::search::knowledge::Resumable;

/// How long the first process explores between looks at its messages.
pub(crate) const POLL: Duration = Duration::from_micros(500);
/// The term of a loan while boxes are plentiful, and while they are scarce.
const LONG_TERM: Duration = Duration::from_millis(50);
const SHORT_TERM: Duration = Duration::from_millis(5);
const NAP: Duration = Duration::from_micros(50);

/// Carries messages, in order between each pair of processes.
pub(crate) trait Link {
    fn rank(&self) -> usize;
    fn size(&self) -> usize;
    fn send(&self, to: usize, message: &[u8]);
    /// A message from this process, or from any, with its sender.
    fn poll(&self, from: Option<usize>) -> Option<(usize, Vec<u8>)>;
}

/// Waits without spinning, since processes may outnumber the cores.
fn wait(link: &dyn Link, from: usize) -> Vec<u8> {
    loop {
        match link.poll(Some(from)) {
            Some((_, message)) => return message,
            None => std::thread::sleep(NAP),
        }
    }
}

/// Stands for the snapshot of a loan whose results are not to be trusted.
const FAILED: &[u8] = b"failed";

const STOPS: [Outcome; 5] = [
    Outcome::FirstSolution,
    Outcome::TimeLimit,
    Outcome::NodeLimit,
    Outcome::MemoryLimit,
    Outcome::Cancelled,
];

/// A loan, its return, or the end of a stage.
struct Message<'a> {
    /// The term of a loan. Zero ends the stage, and then `state` is its result.
    term: Duration,
    stop: Option<Outcome>,
    /// A snapshot. It is empty in a request for a first loan, and at the end of a stage that failed.
    state: &'a [u8],
}

impl<'a> Message<'a> {
    fn send(&self, link: &dyn Link, to: usize) {
        let mut out = Writer::default();
        out.word(self.term.as_micros() as u64);
        out.word(STOPS.iter().take_while(|&&stop| Some(stop) != self.stop).count() as u64);
        out.0.extend(self.state);
        link.send(to, &out.0);
    }

    fn read(bytes: &'a [u8]) -> Self {
        let mut from = Reader(bytes);
        let term = Duration::from_micros(from.word().unwrap_or(0));
        let stop = from.word().and_then(|code| STOPS.get(code as usize).copied());
        Self { term, stop, state: from.0 }
    }
}

/// Makes every process fail if any has, or if they were not given the same search.
pub(crate) fn agree(link: &dyn Link, own: Result<String, Error>) -> Result<(), Error> {
    let text = own.as_ref().map_or_else(|failure| format!("!{failure}"), |identity| format!("={identity}"));
    let verdict = if link.rank() > 0 {
        link.send(0, text.as_bytes());
        String::from_utf8_lossy(&wait(link, 0)).into_owned()
    } else {
        let mut verdict = own.as_ref().err().map(Error::to_string);
        for rank in 1..link.size() {
            let other = String::from_utf8_lossy(&wait(link, rank)).into_owned();
            let cause = other.strip_prefix('!').unwrap_or("it was given a different problem or settings");
            verdict = verdict.or((other != text).then(|| format!("process {rank}: {cause}")));
        }
        let verdict = verdict.unwrap_or_default();
        (1..link.size()).for_each(|rank| link.send(rank, verdict.as_bytes()));
        verdict
    };
    own.and(if verdict.is_empty() { Ok(()) } else { Err(error(ErrorKind::InvalidInput, verdict)) })
}

/// Tells every process the first reason to stop that any of them has.
pub(crate) fn first_stop(link: &dyn Link, own: Option<Outcome>) -> Option<Outcome> {
    let tell = |stop, to| Message { term: Duration::ZERO, stop, state: &[] }.send(link, to);
    let hear = |from| Message::read(&wait(link, from)).stop;
    if link.rank() > 0 {
        tell(own, 0);
        return hear(0);
    }
    let first = (1..link.size()).map(hear).fold(own, Option::or);
    (1..link.size()).for_each(|rank| tell(first, rank));
    first
}

#[derive(Default)]
struct Borrower {
    is_waiting: bool,
    lent: Vec<Cell>,
    /// How many boxes keep it busy for a term.
    appetite: usize,
}

/// The first process's side of a stage.
pub(crate) struct Broker<'a> {
    link: &'a dyn Link,
    /// By rank; the first is unused.
    borrowers: Vec<Borrower>,
}

impl<'a> Broker<'a> {
    pub fn new(link: &'a dyn Link) -> Self {
        Self {
            link,
            borrowers: (0..link.size()).map(|_| Borrower { appetite: 1, ..Borrower::default() }).collect(),
        }
    }

    /// The boxes that other processes are at work on.
    pub fn lent(&self) -> impl Iterator<Item = &Cell> + Clone {
        self.borrowers.iter().flat_map(|borrower| &borrower.lent)
    }

    /// Takes back what has been returned, and lends again unless there is a reason to stop, which it returns.
    pub fn exchange<E: Resumable>(
        &mut self,
        crew: &mut Crew<E>,
        mut stop: Option<Outcome>,
    ) -> Result<Option<Outcome>, Error> {
        while let Some((rank, bytes)) = self.link.poll(None) {
            let (message, borrower) = (Message::read(&bytes), &mut self.borrowers[rank]);
            borrower.is_waiting = true;
            if message.state == FAILED {
                return Err(error(ErrorKind::InvalidInput, format!("process {rank} has failed")));
            }
            if !message.state.is_empty() {
                crew.nodes += snapshot::restore(message.state, crew)?;
                // A return carries the part of its term that was not needed.
                let count = borrower.lent.len();
                borrower.appetite = if message.term.is_zero() { count.div_ceil(4) * 3 } else { 2 * count };
                borrower.lent.clear();
            }
            stop = stop.or(message.stop);
        }
        let size = self.link.size();
        for (rank, borrower) in
            self.borrowers.iter_mut().enumerate().filter(|(_, b)| b.is_waiting && stop.is_none())
        {
            borrower.lent = crew.spare(borrower.appetite, size);
            if borrower.lent.is_empty() {
                break;
            }
            // Longer terms keep the first process's messages within bounds on a large cluster.
            let term = if crew.cells().nth(size).is_some() { LONG_TERM } else { SHORT_TERM }
                * size.div_ceil(64) as u32;
            let state = &snapshot::write(crew, borrower.lent.iter(), &Findings::default());
            Message { term, stop: None, state }.send(self.link, rank);
            borrower.is_waiting = false;
        }
        if stop.is_some() || crew.cells().next().is_none() {
            std::thread::sleep(NAP);
        }
        Ok(stop)
    }

    /// Ends the stage, and gives its result to every process.
    pub fn dismiss<E: Resumable>(self, crew: &Crew<E>, end: &Result<Option<Outcome>, Error>) {
        let state = &if end.is_ok() { snapshot::take(crew, crew.cells()) } else { Vec::new() };
        for (rank, borrower) in self.borrowers.iter().enumerate().skip(1) {
            if !borrower.is_waiting {
                wait(self.link, rank);
            }
            Message { term: Duration::ZERO, stop: end.clone().ok().flatten(), state }.send(self.link, rank);
        }
    }
}

/// Any other process's side of a stage. It leaves the stage's result in `crew`.
pub(crate) fn serve<E: Resumable>(
    link: &dyn Link,
    crew: &mut Crew<E>,
    budget: &Allowance,
) -> Result<Option<Outcome>, Error> {
    Message { term: Duration::ZERO, stop: None, state: &[] }.send(link, 0);
    loop {
        let bytes = wait(link, 0);
        let Message { term, stop, state } = Message::read(&bytes);
        let nodes = snapshot::restore(state, crew)?;
        crew.nodes = nodes;
        if term.is_zero() {
            return Ok(stop);
        }
        crew.grow(budget.threads);
        let end = Instant::now() + term;
        let stop = match crew.round(budget, end) {
            Ok(stop) => stop,
            Err(fault) => {
                Message { term: Duration::ZERO, stop: None, state: FAILED }.send(link, 0);
                wait(link, 0);
                return Err(fault);
            }
        };
        crew.nodes -= nodes;
        let rest = crew.take_state();
        let state = &snapshot::write(crew, rest.pending.iter(), &rest.findings);
        Message { term: end.saturating_duration_since(Instant::now()), stop, state }.send(link, 0);
    }
}
