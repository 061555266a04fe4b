//! What generated code calls.

pub use ia_core::interval::between;
pub use ia_core::language::Source;
pub use ia_core::op::{Binary, Regularity, Rule, Unary};
pub use ia_core::step::kind;

pub use super::function::compiled::{Compiled, Instances};
pub use super::function::kernel::{AlwaysInlined, AnyFunction, Arithmetic, Ports};
pub use super::function::outside::{Annotated, Constant, PlainFunction, callee, discrete, must_be_the_same};
pub use super::function::shape::{IntoShape, Shape, append};
pub use super::function::standard::{Cloned, ClonedValue, earlier, method, split};
pub use super::model_file::included;
pub use super::stated::{constraint_problem, problem};
