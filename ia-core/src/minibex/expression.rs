//! Parses expressions. Forms that IBEX and common usage read differently are refused, or get a warning.

use super::doubts;
use super::fault::{Outcome, Span, decimal_comma, mismatch, mistake, mistake_near, quoted};
use super::parse::{Parser, Role};
use super::syntax::{Callee, Expression, Form, Index, Point, Slot, Suffix};
use super::token::{Keyword, Token};
use crate::op::{Binary, Unary};

pub fn is_pi(name: &str) -> bool {
    name.eq_ignore_ascii_case("pi") || name == "π"
}

fn built_in(name: &str) -> Option<Callee> {
    let others = [
        ("sqr", Callee::Square),
        ("chi", Callee::Chi),
        ("inf", Callee::PointOf(Point::Lower)),
        ("mid", Callee::PointOf(Point::Middle)),
        ("sup", Callee::PointOf(Point::Upper)),
        ("diff", Callee::Diff),
        ("cross", Callee::Cross),
        ("trace", Callee::Diagonal),
    ];
    let unary = Unary::ALL
        .iter()
        .flat_map(|&op| op.names_in_files().iter().map(move |&name| (name, Callee::Unary(op))));
    let binary = Binary::ALL
        .iter()
        .flat_map(|&op| op.names_in_files().iter().map(move |&name| (name, Callee::Binary(op))));
    unary
        .chain(binary)
        .chain(others)
        .find(|(known, _)| known.eq_ignore_ascii_case(name))
        .map(|(_, callee)| callee)
}

