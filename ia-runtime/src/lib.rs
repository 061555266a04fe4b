//! The algorithms of `ia`. Depend on `ia-rs`: this crate has no stable interface of its own.

mod checkpoint;
pub mod contractor;
pub mod distributed;
pub mod enclosures;
pub mod function;
pub mod linear;
mod model_file;
pub mod number;
pub mod optimize;
pub mod paving;
pub mod picture;
#[cfg(feature = "mp")]
pub mod precise;
pub mod problem;
mod relaxation;
pub mod roots;
pub mod search;
pub mod set;
mod sides;
mod system;
pub mod undefined;
