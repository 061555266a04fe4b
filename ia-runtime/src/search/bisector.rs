//! Which side of a box to split, and where.

use ia_core::{Error, ErrorKind, Interval, error};

use super::cell::{Cell, Split};
use crate::numbers::sides::{self, cut, extent};
use crate::problems::system::{Jacobian, Side};

/// Slightly off centre, so that a root at a round number does not land on the cut.
const DEFAULT_RATIO: f64 = 0.49;

/// An unbounded or undefined derivative counts as this large, so that smears can still be compared.
const STEEPEST: f64 = 1e100;

/// A score can stay high for ever, as at a pole. So beyond this depth, one split in so many goes to the side that is
/// widest for its size.
const FAIR_DEPTH: u32 = 64;
const FAIR_PERIOD: u32 = 4;

/// A side's size counts as at most this, so that an unbounded side still ranks as wide.
const LARGEST_SIZE: f64 = 1e150;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Choice {
    RoundRobin,
    Largest,
    Smear { is_sum: bool, is_relative: bool },
}

/// A rule for splitting boxes.
///
/// A variable's *smear* in a constraint is its width times the magnitude of the partial derivative: how
/// much of the constraint's range it accounts for (Kearfott and Novoa, 1990).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bisector {
    choice: Choice,
    ratio: f64,
}

impl Bisector {
    const fn new(choice: Choice) -> Self {
        Self { choice, ratio: DEFAULT_RATIO }
    }

    /// Each variable in turn.
    pub const fn round_robin() -> Self {
        Self::new(Choice::RoundRobin)
    }

    /// The widest variable.
    pub const fn largest_first() -> Self {
        Self::new(Choice::Largest)
    }

    /// The variable with the greatest smear in any constraint.
    pub const fn smear_max() -> Self {
        Self::new(Choice::Smear { is_sum: false, is_relative: false })
    }

    /// The variable with the greatest sum of smears.
    pub const fn smear_sum() -> Self {
        Self::new(Choice::Smear { is_sum: true, is_relative: false })
    }

    /// The variable with the greatest share of any constraint's smears.
    pub const fn smear_max_relative() -> Self {
        Self::new(Choice::Smear { is_sum: false, is_relative: true })
    }

    /// The variable with the greatest sum of such shares.
    pub const fn smear_sum_relative() -> Self {
        Self::new(Choice::Smear { is_sum: true, is_relative: true })
    }

    /// Cuts at this share of the width, from 0.01 to 0.99. The default is 0.49.
    #[must_use]
    pub const fn ratio(self, ratio: f64) -> Self {
        Self { ratio, ..self }
    }

    pub(crate) fn check(self) -> Result<(), Error> {
        if !(0.01..=0.99).contains(&self.ratio) {
            let message = format!("the bisection ratio must be from 0.01 to 0.99, but is {}", self.ratio);
            return Err(error(ErrorKind::InvalidInput, message));
        }
        Ok(())
    }

    pub(crate) fn needs_jacobian(self) -> bool {
        matches!(self.choice, Choice::Smear { .. })
    }
}

/// A width, absolute or relative, below which a side is not split.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tolerance {
    pub absolute: f64,
    pub relative: f64,
}

impl Tolerance {
    #[inline]
    pub fn is_met(self, side: Interval) -> bool {
        let most =
            if self.relative > 0.0 { self.absolute.max(self.relative * side.mig()) } else { self.absolute };
        // The rounded difference settles most cases sooner than the width does.
        extent(side) <= most && side.width() <= most
    }
}

/// A [`Bisector`] at work on one problem.
#[derive(Clone, Debug)]
pub(crate) struct Splitter {
    pub bisector: Bisector,
    pub tolerance: Tolerance,
    /// The variables that are worth splitting, and whether each is an integer.
    variables: Vec<(usize, bool)>,
    pub scores: Vec<f64>,
    totals: Vec<f64>,
}

