//! The check of one method call.
//!
//! `ia::__private::earlier` lists the types that Rust tries before the standard method. On a value of each, the
//! probe calls a decoy: a method of the same name that every type has. That is ambiguous, and so an error,
//! exactly if a trait in scope gives the name to that type too.

use std::collections::{BTreeMap, BTreeSet};

use ia_core::language::{Kind, is_number_method, is_option_method, is_standard_method};
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Ident;

use super::rows::name_as_number;
use crate::lower::Lowering;

/// Rust tries three types for each reference. A receiver behind more than three is refused.
const TRIED_FOR_REFERENCES: usize = 3 * 3;

/// The same for a method of the user's, before which Rust tries at most the value and a shared reference.
const TRIED_FOR_USER_METHODS: usize = TRIED_FOR_REFERENCES + 2;

/// The group of `ia::__private::method` that a name is in, and the most types that can come before it. Too few
/// would be a compile error, and no gap in the check.
fn group_of(name: &str) -> (&'static str, usize) {
    let behind_references = |own: usize| own + TRIED_FOR_REFERENCES;
    match name {
        "abs" | "signum" | "unsigned_abs" => ("OfSigned", behind_references(0)),
        "div_ceil" | "is_multiple_of" => ("OfUnsigned", behind_references(0)),
        "min" | "max" | "clamp" => ("Ordering", behind_references(0)),
        "erf" | "erfc" => ("Erf", behind_references(2)),
        _ if is_number_method(name) => ("OfNumber", behind_references(0)),
        "is_nan" | "is_finite" | "is_infinite" | "is_sign_negative" | "is_sign_positive" => {
            ("OfNumber", behind_references(0))
        }
        "total_cmp" => ("TotalOrder", behind_references(1)),
        "partial_cmp" | "cmp" | "is_zero" | "is_one" => ("LooksAtNumber", 1),
        _ if name.starts_with("to_") && name != "to_vec" => ("LooksAtNumber", 1),
        "eq" | "ne" | "lt" | "le" | "gt" | "ge" => ("LooksAtNumber", 1),
        "into_boxed_slice" => ("OfVector", 0),
        "get" => ("Get", behind_references(3)),
        "sort_by" | "sort_unstable_by" => ("Sort", behind_references(4)),
        "extend" => ("Extend", 2),
        "contains" => ("Contains", behind_references(3)),
        "split_at" | "split_first" | "split_last" => ("ReadsSlice", behind_references(3)),
        "rotate_left" | "rotate_right" | "first_mut" | "last_mut" => ("WritesSlice", behind_references(4)),
        "pop" | "insert" | "remove" | "extend_from_slice" | "clear" | "truncate" => {
            ("Push", behind_references(2))
        }
        "is_some" | "is_none" | "is_ok" | "is_err" | "as_ref" => ("ReadsOption", behind_references(1)),
        "as_mut" => ("WritesOption", behind_references(2)),
        "then" | "then_some" => ("OfTruth", behind_references(0)),
        "is_lt" | "is_le" | "is_gt" | "is_ge" | "is_eq" | "is_ne" | "then_with" => {
            ("OfOrdering", behind_references(0))
        }
        "filter" | "zip" | "flatten" => ("OfIteratorOrOption", behind_references(0)),
        "iter" | "first" | "windows" | "chunks" | "chunks_exact" | "to_vec" => {
            ("ReadsSlice", behind_references(3))
        }
        "iter_mut" | "swap" | "fill" | "reverse" | "copy_from_slice" => ("WritesSlice", behind_references(4)),
        "is_empty" => ("IsEmpty", behind_references(3)),
        "len" => ("Len", behind_references(3)),
        "last" => ("Last", behind_references(3)),
        "as_slice" => ("AsSlice", behind_references(1)),
        "push" => ("Push", behind_references(2)),
        "map" => ("Map", behind_references(0)),
        "copied" | "cloned" => ("Copied", behind_references(0)),
        _ if is_option_method(name) => ("OfOption", behind_references(0)),
        "into_iter" => ("IntoIter", 3),
        "clone" => ("Clone", 4),
        "all" | "any" | "find" | "position" | "rposition" | "nth" | "next" => ("AdvancesIterator", 2),
        _ if is_standard_method(name) => ("OfIterator", 0),
        _ => ("Unknown", 0),
    }
}

/// A statement that compiles only if the type has this standard method.
pub fn exists(receiver: &TokenStream, method: &Ident) -> TokenStream {
    let group = Ident::new(group_of(&method.to_string()).0, method.span());
    quote_spanned!(method.span()=>
        let _ = ::ia::__private::earlier::<::ia::__private::method::#group, 0, _, #receiver>;
    )
}

/// The probes of one item, which share their decoys.
pub struct Probes {
    /// Whether a receiver may be of a type of the user's, which can have any name.
    pub has_user_types: bool,
    /// The number of arguments of each name.
    decoys: BTreeMap<String, usize>,
}

