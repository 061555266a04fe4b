//! Random programs that branch, against which no path may be pruned wrongly.

use fastrand::Rng;
use ia::{Function, Interval, Traced};

use crate::support::{Number, n};

/// On small multiples of a half, doubles do all of these without rounding. So ties are met, and met exactly.
fn term<T: Number>(random: &mut Rng, x: [T; 2], depth: u32) -> T {
    if depth == 0 {
        return [x[0], x[1], n(f64::from(random.i32(-4..=4)) / 2.0)][random.usize(..3)];
    }
    let [a, b] = [(); 2].map(|()| {
        let depth = random.u32(..depth);
        term(random, x, depth)
    });
    match random.u32(..10) {
        0 => a + b,
        1 => a - b,
        2 => a * b,
        3 => a.abs(),
        4 => a.min(b),
        5 => a.max(b),
        6 => a.floor(),
        7 => a.powi(3),
        // NaN where `b` is negative.
        8 => a + b.sqrt() * T::zero(),
        _ => -a,
    }
}

/// The answers to a row of comparisons, as the bits of a number.
fn program<T: Number>(seed: u64, x: [T; 2]) -> T {
    let mut random = Rng::with_seed(seed);
    let terms = [0, 0, 1, 1, 2, 3].map(|depth| term(&mut random, x, depth));
    let answers = (0..7).map(|_| {
        let (a, b) = (terms[random.usize(..6)], terms[random.usize(..6)]);
        match random.u32(..4) {
            0 => a < b,
            1 => a <= b,
            2 => a == b,
            _ => a > b,
        }
    });
    n(answers.fold(0.0, |bits, holds| 2.0 * bits + f64::from(holds)))
}

#[test]
fn every_point_takes_its_own_path() {
    let scale = std::env::var("IA_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    for seed in 0..300 * scale {
        let f = ia::trace(|x: [Traced; 2]| program(seed, x)).unwrap();
        for x in (-5..=5).flat_map(|a| (-5..=5).map(move |b| [a, b].map(|k| f64::from(k) / 2.0))) {
            let expected = Interval::from(program(seed, x));
            assert_eq!(f.natural(&x.map(Interval::from)), expected, "seed {seed} at {x:?}");
        }
    }
}
