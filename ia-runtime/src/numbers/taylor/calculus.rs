//! Elementary functions of Taylor models, composition and integration.

use ia_core::interval::between;
use ia_core::{Error, ErrorKind, Interval, Regularity, error};

use super::polynomial::Polynomial;
use crate::numbers::form::Curve;
use crate::numbers::rounding::{Errors, power_of_two};
use crate::numbers::series::Expansion;

impl Polynomial {
    /// A function of this one. It must be smooth on the range, or constant there.
    pub fn through(&self, curve: Curve) -> Result<Self, Error> {
        if let Curve::Powi(n @ 0..) = curve {
            return Ok(self.powi(n.unsigned_abs()));
        }
        self.through_on_range(curve).or_else(|_| self.sharpened().through_on_range(curve))
    }

    fn through_on_range(&self, curve: Curve) -> Result<Self, Error> {
        let (x, range) = (self.range, curve.range(self.range));
        let quality = match curve.regularity(x) {
            Regularity::Unknown => "defined",
            _ if range.is_singleton() || self.is_constant() => return Ok(Self::constant(&self.space, range)),
            Regularity::Smooth => return Ok(self.expanded(curve, range)),
            _ => "smooth",
        };
        let message = format!(
            "no Taylor model: {} is not {quality} on all of {x}, which encloses its argument",
            curve.name()
        );
        Err(error(ErrorKind::Unverified, message))
    }

    /// Taylor's formula around the constant term `c`, in `s = (self - c) / scale`.
    fn expanded(&self, curve: Curve, range: Interval) -> Self {
        let (order, x) = (self.space.order, self.range);
        let centre = self.coefficients[0].clamp(x.inf(), x.sup());
        let scale = power_of_two((x - centre).mag());
        let (mut graph, root, parameter) = curve.expression();
        let mut expansion = Expansion::new(&mut graph, root, &[parameter], order + 1);
        if expansion.run(centre, x, scale) < Regularity::Smooth {
            return Self::constant(&self.space, range);
        }
        let s =
            Self::constant(&self.space, Interval::ZERO).plus(scale.recip(), &self.shifted((-centre).into()));
        let leading = Self::constant(&self.space, expansion.at_centre(order));
        let sum = (0..order).rev().fold(leading, |sum, k| sum.times(&s).shifted(expansion.at_centre(k)));

        let next_coefficient = expansion.on_range(order + 1);
        let mut truncation = next_coefficient * ((x - centre) / scale).powi(order as i32 + 1);
        // Where the next derivative keeps its sign, the error is monotonic on each side of the centre.
        if !Interval::ZERO.is_interior(next_coefficient) {
            let error_at = |end: f64| {
                let s = (Interval::from(end) - centre) / scale;
                curve.range(end.into())
                    - (0..=order).rev().fold(Interval::ZERO, |sum, k| sum * s + expansion.at_centre(k))
            };
            truncation =
                truncation.intersection(error_at(x.inf()).hull(error_at(x.sup())).hull(Interval::ZERO));
        }
        let model =
            Self::new(&self.space, sum.coefficients, &Errors::default(), sum.remainder + truncation, range);
        // On a range too wide for the series, the constant says more.
        if model.remainder.width() <= range.width() { model } else { Self::constant(&self.space, range) }
    }

    /// Puts `inner`, whose ranges lie in the domain and which share a space, in the place of the variables.
    pub fn composed(&self, inner: &[Self]) -> Self {
        let (space, target) = (&self.space, &inner[0].space);
        let normalized = |(i, x): (usize, &Self)| {
            let side = space.domain[i];
            let factor =
                if side.is_singleton() { Interval::ZERO } else { Interval::from(side.rad()).recip() };
            let u = x.shifted((-side.mid()).into()).times(&Self::constant(target, factor));
            Self { range: u.range.intersection(space.normalized(i, x.range)), ..u }
        };
        let variables: Vec<_> = inner.iter().enumerate().map(normalized).collect();
        let mut result = self.multiples_of(0, &variables).shifted(self.remainder);
        result.range = result.range.intersection(self.range);
        result
    }

    /// Horner's rule: the terms that extend monomial `m` by its last variable or later ones, divided by `m`.
    fn multiples_of(&self, m: usize, variables: &[Self]) -> Self {
        let mut sum = Self::constant(&variables[0].space, self.coefficients[m].into());
        for (i, variable) in variables.iter().enumerate().skip(self.space.split(m).1) {
            let Some(next) = self.space.times(m, i) else { break };
            sum = sum.plus(1.0, &self.multiples_of(next, variables).times(variable));
        }
        sum
    }

    /// The integral along a variable, from the lower end of its side.
    pub fn integrated(&self, variable: usize) -> Self {
        let (space, side) = (&self.space, self.space.domain[variable]);
        let (start, length) = (space.normalized(variable, side.inf().into()), between(0.0, side.width()));
        let (mut terms, mut remainder) = (vec![Interval::ZERO; space.len()], self.remainder * length);
        for (m, &coefficient) in self.coefficients.iter().enumerate().filter(|&(_, &c)| c != 0.0) {
            let (own, others): (Vec<_>, Vec<_>) =
                space.powers(m).into_iter().partition(|&(i, _)| i == variable);
            let exponent = own.first().map_or(0, |&(_, exponent)| exponent) + 1;
            let factor = Interval::from(coefficient) * side.rad() / f64::from(exponent);
            let factors = others.iter().flat_map(|&(i, exponent)| std::iter::repeat_n(i, exponent as usize));
            let without = factors.fold(0, |m, i| space.products(m)[1 + i] as usize);
            terms[without] -= factor * start.powi(exponent as i32);
            match space.times(m, variable) {
                Some(raised) => terms[raised] += factor,
                None => remainder += factor * between(-1.0, 1.0),
            }
        }
        let mut errors = Errors::default();
        let coefficients = terms.into_iter().map(|term| errors.midpoint(term)).collect();
        Self::new(space, coefficients, &errors, remainder, self.range * length)
    }
}
