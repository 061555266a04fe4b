// Names that Rust resolves to the user's own items.
#![allow(unstable_name_collisions)]

macro_rules! own {
    ($name:ident($($receiver:tt)*) for $owner:ty) => {
        trait Own: Sized { fn $name($($receiver)*) -> f64 { 7.0 } }
        impl Own for $owner {}
    };
}

mod erf { own!(erf(self) for f64); ia::interval_fn! { fn f(x: f64) -> f64 { x.erf() } } }
mod erf_by_reference { own!(erfc(&self) for f64); ia::interval_fn! { fn f(x: f64) -> f64 { x.erfc() } } }
mod erf_by_path { own!(erf(self) for f64); ia::interval_fn! { fn f(x: f64) -> f64 { f64::erf(x) } } }
mod erf_in_a_problem { own!(erf(self) for f64); fn f() { let _ = ia::problem! { var x; x.erf() == 0.5; }; } }
mod len { own!(len(self) for [f64; 2]); ia::interval_fn! { fn f(p: [f64; 2]) -> f64 { p.len() as f64 } } }
mod len_in_a_problem { own!(len(self) for [f64; 2]); fn f() { let _ = ia::problem! { var p: [f64; 2]; p[0] + p[1] == p.len() as f64; }; } }
mod reverse { own!(reverse(&mut self) for [f64; 2]); ia::interval_fn! { fn f(mut p: [f64; 2]) -> f64 { p.reverse(); p[0] } } }
mod behind_a_reference { own!(sin(&self) for f64); ia::interval_fn! { fn f(p: [f64; 2]) -> f64 { p.iter().map(|x| x.sin()).sum() } } }
mod on_a_literal { own!(sqrt(self) for f64); ia::interval_fn! { fn f(x: f64) -> f64 { x * 2.0.sqrt() } } }
mod unsigned { own!(abs(self) for u32); ia::interval_fn! { fn f(x: f64) -> f64 { x * 2_u32.abs() as f64 } } }
mod iterator { own!(len(self) for std::ops::Range<usize>); ia::interval_fn! { fn f(x: f64) -> f64 { x * (0..2_usize).len() as f64 } } }
mod cloned { own!(clone(self) for f64); ia::interval_fn! { fn f(x: f64) -> f64 { x.clone() } } }
mod in_a_constant { own!(len(self) for [f64; 1]); ia::interval_fn! { const G: fn(f64) -> f64 = |x| [x].len() as f64; fn f(x: f64) -> f64 { G(x) } } }

mod written_in_a_problem { own!(len(self) for [f64; 2]); fn f() { let _ = ia::problem! { var x, y; x == [x, y].len() as f64 + y; }; } }
mod bound { own!(len(self) for f64); ia::interval_fn! { fn g(p: impl Own) -> f64 { p.len() } fn f(x: f64) -> f64 { g(x) } } }

mod module {
    mod f64 { pub fn sin(x: f64) -> f64 { x } }
    ia::interval_fn! { fn f(x: f64) -> f64 { f64::sin(x) } }
}
mod constant {
    mod std { pub mod f64 { pub mod consts { pub const PI: f64 = 3.0; } } }
    ia::interval_fn! { fn f(x: f64) -> f64 { x * std::f64::consts::PI } }
}
mod alias {
    #[allow(non_camel_case_types)]
    type u8 = i8;
    ia::interval_fn! { fn f(x: f64) -> f64 { x * (200_i32 as u8) as f64 } }
}
ia::interval_fn! { fn inner_attribute(x: f64) -> f64 { let mut y = x; { #![cfg(any())] y += 1.0; } y } }

fn main() {}
