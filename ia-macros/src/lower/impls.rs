//! The items of a block's `impl`s, each rewritten as a free function, so that all else treats them as one.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use ia_core::language::{is_integer_type, is_standard_method};
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::{
    Attribute, FnArg, GenericParam, Generics, Ident, ImplItem, Item, ItemFn, ItemImpl, ItemTrait, TraitItem,
    Type, parse_quote,
};

use super::attributes::{has_attribute, is_annotated, is_inert};
use super::tokens::{generic_arguments, name_of_parameter, replaced};

/// What `self` is called in the free function.
pub const SELF: &str = "__self";

/// The traits of the standard library whose `impl`s operators and conversions call, with their modules.
const OPERATOR_TRAITS: &[(&str, &str)] = &[
    ("ops", "Add Sub Mul Div Rem Neg Not BitAnd BitOr BitXor Shl Shr Index IndexMut"),
    ("ops", "AddAssign SubAssign MulAssign DivAssign RemAssign BitAndAssign BitOrAssign BitXorAssign"),
    ("convert", "From Into"),
    ("default", "Default"),
    ("clone", "Clone"),
    ("cmp", "PartialEq"),
];

/// How a method takes `self`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Receiver {
    Absent,
    ByValue,
    Shared,
    Exclusive,
}

impl Receiver {
    /// `None` for a receiver with a type of its own, such as `self: Rc<Self>`.
    pub fn of(signature: &syn::Signature) -> Option<Self> {
        let Some(FnArg::Receiver(receiver)) = signature.inputs.first() else { return Some(Self::Absent) };
        match &receiver.kind {
            syn::ReceiverKind::Value => Some(Self::ByValue),
            syn::ReceiverKind::Reference(_, _, None) => Some(Self::Shared),
            syn::ReceiverKind::Reference(..) => Some(Self::Exclusive),
            _ => None,
        }
    }
}

/// A function or a constant of an `impl`.
pub struct Member {
    pub name: Ident,
    /// It as a free function, with the `impl`'s generics after its own. A constant is one with no arguments.
    pub item: Item,
    pub is_constant: bool,
    pub receiver: Receiver,
    pub owner: Type,
    /// The `impl`'s own.
    pub generics: Generics,
    pub implemented: Option<syn::Path>,
    /// The standard trait's path, if `implemented` has the name of one of [`OPERATOR_TRAITS`].
    pub operator: Option<TokenStream>,
    pub is_of_declared_trait: bool,
    /// Whether it is its trait's default.
    pub is_provided: bool,
    /// Tells it from the other members of its type.
    pub origin: String,
}

impl Member {
    pub fn function(&self) -> &ItemFn {
        match &self.item {
            Item::Fn(function) => function,
            _ => unreachable!("a member is made as a function"),
        }
    }

