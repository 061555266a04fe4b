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
];

fn name_of(meta: &Meta) -> String {
    meta.path().segments.first().map(|segment| segment.ident.unraw().to_string()).unwrap_or_default()
}

/// The predicate of a `cfg_attr`, and the attributes that it applies.
fn conditional_attributes(meta: &Meta) -> Option<(TokenStream, Vec<Meta>)> {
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
    fn leaves_alone(meta: &Meta) -> bool {
        match conditional_attributes(meta) {
            Some((_, applied)) => applied.iter().all(leaves_alone),
            None => INERT.contains(&&*name_of(meta)),
        }
    }
    leaves_alone(&attribute.meta)
}
