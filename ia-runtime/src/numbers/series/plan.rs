//! Which recurrence gives the Taylor coefficients of each node.
//!
//! Only sums, products and quotients have their own. Every other operation `z = f(x)` uses `z′ = f′(x)·x′`,
//! where `f′` comes from its derivative rule and is expanded like any other node.

use ia_core::graph::{Graph, Node, NodeId};
use ia_core::op::{Binary, Unary};
use rustc_hash::FxHashMap;

/// The degree of a series that does not end.
const ENDLESS: usize = usize::MAX;

/// How a variable depends on the series' own variable `s`.
#[derive(Clone, Copy, Debug)]
pub enum Source {
    /// Not at all.
    Fixed,
    /// It is its initial value plus `scale · s`.
    Clock,
    /// Its derivative by the clock is the root of this index.
    IntegralOf(usize),
}

/// A recurrence, on nodes or on their rows in the table of coefficients.
#[derive(Clone, Copy, Debug)]
pub enum Recurrence<T> {
    /// Its coefficients are set from outside, or are zero.
    Given,
    Negation(T),
    Sum(T, T),
    Difference(T, T),
    Product(T, T),
    Square(T),
    Quotient(T, T),
    /// Each argument, and the partial derivative by it.
    Chain([Option<(T, T)>; 2]),
    Select(T, T, T),
}

/// The series that a recurrence reads.
struct Needs<T> {
    /// Needed to the same order.
    operands: Vec<T>,
    /// Needed only to the order before, so they may come later in the table.
    partials: Vec<T>,
}

impl<T: Copy> Recurrence<T> {
    fn map<U>(self, mut f: impl FnMut(T) -> U) -> Recurrence<U> {
        match self {
            Self::Given => Recurrence::Given,
            Self::Negation(a) => Recurrence::Negation(f(a)),
            Self::Sum(a, b) => Recurrence::Sum(f(a), f(b)),
            Self::Difference(a, b) => Recurrence::Difference(f(a), f(b)),
            Self::Product(a, b) => Recurrence::Product(f(a), f(b)),
            Self::Square(a) => Recurrence::Square(f(a)),
            Self::Quotient(a, b) => Recurrence::Quotient(f(a), f(b)),
            Self::Chain(links) => Recurrence::Chain(links.map(|link| link.map(|(a, d)| (f(a), f(d))))),
            Self::Select(c, a, b) => Recurrence::Select(f(c), f(a), f(b)),
        }
    }

    fn needs(self) -> Needs<T> {
        if let Self::Chain(links) = self {
            let (operands, partials) = links.into_iter().flatten().unzip();
            return Needs { operands, partials };
        }
        let mut operands = Vec::new();
        self.map(|a| operands.push(a));
        Needs { operands, partials: Vec::new() }
    }
}

fn recurrence_of(graph: &mut Graph, id: NodeId) -> Recurrence<NodeId> {
    match graph.node(id) {
        _ if !graph.has_variable(id) => Recurrence::Given,
        Node::Unary(Unary::Neg, a) => Recurrence::Negation(a),
        Node::Unary(op, a) => Recurrence::Chain([Some((a, op.derivative(graph, a, id))), None]),
        Node::Binary(Binary::Add, a, b) => Recurrence::Sum(a, b),
        Node::Binary(Binary::Sub, a, b) => Recurrence::Difference(a, b),
        Node::Binary(Binary::Mul, a, b) => Recurrence::Product(a, b),
        Node::Binary(Binary::Div, a, b) => Recurrence::Quotient(a, b),
        Node::Binary(op, a, b) => {
            let mut partials = op.partials(graph, a, b, id);
            if op == Binary::Pow {
                // The rule's own `b·aᵇ⁻¹` would lead to ever lower powers.
                let ratio = graph.div(id, a);
                partials[0] = graph.mul(b, ratio);
            }
            let links = [(a, partials[0]), (b, partials[1])];
            Recurrence::Chain(
                links.map(|(argument, partial)| graph.has_variable(argument).then_some((argument, partial))),
            )
        }
        Node::Powi(a, n) if n % 2 == 0 => Recurrence::Square(graph.powi(a, (n / 2) as i32)),
        Node::Powi(a, n) => Recurrence::Product(graph.powi(a, (n - 1) as i32), a),
        Node::Select(c, a, b) => Recurrence::Select(c, a, b),
        _ => Recurrence::Given,
    }
}

/// The rows of a table of coefficients, in an order in which they can be filled. The variables come first.
pub struct Plan {
    pub nodes: Vec<NodeId>,
    pub recurrences: Vec<Recurrence<usize>>,
    /// The last coefficient of each row that may not be zero.
    pub degrees: Vec<usize>,
    pub roots: Vec<usize>,
}

impl Plan {
    pub fn new(graph: &mut Graph, roots: &[NodeId], sources: &[Source]) -> Self {
        let mut found: Vec<_> = (0..sources.len()).map(|i| (graph.variable(i), Recurrence::Given)).collect();
        let mut rows: FxHashMap<_, _> = found.iter().enumerate().map(|(row, &(id, _))| (id, row)).collect();
        let (mut later, mut stack) = (roots.to_vec(), Vec::new());
        while let Some(id) = stack.pop().or_else(|| later.pop()) {
            if rows.contains_key(&id) {
                continue;
            }
            let recurrence = recurrence_of(graph, id);
            let Needs { mut operands, partials } = recurrence.needs();
            operands.retain(|operand| !rows.contains_key(operand));
            if operands.is_empty() {
                rows.insert(id, found.len());
                found.push((id, recurrence));
                later.extend(partials);
            } else {
                stack.push(id);
                stack.extend(operands);
            }
        }
        let (nodes, recurrences): (_, Vec<_>) =
            found.into_iter().map(|(id, rule)| (id, rule.map(|a| rows[&a]))).unzip();
        let degrees = degrees(sources, &recurrences);
        Self { nodes, recurrences, degrees, roots: roots.iter().map(|root| rows[root]).collect() }
    }
}

fn degrees(sources: &[Source], recurrences: &[Recurrence<usize>]) -> Vec<usize> {
    let of_source = |source: &Source| match source {
        Source::Fixed => 0,
        Source::Clock => 1,
        Source::IntegralOf(_) => ENDLESS,
    };
    let mut degrees: Vec<_> = sources.iter().map(of_source).collect();
    for recurrence in &recurrences[sources.len()..] {
        let greatest = recurrence.needs().operands.into_iter().map(|row| degrees[row]).max().unwrap_or(0);
        degrees.push(match *recurrence {
            Recurrence::Product(a, b) => degrees[a].saturating_add(degrees[b]),
            Recurrence::Square(_) => greatest.saturating_mul(2),
            Recurrence::Quotient(_, b) if degrees[b] > 0 => ENDLESS,
            Recurrence::Chain(_) if greatest > 0 => ENDLESS,
            _ => greatest,
        });
    }
    degrees
}
