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
use crate::problems::function::{Function, graph_of};

/// It is even, so that the remainder's weight `sᵖ` keeps its sign.
const ORDER: usize = 16;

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
        max_steps: 20_000,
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
    fn new(expansion: &mut Expansion, span: Interval) -> Self {
        let (centre, scale) = (span.mid(), power_of_two(span.rad()));
        let regularity = expansion.run(centre, span, scale);
        let [from, to] = [span.inf(), span.sup()].map(|end| (Interval::from(end) - centre) / scale);
        let moment = |k: usize| (to.powi(k as i32 + 1) - from.powi(k as i32 + 1)) / (k + 1) as f64;
        let orders = match regularity {
            Regularity::Unknown => return Self { span, value: Interval::ENTIRE, excess: f64::INFINITY },
            Regularity::Smooth => 0..=ORDER,
            _ => 0..=0,
        };
        let remainders = orders.step_by(2).map(|k| (k, expansion.on_range(k) * moment(k)));
        let (order, remainder) =
            remainders.min_by(|a, b| a.1.width().total_cmp(&b.1.width())).unwrap_or((0, Interval::ENTIRE));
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
        let (definition, parameters) = graph_of(&self.function)?;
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
        let mut across = |length: Interval, span: Interval| {
            let is_defined = expansion.run(span.mid(), span, 1.0) > Regularity::Unknown;
            Some(length * expansion.on_range(0))
                .filter(|value| is_defined && value.is_common())
                .ok_or_else(|| unproved(span))
        };
        if low.sup() >= high.inf() {
            return Ok(Integral {
                value: across(to - from, low.hull(high))?,
                steps: 1,
                outcome: Outcome::Complete,
            });
        }
        let ends = across(low.sup() - low, low)? + across(high - high.inf(), high)?;
        let integral = self.refine(&mut expansion, between(low.sup(), high.inf()), ends, &alarm)?;
        Ok(Integral { value: sign * integral.value, ..integral })
    }

    /// Splits the piece with the greatest excess, again and again.
    fn refine(
        &self,
        expansion: &mut Expansion,
        span: Interval,
        ends: Interval,
        alarm: &Alarm,
    ) -> Result<Integral, Error> {
        let mut pieces = vec![Piece::new(expansion, span)];
        // Non-negative doubles are ordered as their bits. Among the unbounded, the newest is followed to its end.
        let mut queue = BinaryHeap::from([(pieces[0].excess.to_bits(), 0)]);
        loop {
            let value = total(&pieces) + ends;
            let excess: f64 = queue.iter().map(|&(bits, _)| f64::from_bits(bits)).sum();
            let is_exhausted = value.is_common() && excess <= value.width() / 8.0;
            let outcome = if value.width() <= self.tolerance || (is_exhausted && self.tolerance == 0.0) {
                Some(Outcome::Complete)
            } else if is_exhausted || queue.is_empty() {
                Some(Outcome::PrecisionLimit)
            } else {
                alarm
                    .stop()
                    .map(Outcome::of)
                    .or((pieces.len() >= self.max_steps).then_some(Outcome::StepLimit))
            };
            if let Some(outcome) = outcome {
                let unbounded = pieces.iter().rfind(|piece| !piece.value.is_common());
                return unbounded.map_or(Ok(Integral { value, steps: pieces.len(), outcome }), |piece| {
                    Err(unproved(piece.span))
                });
            }
            // Summing is linear in the pieces, so it waits for a share of them to be split.
            for _ in 0..(1 + pieces.len() / 8).min(self.max_steps - pieces.len()) {
                let Some((_, index)) = queue.pop() else { break };
                let Piece { span, value, .. } = pieces[index];
                if !Interval::from(span.mid()).is_interior(span) {
                    if value.is_common() { continue } else { return Err(unproved(span)) }
                }
                pieces[index] = Piece::new(expansion, between(span.inf(), span.mid()));
                pieces.push(Piece::new(expansion, between(span.mid(), span.sup())));
                queue.extend([index, pieces.len() - 1].map(|index| (pieces[index].excess.to_bits(), index)));
            }
        }
    }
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
