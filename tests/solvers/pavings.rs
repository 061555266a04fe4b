//! Pavings of sets with known areas, and their labels against sampled points.

use std::f64::consts::PI;

use ia::contractor::{Contractor, ForwardBackward, RelaxedIntersection};
use ia::prelude::*;
use ia::{ErrorKind, Inclusion, Outcome, Paving, Set, Status};

use crate::support::{expression, holds, seeds, system};

interval_fn! {
    fn distance(p: [f64; 2], #[param] centre: [f64; 2]) -> f64 {
        ((p[0] - centre[0]).powi(2) + (p[1] - centre[1]).powi(2)).sqrt()
    }
    fn polar(r: f64, angle: f64) -> [f64; 2] { [r * angle.cos(), r * angle.sin()] }
    fn stretch(x: f64, y: f64) -> [f64; 2] { [x + y, 0.5 * y] }
    fn gap(x: f64, y: f64, t: f64) -> f64 { (x - t).powi(2) + y * y }
    fn sphere(x: f64, y: f64, z: f64) -> f64 { x * x + y * y + z * z }
    fn repeated(x: f64, y: f64) -> f64 { (x + y) * (x - y) + 2.0 * y * y }
    fn stepped(x: f64, y: f64) -> f64 { if x < 0.5 { y } else { y + 1.0 } }
}

const SQUARE: [Interval; 2] = [interval!(-2, 2); 2];

fn disc(centre: [f64; 2], radius: f64) -> Set {
    Set::preimage(Distance::new(centre), [Interval::new(0.0, radius).unwrap()])
}

fn paved(set: Set, tolerance: f64) -> Paving {
    ia::pave(set, SQUARE).tolerance(tolerance).run().unwrap()
}

/// The area is enclosed to within `slack`, the boxes fill the square, and no sampled point contradicts its label.
#[track_caller]
fn check(paving: &Paving, area: f64, slack: f64, is_member: impl Fn(f64, f64) -> bool) {
    assert!(paving.volume().contains(area) && paving.volume().width() < slack, "{area}: {paving}");
    assert!(paving.iter().map(|(_, bounds)| bounds.volume()).sum::<Interval>().contains(16.0));
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let point = [4.0 * random.f64() - 2.0, 4.0 * random.f64() - 2.0];
        assert!(
            paving.contains(&point).unwrap().is_none_or(|label| label == is_member(point[0], point[1])),
            "{point:?}"
        );
    }
}

#[test]
fn boolean_combinations_have_their_known_areas() {
    let (left, right) = (|| disc([-0.5, 0.0], 1.0), || disc([0.5, 0.0], 1.0));
    let (in_left, in_right) = (|x: f64, y| (x + 0.5).hypot(y) <= 1.0, |x: f64, y| (x - 0.5).hypot(y) <= 1.0);
    let lens = 2.0 * PI / 3.0 - 0.75_f64.sqrt();
    check(&paved(left(), 0.01), PI, 0.04, in_left);
    check(&paved(!left(), 0.01), 16.0 - PI, 0.04, |x, y| !in_left(x, y));
    check(&paved(left() & right(), 0.01), lens, 0.04, |x, y| in_left(x, y) && in_right(x, y));
    check(&paved(left() | right(), 0.01), 2.0 * PI - lens, 0.06, |x, y| in_left(x, y) || in_right(x, y));
    check(&paved(left() & !right(), 0.01), PI - lens, 0.04, |x, y| in_left(x, y) && !in_right(x, y));
    let ring = || Set::preimage(Distance::new([0.0, 0.0]), [interval!(1, 1.5)]);
    check(&paved(ring(), 0.01), 1.25 * PI, 0.1, |x, y| (1.0..=1.5).contains(&x.hypot(y)));
    let shrinking = paved(ring(), 0.02).volume().width() / paved(ring(), 0.002).volume().width();
    assert!((7.0..14.0).contains(&shrinking), "{shrinking}");
}

#[test]
fn evaluation_alone_and_affine_forms() {
    let search = || ia::pave(Set::preimage(Repeated, [interval!(-1, 1)]), SQUARE).tolerance(0.02);
    let [natural, affine] = [Inclusion::Natural, Inclusion::Affine]
        .map(|inclusion| search().evaluate_with(inclusion).run().unwrap());
    check(&natural, PI, 0.4, |x, y| x.hypot(y) <= 1.0);
    check(&affine, PI, 0.2, |x, y| x.hypot(y) <= 1.0);
    assert!(affine.iter().len() < natural.iter().len());
    let problem = system("x in [-2,2]; y in [-2,2]", "(x + y)*(x - y) + 2*y^2 = 1; x = 0");
    crate::support::assert_unique(
        &problem.solve().evaluate_with(Inclusion::Affine).run().unwrap(),
        &[[0.0, -1.0], [0.0, 1.0]],
    );
    assert!(
        ia::minimize(Repeated, SQUARE).evaluate_with(Inclusion::Affine).run().unwrap().value().contains(0.0)
    );
}

