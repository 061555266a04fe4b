//! Linear inequalities that the columns satisfy on a box, in coordinates scaled to `[-1, 1]`.

use ia_core::backend::{Batch, Slot};
use ia_core::budget;
use ia_core::interval::{between, bounds};
use ia_core::op::decode;
use ia_core::{Interval, Regularity};

use super::polytope::Polytope;
use super::skeleton::{Curve, Relation, Skeleton};
use crate::numbers::linear::dense::{UNDERFLOW, centre_radius, relative_error};
use crate::numbers::sides;

const INFINITY: f64 = f64::INFINITY;

/// A form on the current box: `Σ coefficient · u + offset`, for some offset between two bounds.
#[derive(Clone, Copy, Debug)]
struct Scaled {
    start: usize,
    end: usize,
    offset: (f64, f64),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Cutter {
    pub polytope: Polytope,
    /// The range of each form.
    pub ranges: Vec<Interval>,
    /// Each column is `centre + radius · u`. The radius is zero for one that is too wide to scale.
    pub scales: Vec<(f64, f64)>,
    forms: Vec<Scaled>,
    terms: Vec<(u32, f64)>,
    /// The row under construction, and each column's place in it plus one.
    row: Vec<(u32, f64)>,
    places: Vec<u32>,
    source: usize,
}

impl Cutter {
    /// Rebuilds the polytope for the current ranges.
    #[inline(always)]
    pub fn build(&mut self, skeleton: &Skeleton, curves: &mut [Curve]) {
        self.scale(skeleton);
        self.polytope.reset(skeleton.columns.len());
        sides::reset(&mut self.places, skeleton.columns.len(), 0);
        for (index, &relation) in skeleton.relations.iter().enumerate() {
            self.source = index;
            match relation {
                Relation::Constraint(form, range) => self.cut([(form, 1.0)], range.inf(), range.sup()),
                Relation::Product(forms) => self.product(forms),
                Relation::Square(forms) => self.square(forms),
                Relation::Curve(forms, curve) => self.curve(forms, &mut curves[curve], None),
                Relation::Extreme([a, b, c], sign) => {
                    self.cut([(c, sign), (a, -sign)], 0.0, INFINITY);
                    self.cut([(c, sign), (b, -sign)], 0.0, INFINITY);
                }
                Relation::Magnitude([a, b]) => {
                    self.cut([(b, 1.0), (a, -1.0)], 0.0, INFINITY);
                    self.cut([(b, 1.0), (a, 1.0)], 0.0, INFINITY);
                    self.secant([a, b], self.ends(a).map(Interval::abs), Interval::ONE);
                }
            }
        }
        budget::spend(30 * self.polytope.rows.len() as u64 + 8 * self.terms.len() as u64);
    }

    /// Adds a tangent to a relation's curve where its argument is `at`.
    pub fn add_tangent(&mut self, skeleton: &Skeleton, curves: &mut [Curve], relation: usize, at: f64) {
        self.source = relation;
        match skeleton.relations[relation] {
            Relation::Square(forms) => self.square_tangent(forms, at),
            Relation::Curve(forms, curve) => self.curve(forms, &mut curves[curve], Some(at)),
            _ => {}
        }
    }

    /// A form's approximate value at the scaled point `u`.
    pub fn value(&self, form: usize, u: &[f64]) -> f64 {
        let Scaled { start, end, offset } = self.forms[form];
        self.terms[start..end].iter().map(|&(j, a)| a * u[j as usize]).sum::<f64>()
            + 0.5 * (offset.0 + offset.1)
    }

    #[inline(always)]
    fn scale(&mut self, skeleton: &Skeleton) {
        let is_tame = |range: Interval| range.mag() < 1e100;
        self.scales.clear();
        let ranges = skeleton.columns.iter().map(|&form| self.ranges[form]);
        self.scales
            .extend(ranges.map(|range| if is_tame(range) { centre_radius(range) } else { (0.0, 0.0) }));
        self.forms.clear();
        self.terms.clear();
        for form in &skeleton.forms {
            let (start, mut rest) = (self.terms.len(), form.constant);
            let (mut middle, mut size, mut spread) = (0.0, 0.0, 0.0);
            for &(column, coefficient) in &form.terms {
                let range = self.ranges[skeleton.columns[column as usize]];
                if !is_tame(range) || !is_tame(coefficient) {
                    rest += coefficient * range;
                    continue;
                }
                let ((centre, radius), (factor, doubt)) =
                    (self.scales[column as usize], centre_radius(coefficient));
                middle += factor * centre;
                size += factor.abs() * (centre.abs() + radius);
                spread += doubt * (centre.abs() + radius);
                if radius > 0.0 {
                    self.terms.push((column, factor * radius));
                }
            }
            // The margin also covers the roundings of any cut that is made of this form.
            let (inf, sup) = bounds(rest);
            let error = relative_error(form.terms.len() + 4);
            let margin = |bound: f64| spread * (1.0 + error) + error * (size + bound.abs()) + UNDERFLOW;
            let offset = (middle + inf - margin(inf), middle + sup + margin(sup));
            self.forms.push(Scaled { start, end: self.terms.len(), offset });
        }
    }

