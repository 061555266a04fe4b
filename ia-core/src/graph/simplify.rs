//! Rewrites that keep a function and its domain, and that in exact arithmetic never widen an enclosure:
//! like terms are added, equal factors become powers, and constant factors are gathered.

use rustc_hash::FxHashMap;

use super::{Graph, MAX_FOLDED_BITS, Node, NodeId};
use crate::interval::rational::{self, Rational};
use crate::op::{Binary, Unary};
use crate::support::budget;

/// A shared sum or product of at most this many parts is still merged into those that use it.
const MAX_COPIED_PARTS: usize = 4;

/// `constant + Σ coefficient · term`, where no term is itself a sum or has a rational factor.
#[derive(Clone, Debug, Default)]
pub struct Sum {
    /// The constant.
    pub constant: Rational,
    /// Each term and its coefficient. A zero coefficient stays only if the term limits the domain.
    pub terms: Vec<(NodeId, Rational)>,
}

/// `coefficient · Π factorⁿ`.
#[derive(Clone)]
struct Product {
    coefficient: Rational,
    factors: Vec<(NodeId, u32)>,
}

/// A node's rewritten value, kept open while its user may still absorb it.
#[derive(Clone)]
enum Form {
    Sum(Sum),
    Product(Product),
}

fn is_small(value: &Rational) -> bool {
    rational::bit_size(value) <= MAX_FOLDED_BITS / 2
}

impl Product {
    fn of(factor: NodeId) -> Self {
        Self { coefficient: Rational::ONE, factors: vec![(factor, 1)] }
    }
}

impl Form {
    fn parts(&self) -> usize {
        match self {
            Self::Sum(sum) => sum.terms.len() + usize::from(!sum.constant.is_zero()),
            Self::Product(product) => product.factors.len(),
        }
    }
}

impl Graph {
    /// Simplifies each root.
    pub fn simplify(&mut self, roots: &[NodeId]) -> Vec<NodeId> {
        self.rewrite(roots).into_iter().map(|form| self.close(form)).collect()
    }

    /// Simplifies each root into its terms.
    pub fn sums(&mut self, roots: &[NodeId]) -> Vec<Sum> {
        let sums: Vec<_> = self.rewrite(roots).into_iter().map(|form| self.open_sum(form)).collect();
        sums.into_iter().map(|sum| self.gather(sum)).collect()
    }

    fn rewrite(&mut self, roots: &[NodeId]) -> Vec<Form> {
        let order = self.reachable(roots);
        let mut uses: FxHashMap<NodeId, usize> = FxHashMap::default();
        for id in order.iter().flat_map(|&id| self.node(id).operands()).chain(roots.iter().copied()) {
            *uses.entry(id).or_default() += 1;
        }
        // Each form with its remaining uses: the last user takes it, so a long sum is never copied.
        let mut forms: FxHashMap<NodeId, (Form, usize)> = FxHashMap::default();
        let take = |forms: &mut FxHashMap<NodeId, (Form, usize)>, id: NodeId| match forms.get_mut(&id) {
            Some((form, left)) if *left > 1 => {
                *left -= 1;
                form.clone()
            }
            _ => forms.remove(&id).map_or_else(|| Form::Product(Product::of(id)), |(form, _)| form),
        };
        for id in order {
            budget::step(1, 0);
            let operands = self.node(id).operands().map(|a| take(&mut forms, a)).collect();
            let mut form = self.combine(id, operands);
            if uses[&id] > 1 && form.parts() > MAX_COPIED_PARTS {
                form = Form::Product(self.as_one_factor(form));
            }
            forms.insert(id, (form, uses[&id]));
        }
        roots.iter().map(|&root| take(&mut forms, root)).collect()
    }

    fn as_one_factor(&mut self, form: Form) -> Product {
        let Product { coefficient, factors } = self.open_product(form);
        Product { coefficient, factors: vec![(self.close_factors(factors), 1)] }
    }

