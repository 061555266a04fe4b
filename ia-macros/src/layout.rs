//! How the numbers of a type are arranged, as far as its text shows.

use std::collections::HashMap;

use ia_core::language::{MAX_DEPTH, is_integer_type};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{GenericArgument, GenericParam, Generics, PathSegment, Result, Type};

use crate::lower::{
    Scope, mentions, name_of, name_of_parameter, refuse, replaced, stand_in, standard_type,
    timeless_arguments,
};

/// The most fields in a tuple that generated code can read.
const MAX_FIELDS: usize = 6;

pub enum Layout {
    Real,
    /// An integer or a `bool`.
    Discrete,
    Array(Box<Self>, TokenStream),
    Tuple(Vec<Self>),
    /// One of the block's, with its fields.
    Struct(Vec<Self>),
    /// A slice or a vector.
    Slice(Box<Self>),
    /// An `Option` or a `Result`.
    Fallible(Box<Self>),
    /// A type from outside the block.
    Outside(TokenStream),
    /// An enum, or a field that cannot be read.
    Other,
}

impl Layout {
    /// The type must have `f64` in the place of each type parameter.
    pub fn of(declared: &Type, scope: &Scope) -> Result<Self> {
        Self::within(declared, scope, MAX_DEPTH / 4)
    }

    /// The same, for floats in arrays and tuples.
    pub fn of_floats(declared: &Type, scope: &Scope) -> Result<Self> {
        match Self::of(declared, scope)? {
            layout if layout.is_floats() => Ok(layout),
            _ => refuse(declared, "expected `f64`, or arrays and tuples of it"),
        }
    }

    fn within(declared: &Type, scope: &Scope, depth: usize) -> Result<Self> {
        let inner = |part| Self::within(part, scope, depth - 1);
        match declared {
            _ if depth == 0 => refuse(declared, "this type is defined by itself"),
            Type::Paren(syn::TypeParen { elem, .. })
            | Type::Group(syn::TypeGroup { elem, .. })
            | Type::Reference(syn::TypeReference { elem, mutability: None, .. }) => inner(elem),
            Type::Array(array) => Ok(Self::Array(Box::new(inner(&array.elem)?), array.len.to_token_stream())),
            Type::Slice(slice) => Ok(Self::Slice(Box::new(inner(&slice.elem)?))),
            Type::Tuple(tuple) => {
                let fields: Vec<_> = tuple.elems.iter().map(inner).collect::<Result<_>>()?;
                Ok(if fields.len() > MAX_FIELDS { Self::Struct(fields) } else { Self::Tuple(fields) })
            }
            Type::Path(name) if let (None, Some(last)) = (&name.qself, name.path.segments.last()) => {
                let is_lone = name.path.segments.len() == 1 && name.path.leading_colon.is_none();
                Self::named(declared, last, is_lone, scope, depth - 1)
            }
            Type::Reference(_) => {
                refuse(declared, "a function for the solvers changes nothing: return the results by value")
            }
            _ => refuse(
                declared,
                "the solvers cannot give this: call the function from another, which takes only numbers and data",
            ),
        }
    }

    fn named(
        declared: &Type,
        last: &PathSegment,
        is_lone: bool,
        scope: &Scope,
        depth: usize,
    ) -> Result<Self> {
        let arguments = timeless_arguments(&last.arguments);
        let instance =
            |part: &Type, generics| Self::within(&with_arguments(part, generics, &arguments)?, scope, depth);
        if let Some(alias) = scope.alias(&last.ident).filter(|_| is_lone) {
            return instance(&alias.ty, &alias.generics);
        }
        if let Some(own) = scope.declaration(&last.ident).filter(|_| is_lone) {
            let [(None, fields)] = own.variants()[..] else { return Ok(Self::Other) };
            let is_own = |field: &syn::Field| mentions(field.ty.to_token_stream(), &[own.name]);
            let layout = |field: &syn::Field| {
                if is_own(field) {
                    Self::Other
                } else {
                    instance(&field.ty, own.generics).unwrap_or(Self::Other)
                }
            };
            return Ok(Self::Struct(fields.iter().map(layout).collect()));
        }
        let first = || match arguments.first() {
            Some(GenericArgument::Type(first)) => Self::within(first, scope, depth),
            _ => Ok(Self::Other),
        };
        Ok(match (standard_type(last), &*name_of(&last.ident)) {
            (Some("Vec"), _) => Self::Slice(Box::new(first()?)),
            (Some("Box"), _) => first()?,
            (Some("PhantomData"), _) => Self::Tuple(Vec::new()),
            (Some(_), _) => Self::Fallible(Box::new(first()?)),
            (None, "f64" | "f32") => Self::Real,
            (None, name) if name == "bool" || name == "char" || is_integer_type(name) => Self::Discrete,
            (None, "str" | "String" | "Ordering") => Self::Other,
            _ => Self::Outside(declared.to_token_stream()),
        })
    }

