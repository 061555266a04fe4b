//! Functions, constants, and the declarations of structs and enums.

use ia_core::language::{Kind, Term};
use proc_macro2::Span;
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Error, FnArg, GenericParam, Generics, Item, ItemFn, Result, ReturnType};

use super::attributes::{derived, has_attribute};
use super::generics::{Bounds, admits_doubles, concrete};
use super::impls::Member;
use super::lowering::{Lowering, TypeParameter};
use super::outside::{Meaning, OutsideKind};
use super::scope::Declaration;
use super::tokens::{check_attributes, name_of, name_of_parameter, refuse};

/// The derived traits that the interpreter acts on.
const DERIVES: [&str; 3] = ["Clone", "PartialEq", "Default"];

/// The most passes that `#[unroll]` may ask for.
const MOST_PASSES: u32 = ia_core::language::MAX_UNROLLED as u32;

impl<'a> Lowering<'a> {
    /// Lowers an item of the scope at `level`, once, and gives a term that names it at `span`.
    pub fn item(&mut self, item: &'a Item, level: usize, span: Span) -> Result<Term> {
        self.item_by(item, level, span, |lowering| match item {
            Item::Fn(function) => lowering.function(function),
            Item::Const(item) => lowering.constant(&item.ident, &item.ty, &item.expr),
            Item::Static(item) => lowering.constant(&item.ident, &item.ty, &item.expr),
            _ => Err(Error::new(span, "this is not a value")),
        })
    }

    /// Its index is taken first, so that it can name itself.
    fn item_by(
        &mut self,
        item: &'a Item,
        level: usize,
        span: Span,
        lower: impl FnOnce(&mut Self) -> Result<Term>,
    ) -> Result<Term> {
        let index = match self.indices.get(&std::ptr::from_ref(item)) {
            Some(&index) => index,
            None => {
                let (index, placeholder) = (self.items.len(), self.nothing(span));
                self.items.push(placeholder);
                self.indices.insert(item, index as u32);
                self.items[index] = self.in_scope_of(level, lower)?;
                index as u32
            }
        };
        Ok(self.numbered(Kind::Item, index, span, []))
    }

