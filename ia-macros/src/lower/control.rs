//! Blocks, statements and control flow.

use ia_core::language::{Kind, Term};
use proc_macro2::Span;
use syn::{Error, Expr, Pat, Result, Stmt};

use super::lowering::Lowering;
use super::names::label_of;
use super::outside::OutsideKind;
use super::pattern::Fit;
use super::scope::Scope;
use super::tokens::refuse;

/// Each arm that a variable can select nests one level deeper.
const MOST_ARMS: usize = 1_000;

fn refuse_macro<T>(call: &syn::Macro) -> Result<T> {
    refuse(&call.path, "a macro cannot be seen through: write its expansion here, or move it to the caller")
}

impl<'a> Lowering<'a> {
    pub(super) fn block(&mut self, block: &'a syn::Block) -> Result<Term> {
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
            Stmt::Macro(call) => self.other_macro(&call.mac),
            Stmt::Local(local) => {
                let span = local.let_token.span;
                // The value and the `else` come first, since they cannot see the new names.
                let value = self.optional(local.init.as_ref().map(|init| &*init.expr), span)?;
                if let Some((_, otherwise)) = local.init.as_ref().and_then(|init| init.diverge.as_ref()) {
                    let otherwise = self.expression(otherwise)?;
                    let pattern = self.pattern(&local.pat, Fit::Perhaps)?;
                    let parts =
                        [self.term(Kind::Fits, span, [pattern, value]), self.nothing(span), otherwise];
                    return Ok(self.term(Kind::If, span, parts));
                }
                let pattern = self.pattern(&local.pat, Fit::Always)?;
                self.evidence.note_let(&pattern, &value);
                Ok(self.term(Kind::Let, span, [pattern, value]))
            }
        }
    }

    pub(super) fn control(&mut self, expression: &'a Expr) -> Result<Term> {
        match expression {
            Expr::Block(syn::ExprBlock { label: None, block, .. })
            | Expr::Const(syn::ExprConst { block, .. }) => self.block(block),
            Expr::Block(syn::ExprBlock { label: Some(label), block, .. }) => {
                let (number, body) =
                    self.inside_label(Some(label), false, |lowering| lowering.block(block))?;
                Ok(self.numbered(Kind::Labelled, number, label.name.span(), [body]))
            }
            Expr::If(branch) => self.conditional(branch),
            Expr::Let(test) => {
                let subject = self.expression(&test.expr)?;
                let pattern = self.pattern(&test.pat, Fit::Perhaps)?;
                Ok(self.term(Kind::Fits, test.let_token.span, [pattern, subject]))
            }
            Expr::Match(choice) => self.choice(choice),
            Expr::Try(attempt) => self
                .expression(&attempt.expr)
                .map(|operand| self.term(Kind::Try, attempt.question_token.span, [operand])),
            Expr::ForLoop(run) => {
                self.for_loop(run.label.as_ref(), &run.pat, &run.expr, |lowering| lowering.block(&run.body))
            }
            Expr::While(run) => {
                self.while_loop(run.label.as_ref(), Some(&run.cond), &run.body, run.while_token.span)
            }
            Expr::Loop(run) => self.while_loop(run.label.as_ref(), None, &run.body, run.loop_token.span),
            Expr::Break(leave) => {
                let value = self.optional(leave.expr.as_deref(), leave.break_token.span)?;
                self.leave(Kind::Break, leave.label.as_ref(), leave.break_token.span, Some(value))
            }
            Expr::Continue(leave) => {
                self.leave(Kind::Continue, leave.label.as_ref(), leave.continue_token.span, None)
            }
            Expr::Return(leave) => {
                let value = self.optional(leave.expr.as_deref(), leave.return_token.span)?;
                Ok(self.term(Kind::Return, leave.return_token.span, [value]))
            }
            Expr::Macro(call) => self.other_macro(&call.mac),
            Expr::Unsafe(block) => self.block(&block.block),
            _ => refuse(
                expression,
                "this expression is not supported: use arithmetic, `let`, `if`, loops and calls",
            ),
        }
    }

    /// Of the macros that have not been written out, `cfg!` is a constant that the compiler gives.
    fn other_macro(&mut self, call: &syn::Macro) -> Result<Term> {
        match call.path.get_ident().filter(|name| *name == "cfg") {
            Some(name) => Ok(self.outside(call, name.span(), OutsideKind::Constant { standard: None })),
            None => refuse_macro(call),
        }
    }

    fn conditional(&mut self, branch: &'a syn::ExprIf) -> Result<Term> {
        let (span, otherwise) = (branch.if_token.span, branch.else_branch.as_ref().map(|(_, no)| &**no));
        let (condition, yes) = self.scoped(Scope::default(), |lowering| {
            Ok((lowering.expression(&branch.cond)?, lowering.block(&branch.then_branch)?))
        })?;
        let no = self.optional(otherwise, span)?;
        Ok(self.term(Kind::If, span, [condition, yes, no]))
    }

    fn choice(&mut self, choice: &'a syn::ExprMatch) -> Result<Term> {
        let span = choice.match_token.span;
        if choice.arms.len() > MOST_ARMS {
            return refuse(choice.match_token, "this `match` has too many arms: use a table");
        }
        let mut parts = vec![self.expression(&choice.expr)?];
        for arm in &choice.arms {
            let (pattern, guard) = match &arm.pat {
                Pat::Guard(guarded) => (&*guarded.pat, Some(&*guarded.guard)),
                pattern => (pattern, None),
            };
            let lower = |own: &mut Self| {
                Ok([
                    own.pattern(pattern, Fit::Perhaps)?,
                    own.optional(guard, span)?,
                    own.expression(&arm.body)?,
                ])
            };
            let arm = self.scoped(Scope::default(), lower)?;
            if guard.is_some() && binds_in_alternatives(&arm[0]) {
                return refuse(
                    pattern,
                    "Rust tries this guard once for each alternative: write an arm for each",
                );
            }
            parts.push(self.term(Kind::Arm, span, arm));
        }
        Ok(self.term(Kind::Match, span, parts))
    }

    /// Lowers what a loop or a labelled block holds, and gives its number too.
    fn inside_label<T>(
        &mut self,
        label: Option<&syn::Label>,
        is_loop: bool,
        lower: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<(u32, T)> {
        let number = self.fresh_number();
        self.around.loops.push((label.map(|label| label_of(&label.name)), number, is_loop));
        let lowered = lower(self);
        self.around.loops.pop();
        Ok((number, lowered?))
    }

    fn loop_term(
        &mut self,
        kind: Kind,
        number: u32,
        span: Span,
        parts: impl IntoIterator<Item = Term>,
    ) -> Term {
        Term { number, ..self.named(kind, &span.unwrap().line().to_string(), span, parts) }
    }

    /// Lowers a loop around whatever `body` gives.
    pub fn for_loop(
        &mut self,
        label: Option<&syn::Label>,
        pattern: &'a Pat,
        sequence: &'a Expr,
        body: impl FnOnce(&mut Self) -> Result<Term>,
    ) -> Result<Term> {
        let sequence = self.expression(sequence)?;
        self.scoped(Scope::default(), |lowering| {
            let pattern = lowering.pattern(pattern, Fit::Always)?;
            let (number, body) = lowering.inside_label(label, true, body)?;
            Ok(lowering.loop_term(Kind::For, number, lowering.span_of(&sequence), [pattern, sequence, body]))
        })
    }

    fn while_loop(
        &mut self,
        label: Option<&syn::Label>,
        condition: Option<&'a Expr>,
        body: &'a syn::Block,
        span: Span,
    ) -> Result<Term> {
        let lower = |own: &mut Self| Ok([own.optional(condition, span)?, own.block(body)?]);
        let (number, parts) =
            self.scoped(Scope::default(), |lowering| lowering.inside_label(label, true, lower))?;
        Ok(self.loop_term(Kind::While, number, span, parts))
    }

    fn leave(
        &mut self,
        kind: Kind,
        label: Option<&syn::Lifetime>,
        span: Span,
        value: Option<Term>,
    ) -> Result<Term> {
        let label = label.map(label_of);
        match self
            .around
            .loops
            .iter()
            .rfind(|(own, _, is_loop)| if label.is_none() { *is_loop } else { *own == label })
        {
            Some(&(_, number, _)) => Ok(self.numbered(kind, number, span, value)),
            None => Err(Error::new(span, "this is not inside a loop")),
        }
    }
}

fn binds_in_alternatives(pattern: &Term) -> bool {
    let mut found = false;
    pattern.walk(&mut |part| {
        if part.kind == Kind::Either {
            part.walk(&mut |inner| found |= inner.kind == Kind::Bind);
        }
    });
    found
}