#[test]
fn labels_hold_on_faces_and_where_the_function_is_undefined() {
    let jump = paved(Set::preimage(Stepped, [interval!(-1, 0)]), 0.05);
    for (status, bounds) in jump.iter().filter(|(status, _)| *status != Status::Boundary) {
        for corner in 0..4 {
            let [x, y] = [0, 1].map(|j| if corner >> j & 1 == 0 { bounds[j].inf() } else { bounds[j].sup() });
            let range = if x < 0.5 { -1.0..=0.0 } else { -2.0..=-1.0 };
            assert_eq!(range.contains(&y), status == Status::Inner, "{bounds:?}");
        }
    }
    let pave = |variables, constraint| system(variables, constraint).pave().run().unwrap();
    assert_eq!(pave("x in [-2,2]; y in [-2,2]", "y = ln(x)").boxes(Status::Inner).count(), 0);
    let root = pave("x in [-2,2]", "sqrt(x) <= 5");
    assert!(root.boxes(Status::Inner).all(|x| x[0].inf() >= 0.0) && root.volume().contains(2.0));
    assert!(pave("x in [0.3,1]", "x <= 5").boxes(Status::Inner).all(|x| x[0].inf() > 0.3));
    let not_root = paved(!Set::from(&system("x; y", "sqrt(x) <= 1")), 0.01);
    check(&not_root, 12.0, 0.1, |x, _| !(0.0..=1.0).contains(&x));
}

#[test]
fn random_sets_agree_with_point_evaluation() {
    for mut random in seeds(40) {
        let constraint = format!("{} <= {}", expression(&mut random, 2, 2), expression(&mut random, 2, 1));
        let problem = system("x[2] in [-2,2]", &constraint);
        let paving = problem.pave().tolerance(0.1).run().unwrap();
        for (status, bounds) in paving.iter().filter(|(status, _)| *status != Status::Boundary).step_by(7) {
            let mut point: Vec<_> = bounds.iter().map(|side| Interval::from(side.mid())).collect();
            let opposite = system("x[2]", &constraint.replace("<=", "> "));
            ForwardBackward::new(if status == Status::Inner { &problem } else { &opposite })
                .unwrap()
                .contract(&mut point);
            assert!(!point[0].is_empty(), "{status} {bounds:?} of {constraint}");
        }
    }
}

#[test]
fn hull_components_and_membership() {
    let paving = paved(disc([-1.0, 0.0], 0.75) | disc([1.0, 1.0], 0.5), 0.02);
    let components = paving.components();
    assert_eq!(components.len(), 2);
    assert!(components[0].volume().contains(0.5625 * PI) && components[1].volume().contains(0.25 * PI));
    check(&paved(Set::from(&components[1]), 0.02), 0.25 * PI, 0.2, |x, y| (x - 1.0).hypot(y - 1.0) <= 0.5);
    let hull = paving.hull();
    assert!(interval!(-1.75, 1.5).is_subset(hull[0]) && hull[0].width() < 3.3);
    let label = |point: &[f64]| paving.contains(point).unwrap();
    assert_eq!(
        [label(&[1.0, 1.0]), label(&[0.0, -1.0]), label(&[1.5, 1.0]), label(&[9.0, 0.0])],
        [Some(true), Some(false), None, None]
    );
    assert!(paving.contains(&[0.0]).is_err() && paving.contains(&[0.0, f64::NAN]).is_err());
    let stopped = ia::pave(disc([0.0, 0.0], 1.0), SQUARE).max_nodes(20).run().unwrap();
    assert!(stopped.outcome() == Outcome::NodeLimit && stopped.volume().contains(PI));
}

#[test]
fn relaxed_intersections_count_memberships() {
    let centres = [[-0.5, 0.0], [0.5, 0.0], [0.0, 0.7], [1.8, -1.8]];
    let count = |x: f64, y: f64| centres.iter().filter(|c| (x - c[0]).hypot(y - c[1]) <= 1.0).count();
    for outliers in 0..=4 {
        let paving =
            paved(Set::relaxed_intersection(centres.map(|centre| disc(centre, 1.0)), outliers), 0.02);
        check(&paving, paving.volume().mid(), 0.2, |x, y| count(x, y) + outliers >= 4);
    }
    for mut random in seeds(200) {
        let mut side =
            || Interval::from(f64::from(random.i32(0..9))).hull(f64::from(random.i32(0..9)).into());
        let boxes: Vec<_> = (0..7).map(|_| [side(), side()]).collect();
        let outliers = random.usize(0..7);
        let found = ia::relaxed_intersection(&boxes, outliers).unwrap();
        let mut exact = [Interval::EMPTY; 2];
        for point in (0..81).map(|k| [f64::from(k / 9), f64::from(k % 9)]) {
            if boxes.iter().filter(|bounds| holds(&bounds[..], &point)).count() + outliers >= 7 {
                exact = exact.hull(&point.map(Interval::from));
            }
        }
        let lines: Vec<_> = boxes.iter().map(|bounds| [bounds[0], interval!(0, 8)]).collect();
        assert!(
            exact[..].is_subset(&found).unwrap()
                && found[0].is_subset(ia::relaxed_intersection(&lines, outliers).unwrap()[0])
        );
        assert!(!(outliers == 0 || outliers == 6) || found == exact);
    }
    let near = |at: f64| ForwardBackward::new(&system("x", &format!("abs(x - {at}) <= 1"))).unwrap();
    let mut bounds = [Interval::ENTIRE];
    RelaxedIntersection::new([0.0, 1.0, 9.0].map(near), 1).contract(&mut bounds);
    assert_eq!(bounds, [interval!(0, 1)]);
    let beyond = ForwardBackward::new(&system("x", "abs(x) >= 1")).unwrap();
    let custom = ia::pave(Set::from_contractors(1, near(0.0), beyond), [interval!(-2, 2)]).run().unwrap();
    assert!(custom.volume().contains(2.0) && custom.volume().width() < 0.05);
}

