//! Runs the parsed statements, which fills a model.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::array::{Shape, Value};
use super::fault::{Outcome, Span, beyond_limit, invalid, mismatch};
use super::limits::{Budget, MAX_ENTRIES, MAX_NAME_BYTES};
use super::parse::{Parsed, Symbol};
use super::syntax::{Comparison, Declaration, Expression, Function, Statement};
use super::warnings::Warnings;
use crate::Interval;
use crate::graph::{Graph, Node, NodeId};
use crate::model::{Constraint, Model, Range, Variable};
use crate::op::Unary;

pub struct Builder<'a> {
    pub text: &'a str,
    pub functions: &'a [Function],
    pub symbols: &'a [Symbol],
    pub model: Model,
    pub budget: Budget,
    pub slots: Vec<Value>,
    pub constants: FxHashMap<NodeId, Constant>,
    /// The exact bounds of each parameter.
    pub parameter_ranges: Vec<Range>,
    /// For each shifted argument of a function, the index of its shift. See `derivative`.
    pub shifts: FxHashMap<NodeId, usize>,
    pub warnings: Warnings,
    /// By the place of a loop's bounds, whether it has had a pass.
    pub loops_have_run: BTreeMap<Span, bool>,
    has_doubtful_row: bool,
}

/// What is known of an expression with no variable.
#[derive(Clone, Copy)]
pub struct Constant {
    pub enclosure: Interval,
    pub is_defined: bool,
    /// The set that it stands for after `in`, if that has exact bounds.
    pub extent: Option<Range>,
    pub has_parameter: bool,
}

/// What decides whether one side of a constraint fits the other.
#[derive(Clone, Copy)]
struct Side {
    shape: Shape,
    /// Of its first entry.
    has_variable: bool,
}

pub fn build(parsed: Parsed) -> Outcome<(Model, Warnings)> {
    let Parsed { text, mut graph, budget, functions, statements, symbols, warnings, has_doubtful_row } =
        parsed;
    let mut builder = Builder {
        text,
        functions: &functions,
        symbols: &symbols,
        slots: vec![Value::Number(graph.integer(0)); symbols.len()],
        model: Model { graph, ..Model::default() },
        budget,
        constants: FxHashMap::default(),
        parameter_ranges: Vec::new(),
        shifts: FxHashMap::default(),
        warnings,
        loops_have_run: BTreeMap::new(),
        has_doubtful_row,
    };
    builder.run(&statements)?;
    builder.doubt_unused_variables();
    builder.doubt_empty_loops();
    let Builder { mut model, warnings, .. } = builder;
    if !model.parameters.is_empty() {
        drop_unused_parameters(&mut model);
    }
    Ok((model, warnings))
}

