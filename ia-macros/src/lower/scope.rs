//! The names that a block of items or of statements brings.

use std::collections::HashMap;
use std::rc::Rc;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Attribute, Generics, Ident, Item, ItemTrait, ItemType, Result, Stmt, UseTree};

use super::attributes::{is_annotated, is_conditional, is_inert};
use super::tokens::{check_attributes, is_capitalised, name_of, refuse};

/// A path with no generic arguments.
#[derive(Clone, Default)]
pub struct PlainPath {
    pub is_absolute: bool,
    pub segments: Vec<Ident>,
}

impl ToTokens for PlainPath {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let (root, segments) = (self.is_absolute.then(|| quote!(::)), &self.segments);
        tokens.extend(quote!(#root #(#segments)::*));
    }
}

impl PlainPath {
    pub fn of(path: &syn::Path) -> Self {
        let segments = path.segments.iter().map(|segment| segment.ident.clone()).collect();
        Self { is_absolute: path.leading_colon.is_some(), segments }
    }

    pub fn names(&self) -> Vec<String> {
        self.segments.iter().map(name_of).collect()
    }

    /// All but its last segment.
    pub fn parent(&self) -> Self {
        Self { segments: self.segments[..self.segments.len().saturating_sub(1)].to_vec(), ..*self }
    }

    /// What follows `std::`, `core::` or `alloc::`.
    pub fn below_standard_root(&self) -> Option<Vec<String>> {
        let names = self.names();
        matches!(&**names.first()?, "std" | "core" | "alloc").then(|| names[1..].to_vec())
    }
}

/// A struct or an enum.
#[derive(Clone, Copy)]
pub struct Declaration<'a> {
    pub item: &'a Item,
    pub name: &'a Ident,
    pub attributes: &'a [Attribute],
    pub visibility: &'a syn::Visibility,
    pub generics: &'a Generics,
}

impl<'a> Declaration<'a> {
    /// `None` unless it is a struct or an enum that is compiled as it is written.
    pub fn of(item: &'a Item) -> Option<Self> {
        let (name, attributes, visibility, generics, body) = match item {
            Item::Struct(own) => {
                (&own.ident, &own.attrs, &own.vis, &own.generics, own.fields.to_token_stream())
            }
            Item::Enum(own) => {
                (&own.ident, &own.attrs, &own.vis, &own.generics, own.variants.to_token_stream())
            }
            _ => return None,
        };
        let is_packed = |one: &Attribute| {
            one.path().is_ident("repr") && one.to_token_stream().to_string().contains("packed")
        };
        let is_as_written = attributes.iter().all(|one| is_inert(one) && !is_packed(one))
            && check_attributes(body, 0).is_ok();
        is_as_written.then_some(Self { item, name, attributes, visibility, generics })
    }

    /// Each variant, or for a struct one with no name.
    pub fn variants(&self) -> Vec<(Option<&'a syn::Variant>, &'a syn::Fields)> {
        match self.item {
            Item::Struct(own) => vec![(None, &own.fields)],
            Item::Enum(own) => own.variants.iter().map(|variant| (Some(variant), &variant.fields)).collect(),
            _ => Vec::new(),
        }
    }

    /// Its name with its own generic parameters.
    pub fn own_type(&self) -> TokenStream {
        let (name, (_, arguments, _)) = (self.name, self.generics.split_for_impl());
        quote!(#name #arguments)
    }
}

#[derive(Default)]
pub struct Items<'a> {
    pub values: HashMap<String, &'a Item>,
    pub imports: HashMap<String, PlainPath>,
    /// The paths whose every name is imported: `consts` modules, and enums.
    pub globs: Vec<PlainPath>,
    /// Whether a glob brings names that cannot be seen.
    pub has_unseen_glob: bool,
    aliases: HashMap<String, &'a ItemType>,
    declarations: HashMap<String, Declaration<'a>>,
    traits: HashMap<String, &'a ItemTrait>,
    /// The traits with an `impl` for `f64`, or for all types.
    for_doubles: Vec<String>,
    /// The traits with an `impl` for anything but a float.
    for_others: Vec<String>,
}

/// The names that one block brings.
#[derive(Clone, Default)]
pub struct Scope<'a> {
    pub items: Rc<Items<'a>>,
    /// For each name, the hygiene mark and number of each binding, oldest first.
    pub locals: HashMap<String, Vec<(String, u32)>>,
}

impl<'a> Items<'a> {
    /// Whether it could read the import. It cannot see what a glob of a module brings, but for `consts`.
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
                let is_constants = path
                    .below_standard_root()
                    .is_some_and(|rest| rest == ["f64", "consts"] || rest == ["f32", "consts"]);
                let is_known = is_constants || path.segments.last().is_some_and(is_capitalised);
                self.globs.extend(is_known.then_some(path));
                self.has_unseen_glob |= !is_known;
                return is_known;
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
            Item::Type(alias) if !is_conditional(&alias.attrs) => {
                self.aliases.insert(name_of(&alias.ident), alias);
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

    fn add_type(&mut self, item: &'a Item) {
        match item {
            Item::Trait(own) if !is_conditional(&own.attrs) => {
                _ = self.traits.insert(name_of(&own.ident), own)
            }
            Item::Impl(own) => {
                let owner = own.self_ty.to_token_stream().to_string();
                let has_doubles = owner == "f64" || own.generics.type_params().any(|any| any.ident == owner);
                let implemented = own.trait_.as_ref().and_then(|(path, _)| path.segments.last());
                let is_float = owner == "f64" || owner == "f32";
                self.for_others.extend(implemented.filter(|_| !is_float).map(|last| name_of(&last.ident)));
                self.for_doubles.extend(implemented.filter(|_| has_doubles).map(|last| name_of(&last.ident)));
            }
            _ => {
                let is_own =
                    |own: &Declaration| !is_conditional(own.attributes) && !is_annotated(own.attributes);
                self.declarations
                    .extend(Declaration::of(item).filter(is_own).map(|own| (name_of(own.name), own)));
            }
        }
    }
}

impl<'a> Scope<'a> {
    /// The scope of a module's items. The compiler resolves whatever is not understood here.
    pub fn of_module(all: &'a [Item]) -> Self {
        let mut items = Items::default();
        for item in all {
            if !items.add(item) {
                items.add_type(item);
            }
        }
        // Anything else in the module would hide what a glob brings.
        items.globs.clear();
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

    pub fn items_only(&self) -> Self {
        Self { items: self.items.clone(), ..Self::default() }
    }

    pub fn alias(&self, name: &Ident) -> Option<&'a ItemType> {
        self.items.aliases.get(&name_of(name)).copied()
    }

    pub fn declaration(&self, name: &Ident) -> Option<Declaration<'a>> {
        self.items.declarations.get(&name_of(name)).copied()
    }

    pub fn declared_trait(&self, name: &Ident) -> Option<&'a ItemTrait> {
        self.items.traits.get(&name_of(name)).copied()
    }

    /// Whether the block implements the trait for `f64`, and for nothing but floats.
    pub fn is_float_trait(&self, name: &Ident) -> bool {
        self.implements_for_doubles(name) && !self.items.for_others.contains(&name_of(name))
    }

    pub fn implements_for_doubles(&self, name: &Ident) -> bool {
        self.items.for_doubles.contains(&name_of(name))
    }
}
