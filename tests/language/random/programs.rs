//! Random programs against their compiled selves.

use ia::prelude::*;

use super::program::{PRELUDE, function};
use crate::checks::Random;
use crate::plain::agrees_at;

#[allow(unused, clippy::all)]
mod compiled {
    include!("programs.in");
}

/// `IA_BLESS=1` writes the file again, and with `IA_TEST_SCALE` writes more programs, to run once.
#[test]
fn the_compiled_programs_are_the_generated_ones() {
    let scale: u64 = std::env::var("IA_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let (count, first) = (24 * scale, 1000 * (scale - 1));
    let functions: String =
        (0..count).map(|index| function(&format!("p{index}"), &mut Random(first + index))).collect();
    let calls: String =
        (0..count).map(|index| format!("    super::check({index}, P{index}, p{index});\n")).collect();
    let text = format!("ia::interval_fn! {{{PRELUDE}{functions}}}\npub fn check_all() {{\n{calls}}}\n");
    if std::env::var_os("IA_BLESS").is_some() {
        std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/language/random/programs.in"), &text)
            .unwrap();
    }
    assert!(scale > 1 || text == include_str!("programs.in"));
}

fn check(index: u64, f: impl Function<2, Output = Interval>, plain: fn(f64, f64) -> Option<f64>) {
    let mut random = Random(index);
    for _ in 0..60 {
        let point = [(); 2].map(|()| random.below(25) as f64 / 4.0 - 3.0);
        let expected = crate::plain::quietly(|| plain(point[0], point[1])).flatten().map(|value| [value]);
        agrees_at(&f, point, expected, &mut random, &format!("p{index}"));
    }
}

#[test]
fn each_program_is_what_rust_computes() {
    compiled::check_all();
}
