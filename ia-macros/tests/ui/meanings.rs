// Valid Rust whose meaning the macro cannot follow.
ia::interval_fn! { fn part_used(x: f64) -> f64 { let mut all = 0..5; all.all(|i| i < 1); x * all.count() as f64 } }
ia::interval_fn! { fn inferred_shift(x: f64) -> f64 { x * ([1_u8, 200][1] << 1) as f64 } }
ia::interval_fn! { fn unzipped(x: f64) -> f64 { let (a, _): (Vec<f64>, Vec<f64>) = [(x, x); 2].into_iter().collect(); a[1] } }
ia::interval_fn! { fn renamed(x: f64) -> f64 { const K: f64 = 2.0; use K as J; x * J } }
ia::interval_fn! { fn assigning_index(x: f64) -> f64 { let mut a = [x]; a[{ a[0] += 5.0; 0 }] } }
ia::interval_fn! { fn moving_place(x: f64) -> f64 { let (mut a, mut i) = ([x; 2], 0); a[i] += &{ i += 1; x }; a[0] } }

macro_rules! hiding {
    ($outer:ident) => {
        ia::interval_fn! { fn $outer(x: f64) -> f64 { x } fn hidden(x: f64) -> f64 { let g = |t: f64| t + t; g($outer(x)) } }
    };
}
hiding!(g);

fn main() {
    let a = 1.0;
    let _ = ia::problem! { param a = 2.0 * a; param c = a * 10.0; var x; x == c + a; };
    let _ = ia::problem! { var x in [0, (std::f64::consts::PI - 3.14159265358979323847).sqrt()]; x == 0; };
}
