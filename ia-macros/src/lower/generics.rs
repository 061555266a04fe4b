//! Type parameters: what their bounds make of them.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{GenericParam, Generics, Ident, ItemTrait, Result, TypeParamBound, WherePredicate};

use super::scope::Scope;
use super::tokens::{name_of_parameter, refuse, replaced};

/// The traits of `num-traits` that only floats have.
pub const FLOAT_TRAITS: &str = "Float FloatCore Real";

/// Other traits that `f64` has, and whose methods are known or refused.
const OF_NUMBERS: &str = "FloatConst Num NumAssign NumAssignOps NumOps NumRef NumCast FromPrimitive ToPrimitive Signed \
    Zero One ConstZero ConstOne Bounded AsPrimitive Add Sub Mul Div Rem Neg AddAssign SubAssign MulAssign DivAssign RemAssign Sum \
    Product PartialEq PartialOrd From Into Default Debug Display LowerExp Clone Copy Sized Send Sync Unpin";

/// Standard traits that `f64` lacks.
const OF_OTHERS: &str = "Fn FnMut FnOnce Iterator IntoIterator ExactSizeIterator DoubleEndedIterator";

pub fn is_among(list: &str, name: &Ident) -> bool {
    let name = name.to_string();
    list.contains(&name) && list.split(' ').any(|own| name == own)
}

/// What the bounds of one type parameter say.
#[derive(Clone, Default)]
pub struct Bounds<'a> {
    /// The traits of `num-traits` among them, as they are written.
    pub numeric: Vec<syn::Path>,
    /// Whether `T::from` is that of `From`, and not that of `NumCast`.
    pub has_from: bool,
    /// Whether `f64` does not meet them.
    pub excludes_doubles: bool,
    /// A trait of the block's among them, that the block gives only to floats.
    pub own_float: Option<&'a Ident>,
    /// A trait among them that is neither standard nor the block's own.
    pub unknown: Option<syn::Path>,
    /// The block's own traits among them.
    pub declared: Vec<&'a ItemTrait>,
}

impl<'a> Bounds<'a> {
    pub fn is_float(&self) -> bool {
        self.has_float_methods() || self.own_float.is_some()
    }

    /// Whether a float's trait of `num-traits` is among them.
    pub fn has_float_methods(&self) -> bool {
        self.numeric
            .iter()
            .filter_map(|path| path.segments.last())
            .any(|last| is_among(FLOAT_TRAITS, &last.ident))
    }

    pub fn has(&self, numeric: &str) -> bool {
        self.numeric.iter().filter_map(|path| path.segments.last()).any(|last| last.ident == numeric)
    }

    /// Whether one of the block's own traits among them has a function or a constant of this name.
    pub fn declares(&self, name: &Ident) -> bool {
        self.declared.iter().flat_map(|own| &own.items).any(|item| match item {
            syn::TraitItem::Fn(own) => own.sig.ident == *name,
            syn::TraitItem::Const(own) => own.ident == *name,
            _ => false,
        })
    }

