//! `interval_fn!` and `#[ia::function]`: each function is checked, and then kept or replaced by a stub.

mod items;

use std::collections::HashSet;

use ia_core::ErrorKind;
use ia_core::language::{Halt, Unit, define, is_integer_type};
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::visit_mut::VisitMut;
use syn::{Error, Expr, FnArg, Item, ItemFn, Result, parse_quote};

use crate::kernel::{Kernels, kernels};
use crate::lower::{Lowering, RECURSION, Scope, Ungrouper, check_attributes, check_nesting, refuse};
use crate::meaning::check_methods;
use crate::signature::{Signature, mentions, type_name};

/// The value that const generics take while a generic function is searched for unsupported code.
const TRIAL_GENERIC: i128 = 4;

/// A function and what became of it.
struct Checked<'a> {
    function: &'a ItemFn,
    lowering: Lowering<'a>,
    /// `None` for a helper, and for a signature that was refused.
    signature: Option<Signature<'a>>,
    /// No kernels if it can be unrolled only in the user's program.
    outcome: Result<Option<Kernels>>,
}

pub fn expand_attribute(arguments: &TokenStream, item: TokenStream) -> TokenStream {
    let complaint = match check_nesting(item.clone()).map(|()| syn::parse2::<ItemFn>(item.clone())) {
        Ok(Err(_)) => {
            refuse(&item, "`#[ia::function]` goes on a function: use `interval_fn!` for other items")
        }
        _ if !arguments.is_empty() => refuse(arguments, "`#[ia::function]` takes no arguments: remove them"),
        _ => Ok(()),
    };
    complaint.err().map(Error::into_compile_error).into_iter().chain([expand(item)]).collect()
}

pub fn expand(input: TokenStream) -> TokenStream {
    let mut file = match check_nesting(input.clone()).and_then(|()| syn::parse2::<syn::File>(input.clone())) {
        Ok(file) => file,
        Err(error) => return error.into_compile_error(),
    };
    Ungrouper.visit_file_mut(&mut file);
    let (scope, attributes) = (Scope::of_module(&file.items), check_attributes(input, 1));
    let mut output = TokenStream::new();
    let mut functions = Vec::new();
    for item in &file.items {
        match item {
            Item::Fn(function) => functions.push((item, lower(item, function, &scope, attributes.clone()))),
            other => other.to_tokens(&mut output),
        }
    }
    let is_called = |item| functions.iter().filter(|(_, other)| other.lowering.uses(item)).count() > 1;
    // A function that fails may not have reached its calls, and its helpers should add no second error.
    let has_failure = functions.iter().any(|(_, checked)| checked.outcome.is_err());
    let may_be_helper: Vec<_> = functions.iter().map(|(item, _)| has_failure || is_called(item)).collect();
    for ((_, checked), may_be_helper) in functions.iter_mut().zip(may_be_helper) {
        checked.unroll(&scope, may_be_helper);
    }
    let has_failure = functions.iter().any(|(_, checked)| checked.outcome.is_err());
    let has_unseen =
        functions.iter().any(|(_, one)| one.signature.is_some() && matches!(one.outcome, Ok(None)));
    let mut reported = HashSet::new();
    for (_, checked) in &functions {
        // A fault in a function is found again by each of its callers, and a cycle by each function in it.
        let identity = |error: &Error| match error.to_string() {
            message if message == RECURSION => message,
            message => format!("{:?} {message}", error.span()),
        };
        if let Err(error) = &checked.outcome
            && reported.insert(identity(error))
        {
            output.extend(error.to_compile_error());
        }
        output.extend(checked.plain(has_failure, has_unseen));
        output.extend(items::generate(checked));
    }
    for item in file.items.iter().filter(|_| !has_failure) {
        if let Some((_, reader)) = functions.iter().find(|(_, checked)| checked.lowering.uses(item)) {
            output.extend(check_methods(item, &reader.lowering.evidence));
        }
    }
    output
}

fn lower<'a>(item: &'a Item, function: &'a ItemFn, scope: &Scope<'a>, attributes: Result<()>) -> Checked<'a> {
    let mut lowering = Lowering::new(scope.clone());
    let outcome = attributes.and_then(|()| lowering.item(item, 0, function.sig.ident.span())).map(|_| None);
    Checked { function, lowering, signature: None, outcome }
}

impl<'a> Checked<'a> {
    fn unroll(&mut self, scope: &Scope<'a>, may_be_helper: bool) {
        let written = &self.function.sig;
        match type_name(&written.ident).and_then(|_| Signature::of(written, scope)) {
            Ok(signature) => self.signature = Some(signature),
            Err(error) if self.outcome.is_ok() && !may_be_helper => self.outcome = Err(error),
            Err(_) => return,
        }
        if self.outcome.is_err() {
            return;
        }
        let generics = vec![TRIAL_GENERIC; written.generics.const_params().count()];
        self.outcome = match define(Unit::new(self.lowering.items.clone()), &generics) {
            Ok(definition) => Ok(generics.is_empty().then(|| kernels(&definition))),
            Err(Halt::Fault(_, cause)) if !generics.is_empty() && cause.kind() != ErrorKind::Syntax => {
                Ok(None)
            }
            Err(halt) => self.lowering.error(&halt).map_or(Ok(None), Err),
        };
    }

    /// The function as written. Beside an error it has no body, so that no second error follows.
    fn plain(&self, is_stub: bool, checks_casts: bool) -> TokenStream {
        let ItemFn { attrs, vis, sig, block, .. } = self.function;
        let mut sig = sig.clone();
        for argument in &mut sig.inputs {
            if let FnArg::Typed(argument) = argument {
                argument.attrs.retain(|attribute| !attribute.path().is_ident("param"));
            }
        }
        let (outer, inner): (Vec<_>, Vec<_>) =
            attrs.iter().partition(|one| matches!(one.style, syn::AttrStyle::Outer));
        if is_stub {
            return quote!(#(#outer)* #[allow(unused)] #vis #sig { loop {} });
        }
        let mut statements = block.stmts.iter().map(ToTokens::into_token_stream).collect::<TokenStream>();
        if checks_casts && mentions(statements.clone(), &[&format_ident!("as")]) {
            let mut block = block.clone();
            CastChecker.visit_block_mut(&mut block);
            statements = block.stmts.iter().map(ToTokens::into_token_stream).collect();
        }
        let body = quote_spanned!(block.brace_token.span=> { #(#inner)* #statements });
        // `ia::Erf` has the names of two unstable methods, and their meaning.
        let has_erf = mentions(body.clone(), &[&format_ident!("erf"), &format_ident!("erfc")]);
        let collisions = has_erf.then(|| quote!(#[allow(unstable_name_collisions)]));
        quote!(#(#outer)* #[allow(dead_code)] #collisions #vis #sig #body)
    }
}

/// Has the compiler refuse casts from `f64` to integers, in code that the interpreter could not finish.
struct CastChecker;

impl VisitMut for CastChecker {
    fn visit_expr_cast_mut(&mut self, cast: &mut syn::ExprCast) {
        syn::visit_mut::visit_expr_cast_mut(self, cast);
        if is_integer_type(&cast.ty.to_token_stream().to_string()) && !matches!(*cast.expr, Expr::Lit(_)) {
            let operand = if let Expr::Paren(inner) = &*cast.expr { &inner.expr } else { &cast.expr };
            *cast.expr = parse_quote!(::ia::__private::discrete(#operand));
        }
    }
}
