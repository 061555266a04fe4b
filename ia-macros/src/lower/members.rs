//! Which members of the block's `impl`s go with some code, and what the compiler is to check of each.

use ia_core::language::{Kind, Origin, Term, is_integer_type, is_standard_method};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::{Error, GenericArgument, GenericParam, Result, Type};

use super::attributes::is_conditional;
use super::generics::{admits_doubles, concrete, stand_in};
use super::impls::{Member, Receiver, is_primitive};
use super::lowering::Lowering;
use super::outside::{Family, Meaning, OutsideKind};
use super::tokens::{generic_arguments, mentions, names_in, refuse};
use super::types::standard_type;

const INTEGERS: &str = "i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize";

/// The most signatures that the compiler is asked about for one `impl`.
const LARGEST_FAMILY: usize = 200;

impl<'a> Lowering<'a> {
    /// Notes that the code may call members of this name.
    pub(super) fn want(&mut self, name: &str) {
        let implied = match name {
            "cloned" | "to_vec" | "fill" | "extend_from_slice" => "clone",
            "contains" | "eq" => {
                self.wanted.insert("ne".into());
                "eq"
            }
            "unwrap_or_default" => "default",
            "into" => "from",
            "index" => "index_mut",
            _ => name,
        };
        self.wanted.extend([name.to_owned(), implied.to_owned()]);
    }

    /// Ends the unit with `entry`, after each member that it may come to call.
    pub fn finish(&mut self, entry: Term) -> Result<()> {
        let mut left: Vec<_> =
            self.members.iter().filter(|member| !is_conditional(&member.function().attrs)).collect();
        while let Some(position) = left.iter().position(|member| self.may_call(member)) {
            let (member, mark) = (left.remove(position), self.mark());
            let term = self.member(member).or_else(|error| {
                self.go_back_to(&mark);
                self.refused_member(member, &error)
            });
            self.items.extend(term.ok());
        }
        self.items.push(entry);
        if self.wanted.contains("into") {
            self.assume_no_own_into();
        }
        let is_closed = !self.uses_foreign_code()
            && self
                .outside
                .iter()
                .all(|one| one.standard().is_some() || !matches!(one.kind, OutsideKind::Constant { .. }));
        let has_type = self.outside.iter().any(|one| matches!(one.kind, OutsideKind::Identity));
        match self.unknown_methods.first().filter(|_| is_closed && !has_type) {
            Some(name) => refuse(
                name,
                format!("the method `{name}` is not supported: {}", instead_of(&name.to_string())),
            ),
            None => Ok(()),
        }
    }

