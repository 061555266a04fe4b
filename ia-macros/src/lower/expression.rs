//! Expressions.

use ia_core::language::{Kind, Term, is_number_method, is_sequence_method};
use proc_macro2::Span;
use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{BinOp, Error, Expr, GenericArgument, Lit, Member, Pat, RangeLimits, Result, UnOp};

use super::names::label_of;
use super::pattern::SINGLE_PRECISION;
use super::{Lowering, Scope, refuse};

pub fn refuse_macro<T>(call: &syn::Macro) -> Result<T> {
    refuse(&call.path, "a macro cannot be seen through: write its expansion here, or move it to the caller")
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
            Expr::Path(path) => self.path(path, false),
            Expr::Infer(blank) => Ok(self.nothing(blank.span())),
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
            Expr::Index(index) => {
                self.compound(Kind::Index, index.bracket_token.span.join(), [&*index.expr, &index.index])
            }
            Expr::Field(field) => self.field(field),
            Expr::Range(range) => self.range(range),
            Expr::Call(call) => self.call(call),
            Expr::MethodCall(call) => self.method(call),
            Expr::Closure(closure) => self.closure(closure),
            Expr::Block(syn::ExprBlock { label: None, block, .. })
            | Expr::Const(syn::ExprConst { block, .. }) => self.block(block),
            Expr::If(branch) => self.conditional(branch),
            Expr::Match(choice) => self.choice(choice),
            Expr::ForLoop(run) => {
                self.for_loop(run.label.as_ref(), &run.pat, &run.expr, |lowering| lowering.block(&run.body))
            }
            Expr::Break(leave) if leave.expr.is_none() => {
                self.leave(Kind::Break, leave.label.as_ref(), leave.break_token.span)
            }
            Expr::Continue(leave) => {
                self.leave(Kind::Continue, leave.label.as_ref(), leave.continue_token.span)
            }
            Expr::Return(leave) => {
                let value = self.optional(leave.expr.as_deref(), leave.return_token.span)?;
                Ok(self.term(Kind::Return, leave.return_token.span, [value]))
            }
            _ => unsupported(expression),
        }
    }

    fn literal(&mut self, literal: &Lit) -> Result<Term> {
        let (span, suffix) = (literal.span(), literal.suffix());
        let (kind, digits) = match literal {
            _ if suffix == "f32" => return refuse(literal, SINGLE_PRECISION),
            Lit::Bool(truth) => return Ok(self.numbered(Kind::Truth, truth.value.into(), span, [])),
            Lit::Float(number) if matches!(suffix, "" | "f64") => (Kind::Real, number.base10_digits()),
            Lit::Int(number) if suffix == "f64" => (Kind::Real, number.base10_digits()),
            Lit::Int(number) if suffix.is_empty() || ia_core::language::is_integer_type(suffix) => {
                (Kind::Integer, number.base10_digits())
            }
            _ => {
                return refuse(
                    literal,
                    "this literal is not supported: write an `f64`, an integer or a `bool`",
                );
            }
        };
        let named_type = (kind == Kind::Integer && !suffix.is_empty())
            .then(|| self.named(Kind::IntegerType, suffix, span, []));
        let magnitude = self.named(kind, digits.trim_start_matches('-'), span, named_type);
        Ok(if digits.starts_with('-') { self.term(Kind::Negate, span, [magnitude]) } else { magnitude })
    }

    fn unary(&mut self, unary: &'a syn::ExprUnary) -> Result<Term> {
        let kind = match unary.op {
            UnOp::Neg(_) => Kind::Negate,
            UnOp::Not(_) => Kind::Not,
            _ => Kind::Dereference,
        };
        self.compound(kind, unary.op.span(), [&*unary.expr])
    }

    /// A long sum nests to the left, so it is walked in a loop and kept flat.
    fn binary(&mut self, last: &'a syn::ExprBinary) -> Result<Term> {
        if let Some(operator) = compounded(last.op) {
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
            parts.push(self.named(Kind::Operator, &symbol(link.op), link.op.span(), [right]));
        }
        Ok(self.term(Kind::Chain, last.op.span(), parts))
    }

    fn cast(&mut self, cast: &'a syn::ExprCast) -> Result<Term> {
        let parts = [self.expression(&cast.expr)?, self.declared(&cast.ty)?];
        if !matches!(parts[1].kind, Kind::RealType | Kind::IntegerType) {
            return refuse(&cast.ty, "name the type of this cast: `f64`, or an integer type");
        }
        Ok(self.term(Kind::Cast, cast.as_token.span, parts))
    }

    fn field(&mut self, field: &'a syn::ExprField) -> Result<Term> {
        let Member::Unnamed(index) = &field.member else {
            return refuse(
                &field.member,
                "a struct is not supported: use a tuple, an array, or a `const` for this field",
            );
        };
        Ok(Term { number: index.index, ..self.compound(Kind::Field, index.span, [&*field.base])? })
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
            Expr::Path(path) => self.path(path, true),
            Expr::Group(inner) => self.callee(&inner.expr),
            _ => self.expression(expression),
        }
    }

    fn call(&mut self, call: &'a syn::ExprCall) -> Result<Term> {
        let mut parts = vec![self.callee(&call.func)?];
        for argument in &call.args {
            parts.push(self.expression(argument)?);
        }
        Ok(self.term(Kind::Call, self.span_of(&parts[0]), parts))
    }

    fn method(&mut self, call: &'a syn::ExprMethodCall) -> Result<Term> {
        let (name, span) = (call.method.to_string(), call.method.span());
        let receiver = self.expression(&call.receiver)?;
        if !is_number_method(&name) && !is_sequence_method(&name) {
            return refuse(
                &call.method,
                format!("the method `{name}` is not supported: {}", instead_of(&name)),
            );
        }
        self.evidence.note_call(&call.method, &receiver);
        let result = match call.turbofish.as_ref().and_then(|generics| generics.args.first()) {
            Some(GenericArgument::Type(result)) => self.declared(result)?,
            _ => self.nothing(span),
        };
        let takes_function = ["map", "flat_map", "filter", "fold", "reduce", "all", "any"].contains(&&*name);
        let mut parts = vec![result, receiver];
        for (index, argument) in call.args.iter().enumerate() {
            let is_function = takes_function && index + 1 == call.args.len();
            parts.push(if is_function { self.callee(argument)? } else { self.expression(argument)? });
        }
        Ok(self.named(Kind::Method, &name, span, parts))
    }

    fn closure(&mut self, closure: &'a syn::ExprClosure) -> Result<Term> {
        let (span, loops) = (closure.inputs_begin.span, std::mem::take(&mut self.loops));
        let parts = self.scoped(Scope::default(), |lowering| {
            let mut parts = vec![lowering.result(&closure.output, span)?];
            for input in &closure.inputs {
                parts.push(lowering.pattern(input)?);
            }
            parts.insert(1, lowering.expression(&closure.body)?);
            Ok(parts)
        })?;
        self.loops = loops;
        Ok(self.numbered(Kind::Closure, closure.capture.is_some().into(), span, parts))
    }

    fn conditional(&mut self, branch: &'a syn::ExprIf) -> Result<Term> {
        let (span, otherwise) = (branch.if_token.span, branch.else_branch.as_ref().map(|(_, no)| &**no));
        let parts = [
            self.expression(&branch.cond)?,
            self.block(&branch.then_branch)?,
            self.optional(otherwise, span)?,
        ];
        Ok(self.term(Kind::If, span, parts))
    }

    /// A `match` on literals and ranges is a chain of `if`s. Its last arm takes whatever is left.
    fn choice(&mut self, choice: &'a syn::ExprMatch) -> Result<Term> {
        let (span, number) = (choice.match_token.span, self.fresh_number());
        let declaration = [self.numbered(Kind::Bind, number, span, []), self.expression(&choice.expr)?];
        let (declaration, subject) =
            (self.term(Kind::Let, span, declaration), self.numbered(Kind::Local, number, span, []));
        if choice.arms.len() > ia_core::language::MAX_DEPTH / 2 {
            return refuse(choice.match_token, "this `match` has too many arms: use a table");
        }
        let mut arms = Vec::new();
        for arm in &choice.arms {
            arms.push((self.fits(&subject, &arm.pat)?, self.expression(&arm.body)?));
        }
        let last = arms.pop().map_or_else(|| self.nothing(span), |(_, value)| value);
        let chain = arms
            .into_iter()
            .rfold(last, |no, (condition, yes)| self.term(Kind::If, span, [condition, yes, no]));
        Ok(self.term(Kind::Block, span, [declaration, chain]))
    }

    fn joined(&mut self, left: Term, operator: &str, right: Term) -> Term {
        let span = self.span_of(&right);
        let operator = self.named(Kind::Operator, operator, span, [right]);
        self.term(Kind::Chain, span, [left, operator])
    }

    /// The condition under which `subject` fits the pattern of an arm.
    fn fits(&mut self, subject: &Term, pattern: &'a Pat) -> Result<Term> {
        let mut condition = self.numbered(Kind::Truth, 1, pattern.span(), []);
        match pattern {
            Pat::Wild(_) => {}
            Pat::Lit(literal) => {
                let value = self.literal(&literal.lit)?;
                condition = self.joined(subject.clone(), "==", value);
            }
            Pat::Range(range) => {
                let below = if matches!(range.limits, RangeLimits::Closed(_)) { "<=" } else { "<" };
                for (operator, bound) in [(">=", &range.start), (below, &range.end)] {
                    let Some(bound) = bound else { continue };
                    let bound = self.expression(bound)?;
                    let holds = self.joined(subject.clone(), operator, bound);
                    condition = self.joined(condition, "&&", holds);
                }
            }
            Pat::Or(cases) if cases.cases.len() <= ia_core::language::MAX_DEPTH / 2 => {
                condition.number = 0;
                for case in &cases.cases {
                    let holds = self.fits(subject, case)?;
                    condition = self.joined(condition, "||", holds);
                }
            }
            Pat::Guard(guarded) => {
                let (fits, guard) = (self.fits(subject, &guarded.pat)?, self.expression(&guarded.guard)?);
                condition = self.joined(fits, "&&", guard);
            }
            _ => {
                return refuse(
                    pattern,
                    "an arm can match only literals, ranges and `_`: write `if` and `else`",
                );
            }
        }
        Ok(condition)
    }

    fn leave(&mut self, kind: Kind, label: Option<&syn::Lifetime>, span: Span) -> Result<Term> {
        let label = label.map(label_of);
        match self.loops.iter().rfind(|(own, _)| label.is_none() || *own == label) {
            Some(&(_, number)) => Ok(self.numbered(kind, number, span, [])),
            None => Err(Error::new(span, "this is not inside a `for` loop")),
        }
    }
}

