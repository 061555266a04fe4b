ia::interval_fn! { fn open_range(x: f64) -> f64 { for _ in 0.. {} x } }
ia::interval_fn! { fn recursive(x: f64) -> f64 { recursive(x) } }
ia::interval_fn! { fn ping(x: f64) -> f64 { pong(x) } fn pong(x: f64) -> f64 { ping(x) } }
ia::interval_fn! { fn stray_break(x: f64) -> f64 { break; x } }
ia::interval_fn! { fn lazy_assignment(x: f64) -> f64 { let mut n = 0.0; [x].iter().map(|t| { n += t; n }).take(1).sum() } }
ia::interval_fn! { fn borrowed_iterator(x: f64) -> f64 { let mut all = 0..2; for _ in &mut all {} x } }
ia::interval_fn! { fn long_loop(x: f64) -> f64 { let mut t = x; for _ in 0..1_000_000_000 { t += x; } t } }
ia::interval_fn! { fn nested_loops(x: f64) -> f64 { for _ in 0..99_999 { for _ in 0..99_999 {} } x } }

fn main() {}
