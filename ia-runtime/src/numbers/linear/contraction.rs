//! The proof that `I - R·A` contracts, on which every enclosure rests.
//!
//! If `|I - R·A| ≤ G` and `G·v < v` for some `v > 0`, the spectral radius of `G` is below 1. Then `R` and
//! `A` are regular, and `|e| ≤ z + G·|e|` bounds `e` (Rump, 2010).

use ia_core::Interval;

use super::dense::relative_error;
use super::floating::{Floats, above, magnitude_times};

const MAX_INFLATIONS: usize = 60;

/// The matrix `G`.
pub(super) struct Majorant<'a> {
    /// Its entries, up to sign.
    pub entries: Floats,
    /// `R` and `A`, if the rounding errors of their product are still to be added. Applying `|R|·|A|` to
    /// vectors saves forming it.
    pub factors: Option<[&'a Floats; 2]>,
}

impl Majorant<'_> {
    /// An upper bound on `G·v`.
    fn times(&self, v: &[f64]) -> Vec<f64> {
        let mut image = magnitude_times(&self.entries, v);
        if let Some([r, a]) = self.factors {
            let underflow = above(v.iter().sum(), v.len()) * f64::MIN_POSITIVE;
            for (entry, size) in image.iter_mut().zip(magnitude_times(r, &magnitude_times(a, v))) {
                *entry = above(*entry + relative_error(v.len()) * size + underflow, 3);
            }
        }
        image
    }
}

pub(super) struct Contraction<'a> {
    majorant: Majorant<'a>,
    /// `v`.
    pub weights: Vec<f64>,
    /// Positive lower bounds on `v - G·v`.
    margins: Vec<f64>,
}

impl<'a> Contraction<'a> {
    /// Inflates `scales` until `G` maps them to less than `rate` times themselves.
    pub fn prove(majorant: Majorant<'a>, scales: &[f64], rate: f64) -> Option<Self> {
        let mut weights = scales.to_vec();
        for _ in 0..MAX_INFLATIONS {
            let image = majorant.times(&weights);
            if image.iter().zip(&weights).all(|(image, weight)| *image < rate * weight) {
                let margins = weights.iter().zip(image).map(|(&v, image)| (Interval::from(v) - image).inf());
                return Some(Self { margins: margins.collect(), majorant, weights });
            }
            weights = scales.iter().zip(image).map(|(scale, image)| scale + image / rate).collect();
            if !weights.iter().all(|weight| weight.is_finite()) {
                break;
            }
        }
        None
    }

    /// A number `t` with `(I - G)⁻¹·|z| ≤ t·v`.
    pub fn reach(&self, z: &[Interval]) -> f64 {
        z.iter().zip(&self.margins).map(|(z, margin)| above(z.mag() / margin, 1)).fold(0.0, f64::max)
    }

    /// Encloses each `e` that lies in `z + (I - R·A)·e`, by Krawczyk's iteration on its magnitude.
    pub fn enclose(&self, z: &[Interval]) -> Vec<Interval> {
        let reach = self.reach(z);
        let mut bound: Vec<_> = self.weights.iter().map(|weight| above(reach * weight, 1)).collect();
        let mut spread = Vec::new();
        for _ in 0..MAX_INFLATIONS {
            spread = self.majorant.times(&bound);
            let mut has_gained = false;
            for ((bound, z), spread) in bound.iter_mut().zip(z).zip(&spread) {
                let next = above(z.mag() + spread, 2);
                has_gained |= next < 0.99 * *bound;
                *bound = bound.min(next);
            }
            if !has_gained {
                break;
            }
        }
        z.iter().zip(spread).map(|(&z, spread)| z + super::floating::ball(0.0, spread)).collect()
    }
}
