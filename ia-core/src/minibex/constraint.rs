//! Parses constraints, and the loops and named expressions among them.

use super::doubts;
use super::expression::is_pi;
use super::fault::{Outcome, is_line_break, mistake};
use super::parse::{Parser, Role, Symbol};
use super::syntax::{Comparison, Expression, Form, Slot, Statement};
use super::token::{Keyword, MINUS_SIGNS, Token};

/// Which way the sides of a comparison run, as written.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Direction {
    Level,
    Rising,
    Falling,
}

fn comparison(token: Token) -> Option<(Comparison, Direction)> {
    Some(match token {
        Token::Sign('=') | Token::DoubleEqual => (Comparison::Equal, Direction::Level),
        Token::LessOrEqual => (Comparison::AtMost, Direction::Rising),
        Token::Sign('<') => (Comparison::Below, Direction::Rising),
        Token::GreaterOrEqual => (Comparison::AtMost, Direction::Falling),
        Token::Sign('>') => (Comparison::Below, Direction::Falling),
        _ => return None,
    })
}

/// The same comparisons, from the last side to the first.
fn reversed(mut side: Expression, mut links: Vec<(Comparison, Expression)>) -> Statement {
    for (_, next) in &mut links {
        std::mem::swap(&mut side, next);
    }
    links.reverse();
    Statement::Compared(side, links)
}

impl Parser<'_> {
    /// Constraints up to and including their `end`.
    pub fn constraints(&mut self, what: &str) -> Outcome<Vec<Statement>> {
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
            let body = parser.constraints("the loop")?;
            if let Symbol { name, is_used: false, .. } = parser.parsed.symbols[counter.slot] {
                let text = parser.text(name);
                parser.parsed.warnings.add(name, || doubts::unused_counter(text));
            }
            Ok(Statement::Loop(counter, body))
        })
    }

    fn constraint(&mut self) -> Outcome<Statement> {
        let brackets = self.enclosing_brackets()?;
        for _ in 0..brackets {
            self.advance()?;
        }
        let statement = self.bare_constraint()?;
        for _ in 0..brackets {
            self.expect(')')?;
        }
        self.end_of_statement().map(|()| statement)
    }

    /// How many of the brackets that open here hold the whole statement. An expression alone is no
    /// statement, so they hold a constraint.
    fn enclosing_brackets(&self) -> Outcome<usize> {
        let (mut token, mut span) = (self.token, self.span);
        let mut depth = 0;
        while token == Token::Sign('(') {
            depth += 1;
            (token, span) = self.token_after(span)?;
        }
        let mut enclosing = depth;
        while depth > 0 {
            if token != Token::Sign(')') {
                enclosing = enclosing.min(depth);
            }
            match token {
                Token::Sign('(') => depth += 1,
                Token::Sign(')') => depth -= 1,
                Token::EndOfFile => return Ok(0),
                _ => {}
            }
            (token, span) = self.token_after(span)?;
        }
        Ok(match token {
            Token::Keyword(Keyword::In) => 0,
            Token::Sign(';') | Token::Keyword(_) | Token::EndOfFile => enclosing,
            _ => 0,
        })
    }

    fn bare_constraint(&mut self) -> Outcome<Statement> {
        if self.token != Token::Name {
            return self.relation();
        }
        let word = self.text(self.span);
        match self.names.get(word) {
            None if word.eq_ignore_ascii_case("integer") => self.integer(),
            None if !is_pi(word) && self.peek()? == Token::Sign('=') => self.named_expression(),
            Some(&slot)
                if self.parsed.symbols[slot].role == Role::Local && self.peek()? == Token::Sign('=') =>
            {
                self.equation_on_local(slot)
            }
            _ => self.relation(),
        }
    }

    fn integer(&mut self) -> Outcome<Statement> {
        self.advance()?;
        self.expect('(')?;
        let whole = self.expression()?;
        self.expect(')')?;
        Ok(Statement::Integer(whole))
    }

    fn named_expression(&mut self) -> Outcome<Statement> {
        let (at, name) = (self.span, self.text(self.span));
        let (slot, value) = self.assignment()?;
        if let Some(variable) = self.look_alikes.meant_by(name, &value) {
            self.parsed.warnings.add(at, || doubts::look_alike(name, &variable));
        }
        Ok(Statement::Assignment(slot, value))
    }

    /// `s = e`, where `s` is named already. If `e` holds `s` too, it looks like an update.
    fn equation_on_local(&mut self, slot: Slot) -> Outcome<Statement> {
        let (at, name) = (self.span, self.text(self.span));
        let left = self.expression()?;
        self.parsed.symbols[slot].is_used = false;
        let equation = self.comparisons(left)?;
        if self.parsed.symbols[slot].is_used {
            self.parsed.warnings.add(at, || doubts::update(name));
        }
        self.parsed.symbols[slot].is_used = true;
        Ok(equation)
    }

    fn relation(&mut self) -> Outcome<Statement> {
        let left = self.expression()?;
        if self.accept(Token::Keyword(Keyword::In))? {
            return Ok(Statement::Within(left, self.expression()?));
        }
        self.comparisons(left)
    }

    /// What follows the first side of `a <= b`, or of a chain such as `a <= b < c`.
    fn comparisons(&mut self, first: Expression) -> Outcome<Statement> {
        let Some((_, direction)) = comparison(self.token) else {
            return self.expected("an operator, `=`, `<=`, `>=`, `<`, `>` or `in`");
        };
        let mut links = Vec::with_capacity(1);
        while let Some((link, own_direction)) = comparison(self.token) {
            if let Some((_, middle)) = links.last() {
                self.check_semicolon(middle)?;
            }
            if own_direction != direction {
                let message =
                    "comparisons chain only in one direction, as in `a <= b < c`: write two constraints";
                return mistake(self.span, message);
            }
            self.advance()?;
            links.push((link, self.expression()?));
        }
        Ok(if direction == Direction::Falling {
            reversed(first, links)
        } else {
            Statement::Compared(first, links)
        })
    }

    /// Without its `;`, the line `x <= 1` would join the line `-y <= 2` in one chain.
    fn check_semicolon(&self, middle: &Expression) -> Outcome<()> {
        let Form::Chain(first, rest) = &middle.form else { return Ok(()) };
        let is_bracketed = first.span.start != middle.span.start && self.text(middle.span).starts_with('(');
        if is_bracketed {
            return Ok(());
        }
        let is_sign = |c| c == '+' || c == '-' || MINUS_SIGNS.contains(&c);
        let mut before = first.span;
        for (_, term) in rest {
            let mut later_lines = self.text(before.gap_to(term.span)).split(is_line_break).skip(1);
            if later_lines.any(|line| line.contains(is_sign)) {
                let message = "this line would continue a chain of comparisons: end the line before it with `;`, \
                               or put the chain's middle in brackets";
                return mistake(term.span, message);
            }
            before = term.span;
        }
        Ok(())
    }
}
