//! The reference: real arithmetic in MPFR, far more precise than doubles.

use std::collections::HashMap;

use ia::Interval;
use ia_core::graph::{Graph, Node, NodeId};
use rug::Float;
use rug::ops::Pow;

const BITS: u32 = 400;

/// Why there is no value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Missing {
    Undefined,
    /// A rounded operand lies at a jump or at the edge of a domain, so the reference cannot tell.
    Unsure,
}

#[derive(Clone, Debug)]
pub struct Real {
    pub value: Float,
    is_rounded: bool,
}

pub type Exact = Result<Real, Missing>;

pub fn float<T>(value: T) -> Float
where
    Float: rug::Assign<T>,
{
    Float::with_val(BITS, value)
}

impl Real {
    pub fn new(value: Float) -> Self {
        Self { is_rounded: value.is_finite() && Float::with_val(BITS / 2, &value) != value, value }
    }

    pub fn decimal(text: &str) -> Self {
        Self::new(float(Float::parse(text).unwrap()))
    }

    pub fn lies_in(&self, interval: Interval) -> bool {
        is_near(&self.value, interval, self.doubt())
    }

    /// A bound on its own error.
    pub fn doubt(&self) -> f64 {
        if self.is_rounded { 1e-45 } else { 0.0 }
    }

    pub fn agrees_with(&self, other: &Self) -> bool {
        are_close(&self.value, &other.value)
    }
}

pub fn is_near(value: &Float, interval: Interval, tolerance: f64) -> bool {
    let slack = (value.clone().abs() + 1) * tolerance;
    float(value + &slack) >= interval.inf() && float(value - &slack) <= interval.sup()
}

fn are_close(a: &Float, b: &Float) -> bool {
    float(a - b).abs() <= (a.clone().abs() + 1) * 1e-50
}

/// As IEEE 754 and Rust have it, with NaN, infinities and signed zeros.
fn compute(name: &str, operands: &[Float]) -> Float {
    let (x, y) = (operands[0].clone(), &operands[operands.len() - 1]);
    macro_rules! table {
        ($($method:ident)*; $($other:pat => $value:expr,)*) => {
            match name { $(stringify!($method) => x.$method(),)* $($other => $value,)* }
        };
    }
    table! {
        abs sqrt cbrt exp exp2 exp_m1 ln log2 log10 ln_1p sin cos tan asin acos atan sinh cosh tanh asinh acosh
        atanh erf erfc floor ceil trunc round recip;
        "round_ties_even" => x.round_even(),
        "signum" => x.signum(),
        "sign" => float(if x < 0 { -1 } else { 1 }),
        "copysign" => x.copysign(y),

        "neg" => -x,
        "add" => x + y,
        "sub" => x - y,
        "mul" => x * y,
        "div" => x / y,
        "powf" => x.pow(y),
        "min" => x.min(y),
        "max" => x.max(y),
        "hypot" => x.hypot(y),
        "atan2" => x.atan2(y),
        "lt" => float(u8::from(x < *y)),
        "le" => float(u8::from(x <= *y)),
        "eq" => float(u8::from(x == *y)),
        "ne" => float(u8::from(x != *y)),
        _ => panic!("no reference for {name}"),
    }
}

/// Applies the operation of this name to real numbers.
pub fn apply(name: &str, operands: &[Exact]) -> Exact {
    if operands.iter().any(|operand| matches!(operand, Err(Missing::Undefined))) {
        return Err(Missing::Undefined);
    }
    let is_zero = |operand: &Exact| operand.as_ref().is_ok_and(|real| real.value == 0 && !real.is_rounded);
    if name == "atan2" && operands.iter().all(is_zero) {
        return Err(Missing::Undefined);
    }
    let result = finite(apply_as_rust(name, operands))?;
    Ok(Real { value: result.value + 0.0, ..result })
}

pub fn finite(value: Exact) -> Exact {
    value.and_then(|real| if real.value.is_finite() { Ok(real) } else { Err(Missing::Undefined) })
}

