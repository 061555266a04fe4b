//! Differentiation in reverse mode: a gradient costs a constant multiple of its function.

use rustc_hash::FxHashMap;

use super::{Graph, Node, NodeId};
use crate::op::{Binary, Formulas, Unary};

/// The partial derivatives that are not structurally zero, by rising variable index.
pub type Gradient = Vec<(usize, NodeId)>;

/// What a node's users have passed down to it.
#[derive(Clone, Copy)]
struct Adjoint {
    value: NodeId,
    /// The condition under which any user evaluates the node.
    is_used: NodeId,
}

impl Graph {
    /// The gradient of `root`. It encloses the true one wherever `root` is Lipschitz.
    pub fn gradient(&mut self, root: NodeId) -> Gradient {
        let (zero, one) = (self.integer(0), self.integer(1));
        let mut adjoints = FxHashMap::from_iter([(root, Adjoint { value: one, is_used: one })]);
        let mut gradient = Gradient::new();
        for id in self.reachable_until(&[root], |id| !self.has_variable(id)).into_iter().rev() {
            let Some(Adjoint { value, is_used }) = adjoints.remove(&id) else { continue };
            let mut pass = |graph: &mut Self, operand: NodeId, partial: NodeId, is_used: NodeId| {
                if partial == zero || !graph.has_variable(operand) {
                    return;
                }
                // In a branch that is not taken, the partial may be undefined and must not count.
                let product = graph.mul(value, partial);
                let value = graph.select(is_used, product, zero);
                let total = match adjoints.get(&operand) {
                    Some(sum) if sum.is_used == is_used => {
                        Adjoint { value: graph.add(sum.value, value), is_used }
                    }
                    Some(sum) => Adjoint {
                        value: graph.add(sum.value, value),
                        is_used: if is_used == one { one } else { graph.or(sum.is_used, is_used) },
                    },
                    None => Adjoint { value, is_used },
                };
                adjoints.insert(operand, total);
            };
            match self.node(id) {
                Node::Variable(index) => gradient.push((index as usize, value)),
                Node::Unary(op, a) => {
                    let partial = op.derivative(self, a, id);
                    pass(self, a, partial, is_used);
                }
                Node::Binary(op, a, b) => {
                    let [left, right] = op.partials(self, a, b, id);
                    pass(self, a, left, is_used);
                    pass(self, b, right, is_used);
                }
                Node::Powi(a, n) => {
                    let (factor, power) = (self.integer(n.into()), self.powi(a, (n - 1) as i32));
                    let partial = self.mul(factor, power);
                    pass(self, a, partial, is_used);
                }
                Node::Select(condition, yes, no) => {
                    for (branch, taken) in [(yes, condition), (no, self.not(condition))] {
                        let is_used = self.and(is_used, taken);
                        pass(self, branch, one, is_used);
                    }
                }
                Node::Parameter(_) | Node::Rational(_) | Node::Pi => {}
            }
        }
        gradient.retain(|&(_, partial)| partial != zero);
        gradient.sort_unstable();
        gradient
    }

    /// The gradient of each root, simplified. Partials that cancel to zero are left out.
    pub fn jacobian(&mut self, roots: &[NodeId]) -> Vec<Gradient> {
        let mut rows: Vec<_> = roots.iter().map(|&root| self.gradient(root)).collect();
        let partials: Vec<_> = rows.iter().flatten().map(|&(_, partial)| partial).collect();
        for (entry, simple) in rows.iter_mut().flatten().zip(self.simplify(&partials)) {
            entry.1 = simple;
        }
        rows.iter_mut().for_each(|row| row.retain(|&(_, partial)| self.as_integer(partial) != Some(0)));
        rows
    }

    /// The Hessian's lower triangle as `(row, column, entry)`, from a gradient. It encloses the true one
    /// wherever the function is smooth.
    pub fn hessian(&mut self, gradient: &Gradient) -> Vec<(usize, usize, NodeId)> {
        let partials: Vec<_> = gradient.iter().map(|&(_, partial)| partial).collect();
        let rows = gradient.iter().zip(self.jacobian(&partials));
        rows.flat_map(|(&(i, _), row)| {
            row.into_iter().filter(move |&(j, _)| j <= i).map(move |(j, h)| (i, j, h))
        })
        .collect()
    }
}

macro_rules! forward {
    ($($name:ident($($argument:ident: $type:ty),*))*) => {$(
        fn $name(&mut self, $($argument: $type),*) -> NodeId {
            Self::$name(self, $($argument),*)
        }
    )*};
}

impl Formulas<Unary> for Graph {
    type Term = NodeId;

    forward! {
        unary(op: Unary, a: NodeId) integer(value: i64) ratio(numerator: i64, denominator: u64) pi()
        neg(a: NodeId) recip(a: NodeId) powi(a: NodeId, n: i32)
        add(a: NodeId, b: NodeId) sub(a: NodeId, b: NodeId) mul(a: NodeId, b: NodeId) div(a: NodeId, b: NodeId)
    }

    fn powf(&mut self, a: NodeId, b: NodeId) -> NodeId {
        self.binary(Binary::Pow, a, b)
    }

    fn where_positive(&mut self, a: NodeId, yes: NodeId, no: NodeId) -> NodeId {
        let zero = self.integer(0);
        let is_positive = self.binary(Binary::Less, zero, a);
        self.select(is_positive, yes, no)
    }

    /// Clamping it changes no value, and narrows its enclosure.
    fn known_within(&mut self, a: NodeId, bound: NodeId) -> NodeId {
        let (capped, least) = (self.binary(Binary::Min, a, bound), self.neg(bound));
        let clamped = self.binary(Binary::Max, capped, least);
        self.binary(Binary::Meet, a, clamped)
    }
}
