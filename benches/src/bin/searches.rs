//! Whole searches on annotated functions: optimisations, pavings, and the gain from a second thread.
//!
//! `cargo run --release --bin searches`

#[path = "../../../examples/global_minimum/functions.rs"]
mod classics;

use std::f64::consts::PI;

use classics::{Camel, GoldsteinPrice, Hartman, Ratz, Siam};
use ia::prelude::*;
use ia::{Error, Optimum, Search, Set, Status};
use ia_benches::{fastest, intervals};

interval_fn! {
    fn michalewicz(x: [f64; 50]) -> f64 {
        -(0..50).map(|i| x[i].sin() * ((i + 1) as f64 * x[i] * x[i] / PI).sin().powi(20)).sum::<f64>()
    }
    fn ripples(x: f64, y: f64) -> f64 {
        x * x * (x * x + y * y).sin() - y * y
    }
    fn range(x: f64, y: f64, #[param] beacon: [f64; 2]) -> f64 {
        ((x - beacon[0]).powi(2) + (y - beacon[1]).powi(2)).sqrt()
    }
    fn waves(x: f64, y: f64, z: f64) -> f64 {
        let wave = |k: f64| (k * x * y / 3.0 + k * k * z / 9.0 + k).sin() + (x - k * z).cos() / 2.0;
        (1..=12).map(|k| wave(k as f64)).sum()
    }
}

fn minimum(name: &str, search: impl Fn() -> Search<'static, Optimum>) -> Result<(), Error> {
    let (seconds, optimum) = fastest(20, || search().threads(1).run());
    let optimum = optimum?;
    let (nodes, width) = (optimum.nodes(), optimum.value().width());
    println!("{name:16} {:8.3} ms, {nodes} nodes, width {width:.1e}, {}", 1e3 * seconds, optimum.outcome());
    Ok(())
}

fn minima() -> Result<(), Error> {
    minimum("Camel back", || ia::minimize(Camel, [interval!(-2, 2); 2]).tolerance(1e-9))?;
    minimum("Goldstein-Price", || ia::minimize(GoldsteinPrice, [interval!(-2, 2); 2]).tolerance(1e-9))?;
    minimum("Hartman 6", || ia::minimize(Hartman, [interval!(0, 1); 6]).tolerance(1e-9))?;
    minimum("Ratz 8", || ia::minimize(Ratz, [interval!(-10, 10); 9]).tolerance(1e-9))?;
    minimum("SIAM problem 4", || ia::minimize(Siam, [interval!(-1, 1); 2]).tolerance(1e-9))?;
    minimum("Michalewicz 50", || ia::minimize(Michalewicz, [interval!(0, PI); 50]).tolerance(1e-6))
}

fn pavings() -> Result<(), Error> {
    let pave = |width| {
        let set = Set::preimage(Ripples, [interval!(0, f64::INFINITY)]);
        ia::pave(set, [interval!(-5, 5), interval!(-4, 4)]).tolerance(width).threads(1).run()
    };
    let (seconds, paving) = fastest(10, || pave(1e-3));
    let paving = paving?;
    let area: Interval = paving.boxes(Status::Boundary).map(|bounds| bounds.volume()).sum();
    println!(
        "Ripples          {:8.3} ms, {} boxes, boundary area {:.4}",
        1e3 * seconds,
        paving.iter().len(),
        area.sup()
    );
    let fine = pave(2e-4)?;
    let (seconds, picture) = fastest(1, || fine.picture([0, 1]).map(|picture| picture.to_string()));
    println!(
        "Its picture      {:8.3} ms, {} boxes, {} bytes",
        1e3 * seconds,
        fine.iter().len(),
        picture?.len()
    );

    // A robot at (4, 3). Every fifth range is an echo.
    let [xs, ys, errors] = [(1, 0.0, 10.0), (2, 0.0, 10.0), (3, -0.2, 0.2)]
        .map(|(seed, from, to)| intervals(seed, from, to, 0.0));
    let ring = |k: usize| {
        let beacon = [xs[k].mid(), ys[k].mid()];
        let measured =
            range(4.0, 3.0, beacon) + errors[k].mid() + if k.is_multiple_of(5) { 2.0 } else { 0.0 };
        Set::preimage(Range::new(beacon), [measured + interval!(-0.4, 0.4)])
    };
    let (seconds, paving) = fastest(10, || {
        let fits = Set::relaxed_intersection((0..100).map(ring), 20);
        ia::pave(fits, [interval!(0, 10); 2]).tolerance(0.01).threads(1).run()
    });
    println!("20 of 100 wrong  {:8.3} ms, area {:.4}", 1e3 * seconds, paving?.volume());
    Ok(())
}

fn threads() -> Result<(), Error> {
    let [(one, alone), (two, shared)] = [1, 2]
        .map(|threads| fastest(3, || ia::minimize(Waves, [interval!(-10, 10); 3]).threads(threads).run()));
    let nodes = [alone?.nodes(), shared?.nodes()];
    println!("One thread {one:.2} s, two {two:.2} s: {:.2}×; nodes {nodes:?}", one / two);
    Ok(())
}

fn main() -> Result<(), Error> {
    minima().and_then(|()| pavings()).and_then(|()| threads())
}
