//! Finds a part of the domain where a problem is undefined, so that its answer can say so.
//!
//! Such points are never solutions (or candidates, or members of a set), and a search drops them without a
//! trace. This is a small search of its own, for one box to show the user.

use std::collections::VecDeque;

use ia_core::graph::{Node, NodeId};
use ia_core::interval::between;
use ia_core::program::Frame;
use ia_core::tape::Machine;
use ia_core::{Interval, Regularity, budget};

use crate::numbers::sides::{self, cut};
use crate::output::{Names, UndefinedPart};
use crate::problems::system::{Evaluator, Row, System, round_integers};

/// The most boxes to look at. A region of any size shows within a few, and a pole in one variable is
/// located within this many, while the cost stays that of a few nodes of a search.
const MAX_BOXES: usize = 128;

/// Looks through the system's domain. Variables beyond those with names are left out of the result.
///
/// `None` if each point is defined, or fails a constraint that is defined everywhere.
pub(super) fn undefined_part(system: &System, names: &Names) -> Option<UndefinedPart> {
    let (mut bounds, is_proved) = match Surveyor::new(system)?.search()? {
        Witness::Proved(bounds) => (bounds, true),
        Witness::Doubtful(bounds) => (bounds, false),
    };
    bounds.truncate(names.len());
    Some(UndefinedPart { bounds, is_proved, names: names.clone() })
}

enum Witness {
    Proved(Vec<Interval>),
    Doubtful(Vec<Interval>),
}

/// One forward-backward sweep on several expressions.
struct Sweep(Machine);

impl Sweep {
    fn new(system: &System, ranges: impl Iterator<Item = (NodeId, Interval)>) -> Self {
        let mut to = system.builder();
        let targets: Vec<_> = ranges.map(|(root, range)| (root, to.constant(range))).collect();
        let narrowed = to.contract(&mut Frame::default(), &targets);
        let mut outputs: Vec<_> = (0..system.sides.len()).map(|j| to.input(j)).collect();
        narrowed.variables.iter().for_each(|&(j, side)| outputs[j] = side);
        outputs.extend(targets.iter().map(|(root, _)| narrowed.nodes[root]));
        Self(Machine::new(&to.finish(&outputs)))
    }

    /// The part of `x` that is kept, if there is one.
    fn narrowed(&mut self, x: &[Interval]) -> Option<Vec<Interval>> {
        self.0.run(x);
        let is_empty = self.0.outputs().any(|output| output.is_empty());
        (!is_empty).then(|| self.0.outputs().take(x.len()).copied().collect())
    }
}

struct Surveyor<'a> {
    system: &'a System,
    domain: Vec<Interval>,
    /// Of the expressions that are not defined everywhere.
    values: Evaluator,
    /// Of the conditions that choose between branches in those.
    conditions: Evaluator,
    /// Keeps the points at which those are defined.
    defined: Sweep,
    /// Keeps the points that meet the other constraints.
    allowed: Sweep,
    /// The variables worth splitting.
    variables: Vec<usize>,
}

impl<'a> Surveyor<'a> {
    /// `None` if one evaluation shows that all is defined.
    fn new(system: &'a System) -> Option<Self> {
        let is_total = |root: NodeId| system.graph.is_total(root);
        let (total_rows, partial_rows): (Vec<Row>, Vec<Row>) =
            system.rows.iter().partition(|row| is_total(row.expression));
        let mut roots: Vec<_> = partial_rows.iter().map(|row| row.expression).collect();
        roots.extend(system.objective.filter(|&objective| !is_total(objective)));
        if roots.is_empty() {
            return None;
        }
        // The sliver beyond a decimal bound is no part of the domain.
        let domain: Vec<_> = system
            .sides
            .iter()
            .map(|side| if side.inner.is_empty() { side.outer } else { side.inner })
            .collect();
        let mut values = system.evaluator(&roots, &roots);
        if sides::is_empty(&domain) || values.run(&domain) >= Regularity::Defined {
            return None;
        }
        let condition = |id| match system.graph.node(id) {
            Node::Select(condition, ..) => Some(condition),
            _ => None,
        };
        let conditions: Vec<_> = system.graph.reachable(&roots).into_iter().filter_map(condition).collect();
        Some(Self {
            system,
            domain,
            values,
            conditions: system.evaluator(&conditions, &[]),
            defined: Sweep::new(system, roots.iter().map(|&root| (root, Interval::ENTIRE))),
            allowed: Sweep::new(system, total_rows.iter().map(|row| (row.expression, row.outer))),
            variables: system.graph.variables(&roots),
        })
    }

