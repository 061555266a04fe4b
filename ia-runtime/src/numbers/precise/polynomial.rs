//! Polynomials in one variable, expanded anew around the middle of each box.
//!
//! Written in powers of `x`, a polynomial of high degree cancels so badly that no form of low order can
//! exclude a box of useful size. Its full Taylor expansion has no remainder to overestimate.

use ia_core::op::{Binary, Unary};
use ia_core::rational::Rational;
use ia_core::{Interval, Regularity};
use rustc_hash::FxHashMap;

use super::PreciseInterval;
use super::bits::{Bits, Value};
use crate::numbers::evaluator::{Arithmetic, Evaluator};

const MAX_DEGREE: usize = 256;

/// The coefficients from the constant up, or `None` for what is no polynomial.
type Polynomial = Option<Vec<PreciseInterval>>;

struct Expansion(Bits);

fn constant(value: Value) -> Polynomial {
    (value.regularity > Regularity::Unknown).then(|| vec![value.range])
}

impl Arithmetic for Expansion {
    type Number = Polynomial;

    fn rational(&mut self, value: &Rational, enclosure: Interval) -> Polynomial {
        constant(self.0.rational(value, enclosure))
    }

    fn pi(&mut self) -> Polynomial {
        constant(self.0.pi())
    }

    fn unary(&mut self, op: Unary, a: &Polynomial) -> Polynomial {
        match (op, a.as_deref()?) {
            (Unary::Neg, a) => Some(a.iter().map(|a| -a).collect()),
            (_, [a]) => constant(self.0.unary(op, &Value::of(a.clone()))),
            _ => None,
        }
    }

    fn binary(&mut self, op: Binary, left: &Polynomial, right: &Polynomial) -> Polynomial {
        let (a, b, zero) = (left.as_deref()?, right.as_deref()?, PreciseInterval::point(self.0.0, 0));
        match (op, a, b) {
            (_, [a], [b]) => constant(self.0.binary(op, &Value::of(a.clone()), &Value::of(b.clone()))),
            (Binary::Add, ..) => Some(
                (0..a.len().max(b.len()))
                    .map(|k| a.get(k).unwrap_or(&zero) + b.get(k).unwrap_or(&zero))
                    .collect(),
            ),
            (Binary::Sub, ..) => {
                let opposite = self.unary(Unary::Neg, right);
                self.binary(Binary::Add, left, &opposite)
            }
            (Binary::Mul, ..) if a.len() + b.len() - 2 <= MAX_DEGREE => {
                let mut product = vec![zero; a.len() + b.len() - 1];
                for (i, a) in a.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
                    product[i..].iter_mut().zip(b).for_each(|(sum, b)| *sum = a * b + &*sum);
                }
                Some(product)
            }
            (Binary::Div, _, [b]) if !b.contains(0.0) => Some(a.iter().map(|a| a / b).collect()),
            _ => None,
        }
    }

    fn powi(&mut self, a: &Polynomial, n: u32) -> Polynomial {
        if let [a] = a.as_deref()? {
            return constant(self.0.powi(&Value::of(a.clone()), n));
        }
        (1..n).try_fold(a.clone()?, |power, _| self.binary(Binary::Mul, &Some(power), a))
    }

    fn select(&mut self, _: &Polynomial, _: &Polynomial, _: &Polynomial) -> Polynomial {
        None
    }
}

/// The coefficients of some expressions, for each precision that was asked for.
#[derive(Default)]
pub(super) struct Expansions(FxHashMap<u32, Vec<Polynomial>>);

impl Expansions {
    /// Narrows the value of each expression that is a polynomial.
    pub fn sharpen(
        &mut self,
        evaluator: &Evaluator,
        parameters: &[Value],
        x: &PreciseInterval,
        values: &mut [Value],
    ) {
        let polynomials = self.0.entry(x.precision()).or_insert_with(|| {
            let parameters: Vec<_> = parameters.iter().cloned().map(constant).collect();
            let variable = Some(vec![x.like(0.0, 0.0), x.like(1.0, 1.0)]);
            evaluator.run(&mut Expansion(Bits(x.precision())), &[variable], &parameters)
        });
        for (value, polynomial) in values.iter_mut().zip(polynomials) {
            if let Some(coefficients) = polynomial {
                value.range = value.range.intersection(&taylor_form(coefficients, x));
            }
        }
    }
}

/// Shifts the origin to the middle of `x` by repeated synthetic division, then applies Horner's rule.
fn taylor_form(coefficients: &[PreciseInterval], x: &PreciseInterval) -> PreciseInterval {
    let (mut shifted, centre, degree) = (coefficients.to_vec(), x.centre(), coefficients.len() - 1);
    let (mut product, mut sum) = (centre.clone(), centre.clone());
    for done in 0..if x.is_singleton() { 1 } else { degree } {
        for k in (done..degree).rev() {
            product.assign_product(&shifted[k + 1], &centre);
            sum.assign_sum(&product, &shifted[k]);
            std::mem::swap(&mut sum, &mut shifted[k]);
        }
    }
    let offset = x - &centre;
    shifted.into_iter().rev().fold(x.like(0.0, 0.0), |sum, coefficient| sum * &offset + coefficient)
}
