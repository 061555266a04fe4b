//! What the interpreter is given, and what it makes of a function or of an interval's bounds.

use std::sync::Arc;

use super::integer::Integer;
use super::interpreter::Interpreter;
use super::reach::Reach;
use super::shape::Shape;
use super::value::{ListKind, Value};
use super::{Datum, Halt, Kind, MAX_UNROLLED, Outcome, Term, Unit, fault, unsupported};
use crate::ErrorKind::InvalidInput;
use crate::Interval;
use crate::graph::{Definition, Graph, NodeId};

/// The operations that each number of a function's data adds to its limit.
const OPERATIONS_PER_DATUM: usize = 1_000;

/// The length of a slice, and the value of an integer, while a function is searched for unsupported code.
const TRIAL_SIZE: usize = 4;

/// What an argument is to the solvers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Its numbers are variables.
    Variables,
    /// Its numbers are parameters, whose values come with each call.
    Parameters,
    /// Its value is given before the function is unrolled.
    Data,
    /// It is a slice of variables, whose length is given before the function is unrolled.
    Slice,
}

/// What is known of a function's arguments as it is unrolled.
#[derive(Clone, Copy, Debug, Default)]
pub struct Arguments<'a> {
    /// The values of its const generics.
    pub generics: &'a [i128],
    /// The value of each [`Role::Data`] and the length of each [`Role::Slice`]. Where they run out, samples are used.
    pub data: &'a [Datum],
}

/// A function as a graph.
#[derive(Clone, Debug)]
pub struct Defined {
    /// The graph.
    pub definition: Definition,
    /// The values of its parameters, if they came from data.
    pub parameters: Vec<Interval>,
}

fn count_numbers(datum: &Datum) -> usize {
    match datum {
        Datum::Array(all) | Datum::Tuple(all) => all.iter().map(count_numbers).sum(),
        Datum::Record(_, _, fields) => fields.iter().map(|field| count_numbers(&field.1)).sum(),
        Datum::Option(Some(payload)) => count_numbers(payload),
        _ => 1,
    }
}

/// Unrolls the unit's function.
pub fn define(unit: &Unit, arguments: Arguments) -> Result<Defined, Halt> {
    let numbers: usize = arguments.data.iter().map(count_numbers).sum();
    let size = numbers.saturating_mul(OPERATIONS_PER_DATUM).saturating_add(MAX_UNROLLED);
    run_within(unit, Reach { size, ..Reach::USUAL }, |run| run.define(unit.function()?, arguments))
}

/// Encloses the numbers between the two bounds that are the parts of the unit's code.
pub fn interval(unit: &Unit) -> Result<Interval, Halt> {
    run_within(unit, Reach::USUAL, |run| {
        let bounds = unit.entry()?;
        let [lower, upper] = &*bounds.parts else { return Err(Halt::Unseen) };
        let range = run.bounds(bounds, lower, upper)?;
        Ok(run.outer(range))
    })
}

/// Runs `work` on a new interpreter, and again on others for as long as a different reach could help.
pub(super) fn run_within<T: Send>(
    unit: &Unit,
    reach: Reach,
    work: impl Fn(&mut Interpreter) -> Outcome<T> + Sync,
) -> Outcome<T> {
    let outcome = reach.until_it_fits(|reach| match Interpreter::start(unit, reach) {
        Ok(mut run) => (work(&mut run).and_then(|result| run.width.check().map(|()| result)), run.obstacle),
        Err(halt) => (Err(halt), Default::default()),
    });
    match outcome {
        Err(Halt::Panic(place, cause) | Halt::Overflow(place, cause)) => Err(Halt::Fault(place, cause)),
        Err(Halt::Left | Halt::Split(_)) => {
            fault(unit.entry()?, InvalidInput, "this gives no value at any point that it was followed for")
        }
        other => other,
    }
}

/// What the numbers of a made-up value are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Leaves {
    Variables,
    Parameters,
    /// Parameters, with a sample for whatever is no float.
    Samples,
}

fn name_in(pattern: &Term) -> Option<String> {
    match pattern.kind {
        Kind::Dereference => name_in(&pattern.parts[0]),
        Kind::Bind => Some(pattern.text.to_string()),
        _ => None,
    }
}

