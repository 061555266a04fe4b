//! The statements of `problem!`, and the checks on a whole problem.

use super::entry::{Leaves, run_within};
use super::interpreter::Interpreter;
use super::reach::Reach;
use super::shape::Shape;
use super::statement::Statement;
use super::value::{ListKind, Value};
use super::{Halt, Kind, Outcome, Term, Truncations, Unit, fault, unsupported};
use crate::ErrorKind::{InvalidInput, ShapeMismatch};
use crate::Interval;
use crate::graph::NodeId;
use crate::interval::between;
use crate::model::{Constraint, Model, Range, Sense, Variable};
use crate::op::{Regularity, decode};
use crate::program::{Builder, Frame, Parameters, constant_value};

/// Builds and checks the unit's problem. A parameter with no value yet may be any number.
pub fn state(unit: &Unit, parameters: &[Interval]) -> Result<Model, Halt> {
    run_within(unit, Reach::USUAL, |run| model(run, unit.entry()?, parameters))
}

fn model(run: &mut Interpreter, body: &Term, parameters: &[Interval]) -> Outcome<Model> {
    run.statement.given = parameters.to_vec();
    run.evaluate(body, &Shape::Any)?;
    run.check_problem(body)?;
    let Statement { variable_names, domains, parameters, objective, constraints, .. } =
        std::mem::take(&mut run.statement);
    let variable = |(name, (_, domain))| Variable { name, domain, is_integer: false };
    Ok(Model {
        graph: std::mem::take(&mut run.floats.graph),
        variables: variable_names.into_iter().zip(domains).map(variable).collect(),
        parameters,
        objective: objective.map(|(_, sense, node)| (sense, node)),
        constraints: constraints.into_iter().map(|(_, constraint)| constraint).collect(),
        warnings: Vec::new(),
    })
}

/// The divisions that truncate in the unit's problem, as far as it runs without outside values.
pub fn truncations(unit: &Unit) -> Truncations {
    let (Ok(mut run), Ok(body)) = (Interpreter::start(unit, Reach::USUAL), unit.entry()) else {
        return Truncations::default();
    };
    // Whatever stops it is reported by `state`.
    let _ = run.evaluate(body, &Shape::Any);
    run.statement.truncations
}

impl Interpreter {
    pub fn problem_statement(&mut self, term: &Term) -> Outcome<()> {
        if self.is_conditional() {
            return unsupported(
                term,
                "whether this applies depends on a variable: put the `if` inside its expression",
            );
        }
        match (term.kind, &*term.parts) {
            (Kind::Unknowns, [name, declared, lower, upper]) => {
                self.unknowns(term, name, declared, lower, upper)
            }
            (Kind::Parameters, [name, declared]) => self.parameters(name, declared),
            (Kind::Objective, [value]) => {
                let real = self.operand(value)?.real(value)?;
                let node = self.result(value, real)?;
                let sense = if term.number == 1 { Sense::Maximize } else { Sense::Minimize };
                match self.statement.objective.replace((value.clone(), sense, node)) {
                    Some(_) => unsupported(term, "a problem has at most one objective"),
                    None => Ok(()),
                }
            }
            (Kind::Constraint, [left, right]) => {
                let (left, right) = (self.operand(left)?, self.operand(right)?);
                self.relate(term, &left, &right)
            }
            (Kind::Constraint, [value, lower, upper]) => {
                let members = self.operand(value)?;
                let expressions = self.results(value, &members)?;
                let range = self.bounds(term, lower, upper)?;
                let constraint = |expression| (term.clone(), Constraint::within(expression, range));
                self.statement.constraints.extend(expressions.into_iter().map(constraint));
                Ok(())
            }
            _ => unsupported(term, "this is not an expression"),
        }
    }

    fn unknowns(
        &mut self,
        term: &Term,
        name: &Term,
        declared: &Term,
        lower: &Term,
        upper: &Term,
    ) -> Outcome<()> {
        let shape = self.shape(declared)?;
        let value = self.leaves(name, String::new(), &shape, Leaves::Variables)?;
        let (lower, upper) = (self.operand(lower)?, self.operand(upper)?);
        self.domains(term, name, &value, &lower, &upper)?;
        self.bind(name, value)
    }

    /// A bound is one number for a whole array, or an array of the same shape.
    fn domains(
        &mut self,
        at: &Term,
        name: &Term,
        value: &Value,
        lower: &Value,
        upper: &Value,
    ) -> Outcome<()> {
        let Value::List(_, all) = value else {
            let range = self.range_between(at, lower, upper)?;
            self.statement.domains.push((name.clone(), range));
            return Ok(());
        };
        for (index, element) in all.iter().enumerate() {
            let part = |bound: &Value| match bound {
                Value::List(_, bounds) if bounds.len() == all.len() => Ok(bounds[index].clone()),
                Value::List(..) => shapes_differ(at, value, bound),
                _ => Ok(bound.clone()),
            };
            self.domains(at, name, element, &part(lower)?, &part(upper)?)?;
        }
        Ok(())
    }

    fn parameters(&mut self, name: &Term, declared: &Term) -> Outcome<()> {
        let shape = self.shape(declared)?;
        let value = self.leaves(name, String::new(), &shape, Leaves::Parameters)?;
        for (index, own) in
            self.statement.parameter_names.iter().enumerate().skip(self.statement.parameters.len())
        {
            let given = self.statement.given.get(index).copied().unwrap_or(Interval::ENTIRE);
            if given.is_empty() {
                return fault(name, InvalidInput, format!("the parameter `{own}` is empty"));
            }
            self.statement.parameters.push(given);
        }

        self.bind(name, value)
    }

