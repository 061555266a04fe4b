//! Forward-backward contraction on each constraint, repeated where variables changed (HC4).

use std::collections::VecDeque;
use std::sync::Arc;

use ia_core::backend::{Batch, LANES, vectorized};
use ia_core::budget;
use ia_core::graph::{Graph, Node, NodeId};
use ia_core::op::Binary;
use ia_core::program::Frame;
use ia_core::tape::{Lanes, Machine};
use ia_core::{Error, Interval};
use rustc_hash::FxHashMap;

use super::{Contractor, Slices, apply};
use crate::numbers::sides::{self, extent};
use crate::problems::problem::Problem;
use crate::problems::system::System;

/// A variable wakes its constraints when it keeps less than this share of its width.
const WAKE_BELOW: f64 = 0.8;
/// The same in the slices of a shaving step, where a revision costs more.
const WAKE_SLICES_BELOW: f64 = 0.6;
/// Constraints that share a nonlinear term are revised together, up to this many.
const MAX_GROUP: usize = 12;

/// Constraints that share a term of this many nodes are revised together, however many they are. Apart,
/// each would have a copy of it, and the cost would grow with the square of the model's size.
const LARGE_TERM: usize = 500;

/// Which constraints read which variables.
#[derive(Debug)]
struct Network {
    /// Each group's variables. Its outputs are those, narrowed, and then its roots.
    variables: Vec<Vec<usize>>,
    /// Whether revising a group twice in a row can gain more.
    repeats: Vec<bool>,
    groups_of: Vec<Vec<usize>>,
    is_integer: Vec<bool>,
}

#[derive(Clone, Debug)]
struct Agenda {
    queue: VecDeque<usize>,
    is_queued: Vec<bool>,
}

impl Agenda {
    #[inline(always)]
    fn push(&mut self, group: usize) {
        if !std::mem::replace(&mut self.is_queued[group], true) {
            self.queue.push_back(group);
        }
    }
}

/// Evaluates each constraint, intersects with its range, and carries that back to the variables. It
/// revisits only the constraints whose variables changed, and rounds integer variables.
#[derive(Clone, Debug)]
#[doc(alias = "HC4")]
pub struct ForwardBackward {
    network: Arc<Network>,
    single: Vec<Machine>,
    /// Made on first use.
    batched: Vec<Machine<Batch>>,
    agenda: Agenda,
}

impl ForwardBackward {
    /// The contractor for the constraints of `problem`.
    ///
    /// # Errors
    /// If a variable's domain is empty.
    pub fn new(problem: &Problem) -> Result<Self, Error> {
        Ok(Self::of(&System::new(&problem.model, 0.0)?))
    }

    pub(crate) fn of(system: &System) -> Self {
        let mut network = Network {
            variables: Vec::new(),
            repeats: Vec::new(),
            groups_of: vec![Vec::new(); system.sides.len()],
            is_integer: system.sides.iter().map(|side| side.is_integer).collect(),
        };
        let mut single = Vec::new();
        for (index, group) in groups(system).into_iter().enumerate() {
            let mut to = system.builder();
            let rows = group.iter().map(|&i| system.rows[i]);
            let targets: Vec<_> = rows.map(|row| (row.expression, to.constant(row.outer))).collect();
            let narrowed = to.contract(&mut Frame::default(), &targets);
            let (variables, mut outputs): (Vec<_>, Vec<_>) = narrowed.variables.into_iter().unzip();
            outputs.extend(targets.iter().map(|(root, _)| narrowed.nodes[root]));
            single.push(Machine::new(&to.finish(&outputs)));
            variables.iter().for_each(|&j| network.groups_of[j].push(index));
            let roots: Vec<_> = targets.iter().map(|&(root, _)| root).collect();
            network
                .repeats
                .push(system.has_repeats(&roots) || variables.iter().any(|&j| network.is_integer[j]));
            network.variables.push(variables);
        }
        let agenda =
            Agenda { queue: VecDeque::with_capacity(single.len()), is_queued: vec![false; single.len()] };
        Self { network: Arc::new(network), single, batched: Vec::new(), agenda }
    }

    /// Narrows `x`, and tells whether anything is left.
    pub(crate) fn narrow(&mut self, x: &mut [Interval]) -> bool {
        (0..self.single.len()).for_each(|group| self.agenda.push(group));
        propagate(&self.network, &mut self.single, &mut self.agenda, x, 1, |_| {}) != 0
    }
}

/// Partitions the rows. Revising those with a common nonlinear term together evaluates it once, and lets
/// each profit from what the others learn about it.
fn groups(system: &System) -> Vec<Vec<usize>> {
    let graph = &system.graph;
    let is_nonlinear = |id: NodeId| match graph.node(id) {
        Node::Binary(Binary::Add | Binary::Sub, ..) | Node::Variable(_) => false,
        Node::Unary(ia_core::op::Unary::Neg, _) => false,
        Node::Binary(Binary::Mul, a, b) => graph.has_variable(a) && graph.has_variable(b),
        _ => true,
    };
    let (mut groups, mut owners) = (Vec::<Vec<usize>>::new(), FxHashMap::<NodeId, usize>::default());
    let mut large_terms = LargeTerms::new(system);
    for (index, row) in system.rows.iter().enumerate() {
        if let Some(group) = large_terms.group_of(row.expression) {
            groups[group].push(index);
            continue;
        }
        let mut terms = graph.reachable_until(&[row.expression], |id| !graph.has_variable(id));
        terms.retain(|&id| is_nonlinear(id));
        let open =
            terms.iter().filter_map(|id| owners.get(id).copied()).filter(|&g| groups[g].len() < MAX_GROUP);
        let group = open.max().unwrap_or_else(|| {
            groups.push(Vec::new());
            groups.len() - 1
        });
        groups[group].push(index);
        large_terms.assign(row.expression, group);
        owners.extend(terms.into_iter().map(|id| (id, group)));
    }
    groups
}

