//! Taylor coefficients of expressions and of the solutions of differential equations, in interval
//! arithmetic, for one initial value or for one in each vector lane.

mod plan;
mod univariate;

use std::ops::RangeInclusive;

use self::plan::{Plan, Recurrence};
use ia_core::backend::{Batch, Slot, Stored, Task, dispatch};
use ia_core::graph::{Graph, NodeId};
use ia_core::op::{Rule, decode};
use ia_core::program::{Builder, Frame, Parameters};
use ia_core::step::pair;
use ia_core::tape::{Lanes, Machine};
use ia_core::{Interval, Regularity};
pub use plan::Source;
pub use univariate::{Expansion, piece};

/// Power series in `s` of some variables and of expressions in them.
pub struct Series<S> {
    plan: Plan,
    sources: Vec<Source>,
    /// Gives coefficient 0 of each row, and then the regularity.
    start: Machine<S>,
    order: usize,
    /// `order + 1` coefficients for each row.
    table: Vec<S>,
    /// `1/k`.
    reciprocals: Vec<S>,
}

/// A [`Slot`] that series can be computed on.
pub trait Coefficient: Lanes {
    /// Fills the table from order 1 on.
    fn extend(series: &mut Series<Self>, scale: f64);
}

struct Extend<'a, S> {
    series: &'a mut Series<S>,
    scale: f64,
}

/// What term `j` of a convolution is multiplied by.
#[derive(Clone, Copy)]
enum Weight {
    One,
    /// `j`, which differentiates the first series.
    Index,
}

macro_rules! coefficient {
    ($($slot:ty: $register:ident),*) => {$(
        impl Task for Extend<'_, $slot> {
            type Output = ();
            #[inline(always)]
            fn run<One: Stored<Memory = Interval>, Many: Stored<Memory = Batch>>(self) {
                self.series.extend::<$register>(self.scale);
            }
        }

        impl Coefficient for $slot {
            fn extend(series: &mut Series<Self>, scale: f64) {
                dispatch(Extend { series, scale });
            }
        }
    )*};
}

coefficient!(Interval: One, Batch: Many);

impl<S: Coefficient> Series<S> {
    /// Prepares `roots`, with one source for each variable of the graph.
    pub fn new(
        graph: &mut Graph,
        roots: &[NodeId],
        sources: Vec<Source>,
        parameters: &[Interval],
        order: usize,
    ) -> Self {
        let plan = Plan::new(graph, roots, &sources);
        let (mut builder, mut frame) = (Builder::new(graph, Parameters::Known(parameters)), Frame::default());
        let mut outputs: Vec<_> = plan.nodes.iter().map(|&id| builder.evaluate(&mut frame, id)).collect();
        outputs.push(builder.regularity(&mut frame, roots));
        Self {
            start: Machine::new(&builder.finish(&outputs)),
            table: vec![S::splat(Interval::ZERO); plan.nodes.len() * (order + 1)],
            reciprocals: (0..=order).map(|k| S::splat(Interval::from(k as f64).recip())).collect(),
            plan,
            sources,
            order,
        }
    }

    /// Expands around these initial values, and returns the least regularity of the roots over all lanes.
    ///
    /// Unless that is smooth, only coefficient 0 of a root and the first two of a variable mean anything.
    pub fn run(&mut self, initial: &[S], scale: f64) -> Regularity {
        self.start.run(initial);
        for (row, value) in self.table.chunks_mut(self.order + 1).zip(self.start.outputs()) {
            row[0] = *value;
        }
        S::extend(self, scale);
        let levels = self.start.output(self.plan.nodes.len());
        (0..S::LANES).map(|lane| decode(levels.lane(lane))).min().unwrap_or(Regularity::Unknown)
    }

    /// The coefficients of a variable.
    #[inline(always)]
    pub fn variable(&self, index: usize) -> &[S] {
        &self.table[index * (self.order + 1)..][..=self.order]
    }

    /// The coefficients of a root.
    pub fn root(&self, index: usize) -> &[S] {
        self.variable(self.plan.roots[index])
    }

    /// Fills the table one order at a time. A variable with `y′ = f` has `yₖ = scale·fₖ₋₁ / k`.
    #[inline(always)]
    fn extend<P: Stored<Memory = S>>(&mut self, scale: f64) {
        let (stride, scale) = (self.order + 1, P::load(&S::splat(scale.into())));
        for k in 1..=self.order {
            let rate = pair::mul(scale, P::load(&self.reciprocals[k]));
            for row in 0..self.plan.nodes.len() {
                if k <= self.plan.degrees[row] {
                    let value = match self.sources.get(row) {
                        Some(&Source::IntegralOf(root)) => pair::mul(rate, P::load(&self.root(root)[k - 1])),
                        // Only a clock has a degree above 0, and it has 1.
                        Some(Source::Clock | Source::Fixed) => scale,
                        None => self.coefficient::<P>(row, k),
                    };
                    self.table[row * stride + k] = value.store();
                }
            }
        }
    }

