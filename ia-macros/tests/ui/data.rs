ia::interval_fn! { fn out_of_range(x: [f64; 2]) -> f64 { x[2] } }
ia::interval_fn! { fn slice_out_of_range(x: [f64; 2]) -> f64 { x[1..3][0] } }
ia::interval_fn! { fn pattern(x: [f64; 2]) -> f64 { let [a, b, c] = x; a } }
ia::interval_fn! { fn annotation(x: [f64; 2]) -> f64 { let y: [f64; 3] = x; y[0] } }
ia::interval_fn! { fn unknown_length(x: f64) -> f64 { let y = std::array::from_fn(|_| x); y[0] } }
ia::interval_fn! { fn empty_window(x: [f64; 2]) -> f64 { x.windows(0).count() as f64 } }
ia::interval_fn! { fn nothing_to_unwrap(x: [f64; 2]) -> f64 { *x[..0].first().unwrap() } }
ia::interval_fn! { fn array_sum(x: [f64; 2]) -> f64 { x.sum() } }
ia::interval_fn! { fn field(x: f64) -> f64 { x.re } }
ia::interval_fn! { fn inner_item(x: f64) -> f64 { struct Point; x } }
ia::interval_fn! { fn glob(x: f64) -> f64 { use std::ops::*; x } }
ia::interval_fn! { fn arguments(x: f64) -> f64 { let f = |a: f64| a; f(x, x) } }

fn main() {}
