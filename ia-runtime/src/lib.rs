//! The algorithms of `ia`. Depend on `ia-rs`: this crate has no stable interface of its own.

pub mod function;
mod model_file;
pub mod number;
pub mod picture;
pub mod problem;
