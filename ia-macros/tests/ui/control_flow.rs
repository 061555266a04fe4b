ia::interval_fn! { fn while_loop(x: f64) -> f64 { let mut t = x; while t > 1.0 { t /= 2.0; } t } }
ia::interval_fn! { fn endless(x: f64) -> f64 { loop { return x; } } }
ia::interval_fn! { fn open_range(x: f64) -> f64 { for _ in 0.. {} x } }
ia::interval_fn! { fn recursive(x: f64) -> f64 { recursive(x) } }
ia::interval_fn! { fn ping(x: f64) -> f64 { pong(x) } fn pong(x: f64) -> f64 { ping(x) } }
ia::interval_fn! { fn if_let(x: f64) -> f64 { if let 1 = 2 { x } else { x } } }
ia::interval_fn! { fn let_else(x: f64) -> f64 { let [a] = [x] else { return x }; a } }
ia::interval_fn! { fn binding_arm(x: f64) -> f64 { match 1 { n => x.powi(n) } } }
ia::interval_fn! { fn stray_break(x: f64) -> f64 { break; x } }
ia::interval_fn! { fn varying_index(x: f64) -> f64 { [x, 1.0][if x > 0.0 { 0 } else { 1 }] } }
ia::interval_fn! { fn varying_filter(x: f64) -> f64 { [x].iter().filter(|t| **t > 0.0).sum() } }
ia::interval_fn! { fn lazy_assignment(x: f64) -> f64 { let mut n = 0.0; [x].iter().map(|t| { n += t; n }).sum() } }
ia::interval_fn! { fn borrowed_iterator(x: f64) -> f64 { let mut all = 0..2; for _ in &mut all {} x } }
ia::interval_fn! { fn long_loop(x: f64) -> f64 { let mut t = x; for _ in 0..1_000_000_000 { t += x; } t } }
ia::interval_fn! { fn nested_loops(x: f64) -> f64 { for _ in 0..99_999 { for _ in 0..99_999 {} } x } }
ia::interval_fn! { fn conditional(x: f64) -> f64 { #[cfg(unix)] let x = x + 1.0; x } }

fn main() {}