    fn combine(&mut self, id: NodeId, mut operands: Vec<Form>) -> Form {
        let node = self.node(id);
        let constant = |form: &Form| match form {
            Form::Sum(sum) if sum.terms.is_empty() && is_small(&sum.constant) => Some(sum.constant.clone()),
            _ => None,
        };
        if let Some(value) = self.as_rational(id).filter(|value| is_small(value)) {
            return Form::Sum(Sum { constant: value.clone(), terms: Vec::new() });
        }
        let last = operands.last().and_then(constant);
        let first = operands.first().and_then(constant);
        match (node, first, last) {
            (Node::Unary(Unary::Neg, _), ..) => self.scaled(operands.swap_remove(0), &Rational::NEG_ONE),
            (Node::Binary(Binary::Mul, ..), Some(factor), _) => self.scaled(operands.swap_remove(1), &factor),
            (Node::Binary(Binary::Mul, ..), _, Some(factor)) => self.scaled(operands.swap_remove(0), &factor),
            (Node::Binary(Binary::Div, ..), _, Some(divisor)) if !divisor.is_zero() => {
                self.scaled(operands.swap_remove(0), &(Rational::ONE / divisor))
            }
            (Node::Binary(op @ (Binary::Add | Binary::Sub), ..), ..) => {
                let mut right = operands.swap_remove(1);
                if op == Binary::Sub {
                    right = self.scaled(right, &Rational::NEG_ONE);
                }
                let (left, right) = (self.open_sum(operands.swap_remove(0)), self.open_sum(right));
                let (mut long, short) =
                    if left.terms.len() < right.terms.len() { (right, left) } else { (left, right) };
                long.constant += short.constant;
                long.terms.extend(short.terms);
                if !is_small(&long.constant) {
                    long.terms.push((self.rational(std::mem::take(&mut long.constant)), Rational::ONE));
                }
                Form::Sum(long)
            }
            (Node::Binary(Binary::Mul, ..), ..) => {
                let (right, left) =
                    (self.open_product(operands.swap_remove(1)), self.open_product(operands.swap_remove(0)));
                let (mut long, short) =
                    if left.factors.len() < right.factors.len() { (right, left) } else { (left, right) };
                long.factors.extend(short.factors);
                self.scaled(Form::Product(long), &short.coefficient)
            }
            (Node::Binary(Binary::Div, ..), ..) => {
                let divisor = self.close(operands.swap_remove(1));
                let Product { coefficient, factors } = self.open_product(operands.swap_remove(0));
                let dividend = self.close_factors(factors);
                Form::Product(Product { coefficient, factors: vec![(self.div(dividend, divisor), 1)] })
            }
            (Node::Powi(_, n), ..) if n <= 64 => {
                let mut product = self.open_product(operands.swap_remove(0));
                let fits = rational::bit_size(&product.coefficient) * n as usize <= MAX_FOLDED_BITS / 2;
                if !fits || product.factors.len() != 1 || product.factors[0].1 > 64 {
                    product = Product::of(self.close(Form::Product(product)));
                }
                product.factors[0].1 *= n;
                Form::Product(Product { coefficient: product.coefficient.pow(n as _), ..product })
            }
            _ => {
                let images: Vec<_> =
                    node.operands().zip(operands).map(|(a, form)| (a, self.close(form))).collect();
                let image = |a| images.iter().find(|&&(old, _)| old == a).map_or(a, |&(_, new)| new);
                let rebuilt = self.rebuild(node, image).unwrap_or(id);
                match self.as_rational(rebuilt).filter(|value| is_small(value)) {
                    Some(value) => Form::Sum(Sum { constant: value.clone(), terms: Vec::new() }),
                    None => Form::Product(Product::of(rebuilt)),
                }
            }
        }
    }

    fn scaled(&mut self, form: Form, factor: &Rational) -> Form {
        match form {
            form if factor.is_one() => form,
            Form::Product(product) if is_small(&product.coefficient) => {
                Form::Product(Product { coefficient: product.coefficient * factor, ..product })
            }
            // A long sum keeps its factor outside, where it costs one multiplication.
            Form::Sum(mut sum)
                if sum.terms.len() <= 64
                    && is_small(&sum.constant)
                    && sum.terms.iter().all(|t| is_small(&t.1)) =>
            {
                sum.constant *= factor;
                sum.terms.iter_mut().for_each(|(_, coefficient)| *coefficient *= factor);
                Form::Sum(sum)
            }
            form => Form::Product(Product { coefficient: factor.clone(), ..Product::of(self.close(form)) }),
        }
    }

