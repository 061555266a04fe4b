//! Expressions.

use ia_core::language::{Kind, Term, is_standard_method, operator_method};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{BinOp, Expr, GenericArgument, Lit, RangeLimits, Result, UnOp};

use super::generics::is_among;
use super::items::name_of_member;
use super::lowering::{Lowering, TypeParameter};
use super::macros::expanded_macro;
use super::names::Position;
use super::outside::Meaning;
use super::pattern::Fit;
use super::scope::{PlainPath, Scope};
use super::tokens::{is_capitalised, name_of, refuse};

/// The methods whose last argument is a function.
const TAKE_FUNCTIONS: &str = "map flat_map filter filter_map fold reduce all any find position take_while skip_while \
    for_each min_by max_by sort_by sort_unstable_by and_then or_else unwrap_or_else map_or map_or_else is_some_and \
    is_none_or is_ok_and then then_with";

/// The methods that run an iterator to its end, and those that then run their own receiver to its end.
const DRAIN: &str = "sum product collect fold reduce for_each min_by max_by unzip";
const PASS_ON: &str = "map filter filter_map flat_map flatten enumerate copied cloned";

/// The methods whose argument only becomes an error or a message.
const TAKE_ERRORS: &str = "expect ok_or ok_or_else map_err";

/// Marks the adapters in a chain that is at once run to its end.
fn drained(term: Term) -> Term {
    match &*term.parts {
        [result, receiver, arguments @ ..]
            if term.kind == Kind::Method && PASS_ON.split(' ').any(|name| *name == *term.text) =>
        {
            let parts =
                [result.clone(), drained(receiver.clone())].into_iter().chain(arguments.iter().cloned());
            Term { number: term.number | ia_core::language::DRAINED, parts: parts.collect(), ..term }
        }
        _ => term,
    }
}

/// Whether the tokens of an expression show that it changes nothing and leaves by no other way than its end.
fn is_harmless(tokens: TokenStream) -> bool {
    let all: Vec<_> = tokens.into_iter().collect();
    let is_mark =
        |index: usize, mark| matches!(all.get(index), Some(TokenTree::Punct(own)) if own.as_char() == mark);
    all.iter().enumerate().all(|(index, token)| match token {
        TokenTree::Group(group) => is_harmless(group.stream()),
        TokenTree::Punct(mark) => !matches!(mark.as_char(), '=' | '?'),
        TokenTree::Ident(name) if is_mark(index + 1, '!') => is_among("format anyhow concat stringify", name),
        TokenTree::Ident(name)
            if index > 0
                && is_mark(index - 1, '.')
                && matches!(all.get(index + 1), Some(TokenTree::Group(_))) =>
        {
            is_among("to_string to_owned into clone len", name)
        }
        // A free function could panic. A constructor is taken not to.
        TokenTree::Ident(name)
            if matches!(all.get(index + 1), Some(TokenTree::Group(_))) && !is_capitalised(name) =>
        {
            matches!(index.checked_sub(3).map(|at| &all[at]), Some(TokenTree::Ident(owner))
                if is_capitalised(owner) && is_mark(index - 1, ':'))
        }
        TokenTree::Ident(name) => !is_among("mut return break continue loop while", name),
        TokenTree::Literal(_) => true,
    })
}

fn symbol(operator: BinOp) -> String {
    operator.to_token_stream().to_string()
}

/// The operator inside a compound assignment.
fn compounded(operator: BinOp) -> Option<String> {
    let is_comparison = matches!(operator, BinOp::Eq(_) | BinOp::Ne(_) | BinOp::Le(_) | BinOp::Ge(_));
    symbol(operator).strip_suffix('=').filter(|_| !is_comparison).map(String::from)
}

impl<'a> Lowering<'a> {
    pub fn expression(&mut self, expression: &'a Expr) -> Result<Term> {
        // Finding a span takes time in proportion to the expression, so it is done only for the error.
        let span =
            if self.depth >= ia_core::language::MAX_DEPTH { expression.span() } else { Span::call_site() };
        self.nested(span, |lowering| lowering.any_expression(expression))
    }

