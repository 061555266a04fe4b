//! Decides what becomes of each function, method and type of a block.

use std::collections::HashSet;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Error, Ident, Item};

use super::checked::{Checked, is_marked};
use super::fields::Fields;
use super::{declarations, items};
use crate::lower::{
    Declaration, Lowering, Member, Scope, has_attribute, is_annotated, is_conditional, mentions, names_in,
};
use crate::meaning::{check_methods, rows};
use crate::signature::{Signature, type_name};
use crate::source::Demand;

/// What the user has annotated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// Each free function is meant for the solvers, or called by one that is.
    Functions,
    /// An `impl` or a module, in which some functions may be neither.
    Container,
}

pub struct Block<'a> {
    pub form: Form,
    items: &'a [Item],
    scope: Scope<'a>,
    members: &'a [Member],
    all: Vec<Checked<'a>>,
    /// The structs and enums that are meant for the solvers.
    types: Vec<Declaration<'a>>,
    /// Whether other blocks may call even its helpers.
    has_neighbours: bool,
}

impl<'a> Block<'a> {
    /// An item has no origin if a macro made it.
    pub fn lower(
        form: Form,
        items: &'a [Item],
        origins: &[Option<usize>],
        scope: Scope<'a>,
        members: &'a [Member],
        may_hold_cfg: bool,
    ) -> Self {
        let functions = items.iter().zip(origins).filter_map(|(item, origin)| match item {
            Item::Fn(own) if !has_attribute(&own.attrs, "plain") && !is_annotated(&own.attrs) => {
                Some((item, own, None, form == Form::Functions && origin.is_some()))
            }
            _ => None,
        });
        let methods = members.iter().map(|member| (&member.item, member.function(), Some(member), false));
        let lower = |(item, function, member, is_required): (_, _, _, bool)| {
            let demand =
                if is_required || is_marked(function) { Demand::Required } else { Demand::Incidental };
            let mut lowering = Lowering::new(scope.clone(), members);
            lowering.may_hold_cfg = may_hold_cfg;
            Checked::lower(item, function, member, demand, lowering)
        };
        let all = functions.chain(methods).map(lower).collect();
        let types =
            items.iter().filter_map(Declaration::of).filter_map(|own| scope.declaration(own.name)).collect();
        Self { form, items, scope, members, all, types, has_neighbours: false }
    }