    /// Adds `lower ≤ Σ factor · form ≤ upper`, where each bound may be off by a few roundings.
    #[inline(always)]
    fn cut<const K: usize>(&mut self, parts: [(usize, f64); K], lower: f64, upper: f64) {
        let margin = |bound: f64| relative_error(K) * bound.abs() + UNDERFLOW;
        let (mut lower, mut upper) = (lower - margin(lower), upper + margin(upper));
        self.row.clear();
        if !(lower < INFINITY && upper > -INFINITY)
            || parts.iter().any(|part| part.1.is_nan() || part.1.abs() > 1e100)
        {
            return;
        }
        for (form, factor) in parts.into_iter().filter(|part| part.1 != 0.0) {
            let Scaled { start, end, offset: (least, most) } = self.forms[form];
            let (least, most) = if factor > 0.0 { (least, most) } else { (most, least) };
            (lower, upper) = (lower - factor * most, upper - factor * least);
            for &(column, coefficient) in &self.terms[start..end] {
                let place = &mut self.places[column as usize];
                if *place == 0 {
                    self.row.push((column, factor * coefficient));
                    *place = self.row.len() as u32;
                } else {
                    self.row[*place as usize - 1].1 += factor * coefficient;
                }
            }
        }
        self.row.iter().for_each(|&(column, _)| self.places[column as usize] = 0);
        // An overflow may have turned a bound the wrong way.
        if lower < INFINITY && upper > -INFINITY {
            self.polytope.add(&self.row, lower, upper, self.source);
        }
    }

    /// McCormick's planes: each factor's distance to one of its bounds has a known sign.
    #[inline(always)]
    fn product(&mut self, [a, b, c]: [usize; 3]) {
        let ((a_low, a_high), (b_low, b_high)) = (bounds(self.ranges[a]), bounds(self.ranges[b]));
        for (p, q) in [(a_low, b_low), (a_high, b_high)] {
            self.cut([(c, 1.0), (a, -q), (b, -p)], -p * q, INFINITY);
        }
        for (p, q) in [(a_low, b_high), (a_high, b_low)] {
            self.cut([(c, 1.0), (a, -q), (b, -p)], -INFINITY, -p * q);
        }
    }

    #[inline(always)]
    fn square(&mut self, [a, b]: [usize; 2]) {
        let (low, high) = bounds(self.ranges[a]);
        for at in [low, 0.5 * (low + high), high] {
            self.square_tangent([a, b], at);
        }
        self.secant([a, b], self.ends(a).map(Interval::sqr), Interval::ONE);
    }

    #[inline(always)]
    fn square_tangent(&mut self, [a, b]: [usize; 2], at: f64) {
        self.cut([(b, 1.0), (a, -2.0 * at)], -at * at, INFINITY);
    }

    fn ends(&self, form: usize) -> [Interval; 2] {
        [self.ranges[form].inf().into(), self.ranges[form].sup().into()]
    }

    /// A function strays from its chord by at most `curvature · width² / 8`, on the side that it bends to.
    /// Only the sides that are better than a tangent's are cut.
    fn secant(&mut self, [a, b]: [usize; 2], values: [Interval; 2], curvature: Interval) {
        let ends = self.ends(a);
        let slope = (values[1].mid() - values[0].mid()) / (ends[1].sup() - ends[0].sup());
        let chord = (values[0] - slope * ends[0]).hull(values[1] - slope * ends[1]);
        let range = chord - curvature * between(0.0, 0.125) * (ends[1] - ends[0]).sqr();
        let lower = if curvature.inf() >= 0.0 { -INFINITY } else { range.inf() };
        let upper = if curvature.sup() <= 0.0 { INFINITY } else { range.sup() };
        if sides::is_bounded(&values) && !range.is_empty() {
            self.cut([(b, 1.0), (a, -slope)], lower, upper);
        }
    }

    /// Cuts by Taylor's theorem with the curvature on the whole range: at its ends and middle, with the
    /// secant, or else at the given point only.
    fn curve(&mut self, [a, b]: [usize; 2], curve: &mut Curve, only: Option<f64>) {
        let range = self.ranges[a];
        let (low, high) = bounds(range);
        let interior = between(low.next_up(), high.next_down());
        if !range.is_common() || interior.is_empty() {
            return;
        }
        let points = [only.unwrap_or(range.mid()).clamp(low, high), low, high];
        let points = &points[..if only.is_some() { 1 } else { 3 }];
        let mut lanes = Batch::splat(range);
        points.iter().enumerate().for_each(|(index, &at)| lanes.set_lane(index + 1, at.into()));
        curve.machine.run_lanes(&[lanes], points.len() + 1);
        budget::spend(curve.machine.cost() + 200);
        let output = |index: usize, lane: usize| curve.machine.output(index).lane(lane);
        let (curvature, level) = (output(2, 0), decode(output(3, 0)));
        let values = [1, 2, 3].map(|lane| output(0, lane));
        let slopes = [1, 2, 3].map(|lane| output(1, lane));
        if level < Regularity::Smooth {
            // A root is continuous up to zero and smooth beyond it, which is enough.
            curve.machine.run_lanes(&[Batch::splat(interior)], 1);
            let is_smooth_inside = decode(curve.machine.output(3).lane(0)) == Regularity::Smooth;
            if !(curve.is_elementary && level >= Regularity::Continuous && is_smooth_inside) {
                return;
            }
        }
        let is_bent_both_ways = curvature.inf() < 0.0 && curvature.sup() > 0.0;
        for (index, &at) in points.iter().enumerate().take(if is_bent_both_ways { 1 } else { 3 }) {
            let (slope, offset) = (slopes[index].mid(), range - at);
            let rest = values[index] - slope * Interval::from(at) + (slopes[index] - slope) * offset;
            let rest = rest + 0.5 * curvature * offset.sqr();
            if slopes[index].is_common() && !rest.is_empty() {
                let lower =
                    if curvature.sup() <= 0.0 && curvature.inf() < 0.0 { -INFINITY } else { rest.inf() };
                let upper =
                    if curvature.inf() >= 0.0 && curvature.sup() > 0.0 { INFINITY } else { rest.sup() };
                self.cut([(b, 1.0), (a, -slope)], lower, upper);
            }
        }
        if only.is_none() {
            self.secant([a, b], [values[1], values[2]], curvature);
        }
    }
}
