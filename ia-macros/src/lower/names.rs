//! What each name means: a binding, an item in sight, part of the standard library, or something outside.

use std::collections::HashMap;
use std::rc::Rc;

use ia_core::language::{Kind, Term, is_integer_type, is_limit_of_f64, is_number_method, named_double};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{Error, ExprPath, GenericArgument, Ident, Item, PathArguments, Result, Stmt, UseTree};

use super::attributes::{is_conditional, is_inert};
use super::{Lowering, refuse};

/// A path with no generic arguments.
#[derive(Clone, Default)]
struct PlainPath {
    is_absolute: bool,
    segments: Vec<Ident>,
}

#[derive(Default)]
struct Items<'a> {
    values: HashMap<String, &'a Item>,
    types: HashMap<String, &'a syn::Type>,
    imports: HashMap<String, PlainPath>,
    /// The path by which all of `f64::consts` is imported.
    all_constants: Option<PlainPath>,
}

/// The names that one block brings.
#[derive(Clone, Default)]
pub struct Scope<'a> {
    items: Rc<Items<'a>>,
    /// For each name, the hygiene mark and number of each binding, oldest first.
    locals: HashMap<String, Vec<(String, u32)>>,
}

/// Something that only the compiler can resolve.
pub struct Outside {
    pub path: TokenStream,
    pub span: Span,
    /// For a function, how many const arguments are written.
    pub generics: Option<usize>,
    /// The double that it is if it is the standard constant that it is named after.
    pub standard: Option<f64>,
}

/// A name that was taken for one of the standard library's. The compiler is to check that it is.
pub struct Assumed {
    pub written: TokenStream,
    pub span: Span,
    /// The standard name from the crate's root, as in `["f64", "consts", "PI"]`. A type has one segment.
    pub standard: Vec<String>,
}

fn name_of(ident: &Ident) -> String {
    ident.unraw().to_string()
}

/// Tells apart equal names from different `macro_rules!` expansions. Stable Rust shows this only in print.
fn hygiene(ident: &Ident) -> String {
    format!("{:?}", ident.span()).split(' ').next().unwrap_or_default().into()
}

pub(super) fn label_of(label: &syn::Lifetime) -> String {
    format!("{label} {}", hygiene(&label.ident))
}

impl ToTokens for PlainPath {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let (root, segments) = (self.is_absolute.then(|| quote!(::)), &self.segments);
        tokens.extend(quote!(#root #(#segments)::*));
    }
}

impl PlainPath {
    /// What follows `std::` or `core::`, or the whole path if it starts with a primitive type.
    fn in_standard_library(&self) -> Option<Vec<String>> {
        let names: Vec<_> = self.segments.iter().map(name_of).collect();
        match &names[..] {
            [root, rest @ ..] if root == "std" || root == "core" => Some(rest.to_vec()),
            [root, _] if root == "f64" || root == "f32" || is_integer_type(root) => Some(names),
            [root, name] if root == "array" && name == "from_fn" => Some(names),
            _ => None,
        }
    }
}

impl<'a> Items<'a> {
    /// Whether it could read the import. It cannot see what a glob brings, unless that is `f64`'s constants.
    fn import(&mut self, mut path: PlainPath, tree: &UseTree) -> bool {
        let (ident, name) = match tree {
            UseTree::Path(step) => {
                path.segments.push(step.ident.clone());
                return self.import(path, &step.tree);
            }
            UseTree::Group(group) => {
                return group.items.iter().filter(|tree| !self.import(path.clone(), tree)).count() == 0;
            }
            UseTree::Glob(_) => {
                let is_constants = path.in_standard_library().is_some_and(|rest| rest == ["f64", "consts"]);
                if is_constants {
                    self.all_constants = Some(path);
                }
                return is_constants;
            }
            UseTree::Name(leaf) => (&leaf.ident, None),
            UseTree::Rename(leaf) => (&leaf.ident, Some(&leaf.rename)),
        };
        path.segments.extend((ident != "self").then(|| ident.clone()));
        if let Some(name) = name.or(path.segments.last()) {
            self.imports.insert(name_of(name), path);
        }
        true
    }

    /// Whether it could read the item.
    fn add(&mut self, item: &'a Item) -> bool {
        let (name, attributes) = match item {
            Item::Fn(item) => (&item.sig.ident, &item.attrs),
            Item::Const(item) => (&item.ident, &item.attrs),
            Item::Static(item) if matches!(item.mutability, syn::StaticMutability::None) => {
                (&item.ident, &item.attrs)
            }
            Item::Type(alias) if alias.generics.params.is_empty() && !is_conditional(&alias.attrs) => {
                self.types.insert(name_of(&alias.ident), &alias.ty);
                return true;
            }
            Item::Use(item) if !is_conditional(&item.attrs) => {
                return self.import(
                    PlainPath { is_absolute: item.leading_colon.is_some(), segments: Vec::new() },
                    &item.tree,
                );
            }
            _ => return false,
        };
        // Which of several conditional items exists is for the compiler to say, and so is what another macro
        // makes of a constant.
        let is_as_written = matches!(item, Item::Fn(_)) || attributes.iter().all(is_inert);
        if is_as_written && !is_conditional(attributes) {
            self.values.insert(name_of(name), item);
        }
        true
    }
}

impl<'a> Scope<'a> {
    /// The scope of a module's items. The compiler resolves whatever is not understood here.
    pub fn of_module(all: &'a [Item]) -> Self {
        let mut items = Items::default();
        for item in all {
            items.add(item);
        }
        // Anything else in the module would hide what a glob brings.
        items.all_constants = None;
        Self { items: Rc::new(items), ..Self::default() }
    }

