ia::interval_fn! { fn inferred_cast(x: f64) -> f64 { x as _ } }
ia::interval_fn! { fn overflow(x: f64) -> f64 { let mut n = 1; for i in 1..20 { n *= i; } x * n as f64 } }
ia::interval_fn! { fn by_zero(x: f64) -> f64 { x * (1 / 0) as f64 } }
ia::interval_fn! { fn whole_factor(x: f64) -> f64 { 2 * x } }
ia::interval_fn! { fn caret(x: f64) -> f64 { x ^ 2.0 } }
ia::interval_fn! { fn power(x: f64) -> f64 { x.pow(2.0) } }
ia::interval_fn! { fn infinite(x: f64) -> f64 { x + f64::INFINITY } }
ia::interval_fn! { fn huge_exponent(x: f64) -> f64 { x * 1e99999 } }
ia::interval_fn! { fn bytes(x: f64) -> f64 { let _ = b"x"; x } }
ia::interval_fn! { fn reversed_clamp(x: f64) -> f64 { x.clamp(1.0, 0.0) } }
ia::interval_fn! { fn unknown_method(x: f64) -> f64 { x.gamma() } }
ia::interval_fn! { fn known_by_another_name(x: f64) -> f64 { x.sqr() } }
ia::interval_fn! { fn arity(x: f64) -> f64 { x.sin(x) } }
ia::interval_fn! { fn other_std(x: f64) -> f64 { std::hint::black_box(x) } }
ia::interval_fn! { fn unknown_name(x: f64) -> f64 { x + y } }

ia::interval_fn! { fn bits(x: f64) -> f64 { x.to_bits() as f64 } }

fn main() {}
