//! Checks and repairs on tokens, before they are lowered.

use ia_core::language::MAX_DEPTH;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use syn::visit_mut::VisitMut;
use syn::{Error, Expr, Result};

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
        let is_cfg = |token: TokenTree| token.to_string().trim_start_matches("r#").starts_with("cfg");
        if is_attribute && depth >= from_depth && group.stream().into_iter().next().is_some_and(is_cfg) {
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
