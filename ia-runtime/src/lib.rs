//! The algorithms of `ia`. Depend on `ia-rs`: this crate has no stable interface of its own.
//!
//! Each module is a layer, and uses only those above it in this list. `docs/architecture.md` describes them.

pub mod output;

pub mod numbers;

pub mod problems;

pub mod narrowing;

pub mod search;

pub mod long_runs;

pub mod goals;
