//! The procedural macros of `ia`. Depend on `ia-rs`: this crate has no stable interface of its own.
//!
//! `lower` turns Rust's syntax into the checked tree of `ia_core::language`, whose interpreter unrolls it.
//! `function`, `interval` and `problem` report what that finds, or expand to code.

mod function;
mod include_model;
mod interval;
mod kernel;
mod lower;
mod problem;
mod signature;
mod source;

use proc_macro::TokenStream;

/// Encloses a constant, or the numbers between two, exactly as written.
#[proc_macro]
pub fn interval(input: TokenStream) -> TokenStream {
    interval::expand(input.into()).unwrap_or_else(|error| interval::stub(&error)).into()
}

/// Keeps each function as written, and adds a type of its name in UpperCamelCase that implements
/// `ia::Function`.
#[proc_macro]
pub fn interval_fn(input: TokenStream) -> TokenStream {
    function::expand(input.into()).into()
}

/// `interval_fn!` for one function, as an attribute.
#[proc_macro_attribute]
pub fn function(arguments: TokenStream, item: TokenStream) -> TokenStream {
    function::expand_attribute(&arguments.into(), item.into()).into()
}

/// States a whole problem: variables with domains, parameters, constraints and perhaps an objective.
#[proc_macro]
pub fn problem(input: TokenStream) -> TokenStream {
    problem::expand(input.into()).unwrap_or_else(|error| problem::stub(&error)).into()
}

/// Embeds a model file as an `ia::Problem`. The path starts at the package's root, where `Cargo.toml` is.
/// A mistake in the file is a compile error, and a change to it rebuilds the package.
#[proc_macro]
pub fn include_model(input: TokenStream) -> TokenStream {
    include_model::expand(input.into()).unwrap_or_else(|error| include_model::stub(&error)).into()
}