#[test]
fn quantifiers_have_inner_boxes() {
    let (sliding, path) = (|| Set::preimage(Gap, [interval!(0, 1)]), [interval!(-0.5, 0.5)]);
    let stadium = |x: f64, y: f64| (x.abs() - 0.5).max(0.0).hypot(y) <= 1.0;
    check(&paved(sliding().exists(path), 0.02), PI + 2.0, 0.2, stadium);
    let lens = 2.0 * PI / 3.0 - 0.75_f64.sqrt();
    check(&paved(sliding().for_all(path), 0.02), lens, 0.2, |x, y| (x.abs() + 0.5).hypot(y) <= 1.0);
    let shadow = Set::preimage(Sphere, [interval!(1)]).exists([interval!(-2, 2)]);
    check(&paved(shadow, 0.02), PI, 0.4, |x, y| x.hypot(y) <= 1.0);
}

#[test]
fn images_are_enclosed_from_both_sides() {
    let sector = [interval!(1, 1.5), interval!(0, 2)];
    let is_member = |x: f64, y: f64| (1.0..=1.5).contains(&x.hypot(y)) && (0.0..=2.0).contains(&y.atan2(x));
    check(&paved(Set::from_box(sector).image(Polar, sector), 0.02), 1.25, 0.25, is_member);
    let source = paved(disc([0.0, 0.0], 1.0), 0.02);
    let ellipse = paved(Set::from(&source).image(Stretch, SQUARE), 0.02);
    check(&ellipse, PI / 2.0, 0.4, |x, y| (x - 2.0 * y).hypot(2.0 * y) <= 1.0);
}

#[test]
fn mistakes_are_reported_when_paving() {
    let unit = || disc([0.0, 0.0], 1.0);
    let kind = |set: Set| ia::pave(set, SQUARE).run().unwrap_err().kind();
    assert_eq!(kind(unit() & Set::preimage(Gap, [interval!(0)])), ErrorKind::ShapeMismatch);
    assert_eq!(kind(Set::preimage(Polar, [interval!(0)])), ErrorKind::ShapeMismatch);
    assert_eq!(kind(unit().exists(SQUARE)), ErrorKind::ShapeMismatch);
    assert_eq!(kind(Set::preimage(Gap, [interval!(0)]).exists([Interval::ENTIRE])), ErrorKind::InvalidInput);
    assert!(ia::pave(unit(), [Interval::ENTIRE; 2]).run().unwrap_err().to_string().contains("`p[0]`"));
    let recorder = ia::Recorder::new();
    let constants = recorder.dyn_function(&[], &[recorder.pi(); 2]).unwrap();
    assert_eq!(kind(Set::from_box([]).image(constants, [])), ErrorKind::ShapeMismatch);
    assert!(paved(unit(), 0.5).picture([0, 2]).is_err());
}

#[test]
fn exports_keep_names_as_text_and_pictures_stay_small() {
    let (recorder, name) = (ia::Recorder::new(), "=a\"<b>\\\n");
    let (x, y) = (recorder.variable(name), recorder.variable("y"));
    let set = Set::preimage(recorder.function([x, y], x * x + y * y).unwrap(), [interval!(0, 1)]);
    let paving = paved(set.clone(), 0.5);
    let (mut json, mut csv) = (Vec::new(), Vec::new());
    paving.write_json(&mut json).and(paving.write_csv(&mut csv)).unwrap();
    let json: serde_json::Value = serde_json::from_slice(&json).unwrap();
    assert!(json["variables"][0] == name && json["boxes"].as_array().unwrap().len() == paving.iter().len());
    assert!(csv.starts_with(b"status,\"inf =a\"\"<b>"));
    let fine = paved(set, 0.0001);
    let picture = fine.picture([0, 1]).unwrap().to_string();
    assert!(
        fine.iter().len() > 200_000 && picture.len() < 200_000 && !picture.contains("<b>"),
        "{}",
        picture.len()
    );
}