    #[inline(always)]
    fn at<P: Stored<Memory = S>>(&self, row: usize, k: usize) -> P {
        P::load(&self.table[row * (self.order + 1) + k])
    }

    /// The `j` from `least` on for which `aⱼ·bₖ₋ⱼ` may not be zero.
    #[inline(always)]
    fn overlap(&self, a: usize, b: usize, k: usize, least: usize) -> RangeInclusive<usize> {
        k.saturating_sub(self.plan.degrees[b]).max(least)..=k.min(self.plan.degrees[a])
    }

    /// `Σ weight·aⱼ·bₖ₋ⱼ`, over `j` from `least` on.
    #[inline(always)]
    fn convolution<P: Stored<Memory = S>>(
        &self,
        a: usize,
        b: usize,
        k: usize,
        least: usize,
        weight: Weight,
    ) -> P {
        let terms = self.overlap(a, b, k, least);
        let (a, b) = (self.variable(a), self.variable(b));
        let mut total = P::splat(0.0);
        for j in *terms.start()..terms.end() + 1 {
            let term = pair::mul(P::load(&a[j]), P::load(&b[k - j]));
            total = total.add_up(match weight {
                Weight::One => term,
                Weight::Index => term.mul_up(P::splat(j as f64)),
            });
        }
        total
    }

    /// Coefficient `k ≥ 1` of a row `z`, by the recurrences of Moore (1966).
    ///
    /// | `z` | `zₖ` |
    /// |---|---|
    /// | `a·b` | `Σ aⱼ·bₖ₋ⱼ` |
    /// | `a²` | twice the terms with `j > k/2`, and the square of the middle one if `k` is even |
    /// | `a/b` | `(aₖ - Σ bⱼ·zₖ₋ⱼ) / b₀`, over `j ≥ 1` |
    /// | `f(a)` | `Σ j·aⱼ·f′(a)ₖ₋ⱼ / k`, over `j ≥ 1` and over the arguments |
    #[inline(always)]
    fn coefficient<P: Stored<Memory = S>>(&self, row: usize, k: usize) -> P {
        match self.plan.recurrences[row] {
            Recurrence::Given => P::splat(0.0),
            Recurrence::Negation(a) => self.at::<P>(a, k).swap(),
            Recurrence::Sum(a, b) => self.at::<P>(a, k).add_up(self.at(b, k)),
            Recurrence::Difference(a, b) => pair::sub(self.at(a, k), self.at(b, k)),
            Recurrence::Product(a, b) => self.convolution::<P>(a, b, k, 0, Weight::One),
            Recurrence::Square(a) => {
                let half = self.convolution::<P>(a, a, k, k / 2 + 1, Weight::One);
                let middle =
                    if k.is_multiple_of(2) { pair::powi(self.at(a, k / 2), 2) } else { P::splat(0.0) };
                half.add_up(half).add_up(middle)
            }
            Recurrence::Quotient(a, b) => {
                let known = self.convolution::<P>(b, row, k, 1, Weight::One);
                pair::div(pair::sub(self.at(a, k), known), self.at(b, 0))
            }
            Recurrence::Chain(links) => {
                let mut total = P::splat(0.0);
                for (a, partial) in links.into_iter().flatten() {
                    total = total.add_up(self.convolution::<P>(a, partial, k, 1, Weight::Index));
                }
                pair::mul(total, P::load(&self.reciprocals[k]))
            }
            Recurrence::Select(condition, yes, no) => {
                let truth = &self.variable(condition)[0];
                let (yes, no) = (&self.variable(yes)[k], &self.variable(no)[k]);
                P::load(&Rule::Select.on_lanes(truth, yes, no, S::LANES))
            }
        }
    }
}

/// `Σ coefficient(k)·sᵏ` for `k < count`, in each lane.
pub fn horner(count: usize, coefficient: impl Fn(usize) -> Batch, s: &Batch) -> Batch {
    struct Horner<'a, F> {
        count: usize,
        coefficient: F,
        s: &'a Batch,
    }
    impl<F: Fn(usize) -> Batch> Task for Horner<'_, F> {
        type Output = Batch;
        #[inline(always)]
        fn run<One, Many: Stored<Memory = Batch>>(self) -> Batch {
            let s = Many::load(self.s);
            let mut total = Many::splat(0.0);
            for k in (0..self.count).rev() {
                total = pair::mul(s, total).add_up(Many::load(&(self.coefficient)(k)));
            }
            total.store()
        }
    }
    dispatch(Horner { count, coefficient, s })
}

/// The hull of the lanes from `first` on.
pub fn hull_of_lanes(batch: &Batch, first: usize) -> Interval {
    (first..Batch::LANES).fold(Interval::EMPTY, |hull, lane| hull.hull(batch.lane(lane)))
}
