//! How generated code hands over a type that the macro could not see.
//!
//! A type's own item hides a trait's of the same name exactly where its `impl` applies. That is how generated code asks
//! whether a type has a trait, with no error if it has not.

use std::any::{TypeId, type_name};
use std::marker::PhantomData;
use std::ops::Deref;

use ia_core::Interval;
use ia_core::language::{Datum, Type};

use super::shape::Shape;

/// A type that the interpreter can hold values of.
pub trait Described {
    /// What it is.
    fn described() -> Type;
}

/// A type that a function can return to the solvers.
#[diagnostic::on_unimplemented(
    message = "the numbers in `{Self}` cannot be counted",
    note = "put `#[ia::function]` on its declaration, or return an array"
)]
pub trait Numbers {
    /// The same with an interval for each number. A struct is an array of its numbers.
    type Mirror: Shape;
}

/// Stands for a type.
#[derive(Debug)]
pub struct TypeOf<T: ?Sized>(PhantomData<T>);

impl<T: ?Sized> TypeOf<T> {
    /// The only value.
    pub const NEW: Self = Self(PhantomData);

    /// Stands for the type of a value.
    pub fn of(_: &T) -> Self {
        Self::NEW
    }
}

impl<T: ?Sized + 'static> TypeOf<T> {
    /// Only what tells it from other types.
    pub fn identity(self, has_deref: bool) -> Type {
        Type::Foreign(TypeId::of::<T>(), type_name::<T>(), has_deref)
    }
}

impl<T: ?Sized + Described> TypeOf<T> {
    /// What it is.
    pub fn get(self, _: bool) -> Type {
        T::described()
    }

    /// The same, as a value.
    pub fn datum(self, _: bool) -> Datum {
        Datum::Type(T::described())
    }
}

impl<T: ?Sized + Deref> TypeOf<T> {
    /// One for a type with `Deref`.
    pub const COUNT: usize = 1;

    /// Yes.
    pub fn has_deref(self) -> bool {
        true
    }
}

/// The same methods, for any other type.
pub trait Undescribed: Sized {
    /// No.
    fn has_deref(self) -> bool {
        false
    }

    /// Its identity.
    fn get(self, has_deref: bool) -> Type;

    /// The same, as a value.
    fn datum(self, has_deref: bool) -> Datum {
        Datum::Type(self.get(has_deref))
    }
}

impl<T: ?Sized + 'static> Undescribed for TypeOf<T> {
    fn get(self, has_deref: bool) -> Type {
        self.identity(has_deref)
    }
}

/// The count of an `impl` that does not exist.
pub trait Absent {
    /// Zero.
    const COUNT: usize = 0;
}

impl<T: ?Sized> Absent for T {}

macro_rules! numbers {
    ($($number:ident => $described:expr,)*) => {$(
        impl Described for $number {
            fn described() -> Type {
                $described
            }
        }

        impl Numbers for $number {
            type Mirror = Interval;
        }
    )*};
    ($($integer:ident)*) => { numbers!($($integer => Type::Integer(stringify!($integer)),)*); };
}

numbers!(f64 => Type::Real, f32 => Type::Single, bool => Type::Truth,);
numbers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

macro_rules! containers {
    ($([$($generics:tt)*] $container:ty => $described:expr;)*) => {$(
        impl<T: Described, $($generics)*> Described for $container {
            fn described() -> Type {
                $described(Box::new(T::described()))
            }
        }
    )*};
}

containers! {
    [const K: usize] [T; K] => |element| Type::Array(element, Some(K));
    [] [T] => |element| Type::Array(element, None);
    [] Vec<T> => |element| Type::Array(element, None);
    [] Option<T> => Type::Option;
    [E] Result<T, E> => Type::Result;
}

impl<T: Described + ?Sized> Described for &T {
    fn described() -> Type {
        T::described()
    }
}

impl<T: Numbers, const K: usize> Numbers for [T; K] {
    type Mirror = [T::Mirror; K];
}

impl<T: Numbers> Numbers for Option<T> {
    type Mirror = T::Mirror;
}

impl<T: Numbers, E> Numbers for Result<T, E> {
    type Mirror = T::Mirror;
}

macro_rules! tuples {
    ($([$($T:ident)*])*) => {$(
        impl<$($T: Described),*> Described for ($($T,)*) {
            fn described() -> Type {
                Type::Tuple(vec![$($T::described()),*])
            }
        }

        impl<$($T: Numbers),*> Numbers for ($($T,)*) {
            type Mirror = ($($T::Mirror,)*);
        }
    )*};
}

tuples!([A] [A B] [A B C] [A B C D] [A B C D E] [A B C D E F]);