    fn required(&self) -> impl Iterator<Item = &Checked<'a>> {
        self.all.iter().filter(|one| one.demand == Demand::Required)
    }

    pub fn is_required(&self, item: &Item) -> bool {
        self.required().any(|one| std::ptr::eq(one.item, item))
    }

    /// Whether its code may name a function or a type of this module, all of whose names may be imported.
    pub fn uses_code_of(&self, module: &Ident, is_imported: bool) -> bool {
        let mut outside =
            self.required().flat_map(|one| &one.lowering.outside).filter(|one| one.is_foreign_code());
        outside.any(|one| is_imported || mentions(one.tokens.clone(), &[module]))
    }

    pub fn unroll(&mut self, has_neighbours: bool) {
        self.has_neighbours = has_neighbours;
        if !has_neighbours && self.required().next().is_some() {
            self.leave_out_bystanders();
        }
        self.give_types();
        self.all.iter_mut().for_each(Checked::unroll);
    }

    /// Among functions, a type may lie for no reason of ours. It is left as it is unless one of them uses it.
    fn leave_out_bystanders(&mut self) {
        let is_used = |own: &&Declaration| self.required().any(|one| one.lowering.uses(own.item));
        self.types = self.types.iter().filter(is_used).copied().collect();
        let marked = self.required().filter_map(|one| one.member?.owner_name());
        let meant: Vec<_> = self.types.iter().map(|own| own.name).chain(marked).cloned().collect();
        let meant: Vec<_> = meant.iter().collect();
        self.all.retain(|one| {
            one.demand == Demand::Required || one.member.is_some_and(|own| mentions(own.header(), &meant))
        });
    }

    /// Decides which functions gain a type.
    fn give_types(&mut self) {
        // A function that fails may not have reached its calls, and its helpers should add no second error.
        let has_failure = self.required().any(|one| one.outcome.is_err());
        let mut taken: HashSet<_> =
            self.items.iter().filter_map(name_of_type).map(Ident::to_string).collect();
        if self.scope.items.has_unseen_glob {
            // A new type would hide one that the glob brings.
            let named = self.all.iter().flat_map(|one| names_in(one.function.sig.to_token_stream()));
            taken.extend(named.map(|name| name.to_string()));
        }
        for index in 0..self.all.len() {
            let own = &self.all[index];
            let is_called =
                self.all.iter().any(|other| !std::ptr::eq(other, own) && other.lowering.uses(own.item));
            let may_be_helper = own.demand == Demand::Incidental || has_failure || is_called;
            let fault = match own.name_and_signature(&self.scope) {
                Ok((_, signature)) if may_be_helper && self.stays_a_helper(own, &signature) => continue,
                Ok((name, signature)) if is_plain(own, &signature) || !taken.contains(&name.to_string()) => {
                    taken.extend((!is_conditional(&own.function.attrs)).then(|| name.to_string()));
                    self.all[index].typed = Some((name, signature));
                    continue;
                }
                Ok((name, _)) => Error::new(
                    name.span(),
                    format!("this function's type would be `{name}`, which is taken: rename one"),
                ),
                Err(error) => error,
            };
            if own.outcome.is_ok() && !may_be_helper {
                self.all[index].outcome = Err(fault);
            }
        }
    }

    /// Whether it gets no type, though it could. That of a helper could clash with a name that its program has.
    fn stays_a_helper(&self, own: &Checked, signature: &Signature) -> bool {
        match own.member {
            Some(member) => !can_have_type(member),
            None => self.form == Form::Functions && !is_plain(own, signature) && !is_marked(own.function),
        }
    }

    /// A fault in a function is found again by each of its callers, and is reported once.
    pub fn errors(&self) -> Vec<Error> {
        // An endless cycle of calls is found in each of its functions, each time at another place.
        let identity = |error: &Error| match error.to_string() {
            message if message.contains("recursion") => message,
            message => format!("{:?} {message}", error.span()),
        };
        let mut reported = HashSet::new();
        let errors = self.required().filter_map(|one| one.outcome.as_ref().err());
        errors.filter(|error| reported.insert(identity(error))).cloned().collect()
    }

    /// Whether the solvers or other blocks can reach it. Among functions, the compiler is asked about a method that
    /// nobody has asked for only if all that it uses is in sight.
    fn is_offered(&self, own: &Checked) -> bool {
        let lowering = &own.lowering;
        let is_in_sight = !lowering.uses_foreign_code()
            && lowering.unknown_methods.is_empty()
            && !lowering.has_unreadable_values;
        own.outcome.is_ok() && (own.demand == Demand::Required || self.form == Form::Container || is_in_sight)
    }

    fn has_type_called(&self, name: &Ident) -> bool {
        self.items.iter().filter_map(name_of_type).any(|own| own == name)
    }

    pub fn generated(&self) -> TokenStream {
        let fields =
            Fields::named_in(self.all.iter().filter(|one| self.is_offered(one)).map(|one| &one.lowering));
        let mut output = declarations::generate(&self.types, &self.scope, self.members);
        for own in &self.all {
            let name = &own.function.sig.ident;
            let stub_would_clash =
                own.typed.is_none() && type_name(name, None).is_ok_and(|name| self.has_type_called(&name));
            let is_name_free = !self.has_type_called(name);
            let context = items::Context {
                scope: &self.scope,
                fields: &fields,
                wants_twin: self.has_neighbours,
                is_name_free,
            };
            output.extend(match &own.outcome {
                Err(_) if stub_would_clash => TokenStream::new(),
                _ if self.is_offered(own) || own.demand == Demand::Required => items::generate(own, &context),
                Err(error) => items::refusal(own, &context, &error.to_string()),
                Ok(_) => items::refusal(
                    own,
                    &context,
                    "it uses what lies outside its block: put `#[param]` or `#[var]` on its `self`",
                ),
            });
        }
        output
    }

    /// What the compiler is to check of each item that some offered code uses.
    pub fn checks(&self) -> TokenStream {
        let reader_of =
            |item: &Item| self.all.iter().find(|one| self.is_offered(one) && one.lowering.uses(item));
        let mut output = TokenStream::new();
        let members = self.members.iter().map(|member| (&member.item, member.implemented.as_ref()));
        for (item, implemented) in self.items.iter().map(|item| (item, None)).chain(members) {
            output.extend(
                reader_of(item).map(|reader| check_methods(item, implemented, &reader.lowering, &self.scope)),
            );
        }
        let used: Vec<_> = self.members.iter().filter(|member| reader_of(&member.item).is_some()).collect();
        let rows = rows(&used);
        quote!(#output #rows)
    }
}

/// Whether it is a free function of floats, which always has a type.
fn is_plain(own: &Checked, signature: &Signature) -> bool {
    own.member.is_none() && own.demand == Demand::Required && signature.is_of_floats()
}

/// Another block could implement a generic trait again for the type, and operators are called by their symbols.
fn can_have_type(member: &Member) -> bool {
    let last = member.implemented.as_ref().and_then(|path| path.segments.last());
    let is_only = last.is_none_or(|last| last.arguments.is_none())
        || is_marked(member.function())
        || member.is_of_declared_trait;
    !member.is_constant && member.operator.is_none() && member.owner_name().is_some() && is_only
}

/// The name that an item has among types and modules.
fn name_of_type(item: &Item) -> Option<&Ident> {
    match item {
        Item::Struct(own) => Some(&own.ident),
        Item::Enum(own) => Some(&own.ident),
        Item::Union(own) => Some(&own.ident),
        Item::Type(own) => Some(&own.ident),
        Item::Trait(own) => Some(&own.ident),
        Item::Mod(own) => Some(&own.ident),
        _ => None,
    }
}
