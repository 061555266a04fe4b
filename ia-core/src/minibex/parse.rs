//! Parses blocks and declarations, and keeps track of names.

use rustc_hash::FxHashMap;

use super::doubts;
use super::fault::{Outcome, Span, beyond_limit, mistake, mistake_near, quoted};
use super::limits::{Budget, MAX_NESTING};
use super::look_alikes::LookAlikes;
use super::syntax::{Counter, Declaration, Expression, Function, Slot, Statement};
use super::token::{Keyword, Token, token_at};
use super::warnings::Warnings;
use crate::graph::{Graph, NodeId};
use crate::model::Sense;

/// What parsing hands on.
#[derive(Default)]
pub struct Parsed<'a> {
    pub text: &'a str,
    pub graph: Graph,
    pub budget: Budget,
    pub functions: Vec<Function>,
    pub statements: Vec<Statement>,
    pub symbols: Vec<Symbol>,
    pub warnings: Warnings,
    /// Whether some row, such as `(x + 0,5)`, may be a number with a decimal comma.
    pub has_doubtful_row: bool,
}

/// What a slot is for.
pub struct Symbol {
    pub name: Span,
    pub role: Role,
    pub is_used: bool,
    /// Whether `diff` differentiates with respect to it.
    pub is_differentiated: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Constant,
    Variable,
    Argument,
    /// A counter or a named expression.
    Local,
    Function(usize),
}

pub struct Parser<'a> {
    pub parsed: Parsed<'a>,
    pub token: Token,
    pub span: Span,
    pub previous: Span,
    pub names: FxHashMap<&'a str, Slot>,
    pub numbers: FxHashMap<&'a str, NodeId>,
    pub is_in_function: bool,
    pub look_alikes: LookAlikes,
    /// The names of the open scopes, each with what it hides.
    locals: Vec<(&'a str, Option<Slot>)>,
    depth: usize,
    deepest: usize,
}

pub fn parse(text: &str) -> Outcome<Parsed<'_>> {
    let (token, span) = token_at(text, 0)?;
    let mut parser = Parser {
        parsed: Parsed { text, ..Parsed::default() },
        token,
        span,
        previous: Span::default(),
        names: FxHashMap::default(),
        numbers: FxHashMap::default(),
        is_in_function: false,
        look_alikes: LookAlikes::default(),
        locals: Vec::new(),
        depth: 0,
        deepest: 0,
    };
    parser.blocks()?;
    if !parser.parsed.symbols.iter().any(|symbol| symbol.role == Role::Variable) {
        return mistake(parser.span, "the model declares no variable: it needs a `variables` block");
    }
    Ok(parser.parsed)
}