    pub(super) fn member_item(&mut self, member: &'a Member) -> Result<Term> {
        self.item_by(&member.item, 0, member.name.span(), |lowering| {
            lowering.around.owner = Some(&member.owner);
            if let Some(path) = member.implemented.clone().filter(|_| member.is_provided) {
                let bounds = Bounds::of([&syn::parse_quote!(#path)], &lowering.scopes[0])?;
                lowering.around.type_parameters.insert("Self".into(), TypeParameter::Open(bounds));
                lowering.around.is_provided = true;
            }
            let function = lowering.function(member.function())?;
            if member.is_constant {
                return Ok(lowering.term(
                    Kind::Const,
                    member.name.span(),
                    function.parts[1..3].iter().cloned(),
                ));
            }
            let owner = member.owner_name().map(|name| format!("{name}::")).unwrap_or_default();
            Ok(Term { text: format!("{owner}{}", function.text).into(), ..function })
        })
    }

    fn constant(&mut self, name: &syn::Ident, declared: &'a syn::Type, value: &'a syn::Expr) -> Result<Term> {
        check_attributes(value.to_token_stream(), 0)?;
        let parts = [self.declared(declared)?, self.expression(value)?];
        Ok(self.term(Kind::Const, name.span(), parts))
    }

    /// Brings the parameters into scope, and gives a term for each but the lifetimes.
    pub(super) fn generics(&mut self, generics: &'a Generics) -> Result<Vec<Term>> {
        self.around.generics.extend(generics.params.iter().cloned());
        let mut terms = Vec::new();
        for generic in &generics.params {
            match generic {
                GenericParam::Lifetime(_) => {}
                GenericParam::Type(own) => {
                    let bounds = Bounds::of_parameter(&own.ident, generics, &self.scopes[0])?;
                    bounds.numeric.iter().try_for_each(|path| self.assume_numeric(path))?;
                    if let Some(name) = bounds.own_float.filter(|_| !bounds.has_float_methods()) {
                        self.assume(name.to_token_stream(), name.span(), Meaning::NotOfIntegers);
                    }
                    self.around.type_parameters.insert(name_of(&own.ident), TypeParameter::Open(bounds));
                    terms.push(self.nothing(own.ident.span()));
                }
                GenericParam::Const(own) => {
                    let parts = [self.bind(&own.ident), self.declared(&own.ty)?];
                    if !matches!(parts[1].kind, Kind::IntegerType | Kind::TruthType) {
                        return refuse(
                            &own.ty,
                            "a const generic must be an integer or a `bool`: write `usize`",
                        );
                    }
                    self.const_generics.insert(parts[0].number);
                    terms.push(self.term(Kind::Typed, own.ident.span(), parts));
                }
            }
        }
        Ok(terms)
    }

    fn function(&mut self, function: &'a ItemFn) -> Result<Term> {
        let (signature, span) = (&function.sig, function.sig.ident.span());
        if let Some(token) = &signature.asyncness {
            return refuse(token, "an interval function cannot be `async`: remove the keyword");
        }

        if self.may_hold_cfg {
            check_attributes(function.to_token_stream(), 1)?;
        }
        let generics = self.generics(&signature.generics)?;
        let mut parts = vec![self.term(Kind::Tuple, span, generics), self.result(&signature.output, span)?];
        for argument in &signature.inputs {
            let FnArg::Typed(argument) = argument else {
                return refuse(argument, "this is a method: put `#[ia::function]` on its `impl`");
            };
            parts.push(self.typed(argument)?);
        }
        parts.insert(2, self.block(&function.block)?);
        Ok(Term {
            number: passes_asked_for(function)?,
            ..self.named(Kind::Function, &signature.ident.to_string(), span, parts)
        })
    }

    pub(super) fn result(&mut self, result: &'a ReturnType, span: Span) -> Result<Term> {
        match result {
            ReturnType::Type(_, declared) => self.declared(declared),
            ReturnType::Default => Ok(self.nothing(span)),
        }
    }

    /// Lowers a struct or an enum of the block, once, and gives a term that names it at `span`.
    pub fn declaration(&mut self, own: Declaration<'a>, span: Span) -> Result<Term> {
        if !admits_doubles(own.generics, &self.scopes[0]) {
            return Err(Error::new(
                span,
                format!("`{}` must be able to take `f64` for each type parameter", own.name),
            ));
        }
        let is_under_way = |index: &u32| self.items[*index as usize].kind == Kind::Nothing;
        if self.indices.get(&std::ptr::from_ref(own.item)).is_some_and(is_under_way) {
            return Err(Error::new(span, "this type is defined by itself"));
        }
        self.item_by(own.item, 0, span, |lowering| {
            let span = own.name.span();
            lowering.generics(own.generics)?;
            let identity =
                lowering.outside(concrete(own.own_type(), &own.generics.params), span, OutsideKind::Identity);
            let mut parts = vec![identity, lowering.derived_traits(own)];
            for (variant, fields) in own.variants() {
                parts.push(lowering.variant(own, variant, fields)?);
            }
            Ok(lowering.named(Kind::Declaration, &name_of(own.name), span, parts))
        })
    }

    fn derived_traits(&mut self, own: Declaration) -> Term {
        let mut names = Vec::new();
        for path in derived(own.attributes) {
            let last = path.segments.last().map(|last| (name_of(&last.ident), last.ident.span()));
            if let Some((name, span)) = last.filter(|(name, _)| DERIVES.contains(&&**name)) {
                names.push(self.named(Kind::Nothing, &name, span, []));
                self.assume(path.to_token_stream(), span, Meaning::Derive(name));
            }
        }
        self.term(Kind::Tuple, own.name.span(), names)
    }

    fn variant(
        &mut self,
        own: Declaration,
        variant: Option<&'a syn::Variant>,
        fields: &'a syn::Fields,
    ) -> Result<Term> {
        let span = variant.map_or(own.name.span(), |variant| variant.ident.span());
        let discriminant = variant.and_then(|variant| variant.discriminant.as_ref()).map(|(_, value)| value);
        let mut parts = vec![self.optional(discriminant, span)?];
        for (member, field) in fields.members().zip(fields) {
            // A field of a type that is not supported may still be carried.
            let mark = self.mark();
            let declared = self.declared(&field.ty).unwrap_or_else(|_| {
                self.go_back_to(&mark);
                self.has_unreadable_values = true;
                self.nothing(span)
            });
            let entry = self.named(Kind::Entry, &name_of_member(&member), span, [declared]);
            parts.push(Term {
                number: length_parameter(own.generics, &field.ty).map_or(0, |position| position as u32 + 1),
                ..entry
            });
        }
        let is_default = variant.is_some_and(|variant| has_attribute(&variant.attrs, "default"));
        let name = variant.map(|variant| name_of(&variant.ident)).unwrap_or_default();
        Ok(Term { number: is_default.into(), ..self.named(Kind::Variant, &name, span, parts) })
    }
}

pub fn name_of_member(member: &syn::Member) -> String {
    match member {
        syn::Member::Named(name) => name.unraw().to_string(),
        syn::Member::Unnamed(index) => index.index.to_string(),
    }
}

/// The position of the const generic that is the length of this array type.
fn length_parameter(generics: &Generics, declared: &syn::Type) -> Option<usize> {
    let syn::Type::Array(array) = declared else { return None };
    let mut parameters = generics.params.iter().filter(|own| !matches!(own, GenericParam::Lifetime(_)));
    parameters.position(|own| name_of_parameter(own) == array.len.to_token_stream().to_string())
}

/// The number in `#[unroll(n)]`, or 0.
fn passes_asked_for(function: &ItemFn) -> Result<u32> {
    let Some(attribute) = function.attrs.iter().find(|one| one.path().is_ident("unroll")) else {
        return Ok(0);
    };
    match attribute.parse_args::<syn::LitInt>().and_then(|number| number.base10_parse()) {
        Ok(passes @ 1..=MOST_PASSES) => Ok(passes),
        _ => refuse(
            attribute,
            format!("write a number of passes from 1 to {MOST_PASSES}, as in `#[unroll(500)]`"),
        ),
    }
}