    /// The methods of the block's own traits among them.
    pub fn methods(&self) -> impl Iterator<Item = &'a syn::Signature> {
        let items = self.declared.iter().flat_map(|own| &own.items);
        items
            .filter_map(|item| if let syn::TraitItem::Fn(own) = item { Some(&own.sig) } else { None })
            .filter(|own| own.receiver().is_some())
    }

    /// A bound's methods come before all others, and so out of the compiler's check. So each must be known,
    /// except beside a float's trait: that takes `self` first, and any other that does is ambiguous.
    pub fn of<'b>(all: impl IntoIterator<Item = &'b TypeParamBound>, scope: &Scope<'a>) -> Result<Self> {
        let mut bounds = Self::default();
        all.into_iter().for_each(|bound| bounds.add(bound, scope));
        match bounds.unknown.as_ref().filter(|_| !bounds.has_float_methods()) {
            Some(path) => refuse(
                path,
                "the methods of this trait cannot be seen: write `num_traits::Float`, or use `ia::trace`",
            ),
            None => Ok(bounds),
        }
    }

    pub fn of_parameter(name: &Ident, generics: &Generics, scope: &Scope<'a>) -> Result<Self> {
        let inline = generics.type_params().filter(|own| own.ident == *name).flat_map(|own| &own.bounds);
        let predicates = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
        let stated = predicates.filter_map(|predicate| match predicate {
            WherePredicate::Type(own)
                if matches!(&own.bounded_ty, syn::Type::Path(bounded)
                if bounded.path.is_ident(name)) =>
            {
                Some(&own.bounds)
            }
            _ => None,
        });
        Self::of(inline.chain(stated.flatten()), scope)
    }

    fn add(&mut self, bound: &TypeParamBound, scope: &Scope<'a>) {
        let TypeParamBound::Trait(syn::TraitBound { path, .. }) = bound else { return };
        let Some(name) = path.segments.last().map(|last| &last.ident) else { return };
        if let Some(declared) = scope.declared_trait(name).filter(|_| path.segments.len() == 1) {
            if self.declared.iter().all(|known| !std::ptr::eq(*known, declared)) {
                self.declared.push(declared);
                if scope.is_float_trait(name) && declared.generics.params.is_empty() {
                    self.own_float = Some(&declared.ident);
                }
                self.excludes_doubles |= !scope.implements_for_doubles(name);
                declared.supertraits.iter().for_each(|bound| self.add(bound, scope));
            }
            return;
        }
        if is_among(FLOAT_TRAITS, name)
            || is_among("FloatConst FromPrimitive Signed ConstZero ConstOne", name)
        {
            self.numeric.push(path.clone());
        } else if !is_among(OF_NUMBERS, name) && !is_among(OF_OTHERS, name) {
            self.unknown = Some(path.clone());
        }
        self.has_from |= name == "From";
        self.excludes_doubles |= is_among(OF_OTHERS, name);
    }
}

/// Whether `f64` can stand for each of the type parameters.
pub fn admits_doubles(generics: &Generics, scope: &Scope) -> bool {
    generics.type_params().all(|own| {
        Bounds::of_parameter(&own.ident, generics, scope).is_ok_and(|bounds| !bounds.excludes_doubles)
    })
}

/// What stands for a generic parameter where the compiler needs one type.
pub fn stand_in(parameter: &GenericParam) -> TokenStream {
    match parameter {
        GenericParam::Lifetime(_) => quote!(static),
        GenericParam::Type(_) => quote!(f64),
        GenericParam::Const(own) if own.ty.to_token_stream().to_string() == "bool" => quote!(true),
        GenericParam::Const(own) if own.ty.to_token_stream().to_string() == "char" => quote!('a'),
        GenericParam::Const(_) => quote!(1),
    }
}

/// The tokens with a [`stand_in`] for each of the parameters.
pub fn concrete<'a>(
    tokens: impl ToTokens,
    parameters: impl IntoIterator<Item = &'a GenericParam>,
) -> TokenStream {
    let parameters: Vec<_> = parameters.into_iter().collect();
    let timeless = with_lifetimes(tokens.into_token_stream(), "static");
    replaced(timeless, &|name, _| {
        let is_named = |own: &&&GenericParam| {
            !matches!(own, GenericParam::Lifetime(_)) && *name == name_of_parameter(own)
        };
        parameters.iter().find(is_named).map(|own| (stand_in(own), 0))
    })
}

/// The tokens with this name for each lifetime.
pub fn with_lifetimes(tokens: TokenStream, name: &str) -> TokenStream {
    use proc_macro2::{Group, TokenTree};
    let mut is_lifetime = false;
    let renamed = |token| {
        let follows_mark = std::mem::replace(
            &mut is_lifetime,
            matches!(&token, TokenTree::Punct(mark) if mark.as_char() == '\''),
        );
        match token {
            TokenTree::Ident(own) if follows_mark && own != "static" => Ident::new(name, own.span()).into(),
            TokenTree::Group(group) => {
                Group::new(group.delimiter(), with_lifetimes(group.stream(), name)).into()
            }
            other => other,
        }
    };
    tokens.into_iter().map(renamed).collect()
}
