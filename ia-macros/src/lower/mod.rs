//! From Rust's syntax to [`Term`]s: names are resolved, and whatever is outside the language is refused.

mod attributes;
mod evident;
mod expression;
mod names;
mod pattern;
mod tokens;

use std::collections::{HashMap, HashSet};

pub use attributes::conditions;
pub use evident::Evidence;
use ia_core::language::{Halt, Kind, MAX_DEPTH, Term};
pub use names::{Assumed, Outside, Scope};
use proc_macro2::Span;
use quote::ToTokens;
use syn::{Error, FnArg, GenericParam, Item, ItemFn, Result, ReturnType, Stmt};
pub use tokens::{Ungrouper, check_attributes, check_nesting};

use crate::signature::is_parameter;

pub const RECURSION: &str = "recursion cannot be unrolled: write a `for` loop";

/// Lowers one function, problem or interval, with the items that it uses.
pub struct Lowering<'a> {
    /// The tokens behind each [`Term::place`].
    spans: Vec<Span>,
    scopes: Vec<Scope<'a>>,
    /// The label and number of each loop around the current expression.
    loops: Vec<(Option<String>, u32)>,
    /// The index of each item that has been lowered, or `None` while that is under way.
    indices: HashMap<*const Item, Option<u32>>,
    pub items: Vec<Term>,
    pub outside: Vec<Outside>,
    /// The names that were taken for the standard library's.
    pub assumed: Vec<Assumed>,
    pub evidence: Evidence,
    /// What to write instead of a name that nothing defines.
    pub unknown_name_advice: &'static str,
    /// The bindings that are declared `mut`.
    mutable: HashSet<u32>,
    /// The bindings that are const generics.
    generics: HashSet<u32>,
    numbers: u32,
    depth: usize,
}

pub fn refuse<T>(tokens: impl ToTokens, message: impl std::fmt::Display) -> Result<T> {
    Err(Error::new_spanned(tokens, message))
}

impl<'a> Lowering<'a> {
    pub fn new(scope: Scope<'a>) -> Self {
        let (spans, loops, indices, items, outside, assumed, mutable, generics) = Default::default();
        let unknown_name_advice = "declare it with `let`, or call it inside a closure if it is a function";
        Self {
            spans,
            scopes: vec![scope],
            loops,
            indices,
            items,
            outside,
            assumed,
            unknown_name_advice,
            mutable,
            generics,
            evidence: Evidence::default(),
            numbers: 0,
            depth: 0,
        }
    }

    pub fn term(&mut self, kind: Kind, span: Span, parts: impl IntoIterator<Item = Term>) -> Term {
        self.spans.push(span);
        let place = self.spans.len() as u32 - 1;
        Term { kind, number: 0, text: "".into(), parts: parts.into_iter().collect(), place }
    }

    pub fn named(
        &mut self,
        kind: Kind,
        text: &str,
        span: Span,
        parts: impl IntoIterator<Item = Term>,
    ) -> Term {
        Term { text: text.into(), ..self.term(kind, span, parts) }
    }

    pub fn numbered(
        &mut self,
        kind: Kind,
        number: u32,
        span: Span,
        parts: impl IntoIterator<Item = Term>,
    ) -> Term {
        Term { number, ..self.term(kind, span, parts) }
    }

    pub fn nothing(&mut self, span: Span) -> Term {
        self.term(Kind::Nothing, span, [])
    }

    pub fn span_of(&self, term: &Term) -> Span {
        self.spans[term.place as usize]
    }

    /// The compile error for what stopped the interpreter. `None` if it must run in the user's program.
    pub fn error(&self, halt: &Halt) -> Option<Error> {
        let Halt::Fault(place, cause) = halt else { return None };
        Some(Error::new(self.spans[*place as usize], cause))
    }

    fn nested<T>(&mut self, span: Span, lower: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth >= MAX_DEPTH {
            return Err(Error::new(span, tokens::too_deep()));
        }
        self.depth += 1;
        let lowered = lower(self);
        self.depth -= 1;
        lowered
    }

    pub fn scoped<T>(&mut self, scope: Scope<'a>, lower: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.scopes.push(scope);
        let lowered = lower(self);
        self.scopes.pop();
        lowered
    }

    /// Whether the lowered code uses this item.
    pub fn uses(&self, item: &Item) -> bool {
        self.indices.contains_key(&std::ptr::from_ref(item))
    }

    /// Lowers an item of the scope at `level`, once, and gives its index. `span` is where it is used.
    pub fn item(&mut self, item: &'a Item, level: usize, span: Span) -> Result<u32> {
        match self.indices.get(&std::ptr::from_ref(item)) {
            Some(Some(index)) => return Ok(*index),
            Some(None) => return Err(Error::new(span, RECURSION)),
            None => self.indices.insert(item, None),
        };
        let term = self.in_scope_of(level, |lowering| match item {
            Item::Fn(function) => lowering.function(function),
            Item::Const(item) => lowering.constant(&item.ident, &item.ty, &item.expr),
            Item::Static(item) => lowering.constant(&item.ident, &item.ty, &item.expr),
            _ => Err(Error::new(span, "this is not a value")),
        })?;
        self.items.push(term);
        let index = self.items.len() as u32 - 1;
        self.indices.insert(item, Some(index));
        Ok(index)
    }

