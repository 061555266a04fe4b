//! Systems with interval entries, multiplied by an approximate inverse `R` of the midpoint matrix.

use ia_core::{Error, Interval};

use super::contraction::{Contraction, Majorant};
use super::floating::{Floats, Inverse, Lines, above, ball, product};
use super::{IntervalMatrix, gauss_seidel};

/// A matrix that is proved strongly regular: `R·A` is an H-matrix.
pub(super) struct WideSystem<'a> {
    a: &'a IntervalMatrix,
    inverse: &'a Floats,
    /// `R` again, as intervals.
    preconditioner: IntervalMatrix,
    /// `R·A`.
    preconditioned: IntervalMatrix,
    contraction: Contraction<'static>,
}

impl<'a> WideSystem<'a> {
    pub fn prove(a: &'a IntervalMatrix, inverse: &'a Inverse) -> Option<Self> {
        let preconditioner = IntervalMatrix::of_floats(&inverse.matrix);
        let preconditioned = preconditioner.product(a).ok()?;
        let defect = IntervalMatrix::identity(a.shape().0).ok()?.difference(&preconditioned).ok()?;
        let majorant = Majorant { entries: defect.map(Interval::mag), factors: None };
        let contraction = Contraction::prove(majorant, &inverse.scales, 1.0)?;
        Some(Self { a, inverse: &inverse.matrix, preconditioner, preconditioned, contraction })
    }

    /// For any `x̃`, the error `e` of a solution lies in `R·(b - A·x̃) + (I - R·A)·e` (Krawczyk, 1969).
    pub fn krawczyk(&self, b: &IntervalMatrix) -> Result<IntervalMatrix, Error> {
        let guess = IntervalMatrix::of_floats(&product(self.inverse, &b.map(Interval::mid)));
        let steps = self.preconditioner.product(&b.difference(&self.a.product(&guess)?)?)?;
        let (rows, columns) = b.shape();
        let errors: Vec<_> = (0..columns).map(|j| self.contraction.enclose(steps.column(j))).collect();
        guess.sum(&IntervalMatrix::from_columns(rows, &errors))
    }

    /// Gauss-Seidel sweeps, from Krawczyk's box.
    pub fn hansen_sengupta(&self, b: &IntervalMatrix) -> Result<IntervalMatrix, Error> {
        let ((n, columns), start, transposed) = (b.shape(), self.krawczyk(b)?, self.a.transpose());
        let rows: Vec<_> = (0..n).map(|i| transposed.column(i)).collect();
        let solved = (0..columns).map(|j| gauss_seidel(&rows, b.column(j), start.column(j)));
        Ok(IntervalMatrix::from_columns(n, &solved.collect::<Result<Vec<_>, _>>()?))
    }

    /// For an H-matrix `C` with comparison matrix `M`, each solution of `C·x = c` has
    /// `xᵢ ∈ (cᵢ ± βᵢ) / (Cᵢᵢ ± αᵢ)`, where `dᵢ = (M⁻¹)ᵢᵢ`, `αᵢ = Mᵢᵢ - 1/dᵢ` and `βᵢ = (M⁻¹|c|)ᵢ/dᵢ - |cᵢ|`
    /// (Neumaier, 1999).
    pub fn hansen_bliek_rohn(&self, b: &IntervalMatrix) -> Result<IntervalMatrix, Error> {
        let ((n, columns), c) = (b.shape(), &self.preconditioned);
        let comparison = IntervalMatrix::build(n, n, |i, j| {
            Interval::from(if i == j { c[(i, j)].mig() } else { -c[(i, j)].mag() })
        });
        let inverse = self.invert_comparison(&comparison)?;
        let right = self.preconditioner.product(b)?;
        let reach = inverse.product(&IntervalMatrix::of_floats(&right.map(Interval::mag)))?;
        let around = |radius: Interval| ball(0.0, radius.mag());
        Ok(IntervalMatrix::build(n, columns, |i, j| {
            let alpha = comparison[(i, i)] - inverse[(i, i)].recip();
            let beta = reach[(i, j)] / inverse[(i, i)] - right[(i, j)].mag();
            (right[(i, j)] + around(beta)) / (c[(i, i)] + around(alpha))
        }))
    }

    /// `M⁻¹ = B + M⁻¹·(I - M·B)` for any `B`, and `0 ≤ M⁻¹ ≤ (I - G)⁻¹`.
    fn invert_comparison(&self, comparison: &IntervalMatrix) -> Result<IntervalMatrix, Error> {
        let n = comparison.shape().0;
        let identity = IntervalMatrix::identity(n)?;
        let guess = Inverse::of(&comparison.map(Interval::mid), Lines::Rows)
            .map_or_else(|| identity.clone(), |inverse| IntervalMatrix::of_floats(&inverse.matrix));
        let defect = identity.difference(&comparison.product(&guess)?)?;
        let reaches: Vec<_> = (0..n).map(|j| self.contraction.reach(defect.column(j))).collect();
        let error = |i: usize, j: usize| ball(0.0, above(self.contraction.weights[i] * reaches[j], 1));
        Ok(IntervalMatrix::build(n, n, |i, j| guess[(i, j)] + error(i, j)))
    }
}
