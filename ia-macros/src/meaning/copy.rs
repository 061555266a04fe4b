//! A copy of an item, in which each method call is probed. Only there does the compiler know the receivers.
//!
//! Each body in the copy starts with `loop {}`, so that its types are checked and its borrows are not.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, FnArg, Item, ItemFn, parse_quote};

use super::probe::Probes;
use super::rows::{name_as_number, taken};
use crate::lower::{Bounds, Evidence, Lowering, Receiver, Scope, conditions, expanded_macro};

/// An item that compiles only if each method that `item` calls is a standard or an annotated one. `implemented` is
/// the trait that it is a member of.
pub fn check_methods(
    item: &Item,
    implemented: Option<&syn::Path>,
    reader: &Lowering,
    scope: &Scope,
) -> TokenStream {
    let evidence = &reader.evidence;
    if !evidence.has_doubts() {
        return TokenStream::new();
    }
    let mut prober = Prober {
        evidence,
        scope,
        probes: Probes::new(reader.may_meet_user_types()),
        is_constant: false,
        has_cast: false,
        has_own_sum: reader.has_only_methods_called("sum") || reader.has_only_methods_called("product"),
    };
    let (attributes, copy) = match item.clone() {
        Item::Fn(mut function) => {
            function.sig.ident = format_ident!("__copy");
            prober.visit_item_fn_mut(&mut function);
            for argument in &mut function.sig.inputs {
                if let FnArg::Typed(argument) = argument {
                    argument.attrs.clear();
                }
            }
            let ItemFn { attrs, sig, block, .. } = function;
            let allowed = attrs.iter().filter(|one| one.path().is_ident("allow")).map(|one| &one.meta);
            // Inside its `impl`, a trait is in scope.
            let imported = implemented.filter(|path| path.segments.len() > 1).map(|path| {
                let (root, names) = (path.leading_colon, path.segments.iter().map(|segment| &segment.ident));
                quote!(use #root #(#names)::* as _;)
            });
            let copy = quote!(#imported #(#[#allowed])* #sig #block);
            (attrs, copy)
        }
        Item::Const(syn::ItemConst { attrs, ty, mut expr, .. })
        | Item::Static(syn::ItemStatic { attrs, ty, mut expr, .. }) => {
            prober.within(true, |prober| prober.visit_expr_mut(&mut expr));
            (attrs, quote!(const __COPY: #ty = #expr;))
        }
        _ => return TokenStream::new(),
    };
    if prober.probes.is_empty() && !prober.has_cast {
        return TokenStream::new();
    }
    let (conditions, checks) = (conditions(&attributes), prober.probes.around(&copy));
    quote!(#(#conditions)* #checks)
}

struct Prober<'a> {
    evidence: &'a Evidence,
    scope: &'a Scope<'a>,
    probes: Probes,
    /// In a constant, Rust calls no trait's method, and so there is nothing to check.
    is_constant: bool,
    has_cast: bool,
    /// Whether the block has a method called `sum` or `product`, which may give anything.
    has_own_sum: bool,
}

impl Prober<'_> {
    fn within(&mut self, is_constant: bool, visit: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.is_constant, is_constant);
        visit(self);
        self.is_constant = outer;
    }

    /// Tells the probes which methods each type parameter has from its bounds.
    fn extend_bounds(&self, generics: &mut syn::Generics) {
        let written = generics.clone();
        for parameter in generics.type_params_mut() {
            let Ok(bounds) = Bounds::of_parameter(&parameter.ident, &written, self.scope) else { continue };
            if bounds.has_float_methods() {
                parameter.bounds.push(parse_quote!(::ia::__private::GenericFloat));
            }
            if bounds.has_float_methods() && bounds.unknown.is_none() {
                parameter.bounds.push(parse_quote!(::ia::__private::OnlyFloat));
            }
            for method in bounds.methods().filter(|own| {
                !bounds.has_float_methods() || !ia_core::language::is_standard_method(&own.ident.to_string())
            }) {
                if let Some(takes) = Receiver::of(method).and_then(taken) {
                    let number = name_as_number(&method.ident);
                    parameter.bounds.push(parse_quote!(::ia::__private::Has<#number, (), Takes = #takes>));
                }
            }
        }
    }
}

/// Whether the expression gives a value, and no reference to one. An operator of the user's could give either, and
/// then too few probes are a compile error.
fn is_never_a_reference(expression: &Expr) -> bool {
    match expression {
        Expr::Paren(inner) => is_never_a_reference(&inner.expr),
        Expr::Binary(_) | Expr::Cast(_) | Expr::Lit(_) => true,
        _ => false,
    }
}

impl VisitMut for Prober<'_> {
    fn visit_expr_mut(&mut self, mut expression: &mut Expr) {
        // A long sum nests to the left, so it is walked in a loop.
        while let Expr::Binary(binary) = expression {
            self.visit_expr_mut(&mut binary.right);
            expression = &mut binary.left;
        }
        if let Expr::Paren(inner) = expression
            && expanded_macro(&inner.attrs).is_some()
        {
            inner.attrs.clear();
        }
        visit_mut::visit_expr_mut(self, expression);
        // A type of the user's could be summed from floats.
        if let Expr::MethodCall(call) = expression
            && (call.method == "sum" || call.method == "product")
            && call.args.is_empty()
            && self.probes.has_user_types
            && call.turbofish.is_none()
            && !self.has_own_sum
        {
            *expression =
                Expr::Verbatim(quote_spanned!(call.method.span()=> ::ia::__private::a_number(#call)));
        }
        if let Expr::Path(path) = expression
            && let Some(last) = path.path.segments.last().filter(|last| self.evidence.is_cast(&last.ident))
        {
            self.has_cast = true;
            *expression =
                Expr::Verbatim(quote_spanned!(last.ident.span()=> (::ia::__private::giving_a_float(#path))));
        }
    }

    fn visit_expr_method_call_mut(&mut self, call: &mut syn::ExprMethodCall) {
        let is_number = is_never_a_reference(&call.receiver);
        visit_mut::visit_expr_method_call_mut(self, call);
        if !self.is_constant && self.evidence.is_doubtful(&call.method) {
            let (probe, receiver) =
                (self.probes.probe(&call.method, call.args.len(), is_number), &call.receiver);
            let probed = quote_spanned!(call.method.span()=>
                (*{ let __receiver = &(#receiver); { #probe } __receiver })
            );
            *call.receiver = Expr::Verbatim(probed);
        }
    }

    fn visit_item_fn_mut(&mut self, function: &mut ItemFn) {
        self.extend_bounds(&mut function.sig.generics);
        function.attrs.retain(|attribute| !attribute.path().is_ident("unroll"));

        let is_constant = function.sig.constness.is_some();
        self.within(is_constant, |prober| prober.visit_block_mut(&mut function.block));
        if !is_constant {
            function.block.stmts.insert(0, parse_quote!(loop {};));
        }
    }

    fn visit_expr_closure_mut(&mut self, closure: &mut syn::ExprClosure) {
        self.within(false, |prober| prober.visit_expr_mut(&mut closure.body));
        let body = closure.body.to_token_stream();
        *closure.body = Expr::Verbatim(quote!({ loop {}; (#body) }));
    }

    fn visit_item_const_mut(&mut self, item: &mut syn::ItemConst) {
        self.within(true, |prober| prober.visit_expr_mut(&mut item.expr));
    }

    fn visit_item_static_mut(&mut self, item: &mut syn::ItemStatic) {
        self.within(true, |prober| prober.visit_expr_mut(&mut item.expr));
    }

    fn visit_expr_const_mut(&mut self, block: &mut syn::ExprConst) {
        self.within(true, |prober| prober.visit_block_mut(&mut block.block));
    }

    fn visit_expr_repeat_mut(&mut self, array: &mut syn::ExprRepeat) {
        self.visit_expr_mut(&mut array.expr);
    }

    fn visit_type_mut(&mut self, _: &mut syn::Type) {}

    fn visit_generic_argument_mut(&mut self, _: &mut syn::GenericArgument) {}
}
