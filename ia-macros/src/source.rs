//! The code that carries a lowered unit to the user's program, with what the macro could not see.

use proc_macro2::{Literal, TokenStream};
use quote::{quote, quote_spanned};

use crate::lower::{Lowering, Outside};
use crate::meaning::check_paths;

/// An expression of type `Source`.
pub fn source(lowering: &Lowering) -> TokenStream {
    let mut items = String::new();
    lowering.items.iter().for_each(|item| item.encode(&mut items));
    let outside = lowering.outside.iter().map(datum);
    let checks = check_paths(&lowering.assumed);
    quote!({
    #checks
            ::ia::__private::Source { items: #items, outside: ::std::vec![#(#outside),*] }
        })
}

fn datum(Outside { path, span, generics, .. }: &Outside) -> TokenStream {
    let Some(count) = *generics else {
        return quote_spanned!(*span=> ::ia::__private::Constant::datum(&#path));
    };
    // The import brings the function's hidden type if it has one, and the alias shows through if not.
    let ones = vec![Literal::usize_unsuffixed(1); count];
    quote_spanned!(*span=> {
        #[allow(dead_code)]
        type __Callee = ::ia::__private::PlainFunction;
        {
            use #path as __Callee;
            ::ia::__private::callee::<__Callee>(<__Callee>::path_of(__Callee::<#(#ones),*>))
        }
    })
}

/// For each name that was taken for a standard constant, a constant expression that says whether it is.
pub fn standard_names<'a>(lowering: &'a Lowering) -> impl Iterator<Item = (&'a Outside, TokenStream)> {
    lowering.outside.iter().filter_map(|outside| {
        let (path, bits) = (&outside.path, outside.standard?.to_bits());
        Some((outside, quote!(::core::primitive::f64::to_bits(#path) == #bits)))
    })
}
