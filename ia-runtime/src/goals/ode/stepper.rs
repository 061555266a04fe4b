//! Chooses the steps, and carries the set along them.

use ia_core::Interval;
use ia_core::budget::Alarm;

use super::Settings;
use super::flow::{Flow, Proof};
use super::trajectory::Knots;
use crate::numbers::doubleton::Doubleton;
use crate::numbers::rounding::power_of_two;
use crate::output::Outcome;

/// The parts of a step at whose ends the solution is enclosed, for the tube.
const PARTS: usize = 8;
/// A step's error may also be this share of the set's width, which it then hardly adds to.
const SHARE_OF_WIDTH: f64 = 1e-7;
/// The same for a step of order 1, which would otherwise never get anywhere.
const ROUGH_SHARE_OF_WIDTH: f64 = 1.0 / 256.0;

pub struct Stepper {
    flow: Flow,
    set: Doubleton,
    settings: Settings,
    time: f64,
    /// 1 forward in time, and -1 backward.
    direction: f64,
    /// The next length to try at order 1, and at the full order.
    guesses: [f64; 2],
}

impl Stepper {
    pub fn new(flow: Flow, set: Doubleton, settings: Settings, direction: f64) -> Self {
        Self { flow, set, settings, time: settings.start, direction, guesses: [f64::MAX; 2] }
    }

    /// Passes through `times`, which lead away from the start. Returns the steps taken, and how they ended.
    pub fn run(&mut self, mut times: &[f64], knots: &mut Knots, alarm: &Alarm) -> (usize, Outcome) {
        let (end, mut steps) = (times[times.len() - 1], 0);
        while self.time != end {
            if let Some(stop) = alarm
                .stop()
                .map(Outcome::of)
                .or((steps == self.settings.max_steps).then_some(Outcome::StepLimit))
            {
                return (steps, stop);
            }
            let step = self.find_step(end, true).or_else(|stop| self.find_step(end, false).map_err(|_| stop));
            let (proof, next) = match step {
                Ok(step) => step,
                Err(stop) => return (steps, stop),
            };
            let requested;
            (requested, times) =
                times.split_at(times.partition_point(|&t| self.direction * t < self.direction * next));
            self.take_step(&proof, next, requested, knots);
            steps += 1;
        }
        (steps, Outcome::Complete)
    }

    /// The length from one time to a later one, in the flow's units.
    fn length(&self, from: f64, to: f64) -> Interval {
        (Interval::from(to) - from) / self.flow.scale
    }

    fn after(&self, step: f64, end: f64) -> f64 {
        let next = self.time + self.direction * step;
        if self.direction * next < self.direction * end { next } else { end }
    }

    /// Shortens a step until it is proved, and again until its remainder is small enough. Returns where it ends.
    fn find_step(&mut self, end: f64, is_smooth: bool) -> Result<(Proof, f64), Outcome> {
        let (left, shortest) = ((end - self.time).abs(), (4.0 * f64::EPSILON * self.time.abs()).max(1e-290));
        let mut step =
            self.guesses[usize::from(is_smooth)].min(self.settings.max_step).min(left).max(shortest);
        let (mut unit, mut failure, mut shrink) = (f64::INFINITY, Outcome::Diverged, 0.5_f64);
        while step >= shortest {
            // In a unit far above the step, the coefficients may have overflowed.
            if step < unit / 16.0 {
                unit = power_of_two(step);
                if !self.flow.expand(self.time, &self.set, self.direction * unit) && is_smooth {
                    return Err(Outcome::Irregular);
                }
            }
            if is_smooth {
                step = step.min(self.flow.turning_time()).max(shortest);
            }
            let next = self.after(step, end);
            let (times, length) =
                (Interval::from(self.time).hull(next.into()), self.length(self.time, next).sup());
            match self.flow.prove(&self.set, times, length, is_smooth) {
                Ok(proof) => {
                    let factor = self.affordable_factor(&proof, length);
                    if factor >= 1.0
                        || (factor >= 0.5 && factor * step >= shortest)
                        || step * shrink < shortest
                    {
                        self.guesses[usize::from(is_smooth)] = step * factor.powf(0.75).min(2.0);
                        return Ok((proof, self.after((step * factor.min(1.0)).max(shortest), next)));
                    }
                }
                Err(cause) => failure = cause,
            }
            (step, shrink) = (step * shrink, (0.8 * shrink).max(0.125));
        }
        Err(failure)
    }

    /// By what factor the step could change for its remainder to meet the tolerance.
    fn affordable_factor(&self, proof: &Proof, length: f64) -> f64 {
        let (tolerance, states) = (self.settings.tolerance, 0..self.flow.moving);
        let (magnitude, width) =
            (|i| self.flow.magnitude(i, length, proof.order), |i: usize| self.set.bounds()[i].width());
        let (largest, widest) =
            (states.clone().map(magnitude).fold(0.0, f64::max), states.map(width).fold(0.0, f64::max));
        let ratios = proof.remainder.iter().enumerate().map(|(i, coefficient)| {
            let allowed = match proof.order {
                1 => tolerance * largest + ROUGH_SHARE_OF_WIDTH * widest,
                _ => tolerance * (magnitude(i) + tolerance * largest) + SHARE_OF_WIDTH * width(i),
            };
            (allowed + 1e-300) / (coefficient.width() * length.powi(proof.order as i32))
        });
        ratios.fold(f64::INFINITY, f64::min).powf((proof.order.max(2) as f64).recip())
    }

    fn take_step(&mut self, proof: &Proof, next: f64, requested: &[f64], knots: &mut Knots) {
        let (start, direction) = (self.time, self.direction);
        let regular = (1..PARTS).map(|part| start + (next - start) / PARTS as f64 * part as f64);
        let is_inside = |t: &f64| direction * start < direction * t && direction * t < direction * next;
        let mut times: Vec<_> =
            regular.chain(requested.iter().copied()).filter(is_inside).chain([next]).collect();
        times.sort_by(|a, b| (direction * a).total_cmp(&(direction * b)));
        times.dedup();
        for time in times {
            let map = self.flow.map(&self.set, proof, start, time);
            let weight = self.length(self.time, time).powi(proof.order.min(2) as i32);
            let bend = proof.bend.iter().map(|bend| bend * weight);
            if time == next {
                self.set = self.set.image(&map, &proof.enclosure);
                knots.push(time, self.set.bounds(), bend);
            } else {
                knots.push(time, &self.set.peek(&map, &proof.enclosure), bend);
            }
            self.time = time;
        }
    }
}
