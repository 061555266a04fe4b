//! Paths into the standard library and `num-traits`.

use ia_core::language::{
    Kind, ON_TYPE_PARAMETER, THROUGH_BOUND, Term, is_integer_type, is_limit, is_number_method,
    is_number_test, is_standard_method, named_double,
};
use proc_macro2::Span;
use quote::{ToTokens, quote, quote_spanned};
use syn::{GenericArgument, Result};

use super::generics::{FLOAT_TRAITS, is_among};
use super::lowering::{Lowering, TypeParameter};
use super::names::Position;
use super::outside::Meaning;
use super::scope::PlainPath;
use super::tokens::{name_of, refuse};

/// The functions of `num_traits::Float` that give a limit of the type.
const LIMITS: [(&str, &str); 7] = [
    ("epsilon", "EPSILON"),
    ("infinity", "INFINITY"),
    ("neg_infinity", "NEG_INFINITY"),
    ("nan", "NAN"),
    ("max_value", "MAX"),
    ("min_value", "MIN"),
    ("min_positive_value", "MIN_POSITIVE"),
];

/// The standard functions that are followed: the end of each path, and its name in the interpreter.
const FUNCTIONS: [(&[&str], &str); 10] = [
    (&["iter", "zip"], "zip"),
    (&["iter", "once"], "once"),
    (&["mem", "swap"], "swap_places"),
    (&["cmp", "min"], "min"),
    (&["cmp", "max"], "max"),
    (&["Vec", "new"], "new_vec"),
    (&["Vec", "with_capacity"], "new_vec"),
    (&["Box", "new"], "identity"),
    (&["Default", "default"], "default"),
    (&["array", "from_fn"], "from_fn"),
];

fn is_number_type(name: &str) -> bool {
    name == "f64" || name == "f32" || is_integer_type(name)
}

impl<'a> Lowering<'a> {
    fn builtin(&mut self, name: &str, owner: Term, span: Span) -> Term {
        self.want(name);
        self.named(Kind::Builtin, name, span, [owner])
    }

    pub(super) fn constant_of(&mut self, width: &str, name: &str, span: Span) -> Term {
        Term { number: (width == "f32").into(), ..self.named(Kind::Constant, name, span, []) }
    }

    fn number_type(&mut self, name: &str, span: Span) -> Term {
        self.named(if is_integer_type(name) { Kind::IntegerType } else { Kind::RealType }, name, span, [])
    }

    /// `T::name`, for a type parameter `T`. It means what it does for `f64`.
    pub(super) fn item_of_type_parameter(
        &mut self,
        path: &syn::Path,
        position: Position,
    ) -> Result<Option<Term>> {
        let first = self.around.type_parameters.get(&name_of(&path.segments[0].ident));
        let (Some(TypeParameter::Open(bounds)), 2) =
            (first.filter(|_| path.leading_colon.is_none()), path.segments.len())
        else {
            return Ok(None);
        };
        if !bounds.is_float() {
            return refuse(
                path,
                "this type could be an integer: give it the bound `num_traits::Float`, or use `ia::trace`",
            );
        }
        let (bounds, ident) = (bounds.clone(), &path.segments[1].ident);
        let (name, span) = (name_of(ident), ident.span());
        let double = self.number_type("f64", span);
        if bounds.declares(ident) {
            self.through_bounds.insert(name);
            let item = self.associated(double, ident, position);
            return Ok(Some(Term { number: item.number | THROUGH_BOUND | ON_TYPE_PARAMETER, ..item }));
        }
        // Such a name could be from a trait that cannot be seen, unless that of `num-traits` is there too.
        let owner = match &*name {
            "ZERO" => Some("ConstZero"),
            "ONE" => Some("ConstOne"),
            _ if name.starts_with("from_") => Some("FromPrimitive"),
            _ => named_double(&name).map(|_| "FloatConst"),
        };
        if bounds.unknown.is_some() && (owner.is_some_and(|owner| !bounds.has(owner)) || name == "default") {
            return refuse(
                path,
                format!("`{name}` may be from a trait that cannot be seen: use `ia::trace`"),
            );
        }
        let limit = LIMITS.iter().find(|entry| entry.0 == name).map(|entry| entry.1);
        if let Some(constant) = limit.or(named_double(&name).map(|_| &*name)) {
            let value = self.named(Kind::Constant, constant, span, []);
            return Ok(Some(self.named(Kind::Builtin, "constant", span, [double, value])));
        }
        Ok(Some(match &*name {
            "ZERO" => self.named(Kind::Real, "0", span, []),
            "ONE" => self.named(Kind::Real, "1", span, []),
            "from" if bounds.has_from => self.builtin("from", double, span),
            _ if name == "from" || name.strip_prefix("from_").is_some_and(is_number_type) => {
                self.builtin("try_cast", double, span)
            }
            _ if matches!(&*name, "zero" | "one" | "default") || is_standard_method(&name) => {
                self.builtin(&name, double, span)
            }
            _ => {
                return refuse(
                    path,
                    format!("`{name}` is not supported on a type parameter: use `ia::trace`"),
                );
            }
        }))
    }

