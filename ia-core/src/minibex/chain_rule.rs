//! Proves that the chain rule gives the derivative, on the whole of the variables' domains.
//!
//! It does wherever each operation is differentiable. Where one is not, the whole may be differentiable or not:
//! compare `x*abs(x)` with `abs(x)`, or `sqrt(x^4)` with `sqrt(x^2)`. So such points must be ruled out, with one
//! exception. If an operand crosses the edge of its operation's domain with a slope that is not zero, the whole
//! is undefined on one side, and has no derivative there to lose.

use rustc_hash::{FxHashMap, FxHashSet};

use super::build::Builder;
use super::derivative::partial;
use super::fault::{Outcome, Span, invalid};
use crate::graph::{Node, NodeId};
use crate::interval::between;
use crate::op::{Binary, Unary};
use crate::{Interval, Regularity};

/// The most boxes that the proof for one operation may examine.
const MAX_BOXES: usize = 500;

/// The slope of an operation's first and second operand along one unknown. `None` is a structural zero.
type Slopes = [Option<NodeId>; 2];

/// The sides of a box, by the indices of the model's variables.
type Sides = Vec<(usize, Interval)>;

/// Each node's values on a box, and how its own operation behaves there.
type Enclosures = FxHashMap<NodeId, (Interval, Regularity)>;

/// The name of the node's operation, unless that is differentiable wherever it is defined.
fn irregular_operation(node: Node) -> Option<&'static str> {
    use Unary::{Atanh, Ln, Ln1p, Log2, Log10, Tan};
    match node {
        Node::Unary(Ln | Log2 | Log10 | Ln1p | Tan | Atanh, _) | Node::Binary(Binary::Div, ..) => None,
        Node::Binary(Binary::Pow, ..) => Some("^"),
        Node::Binary(Binary::LessEq, ..) => Some("chi"),
        Node::Unary(op, _) if !op.is_smooth() => Some(op.name()),
        Node::Binary(op, ..) if !op.is_smooth() => Some(op.name()),
        _ => None,
    }
}

/// Whether the chain rule is right at this node, on the box of the enclosures.
fn holds_on_box(id: NodeId, node: Node, slopes: &[Slopes], enclosures: &Enclosures) -> bool {
    let values = |id| enclosures[&id].0;
    let moves = |slope: Option<NodeId>| slope.is_some_and(|slope| !values(slope).contains(0.0));
    if values(id).is_empty() || enclosures[&id].1 == Regularity::Smooth {
        return true;
    }
    let crosses =
        |operand, edge: f64| !values(operand).contains(edge) || slopes.iter().all(|&[slope, _]| moves(slope));
    match node {
        Node::Unary(Unary::Sqrt, a) => crosses(a, 0.0),
        Node::Unary(Unary::Acosh, a) => crosses(a, 1.0),
        Node::Unary(Unary::Asin | Unary::Acos, a) => crosses(a, -1.0) && crosses(a, 1.0),
        Node::Binary(Binary::Pow, base, exponent) => slopes.iter().all(|&[base_slope, exponent_slope]| {
            let (avoids_zero, exponent) = (!values(base).contains(0.0), values(exponent));
            match exponent_slope {
                None => {
                    avoids_zero || exponent.inf() >= 1.0 || (moves(base_slope) && !exponent.contains(0.0))
                }
                // An exponent that moves leaves the whole numbers, and with them the domain of a negative base.
                Some(_) => moves(exponent_slope) && (avoids_zero || moves(base_slope)),
            }
        }),
        _ => false,
    }
}

/// A point inside a side. An unbounded one is cut ever further out.
fn cut(side: Interval) -> f64 {
    match (side.inf().is_finite(), side.sup().is_finite()) {
        (true, false) => (side.inf() + side.inf().abs() + 1.0).min(f64::MAX),
        (false, true) => (side.sup() - side.sup().abs() - 1.0).max(f64::MIN),
        _ => side.mid(),
    }
}

