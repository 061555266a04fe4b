//! Items and outside values, each evaluated once however often it is named.

use std::rc::Rc;

use super::integer::{Integer, IntegerType};
use super::interpreter::Interpreter;
use super::shape::Shape;
use super::value::{Callable, Frame, ListKind, Value};
use super::{
    Datum, Halt, Kind, Outcome, Source, Term, Type, Unit, constants, fault, named_double, unsupported,
};
use crate::ErrorKind::InvalidInput;

/// The functions of the crate `libm` that are methods of `f64` under another name.
const RENAMED_IN_LIBM: [(&str, &str); 9] = [
    ("fabs", "abs"),
    ("log", "ln"),
    ("log1p", "ln_1p"),
    ("expm1", "exp_m1"),
    ("pow", "powf"),
    ("fmin", "min"),
    ("fmax", "max"),
    ("fma", "mul_add"),
    ("sincos", "sin_cos"),
];

/// Those that have the method's name.
const SAME_IN_LIBM: &str = "sqrt cbrt hypot exp exp2 log2 log10 sin cos tan asin acos atan atan2 sinh cosh tanh asinh \
    acosh atanh erf erfc floor ceil round trunc copysign";

/// The method of `f64` that a function of `libm` is, in either precision.
pub fn method_for_libm(function: &str) -> Option<&'static str> {
    let mut all = RENAMED_IN_LIBM.into_iter().chain(SAME_IN_LIBM.split(' ').map(|name| (name, name)));
    all.find(|&(own, _)| function == own || function.strip_suffix('f') == Some(own)).map(|(_, method)| method)
}

impl Interpreter {
    fn cached(
        &mut self,
        name: &Term,
        make: impl FnOnce(&mut Self, &Rc<Unit>) -> Outcome<Value>,
    ) -> Outcome<Value> {
        let unit = self.frame.unit.clone();
        let key = (Rc::as_ptr(&unit), name.kind as u8, name.number);
        if let Some(value) = self.memory.values.get(&key) {
            return Ok(value.clone());
        }
        let value = make(self, &unit)?;
        self.memory.values.insert(key, value.clone());
        Ok(value)
    }

    /// Decodes another block's code once, so that recursion through it is seen as that.
    pub fn unit_of(&mut self, source: fn() -> Source) -> Rc<Unit> {
        self.memory.units.entry(source as usize).or_insert_with(|| Rc::new(source().into())).clone()
    }

    pub fn item(&mut self, name: &Term) -> Outcome<Value> {
        self.cached(name, |run, unit| run.value_of_item(name, unit, unit.resolved(name)?))
    }

    pub fn value_of_item(&mut self, at: &Term, unit: &Rc<Unit>, item: &Term) -> Outcome<Value> {
        self.in_frame(Frame::new(unit), |run| match (item.kind, &*item.parts) {
            (Kind::Const, [declared, value]) => {
                let shape = run.shape(declared)?;
                let result = run.evaluate(value, &shape)?;
                run.conform(value, result, &shape)
            }
            (Kind::Function, _) => Ok(Callable::Function(unit.clone(), item.clone(), Vec::new()).into()),
            (Kind::Member, [_, inner, ..]) => run.item(inner),
            (Kind::Refused, _) => unsupported(item, item.text.replace('~', " ")),
            (Kind::Associated, _) => run.evaluate(item, &Shape::Any),
            _ => unsupported(at, "this is not a value"),
        })
    }

    pub fn outside(&mut self, name: &Term) -> Outcome<Value> {
        self.cached(name, |run, unit| {
            let standard = named_double(&name.text);
            run.width.has_met_single |=
                matches!(unit.outside.get(name.number as usize), Some(Datum::Single(_)));
            let is_standard = |datum: &&Datum| match **datum {
                Datum::Real(x) => standard == Some(x),
                Datum::Single(x) => standard.map(|double| double as f32) == Some(x),
                _ => false,
            };
            match unit.outside.get(name.number as usize).filter(|datum| !is_standard(datum)) {
                Some(datum) => run.datum(name, datum, &name.text),
                None => constants::named(&mut run.floats, &name.text).ok_or(Halt::Unseen),
            }
        })
    }

    /// `name` is for the parameters in it.
    pub fn datum(&mut self, at: &Term, datum: &Datum, name: &str) -> Outcome<Value> {
        match *datum {
            Datum::Real(x) => Ok(Value::Real(self.floats.double(x))),
            Datum::Single(x) => {
                self.width.has_met_single = true;
                Ok(Value::Real(self.floats.double(x.into())))
            }
            Datum::Uncertain(range) if range.is_empty() => {
                fault(at, InvalidInput, format!("the parameter `{name}` is empty"))
            }
            Datum::Uncertain(range) => {
                let node = self.floats.graph.parameter(self.statement.parameters.len());
                self.statement.parameter_names.push(name.to_owned());
                self.statement.parameters.push(range);
                Ok(Value::Real(self.floats.input(node)))
            }
            Datum::Integer(value, name) => {
                Ok(Value::Integer(Integer { value, known_type: IntegerType::named(name) }))
            }
            Datum::Truth(holds) => Ok(self.truth(holds)),
            Datum::Array(ref all) => self.data(at, ListKind::Array, all, |index| format!("{name}[{index}]")),
            Datum::Tuple(ref all) => self.data(at, ListKind::Tuple, all, |index| format!("{name}.{index}")),
            Datum::Option(ref payload) => {
                let payload = payload.as_ref().map(|payload| self.datum(at, payload, name)).transpose()?;
                Ok(self.optional(payload))
            }
            Datum::Record(ref of, variant, ref fields) => self.record_datum(at, of, variant, fields, name),
            Datum::Opaque | Datum::Type(_) => Ok(Value::Opaque),
            Datum::Function(source) => {
                let unit = self.unit_of(source);
                self.value_of_item(at, &unit, unit.entry()?)
            }
            Datum::Unannotated(path)
                if path.starts_with("libm::")
                    && let Some(method) = path.rsplit("::").next().and_then(method_for_libm) =>
            {
                Ok(Callable::Builtin(
                    Term { kind: Kind::Builtin, number: 0, text: method.into(), ..at.clone() },
                    Shape::Real,
                )
                .into())
            }
            Datum::Unannotated(path) => unsupported(
                at,
                format!("`{path}` is not annotated, or hides a function that is: annotate it, or rename it"),
            ),
        }
    }

    fn data(
        &mut self,
        at: &Term,
        kind: ListKind,
        all: &[Datum],
        name: impl Fn(usize) -> String,
    ) -> Outcome<Value> {
        let values = all.iter().enumerate().map(|(index, one)| self.datum(at, one, &name(index)));
        Ok(Value::list(kind, values.collect::<Outcome<_>>()?))
    }

    fn record_datum(
        &mut self,
        at: &Term,
        of: &Type,
        variant: &str,
        fields: &[(&str, Datum)],
        name: &str,
    ) -> Outcome<Value> {
        let Shape::Named(mut nominal) = self.outside_type(at, of)? else { return Ok(Value::Opaque) };
        if !nominal.is_declared {
            nominal = nominal.with_fields(fields.iter().map(|field| field.0));
        }
        let Some(index) = nominal.position(variant) else { return Ok(Value::Opaque) };
        let mut values = Vec::new();
        for field in &nominal.variants[index].fields {
            values.push(match fields.iter().find(|given| *given.0 == *field.name) {
                Some((own, datum)) => self.datum(at, datum, &format!("{name}.{own}"))?,
                None => Value::Opaque,
            });
        }
        Ok(Value::record(&nominal, index, values))
    }
}
