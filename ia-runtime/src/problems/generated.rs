//! What generated code calls.

pub use ia_core::interval::between;
pub use ia_core::language::{Datum, Source, Type};
pub use ia_core::op::{Binary, Regularity, Rule, Unary};
pub use ia_core::step::kind;
pub use inventory::submit;

pub use super::function::Takes;
pub use super::function::bound::{Bound, Data};
pub use super::function::compiled::{Compiled, Instances};
pub use super::function::described::{Absent, Described, Numbers, TypeOf, Undescribed};
pub use super::function::kernel::{AlwaysInlined, AnyFunction, Arithmetic, Ports};
pub use super::function::outside::{Annotated, Callee, Constant, Listed, PlainFunction, Reader, Unreadable};
pub use super::function::outside::{
    a_number, any_callee, callee, giving_a_float, must_be_the_same, panic, repeated, source, vector,
};
pub use super::function::shape::{IntoShape, Shape, append};
pub use super::function::standard::{ByValue, Exclusive, GenericFloat, Has, OnlyFloat, Shared};
pub use super::function::standard::{Cloned, ClonedValue, earlier, method, split};
pub use super::model_file::included;
pub use super::stated::{constraint_problem, problem};
pub use crate::{among_integers, by_fields, has_deref, identity_of, read, type_of};

/// The sum of a generic type's `COUNT` over the integer types.
#[doc(hidden)]
#[macro_export]
macro_rules! among_integers {
    ($probe:ident) => { $crate::among_integers!($probe: i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize) };
    ($probe:ident: $($integer:ident)*) => { 0 $(+ <$probe<::core::primitive::$integer>>::COUNT)* };
}

/// Whether a type implements `Deref`, as a constant.
#[doc(hidden)]
#[macro_export]
macro_rules! has_deref {
    ($type:ty) => {{
        use $crate::problems::generated::Absent as _;
        <$crate::problems::generated::TypeOf<$type>>::COUNT == 1
    }};
}

/// The [`Type`] that tells a type from all others.
#[doc(hidden)]
#[macro_export]
macro_rules! identity_of {
    ($type:ty) => {
        <$crate::problems::generated::TypeOf<$type>>::NEW.identity($crate::has_deref!($type))
    };
}

/// The [`Type`] of any type.
#[doc(hidden)]
#[macro_export]
macro_rules! type_of {
    ($type:ty) => {{
        use $crate::problems::generated::Undescribed as _;
        <$crate::problems::generated::TypeOf<$type>>::NEW.get($crate::has_deref!($type))
    }};
}

/// The [`Datum`] of a struct that is not annotated, with these of its fields.
#[doc(hidden)]
#[macro_export]
macro_rules! by_fields {
    ($value:expr, $fields:expr) => {{
        use $crate::problems::generated::{Datum, TypeOf, Undescribed as _};
        Datum::Record(TypeOf::of($value).identity(TypeOf::of($value).has_deref()), "", $fields)
    }};
}

/// The [`Datum`] that a reference leads to, or the second argument if its type is no [`Constant`].
#[doc(hidden)]
#[macro_export]
macro_rules! read {
    ($value:expr, $otherwise:expr) => {{
        use $crate::problems::generated::Unreadable as _;
        $crate::problems::generated::Reader($value).read(|| $otherwise)
    }};
}

/// The standard macros and derives that are followed.
pub mod macros {
    pub use std::clone::Clone;
    pub use std::cmp::PartialEq;
    pub use std::default::Default;
    pub use std::{assert, assert_eq, assert_ne, debug_assert, debug_assert_eq, debug_assert_ne};
    pub use std::{eprint, eprintln, matches, panic, print, println, todo, unimplemented, unreachable, vec};
}

/// The traits of `num-traits` that are followed.
pub mod numeric {
    pub use num_traits::float::FloatCore;
    pub use num_traits::real::Real;
    pub use num_traits::{
        ConstOne, ConstZero, Float, FloatConst, FromPrimitive, One, Signed, ToPrimitive, Zero,
    };
    pub use num_traits::{NumCast, cast};
}