    pub(super) fn optional(&mut self, expression: Option<&'a Expr>, span: Span) -> Result<Term> {
        match expression {
            Some(expression) => self.expression(expression),
            None => Ok(self.nothing(span)),
        }
    }

    fn compound(
        &mut self,
        kind: Kind,
        span: Span,
        parts: impl IntoIterator<Item = &'a Expr>,
    ) -> Result<Term> {
        let parts = parts.into_iter().map(|part| self.expression(part)).collect::<Result<Vec<_>>>()?;
        Ok(self.term(kind, span, parts))
    }

    fn any_expression(&mut self, expression: &'a Expr) -> Result<Term> {
        match expression {
            Expr::Lit(literal) => self.literal(&literal.lit),
            Expr::Path(path) => self.path(path, Position::Value),
            Expr::Infer(blank) => Ok(self.nothing(blank.span())),
            Expr::Paren(inner) if let Some(path) = expanded_macro(&inner.attrs) => {
                let written = self.expanded(PlainPath::of(&path))?;
                let name = &path.segments[path.segments.len() - 1].ident;
                self.assume(written.to_token_stream(), name.span(), Meaning::Macro(name_of(name)));
                self.any_expression(&inner.expr)
            }
            Expr::Paren(syn::ExprParen { expr, .. }) | Expr::Group(syn::ExprGroup { expr, .. }) => {
                self.any_expression(expr)
            }
            Expr::Reference(borrow) => {
                let kind = if borrow.mutability.is_some() { Kind::Borrow } else { Kind::Block };
                self.compound(kind, borrow.and_token.span, [&*borrow.expr])
            }
            Expr::Unary(unary) => self.unary(unary),
            Expr::Binary(binary) => self.binary(binary),
            Expr::Assign(assign) => {
                self.compound(Kind::Assign, assign.eq_token.span, [&*assign.left, &assign.right])
            }
            Expr::Cast(cast) => self.cast(cast),
            Expr::Array(array) => self.compound(Kind::Array, array.bracket_token.span.join(), &array.elems),
            Expr::Tuple(tuple) => self.compound(Kind::Tuple, tuple.paren_token.span.join(), &tuple.elems),
            Expr::Repeat(array) => {
                self.compound(Kind::Repeat, array.bracket_token.span.join(), [&*array.expr, &array.len])
            }
            Expr::Struct(record) => self.record(record),
            Expr::Index(index) => {
                self.want("index");
                self.compound(Kind::Index, index.bracket_token.span.join(), [&*index.expr, &index.index])
            }
            Expr::Field(field) => self.field(field),
            Expr::Range(range) => self.range(range),
            Expr::Call(call) => self.call(call),
            Expr::MethodCall(call) => self.method(call),
            Expr::Closure(closure) => self.closure(closure),
            _ => self.control(expression),
        }
    }

    pub(super) fn literal(&mut self, literal: &Lit) -> Result<Term> {
        let (span, suffix) = (literal.span(), literal.suffix());
        let (kind, digits) = match literal {
            Lit::Str(_) => return Ok(self.term(Kind::Opaque, span, [])),
            Lit::Char(own) => {
                return Ok(self.named(Kind::Integer, &u32::from(own.value()).to_string(), span, []));
            }
            Lit::Bool(truth) => return Ok(self.numbered(Kind::Truth, truth.value.into(), span, [])),
            Lit::Float(number) if matches!(suffix, "" | "f64" | "f32") => {
                (Kind::Real, number.base10_digits())
            }
            Lit::Int(number) if matches!(suffix, "f64" | "f32") => (Kind::Real, number.base10_digits()),
            Lit::Int(number) if suffix.is_empty() || ia_core::language::is_integer_type(suffix) => {
                (Kind::Integer, number.base10_digits())
            }
            _ => {
                return refuse(
                    literal,
                    "this literal is not supported: write a float, an integer or a `bool`",
                );
            }
        };
        let named_type = (kind == Kind::Integer && !suffix.is_empty())
            .then(|| self.named(Kind::IntegerType, suffix, span, []));
        let magnitude = Term {
            number: (suffix == "f32").into(),
            ..self.named(kind, digits.trim_start_matches('-'), span, named_type)
        };
        Ok(if digits.starts_with('-') { self.term(Kind::Negate, span, [magnitude]) } else { magnitude })
    }

