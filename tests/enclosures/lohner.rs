//! Lohner's method on maps.

use ia::Lohner;
use ia::prelude::*;

use crate::expressions::{holds, polygon_holds, precise};
use crate::support::Random;

interval_fn! {
    fn henon(x: f64, y: f64) -> [f64; 2] { [1.0 - 1.4 * x * x + y, 0.3 * x] }
    fn folded(x: f64, y: f64) -> [f64; 2] { [x.floor(), y.sqrt()] }
}

#[test]
fn a_turning_square_does_not_grow() {
    let c = interval!(0.5).sqrt();
    let (mut set, mut wrapped) = (Lohner::new([interval!(-1, 1); 2]).unwrap(), [interval!(-1, 1); 2]);
    for turn in 1..=1000 {
        set.map_affine(&[[c, -c], [c, c]], &[Interval::ZERO; 2]).unwrap();
        wrapped = [c * wrapped[0] - c * wrapped[1], c * wrapped[0] + c * wrapped[1]];
        if turn == 2 {
            assert!((wrapped[0].width() - 4.0).abs() < 1e-14);
        }
    }
    assert!(
        set.bounds().iter().all(|&side| interval!(-1, 1).is_subset(side) && side.width() < 2.0 + 1e-11),
        "{set}"
    );
}

#[test]
fn sampled_orbits_of_uncertain_affine_maps_stay_inside() {
    let mut random = Random::new("affine maps");
    for _ in 0..100 {
        let mut entry = |width: f64| {
            Interval::from(2.0 * random.unit() - 1.0) * f64::from(random.below(5) > 0)
                + interval!(0, 1) * width
        };
        let (a, b, start) = (
            [[1e-3; 3]; 3].map(|row| row.map(&mut entry)),
            [1e-2; 3].map(&mut entry),
            [0.5; 3].map(&mut entry),
        );
        let (mut set, mut point) =
            (Lohner::new(start).unwrap(), start.map(|side| precise(random.point_in(side))));
        for _ in 0..20 {
            set.map_affine(&a, &b).unwrap();
            point = [0, 1, 2].map(|i| {
                (0..3).fold(precise(random.point_in(b[i])), |sum, j| {
                    sum + point[j].clone() * random.point_in(a[i][j])
                })
            });
            assert!((0..3).all(|i| holds(set.bounds()[i], &point[i])));
            assert!(polygon_holds(&set.outline([2, 0]).unwrap(), [&point[2], &point[0]]));
        }
    }
}

#[test]
fn a_chaotic_map_is_followed_further_than_with_boxes() {
    let (mut set, mut wrapped) = (Lohner::new([Interval::ZERO; 2]).unwrap(), [Interval::ZERO; 2]);
    let (mut x, mut y) = (precise(0.0), precise(0.0));
    for _ in 0..60 {
        set.map(Henon).unwrap();
        wrapped = Henon.natural(&wrapped);
        (x, y) = (1 - x.clone().square() * 14 / 10 + y, x * 3 / 10);
        assert!(holds(set.bounds()[0], &x) && holds(set.bounds()[1], &y));
    }
    assert!(set.bounds()[0].width() < 1e-4 && set.bounds()[0].width() < wrapped[0].width() / 100.0, "{set}");
    (0..100).for_each(|_| set.map(Henon).unwrap());
    assert!(!set.bounds()[0].is_common() && set.outline([0, 1]).is_err());
}

#[test]
fn rough_maps_are_wrapped_and_undefined_ones_refused() {
    let mut set = Lohner::new([interval!(0.5, 2.5), interval!(0, 4)]).unwrap();
    set.map(Folded).unwrap();
    assert_eq!(set.bounds(), [interval!(0, 2); 2]);
    assert!(Lohner::new([interval!(-1, 1); 2]).unwrap().map(Folded).is_err());
    assert!(Lohner::new([Interval::ENTIRE]).is_err() && set.outline([0, 2]).is_err());
    assert!(set.map_affine(&[[Interval::EMPTY; 2]; 2], &[Interval::ZERO; 2]).is_err());
}
