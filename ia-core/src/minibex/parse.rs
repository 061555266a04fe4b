//! Parses blocks, declarations and constraints, and keeps track of names.

use rustc_hash::FxHashMap;

use super::expression::is_pi;
use super::fault::{Outcome, Span, beyond_limit, mistake, mistake_near, quoted};
use super::limits::{Budget, MAX_NESTING};
use super::syntax::{Counter, Declaration, Expression, Function, Slot, Statement};
use super::token::{Keyword, Token, token_at};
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
}

/// What a slot is for.
pub struct Symbol {
    pub name: Span,
    pub role: Role,
    pub is_used: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Constant,
    Variable,
    /// An argument, a counter or a named expression.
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
        (self.token, self.span) = token_at(self.parsed.text, self.span.end as usize)?;
        Ok(self.previous)
    }

    pub fn peek(&self) -> Outcome<Token> {
        Ok(token_at(self.parsed.text, self.span.end as usize)?.0)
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
        mistake_near(self.span, self.previous.to(self.span), format!("expected {what}, found {found}"))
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
        if self.token == Token::Name { self.advance() } else { self.expected("a name") }
    }

    fn declare(&mut self, name: Span, role: Role) -> Outcome<Slot> {
        let (text, slot) = (self.text(name), self.parsed.symbols.len());
        let hidden = self.names.insert(text, slot);
        // A function has names of its own. Elsewhere a second meaning is more likely a slip.
        if hidden.is_some() && !self.is_in_function {
            return mistake(name, format!("{} is already declared", quoted(text)));
        }
        if role == Role::Local {
            self.locals.push((text, hidden));
        }
        self.parsed.symbols.push(Symbol { name, role, is_used: false });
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

    fn skip_semicolons(&mut self) -> Outcome<()> {
        while self.accept(Token::Sign(';'))? {}
        Ok(())
    }

    /// A semicolon, which the last statement of a block may leave out.
    fn end_of_statement(&mut self) -> Outcome<()> {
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
        while matches!(self.token, Token::Name | Token::Number) {
            let (name, dimensions) = (self.name()?, self.dimensions()?);
            let has_value = self.accept(Token::Keyword(Keyword::In))?
                || (role == Role::Constant && self.accept(Token::Sign('='))?);
            let value = if has_value { Some(self.expression()?) } else { None };
            let declaration = Declaration { slot: self.declare(name, role)?, name, dimensions };
            self.parsed.statements.push(match (role, value) {
                (Role::Constant, Some(value)) => Statement::Constant(declaration, value),
                (Role::Constant, None) => return self.expected("`=` or `in`"),
                (_, None) if matches!(self.token, Token::Name | Token::Number | Token::Sign('=' | '(')) => {
                    return self
                        .expected(&format!("`in` or `;` after the variable {}", quoted(self.text(name))));
                }
                (_, domain) => Statement::Variable(declaration, domain),
            });
            if !self.accept(Token::Sign(','))? {
                self.end_of_statement()?;
            }
        }
        Ok(())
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
            arguments.push(Declaration { slot: self.declare(name, Role::Local)?, name, dimensions });
        }
        self.expect(')')?;
        self.skip_semicolons()?;
        while !self.accept(Token::Keyword(Keyword::Return))? {
            if self.token != Token::Name {
                return self.expected("an assignment or `return`");
            }
            assignments.push(self.assignment()?);
            self.end_of_statement()?;
        }
        let result = self.expression()?;
        self.end_of_statement()?;
        Ok(Function { arguments, assignments, result, depth: self.deepest })
    }

    fn assignment(&mut self) -> Outcome<(Slot, Expression)> {
        let name = self.name()?;
        self.expect('=')?;
        let value = self.expression()?;
        Ok((self.declare(name, Role::Local)?, value))
    }

    fn end(&mut self, what: &str) -> Outcome<()> {
        if !self.accept(Token::Keyword(Keyword::End))? {
            return self.expected(&format!("`end` to close {what}"));
        }
        self.skip_semicolons()
    }

    /// Constraints up to and including their `end`.
    fn constraints(&mut self, what: &str) -> Outcome<Vec<Statement>> {
        let mut statements = Vec::new();
        self.skip_semicolons()?;
        loop {
            statements.push(match self.token {
                Token::Keyword(Keyword::For) => self.for_loop()?,
                Token::Keyword(_) | Token::EndOfFile => break,
                _ => self.constraint()?,
            });
        }
        self.end(what)?;
        // A misspelt variable on the left of an equation must not quietly remove that equation.
        for statement in &statements {
            if let &Statement::Assignment(slot, _) = statement
                && let Symbol { name, is_used: false, .. } = self.parsed.symbols[slot]
            {
                return self.unknown_name(name);
            }
        }
        Ok(statements)
    }

    fn for_loop(&mut self) -> Outcome<Statement> {
        self.advance()?;
        self.nested(|parser| {
            let counter = parser.counter()?;
            parser.expect(';')?;
            Ok(Statement::Loop(counter, parser.constraints("the loop")?))
        })
    }

    pub fn counter(&mut self) -> Outcome<Counter> {
        let name = self.name()?;
        self.expect('=')?;
        let first = self.expression()?;
        self.expect(':')?;
        let last = self.expression()?;
        Ok(Counter { slot: self.declare(name, Role::Local)?, first, last })
    }

    fn constraint(&mut self) -> Outcome<Statement> {
        let word = self.text(self.span);
        let is_new = self.token == Token::Name && !self.names.contains_key(word);
        let statement = if is_new && word.eq_ignore_ascii_case("integer") {
            self.advance()?;
            self.expect('(')?;
            let whole = self.expression()?;
            self.expect(')')?;
            Statement::Integer(whole)
        } else if is_new && !is_pi(word) && self.peek()? == Token::Sign('=') {
            let (slot, value) = self.assignment()?;
            Statement::Assignment(slot, value)
        } else {
            self.relation()?
        };
        self.end_of_statement().map(|()| statement)
    }

    fn relation(&mut self) -> Outcome<Statement> {
        let is_comparison = |token| {
            matches!(token, Token::Sign('=' | '<' | '>') | Token::LessOrEqual | Token::GreaterOrEqual)
        };
        let (left, relation) = (self.expression()?, self.token);
        if !is_comparison(relation) && relation != Token::Keyword(Keyword::In) {
            return self.expected("an operator, `=`, `<=`, `>=`, `<`, `>` or `in`");
        }
        self.advance()?;
        let right = self.expression()?;
        if is_comparison(self.token) {
            return mistake(self.span, "comparisons do not chain: write two constraints, or `e in [a, b]`");
        }
        let is_strict = matches!(relation, Token::Sign(_));
        Ok(match relation {
            Token::Sign('=') => Statement::Equal(left, right),
            Token::Keyword(_) => Statement::Within(left, right),
            Token::Sign('<') | Token::LessOrEqual => {
                Statement::Ordered { lesser: left, greater: right, is_strict }
            }
            _ => Statement::Ordered { lesser: right, greater: left, is_strict },
        })
    }
}