impl Splitter {
    pub fn new(bisector: Bisector, tolerance: Tolerance, sides: &[Side], is_used: &[bool]) -> Self {
        let variables =
            (0..is_used.len()).filter(|&j| is_used[j]).map(|j| (j, sides[j].is_integer)).collect();
        Self { bisector, tolerance, variables, scores: vec![0.0; sides.len()], totals: Vec::new() }
    }

    /// Whether every variable that matters meets the tolerance.
    pub fn is_small(&self, x: &[Interval]) -> bool {
        self.variables.iter().all(|&(j, is_integer)| self.is_settled(x[j], is_integer))
    }

    fn is_settled(&self, side: Interval, is_integer: bool) -> bool {
        if is_integer { side.is_singleton() } else { self.tolerance.is_met(side) }
    }

    /// Sets the scores by the bisector's rule. A smear rule reads the Jacobian's last run.
    pub fn score(&mut self, cell: &Cell, jacobian: Option<&Jacobian>) {
        match (self.bisector.choice, jacobian) {
            (Choice::RoundRobin, _) => self.score_by_turn(cell),
            (Choice::Smear { is_sum, is_relative }, Some(jacobian)) => {
                self.score_by_smear(&cell.bounds, jacobian, is_sum, is_relative)
            }
            (Choice::Largest | Choice::Smear { .. }, _) => self.score_by_width(&cell.bounds),
        }
    }

    /// The variable after the last one split scores highest, and so on round the circle.
    fn score_by_turn(&mut self, cell: &Cell) {
        let n = cell.bounds.len();
        for (j, score) in self.scores.iter_mut().enumerate() {
            *score = ((cell.last_split as usize % n + n - j) % n + 1) as f64;
        }
    }

    fn score_by_width(&mut self, x: &[Interval]) {
        self.scores.iter_mut().zip(x).for_each(|(score, &side)| *score = extent(side));
    }

    fn score_by_smear(&mut self, x: &[Interval], jacobian: &Jacobian, is_sum: bool, is_relative: bool) {
        let smear = |j: usize, partial: Interval| partial.mag().min(STEEPEST) * extent(x[j]);
        sides::reset(&mut self.totals, jacobian.pattern.last().map_or(0, |&(i, _)| i as usize + 1), 0.0);
        jacobian.entries().for_each(|(i, j, partial)| self.totals[i] += smear(j, partial));
        self.scores.fill(0.0);
        for (i, j, partial) in jacobian.entries() {
            let share =
                smear(j, partial) / if is_relative { self.totals[i].max(sides::LEAST_DIVISOR) } else { 1.0 };
            self.scores[j] = if is_sum { self.scores[j] + share } else { self.scores[j].max(share) };
        }
    }

    /// Splits the variable of the highest score that can be split.
    pub fn split(&self, cell: &Cell) -> Option<Split> {
        let x = &cell.bounds;
        let is_fair_turn = cell.depth > FAIR_DEPTH && cell.depth.is_multiple_of(FAIR_PERIOD);
        // Ties go to the wider side.
        let rank = |&&(j, _): &&(usize, bool)| {
            let side = x[j];
            let score = if is_fair_turn {
                extent(side) / side.mag().clamp(1.0, LARGEST_SIZE)
            } else {
                self.scores[j]
            };
            (score, extent(side), side.sup() - side.inf())
        };
        let open = self.variables.iter().filter(|&&(j, is_integer)| !self.is_settled(x[j], is_integer));
        let split = |&(variable, is_integer): &(usize, bool)| {
            Some(Split { variable, parts: cut(x[variable], self.bisector.ratio, is_integer)? })
        };
        let higher = |best, next| if rank(&next) > rank(&best) { next } else { best };
        // Only a side that is one double wide cannot be split, so the first choice seldom fails.
        split(open.clone().reduce(higher)?)
            .or_else(|| split(open.filter(|next| split(next).is_some()).reduce(higher)?))
    }
}
