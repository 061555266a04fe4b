//! Writes the standard macros out as plain Rust. Other macros are left, and refused where they are met.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Expr, Macro, Pat, Stmt, Token};

use super::tokens::Ungrouper;

/// Marks the parentheses around an expansion, and holds the macro's path as it was written.
const MARK: &str = "__standard_macro";

/// The macro that these attributes mark an expansion of.
pub fn expanded_macro(attributes: &[Attribute]) -> Option<syn::Path> {
    attributes.iter().find(|one| one.path().is_ident(MARK))?.parse_args().ok()
}

pub struct MacroExpander;

impl VisitMut for MacroExpander {
    fn visit_stmt_mut(&mut self, statement: &mut Stmt) {
        if let Stmt::Macro(call) = statement
            && let Some(expression) = expansion(&call.mac)
        {
            *statement = Stmt::Expr(expression, call.semi_token);
        }
        visit_mut::visit_stmt_mut(self, statement);
    }

    fn visit_expr_mut(&mut self, mut expression: &mut Expr) {
        // A long sum nests to the left, so it is walked in a loop.
        while let Expr::Binary(binary) = expression {
            self.visit_expr_mut(&mut binary.right);
            expression = &mut binary.left;
        }
        if let Expr::Macro(call) = expression
            && let Some(expanded) = expansion(&call.mac)
        {
            *expression = expanded;
        }
        visit_mut::visit_expr_mut(self, expression);
    }
}

fn expansion(call: &Macro) -> Option<Expr> {
    let (path, name) = (&call.path, &call.path.segments.last()?.ident);
    let arguments = || Punctuated::<Expr, Token![,]>::parse_terminated.parse2(call.tokens.clone()).ok();
    let span = name.span();
    let panic = quote_spanned!(span=> ::ia::__private::panic());
    let plain = match &*name.to_string().replace("debug_assert", "assert") {
        "panic" | "unreachable" | "unimplemented" | "todo" => panic,
        "assert" => {
            let condition = arguments()?.into_iter().next()?;
            quote_spanned!(span=> if !(#condition) { #panic })
        }
        own @ ("assert_eq" | "assert_ne") => {
            let mut operands = arguments()?.into_iter();
            let (left, right) = (operands.next()?, operands.next()?);
            let fails = if own == "assert_eq" { quote!(!=) } else { quote!(==) };
            quote_spanned!(span=> if (#left) #fails (#right) { #panic })
        }
        "print" | "println" | "eprint" | "eprintln" => {
            let shown = arguments()?.into_iter().skip(1).map(|argument| match argument {
                Expr::Assign(named) => *named.right,
                other => other,
            });
            quote_spanned!(span=> { #(let _ = &(#shown);)* })
        }
        "vec" => vector(call)?,
        "matches" => test_of_pattern.parse2(call.tokens.clone()).ok()?,
        _ => return None,
    };
    let mark = syn::Ident::new(MARK, span);
    let mut expression: Expr = syn::parse2(quote_spanned!(span=> #[#mark(#path)] (#plain))).ok()?;
    Ungrouper.visit_expr_mut(&mut expression);
    Some(expression)
}

fn vector(call: &Macro) -> Option<TokenStream> {
    let (tokens, span) = (&call.tokens, call.bang_token.span);
    Some(match syn::parse2(quote!([#tokens])).ok()? {
        Expr::Repeat(syn::ExprRepeat { expr, len, .. }) => {
            quote_spanned!(span=> ::ia::__private::repeated(#expr, #len))
        }
        elements => quote_spanned!(span=> ::ia::__private::vector(#elements)),
    })
}

fn test_of_pattern(input: ParseStream) -> syn::Result<TokenStream> {
    let (subject, _): (Expr, Token![,]) = (input.parse()?, input.parse()?);
    let pattern = Pat::parse_multi_with_leading_vert(input)?;
    let guard = input.parse::<Option<Token![if]>>()?.map(|_| input.parse::<Expr>()).transpose()?;
    input.parse::<Option<Token![,]>>()?;
    let guard = guard.iter();
    Ok(quote!(match (#subject) { #pattern #(if #guard)* => true, _ => false }))
}
