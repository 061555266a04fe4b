//! Interval Gauss-Seidel for users' linear systems.

use ia_core::backend::check_floating_point;
use ia_core::{Error, ErrorKind, Interval, error};

use super::preconditioned::Preconditioned;
use super::sweep::{Image, Operator};
use crate::numbers::sides;

/// Encloses every `x` in `start` that solves `A x = b` for some matrix in `a` and some vector in `b`.
///
/// This is the method of Hansen and Sengupta: both sides are multiplied by an approximate inverse of the
/// midpoint matrix, and Gauss-Seidel sweeps narrow the box until they gain little. `a` is given by rows
/// and need not be square. `start` may be unbounded. Every side of the result is empty if `start` is
/// proved to hold no solution.
///
/// # Errors
/// If the sizes do not fit together, or an entry is empty.
pub fn gauss_seidel<Row: AsRef<[Interval]>>(
    a: &[Row],
    b: &[Interval],
    start: &[Interval],
) -> Result<Vec<Interval>, Error> {
    check_floating_point()?;
    let mismatch = |what: String| Err(error(ErrorKind::ShapeMismatch, what));
    if a.len() != b.len() {
        return mismatch(format!("the matrix has {} rows, but the right-hand side has {}", a.len(), b.len()));
    }
    let mut entries = Vec::new();
    for (i, row) in a.iter().map(Row::as_ref).enumerate() {
        if row.len() != start.len() {
            return mismatch(format!(
                "row {i} has {} entries, but there are {} unknowns",
                row.len(),
                start.len()
            ));
        }
        if sides::is_empty(row) || b[i].is_empty() {
            return Err(error(ErrorKind::InvalidInput, format!("row {i} has an empty entry")));
        }
        entries
            .extend(row.iter().enumerate().filter(|(_, a)| **a != Interval::ZERO).map(|(j, &a)| (i, j, a)));
    }

    let mut system = Preconditioned::default();
    let is_prepared = system.prepare(b.len(), &entries, &vec![1.0; start.len()]) && system.set_right(b);
    let mut x = start.to_vec();
    if is_prepared && system.enclose(&mut x) {
        sides::meet(&mut x, start);
    } else {
        x.copy_from_slice(start);
    }
    while !sides::is_empty(&x) {
        let before = x.clone();
        if is_prepared && sides::is_bounded(&x) && system.sweep(&mut x, Operator::GaussSeidel) == Image::Empty
        {
            break;
        }
        // Preconditioning can widen the solution set, so the rows as given may still narrow it.
        a.iter().zip(b).for_each(|(row, &b)| narrow_by_row(row.as_ref(), b, &mut x));
        if !sides::is_empty(&x) && sides::halvings(&before, &x) < 1e-3 {
            return Ok(x);
        }
    }
    Ok(vec![Interval::EMPTY; x.len()])
}

fn narrow_by_row(row: &[Interval], mut rest: Interval, x: &mut [Interval]) {
    let mut later = vec![Interval::ZERO; x.len() + 1];
    for j in (0..x.len()).rev() {
        later[j] = later[j + 1] + row[j] * x[j];
    }
    for (j, side) in x.iter_mut().enumerate() {
        *side = side.mul_rev(row[j], rest - later[j + 1]);
        rest -= row[j] * *side;
    }
}