impl Builder<'_> {
    fn run(&mut self, statements: &[Statement]) -> Outcome<()> {
        for statement in statements {
            match statement {
                Statement::Constant { declaration, value, is_set } => {
                    self.declare_constant(declaration, value, *is_set)?
                }
                Statement::Variable(declaration, domain) => {
                    self.declare_variable(declaration, domain.as_ref())?
                }
                Statement::Objective(sense, goal) => {
                    self.model.objective = Some((*sense, self.number(goal)?))
                }
                Statement::Compared(first, links) => self.compare_all(first, links)?,
                Statement::Within(expression, set) => self.confine(expression, set)?,
                Statement::Integer(expression) => self.require_whole(expression)?,
                Statement::Assignment(slot, value) => self.slots[*slot] = self.value(value)?,
                Statement::Loop(counter, body) => self.repeat(counter, |builder| builder.run(body))?,
            }
        }
        Ok(())
    }

    fn declare_constant(
        &mut self,
        declaration: &Declaration,
        expression: &Expression,
        is_set: bool,
    ) -> Outcome<()> {
        let (shape, at) = (self.declared_shape(declaration)?, expression.span);
        let value = self.value(expression)?;
        for &node in value.entries() {
            if self.model.graph.as_rational(node).is_none() && self.constant(node, at)?.enclosure.is_empty() {
                return invalid(at, "this value is undefined");
            }
        }
        let is_known = |node| self.constants.get(node).is_none_or(|constant| !constant.has_parameter);
        if is_set && value.entries().iter().all(is_known) {
            let points: Vec<_> = value.entries().iter().copied().map(Range::point).collect();
            self.doubt_pair(expression, &points);
        }
        let mut entries = value.entries().to_vec();
        if value.shape() != Shape::NUMBER {
            self.check_fill(declaration, shape, value.shape(), at)?;
        } else if shape.len() > 1 && self.constant(entries[0], at)?.has_parameter {
            // The entries share an interval, not a value.
            let range = self.range_of(entries[0], at)?;
            entries = (0..shape.len()).map(|_| self.unknown_in(range)).collect();
        }
        entries.resize(shape.len(), entries[0]);
        self.slots[declaration.slot] = Value::new(shape, entries);
        Ok(())
    }

    fn declare_variable(&mut self, declaration: &Declaration, domain: Option<&Expression>) -> Outcome<()> {
        let (shape, name) = (self.declared_shape(declaration)?, declaration.name.of(self.text));
        if self.model.variables.len() + shape.len() > MAX_ENTRIES {
            return beyond_limit(
                declaration.name,
                format!("a model may have at most {MAX_ENTRIES} variables"),
            );
        }
        if name.len() > MAX_NAME_BYTES {
            return beyond_limit(
                declaration.name,
                format!("a variable's name may have at most {MAX_NAME_BYTES} bytes"),
            );
        }
        let mut domains = vec![Range::default()];
        if let Some(domain) = domain {
            let given;
            (given, domains) = self.ranges(domain)?;
            self.doubt_pairs(domain, &domains);
            if given != Shape::NUMBER {
                self.check_fill(declaration, shape, given, domain.span)
                    .map_err(|fault| self.explain_pair(fault, domain, &domains))?;
            }
        }
        let mut entries = Vec::with_capacity(shape.len());
        for (place, &domain) in domains.iter().cycle().take(shape.len()).enumerate() {
            let name = entry_name(name, declaration.dimensions.len(), shape, place);
            entries.push(self.model.graph.variable(self.model.variables.len()));
            self.model.variables.push(Variable { name, domain, is_integer: false });
        }
        self.slots[declaration.slot] = Value::new(shape, entries);
        Ok(())
    }

    /// How many constraints relate two sides. A number stands for each entry of the other side. For a row it
    /// must be constant, with no decimal comma in sight: `x = (0, 5)` and `(x + 0,5) = 1` are slips.
    fn pair_count(&mut self, left: Side, right: Side, at: Span) -> Outcome<usize> {
        let spreads = |number: Side, array: Side| {
            let may_be_slip = array.shape.is_row() && (number.has_variable || self.has_doubtful_row);
            number.shape == Shape::NUMBER && !may_be_slip
        };
        if left.shape != right.shape && !spreads(left, right) && !spreads(right, left) {
            return mismatch(at, format!("cannot compare {} with {}", left.shape, right.shape));
        }
        let count = left.shape.len().max(right.shape.len());
        self.budget.spend(2 * count, at).map(|()| count)
    }

    fn side(&self, value: &Value) -> Side {
        Side { shape: value.shape(), has_variable: self.model.graph.has_variable(value.spread(0)) }
    }

    /// Each side is evaluated once, so that an interval in the middle of a chain is one parameter.
    fn compare_all(&mut self, first: &Expression, links: &[(Comparison, Expression)]) -> Outcome<()> {
        let (mut left, mut left_span) = (self.value(first)?, first.span);
        for (comparison, next) in links {
            let right = self.value(next)?;
            let at = left_span.min(next.span).to(left_span.max(next.span));
            self.compare(&left, *comparison, &right, at)?;
            (left, left_span) = (right, next.span);
        }
        Ok(())
    }

    fn compare(&mut self, left: &Value, comparison: Comparison, right: &Value, at: Span) -> Outcome<()> {
        for place in 0..self.pair_count(self.side(left), self.side(right), at)? {
            let (a, b) = (left.spread(place), right.spread(place));
            let (expression, lower, upper) = if self.is_bound(b, at)? {
                (a, None, Some(b))
            } else if self.is_bound(a, at)? {
                (b, Some(a), None)
            } else {
                (self.model.graph.sub(a, b), None, Some(self.model.graph.integer(0)))
            };
            let range = match comparison {
                Comparison::Equal => Range { lower: lower.or(upper), upper: lower.or(upper) },
                Comparison::AtMost | Comparison::Below => Range { lower, upper },
            };
            self.model.constraints.push(Constraint {
                expression,
                range,
                is_strict: comparison == Comparison::Below,
                takes_slack: comparison == Comparison::Equal,
            });
            self.doubt_comparison(a, comparison, b, at);
        }
        Ok(())
    }

    /// Whether `node` is one known number.
    fn is_bound(&mut self, node: NodeId, at: Span) -> Outcome<bool> {
        let graph = &self.model.graph;
        if graph.has_variable(node) || graph.as_rational(node).is_some() {
            return Ok(!graph.has_variable(node));
        }
        self.constant(node, at).map(|constant| constant.is_defined && !constant.has_parameter)
    }

    fn confine(&mut self, expression: &Expression, set: &Expression) -> Outcome<()> {
        let (value, (shape, ranges)) = (self.value(expression)?, self.ranges(set)?);
        let sets = Side { shape, has_variable: false };
        let count = self
            .pair_count(self.side(&value), sets, expression.span.to(set.span))
            .map_err(|fault| self.explain_pair(fault, set, &ranges))?;
        self.doubt_pairs(set, &ranges);
        for (place, &range) in ranges.iter().cycle().take(count).enumerate() {
            self.model.constraints.push(Constraint::within(value.spread(place), range));
        }
        Ok(())
    }

    fn require_whole(&mut self, expression: &Expression) -> Outcome<()> {
        let value = self.value(expression)?;
        let whole_numbers = Side { shape: Shape::NUMBER, has_variable: false };
        self.pair_count(self.side(&value), whole_numbers, expression.span)?;
        let Model { graph, variables, constraints, .. } = &mut self.model;
        for &node in value.entries() {
            if let Node::Variable(index) = graph.node(node) {
                variables[index as usize].is_integer = true;
                continue;
            }
            // The distance to the nearest whole number is smooth around each solution.
            let nearest = graph.unary(Unary::Round, node);
            let (expression, range) = (graph.sub(node, nearest), Range::point(graph.integer(0)));
            constraints.push(Constraint::within(expression, range));
        }
        Ok(())
    }
}