    fn search(&mut self) -> Option<Witness> {
        let (mut queue, mut doubtful) = (VecDeque::from([self.domain.clone()]), None);
        for _ in 0..MAX_BOXES {
            let Some(x) = queue.pop_front() else { return doubtful.map(Witness::Doubtful) };
            budget::step(x.len(), 0);
            let Some(x) = self.part_in_question(&x) else { continue };
            if let Some(part) = self.undefined_slab(&x).or_else(|| self.undefined_point(&x)) {
                return Some(Witness::Proved(part));
            }
            match self.halves(&x) {
                Some(halves) => queue.extend(halves),
                None if self.is_within_one_branch(&x) => doubtful = Some(x),
                None => {}
            }
        }
        let waiting =
            queue.iter().find_map(|x| self.part_in_question(x).filter(|x| self.is_within_one_branch(x)));
        doubtful.or(waiting).map(Witness::Doubtful)
    }

    /// Across an `if`, each branch is evaluated beyond the part that it is meant for. That is no cause for doubt.
    fn is_within_one_branch(&mut self, x: &[Interval]) -> bool {
        self.conditions.run(x);
        self.conditions.values().all(|truth| truth.is_singleton() || truth.is_empty())
    }

    /// What is left of `x` by the constraints, unless it is proved defined.
    fn part_in_question(&mut self, x: &[Interval]) -> Option<Vec<Interval>> {
        let mut x = self.allowed.narrowed(x)?;
        if !round_integers(&mut x, &self.system.sides) || self.values.run(&x) >= Regularity::Defined {
            return None;
        }
        Some(x)
    }

    /// A slab of `x` that the sweep for definedness cuts off.
    fn undefined_slab(&mut self, x: &[Interval]) -> Option<Vec<Interval>> {
        let Some(kept) = self.defined.narrowed(x) else { return Some(x.to_vec()) };
        let slabs = self.variables.iter().flat_map(|&j| {
            let below = between(x[j].inf(), kept[j].inf().next_down());
            let above = between(kept[j].sup().next_up(), x[j].sup());
            [(j, below, kept[j].inf() > x[j].inf()), (j, above, kept[j].sup() < x[j].sup())]
        });
        slabs.filter(|&(.., is_cut_off)| is_cut_off).find_map(|(j, side, _)| {
            let mut slab = x.to_vec();
            slab[j] = side;
            round_integers(&mut slab, &self.system.sides).then_some(slab)
        })
    }

    /// The simplest point of `x`, if it is undefined. Poles tend to lie at such points.
    fn undefined_point(&mut self, x: &[Interval]) -> Option<Vec<Interval>> {
        let mut point = x.to_vec();
        self.variables.iter().for_each(|&j| point[j] = sides::simplest(x[j]).into());
        self.values.run(&point);
        self.values.values().any(Interval::is_empty).then_some(point)
    }

    /// Splits the widest side.
    fn halves(&self, x: &[Interval]) -> Option<[Vec<Interval>; 2]> {
        let widest =
            self.variables.iter().max_by(|&&a, &&b| sides::extent(x[a]).total_cmp(&sides::extent(x[b])));
        let j = *widest?;
        let parts = cut(x[j], 0.5, self.system.sides[j].is_integer)?;
        Some(parts.map(|part| [&x[..j], &[part], &x[j + 1..]].concat()))
    }
}
