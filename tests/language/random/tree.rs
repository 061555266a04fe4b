//! Random expressions in `x`, `y` and `z`, as Rust, as recorded expressions and as exact values.

use std::fmt;

use ia::{Expr, Recorder};
use rug::Float;

use crate::checks::Random;
use crate::exact::{self, Exact, Real};

#[derive(Clone)]
pub enum Tree {
    Variable(usize),
    Decimal(&'static str),
    Apply(&'static str, Vec<Tree>),
    Powi(Box<Tree>, i32),
    /// `if a < b { c } else { d }`, or with another of [`TESTS`].
    If(&'static str, Box<[Tree; 4]>),
}

const TESTS: [(&str, &str); 4] = [("lt", "<"), ("le", "<="), ("eq", "=="), ("ne", "!=")];

/// The operations that Rust lets make a number of a NaN or an infinity.
const REPAIRING: &[&str] = &["min", "max", "powf", "atan2", "signum"];

macro_rules! methods {
    ($($unary:ident)*; $($binary:ident)*) => {
        const UNARY: &[&str] = &[$(stringify!($unary)),*];
        const BINARY: &[&str] = &[$(stringify!($binary)),*];

        fn plain(name: &str, a: f64, b: f64) -> f64 {
            use std::ops::{Add, Div, Mul, Neg, Sub};
            match name {
                $(stringify!($unary) => a.$unary(),)*
                $(stringify!($binary) => a.$binary(b),)*
                _ => unreachable!(),
            }
        }

        fn record<'a>(name: &str, a: Expr<'a>, b: Expr<'a>) -> Expr<'a> {
            use std::ops::{Add, Div, Mul, Neg, Sub};
            match name {
                $(stringify!($unary) => a.$unary(),)*
                $(stringify!($binary) => a.$binary(b),)*
                _ => unreachable!(),
            }
        }
    };
}

methods! {
    neg abs sqrt cbrt recip exp exp2 exp_m1 ln log2 log10 ln_1p sin cos tan asin acos atan sinh cosh tanh asinh acosh
    atanh signum floor ceil trunc round round_ties_even;
    add sub mul div powf min max atan2 hypot copysign
}

impl Tree {
    /// Reuses earlier parts, so that there is something to share, cancel and factor.
    pub fn random(random: &mut Random, depth: usize) -> Self {
        let rarity = random.pick(&[2, 4, 12]);
        Self::grow(random, depth, rarity, &mut Vec::new())
    }

    /// An operation that can repair an exception, on a part that often has one.
    pub fn exceptional(random: &mut Random) -> Self {
        let [a, b, c, d] = [1, 1, 1, 0].map(|depth| Self::random(random, depth));
        let failing = match random.pick(&["sqrt", "ln", "asin", "recip", "atanh", "neg", "div", "mul"]) {
            name @ ("div" | "mul") => Self::Apply(name, vec![a, d.clone()]),
            name => Self::Apply(name, vec![a]),
        };
        let passed_on = match random.below(4) {
            0 => Self::Apply(random.pick(UNARY), vec![failing]),
            1 => Self::Apply(random.pick(BINARY), vec![failing, Self::random(random, 1)]),
            _ => failing,
        };
        let [left, right] = if random.below(2) == 0 { [passed_on, b] } else { [b, passed_on] };
        let repaired = match random.pick(&["if", "if", "min", "max", "powf", "atan2", "copysign"]) {
            "if" => Self::If(random.pick(&TESTS).0, Box::new([left, right, c.clone(), d])),
            name => Self::Apply(name, vec![left, right]),
        };
        match random.below(3) {
            0 => Self::Apply("add", vec![Self::Apply("sqrt", vec![repaired]), c]),
            _ => repaired,
        }
    }

    fn grow(random: &mut Random, depth: usize, rarity: usize, earlier: &mut Vec<Self>) -> Self {
        match random.below(if depth == 0 { 3 } else { 24 }) {
            0 => return Self::Decimal(random.pick(&["0.0", "1.0", "2.0", "0.5", "3.0", "0.1", "2.7"])),
            1 | 2 => return Self::Variable(random.pick(&[0, 0, 1, 1, 2])),
            3..6 if !earlier.is_empty() => return earlier[random.below(earlier.len())].clone(),
            _ => {}
        }
        let (is_rare, choice, n) =
            (random.below(rarity) == 0, random.below(6), random.pick(&[-2, -1, 0, 2, 2, 2, 3, 4]));
        let [unary, binary, common, test] =
            [UNARY, BINARY, &["add", "add", "sub", "mul", "mul"], &["lt", "le", "lt", "eq", "ne"]]
                .map(|all| random.pick(all));
        let mut part = || Self::grow(random, depth - 1, rarity, earlier);
        let tree = match (is_rare, choice) {
            (true, 0) => Self::If(test, Box::new([part(), part(), part(), part()])),
            (true, 1 | 2) => Self::Apply(binary, vec![part(), part()]),
            (true, _) => Self::Apply(unary, vec![part()]),
            (false, 0) => Self::Powi(Box::new(part()), n),
            _ => Self::Apply(common, vec![part(), part()]),
        };
        earlier.extend((depth < 3).then(|| tree.clone()));
        tree
    }

    pub fn record<'a>(&self, recorder: &'a Recorder, variables: [Expr<'a>; 3]) -> Expr<'a> {
        let of = |part: &Self| part.record(recorder, variables);
        match self {
            Self::Variable(index) => variables[*index],
            Self::Decimal(text) => recorder.decimal(text).unwrap(),
            Self::Apply(name, parts) => {
                let parts: Vec<_> = parts.iter().map(of).collect();
                record(name, parts[0], parts[parts.len() - 1])
            }
            Self::Powi(base, n) => of(base).powi(*n),
            Self::If(test, parts) => {
                let [a, b, yes, no] = parts.each_ref().map(of);
                let holds = match *test {
                    "lt" => a.lt(b),
                    "le" => a.le(b),
                    "eq" => a.le(b) & b.le(a),
                    _ => !(a.le(b) & b.le(a)),
                };
                holds.select(yes, no)
            }
        }
    }

    pub fn has_part(&self, is_wanted: &dyn Fn(&Self) -> bool) -> bool {
        let parts = match self {
            Self::Variable(_) | Self::Decimal(_) => &[],
            Self::Apply(_, parts) => &parts[..],
            Self::Powi(base, _) => std::slice::from_ref(&**base),
            Self::If(_, parts) => &parts[..2],
        };
        is_wanted(self) || parts.iter().any(|part| part.has_part(is_wanted))
    }

    /// What the compiled function computes.
    pub fn plain(&self, point: [f64; 3]) -> f64 {
        match self {
            Self::Variable(index) => point[*index],
            Self::Decimal(text) => text.parse().unwrap(),
            Self::Apply(name, parts) => {
                plain(name, parts[0].plain(point), parts[parts.len() - 1].plain(point))
            }
            Self::Powi(base, n) => base.plain(point).powi(*n),
            Self::If(test, parts) => {
                let [a, b, yes, no] = parts.each_ref().map(|part| part.plain(point));
                let holds = match *test {
                    "lt" => a < b,
                    "le" => a <= b,
                    "eq" => a == b,
                    _ => a != b,
                };
                if holds { yes } else { no }
            }
        }
    }

    /// What it would compute if it did not round.
    pub fn unrounded(&self, point: &[Float]) -> Exact {
        let of = |part: &Self| part.unrounded(point);
        match self {
            Self::Variable(index) => Ok(Real::new(point[*index].clone())),
            Self::Decimal(text) => Ok(Real::decimal(text)),
            Self::Apply(name, parts) => exact::apply_as_rust(name, &parts.iter().map(of).collect::<Vec<_>>()),
            Self::Powi(base, n) => exact::powi(of(base), *n, exact::apply_as_rust),
            Self::If(test, parts) => {
                let [a, b, yes, no] = parts.each_ref().map(of);
                exact::select(exact::apply_as_rust(test, &[a, b]), yes, no)
            }
        }
    }

    /// The real function: that value, except where ordinary arithmetic has passed through a pole.
    pub fn exact(&self, point: &[Float]) -> Exact {
        let needed = match self {
            Self::Apply("copysign", parts) => &parts[..1],
            Self::Apply(name, parts) if !REPAIRING.contains(name) => parts,
            Self::Powi(base, n) if *n != 0 => std::slice::from_ref(&**base),
            Self::If(test, parts) => {
                let holds =
                    exact::apply_as_rust(test, &[parts[0].unrounded(point), parts[1].unrounded(point)]);
                return exact::select(holds, parts[2].exact(point), parts[3].exact(point));
            }
            _ => &[],
        };
        needed.iter().try_for_each(|part| part.exact(point).map(drop))?;
        exact::finite(self.unrounded(point))
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Variable(index) => f.write_str(["x", "y", "z"][*index]),
            Self::Decimal(text) => f.write_str(text),
            Self::Apply(name, parts) => {
                match (["add", "sub", "mul", "div"].iter().position(|own| own == name), &parts[..]) {
                    (Some(index), [a, b]) => write!(f, "({a} {} {b})", ["+", "-", "*", "/"][index]),
                    (_, [a, b]) => write!(f, "f64::{name}({a}, {b})"),
                    _ if *name == "neg" => write!(f, "(-{})", parts[0]),
                    _ => write!(f, "f64::{name}({})", parts[0]),
                }
            }
            Self::Powi(base, n) => write!(f, "f64::powi({base}, {n})"),
            Self::If(test, parts) => {
                let [a, b, yes, no] = &**parts;
                let symbol = TESTS.iter().find(|(name, _)| name == test).unwrap().1;
                write!(f, "(if {a} {symbol} {b} {{ {yes} }} else {{ {no} }})")
            }
        }
    }
}
