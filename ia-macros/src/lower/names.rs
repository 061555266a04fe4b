//! What each name means: a binding, an item in sight, part of the standard library, or something outside.

use std::collections::HashMap;

use ia_core::language::{CALLED, Kind, THROUGH_BOUND, Term, named_double};
use proc_macro2::Span;
use quote::{ToTokens, quote};
use syn::{ExprPath, GenericArgument, Ident, Result};

use super::impls::SELF;
use super::lowering::{Lowering, TypeParameter};
use super::outside::{Meaning, OutsideKind};
use super::scope::{PlainPath, Scope};
use super::tokens::{is_capitalised, name_of, refuse, timeless_arguments};

/// Where a path stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    Value,
    /// Where a function is expected.
    Callee,
}

impl Position {
    fn as_number(self) -> u32 {
        if self == Self::Callee { CALLED } else { 0 }
    }
}

/// Tells apart equal names from different `macro_rules!` expansions. Stable Rust shows this only in print.
fn hygiene(ident: &Ident) -> String {
    format!("{:?}", ident.span()).split(' ').next().unwrap_or_default().into()
}

pub(super) fn label_of(label: &syn::Lifetime) -> String {
    format!("{label} {}", hygiene(&label.ident))
}

/// The standard enum that has a variant of this name in the prelude.
fn prelude_enum(variant: &str) -> Option<&'static str> {
    match variant {
        "Some" | "None" => Some("Option"),
        "Ok" | "Err" => Some("Result"),
        _ => None,
    }
}

impl<'a> Lowering<'a> {
    pub fn bind(&mut self, ident: &Ident) -> Term {
        let (number, name) = (self.fresh_number(), name_of(ident));
        if let Some(scope) = self.scopes.last_mut() {
            scope.locals.entry(name.clone()).or_default().push((hygiene(ident), number));
        }
        Term { number, ..self.named(Kind::Bind, if name == SELF { "self" } else { &name }, ident.span(), []) }
    }