impl<'a> Parser<'a> {
    pub fn text(&self, span: Span) -> &'a str {
        span.of(self.parsed.text)
    }

    /// Moves on, and returns the span of the token left behind.
    pub fn advance(&mut self) -> Outcome<Span> {
        self.previous = self.span;
        (self.token, self.span) = self.token_after(self.span)?;
        Ok(self.previous)
    }

    pub fn peek(&self) -> Outcome<Token> {
        Ok(self.token_after(self.span)?.0)
    }

    pub fn token_after(&self, before: Span) -> Outcome<(Token, Span)> {
        let (token, span) = token_at(self.parsed.text, before.end as usize)?;
        let is_hidden = self.may_be_name(token, span) && self.names.contains_key(self.text(span));
        Ok((if is_hidden { Token::Name } else { token }, span))
    }

    /// Whether it is a keyword that may be declared: IBEX reserves `in` and `oo` in lower case only.
    fn may_be_name(&self, token: Token, span: Span) -> bool {
        matches!(token, Token::Keyword(Keyword::In | Keyword::Infinity))
            && self.text(span).contains(|c: char| c.is_ascii_uppercase())
    }

    fn is_at_name(&self) -> bool {
        self.token == Token::Name || self.may_be_name(self.token, self.span)
    }

    pub fn accept(&mut self, token: Token) -> Outcome<bool> {
        if self.token == token { self.advance().map(|_| true) } else { Ok(false) }
    }

    pub fn expect(&mut self, sign: char) -> Outcome<Span> {
        if self.token == Token::Sign(sign) { self.advance() } else { self.expected(&format!("`{sign}`")) }
    }

    pub fn expected<T>(&self, what: &str) -> Outcome<T> {
        let found = match self.token {
            Token::EndOfFile => "the end of the file".into(),
            Token::Keyword(_) => format!("the keyword {}", quoted(self.text(self.span))),
            _ => quoted(self.text(self.span)),
        };
        let may_be_comment = self.token == Token::Bits || self.text(self.previous).starts_with('#');
        let advice = if may_be_comment { ": a comment starts with `//`" } else { "" };
        mistake_near(
            self.span,
            self.previous.to(self.span),
            format!("expected {what}, found {found}{advice}"),
        )
    }

    /// Notes that something `levels` deep starts here.
    pub fn reach(&mut self, levels: usize) -> Outcome<()> {
        self.deepest = self.deepest.max(self.depth + levels);
        if self.deepest > MAX_NESTING {
            let message = format!("brackets, loops and calls may nest at most {MAX_NESTING} deep");
            return beyond_limit(self.previous, message);
        }
        Ok(())
    }

    /// Parses one level further in. Names declared there end with it.
    pub fn nested<T>(&mut self, inside: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        self.reach(1)?;
        let outer_locals = self.locals.len();
        self.depth += 1;
        let result = inside(self);
        self.depth -= 1;
        for (name, hidden) in self.locals.drain(outer_locals..).rev() {
            match hidden {
                Some(slot) => self.names.insert(name, slot),
                None => self.names.remove(name),
            };
        }
        result
    }

    fn name(&mut self) -> Outcome<Span> {
        if self.is_at_name() { self.advance() } else { self.expected("a name") }
    }

    fn declare(&mut self, name: Span, role: Role) -> Outcome<Slot> {
        let (text, slot) = (self.text(name), self.parsed.symbols.len());
        let hidden = self.names.insert(text, slot);
        // A function has names of its own. Elsewhere a second meaning is more likely a slip.
        if hidden.is_some() && !self.is_in_function {
            return mistake(name, format!("{} is already declared", quoted(text)));
        }
        if matches!(role, Role::Argument | Role::Local) {
            self.locals.push((text, hidden));
        }
        self.parsed.symbols.push(Symbol { name, role, is_used: false, is_differentiated: false });
        Ok(slot)
    }

    fn blocks(&mut self) -> Outcome<()> {
        let mut has_objective = false;
        loop {
            match self.token {
                Token::Keyword(Keyword::Constants) => self.declarations(Role::Constant)?,
                Token::Keyword(Keyword::Variables) => self.declarations(Role::Variable)?,
                Token::Keyword(Keyword::Function) => self.function()?,
                Token::Keyword(keyword @ (Keyword::Minimize | Keyword::Maximize)) => {
                    if std::mem::replace(&mut has_objective, true) {
                        return mistake(self.span, "a model may have only one objective");
                    }
                    self.advance()?;
                    let sense = if keyword == Keyword::Minimize { Sense::Minimize } else { Sense::Maximize };
                    let objective = Statement::Objective(sense, self.expression()?);
                    self.parsed.statements.push(objective);
                    self.end_of_statement()?;
                }
                Token::Keyword(Keyword::Constraints) => {
                    self.advance()?;
                    let constraints = self.nested(|parser| parser.constraints("the constraints"))?;
                    self.parsed.statements.extend(constraints);
                }
                Token::Keyword(Keyword::End) if self.peek()? == Token::EndOfFile => return Ok(()),
                Token::EndOfFile => return Ok(()),
                _ => {
                    return self.expected(
                        "`constants`, `variables`, `function`, `minimize`, `maximize` or `constraints`",
                    );
                }
            }
        }
    }

    pub fn skip_semicolons(&mut self) -> Outcome<()> {
        while self.accept(Token::Sign(';'))? {}
        Ok(())
    }

    /// A semicolon, which the last statement of a block may leave out.
    pub fn end_of_statement(&mut self) -> Outcome<()> {
        match self.token {
            Token::Sign(';') => self.skip_semicolons(),
            Token::Keyword(Keyword::For | Keyword::In | Keyword::Infinity) => self.expected("`;`"),
            Token::Keyword(_) | Token::EndOfFile => Ok(()),
            Token::Name | Token::Number => self.expected("an operator or `;`"),
            _ => self.expected("`;`"),
        }
    }

    fn dimensions(&mut self) -> Outcome<Vec<Expression>> {
        let mut dimensions = Vec::new();
        while self.accept(Token::Sign('['))? {
            if dimensions.len() == 3 {
                return mistake(self.previous, "an array may have at most three dimensions");
            }
            dimensions.push(self.expression()?);
            self.expect(']')?;
        }
        Ok(dimensions)
    }

    fn declarations(&mut self, role: Role) -> Outcome<()> {
        self.advance()?;
        self.skip_semicolons()?;
        // The names since the last domain or `;`.
        let mut listed: Option<Span> = None;
        while self.starts_declaration(role)? {
            let (name, dimensions) = (self.name()?, self.dimensions()?);
            let is_set = self.accept(Token::Keyword(Keyword::In))?;
            let has_value = is_set || (role == Role::Constant && self.accept(Token::Sign('='))?);
            let value = if has_value { Some(self.expression()?) } else { None };
            let declaration = Declaration { slot: self.declare(name, role)?, name, dimensions };
            if role == Role::Variable {
                self.look_alikes.insert(self.text(name), &declaration, &self.parsed.graph);
            }
            if !has_value {
                listed = Some(listed.unwrap_or(name).to(self.previous));
            } else if let Some(unbounded) = listed.take() {
                let text = self.parsed.text;
                self.parsed
                    .warnings
                    .add(unbounded, || doubts::shared_domain(unbounded.of(text), name.of(text)));
            }
            self.parsed.statements.push(match (role, value) {
                (Role::Constant, Some(value)) => Statement::Constant { declaration, value, is_set },
                (Role::Constant, None) => return self.expected("`=` or `in`"),
                (_, None) if matches!(self.token, Token::Name | Token::Number | Token::Sign('=' | '(')) => {
                    return self
                        .expected(&format!("`in` or `;` after the variable {}", quoted(self.text(name))));
                }
                (_, domain) => Statement::Variable(declaration, domain),
            });
            if !self.accept(Token::Sign(','))? {
                listed = None;
                self.end_of_statement()?;
            }
        }
        Ok(())
    }

    /// Skips the `*` that marks a constant which a C++ program may change. Here it is like any other.
    fn starts_declaration(&mut self, role: Role) -> Outcome<bool> {
        let is_marked = role == Role::Constant && self.accept(Token::Sign('*'))?;
        Ok(is_marked || self.is_at_name() || self.token == Token::Number)
    }

    fn function(&mut self) -> Outcome<()> {
        self.advance()?;
        let name = self.name()?;
        (self.is_in_function, self.deepest) = (true, 0);
        let function = self.nested(Self::function_body)?;
        self.is_in_function = false;
        self.declare(name, Role::Function(self.parsed.functions.len()))?;
        self.parsed.functions.push(function);
        self.end("the function")
    }

    fn function_body(&mut self) -> Outcome<Function> {
        let (mut arguments, mut assignments) = (Vec::new(), Vec::new());
        let first_slot = self.parsed.symbols.len();
        self.expect('(')?;
        while arguments.is_empty() || self.accept(Token::Sign(','))? {
            let (name, dimensions) = (self.name()?, self.dimensions()?);
            if self.names.get(self.text(name)).is_some_and(|&slot| slot >= first_slot) {
                return mistake(name, format!("{} is already an argument", quoted(self.text(name))));
            }
            arguments.push(Declaration { slot: self.declare(name, Role::Argument)?, name, dimensions });
        }
        self.expect(')')?;
        self.skip_semicolons()?;
        while !self.accept(Token::Keyword(Keyword::Return))? {
            if !self.is_at_name() {
                return self.expected("an assignment or `return`");
            }
            assignments.push(self.assignment()?);
            self.end_of_statement()?;
        }
        let result = self.expression()?;
        self.end_of_statement()?;
        Ok(Function { arguments, assignments, result, depth: self.deepest })
    }

    pub fn assignment(&mut self) -> Outcome<(Slot, Expression)> {
        let name = self.name()?;
        self.expect('=')?;
        let value = self.expression()?;
        Ok((self.declare(name, Role::Local)?, value))
    }

    pub fn end(&mut self, what: &str) -> Outcome<()> {
        if !self.accept(Token::Keyword(Keyword::End))? {
            return self.expected(&format!("`end` to close {what}"));
        }
        self.skip_semicolons()
    }

    pub fn counter(&mut self) -> Outcome<Counter> {
        let name = self.name()?;
        self.expect('=')?;
        let first = self.expression()?;
        self.expect(':')?;
        let last = self.expression()?;
        Ok(Counter { slot: self.declare(name, Role::Local)?, first, last })
    }
}
