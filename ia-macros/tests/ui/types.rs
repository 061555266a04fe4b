use ia::prelude::*;

const NAME: &str = "a";

fn plain(x: f64) -> f64 { x }

interval_fn! { fn calls_plain(x: f64) -> f64 { plain(x) } }
interval_fn! { fn text_constant(x: f64) -> f64 { let _ = NAME; x } }
interval_fn! { fn pair(x: f64, y: f64) -> [f64; 2] { [x, y] } }

fn from_fn(_: impl Fn(usize) -> f64) -> [f64; 1] { [0.0] }
interval_fn! { fn own_from_fn(x: f64) -> [f64; 1] { from_fn(|_| x) } }

fn main() {
    Pair.natural(&[Interval::ONE; 3]);
    Pair.gradient(&[Interval::ONE; 2]);
    let _ = problem! { var x in [0, 1]; x * x == x; }.unwrap().optimize();
}