    pub fn of_body(statements: impl IntoIterator<Item = &'a Stmt>) -> Result<Self> {
        let mut items = Items::default();
        for statement in statements {
            if let Stmt::Item(item) = statement
                && !items.add(item)
            {
                return refuse(
                    item,
                    "only `const`, `fn`, `type` and a `use` of named items fit here: move this outside",
                );
            }
        }
        Ok(Self { items: Rc::new(items), ..Self::default() })
    }

    pub(super) fn items_only(&self) -> Self {
        Self { items: self.items.clone(), ..Self::default() }
    }

    /// The type that an alias stands for.
    pub fn alias(&self, name: &Ident) -> Option<&'a syn::Type> {
        self.items.types.get(&name_of(name)).copied()
    }
}

impl<'a> Lowering<'a> {
    pub fn bind(&mut self, ident: &Ident) -> Term {
        let (number, name) = (self.fresh_number(), name_of(ident));
        if let Some(scope) = self.scopes.last_mut() {
            scope.locals.entry(name.clone()).or_default().push((hygiene(ident), number));
        }
        Term { number, ..self.named(Kind::Bind, &name, ident.span(), []) }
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
                let index = self.item(item, level, span)?;
                return Ok(Some(self.numbered(Kind::Item, index, span, [])));
            }
            if scope.items.imports.contains_key(&name) {
                break;
            }
            if let Some(module) = scope.items.all_constants.as_ref().filter(|_| named_double(&name).is_some())
            {
                let written = quote!(#module::#ident);
                self.assume(written, span, &["f64", "consts", &name]);
                return Ok(Some(self.named(Kind::Constant, &name, span, [])));
            }
        }
        if unhygienic.is_some_and(|number| !self.generics.contains(&number)) {
            return refuse(ident, format!("another macro's expansion also binds `{name}`: rename one"));
        }
        Ok(unhygienic.map(|number| self.numbered(Kind::Local, number, span, [])))
    }

    /// Rewrites the start of a path as the imports in sight say.
    fn expanded(&self, written: &syn::Path) -> Result<PlainPath> {
        let segments = written.segments.iter().map(|segment| segment.ident.clone()).collect();
        let mut path = PlainPath { is_absolute: written.leading_colon.is_some(), segments };
        for scope in self.scopes.iter().rev() {
            // An import may start with another of the same block.
            let mut unused: HashMap<_, _> = scope.items.imports.iter().collect();
            while let Some(import) = unused.remove(&name_of(&path.segments[0])).filter(|_| !path.is_absolute)
            {
                path.is_absolute = import.is_absolute;
                path.segments.splice(..1, import.segments.iter().cloned());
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

    /// Lowers a path. `is_callee` says that it stands where a function is expected.
    pub(super) fn path(&mut self, expression: &'a ExprPath, is_callee: bool) -> Result<Term> {
        let path = &expression.path;
        let mut segments = path.segments.iter().rev();
        let last =
            segments.next().filter(|_| expression.qself.is_none() && segments.all(|s| s.arguments.is_none()));
        let Some(last) = last else {
            return refuse(expression, "this path is not supported: give it a name with a `const` outside");
        };
        let (span, arguments) = (last.ident.span(), generic_arguments(&last.arguments));
        let is_lone = path.segments.len() == 1 && path.leading_colon.is_none();
        let found = if is_lone { self.lone_name(&last.ident)? } else { None };
        let function = match found {
            Some(term) => term,
            None => {
                let expanded = self.expanded(path)?;
                let lone_from_fn =
                    (is_lone && last.ident == "from_fn").then(|| vec!["array".into(), "from_fn".into()]);
                if let Some(names) = expanded.in_standard_library().or(lone_from_fn) {
                    return self.standard(expression, &expanded, &names, &arguments);
                }
                if is_lone && !is_callee && !name_of(&last.ident).contains(char::is_uppercase) {
                    return refuse(
                        path,
                        format!("`{}` is unknown: {}", last.ident, self.unknown_name_advice),
                    );
                }
                self.outside(&expanded, span, is_callee.then_some(arguments.len()))
            }
        };
        if arguments.is_empty() {
            return Ok(function);
        }
        let arguments: Vec<_> =
            arguments.into_iter().map(|one| self.const_argument(one, span)).collect::<Result<_>>()?;
        Ok(self.term(Kind::Instance, span, [function].into_iter().chain(arguments)))
    }

    fn standard(
        &mut self,
        expression: &ExprPath,
        path: &PlainPath,
        names: &[String],
        arguments: &[&'a GenericArgument],
    ) -> Result<Term> {
        let span = expression.path.segments.last().map_or_else(Span::call_site, |last| last.ident.span());
        let names: Vec<_> = names.iter().map(String::as_str).collect();
        let written = match (&path.segments[..], &names[..]) {
            // After `use std::f64`, what that module lacks is looked for in the type.
            ([_, number, method], [owner, name]) if *owner == "f64" || is_integer_type(owner) => {
                if name.starts_with(char::is_uppercase) { quote!(#path) } else { quote!(#number::#method) }
            }
            _ => quote!(#path),
        };
        self.assume(written, span, &names);
        let (name, named_type) = match names[..] {
            ["f64", "consts", name] if named_double(name).is_some() => {
                return Ok(self.named(Kind::Constant, name, span, []));
            }
            ["f64", name] if is_limit_of_f64(name) => return Ok(self.named(Kind::Constant, name, span, [])),
            ["f64", "NAN"] => {
                return refuse(expression, "NaN is not a real number: leave the point out of the domain");
            }
            ["f64", name] if name == "from" || is_number_method(name) => {
                (name, self.term(Kind::RealType, span, []))
            }
            [integer, "MAX" | "MIN" | "BITS"] if is_integer_type(integer) => {
                return Ok(self.outside(path, span, None));
            }
            [integer, name] if is_integer_type(integer) && (name == "from" || is_number_method(name)) => {
                (name, self.named(Kind::IntegerType, integer, span, []))
            }
            ["array", "from_fn"] => {
                let length = match arguments.get(1) {
                    Some(length) => self.const_argument(length, span)?,
                    None => self.nothing(span),
                };
                let element = self.nothing(span);
                ("from_fn", self.term(Kind::Repeat, span, [element, length]))
            }
            ["iter", "zip"] => ("zip", self.nothing(span)),
            ["f32", ..] => return refuse(expression, super::pattern::SINGLE_PRECISION),
            _ => {
                return refuse(
                    expression,
                    "this part of the standard library is not supported: use the methods of `f64`, its constants \
                     or `array::from_fn`",
                );
            }
        };
        Ok(self.named(Kind::Builtin, name, span, [named_type]))
    }

    fn assume(&mut self, written: TokenStream, span: Span, standard: &[&str]) {
        let text = written.to_string();
        if !self.assumed.iter().any(|old| old.standard == standard && old.written.to_string() == text) {
            let standard = standard.iter().map(|&name| name.into()).collect();
            self.assumed.push(Assumed { written, span, standard });
        }
    }

    /// Notes that a type's name was taken for the primitive type, or for `Vec`.
    pub(super) fn assume_type(&mut self, name: &Ident) -> Result<()> {
        let written = self.expanded(&name.clone().into())?;
        // After `use std::f64`, the name of the type still means the type.
        if written.in_standard_library().is_none_or(|rest| rest != [name_of(name)]) {
            self.assume(written.to_token_stream(), name.span(), &[&name_of(name)]);
        }
        Ok(())
    }

    fn outside(&mut self, path: &PlainPath, span: Span, generics: Option<usize>) -> Term {
        let names: Vec<_> = path.segments.iter().map(name_of).collect();
        let name = match &names[..] {
            [name] => name,
            [.., module, name] if module == "consts" => name,
            _ => "",
        };

        let new = Outside { path: path.to_token_stream(), span, generics, standard: named_double(name) };
        let (text, key) = (if new.standard.is_some() { name } else { "" }, new.path.to_string());
        let known =
            self.outside.iter().position(|old| old.generics == generics && old.path.to_string() == key);
        let number = known.unwrap_or(self.outside.len()) as u32;
        self.outside.extend(known.is_none().then_some(new));
        Term { number, ..self.named(Kind::Outside, text, span, []) }
    }

    fn const_argument(&mut self, argument: &'a GenericArgument, span: Span) -> Result<Term> {
        match argument {
            GenericArgument::Const(value) => self.expression(value),
            GenericArgument::Type(syn::Type::Infer(_)) => Ok(self.nothing(span)),
            GenericArgument::Type(syn::Type::Path(name)) => {
                let found = name.path.get_ident().map(|ident| self.lone_name(ident)).transpose()?.flatten();
                found.map_or_else(|| Ok(self.outside(&self.expanded(&name.path)?, span, None)), Ok)
            }
            _ => Err(Error::new_spanned(argument.to_token_stream(), "expected an integer constant")),
        }
    }

    /// The type that an alias in sight stands for, and the level of its scope.
    pub(super) fn alias(&self, name: &Ident) -> Option<(&'a syn::Type, usize)> {
        self.scopes.iter().enumerate().rev().find_map(|(level, scope)| Some((scope.alias(name)?, level)))
    }
}

pub(super) fn generic_arguments(arguments: &PathArguments) -> Vec<&GenericArgument> {
    match arguments {
        PathArguments::AngleBracketed(arguments) => arguments.args.iter().collect(),
        _ => Vec::new(),
    }
}
