//! Writes out the calls of the macros that a block defines. What it cannot be sure of is left, and refused where it
//! is met.

use std::collections::HashMap;

use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::{Parse, ParseStream, Parser};
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, ImplItem, Item, Macro, Stmt};

use super::attributes::{has_attribute, is_conditional};
use super::rules::Rules;
use super::tokens::{Ungrouper, mentions, names_in};

/// The compiler's own limit on macros that call macros.
const DEEPEST: usize = 128;

/// Bounds the time spent on macros that call themselves more than once.
const MOST_CALLS: usize = 10_000;

#[derive(Default)]
pub struct OwnMacros {
    /// Those defined so far. `None` for one that cannot be read.
    defined: HashMap<String, Option<Rules>>,
    depth: usize,
    calls: usize,
}

fn many<T: Parse>(input: ParseStream) -> syn::Result<Vec<T>> {
    std::iter::from_fn(|| (!input.is_empty()).then(|| input.parse())).collect()
}

/// Whether a name in it comes from the body of a macro that was written out here.
fn has_expanded_name(tokens: TokenStream) -> bool {
    let context = |span: proc_macro2::Span| format!("{span:?}").split(' ').next().map(String::from);
    names_in(tokens).iter().any(|name| context(name.span()) == context(proc_macro2::Span::mixed_site()))
}

impl OwnMacros {
    /// For each item, the items that stand in its place.
    pub fn expand_items(&mut self, items: &[Item]) -> Vec<Vec<Item>> {
        items.iter().map(|item| self.expand_item(item.clone())).collect()
    }

    fn expand_item(&mut self, mut item: Item) -> Vec<Item> {
        match &mut item {
            Item::Macro(syn::ItemMacro { ident: Some(name), mac, attrs, .. }) => {
                let rules = Rules::of(mac.tokens.clone())
                    .filter(|_| mac.path.is_ident("macro_rules") && !is_conditional(attrs));
                self.defined.insert(name.to_string(), rules);
            }
            Item::Macro(call) if call.attrs.is_empty() => {
                let inner = self.within(&call.mac, many::<Item>, |own, mut items| {
                    items.iter_mut().for_each(|item| Ungrouper.visit_item_mut(item));
                    own.expand_items(&items).concat()
                });
                return inner.unwrap_or_else(|| vec![item]);
            }
            // It could bring macros of its own.
            Item::Mod(module) if has_attribute(&module.attrs, "macro_use") => self.defined.clear(),
            Item::Mod(_) | Item::Macro(_) => {}
            other
                if self.defined.is_empty()
                    || mentions(quote!(#other), &[&quote::format_ident!("macro_rules")]) => {}
            other => self.visit_item_mut(other),
        }
        vec![item]
    }

    /// Parses a call's expansion, and lets `finish` write out the calls in that.
    ///
    /// All expansions share one hygiene here. So one that binds names must not be given another's.
    fn within<T, U>(
        &mut self,
        call: &Macro,
        parse: impl Parser<Output = T>,
        finish: impl FnOnce(&mut Self, T) -> U,
    ) -> Option<U> {
        let rules = self.defined.get(&call.path.get_ident()?.to_string())?.as_ref()?;
        let (tokens, may_bind) =
            rules.expand(&call.tokens).filter(|_| self.depth < DEEPEST && self.calls < MOST_CALLS)?;
        if may_bind && has_expanded_name(call.tokens.clone()) {
            return None;
        }
        let parsed = parse.parse2(tokens).ok()?;
        self.calls += 1;
        self.depth += 1;
        let finished = finish(self, parsed);
        self.depth -= 1;
        Some(finished)
    }

    fn statements(&mut self, all: Vec<Stmt>) -> Vec<Stmt> {
        let mut output = Vec::new();
        for mut statement in all {
            let Stmt::Macro(call) = &statement else {
                self.visit_stmt_mut(&mut statement);
                output.push(statement);
                continue;
            };
            let expanded = self.within(&call.mac, syn::Block::parse_within, |own, mut inner| {
                inner.iter_mut().for_each(|one| Ungrouper.visit_stmt_mut(one));
                if let (
                    Some(Stmt::Expr(_, end) | Stmt::Macro(syn::StmtMacro { semi_token: end, .. })),
                    Some(_),
                ) = (inner.last_mut(), call.semi_token)
                {
                    *end = call.semi_token;
                }
                own.statements(inner)
            });
            // A `let` of the macro's own would outlive it, and could hide one of an expansion around it.
            let binds_own_name = |one: &Stmt| {
                matches!(one, Stmt::Local(syn::Local { pat, .. }) if has_expanded_name(quote!(
                    #pat
                )))
            };
            output.extend(
                expanded
                    .filter(|inner| self.depth == 0 || !inner.iter().any(binds_own_name))
                    .unwrap_or_else(|| vec![statement]),
            );
        }
        output
    }
}

impl VisitMut for OwnMacros {
    fn visit_block_mut(&mut self, block: &mut syn::Block) {
        block.stmts = self.statements(std::mem::take(&mut block.stmts));
    }

    fn visit_item_impl_mut(&mut self, block: &mut syn::ItemImpl) {
        for mut item in std::mem::take(&mut block.items) {
            let ImplItem::Macro(call) = &item else {
                self.visit_impl_item_mut(&mut item);
                block.items.push(item);
                continue;
            };
            let expanded = self.within(&call.mac, many::<ImplItem>, |own, mut inner| {
                inner.iter_mut().for_each(|one| Ungrouper.visit_impl_item_mut(one));
                inner.iter_mut().for_each(|one| own.visit_impl_item_mut(one));
                inner
            });
            block.items.extend(expanded.unwrap_or_else(|| vec![item]));
        }
    }

    fn visit_expr_mut(&mut self, mut expression: &mut Expr) {
        // A long sum nests to the left, so it is walked in a loop.
        while let Expr::Binary(binary) = expression {
            self.visit_expr_mut(&mut binary.right);
            expression = &mut binary.left;
        }
        let Expr::Macro(call) = expression else { return visit_mut::visit_expr_mut(self, expression) };
        let with_semicolon = |input: ParseStream| {
            input.parse::<Expr>().and_then(|own| input.parse::<Option<syn::Token![;]>>().map(|_| own))
        };
        let expanded = self.within(&call.mac, with_semicolon, |own, mut inner| {
            Ungrouper.visit_expr_mut(&mut inner);
            own.visit_expr_mut(&mut inner);
            inner
        });
        if let Some(inner) = expanded {
            *expression = Expr::Paren(syn::ExprParen {
                attrs: Vec::new(),
                paren_token: Default::default(),
                expr: Box::new(inner),
            });
        }
    }
}
