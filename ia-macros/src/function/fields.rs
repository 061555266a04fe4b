//! Reads a struct that is not annotated, by the fields that the code names.

use std::collections::{BTreeMap, HashMap};

use ia_core::language::{Kind, Term};
use proc_macro2::{Span, TokenStream};
use quote::quote;

use crate::lower::Lowering;

#[derive(Default)]
struct Tree(BTreeMap<String, Tree>);

/// The paths of fields that are named on each type from outside the block, by the type's text.
#[derive(Default)]
pub struct Fields(HashMap<String, Tree>);

/// The text of a type from outside.
fn key_of(lowering: &Lowering, declared: &Term) -> Option<String> {
    let name = declared
        .parts
        .first()
        .filter(|name| declared.kind == Kind::NamedType && name.kind == Kind::Outside)?;
    Some(lowering.outside[name.number as usize].tokens.to_string().replace([' ', ':'], ""))
}

/// The binding that a chain of fields starts at, and their names.
fn chain(term: &Term) -> Option<(u32, Vec<&str>)> {
    match (term.kind, &*term.parts) {
        (Kind::Local, _) => Some((term.number, Vec::new())),
        (Kind::Dereference, [inner]) => chain(inner),
        (Kind::Field, [whole]) => {
            chain(whole).map(|(root, names)| (root, [names, vec![&term.text]].concat()))
        }
        _ => None,
    }
}

impl Fields {
    pub fn named_in<'a>(all: impl Iterator<Item = &'a Lowering<'a>>) -> Self {
        let mut fields = Self::default();
        for lowering in all.filter(|lowering| lowering.uses_foreign_code()) {
            let mut types = HashMap::new();
            for item in &lowering.items {
                item.walk(&mut |term| match (term.kind, &*term.parts) {
                    (Kind::Typed, [name, declared]) if name.kind == Kind::Bind => {
                        types.extend(key_of(lowering, declared).map(|key| (name.number, key)))
                    }
                    (Kind::Record, [declared, _, entries @ ..])
                        if let (Some(key), "") = (key_of(lowering, declared), &*term.text) =>
                    {
                        entries.iter().for_each(|entry| fields.add(&key, &[&entry.text]));
                    }
                    _ => {}
                });
            }
            for item in &lowering.items {
                item.walk(&mut |term| {
                    if let Some((key, names)) =
                        chain(term).and_then(|(root, names)| Some((types.get(&root)?, names)))
                    {
                        fields.add(key, &names);
                    }
                });
            }
        }
        fields
    }

    fn add(&mut self, key: &str, names: &[&str]) {
        names.iter().fold(self.0.entry(key.into()).or_default(), |tree, name| {
            tree.0.entry((*name).into()).or_default()
        });
    }

    /// An expression for the `Datum` of `value`, whose type is lowered as `declared`.
    pub fn reader(&self, lowering: &Lowering, declared: &Term, value: &TokenStream) -> TokenStream {
        read(value, key_of(lowering, declared).and_then(|key| self.0.get(&key)).unwrap_or(&Tree::default()))
    }
}

fn read(value: &TokenStream, tree: &Tree) -> TokenStream {
    let fields = tree.0.iter().map(|(name, inner)| {
        let member = match name.parse() {
            Ok(index) => syn::Member::Unnamed(syn::Index { index, span: Span::call_site() }),
            Err(_) => syn::Member::Named(syn::Ident::new_raw(name, Span::call_site())),
        };
        let datum = read(&quote!(#value.#member), inner);
        quote!((#name, #datum))
    });
    quote!(::ia::__private::read!(&#value, ::ia::__private::by_fields!(&#value, ::std::vec![#(#fields),*])))
}
