//! The options that all searches share.

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use ia_core::budget::{Alarm, Budget};
use ia_core::model::Model;
use ia_core::{Error, ErrorKind, Interval, backend, error};

use crate::long_runs::Run;
use crate::long_runs::checkpoint::{Identity, Journal, Plan, Warn};
use crate::long_runs::cluster::{self, Link};
use crate::narrowing::Inclusion;
use crate::narrowing::contractor::{Contractor, Shared};
use crate::narrowing::set::Shape;
use crate::output::Names;
use crate::search::bisector::Tolerance;
use crate::search::engine::Allowance;
use crate::search::supervisor::Supervisor;
use crate::search::{Bisector, Observer, Progress};

type Cost = Arc<dyn Fn(&[Interval]) -> f64 + Send + Sync>;

/// Which box a search for roots explores next.
#[derive(Clone, Default)]
pub struct Order(pub(crate) Option<Priority>);

#[derive(Clone)]
pub(crate) enum Priority {
    Depth,
    Cost(Cost),
}

impl Order {
    /// The newest box. Memory then stays small. This is the default.
    pub fn depth_first() -> Self {
        Self(None)
    }

    /// The box that has been split the fewest times.
    pub fn breadth_first() -> Self {
        Self(Some(Priority::Depth))
    }

    /// The box of least `cost`.
    pub fn by_cost(cost: impl Fn(&[Interval]) -> f64 + Send + Sync + 'static) -> Self {
        Self(Some(Priority::Cost(Arc::new(cost))))
    }
}

impl fmt::Debug for Order {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.0 {
            None => "depth_first",
            Some(Priority::Depth) => "breadth_first",
            Some(Priority::Cost(_)) => "by_cost",
        })
    }
}

/// The options as given. Those left `None` get a default that suits the goal.
#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub tolerance: Option<f64>,
    pub relative_tolerance: Option<f64>,
    pub residual_tolerance: Option<f64>,
    pub equality_slack: f64,
    pub value_only: bool,
    pub first_solution: bool,
    pub order: Order,
    pub bisector: Option<Bisector>,
    pub contractor: Option<Shared>,
    pub inclusion: Option<Inclusion>,
    pub record_boxes: bool,
    pub set: Option<Shape>,
    pub checkpoints: Plan,
    /// The running clock of a larger search that this one is a stage of.
    pub alarm: Option<Alarm>,
    threads: Option<usize>,
    budget: Budget,
    max_nodes: Option<u64>,
}

/// A search that is ready to run, and whose result is a `Goal`: [`Roots`](crate::goals::roots::Roots),
/// [`Optimum`](crate::goals::optimize::Optimum) or [`Paving`](crate::goals::paving::Paving).
///
/// A search that meets a budget still returns a valid result: what it did not explore comes back as
/// pending regions, and its [`Outcome`](crate::output::Outcome) gives the reason.
///
/// ```
/// let problem: ia::Problem = "variables x in [0, 1000]; constraints sin(x) = 0; end".parse()?;
/// let roots = problem.solve().threads(1).max_nodes(10).run()?;
/// assert_eq!(roots.outcome(), ia::Outcome::NodeLimit);
/// assert!(roots.iter().any(|region| region.status() == ia::Status::Pending));
/// # Ok::<(), ia::Error>(())
/// ```
#[must_use = "a search does nothing until it is `run`"]
pub struct Search<'a, Goal> {
    pub(crate) model: Result<Model, Error>,
    pub(crate) settings: Settings,
    pub(crate) observer: Option<Observer<'a>>,
    pub(crate) warn: Option<Warn<'a>>,
    pub(crate) link: Option<&'a dyn Link>,
    goal: PhantomData<fn() -> Goal>,
}

impl<Goal> fmt::Debug for Search<'_, Goal> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Search").field("settings", &self.settings).finish_non_exhaustive()
    }
}

/// A search whose options have been checked.
pub(crate) struct Started<'a> {
    pub model: Model,
    pub names: Names,
    pub settings: Settings,
    pub run: Run<'a>,
}

impl<'a, Goal> Search<'a, Goal> {
    pub(crate) fn new(model: Result<Model, Error>) -> Self {
        Self {
            model,
            settings: Settings::default(),
            observer: None,
            warn: None,
            link: None,
            goal: PhantomData,
        }
    }

    pub(crate) fn with(mut self, change: impl FnOnce(&mut Settings)) -> Self {
        change(&mut self.settings);
        self
    }

    /// The width to reach: of each box for roots (default 10⁻⁸), of the value for an optimum (10⁻⁶), and of
    /// each boundary box for a paving (1/200 of the domain). Meeting either this or the relative tolerance
    /// is enough.
    pub fn tolerance(self, width: f64) -> Self {
        self.with(|settings| settings.tolerance = Some(width))
    }

    /// The same, as a share of the magnitude. By default it is 0, or 10⁻⁶ for an optimum with no
    /// [`tolerance`](Self::tolerance).
    pub fn relative_tolerance(self, share: f64) -> Self {
        self.with(|settings| settings.relative_tolerance = Some(share))
    }

    /// The most threads to use; by default, one for each core. A short search starts none. On one thread
    /// a search repeats bit for bit.
    pub fn threads(self, threads: usize) -> Self {
        self.with(|settings| settings.threads = Some(threads))
    }

