//! Finds the divisions in a problem that truncate, though they look like the real ones beside them.
//!
//! The interpreter tells which divisions drop a remainder. Whether that was meant shows in what the quotient is
//! used for.

use std::collections::HashMap;

use ia_core::language::{Kind, Operands, Term, Unit, is_number_method, truncations};
use proc_macro2::Span;

use crate::lower::Lowering;

pub const MESSAGE: &str = "this divides integers and drops the remainder, though `1/2` is a half in a constraint: \
                           write `1.0 / 2.0` or `i as f64 / 2.0` for the real quotient, or `a.div_euclid(b)` for a whole one";

/// What a value is used for. Of several uses, the last in this order counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Purpose {
    /// A condition, or nothing that tells.
    Unclear,
    /// It is converted to a real number.
    Real,
    /// An index, a count, or something whose integer type is written out.
    Whole,
}

#[derive(Default)]
struct Divisions<'a> {
    /// The purpose of each binding, by its number.
    bindings: HashMap<u32, Purpose>,
    found: Vec<Division<'a>>,
}

struct Division<'a> {
    operator: &'a Term,
    purpose: Purpose,
    /// Known even where outside values keep the interpreter from reaching it.
    truncates_literals: bool,
}

/// The operator of each doubtful division, in the order of lowering.
pub fn doubtful(lowering: &Lowering) -> Vec<Span> {
    let mut divisions = Divisions::default();
    // In a loop, a use may come before the assignment that it reads: the first walk only learns the uses.
    for _ in 0..2 {
        divisions.found.clear();
        lowering.items.iter().for_each(|item| divisions.visit(item, Purpose::Unclear));
    }
    let mut found = divisions.found;
    if found.is_empty() {
        return Vec::new();
    }
    let truncations = truncations(&Unit::new(lowering.items.clone()));
    found.retain(|division| match truncations.at(division.operator) {
        Some(Operands::Untyped) => true,
        Some(Operands::Typed) => division.purpose == Purpose::Real,
        None => division.truncates_literals,
    });
    found.sort_by_key(|division| division.operator.place);
    // The bounds of `var x, y` are lowered once and used twice.
    found.dedup_by_key(|division| division.operator.place);
    found.iter().map(|division| lowering.span_of(division.operator)).collect()
}

impl<'a> Divisions<'a> {
    /// Later parts come first, so that a binding's uses are known at its `let`.
    fn visit(&mut self, term: &'a Term, purpose: Purpose) {
        match (term.kind, &*term.parts) {
            (Kind::Local, _) => {
                let known = self.bindings.entry(term.number).or_insert(purpose);
                *known = purpose.max(*known);
            }
            (Kind::Chain, [first, operators @ ..]) => self.note_chain(first, operators, purpose),
            (Kind::Assign, [place, _]) if &*term.text == "/" => {
                self.note(term, self.purpose_of(place), false)
            }
            _ => {}
        }
        for (index, part) in term.parts.iter().enumerate().rev() {
            self.visit(part, self.purpose_of_part(term, index, purpose));
        }
    }

    fn note_chain(&mut self, first: &Term, operators: &'a [Term], purpose: Purpose) {
        let mut value = literal(first);
        for (index, operator) in operators.iter().enumerate() {
            let operand = &operator.parts[0];
            let both = value.zip(literal(operand));
            // `i / 2 * 2` rounds down on purpose.
            let is_undone = both.is_none()
                && operators
                    .get(index + 1)
                    .is_some_and(|next| &*next.text == "*" && is_same(&next.parts[0], operand));
            if &*operator.text == "/" && operand.kind != Kind::Real && !is_undone {
                let remainder = both.and_then(|(a, b)| a.checked_rem(b));
                self.note(operator, purpose, remainder.is_some_and(|remainder| remainder != 0));
            }
            value = both.and_then(|(a, b)| apply(a, &operator.text, b));
        }
    }

    fn note(&mut self, operator: &'a Term, purpose: Purpose, truncates_literals: bool) {
        if purpose != Purpose::Whole {
            self.found.push(Division { operator, purpose, truncates_literals });
        }
    }

    /// What the part at `index` is used for, if `term` is used for `purpose`.
    fn purpose_of_part(&self, term: &Term, index: usize, purpose: Purpose) -> Purpose {
        let parts = &term.parts;
        match (term.kind, index) {
            (Kind::Index | Kind::Repeat, 1) | (Kind::Range | Kind::Instance, _) => Purpose::Whole,
            (Kind::Cast, 0) if parts[1].kind == Kind::RealType => Purpose::Real,
            (Kind::Cast, 0) => Purpose::Whole,
            (Kind::Let | Kind::Assign | Kind::For | Kind::Const, 1) => self.purpose_of(&parts[0]),
            (Kind::Function, 2) => self.purpose_of(&parts[1]),
            (Kind::Closure, 1) => self.purpose_of(&parts[0]).max(purpose),
            (Kind::Call, 1..) if &*parts[0].text == "from" && parts[0].kind == Kind::Builtin => Purpose::Real,
            (Kind::Method, 2..) if is_count(&term.text, &parts[index]) => Purpose::Whole,
            (Kind::If, 0) => Purpose::Unclear,
            (Kind::Block, _) if index + 1 < parts.len() => Purpose::Unclear,
            _ => purpose,
        }
    }

    /// What is known of the value that goes into a pattern, a place or a type.
    fn purpose_of(&self, target: &Term) -> Purpose {
        match target.kind {
            Kind::IntegerType => Purpose::Whole,
            Kind::Bind | Kind::Local => {
                self.bindings.get(&target.number).copied().unwrap_or(Purpose::Unclear)
            }
            Kind::Index | Kind::Repeat => self.purpose_of(&target.parts[0]),
            _ => target.parts.iter().map(|part| self.purpose_of(part)).max().unwrap_or(Purpose::Unclear),
        }
    }
}

/// Whether this argument of a method counts elements, as in `take(n / 2)`.
fn is_count(method: &str, argument: &Term) -> bool {
    let takes_values = is_number_method(method) || matches!(method, "fold" | "zip" | "chain");
    !takes_values && argument.kind != Kind::Closure
}

/// Whether both are the same literal or name.
fn is_same(a: &Term, b: &Term) -> bool {
    a.parts.is_empty() && (a.kind, a.number, &a.text) == (b.kind, b.number, &b.text)
}

/// The value of arithmetic on integer literals with no suffix.
fn literal(term: &Term) -> Option<i128> {
    match (term.kind, &*term.parts) {
        (Kind::Integer, []) => term.text.parse().ok(),
        (Kind::Negate, [operand]) => literal(operand)?.checked_neg(),
        (Kind::Chain, [first, operators @ ..]) => operators
            .iter()
            .try_fold(literal(first)?, |a, operator| apply(a, &operator.text, literal(&operator.parts[0])?)),
        _ => None,
    }
}

fn apply(a: i128, symbol: &str, b: i128) -> Option<i128> {
    match symbol {
        "+" => a.checked_add(b),
        "-" => a.checked_sub(b),
        "*" => a.checked_mul(b),
        "/" => a.checked_div(b),
        _ => None,
    }
}
