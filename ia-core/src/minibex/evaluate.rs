//! Turns parsed expressions into nodes, writing out arrays, sums and calls.

use std::ops::Range;

use super::array::{Shape, Value};
use super::build::Builder;
use super::doubts;
use super::fault::{Outcome, Span, beyond_limit, invalid, mismatch, quoted};
use super::limits::MAX_ENTRIES;
use super::syntax::{Callee, Counter, Declaration, Expression, Form, Function, Index, Slot, Suffix};
use crate::graph::{Graph, NodeId};
use crate::op::Binary;

impl Builder<'_> {
    pub fn value(&mut self, expression: &Expression) -> Outcome<Value> {
        let at = expression.span;
        self.budget.spend(1, at)?;
        match &expression.form {
            Form::Constant(node) => Ok(Value::Number(*node)),
            Form::Name(slot) => Ok(self.slots[*slot].clone()),
            &Form::Entry { slot, index, index_span } => self.entry(slot, index, index_span),
            Form::Interval(bounds) => {
                self.interval(bounds, at).map(|range| Value::Number(self.unknown_in(range)))
            }
            Form::Ball(parts) => self.ball(&parts[0], &parts[1]),
            Form::Negation(operand) => self.negation(operand),
            Form::Chain(first, rest) => self.chain(first, rest),
            Form::Suffixed(operand, suffixes) => self.suffixed(operand, suffixes, at),
            Form::Row(items) => self.joined(items, true, at),
            Form::Column(items) => self.joined(items, false, at),
            Form::Call(callee, arguments) => self.call(*callee, arguments, at),
            Form::Sum(sum) => self.sum(&sum.0, &sum.1, at),
        }
    }

    pub fn number(&mut self, expression: &Expression) -> Outcome<NodeId> {
        match self.value(expression)? {
            Value::Number(node) => Ok(node),
            other => mismatch(expression.span, format!("expected a number, found {}", other.shape())),
        }
    }

    fn whole(&mut self, expression: &Expression, what: &str) -> Outcome<i64> {
        let node = self.number(expression)?;
        match self.model.graph.as_integer(node) {
            Some(whole) if whole.unsigned_abs() < 1 << 62 => Ok(whole),
            _ if self.model.graph.as_rational(node).is_some_and(|value| value.denominator().is_one()) => {
                beyond_limit(expression.span, format!("this is too large for {what}"))
            }
            _ => invalid(expression.span, format!("{what} must be a constant whole number")),
        }
    }

    /// Counts the entries of a new array against the limits.
    pub fn reserve(&mut self, shape: Shape, at: Span) -> Outcome<()> {
        if shape.len() > MAX_ENTRIES {
            return beyond_limit(at, format!("an array may have at most {MAX_ENTRIES} entries"));
        }
        self.budget.spend(shape.len(), at)
    }

    pub fn declared_shape(&mut self, declaration: &Declaration) -> Outcome<Shape> {
        let mut sizes = [1; 3];
        for (size, dimension) in sizes.iter_mut().zip(&declaration.dimensions) {
            *size = match self.whole(dimension, "a dimension")? {
                ..1 => return invalid(dimension.span, "a dimension must be at least 1"),
                size => usize::try_from(size).unwrap_or(usize::MAX),
            };
        }
        let shape = match declaration.dimensions.len() {
            3 => Shape { pages: Some(sizes[0]), rows: sizes[1], columns: sizes[2] },
            _ => Shape::matrix(sizes[0], sizes[1]),
        };
        self.reserve(shape, declaration.name).map(|()| shape)
    }

    /// Makes each entry of an array from its place.
    fn tabulate(
        &mut self,
        shape: Shape,
        at: Span,
        entry: impl Fn(&mut Graph, usize) -> NodeId,
    ) -> Outcome<Value> {
        let mut entry = |place| {
            let node = entry(&mut self.model.graph, place);
            self.budget.spend_on(&self.model.graph, node, at)
        };
        if shape == Shape::NUMBER {
            return entry(0).map(Value::Number);
        }
        Ok(Value::new(shape, (0..shape.len()).map(entry).collect::<Outcome<_>>()?))
    }

    fn negation(&mut self, operand: &Expression) -> Outcome<Value> {
        let value = self.value(operand)?;
        self.tabulate(value.shape(), operand.span, |graph, place| graph.neg(value.spread(place)))
    }

    fn chain(&mut self, first: &Expression, rest: &[(Binary, Expression)]) -> Outcome<Value> {
        let mut total = self.value(first)?;
        for (op, operand) in rest {
            let right = self.value(operand)?;
            let at = first.span.to(operand.span);
            total = if let (&Value::Number(a), &Value::Number(b)) = (&total, &right) {
                let node = self.model.graph.binary(*op, a, b);
                Value::Number(self.budget.spend_on(&self.model.graph, node, at)?)
            } else {
                self.combine(*op, &total, &right, at)?
            };
        }
        Ok(total)
    }

    fn combine(&mut self, op: Binary, a: &Value, b: &Value, at: Span) -> Outcome<Value> {
        let (left, right) = (a.shape(), b.shape());
        let shape = match (op, left, right) {
            (_, Shape::NUMBER, Shape::NUMBER) => left,
            (Binary::Add | Binary::Sub, ..) if left == right => left,
            (Binary::Mul, Shape::NUMBER, _) => right,
            (Binary::Mul | Binary::Div, _, Shape::NUMBER) => left,
            (Binary::Mul, ..) if left.columns == right.rows && left.pages.or(right.pages).is_none() => {
                return self.matrix_product(a, b, at);
            }
            (Binary::Mul, Shape { pages: None, columns: 1, rows }, Shape { pages: None, .. })
                if rows == right.rows =>
            {
                self.warnings.add(at, doubts::untransposed_product);
                return self.matrix_product(&a.transposed(), b, at);
            }
            _ => return mismatch(at, misfit(op, left, right)),
        };
        self.tabulate(shape, at, |graph, place| graph.binary(op, a.spread(place), b.spread(place)))
    }

    fn matrix_product(&mut self, a: &Value, b: &Value, at: Span) -> Outcome<Value> {
        let (inner, columns) = (a.shape().columns, b.shape().columns);
        let shape = Shape::matrix(a.shape().rows, columns);
        self.reserve(shape, at)?;
        self.budget.spend(shape.len().saturating_mul(inner), at)?;
        let mut entries = vec![self.model.graph.integer(0); shape.len()];
        for (place, total) in entries.iter_mut().enumerate() {
            let (row, column, graph) = (place / columns, place % columns, &mut self.model.graph);
            for k in 0..inner {
                let term = graph.mul(a.spread(row * inner + k), b.spread(k * columns + column));
                *total = graph.add(*total, term);
                self.budget.spend_on(graph, *total, at)?;
            }
        }
        Ok(Value::new(shape, entries))
    }

    /// Puts values side by side, or one above the other.
    fn joined(&mut self, items: &[Expression], is_row: bool, at: Span) -> Outcome<Value> {
        let (mut entries, mut first) = (Vec::new(), None);
        for item in items {
            let value = self.value(item)?;
            let (shape, expected) = (value.shape(), *first.get_or_insert(value.shape()));
            let fits = if is_row { shape.rows == expected.rows } else { shape.columns == expected.columns };
            if !fits || shape.pages.is_some() {
                let place = if is_row { "beside" } else { "above" };
                return mismatch(at, format!("cannot put {expected} {place} {shape}"));
            }
            self.budget.spend(shape.len(), at)?;
            entries.extend_from_slice(if is_row { value.transposed() } else { value }.entries());
        }
        let across = first.map_or(1, |shape| if is_row { shape.rows } else { shape.columns });
        let shape = Shape::matrix(entries.len() / across, across);
        self.reserve(shape, at)?;
        let stack = Value::new(shape, entries);
        Ok(if is_row { stack.transposed() } else { stack })
    }

    fn entry(&mut self, slot: Slot, index: u32, span: Span) -> Outcome<Value> {
        let value = &self.slots[slot];
        if let (Shape { pages: None, columns: 1, .. }, Some(&node)) =
            (value.shape(), value.entries().get((index as usize).wrapping_sub(1)))
        {
            return Ok(Value::Number(node));
        }
        let index = Expression { form: Form::Constant(self.model.graph.integer(index.into())), span };
        let suffix = Suffix::Indices { first: 1, indices: vec![Index::One(index)] };
        self.suffixed(&Expression { form: Form::Name(slot), span }, &[suffix], span)
    }

    fn suffixed(&mut self, operand: &Expression, suffixes: &[Suffix], at: Span) -> Outcome<Value> {
        let mut value = self.value(operand)?;
        for suffix in suffixes {
            value = match suffix {
                Suffix::Transpose => value.transposed(),
                Suffix::Indices { first, indices } => {
                    value.part(self.selection(value.shape(), *first, indices, at)?)
                }
            };
            self.budget.spend(value.shape().len(), at)?;
        }
        Ok(value)
    }

    /// The pages, rows and columns that `indices` pick.
    fn selection(
        &mut self,
        shape: Shape,
        first: i64,
        indices: &[Index],
        at: Span,
    ) -> Outcome<[Range<usize>; 3]> {
        let mut axes = [0..shape.pages.unwrap_or(1), 0..shape.rows, 0..shape.columns];
        let skipped =
            if shape.is_row() && indices.len() == 1 { 2 } else { usize::from(shape.pages.is_none()) };
        if skipped + indices.len() > axes.len() {
            return mismatch(at, format!("{} indices are too many for {shape}", indices.len()));
        }
        for (axis, index) in axes[skipped..].iter_mut().zip(indices) {
            let size = axis.len();
            *axis = match index {
                Index::All => continue,
                Index::One(place) => self.place(place, first, size).map(|place| place..place + 1)?,
                Index::Between(from, to) => self.place(from, first, size)?..self.place(to, first, size)? + 1,
            };
            if axis.start >= axis.end {
                return invalid(at, "a range of indices must rise");
            }
        }
        Ok(axes)
    }

    fn place(&mut self, index: &Expression, first: i64, size: usize) -> Outcome<usize> {
        let whole = self.whole(index, "an index")?;
        usize::try_from(whole - first).ok().filter(|&place| place < size).map_or_else(
            || {
                let (last, brackets) = (first + size as i64 - 1, if first == 0 { "[ ]" } else { "( )" });
                invalid(
                    index.span,
                    format!("index {whole} is out of range: in `{brackets}` it runs from {first} to {last}"),
                )
            },
            Ok,
        )
    }

    /// Runs `pass` for each value of the counter.
    pub fn repeat(
        &mut self,
        counter: &Counter,
        mut pass: impl FnMut(&mut Self) -> Outcome<()>,
    ) -> Outcome<()> {
        let (first, last) =
            (self.whole(&counter.first, "a loop's bound")?, self.whole(&counter.last, "a loop's bound")?);
        let (at, before) = (counter.first.span.to(counter.last.span), self.budget.spent());
        // Only a last bound that is written out: `i = 2:n` is meant to be empty where `n` is 1.
        if matches!(counter.last.form, Form::Constant(_)) {
            *self.loops_have_run.entry(at).or_default() |= first <= last;
        }
        for count in first..=last {
            self.budget.spend(1, at)?;
            self.slots[counter.slot] = Value::Number(self.model.graph.integer(count));
            pass(self)?;
            self.budget.foresee(before, count.abs_diff(first) + 1, last.abs_diff(first) + 1, at)?;
        }
        Ok(())
    }

    fn sum(&mut self, counter: &Counter, term: &Expression, at: Span) -> Outcome<Value> {
        let mut total: Option<Value> = None;
        self.repeat(counter, |builder| {
            let term = builder.value(term)?;
            total = Some(match &total {
                Some(total) => builder.combine(Binary::Add, total, &term, at)?,
                None => term,
            });
            Ok(())
        })?;
        Ok(total.unwrap_or_else(|| Value::Number(self.model.graph.integer(0))))
    }

    fn call(&mut self, callee: Callee, arguments: &[Expression], at: Span) -> Outcome<Value> {
        match callee {
            Callee::Unary(op) => self.of_numbers(arguments, at, |graph, x| graph.unary(op, x[0])),
            Callee::Binary(op) => self.of_numbers(arguments, at, |graph, x| {
                x[1..].iter().fold(x[0], |a, &b| graph.binary(op, a, b))
            }),
            Callee::Square => self.of_numbers(arguments, at, |graph, x| graph.powi(x[0], 2)),
            Callee::Chi => self.of_numbers(arguments, at, |graph, x| {
                let zero = graph.integer(0);
                let condition = graph.binary(Binary::LessEq, x[0], zero);
                graph.select(condition, x[1], x[2])
            }),
            Callee::PointOf(point) => self.point_of(point, &arguments[0], at),
            Callee::Diff => self.derivative(&arguments[0], &arguments[1..], at),
            Callee::Cross => self.cross_product(&arguments[0], &arguments[1], at),
            Callee::Diagonal => self.diagonal(&arguments[0], at),
            Callee::Function(index) => self.apply(&self.functions[index], arguments),
        }
    }

    /// Applies an operation whose arguments must all be numbers.
    fn of_numbers(
        &mut self,
        arguments: &[Expression],
        at: Span,
        operation: impl Fn(&mut Graph, &[NodeId]) -> NodeId,
    ) -> Outcome<Value> {
        let mut numbers = Vec::with_capacity(arguments.len());
        for argument in arguments {
            numbers.push(self.number(argument)?);
        }
        self.tabulate(Shape::NUMBER, at, |graph, _| operation(graph, &numbers))
    }

    fn cross_product(&mut self, left: &Expression, right: &Expression, at: Span) -> Outcome<Value> {
        let column = Shape::matrix(3, 1);
        let (a, b) = (self.value(left)?, self.value(right)?);
        if !a.shape().fills(column) || !b.shape().fills(column) {
            return mismatch(
                at,
                format!("`cross` takes two vectors of 3, not {} and {}", a.shape(), b.shape()),
            );
        }
        self.tabulate(column, at, |graph, i| {
            let (j, k) = ((i + 1) % 3, (i + 2) % 3);
            let (forward, backward) =
                (graph.mul(a.spread(j), b.spread(k)), graph.mul(a.spread(k), b.spread(j)));
            graph.sub(forward, backward)
        })
    }

    fn diagonal(&mut self, matrix: &Expression, at: Span) -> Outcome<Value> {
        let value = self.value(matrix)?;
        let size = value.shape().rows;
        if value.shape() != Shape::matrix(size, size) {
            return mismatch(at, format!("`trace` takes a square matrix, not {}", value.shape()));
        }
        self.warnings.add(at, doubts::trace);
        self.tabulate(Shape::matrix(size, 1), at, |_, i| value.spread(i * size + i))
    }

    fn apply(&mut self, function: &Function, arguments: &[Expression]) -> Outcome<Value> {
        // An argument may call the same function, so none is stored until all are known.
        let mut values = Vec::with_capacity(arguments.len());
        for argument in arguments {
            values.push(self.value(argument)?);
        }
        for ((declaration, argument), value) in function.arguments.iter().zip(arguments).zip(values) {
            let shape = self.declared_shape(declaration)?;
            self.check_fill(declaration, shape, value.shape(), argument.span)?;
            self.slots[declaration.slot] = Value::new(shape, value.entries().to_vec());
        }
        let first_shift = self.shift_arguments(function);
        for (slot, expression) in &function.assignments {
            self.slots[*slot] = self.value(expression)?;
        }
        let result = self.value(&function.result)?;
        match first_shift {
            Some(first) => self.without_shifts(&result, first, function.result.span),
            None => Ok(result),
        }
    }

    pub fn check_fill(
        &self,
        declaration: &Declaration,
        declared: Shape,
        given: Shape,
        at: Span,
    ) -> Outcome<()> {
        if given.fills(declared) {
            return Ok(());
        }
        mismatch(
            at,
            format!(
                "{} is declared as {declared}, but this is {given}",
                quoted(declaration.name.of(self.text))
            ),
        )
    }
}

fn misfit(op: Binary, left: Shape, right: Shape) -> String {
    match op {
        Binary::Add => format!("cannot add {left} and {right}"),
        Binary::Sub => format!("cannot subtract {right} from {left}"),
        Binary::Mul => format!("cannot multiply {left} by {right}"),
        Binary::Div => format!("cannot divide {left} by {right}"),
        _ => format!("cannot raise {left} to the power of {right}"),
    }
}
