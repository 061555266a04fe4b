//! What must hold of every function, on sampled boxes and points.

use ia::prelude::*;
use ia_core::graph::Definition;
use ia_runtime::problems::function::{Shape, graph_of};
use rug::Float;

use crate::exact::{Exact, Missing, evaluate, float, is_near};

/// SplitMix64.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        ((mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb) >> 32) as usize % limit
    }

    pub fn pick<T: Copy>(&mut self, all: &[T]) -> T {
        all[self.below(all.len())]
    }

    /// Favours the halves, where kinks and edges lie.
    fn number(&mut self) -> f64 {
        let steps = self.pick(&[2, 1_000_003]);
        self.below(6 * steps + 1) as f64 / steps as f64 - 3.0
    }

    pub fn side(&mut self) -> Interval {
        let (start, width) = (self.number(), self.pick(&[0.0, 1e-9, 1e-3, 0.125, 0.5, 0.5, 1.0, 4.0]));
        let side = Interval::new(start, start + width).unwrap();
        match self.below(40) {
            0 => side + interval!(0, f64::INFINITY),
            1 => Interval::ENTIRE,
            _ => side,
        }
    }

    pub fn point_in(&mut self, side: Interval) -> f64 {
        let side = side.intersection(interval!(-8, 8));
        let inside = side.inf() + side.width() * self.below(1001) as f64 / 1000.0;
        self.pick(&[side.inf(), side.sup(), 0.0, inside, inside]).clamp(side.inf(), side.sup()) + 0.0
    }
}

/// A function's exact result of some index, at a point.
pub type Reference<'a> = &'a dyn Fn(usize, &[Float]) -> Exact;

/// The central difference along each of `axes` in turn.
fn difference(reference: Reference, result: usize, point: &[Float], axes: &[usize]) -> Option<Float> {
    let Some((&axis, rest)) = axes.split_first() else {
        return reference(result, point).ok().map(|real| real.value);
    };
    let step = 2_f64.powi(-90);
    let [left, right] = [-step, step].map(|step| {
        let mut moved = point.to_vec();
        moved[axis] += step;
        difference(reference, result, &moved, rest)
    });
    Some((right? - left?) / (2.0 * step))
}

fn is_smooth(curvature: Option<Float>) -> bool {
    curvature.is_some_and(|curvature| curvature.abs() < 1e6)
}

/// What a function gives on one box, flattened.
pub struct Enclosures {
    /// Natural, centered, Taylor and sharpest.
    forms: [Vec<Interval>; 4],
    level: Regularity,
    jacobian: Vec<Interval>,
}

/// A function with its types erased, so that the checks are compiled once.
pub trait Subject {
    fn enclosures(&self, x: &[Interval]) -> Enclosures;
    fn contracted(&self, x: &[Interval], targets: &[Interval]) -> Vec<Interval>;
    fn graph(&self) -> (&Definition, Vec<Interval>);
}

pub struct Erased<F, const N: usize>(pub F);

fn flattened<S: Shape>(values: S) -> Vec<Interval> {
    (0..S::LEN).map(|index| values.at(index)).collect()
}

impl<F: Function<N>, const N: usize> Subject for Erased<F, N> {
    fn enclosures(&self, x: &[Interval]) -> Enclosures {
        let (f, x) = (&self.0, x.try_into().unwrap());
        let forms = [f.natural(x), f.centered(x), f.taylor(x), f.enclose(x)].map(flattened);
        Enclosures { forms, level: f.regularity(x), jacobian: flattened(f.jacobian(x)) }
    }

    fn contracted(&self, x: &[Interval], targets: &[Interval]) -> Vec<Interval> {
        let (mut x, mut target) = (x.try_into().unwrap(), F::Output::ZERO);
        targets.iter().enumerate().for_each(|(index, &value)| target.put(index, value));
        assert_ne!(self.0.contract(&mut x, target), x[0].is_empty());
        x.to_vec()
    }

    fn graph(&self) -> (&Definition, Vec<Interval>) {
        graph_of(&self.0).unwrap()
    }
}