    /// `None` unless the path seems to lead to something standard.
    pub(super) fn standard(
        &mut self,
        written: &syn::Path,
        path: &PlainPath,
        arguments: &[&'a GenericArgument],
        position: Position,
    ) -> Result<Option<Term>> {
        let last = &path.segments[path.segments.len() - 1];
        let span = written.segments.last().map_or(last.span(), |own| own.ident.span());
        let (all, below_root) = (path.names(), path.below_standard_root());
        let names: Vec<_> = below_root.as_ref().unwrap_or(&all).iter().map(String::as_str).collect();
        let nothing = self.nothing(span);
        let function = FUNCTIONS.iter().find(|(end, _)| match names[..] {
            ["from_fn"] => end[1] == "from_fn",
            _ => names.ends_with(end) && (names.len() == 2 || below_root.is_some()),
        });
        if let Some(&(end, name)) = function {
            self.assume_standard(path.to_token_stream(), span, end);
            let length = arguments
                .get(1)
                .filter(|_| name == "from_fn")
                .map(|length| self.generic_argument(length, span))
                .transpose()?;
            let owner =
                length.map_or(nothing.clone(), |length| self.term(Kind::Repeat, span, [nothing, length]));
            return Ok(Some(self.builtin(name, owner, span)));
        }
        Ok(Some(match names[..] {
            ["ia", "__private", name] if path.is_absolute => match name {
                "panic" => self.term(Kind::Panic, span, []),
                "vector" => self.builtin("identity", nothing, span),
                _ => {
                    self.want("clone");
                    self.builtin("from_elem", nothing, span)
                }
            },
            ["num" | "num_traits", .., "cast"] | [.., "NumCast", "from"] => {
                let standard =
                    if *last == "cast" { quote!(cast::<u8, f64>) } else { quote!(NumCast::from::<u8>) };
                let check = quote_spanned!(span=> {
                    let standard = ::ia::__private::numeric::#standard;
                    let _: fn(u8) -> ::core::option::Option<f64> = standard;
                    ::ia::__private::must_be_the_same(&standard, &#path);
                });
                self.assume(check, span, Meaning::Stated);
                let target = match arguments.get(1) {
                    Some(GenericArgument::Type(target)) => self.declared(target)?,
                    _ if self.evidence.is_checked_on_a_copy => {
                        self.evidence.note_cast(span);
                        self.number_type("f64", span)
                    }
                    _ => nothing,
                };
                self.builtin("try_cast", target, span)
            }

            [.., "PhantomData"] => self.term(Kind::Tuple, span, []),
            [width @ ("f64" | "f32"), "consts", name]
                if below_root.is_some() && named_double(name).is_some() =>
            {
                self.assume_standard(path.to_token_stream(), span, &[width, "consts", name]);
                self.constant_of(width, name, span)
            }
            [owner, name] if is_number_type(owner) => {
                self.item_of_number(written, path, [owner, name], position)?
            }
            [.., owner, name]
                if is_among(FLOAT_TRAITS, &path.parent().segments[all.len() - 2])
                    && is_number_method(name)
                    && below_root.is_none() =>
            {
                self.assume(path.parent().to_token_stream(), span, Meaning::Numeric(owner.into()));
                let double = self.number_type("f64", span);
                self.builtin(name, double, span)
            }
            _ if below_root.is_some() => return unsupported(written),
            _ => return Ok(None),
        }))
    }

    /// `f64::name`, and the like.
    fn item_of_number(
        &mut self,
        written: &syn::Path,
        path: &PlainPath,
        [owner, name]: [&str; 2],
        position: Position,
    ) -> Result<Term> {
        let last = &path.segments[path.segments.len() - 1];
        let span = written.segments.last().map_or(last.span(), |own| own.ident.span());
        let owner_type = self.number_type(owner, span);
        let is_function =
            matches!(name, "from" | "default") || is_number_method(name) || is_number_test(name);
        if is_integer_type(owner) && matches!(name, "MAX" | "MIN" | "BITS")
            || matches!(name, "DIGITS" | "MANTISSA_DIGITS" | "MAX_EXP" | "MIN_EXP")
        {
            return Ok(self.outside_constant(path, span));
        }
        if !is_function && !is_limit(name) && name != "from_bits" {
            let is_own = self
                .members
                .iter()
                .any(|member| member.name == name && member.owner_name().is_some_and(|own| own == owner));
            return if is_own {
                Ok(self.associated(owner_type, last, position))
            } else {
                unsupported(written)
            };
        }
        let checked = match &path.segments[..] {
            // After `use std::f64`, what that module lacks is looked for in the type.
            [_, number, method] if !is_limit(name) => quote!(#number::#method),
            _ => path.to_token_stream(),
        };
        self.assume_standard(checked, span, &[owner, name]);
        Ok(match owner {
            "f32" if is_limit(name) => self.constant_of(owner, &format!("f32::{name}"), span),
            _ if is_limit(name) => self.named(Kind::Constant, name, span, []),
            _ => self.builtin(name, owner_type, span),
        })
    }
}

fn unsupported<T>(path: &syn::Path) -> Result<T> {
    refuse(
        path,
        "this part of the standard library is not supported: use the methods of `f64`, its constants or `array::from_fn`",
    )
}
