//! Types.

use ia_core::language::{Kind, Term, is_integer_type};
use proc_macro2::Span;
use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{GenericArgument, GenericParam, Ident, ItemType, PathSegment, Result, Type};

use super::generics::{Bounds, concrete, is_among};
use super::lowering::{Lowering, TypeParameter};
use super::outside::{Meaning, OutsideKind};
use super::scope::PlainPath;
use super::tokens::{mentions, name_of, name_of_parameter, refuse, timeless_arguments};

/// Standard types that hold no number that could be followed.
const UNREADABLE: &str =
    "String Formatter HashMap BTreeMap HashSet BTreeSet VecDeque Cell RefCell Rc Mutex Cow";

/// The name of the standard type that a path's last segment seems to be, if it has the arguments for it.
pub fn standard_type(last: &PathSegment) -> Option<&'static str> {
    let arities = [("Vec", 1), ("Box", 1), ("Option", 1), ("Result", 1), ("Result", 2), ("PhantomData", 1)];
    let count = timeless_arguments(&last.arguments).len();
    arities.into_iter().find(|&(name, arity)| last.ident == name && count == arity).map(|(name, _)| name)
}

impl<'a> Lowering<'a> {
    pub fn declared(&mut self, declared: &'a Type) -> Result<Term> {
        let span = declared.span();
        self.nested(span, |lowering| match declared {
            Type::Reference(syn::TypeReference { elem, mutability: Some(_), .. }) => {
                lowering.declared(elem).map(|inner| lowering.term(Kind::Borrow, span, [inner]))
            }
            Type::Paren(syn::TypeParen { elem, .. })
            | Type::Group(syn::TypeGroup { elem, .. })
            | Type::Reference(syn::TypeReference { elem, .. }) => lowering.declared(elem),
            Type::ImplTrait(syn::TypeImplTrait { bounds, .. })
            | Type::TraitObject(syn::TypeTraitObject { bounds, .. }) => {
                let bounds = Bounds::of(bounds, &lowering.scopes[0])?;
                if !bounds.declared.is_empty() || !bounds.numeric.is_empty() {
                    return refuse(
                        declared,
                        "the methods of this type cannot be seen: write a type parameter",
                    );
                }
                Ok(lowering.nothing(span))
            }
            Type::Infer(_) | Type::FnPtr(_) | Type::Never(_) => Ok(lowering.nothing(span)),
            Type::Slice(slice) => lowering.array_type(&slice.elem, None, span),
            Type::Array(array) => lowering.array_type(&array.elem, Some(&array.len), span),
            Type::Tuple(tuple) => {
                let parts =
                    tuple.elems.iter().map(|part| lowering.declared(part)).collect::<Result<Vec<_>>>()?;
                Ok(lowering.term(Kind::Tuple, span, parts))
            }
            Type::Path(name) if name.qself.is_none() => {
                lowering.named_type(&name.path, name.path.segments.len())
            }
            // Such as `<T as Add>::Output`. The value will show.
            Type::Path(_) => Ok(lowering.nothing(span)),
            _ => unknown_type(declared),
        })
    }

    fn array_type(&mut self, element: &'a Type, length: Option<&'a syn::Expr>, span: Span) -> Result<Term> {
        let parts = [self.declared(element)?, self.optional(length, span)?];
        Ok(self.term(Kind::Repeat, span, parts))
    }

    /// The type that the first `count` segments of a path name.
    pub(super) fn named_type(&mut self, path: &'a syn::Path, count: usize) -> Result<Term> {
        let (first, last) = (&path.segments[0], &path.segments[count - 1]);
        let (span, is_relative) = (last.ident.span(), path.leading_colon.is_none());
        if let Some(parameter) =
            self.around.type_parameters.get(&name_of(&first.ident)).filter(|_| is_relative)
        {
            return Ok(match parameter.clone() {
                _ if count > 1 => self.nothing(span),
                TypeParameter::Given(term) => term,
                TypeParameter::Open(bounds) if bounds.is_float() => {
                    self.named(Kind::RealType, "f64", span, [])
                }
                TypeParameter::Open(bounds) if bounds.excludes_doubles => self.nothing(span),
                TypeParameter::Open(_) => self.term(Kind::GenericType, span, []),
            });
        }
        // An associated type, such as `Point<T>::Output`. The value will show.
        if path.segments.iter().take(count - 1).any(|segment| !segment.arguments.is_none()) {
            return Ok(self.nothing(span));
        }
        let written =
            PlainPath { segments: PlainPath::of(path).segments[..count].to_vec(), ..PlainPath::of(path) };
        self.resolved_type(written, last)
    }

