//! Searches for roots and optima: their options and their results.

use std::f64::consts::{PI, SQRT_2};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::time::Duration;

use ia::prelude::*;
use ia::{Bisector, Error, Inclusion, Optimum, Order, Outcome, Paving, Problem, Progress, Region};
use ia::{Roots, Search, Status};

use crate::support::{Plain, Result, assert_draws, assert_encloses, fresh, holds, json, raised_flag, text};

implements!(Search<Roots>, Search<Optimum>, Search<Paving>: Unpin + Debug);
implements!(Roots, Optimum, Region: Plain + Clone + Debug + Display);
implements!(&'static Roots: IntoIterator<Item = &'static Region, IntoIter = std::slice::Iter<'static, Region>>);
implements!(Region, Bisector: PartialEq);
implements!(Bisector, Progress: Plain + Clone + Copy + Debug);
implements!(Order: Send + Sync + Unpin + Clone + Default + Debug);
implements!(Inclusion, Outcome, Status: Plain + Clone + Copy + Debug + PartialEq + Eq + Hash);
implements!(Outcome, Status: Display);
implements!(Status: PartialOrd + Ord);
signatures! { Outcome:
    Outcome = Complete PrecisionLimit Infeasible NoFeasiblePoint PossiblyUnbounded FirstSolution;
    Outcome = TimeLimit NodeLimit MemoryLimit Cancelled StepLimit Diverged Irregular;
    fn(Outcome) -> bool = is_stopped;
}
signatures! { Progress:
    fn(&Progress) -> u64 = nodes;
    fn(&Progress) -> usize = pending;
    fn(&Progress) -> f64 = share_done;
    fn(&Progress) -> Option<Interval> = value;
}
signatures! { Roots:
    fn(&Roots) -> u64 = nodes;
    fn(&Roots) -> std::slice::Iter<'_, Region> = iter;
}
signatures! { Optimum: fn(&Optimum) -> u64 = nodes; }

#[cfg(feature = "mpi")]
mod cluster {
    use ia::{Cluster, Search};

    implements!(Cluster: Unpin + std::panic::UnwindSafe + std::fmt::Debug);
    signatures! { Cluster:
        fn() -> Result<Cluster, ia::Error> = join;
        fn(&Cluster) -> bool = is_first;
        fn(&Cluster) -> (u64, u64) = traffic;
    }

    fn _any_search_borrows_one<'a, Goal>(search: Search<'a, Goal>, cluster: &'a Cluster) -> Search<'a, Goal> {
        search.cluster(cluster)
    }
}

interval_fn! {
    fn lattice(x: f64, y: f64) -> [f64; 2] { [x.sin() + 0.5 * y.sin(), y.sin() * (2.0 + x.cos())] }
    fn camel(x: f64, y: f64) -> f64 {
        4.0 * x * x - 2.1 * x.powi(4) + x.powi(6) / 3.0 + x * y - 4.0 * y * y + 4.0 * y.powi(4)
    }
}

const CAMEL_MINIMUM: f64 = -1.031_628_453_489_877_4;
const CAMEL_MINIMIZER: [f64; 2] = [0.089_842_013_100_318_06, -0.712_656_403_020_739_6];

/// Its roots are the nine points whose coordinates are π, 2π or 3π.
fn lattice_search<'a>() -> Search<'a, Roots> {
    ia::roots(Lattice, [interval!(1, 10); 2])
}

fn camel_search<'a>() -> Search<'a, Optimum> {
    ia::minimize(Camel, [interval!(-3, 3); 2])
}

fn covers(regions: &[Region], point: [f64; 2]) -> bool {
    regions.iter().any(|region| region.bounds().iter().zip(point).all(|(&side, x)| holds(side, x)))
}

#[track_caller]
fn assert_loses_no_root(roots: &Roots) {
    let multiples = [PI, 2.0 * PI, 3.0 * PI];
    assert!(multiples.iter().all(|&x| multiples.iter().all(|&y| covers(roots.regions(), [x, y]))), "{roots}");
}

#[track_caller]
fn assert_proves_each_root(search: Search<Roots>) {
    let roots = search.run().unwrap();
    assert_loses_no_root(&roots);
    assert_eq!((roots.outcome(), roots.regions().len()), (Outcome::Complete, 9));
    assert!(roots.iter().all(|root| root.is_unique() && root.bounds().width() < 1e-7), "{roots}");
}

#[test]
fn roots_are_read_and_written() -> Result {
    let roots = lattice_search().run()?;
    for root in &roots {
        assert_eq!(
            (root.status(), root.get("y"), root.get("z")),
            (Status::Unique, Some(root.bounds()[1]), None)
        );
    }
    let written = json(|out| roots.write_json(out));
    assert!(written["status"] == "complete" && written["boxes"][8]["status"] == "unique", "{written}");
    assert_eq!(text(|out| roots.write_csv(out)).lines().count(), 1 + 9);
    assert_draws(roots.picture([0, 1])?);
    assert!(ia::roots(Lattice, [interval!(1, 2); 2]).run()?.regions().is_empty());
    Ok(())
}

#[test]
fn statuses_print_as_they_are_written_in_json() {
    use Status::{Boundary, Exists, Inner, Outside, Pending, Undecided, Unique};
    let statuses = [Unique, Exists, Inner, Undecided, Pending, Boundary, Outside];
    let names = ["unique", "exists", "inner", "undecided", "pending", "boundary", "outside"];
    assert_eq!(statuses.map(|status| status.to_string()), names);
    assert!(statuses.is_sorted());
}

#[test]
fn every_strategy_proves_the_same_roots() -> Result {
    const BISECTORS: [Bisector; 6] = [
        Bisector::round_robin(),
        Bisector::largest_first().ratio(0.45),
        Bisector::smear_max(),
        Bisector::smear_sum(),
        Bisector::smear_max_relative(),
        Bisector::smear_sum_relative(),
    ];
    for bisector in BISECTORS {
        assert_proves_each_root(lattice_search().bisector(bisector));
    }
    let widest_last = Order::by_cost(|bounds: &[Interval]| bounds.width());
    for order in [Order::default(), Order::depth_first(), Order::breadth_first(), widest_last] {
        assert_proves_each_root(lattice_search().order(order));
    }
    for inclusion in [Inclusion::Natural, Inclusion::Affine] {
        assert_proves_each_root(lattice_search().evaluate_with(inclusion));
    }
    assert_proves_each_root(
        lattice_search().tolerance(1e-9).relative_tolerance(1e-12).residual_tolerance(1e-12),
    );
    assert_proves_each_root(Problem::equations(Lattice, [interval!(1, 10); 2])?.solve());
    Ok(())
}

#[test]
fn options_apply_to_any_goal_and_observers_may_borrow() {
    fn generous<Goal>(search: Search<'_, Goal>) -> Search<'_, Goal> {
        search.threads(2).timeout(Duration::from_secs(3600)).max_nodes(u64::MAX).max_memory(1 << 30)
    }
    // Neither `Send` nor `'static`.
    let mut shares = Vec::new();
    let shared = std::rc::Rc::new(());
    assert_proves_each_root(generous(lattice_search()).on_progress(|progress: &Progress| {
        let _ = shared.clone();
        shares.push(progress.share_done());
    }));
    assert!(shares.iter().all(|share| (0.0..=1.0).contains(share)));
}

#[test]
fn a_stopped_search_is_still_right() -> Result {
    for (search, outcome) in [
        (lattice_search().max_nodes(0), Outcome::NodeLimit),
        (lattice_search().timeout(Duration::ZERO), Outcome::TimeLimit),
        (lattice_search().max_memory(0), Outcome::MemoryLimit),
        (lattice_search().cancel_on(raised_flag()), Outcome::Cancelled),
    ] {
        let roots = search.run()?;
        assert_eq!((roots.outcome(), outcome.is_stopped()), (outcome, true));
        assert!(roots.iter().any(|region| region.status() == Status::Pending));
        assert_loses_no_root(&roots);
    }
    let first = lattice_search().threads(1).first_solution().run()?;
    assert!(first.outcome() == Outcome::FirstSolution && first.iter().any(Region::is_unique));
    assert_loses_no_root(&first);
    let optimum = camel_search().cancel_on(raised_flag()).run()?;
    assert!(optimum.outcome() == Outcome::Cancelled && holds(optimum.value(), CAMEL_MINIMUM));
    Ok(())
}

#[test]
fn a_search_resumes_from_its_checkpoint() -> Result {
    let (path, mut faults) = (fresh("lattice.ckpt"), Vec::<Error>::new());
    let saving = lattice_search().checkpoint(&path).checkpoint_every(Duration::from_secs(1));
    saving.on_checkpoint_error(|fault| faults.push(fault.clone())).max_nodes(1).run()?;
    assert_eq!(faults, []);
    assert_proves_each_root(lattice_search().resume(path.to_str().unwrap()));
    assert!(camel_search().resume(path).run().is_err());
    Ok(())
}

#[test]
fn an_optimum_is_read_and_written() -> Result {
    let optimum = camel_search().tolerance(1e-9).relative_tolerance(0.0).record_boxes().run()?;
    assert_eq!(optimum.outcome(), Outcome::Complete);
    assert_encloses(optimum.value(), CAMEL_MINIMUM, 1e-9);
    assert!(covers(optimum.minimizers(), CAMEL_MINIMIZER));
    assert!(covers(optimum.minimizers(), CAMEL_MINIMIZER.map(|x| -x)));
    assert!(optimum.minimizers().iter().all(|region| region.bounds().width() < 0.01), "{optimum}");
    let point: &Region = optimum.feasible_point().unwrap();
    assert!(camel(point.bounds()[0].mid(), point.bounds()[1].mid()) < CAMEL_MINIMUM + 1e-8);
    assert_eq!(json(|out| optimum.write_json(out))["status"], "complete");
    assert!(text(|out| optimum.write_csv(out)).starts_with("status,"));
    assert_draws(optimum.picture([0, 1])?);
    Ok(())
}

#[test]
fn an_optimisation_has_options_of_its_own() -> Result {
    assert_encloses(camel_search().value_only().run()?.value(), CAMEL_MINIMUM, 2e-6);
    assert_encloses(camel_search().evaluate_with(Inclusion::Affine).run()?.value(), CAMEL_MINIMUM, 2e-6);
    assert_encloses(ia::maximize(Camel, [interval!(-3, 3); 2]).run()?.value(), 405.9, 1e-3);
    let root = problem! { var x in [0, 2]; minimize x; x * x == 2; }?;
    assert_encloses(root.optimize().run()?.value(), SQRT_2, 2e-6);
    assert_encloses(root.optimize().equality_slack(1.0).run()?.value(), 1.0, 2e-6);
    let impossible: Problem = "variables x; minimize x; constraints x^2 <= -1; end".parse()?;
    let none = impossible.optimize().run()?;
    assert!(
        none.outcome() == Outcome::Infeasible && none.value().is_empty() && none.feasible_point().is_none()
    );
    Ok(())
}