impl Builder<'_> {
    /// Refuses `root` unless the chain rule gives its derivative with respect to each of the `unknowns`.
    pub fn check_chain_rule(&mut self, root: NodeId, unknowns: &FxHashSet<usize>, at: Span) -> Outcome<()> {
        let nodes = self.model.graph.reachable(&[root]);
        let irregular = self.irregular_nodes(&nodes, unknowns);
        if irregular.is_empty() {
            return Ok(());
        }
        let domains = self.domains(&nodes);
        let everywhere = self.enclose_all(&nodes, &domains, at)?;
        for (id, name) in irregular {
            if everywhere[&id].1 != Regularity::Smooth && !self.holds_by_bisection(id, unknowns, at)? {
                let message = format!(
                    "`{name}` has points with no derivative, and `diff` cannot rule them out: \
                     narrow the variables' domains, or write the derivative out"
                );
                return invalid(at, message);
            }
        }
        Ok(())
    }

    /// The nodes that vary with an unknown and may have no derivative, each with its operation's name.
    fn irregular_nodes(&self, nodes: &[NodeId], unknowns: &FxHashSet<usize>) -> Vec<(NodeId, &'static str)> {
        let (mut varying, mut irregular) = (FxHashSet::default(), Vec::new());
        for &id in nodes {
            let node = self.model.graph.node(id);
            let is_unknown = matches!(node, Node::Variable(index) if unknowns.contains(&(index as usize)));
            if is_unknown || node.operands().any(|operand| varying.contains(&operand)) {
                varying.insert(id);
                irregular.extend(irregular_operation(node).map(|name| (id, name)));
            }
        }
        irregular
    }

    fn holds_by_bisection(&mut self, id: NodeId, unknowns: &FxHashSet<usize>, at: Span) -> Outcome<bool> {
        let node = self.model.graph.node(id);
        let slopes = self.slopes(node, unknowns, at)?;
        let roots: Vec<_> = slopes.iter().flatten().flatten().copied().chain([id]).collect();
        let nodes = self.model.graph.reachable(&roots);
        let mut pending = vec![(self.domains(&nodes), 0)];
        for _ in 0..MAX_BOXES {
            let Some((sides, depth)) = pending.pop() else { break };
            if holds_on_box(id, node, &slopes, &self.enclose_all(&nodes, &sides, at)?) {
                continue;
            }
            if sides.is_empty() {
                return Ok(false);
            }
            let axis = depth % sides.len();
            let side = sides[axis].1;
            for half in [between(side.inf(), cut(side)), between(cut(side), side.sup())] {
                let mut part = sides.clone();
                part[axis].1 = half;
                pending.push((part, depth + 1));
            }
        }
        Ok(pending.is_empty())
    }

    /// The slopes of the node's operands, along each unknown that moves one of them.
    fn slopes(&mut self, node: Node, unknowns: &FxHashSet<usize>, at: Span) -> Outcome<Vec<Slopes>> {
        let mut gradients = [Vec::new(), Vec::new()];
        for (gradient, operand) in gradients.iter_mut().zip(node.operands()) {
            *gradient = self.gradient(operand, at)?;
        }
        let moving =
            gradients.iter().flatten().map(|&(index, _)| index).filter(|index| unknowns.contains(index));
        Ok(moving.map(|index| gradients.each_ref().map(|gradient| partial(gradient, index))).collect())
    }

    /// The domains of the model's variables among `nodes`, by rising index.
    fn domains(&mut self, nodes: &[NodeId]) -> Sides {
        let mut sides = Sides::new();
        for &id in nodes {
            if let Node::Variable(index) = self.model.graph.node(id)
                && let Some(variable) = self.model.variables.get(index as usize)
            {
                sides.push((index as usize, self.enclosure(variable.domain)));
            }
        }
        sides.sort_unstable_by_key(|&(index, _)| index);
        sides
    }

    fn enclose_all(&mut self, nodes: &[NodeId], sides: &Sides, at: Span) -> Outcome<Enclosures> {
        let mut enclosures = Enclosures::default();
        for &id in nodes {
            self.budget.spend_on(&self.model.graph, id, at)?;
            let enclosure = match self.model.graph.node(id) {
                Node::Variable(index) => {
                    match sides.binary_search_by_key(&(index as usize), |&(index, _)| index) {
                        Ok(place) => (sides[place].1, Regularity::Smooth),
                        // The shift of a function's argument.
                        Err(_) => (Interval::ZERO, Regularity::Smooth),
                    }
                }
                _ => self.enclose(id, |operand| enclosures[&operand].0),
            };
            enclosures.insert(id, enclosure);
        }
        Ok(enclosures)
    }
}
