//! The procedural macros of `ia`. Depend on `ia-rs`: this crate has no stable interface of its own.
//!
//! `lower` turns Rust's syntax into the checked tree of `ia_core::language`, whose interpreter unrolls it.
//! `function`, `interval` and `problem` report what that finds, or expand to code.

mod function;
mod include_model;
mod interval;
mod kernel;
mod layout;
mod lower;
mod meaning;
mod problem;
mod signature;
mod source;
mod warning;

use proc_macro::TokenStream;

/// `docs/language.md` describes the language.
#[proc_macro]
pub fn interval(input: TokenStream) -> TokenStream {
    interval::expand(input.into()).unwrap_or_else(|error| interval::stub(&error)).into()
}

/// `docs/language.md` describes the language.
#[proc_macro]
pub fn interval_fn(input: TokenStream) -> TokenStream {
    function::expand(input.into()).into()
}

/// The items of an annotated `impl` or module, once a `cfg` among them is settled.
#[proc_macro]
pub fn container(input: TokenStream) -> TokenStream {
    function::expand_container(input.into()).into()
}

/// `docs/language.md` describes the language.
#[proc_macro_attribute]
pub fn function(arguments: TokenStream, item: TokenStream) -> TokenStream {
    function::expand_attribute(&arguments.into(), item.into()).into()
}

/// `docs/language.md` describes the language.
#[proc_macro]
pub fn problem(input: TokenStream) -> TokenStream {
    problem::expand(input.into()).unwrap_or_else(|error| problem::stub(&error)).into()
}

/// `docs/model-files.md` describes the format.
#[proc_macro]
pub fn include_model(input: TokenStream) -> TokenStream {
    include_model::expand(input.into()).unwrap_or_else(|error| include_model::stub(&error)).into()
}