impl Parser<'_> {
    fn since(&self, start: Span, form: Form) -> Expression {
        Expression { form, span: start.to(self.previous) }
    }

    #[inline(always)]
    fn chain(&self, first: Expression, rest: Vec<(Binary, Expression)>) -> Expression {
        if rest.is_empty() { first } else { self.since(first.span, Form::Chain(Box::new(first), rest)) }
    }

    pub fn expression(&mut self) -> Outcome<Expression> {
        let (first, mut rest) = (self.product()?, Vec::new());
        while let Token::Sign(sign @ ('+' | '-')) = self.token {
            self.advance()?;
            rest.push((if sign == '+' { Binary::Add } else { Binary::Sub }, self.product()?));
        }
        Ok(self.chain(first, rest))
    }

    fn product(&mut self) -> Outcome<Expression> {
        let (first, mut rest) = (self.signed(Self::power)?, Vec::new());
        while let Token::Sign(sign @ ('*' | '/')) = self.token {
            let start = self.advance()?;
            let is_signed = matches!(self.token, Token::Sign('+' | '-'));
            rest.push((if sign == '*' { Binary::Mul } else { Binary::Div }, self.signed(Self::power)?));
            if sign == '/' && is_signed && matches!(self.token, Token::Sign('*' | '/')) {
                let message = "`a/-b*c` is ambiguous: write `(a/-b)*c`, as in common usage, \
                               or `a/(-b*c)`, as IBEX reads it";
                return mistake(start.to(self.span), message);
            }
        }
        Ok(self.chain(first, rest))
    }

    /// Skips any number of signs, and tells whether they negate.
    fn signs(&mut self) -> Outcome<bool> {
        let mut negates = false;
        while let Token::Sign(sign @ ('+' | '-')) = self.token {
            negates ^= sign == '-';
            self.advance()?;
        }
        Ok(negates)
    }

    #[inline(always)]
    fn signed(&mut self, operand: impl Fn(&mut Self) -> Outcome<Expression>) -> Outcome<Expression> {
        if !matches!(self.token, Token::Sign('+' | '-')) {
            return operand(self);
        }
        let (start, negates) = (self.span, self.signs()?);
        let value = operand(self)?;
        Ok(if negates { self.since(start, Form::Negation(Box::new(value))) } else { value })
    }

    fn power(&mut self) -> Outcome<Expression> {
        let base = self.suffixed()?;
        if !self.accept(Token::Sign('^'))? {
            return Ok(base);
        }
        let (operator, exponent_start) = (self.previous, self.span);
        let is_signed = matches!(self.token, Token::Sign('+' | '-'));
        let exponent = self.signed(Self::suffixed)?;
        if self.token == Token::Sign('^') {
            let message =
                "`a^b^c` is ambiguous: write `a^(b^c)`, as in common usage, or `(a^b)^c`, as IBEX reads it";
            return mistake(self.span, message);
        }
        if let Token::Sign(next @ ('*' | '/')) = self.token {
            let (at, written) = (operator.to(self.span), self.text(exponent_start.to(self.previous)));
            // IBEX has no `**`, and so no other reading of it.
            if is_signed && self.text(operator) == "^" {
                self.parsed.warnings.add(at, || doubts::signed_exponent(written, next));
            } else if written == "1" && next == '/' {
                self.parsed.warnings.add(at, doubts::unbracketed_root);
            }
        }
        Ok(self.chain(base, vec![(Binary::Pow, exponent)]))
    }

    fn suffixed(&mut self) -> Outcome<Expression> {
        let value = match self.token {
            Token::Number | Token::Bits => return self.number(),
            Token::Name => self.named()?,
            Token::Sign('(') => self.nested(Self::group)?,
            Token::Sign('[') => self.nested(Self::interval)?,
            Token::Sign('<') => self.nested(Self::ball)?,
            _ => return self.no_operand(),
        };
        let mut suffixes = Vec::new();
        while let Token::Sign(sign @ ('\'' | '(' | '[')) = self.token {
            self.advance()?;
            suffixes.push(match sign {
                '(' => Suffix::Indices { first: 1, indices: self.list(Self::index, ')')? },
                '[' => Suffix::Indices { first: 0, indices: self.list(Self::index, ']')? },
                _ => Suffix::Transpose,
            });
        }
        Ok(if suffixes.is_empty() {
            value
        } else {
            self.since(value.span, Form::Suffixed(Box::new(value), suffixes))
        })
    }

    fn no_operand<T>(&self) -> Outcome<T> {
        match (self.text(self.previous), self.token) {
            (_, Token::Keyword(Keyword::Infinity)) => {
                mistake(self.span, "`oo` is no number: it can only be a bound, as in `[0, +oo]`")
            }
            ("=", Token::Sign('>')) => mistake(self.previous.to(self.span), "write `>=`"),
            _ => self.expected("an expression"),
        }
    }

    /// Items between commas, and the closing bracket.
    fn list<T>(&mut self, item: fn(&mut Self) -> Outcome<T>, closing: char) -> Outcome<Vec<T>> {
        self.nested(|parser| {
            let mut items = vec![item(parser)?];
            while parser.accept(Token::Sign(','))? {
                items.push(item(parser)?);
            }
            parser.expect(closing).map(|_| items)
        })
    }

    fn index(&mut self) -> Outcome<Index> {
        if self.accept(Token::Sign(':'))? {
            return Ok(Index::All);
        }
        let first = self.expression()?;
        Ok(if self.accept(Token::Sign(':'))? {
            Index::Between(first, self.expression()?)
        } else {
            Index::One(first)
        })
    }

    /// A number takes no index, and is its own transpose.
    fn number(&mut self) -> Outcome<Expression> {
        let number = if self.token == Token::Bits { self.bits()? } else { self.decimal()? };
        while self.accept(Token::Sign('\''))? {}
        Ok(number)
    }

    /// `(e)`, `(a, b, …)` or `(a; b; …)`.
    fn group(&mut self) -> Outcome<Expression> {
        let start = self.advance()?;
        let (first, separator) = (self.expression()?, self.token);
        if !matches!(separator, Token::Sign(',' | ';')) {
            return self.close(start).map(|()| self.since(start, first.form));
        }
        let mut items = vec![first];
        while self.accept(separator)? {
            items.push(self.expression()?);
        }
        self.close(start)?;
        self.parsed.has_doubtful_row |= self.decimal_comma_among(&items).is_some();
        Ok(self
            .since(start, if separator == Token::Sign(',') { Form::Row(items) } else { Form::Column(items) }))
    }

    /// Two neighbours that would be one number if the comma between them were a point.
    fn decimal_comma_among(&self, items: &[Expression]) -> Option<Span> {
        items.windows(2).find_map(|pair| decimal_comma(self.parsed.text, pair[0].span.gap_to(pair[1].span)))
    }

    fn close(&mut self, opening: Span) -> Outcome<()> {
        if matches!(self.token, Token::Sign(',' | ';')) {
            let message =
                "one pair of brackets holds `,` or `;`, not both: write a matrix as `((a, b); (c, d))`";
            return mistake_near(self.span, opening.to(self.span), message);
        }
        self.expect(')').map(drop)
    }

    fn interval(&mut self) -> Outcome<Expression> {
        let start = self.advance()?;
        let lower = self.bound(true)?;
        self.expect(',')?;
        let upper = self.bound(false)?;
        if matches!(self.token, Token::Sign(',' | ';')) {
            return mistake_near(
                self.span,
                start.to(self.span),
                "an interval has two bounds, as in `[0.5, 1]`",
            );
        }
        self.expect(']')?;
        Ok(self.since(start, Form::Interval(Box::new([lower, upper]))))
    }

    /// `<centre, radius>`.
    fn ball(&mut self) -> Outcome<Expression> {
        let before = self.previous;
        let start = self.advance()?;
        let centre = self.expression()?;
        if self.token != Token::Sign(',') && self.text(before.to(start)) == "=<" {
            return mistake(before.to(start), "write `<=`");
        }
        self.expect(',')?;
        let radius = self.expression()?;
        if self.text(self.span) == ">=" {
            // In `<1, 0.1>=x`, the `>` closes and the `=` is the next token.
            self.token = Token::Sign('>');
            self.span.end -= 1;
        }
        if self.token != Token::Sign('>') {
            return mistake_near(self.span, start.to(self.span), "expected `>` to close `<centre, radius>`");
        }
        self.advance()?;
        Ok(self.since(start, Form::Ball(Box::new([centre, radius]))))
    }

    fn bound(&mut self, is_lower: bool) -> Outcome<Option<Expression>> {
        let after_sign = match self.token {
            Token::Sign('+' | '-') => self.peek()?,
            token => token,
        };
        if after_sign != Token::Keyword(Keyword::Infinity) {
            return self.expression().map(Some);
        }
        let (start, is_negative) = (self.span, self.signs()?);
        let end = self.advance()?;
        if is_negative != is_lower {
            return mistake(start.to(end), "a lower bound may be `-oo`, and an upper bound `+oo`");
        }
        Ok(None)
    }

    fn named(&mut self) -> Outcome<Expression> {
        let span = self.advance()?;
        let name = self.text(span);
        let form = match self.names.get(name) {
            Some(&slot) => {
                self.parsed.symbols[slot].is_used = true;
                match self.parsed.symbols[slot].role {
                    Role::Function(index) => self.call(span, Callee::Function(index))?,
                    Role::Variable if self.is_in_function => {
                        return mistake(
                            span,
                            "a function cannot see the model's variables: pass it as an argument",
                        );
                    }
                    _ => self.entry(slot)?,
                }
            }
            None if is_pi(name) => Form::Constant(self.parsed.graph.pi()),
            None if name.eq_ignore_ascii_case("sum") => self.nested(Self::sum)?,
            None => self.call(span, built_in(name).map_or_else(|| self.unknown_name(span), Ok)?)?,
        };
        Ok(self.since(span, form))
    }

    /// A declared name, with its index if that is a plain number in round brackets.
    fn entry(&mut self, slot: Slot) -> Outcome<Form> {
        let (start, text) = (self.span.end as usize, self.parsed.text);
        let end = start + text[start..].bytes().take(9).take_while(u8::is_ascii_digit).count();
        if self.token == Token::Sign('(')
            && text[end..].starts_with(')')
            && let Ok(index) = text[start..end].parse()
        {
            self.span = Span::new(end, end + 1);
            self.advance()?;
            return Ok(Form::Entry { slot, index, index_span: Span::new(start, end) });
        }
        Ok(Form::Name(slot))
    }

    pub fn unknown_name<T>(&self, span: Span) -> Outcome<T> {
        let name = self.text(span);
        let similar =
            self.names.keys().filter(|&&known| known != name && known.eq_ignore_ascii_case(name)).min();
        let advice = similar.map(|known| format!(": names keep their case, as in {}", quoted(known)));
        mistake(span, format!("{} is not declared{}", quoted(name), advice.unwrap_or_default()))
    }

    fn sum(&mut self) -> Outcome<Form> {
        self.expect('(')?;
        let counter = self.counter()?;
        self.expect(',')?;
        let term = self.expression()?;
        self.expect(')')?;
        Ok(Form::Sum(Box::new((counter, term))))
    }

    fn call(&mut self, name: Span, callee: Callee) -> Outcome<Form> {
        if matches!(callee, Callee::PointOf(Point::Lower)) && self.token != Token::Sign('(') {
            return mistake(name, "`inf(e)` is an interval's lower bound: write infinity as `oo`");
        }
        self.expect('(')?;
        let arguments = self.list(Self::expression, ')')?;
        self.check_arguments(name, callee, &arguments).map(|()| Form::Call(callee, arguments))
    }

    fn check_arguments(&mut self, name: Span, callee: Callee, arguments: &[Expression]) -> Outcome<()> {
        let given = arguments.len();
        let wanted = match callee {
            Callee::Unary(_) | Callee::Square | Callee::PointOf(_) | Callee::Diagonal => 1,
            Callee::Binary(Binary::Min | Binary::Max) if given > 2 => {
                // With any number of arguments allowed, `max(x, 0,5)` would read without complaint.
                if let Some(number) = self.decimal_comma_among(arguments) {
                    let message = "this is ambiguous: if it is two arguments, put a space after the comma";
                    return mistake_near(number, number, message);
                }
                given
            }
            Callee::Binary(_) | Callee::Cross => 2,
            Callee::Diff => {
                arguments[1..].iter().try_for_each(|unknown| self.mark_differentiated(unknown))?;
                given.max(2)
            }
            Callee::Chi => 3,
            Callee::Function(index) => {
                self.reach(self.parsed.functions[index].depth)?;
                self.parsed.functions[index].arguments.len()
            }
        };
        if given == wanted {
            return Ok(());
        }
        let (function, plural) = (quoted(self.text(name)), if wanted == 1 { "" } else { "s" });
        mismatch(name.to(self.previous), format!("{function} takes {wanted} argument{plural}, not {given}"))
    }

    fn mark_differentiated(&mut self, unknown: &Expression) -> Outcome<()> {
        match unknown.symbol().map(|slot| &mut self.parsed.symbols[slot]) {
            Some(symbol) if matches!(symbol.role, Role::Variable | Role::Argument) => {
                symbol.is_differentiated = true;
                Ok(())
            }
            _ => mistake(unknown.span, "`diff` needs a variable here, or an argument of the function"),
        }
    }
}