    /// Stops after this long.
    pub fn timeout(self, limit: Duration) -> Self {
        self.with(|settings| settings.budget = settings.budget.clone().timeout(limit))
    }

    /// Stops after exploring this many boxes.
    pub fn max_nodes(self, nodes: u64) -> Self {
        self.with(|settings| settings.max_nodes = Some(nodes))
    }

    /// The bytes that waiting and finished boxes may take; by default 1 GiB. At half of it the search
    /// goes depth-first, and at all of it the search stops. Preparing the problem may take as much again, or
    /// 64 MiB if that is more.
    pub fn max_memory(self, bytes: usize) -> Self {
        self.with(|settings| settings.budget = settings.budget.clone().max_memory(bytes))
    }

    /// Stops soon after `flag` becomes true.
    pub fn cancel_on(self, flag: Arc<AtomicBool>) -> Self {
        self.with(|settings| settings.budget = settings.budget.clone().cancel_on(flag))
    }

    /// Calls `observer` on the calling thread, about ten times a second.
    pub fn on_progress(mut self, observer: impl FnMut(&Progress) + 'a) -> Self {
        self.observer = Some(Box::new(observer));
        self
    }

    /// Chooses how boxes are split. A paving has no Jacobian, and takes a smear rule as largest first.
    pub fn bisector(self, bisector: Bisector) -> Self {
        self.with(|settings| settings.bisector = Some(bisector))
    }

    pub(crate) fn with_contractor(self, contractor: impl Contractor + Clone + Send + 'static) -> Self {
        self.with(|settings| settings.contractor = Some(Shared::new(contractor)))
    }

    /// Checks the options, and opens the checkpoints. `goal` names the kind of search in them.
    pub(crate) fn start(self, goal: &str) -> Result<Started<'a>, Error> {
        let Self { model, settings, observer, warn, link, .. } = self;
        let alarm = settings.alarm.clone().unwrap_or_else(|| Alarm::start(&settings.budget));
        let opened = model.and_then(|mut model| {
            backend::requested()?;
            backend::check_floating_point()?;
            settings.check()?;
            if model.graph.has_guards() {
                model.drop_idle_guards(&model.domain());
            }
            let has_journal = !settings.checkpoints.is_empty() && link.is_none_or(|link| link.rank() == 0);
            let identity = (has_journal || link.is_some()).then(|| settings.identity(goal, &model));
            let open = |identity| Journal::open(settings.checkpoints.clone(), identity, warn);
            let journal = identity.clone().filter(|_| has_journal).map(open).transpose()?;
            Ok((model, identity, journal))
        });
        if let Some(link) = link {
            let identity = opened.as_ref().map(|(_, identity, _)| format!("{identity:?}"));
            cluster::agree(link, identity.map_err(Error::clone))?;
        }
        let (model, _, journal) = opened?;
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let allowance = Allowance {
            alarm,
            threads: settings.threads.unwrap_or_else(cores),
            max_nodes: settings.max_nodes.unwrap_or(u64::MAX),
        };
        let names = model.variables.iter().map(|variable| variable.name.clone()).collect();
        let run = Run { supervisor: Supervisor::new(allowance, observer), journal, link };
        Ok(Started { model, names, settings, run })
    }
}

const MAX_THREADS: usize = 4096;

impl Settings {
    /// The width below which a box is not split.
    pub fn box_tolerance(&self, default: f64) -> Tolerance {
        let default = if self.relative_tolerance.is_some() { 0.0 } else { default };
        Tolerance {
            absolute: self.tolerance.unwrap_or(default),
            relative: self.relative_tolerance.unwrap_or(0.0),
        }
    }

    /// Stored checkpoints rely on these words.
    fn identity(&self, goal: &str, model: &Model) -> Identity {
        let slack = Some(self.equality_slack).filter(|&slack| slack > 0.0);
        let named = [
            ("tolerance", self.tolerance),
            ("relative-tolerance", self.relative_tolerance),
            ("residual-tolerance", self.residual_tolerance),
            ("equality-slack", slack),
        ];
        let mut words = vec![goal.to_owned()];
        words.extend(named.into_iter().filter_map(|(name, value)| Some(format!("{name}={:e}", value?))));
        words.extend(self.value_only.then(|| "value-only".to_owned()));
        Identity::new(model, self.set.as_ref(), words.join(" "), slack.is_some())
    }

    fn check(&self) -> Result<(), Error> {
        let refuse = |message: String| Err(error(ErrorKind::InvalidInput, message));
        for (name, value) in [
            ("tolerance", self.tolerance),
            ("relative tolerance", self.relative_tolerance),
            ("residual tolerance", self.residual_tolerance),
            ("equality slack", Some(self.equality_slack)),
        ] {
            if let Some(value) = value.filter(|value| !(value.is_finite() && *value >= 0.0)) {
                return refuse(format!("the {name} must be finite and not negative, but is {value}"));
            }
        }
        if let Some(threads) = self.threads.filter(|threads| !(1..=MAX_THREADS).contains(threads)) {
            return refuse(format!(
                "the number of threads must be from 1 to {MAX_THREADS}, but is {threads}"
            ));
        }
        self.bisector.map_or(Ok(()), Bisector::check)
    }
}