    /// The `impl`'s type, and its trait's arguments.
    pub fn header(&self) -> TokenStream {
        let arguments =
            self.implemented.as_ref().and_then(|path| path.segments.last()).map(|last| &last.arguments);
        let owner = &self.owner;
        quote!(#owner #arguments)
    }

    /// The name of its type, if that is a path.
    pub fn owner_name(&self) -> Option<&Ident> {
        if let Type::Path(path) = &self.owner {
            path.path.segments.last().map(|last| &last.ident)
        } else {
            None
        }
    }

    /// Whether it gives a number, an array or a tuple a name that the standard library gives them too.
    pub fn is_behind_standard_method(&self) -> bool {
        is_primitive(&self.owner) && is_standard_method(&self.name.to_string())
    }

    /// The generic parameters that it has besides its `impl`'s.
    pub fn own_generics(&self) -> impl Iterator<Item = &GenericParam> {
        let is_timeless = |one: &&GenericParam| !matches!(one, GenericParam::Lifetime(_));
        let all = &self.function().sig.generics.params;
        let count =
            all.iter().filter(is_timeless).count() - self.generics.params.iter().filter(is_timeless).count();
        all.iter().filter(is_timeless).take(count)
    }
}

/// Whether it is a number, an array or a tuple.
pub fn is_primitive(owner: &Type) -> bool {
    let name = owner.to_token_stream().to_string();
    !matches!(owner, Type::Path(_)) || name == "f64" || name == "f32" || is_integer_type(&name)
}

/// The members of the `impl`s among `items`, and those that the traits among them provide.
pub fn members_of(items: &[Item]) -> Vec<Member> {
    let mut members = Vec::new();
    for item in items {
        let Item::Impl(block) = item else { continue };
        if is_annotated(&block.attrs) || has_attribute(&block.attrs, "plain") {
            continue;
        }
        let implemented = block.trait_.as_ref().map(|(path, _)| path);
        let declared = items.iter().find_map(|item| match (item, implemented) {
            (Item::Trait(declared), Some(path))
                if path.segments.len() == 1 && path.segments[0].ident == declared.ident =>
            {
                Some(declared)
            }
            _ => None,
        });
        let context = Context { block, implemented, is_declared: declared.is_some() };
        let provided = declared.map(|declared| provided_items(declared, block)).unwrap_or_default();
        members.extend(block.items.iter().filter_map(|item| context.member(item, false)));
        members.extend(provided.iter().filter_map(|item| context.member(item, true)));
    }
    members
}

/// The trait's default items that the `impl` does not replace.
fn provided_items(declared: &ItemTrait, block: &ItemImpl) -> Vec<ImplItem> {
    let is_replaced = |name: &Ident| {
        block.items.iter().any(|item| match item {
            ImplItem::Fn(own) => own.sig.ident == *name,
            ImplItem::Const(own) => own.ident == *name,
            ImplItem::Type(_) => false,
            // A macro could define anything.
            _ => true,
        })
    };
    let given = block
        .trait_
        .iter()
        .filter_map(|(path, _)| path.segments.last())
        .flat_map(|last| generic_arguments(&last.arguments));
    let names = declared.generics.params.iter().map(name_of_parameter);
    let arguments: HashMap<_, _> = names.zip(given.map(ToTokens::into_token_stream)).collect();
    if arguments.len() != declared.generics.params.len() || !declared.attrs.iter().all(is_inert) {
        return Vec::new();
    }
    let provided = declared.items.iter().filter(|item| match item {
        TraitItem::Fn(own) => own.default.is_some() && !is_replaced(&own.sig.ident),
        TraitItem::Const(own) => own.default.is_some() && !is_replaced(&own.ident),
        _ => false,
    });
    let rewritten = |item: &TraitItem| {
        replaced(item.to_token_stream(), &|name, _| {
            arguments.get(&name.to_string()).map(|new| (new.clone(), 0))
        })
    };
    provided.filter_map(|item| syn::parse2(rewritten(item)).ok()).collect()
}

struct Context<'a> {
    block: &'a ItemImpl,
    implemented: Option<&'a syn::Path>,
    /// Whether its trait is one of the block's.
    is_declared: bool,
}

