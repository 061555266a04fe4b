#[ia::function(fast)]
fn with_arguments(x: f64) -> f64 { x }

#[ia::function]
struct NotAFunction;

ia::interval_fn! { fn slice(x: &[f64]) -> f64 { x[0] } }
ia::interval_fn! { fn integer(x: f64, n: i32) -> f64 { x.powi(n) } }
ia::interval_fn! { fn in_place(x: &mut f64) -> f64 { *x } }
ia::interval_fn! { fn no_result(x: f64) {} }
ia::interval_fn! { fn typed<T>(x: f64) -> f64 { x } }
ia::interval_fn! { fn flag<const B: bool>(x: f64) -> f64 { x } }
ia::interval_fn! { async fn later(x: f64) -> f64 { x } }
ia::interval_fn! { unsafe fn risky(x: f64) -> f64 { x } }
ia::interval_fn! { fn spread(x: f64, #[param] [a, b]: [f64; 2]) -> f64 { x * a * b } }
ia::interval_fn! { fn _1(x: f64) -> f64 { x } }
ia::interval_fn! { fn long_tuple(x: (f64, f64, f64, f64, f64, f64, f64)) -> f64 { x.0 } }

fn main() {}
