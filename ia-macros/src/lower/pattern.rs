//! Patterns and types.

use ia_core::language::{Kind, Term, is_integer_type};
use proc_macro2::Span;
use syn::spanned::Spanned;
use syn::{GenericArgument, Ident, Pat, Result, Type};

use super::names::generic_arguments;
use super::{Lowering, refuse};

pub const SINGLE_PRECISION: &str = "`f32` rounds in a way that loses the guarantee: use `f64`";

impl<'a> Lowering<'a> {
    pub fn pattern(&mut self, pattern: &'a Pat) -> Result<Term> {
        let span = pattern.span();
        let (kind, parts): (_, Vec<_>) = match pattern {
            Pat::Wild(_) => (Kind::Nothing, Vec::new()),
            Pat::Rest(_) => (Kind::Rest, Vec::new()),
            Pat::Paren(inner) => return self.pattern(&inner.pat),
            Pat::Type(typed) => return self.typed(typed),
            Pat::Ident(name) if name.by_ref.is_none() => {
                match name.subpat.as_ref().map(|(_, inner)| &**inner) {
                    None => {
                        let binding = self.bind(&name.ident);
                        self.mutable.extend(name.mutability.map(|_| binding.number));
                        return Ok(binding);
                    }
                    Some(Pat::Rest(_)) => {
                        let binding = self.bind(&name.ident);
                        return Ok(self.term(Kind::Rest, span, [binding]));
                    }
                    Some(_) => {
                        return refuse(pattern, "`@` is supported only before `..`: use a second `let`");
                    }
                }
            }
            Pat::Reference(inner) => (Kind::Dereference, vec![&*inner.pat]),
            Pat::Slice(all) => (Kind::Array, all.elems.iter().collect()),
            Pat::Tuple(all) => (Kind::Tuple, all.elems.iter().collect()),
            _ => {
                return refuse(
                    pattern,
                    "this pattern is not supported: use names, `_`, arrays, tuples and `&`",
                );
            }
        };
        let parts =
            self.nested(span, |lowering| parts.into_iter().map(|part| lowering.pattern(part)).collect())?;
        Ok(self.term(kind, span, Vec::into_iter(parts)))
    }

    /// Whether the place can be assigned to.
    pub fn is_mutable(&self, place: &Term) -> bool {
        match place.kind {
            Kind::Local => self.mutable.contains(&place.number),
            Kind::Index | Kind::Field => self.is_mutable(&place.parts[0]),
            Kind::Tuple | Kind::Array => place.parts.iter().all(|part| self.is_mutable(part)),
            kind => kind == Kind::Dereference,
        }
    }

    pub(super) fn typed(&mut self, typed: &'a syn::PatType) -> Result<Term> {
        let declared = self.declared(&typed.ty)?;
        let pattern = self.pattern(&typed.pat)?;
        if self.alias(&Ident::new("f64", Span::call_site())).is_none() {
            self.evidence.note_declaration(&pattern, &typed.ty);
        }
        Ok(self.term(Kind::Typed, self.span_of(&pattern), [pattern, declared]))
    }

    pub fn declared(&mut self, declared: &'a Type) -> Result<Term> {
        let span = declared.span();
        self.nested(span, |lowering| match declared {
            Type::Paren(syn::TypeParen { elem, .. })
            | Type::Group(syn::TypeGroup { elem, .. })
            | Type::Reference(syn::TypeReference { elem, .. }) => lowering.declared(elem),
            Type::ImplTrait(opaque) => check_bounds(opaque).map(|()| lowering.nothing(span)),
            Type::Infer(_) | Type::FnPtr(_) => Ok(lowering.nothing(span)),
            Type::Slice(slice) => lowering.array_type(&slice.elem, None, span),
            Type::Array(array) => lowering.array_type(&array.elem, Some(&array.len), span),
            Type::Tuple(tuple) => {
                let parts =
                    tuple.elems.iter().map(|part| lowering.declared(part)).collect::<Result<Vec<_>>>()?;
                Ok(lowering.term(Kind::Tuple, span, parts))
            }
            Type::Path(name) if name.qself.is_none() && name.path.segments.len() == 1 => {
                lowering.named_type(&name.path.segments[0])
            }
            _ => unknown_type(declared),
        })
    }

    fn array_type(&mut self, element: &'a Type, length: Option<&'a syn::Expr>, span: Span) -> Result<Term> {
        let parts = [self.declared(element)?, self.optional(length, span)?];
        Ok(self.term(Kind::Repeat, span, parts))
    }

    fn named_type(&mut self, segment: &'a syn::PathSegment) -> Result<Term> {
        let (name, span) = (segment.ident.to_string(), segment.ident.span());
        if let Some((meaning, level)) = self.alias(&segment.ident) {
            return self.in_scope_of(level, |lowering| lowering.declared(meaning));
        }
        self.assume_type(&segment.ident)?;
        match (&*name, &generic_arguments(&segment.arguments)[..]) {
            ("f64", []) => Ok(self.term(Kind::RealType, span, [])),
            ("bool", []) => Ok(self.nothing(span)),
            ("f32", []) => refuse(segment, SINGLE_PRECISION),
            ("Vec", [GenericArgument::Type(element)]) => self.array_type(element, None, span),
            (_, []) if is_integer_type(&name) => Ok(self.named(Kind::IntegerType, &name, span, [])),
            _ => unknown_type(segment),
        }
    }
}

/// A bound's methods come before all others, and so out of the compiler's check. Only standard ones may be named.
fn check_bounds(opaque: &syn::TypeImplTrait) -> Result<()> {
    const STANDARD: &str = "Fn FnMut FnOnce Iterator IntoIterator ExactSizeIterator DoubleEndedIterator Clone Copy Sized Send Sync";
    for bound in &opaque.bounds {
        if let syn::TypeParamBound::Trait(bound) = bound
            && !bound
                .path
                .segments
                .last()
                .is_some_and(|last| STANDARD.split(' ').any(|name| last.ident == name))
        {
            return refuse(bound, "the methods of this trait cannot be seen: name the type");
        }
    }
    Ok(())
}

fn unknown_type<T>(tokens: impl quote::ToTokens) -> Result<T> {
    refuse(
        tokens,
        "this type is not known here: use `f64`, integers, `bool`, arrays and tuples, or an alias in the same block",
    )
}
