//! What an item's attributes can do to it: remove it, or have another macro change it.

use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;
use syn::punctuated::Punctuated;
use syn::{Attribute, Meta, Token};

/// The attributes, and the tools' namespaces, that leave an item's meaning alone.
const INERT: &[&str] = &[
    "doc",
    "allow",
    "expect",
    "warn",
    "deny",
    "forbid",
    "deprecated",
    "used",
    "unsafe",
    "rustfmt",
    "clippy",
    "derive",
    "repr",
    "non_exhaustive",
    "must_use",
    "inline",
    "serde",
];

fn name_of(meta: &Meta) -> String {
    meta.path().segments.first().map(|segment| segment.ident.unraw().to_string()).unwrap_or_default()
}

/// The predicate of a `cfg_attr`, and the attributes that it applies.
pub fn conditional_attributes(meta: &Meta) -> Option<(TokenStream, Vec<Meta>)> {
    let list = meta.require_list().ok().filter(|_| name_of(meta) == "cfg_attr")?;
    let parse = |input: syn::parse::ParseStream| {
        let mut predicate = TokenStream::new();
        while input.parse::<Option<Token![,]>>()?.is_none() {
            predicate.extend([input.parse::<proc_macro2::TokenTree>()?]);
        }
        Ok((predicate, Punctuated::<Meta, Token![,]>::parse_terminated(input)?.into_iter().collect()))
    };
    list.parse_args_with(parse).ok()
}

/// The part of an attribute that decides whether its item exists.
fn condition(meta: &Meta) -> Option<TokenStream> {
    if let Some((predicate, applied)) = conditional_attributes(meta) {
        let inner: Vec<_> = applied.iter().filter_map(condition).collect();
        return (!inner.is_empty()).then(|| quote!(cfg_attr(#predicate, #(#inner),*)));
    }
    match &*name_of(meta) {
        "cfg" => Some(quote!(#meta)),
        "test" => Some(quote!(cfg(test))),
        _ => None,
    }
}

/// The attributes that make generated code exist exactly where the item does.
pub fn conditions(attributes: &[Attribute]) -> Vec<TokenStream> {
    attributes.iter().filter_map(|attribute| condition(&attribute.meta)).map(|one| quote!(#[#one])).collect()
}

/// Whether the item may not exist.
pub fn is_conditional(attributes: &[Attribute]) -> bool {
    !conditions(attributes).is_empty()
}

/// Whether the attribute is known to leave its item as it is written.
pub fn is_inert(attribute: &Attribute) -> bool {
    leaves_alone(&attribute.meta)
}

fn leaves_alone(meta: &Meta) -> bool {
    match conditional_attributes(meta) {
        Some((_, applied)) => applied.iter().all(leaves_alone),
        None => INERT.contains(&&*name_of(meta)),
    }
}

/// Whether it is a `cfg`, or a `cfg_attr` that may apply more than a lint level or the like.
pub fn may_remove_or_change(meta: &Meta) -> bool {
    name_of(meta).starts_with("cfg") && !leaves_alone(meta)
}

pub fn has_attribute(attributes: &[Attribute], name: &str) -> bool {
    attributes.iter().any(|attribute| attribute.path().is_ident(name))
}

/// Whether the item has its own `#[ia::function]`, and so is a block of its own.
pub fn is_annotated(attributes: &[Attribute]) -> bool {
    attributes
        .iter()
        .any(|attribute| attribute.path().segments.last().is_some_and(|last| last.ident == "function"))
}

/// The names in its `derive` attributes, but for those under a condition.
pub fn derived(attributes: &[Attribute]) -> Vec<syn::Path> {
    let lists = attributes.iter().filter(|attribute| attribute.path().is_ident("derive"));
    lists
        .flat_map(|list| list.parse_args_with(Punctuated::<syn::Path, Token![,]>::parse_terminated))
        .flatten()
        .collect()
}