impl Interpreter {
    fn define(&mut self, function: &Term, Arguments { generics, data }: Arguments) -> Outcome<Defined> {
        let (mut generics, mut given) = (generics.iter(), Vec::new());
        for generic in function.parts[0].parts.iter() {
            given.push(
                match generic.parts.get(1).and_then(|declared| Some((declared.kind, *generics.next()?))) {
                    Some((Kind::TruthType, value)) => self.truth(value != 0),
                    Some((_, value)) => Value::Integer(Integer::untyped(value)),
                    None => Value::Nothing,
                },
            );
        }
        self.bind_generics(function, &given, &[], &Shape::Any)?;
        let (mut data, mut arguments) = (data.iter(), Vec::new());
        for (index, argument) in function.parts[3..].iter().enumerate() {
            arguments.push(self.argument(argument, format!("_{index}"), &mut data)?);
        }
        let value = self.run_function(function, function, arguments, &Shape::Any)?;
        let results = self.results(function, &value)?;
        let statement = std::mem::take(&mut self.statement);
        let definition = Definition {
            name: function.text.to_string(),
            graph: std::mem::take(&mut self.floats.graph),
            variables: statement.variable_names,
            parameters: statement.parameter_names,
            results,
            unfollowed: std::mem::take(&mut self.unfollowed),
        };
        Ok(Defined { definition, parameters: statement.parameters })
    }

    fn argument(
        &mut self,
        argument: &Term,
        unnamed: String,
        data: &mut std::slice::Iter<Datum>,
    ) -> Outcome<Value> {
        let (pattern, mut shape) = (&argument.parts[0], self.shape(argument)?);
        let leaves = match argument.number {
            role if role == Role::Parameters as u32 => Leaves::Parameters,
            role if role == Role::Data as u32 => match data.next() {
                Some(datum) => return self.datum(pattern, datum, &name_in(pattern).unwrap_or(unnamed)),
                None => Leaves::Samples,
            },
            role if role == Role::Slice as u32 => {
                let length = match data.next() {
                    Some(&Datum::Integer(length, _)) => {
                        Integer::untyped(length).length(pattern, MAX_UNROLLED)?
                    }
                    _ => TRIAL_SIZE,
                };
                shape = Shape::Array(Box::new(shape.element(0).clone()), Some(length));
                Leaves::Variables
            }
            _ => Leaves::Variables,
        };
        self.leaves(pattern, unnamed, &shape, leaves)
    }

    fn leaf(&mut self, name: String, leaves: Leaves) -> Value {
        let (names, leaf): (_, fn(&mut Graph, usize) -> NodeId) = match leaves {
            Leaves::Variables => (&mut self.statement.variable_names, Graph::variable),
            _ => (&mut self.statement.parameter_names, Graph::parameter),
        };
        let node = leaf(&mut self.floats.graph, names.len());
        names.push(name);
        self.variables.extend((leaves == Leaves::Variables).then_some(node));
        Value::Real(self.floats.input(node))
    }

    /// A value of this shape made of new variables or parameters, named after `pattern` where it can be.
    pub(super) fn leaves(
        &mut self,
        pattern: &Term,
        name: String,
        shape: &Shape,
        leaves: Leaves,
    ) -> Outcome<Value> {
        self.spend(pattern, 1)?;
        if pattern.kind == Kind::Dereference {
            return self.leaves(&pattern.parts[0], name, shape, leaves);
        }
        let (name, is_sample) = (name_in(pattern).unwrap_or(name), leaves == Leaves::Samples);
        let unnamed = Term { kind: Kind::Nothing, parts: Arc::new([]), ..pattern.clone() };
        let (kind, count) = match shape {
            Shape::Real | Shape::Generic => return Ok(self.leaf(name, leaves)),
            Shape::Array(_, Some(count)) => (ListKind::Array, *count),
            Shape::Tuple(elements) => (ListKind::Tuple, elements.len()),
            Shape::Named(of)
                if of.is_declared && !of.variants.is_empty() && (is_sample || of.position("").is_some()) =>
            {
                let index = if of.is_fallible() { of.success() } else { 0 };
                let fields = of.variants[index].fields.iter();
                let fields = fields.map(|field| {
                    self.leaves(&unnamed, format!("{name}.{}", field.name), &field.shape, leaves)
                });
                return Ok(Value::record(of, index, fields.collect::<Outcome<Vec<_>>>()?));
            }
            Shape::Array(_, None) if is_sample => (ListKind::Array, TRIAL_SIZE),
            Shape::Truth if is_sample => return Ok(self.truth(true)),
            Shape::Integer(known) if is_sample => {
                return Ok(Value::Integer(Integer { value: TRIAL_SIZE as i128, known_type: Some(known) }));
            }
            _ if is_sample => return Ok(Value::Opaque),
            _ => {
                return unsupported(
                    pattern,
                    format!("`{name}` must be a float, or arrays, tuples and annotated structs of them"),
                );
            }
        };
        let is_spelled_out = matches!(pattern.kind, Kind::Array | Kind::Tuple)
            && pattern.parts.len() == count
            && pattern.parts.iter().all(|part| part.kind != Kind::Rest);
        let elements = (0..count).map(|i| {
            let name = if kind == ListKind::Array { format!("{name}[{i}]") } else { format!("{name}.{i}") };
            self.leaves(
                if is_spelled_out { &pattern.parts[i] } else { &unnamed },
                name,
                shape.element(i),
                leaves,
            )
        });
        Ok(Value::list(kind, elements.collect::<Outcome<_>>()?))
    }
}
