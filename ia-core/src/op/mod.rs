//! The operations of the expression graph. All that is known of one stands in its entry in the table of
//! [`Unary`] or [`Binary`], and an entry with a rule missing does not compile.
//!
//! | Field | Gives | Used by |
//! |---|---|---|
//! | `files` | Its names in model files | The Minibex reader |
//! | `rust` | Whether Rust has it, and what that makes of a NaN or an infinity | The macros, `Recorder` |
//! | `range` | Its values on a box, over any [`IntervalNumber`] | Intervals of doubles and of any precision |
//! | `regularity` | Its domain, and how smooth it is there, likewise | Every theorem's conditions |
//! | `reverse` | The arguments that give some values | Contractors |
//! | `derivative` | A formula, over any [`Formulas`] | Gradients, affine forms, and Taylor series, by `z′ = f′(x)·x′` |

mod binary;
mod composite;
mod formulas;
mod number;
mod regularity;
mod reverse;
mod rule;
mod rust;
mod unary;

pub use binary::Binary;
pub use formulas::Formulas;
pub use number::{IntervalNumber, extent};
pub use regularity::{Regularity, decode, encode};
pub use rule::Rule;
pub use rust::{Extension, InRust, Limit, SignRule};
pub use unary::Unary;
