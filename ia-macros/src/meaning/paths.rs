//! Checks of paths and of the names of types.

use ia_core::language::is_integer_type;
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Ident;

use super::probe::exists;
use crate::lower::{Assumed, Meaning};

/// An item that compiles only if each name is the standard one.
pub fn check_paths(assumed: &[Assumed]) -> TokenStream {
    if assumed.is_empty() {
        return TokenStream::new();
    }
    let checks = assumed.iter().map(check);
    quote! {
        #[allow(unused, deprecated, non_snake_case, clippy::all, clippy::pedantic, clippy::nursery)]
        const _: fn() = || { #(#checks)* };
    }
}

fn check(Assumed { written, span, meaning }: &Assumed) -> TokenStream {
    match meaning {
        Meaning::Standard(standard) => check_standard(written, span, standard),
        Meaning::Generic(name, count) => check_type(written, *span, name, *count),
        Meaning::Numeric(name) => check_trait(written, *span, name),
        Meaning::Macro(name) => check_macro(written, *span, name),
        Meaning::Derive(_) => {
            quote_spanned!(*span=> { use ::ia::__private::macros::*; #[derive(#written)] struct __Derived; })
        }
        Meaning::Binding => quote_spanned!(*span=> { let mut #written = (); }),
        Meaning::NotOfIntegers => quote_spanned! {*span=> {
            struct __Probe<T>(T);
            impl<T: #written> __Probe<T> { const COUNT: usize = 1; }
            use ::ia::__private::Absent as _;
            const _: () = ::core::assert!(
                ::ia::__private::among_integers!(__Probe) == 0,
                "an integer type has this trait outside the block: give the type parameter the bound `num_traits::Float`",
            );
        }},
        Meaning::Stated => written.clone(),
    }
}

fn check_type(written: &TokenStream, span: Span, name: &str, count: usize) -> TokenStream {
    let standard = match name {
        "Vec" => quote!(::std::vec::Vec<()>),
        "Box" => quote!(::std::boxed::Box<()>),
        "Option" => quote!(::core::option::Option<()>),
        "Result" => quote!(::core::result::Result<(), _>),
        "PhantomData" => quote!(::core::marker::PhantomData<()>),
        _ => quote!(::core::cmp::Ordering),
    };
    let arguments = vec![quote!(()); count];
    quote_spanned!(span=> let _: fn(#written<#(#arguments),*>) -> #standard = ::core::convert::identity;)
}

/// Two traits are one if an item of theirs is.
fn check_trait(written: &TokenStream, span: Span, name: &str) -> TokenStream {
    let item = match name {
        "FloatConst" => "PI",
        "FromPrimitive" => "from_i64",
        "ConstZero" | "ConstOne" => {
            let (name, item) = (Ident::new(name, span), Ident::new(&name[5..].to_uppercase(), span));
            return quote_spanned!(span=>
                const _: () = ::core::assert!(<f64 as #written>::#item
                    == <f64 as ::ia::__private::numeric::#name>::#item);
            );
        }
        _ => "abs",
    };
    let (name, item) = (Ident::new(name, span), Ident::new(item, span));
    quote_spanned!(span=>
        ::ia::__private::must_be_the_same(&<f64 as ::ia::__private::numeric::#name>::#item,
            &<f64 as #written>::#item);
    )
}

/// A glob import of a macro is ambiguous beside any other macro of its name.
fn check_macro(written: &TokenStream, span: Span, name: &str) -> TokenStream {
    let path = written.to_string().replace(' ', "");
    if ["std::", "core::", "alloc::"].iter().any(|root| path.trim_start_matches(':').starts_with(root)) {
        return TokenStream::new();
    }
    if path != name {
        let message = format!("`{path}!` cannot be seen through: write its expansion here");
        return quote_spanned!(span=> ::core::compile_error!(#message););
    }
    let arguments = match name.trim_start_matches("debug_") {
        "assert" => quote!(true),
        "assert_eq" | "assert_ne" | "matches" => quote!(0, 0),
        "vec" => quote!(0),
        "print" | "eprint" => quote!(""),
        _ => quote!(),
    };
    quote_spanned!(span=> let _ = || { use ::ia::__private::macros::*; #written!(#arguments); };)
}

fn check_standard(written: &TokenStream, span: &Span, standard: &[String]) -> TokenStream {
    let ident = |name: &str| Ident::new(name, *span);
    let same_function = |standard: TokenStream| {
        quote_spanned!(*span=>
            ::ia::__private::must_be_the_same(&#standard, &#written);
        )
    };
    let same_value = |standard: TokenStream| {
        let name = written.to_string().replace(' ', "");
        let message = format!("`{name}` is not the standard constant: import it under another name");
        quote_spanned!(*span=>
            const _: () = ::core::assert!(#written.to_bits() == #standard.to_bits(), #message);
        )
    };
    let names: Vec<_> = standard.iter().map(String::as_str).collect();
    match names[..] {
        [name] => {
            let name = ident(name);
            quote_spanned!(*span=> let _: fn(#written) -> ::core::primitive::#name = ::core::convert::identity;)
        }
        [width, "consts", name] => {
            let (width, name) = (ident(width), ident(name));
            same_value(quote!(::core::#width::consts::#name))
        }
        ["Option", "Some"] => same_function(quote!(::core::option::Option::<()>::Some)),
        ["Option", "None"] => {
            quote_spanned!(*span=>
                const _: () = ::core::assert!(::core::option::Option::<()>::is_none(&#written));
            )
        }
        ["Result", name] => {
            let name = ident(name);
            same_function(quote!(::core::result::Result::<(), ()>::#name))
        }
        ["Ordering", name] => {
            let name = ident(name);
            quote_spanned!(*span=>
                const _: () = ::core::assert!(::core::matches!(#written, ::core::cmp::Ordering::#name));
            )
        }
        ["iter", "once"] => same_function(quote!(::core::iter::once::<()>)),
        ["mem", "swap"] => same_function(quote!(::core::mem::swap::<()>)),
        ["Box", "new"] => same_function(quote!(::std::boxed::Box::<()>::new)),
        ["Default", "default"] => same_function(quote!(<() as ::core::default::Default>::default)),
        ["cmp", name] => {
            let name = ident(name);
            same_function(quote!(::core::cmp::#name::<()>))
        }
        ["Vec", name] => {
            let name = ident(name);
            same_function(quote!(::std::vec::Vec::<()>::#name))
        }
        ["array", "from_fn"] => same_function(quote!(::core::array::from_fn::<(), 0, fn(usize)>)),
        ["iter", "zip"] => same_function(quote!(::core::iter::zip::<[(); 0], [(); 0]>)),
        // The compiler gives the limits of integers their values, whatever they are.
        [number, "MAX" | "MIN" | "BITS"] if is_integer_type(number) => TokenStream::new(),
        [number, name] => {
            let (number, member) = (ident(number), ident(name));
            let number = quote!(::core::primitive::#number);
            match name {
                "from" => {
                    same_function(quote!(<#number as ::core::convert::From<::core::primitive::bool>>::from))
                }
                "default" | "from_bits" => same_function(quote!(<#number>::#member)),
                "erf" | "erfc" if names[0] == "f64" => check_erf(written, &member, *span),
                _ if name.starts_with(char::is_uppercase) => same_value(quote!(<#number>::#member)),
                _ => [exists(&number, &member), same_function(quote!(<#number>::#member))]
                    .into_iter()
                    .collect(),
            }
        }
        _ => TokenStream::new(),
    }
}

/// In a problem, no trait need give `f64` the error function. But none other than ours may.
fn check_erf(written: &TokenStream, method: &Ident, span: Span) -> TokenStream {
    quote_spanned!(span=> #[allow(unused_imports, unstable_name_collisions)] {
        use ::ia::Erf as _;
        ::ia::__private::must_be_the_same(&<::core::primitive::f64 as ::ia::Erf>::#method, &#written);
    })
}
