ia::interval_fn! { fn to_integer(x: f64) -> f64 { x as i32 as f64 } }
ia::interval_fn! { fn single(x: f64) -> f64 { x as f32 as f64 } }
ia::interval_fn! { fn single_literal(x: f64) -> f64 { x * f64::from(0.1f32) } }
ia::interval_fn! { fn inferred_cast(x: f64) -> f64 { x as _ } }
ia::interval_fn! { fn wrapping(x: f64) -> f64 { x * f64::from(300_i32 as u8) } }
ia::interval_fn! { fn truth_to_integer(x: f64) -> f64 { f64::from((x > 0.0) as u8) } }
ia::interval_fn! { fn overflow(x: f64) -> f64 { let mut n = 1; for i in 1..20 { n *= i; } x * n as f64 } }
ia::interval_fn! { fn by_zero(x: f64) -> f64 { x * (1 / 0) as f64 } }
ia::interval_fn! { fn whole_factor(x: f64) -> f64 { 2 * x } }
ia::interval_fn! { fn caret(x: f64) -> f64 { x ^ 2.0 } }
ia::interval_fn! { fn power(x: f64) -> f64 { x.pow(2.0) } }
ia::interval_fn! { fn not_a_number(x: f64) -> f64 { x + f64::NAN } }
ia::interval_fn! { fn infinite(x: f64) -> f64 { x + f64::INFINITY } }
ia::interval_fn! { fn huge_exponent(x: f64) -> f64 { x * 1e99999 } }
ia::interval_fn! { fn text(x: f64) -> f64 { let _ = "x"; x } }
ia::interval_fn! { fn reversed_clamp(x: f64) -> f64 { x.clamp(1.0, 0.0) } }
ia::interval_fn! { fn unknown_method(x: f64) -> f64 { x.gamma() } }
ia::interval_fn! { fn known_by_another_name(x: f64) -> f64 { x.sqr() } }
ia::interval_fn! { fn arity(x: f64) -> f64 { x.sin(x) } }
ia::interval_fn! { fn other_std(x: f64) -> f64 { std::hint::black_box(x) } }
ia::interval_fn! { fn unknown_name(x: f64) -> f64 { x + y } }
ia::interval_fn! { fn printing(x: f64) -> f64 { println!("{x}"); x } }
ia::interval_fn! { fn unsafe_block(x: f64) -> f64 { unsafe { x } } }

fn main() {}
