//! Verified integrals of a function of one variable, by Taylor series on adaptively chosen pieces.

use std::collections::BinaryHeap;
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use ia_core::budget::{Alarm, Budget};
use ia_core::interval::between;
use ia_core::{Error, ErrorKind, Interval, Regularity, error};

use crate::numbers::check::require;
use crate::numbers::rounding::power_of_two;
use crate::numbers::series::Expansion;
use crate::output::Outcome;
use crate::problems::function::{Function, graph_for};

/// It is even, so that the remainder's weight `sᵖ` keeps its sign.
const ORDER: usize = 16;
/// Bounds the time spent on a function that splitting does not tame.
const DEFAULT_MAX_STEPS: usize = 20_000;
/// Splitting is no longer worth it once it could remove only this share of the enclosure's width.
const NEGLIGIBLE_EXCESS: f64 = 1.0 / 8.0;
/// Summing is linear in the pieces, so it waits for one in this many to be split.
const PIECES_PER_SPLIT: usize = 8;

/// A definite integral, made by [`integrate`].
#[derive(Clone, Debug)]
#[must_use = "nothing is integrated until `run`"]
pub struct Integrate<F> {
    function: F,
    ends: [Interval; 2],
    tolerance: f64,
    max_steps: usize,
    budget: Budget,
}

/// The enclosure of an integral.
#[derive(Clone, Copy, Debug)]
pub struct Integral {
    value: Interval,
    steps: usize,
    outcome: Outcome,
}

/// Encloses the integral of an annotated function from one limit to the other, for every value of its
/// parameters and of the limits. Kinks, jumps and infinite slopes are allowed.
///
/// ```
/// use ia::prelude::*;
///
/// interval_fn! {
///     fn arch(x: f64) -> f64 { x.sin() }
/// }
/// let area = ia::integrate(Arch, 0.0, Interval::PI).run()?.value();
/// assert!(area.contains(2.0) && area.width() < 1e-14);
/// # Ok::<(), ia::Error>(())
/// ```
#[doc(alias = "quadrature")]
pub fn integrate<F: Function<1, Output = Interval>>(
    function: F,
    from: impl Into<Interval>,
    to: impl Into<Interval>,
) -> Integrate<F> {
    let () = F::__LENGTH_FITS;
    Integrate {
        function,
        ends: [from.into(), to.into()],
        tolerance: 0.0,
        max_steps: DEFAULT_MAX_STEPS,
        budget: Budget::default(),
    }
}

struct Piece {
    span: Interval,
    /// All reals, unless the function is proved to be defined and bounded on the span.
    value: Interval,
    /// The part of the value's width that splitting may remove.
    excess: f64,
}

impl Piece {
    /// Integrates Taylor's formula around the midpoint, at the even order whose remainder is least.
    ///
    /// **Theorem** (Taylor, with Lagrange's remainder). Let `fₖ` be the coefficients of `f` in `s`. If
    ///
    /// 1. `f` is smooth on the span, or `p` is 0 and `f` is defined there;
    /// 2. `p` is even, so that `sᵖ` keeps its sign,
    ///
    /// then `∫ f ds` lies in `Σ fₖ(centre)·∫ sᵏ ds + fₚ(span)·∫ sᵖ ds`, summed over `k < p`.
    fn new(expansion: &mut Expansion, span: Interval) -> Self {
        let (centre, scale) = (span.mid(), power_of_two(span.rad()));
        let regularity = expansion.run(centre, span, scale);
        let [from, to] = [span.inf(), span.sup()].map(|end| (Interval::from(end) - centre) / scale);
        let moment = |k: usize| (to.powi(k as i32 + 1) - from.powi(k as i32 + 1)) / (k + 1) as f64;
        // Condition 1.
        let orders = match regularity {
            Regularity::Unknown => return Self { span, value: Interval::ENTIRE, excess: f64::INFINITY },
            Regularity::Smooth => 0..=ORDER,
            _ => 0..=0,
        };
        // Condition 2.
        let remainders = orders.step_by(2).map(|k| (k, expansion.on_range(k) * moment(k)));
        let (order, remainder) = remainders
            .min_by(|(_, a), (_, b)| a.width().total_cmp(&b.width()))
            .unwrap_or((0, Interval::ENTIRE));
        let value =
            (0..order).rev().fold(remainder, |sum, k| sum + expansion.at_centre(k) * moment(k)) * scale;
        Self { span, value, excess: remainder.width() * scale }
    }
}

