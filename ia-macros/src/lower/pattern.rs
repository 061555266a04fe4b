//! Patterns.

use ia_core::language::{Kind, Term};
use proc_macro2::Span;
use syn::spanned::Spanned;
use syn::{Ident, Pat, RangeLimits, Result};

use super::items::name_of_member;
use super::lowering::Lowering;
use super::names::Position;
use super::scope::PlainPath;
use super::tokens::{is_capitalised, name_of, refuse};

/// Whether a pattern may fail to fit. Only then can a lone name be a constant or a variant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fit {
    Always,
    Perhaps,
}

/// The bindings so far of one pattern, whose alternatives share them.
struct Bound {
    fit: Fit,
    names: Vec<Term>,
}

impl<'a> Lowering<'a> {
    pub fn pattern(&mut self, pattern: &'a Pat, fit: Fit) -> Result<Term> {
        self.part_of_pattern(pattern, &mut Bound { fit, names: Vec::new() })
    }

    fn part_of_pattern(&mut self, pattern: &'a Pat, bound: &mut Bound) -> Result<Term> {
        let span = pattern.span();
        let (kind, parts): (_, Vec<_>) = match pattern {
            Pat::Wild(_) => (Kind::Nothing, Vec::new()),
            Pat::Rest(_) => (Kind::Rest, Vec::new()),
            Pat::Reference(inner) => (Kind::Dereference, vec![&*inner.pat]),
            Pat::Slice(all) => (Kind::Array, all.elems.iter().collect()),
            Pat::Tuple(all) => (Kind::Tuple, all.elems.iter().collect()),
            Pat::Or(all) => (Kind::Either, all.cases.iter().collect()),
            Pat::Paren(inner) => return self.part_of_pattern(&inner.pat, bound),
            Pat::Type(typed) => return self.typed_as(typed, bound.fit),
            Pat::Ident(name) => return self.name_pattern(name, bound),
            Pat::Lit(literal) => {
                return self.literal(&literal.lit).map(|value| self.term(Kind::Equal, span, [value]));
            }
            Pat::Path(path) => {
                return self.path(path, Position::Value).map(|value| self.term(Kind::Equal, span, [value]));
            }
            Pat::Range(range) => {
                let parts = [
                    self.optional(range.start.as_deref(), span)?,
                    self.optional(range.end.as_deref(), span)?,
                ];
                return Ok(self.numbered(
                    Kind::Range,
                    matches!(range.limits, RangeLimits::Closed(_)).into(),
                    span,
                    parts,
                ));
            }
            Pat::Struct(record) if record.qself.is_none() => {
                let fields = record.fields.iter().map(|field| (name_of_member(&field.member), &*field.pat));
                return self.record_pattern(&record.path, fields.collect(), bound);
            }
            Pat::TupleStruct(record) if record.qself.is_none() => {
                let written: Vec<_> =
                    record.elems.iter().take_while(|part| !matches!(part, Pat::Rest(_))).collect();
                if written.len() + 1 < record.elems.len() {
                    return refuse(
                        pattern,
                        "`..` is supported only at the end here: write `_` for each field",
                    );
                }
                let fields = written.into_iter().enumerate().map(|(index, part)| (index.to_string(), part));
                return self.record_pattern(&record.path, fields.collect(), bound);
            }
            _ => return refuse(pattern, "this pattern is not supported: write `if` and `else`"),
        };
        let parts = self.nested(span, |lowering| {
            parts.into_iter().map(|part| lowering.part_of_pattern(part, bound)).collect()
        })?;
        Ok(self.term(kind, span, Vec::into_iter(parts)))
    }

    fn name_pattern(&mut self, pattern: &'a syn::PatIdent, bound: &mut Bound) -> Result<Term> {
        let (name, span) = (&pattern.ident, pattern.ident.span());
        if let (Some(token), Some(_)) = (&pattern.by_ref, &pattern.mutability) {
            return refuse(
                token,
                "`ref mut` is not supported: write `&mut` before the value that is matched",
            );
        }
        let is_lone = pattern.by_ref.is_none() && pattern.mutability.is_none() && pattern.subpat.is_none();
        if is_lone && bound.fit == Fit::Perhaps {
            if is_capitalised(name) {
                return self.named_value(name).map(|value| self.term(Kind::Equal, span, [value]));
            }
            self.assume_binding(name)?;
        }
        let binding = bound
            .names
            .iter()
            .find(|known| *known.text == name_of(name))
            .cloned()
            .unwrap_or_else(|| self.bind(name));
        bound.names.push(binding.clone());
        self.mutable.extend(pattern.mutability.map(|_| binding.number));
        match pattern.subpat.as_ref().map(|(_, inner)| &**inner) {
            None if pattern.mutability.is_some() => {
                Ok(Term { parts: [self.nothing(span)].into(), ..binding })
            }
            None => Ok(binding),
            Some(Pat::Rest(_)) => Ok(self.term(Kind::Rest, span, [binding])),
            Some(inner) => {
                self.part_of_pattern(inner, bound).map(|inner| self.term(Kind::Both, span, [binding, inner]))
            }
        }
    }

    /// The constant or the variant of this name. If there is none, the compiler says so.
    fn named_value(&mut self, name: &Ident) -> Result<Term> {
        match self.lone_name(name)? {
            Some(found) if found.kind == Kind::Local => {
                return refuse(name, "this pattern binds a new name: write it in lower case");
            }
            Some(found) => return Ok(found),
            None => {}
        }
        let path = self.expanded(PlainPath { is_absolute: false, segments: vec![name.clone()] })?;
        Ok(match self.variant_in_sight(None, &path)? {
            Some((owner, variant)) => self.named(Kind::Associated, &variant, name.span(), [owner]),
            None => self.outside_constant(&path, name.span()),
        })
    }

    fn record_pattern(
        &mut self,
        path: &'a syn::Path,
        fields: Vec<(String, &'a Pat)>,
        bound: &mut Bound,
    ) -> Result<Term> {
        let ((owner, variant), span) = (self.record_path(path)?, path.span());
        let mut parts = vec![owner, self.nothing(span)];
        for (name, field) in fields {
            let inner = self.nested(span, |lowering| lowering.part_of_pattern(field, bound))?;
            parts.push(self.named(Kind::Entry, &name, field.span(), [inner]));
        }
        Ok(self.named(Kind::Record, &variant, span, parts))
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
        self.typed_as(typed, Fit::Always)
    }

    fn typed_as(&mut self, typed: &'a syn::PatType, fit: Fit) -> Result<Term> {
        let declared = self.declared(&typed.ty)?;
        let pattern = self.pattern(&typed.pat, fit)?;
        let is_aliased = |name| {
            self.scopes.iter().any(|scope| scope.alias(&Ident::new(name, Span::call_site())).is_some())
        };
        if !is_aliased("f64") && !is_aliased("f32") {
            self.evidence.note_declaration(&pattern, &typed.ty);
        }
        Ok(self.term(Kind::Typed, self.span_of(&pattern), [pattern, declared]))
    }
}
