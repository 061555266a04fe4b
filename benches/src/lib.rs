//! What the benchmarks share: seeded inputs and a best-of-N clock.

use std::time::Instant;

use ia::Interval;

/// The inputs in one pass. More than a branch predictor learns, and few enough to stay in the cache.
pub const COUNT: usize = 4096;

/// Intervals that start in `[from, to)` and are at most `width` wide.
pub fn intervals(seed: u64, from: f64, to: f64, width: f64) -> Vec<Interval> {
    let mut state = seed;
    let mut unit = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 11) as f64 / (1_u64 << 53) as f64
    };
    let interval = |_| {
        let inf = from + (to - from) * unit();
        Interval::new(inf, inf + width * unit()).expect("ordered bounds")
    };
    (0..COUNT).map(interval).collect()
}

/// The seconds of the fastest of some runs, and the last one's result.
pub fn fastest<R>(runs: usize, mut run: impl FnMut() -> R) -> (f64, R) {
    let mut timed = || {
        let start = Instant::now();
        let result = std::hint::black_box(run());
        (start.elapsed().as_secs_f64(), result)
    };
    let best = (1..runs).map(|_| timed().0).fold(f64::INFINITY, f64::min);
    let (seconds, result) = timed();
    (seconds.min(best), result)
}

/// Nanoseconds for each of [`COUNT`] inputs, in the fastest of many passes.
pub fn best_time(mut pass: impl FnMut()) -> f64 {
    // Long enough to outlast a busy neighbour.
    let passes = (0.4 / fastest(3, &mut pass).0) as usize;
    fastest(passes.max(20), pass).0 * 1e9 / COUNT as f64
}

/// The time of `f` on each input in turn.
pub fn time_each<T, R>(inputs: &[T], mut f: impl FnMut(&T) -> R) -> f64 {
    best_time(|| inputs.iter().for_each(|input| drop(std::hint::black_box(f(input)))))
}

/// The same interval, for inari.
#[cfg(feature = "inari")]
pub fn peer(x: Interval) -> inari::Interval {
    (x.inf(), x.sup()).try_into().expect("ordered bounds")
}