impl<F: Function<1, Output = Interval>> Integrate<F> {
    /// Stops once the enclosure is this narrow. By default it goes on until what splitting could still remove is
    /// small beside the rounding errors and the parameters' effect.
    pub fn tolerance(self, width: f64) -> Self {
        Self { tolerance: width, ..self }
    }

    /// The most pieces into which the range is cut. The default is 20,000.
    pub fn max_steps(self, steps: usize) -> Self {
        Self { max_steps: steps, ..self }
    }

    /// Stops after this long, with what is proved so far.
    pub fn timeout(mut self, limit: Duration) -> Self {
        self.budget = self.budget.timeout(limit);
        self
    }

    /// Stops soon after `flag` becomes true.
    pub fn cancel_on(mut self, flag: Arc<AtomicBool>) -> Self {
        self.budget = self.budget.cancel_on(flag);
        self
    }

    /// Integrates.
    ///
    /// # Errors
    /// If a limit is empty or unbounded, or if the function is not proved to be defined and bounded between them.
    pub fn run(self) -> Result<Integral, Error> {
        let alarm = Alarm::start(&self.budget);
        let (definition, parameters) = graph_for(&self.function, 1)?;
        require(self.ends.iter().all(|limit| limit.is_common()), || {
            "the limits must be finite and not empty".into()
        })?;
        require(self.tolerance >= 0.0, || {
            format!("the tolerance must be at least 0, not {}", self.tolerance)
        })?;
        let prepare =
            || Expansion::new(&mut definition.graph.clone(), definition.results[0], &parameters, ORDER);
        let mut expansion = match alarm.attempt(prepare) {
            Ok(expansion) => expansion,
            Err(stop) => {
                return Ok(Integral { value: Interval::ENTIRE, steps: 0, outcome: Outcome::of(stop) });
            }
        };
        let [from, to] = self.ends;
        let (low, high, sign) = if from.mid() <= to.mid() { (from, to, 1.0) } else { (to, from, -1.0) };
        if low.sup() >= high.inf() {
            let value = by_mean_value(&mut expansion, to - from, low.hull(high))?;
            return Ok(Integral { value, steps: 1, outcome: Outcome::Complete });
        }
        let within_low = by_mean_value(&mut expansion, low.sup() - low, low)?;
        let within_high = by_mean_value(&mut expansion, high - high.inf(), high)?;
        let inner = between(low.sup(), high.inf());
        let integral = self.refine(&mut expansion, inner, within_low + within_high, &alarm)?;
        Ok(Integral { value: sign * integral.value, ..integral })
    }

    /// The integral over `span`, plus `ends`. Splits the pieces with the greatest excess, again and again.
    fn refine(
        &self,
        expansion: &mut Expansion,
        span: Interval,
        ends: Interval,
        alarm: &Alarm,
    ) -> Result<Integral, Error> {
        let mut partition = Partition::new(Piece::new(expansion, span));
        loop {
            let value = total(&partition.pieces) + ends;
            let steps = partition.pieces.len();
            if let Some(outcome) = self.reason_to_stop(&partition, value, alarm) {
                partition.check_bounded()?;
                return Ok(Integral { value, steps, outcome });
            }
            let splits = (1 + steps / PIECES_PER_SPLIT).min(self.max_steps - steps);
            partition.split_worst(expansion, splits)?;
        }
    }

