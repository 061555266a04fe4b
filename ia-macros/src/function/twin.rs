//! The hidden items by which other blocks find a function.

use ia_core::language::is_integer_type;
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::{FnArg, GenericParam, ItemFn};

use crate::lower::{Member, Scope, admits_doubles, conditions, mentions, name_of, stand_in};
use crate::source::hidden_constant;

/// A hidden type of one of these names would hide what the user's code needs.
const RESERVED: [&str; 9] = ["std", "core", "alloc", "ia", "f64", "f32", "bool", "char", "str"];

/// Items for the function's own scope, and for the one in which `__source` is defined.
#[derive(Default)]
pub struct Twin {
    pub outer: TokenStream,
    pub inner: TokenStream,
}

/// A type with the function's own name, which every `use` of the function brings along.
pub fn of_function(function: &ItemFn, is_valid: bool, scope: &Scope) -> Twin {
    let ItemFn { vis, sig, .. } = function;
    let (ident, name, conditions) = (&sig.ident, sig.ident.to_string(), conditions(&function.attrs));
    let can_be_named =
        admits_doubles(&sig.generics, scope) && !mentions(sig.to_token_stream(), &[&format_ident!("impl")]);
    if RESERVED.contains(&&*name) || is_integer_type(&name) || (is_valid && !can_be_named) {
        return Twin::default();
    }
    let inputs = sig
        .inputs
        .iter()
        .filter_map(|input| if let FnArg::Typed(input) = input { Some(&input.ty) } else { None });
    let lifetimes = sig.generics.lifetimes().map(|one| &one.lifetime);
    let stand_ins: Vec<_> = sig
        .generics
        .params
        .iter()
        .filter(|_| is_valid)
        .filter_map(|own| {
            let value = stand_in(own);
            match own {
                GenericParam::Const(syn::ConstParam { ident, ty, .. }) => {
                    Some(quote!(const #ident: #ty = #value;))
                }
                GenericParam::Type(syn::TypeParam { ident, .. }) => Some(quote!(type #ident = #value;)),
                GenericParam::Lifetime(_) => None,
            }
        })
        .collect();
    // The bound lets the compiler infer the generics that a call leaves out.
    let output = &sig.output;
    let bound =
        (!stand_ins.is_empty()).then(|| quote!(: for<#(#lifetimes),*> ::core::ops::Fn(#(#inputs),*) #output));
    let hidden = hidden_constant(ident);
    let outer = quote! {
        #(#conditions)*
        #[doc(hidden)]
        #[allow(dead_code, non_camel_case_types, missing_debug_implementations, missing_copy_implementations)]
        #vis enum #ident {}
        #(#conditions)*
        #[doc(hidden)]
        #[allow(dead_code, non_upper_case_globals)]
        #vis const #hidden: ::ia::__private::Callee =
            ::ia::__private::Callee(<#ident as ::ia::__private::Annotated>::source);
    };
    let inner = quote! {
        const _: () = {
            #(#stand_ins)*
            impl #ident {
                #[doc(hidden)]
                pub fn __path_of<__F #bound>(_: __F) -> &'static ::core::primitive::str {
                    ::core::any::type_name::<__F>() }
            }
        };
        impl ::ia::__private::Annotated for #ident {
            fn source() -> ::ia::__private::Source { __source() }
        }
    };
    Twin { outer, inner }
}

/// An entry in the program's list of members. Which trait a method is from depends on what is in scope at the call,
/// so only a type's own items and its operators are listed.
pub fn of_member(member: &Member) -> Twin {
    let (name, is_listed) =
        (name_of(&member.name), member.implemented.is_none() || member.operator.is_some());
    let entry =
        quote!(::ia::__private::submit! { ::ia::__private::Listed { name: #name, source: __source } });
    Twin { outer: TokenStream::new(), inner: if is_listed { entry } else { TokenStream::new() } }
}