impl Probes {
    pub fn new(has_user_types: bool) -> Self {
        Self { has_user_types, decoys: BTreeMap::new() }
    }
    /// Statements that check a call on what `__receiver` refers to. `is_number` says that this is a number
    /// itself, and no reference to one.
    pub fn probe(&mut self, method: &Ident, arguments: usize, is_number: bool) -> TokenStream {
        let (name, span) = (method.to_string(), method.span());
        let (group, most) = group_of(&name);
        let most = if self.has_user_types { most.max(TRIED_FOR_USER_METHODS) } else { most };
        let count = if is_number && most >= TRIED_FOR_REFERENCES {
            most.saturating_sub(TRIED_FOR_REFERENCES)
        } else {
            most
        };
        let arguments = vec![quote!(loop {}); *self.decoys.entry(name).or_insert(arguments)];
        let earlier = earlier_types(group, method);
        let one = quote_spanned! {span=>
            let (mut __tried, __earlier) = ::ia::__private::split(__earlier);
            let _ = __tried.#method(#(#arguments),*);
        };
        let all = vec![one; count];
        // Another trait that gives the name to the same type is ambiguous beside ours.
        let on_the_number = match (group, &*method.to_string()) {
            ("Erf", _) => quote_spanned!(span=> { use ::ia::Erf as _; let _ = 0_f64.#method(); }),
            ("LooksAtNumber", own) if own.starts_with("to_") || own.starts_with("is_") => {
                quote_spanned!(span=>
                    { use ::ia::__private::numeric::{One as _, ToPrimitive as _, Zero as _}; let _ =
                        __receiver.#method(); }
                )
            }
            _ => TokenStream::new(),
        };
        quote_spanned! {span=>
            #on_the_number
            {
                use __decoys::TheStandardMethod as _;
                let __earlier = #earlier;
                #(#all)*
                __earlier.is_all();
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.decoys.is_empty()
    }

    /// An item that holds `checks`, with the decoys that they call.
    pub fn around(self, checks: &TokenStream) -> TokenStream {
        let decoys = self.decoys.iter().map(|(name, &count)| {
            let (name, arguments) = (Ident::new(name, Span::call_site()), vec![quote!(_: ()); count]);
            quote!(fn #name(self, #(#arguments),*) {})
        });
        quote! {
            #[allow(warnings, unused, deprecated)]
            #[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
            const _: () = {
                mod __decoys {
                    pub trait TheStandardMethod: ::core::marker::Sized { #(#decoys)* }
                    impl<T> TheStandardMethod for T {}
                }
                #checks
            };
        }
    }
}

fn earlier_types(group: &str, method: &Ident) -> TokenStream {
    let (span, number) = (method.span(), name_as_number(method));
    if group == "Clone" {
        return quote_spanned!(span=> {
            use ::ia::__private::ClonedValue as _;
            ::ia::__private::Cloned::of(__receiver).earlier()
        });
    }
    let group = Ident::new(group, span);
    quote_spanned!(span=>
        ::ia::__private::earlier::<::ia::__private::method::#group, #number, _, _>(__receiver)
    )
}

/// An array of doubles for each length that an array or its type is written with.
fn written_arrays(lowering: &Lowering) -> Vec<TokenStream> {
    let mut lengths = BTreeSet::new();
    for item in &lowering.items {
        item.walk(&mut |term| match (term.kind, &*term.parts) {
            (Kind::Array, elements) => lengths.extend([elements.len()]),
            (Kind::Repeat, [_, length]) if length.kind == Kind::Integer => {
                lengths.extend(length.text.parse::<usize>());
            }
            _ => {}
        });
    }
    lengths.into_iter().map(|length| quote!([::core::primitive::f64; #length])).collect()
}

/// Checks each method that the lowered code calls: on `f64`, and on the arrays that are `declared` or written.
pub fn check_receivers(lowering: &Lowering, declared: &[TokenStream]) -> TokenStream {
    let mut calls = BTreeMap::new();
    for item in &lowering.items {
        item.walk(&mut |term| {
            if term.kind == Kind::Method {
                // The first parts are the result's type and the receiver.
                calls.entry(term.text.to_string()).or_insert((lowering.span_of(term), term.parts.len() - 2));
            }
        });
    }
    let arrays = &[declared, &written_arrays(lowering)].concat();
    let (mut probes, mut checks) = (Probes::new(false), TokenStream::new());
    for (name, (span, arguments)) in calls {
        let receivers = match group_of(&name).0 {
            "Erf" => &[quote!(::core::primitive::f64)][..],
            "ReadsSlice" | "WritesSlice" | "IsEmpty" | "Len" | "Last" | "AsSlice" | "Clone" => arrays,
            _ => &[],
        };
        for receiver in receivers {
            let probe = probes.probe(&Ident::new(&name, span), arguments, false);
            checks.extend(quote_spanned!(span=> const _: fn(&#receiver) = |__receiver| { loop {} #probe };));
        }
    }
    if probes.is_empty() { checks } else { probes.around(&checks) }
}
