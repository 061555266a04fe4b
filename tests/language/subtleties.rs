//! Rust whose meaning rests on static types, on coercions or on how a closure captures.
#![allow(clippy::all, unused_assignments)]

use ia::prelude::*;

use crate::plain::check;

/// A test of the function `f` of one float, among other items.
macro_rules! cases {
    ($($name:ident { $($item:tt)* })*) => {$(
        #[test]
        fn $name() {
            interval_fn! { $($item)* }
            check(F, |[x]| Some([f(x)]));
        }
    )*};
}

cases! {
    a_reference_to_a_reference_is_coerced {
        fn fill(to: &mut [f64; 2], x: f64) { *to = [x, 1.0]; }
        fn first(of: &mut [f64; 2]) -> f64 { let mut copy = *of; copy[0] += 1.0; copy[0] }
        fn step(mut state: &mut [f64; 2], x: f64) -> f64 { fill(&mut state, x); first(&mut state) }
        fn f(x: f64) -> f64 { let mut state = [0.0; 2]; step(&mut state, x) * state[0] }
    }

    references_are_swapped_and_not_their_targets {
        fn f(x: f64) -> f64 {
            let (mut a, mut b) = ([x], [1.0]);
            let (mut old, mut new) = (&mut a, &mut b);
            std::mem::swap(&mut old, &mut new);
            new[0] += old[0];
            a[0] * 2.0 + b[0]
        }
    }

    a_closure_keeps_what_it_captured {
        fn f(x: f64) -> f64 {
            let (a, b, mut all, mut total) = ([x], [10.0], vec![x], 0.0);
            let mut chosen = &a;
            let (read, sum, mut add) = (|| chosen[0], || all.into_iter().sum::<f64>(), |v: f64| total += v);
            (chosen, all) = (&b, vec![7.0]);
            add(read() + sum());
            total + chosen[0] + all[0]
        }
    }

    a_method_of_a_type_hides_that_of_its_trait {
        trait Scaled { const BY: f64; fn twice(&self) -> f64 { Self::BY * self.own() } fn own(&self) -> f64; }
        struct A(f64);
        impl A { const BY: f64 = 100.0; fn own(&self) -> f64 { self.0 } }
        impl Scaled for A { const BY: f64 = 2.0; fn own(&self) -> f64 { self.own() } }
        fn f(x: f64) -> f64 { A(x).twice() + A::BY }
    }

    a_map_may_give_nothing {
        fn f(x: f64) -> f64 { [x, 1.0].iter().map(|y| assert!(*y < 2.0)).fold(0.0, |count, ()| count + 1.0) }
    }

    ties_keep_their_order {
        fn f(x: f64) -> f64 {
            use std::cmp::Ordering::{Greater, Less};
            let mut all = [(1.0, x), (1.0, 5.0), (x, 3.0)];
            all.sort_by(|a, b| if a.0 < b.0 { Less } else { Greater });
            all[0].1 + 2.0 * all[1].1
        }
    }

    typed_integers_lose_high_bits {
        fn f(x: f64) -> f64 { x * f64::from((200_u8 << 1) & !16_u8) + f64::from(300_i32 as u8) }
    }
}

/// A test that a function which calls `g` is refused as it is unrolled, for this cause. With data, that is at run time.
macro_rules! refusals {
    ($($name:ident $cause:literal { $($item:tt)* })*) => {$(
        #[test]
        fn $name() {
            interval_fn! {
                $($item)*
                fn f(x: f64, is_skipped: bool) -> f64 { if is_skipped { x } else { f64::from(g(x)) } }
            }
            let error = F::new(false).to_dyn().unwrap_err().to_string();
            assert!(error.contains($cause), "{error}");
        }
    )*};
}

refusals! {
    the_limit_of_a_type_parameter_beside_single_precision "may be `f32`" {
        fn floor<T: num_traits::Float>(x: T) -> T { x.max(T::epsilon()) }
        fn g(x: impl Into<f64>) -> f32 { let x: f64 = x.into(); floor(x as f32) }
    }

    assigning_to_a_struct_pattern "take the value apart" {
        struct P { a: f64 }
        fn through(x: f64, _: u8) -> f64 { let mut a = 0.0; P { a } = P { a: x }; a }
        fn g(x: impl Copy + Into<f64>) -> f64 { through(x.into(), 0) }
    }

    a_sort_that_may_reorder_ties "write `sort_by`" {
        fn g(x: impl Into<f64>) -> f64 {
            let mut all: [f64; 2] = [x.into(), -1.0];
            all.sort_unstable_by(|a, b| a.abs().total_cmp(&b.abs()));
            all[0]
        }
    }

    a_default_of_an_unknown_length "not known here" {
        fn g(x: impl Copy + Into<f64>) -> f64 { let mut all = vec![1.0]; all = Default::default(); all.len() as f64 + x.into() }
    }

    a_struct_whose_drop_could_write "cannot hold `&mut`" {
        struct Guard<'a>(&'a mut f64);
        impl Drop for Guard<'_> { fn drop(&mut self) { *self.0 += 1.0; } }
        fn g(x: impl Copy + Into<f64>) -> f64 { let mut y: f64 = x.into(); { Guard(&mut y); } y }
    }
}

/// Items that no function uses are left as they are, whatever they hold.
mod bystanders {
    pub struct PointNorm;

    ia::interval_fn! {
        pub fn f(x: f64) -> f64 { x * limits::SCALE }

        #[derive(PartialEq, Eq, PartialOrd, Ord)]
        pub struct Point(pub Option<u8>);
        impl Point {
            pub fn norm(&mut self, x: f64) -> f64 { x * f64::from(self.0.take().unwrap_or(0)) }
            pub fn order(&self, other: &Self) -> i8 { self.cmp(other) as i8 }
        }
        pub struct Named<T: From<String>>(pub T);
        pub mod limits {
            pub const SCALE: f64 = 2.0;
            pub fn seconds(time: super::Time) -> f64 { time.as_secs_f64() }
        }
        pub type Time = std::time::Duration;
    }
}

#[test]
fn bystanders_compile_as_before() {
    let _ = (
        bystanders::PointNorm,
        bystanders::Named(String::new()).0,
        bystanders::limits::seconds(Default::default()),
    );
    assert_eq!(bystanders::F.natural(&[interval!(3)]), interval!(6));
}
