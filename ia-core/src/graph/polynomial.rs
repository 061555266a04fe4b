//! Small polynomials in graph nodes, and the form of one in which its unknowns occur least.

use std::collections::BTreeMap;

use super::{Graph, NodeId};
use crate::interval::rational::{self, Rational};

const MAX_TERMS: usize = 32;
const MAX_DEGREE: u32 = 64;
const MAX_COEFFICIENT_BITS: usize = 512;

/// Each atom, rising, with its exponent.
type Monomial = Vec<(NodeId, u32)>;

/// A sum of monomials. One whose coefficient has cancelled stays, since its atoms may limit the domain.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Polynomial(BTreeMap<Monomial, Rational>);

fn exponent(monomial: &Monomial, atom: NodeId) -> u32 {
    monomial.iter().find(|&&(own, _)| own == atom).map_or(0, |&(_, n)| n)
}

impl Polynomial {
    pub fn constant(value: Rational) -> Self {
        Self([(Vec::new(), value)].into())
    }

    pub fn atom(atom: NodeId) -> Self {
        Self([(vec![(atom, 1)], Rational::ONE)].into())
    }

    pub fn terms(&self) -> usize {
        self.0.len()
    }

    pub fn is_small(&self) -> bool {
        self.terms() <= MAX_TERMS
            && self.0.iter().all(|(monomial, coefficient)| {
                monomial.iter().map(|&(_, n)| n).sum::<u32>() <= MAX_DEGREE
                    && rational::bit_size(coefficient) <= MAX_COEFFICIENT_BITS
            })
    }

    /// `self + factor · other`.
    pub fn plus(mut self, factor: &Rational, other: &Self) -> Self {
        for (monomial, coefficient) in &other.0 {
            *self.0.entry(monomial.clone()).or_default() += factor * coefficient;
        }
        self
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut product = Self::default();
        for ((left, a), (right, b)) in
            self.0.iter().flat_map(|left| other.0.iter().map(move |right| (left, right)))
        {
            let mut monomial = [&left[..], right].concat();
            monomial.sort_unstable();
            monomial.dedup_by(|(atom, n), (kept, total)| {
                *total += if atom == kept { *n } else { 0 };
                atom == kept
            });
            *product.0.entry(monomial).or_default() += a * b;
        }
        product
    }

    fn without_zeros(mut self) -> Self {
        self.0.retain(|_, coefficient| !coefficient.is_zero());
        self
    }

    fn varying_terms(&self) -> usize {
        self.0.keys().filter(|monomial| !monomial.is_empty()).count()
    }

    /// The quotient and the remainder of a division by `atomⁿ`.
    fn divided(self, atom: NodeId, n: u32) -> (Self, Self) {
        let (mut quotient, mut remainder) = (Self::default(), Self::default());
        for (mut monomial, coefficient) in self.0 {
            if exponent(&monomial, atom) < n {
                remainder.0.insert(monomial, coefficient);
            } else {
                monomial.iter_mut().filter(|(own, _)| *own == atom).for_each(|(_, own)| *own -= n);
                monomial.retain(|&(_, n)| n > 0);
                quotient.0.insert(monomial, coefficient);
            }
        }
        (quotient, remainder)
    }
}

/// Writes polynomials into a graph.
pub struct Writer<'a> {
    pub graph: &'a mut Graph,
    /// The node that stands for an atom, and how many occurrences of unknowns it holds.
    pub image: &'a dyn Fn(NodeId) -> (NodeId, u64),
}

impl Writer<'_> {
    /// A factored form with the polynomial's value and domain.
    pub fn write(&mut self, polynomial: &Polynomial) -> NodeId {
        let mut node = self.factored(polynomial.clone().without_zeros());
        for (monomial, _) in polynomial.0.iter().filter(|(_, coefficient)| coefficient.is_zero()) {
            for &(atom, _) in monomial {
                let limit = self.graph.zero_where_defined((self.image)(atom).0);
                node = self.graph.add(node, limit);
            }
        }
        node
    }

    /// Takes out the atom whose repetition costs most: by completing a square, or as in Horner's rule.
    fn factored(&mut self, polynomial: Polynomial) -> NodeId {
        let mut counts = BTreeMap::<_, u64>::new();
        polynomial.0.keys().flatten().for_each(|&(atom, _)| *counts.entry(atom).or_default() += 1);
        let savings =
            counts.into_iter().map(|(atom, count)| ((count - 1).saturating_mul((self.image)(atom).1), atom));
        let Some((1.., atom)) = savings.rev().max_by_key(|&(saving, _)| saving) else {
            return self.termwise(polynomial);
        };
        let least = polynomial
            .0
            .keys()
            .map(|monomial| exponent(monomial, atom))
            .filter(|&n| n > 0)
            .min()
            .unwrap_or(1);
        let power = self.graph.powi((self.image)(atom).0, least as i32);
        let (quotient, remainder) = polynomial.divided(atom, least);
        let (product, rest) =
            self.completed_square(atom, least, &quotient, &remainder).unwrap_or_else(|| {
                let cofactor = self.factored(quotient);
                (self.graph.mul(power, cofactor), remainder)
            });
        let rest = self.factored(rest);
        self.graph.add(product, rest)
    }

    /// With `t = atomⁿ`: `t(at + b) + c` as `a(t + b/2a)²` and `c - b²/4a`, if the latter is no longer than `c`.
    fn completed_square(
        &mut self,
        atom: NodeId,
        n: u32,
        quotient: &Polynomial,
        c: &Polynomial,
    ) -> Option<(NodeId, Polynomial)> {
        let (leading, b) = quotient.clone().divided(atom, n);
        let a = leading.0.get(&Vec::new()).filter(|_| leading.terms() == 1)?;
        if b.0.keys().any(|monomial| exponent(monomial, atom) > 0) {
            return None;
        }
        let shift = Polynomial::default().plus(&(Rational::ONE / (a + a)), &b);
        let rest = c.clone().plus(&-a, &shift.times(&shift)).without_zeros();
        if rest.varying_terms() > c.varying_terms() || !rest.is_small() {
            return None;
        }
        let (power, shift) = (self.graph.powi((self.image)(atom).0, n as i32), self.factored(shift));
        let (base, a) = (self.graph.add(power, shift), self.graph.rational(a.clone()));
        let square = self.graph.powi(base, 2);
        Some((self.graph.mul(a, square), rest))
    }

    fn termwise(&mut self, polynomial: Polynomial) -> NodeId {
        let mut sum = super::Sum::default();
        for (monomial, coefficient) in polynomial.0 {
            if monomial.is_empty() {
                sum.constant = coefficient;
                continue;
            }
            let term = monomial.into_iter().fold(self.graph.integer(1), |product, (atom, n)| {
                let power = self.graph.powi((self.image)(atom).0, n as i32);
                self.graph.mul(product, power)
            });
            sum.terms.push((term, coefficient));
        }
        self.graph.close_sum(sum)
    }
}