    fn relate(&mut self, at: &Term, left: &Value, right: &Value) -> Outcome<()> {
        match (left, right) {
            (Value::List(ListKind::Array | ListKind::Tuple, a), Value::List(_, b)) if a.len() == b.len() => {
                return a.iter().zip(b.iter()).try_for_each(|(a, b)| self.relate(at, a, b));
            }
            (Value::List(..), _) | (_, Value::List(..)) => return shapes_differ(at, left, right),
            _ => {}
        }
        let (left, right) = (self.result(at, left.real(at)?)?, self.result(at, right.real(at)?)?);
        let (expression, bound) = match self.floats.graph.as_rational(right) {
            Some(_) => (left, right),
            None => (self.floats.graph.sub(left, right), self.floats.graph.integer(0)),
        };
        let bound_unless = |side: char| (!at.text.starts_with(side)).then_some(bound);
        let range = Range { lower: bound_unless('<'), upper: bound_unless('>') };
        let is_strict = !at.text.ends_with('=');
        let constraint = Constraint { expression, range, is_strict, takes_slack: range.is_point() };
        self.statement.constraints.push((at.clone(), constraint));
        Ok(())
    }

    pub fn bounds(&mut self, at: &Term, lower: &Term, upper: &Term) -> Outcome<Range> {
        let (lower, upper) = (self.operand(lower)?, self.operand(upper)?);
        self.range_between(at, &lower, &upper)
    }

    fn range_between(&mut self, at: &Term, lower: &Value, upper: &Value) -> Outcome<Range> {
        let empty = |why: &str| fault(at, InvalidInput, format!("this interval is empty: {why}"));
        let mut range = Range::default();
        for (bound, value, is_lower) in [(&mut range.lower, lower, true), (&mut range.upper, upper, false)] {
            let real = value.real(at)?;
            let node = match self.floats.as_infinity(real) {
                Some(infinity) if (infinity < 0.0) == is_lower => continue,
                Some(_) => return empty("it holds no real number"),
                None => self.floats.node(real),
            };
            if self.floats.graph.has_variable(node) {
                return unsupported(at, "a bound cannot hold a variable: write `<=` or `>=` as a constraint");
            }
            if self.enclose(node).is_empty() {
                return empty("a bound is undefined");
            }
            // At compile time a parameter may be any number, so that check waits for its value.
            let is_known = self.statement.parameters.len() <= self.statement.given.len();
            if is_known && !self.is_defined(node) {
                return fault(
                    at,
                    InvalidInput,
                    "a bound is not proved to be defined: write `<=` or `>=` as a constraint",
                );
            }
            *bound = Some(node);
        }
        if let (Some(lower), Some(upper)) = (range.lower, range.upper) {
            let width = self.floats.graph.sub(upper, lower);
            let is_negative = self.floats.graph.as_rational(width).is_some_and(|width| *width < 0.into());
            if is_negative || self.outer(range).is_empty() {
                return empty("its lower bound is above its upper bound");
            }
        }
        Ok(range)
    }

    fn is_defined(&self, constant: NodeId) -> bool {
        let mut builder = Builder::new(&self.floats.graph, Parameters::Known(&self.statement.parameters));
        let level = builder.regularity(&mut Frame::default(), &[constant]);
        builder.as_constant(level).is_some_and(|level| decode(level) >= Regularity::Defined)
    }

    fn enclose(&self, constant: NodeId) -> Interval {
        constant_value(&self.floats.graph, &self.statement.parameters, constant)
    }

    pub fn outer(&self, range: Range) -> Interval {
        let [lower, upper] =
            [range.lower, range.upper].map(|bound| bound.map_or(Interval::ENTIRE, |id| self.enclose(id)));
        between(lower.inf(), upper.sup())
    }

    fn check_problem(&self, body: &Term) -> Outcome<()> {
        let Statement { variable_names, domains, parameters, objective, constraints, .. } = &self.statement;
        let goal = objective.iter().map(|(term, _, node)| (term, *node));
        let stated: Vec<_> =
            goal.chain(constraints.iter().map(|(term, one)| (term, one.expression))).collect();
        if domains.is_empty() {
            return fault(body, InvalidInput, "a problem needs a variable: write `var x in [0, 1];`");
        }
        let used = self.floats.graph.variables(&stated.iter().map(|&(_, node)| node).collect::<Vec<_>>());
        if let Some(unused) = (0..domains.len()).find(|index| used.binary_search(index).is_err()) {
            let name = &variable_names[unused];
            let message =
                format!("the variable `{name}` is in no constraint or objective: use it or remove it");
            return fault(&domains[unused].0, InvalidInput, message);
        }
        let mut builder = Builder::new(&self.floats.graph, Parameters::Known(parameters));
        let sides = domains.iter().map(|&(_, domain)| builder.constant(self.outer(domain)));
        let mut frame = Frame::with(sides.enumerate());
        for (term, node) in stated {
            let value = builder.evaluate(&mut frame, node);
            if builder.as_constant(value).is_some_and(Interval::is_empty) {
                return fault(
                    term,
                    InvalidInput,
                    "this is undefined on the whole domain: check the variables' bounds",
                );
            }
        }
        Ok(())
    }
}

fn shapes_differ<T>(at: &Term, a: &Value, b: &Value) -> Outcome<T> {
    fault(at, ShapeMismatch, format!("the shapes differ: {} and {}", a.describe(), b.describe()))
}
