//! The code that carries a lowered unit to the user's program, with what the macro could not see.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use crate::lower::{Family, Lowering, Outside, OutsideKind, name_of};
use crate::meaning::check_paths;

/// Whether the user has asked for this very code, so that what it lacks is a compile error.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Demand {
    Required,
    /// It only lies in an annotated `impl` or module. What it lacks is an error once it is used.
    Incidental,
}

/// An expression of type `Source`.
pub fn source(lowering: &Lowering, demand: Demand) -> TokenStream {
    let mut items = String::new();
    lowering.items.iter().for_each(|item| item.encode(&mut items));
    let outside = lowering.outside.iter().map(|outside| datum(outside, demand));
    let checks = check_paths(&lowering.assumed);
    quote!({
        #checks
        ::ia::__private::source(#items, ::std::vec![#(#outside),*])
    })
}

/// The hidden constant beside a function, by which a path through a module with a capital finds it.
pub fn hidden_constant(function: &Ident) -> Ident {
    format_ident!("__ia_{}", name_of(function))
}

fn datum(Outside { tokens, span, kind }: &Outside, demand: Demand) -> TokenStream {
    match kind {
        OutsideKind::Constant { .. } if demand == Demand::Required => {
            quote_spanned!(*span=> ::ia::__private::Constant::datum(&#tokens))
        }
        OutsideKind::Constant { .. } => {
            quote_spanned!(*span=> ::ia::__private::read!(&#tokens, ::ia::__private::Datum::Opaque))
        }
        OutsideKind::Type => {
            quote_spanned!(*span=> ::ia::__private::Datum::Type(::ia::__private::type_of!(#tokens)))
        }
        OutsideKind::Identity => {
            quote_spanned!(*span=> ::ia::__private::Datum::Type(::ia::__private::identity_of!(#tokens)))
        }
        OutsideKind::Family(family) => {
            let size = size_of_family(family);
            quote!(::ia::__private::Constant::datum(&#size))
        }
        // A module has the hidden constant itself, and a type gets it from the trait.
        OutsideKind::Prefix(name) => {
            let hidden = hidden_constant(name);
            quote_spanned!(*span=> {
                use ::ia::__private::Undescribed as _;
                #[allow(dead_code, non_upper_case_globals)]
                trait __AnyType { const #hidden: ::ia::__private::TypeOf<Self> = ::ia::__private::TypeOf::NEW; }
                impl<__T: ?::core::marker::Sized> __AnyType for __T {}
                #tokens::#hidden.datum(false)
            })
        }
        // The import brings the function's hidden type if it has one, and the alias shows through if not.
        OutsideKind::Function { generics } => {
            let last = tokens.clone().into_iter().last().map(|name| name.to_string()).unwrap_or_default();
            let may_be_plain =
                demand == Demand::Incidental || ia_core::language::method_for_libm(&last).is_some();
            let callee = Ident::new(if may_be_plain { "any_callee" } else { "callee" }, *span);
            quote_spanned!(*span=> {
                #[allow(dead_code)]
                type __Callee = ::ia::__private::PlainFunction;
                {
                    use #tokens as __Callee;
                    ::ia::__private::#callee::<__Callee>(<__Callee>::__path_of(__Callee::<#(#generics),*>))
                }
            })
        }
    }
}

/// A constant expression for how many of the family's `impl`s exist. A type's own constant hides the trait's exactly
/// where its `impl` applies.
fn size_of_family(Family { implemented, is_standard, signatures, .. }: &Family) -> TokenStream {
    let probe = |parameters: &[Ident], arguments: &[TokenStream], asked: &[Vec<TokenStream>]| {
        let asked = asked.iter().map(|one| quote!(<__Probe<#(#one),*>>::COUNT));
        quote!({
            #[allow(dead_code)]
            struct __Probe<__Own: ?::core::marker::Sized,
                #(#parameters),*>(::core::marker::PhantomData<(fn(&__Own), #(#parameters),*)>);
            #[allow(dead_code)]
            impl<__Own: ?::core::marker::Sized + #implemented<#(#arguments),*>,
                #(#parameters),*> __Probe<__Own, #(#parameters),*> {
                const COUNT: ::core::primitive::usize = 1;
            }
            #[allow(unused_imports)]
            use ::ia::__private::Absent as _;
            0 #(+ #asked)*
        })
    };
    if *is_standard {
        let parameters: Vec<_> =
            (1..signatures.first().map_or(0, Vec::len)).map(|index| format_ident!("__A{index}")).collect();
        return probe(
            &parameters,
            &parameters.iter().map(|one| quote!(#one)).collect::<Vec<_>>(),
            signatures,
        );
    }
    // Another trait may have bounds on its arguments, so that they cannot be left open.
    let each = signatures.iter().map(|one| probe(&[], &one[1..], &[one[..1].to_vec()]));
    quote!((0 #(+ #each)*))
}

/// For each name that was taken for a standard constant, a constant expression that says whether it is.
pub fn standard_names<'a>(lowering: &'a Lowering) -> impl Iterator<Item = (&'a Outside, TokenStream)> {
    lowering.outside.iter().filter_map(|outside| {
        let (path, double) = (&outside.tokens, outside.standard()?);
        let (of_double, of_single) = (double.to_bits(), f64::from(double as f32).to_bits());
        let standard = quote!(if ::core::mem::size_of_val(&#path) == 4 { #of_single } else { #of_double });
        Some((outside, quote!(::core::primitive::f64::to_bits(#path as ::core::primitive::f64) == #standard)))
    })
}

/// Constant expressions that all hold if the outside is as the macro took it to be when it unrolled the code.
pub fn expectations(lowering: &Lowering) -> Vec<TokenStream> {
    let others = lowering.outside.iter().filter_map(|Outside { tokens, kind, .. }| match kind {
        OutsideKind::Identity => Some(quote!(!::ia::__private::has_deref!(#tokens))),
        OutsideKind::Family(family) => {
            let (size, in_block) = (size_of_family(family), family.in_block);
            Some(quote!((#size) == #in_block))
        }
        _ => None,
    });
    standard_names(lowering).map(|(_, is_standard)| is_standard).chain(others).collect()
}