    fn open_sum(&mut self, form: Form) -> Sum {
        match form {
            Form::Sum(sum) => sum,
            Form::Product(Product { coefficient, factors }) => {
                Sum { constant: Rational::ZERO, terms: vec![(self.close_factors(factors), coefficient)] }
            }
        }
    }

    fn open_product(&mut self, form: Form) -> Product {
        let mut sum = match form {
            Form::Product(product) => return product,
            Form::Sum(sum) => self.gather(sum),
        };
        if sum.terms.is_empty() {
            return Product { coefficient: sum.constant, factors: Vec::new() };
        }
        if sum.terms.len() == 1 && sum.constant.is_zero() {
            let (term, coefficient) = sum.terms.swap_remove(0);
            return Product { coefficient, ..Product::of(term) };
        }
        Product::of(self.close_sum(sum))
    }

    /// Adds like terms.
    fn gather(&self, mut sum: Sum) -> Sum {
        sum.terms.sort_by_key(|&(term, _)| term);
        sum.terms.dedup_by(|(term, coefficient), (kept, total)| {
            let merges = term == kept && is_small(total);
            if merges {
                *total += &*coefficient;
            }
            merges
        });
        sum.terms.retain(|(term, coefficient)| !coefficient.is_zero() || !self.is_total(*term));
        sum
    }

    fn close(&mut self, form: Form) -> NodeId {
        let sum = self.open_sum(form);
        self.close_sum(self.gather(sum))
    }

    /// Builds a sum. Terms with coefficients of one magnitude share its multiplication.
    pub fn close_sum(&mut self, sum: Sum) -> NodeId {
        let zero = self.integer(0);
        let mut groups: Vec<(Rational, Vec<(NodeId, bool)>)> = Vec::new();
        let mut places = FxHashMap::default();
        for (term, coefficient) in sum.terms {
            let is_negative = coefficient < Rational::ZERO;
            let magnitude = if is_negative { -coefficient } else { coefficient };
            let place = *places.entry(magnitude.clone()).or_insert(groups.len());
            if place == groups.len() {
                groups.push((magnitude, Vec::new()));
            }
            groups[place].1.push((term, is_negative));
        }
        let mut parts = Vec::with_capacity(groups.len() + 1);
        for (magnitude, terms) in groups {
            let (factor, (total, is_negative)) =
                (self.rational(magnitude), self.add_all(terms).unwrap_or((zero, false)));
            parts.push((self.mul(factor, total), is_negative));
        }
        let constant = self.rational(sum.constant);
        match self.add_all(parts) {
            Some((total, true)) => self.sub(constant, total),
            Some((total, false)) => self.add(total, constant),
            None => constant,
        }
    }

    /// Adds signed terms pairwise, so that a processor can overlap the additions.
    fn add_all(&mut self, mut terms: Vec<(NodeId, bool)>) -> Option<(NodeId, bool)> {
        while terms.len() > 1 {
            let pairs = terms.chunks(2).map(|pair| match *pair {
                [(a, first), (b, second)] if first == second => (self.add(a, b), first),
                [(a, false), (b, _)] | [(b, true), (a, _)] => (self.sub(a, b), false),
                _ => pair[0],
            });
            terms = pairs.collect();
        }
        terms.pop()
    }

    fn close_factors(&mut self, mut factors: Vec<(NodeId, u32)>) -> NodeId {
        // Constant factors come first, where they fold into one.
        factors.sort_by_key(|&(factor, _)| (self.has_variable(factor), factor));
        factors.dedup_by(|(factor, n), (kept, total)| {
            let merges = factor == kept && *total < 1 << 20;
            *total += if merges { *n } else { 0 };
            merges
        });
        let one = self.integer(1);
        factors.into_iter().fold(one, |product, (factor, n)| {
            let power = self.powi(factor, n as i32);
            self.mul(product, power)
        })
    }
}
