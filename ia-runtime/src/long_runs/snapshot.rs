//! The state of a stage as bytes, for checkpoints and for messages. `docs/long-searches.md` gives the layout,
//! which stored checkpoints rely on.

use std::sync::atomic::Ordering::Relaxed;

use ia_core::{Error, ErrorKind, Interval, error};

use crate::output::Status;
use crate::output::findings::Findings;
use crate::search::cell::{Cell, State};
use crate::search::crew::Crew;
use crate::search::knowledge::Resumable;

/// Each status at the index of its code.
const STATUSES: [Status; 7] = [
    Status::Unique,
    Status::Exists,
    Status::Inner,
    Status::Undecided,
    Status::Pending,
    Status::Boundary,
    Status::Outside,
];

/// Appends little-endian words.
#[derive(Default)]
pub(crate) struct Writer(pub Vec<u8>);

impl Writer {
    pub fn word(&mut self, word: u64) {
        self.0.extend(word.to_le_bytes());
    }

    pub fn sides(&mut self, sides: &[Interval]) {
        sides.iter().flat_map(|side| [side.inf(), side.sup()]).for_each(|bound| self.word(bound.to_bits()));
    }

    /// The length, and then the bytes.
    pub fn bytes(&mut self, bytes: &[u8]) {
        self.word(bytes.len() as u64);
        self.0.extend(bytes);
    }
}

/// Reads what a [`Writer`] wrote. `None` means that the bytes are malformed.
pub(crate) struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    pub fn word(&mut self) -> Option<u64> {
        let (word, rest) = self.0.split_first_chunk()?;
        self.0 = rest;
        Some(u64::from_le_bytes(*word))
    }

    fn number(&mut self) -> Option<f64> {
        self.word().map(f64::from_bits)
    }

    fn sides(&mut self, count: usize) -> Option<Vec<Interval>> {
        (0..count).map(|_| Interval::new(self.number()?, self.number()?).ok()).collect()
    }

    pub fn bytes(&mut self) -> Option<&'a [u8]> {
        let length = usize::try_from(self.word()?).ok()?;
        let (bytes, rest) = self.0.split_at_checked(length)?;
        self.0 = rest;
        Some(bytes)
    }
}

/// The crew's node count, knowledge and findings, with these boxes as the pending ones.
pub(crate) fn take<'c, E: Resumable>(
    crew: &Crew<E>,
    cells: impl Iterator<Item = &'c Cell> + Clone,
) -> Vec<u8> {
    write(crew, cells, &crew.findings)
}

pub(crate) fn write<'c, E: Resumable>(
    crew: &Crew<E>,
    cells: impl Iterator<Item = &'c Cell> + Clone,
    findings: &Findings,
) -> Vec<u8> {
    let (mut out, known) = (Writer::default(), crew.explorer.knowledge());
    let flags =
        u64::from(known.has_solution.load(Relaxed)) | u64::from(known.is_imprecise.load(Relaxed)) << 1;
    let point = known.point().unwrap_or_default();
    let head =
        [crew.dimension() as u64, crew.nodes, flags, known.stuck.get().to_bits(), known.upper().to_bits()];
    head.into_iter().chain([point.len() as u64]).for_each(|word| out.word(word));
    out.sides(&point);
    out.word(cells.clone().count() as u64);
    for cell in cells {
        out.word(cell.key.to_bits());
        out.word(u64::from(cell.depth) | u64::from(cell.last_split) << 32);
        out.sides(&cell.bounds);
    }
    out.word(findings.len() as u64);
    for (status, bounds) in findings.iter() {
        out.word(STATUSES.iter().take_while(|&&other| other != status).count() as u64);
        out.sides(bounds);
    }
    out.0
}

/// Adds a snapshot's boxes and knowledge to the crew's, and returns its node count.
pub(crate) fn restore<E: Resumable>(bytes: &[u8], crew: &mut Crew<E>) -> Result<u64, Error> {
    read(Reader(bytes), crew)
        .ok_or_else(|| error(ErrorKind::InvalidInput, "the saved state does not fit this search"))
}

fn read<E: Resumable>(mut from: Reader, crew: &mut Crew<E>) -> Option<u64> {
    let (dimension, mut state) = (crew.dimension(), State::default());
    if from.word()? != dimension as u64 {
        return None;
    }
    let (nodes, flags, stuck, upper) = (from.word()?, from.word()?, from.number()?, from.number()?);
    let point =
        from.word().filter(|&count| count < dimension as u64).and_then(|count| from.sides(count as usize))?;
    for _ in 0..from.word()? {
        let (key, history) = (from.number()?, from.word()?);
        state.pending.push(Cell {
            key,
            depth: history as u32,
            last_split: (history >> 32) as u32,
            bounds: from.sides(dimension)?,
        });
    }
    for _ in 0..from.word()? {
        state.findings.push(*STATUSES.get(from.word()? as usize)?, &from.sides(dimension)?);
    }
    if !from.0.is_empty() {
        return None;
    }
    let known = crew.explorer.knowledge();
    known.has_solution.fetch_or(flags & 1 != 0, Relaxed);
    known.is_imprecise.fetch_or(flags & 2 != 0, Relaxed);
    known.stuck.lower(stuck);
    known.offer(upper, &point);
    crew.receive(state);
    Some(nodes)
}
