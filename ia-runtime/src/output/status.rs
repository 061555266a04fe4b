//! What is known of a box, and how a computation ended.

use std::fmt;

use ia_core::budget::Stop;

/// What is known about a [`Region`](super::Region).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Status {
    /// It is proved to hold exactly one solution (for each value of any interval parameters).
    Unique,
    /// It is proved to hold at least one.
    Exists,
    /// Every point of it satisfies all constraints.
    Inner,
    /// It could be neither ruled out nor proved.
    Undecided,
    /// The search stopped before it was explored.
    Pending,
    /// In a paving: it is within the tolerance, and may hold points both in the set and outside it.
    Boundary,
    /// In a paving: no point of it is in the set.
    Outside,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Unique => "unique",
            Self::Exists => "exists",
            Self::Inner => "inner",
            Self::Undecided => "undecided",
            Self::Pending => "pending",
            Self::Boundary => "boundary",
            Self::Outside => "outside",
        })
    }
}

/// How a search, a differential equation or an integral ended. Its result is valid in every case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Outcome {
    /// The whole domain was explored to the tolerance.
    Complete,
    /// The whole domain was explored, but rounding or the width of a parameter kept the result wider
    /// than the tolerance.
    PrecisionLimit,
    /// An optimisation proved that no point satisfies the constraints.
    Infeasible,
    /// An optimisation could neither prove a point feasible nor rule all out.
    NoFeasiblePoint,
    /// An optimisation found no finite bound on the optimum.
    PossiblyUnbounded,
    /// It stopped at the first solution, as asked.
    FirstSolution,
    /// It ran out of time.
    TimeLimit,
    /// It explored as many boxes as allowed.
    NodeLimit,
    /// Its boxes, or its preparation, filled the memory allowed.
    MemoryLimit,
    /// It was cancelled.
    Cancelled,
    /// A differential equation or an integral took as many steps as allowed.
    StepLimit,
    /// No further step of a differential equation could be proved: the solution blows up, or its enclosure
    /// has grown too wide.
    Diverged,
    /// A differential equation has reached points where it may be undefined or discontinuous.
    Irregular,
}

impl Outcome {
    pub(crate) fn of(stop: Stop) -> Self {
        match stop {
            Stop::TimeLimit => Self::TimeLimit,
            Stop::Cancelled => Self::Cancelled,
            Stop::MemoryLimit => Self::MemoryLimit,
        }
    }

    /// Whether it ended early. A search then has pending regions, and a trajectory falls short of its last time.
    pub fn is_stopped(self) -> bool {
        use Outcome::*;
        !matches!(self, Complete | PrecisionLimit | Infeasible | NoFeasiblePoint | PossiblyUnbounded)
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Complete => "complete",
            Self::PrecisionLimit => {
                "explored in full, but the tolerance is finer than the arithmetic can reach"
            }
            Self::Infeasible => "proved infeasible",
            Self::NoFeasiblePoint => "no feasible point could be proved",
            Self::PossiblyUnbounded => "possibly unbounded",
            Self::FirstSolution => "stopped at the first solution",
            Self::TimeLimit => "stopped at the time limit",
            Self::NodeLimit => "stopped at the node limit",
            Self::MemoryLimit => "stopped at the memory limit",
            Self::Cancelled => "cancelled",
            Self::StepLimit => "stopped at the step limit",
            Self::Diverged => "stopped where the solution blows up, or its enclosure has grown too wide",
            Self::Irregular => "stopped where the equation may be undefined or discontinuous",
        })
    }
}