fn unsupported<T>(expression: &Expr) -> Result<T> {
    let unrolled = "cannot be unrolled: write a `for` over a range, with `break` if needed";
    match expression {
        Expr::While(run) => refuse(run.while_token, format!("`while` {unrolled}")),
        Expr::Loop(run) => refuse(run.loop_token, format!("`loop` {unrolled}")),
        Expr::Macro(call) => refuse_macro(&call.mac),
        Expr::Let(test) => refuse(test.let_token, "`if let` is not supported: compare numbers instead"),
        Expr::Struct(value) => refuse(&value.path, "a struct is not supported: use a tuple or an array"),
        Expr::Unsafe(block) => refuse(block.unsafe_token, "`unsafe` is not supported: index arrays as usual"),
        _ => refuse(
            expression,
            "this expression is not supported: use arithmetic, `let`, `if`, `for` and calls",
        ),
    }
}

fn instead_of(method: &str) -> &'static str {
    match method {
        "sqr" | "square" => "write `powi(2)`",
        "sign" => "write `signum`",
        "into" | "try_into" => "write `as f64`, or `f64::from`",
        "expect" => "write `unwrap`",
        "is_nan" | "is_finite" | "is_infinite" => "every value is a real number, so remove the test",
        "is_sign_negative" | "is_sign_positive" | "partial_cmp" | "total_cmp" => "compare with `<`",
        "min_by" | "max_by" => "write `fold(f64::INFINITY, f64::min)`, or `reduce(f64::max)`",
        _ => "use the mathematical methods of `f64`, a `for` loop, or an annotated function",
    }
}
