//! Parses numbers, each to its exact value.

use std::borrow::Cow;

use super::doubts;
use super::fault::{Outcome, fault, invalid, mistake, quoted};
use super::parse::Parser;
use super::syntax::{Expression, Form};
use super::token::{MINUS_SIGNS, Token};
use crate::interval::rational::{self, parse_decimal};

impl Parser<'_> {
    pub fn decimal(&mut self) -> Outcome<Expression> {
        let span = self.advance()?;
        let text = self.text(span);
        if self.span.start == span.end && matches!(self.token, Token::Name | Token::Number | Token::Sign('('))
        {
            let written = quoted(self.text(span.to(self.span)));
            return mistake(
                span.to(self.span),
                format!("{written} is not a number, and a product needs a `*`"),
            );
        }
        if let Some(&node) = self.numbers.get(text) {
            return Ok(Expression { form: Form::Constant(node), span });
        }
        let plain = if text.is_ascii() { Cow::from(text) } else { text.replace(MINUS_SIGNS, "-").into() };
        let node = match plain.parse().map_or_else(|_| parse_decimal(&plain), |whole: u64| Ok(whole.into())) {
            Ok(value) => self.parsed.graph.rational(value),
            Err(error) => return fault(error.kind(), span, error.to_string()),
        };
        self.numbers.insert(text, self.parsed.budget.spend_on(&self.parsed.graph, node, span)?);
        Ok(Expression { form: Form::Constant(node), span })
    }

    /// The double whose 64 bits are written in hexadecimal. Leading zeros may be left out.
    pub fn bits(&mut self) -> Outcome<Expression> {
        let span = self.advance()?;
        let text = self.text(span);
        let Ok(double) = u64::from_str_radix(&text[1..], 16).map(f64::from_bits) else {
            return mistake(span, "the bits of a double are at most 16 hexadecimal digits");
        };
        let Some(value) = rational::from_f64(double) else {
            return invalid(
                span,
                "these are the bits of an infinity or a NaN: write an infinite bound as `oo`",
            );
        };
        if double.is_subnormal() {
            self.parsed.warnings.add(span, || doubts::short_bits(text, double));
        }
        let node = self.parsed.graph.rational(value);
        self.parsed.budget.spend_on(&self.parsed.graph, node, span)?;
        Ok(Expression { form: Form::Constant(node), span })
    }
}