/// Checks every form on a random box. Gives how many points had a value.
pub fn check_box(f: &dyn Subject, reference: Reference, random: &mut Random) -> usize {
    let Definition { graph, variables, parameters, results, .. } = f.graph().0;
    let x: Vec<_> = variables.iter().map(|_| random.side()).collect();
    let (Enclosures { forms, level, jacobian }, mut valued) = (f.enclosures(&x), 0);
    for _ in 0..3 {
        let point: Vec<_> = x.iter().map(|&side| random.point_in(side)).collect();
        let (precise, mut targets) = (point.iter().map(float).collect::<Vec<_>>(), Vec::new());
        let context = || {
            let labelled: Vec<_> = results.iter().map(|&id| ("f".into(), id)).collect();
            format!("at {point:?} in {x:?}: {forms:?}\n{}", graph.formulas(&labelled, variables, parameters))
        };
        for index in 0..results.len() {
            assert!(forms.iter().all(|form| forms[3][index].is_subset(form[index])), "{}", context());
            let exact = reference(index, &precise);
            assert!(
                !matches!(exact, Err(Missing::Undefined)) || level == Regularity::Unknown,
                "{}",
                context()
            );
            let Ok(exact) = exact else { continue };
            assert!(forms.iter().all(|form| exact.lies_in(form[index])), "{exact:?} {}", context());
            // Whatever the box holds, a derivative that exists at an inner point is enclosed.
            let is_inner = (0..x.len()).all(|i| x[i].inf() < point[i] && point[i] < x[i].sup());
            let has_slope = |axis: &usize| {
                let curvature = difference(reference, index, &precise, &[*axis, *axis]);
                level >= Regularity::Lipschitz || (is_inner && is_smooth(curvature))
            };
            for axis in (0..x.len()).filter(has_slope) {
                let (slope, entry) =
                    (difference(reference, index, &precise, &[axis]), jacobian[index * x.len() + axis]);
                assert!(
                    slope.iter().all(|slope| is_near(slope, entry, 1e-20)),
                    "{slope:?} {entry:?} {}",
                    context()
                );
            }
            let nearest = exact.value.to_f64();
            let least = if exact.value == nearest { 0.0 } else { 1e-15 };
            let slack = random.pick(&[least, 0.5]) * (1.0 + nearest.abs()) + exact.doubt();
            targets.push(Interval::new(-slack, slack).unwrap() + nearest);
        }
        if targets.len() == results.len() {
            let narrowed = f.contracted(&x, &targets);
            let is_kept = (0..x.len()).all(|i| narrowed[i].contains(point[i]) && narrowed[i].is_subset(x[i]));
            assert!(is_kept, "{targets:?} gives {narrowed:?} {}", context());
            valued += 1;
        }
    }
    valued
}

pub fn check_hessian<const N: usize>(
    f: &impl Function<N, Output = Interval>,
    reference: Reference,
    x: [Interval; N],
    random: &mut Random,
) {
    let (point, [i, j]) = (x.map(|side| float(random.point_in(side))), [random.below(N), random.below(N)]);
    if f.regularity(&x) == Regularity::Smooth
        && let Some(curvature) = difference(reference, 0, &point, &[i, j])
    {
        let entry = f.hessian(&x)[i][j];
        assert!(
            is_near(&curvature, entry, 1e-20),
            "{curvature} {entry:?} on {x:?}:\n{}",
            f.formulas().unwrap()
        );
    }
}

/// Checks an annotated function: it is what the compiler made of the same text, and its enclosures hold.
pub fn check<const N: usize, const M: usize>(f: impl Function<N>, plain: impl Fn([f64; N]) -> [f64; M]) {
    check_erased(&Erased(f), &|point| plain(point.try_into().unwrap()).to_vec());
}

fn check_erased(f: &dyn Subject, plain: &dyn Fn(&[f64]) -> Vec<f64>) {
    let (Definition { graph, variables, results, .. }, parameters) = f.graph();
    let reference = |index: usize, point: &[Float]| evaluate(graph, results[index], point, &parameters);
    let (mut random, mut valued) = (Random(1), 0);
    for _ in 0..60 {
        valued += check_box(f, &reference, &mut random);
        let point: Vec<_> = variables.iter().map(|_| random.number()).collect();
        assert_eq!(plain(&point).len(), results.len());
        for (index, rounded) in plain(&point).into_iter().enumerate() {
            let exact = reference(index, &point.iter().map(float).collect::<Vec<_>>());
            let agrees = match &exact {
                Ok(exact) => rounded.is_finite() && is_near(&exact.value, rounded.into(), 1e-9),
                Err(why) => *why == Missing::Unsure || !rounded.is_finite(),
            };
            assert!(agrees, "result {index} at {point:?} is {exact:?}, not {rounded}");
        }
    }
    assert!(valued >= 10, "only {valued} points were checked");
}
