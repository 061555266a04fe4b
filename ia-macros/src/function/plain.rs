//! The items as the user wrote them, without the attributes that only the macro knows.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Attribute, FnArg, ImplItem, Item, Signature, TraitItem, parse_quote};

use crate::lower::is_annotated;

const OWN_ATTRIBUTES: [&str; 4] = ["param", "var", "unroll", "plain"];

fn strip(attributes: &mut Vec<Attribute>) {
    attributes.retain(|attribute| !OWN_ATTRIBUTES.iter().any(|name| attribute.path().is_ident(name)));
}

fn clean(attributes: &mut Vec<Attribute>, signature: &mut Signature, may_call_erf: bool) {
    strip(attributes);
    for argument in &mut signature.inputs {
        match argument {
            FnArg::Typed(own) => strip(&mut own.attrs),
            FnArg::Receiver(own) => strip(&mut own.attrs),
        }
    }
    attributes.push(parse_quote!(#[allow(dead_code)]));
    // `ia::Erf` has the names of two unstable methods, and their meaning.
    if may_call_erf {
        attributes.push(parse_quote!(#[allow(unstable_name_collisions)]));
    }
}

/// Beside an error a function is a stub with no body, so that no second error follows.
pub fn item(written: &Item, is_stub: bool, may_call_erf: bool) -> TokenStream {
    let mut item = written.clone();
    match &mut item {
        Item::Fn(own) if !is_annotated(&own.attrs) => {
            clean(&mut own.attrs, &mut own.sig, may_call_erf);
            if is_stub {
                own.attrs.retain(|one| matches!(one.style, syn::AttrStyle::Outer));
                own.attrs.push(parse_quote!(#[allow(unused)]));
                *own.block = parse_quote!({ loop {} });
            }
        }
        Item::Impl(own) if !is_annotated(&own.attrs) => {
            strip(&mut own.attrs);
            for member in &mut own.items {
                match member {
                    ImplItem::Fn(own) => clean(&mut own.attrs, &mut own.sig, may_call_erf),
                    ImplItem::Const(own) => strip(&mut own.attrs),
                    _ => {}
                }
            }
        }
        Item::Trait(own) => {
            for member in &mut own.items {
                if let TraitItem::Fn(own) = member {
                    clean(&mut own.attrs, &mut own.sig, may_call_erf);
                }
            }
        }
        Item::Mod(own) => strip(&mut own.attrs),
        _ => {}
    }
    quote!(#item)
}
