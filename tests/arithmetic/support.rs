//! Inputs that favour the hard cases, and a way to run on every back end.

use std::sync::{Mutex, PoisonError};

use ia::{Backend, Interval};
use ia_core::backend;
use ia_core::interval::between;

pub const INF: f64 = f64::INFINITY;

/// Runs `test` on each back end. The choice is global, so callers take turns.
pub fn on_each_backend(mut test: impl FnMut(Backend)) {
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    let before = Backend::current();
    for backend in backend::available() {
        assert!(backend::switch_to(backend));
        test(backend);
    }
    backend::switch_to(before);
}

/// The cases for each operation: `IA_TEST_CASES`, or a quick default.
pub fn cases() -> usize {
    std::env::var("IA_TEST_CASES").map_or(2000, |count| count.parse().expect("IA_TEST_CASES is a count"))
}

/// The empty interval, and all those between bounds at the edges of the format.
pub fn special_intervals() -> Vec<Interval> {
    let magnitudes = [0.0, 5e-324, 1.1e-308, 3e-162, 0.1, 1.0, 3.0, 1.7e154, f64::MAX, INF];
    let bounds: Vec<_> = magnitudes.into_iter().flat_map(|x| [x, -x]).collect();
    let pairs = bounds.iter().flat_map(|&inf| bounds.iter().map(move |&sup| between(inf, sup)));
    pairs.filter(|x| !x.is_empty()).chain([Interval::EMPTY]).collect()
}

/// How many doubles lie between two, counting one end.
pub fn steps_between(a: f64, b: f64) -> u64 {
    let key = |x: f64| x.abs().to_bits() as i64 * if x < 0.0 { -1 } else { 1 };
    key(a).abs_diff(key(b))
}

/// By how many doubles the worse bound of `found` exceeds `tightest`. `None` if it fails to contain it.
pub fn excess(found: Interval, tightest: Interval) -> Option<u64> {
    let steps = steps_between(found.inf(), tightest.inf()).max(steps_between(found.sup(), tightest.sup()));
    tightest.is_subset(found).then_some(steps)
}

/// Runs `case` as often as asked, on numbers seeded by `name`, and prints that it did.
pub fn for_cases(name: &str, mut case: impl FnMut(&mut Random)) {
    let (mut random, count) = (Random::new(name), cases());
    (0..count).for_each(|_| case(&mut random));
    println!("{name}: {count} cases");
}

/// SplitMix64, seeded by a name.
pub struct Random(u64);

impl Random {
    pub fn new(name: &str) -> Self {
        Self(name.bytes().fold(1788, |seed: u64, byte| seed.wrapping_mul(257).wrapping_add(byte.into())))
    }

    pub fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    pub fn below(&mut self, limit: u64) -> u64 {
        self.bits() % limit
    }

    pub fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len() as u64) as usize]
    }

    pub fn unit(&mut self) -> f64 {
        (self.bits() >> 11) as f64 / (1_u64 << 53) as f64
    }

    fn with_exponent(&mut self, least: i64, most: i64) -> f64 {
        let biased = (least + 1023) as u64 + self.below((most - least + 1) as u64);
        f64::from_bits(biased << 52 | self.bits() >> 12)
    }

    fn near(&mut self, x: f64) -> f64 {
        let steps = if self.below(2) == 0 { 0 } else { self.below(7) as i64 - 3 };
        f64::from_bits(x.to_bits().saturating_add_signed(steps)).min(f64::MAX)
    }

    /// A finite double.
    pub fn double(&mut self) -> f64 {
        // Where a domain ends, a function jumps, or its value overflows, underflows or saturates.
        const EDGES: [f64; 16] = [
            0.0,
            0.0,
            0.5,
            1.0,
            1.0,
            2.0,
            27.226_017_111_108_362,
            308.254_715_559_916_75,
            709.782_712_893_384,
            710.475_860_073_943_9,
            745.133_219_101_941_1,
            1024.0,
            1074.0,
            4_503_599_627_370_496.0,
            f64::MIN_POSITIVE,
            f64::MAX,
        ];
        let magnitude = match self.below(14) {
            0 | 1 => {
                let edge = self.pick(&EDGES);
                self.near(edge)
            }
            2 => f64::from_bits(self.bits() >> (12 + self.below(52))),
            3 => self.with_exponent(-1023, 1023),
            4 => {
                let centre = self.pick(&[-1015, -970, -900, -537, -511, -450, 511, 1015]);
                self.with_exponent(centre - 8, centre + 8)
            }
            5 => {
                let quarter_turns = (self.bits() >> (8 + self.below(56))) as f64;
                self.near(quarter_turns * std::f64::consts::FRAC_PI_2)
            }
            6 => self.below(41) as f64 / 4.0,
            7 => self.with_exponent(-60, 60),
            8 => 1.0 + self.with_exponent(-54, -2) * self.pick(&[1.0, -1.0]),
            9 => self.with_exponent(2, 10),
            10 => self.unit(),
            _ => self.with_exponent(-4, 3),
        };
        magnitude * self.pick(&[1.0, -1.0])
    }

    /// A double in a non-empty `x`: often a bound, or a point where functions misbehave.
    pub fn point_in(&mut self, x: Interval) -> f64 {
        let (inf, sup) = (x.inf().max(f64::MIN), x.sup().min(f64::MAX));
        let share = self.unit();
        let between = inf * share + sup * (1.0 - share);
        let options =
            [inf, sup, between, between, between.round(), self.double(), self.pick(&[-1.0, 0.0, 1.0])];
        self.pick(&options).clamp(inf, sup)
    }

    /// An interval, seldom empty.
    pub fn interval(&mut self) -> Interval {
        let a = self.double();
        let b = match self.below(32) {
            0 => return self.pick(&[Interval::EMPTY, Interval::ENTIRE]),
            1..=3 => self.pick(&[INF, -INF]),
            4..=9 => a,
            10..=13 => self.near(a.abs()).copysign(a),
            14..=17 => a + a * self.with_exponent(-50, -1),
            18..=21 => a + 7.0 * self.unit(),
            _ => self.double(),
        };
        if a < b { between(a, b) } else { between(b, a) }
    }
}
