//! The width and the time of each kind of enclosure on the same functions, as a table in Markdown; and the
//! time of the Lorenz example.
//!
//! `cargo run --release --bin enclosures`

use std::hint::black_box;

use ia::prelude::*;
use ia::{Affine, TaylorModel};

interval_fn! {
    fn camel(x: f64, y: f64) -> f64 {
        4.0 * x * x - 2.1 * x.powi(4) + x.powi(6) / 3.0 + x * y - 4.0 * y * y + 4.0 * y.powi(4)
    }
    fn cancelling(x: f64, y: f64) -> f64 {
        (x + y).sin() - x.sin() * y.cos() - x.cos() * y.sin()
    }
    fn lorenz(x: f64, y: f64, z: f64) -> [f64; 3] {
        [10.0 * (y - x), x * (28.0 - z) - y, x * y - 8.0 / 3.0 * z]
    }
}

const METHODS: [&str; 7] = [
    "`natural`",
    "`centered`",
    "`taylor`",
    "`enclose`",
    "affine form",
    "Taylor model, order 3",
    "Taylor model, order 8",
];

fn enclosure(
    function: &impl Function<2, Output = Interval>,
    method: usize,
    x: &[Interval; 2],
) -> Result<Interval, ia::Error> {
    Ok(match method {
        0 => function.natural(x),
        1 => function.centered(x),
        2 => function.taylor(x),
        3 => function.enclose(x),
        4 => Affine::enclose(function, x)?,
        _ => TaylorModel::of(function, x, if method == 5 { 3 } else { 8 })?.range()?,
    })
}

/// Microseconds for one call, in the fastest of several passes.
fn time<R>(calls: u32, call: impl Fn() -> R) -> f64 {
    let (seconds, ()) = ia_benches::fastest(15, || (0..calls).for_each(|_| drop(black_box(call()))));
    seconds * 1e6 / f64::from(calls)
}

fn cells(function: &impl Function<2, Output = Interval>, method: usize) -> Result<String, ia::Error> {
    let boxes = [1.0, 0.1, 0.001].map(|radius| [0.1, -0.7].map(|centre| centre + radius * interval!(-1, 1)));
    let mut row = String::new();
    for x in &boxes {
        row += &format!(" {:.1e} |", enclosure(function, method, x)?.width());
    }
    Ok(row + &format!(" {:.2} |", time(50, || enclosure(function, method, black_box(&boxes[1])))))
}

fn main() -> Result<(), ia::Error> {
    println!(
        "| | camel, r = 1 | 0.1 | 0.001 | µs | cancelling, r = 1 | 0.1 | 0.001 | µs |\n|---|{}",
        "--:|".repeat(8)
    );
    for (method, name) in METHODS.iter().enumerate() {
        println!("| {name} |{}{}", cells(&Camel, method)?, cells(&Cancelling, method)?);
    }
    for end in [10.0, 20.0] {
        let solve = || ia::ode(Lorenz, [interval!(15), interval!(15), interval!(36)], [end]).run();
        let width = solve()?.at(end)?.width();
        println!("\nLorenz to t = {end}: width {width:.1e} in {:.1} ms", time(1, solve) / 1e3);
    }
    Ok(())
}
