//! Chooses the steps, and carries the set along them.
//!
//! Each step rests on the theorem in [`flow`](super::flow). The numbers here set its length, and with that the
//! enclosures' width, but not their truth.

use ia_core::Interval;
use ia_core::budget::Alarm;

use super::flow::{Flow, Method, Proof};
use super::settings::Settings;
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
/// An error that is always allowed, so that a solution at zero can move on.
const NEGLIGIBLE_ERROR: f64 = 1e-300;

/// The shortest step as a share of the time: a few doubles, so that the clock advances.
const SHORTEST_SHARE_OF_TIME: f64 = 4.0 * f64::EPSILON;
/// The same near time zero. It is within the range of [`power_of_two`].
const SHORTEST_STEP: f64 = 1e-290;
/// In a unit this far above the step the coefficients may have overflowed, so they are found again.
const MAX_UNIT_IN_STEPS: f64 = 16.0;

/// A step that fails is multiplied by this,
const FIRST_SHRINK: f64 = 0.5;
/// and that factor by this, so that a guess far too long costs few tries,
const SHRINK_DECAY: f64 = 0.8;
/// down to this, so that it does not fall far below a length that would do.
const STRONGEST_SHRINK: f64 = 0.125;
/// A proof serves for a step down to this share of its length. Below that, a new one has a closer remainder.
const LEAST_SHARE_OF_PROOF: f64 = 0.5;
/// The next guess takes this power of the affordable factor, which damps swings in the length.
const DAMPING: f64 = 0.75;
/// It grows by at most this, since a small remainder does not show that a longer step can be proved.
const MAX_GROWTH: f64 = 2.0;

pub struct Stepper {
    flow: Flow,
    /// Between steps, holds every solution at `time`.
    set: Doubleton,
    settings: Settings,
    time: f64,
    /// 1 forward in time, and -1 backward.
    direction: f64,
    /// The next length to try with each method.
    taylor_guess: f64,
    euler_guess: f64,
}

/// A step to take.
struct Step {
    proof: Proof,
    /// No further than the proof goes.
    end: f64,
}

impl Stepper {
    pub fn new(flow: Flow, set: Doubleton, settings: Settings, direction: f64) -> Self {
        debug_assert!(direction.abs() == 1.0);
        Self {
            flow,
            set,
            settings,
            time: settings.start,
            direction,
            taylor_guess: f64::MAX,
            euler_guess: f64::MAX,
        }
    }

    /// Passes through `times`, which lead away from the start. Returns the steps taken, and how they ended.
    pub fn run(&mut self, mut times: &[f64], knots: &mut Knots, alarm: &Alarm) -> (usize, Outcome) {
        let end = times[times.len() - 1];
        let mut steps = 0;
        while self.time != end {
            if let Some(stop) = alarm.stop() {
                return (steps, Outcome::of(stop));
            }
            if steps == self.settings.max_steps {
                return (steps, Outcome::StepLimit);
            }
            let step = match self.find_step(end) {
                Ok(step) => step,
                Err(cause) => return (steps, cause),
            };
            let (passed, ahead) = times.split_at(times.partition_point(|&t| self.is_before(t, step.end)));
            self.take_step(&step, passed, knots);
            times = ahead;
            steps += 1;
        }
        (steps, Outcome::Complete)
    }

    fn is_before(&self, a: f64, b: f64) -> bool {
        self.direction * a < self.direction * b
    }

    /// The time after a step, but not past `end`.
    fn after(&self, step: f64, end: f64) -> f64 {
        let next = self.time + self.direction * step;
        if self.is_before(next, end) { next } else { end }
    }

    fn guess(&mut self, method: Method) -> &mut f64 {
        match method {
            Method::Taylor => &mut self.taylor_guess,
            Method::Euler => &mut self.euler_guess,
        }
    }

    /// A step at the full order, or else at order 1. If both fail, the cause is that of the first.
    fn find_step(&mut self, end: f64) -> Result<Step, Outcome> {
        self.find_step_by(Method::Taylor, end)
            .or_else(|cause| self.find_step_by(Method::Euler, end).map_err(|_| cause))
    }