    /// A type's own `into` would come before that of the trait, which every type has.
    fn assume_no_own_into(&mut self) {
        for own in self.outside.clone().into_iter().filter(|one| matches!(one.kind, OutsideKind::Identity)) {
            let owner = &own.tokens;
            let check = quote!(
                ::ia::__private::must_be_the_same(&<#owner as ::core::convert::Into<#owner>>::into,
                    &<#owner>::into);
            );
            self.assume(check, own.span, Meaning::Stated);
        }
    }

    /// A member counts only once the code has met the types in its `impl`'s header.
    fn may_call(&self, member: &Member) -> bool {
        let name = member.name.to_string();
        if !self.wanted.contains(&name) {
            return false;
        }
        let declared: Vec<_> =
            names_in(member.header()).iter().filter_map(|name| self.scopes[0].declaration(name)).collect();
        if !declared.is_empty() {
            return declared.iter().all(|own| self.uses(own.item));
        }
        let is_reached = !is_standard_method(&name) || self.through_bounds.contains(&name);
        self.uses_foreign_code() || (member.operator.is_none() && is_reached)
    }

    fn owner(&mut self, member: &'a Member) -> Result<Term> {
        self.in_scope_of(0, |lowering| {
            lowering.generics(&member.generics).and_then(|_| lowering.declared(&member.owner))
        })
    }

    fn assembled(&mut self, member: &'a Member, item: Term, [family, pointers]: [Term; 2]) -> Result<Term> {
        let span = member.name.span();
        let kind_of_origin = match (&member.operator, &member.implemented) {
            (Some(_), _) => Origin::Operator,
            (None, None) if !has_concrete_arguments(member) => Origin::Type,
            _ => Origin::Trait,
        };
        let origin =
            Term { number: kind_of_origin as u32, ..self.named(Kind::Origin, &member.origin, span, []) };
        let parts = [self.owner(member)?, item, origin, family, pointers];
        let takes_mutable_self = member.receiver == Receiver::Exclusive;
        Ok(Term {
            number: takes_mutable_self.into(),
            ..self.named(Kind::Member, &member.name.to_string(), span, parts)
        })
    }

    fn refused_member(&mut self, member: &'a Member, error: &Error) -> Result<Term> {
        let reason =
            self.named(Kind::Refused, &error.to_string().replace(char::is_whitespace, "~"), error.span(), []);
        let index = self.numbered(Kind::Item, self.items.len() as u32, error.span(), []);
        self.items.push(reason);
        let family = self.nothing(error.span());
        self.assembled(member, index, [family.clone(), family])
    }

    /// The member as the entry of a unit of its own, which is called by no name.
    pub fn member_as_entry(&mut self, member: &'a Member) -> Result<Term> {
        if member.implemented.is_none() || member.operator.is_some() {
            return self.member(member);
        }
        let (item, family) = (self.member_item(member)?, self.nothing(member.name.span()));
        self.assembled(member, item, [family.clone(), family])
    }

    fn member(&mut self, member: &'a Member) -> Result<Term> {
        let item = self.member_item(member)?;
        // The compiler checks a call of a method. No other way to it shows the type's arguments.
        let is_checked =
            member.receiver != Receiver::Absent && member.operator.is_none() && !member.is_of_declared_trait;
        if !is_checked && has_concrete_arguments(member) {
            return refuse(
                &member.owner,
                "another `impl` could give this name to other arguments: make this one generic",
            );
        }
        let nothing = self.nothing(member.name.span());
        let family = match &member.implemented {
            Some(implemented) => self.check_trait_member(member, implemented)?,
            None => nothing.clone(),
        };
        let pointers = self.impls_for_pointers(member).unwrap_or(nothing);
        self.assembled(member, item, [family, pointers])
    }

    /// For a trait of the block's, how many pointers to the type have it too.
    fn impls_for_pointers(&mut self, member: &Member) -> Option<Term> {
        let mut family = self.family(member).ok().filter(|_| member.is_of_declared_trait)?;
        let pointers = |signature: &Vec<TokenStream>| {
            let owner = &signature[0];
            [quote!(&'static #owner), quote!(&'static mut #owner), quote!(::std::boxed::Box<#owner>)]
                .map(|own| [&[own], &signature[1..]].concat())
        };
        family.signatures = family.signatures.iter().flat_map(pointers).collect();
        let key = family.text();
        Some(self.outside(key, member.name.span(), OutsideKind::Family(family)))
    }

    /// Has the compiler check that the name means this trait's item, and gives the size of the `impl`'s family.
    fn check_trait_member(&mut self, member: &'a Member, implemented: &syn::Path) -> Result<Term> {
        let (name, span, generics) = (&member.name, member.name.span(), &member.function().sig.generics);
        if !admits_doubles(generics, &self.scopes[0]) || has_opaque_argument(member) {
            return refuse(name, "a trait's method can be generic only over floats: call a function");
        }
        if member.operator.is_none() && matches!(member.owner, Type::Reference(_)) {
            return refuse(&member.owner, "only operators can be implemented for a reference here");
        }
        let is_number = matches!(&member.function().sig.output, syn::ReturnType::Type(_, own)
            if matches!(**own, Type::Path(_)) && is_primitive(own));
        if member.is_constant && !is_number {
            return refuse(name, "a trait's constant must be a number here: make it the type's own");
        }
        let own: Vec<_> = member.own_generics().map(stand_in).collect();
        let (owner, path) =
            (concrete(&member.owner, &generics.params), concrete(implemented, &generics.params));
        let arguments = implemented.segments.last().map(|last| concrete(&last.arguments, &generics.params));
        let has_own = self.members.iter().any(|other| {
            other.implemented.is_none() && other.name == *name && other.owner_name() == member.owner_name()
        });
        let meant = match &member.operator {
            Some(standard) => Some(quote!(<#owner as #standard #arguments>)),
            // Then a call that could mean the trait's is checked to agree with the type's own.
            None if has_own || member.is_behind_standard_method() => None,
            None => Some(quote!(<#owner>)),
        };
        if let Some(meant) = meant {
            let written = quote!(<#owner as #path>);
            let check = if member.is_constant {
                // A constant has no identity, so the two numbers are compared.
                quote_spanned!(span=>
                    const _: () = ::core::assert!(#meant::#name == #written::#name,
                        "another constant has this name");
                )
            } else {
                quote_spanned!(span=>
                    ::ia::__private::must_be_the_same(&#meant::#name::<#(#own),*>,
                        &#written::#name::<#(#own),*>);
                )
            };
            self.assume(check, span, Meaning::Stated);
        }
        let family = self.family(member)?;
        let is_sibling = |other: &&Member| {
            other.name == *name
                && !is_conditional(&other.function().attrs)
                && self.family(other).is_ok_and(|own| own.text() == family.text())
        };
        let in_block = self.members.iter().filter(is_sibling).count();
        Ok(self.outside(quote!(#owner #path), span, OutsideKind::Family(Family { in_block, ..family })))
    }

    /// The `impl`s that the interpreter could not tell from this one.
    fn family(&self, member: &Member) -> Result<Family> {
        let Some(mut path) = member.implemented.clone() else { return Ok(Family::default()) };
        let written =
            path.segments.last_mut().map(|last| std::mem::take(&mut last.arguments)).unwrap_or_default();
        let implemented = member.operator.clone().unwrap_or_else(|| path.into_token_stream());
        let has_references = member.operator.is_some()
            && !matches!(&*member.name.to_string(), "from" | "default" | "clone" | "eq");

        let takes_self = has_references && member.receiver == Receiver::ByValue;
        let mut operands = vec![if takes_self {
            self.with_references(&member.owner)
        } else {
            vec![member.owner.to_token_stream()]
        }];
        for argument in generic_arguments(&written) {
            operands.push(match argument {
                GenericArgument::Type(own) if member.operator.is_some() && member.name != "eq" => {
                    self.with_references(own)
                }
                GenericArgument::Type(own) if !matches!(own, Type::Reference(_)) => self.lookalikes(own, 0),
                other => vec![other.to_token_stream()],
            });
        }
        // `impl Add for V` is `impl Add<V> for V`.
        if operands.len() == 1 && has_references && member.function().sig.inputs.len() == 2 {
            operands.push(self.with_references(&member.owner));
        }
        let all = combinations(&operands).ok_or_else(|| {
            Error::new(member.name.span(), "this `impl` has too many numbers in its header")
        })?;
        let made =
            |one: Vec<_>| one.into_iter().map(|tokens| concrete(tokens, &member.generics.params)).collect();
        Ok(Family {
            implemented,
            is_standard: member.operator.is_some(),
            signatures: all.into_iter().map(made).collect(),
            in_block: 0,
        })
    }

    fn with_references(&self, declared: &Type) -> Vec<TokenStream> {
        self.lookalikes(declared, 0)
            .into_iter()
            .flat_map(|own| [quote!(#own), quote!(&'static #own), quote!(&'static mut #own)])
            .collect()
    }

    /// The types whose values the interpreter holds alike.
    fn lookalikes(&self, declared: &Type, depth: usize) -> Vec<TokenStream> {
        let each = |list: &str| list.split(' ').filter_map(|name| name.parse().ok()).collect();
        let inner = |part: &Type| self.lookalikes(part, depth + 1);
        match declared {
            _ if depth > ia_core::language::MAX_DEPTH => Vec::new(),
            Type::Reference(syn::TypeReference { elem, .. })
            | Type::Paren(syn::TypeParen { elem, .. })
            | Type::Group(syn::TypeGroup { elem, .. }) => inner(elem),
            Type::Array(syn::TypeArray { elem, len, .. }) => inner(elem)
                .into_iter()
                .flat_map(|own| [quote!([#own; #len]), quote!(::std::vec::Vec<#own>)])
                .collect(),
            Type::Slice(slice) => inner(&slice.elem)
                .into_iter()
                .flat_map(|own| [quote!(&'static [#own]), quote!(::std::vec::Vec<#own>)])
                .collect(),
            Type::TraitObject(_) => vec![quote!(&'static (#declared))],
            Type::Tuple(tuple) => {
                let all = combinations(&tuple.elems.iter().map(inner).collect::<Vec<_>>());
                all.map_or_else(
                    || vec![TokenStream::new(); LARGEST_FAMILY + 1],
                    |all| all.into_iter().map(|one| quote!((#(#one,)*))).collect(),
                )
            }
            Type::Path(path) if let Some(name) = path.path.get_ident() => match self.scopes[0].alias(name) {
                Some(alias) => inner(&alias.ty),
                None if name == "str" => vec![quote!(&'static str)],
                None if name == "f64" || name == "f32" => each("f32 f64"),
                None if is_integer_type(&name.to_string()) => each(INTEGERS),
                None => vec![name.to_token_stream()],
            },
            _ => vec![declared.to_token_stream()],
        }
    }
}

/// Each way to take one from each list. `None` if there are too many.
fn combinations(lists: &[Vec<TokenStream>]) -> Option<Vec<Vec<TokenStream>>> {
    lists.iter().try_fold(vec![Vec::new()], |starts, list| {
        let longer = starts.iter().flat_map(|start: &Vec<_>| {
            list.iter().map(|next| [&start[..], std::slice::from_ref(next)].concat())
        });
        (starts.len() * list.len() <= LARGEST_FAMILY).then(|| longer.collect())
    })
}

fn has_opaque_argument(member: &Member) -> bool {
    names_in(member.function().sig.inputs.to_token_stream()).iter().any(|name| name == "impl")
}

/// Whether its `impl`'s header has a `Type<f64>`, and not only a `Type<T>`.
fn has_concrete_arguments(member: &Member) -> bool {
    let own = member.generics.params.iter().filter_map(|parameter| match parameter {
        GenericParam::Type(own) => Some(&own.ident),
        GenericParam::Const(own) => Some(&own.ident),
        GenericParam::Lifetime(_) => None,
    });
    let own: Vec<_> = own.collect();
    let is_concrete = |argument: &GenericArgument| {
        !matches!(argument, GenericArgument::Lifetime(_)) && !mentions(argument.to_token_stream(), &own)
    };
    let of_trait = member
        .implemented
        .iter()
        .filter_map(|path| path.segments.last())
        .flat_map(|last| generic_arguments(&last.arguments));
    let of_trait = of_trait
        .filter_map(|argument| if let GenericArgument::Type(own) = argument { Some(own) } else { None });
    of_trait.chain([&member.owner]).any(|declared| {
        let target = if let Type::Reference(reference) = declared { &reference.elem } else { declared };
        let Type::Path(path) = target else { return false };
        let segments = path.path.segments.iter().filter(|segment| standard_type(segment).is_none());
        segments.flat_map(|segment| generic_arguments(&segment.arguments)).any(is_concrete)
    })
}

fn instead_of(method: &str) -> &'static str {
    match method {
        "sqr" | "square" => "write `powi(2)`",
        "sign" => "write `signum`",
        "try_into" => "write `as`",
        "to_bits" | "next_up" | "next_down" | "is_normal" | "is_subnormal" | "classify" => {
            "a real number has no bits, so compare it instead"
        }
        _ => "use the mathematical methods of `f64`, a `for` loop, or an annotated function",
    }
}