impl Context<'_> {
    fn member(&self, item: &ImplItem, is_provided: bool) -> Option<Member> {
        let (mut function, is_constant): (ItemFn, _) = match item {
            ImplItem::Fn(function) => (syn::parse2(function.to_token_stream()).ok()?, false),
            ImplItem::Const(syn::ImplItemConst { attrs, ident, ty, expr, .. }) => {
                (parse_quote!(#(#attrs)* fn #ident() -> #ty { #expr }), true)
            }
            _ => return None,
        };
        let receiver = Receiver::of(&function.sig).filter(|_| !has_attribute(&function.attrs, "plain"))?;
        self.make_free(&mut function);
        let function: ItemFn =
            syn::parse2(self.without_self(function.to_token_stream(), is_provided)).ok()?;
        let implemented = self
            .implemented
            .map(|path| syn::parse2(self.without_self(path.to_token_stream(), false)))
            .transpose()
            .ok()?;
        let mut hasher = DefaultHasher::new();
        let owner = &self.block.self_ty;
        quote!(#implemented #owner #item).to_string().hash(&mut hasher);
        Some(Member {
            name: function.sig.ident.clone(),
            item: Item::Fn(function),
            is_constant,
            receiver,
            owner: (**owner).clone(),
            generics: syn::parse2::<ItemImpl>(self.without_self(self.bare_impl(), false)).ok()?.generics,
            implemented,
            operator: self.operator(),
            is_of_declared_trait: self.is_declared,
            is_provided,
            origin: format!("{:x}", hasher.finish()),
        })
    }

    fn bare_impl(&self) -> TokenStream {
        let (generics, _, clause) = self.block.generics.split_for_impl();
        quote!(impl #generics __Any #clause {})
    }

    fn operator(&self) -> Option<TokenStream> {
        let name = &self.implemented.filter(|_| !self.is_declared)?.segments.last()?.ident;
        let (module, _) =
            OPERATOR_TRAITS.iter().find(|(_, names)| names.split(' ').any(|own| name == own))?;
        let module = Ident::new(module, name.span());
        Some(quote!(::core::#module::#name))
    }

    /// Gives the function the `impl`'s generics and conditions, and its receiver a type.
    fn make_free(&self, function: &mut ItemFn) {
        if let Some(first) = function.sig.inputs.first_mut()
            && let FnArg::Receiver(syn::Receiver { attrs, mutability, self_token, kind, .. }) = first
        {
            let reference = match kind {
                syn::ReceiverKind::Reference(and, lifetime, mutability) => quote!(#and #lifetime #mutability),
                _ => TokenStream::new(),
            };
            let name = Ident::new(SELF, self_token.span);
            *first =
                syn::parse_quote_spanned!(self_token.span=> #(#attrs)* #mutability #name: #reference Self);
        }
        let generics = &mut function.sig.generics;
        generics.params.extend(self.block.generics.params.iter().cloned());
        let outer =
            self.block.generics.where_clause.iter().flat_map(|clause| clause.predicates.iter().cloned());
        generics.make_where_clause().predicates.extend(outer);
        let is_inherited =
            |one: &&Attribute| matches!(one.style, syn::AttrStyle::Outer) && !one.path().is_ident("doc");
        function.attrs.extend(self.block.attrs.iter().filter(is_inherited).cloned());
    }

    /// Writes out `self`, `Self` and the `impl`'s own associated types. In a trait's default item, `Self::name`
    /// becomes `<Type>::name`, which marks it as the trait's.
    fn without_self(&self, tokens: TokenStream, is_provided: bool) -> TokenStream {
        replaced(tokens, &|name, following| {
            let is_path = matches!(following, [TokenTree::Punct(a), TokenTree::Punct(b), ..]
                if a.as_char() == ':' && b.as_char() == ':');
            if name == "self" && !is_path {
                return Some((Ident::new(SELF, name.span()).into_token_stream(), 0));
            }
            if name != "Self" {
                return None;
            }
            match following.get(2).filter(|_| is_path).and_then(|next| self.associated_type(next)) {
                Some(meaning) => Some((meaning, 3)),
                None if is_provided && is_path => {
                    let owner = &self.block.self_ty;
                    Some((quote!(<#owner>), 0))
                }
                None => Some((spelled_out(&self.block.self_ty, is_path), 0)),
            }
        })
    }

    fn associated_type(&self, name: &TokenTree) -> Option<TokenStream> {
        self.block.items.iter().find_map(|item| match (item, name) {
            (ImplItem::Type(own), TokenTree::Ident(name)) if own.ident == *name => {
                let is_plain = |name: &Ident, _: &[TokenTree]| {
                    (name == "Self").then(|| (spelled_out(&self.block.self_ty, false), 0))
                };
                Some(replaced(spelled_out(&own.ty, false), &is_plain))
            }
            _ => None,
        })
    }
}

/// A type in a form that fits expressions and patterns too.
fn spelled_out(owner: &Type, is_before_path: bool) -> TokenStream {
    match owner.clone() {
        Type::Path(mut path) => {
            for segment in &mut path.path.segments {
                if let syn::PathArguments::AngleBracketed(arguments) = &mut segment.arguments {
                    arguments.colon2_token = Some(Default::default());
                }
            }
            path.into_token_stream()
        }
        Type::Group(inner) => spelled_out(&inner.elem, is_before_path),
        other if is_before_path => quote_spanned!(syn::spanned::Spanned::span(&other)=> <#other>),
        other => other.into_token_stream(),
    }
}
