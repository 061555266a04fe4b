//! Boxes as sets of points.

use ia::prelude::*;
use ia_core::interval::between;

use crate::support::{INF, Random, for_cases};

fn grid_box(random: &mut Random) -> [Interval; 3] {
    [(); 3].map(|()| between(random.below(4) as f64, 2.0 + random.below(4) as f64))
}

#[test]
fn set_operations_agree_with_membership_and_volume() {
    for_cases("boxes", |random| {
        let (a, b) = (grid_box(random), grid_box(random));
        let (hull, common, rest) = (a.hull(&b), a.intersection(&b), a.difference(&b));
        let point = [(); 3].map(|()| random.below(11) as f64 / 2.0);
        let (in_a, in_b) = (a.contains_point(&point), b.contains_point(&point));
        assert_eq!(common.contains_point(&point), in_a && in_b);
        assert!(a.is_subset(&hull) && b.is_subset(&hull) && hull.width().max(0.0) <= 5.0);
        assert!(!in_a || in_b || rest.iter().any(|piece| piece.contains_point(&point)), "{a:?} - {b:?}");
        assert!(rest.len() <= 6 && rest.iter().all(|piece| piece.is_subset(&a) && !piece.is_subset(&b)));
        assert_eq!(rest.iter().map(|piece| piece.volume()).sum::<Interval>() + common.volume(), a.volume());
        assert_eq!(a.to_vec().hull(&b).unwrap(), hull);
        assert_eq!(a[..].difference(&b).unwrap(), rest);
    });
}

#[test]
fn empty_flat_and_unbounded_boxes() {
    let (unit, empty) = ([between(0.0, 1.0); 2], [between(5.0, 9.0), Interval::EMPTY]);
    assert_eq!((unit.hull(&empty), empty.hull(&unit)), (unit, unit));
    assert_eq!((empty.bisect(), empty.volume()), (None, Interval::ZERO));
    assert_eq!((unit.hausdorff_distance(&empty), empty.hausdorff_distance(&empty)), (INF, 0.0));
    assert_eq!([Interval::ENTIRE, Interval::ONE].volume(), Interval::ZERO);
    assert_eq!([Interval::ENTIRE, unit[0]].volume(), between(f64::MAX, INF));
    assert_eq!([between(0.0, INF)].hausdorff_distance(&[between(2.0, INF)]), 2.0);
    assert_eq!([between(-1e-30, 1.0)].hausdorff_distance(&[Interval::ONE]), 1.0_f64.next_up());
    assert_eq!(unit.difference(&[Interval::from(0.5), unit[1]]), [unit]);
}

#[test]
fn bisection_takes_the_widest_side_that_can_be_split() {
    let (stuck, unit) = (between(1e30, 1e30_f64.next_up()), between(0.0, 1.0));
    let halves = [between(0.0, 2.0), between(2.0, 4.0)].map(|half| [stuck, unit, half]);
    assert_eq!([stuck, unit, between(0.0, 4.0)].bisect(), Some(halves));
    assert_eq!([stuck, Interval::ONE].bisect(), None);
}

#[test]
fn run_time_sizes_must_match() {
    let error = [Interval::ONE; 2][..].intersection(&[Interval::ONE; 3]).unwrap_err();
    assert_eq!(
        (error.kind(), error.to_string().as_str()),
        (ia::ErrorKind::ShapeMismatch, "the dimensions differ: 2 and 3")
    );
}
