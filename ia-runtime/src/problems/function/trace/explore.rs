//! Runs a function along each of its paths, and joins the results.

use ia_core::budget;
use ia_core::float::{Floats, Real};
use ia_core::graph::{Definition, Graph, Node, NodeId};

use super::fault::Fault;
use super::number::Traced;
use super::path::{Decision, Path};
use super::tracer::Tracer;
use super::{current, strays};

/// The function with its results in a row, or `None` where it is undefined.
type Flattened<'a> = dyn FnMut(&[Traced]) -> Option<Vec<Traced>> + 'a;

enum Ending {
    Returned(Vec<Real>),
    /// With `None` or `Err`.
    Declined,
    Panicked(String),
}

impl Ending {
    fn results(&self) -> Option<&[Real]> {
        if let Self::Returned(results) = self { Some(results) } else { None }
    }
}

/// A run that has reached the end of its path.
struct Finished {
    decisions: Vec<Decision>,
    ending: Ending,
    /// Whether there was an [unclaimed](strays::count_unclaimed) fault meanwhile.
    was_disturbed: bool,
}

/// Traces a function of this many variables and results.
pub fn define(variables: usize, results: usize, function: &mut Flattened) -> Result<Definition, Fault> {
    current::refuse_nesting()?;
    // The tracer watches the budget itself, since the function could catch the unwinding that usually does.
    budget::unlimited(|| {
        let (tracer, paths) = explore(Box::new(Tracer::new()), variables, function)?;
        let tracer = confirm(tracer, &paths, variables, function)?;
        refuse_if_all_panic(&paths)?;
        let mut floats = tracer.into_floats();
        let joined = join(&mut floats, &paths, 0).unwrap_or_else(|| vec![floats.graph.undefined(); results]);
        Ok(extract(&floats.graph, &joined, variables))
    })
}

fn explore(
    mut tracer: Box<Tracer>,
    variables: usize,
    function: &mut Flattened,
) -> Result<(Box<Tracer>, Vec<Finished>), Fault> {
    let mut paths = Vec::new();
    while let Some(path) = tracer.next_path() {
        let finished;
        (tracer, finished) = run(tracer, path, variables, function)?;
        paths.push(finished);
    }
    Ok((tracer, paths))
}

/// Runs each path again. Exploring shows only that the runs agree up to their forks.
fn confirm(
    mut tracer: Box<Tracer>,
    paths: &[Finished],
    variables: usize,
    function: &mut Flattened,
) -> Result<Box<Tracer>, Fault> {
    for first in paths {
        let second;
        (tracer, second) = run(tracer, Path::repeating(first.decisions.clone()), variables, function)?;
        // A fault that the function causes comes in both runs. One undisturbed run thus clears the path.
        if first.was_disturbed && second.was_disturbed {
            return Err(Fault::Disturbed);
        }
        if first.ending.results() != second.ending.results() {
            return Err(Fault::Unrepeatable);
        }
    }
    Ok(tracer)
}

fn run(
    mut tracer: Box<Tracer>,
    path: Path,
    variables: usize,
    function: &mut Flattened,
) -> Result<(Box<Tracer>, Finished), Fault> {
    let arguments: Vec<_> = tracer.start_run(path, variables).into_iter().map(Traced).collect();
    let unclaimed = strays::unclaimed();
    let (mut tracer, outcome) = current::during(tracer, || function(&arguments));
    let was_disturbed = strays::unclaimed() != unclaimed;
    let decisions = tracer.finish_run(outcome.is_err())?;
    let ending = match outcome {
        Ok(Some(results)) => {
            let values: Vec<_> = results.into_iter().map(|Traced(value)| value).collect();
            Ending::Returned(tracer.reals(&values).inspect_err(|fault| _ = strays::tell_owner(fault))?)
        }
        Ok(None) => Ending::Declined,
        Err(message) => Ending::Panicked(message),
    };
    Ok((tracer, Finished { decisions, ending, was_disturbed }))
}

/// Such a function has a bug, whose message would otherwise be lost.
fn refuse_if_all_panic(paths: &[Finished]) -> Result<(), Fault> {
    let all_panic = paths.iter().all(|path| matches!(path.ending, Ending::Panicked(_)));
    match &paths[0].ending {
        Ending::Panicked(message) if all_panic => Err(Fault::AlwaysPanics(message.clone())),
        _ => Ok(()),
    }
}

/// The results on the union of `paths`, or `None` if there are none.
///
/// The paths are all those that share their first `shared` decisions, in depth-first order. So they also share their
/// next fork, and those on which it holds come first.
fn join(floats: &mut Floats, paths: &[Finished], shared: usize) -> Option<Vec<NodeId>> {
    let first = &paths[0];
    let Some(fork) = (shared..first.decisions.len()).find(|&index| first.decisions[index].is_fork) else {
        return Some(first.ending.results()?.iter().map(|&real| floats.node(real)).collect());
    };
    let (if_true, if_false) = paths.split_at(paths.partition_point(|path| path.decisions[fork].holds));
    let (yes, no) = (join(floats, if_true, fork + 1), join(floats, if_false, fork + 1));
    select(&mut floats.graph, first.decisions[fork].condition, yes, no)
}

/// Kept out of line, so that the frames of the recursion above stay small.
#[inline(never)]
fn select(
    graph: &mut Graph,
    condition: NodeId,
    yes: Option<Vec<NodeId>>,
    no: Option<Vec<NodeId>>,
) -> Option<Vec<NodeId>> {
    let (is_defined, results) = match (yes, no) {
        (Some(yes), Some(no)) => {
            let either = |(yes, no)| if yes == no { yes } else { graph.select(condition, yes, no) };
            return Some(yes.into_iter().zip(no).map(either).collect());
        }
        (Some(results), None) => (condition, results),
        (None, Some(results)) => (graph.not(condition), results),
        (None, None) => return None,
    };
    // As a guard, it is dropped by a solver whose domain keeps clear of the undefined side.
    let undefined = graph.undefined();
    Some(results.into_iter().map(|result| graph.guard(is_defined, result, undefined)).collect())
}

/// Leaves behind the nodes that the results do not need.
fn extract(source: &Graph, results: &[NodeId], variables: usize) -> Definition {
    let mut graph = Graph::default();
    let results = graph.import(source, results, |graph, leaf| match leaf {
        Node::Variable(index) => graph.variable(index as usize),
        _ => unreachable!("a trace has no parameters"),
    });
    let variables = (0..variables).map(|index| format!("x[{index}]")).collect();
    Definition { name: "f".into(), graph, variables, results, ..Definition::default() }
}
