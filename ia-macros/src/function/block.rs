//! Decides what becomes of each item of a block, and puts the output together.

use std::collections::HashSet;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::visit_mut::VisitMut;
use syn::{Error, Ident, Item, ItemMod};

use super::checked::{Checked, is_marked};
use super::fields::Fields;
use super::{configuration, declarations, items, plain};
use crate::lower::{
    Lowering, MacroExpander, Member, OwnMacros, Scope, has_attribute, is_annotated, is_conditional,
    members_of, mentions, name_opaque_arguments, names_in,
};
use crate::meaning::{check_methods, rows};
use crate::signature::type_name;
use crate::source::Demand;

/// What the user has annotated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// Each free function is meant for the solvers, or called by one that is.
    Functions,
    /// An `impl` or a module, in which some functions may be neither.
    Container,
}

pub fn expand_items(written: &[Item], form: Form) -> TokenStream {
    let again = |items: &[Item]| match form {
        Form::Functions => quote!(::ia::interval_fn! { #(#items)* }),
        Form::Container => quote!(::ia::__private::container! { #(#items)* }),
    };
    if let Some(calls) = configuration::settled(&mut written.to_vec(), again) {
        return calls;
    }
    let expansions = OwnMacros::default().expand_items(written);
    let mut seen = expansions.concat();
    name_opaque_arguments(&mut seen);
    seen.iter_mut()
        .filter(|item| !matches!(item, Item::Mod(_)))
        .for_each(|item| MacroExpander.visit_item_mut(item));
    let (scope, members) = (Scope::of_module(&seen), members_of(&seen));
    let modules: Vec<_> = written.iter().map(|item| followed_module(item, written, form)).collect();
    let is_expanded =
        |(item, expansion): (&Item, &Vec<Item>)| vec![matches!(item, Item::Macro(_)); expansion.len()];
    let expanded = written.iter().zip(&expansions).flat_map(is_expanded).collect();
    let mut block = Block { expanded, form, items: &seen, scope, members: &members, all: Vec::new() };
    block.lower();
    block.give_types();
    block.all.iter_mut().for_each(Checked::unroll);

    let errors = block.errors();
    let mut output: TokenStream = errors.iter().map(Error::to_compile_error).collect();
    let mut next = 0;
    for ((item, expansion), module) in written.iter().zip(&expansions).zip(&modules) {
        let is_own = |one: &Checked| seen.get(next).is_some_and(|own| std::ptr::eq(one.item, own));
        let is_required = block.all.iter().any(|one| is_own(one) && one.demand == Demand::Required);
        next += expansion.len();
        output.extend(match module {
            Some(module) => expand_module(module),
            None => plain::item(item, is_required && !errors.is_empty()),
        });
    }
    let has_neighbours = form == Form::Container || modules.iter().any(Option::is_some);
    output.extend(block.generated(has_neighbours));
    if errors.is_empty() {
        output.extend(block.checks());
    }
    output
}

/// The module, if it is to be a block of its own. Among functions it is only if the other items name it.
fn followed_module<'a>(item: &'a Item, all: &[Item], form: Form) -> Option<&'a ItemMod> {
    let Item::Mod(module @ ItemMod { content: Some(_), .. }) = item else { return None };
    let is_opted_out = is_annotated(&module.attrs) || has_attribute(&module.attrs, "plain");
    let others = || all.iter().filter(|other| !std::ptr::eq(*other, item));
    let is_named = || others().any(|other| mentions(other.to_token_stream(), &[&module.ident]));
    (!is_opted_out && (form == Form::Container || is_named())).then_some(module)
}

fn expand_module(module: &ItemMod) -> TokenStream {
    let items = module.content.as_ref().map_or(&[][..], |(_, items)| items);
    let mut expanded = module.clone();
    if let Some((_, content)) = &mut expanded.content {
        *content = vec![Item::Verbatim(expand_items(items, Form::Container))];
    }
    expanded.into_token_stream()
}

struct Block<'a> {
    form: Form,
    items: &'a [Item],
    /// For each item, whether a macro of the block's made it.
    expanded: Vec<bool>,
    scope: Scope<'a>,
    members: &'a [Member],
    all: Vec<Checked<'a>>,
}

impl<'a> Block<'a> {
    fn lower(&mut self) {
        let functions = self.items.iter().filter_map(|item| match item {
            Item::Fn(own) if !has_attribute(&own.attrs, "plain") && !is_annotated(&own.attrs) => {
                Some((item, own, None))
            }
            _ => None,
        });
        let members = self.members.iter().map(|member| (&member.item, member.function(), Some(member)));
        for (item, function, member) in functions.chain(members) {
            let is_written = self
                .items
                .iter()
                .zip(&self.expanded)
                .any(|(own, is_expanded)| std::ptr::eq(own, item) && !is_expanded);
            let is_required = is_marked(function) || (self.form == Form::Functions && is_written);
            let demand = if is_required { Demand::Required } else { Demand::Incidental };
            self.all.push(Checked::lower(
                item,
                function,
                member,
                demand,
                Lowering::new(self.scope.clone(), self.members),
            ));
        }
    }

    fn is_called(&self, own: &Checked) -> bool {
        self.all.iter().any(|other| !std::ptr::eq(other, own) && other.lowering.uses(own.item))
    }

    /// Decides which functions gain a type.
    fn give_types(&mut self) {
        // A function that fails may not have reached its calls, and its helpers should add no second error.
        let has_failure = self.all.iter().any(|one| one.demand == Demand::Required && one.outcome.is_err());
        let mut taken: HashSet<_> =
            self.items.iter().filter_map(name_of_type).map(Ident::to_string).collect();
        if self.scope.items.has_unseen_glob {
            // A new type would hide one that the glob brings.
            self.all.iter().for_each(|one| {
                taken.extend(names_in(one.function.sig.to_token_stream()).iter().map(Ident::to_string))
            });
        }
        for index in 0..self.all.len() {
            let own = &self.all[index];
            let is_required = own.demand == Demand::Required;
            let may_be_helper = !is_required || has_failure || self.is_called(own);
            match own.name_and_signature(&self.scope) {
                Ok((name, signature)) => {
                    // A helper's new type could clash with a name that its program already has.
                    let is_helper = may_be_helper
                        && own.member.is_none()
                        && self.form == Form::Functions
                        && !(signature.is_of_floats() && is_required)
                        && !is_marked(own.function);
                    let is_free = own.member.is_none() && signature.is_of_floats() && is_required;
                    if !is_helper
                        && own.member.is_none_or(can_have_type)
                        && (is_free || !taken.contains(&name.to_string()))
                    {
                        taken.extend((!is_conditional(&own.function.attrs)).then(|| name.to_string()));
                        self.all[index].typed = Some((name, signature));
                    } else if !may_be_helper && !is_helper {
                        let message =
                            format!("this function's type would be `{name}`, which is taken: rename one");
                        self.all[index].outcome = Err(Error::new(name.span(), message));
                    }
                }
                Err(error) if own.outcome.is_ok() && !may_be_helper => self.all[index].outcome = Err(error),
                Err(_) => {}
            }
        }
    }

    /// A fault in a function is found again by each of its callers, and is reported once.
    fn errors(&self) -> Vec<Error> {
        let mut reported = HashSet::new();
        let required = self.all.iter().filter(|one| one.demand == Demand::Required);
        let errors = required.filter_map(|one| one.outcome.as_ref().err());
        // An endless cycle of calls is found in each of its functions, each time at another place.
        let identity = |error: &Error| match error.to_string() {
            message if message.contains("recursion") => message,
            message => format!("{:?} {message}", error.span()),
        };
        errors.filter(|error| reported.insert(identity(error))).cloned().collect()
    }

    /// Whether the solvers or other blocks can reach it. Among functions, an `impl` may have been put there for no
    /// reason of ours, and so the compiler is asked about it only if all that it uses is in sight.
    fn is_offered(&self, own: &Checked) -> bool {
        let lowering = &own.lowering;
        let is_in_sight = !lowering.uses_foreign_code()
            && lowering.unknown_methods.is_empty()
            && !lowering.has_unreadable_values;
        own.outcome.is_ok() && (own.demand == Demand::Required || self.form == Form::Container || is_in_sight)
    }

    fn generated(&self, has_neighbours: bool) -> TokenStream {
        let offered = || self.all.iter().filter(|one| self.is_offered(one));
        let fields = Fields::named_in(offered().map(|one| &one.lowering));
        let mut output = declarations::generate(self.items, &self.scope, self.members);
        for own in &self.all {
            let is_name_free =
                self.items.iter().filter_map(name_of_type).all(|name| *name != own.function.sig.ident);
            let is_type_free = |name: Ident| self.items.iter().filter_map(name_of_type).all(|own| *own != name);
            if own.outcome.is_err() && own.typed.is_none() && !type_name(&own.function.sig.ident, None).is_ok_and(is_type_free) {
                continue;
            }
            let context = items::Context {
                scope: &self.scope,
                fields: &fields,
                wants_twin: has_neighbours,
                is_name_free,
            };
            output.extend(match &own.outcome {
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
    fn checks(&self) -> TokenStream {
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

/// A generic trait may be implemented many times for one type, and operators are called by their symbols.
fn can_have_type(member: &Member) -> bool {
    let has_arguments = member
        .implemented
        .as_ref()
        .and_then(|path| path.segments.last())
        .is_some_and(|last| !last.arguments.is_none());
    !member.is_constant
        && member.operator.is_none()
        && member.owner_name().is_some()
        && (!has_arguments || is_marked(member.function()) || member.is_of_declared_trait)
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