    fn unary(&mut self, unary: &'a syn::ExprUnary) -> Result<Term> {
        let kind = match unary.op {
            UnOp::Neg(_) => Kind::Negate,
            UnOp::Not(_) => Kind::Not,
            _ => Kind::Dereference,
        };
        self.want(if kind == Kind::Not { "not" } else { "neg" });
        self.compound(kind, unary.op.span(), [&*unary.expr])
    }

    /// A long sum nests to the left, so it is walked in a loop and kept flat.
    fn binary(&mut self, last: &'a syn::ExprBinary) -> Result<Term> {
        if let Some(operator) = compounded(last.op) {
            self.want(&format!("{}_assign", operator_method(&operator).unwrap_or_default()));
            let assignment = self.compound(Kind::Assign, last.op.span(), [&*last.left, &last.right])?;
            return Ok(Term { text: operator.into(), ..assignment });
        }
        let (mut links, mut first) = (vec![last], &*last.left);
        while let Expr::Binary(link) = first {
            links.push(link);
            first = &link.left;
        }
        let mut parts = vec![self.expression(first)?];
        for link in links.into_iter().rev() {
            let right = self.expression(&link.right)?;
            if !self.members.is_empty() {
                self.want(operator_method(&symbol(link.op)).unwrap_or("eq"));
            }
            parts.push(self.named(Kind::Operator, &symbol(link.op), link.op.span(), [right]));
        }
        Ok(self.term(Kind::Chain, last.op.span(), parts))
    }

    fn cast(&mut self, cast: &'a syn::ExprCast) -> Result<Term> {
        let parts = [self.expression(&cast.expr)?, self.declared(&cast.ty)?];
        if !matches!(parts[1].kind, Kind::RealType | Kind::IntegerType | Kind::NamedType) {
            return refuse(&cast.ty, "name the type of this cast: `f64`, or an integer type");
        }
        Ok(self.term(Kind::Cast, cast.as_token.span, parts))
    }

    fn field(&mut self, field: &'a syn::ExprField) -> Result<Term> {
        let term = self.compound(Kind::Field, field.member.span(), [&*field.base])?;
        Ok(Term { text: name_of_member(&field.member).into(), ..term })
    }

    fn record(&mut self, record: &'a syn::ExprStruct) -> Result<Term> {
        if record.qself.is_some() {
            return refuse(&record.path, "a path through a trait is not supported: name the struct");
        }
        let ((owner, variant), span) = (self.record_path(&record.path)?, record.path.span());
        let mut parts = vec![owner, self.optional(record.rest.as_deref(), span)?];
        for field in &record.fields {
            let value = self.expression(&field.expr)?;
            parts.push(self.named(Kind::Entry, &name_of_member(&field.member), field.member.span(), [value]));
        }
        Ok(self.named(Kind::Record, &variant, span, parts))
    }

    /// What an `Err` holds. It is rarely read, so what cannot be seen of it need not be, if making it is harmless.
    fn error_value(&mut self, value: &'a Expr) -> Result<Term> {
        if !is_harmless(value.to_token_stream()) {
            return self.expression(value);
        }
        let lowered = self.if_in_sight(|lowering| {
            let (term, mut has_call) = (lowering.expression(value)?, false);
            term.walk(&mut |part| has_call |= part.kind == Kind::Method);
            if has_call { refuse(value, "") } else { Ok(term) }
        });
        lowered.map(Ok).unwrap_or_else(|| {
            self.evidence.forget_calls_in(value);
            Ok(self.term(Kind::Opaque, value.span(), []))
        })
    }

