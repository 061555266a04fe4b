#[ia::function(fast)]
fn with_arguments(x: f64) -> f64 { x }

#[ia::function]
static NOT_A_FUNCTION: f64 = 1.0;

ia::interval_fn! { fn in_place(x: &mut f64) -> f64 { *x } }
ia::interval_fn! { fn no_result(x: f64) {} }
ia::interval_fn! { async fn later(x: f64) -> f64 { x } }
ia::interval_fn! { fn spread(x: f64, #[param] [a, b]: [f64; 2]) -> f64 { x * a * b } }
ia::interval_fn! { fn _1(x: f64) -> f64 { x } }

fn main() {}
