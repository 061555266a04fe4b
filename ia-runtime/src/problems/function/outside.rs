//! How generated code hands over what the macro could not see.

use std::any::type_name;

use ia_core::language::{Datum, Source};

/// The type of an outside constant.
#[diagnostic::on_unimplemented(
    message = "a constant of type `{Self}` cannot be used in an interval function",
    note = "use `f64`, an integer type or `bool`, or arrays and tuples of them"
)]
pub trait Constant {
    /// Its value.
    fn datum(&self) -> Datum;
}

/// A type that can be cast to an integer with no loss of the guarantee.
#[diagnostic::on_unimplemented(
    message = "casting an `{Self}` to an integer loses the guarantee",
    label = "use `trunc`, `floor` or `round`, which stay in `f64`"
)]
pub trait Discrete {}

/// Lets the compiler check a cast whose operand the macro cannot see.
#[inline(always)]
pub const fn discrete<T: Discrete>(value: T) -> T {
    value
}

macro_rules! integers {
    ($($integer:ident)*) => {$(
        impl Constant for $integer {
            fn datum(&self) -> Datum {
                Datum::Integer(*self as i128, stringify!($integer))
            }
        }

        impl Discrete for $integer {}
    )*};
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 usize);

impl Discrete for u128 {}
impl Discrete for bool {}

impl Constant for f64 {
    fn datum(&self) -> Datum {
        Datum::Real(*self)
    }
}

impl Constant for bool {
    fn datum(&self) -> Datum {
        Datum::Truth(*self)
    }
}

impl<T: Constant> Constant for [T] {
    fn datum(&self) -> Datum {
        Datum::Array(self.iter().map(T::datum).collect())
    }
}

impl<T: Constant, const K: usize> Constant for [T; K] {
    fn datum(&self) -> Datum {
        self[..].datum()
    }
}

impl<T: Constant + ?Sized> Constant for &T {
    fn datum(&self) -> Datum {
        T::datum(self)
    }
}

macro_rules! tuples {
    ($([$($field:tt $T:ident),*])*) => {$(
        impl<$($T: Constant),*> Constant for ($($T,)*) {
            fn datum(&self) -> Datum {
                Datum::Tuple(vec![$(self.$field.datum()),*])
            }
        }
    )*};
}

tuples!([0 A] [0 A, 1 B] [0 A, 1 B, 2 C] [0 A, 1 B, 2 C, 3 D] [0 A, 1 B, 2 C, 3 D, 4 E] [0 A, 1 B, 2 C, 3 D, 4 E, 5 F]);

/// The hidden type that shares an annotated function's name, and so is imported with it.
#[diagnostic::on_unimplemented(
    message = "this function is not annotated, so its code cannot be seen",
    label = "wrap its definition in `interval_fn!`, or mark it with `#[ia::function]`"
)]
pub trait Annotated {
    /// The function's code.
    fn source() -> Source;
}

/// Stands for the hidden type of a function that has none.
#[derive(Debug)]
pub enum PlainFunction {}

impl PlainFunction {
    /// As on the hidden type, so that its absence is the only error.
    pub fn path_of<F>(_: F) -> &'static str {
        type_name::<F>()
    }
}

/// The function at `path`. A glob import can give its name the hidden type of another, hence the check.
pub fn callee<T: Annotated>(path: &'static str) -> Datum {
    match path.strip_prefix(type_name::<T>()) {
        Some(generics) if generics.is_empty() || generics.starts_with('<') => Datum::Function(T::source),
        _ => Datum::Unannotated(path),
    }
}

/// Compiles only for one function named twice, since each function has a type of its own.
pub const fn must_be_the_same<F>(_: &F, _: &F) {}