    fn range(&mut self, range: &'a syn::ExprRange) -> Result<Term> {
        let span = range.limits.span();
        let parts =
            [self.optional(range.start.as_deref(), span)?, self.optional(range.end.as_deref(), span)?];
        Ok(self.numbered(Kind::Range, matches!(range.limits, RangeLimits::Closed(_)).into(), span, parts))
    }

    /// Lowers what stands where a function is expected.
    fn callee(&mut self, expression: &'a Expr) -> Result<Term> {
        match expression {
            Expr::Path(path) => self.path(path, Position::Callee),
            Expr::Group(inner) => self.callee(&inner.expr),
            _ => self.expression(expression),
        }
    }

    fn call(&mut self, call: &'a syn::ExprCall) -> Result<Term> {
        let mut parts = vec![self.callee(&call.func)?];
        if parts[0].kind == Kind::Panic {
            return Ok(parts.remove(0));
        }
        let is_error = parts[0].kind == Kind::Associated
            && &*parts[0].text == "Err"
            && parts[0].parts[0].kind == Kind::StandardType;
        for argument in &call.args {
            parts.push(if is_error { self.error_value(argument)? } else { self.expression(argument)? });
        }
        Ok(self.term(Kind::Call, self.span_of(&parts[0]), parts))
    }

    fn method(&mut self, call: &'a syn::ExprMethodCall) -> Result<Term> {
        let (name, span) = (call.method.to_string(), call.method.span());
        let mut receiver = self.expression(&call.receiver)?;
        if is_among(DRAIN, &call.method) {
            receiver = drained(receiver);
        }
        let is_through_bound = self.is_method_of_a_bound(&call.method);
        self.through_bounds.extend(is_through_bound.then(|| name.clone()));
        if !is_standard_method(&name)
            && !is_through_bound
            && self.members.iter().all(|member| member.name != name)
        {
            self.unknown_methods.push(call.method.clone());
        }
        self.want(&name);
        self.evidence.note_call(&call.method, &receiver);
        let result = match call.turbofish.as_ref().and_then(|generics| generics.args.first()) {
            Some(GenericArgument::Type(result)) => self.declared(result)?,
            _ => self.nothing(span),
        };
        let mut parts = vec![result, receiver];
        for (index, argument) in call.args.iter().enumerate() {
            let is_last = index + 1 == call.args.len();
            parts.push(if is_last && is_among(TAKE_FUNCTIONS, &call.method) {
                self.callee(argument)?
            } else if is_last && is_among(TAKE_ERRORS, &call.method) {
                self.error_value(argument)?
            } else {
                self.expression(argument)?
            });
        }
        let number = if is_through_bound { ia_core::language::THROUGH_BOUND } else { 0 };
        Ok(Term { number, ..self.named(Kind::Method, &name, span, parts) })
    }

    fn is_method_of_a_bound(&self, name: &syn::Ident) -> bool {
        self.around.type_parameters.values().any(|parameter| match parameter {
            TypeParameter::Open(bounds) => bounds.methods().any(|signature| signature.ident == *name),
            TypeParameter::Given(_) => false,
        })
    }

    fn closure(&mut self, closure: &'a syn::ExprClosure) -> Result<Term> {
        let (span, loops) = (closure.inputs_begin.span, std::mem::take(&mut self.around.loops));
        let parts = self.scoped(Scope::default(), |lowering| {
            let mut parts = vec![lowering.result(&closure.output, span)?];
            for input in &closure.inputs {
                parts.push(lowering.pattern(input, Fit::Always)?);
            }
            parts.insert(1, lowering.expression(&closure.body)?);
            Ok(parts)
        });
        self.around.loops = loops;
        Ok(self.numbered(Kind::Closure, closure.capture.is_some().into(), span, parts?))
    }
}
