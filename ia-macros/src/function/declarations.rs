//! What lets other blocks, and data, carry the structs and enums of this one.

use ia_core::language::{CALLED, Kind, Term};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::parse_quote;

use super::items::ALLOWED;
use crate::layout::Layout;
use crate::lower::{Declaration, Lowering, Member, Scope, concrete, mentions, name_of, name_of_member};
use crate::source::{Demand, source};

pub fn generate(types: &[Declaration], scope: &Scope, members: &[Member]) -> TokenStream {
    types.iter().filter_map(|&own| one(own, scope, members)).collect()
}

fn one<'a>(own: Declaration<'a>, scope: &Scope<'a>, members: &'a [Member]) -> Option<TokenStream> {
    let mut lowering = Lowering::new(scope.clone(), members);
    let (span, name) = (own.name.span(), lowering.declaration(own, own.name.span()).ok()?);
    let named = lowering.term(Kind::NamedType, span, [name]);
    lowering.items.push(named.clone());
    let declaration = source(&lowering, Demand::Incidental);
    let (own_type, (generics, _, clause)) = (own.own_type(), own.generics.split_for_impl());
    let (reader, numbers) = (reader(own), numbers(own, scope));
    let constructor = constructor(own, lowering, named);
    let allowed: TokenStream = ALLOWED.parse().ok()?;
    Some(quote! {
        #allowed
        const _: () = {
            fn __source() -> ::ia::__private::Source { #declaration }
            impl #generics ::ia::__private::Described for #own_type #clause {
                fn described() -> ::ia::__private::Type { ::ia::__private::Type::Annotated(__source) }
            }
            #reader
            #numbers
            #constructor
        };
    })
}

/// A field that cannot be read is carried all the same.
fn reader(own: Declaration) -> TokenStream {
    let mut generics = own.generics.clone();
    let is_held = |name: &syn::Ident| {
        let fields = own.variants().into_iter().flat_map(|(_, fields)| fields);
        fields
            .map(|field| quote!(#field))
            .any(|field| !field.to_string().contains("PhantomData") && mentions(field, &[name]))
    };
    generics
        .type_params_mut()
        .filter(|one| is_held(&one.ident))
        .for_each(|one| one.bounds.push(parse_quote!(::ia::__private::Constant)));
    let arms = own.variants().into_iter().map(|(variant, fields)| {
        let (path, name) = match variant.map(|variant| &variant.ident) {
            Some(name) => (quote!(Self::#name), name_of(name)),
            None => (quote!(Self), String::new()),
        };
        let (members, bound): (Vec<_>, Vec<_>) =
            fields.members().enumerate().map(|(index, member)| (member, format_ident!("__{index}"))).unzip();
        let names = members.iter().map(name_of_member);
        quote! {
            #path { #(#members: ref #bound),* } => ::ia::__private::Datum::Record(
                ::ia::__private::Type::Annotated(__source),
                #name,
                ::std::vec![#((#names, ::ia::__private::read!(#bound, ::ia::__private::Datum::Opaque))),*],
            ),
        }
    });
    let (own_type, (generics, _, clause)) = (own.own_type(), generics.split_for_impl());
    quote! {
        impl #generics ::ia::__private::Constant for #own_type #clause {
            fn datum(&self) -> ::ia::__private::Datum { match *self { #(#arms)* } }
        }
    }
}

fn numbers(own: Declaration, scope: &Scope) -> Option<TokenStream> {
    let instance = concrete(own.own_type(), &own.generics.params);
    let layout = Layout::of(&syn::parse2(instance.clone()).ok()?, scope).ok().filter(Layout::is_counted)?;
    let mirrored = layout.mirrored();
    Some(quote!(impl ::ia::__private::Numbers for #instance { type Mirror = #mirrored; }))
}

/// A tuple struct is called like a function, and so is found like one.
fn constructor(own: Declaration, mut lowering: Lowering, named: Term) -> Option<TokenStream> {
    if !matches!(own.variants()[..], [(None, syn::Fields::Unnamed(_))]) || !own.generics.params.is_empty() {
        return None;
    }
    let entry = lowering.numbered(Kind::Associated, CALLED, own.name.span(), [named]);
    lowering.items.push(entry);
    let (name, source) = (own.name, source(&lowering, Demand::Incidental));
    Some(quote! {
        impl #name {
            #[doc(hidden)]
            pub fn __path_of<__F>(_: __F) -> &'static ::core::primitive::str { ::core::any::type_name::<__F>() }
        }
        impl ::ia::__private::Annotated for #name {
            fn source() -> ::ia::__private::Source { #source }
        }
    })
}
