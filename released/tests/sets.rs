//! Sets, pavings and pictures.

use std::f64::consts::PI;
use std::fmt::{Debug, Display};
use std::ops::{BitAnd, BitOr, Not};

use ia::prelude::*;
use ia::{Inclusion, Outcome, Paving, Picture, Problem, Set, Status};

use crate::contractors::Within;
use crate::support::{Plain, Result, assert_draws, assert_encloses, fresh, json, text};

implements!(Set: Send + Unpin + Clone + Debug + From<&'static Problem> + From<&'static Paving>);
implements!(Set: Not<Output = Set> + BitAnd<Output = Set> + BitOr<Output = Set>);
implements!(Paving, Picture: Plain + Clone + Debug + Display);
signatures! { Paving: fn(&Paving) -> u64 = nodes; }

interval_fn! {
    fn squared_distance(x: f64, y: f64, #[param] centre: f64) -> f64 { (x - centre).powi(2) + y * y }
    fn doubled(x: f64) -> f64 { 2.0 * x }
}

const PLANE: [Interval; 2] = [interval!(-4, 4); 2];

/// The unit disc around a point of the first axis.
fn disc(centre: f64) -> Set {
    Set::preimage(SquaredDistance::new(centre), [interval!(f64::NEG_INFINITY, 1)])
}

/// The length of a set on the line.
fn length(set: Set) -> Result<Interval> {
    Ok(ia::pave(set, vec![interval!(-4, 4)]).tolerance(0.01).run()?.volume())
}

#[test]
fn a_paving_is_read_and_written() -> Result {
    let paving = ia::pave(disc(-2.0) | disc(2.0), PLANE).tolerance(0.05).run()?;
    assert_eq!(paving.outcome(), Outcome::Complete);
    assert_encloses(paving.volume(), 2.0 * PI, 1.5);
    assert_eq!([paving.contains(&[2.0, 0.0])?, paving.contains(&[0.0, 0.0])?], [Some(true), Some(false)]);
    let (hull, components): (Vec<Interval>, Vec<Paving>) = (paving.hull(), paving.components());
    assert!(interval!(-3, 3).is_subset(hull[0]) && hull[1].is_subset(interval!(-1.1, 1.1)));
    assert_eq!(components.len(), 2);

    let statuses = [Status::Inner, Status::Boundary, Status::Outside];
    let counts = statuses.map(|status| paving.boxes(status).clone().count());
    assert_eq!(counts.iter().sum::<usize>(), paving.iter().clone().len());
    for (status, bounds) in paving.iter() {
        let distance = (bounds[0].mid().abs() - 2.0).hypot(bounds[1].mid());
        match status {
            Status::Inner => assert!(distance <= 1.0),
            Status::Outside => assert!(distance >= 1.0),
            _ => assert!(bounds.width() <= 0.05),
        }
    }
    assert!(json(|out| paving.write_json(out))["volume"].is_array());
    assert_eq!(text(|out| paving.write_csv(out)).lines().count(), 1 + paving.iter().len());
    assert_draws(paving.picture([0, 1])?);
    Ok(())
}

#[test]
fn a_problem_and_a_paving_are_sets() -> Result {
    let problem = problem! { var x, y in [-2, 2]; x * x + y * y <= 1; }?;
    let paving = problem.pave().run()?;
    for search in [
        problem.pave().evaluate_with(Inclusion::Natural),
        problem.pave().evaluate_with(Inclusion::Affine),
        ia::pave(Set::from(&*problem), PLANE),
        ia::pave(Set::from(&paving), PLANE),
    ] {
        assert_encloses(search.tolerance(0.05).run()?.volume(), PI, 1.0);
    }
    Ok(())
}

#[test]
fn sets_combine() -> Result {
    let (low, high) = (|| Set::from_box([interval!(0, 2)]), || Set::from_box(vec![interval!(1, 3)]));
    let far = Set::from_box([interval!(-4, -3)]);
    let (positive, negative) = (interval!(0, f64::INFINITY), interval!(f64::NEG_INFINITY, 0));
    for (set, exact) in [
        (low() & high(), 1.0),
        (low() | high(), 3.0),
        (!low(), 6.0),
        (Set::relaxed_intersection([low(), high(), far], 1), 1.0),
        (Set::from_contractors(1, Within(positive), Within(negative)), 4.0),
        (disc(0.0).exists([interval!(0.6, 2)]), 1.6),
        (disc(0.0).for_all([interval!(0, 0.8)]), 1.2),
        (low().image(Doubled, [interval!(-1, 1)]), 2.0),
    ] {
        assert_encloses(length(set)?, exact, 0.2);
    }
    let boxes = [[interval!(0, 2)], [interval!(1, 3)], [interval!(7, 8)]];
    assert_eq!(ia::relaxed_intersection(&boxes, 1)?, vec![interval!(1, 2)]);
    Ok(())
}

#[test]
fn a_picture_is_built_and_saved() -> Result {
    let picture = Picture::new("x", String::from("y"))
        .title("Orchard")
        .axes("east", String::from("north"))
        .view(PLANE)
        .equal_scales()
        .rectangles("beds", [[interval!(0, 1); 2]])
        .polygons("pond", [vec![[0.0, 0.0], [1.0, 2.0], [2.0, 0.0]]])
        .polyline("track", (0..3).map(|step| [f64::from(step); 2]));
    let path = fresh("orchard.svg");
    picture.save(&path)?;
    let saved = std::fs::read_to_string(path).unwrap();
    assert_eq!(saved, picture.to_string());
    assert!(
        ["<svg", "Orchard", "east", "north", "beds", "pond", "track"].iter().all(|word| saved.contains(word))
    );
    Ok(())
}