    /// Shortens a step until it is proved, and again until its remainder is small enough.
    fn find_step_by(&mut self, method: Method, end: f64) -> Result<Step, Outcome> {
        let left = (end - self.time).abs();
        let shortest = (SHORTEST_SHARE_OF_TIME * self.time.abs()).max(SHORTEST_STEP);
        let guess = *self.guess(method);
        let mut step = guess.min(self.settings.max_step).min(left).max(shortest);
        // Infinite at first, so that the first try expands.
        let mut unit = f64::INFINITY;
        let mut shrink = FIRST_SHRINK;
        let mut failure = Outcome::Diverged;
        while step >= shortest {
            if step < unit / MAX_UNIT_IN_STEPS {
                unit = power_of_two(step);
                self.flow.expand(self.time, &self.set, self.direction * unit, method)?;
            }
            if method == Method::Taylor {
                step = step.min(self.flow.turning_time()).max(shortest);
            }
            let next = self.after(step, end);
            match self.prove_until(next, method) {
                Ok(proof) => {
                    let factor = self.affordable_factor(&proof);
                    let can_be_cut = factor >= LEAST_SHARE_OF_PROOF && factor * step >= shortest;
                    let is_last_try = step * shrink < shortest;
                    if factor >= 1.0 || can_be_cut || is_last_try {
                        *self.guess(method) = step * factor.powf(DAMPING).min(MAX_GROWTH);
                        let affordable = (step * factor.min(1.0)).max(shortest);
                        return Ok(Step { proof, end: self.after(affordable, next) });
                    }
                }
                Err(cause) => failure = cause,
            }
            step *= shrink;
            shrink = (SHRINK_DECAY * shrink).max(STRONGEST_SHRINK);
        }
        Err(failure)
    }

    fn prove_until(&mut self, next: f64, method: Method) -> Result<Proof, Outcome> {
        let times = Interval::from(self.time).hull(next.into());
        let length = self.flow.length(self.time, next).sup();
        self.flow.prove(&self.set, times, length, method)
    }

    /// By what factor the step could change for its remainder to meet the tolerance.
    fn affordable_factor(&self, proof: &Proof) -> f64 {
        let tolerance = self.settings.tolerance;
        let magnitude = |i| self.flow.magnitude(i, proof);
        let width = |i: usize| self.set.bounds()[i].width();
        let largest = (0..self.flow.moving()).map(magnitude).fold(0.0, f64::max);
        let widest = (0..self.flow.moving()).map(width).fold(0.0, f64::max);
        let ratios = proof.remainder.iter().enumerate().map(|(i, coefficient)| {
            let allowed = match proof.method {
                Method::Taylor => {
                    tolerance * (magnitude(i) + tolerance * largest) + SHARE_OF_WIDTH * width(i)
                }
                Method::Euler => tolerance * largest + ROUGH_SHARE_OF_WIDTH * widest,
            };
            let error = coefficient.width() * proof.length.powi(proof.order as i32);
            (allowed + NEGLIGIBLE_ERROR) / error
        });
        // At order 1 the coefficient's width grows with the step too, so the error goes as its square.
        let power = proof.order.max(2) as f64;
        ratios.fold(f64::INFINITY, f64::min).powf(power.recip())
    }

    /// Encloses the solutions at each knot of a step, and moves the set to its end.
    fn take_step(&mut self, step: &Step, requested: &[f64], knots: &mut Knots) {
        let Step { proof, end } = step;
        let start = self.time;
        for time in self.knot_times(*end, requested) {
            let map = self.flow.map(&self.set, proof, start, time);
            let weight = self.flow.length(self.time, time).powi(proof.order.min(2) as i32);
            let bend = proof.bend.iter().map(|bend| bend * weight);
            if time == *end {
                self.set = self.set.image(&map, &proof.enclosure);
                knots.push(time, self.set.bounds(), bend);
            } else {
                knots.push(time, &self.set.peek(&map, &proof.enclosure), bend);
            }
            self.time = time;
        }
    }

    /// The ends of a step's parts and the requested times within it, in order. The last is `end`.
    fn knot_times(&self, end: f64, requested: &[f64]) -> Vec<f64> {
        let start = self.time;
        let regular = (1..PARTS).map(|part| start + (end - start) / PARTS as f64 * part as f64);
        let is_inside = |&t: &f64| self.is_before(start, t) && self.is_before(t, end);
        let mut times: Vec<_> =
            regular.chain(requested.iter().copied()).filter(is_inside).chain([end]).collect();
        times.sort_by(|a, b| (self.direction * a).total_cmp(&(self.direction * b)));
        times.dedup();
        times
    }
}
