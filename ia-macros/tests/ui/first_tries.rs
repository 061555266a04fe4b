ia::interval_fn! { fn caret(x: f64) -> f64 { x ^ 2 } }
ia::interval_fn! { fn square(x: f64) -> f64 { x * x } }

fn main() {
    let _ = ia::minimize(Square, 0.0..1.0);
}
