//! A polytope inside the cube `[-1, 1]ⁿ`, and safe bounds on it.

use crate::numbers::linear::dense::{UNDERFLOW, relative_error};
use crate::numbers::sides;

/// A row beyond these sizes is left out: scaling it could overflow or underflow.
const LEAST_ENTRY: f64 = 1e-280;
const LARGEST_NORM: f64 = 1e280;

/// A smaller scaled entry only invites bad pivots, so it goes into the row's bounds instead.
const NEGLIGIBLE_ENTRY: f64 = 1e-11;

/// A side that does not cut is put this many reaches out: well clear of the cube, and within [`Row::reach`]'s limit.
const CLEAR_OF_CUBE: f64 = 1.5;

/// `lower ≤ a · u ≤ upper`, with `|a| ≤ 1` in each entry and both bounds finite.
#[derive(Clone, Copy, Debug)]
pub(super) struct Row {
    start: u32,
    end: u32,
    pub lower: f64,
    pub upper: f64,
    /// At least `Σ |a|`, and at least half the magnitude of each bound.
    reach: f64,
    /// What the row came from.
    pub source: u32,
    /// The factor that it was scaled by.
    pub scale: f64,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Polytope {
    pub columns: usize,
    pub rows: Vec<Row>,
    entries: Vec<(u32, f64)>,
    /// Whether a single row already excludes the whole cube.
    pub is_empty: bool,
    /// The objective less the rows' multiples, from the last bound.
    pub reduced: Vec<f64>,
}

impl Polytope {
    pub fn reset(&mut self, columns: usize) {
        self.columns = columns;
        self.is_empty = false;
        self.rows.clear();
        self.entries.clear();
    }

    #[inline(always)]
    pub fn entries(&self, row: &Row) -> &[(u32, f64)] {
        &self.entries[row.start as usize..row.end as usize]
    }

    /// Adds `lower ≤ Σ a u ≤ upper`, scaled and rounded outward, unless it cuts nothing off the cube.
    ///
    /// On the cube `|Σ a u| ≤ Σ |a|`, so a range beyond that proves the polytope empty. Leaving a row out is
    /// always sound.
    #[inline(always)]
    pub fn add(&mut self, terms: &[(u32, f64)], lower: f64, upper: f64, source: usize) {
        let (largest, norm) =
            terms.iter().fold((0.0_f64, 0.0), |(max, sum), &(_, a)| (max.max(a.abs()), sum + a.abs()));
        let error = relative_error(terms.len());
        let norm = norm * (1.0 + error);
        self.is_empty |= lower > norm || upper < -norm;
        let can_scale = largest > LEAST_ENTRY && norm < LARGEST_NORM;
        // A bound that is NaN does not cut.
        let (cuts_below, cuts_above) = (lower > -norm, upper < norm);
        if !can_scale || !(cuts_below || cuts_above) || self.is_empty {
            return;
        }
        let (scale, start) = (1.0 / largest, self.entries.len() as u32);
        let reach = norm * scale * (1.0 + error);
        let mut slack = error * reach;
        for &(column, coefficient) in terms {
            let coefficient = coefficient * scale;
            if coefficient.abs() < NEGLIGIBLE_ENTRY {
                slack += 2.0 * coefficient.abs()
            } else {
                self.entries.push((column, coefficient))
            }
        }
        let lower = if cuts_below { lower * scale - slack } else { -CLEAR_OF_CUBE * reach };
        let upper = if cuts_above { upper * scale + slack } else { CLEAR_OF_CUBE * reach };
        debug_assert!(lower.is_finite() && upper.is_finite());
        self.rows.push(Row {
            start,
            end: self.entries.len() as u32,
            lower,
            upper,
            reach,
            source: source as u32,
            scale,
        });
    }

    /// Whether these multipliers prove it empty (Farkas's lemma): they bound zero below by a positive number.
    #[inline(always)]
    pub fn is_refuted_by(&mut self, multipliers: &[(usize, f64)]) -> bool {
        self.safe_bound(0, 0.0, multipliers) > 0.0
    }

    /// A lower bound on `c · u = sign · u[column]` over the polytope (Neumaier and Shcherbina, 2004).
    ///
    /// For any multipliers `y` of the rows, `c · u = y · A u + r · u` with `r = c - Aᵀ y`. The rows' bounds
    /// bound the first term, and on the cube the second is at least `-Σ |r|`. So there is no condition on `y`.
    #[inline(always)]
    pub fn safe_bound(&mut self, column: usize, sign: f64, multipliers: &[(usize, f64)]) -> f64 {
        debug_assert!(sign.abs() <= 1.0);
        sides::reset(&mut self.reduced, self.columns, 0.0);
        self.reduced[column] = sign;
        // `size` bounds the magnitudes of all that is summed: one for `c`, and for each row two reaches for its
        // bound and one for its entries.
        let (mut bound, mut size) = (0.0, 1.0);
        for &(index, multiplier) in multipliers {
            let row = self.rows[index];
            bound += multiplier * if multiplier > 0.0 { row.lower } else { row.upper };
            size += 3.0 * multiplier.abs() * row.reach;
            for &(j, coefficient) in &self.entries[row.start as usize..row.end as usize] {
                self.reduced[j as usize] -= multiplier * coefficient;
            }
        }
        let rest: f64 = self.reduced.iter().map(|cost| cost.abs()).sum();
        let rounding = relative_error(2 * multipliers.len() + self.columns) * size;
        let safe = bound - rest - rounding - UNDERFLOW;
        if safe.is_finite() { safe } else { f64::NEG_INFINITY }
    }
}
