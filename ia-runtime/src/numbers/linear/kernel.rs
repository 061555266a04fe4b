//! The two cubic floating-point kernels, on matrices stored column after column.

use ia_core::backend::vectorized;

/// A tile of this many rows and columns fits in the vector registers.
const TILE: (usize, usize) = (8, 6);
/// A block of the left factor with this many rows and columns stays in the cache.
const BLOCK: (usize, usize) = (128, 256);

/// `c += a·b`, where `c` and `a` have `rows` rows. Each entry is a plain sum of products, in some order.
pub(super) fn add_product(c: &mut [f64], a: &[f64], b: &[f64], rows: usize) {
    if c.is_empty() || a.is_empty() {
        return;
    }
    let (terms, columns) = (a.len() / rows, c.len() / rows);
    #[cfg(feature = "faer")]
    if terms.min(columns) >= TILE.1 {
        let c = faer::MatMut::from_column_major_slice_mut(c, rows, columns);
        let a = faer::MatRef::from_column_major_slice(a, rows, terms);
        let b = faer::MatRef::from_column_major_slice(b, terms, columns);
        return faer::linalg::matmul::matmul(c, faer::Accum::Add, a, b, 1.0, faer::Par::Seq);
    }
    vectorized(
        #[inline(always)]
        || {
            if terms.min(columns) < TILE.1 {
                by_columns(c, a, b, rows, terms)
            } else {
                by_tiles(c, a, b, rows, terms)
            }
        },
    );
}

#[inline(always)]
fn by_columns(c: &mut [f64], a: &[f64], b: &[f64], rows: usize, terms: usize) {
    for (c, b) in c.chunks_exact_mut(rows).zip(b.chunks_exact(terms)) {
        for (a, factor) in a.chunks_exact(rows).zip(b) {
            for (c, a) in c.iter_mut().zip(a) {
                *c += a * factor;
            }
        }
    }
}

/// Copies both factors into the order in which the tiles read them (Goto and van de Geijn, 2008).
#[inline(always)]
fn by_tiles(c: &mut [f64], a: &[f64], b: &[f64], rows: usize, terms: usize) {
    let (mut left, mut right) = (Vec::new(), Vec::new());
    for first in (0..terms).step_by(BLOCK.1) {
        let depth = BLOCK.1.min(terms - first);
        right.clear();
        right.resize((b.len() / terms).div_ceil(TILE.1) * depth, [0.0; TILE.1]);
        for (j, column) in b.chunks_exact(terms).enumerate() {
            for (packed, &entry) in right[j / TILE.1 * depth..].iter_mut().zip(&column[first..][..depth]) {
                packed[j % TILE.1] = entry;
            }
        }
        for top in (0..rows).step_by(BLOCK.0) {
            let height = BLOCK.0.min(rows - top);
            left.resize(height.div_ceil(TILE.0) * depth, [0.0; TILE.0]);
            for k in 0..depth {
                let (whole, rest) = a[(first + k) * rows + top..][..height].as_chunks();
                for (strip, &entries) in whole.iter().enumerate() {
                    left[strip * depth + k] = entries;
                }
                if !rest.is_empty() {
                    left[whole.len() * depth + k][..rest.len()].copy_from_slice(rest);
                }
            }
            for (c, right) in c.chunks_mut(TILE.1 * rows).zip(right.chunks_exact(depth)) {
                for (strip, left) in left.chunks_exact(depth).enumerate() {
                    for (c, sums) in c.chunks_exact_mut(rows).zip(&tile(left, right)) {
                        let c = &mut c[top + strip * TILE.0..];
                        match c.first_chunk_mut::<{ TILE.0 }>() {
                            Some(c) => *c = plus(*c, sums, 1.0),
                            None => c.iter_mut().zip(sums).for_each(|(c, sum)| *c += sum),
                        }
                    }
                }
            }
        }
    }
}

type Strip = [f64; TILE.0];

#[inline(always)]
fn plus(mut sums: Strip, a: &Strip, factor: f64) -> Strip {
    for i in 0..TILE.0 {
        sums[i] += a[i] * factor;
    }
    sums
}

#[inline(always)]
fn tile(left: &[Strip], right: &[[f64; TILE.1]]) -> [Strip; TILE.1] {
    let mut sums = [[0.0; TILE.0]; TILE.1];
    for (a, b) in left.iter().zip(right) {
        for j in 0..TILE.1 {
            sums[j] = plus(sums[j], a, b[j]);
        }
    }
    sums
}

/// Inverts in place, by recursive Gauss-Jordan elimination with partial pivoting. A zero pivot leaves
/// entries that are not finite.
pub(super) fn invert(a: &mut [f64], n: usize) {
    let mut pivots = vec![0; n];
    eliminate(a, n, 0, &mut pivots);
    for (j, &pivot) in pivots.iter().enumerate().rev().filter(|&(j, &pivot)| j < pivot) {
        let (before, after) = a.split_at_mut(pivot * n);
        before[j * n..][..n].swap_with_slice(&mut after[..n]);
    }
}

/// Turns the columns from `first` on, one for each pivot, into those of the transformation that clears them.
fn eliminate(columns: &mut [f64], n: usize, first: usize, pivots: &mut [usize]) {
    if let [pivot] = pivots {
        let larger = |best: (usize, f64), i: usize| {
            if columns[i].abs() > best.1 { (i, columns[i].abs()) } else { best }
        };
        *pivot = (first..n).fold((first, 0.0), larger).0;
        columns.swap(first, *pivot);
        let divisor = -std::mem::replace(&mut columns[first], -1.0);
        columns.iter_mut().for_each(|entry| *entry /= divisor);
    } else if pivots.len() > 1 {
        let half = pivots.len() / 2;
        let ((left, right), (early, late)) = (columns.split_at_mut(half * n), pivots.split_at_mut(half));
        eliminate(left, n, first, early);
        transform(right, left, n, first, early);
        eliminate(right, n, first + half, late);
        transform(left, right, n, first + half, late);
    }
}

fn transform(columns: &mut [f64], by: &[f64], n: usize, first: usize, pivots: &[usize]) {
    let mut pivot_rows = Vec::with_capacity(columns.len() / n * pivots.len());
    for column in columns.chunks_exact_mut(n) {
        (first..).zip(pivots).for_each(|(row, &pivot)| column.swap(row, pivot));
        pivot_rows.extend(column[first..][..pivots.len()].iter_mut().map(std::mem::take));
    }
    add_product(columns, by, &pivot_rows, n);
}
