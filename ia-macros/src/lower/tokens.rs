//! Checks and repairs on tokens, before they are lowered.

use ia_core::language::MAX_DEPTH;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::visit_mut::VisitMut;
use syn::{Error, Expr, GenericArgument, GenericParam, Ident, PathArguments, Result};

use super::attributes::may_remove_or_change;

pub fn refuse<T>(tokens: impl ToTokens, message: impl std::fmt::Display) -> Result<T> {
    Err(Error::new_spanned(tokens, message))
}

pub fn too_deep() -> String {
    format!("this is nested more than {MAX_DEPTH} deep: name its parts with `let`")
}

/// Visits each group with its depth, and whether a `#` or `#!` comes before it.
fn each_group(tokens: TokenStream, mut visit: impl FnMut(&Group, usize, bool) -> Result<()>) -> Result<()> {
    let mut pending = vec![(tokens, 0)];
    while let Some((tokens, depth)) = pending.pop() {
        let mut is_attribute = false;
        for token in tokens {
            if let TokenTree::Group(group) = &token {
                visit(group, depth, is_attribute && group.delimiter() == Delimiter::Bracket)?;
                pending.push((group.stream(), depth + 1));
            }
            is_attribute = match token {
                TokenTree::Punct(mark) => mark.as_char() == '#' || (is_attribute && mark.as_char() == '!'),
                _ => false,
            };
        }
    }
    Ok(())
}

/// Refuses brackets so deep that parsing them could overflow the stack.
pub fn check_nesting(tokens: TokenStream) -> Result<()> {
    each_group(
        tokens,
        |group, depth, _| if depth < MAX_DEPTH { Ok(()) } else { Err(Error::new(group.span(), too_deep())) },
    )
}

/// Refuses `#[cfg]` at `from_depth` or below, since a macro cannot tell whether it holds.
pub fn check_attributes(tokens: TokenStream, from_depth: usize) -> Result<()> {
    each_group(tokens, |group, depth, is_attribute| {
        let attribute = || syn::parse2::<syn::Meta>(group.stream());
        if is_attribute && depth >= from_depth && attribute().is_ok_and(|meta| may_remove_or_change(&meta)) {
            return Err(Error::new(
                group.span(),
                "`cfg` cannot be seen through here: put it on a whole function",
            ));
        }
        Ok(())
    })
}

/// Opens the invisible groups that `macro_rules!` puts around expressions. The compiler ignores them in a
/// macro's output, so `$sum * 2.0` would change its meaning; without them, syn prints parentheses.
pub struct Ungrouper;

impl VisitMut for Ungrouper {
    fn visit_expr_mut(&mut self, mut expression: &mut Expr) {
        loop {
            match expression {
                Expr::Group(group) => *expression = std::mem::replace(&mut group.expr, Expr::PLACEHOLDER),
                Expr::Binary(binary) => {
                    self.visit_expr_mut(&mut binary.right);
                    expression = &mut binary.left;
                }
                _ => return syn::visit_mut::visit_expr_mut(self, expression),
            }
        }
    }
}

/// Whether one of `names` occurs in the tokens.
pub fn mentions(tokens: TokenStream, names: &[&Ident]) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(ident) => names.contains(&&ident),
        TokenTree::Group(group) => mentions(group.stream(), names),
        _ => false,
    })
}

pub fn names_in(tokens: TokenStream) -> Vec<Ident> {
    let names = tokens.into_iter().flat_map(|token| match token {
        TokenTree::Ident(name) => vec![name],
        TokenTree::Group(group) => names_in(group.stream()),
        _ => Vec::new(),
    });
    names.collect()
}

/// What to put in the place of a name, given the tokens after it; and how many of those go with it.
pub type Replacement<'a> = dyn Fn(&Ident, &[TokenTree]) -> Option<(TokenStream, usize)> + 'a;

/// Replaces names, except those of fields, methods and the later segments of paths.
pub fn replaced(tokens: TokenStream, replacement: &Replacement) -> TokenStream {
    let (all, mut output, mut next): (Vec<_>, _, _) = (tokens.into_iter().collect(), TokenStream::new(), 0);
    let is_mark = |index: Option<usize>, mark| {
        matches!(index.map(|i| &all[i]),
        Some(TokenTree::Punct(own)) if own.as_char() == mark)
    };
    while let Some(token) = all.get(next) {
        let (before, earlier) = (next.checked_sub(1), next.checked_sub(2));
        let is_member = (is_mark(before, '.') && !is_mark(earlier, '.'))
            || (is_mark(before, ':') && is_mark(earlier, ':'));
        next += 1;
        match token {
            TokenTree::Ident(name)
                if !is_member && let Some((new, taken)) = replacement(name, &all[next..]) =>
            {
                output.extend(new);
                next += taken;
            }
            TokenTree::Group(group) => {
                let mut new = Group::new(group.delimiter(), replaced(group.stream(), replacement));
                new.set_span(group.span());
                output.extend([TokenTree::Group(new)]);
            }
            other => output.extend([other.clone()]),
        }
    }
    output
}

pub fn name_of(ident: &Ident) -> String {
    ident.unraw().to_string()
}

pub fn name_of_parameter(parameter: &GenericParam) -> String {
    name_of(match parameter {
        GenericParam::Lifetime(own) => &own.lifetime.ident,
        GenericParam::Type(own) => &own.ident,
        GenericParam::Const(own) => &own.ident,
    })
}

pub fn generic_arguments(arguments: &PathArguments) -> Vec<&GenericArgument> {
    match arguments {
        PathArguments::AngleBracketed(arguments) => arguments.args.iter().collect(),
        _ => Vec::new(),
    }
}

/// The same without lifetimes, which take no position.
pub fn timeless_arguments(arguments: &PathArguments) -> Vec<&GenericArgument> {
    generic_arguments(arguments)
        .into_iter()
        .filter(|one| !matches!(one, GenericArgument::Lifetime(_)))
        .collect()
}

/// Whether it is written as the name of a type or a variant is.
pub fn is_capitalised(ident: &Ident) -> bool {
    name_of(ident).starts_with(char::is_uppercase)
}