/// Applies it as Rust would if it did not round: the operands and the result may be NaN or infinite.
pub fn apply_as_rust(name: &str, operands: &[Exact]) -> Exact {
    let operands = operands.iter().cloned().collect::<Result<Vec<_>, _>>()?;
    let values: Vec<_> = operands.iter().map(|operand| operand.value.clone()).collect();
    let is_growing = ["exp", "exp2", "exp_m1", "sinh", "cosh", "erf", "erfc", "tanh", "powf"].contains(&name);
    let limit = if is_growing { 1e3 } else { 1e30 };
    if values.iter().any(|value| value.is_finite() && value.clone().abs() > limit) {
        return Err(Missing::Unsure);
    }
    // Rust leaves the sign of a NaN open.
    if name == "copysign" && values[1].is_nan() {
        return Err(Missing::Unsure);
    }
    let result = compute(name, &values);
    for index in (0..values.len()).filter(|&index| operands[index].is_rounded) {
        for nudge in [-1e-70, 1e-70] {
            let mut nudged = values.clone();
            nudged[index] += nudge;
            let moved = compute(name, &nudged);
            let stays_nan = result.is_nan() && moved.is_nan() && name != "powf";
            if !(stays_nan || result == moved || (result.is_finite() && are_close(&result, &moved))) {
                return Err(Missing::Unsure);
            }
        }
    }
    let mut result = Real::new(result);
    // A short result may be a rounded one too, as with tanh 500.
    let is_algebraic =
        ["add", "sub", "mul", "neg", "abs", "min", "max", "lt", "le", "floor", "signum"].contains(&name);
    result.is_rounded |= operands.iter().any(|operand| operand.is_rounded);
    result.is_rounded |= !is_algebraic && values.iter().any(|value| value.clone().abs() > 8);
    Ok(result)
}

pub fn powi(base: Exact, n: i32, apply: fn(&str, &[Exact]) -> Exact) -> Exact {
    let one = Ok(Real::new(float(1)));
    let power = (0..n.abs()).fold(base.clone().and(one), |power, _| apply("mul", &[power, base.clone()]));
    if n < 0 { apply("recip", &[power]) } else { power }
}

pub fn select(condition: Exact, yes: Exact, no: Exact) -> Exact {
    if condition?.value == 1 { yes } else { no }
}

/// The value of a node.
pub fn evaluate(graph: &Graph, root: NodeId, variables: &[Float], parameters: &[Interval]) -> Exact {
    let mut values = HashMap::<NodeId, Exact>::new();
    for id in graph.reachable(&[root]) {
        let operands: Vec<_> = graph.node(id).operands().map(|operand| values[&operand].clone()).collect();
        let value = match (graph.node(id), &operands[..]) {
            (Node::Variable(index), _) => Ok(Real::new(variables[index as usize].clone())),
            (Node::Parameter(index), _) => Ok(Real::new(float(parameters[index as usize].mid()))),
            (Node::Pi, _) => Ok(Real::new(float(rug::float::Constant::Pi))),
            // A sign that cannot be known.
            (Node::Unary(op, _), _) if op.name() == "abs_slope" => Err(Missing::Unsure),
            (Node::Unary(op, _), _) => apply(op.name(), &operands),
            (Node::Binary(op, ..), [a, b]) if op.name() == "meet" => {
                assert_same(a, b, "the two forms of an intersection");
                a.clone()
            }
            (Node::Binary(op, ..), _) => apply(op.name(), &operands),
            (Node::Powi(_, n), [base]) => powi(base.clone(), n as i32, apply),
            (_, [condition, yes, no]) => select(condition.clone(), yes.clone(), no.clone()),
            _ => {
                let exact = graph.as_rational(id).unwrap();
                let [top, bottom] = [exact.numerator().to_string(), exact.denominator().to_string()];
                Ok(Real::new(Real::decimal(&top).value / Real::decimal(&bottom).value))
            }
        };
        values.insert(id, value);
    }
    values[&root].clone()
}

/// Both are undefined, or both have one value.
pub fn assert_same(a: &Exact, b: &Exact, what: &str) {
    match (a, b) {
        (Err(Missing::Unsure), _) | (_, Err(Missing::Unsure)) | (Err(_), Err(_)) => {}
        (Ok(a), Ok(b)) if a.agrees_with(b) => {}
        _ => panic!("{what}: {a:?} is not {b:?}"),
    }
}