    fn reason_to_stop(&self, partition: &Partition, value: Interval, alarm: &Alarm) -> Option<Outcome> {
        let is_exhausted = value.is_common() && partition.excess() <= value.width() * NEGLIGIBLE_EXCESS;
        if value.width() <= self.tolerance || (is_exhausted && self.tolerance == 0.0) {
            Some(Outcome::Complete)
        } else if is_exhausted || partition.queue.is_empty() {
            Some(Outcome::PrecisionLimit)
        } else if let Some(stop) = alarm.stop() {
            Some(Outcome::of(stop))
        } else if partition.pieces.len() >= self.max_steps {
            Some(Outcome::StepLimit)
        } else {
            None
        }
    }
}

/// Pieces that cover a span, and meet only at their ends.
struct Partition {
    pieces: Vec<Piece>,
    /// The bits of the excess, and the index, of each piece that may still be split. Non-negative doubles are
    /// ordered as their bits. Among the unbounded, the newest is followed to its end.
    queue: BinaryHeap<(u64, usize)>,
}

impl Partition {
    fn new(whole: Piece) -> Self {
        Self { queue: BinaryHeap::from([(whole.excess.to_bits(), 0)]), pieces: vec![whole] }
    }

    /// The width that splitting may still remove.
    fn excess(&self) -> f64 {
        self.queue.iter().map(|&(bits, _)| f64::from_bits(bits)).sum()
    }

    /// The integral is proved to exist only if the function is defined and bounded on every piece.
    fn check_bounded(&self) -> Result<(), Error> {
        match self.pieces.iter().rfind(|piece| !piece.value.is_common()) {
            Some(piece) => Err(unproved(piece.span)),
            None => Ok(()),
        }
    }

    /// Halves the piece with the greatest excess, `count` times. Fails at one that is unbounded and too short.
    fn split_worst(&mut self, expansion: &mut Expansion, count: usize) -> Result<(), Error> {
        let Self { pieces, queue } = self;
        for _ in 0..count {
            let Some((_, index)) = queue.pop() else { break };
            let Piece { span, value, .. } = pieces[index];
            if Interval::from(span.mid()).is_interior(span) {
                pieces[index] = Piece::new(expansion, between(span.inf(), span.mid()));
                pieces.push(Piece::new(expansion, between(span.mid(), span.sup())));
                queue.extend([index, pieces.len() - 1].map(|index| (pieces[index].excess.to_bits(), index)));
            } else if !value.is_common() {
                return Err(unproved(span));
            }
        }
        Ok(())
    }
}

/// The integral over any part of `span` whose signed length lies in `length`. If `f` is defined and bounded on
/// the span, its mean over that part lies in its enclosure there.
fn by_mean_value(expansion: &mut Expansion, length: Interval, span: Interval) -> Result<Interval, Error> {
    let is_defined = expansion.run(span.mid(), span, 1.0) > Regularity::Unknown;
    let value = length * expansion.on_range(0);
    if is_defined && value.is_common() { Ok(value) } else { Err(unproved(span)) }
}

/// Adds in pairs, so that rounding errors grow only with the logarithm of the count.
fn total(pieces: &[Piece]) -> Interval {
    match pieces {
        [piece] => piece.value,
        _ => total(&pieces[..pieces.len() / 2]) + total(&pieces[pieces.len() / 2..]),
    }
}

fn unproved(span: Interval) -> Error {
    error(
        ErrorKind::Unverified,
        format!("no integral: the function is not proved to be defined and bounded on {span}"),
    )
}

impl Integral {
    /// Holds the integral.
    pub fn value(&self) -> Interval {
        self.value
    }

    /// Into how many pieces the range was cut.
    pub fn steps(&self) -> usize {
        self.steps
    }

    /// How it ended. The value holds in every case.
    pub fn outcome(&self) -> Outcome {
        self.outcome
    }
}

impl fmt::Display for Integral {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("integral in ")?;
        self.value.fmt(f)?;
        write!(f, " ({}; {} steps)", self.outcome, self.steps)
    }
}
