//! Threads, budgets and bad settings.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use ia::prelude::*;
use ia::{Bisector, ErrorKind, Outcome, Problem, Roots, Status};

use crate::classics::{Camel, GoldsteinPrice};
use crate::support::{covers, programme, system};

/// Has a root wherever both variables are multiples of π, and a few others.
fn lattice(reach: u32) -> Problem {
    system(
        &format!("x[2] in [-{reach},{reach}]"),
        "sin(x(1)) + 0.5*sin(x(2)) = 0; sin(x(2))*(2 + cos(x(1))) = 0",
    )
}

/// Takes ever more nodes, and finds nothing.
fn endless() -> Problem {
    system("x[3] in [1,100]", "sin(x(1)*x(2)*x(3))^2 + cos(x(1)*x(2)*x(3))^2 = 1.000001")
}

#[test]
fn one_thread_repeats_and_more_prove_the_same_roots() {
    let run = |threads| lattice(50).solve().threads(threads).run().unwrap();
    let (first, second, parallel) = (run(1), run(1), run(4));
    assert!(first.regions() == second.regions() && first.nodes() == second.nodes());
    assert_eq!((first.regions().len(), parallel.regions().len()), (31 * 31, 31 * 31));
    for (a, b) in first.iter().zip(&parallel) {
        assert!(b.is_unique() && a.bounds().iter().zip(b.bounds()).all(|(a, b)| !a.is_disjoint(*b)));
    }
    let optimum = ia::minimize(GoldsteinPrice, [interval!(-2, 2); 2]).threads(4).run().unwrap();
    assert!(optimum.value().contains(3.0) && covers(optimum.minimizers(), &[0.0, -1.0]));
}

#[test]
fn a_stopped_search_still_covers_every_root() {
    let all = lattice(20).solve().run().unwrap();
    let check = |roots: Roots, outcome| {
        assert!(
            roots.outcome() == outcome && roots.iter().any(|region| region.status() == Status::Pending),
            "{roots}"
        );
        let meets = |a: &[Interval], b: &[Interval]| a.iter().zip(b).all(|(a, b)| !a.is_disjoint(*b));
        assert!(all.iter().all(|root| roots.iter().any(|region| meets(region.bounds(), root.bounds()))));
    };
    let search = || lattice(20).solve();
    check(search().max_nodes(0).run().unwrap(), Outcome::NodeLimit);
    check(search().max_nodes(40).run().unwrap(), Outcome::NodeLimit);
    check(search().timeout(Duration::ZERO).run().unwrap(), Outcome::TimeLimit);
    check(search().max_memory(4000).run().unwrap(), Outcome::MemoryLimit);
    check(search().cancel_on(Arc::new(true.into())).run().unwrap(), Outcome::Cancelled);
    check(search().first_solution().run().unwrap(), Outcome::FirstSolution);
}

#[test]
fn a_stopped_optimisation_still_encloses_the_minimum() {
    let search = || ia::minimize(GoldsteinPrice, [interval!(-2, 2); 2]).threads(1);
    for (search, outcome) in [
        (search().max_nodes(9), Outcome::NodeLimit),
        (search().timeout(Duration::ZERO), Outcome::TimeLimit),
        // Too small for a best-first queue, so it goes depth-first and finishes.
        (search().max_memory(2500), Outcome::Complete),
    ] {
        let optimum = search.run().unwrap();
        assert!(optimum.value().contains(3.0) && covers(optimum.minimizers(), &[0.0, -1.0]), "{optimum}");
        assert_eq!(optimum.outcome(), outcome);
    }
}

#[test]
fn progress_is_reported_and_can_cancel() {
    let (flag, mut reports) = (Arc::new(AtomicBool::new(false)), Vec::new());
    let search = endless().solve().cancel_on(flag.clone()).on_progress(|progress| {
        reports.push(*progress);
        flag.store(reports.len() >= 2, Ordering::Relaxed);
    });
    assert_eq!(search.run().unwrap().outcome(), Outcome::Cancelled);
    assert!(reports[0].nodes() < reports[1].nodes() && reports[0].share_done() <= reports[1].share_done());
}

