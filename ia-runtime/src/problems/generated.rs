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