    /// Resolves a lone name to a binding or an item, unless an import hides them.
    pub(super) fn lone_name(&mut self, ident: &Ident) -> Result<Option<Term>> {
        let (name, mark, span) = (name_of(ident), hygiene(ident), ident.span());
        // Const generics are not hygienic, so a binding with another mark is a last resort.
        let mut unhygienic = None;
        for (level, scope) in self.scopes.iter().enumerate().rev() {
            for (own, number) in scope.locals.get(&name).into_iter().flatten().rev() {
                if *own == mark {
                    return Ok(Some(self.numbered(Kind::Local, *number, span, [])));
                }
                unhygienic = unhygienic.or(Some(*number));
            }
            if let Some(&item) = scope.items.values.get(&name).filter(|_| unhygienic.is_none()) {
                return self.item(item, level, span).map(Some);
            }
            if scope.items.imports.contains_key(&name) {
                break;
            }
            let is_constants =
                |module: &&PlainPath| module.segments.last().is_some_and(|last| last == "consts");
            if let Some(module) =
                scope.items.globs.iter().find(is_constants).filter(|_| named_double(&name).is_some())
            {
                let (written, width) = (quote!(#module::#ident), module.names()[1].clone());
                self.assume_standard(written, span, &[&width, "consts", &name]);
                return Ok(Some(self.constant_of(&width, &name, span)));
            }
        }
        if unhygienic.is_some_and(|number| !self.const_generics.contains(&number)) {
            return refuse(ident, format!("another macro's expansion also binds `{name}`: rename one"));
        }
        Ok(unhygienic.map(|number| self.numbered(Kind::Local, number, span, [])))
    }

    /// Rewrites the start of a path as the imports in sight say.
    pub(super) fn expanded(&self, written: PlainPath) -> Result<PlainPath> {
        let mut path = written.clone();
        for scope in self.scopes.iter().rev() {
            // An import may start with another of the same block.
            let mut unused: HashMap<_, _> = scope.items.imports.iter().collect();
            while let Some(import) = unused.remove(&name_of(&path.segments[0])).filter(|_| !path.is_absolute)
            {
                path.is_absolute = import.is_absolute;
                path.segments.splice(..1, import.segments.iter().cloned());
            }
            for glob in
                scope.items.globs.iter().filter(|glob| glob.segments.last().is_some_and(is_capitalised))
            {
                let [name] = &path.segments[..] else { break };
                let declared = glob
                    .segments
                    .last()
                    .filter(|_| glob.segments.len() == 1)
                    .and_then(|own| self.scopes[0].declaration(own));
                match declared.map(|own| {
                    own.variants().iter().any(|(variant, _)| variant.is_some_and(|own| own.ident == *name))
                }) {
                    Some(true) => path.segments.splice(..0, glob.segments.iter().cloned()).for_each(drop),
                    Some(false) => {}
                    None => {
                        return refuse(
                            glob,
                            "the variants that this brings cannot be seen: import them by name",
                        );
                    }
                }
            }
        }
        // The compiler resolves the result outside the body, where the body's own items are out of sight.
        if let [name] = &path.segments[..]
            && self.scopes.iter().skip(1).any(|scope| scope.items.values.contains_key(&name_of(name)))
        {
            return refuse(
                written,
                format!("a `use` of the body's own `{name}` is not supported: name it directly"),
            );
        }
        Ok(path)
    }

    pub(super) fn path(&mut self, expression: &'a ExprPath, position: Position) -> Result<Term> {
        let path = &expression.path;
        let Some(last) = path.segments.last() else { return refuse(expression, "expected a name") };
        let (span, arguments) = (last.ident.span(), timeless_arguments(&last.arguments));
        let found = match (
            &expression.qself,
            path.get_ident()
                .or((path.segments.len() == 1 && path.leading_colon.is_none()).then_some(&last.ident)),
        ) {
            (Some(own), _) if own.position == 0 && path.segments.len() == 1 => {
                let owner = self.declared(&own.ty)?;
                let item = self.associated(owner, &last.ident, position);
                let is_of_trait = self.around.is_provided && self.is_item_of_a_bound(&last.ident);
                self.through_bounds.extend(is_of_trait.then(|| name_of(&last.ident)));
                Some(Term { number: item.number | if is_of_trait { THROUGH_BOUND } else { 0 }, ..item })
            }
            (Some(_), _) => {
                return refuse(expression, "a path through a trait is not supported: write `Type::name`");
            }
            (None, Some(name)) => self.lone_name(name)?,
            (None, None) => None,
        };
        let function = match found {
            Some(term) => term,
            None => self.item_at(path, &arguments, position)?,
        };
        if arguments.is_empty() || matches!(function.kind, Kind::Builtin | Kind::Tuple) {
            return Ok(function);
        }
        let arguments: Vec<_> =
            arguments.into_iter().map(|one| self.generic_argument(one, span)).collect::<Result<_>>()?;
        Ok(self.term(Kind::Instance, span, [function].into_iter().chain(arguments)))
    }

    fn is_item_of_a_bound(&self, name: &Ident) -> bool {
        self.around
            .type_parameters
            .values()
            .any(|own| matches!(own, TypeParameter::Open(bounds) if bounds.declares(name)))
    }

    pub(super) fn associated(&mut self, owner: Term, name: &Ident, position: Position) -> Term {
        self.want(&name_of(name));
        Term {
            number: position.as_number(),
            ..self.named(Kind::Associated, &name_of(name), name.span(), [owner])
        }
    }

    /// A path that is no binding, and no function or constant of the block's.
    fn item_at(
        &mut self,
        written: &'a syn::Path,
        arguments: &[&'a GenericArgument],
        position: Position,
    ) -> Result<Term> {
        if let Some(term) = self.item_of_type_parameter(written, position)? {
            return Ok(term);
        }
        let path = self.expanded(PlainPath::of(written))?;
        let name = path.segments[path.segments.len() - 1].clone();
        if let Some((owner, variant)) = self.variant_in_sight(Some(written), &path)? {
            self.want(&variant);
            return Ok(Term {
                number: position.as_number(),
                ..self.named(Kind::Associated, &variant, name.span(), [owner])
            });
        }

        if let Some(term) = self.standard(written, &path, arguments, position)? {
            return Ok(term);
        }
        let (parent, span) = (path.parent(), name.span());
        match (position, parent.segments.last()) {
            (_, Some(prefix))
                if let Some(declared) =
                    self.scopes[0].declared_trait(prefix).filter(|_| parent.segments.len() == 1) =>
            {
                let takes_self = |item: &syn::TraitItem| {
                    matches!(item, syn::TraitItem::Fn(own)
                    if own.sig.ident == name && own.sig.receiver().is_some())
                };
                if !declared.items.iter().any(takes_self) {
                    return refuse(written, "the type that this is of cannot be seen: write `Type::name`");
                }
                self.through_bounds.insert(name_of(&name));
                let any_type = self.nothing(span);
                Ok(self.associated(any_type, &name, position))
            }
            (_, Some(prefix))
                if self.is_owner(&parent) || (position == Position::Callee && is_capitalised(prefix)) =>
            {
                let written_arguments = written
                    .segments
                    .iter()
                    .rev()
                    .nth(1)
                    .map(|own| own.arguments.to_token_stream())
                    .unwrap_or_default();
                let owner = if self.is_owner(&parent) || !written_arguments.is_empty() {
                    self.plain_type(&parent, prefix, written_arguments)?
                } else {
                    let outside = self.outside(&parent, span, OutsideKind::Prefix(name.clone()));
                    self.term(Kind::NamedType, span, [outside])
                };
                Ok(self.associated(owner, &name, position))
            }
            _ if written.segments.iter().rev().skip(1).any(|segment| !segment.arguments.is_none()) => {
                refuse(written, "this path is not supported: give it a name with a `const` outside")
            }
            (Position::Callee, _) => {
                let mut generics = Vec::new();
                for argument in arguments {
                    generics.push(match self.generic_argument(argument, span)?.kind {
                        Kind::Nothing | Kind::RealType | Kind::NamedType => quote!(_),
                        Kind::Truth => quote!(true),
                        _ => quote!(1),
                    });
                }
                Ok(self.outside(&path, span, OutsideKind::Function { generics }))
            }
            (Position::Value, _)
                if !self.scopes[0].items.has_unseen_glob
                    && path.segments.len() == 1
                    && written.get_ident().is_some_and(|own| !name_of(own).contains(char::is_uppercase)) =>
            {
                refuse(
                    written,
                    format!("`{}` is unknown: {}", written.to_token_stream(), self.unknown_name_advice),
                )
            }
            (Position::Value, _) => Ok(self.outside_constant(&path, span)),
        }
    }

    /// Whether it names the type of one of the block's `impl`s, which is not declared in the block.
    fn is_owner(&self, path: &PlainPath) -> bool {
        self.around.owner.is_some_and(
            |owner| matches!(owner, syn::Type::Path(own) if PlainPath::of(&own.path).names() == path.names()),
        )
    }

    /// The type and the name in a path to a variant or an associated item of a type that is in sight. The name of a
    /// struct gives an empty one.
    pub(super) fn variant_in_sight(
        &mut self,
        written: Option<&'a syn::Path>,
        path: &PlainPath,
    ) -> Result<Option<(Term, String)>> {
        let last = &path.segments[path.segments.len() - 1];
        let (name, span, parent) = (name_of(last), last.span(), path.parent());
        let arguments_at = |from_end| {
            written
                .and_then(|own| own.segments.iter().rev().nth(from_end))
                .map(|own| timeless_arguments(&own.arguments))
                .unwrap_or_default()
        };
        if let Some(own) = self.type_in_sight(path, &arguments_at(0))? {
            return Ok(Some((own, String::new())));
        }
        if let Some(owner) = self.type_in_sight(&parent, &arguments_at(1))? {
            return Ok(Some((owner, name)));
        }
        let standard = match parent.segments.last() {
            Some(owner) if owner == "Ordering" && matches!(&*name, "Less" | "Equal" | "Greater") => {
                Some("Ordering")
            }
            Some(owner) => prelude_enum(&name).filter(|own| owner == own),
            None => prelude_enum(&name),
        };
        Ok(standard.map(|owner| {
            self.assume_standard(path.to_token_stream(), span, &[owner, &name]);
            let count = ["Ordering", "Option", "Result"].iter().position(|own| *own == owner).unwrap_or(0);
            let arguments = vec![self.nothing(span); count];
            (self.named(Kind::StandardType, owner, span, arguments), name)
        }))
    }

    /// The type and the variant of a struct expression or pattern.
    pub(super) fn record_path(&mut self, written: &'a syn::Path) -> Result<(Term, String)> {
        let path = self.expanded(PlainPath::of(written))?;
        if let Some(found) = self.variant_in_sight(Some(written), &path)? {
            return Ok(found);
        }
        let (parent, last) = (path.parent(), &path.segments[path.segments.len() - 1]);
        let arguments_at = |from_end| {
            written
                .segments
                .iter()
                .rev()
                .nth(from_end)
                .map(|own| own.arguments.to_token_stream())
                .unwrap_or_default()
        };
        match parent.segments.last().filter(|prefix| is_capitalised(prefix)) {
            Some(prefix) => Ok((self.plain_type(&parent, prefix, arguments_at(1))?, name_of(last))),
            None => Ok((self.plain_type(&path, last, arguments_at(0))?, String::new())),
        }
    }

    pub(super) fn outside_constant(&mut self, path: &PlainPath, span: Span) -> Term {
        let names = path.names();
        let name = match &names[..] {
            [name] => name,
            [.., module, name] if module == "consts" => name,
            _ => "",
        };
        let standard = named_double(name);
        let text = if standard.is_some() { name } else { "" };
        Term { text: text.into(), ..self.outside(path, span, OutsideKind::Constant { standard }) }
    }

    /// Notes that a pattern was taken to bind this name.
    pub(super) fn assume_binding(&mut self, name: &Ident) -> Result<()> {
        let is_item = |scope: &Scope| {
            scope.items.imports.contains_key(&name_of(name))
                || matches!(scope.items.values.get(&name_of(name)), Some(syn::Item::Const(_)))
        };
        if self.scopes.iter().skip(1).any(is_item) {
            return refuse(name, "this could be a constant or a new name: write a constant in capitals");
        }
        self.assume(name.to_token_stream(), name.span(), Meaning::Binding);
        Ok(())
    }
}