    /// Whether it and all inside it pass the test.
    pub fn is_made_of(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self)
            && match self {
                Self::Array(inner, _) | Self::Slice(inner) | Self::Fallible(inner) => inner.is_made_of(test),
                Self::Tuple(all) | Self::Struct(all) => all.iter().all(|one| one.is_made_of(test)),
                _ => true,
            }
    }

    /// Whether it is floats in arrays and tuples.
    pub fn is_floats(&self) -> bool {
        self.is_made_of(&|part| matches!(part, Self::Real | Self::Array(..) | Self::Tuple(_)))
    }

    /// Whether its text shows how many numbers it holds, as a result.
    pub fn is_counted(&self) -> bool {
        self.is_made_of(&|part| !matches!(part, Self::Slice(_) | Self::Outside(_) | Self::Other))
    }

    /// Its type, with intervals for numbers. A struct is an array of its numbers.
    pub fn mirrored(&self) -> TokenStream {
        self.with_numbers(&quote!(::ia::Interval))
    }

    fn with_numbers(&self, number: &TokenStream) -> TokenStream {
        match self {
            Self::Real | Self::Discrete | Self::Other => number.clone(),
            Self::Array(element, length) => {
                let element = element.with_numbers(number);
                quote!([#element; #length])
            }
            Self::Tuple(fields) => {
                let fields = fields.iter().map(|field| field.with_numbers(number));
                quote!((#(#fields,)*))
            }
            Self::Struct(_) => {
                let count = self.count();
                quote!([#number; #count])
            }
            Self::Slice(element) => {
                let element = element.with_numbers(number);
                quote!([#element])
            }
            Self::Fallible(payload) => payload.with_numbers(number),
            Self::Outside(written) => quote!(<#written as ::ia::__private::Numbers>::Mirror),
        }
    }

    /// Adds the type of each array in it.
    pub fn collect_arrays(&self, arrays: &mut Vec<TokenStream>) {
        match self {
            Self::Array(element, _) => {
                arrays.push(self.with_numbers(&quote!(::core::primitive::f64)));
                element.collect_arrays(arrays);
            }
            Self::Tuple(fields) => fields.iter().for_each(|field| field.collect_arrays(arrays)),
            _ => {}
        }
    }

    /// Adds each type from outside in it.
    pub fn collect_outside(&self, types: &mut Vec<TokenStream>) {
        match self {
            Self::Outside(written) => types.push(written.clone()),
            Self::Array(inner, _) | Self::Slice(inner) | Self::Fallible(inner) => {
                inner.collect_outside(types)
            }
            Self::Tuple(all) | Self::Struct(all) => all.iter().for_each(|one| one.collect_outside(types)),
            _ => {}
        }
    }

    /// How many numbers it holds, if every length is a literal.
    pub fn literal_count(&self) -> Option<usize> {
        match self {
            Self::Real | Self::Discrete => Some(1),
            Self::Array(element, length) => element
                .literal_count()?
                .checked_mul(syn::parse2::<syn::LitInt>(length.clone()).ok()?.base10_parse().ok()?),
            Self::Tuple(fields) | Self::Struct(fields) => {
                fields.iter().try_fold(0_usize, |sum, field| sum.checked_add(field.literal_count()?))
            }
            Self::Fallible(payload) => payload.literal_count(),
            Self::Slice(_) | Self::Outside(_) | Self::Other => None,
        }
    }

    /// An expression for how many numbers it holds.
    pub fn count(&self) -> TokenStream {
        match (self.literal_count(), self) {
            (Some(count), _) => proc_macro2::Literal::usize_unsuffixed(count).into_token_stream(),
            (_, Self::Array(element, length)) if matches!(**element, Self::Real) => length.clone(),
            (_, Self::Tuple(fields) | Self::Struct(fields)) if fields.len() == 1 => fields[0].count(),
            (_, Self::Tuple(fields) | Self::Struct(fields)) => {
                let counts = fields.iter().map(Self::count);
                quote!(#((#counts))+*)
            }
            _ => {
                let mirrored = self.mirrored();
                quote!(<#mirrored as ::ia::__private::Shape>::LEN)
            }
        }
    }
}

/// A type inside a generic declaration, with the arguments in the place of its parameters.
fn with_arguments(part: &Type, generics: &Generics, arguments: &[&GenericArgument]) -> Result<Type> {
    let parameters = generics.params.iter().filter(|own| !matches!(own, GenericParam::Lifetime(_)));
    let meaning = |(index, own)| {
        (
            name_of_parameter(own),
            arguments.get(index).map_or_else(|| stand_in(own), ToTokens::to_token_stream),
        )
    };
    let meanings: HashMap<_, _> = parameters.enumerate().map(meaning).collect();
    syn::parse2(replaced(part.to_token_stream(), &|name, _| {
        meanings.get(&name_of(name)).map(|new| (new.clone(), 0))
    }))
}
