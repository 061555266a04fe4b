// Structs, methods and generics whose meaning the macro cannot follow.
struct Plain { a: f64 }
impl Plain { fn get(&self) -> f64 { self.a } }

ia::interval_fn! { fn unannotated_method(x: f64) -> f64 { Plain { a: x }.get() } }
ia::interval_fn! { struct A { a: f64 } fn no_field(x: f64) -> f64 { A { a: x }.b } }
ia::interval_fn! { struct B(f64); impl B { fn bits(&self) -> f64 { dbg!(self.0) } } fn bad_method(x: f64) -> f64 { B(x).bits() } }
ia::interval_fn! { #[derive(PartialEq, PartialOrd)] struct C(f64); fn ordered(x: f64) -> bool { C(x) < C(1.0) } }
ia::interval_fn! { enum D { One(f64) } fn gives_enum(x: f64) -> D { D::One(x) } }
ia::interval_fn! { struct E { n: u32 } impl E { fn of(#[var] &self) -> f64 { f64::from(self.n) } } }
ia::interval_fn! { struct Taken(f64); fn taken(x: Taken) -> f64 { x.0 } }
ia::interval_fn! { fn any_number<T: num_traits::Num>(x: T) -> T { x + T::one() } }
ia::interval_fn! { fn other_trait<T: std::hash::Hash>(x: T) -> T { x } }
ia::interval_fn! { fn by_mutable_reference(x: f64) -> f64 { let ref mut y = { x }; *y } }
ia::interval_fn! { #[unroll(0)] fn no_passes(x: f64) -> f64 { x } }
ia::interval_fn! { fn always_none(x: f64) -> Option<f64> { let _ = x; None } }
ia::interval_fn! { fn wide_shift(x: f64) -> f64 { ((x as u32) ^ 5) as f64 } }
ia::interval_fn! { fn collected(x: f64) -> Option<f64> { [Some(x)].into_iter().collect::<Option<Vec<_>>>()?.pop() } }
ia::interval_fn! { fn guarded(x: f64) -> f64 { match (x, 1.0) { (a, _) | (_, a) if a > 0.0 => a, _ => 0.0 } } }

mod earlier_trait {
    trait Other: Sized { fn size(self) -> f64 { 7.0 } }
    impl Other for F {}
    ia::interval_fn! { struct F(f64); impl F { fn size(&self) -> f64 { self.0 } } fn f2(x: f64) -> f64 { F(x).size() } }
}
mod own_method {
    impl G { fn size(&self) -> f64 { 7.0 } }
    ia::interval_fn! { struct G(f64); trait Size { fn size(&self) -> f64; } impl Size for G { fn size(&self) -> f64 { self.0 } } fn f(x: f64) -> f64 { G(x).size() } }
}
mod own_macro {
    macro_rules! assert { ($condition:expr) => { let _ = $condition; }; }
    ia::interval_fn! { fn f(x: f64) -> f64 { assert!(x > 0.0); x } }
}
mod constant_pattern {
    #[allow(non_upper_case_globals)]
    const two: i32 = 2;
    ia::interval_fn! { fn f(x: f64) -> f64 { match x as i32 { two => 1.0, _ => 0.0 } } }
}
mod own_some {
    #[allow(non_snake_case)]
    fn Some(_: f64) -> Option<f64> { None }
    ia::interval_fn! { fn f(x: f64) -> Option<f64> { Some(x) } }
}

#[ia::function]
impl Plain { fn printed(&self, x: f64) -> f64 { dbg!(self.a) + x } }

fn main() {
    let _ = PlainPrinted::new(&Plain { a: 1.0 });
}
