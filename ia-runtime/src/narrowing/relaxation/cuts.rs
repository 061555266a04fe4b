//! Linear inequalities that the columns satisfy on a box, in coordinates scaled to `[-1, 1]`.
//!
//! Each holds at every solution in the box, with the columns at their terms' values. Leaving one out is always
//! sound, so that is what happens on overflow, or where a theorem's conditions are not proved.

use ia_core::interval::{between, bounds};
use ia_core::{Interval, budget};

use super::curve::{Curve, Expansions, interior};
use super::polytope::Polytope;
use super::skeleton::{Form, Relation, Skeleton};
use crate::numbers::linear::dense::{UNDERFLOW, centre_radius, relative_error};
use crate::numbers::sides;

const INFINITY: f64 = f64::INFINITY;

/// Stands for the curvature of any convex function in [`Cutter::secant`], which then uses only its sign.
const CONVEX: Interval = Interval::ONE;

/// A product of three numbers up to this size cannot overflow: a range, a coefficient and a cut's factor.
const TAME: f64 = 1e100;

#[inline(always)]
fn is_tame(range: Interval) -> bool {
    range.mag() < TAME
}

/// A column is `centre + radius · u`. The radius is zero for one that is fixed, or too wide to scale.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scale {
    pub centre: f64,
    pub radius: f64,
}

impl Scale {
    #[inline(always)]
    fn covering(range: Interval) -> Self {
        let (centre, radius) = if is_tame(range) { centre_radius(range) } else { (0.0, 0.0) };
        Self { centre, radius }
    }
}

