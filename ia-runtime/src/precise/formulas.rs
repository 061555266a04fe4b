//! Runs expressions on precise intervals, with every constant enclosed afresh.

use ia_core::graph::{Graph, NodeId};
use ia_core::op::{Binary, Unary};
use ia_core::rational::Rational;
use ia_core::{Interval, Regularity};

use super::PreciseInterval;
use super::polynomial::Expansions;
use crate::number::{Arithmetic, Evaluator};

/// An enclosure, and how its expression behaves on the box.
#[derive(Clone)]
pub(super) struct Value {
    pub range: PreciseInterval,
    pub regularity: Regularity,
}

/// The arithmetic of this many bits.
pub(super) struct Bits(pub u32);

impl Bits {
    /// An operation takes at least as long as a step of preparation for each bit.
    fn count_operation(&self) {
        ia_core::budget::step(self.0 as usize, 0);
    }
}

impl Value {
    pub fn of(range: PreciseInterval) -> Self {
        Self { range, regularity: Regularity::Smooth }
    }

    /// What holds on the enclosing doubles holds here too, but they can blur the distance to a singularity.
    fn after(
        range: PreciseInterval,
        is_smooth: bool,
        inherited: Regularity,
        in_doubles: impl Fn() -> Regularity,
    ) -> Self {
        let regularity = match () {
            () if range.is_empty() || inherited == Regularity::Unknown => Regularity::Unknown,
            () if is_smooth => inherited,
            () => inherited.min(in_doubles()),
        };
        Self { range, regularity }
    }
}

macro_rules! by_method {
    ($op:expr, $x:expr; $($variant:ident $method:ident)*; $($other:pat => $value:expr,)*) => {
        match $op { $(Unary::$variant => $x.$method(),)* $($other => $value,)* }
    };
}

fn less(x: &PreciseInterval, y: &PreciseInterval) -> PreciseInterval {
    match x.is_empty() || y.is_empty() {
        true => PreciseInterval::empty(x.precision()),
        false => x.like(f64::from(x.sup < y.inf), f64::from(x.inf < y.sup)),
    }
}

impl Arithmetic for Bits {
    type Number = Value;

    fn rational(&mut self, value: &Rational, enclosure: Interval) -> Value {
        Value::of(match enclosure.is_singleton() {
            true => PreciseInterval::of(enclosure, self.0),
            false => PreciseInterval::of_rational(value, self.0),
        })
    }

    fn pi(&mut self) -> Value {
        Value::of(PreciseInterval::point(self.0, rug::float::Constant::Pi))
    }

    fn unary(&mut self, op: Unary, a: &Value) -> Value {
        use Unary::*;
        let x = &a.range;
        self.count_operation();
        let range = by_method! { op, x;
            Abs abs Sqrt sqrt Cbrt cbrt Exp exp Exp2 exp2 ExpM1 exp_m1 Ln ln Log2 log2 Log10 log10 Ln1p ln_1p
            Sin sin Cos cos Tan tan Asin asin Acos acos Atan atan Sinh sinh Cosh cosh Tanh tanh Asinh asinh
            Acosh acosh Atanh atanh Erf erf Erfc erfc Sign sign Floor floor Ceil ceil Trunc trunc Round round
            RoundTiesEven round_ties_even;
            Neg => -x,
            AbsSlope => if x.contains(0.0) { x.like(-1.0, 1.0) } else { x.sign() },
        };
        let is_smooth = match op {
            Abs | AbsSlope | Cbrt | Sign => !x.contains(0.0),
            Sqrt | Ln | Log2 | Log10 => x.inf > 0,
            Ln1p => x.inf > -1,
            Acosh => x.inf > 1,
            Asin | Acos | Atanh => x.mag() < 1,
            Tan => range.is_common(),
            Floor | Ceil | Trunc => x.inf.clone().ceil() > x.sup,
            _ => op.is_smooth(),
        };
        Value::after(range, is_smooth, a.regularity, || op.regularity(x.to_interval()))
    }

