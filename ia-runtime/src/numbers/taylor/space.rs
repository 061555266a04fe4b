//! The monomials of one order on one domain, and a table of their products.

use std::ops::Range;

use ia_core::interval::between;
use ia_core::{Error, ErrorKind, Interval, error};

use crate::numbers::check::check_bounded;

const MAX_ORDER: usize = 500;
/// The most pairs of monomials whose product is kept.
const MAX_PRODUCTS: f64 = 2e7;

/// A monomial other than 1, as an earlier one times its last variable.
#[derive(Clone, Copy, Debug)]
struct Factored {
    rest: usize,
    last: usize,
}

/// Monomials in `uᵢ = (xᵢ - midᵢ) / radᵢ`, by rising degree. The first is 1, and `1 + i` is `uᵢ`.
#[derive(Debug)]
pub struct Space {
    pub order: usize,
    pub domain: Vec<Interval>,
    factored: Vec<Factored>,
    /// Where each degree starts, and where the last one ends.
    starts: Vec<usize>,
    /// For each monomial, its product with every monomial for which that stays within the order.
    products: Vec<Box<[u32]>>,
    /// The range of each monomial: `[0, 1]` for a square, and otherwise `[-1, 1]`.
    ranges: Vec<Interval>,
}

impl PartialEq for Space {
    fn eq(&self, other: &Self) -> bool {
        (self.order, &self.domain) == (other.order, &other.domain)
    }
}

impl Space {
    pub fn new(domain: &[Interval], order: usize) -> Result<Self, Error> {
        check_bounded("the domain of a Taylor model", domain)?;
        let n = domain.len();
        let pairs = || (1..=order.max(2)).map(|k| (2 * n + k) as f64 / k as f64).product::<f64>();
        if order > MAX_ORDER || pairs() > MAX_PRODUCTS {
            let message = format!(
                "Taylor models of order {order} in {n} variables are too large: the order may be at most \
                 {MAX_ORDER}, and a product may have at most {MAX_PRODUCTS:e} pairs of terms"
            );
            return Err(error(ErrorKind::LimitExceeded, message));
        }
        let (mut factored, mut starts, mut first_children) =
            (vec![Factored { rest: 0, last: 0 }], vec![0, 1], Vec::new());
        for degree in 0..order {
            for rest in starts[degree]..starts[degree + 1] {
                first_children.push(factored.len());
                factored.extend((factored[rest].last..n).map(|last| Factored { rest, last }));
            }
            starts.push(factored.len());
        }
        let mut space = Self {
            order,
            domain: domain.to_vec(),
            factored,
            starts,
            products: Vec::new(),
            ranges: Vec::new(),
        };
        space.tabulate_products(&first_children);
        space.ranges = (0..space.len()).map(|m| space.range_of(m)).collect();
        Ok(space)
    }

    fn tabulate_products(&mut self, first_children: &[usize]) {
        let n = self.domain.len();
        let child = |m: usize, variable: usize| first_children[m] + variable - self.factored[m].last;
        let mut by_variable = Vec::with_capacity(first_children.len() * n);
        for (m, &Factored { rest, last }) in self.factored[..first_children.len()].iter().enumerate() {
            for i in 0..n {
                by_variable.push(if i >= last {
                    child(m, i)
                } else {
                    child(by_variable[rest * n + i], last)
                });
            }
        }
        self.products.push((0..self.len() as u32).collect());
        for degree in 1..=self.order {
            for Factored { rest, last } in &self.factored[self.of_degree(degree)] {
                let row = &self.products[*rest][..self.starts[self.order - degree + 1]];
                self.products.push(row.iter().map(|&m| by_variable[m as usize * n + last] as u32).collect());
            }
        }
    }

    fn range_of(&self, m: usize) -> Interval {
        let is_square = self.powers(m).iter().all(|(_, exponent)| exponent % 2 == 0);
        between(
            if m == 0 {
                1.0
            } else if is_square {
                0.0
            } else {
                -1.0
            },
            1.0,
        )
    }

    pub fn len(&self) -> usize {
        self.factored.len()
    }

    pub fn of_degree(&self, degree: usize) -> Range<usize> {
        self.starts[degree]..self.starts[degree + 1]
    }

    pub fn products(&self, m: usize) -> &[u32] {
        &self.products[m]
    }

    /// A monomial other than 1, as an earlier monomial and a variable.
    pub fn split(&self, m: usize) -> (usize, usize) {
        (self.factored[m].rest, self.factored[m].last)
    }

    /// Monomial `m` times a variable, unless that is beyond the order.
    pub fn times(&self, m: usize, variable: usize) -> Option<usize> {
        self.products[m].get(1 + variable).map(|&product| product as usize)
    }

    /// The variables of a monomial, falling, each with its exponent.
    pub fn powers(&self, mut m: usize) -> Vec<(usize, u32)> {
        let mut powers: Vec<(usize, u32)> = Vec::new();
        while m != 0 {
            let variable;
            (m, variable) = self.split(m);
            match powers.last_mut() {
                Some((last, exponent)) if *last == variable => *exponent += 1,
                _ => powers.push((variable, 1)),
            }
        }
        powers
    }

    /// Encloses the terms of each degree of a polynomial.
    pub fn bounds_by_degree(&self, coefficients: &[f64]) -> Vec<Interval> {
        let add = |total, m: usize| {
            if coefficients[m] == 0.0 { total } else { total + coefficients[m] * self.ranges[m] }
        };
        (0..=self.order).map(|degree| self.of_degree(degree).fold(Interval::ZERO, add)).collect()
    }

    /// `uᵢ` for these values of `xᵢ`, which lie in the domain. It is zero along a side that is a point.
    pub fn normalized(&self, i: usize, x: Interval) -> Interval {
        let side = self.domain[i];
        if side.is_singleton() {
            Interval::ZERO
        } else {
            ((x - side.mid()) / side.rad()).intersection(between(-1.0, 1.0))
        }
    }
}
