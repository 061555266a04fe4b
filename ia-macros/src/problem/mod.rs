//! `problem!`.

mod division;
mod syntax;

use ia_core::language::{Kind, Term, Unit, state};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::Parser;
use syn::spanned::Spanned;
use syn::visit_mut::VisitMut;
use syn::{BinOp, Error, Expr, Ident, Item, Pat, Result, Stmt};
use syntax::{Bounds, Statement};

use crate::interval::{as_real, enclose};
use crate::layout::Layout;
use crate::lower::{Lowering, MacroExpander, Scope, Ungrouper, check_attributes, check_nesting, refuse};
use crate::meaning::check_receivers;
use crate::source::{Demand, source};
use crate::warning::compiler_warning;

pub fn expand(input: TokenStream) -> Result<TokenStream> {
    check_nesting(input.clone())?;
    check_attributes(input.clone(), 0)?;
    let mut statements = syntax::top_level.parse2(input)?;
    for statement in &mut statements {
        match statement {
            Statement::Rust(statement) => {
                Ungrouper.visit_stmt_mut(statement);
                if !matches!(statement, Stmt::Item(Item::Const(_))) {
                    MacroExpander.visit_stmt_mut(statement);
                }
            }
            Statement::Parameter(_, declared, value) => {
                Ungrouper.visit_type_mut(declared);
                Ungrouper.visit_expr_mut(value);
            }
            _ => {}
        }
    }
    check_parameters(&statements)?;
    let mut lowering = Lowering::new(Scope::default(), &[]);
    lowering.unknown_name_advice = "declare it with `var`, or with `param` if it is a run-time value";
    let body = block(&mut lowering, &statements)?;
    check_declarations(&lowering, &body)?;
    lowering.finish(body)?;
    if let Some(error) =
        state(&Unit::new(lowering.items.clone()), &[]).err().and_then(|halt| lowering.error(&halt))
    {
        return Err(error);
    }

    let (scope, mut code, mut constructor) =
        (scope_of(&statements)?, TokenStream::new(), quote!(constraint_problem));
    let values = Ident::new("values", Span::mixed_site());
    for statement in &statements {
        match statement {
            Statement::Objective { .. } => constructor = quote!(problem),
            // A parameter's type and value are Rust, and may use these.
            Statement::Rust(Stmt::Item(item @ (Item::Const(_) | Item::Use(_) | Item::Type(_)))) => {
                code.extend(quote!(#[allow(unused)] #item));
            }
            Statement::Parameter(_, declared, value) => {
                let layout = Layout::of_floats(declared, &scope)?;
                let (shape, value) = (layout.mirrored(), parameter(&layout, value));
                code.extend(quote!(::ia::__private::append::<#shape>(&mut #values, #value);));
            }
            _ => {}
        }
    }
    code.extend(check_declared_receivers(&lowering, &statements, &scope));
    let source = source(&lowering, Demand::Required);
    let doubts = division::doubtful(&lowering);
    let warnings = doubts.iter().map(|&span| compiler_warning(span, division::MESSAGE));
    let messages = doubts.iter().map(|span| {
        let place = span.unwrap();
        format!("{}:{}:{}: {}", place.file(), place.line(), place.column(), division::MESSAGE)
    });
    Ok(quote!({
        #[allow(unused_mut)]
        let mut #values = ::std::vec::Vec::new();
        #code
        #(#warnings)*
        ::ia::__private::#constructor(#source, &#values, &[#(#messages),*])
    }))
}

/// A problem is not Rust, so the compiler cannot find the receivers of its methods. Those that the declarations
/// show are checked.
fn check_declared_receivers(lowering: &Lowering, statements: &[Statement], scope: &Scope) -> TokenStream {
    let mut receivers = Vec::new();
    for statement in statements {
        if let Statement::Unknowns(_, declared, _) | Statement::Parameter(_, declared, _) = statement
            && let Ok(layout) = Layout::of_floats(declared, scope)
        {
            layout.collect_arrays(&mut receivers);
        }
    }
    check_receivers(lowering, &receivers)
}

pub fn stub(error: &Error) -> TokenStream {
    let error = error.to_compile_error();
    quote!({ #error ::ia::__private::problem(::ia::__private::source("", ::std::vec![]), &[], &[]) })
}

/// A parameter's value. Literals mean real numbers here too; the rest is evaluated as Rust.
fn parameter(layout: &Layout, value: &Expr) -> TokenStream {
    let converted = |layout: &Layout, value| {
        let (shape, value) = (layout.mirrored(), parameter(layout, value));
        quote!(::ia::__private::IntoShape::<#shape>::into_shape(#value))
    };
    match (layout, value) {
        (Layout::Array(element, _), Expr::Array(array)) => {
            let elements = array.elems.iter().map(|one| converted(element, one));
            quote!([#(#elements),*])
        }
        (Layout::Array(element, _), Expr::Repeat(array)) => {
            let (element, length) = (converted(element, &array.expr), &array.len);
            quote!([#element; #length])
        }
        (Layout::Tuple(fields), Expr::Tuple(tuple)) if fields.len() == tuple.elems.len() => {
            let fields = fields.iter().zip(&tuple.elems).map(|(field, one)| converted(field, one));
            quote!((#(#fields,)*))
        }
        _ => enclose(value, value).unwrap_or_else(|_| value.to_token_stream()),
    }
}

/// The identifiers among the tokens, but for fields and methods.
fn names_in(tokens: TokenStream) -> Vec<Ident> {
    let (mut names, mut dots) = (Vec::new(), 0);
    for token in tokens {
        match &token {
            TokenTree::Ident(name) if dots != 1 => names.push(name.clone()),
            TokenTree::Group(group) => names.extend(names_in(group.stream())),
            _ => {}
        }
        dots = if matches!(token, TokenTree::Punct(mark) if mark.as_char() == '.') { dots + 1 } else { 0 };
    }
    names
}

/// A parameter's value is computed outside the problem, where its names would mean something else.
fn check_parameters(statements: &[Statement]) -> Result<()> {
    let function = |statement: &Statement| match statement {
        Statement::Rust(Stmt::Item(Item::Fn(function))) => Some(function.sig.ident.clone()),
        _ => None,
    };
    let mut own: Vec<_> = statements.iter().filter_map(function).collect();
    for statement in statements {
        match statement {
            Statement::Unknowns(names, ..) => own.extend(names.iter().cloned()),
            Statement::Rust(Stmt::Local(local)) => {
                let pattern = if let Pat::Type(typed) = &local.pat { &typed.pat } else { &local.pat };
                own.extend(names_in(pattern.to_token_stream()));
            }
            Statement::Parameter(name, _, value) => {
                if let Some(used) =
                    names_in(value.to_token_stream()).into_iter().find(|used| own.contains(used))
                {
                    return refuse(
                        &used,
                        format!(
                            "a parameter's value cannot use the problem's own `{used}`: write `let` for `param`"
                        ),
                    );
                }
                // After `param k = k`, both meanings agree.
                own.extend((*name != value.to_token_stream().to_string()).then(|| name.clone()));
            }
            _ => {}
        }
    }
    Ok(())
}

/// What can be checked even if the problem uses outside values: each name is declared once, and used.
fn check_declarations(lowering: &Lowering, body: &Term) -> Result<()> {
    let (mut used, mut names) = (std::collections::HashSet::new(), std::collections::HashSet::new());
    body.walk(&mut |term| used.extend((term.kind == Kind::Local).then_some(term.number)));
    for declaration in body.parts.iter().filter(|term| matches!(term.kind, Kind::Unknowns | Kind::Parameters))
    {
        let name = &declaration.parts[0];
        if !names.insert(&name.text) {
            return Err(Error::new(
                lowering.span_of(name),
                format!("`{}` is declared twice: rename one", name.text),
            ));
        }
    }
    let mut unknowns =
        body.parts.iter().filter(|term| term.kind == Kind::Unknowns).map(|term| &term.parts[0]);
    match unknowns.find(|name| !used.contains(&name.number)) {
        Some(name) => {
            let message = format!("the variable `{}` is never used: use it or remove it", name.text);
            Err(Error::new(lowering.span_of(name), message))
        }
        None => Ok(()),
    }
}

fn scope_of(statements: &[Statement]) -> Result<Scope<'_>> {
    Scope::of_body(
        statements.iter().filter_map(|one| if let Statement::Rust(one) = one { Some(one) } else { None }),
    )
}

fn block<'a>(to: &mut Lowering<'a>, statements: &'a [Statement]) -> Result<Term> {
    to.scoped(scope_of(statements)?, |to| {
        let mut parts = Vec::new();
        for statement in statements {
            lower(to, statement, &mut parts)?;
        }
        parts.push(to.nothing(Span::call_site()));
        Ok(to.term(Kind::Block, Span::call_site(), parts))
    })
}

fn real<'a>(to: &mut Lowering<'a>, value: &'a Expr) -> Result<Term> {
    to.expression(value).map(|term| as_real(&term))
}

fn lower<'a>(to: &mut Lowering<'a>, statement: &'a Statement, all: &mut Vec<Term>) -> Result<()> {
    let term = match statement {
        Statement::Rust(statement) => to.statement(statement)?,
        Statement::Unknowns(names, declared, Bounds { span, lower, upper }) => {
            let rest = [to.declared(declared)?, real(to, lower)?, real(to, upper)?];
            for name in names {
                let name = to.bind(name);
                all.push(to.term(Kind::Unknowns, *span, [name].into_iter().chain(rest.clone())));
            }
            return Ok(());
        }
        Statement::Parameter(name, declared, _) => {
            let (declared, binding) = (to.declared(declared)?, to.bind(name));
            to.term(Kind::Parameters, name.span(), [binding, declared])
        }
        Statement::Objective { is_maximum, span, value } => {
            let value = real(to, value)?;
            to.numbered(Kind::Objective, (*is_maximum).into(), *span, [value])
        }
        Statement::Member(value, Bounds { span, lower, upper }) => {
            let parts = [real(to, value)?, real(to, lower)?, real(to, upper)?];
            to.named(Kind::Constraint, "in", *span, parts)
        }
        Statement::For(pattern, sequence, body) => {
            to.for_loop(None, pattern, sequence, |to| block(to, body))?
        }
        Statement::If(condition, yes, no) => {
            let parts = [to.expression(condition)?, block(to, yes)?, block(to, no)?];
            to.term(Kind::If, to.span_of(&parts[0]), parts)
        }
        Statement::Expression(expression) => relation(to, expression)?,
    };
    all.push(term);
    Ok(())
}

fn relation<'a>(to: &mut Lowering<'a>, expression: &'a Expr) -> Result<Term> {
    if let Expr::Binary(syn::ExprBinary { left, op, right, .. }) = expression
        && matches!(op, BinOp::Eq(_) | BinOp::Le(_) | BinOp::Ge(_) | BinOp::Lt(_) | BinOp::Gt(_))
    {
        let sides = [real(to, left)?, real(to, right)?];
        return Ok(to.named(Kind::Constraint, &op.to_token_stream().to_string(), op.span(), sides));
    }
    let term = to.expression(expression)?;
    match term.kind {
        Kind::Break | Kind::Continue => Ok(term),
        Kind::Assign if to.is_mutable(&term.parts[0]) => Ok(term),
        Kind::Assign => {
            Err(Error::new(to.span_of(&term), "write `==` for an equation, or assign to a `let mut`"))
        }
        _ => refuse(expression, "expected one constraint: write `==`, `<=`, `>=` or `in [lower, upper]`"),
    }
}
