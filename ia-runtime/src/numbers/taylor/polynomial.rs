//! A polynomial with a remainder, and the ring operations on it.

use std::sync::Arc;

use ia_core::backend::vectorized;
use ia_core::graph::Graph;
use ia_core::interval::between;
use ia_core::{Interval, rational};

use super::space::Space;
use crate::numbers::extremes::Extremes;
use crate::numbers::rounding::{Errors, plus_minus};

/// At each point of the domain, the function minus the polynomial lies in `remainder`, and the function in `range`.
#[derive(Clone, Debug)]
pub struct Polynomial {
    pub space: Arc<Space>,
    pub coefficients: Vec<f64>,
    pub remainder: Interval,
    pub range: Interval,
}

fn total(bounds: &[Interval]) -> Interval {
    bounds.iter().fold(Interval::ZERO, |total, bound| total + bound)
}

impl Polynomial {
    /// Moves the coefficients' `errors` to the remainder, which holds because no monomial exceeds 1 in magnitude.
    pub fn new(
        space: &Arc<Space>,
        coefficients: Vec<f64>,
        errors: &Errors,
        remainder: Interval,
        range: Interval,
    ) -> Self {
        let remainder = remainder + plus_minus(errors.bound());
        let range = range.intersection(total(&space.bounds_by_degree(&coefficients)) + remainder);
        Self { space: space.clone(), coefficients, remainder, range }
    }

    pub fn constant(space: &Arc<Space>, value: Interval) -> Self {
        let mut coefficients = vec![0.0; space.len()];
        coefficients[0] = value.mid();
        Self { space: space.clone(), coefficients, remainder: value - value.mid(), range: value }
    }

    pub fn variable(space: &Arc<Space>, index: usize) -> Self {
        let mut variable = Self::constant(space, space.domain[index]);
        if let Some(m) = space.times(0, index) {
            (variable.coefficients[m], variable.remainder) = (space.domain[index].rad(), Interval::ZERO);
        }
        variable
    }

    pub fn is_constant(&self) -> bool {
        self.coefficients[1..].iter().all(|&coefficient| coefficient == 0.0)
    }

    /// `self + factor · other`.
    pub fn plus(&self, factor: f64, other: &Self) -> Self {
        let (mut errors, mut coefficients) = (Errors::default(), self.coefficients.clone());
        vectorized(
            #[inline(always)]
            || {
                for (a, &b) in coefficients.iter_mut().zip(&other.coefficients) {
                    let b = errors.product(factor, b);
                    *a = errors.sum(*a, b);
                }
            },
        );
        let remainder = self.remainder + factor * other.remainder;
        Self::new(&self.space, coefficients, &errors, remainder, self.range + factor * other.range)
    }

    pub fn shifted(&self, offset: Interval) -> Self {
        self.plus(1.0, &Self::constant(&self.space, offset))
    }

    /// `(P + R)·(Q + S) = P·Q + P·S + R·(Q + S)`, with the terms of `P·Q` beyond the order bounded by degree.
    pub fn times(&self, other: &Self) -> Self {
        let (space, mut errors) = (&self.space, Errors::default());
        let mut coefficients = vec![0.0; space.len()];
        vectorized(
            #[inline(always)]
            || {
                for (m, &a) in self.coefficients.iter().enumerate().filter(|&(_, &a)| a != 0.0) {
                    for (&place, &b) in space.products(m).iter().zip(&other.coefficients) {
                        let (term, sum) = (errors.product(a, b), &mut coefficients[place as usize]);
                        *sum = errors.sum(*sum, term);
                    }
                }
            },
        );
        let (own, others) =
            (space.bounds_by_degree(&self.coefficients), space.bounds_by_degree(&other.coefficients));
        let (mut dropped, mut too_high) = (Interval::ZERO, Interval::ZERO);
        for (bound, other_bound) in own[1..].iter().zip(others.iter().rev()) {
            too_high += other_bound;
            dropped += bound * too_high;
        }
        let polynomial_range = total(&own).intersection(self.range - self.remainder);
        let remainder = dropped + polynomial_range * other.remainder + self.remainder * other.range;
        Self::new(space, coefficients, &errors, remainder, self.range * other.range)
    }

    pub fn powi(&self, n: u32) -> Self {
        let mut power = Self::constant(&self.space, Interval::ONE);
        for bit in (0..u32::BITS - n.leading_zeros()).rev() {
            let square = power.range.sqr();
            power = power.times(&power);
            power.range = power.range.intersection(square);
            if n >> bit & 1 == 1 {
                power = power.times(self);
            }
        }
        power.range = power.range.intersection(self.range.powf(f64::from(n)));
        power
    }

    /// Encloses the function on a part of the domain, given in normalized variables.
    pub fn sharp_range(&self, part: &[Interval]) -> Interval {
        let mut graph = Graph::default();
        let mut sum = graph.integer(0);
        for (m, &coefficient) in self.coefficients.iter().enumerate().filter(|&(_, &c)| c != 0.0) {
            let Some(coefficient) = rational::from_f64(coefficient) else { return self.range };
            let mut term = graph.integer(1);
            for (variable, exponent) in self.space.powers(m) {
                let variable = graph.variable(variable);
                let power = graph.powi(variable, exponent as i32);
                term = graph.mul(term, power);
            }
            let coefficient = graph.rational(coefficient);
            let term = graph.mul(coefficient, term);
            sum = graph.add(sum, term);
        }
        self.range.intersection(
            Extremes::new(&mut graph, sum, &[]).bound(part, self.remainder.width() / 16.0).outer
                + self.remainder,
        )
    }

    /// The same, with its range found by search.
    pub fn sharpened(&self) -> Self {
        Self { range: self.sharp_range(&vec![between(-1.0, 1.0); self.space.domain.len()]), ..self.clone() }
    }

    /// Encloses the function on a small part of the domain, term by term.
    pub fn quick_range(&self, part: &[Interval]) -> Interval {
        let mut monomials = vec![Interval::ONE];
        for (rest, variable) in (1..self.space.len()).map(|m| self.space.split(m)) {
            monomials.push(monomials[rest] * part[variable]);
        }
        let terms = self.coefficients.iter().zip(monomials).rev();
        self.range.intersection(terms.fold(self.remainder, |total, (c, monomial)| total + c * monomial))
    }
}
