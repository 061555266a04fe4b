//! `interval!`.

use ia_core::language::{self, Kind, Term, Unit, is_number_method};
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{Error, Expr, Result, Token};

use crate::lower::{Lowering, Scope, check_attributes, check_nesting};
use crate::meaning::check_paths;
use crate::source::standard_names;

const NOT_CONSTANT: &str = "`interval!` takes literals and the constants of `f64`: for other values, \
                            write `Interval::new(inf, sup)` or `Interval::from(x)`";

pub fn expand(input: TokenStream) -> Result<TokenStream> {
    check_nesting(input.clone())?;
    check_attributes(input.clone(), 0)?;
    let bounds = Punctuated::<Expr, Token![,]>::parse_terminated.parse2(input)?;
    match (bounds.first(), bounds.last()) {
        (Some(lower), Some(upper)) if bounds.len() <= 2 => enclose(lower, upper),
        _ => Err(Error::new(Span::call_site(), "write `interval!(value)` or `interval!(lower, upper)`")),
    }
}

/// A constant expression for the interval between two constants.
pub fn enclose(lower: &Expr, upper: &Expr) -> Result<TokenStream> {
    let mut lowering = Lowering::new(Scope::default(), &[]);
    lowering.unknown_name_advice =
        "for a run-time value, write `Interval::new(inf, sup)` or `Interval::from(x)`";
    let bounds = [as_real(&lowering.expression(lower)?), as_real(&lowering.expression(upper)?)];
    if let Some(unseen) = lowering.outside.iter().find(|outside| outside.standard().is_none()) {
        return Err(Error::new(unseen.span, NOT_CONSTANT));
    }
    let entry = lowering.term(Kind::Tuple, lowering.span_of(&bounds[0]), bounds);
    lowering.finish(entry)?;
    let interval = language::interval(&Unit::new(lowering.items.clone()))
        .map_err(|halt| lowering.error(&halt).unwrap_or_else(|| Error::new_spanned(lower, NOT_CONSTANT)))?;
    let guards = standard_names(&lowering).map(|(outside, is_standard)| {
        let message =
            format!("`{}` is not the standard constant: write `Interval::from` for it", outside.tokens);
        quote_spanned!(outside.span=> const _: () = ::core::assert!(#is_standard, #message);)
    });
    let checks = check_paths(&lowering.assumed);
    let (inf, sup) = (interval.inf().to_bits(), interval.sup().to_bits());
    Ok(quote!({
        #(#guards)*
        #checks
        ::ia::__private::between(::core::primitive::f64::from_bits(#inf),
            ::core::primitive::f64::from_bits(#sup))
    }))
}

pub fn stub(error: &Error) -> TokenStream {
    let error = error.to_compile_error();
    quote!({ #error ::ia::Interval::EMPTY })
}

/// Reads the whole literals in arithmetic as real numbers, so that `1/3` is a third. Indices, exponents of
/// `powi` and whatever is cast stay integers.
pub fn as_real(term: &Term) -> Term {
    let is_real_method = |name: &str| is_number_method(name) && name != "pow";
    let real_parts = match term.kind {
        Kind::Integer if term.parts.is_empty() => return Term { kind: Kind::Real, ..term.clone() },
        Kind::Chain | Kind::Operator | Kind::Negate | Kind::Array | Kind::Tuple => 0..usize::MAX,
        Kind::Repeat => 0..1,
        Kind::If => 1..3,
        Kind::Block => term.parts.len() - 1..usize::MAX,
        Kind::Method | Kind::Call if [term, &term.parts[0]].iter().any(|name| &*name.text == "powi") => 1..2,
        Kind::Method if is_real_method(&term.text) => 1..usize::MAX,
        Kind::Call if term.parts[0].kind == Kind::Builtin && is_real_method(&term.parts[0].text) => {
            1..usize::MAX
        }
        _ => return term.clone(),
    };
    let parts = term.parts.iter().enumerate();
    let parts =
        parts.map(|(index, part)| if real_parts.contains(&index) { as_real(part) } else { part.clone() });
    Term { parts: parts.collect(), ..term.clone() }
}