    fn binary(&mut self, op: Binary, a: &Value, b: &Value) -> Value {
        let (x, y) = (&a.range, &b.range);
        self.count_operation();
        let (range, is_smooth) = match op {
            Binary::Add => (x + y, true),
            Binary::Sub => (x - y, true),
            Binary::Mul => (x * y, true),
            Binary::Div => (x / y, !y.contains(0.0)),
            Binary::Pow => (x.powf(y), x.inf > 0),
            Binary::Min => (x.min(y), x.is_disjoint(y)),
            Binary::Max => (x.max(y), x.is_disjoint(y)),
            Binary::Atan2 => (x.atan2(y), !x.contains(0.0) || y.inf > 0),
            Binary::Hypot => (x.hypot(y), !x.contains(0.0) || !y.contains(0.0)),
            Binary::Less => (less(x, y), x.is_disjoint(y)),
            Binary::LessEq => (x.like(1.0, 1.0) - less(y, x), x.is_disjoint(y)),
            Binary::Meet => (x.intersection(y), true),
        };
        let in_doubles = || op.regularity(x.to_interval(), y.to_interval());
        Value::after(range, is_smooth, a.regularity.min(b.regularity), in_doubles)
    }

    fn powi(&mut self, a: &Value, n: u32) -> Value {
        self.count_operation();
        let power = || a.range.whole_power(&PreciseInterval::point(32, n)).at(self.0);
        Value { range: if n == 2 { a.range.sqr() } else { power() }, regularity: a.regularity }
    }

    fn select(&mut self, condition: &Value, yes: &Value, no: &Value) -> Value {
        let (range, regularity) = match (condition.range.contains(1.0), condition.range.contains(0.0)) {
            (true, true) => {
                (yes.range.hull(&no.range), yes.regularity.min(no.regularity).min(Regularity::Defined))
            }
            (true, false) => (yes.range.clone(), yes.regularity),
            (false, true) => (no.range.clone(), no.regularity),
            (false, false) => (PreciseInterval::empty(self.0), Regularity::Unknown),
        };
        Value { range, regularity: regularity.min(condition.regularity) }
    }
}

/// Some expressions, ready to run at any precision.
pub(super) struct Formulas {
    evaluator: Evaluator,
    parameters: Vec<Interval>,
    expansions: Expansions,
}

impl Formulas {
    pub fn new(graph: &Graph, roots: &[NodeId], parameters: &[Interval]) -> Self {
        let (evaluator, parameters) = (Evaluator::new(graph, roots), parameters.to_vec());
        Self { evaluator, parameters, expansions: Expansions::default() }
    }

    fn parameters(&self, bits: u32) -> Vec<Value> {
        self.parameters.iter().map(|&value| Value::of(PreciseInterval::of(value, bits))).collect()
    }

    /// How many numbers an evaluation holds at once.
    pub fn registers(&self) -> usize {
        self.evaluator.registers()
    }

    /// The natural extension.
    pub fn natural(&self, x: &[PreciseInterval], bits: u32) -> Vec<Value> {
        let variables: Vec<_> = x.iter().map(|side| Value::of(side.at(bits))).collect();
        self.evaluator.run(&mut Bits(bits), &variables, &self.parameters(bits))
    }

    /// The natural extension, sharpened for polynomials in one variable.
    pub fn enclose(&mut self, x: &[PreciseInterval], bits: u32) -> Vec<Value> {
        let mut values = self.natural(x, bits);
        if let [x] = x {
            let parameters = self.parameters(bits);
            self.expansions.sharpen(&self.evaluator, &parameters, &x.at(bits), &mut values);
        }
        values
    }

    pub fn ranges(&mut self, x: &[PreciseInterval], bits: u32) -> Vec<PreciseInterval> {
        self.enclose(x, bits).into_iter().map(|value| value.range).collect()
    }
}
