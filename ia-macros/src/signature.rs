//! A function's signature, as the generated type shows it.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{Error, Expr, FnArg, Ident, Lit, Pat, PatType, Result, ReturnType, Type};

use crate::lower::{Scope, refuse};

/// The most fields in a tuple that generated code can read.
const MAX_FIELDS: usize = 6;

/// How the real numbers of an argument or a result are arranged.
pub enum Layout<'a> {
    Real,
    Array(Box<Self>, &'a Expr),
    Tuple(Vec<Self>),
}

impl<'a> Layout<'a> {
    pub fn of(declared: &'a Type, scope: &Scope<'a>) -> Result<Self> {
        Self::within(declared, scope, ia_core::language::MAX_DEPTH)
    }

    fn within(declared: &'a Type, scope: &Scope<'a>, depth: usize) -> Result<Self> {
        let inner = |part| Self::within(part, scope, depth - 1);
        match declared {
            _ if depth == 0 => refuse(declared, "this type is defined by itself"),
            Type::Paren(syn::TypeParen { elem, .. })
            | Type::Group(syn::TypeGroup { elem, .. })
            | Type::Reference(syn::TypeReference { elem, mutability: None, .. }) => inner(elem),
            Type::Array(array) => Ok(Self::Array(Box::new(inner(&array.elem)?), &array.len)),
            Type::Tuple(tuple) if tuple.elems.len() > MAX_FIELDS => {
                refuse(tuple, format!("this tuple has more than {MAX_FIELDS} fields: use an array"))
            }
            Type::Tuple(tuple) => tuple.elems.iter().map(inner).collect::<Result<_>>().map(Self::Tuple),
            Type::Path(name)
                if let Some(meaning) = name.path.get_ident().and_then(|name| scope.alias(name)) =>
            {
                inner(meaning)
            }
            Type::Path(name) if name.path.is_ident("f64") => Ok(Self::Real),
            Type::Slice(_) => {
                refuse(declared, "a slice has no fixed length: write `[f64; N]`, with a const generic `N`")
            }
            _ => refuse(
                declared,
                "expected `f64`, or arrays and tuples of it: pass an integer as a const generic, and return results by value",
            ),
        }
    }

    /// Its type, with intervals for numbers.
    pub fn mirrored(&self) -> TokenStream {
        self.with_numbers(&quote!(::ia::Interval))
    }

    fn with_numbers(&self, number: &TokenStream) -> TokenStream {
        match self {
            Self::Real => number.clone(),
            Self::Array(element, length) => {
                let element = element.with_numbers(number);
                quote!([#element; #length])
            }
            Self::Tuple(fields) => {
                let fields = fields.iter().map(|field| field.with_numbers(number));
                quote!((#(#fields,)*))
            }
        }
    }

    /// Adds the type of each array in it.
    pub fn collect_arrays(&self, arrays: &mut Vec<TokenStream>) {
        match self {
            Self::Real => {}
            Self::Array(element, _) => {
                arrays.push(self.with_numbers(&quote!(::core::primitive::f64)));
                element.collect_arrays(arrays);
            }
            Self::Tuple(fields) => fields.iter().for_each(|field| field.collect_arrays(arrays)),
        }
    }

    /// How many numbers it holds, if every length is a literal.
    fn literal_count(&self) -> Option<usize> {
        match self {
            Self::Real => Some(1),
            Self::Array(element, Expr::Lit(syn::ExprLit { lit: Lit::Int(length), .. })) => {
                element.literal_count()?.checked_mul(length.base10_parse().ok()?)
            }
            Self::Array(..) => None,
            Self::Tuple(fields) => {
                fields.iter().try_fold(0_usize, |sum, field| sum.checked_add(field.literal_count()?))
            }
        }
    }

    /// An expression for how many numbers it holds.
    pub fn count(&self) -> TokenStream {
        match (self.literal_count(), self) {
            (Some(count), _) => proc_macro2::Literal::usize_unsuffixed(count).into_token_stream(),
            (_, Self::Array(element, length)) if matches!(**element, Self::Real) => length.to_token_stream(),
            (_, Self::Tuple(fields)) if fields.len() == 1 => fields[0].count(),
            (_, Self::Tuple(fields)) => {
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

pub struct Signature<'a> {
    pub variables: Layout<'a>,
    pub parameters: Vec<(&'a Ident, Layout<'a>)>,
    pub result: Layout<'a>,
}

pub fn is_parameter(argument: &PatType) -> bool {
    argument.attrs.iter().any(|attribute| attribute.path().is_ident("param"))
}

impl<'a> Signature<'a> {
    pub fn of(signature: &'a syn::Signature, scope: &Scope<'a>) -> Result<Self> {
        let (mut variables, mut parameters) = (Vec::new(), Vec::new());
        for argument in &signature.inputs {
            let FnArg::Typed(argument) = argument else { continue };
            let layout = Layout::of(&argument.ty, scope)?;
            match &*argument.pat {
                _ if !is_parameter(argument) => variables.push(layout),
                Pat::Ident(name) => parameters.push((&name.ident, layout)),
                pattern => return refuse(pattern, "a parameter becomes a field, so give it one name"),
            }
        }
        let ReturnType::Type(_, result) = &signature.output else {
            return refuse(
                &signature.ident,
                "this function returns nothing: add `-> f64`, or an array of them",
            );
        };
        Ok(Self { variables: Layout::Tuple(variables), parameters, result: Layout::of(result, scope)? })
    }
}

/// The function's name in UpperCamelCase.
pub fn type_name(function: &Ident) -> Result<Ident> {
    let own = function.unraw().to_string();
    let capitalised = |word: &str| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect::<String>()
    };
    let name: String = own.split('_').map(capitalised).collect();
    if name == own || name == "Self" || !name.starts_with(char::is_alphabetic) {
        let message = "no type can be named after this function: give it a name in snake_case";
        return Err(Error::new(function.span(), message));
    }
    Ok(Ident::new(&name, function.span()))
}

/// Whether one of `names` occurs in the tokens.
pub fn mentions(tokens: TokenStream, names: &[&Ident]) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(ident) => names.contains(&&ident),
        TokenTree::Group(group) => mentions(group.stream(), names),
        _ => false,
    })
}
