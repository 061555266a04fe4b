//! Constraints, and how far a box satisfies them.

use ia_core::Regularity;
use ia_core::graph::NodeId;
use ia_core::model::{Constraint, Model};
use rug::Float;

use crate::numbers::precise::PreciseInterval;
use crate::numbers::precise::bits::Value;
use crate::numbers::precise::formulas::Formulas;

/// How far a box is known to satisfy some constraints.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Truth {
    Nowhere,
    Unknown,
    Everywhere,
    /// On a neighbourhood of it too.
    Amply,
}

/// What a constraint asks of its margin.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sign {
    Zero,
    NotNegative,
    Positive,
}

/// An expression that is compared with zero.
#[derive(Clone, Copy)]
pub(super) struct Margin {
    pub expression: NodeId,
    pub sign: Sign,
}

impl Margin {
    pub fn of_constraints(model: &mut Model) -> Vec<Self> {
        Self::of(model, model.constraints.clone())
    }

    /// Those of the constraints, then those of the variables' bounds.
    pub fn of_all(model: &mut Model) -> Vec<Self> {
        let mut all = model.constraints.clone();
        for (j, variable) in model.variables.iter().enumerate() {
            all.push(Constraint::within(model.graph.variable(j), variable.domain));
        }
        Self::of(model, all)
    }

    fn of(Model { graph, .. }: &mut Model, constraints: Vec<Constraint>) -> Vec<Self> {
        let mut margins = Vec::new();
        for Constraint { expression, range, is_strict, .. } in constraints {
            let above = range.lower.map(|lower| graph.sub(expression, lower));
            let below = range.upper.map(|upper| graph.sub(upper, expression));
            let (sign, expressions) = if above.or(below).is_none() {
                // It only has to be defined.
                (Sign::Positive, [Some(graph.powi(expression, 0)), None])
            } else if is_strict {
                (Sign::Positive, [above, below])
            } else if range.is_point() {
                (Sign::Zero, [above, None])
            } else {
                (Sign::NotNegative, [above, below])
            };
            margins.extend(expressions.into_iter().flatten().map(|expression| Self { expression, sign }));
        }
        margins
    }

    pub fn truth(self, Value { range, regularity }: &Value) -> Truth {
        let allows = |bound: &Float| if self.sign == Sign::Positive { *bound > 0 } else { *bound >= 0 };
        let (is_possible, is_certain) = match self.sign {
            Sign::Zero => (range.contains(0.0), range.is_zero()),
            _ => (allows(&range.sup), allows(&range.inf)),
        };
        if !is_possible {
            Truth::Nowhere
        } else if !is_certain || *regularity == Regularity::Unknown {
            Truth::Unknown
        } else if range.inf > 0 && *regularity >= Regularity::Lipschitz {
            Truth::Amply
        } else {
            Truth::Everywhere
        }
    }
}

/// Some margins, ready to be evaluated.
pub(super) struct Conditions {
    margins: Vec<Margin>,
    formulas: Formulas,
}

impl Conditions {
    pub fn new(model: &Model, margins: Vec<Margin>) -> Self {
        let expressions: Vec<_> = margins.iter().map(|margin| margin.expression).collect();
        Self { formulas: Formulas::new(&model.graph, &expressions, &model.parameters), margins }
    }

    pub fn values(&mut self, x: &[PreciseInterval], bits: u32) -> impl Iterator<Item = (Margin, Value)> {
        self.margins.iter().copied().zip(self.formulas.enclose(x, bits))
    }

    pub fn on(&mut self, x: &[PreciseInterval], bits: u32) -> Truth {
        self.values(x, bits).map(|(margin, value)| margin.truth(&value)).min().unwrap_or(Truth::Amply)
    }
}
