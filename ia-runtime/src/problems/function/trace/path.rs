//! One way through the comparisons of a function.

use ia_core::graph::{Graph, NodeId};
use rustc_hash::FxHashMap;

use super::fault::{Fault, Limit, MAX_FORKS_ON_PATH};
use super::knowledge::{Knowledge, Ranges, as_truth};

/// The answer to a condition that a run met for the first time.
#[derive(Clone, Copy)]
pub struct Decision {
    pub condition: NodeId,
    pub holds: bool,
    /// Whether the other answer has a path too. If not, the earlier decisions imply this one.
    pub is_fork: bool,
}

#[derive(Default)]
pub struct Path {
    decisions: Vec<Decision>,
    /// What follows from all the decisions. `None` if the path was run to its end before, so that none can be added.
    knowledge: Option<Knowledge>,
    /// The decisions that this run has met so far.
    answers: FxHashMap<NodeId, bool>,
}

pub struct Answer {
    pub holds: bool,
    /// The path with the opposite answer, if this is a new fork.
    pub other: Option<Path>,
    /// The steps that it took.
    pub work: usize,
}

impl Path {
    /// All of space.
    pub fn first() -> Self {
        Self { knowledge: Some(Knowledge::default()), ..Self::default() }
    }

    /// A path that a run is to follow again, exactly.
    pub fn repeating(decisions: Vec<Decision>) -> Self {
        Self { decisions, ..Self::default() }
    }

    pub fn answer(&mut self, graph: &Graph, condition: NodeId) -> Result<Answer, Fault> {
        let as_before = |holds| Answer { holds, other: None, work: 0 };
        if let Some(&holds) = self.answers.get(&condition) {
            return Ok(as_before(holds));
        }
        let answer = match self.decisions.get(self.answers.len()) {
            Some(next) if next.condition == condition => as_before(next.holds),
            Some(_) => return Err(Fault::Unrepeatable),
            None => self.extend(graph, condition)?,
        };
        self.answers.insert(condition, answer.holds);
        Ok(answer)
    }

    /// Makes a new decision. At a fork, this path is the one on which the condition holds.
    fn extend(&mut self, graph: &Graph, condition: NodeId) -> Result<Answer, Fault> {
        let known = self.knowledge.as_mut().ok_or(Fault::Unrepeatable)?;
        let mut ranges = Ranges::default();
        let truth = as_truth(known.enclose(graph, condition, &mut ranges));
        let work = ranges.len() + known.size();
        let (holds, other) = match truth {
            Some(holds) => (holds, None),
            None => {
                match [true, false].map(|holds| known.assuming(graph, condition, holds, ranges.clone())) {
                    [Some(if_true), Some(if_false)] => {
                        *known = if_true;
                        (true, Some(self.fork(condition, if_false)?))
                    }
                    // If neither is possible the path has no points, and any answer does.
                    [if_true, _] => (if_true.is_some(), None),
                }
            }
        };
        self.decisions.push(Decision { condition, holds, is_fork: other.is_some() });
        Ok(Answer { holds, other, work })
    }

    /// The path that leaves this one where `condition` fails.
    fn fork(&self, condition: NodeId, knowledge: Knowledge) -> Result<Self, Fault> {
        if self.decisions.iter().filter(|decision| decision.is_fork).count() == MAX_FORKS_ON_PATH {
            return Err(Fault::Exceeded(Limit::ForksOnPath));
        }
        let decisions =
            [&self.decisions[..], &[Decision { condition, holds: false, is_fork: true }]].concat();
        Ok(Self { decisions, knowledge: Some(knowledge), ..Self::default() })
    }

    /// Ends a run, which must have met every decision.
    pub fn finish(self) -> Result<Vec<Decision>, Fault> {
        if self.answers.len() == self.decisions.len() { Ok(self.decisions) } else { Err(Fault::Unrepeatable) }
    }
}