/// Which group has each [large term](LARGE_TERM).
struct LargeTerms<'a> {
    graph: &'a Graph,
    is_large: Vec<bool>,
    owners: FxHashMap<NodeId, usize>,
}

impl<'a> LargeTerms<'a> {
    fn new(system: &'a System) -> Self {
        let graph = &system.graph;
        let (mut sizes, mut is_counted) = (vec![0; graph.node_count()], vec![false; graph.node_count()]);
        // A node counts toward its first user only, so that sharing inflates no size.
        for id in graph.reachable(&system.expressions()) {
            let own = graph
                .node(id)
                .operands()
                .filter(|operand| !std::mem::replace(&mut is_counted[operand.index()], true));
            sizes[id.index()] = 1 + own.map(|operand| sizes[operand.index()]).sum::<usize>();
        }
        Self {
            graph,
            is_large: sizes.into_iter().map(|size| size >= LARGE_TERM).collect(),
            owners: FxHashMap::default(),
        }
    }

    /// The group of a large term in this expression, if one has been assigned.
    fn group_of(&self, root: NodeId) -> Option<usize> {
        if self.owners.is_empty() {
            return None;
        }
        let above = self.graph.reachable_until(&[root], |id| self.owners.contains_key(&id));
        let operands = above.into_iter().flat_map(|id| self.graph.node(id).operands());
        operands.chain([root]).find_map(|id| self.owners.get(&id).copied())
    }

    fn assign(&mut self, root: NodeId, group: usize) {
        let nodes = self.graph.reachable(&[root]).into_iter();
        self.owners.extend(nodes.filter(|id| self.is_large[id.index()]).map(|id| (id, group)));
    }
}

/// Revises groups until the agenda is empty. Takes and returns a bit for each lane that is alive.
#[inline(always)]
fn propagate<S: Lanes>(
    network: &Network,
    machines: &mut [Machine<S>],
    agenda: &mut Agenda,
    x: &mut [S],
    alive: u8,
    mut touch: impl FnMut(usize),
) -> u8 {
    let wake = if S::LANES == 1 { WAKE_BELOW } else { WAKE_SLICES_BELOW };
    // Whole words for truth values, so that the loops over lanes become vector instructions.
    let mut is_alive: [u64; LANES] = std::array::from_fn(|lane| u64::from(alive >> lane & 1));
    // Slow convergence is better left to other contractors.
    let mut revisions_left = 50 * machines.len();
    while let Some(group) = agenda.queue.pop_front() {
        agenda.is_queued[group] = false;
        if revisions_left == 0 || budget::is_interrupted() {
            continue;
        }
        revisions_left -= 1;
        let (machine, variables) = (&mut machines[group], &network.variables[group]);
        budget::spend(machine.cost() + 6 * variables.len() as u64);
        machine.run(x);
        for (index, &output) in machine.outputs().enumerate() {
            let (mut new, variable) = (output, variables.get(index).copied());
            if variable.is_some_and(|j| network.is_integer[j]) {
                (0..S::LANES).for_each(|lane| new.set_lane(lane, sides::whole(new.lane(lane))));
            }
            for (lane, is_alive) in is_alive.iter_mut().enumerate().take(S::LANES) {
                *is_alive &= u64::from(!new.lane(lane).is_empty());
            }
            let Some(j) = variable else { continue };
            let (old, mut has_shrunk) = (std::mem::replace(&mut x[j], new), 0);
            for (lane, is_alive) in is_alive.iter().enumerate().take(S::LANES) {
                has_shrunk |= u64::from(extent(new.lane(lane)) < wake * extent(old.lane(lane))) & is_alive;
            }
            touch(j);
            if has_shrunk != 0 {
                let woken =
                    network.groups_of[j].iter().filter(|&&other| other != group || network.repeats[group]);
                woken.for_each(|&other| agenda.push(other));
            }
        }
        if is_alive.iter().fold(0, |any, lane| any | lane) == 0 {
            revisions_left = 0;
        }
    }
    is_alive.iter().rev().fold(0, |bits, &lane| bits << 1 | lane as u8)
}

impl Contractor for ForwardBackward {
    fn contract(&mut self, bounds: &mut [Interval]) {
        apply(bounds, self.network.is_integer.len(), |x| self.narrow(x));
    }

    fn contract_slices(&mut self, slices: &mut Slices) {
        let Self { network, single, batched, agenda } = self;
        if slices.sides.len() < network.is_integer.len() {
            return;
        }
        batched
            .extend(single[batched.len()..].iter().map(|machine| Machine::sharing(machine.tape().clone())));
        let woken = slices.touched.list.iter().filter_map(|&j| network.groups_of.get(j)).flatten();
        woken.for_each(|&group| agenda.push(group));
        let Slices { sides, touched, alive, .. } = slices;
        *alive = vectorized(
            #[inline(always)]
            || propagate(network, batched, agenda, sides, *alive, |j| touched.insert(j)),
        );
    }
}
