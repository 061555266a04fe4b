//! A polytope inside the cube `[-1, 1]ⁿ`, and safe bounds on it.

use crate::numbers::linear::dense::{UNDERFLOW, relative_error};
use crate::numbers::sides;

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
        (self.columns, self.is_empty) = (columns, false);
        self.rows.clear();
        self.entries.clear();
    }

    #[inline(always)]
    pub fn entries(&self, row: &Row) -> &[(u32, f64)] {
        &self.entries[row.start as usize..row.end as usize]
    }

    /// Adds `lower ≤ Σ a u ≤ upper`, scaled and rounded outward, unless it cuts nothing off the cube.
    #[inline(always)]
    pub fn add(&mut self, terms: &[(u32, f64)], lower: f64, upper: f64, source: usize) {
        let (largest, norm) =
            terms.iter().fold((0.0_f64, 0.0), |(max, sum), t| (max.max(t.1.abs()), sum + t.1.abs()));
        let error = relative_error(terms.len());
        let norm = norm * (1.0 + error);
        self.is_empty |= lower > norm || upper < -norm;
        if !(largest > 1e-280 && norm < 1e280) || !(lower > -norm || upper < norm) || self.is_empty {
            return;
        }
        let (scale, start) = (1.0 / largest, self.entries.len() as u32);
        let reach = norm * scale * (1.0 + error);
        let mut slack = error * reach;
        for &(column, coefficient) in terms {
            let coefficient = coefficient * scale;
            // Negligible entries only invite bad pivots.
            if coefficient.abs() < 1e-11 {
                slack += 2.0 * coefficient.abs()
            } else {
                self.entries.push((column, coefficient))
            }
        }
        // A side that does not cut is put well clear of the cube, and NaN counts as such a side.
        let lower = if lower > -norm { lower * scale - slack } else { -1.5 * reach };
        let upper = if upper < norm { upper * scale + slack } else { 1.5 * reach };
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

    /// A lower bound on `sign · u[column]` over the polytope, valid for any `multipliers` of its rows
    /// (Neumaier and Shcherbina, 2004). With a sign of zero, a positive bound proves it empty.
    #[inline(always)]
    pub fn safe_bound(&mut self, column: usize, sign: f64, multipliers: &[(usize, f64)]) -> f64 {
        sides::reset(&mut self.reduced, self.columns, 0.0);
        self.reduced[column] = sign;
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
        let safe = bound - rest - relative_error(2 * multipliers.len() + self.columns) * size - UNDERFLOW;
        if safe.is_finite() { safe } else { f64::NEG_INFINITY }
    }
}
