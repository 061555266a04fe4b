//! Checks of paths and of the names of types.

use ia_core::language::is_integer_type;
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Ident;

use super::probe::exists;
use crate::lower::Assumed;

/// An item that compiles only if each name is the standard one.
pub fn check_paths(assumed: &[Assumed]) -> TokenStream {
    if assumed.is_empty() {
        return TokenStream::new();
    }
    let checks = assumed.iter().map(check);
    quote! {
        #[allow(clippy::all, clippy::pedantic, clippy::nursery)]
        const _: fn() = || { #(#checks)* };
    }
}

fn check(Assumed { written, span, standard }: &Assumed) -> TokenStream {
    let ident = |name: &str| Ident::new(name, *span);
    let same_function = |standard: TokenStream| quote_spanned!(*span=> ::ia::__private::must_be_the_same(&#standard, &#written););
    let same_value = |standard: TokenStream| {
        let name = written.to_string().replace(' ', "");
        let message = format!("`{name}` is not the standard constant: import it under another name");
        quote_spanned!(*span=> const _: () = ::core::assert!(#written == #standard, #message);)
    };
    let names: Vec<_> = standard.iter().map(String::as_str).collect();
    match names[..] {
        ["Vec"] => {
            quote_spanned!(*span=> let _: fn(#written<()>) -> ::std::vec::Vec<()> = ::core::convert::identity;)
        }
        [name] => {
            let name = ident(name);
            quote_spanned!(*span=> let _: fn(#written) -> ::core::primitive::#name = ::core::convert::identity;)
        }
        ["f64", "consts", name] => {
            let name = ident(name);
            same_value(quote!(::core::f64::consts::#name))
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