    /// The type at a path, whose last segment is written as `last`.
    pub(super) fn resolved_type(&mut self, written: PlainPath, last: &'a PathSegment) -> Result<Term> {
        let arguments = timeless_arguments(&last.arguments);
        if let Some(own) = self.type_in_sight(&written, &arguments)? {
            return Ok(own);
        }
        let (path, span) = (self.expanded(written)?, last.ident.span());
        if let Some(name) = standard_type(last) {
            self.assume(path.to_token_stream(), span, Meaning::Generic(name.into(), arguments.len()));
            return self.standard_generic(name, &arguments, span);
        }
        self.plain_type(&path, &last.ident, last.arguments.to_token_stream())
    }

    /// An alias, a struct or an enum that is in sight under this name.
    pub(super) fn type_in_sight(
        &mut self,
        written: &PlainPath,
        arguments: &[&'a GenericArgument],
    ) -> Result<Option<Term>> {
        let ([name], false) = (&written.segments[..], written.is_absolute) else { return Ok(None) };
        for (level, scope) in self.scopes.iter().enumerate().rev() {
            if let Some(alias) = scope.alias(name) {
                return self.aliased(alias, level, arguments).map(Some);
            }
            if let Some(own) = scope.declaration(name) {
                let mut parts = vec![self.declaration(own, name.span())?];
                for argument in arguments {
                    parts.push(self.generic_argument(argument, name.span())?);
                }
                return Ok(Some(self.term(Kind::NamedType, name.span(), parts)));
            }
            if scope.items.imports.contains_key(&name_of(name)) {
                break;
            }
        }
        Ok(None)
    }

    fn aliased(
        &mut self,
        alias: &'a ItemType,
        level: usize,
        arguments: &[&'a GenericArgument],
    ) -> Result<Term> {
        let mut given = Vec::new();
        let parameters = alias.generics.params.iter().filter(|own| !matches!(own, GenericParam::Lifetime(_)));
        for (index, parameter) in parameters.enumerate() {
            let term = match (parameter, arguments.get(index)) {
                (GenericParam::Type(_), Some(GenericArgument::Type(argument))) => self.declared(argument)?,
                (GenericParam::Type(_), None) => self.nothing(alias.ident.span()),
                _ => return refuse(parameter, "an alias can be generic only over types: write the type out"),
            };
            given.push((name_of_parameter(parameter), TypeParameter::Given(term)));
        }
        self.in_scope_of(level, |lowering| {
            lowering.around.generics.extend(alias.generics.params.iter().cloned());
            lowering.around.type_parameters.extend(given);
            lowering.declared(&alias.ty)
        })
    }

    fn standard_generic(
        &mut self,
        name: &str,
        arguments: &[&'a GenericArgument],
        span: Span,
    ) -> Result<Term> {
        let GenericArgument::Type(first) = arguments[0] else { return unknown_type(arguments[0]) };
        match name {
            "Vec" => self.array_type(first, None, span),
            "Box" => self.declared(first),
            "PhantomData" => Ok(self.term(Kind::Tuple, span, [])),
            "Option" => {
                self.declared(first).map(|payload| self.named(Kind::StandardType, name, span, [payload]))
            }
            _ => {
                let success = self.declared(first)?;
                let failure = match arguments.get(1) {
                    Some(GenericArgument::Type(error)) => {
                        self.if_in_sight(|lowering| lowering.declared(error))
                    }
                    _ => None,
                };
                let failure = failure.unwrap_or_else(|| self.nothing(span));
                Ok(self.named(Kind::StandardType, name, span, [success, failure]))
            }
        }
    }

    /// A primitive type, or one from outside the block.
    pub(super) fn plain_type(
        &mut self,
        path: &PlainPath,
        last: &Ident,
        arguments: proc_macro2::TokenStream,
    ) -> Result<Term> {
        let (name, span) = (name_of(last), last.span());
        let primitive = match &*name {
            "f64" | "f32" => self.named(Kind::RealType, &name, span, []),
            "bool" => self.term(Kind::TruthType, span, []),
            "char" => self.named(Kind::IntegerType, "u32", span, []),
            "str" => {
                self.has_unreadable_values = true;
                return Ok(self.nothing(span));
            }
            "Ordering" => {
                self.assume(path.to_token_stream(), span, Meaning::Generic(name.clone(), 0));
                return Ok(self.named(Kind::StandardType, &name, span, []));
            }
            _ if is_integer_type(&name) => self.named(Kind::IntegerType, &name, span, []),
            _ if is_among(UNREADABLE, last) || name == "Result" || path.below_standard_root().is_some() => {
                return unknown_type(last);
            }
            _ => return self.outside_type(quote::quote!(#path #arguments), last),
        };
        // After `use std::f64`, the name of the type still means the type.
        if path.below_standard_root().is_none_or(|rest| rest != [name.clone()]) {
            self.assume_standard(path.to_token_stream(), span, &[&name]);
        }
        Ok(primitive)
    }

    fn outside_type(&mut self, written: proc_macro2::TokenStream, name: &Ident) -> Result<Term> {
        // In its own `impl`, a type's generic arguments may be left out.
        let is_lone = written.clone().into_iter().count() == 1;
        let is_owner = |owner: &&Type| match owner {
            Type::Path(own) => is_lone && own.path.segments.len() == 1 && own.path.segments[0].ident == *name,
            _ => false,
        };
        let written = self.around.owner.filter(is_owner).map_or(written.clone(), ToTokens::to_token_stream);
        let is_unfit =
            |own: &GenericParam| match (own, self.around.type_parameters.get(&name_of_parameter(own))) {
                (GenericParam::Type(own), Some(TypeParameter::Open(bounds))) => {
                    bounds.excludes_doubles && mentions(written.clone(), &[&own.ident])
                }
                _ => false,
            };
        if self.around.generics.iter().any(is_unfit) {
            return unknown_type(name);
        }
        let outside = self.outside(concrete(written, &self.around.generics), name.span(), OutsideKind::Type);
        Ok(self.term(Kind::NamedType, name.span(), [outside]))
    }

    /// The value of a const argument. A type says nothing.
    pub(super) fn generic_argument(&mut self, argument: &'a GenericArgument, span: Span) -> Result<Term> {
        let name = match argument {
            GenericArgument::Const(value) => return self.expression(value),
            GenericArgument::Type(Type::Path(name)) if name.qself.is_none() => &name.path,
            _ => return Ok(self.nothing(span)),
        };
        let Some(last) = name.segments.last().filter(|last| last.arguments.is_none()) else {
            return Ok(self.nothing(span));
        };
        if let Some(found) = name.get_ident().map(|ident| self.lone_name(ident)).transpose()?.flatten() {
            return Ok(found);
        }
        let is_type = self.around.type_parameters.contains_key(&name_of(&last.ident))
            || self
                .scopes
                .iter()
                .any(|scope| scope.alias(&last.ident).is_some() || scope.declaration(&last.ident).is_some());
        // It may be `f32`, which matters to the items of a type parameter.
        if last.ident == "f32" || self.scopes.iter().any(|scope| scope.alias(&last.ident).is_some()) {
            let own = self.if_in_sight(|lowering| lowering.named_type(name, name.segments.len()));
            return Ok(own.filter(|own| own.kind == Kind::RealType).unwrap_or_else(|| self.nothing(span)));
        }
        if is_type || name_of(&last.ident).contains(char::is_lowercase) {
            return Ok(self.nothing(span));
        }
        let path = self.expanded(PlainPath::of(name))?;
        Ok(self.outside_constant(&path, span))
    }

    pub(super) fn assume_numeric(&mut self, path: &syn::Path) -> Result<()> {
        let written = self.expanded(PlainPath::of(path))?;
        if let Some(last) = path.segments.last() {
            self.assume(written.to_token_stream(), last.ident.span(), Meaning::Numeric(name_of(&last.ident)));
        }
        Ok(())
    }
}

fn unknown_type<T>(tokens: impl ToTokens) -> Result<T> {
    refuse(
        tokens,
        "this type is not supported: use numbers, `bool`, arrays, vectors, tuples, options, structs and enums",
    )
}