#[test]
fn a_depth_first_search_allocates_nothing_for_a_node() {
    let measure = |nodes| {
        let search = endless().solve().tolerance(1e-12).threads(1).max_nodes(nodes);
        allocation_counter::measure(|| assert_eq!(search.run().unwrap().nodes(), nodes))
    };
    let (short, long) = (measure(500), measure(5000));
    assert!(long.count_total < short.count_total + 150, "{short:?} {long:?}");
    assert!(long.bytes_max < short.bytes_max + 5000, "{short:?} {long:?}");
}

#[test]
fn bad_settings_are_named() {
    let search = || ia::minimize(Camel, [interval!(-2, 2); 2]);
    for (search, cause) in [
        (search().tolerance(f64::NAN), "tolerance"),
        (search().tolerance(-1.0), "tolerance"),
        (search().relative_tolerance(f64::INFINITY), "relative tolerance"),
        (search().equality_slack(-1e-8), "equality slack"),
        (search().threads(0), "threads"),
        (search().bisector(Bisector::largest_first().ratio(1.0)), "ratio"),
        (ia::minimize(Camel, [interval!(0, 1), Interval::EMPTY]), "`y`"),
        (lattice(1).optimize(), "no objective"),
    ] {
        let error = search.run().unwrap_err();
        assert!(error.kind() == ErrorKind::InvalidInput && error.to_string().contains(cause), "{error}");
    }
    assert!(programme("x in [0,1]", "x", "").solve().residual_tolerance(-1.0).run().is_err());
}

#[test]
fn tolerances_on_width_and_residual() {
    let flat = system("x in [-1,2]", "x^3 - 3*x^2 + 3*x - 1 = 0");
    let width = |search: ia::Search<Roots>| search.run().unwrap().regions()[0].bounds()[0].width();
    let (fine, coarse) = (width(flat.solve()), width(flat.solve().residual_tolerance(0.1)));
    assert!(fine < 1e-3 && coarse > 10.0 * fine && width(flat.solve().relative_tolerance(0.1)) > 10.0 * fine);
    let far = system("x in [0,1e10]", "x^2 = 2e18").solve().tolerance(1e-12).run().unwrap();
    assert!(far.outcome() == Outcome::PrecisionLimit && far.regions()[0].is_unique(), "{far}");
}

#[test]
fn a_cancelled_search_does_not_finish_preparing() {
    let problem = system("x[20000] in [-1,1]", "for i=1:19999; x(i)^3 + sin(x(i+1)) = 0.1; end x(1) = 0");
    let flag = Arc::new(AtomicBool::new(true));
    let roots = problem.solve().cancel_on(flag.clone()).run().unwrap();
    assert_eq!((roots.outcome(), roots.nodes()), (Outcome::Cancelled, 0));
    assert!(roots.iter().all(|region| region.status() == Status::Pending) && roots.iter().count() == 1);

    let text = "variables x[100000]; constraints for i = 1:100000; x(i)^2 = i; end end";
    let read = ia::Budget::new().cancel_on(flag).run(|| text.parse::<Problem>());
    assert_eq!(read.unwrap_err().kind(), ErrorKind::Stopped);
}

#[test]
fn one_box_of_a_large_paving_stays_near_the_memory_limit() {
    let problem = system("x[3000] in [-1,1]", "for i=1:2999; x(i)^2 + x(i+1) <= 0.5; end");
    let paving = problem.pave().threads(1).max_memory(1 << 20).run().unwrap();
    assert_eq!(paving.outcome(), Outcome::MemoryLimit);
    assert!(paving.nodes() > 0 && paving.iter().len() < 200, "{} boxes", paving.iter().len());
    assert_ne!(paving.contains(&[0.0; 3000]).unwrap(), Some(false));
}
