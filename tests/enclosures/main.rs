//! Affine forms, Taylor models, Kaucher intervals, Lohner's method, differential equations and integrals.

mod affine;
mod expressions;
mod inner;
mod integrals;
mod kaucher;
mod lohner;
mod ode;
#[allow(dead_code)]
#[path = "../arithmetic/operation.rs"]
mod operation;
#[allow(dead_code)]
#[path = "../arithmetic/oracle.rs"]
mod oracle;
mod pictures;
#[allow(dead_code)]
#[path = "../arithmetic/support.rs"]
mod support;
mod taylor;

use ia::Interval;

/// `found` holds `exact`, a tight enclosure of the true value, and is at most `width` wide.
#[track_caller]
fn assert_encloses(found: Interval, exact: Interval, width: f64) {
    assert!(!found.is_disjoint(exact), "{found} misses {exact}");
    assert!(found.width() <= width, "{found} is {:e} wide", found.width());
}
