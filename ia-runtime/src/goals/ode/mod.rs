//! Validated solutions of initial value problems, by Taylor series and Lohner's method.
//!
//! `flow` states the theorem behind a step and tests its conditions. `stepper` chooses the steps.

mod equation;
mod flow;
mod plot;
mod settings;
mod split;
mod stepper;
mod trajectory;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use self::equation::is_uncertain;
use self::flow::Flow;
use self::settings::Settings;
use crate::numbers::check::{check_bounded, require};
use crate::numbers::doubleton::Doubleton;
use crate::output::Outcome;
use crate::problems::function::{AnyFunction, graph_of};
use ia_core::budget::{Alarm, Budget};
use ia_core::graph::Definition;
use ia_core::{Error, ErrorKind, Interval, error};
use stepper::Stepper;
use trajectory::Knots;
pub use trajectory::Trajectory;

/// The least order leaves a term after the three leading ones. The greatest bounds a cost that goes as its square.
const ORDERS: std::ops::RangeInclusive<usize> = 4..=60;

/// An initial value problem, made by [`ode`].
#[derive(Clone, Debug)]
#[must_use = "nothing is solved until `run`"]
pub struct Ode<F, const N: usize> {
    function: F,
    initial: [Interval; N],
    times: Vec<Interval>,
    settings: Settings,
    budget: Budget,
}

/// Encloses the solutions of `y′ = f(t, y)` at `times`, for every initial value in a box at time zero.
///
/// `function` is annotated and has `N` results. Its arguments are the time and then the `N` states, or the states
/// alone. Each `#[param]` is a constant known to lie in its interval. The times may come in any order, but all on
/// one side of the start.
///
/// ```
/// use ia::prelude::*;
///
/// interval_fn! {
///     fn spring(x: f64, v: f64, #[param] stiffness: f64) -> [f64; 2] { [v, -stiffness * x] }
/// }
/// let spring = Spring { stiffness: interval!(1) };
/// let trajectory = ia::ode(spring, [interval!(1), interval!(0)], [1.0, 100.0]).run()?;
/// let [x, _] = trajectory.at(100.0)?;
/// assert!(interval!(100).cos().intersection(x).is_common() && x.width() < 1e-12);
/// # Ok::<(), ia::Error>(())
/// ```
pub fn ode<F: AnyFunction, const N: usize>(
    function: F,
    initial: [Interval; N],
    times: impl IntoIterator<Item = impl Into<Interval>>,
) -> Ode<F, N> {
    Ode {
        function,
        initial,
        times: times.into_iter().map(Into::into).collect(),
        settings: Settings::DEFAULT,
        budget: Budget::default(),
    }
}

impl<F: AnyFunction, const N: usize> Ode<F, N> {
    /// The time of the initial values. The default is 0.
    pub fn start(mut self, time: f64) -> Self {
        self.settings.start = time;
        self
    }

    /// The order of the Taylor series, from 4 to 60. The default is 20.
    pub fn order(mut self, order: usize) -> Self {
        self.settings.order = order;
        self
    }

    /// The error aimed for in each step, relative to each state. The default, `1e-19`, is below the rounding
    /// errors. It sets the step size, and with it the enclosures' width but not their truth.
    pub fn tolerance(mut self, tolerance: f64) -> Self {
        self.settings.tolerance = tolerance;
        self
    }

    /// The longest step. Shorter steps give a closer tube between the requested times.
    pub fn max_step(mut self, length: f64) -> Self {
        self.settings.max_step = length;
        self
    }

    /// The most steps, after which the trajectory ends early. The default is 100,000.
    pub fn max_steps(mut self, steps: usize) -> Self {
        self.settings.max_steps = steps;
        self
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

    /// Solves. A blow-up is no error: the trajectory then holds what was proved, and says how far that goes.
    ///
    /// # Errors
    /// If the function does not fit the initial box, if an initial value, a parameter or a time is empty or
    /// unbounded, or if a setting is out of range.
    pub fn run(self) -> Result<Trajectory<N>, Error> {
        let alarm = Alarm::start(&self.budget);
        let (definition, parameters) = graph_of(&self.function)?;
        Self::check_shape(definition)?;
        check_bounded("the initial box", &self.initial)?;
        check_bounded("each parameter", &parameters)?;
        self.check()?;
        let (direction, stops) = self.stops()?;

        let states = self.initial.into_iter().chain(parameters.iter().copied().filter(is_uncertain));
        let set = Doubleton::new(states.collect());
        let mut knots = Knots::new(self.settings.start, &self.initial);
        let (steps, outcome) = match alarm.attempt(|| Flow::new(definition, &parameters, self.settings.order))
        {
            Ok(flow) => Stepper::new(flow, set, self.settings, direction).run(&stops, &mut knots, &alarm),
            Err(stop) => (0, Outcome::of(stop)),
        };
        let unnamed_time = (definition.variables.len() == N).then(|| "t".to_owned());
        let names = unnamed_time.into_iter().chain(definition.variables.iter().cloned()).collect();
        Ok(Trajectory { knots, names, requested: self.times, steps, outcome })
    }

    fn check_shape(definition: &Definition) -> Result<(), Error> {
        let name = &definition.name;
        let (arguments, results) = (definition.variables.len(), definition.results.len());
        if N == 0 || results != N || !(N..=N + 1).contains(&arguments) {
            let message = format!(
                "`{name}` has {arguments} variables and {results} results, and the initial box {N} sides: an \
                 equation has at least one state, and for each a variable, a result and a side; time may come first"
            );
            return Err(error(ErrorKind::ShapeMismatch, message));
        }
        Ok(())
    }

    fn check(&self) -> Result<(), Error> {
        let Settings { start, order, tolerance, max_step, .. } = self.settings;
        require(start.is_finite(), || format!("the start must be finite, not {start}"))?;
        require(ORDERS.contains(&order), || format!("the order must be in {ORDERS:?}, not {order}"))?;
        require(0.0 < tolerance && tolerance < 1.0, || {
            format!("the tolerance must be between 0 and 1, not {tolerance}")
        })?;
        require(max_step > 0.0, || format!("the longest step must be positive, not {max_step}"))?;
        require(!self.times.is_empty(), || "at least one time must be requested".into())?;
        require(self.times.iter().all(|time| time.is_common()), || {
            "each time must be finite and not empty".into()
        })
    }

    /// The direction of time, and the ends of the requested times in that order.
    fn stops(&self) -> Result<(f64, Vec<f64>), Error> {
        let mut stops: Vec<_> = self.times.iter().flat_map(|time| [time.inf() + 0.0, time.sup()]).collect();
        stops.sort_by(f64::total_cmp);
        let start = self.settings.start;
        if stops[0] >= start {
            return Ok((1.0, stops));
        }
        stops.reverse();
        require(stops[0] <= start, || format!("the times must all lie on one side of the start, {start}"))?;
        Ok((-1.0, stops))
    }
}
