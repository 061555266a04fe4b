//! Systems with no width, certified by iterative refinement (Rump, 2010; Nguyen, 2011).

use ia_core::Interval;

use super::contraction::{Contraction, Majorant};
use super::dense::{centre_radius, relative_error};
use super::floating::{Floats, Inverse, above, ball, magnitude_times, product, times};
use super::residual::{Residual, two_sum};

const MAX_REFINEMENTS: usize = 60;

/// A matrix that is proved regular.
pub(super) struct PointSystem<'a> {
    a: &'a Floats,
    inverse: &'a Floats,
    contraction: Contraction<'a>,
}

impl<'a> PointSystem<'a> {
    pub fn prove(a: &'a Floats, Inverse { matrix: inverse, scales }: &'a Inverse) -> Option<Self> {
        let contraction = Contraction::prove(quick_majorant(inverse, a), scales, 0.5)
            .or_else(|| Contraction::prove(sharp_majorant(inverse, a), scales, 1.0))?;
        Some(Self { a, inverse, contraction })
    }

    /// Encloses the solution, refining `start` until its error is far below the last bit.
    pub fn solve(&self, b: &[Interval], start: Option<&[f64]>) -> Vec<Interval> {
        let b: Vec<_> = b.iter().map(|b| b.sup()).collect();
        let mut x = times(self.inverse, &b);
        for (x, &start) in x.iter_mut().zip(start.unwrap_or_default()) {
            // The rounding errors of a start that is far too large would stay in the residual.
            *x = if start.abs() <= 1e6 * x.abs() { start } else { *x };
        }
        // The approximation is `x + tail`, and `residual` belongs to that sum.
        let mut tail = vec![Interval::ZERO; x.len()];
        let mut residual = Residual::new(b);
        residual.subtract(self.a, &x);
        let (mut step, mut last_size) = (self.correction(&residual), f64::INFINITY);
        for _ in 0..MAX_REFINEMENTS {
            let size = self.contraction.reach(&step);
            let is_settled = |(x, weight): (&f64, &f64)| size * weight <= x.abs() * f64::EPSILON / 64.0;
            if size >= 0.9 * last_size || x.iter().zip(&self.contraction.weights).all(is_settled) {
                break;
            }
            let change: Vec<_> = step.iter().map(|step| step.mid()).collect();
            residual.subtract(self.a, &change);
            for ((x, tail), change) in x.iter_mut().zip(&mut tail).zip(change) {
                let (sum, error) = two_sum(*x, change);
                (*x, *tail) = (sum, *tail + error);
            }
            (step, last_size) = (self.correction(&residual), size);
        }
        let errors = self.contraction.enclose(&step);
        x.into_iter().zip(tail).zip(errors).map(|((x, tail), error)| x + (tail + error)).collect()
    }

    /// Encloses `R·residual`.
    fn correction(&self, residual: &Residual) -> Vec<Interval> {
        let residual = residual.enclosure();
        let (centres, radii): (Vec<_>, Vec<_>) = residual
            .iter()
            .map(|&entry| centre_radius(entry))
            .map(|(centre, radius)| {
                (centre, above(radius + relative_error(residual.len()) * centre.abs(), 2))
            })
            .unzip();
        let radii = magnitude_times(self.inverse, &radii);
        times(self.inverse, &centres)
            .into_iter()
            .zip(radii)
            .map(|(centre, radius)| ball(centre, radius))
            .collect()
    }
}

/// From one floating-point product. Its error bound grows with the size and the condition number.
fn quick_majorant<'a>(inverse: &'a Floats, a: &'a Floats) -> Majorant<'a> {
    let mut entries = product(inverse, a);
    (0..a.rows).for_each(|i| entries[(i, i)] = above((1.0 - entries[(i, i)]).abs(), 1));
    Majorant { entries, factors: Some([inverse, a]) }
}

/// From compensated products, which are several times slower but all but exact.
fn sharp_majorant(inverse: &Floats, a: &Floats) -> Majorant<'static> {
    let n = a.rows;
    let mut entries = Floats::zeros(n, n);
    for j in 0..n {
        let mut column = Residual::new((0..n).map(|i| f64::from(i == j)).collect());
        column.subtract(inverse, a.column(j));
        entries.column_mut(j).iter_mut().zip(column.enclosure()).for_each(|(to, from)| *to = from.mag());
    }
    Majorant { entries, factors: None }
}
