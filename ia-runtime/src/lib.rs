//! The algorithms of `ia`. Depend on `ia-rs`: this crate has no stable interface of its own.

pub mod problem;
