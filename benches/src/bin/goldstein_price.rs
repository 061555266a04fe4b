//! Goldstein-Price in generated code and on the tape, on each back end and beside inari.
//!
//! `cargo run --release --bin goldstein_price`, and for inari's `haswell` or `native` build,
//! `RUSTFLAGS=-Ctarget-cpu=native cargo run --release --features inari --bin goldstein_price`

use std::hint::black_box;

use ia::prelude::*;
use ia_benches::{COUNT, best_time, intervals, time_each};
use ia_core::backend;
use ia_core::program::{Form, Signature};
use ia_core::tape::Machine;

interval_fn! {
    fn goldstein_price(x: f64, y: f64) -> f64 {
        let first = 19.0 - 14.0 * x + 3.0 * x.powi(2) - 14.0 * y + 6.0 * x * y + 3.0 * y.powi(2);
        let second = 18.0 - 32.0 * x + 12.0 * x.powi(2) + 48.0 * y - 36.0 * x * y + 27.0 * y.powi(2);
        (1.0 + (x + y + 1.0).powi(2) * first) * (30.0 + (2.0 * x - 3.0 * y).powi(2) * second)
    }
}

/// inari's time, once it is seen to give the same bounds.
#[cfg(feature = "inari")]
fn peer_time(boxes: &[[Interval; 2]]) -> Option<f64> {
    macro_rules! c {
        ($value:literal) => {
            inari::const_interval!($value, $value)
        };
    }
    let natural = |&[x, y]: &[inari::Interval; 2]| {
        let (xx, yy) = (x.sqr(), y.sqr());
        let first = c!(19.0) - c!(14.0) * x + c!(3.0) * xx - c!(14.0) * y + c!(6.0) * x * y + c!(3.0) * yy;
        let second =
            c!(18.0) - c!(32.0) * x + c!(12.0) * xx + c!(48.0) * y - c!(36.0) * x * y + c!(27.0) * yy;
        (c!(1.0) + (x + y + c!(1.0)).sqr() * first) * (c!(30.0) + (c!(2.0) * x - c!(3.0) * y).sqr() * second)
    };
    let theirs: Vec<_> = boxes.iter().map(|sides| sides.map(ia_benches::peer)).collect();
    for (ours, theirs) in boxes.iter().zip(&theirs) {
        assert_eq!(ia_benches::peer(GoldsteinPrice.natural(ours)), natural(theirs));
    }
    Some(time_each(&theirs, natural))
}

#[cfg(not(feature = "inari"))]
fn peer_time(_: &[[Interval; 2]]) -> Option<f64> {
    None
}

fn tape(form: Form) -> Result<Machine, ia::Error> {
    let (definition, _) = ia_runtime::problems::function::graph_of(&GoldsteinPrice)?;
    Ok(Machine::new(&form.program(&mut definition.graph.clone(), Signature::of(definition))))
}

fn main() -> Result<(), ia::Error> {
    let side = |seed| intervals(seed, -2.0, 1.9, 0.1);
    let boxes: Vec<[Interval; 2]> = side(1).into_iter().zip(side(2)).map(Into::into).collect();
    // Each target cuts the range in half, so that every contraction runs its whole backward sweep.
    let with_target = |&[x, y]: &[Interval; 2]| {
        Ok([x, y, Interval::new(f64::NEG_INFINITY, GoldsteinPrice.natural(&[x, y]).mid())?])
    };
    let inputs = boxes.iter().map(with_target).collect::<Result<Vec<_>, ia::Error>>()?;
    let peer = peer_time(&boxes);
    peer.inspect(|time| println!("inari, natural {time:7.1} ns"));
    let against_peer =
        |time: f64| peer.map_or(String::new(), |peer| format!(", {:.1}× inari's speed", peer / time));

    for choice in backend::available() {
        backend::switch_to(choice);
        let mut results = vec![Interval::ZERO; COUNT];
        let slice = best_time(|| {
            GoldsteinPrice.natural_each(&boxes, black_box(&mut results)).expect("equal lengths")
        });
        let natural = time_each(&boxes, |sides| GoldsteinPrice.natural(sides));
        let gradient = time_each(&boxes, |sides| GoldsteinPrice.gradient(sides));
        let contraction = time_each(&inputs, |&[x, y, target]| {
            let mut sides = [x, y];
            (GoldsteinPrice.contract(&mut sides, target), sides)
        });
        println!("{choice:?}\n  natural, slice {slice:7.1} ns{}", against_peer(slice));
        println!("  natural        {natural:7.1} ns{}", against_peer(natural));
        println!("  gradient       {gradient:7.1} ns, {:.1}× natural", gradient / natural);
        println!("  contraction    {contraction:7.1} ns, {:.1}× natural", contraction / natural);
        for (form, generated) in
            [(Form::Natural, natural), (Form::Jacobian, gradient), (Form::Contract, contraction)]
        {
            let mut machine = tape(form)?;
            let time = time_each(&inputs, |inputs| {
                machine.run(inputs);
                *machine.output(0)
            });
            println!(
                "  tape, {:8} {time:7.1} ns, {:.1}× generated code",
                format!("{form:?}"),
                time / generated
            );
        }
    }
    Ok(())
}
