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
    /// `if a < b { c } else { d }`, or with `<=`.
    If(&'static str, Box<[Tree; 4]>),
}

macro_rules! methods {
    ($($unary:ident)*; $($binary:ident)*) => {
        const UNARY: &[&str] = &[$(stringify!($unary)),*];
        const BINARY: &[&str] = &[$(stringify!($binary)),*];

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
    add sub mul div powf min max atan2 hypot
}

impl Tree {
    /// Reuses earlier parts, so that there is something to share, cancel and factor.
    pub fn random(random: &mut Random, depth: usize) -> Self {
        let rarity = random.pick(&[2, 4, 12]);
        Self::grow(random, depth, rarity, &mut Vec::new())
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
            [UNARY, BINARY, &["add", "add", "sub", "mul", "mul"], &["lt", "le"]].map(|all| random.pick(all));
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
                if *test == "lt" { a.lt(b) } else { a.le(b) }.select(yes, no)
            }
        }
    }

    pub fn exact(&self, point: &[Float]) -> Exact {
        let of = |part: &Self| part.exact(point);
        match self {
            Self::Variable(index) => Ok(Real::new(point[*index].clone())),
            Self::Decimal(text) => Ok(Real::decimal(text)),
            Self::Apply(name, parts) => exact::apply(name, &parts.iter().map(of).collect::<Vec<_>>()),
            Self::Powi(base, n) => exact::powi(of(base), *n),
            Self::If(test, parts) => {
                let [a, b, yes, no] = parts.each_ref().map(of);
                exact::select(exact::apply(test, &[a, b]), yes, no)
            }
        }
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
                write!(
                    f,
                    "(if {a} {} {b} {{ {yes} }} else {{ {no} }})",
                    if *test == "lt" { "<" } else { "<=" }
                )
            }
        }
    }
}
