//! The operations on affine forms. Each puts all its error, of rounding too, on one new symbol.

use ia_core::Interval;
use ia_core::backend::vectorized;

use super::linearize::linearize;
use super::{Affine, Symbol, Term};
use crate::numbers::form::{Curve, Form};
use crate::numbers::rounding::{Errors, plus_minus, total_magnitude};

/// Visits each symbol of either form, in order, with its two coefficients.
#[inline(always)]
pub fn for_each_symbol(mut x: &[Term], mut y: &[Term], mut visit: impl FnMut(Symbol, f64, f64)) {
    let next = |terms: &[Term]| terms.first().map_or(Symbol::END, |term| term.0);
    while !x.is_empty() || !y.is_empty() {
        let symbol = next(x).min(next(y));
        let take = |terms: &mut &[Term]| {
            if next(terms) == symbol { terms.split_off_first().map_or(0.0, |term| term.1) } else { 0.0 }
        };
        visit(symbol, take(&mut x), take(&mut y));
    }
}

/// The terms of `α·x + β·y`.
#[inline(always)]
fn combination(alpha: f64, x: &[Term], beta: f64, y: &[Term], errors: &mut Errors) -> Vec<Term> {
    let mut terms = Vec::with_capacity(x.len() + y.len() + 1);
    for_each_symbol(
        x,
        y,
        #[inline(always)]
        |symbol, a, b| {
            let (a, b) = (errors.product(alpha, a), errors.product(beta, b));
            let coefficient = errors.sum(a, b);
            if coefficient != 0.0 {
                terms.push((symbol, coefficient));
            }
        },
    );
    terms
}

impl Affine {
    pub(super) fn radius(&self) -> f64 {
        total_magnitude(self.terms.iter().map(|term| term.1))
    }

    /// `α·(x - x₀) + β·(y - y₀) + offset`, whose values are known to lie in `range`.
    fn linear([(alpha, x), (beta, y)]: [(f64, &[Term]); 2], offset: Interval, range: Interval) -> Self {
        let mut errors = Errors::default();
        let terms = vectorized(
            #[inline(always)]
            || combination(alpha, x, beta, y, &mut errors),
        );
        let center = offset.mid();
        let error = (Interval::from(errors.bound()) + offset.rad()).sup();
        Self::with_error(center, terms, error, range)
    }

    /// Puts `error` on a new symbol. After an overflow only the range is kept.
    pub(super) fn with_error(center: f64, mut terms: Vec<Term>, error: f64, range: Interval) -> Self {
        if error != 0.0 {
            let symbol = Symbol::fresh();
            terms.insert(terms.partition_point(|term| term.0 < symbol), (symbol, error));
        }
        let form = Self { center, terms, range };
        match center + plus_minus(form.radius()) {
            own if own.is_common() => form.within(own),

            _ => range.into(),
        }
    }
}

impl Form for Affine {
    fn enclosure(&self) -> Interval {
        self.range
    }

    fn constant(&self, value: Interval) -> Self {
        value.into()
    }

    fn plus(&self, factor: f64, other: &Self) -> Self {
        let center = self.center + factor * Interval::from(other.center);
        Self::linear([(1.0, &self.terms), (factor, &other.terms)], center, self.range + factor * other.range)
    }

    /// In the quadratic part, each `εᵢ²` lies in `[0, 1]` and each `εᵢεⱼ` in `[-1, 1]`.
    fn times(&self, other: &Self) -> Self {
        let (mut squares, mut on_diagonal) = (Interval::ZERO, Interval::ZERO);
        for_each_symbol(&self.terms, &other.terms, |_, a, b| {
            if a != 0.0 && b != 0.0 {
                let product = Interval::from(a) * b;
                squares += product.hull(Interval::ZERO);
                on_diagonal += product.abs();
            }
        });
        let off_diagonal = (Interval::from(self.radius()) * other.radius() - on_diagonal).sup();
        let offset = Interval::from(self.center) * other.center + squares + plus_minus(off_diagonal);
        let is_shapeless = self.center.is_nan() || other.center.is_nan();
        let parts = [(other.center, &self.terms[..]), (self.center, &other.terms[..])];
        Self::linear(parts, if is_shapeless { Interval::ENTIRE } else { offset }, self.range * other.range)
    }

    fn through(&self, curve: Curve) -> Self {
        let (x, range) = (curve.domain_in(self.range), curve.range(self.range));
        match linearize(curve, x, range) {
            (0.0, _) => range.into(),
            (slope, offset) => Self::linear(
                [(slope, &self.terms), (0.0, &[])],
                slope * Interval::from(self.center) + offset,
                range,
            ),
        }
    }

    fn within(self, range: Interval) -> Self {
        match self.range.intersection(range) {
            range if range.is_empty() => Self::shapeless(range),
            range => Self { range, ..self },
        }
    }

    fn rough(&self, _: &Self, _: &str, range: Interval) -> Self {
        range.into()
    }
}
