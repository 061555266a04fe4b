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

struct Extend<'a, S>(&'a mut Series<S>, f64);

macro_rules! coefficient {
    ($($slot:ty: $register:ident),*) => {$(
        impl Task for Extend<'_, $slot> {
            type Output = ();
            #[inline(always)]
            fn run<One: Stored<Memory = Interval>, Many: Stored<Memory = Batch>>(self) {
                self.0.extend::<$register>(self.1);
            }
        }

        impl Coefficient for $slot {
            fn extend(series: &mut Series<Self>, scale: f64) {
                dispatch(Extend(series, scale));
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

    #[inline(always)]
    fn extend<P: Stored<Memory = S>>(&mut self, scale: f64) {
        let (stride, scale) = (self.order + 1, P::load(&S::splat(scale.into())));
        for k in 1..=self.order {
            let rate = pair::mul(scale, P::load(&self.reciprocals[k]));
            for row in 0..self.plan.nodes.len() {
                if k <= self.plan.degrees[row] {
                    let value = match self.sources.get(row) {
                        Some(&Source::IntegralOf(root)) => pair::mul(rate, P::load(&self.root(root)[k - 1])),
                        Some(_) => scale,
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

    /// `Σ aⱼ·bₖ₋ⱼ`, with each term times `j` if it is `WEIGHTED`.
    #[inline(always)]
    fn convolution<P: Stored<Memory = S>, const WEIGHTED: bool>(
        &self,
        a: usize,
        b: usize,
        k: usize,
        terms: RangeInclusive<usize>,
    ) -> P {
        let (a, b, mut total) = (self.variable(a), self.variable(b), P::splat(0.0));
        for j in *terms.start()..terms.end() + 1 {
            let term = pair::mul(P::load(&a[j]), P::load(&b[k - j]));
            total = total.add_up(if WEIGHTED { term.mul_up(P::splat(j as f64)) } else { term });
        }
        total
    }

    #[inline(always)]
    fn coefficient<P: Stored<Memory = S>>(&self, row: usize, k: usize) -> P {
        match self.plan.recurrences[row] {
            Recurrence::Given => P::splat(0.0),
            Recurrence::Negation(a) => self.at::<P>(a, k).swap(),
            Recurrence::Sum(a, b) => self.at::<P>(a, k).add_up(self.at(b, k)),
            Recurrence::Difference(a, b) => pair::sub(self.at(a, k), self.at(b, k)),
            Recurrence::Product(a, b) => self.convolution::<P, false>(a, b, k, self.overlap(a, b, k, 0)),
            Recurrence::Square(a) => {
                let half = self.convolution::<P, false>(a, a, k, self.overlap(a, a, k, k / 2 + 1));
                let middle =
                    if k.is_multiple_of(2) { pair::powi(self.at(a, k / 2), 2) } else { P::splat(0.0) };
                half.add_up(half).add_up(middle)
            }
            Recurrence::Quotient(a, b) => {
                let known = self.convolution::<P, false>(b, row, k, self.overlap(b, row, k, 1));
                pair::div(pair::sub(self.at(a, k), known), self.at(b, 0))
            }
            Recurrence::Chain(links) => {
                let mut total = P::splat(0.0);
                for (a, partial) in links.into_iter().flatten() {
                    total = total.add_up(self.convolution::<P, true>(
                        a,
                        partial,
                        k,
                        self.overlap(a, partial, k, 1),
                    ));
                }
                pair::mul(total, P::load(&self.reciprocals[k]))
            }
            Recurrence::Select(condition, yes, no) => {
                let (truth, yes, no) =
                    (&self.variable(condition)[0], &self.variable(yes)[k], &self.variable(no)[k]);
                P::load(&Rule::Select.on_lanes(truth, yes, no, S::LANES))
            }
        }
    }
}

/// `Σ coefficient(k)·sᵏ` for `k < count`, in each lane.
pub fn horner(count: usize, coefficient: impl Fn(usize) -> Batch, s: &Batch) -> Batch {
    struct Horner<'a, F>(usize, F, &'a Batch);
    impl<F: Fn(usize) -> Batch> Task for Horner<'_, F> {
        type Output = Batch;
        #[inline(always)]
        fn run<One, Many: Stored<Memory = Batch>>(self) -> Batch {
            let (s, mut total) = (Many::load(self.2), Many::splat(0.0));
            for k in (0..self.0).rev() {
                total = pair::mul(s, total).add_up(Many::load(&self.1(k)));
            }
            total.store()
        }
    }
    dispatch(Horner(count, coefficient, s))
}

/// The hull of the lanes from `first` on.
pub fn hull_of_lanes(batch: &Batch, first: usize) -> Interval {
    (first..Batch::LANES).fold(Interval::EMPTY, |hull, lane| hull.hull(batch.lane(lane)))
}
