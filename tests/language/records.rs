//! Structs, enums, their `impl`s, generics and `f32`, in one block and across several.
#![allow(clippy::all)]

use std::ops::{Add, AddAssign, Index, IndexMut, Mul, Neg, Sub};

use ia::prelude::*;
use num_traits::{Float, FloatConst};

use crate::plain::check;

interval_fn! {
    #[derive(Clone, Copy, Debug, Default, PartialEq)]
    pub struct Vec2 { pub x: f64, pub y: f64 }

    impl Vec2 {
        pub const UP: Self = Self::new(0.0, 1.0);
        pub const fn new(x: f64, y: f64) -> Self { Self { x, y } }
        pub fn dot(self, other: Self) -> f64 { self.x * other.x + self.y * other.y }
        pub fn len(#[var] &self) -> f64 { self.dot(*self).sqrt() }
        pub fn rotate(&mut self, angle: f64) {
            let (Self { x, y }, (sin, cos)) = (*self, angle.sin_cos());
            *self = Vec2 { x: cos * x - sin * y, y: sin * x + cos * y };
        }
        pub fn along(&self, t: f64) -> Self { *self * t + Self::UP }
    }

    impl Add for Vec2 { type Output = Self; fn add(self, o: Self) -> Self::Output { Self::new(self.x + o.x, self.y + o.y) } }
    impl Add<&Vec2> for &Vec2 { type Output = Vec2; fn add(self, o: &Vec2) -> Vec2 { *self + *o } }
    impl Neg for Vec2 { type Output = Self; fn neg(self) -> Self { self * -1.0 } }
    impl Sub for Vec2 { type Output = Self; fn sub(self, o: Self) -> Self { self + -o } }
    impl Mul<f64> for Vec2 { type Output = Self; fn mul(self, k: f64) -> Self { Self::new(k * self.x, k * self.y) } }
    impl Mul<Vec2> for f64 { type Output = Vec2; fn mul(self, v: Vec2) -> Vec2 { v * self } }
    impl AddAssign for Vec2 { fn add_assign(&mut self, o: Self) { self.x += o.x; self.y += o.y; } }
    impl From<[f64; 2]> for Vec2 { fn from([x, y]: [f64; 2]) -> Self { Self { x, y } } }
    impl Index<usize> for Vec2 { type Output = f64; fn index(&self, i: usize) -> &f64 { if i == 0 { &self.x } else { &self.y } } }
    impl IndexMut<usize> for Vec2 { fn index_mut(&mut self, i: usize) -> &mut f64 { if i == 0 { &mut self.x } else { &mut self.y } } }
    impl std::fmt::Display for Vec2 {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result { write!(f, "{} {}", self.x, self.y) }
    }

    #[derive(Clone, Copy)]
    pub struct Metres(pub f64);

    #[derive(Clone, Copy, Default, PartialEq)]
    pub enum Figure { #[default] Point, Circle(Metres2), Rectangle { width: f64, height: f64 } }
    type Metres2 = f64;

    #[derive(Clone, Copy)]
    enum Level { Low = 2, High }

    trait Area {
        fn area(&self) -> f64;
        fn side(&self) -> f64 { self.area().sqrt() }
    }

    impl Area for Figure {
        fn area(&self) -> f64 {
            use Figure::*;
            match *self { Point => 0.0, Circle(r) => 3.0 * r * r, Rectangle { width, height } => (width * height).abs() }
        }
    }

    trait Squared { fn squared(self) -> Self; }
    impl Squared for f64 { fn squared(self) -> f64 { self * self } }

    fn total<A: Area>(all: &[A]) -> f64 { all.iter().map(|one| one.area()).sum() }

    fn vectors(x: f64, y: f64) -> (Vec2, f64, bool) {
        let mut v = Vec2 { y, ..Vec2::from([x, 5.0]) };
        v.rotate(x);
        v += 2.0 * (&v + &Vec2::UP) - Vec2::default();
        v[usize::from(y > 0.0)] = v[0] + Metres(y).0;
        let w: Vec2 = [y, 1.0].into();
        (v, v.len() + [v, w].map(|one| one.clone().dot(w)).iter().sum::<f64>(), w == Vec2 { x: y, ..Vec2::UP })
    }

    fn figures(x: f64, y: f64) -> [f64; 3] {
        let figure = if x < -1.0 { Figure::default() } else if x < y { Figure::Circle(x) } else { Figure::Rectangle { width: x, height: y } };
        let level = if figure == Figure::Point { Level::Low } else { Level::High };
        [figure.side(), total(&[figure, Figure::Circle(y)]), f64::from(level as u8) + x.squared()]
    }

    fn distance(a: Vec2, #[param] to: &Vec2) -> f64 { (a - *to).len() }
}

#[test]
fn structs_with_methods_and_operators() {
    check(Vectors, |[x, y]| {
        Some(vectors(x, y)).map(|(v, sum, is_equal)| [v.x, v.y, sum, f64::from(is_equal)])
    });
    assert_eq!(Vec2::UP.to_string(), "0 1");
}

#[test]
fn enums_and_traits() {
    check(Figures, |[x, y]| Some(figures(x, y)));
}

#[test]
fn a_struct_is_variables_or_parameters() {
    let to = Vec2::new(1.0, 2.0);
    check(Distance::new(&to), |[x, y]| Some([distance(Vec2 { x, y }, &to)]));
    check(Vec2Len, |[x, y]| Some([Vec2 { x, y }.len()]));
    check(Vec2Along::new(&to), |[t]| Some(to.along(t)).map(|v| [v.x, v.y]));
    assert_eq!(
        Vec2Len.formulas().unwrap().function(),
        "len = sqrt(self.x^2 + self.y^2)\n".replace("len", "Vec2::len")
    );
    let uncertain = Vec2Along::new(&to).with_parameter("self.y", interval!(2, 3));
    assert_eq!(uncertain.natural(&[interval!(2)]), [interval!(2), interval!(5, 7)]);
    let error = Vec2Along::new(&to).with_parameter("self.z", 1.0).check().unwrap_err();
    assert!(error.to_string().contains("no float called `self.z`"), "{error}");
}

interval_fn! {
    fn ease(t: f32) -> f32 { t * t * (3.0 - 2.0 * t) + 0.1 * std::f32::consts::PI }
    fn ease_twin(t: f64) -> f64 { t * t * (3.0 - 2.0 * t) + 0.1 * std::f64::consts::PI }
    fn gain<T: num_traits::Float>(w: T) -> T { (T::one() + w * w).sqrt().recip() }
    fn gain_twin(w: f64) -> f64 { (1.0 + w * w).sqrt().recip() }

    struct Wave<T> { height: T, phases: [T; 2] }

    impl<T> Wave<T> where T: Float + FloatConst {
        fn at(#[param] &self, t: T) -> T {
            let count = num_traits::cast(self.phases.len()).unwrap();
            let sum = self.phases.iter().fold(T::zero(), |sum, phase| sum + Float::sin(t * T::PI() + phase.abs()));
            (self.height * sum / count).max(T::from(-0.5).unwrap())
        }
    }

    struct Polynomial<const N: usize>([f32; N]);

    impl<const N: usize> Polynomial<N> {
        fn at(&self, t: f32) -> f32 { (0..N).rev().fold(0.0, |sum, k| sum * t + self.0[k]) }
    }

    fn mixed(x: f64) -> f64 { gain(x) + f64::from(Polynomial([1.0, 0.5]).at(x as f32)) }
}

#[test]
fn single_and_generic_functions_are_their_twins() {
    for x in [[interval!(0.3)], [interval!(-1, 2)]] {
        assert_eq!((Ease.enclose(&x), Gain.enclose(&x)), (EaseTwin.enclose(&x), GainTwin.enclose(&x)));
    }
    assert_eq!((ease(0.0), gain(0.0_f32)), (0.1 * std::f32::consts::PI, 1.0));
    let wave = Wave { height: 2.0, phases: [-0.5, 1.0] };
    check(WaveAt::new(&wave), |[t]| Some([wave.at(t)]));
    check(PolynomialAt::new(&Polynomial([1.0, 2.0, 0.25])), |[t]| Some([1.0 + 2.0 * t + 0.25 * t * t]));
    check(Mixed, |[x]| Some([mixed(x)]));
}

/// Nothing here is annotated but the `impl`.
pub struct Spring {
    name: String,
    stiffness: f64,
    end: Mount,
}

struct Mount {
    at: f32,
    is_fixed: bool,
}

#[ia::function]
impl Spring {
    const DAMPING: f64 = 0.1;

    pub fn energy(&self, x: f64) -> f64 {
        0.5 * self.stiffness * self.stretch(x).powi(2) + Self::DAMPING
    }

    fn stretch(&self, x: f64) -> f64 {
        if self.end.is_fixed { x - f64::from(self.end.at) } else { 0.0 }
    }

    #[plain]
    fn letters(&self) -> usize {
        self.name.len()
    }

    fn label(&self) -> String {
        format!("{} at {}", self.name, self.end.at)
    }
}

#[ia::function]
#[derive(Clone, Copy)]
pub struct Turn(f64);

#[ia::function]
impl Turn {
    pub fn of_degrees(degrees: f64) -> Self {
        Self(degrees.to_radians())
    }

    pub fn applied(self, mut to: Vec2) -> Vec2 {
        to.rotate(self.0);
        to
    }
}

#[ia::function]
impl Add for Turn {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Turn(self.0 + other.0)
    }
}

type Real = f32;

#[ia::function]
fn across_blocks(x: Real, v: Vec2) -> Vec2 {
    (Turn::of_degrees(f64::from(x)) + Turn(0.5)).applied(v + Vec2::UP) * physics::drag(f64::from(x))
}

#[ia::function]
mod physics {
    const DENSITY: f64 = 1.2;

    pub fn drag(speed: f64) -> f64 {
        #[cfg(any())]
        let speed = 0.0;
        #[cfg(not(any()))]
        let speed = speed + 1.0;
        0.5 * DENSITY * inner::power(speed, 2)
    }

    pub fn greeting() -> String {
        "hello".to_uppercase()
    }

    mod inner {
        pub fn power(x: f64, n: i32) -> f64 {
            x.powi(n)
        }
    }
}

#[test]
fn the_attribute_goes_on_an_impl_of_any_struct() {
    let spring = Spring { name: "main".into(), stiffness: 4.0, end: Mount { at: 0.5, is_fixed: true } };
    check(SpringEnergy::new(&spring), |[x]| Some([spring.energy(x)]));
    assert_eq!((spring.letters(), spring.label()), (4, "main at 0.5".into()));
}

#[test]
fn types_methods_and_operators_reach_other_blocks() {
    check(AcrossBlocks, |[x, a, b]| Some(across_blocks(x as f32, Vec2::new(a, b))).map(|v| [v.x, v.y]));
    check(physics::Drag, |[x]| Some([physics::drag(x)]));
    assert_eq!(physics::greeting(), "HELLO");
}

mod unseen {
    use super::*;

    interval_fn! {
        #[derive(Clone, Copy)]
        pub struct Number(pub f64);
        impl Add for Number { type Output = f64; fn add(self, other: Self) -> f64 { self.0 + other.0 } }
        impl Mul<f64> for Number { type Output = f64; fn mul(self, k: f64) -> f64 { self.0 * k } }
        impl Mul<f64> for &Number { type Output = f64; fn mul(self, k: f64) -> f64 { self.0 * k } }
        #[derive(Clone, Copy)]
        pub struct Wrapper(pub Number);
        impl Neg for Wrapper { type Output = f64; fn neg(self) -> f64 { 1.0 } }
        impl Neg for Number { type Output = f64; fn neg(self) -> f64 { 2.0 } }

        pub fn by_reference(x: f64) -> f64 { &Number(x) + Number(x) }
        pub fn agreeing(x: f64) -> f64 { &Number(x) * x }
        pub fn dereferenced(x: f64) -> f64 { -*Wrapper(Number(x)) }
    }

    impl Add<Number> for &Number {
        type Output = f64;
        fn add(self, _: Number) -> f64 {
            7.0
        }
    }

    impl std::ops::Deref for Wrapper {
        type Target = Number;
        fn deref(&self) -> &Number {
            &self.0
        }
    }
}

#[test]
fn an_impl_that_cannot_be_seen_is_never_guessed() {
    for (error, enclosure, cause) in [
        (unseen::ByReference.check(), unseen::ByReference.natural(&[interval!(1)]), "not annotated"),
        (unseen::Dereferenced.check(), unseen::Dereferenced.natural(&[interval!(1)]), "`Deref`"),
    ] {
        assert!(
            enclosure.is_entire() && error.as_ref().unwrap_err().to_string().contains(cause),
            "{error:?}"
        );
    }
    assert_eq!(unseen::Agreeing.natural(&[interval!(3)]), interval!(9));
}

mod own_words {
    ia::interval_fn! {
        macro_rules! positive {
            ($($value:expr),+) => { $(assert!($value > 0.0);)+ };
        }
        macro_rules! horner {
            ($x:expr; $last:expr) => { $last };
            ($x:expr; $first:expr, $($rest:expr),*) => { $first + $x * horner!($x; $($rest),*) };
        }
        macro_rules! twice {
            ($value:expr) => {{ #[cfg(not(test))] let t = 3.0; #[cfg(test)] let t = 2.0; t * $value }};
        }
        macro_rules! numbers {
            ($($type:ty),*) => {$(
                impl Number for $type {
                    fn half() -> Self { 0.5 }
                    fn sqrt(self) -> Self { <$type>::sqrt(self) }
                }
            )*};
        }

        pub trait Number: Copy + std::ops::Mul<Output = Self> {
            fn half() -> Self;
            fn sqrt(self) -> Self;
            fn quarter_root(self) -> Self { (self * Self::half() * Self::half()).sqrt() }
        }
        numbers!(f32, f64);

        pub fn generic<T: Number>(t: T) -> T { t.sqrt() * T::half() * Number::quarter_root(t) }
        fn through(t: impl Number + Into<f64>) -> f64 { t.quarter_root().into() }
        pub fn expanded(t: f64) -> f64 {
            positive!(t + 1.0, 2.0 - t);
            twice!(t - 1.0) + horner!(t + 1.0; 1.0, 2.0, 3.0) + through(t.abs())
        }
    }
}

#[test]
fn a_block_has_its_own_macros_and_its_own_float_trait() {
    check(own_words::Expanded, |[t]| Some([own_words::expanded(t)]));
    check(own_words::Generic, |[t]| (t >= 0.0).then(|| [own_words::generic(t)]));
}
