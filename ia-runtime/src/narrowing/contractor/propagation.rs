//! Forward-backward contraction on each constraint, repeated where variables changed (HC4).
//!
//! A solution gives each node of a constraint a value in that node's forward range, and the root one in the
//! constraint's range. Each reverse operation keeps all operands that can give such a value, so none is lost
//! (Benhamou, Goualard, Granvilliers and Puget, 1999). That needs no regularity, and holds in any order and
//! wherever the revisions stop.

use std::collections::VecDeque;
use std::sync::Arc;

use ia_core::backend::{Batch, LANES, vectorized};
use ia_core::budget;
use ia_core::program::Frame;
use ia_core::tape::{Lanes, Machine};
use ia_core::{Error, Interval};

use super::groups::groups;
use super::{Contractor, Slices, apply};
use crate::numbers::sides::{self, extent};
use crate::problems::problem::Problem;
use crate::problems::system::System;

/// A variable wakes its constraints when it keeps less than this share of its width.
const WAKE_BELOW: f64 = 0.8;
/// The same in the slices of a shaving step, where a revision costs more.
const WAKE_SLICES_BELOW: f64 = 0.6;
/// The revisions in one call, for each group. Slow convergence is better left to other contractors.
const MAX_REVISIONS: usize = 50;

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

impl Network {
    /// The groups to revise after `group` has narrowed variable `j`.
    #[inline(always)]
    fn woken_by(&self, j: usize, group: usize) -> impl Iterator<Item = usize> {
        self.groups_of[j].iter().copied().filter(move |&other| other != group || self.repeats[group])
    }
}

/// The groups that wait for a revision, each once.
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

    #[inline(always)]
    fn pop(&mut self) -> Option<usize> {
        let group = self.queue.pop_front()?;
        self.is_queued[group] = false;
        Some(group)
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
            let (machine, variables) = revision(system, &group);
            let roots: Vec<_> = group.iter().map(|&i| system.rows[i].expression).collect();
            let is_rounded = variables.iter().any(|&j| network.is_integer[j]);
            single.push(machine);
            variables.iter().for_each(|&j| network.groups_of[j].push(index));
            network.repeats.push(system.has_repeats(&roots) || is_rounded);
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

/// One forward-backward sweep over these rows, and the variables that it narrows.
fn revision(system: &System, rows: &[usize]) -> (Machine, Vec<usize>) {
    let mut to = system.builder();
    let rows = rows.iter().map(|&i| system.rows[i]);
    let targets: Vec<_> = rows.map(|row| (row.expression, to.constant(row.outer))).collect();
    let narrowed = to.contract(&mut Frame::default(), &targets);
    let (variables, mut outputs): (Vec<_>, Vec<_>) = narrowed.variables.into_iter().unzip();
    outputs.extend(targets.iter().map(|(root, _)| narrowed.nodes[root]));
    (Machine::new(&to.finish(&outputs)), variables)
}

/// Which lanes may still hold a solution. Each has a whole word, so that the loops become vector instructions.
struct Alive([u64; LANES]);

impl Alive {
    #[inline(always)]
    fn from_bits(bits: u8) -> Self {
        Self(std::array::from_fn(|lane| u64::from(bits >> lane & 1)))
    }

    #[inline(always)]
    fn bits(&self) -> u8 {
        self.0.iter().rev().fold(0, |bits, &lane| bits << 1 | lane as u8)
    }

    #[inline(always)]
    fn any(&self) -> bool {
        self.0.iter().fold(0, |any, lane| any | lane) != 0
    }

    #[inline(always)]
    fn drop_where_empty<S: Lanes>(&mut self, output: &S) {
        for (lane, is_alive) in self.0.iter_mut().enumerate().take(S::LANES) {
            *is_alive &= u64::from(!output.lane(lane).is_empty());
        }
    }

    /// Whether a side has lost enough, in a lane that is alive, to wake its constraints.
    #[inline(always)]
    fn has_shrunk<S: Lanes>(&self, old: &S, new: &S) -> bool {
        let wake = if S::LANES == 1 { WAKE_BELOW } else { WAKE_SLICES_BELOW };
        let mut any = 0;
        for (lane, is_alive) in self.0.iter().enumerate().take(S::LANES) {
            any |= u64::from(extent(new.lane(lane)) < wake * extent(old.lane(lane))) & is_alive;
        }
        any != 0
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
    let mut alive = Alive::from_bits(alive);
    let mut revisions_left = MAX_REVISIONS * machines.len();
    while let Some(group) = agenda.pop() {
        // The agenda is emptied even so, for the next call.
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
            alive.drop_where_empty(&new);
            let Some(j) = variable else { continue };
            let old = std::mem::replace(&mut x[j], new);
            let has_shrunk = alive.has_shrunk(&old, &new);
            touch(j);
            if has_shrunk {
                network.woken_by(j, group).for_each(|other| agenda.push(other));
            }
        }
        if !alive.any() {
            revisions_left = 0;
        }
    }
    alive.bits()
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
