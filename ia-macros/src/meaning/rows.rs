//! Tells the check of method calls which methods of the user's are annotated, and how each takes `self`.

use std::collections::{BTreeMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{GenericParam, Generics, Ident};

use crate::lower::{Member, Receiver, concrete, conditions, mentions, name_of};

/// A method's name as a const argument.
pub fn name_as_number(name: &Ident) -> u64 {
    let mut hasher = DefaultHasher::new();
    name_of(name).hash(&mut hasher);
    hasher.finish()
}

/// The type in `ia::__private` for a way to take `self`.
pub fn taken(receiver: Receiver) -> Option<TokenStream> {
    match receiver {
        Receiver::Absent => None,
        Receiver::ByValue => Some(quote!(::ia::__private::ByValue)),
        Receiver::Shared => Some(quote!(::ia::__private::Shared)),
        Receiver::Exclusive => Some(quote!(::ia::__private::Exclusive)),
    }
}

/// One row for each type and name. Where a type and a trait both give the name, Rust prefers the type's.
pub fn rows(members: &[&Member]) -> TokenStream {
    let (own, of_traits): (Vec<&Member>, Vec<_>) =
        members.iter().partition(|member| member.implemented.is_none());
    let mut written = HashSet::new();
    let mut by_visibility = BTreeMap::<String, (TokenStream, TokenStream)>::new();
    for member in own.into_iter().chain(of_traits) {
        let Member { name, owner, .. } = member;
        let Some(takes) = taken(member.receiver)
            .filter(|_| member.operator.is_none() && !member.is_behind_standard_method())
        else {
            continue;
        };
        let conditions = conditions(&member.function().attrs);
        let generics = generics_of_owner(member);
        let erased = concrete(owner, &generics.params);
        if written.insert(quote!(#erased #name #(#conditions)*).to_string()) {
            let (number, (generics, _, clause)) = (name_as_number(name), generics.split_for_impl());
            let visibility = if member.implemented.is_some() {
                quote!(pub)
            } else {
                member.function().vis.to_token_stream()
            };
            let (_, output) =
                by_visibility.entry(visibility.to_string()).or_insert((visibility, TokenStream::new()));
            output.extend(quote!(
                #(#conditions)* impl #generics ::ia::__private::Has<#number, __Block>
                    for #owner #clause { type Takes = #takes; }
            ));
        }
    }
    // Where a method is not visible, Rust calls another. There its row cannot be used either.
    let blocks = by_visibility.into_values().map(|(visibility, rows)| {
        quote! {
            #[allow(dead_code, deprecated, non_local_definitions, unreachable_pub,
                missing_debug_implementations, clippy::all)]
            const _: () = {
                #visibility enum __Block {}
                #rows
            };
        }
    });
    blocks.collect()
}

/// The `impl`'s generics, without those that only its trait has, and the bounds that name them.
fn generics_of_owner(member: &Member) -> Generics {
    let name = |own: &GenericParam| match own {
        GenericParam::Lifetime(own) => own.lifetime.ident.clone(),
        GenericParam::Type(own) => own.ident.clone(),
        GenericParam::Const(own) => own.ident.clone(),
    };
    let all = member.generics.params.iter().cloned();
    let (mut kept, dropped): (Vec<_>, Vec<_>) =
        all.partition(|own| mentions(member.owner.to_token_stream(), &[&name(own)]));
    let dropped: Vec<_> = dropped.iter().map(name).collect();
    let is_free = |tokens| !mentions(tokens, &dropped.iter().collect::<Vec<_>>());
    for parameter in &mut kept {
        if let GenericParam::Type(own) = parameter {
            own.bounds =
                own.bounds.iter().filter(|bound| is_free(bound.to_token_stream())).cloned().collect();
        }
    }
    let mut generics = Generics { params: kept.into_iter().collect(), ..Generics::default() };
    let predicates = member.generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    generics
        .make_where_clause()
        .predicates
        .extend(predicates.filter(|one| is_free(one.to_token_stream())).cloned());
    generics
}
