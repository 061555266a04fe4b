//! What the interpreter is given, and what it makes of a function or of an interval's bounds.

use std::rc::Rc;

use super::integer::Integer;
use super::interpreter::Interpreter;
use super::value::{ListKind, Shape, Value};
use super::{Halt, Kind, Outcome, Term, Unit, unsupported};
use crate::Interval;
use crate::graph::{Definition, Graph, NodeId};

/// Unrolls the unit's function, for these values of its const generics.
pub fn define(unit: Unit, generics: &[i128]) -> Result<Definition, Halt> {
    let (mut run, function) = unit.start()?;
    let generics: Vec<_> = generics.iter().map(|&value| Value::Integer(Integer::untyped(value))).collect();
    run.bind_generics(&function, &function, &generics, &[], &Shape::Any)?;
    let (mut variables, mut parameters, mut arguments) = (Vec::new(), Vec::new(), Vec::new());
    for (index, argument) in function.parts[3..].iter().enumerate() {
        let shape = run.shape(argument)?;
        let (names, leaf): (_, Leaf) = if argument.number == 1 {
            (&mut parameters, Graph::parameter)
        } else {
            (&mut variables, Graph::variable)
        };
        arguments.push(run.leaves(&argument.parts[0], format!("_{index}"), &shape, names, leaf)?);
    }
    let value = run.run_body(&function, &function.parts[1..], arguments, &Shape::Any)?;
    let results = run.results(&function, &value)?;
    Ok(Definition {
        name: function.text.to_string(),
        graph: run.floats.graph,
        variables,
        parameters,
        results,
    })
}

/// Encloses the numbers between the two bounds that are the parts of the unit's code.
pub fn interval(unit: Unit) -> Result<Interval, Halt> {
    let (mut run, bounds) = unit.start()?;
    let [lower, upper] = &*bounds.parts else { return Err(Halt::Unseen) };
    let range = run.bounds(&bounds, lower, upper)?;
    Ok(run.outer(range))
}

pub(super) type Leaf = fn(&mut Graph, usize) -> NodeId;

impl Interpreter {
    /// A value of this shape made of new variables or parameters, named after `pattern` where it can be.
    pub(super) fn leaves(
        &mut self,
        pattern: &Term,
        mut name: String,
        shape: &Shape,
        names: &mut Vec<String>,
        leaf: Leaf,
    ) -> Outcome<Value> {
        self.spend(pattern, 1)?;
        match pattern.kind {
            Kind::Dereference => return self.leaves(&pattern.parts[0], name, shape, names, leaf),
            Kind::Bind => name = pattern.text.to_string(),
            _ => {}
        }
        let (kind, count) = match shape {
            Shape::Real => {
                names.push(name);
                let node = leaf(&mut self.floats.graph, names.len() - 1);
                return Ok(Value::Real(self.floats.input(node)));
            }
            Shape::Array(_, Some(count)) => (ListKind::Array, *count),
            Shape::Tuple(elements) => (ListKind::Tuple, elements.len()),
            _ => return unsupported(pattern, "this must be an `f64`, or arrays and tuples of them"),
        };
        let unnamed = Term { kind: Kind::Nothing, parts: Rc::new([]), ..pattern.clone() };
        let is_spelled_out =
            pattern.parts.len() == count && pattern.parts.iter().all(|part| part.kind != Kind::Rest);
        let elements = (0..count).map(|i| {
            let name = if kind == ListKind::Array { format!("{name}[{i}]") } else { format!("{name}.{i}") };
            self.leaves(
                if is_spelled_out { &pattern.parts[i] } else { &unnamed },
                name,
                shape.element(i),
                names,
                leaf,
            )
        });
        Ok(Value::list(kind, elements.collect::<Outcome<_>>()?))
    }
}
