//! Expressions as text for people to read.

use std::fmt::Write;

use dashu_int::UBig;
use rustc_hash::FxHashMap;

use super::{Graph, Node, NodeId};
use crate::interval::rational::Rational;
use crate::op::{Binary, Unary};

/// A longer part gets a name of its own: at the first length if it is shared, and always at the second.
const LONGEST_SHARED: usize = 24;
const LONGEST_PART: usize = 400;

/// How tightly a formula holds together, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Loose,
    Sum,
    Product,
    Power,
    Atom,
}

#[derive(Clone)]
struct Text(String, Binding);

impl Text {
    fn within(&self, least: Binding) -> String {
        if self.1 < least { format!("({})", self.0) } else { self.0.clone() }
    }
}

impl Graph {
    /// A line `label = formula` for each root, after lines that name the long parts: `#1`, `#2` and so on.
    pub fn formulas(
        &self,
        roots: &[(String, NodeId)],
        variables: &[String],
        parameters: &[String],
    ) -> String {
        let ids: Vec<_> = roots.iter().map(|&(_, id)| id).collect();
        let (order, mut uses) = (self.reachable(&ids), FxHashMap::<_, usize>::default());
        for id in order.iter().flat_map(|&id| self.node(id).operands()).chain(ids) {
            *uses.entry(id).or_default() += 1;
        }
        let (mut texts, mut lines, mut named) = (FxHashMap::default(), String::new(), 0);
        for id in order {
            let mut text = match (self.node(id), self.as_rational(id)) {
                (_, Some(value)) => number(value),
                (Node::Variable(index), _) => Text(variables[index as usize].clone(), Binding::Atom),
                (Node::Parameter(index), _) => Text(parameters[index as usize].clone(), Binding::Atom),
                (node, _) => self.operation(node, &texts),
            };
            if text.0.len() > if uses[&id] > 1 { LONGEST_SHARED } else { LONGEST_PART } {
                named += 1;
                let _ = writeln!(lines, "#{named} = {}", text.0);
                text = Text(format!("#{named}"), Binding::Atom);
            }
            texts.insert(id, text);
        }
        for (label, id) in roots {
            let _ = writeln!(lines, "{label} = {}", texts[id].0);
        }
        lines
    }

    fn operation(&self, node: Node, texts: &FxHashMap<NodeId, Text>) -> Text {
        use Binding::{Atom, Loose, Power, Product, Sum};
        let part = |id, least| texts[&id].within(least);
        let infix =
            |a, symbol, b, own, right| Text(format!("{}{symbol}{}", part(a, own), part(b, right)), own);
        match node {
            Node::Unary(Unary::Neg, a) => Text(format!("-{}", part(a, Product)), Sum),
            Node::Unary(op, a) => Text(format!("{}({})", op.name(), part(a, Loose)), Atom),
            Node::Powi(a, n) => Text(format!("{}^{n}", part(a, Atom)), Power),
            Node::Binary(Binary::Add, a, b) => {
                let (a, b) = if self.as_rational(a).is_some() { (b, a) } else { (a, b) };
                match part(b, Sum).strip_prefix('-') {
                    Some(rest) => Text(format!("{} - {rest}", part(a, Sum)), Sum),
                    None => infix(a, " + ", b, Sum, Sum),
                }
            }
            Node::Binary(Binary::Mul, a, b) => {
                let (a, b) = if self.as_rational(b).is_some() { (b, a) } else { (a, b) };
                infix(a, "*", b, Product, Product)
            }
            Node::Binary(Binary::Sub, a, b) => infix(a, " - ", b, Sum, Product),
            Node::Binary(Binary::Div, a, b) => infix(a, "/", b, Product, Power),
            Node::Binary(op @ (Binary::Less | Binary::LessEq), a, b) => Text(
                format!("{} {} {}", part(a, Sum), if op == Binary::Less { "<" } else { "<=" }, part(b, Sum)),
                Loose,
            ),
            Node::Binary(Binary::Meet, a, b) => {
                Text(format!("{} ∩ {}", part(a, Product), part(b, Product)), Loose)
            }
            Node::Binary(op, a, b) => {
                Text(format!("{}({}, {})", op.name(), part(a, Loose), part(b, Loose)), Atom)
            }
            Node::Select(c, a, b) => Text(
                format!("if {} {{ {} }} else {{ {} }}", part(c, Loose), part(a, Loose), part(b, Loose)),
                Loose,
            ),
            _ => Text("π".into(), Atom),
        }
    }
}

/// Exactly: as a decimal if it has a short one, and otherwise as a fraction.
fn number(value: &Rational) -> Text {
    let is_negative = *value < Rational::ZERO;
    let magnitude = if is_negative { -value } else { value.clone() };
    let decimal = (0..=20).find_map(|places| {
        let scaled = &magnitude * Rational::from(UBig::from(10_u8).pow(places));
        scaled.denominator().is_one().then(|| {
            let digits = format!("{:0>1$}", scaled.numerator().to_string(), places + 1);
            let (whole, fraction) = digits.split_at(digits.len() - places);
            Text(if places == 0 { digits.clone() } else { format!("{whole}.{fraction}") }, Binding::Atom)
        })
    });
    let text = decimal.unwrap_or_else(|| Text(magnitude.to_string(), Binding::Product));
    if is_negative { Text(format!("-{}", text.0), Binding::Sum) } else { text }
}