fn entry_name(name: &str, dimensions: usize, shape: Shape, place: usize) -> String {
    let (line, column) = (place / shape.columns, place % shape.columns + 1);
    let (page, row) = (line / shape.rows + 1, line % shape.rows + 1);
    match dimensions {
        0 => name.into(),
        1 => format!("{name}({row})"),
        2 => format!("{name}({row},{column})"),
        _ => format!("{name}({page},{row},{column})"),
    }
}

/// Copies the model's expressions to a new graph, with only the parameters that occur in them. An interval
/// that served as a domain alone is no uncertainty.
fn drop_unused_parameters(model: &mut Model) {
    let Model { graph, variables, parameters, objective, constraints, .. } = model;
    let mut places: Vec<&mut NodeId> = objective.iter_mut().map(|(_, goal)| goal).collect();
    let mut ranges: Vec<_> = variables.iter_mut().map(|variable| &mut variable.domain).collect();
    for Constraint { expression, range, .. } in constraints {
        places.push(expression);
        ranges.push(range);
    }
    places.extend(ranges.into_iter().flat_map(|range| range.lower.iter_mut().chain(&mut range.upper)));
    let roots: Vec<_> = places.iter().map(|place| **place).collect();
    let (mut copy, mut kept) = (Graph::default(), Vec::new());
    let images = copy.import(graph, &roots, |copy, leaf| match leaf {
        Node::Variable(index) => copy.variable(index as usize),
        Node::Parameter(index) => {
            kept.push(parameters[index as usize]);
            copy.parameter(kept.len() - 1)
        }
        _ => unreachable!("only variables and parameters are left to the caller"),
    });
    places.into_iter().zip(images).for_each(|(place, image)| *place = image);
    (*graph, *parameters) = (copy, kept);
}
