//! The type of a function that is unrolled for its data.

use ia_core::language::Role;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Ident, Type};

use super::checked::Checked;
use super::fields::Fields;
use crate::layout::Layout;
use crate::lower::{SELF, name_of, with_lifetimes};
use crate::signature::{Argument, Signature};

/// One argument of `new`: its name, its type, and an expression for its `Datum`.
struct Given {
    name: Ident,
    declared: TokenStream,
    datum: TokenStream,
}

fn given(checked: &Checked, index: usize, argument: &Argument, fields: &Fields) -> Option<Given> {
    let name = match &argument.name {
        Some(name) if name == SELF => format_ident!("this"),
        Some(name) => name.clone(),
        None => format_ident!("argument_{index}"),
    };
    let is_floats = argument.layout.is_made_of(&|part| {
        matches!(part, Layout::Real | Layout::Array(..) | Layout::Tuple(_) | Layout::Slice(_))
    });
    let (declared, datum) = match argument.role {
        Role::Slice => (quote!(::core::primitive::usize), quote!(::ia::__private::Constant::datum(&#name))),
        Role::Data if is_floats && is_flat(&argument.layout) => {
            let mirrored = argument.layout.mirrored();
            (
                quote!(impl ::ia::__private::Data<#mirrored>),
                quote!(::ia::__private::Data::<#mirrored>::to_datum(&#name)),
            )
        }
        Role::Data => {
            let (declared, lowered) =
                (&argument.declared, &checked.lowering.items[0].parts[3 + index].parts[1]);
            let value = if matches!(declared, Type::Reference(_)) { quote!((*#name)) } else { quote!(#name) };
            (with_lifetimes(quote!(#declared), "_"), fields.reader(&checked.lowering, lowered, &value))
        }
        Role::Variables | Role::Parameters => return None,
    };
    Some(Given { name, declared, datum })
}

/// Whether a slice, if any, is outermost, so that its mirror is a type.
fn is_flat(layout: &Layout) -> bool {
    if let Layout::Slice(element) = layout { element.is_floats() } else { layout.is_floats() }
}

/// Its methods, and how the solvers read it. `own_type` holds a `Bound`.
pub fn implementation(
    checked: &Checked,
    signature: &Signature,
    fields: &Fields,
    name: &Ident,
    visibility: &TokenStream,
) -> TokenStream {
    let (generics, types): (Vec<_>, Vec<_>) =
        checked.function.sig.generics.const_params().map(|one| (&one.ident, &one.ty)).unzip();
    let (declarations, own_type) = (quote!(#(const #generics: #types,)*), quote!(#name<#(#generics),*>));
    let all: Vec<_> = signature
        .arguments
        .iter()
        .enumerate()
        .filter_map(|(index, one)| given(checked, index, one, fields))
        .collect();
    let inputs = all.iter().map(|Given { name, declared, .. }| quote!(#name: #declared));
    let data = all.iter().map(|Given { name, datum, .. }| {
        let name = if name == "this" && checked.member.is_some() { "self".into() } else { name_of(name) };
        quote!((#name, #datum))
    });
    let written_name =
        checked.lowering.items.first().map(|function| function.text.to_string()).unwrap_or_default();
    quote! {
        #[allow(non_snake_case)]
        impl<#declarations> #own_type {
            /// The function for these data. Floats may be given as intervals, and a slice of variables is given by
            /// its length.
            #visibility fn new(#(#inputs),*) -> Self {
                let __generics = ::std::vec![#(#generics as ::core::primitive::i128),*];
                Self(::ia::__private::Bound::new(#written_name, __source, __generics, ::std::vec![#(#data),*]))
            }
            /// The same, where one float of the data is known only to lie in `value`. Its `name` is its place, such as
            /// `self.mass` or `t[3]`. If there is no such float, `check` and the solvers say so.
            #[must_use]
            #visibility fn with_parameter(self, name: &::core::primitive::str,
                value: impl ::core::convert::Into<::ia::Interval>) -> Self {
                Self(self.0.with_parameter(name, value.into()))
            }
            /// The function with methods on slices, for sizes that are known only at run time.
            ///
            /// # Errors
            /// If it cannot be unrolled for these data.
            #visibility fn to_dyn(&self) -> ::core::result::Result<::ia::DynFunction, ::ia::Error> {
                self.0.to_dyn()
            }
        }
        impl<#declarations> ::ia::__private::AnyFunction for #own_type {
            #[inline]
            fn __compiled(&self) -> &::ia::__private::Compiled { self.0.compiled() }
            #[inline]
            fn __parameter(&self, __index: ::core::primitive::usize) -> ::ia::Interval {
                self.0.parameter(__index) }
        }
    }
}