/// A form on the current box: `Σ coefficient · u + offset`, for some offset from `least` to `most`.
#[derive(Clone, Copy, Debug)]
struct Scaled {
    /// Where its coefficients are in [`Cutter::terms`].
    start: usize,
    end: usize,
    least: f64,
    most: f64,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Cutter {
    pub polytope: Polytope,
    /// The range of each form.
    pub ranges: Vec<Interval>,
    pub scales: Vec<Scale>,
    forms: Vec<Scaled>,
    terms: Vec<(u32, f64)>,
    /// The row under construction, and each column's place in it plus one.
    row: Vec<(u32, f64)>,
    places: Vec<u32>,
    /// The relation that is being cut.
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
                Relation::Curve(forms, curve) => self.curve(forms, &mut curves[curve]),
                Relation::Extreme(forms, sign) => self.extreme(forms, sign),
                Relation::Magnitude(forms) => self.magnitude(forms),
            }
        }
        budget::spend(30 * self.polytope.rows.len() as u64 + 8 * self.terms.len() as u64);
    }

    /// Adds a tangent to a relation's curve where its argument is `at`.
    pub fn add_tangent(&mut self, skeleton: &Skeleton, curves: &mut [Curve], relation: usize, at: f64) {
        self.source = relation;
        match skeleton.relations[relation] {
            Relation::Square(forms) => self.square_tangent(forms, at),
            Relation::Curve(forms, curve) => self.curve_tangent(forms, &mut curves[curve], at),
            _ => {}
        }
    }

    /// A form's approximate value at the scaled point `u`.
    pub fn value(&self, form: usize, u: &[f64]) -> f64 {
        let Scaled { start, end, least, most } = self.forms[form];
        self.terms[start..end].iter().map(|&(j, a)| a * u[j as usize]).sum::<f64>() + 0.5 * (least + most)
    }

    #[inline(always)]
    fn scale(&mut self, skeleton: &Skeleton) {
        self.scales.clear();
        self.scales.extend(skeleton.columns.iter().map(|&form| Scale::covering(self.ranges[form])));
        self.forms.clear();
        self.terms.clear();
        for form in &skeleton.forms {
            self.push_scaled(form, &skeleton.columns);
        }
    }

    /// Rewrites a form in `u`. All that is not linear in `u` with a double for a coefficient goes into the offset.
    #[inline(always)]
    fn push_scaled(&mut self, form: &Form, columns: &[usize]) {
        let (start, mut rest) = (self.terms.len(), form.constant);
        // The value at the centre, the terms' magnitude, and what the coefficients' widths can add.
        let (mut middle, mut size, mut spread) = (0.0, 0.0, 0.0);
        for &(column, coefficient) in &form.terms {
            let range = self.ranges[columns[column as usize]];
            if !is_tame(range) || !is_tame(coefficient) {
                rest += coefficient * range;
                continue;
            }
            let Scale { centre, radius } = self.scales[column as usize];
            let (factor, doubt) = centre_radius(coefficient);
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
        let (least, most) = (middle + inf - margin(inf), middle + sup + margin(sup));
        self.forms.push(Scaled { start, end: self.terms.len(), least, most });
    }

    /// Adds `lower ≤ Σ factor · form ≤ upper`, where each bound may be off by a few roundings.
    #[inline(always)]
    fn cut<const K: usize>(&mut self, parts: [(usize, f64); K], lower: f64, upper: f64) {
        let margin = |bound: f64| relative_error(K) * bound.abs() + UNDERFLOW;
        let (mut lower, mut upper) = (lower - margin(lower), upper + margin(upper));
        self.row.clear();
        if !(lower < INFINITY && upper > -INFINITY)
            || parts.iter().any(|&(_, factor)| factor.is_nan() || factor.abs() > TAME)
        {
            return;
        }
        for (form, factor) in parts.into_iter().filter(|&(_, factor)| factor != 0.0) {
            let Scaled { start, end, least, most } = self.forms[form];
            let (least, most) = if factor > 0.0 { (least, most) } else { (most, least) };
            lower -= factor * most;
            upper -= factor * least;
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

    /// A maximum is at least each of its arguments.
    #[inline(always)]
    fn extreme(&mut self, [a, b, c]: [usize; 3], sign: f64) {
        self.cut([(c, sign), (a, -sign)], 0.0, INFINITY);
        self.cut([(c, sign), (b, -sign)], 0.0, INFINITY);
    }

    /// `|a|` is at least `±a`, and is convex, so it lies below its chord.
    #[inline(always)]
    fn magnitude(&mut self, [a, b]: [usize; 2]) {
        self.cut([(b, 1.0), (a, -1.0)], 0.0, INFINITY);
        self.cut([(b, 1.0), (a, 1.0)], 0.0, INFINITY);
        self.secant([a, b], self.ends(a).map(Interval::abs), CONVEX);
    }

    /// McCormick's planes (1976): `(a - p)(b - q)` has a known sign if `p` and `q` are bounds of `a` and `b`.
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
        self.secant([a, b], self.ends(a).map(Interval::sqr), CONVEX);
    }

    /// `(a - at)² ≥ 0`.
    #[inline(always)]
    fn square_tangent(&mut self, [a, b]: [usize; 2], at: f64) {
        self.cut([(b, 1.0), (a, -2.0 * at)], -at * at, INFINITY);
    }

    fn ends(&self, form: usize) -> [Interval; 2] {
        [self.ranges[form].inf().into(), self.ranges[form].sup().into()]
    }

    /// A function strays from its chord by at most `curvature · width² / 8`, on the side that it bends to.
    /// `values` must enclose it at the ends of the range of `a`, and `curvature` its second derivative between.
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

    /// Tangents at the middle and the ends of the argument's range, and the secant.
    fn curve(&mut self, [a, b]: [usize; 2], curve: &mut Curve) {
        let range = self.ranges[a];
        if !is_wide(range) {
            return;
        }
        let (low, high) = bounds(range);
        let Some(expansions) = curve.expand(range, [range.mid().clamp(low, high), low, high]) else { return };
        self.tangents([a, b], &expansions);
        let [_, at_low, at_high] = expansions.points;
        self.secant([a, b], [at_low.value, at_high.value], expansions.curvature);
    }

    fn curve_tangent(&mut self, [a, b]: [usize; 2], curve: &mut Curve, at: f64) {
        let range = self.ranges[a];
        if !is_wide(range) {
            return;
        }
        let (low, high) = bounds(range);
        if let Some(expansions) = curve.expand(range, [at.clamp(low, high)]) {
            self.tangents([a, b], &expansions);
        }
    }

    /// Taylor's theorem: `f(a)` is in `f(p) + f'(p) (a - p) + ½ f'' (a - p)²`. [`Curve::expand`] has tested its
    /// conditions. A curve that bends one way is cut on one side only, as the secant is better on the other.
    fn tangents<const K: usize>(&mut self, [a, b]: [usize; 2], expansions: &Expansions<K>) {
        let (range, curvature) = (self.ranges[a], expansions.curvature);
        let (may_bend_down, may_bend_up) = (curvature.inf() < 0.0, curvature.sup() > 0.0);
        let count = if may_bend_down && may_bend_up { 1 } else { K };
        for point in &expansions.points[..count] {
            let (slope, offset) = (point.slope.mid(), range - point.at);
            let rest = point.value - slope * Interval::from(point.at) + (point.slope - slope) * offset;
            let rest = rest + 0.5 * curvature * offset.sqr();
            if point.slope.is_common() && !rest.is_empty() {
                let lower = if may_bend_down && !may_bend_up { -INFINITY } else { rest.inf() };
                let upper = if may_bend_up && !may_bend_down { INFINITY } else { rest.sup() };
                self.cut([(b, 1.0), (a, -slope)], lower, upper);
            }
        }
    }
}

/// Whether a range is bounded, and has a double strictly inside it.
fn is_wide(range: Interval) -> bool {
    range.is_common() && !interior(range).is_empty()
}