    /// Lowers with only the items in sight that the scope at `level` sees.
    fn in_scope_of<T>(&mut self, level: usize, lower: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let visible = self.scopes[..=level].iter().map(Scope::items_only).collect();
        let saved = (std::mem::replace(&mut self.scopes, visible), std::mem::take(&mut self.loops));
        let lowered = self.scoped(Scope::default(), lower);
        (self.scopes, self.loops) = saved;
        lowered
    }

    fn constant(&mut self, name: &syn::Ident, declared: &'a syn::Type, value: &'a syn::Expr) -> Result<Term> {
        let parts = [self.declared(declared)?, self.expression(value)?];
        Ok(self.term(Kind::Const, name.span(), parts))
    }

    fn function(&mut self, function: &'a ItemFn) -> Result<Term> {
        let (signature, span) = (&function.sig, function.sig.ident.span());
        if let Some(token) = &signature.asyncness {
            return refuse(token, "an interval function cannot be `async`: remove the keyword");
        }
        if let syn::Safety::Unsafe(token) = &signature.safety {
            return refuse(token, "an interval function cannot be `unsafe`: remove the keyword");
        }
        let mut generics = Vec::new();
        for generic in &signature.generics.params {
            match generic {
                GenericParam::Lifetime(_) => {}
                GenericParam::Type(generic) => {
                    return refuse(generic, "a type parameter is not supported: write `f64`");
                }
                GenericParam::Const(generic) => {
                    let parts = [self.bind(&generic.ident), self.declared(&generic.ty)?];
                    if parts[1].kind != Kind::IntegerType {
                        return refuse(&generic.ty, "a const generic must be an integer: write `usize`");
                    }
                    self.generics.insert(parts[0].number);
                    generics.push(self.term(Kind::Typed, generic.ident.span(), parts));
                }
            }
        }
        let mut parts = vec![self.term(Kind::Tuple, span, generics), self.result(&signature.output, span)?];
        for argument in &signature.inputs {
            let FnArg::Typed(argument) = argument else {
                return refuse(
                    argument,
                    "a method is not supported: write a free function with `#[param]` arguments",
                );
            };
            parts.push(Term { number: is_parameter(argument).into(), ..self.typed(argument)? });
        }
        parts.insert(2, self.block(&function.block)?);
        Ok(self.named(Kind::Function, &signature.ident.to_string(), span, parts))
    }

    fn result(&mut self, result: &'a ReturnType, span: Span) -> Result<Term> {
        match result {
            ReturnType::Type(_, declared) => self.declared(declared),
            ReturnType::Default => Ok(self.nothing(span)),
        }
    }

    fn block(&mut self, block: &'a syn::Block) -> Result<Term> {
        let span = block.brace_token.span.join();
        self.scoped(Scope::of_body(&block.stmts)?, |lowering| {
            let mut parts =
                block.stmts.iter().map(|one| lowering.statement(one)).collect::<Result<Vec<_>>>()?;
            let has_value = match block.stmts.last() {
                Some(Stmt::Macro(last)) => last.semi_token.is_none(),
                last => matches!(last, Some(Stmt::Expr(_, None))),
            };
            if !has_value {
                parts.push(lowering.nothing(span));
            }
            Ok(lowering.term(Kind::Block, span, parts))
        })
    }

    pub fn statement(&mut self, statement: &'a Stmt) -> Result<Term> {
        match statement {
            Stmt::Expr(expression, _) => self.expression(expression),
            Stmt::Item(_) => Ok(self.nothing(Span::call_site())),
            Stmt::Macro(call) => expression::refuse_macro(&call.mac),
            Stmt::Local(local) => {
                let span = local.let_token.span;
                // The value comes first, since it cannot see the new names.
                let value = match &local.init {
                    Some(syn::LocalInit { diverge: Some((token, _)), .. }) => {
                        return refuse(
                            token,
                            "`let … else` is not supported: use a pattern that always fits",
                        );
                    }
                    Some(init) => self.expression(&init.expr)?,
                    None => self.nothing(span),
                };
                let pattern = self.pattern(&local.pat)?;
                self.evidence.note_let(&pattern, &value);
                Ok(self.term(Kind::Let, span, [pattern, value]))
            }
        }
    }

    /// Lowers a loop around whatever `body` gives.
    pub fn for_loop(
        &mut self,
        label: Option<&syn::Label>,
        pattern: &'a syn::Pat,
        sequence: &'a syn::Expr,
        body: impl FnOnce(&mut Self) -> Result<Term>,
    ) -> Result<Term> {
        let (sequence, number) = (self.expression(sequence)?, self.fresh_number());
        self.scoped(Scope::default(), |lowering| {
            let pattern = lowering.pattern(pattern)?;
            lowering.loops.push((label.map(|label| names::label_of(&label.name)), number));
            let body = body(lowering)?;
            lowering.loops.pop();
            Ok(lowering.numbered(Kind::For, number, lowering.span_of(&sequence), [pattern, sequence, body]))
        })
    }

    fn fresh_number(&mut self) -> u32 {
        self.numbers += 1;
        self.numbers
    }
}
