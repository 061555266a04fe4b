//! The functions of the standard library and of `num-traits`, and conversions.

use super::calls::wrong_arguments;
use super::integer::IntegerType;
use super::interpreter::Interpreter;
use super::shape::Shape;
use super::value::Value;
use super::{Outcome, Term, unsupported};
use crate::float::Relation;
use crate::op::Unary;

pub const METHODS: &[&str] = &[
    "into",
    "into_boxed_slice",
    "to_f64",
    "to_f32",
    "to_usize",
    "to_isize",
    "to_i32",
    "to_u32",
    "to_i64",
    "to_u64",
    "is_zero",
    "is_one",
];

impl Interpreter {
    /// Calls the function `name`, whose path names the type `named`.
    pub fn builtin(
        &mut self,
        name: &Term,
        named: &Shape,
        arguments: &[Value],
        expected: &Shape,
    ) -> Outcome<Value> {
        let wanted = if let Shape::Any = named { expected } else { named };
        match (&*name.text, arguments) {
            ("from_fn", [function]) => {
                let shape = if matches!(named, Shape::Array(_, Some(_))) { named } else { expected };
                self.array_from_function(name, function, shape)
            }
            ("from", [value]) => {
                let value = self.read(name, value.clone())?;
                self.converted(name, &value, wanted)
            }
            ("try_cast", [_])
                if !matches!(
                    (named, expected.success()),
                    (Shape::Real, _) | (Shape::Any, Some(Shape::Real))
                ) =>
            {
                unsupported(name, "this is not known to give a float: write `T::from(…)`")
            }
            // `NumCast::from` and `FromPrimitive`, which never fail on the way to a float.
            ("try_cast", [value]) => {
                let real = self.as_real(name, &self.peek(value))?;
                Ok(self.optional(Some(Value::Real(real))))
            }
            ("zero", []) => Ok(Value::Real(self.floats.double(0.0))),
            ("one", []) => Ok(Value::Real(self.floats.double(1.0))),
            ("constant", []) => {
                if matches!(&*name.parts[1].text, "EPSILON" | "MAX" | "MIN" | "MIN_POSITIVE") {
                    self.width.assume_double(name);
                }
                self.evaluate(&name.parts[1], &Shape::Any)
            }
            ("default", []) => self.default_of(name, wanted),
            ("identity", [value]) if !matches!(value.sample(), Value::Reference(_)) => Ok(value.clone()),
            ("identity", _) => unsupported(name, "a box cannot hold `&mut` here"),
            ("from_bits", [bits]) => {
                let bits = bits.integer(name)?.value;
                let x = if &*name.parts[0].text == "f32" {
                    f32::from_bits(bits as u32).into()
                } else {
                    f64::from_bits(bits as u64)
                };
                Ok(Value::Real(self.floats.double(x)))
            }
            ("new_vec", [] | [_]) => Ok(Value::array(Vec::new())),
            ("from_elem", [element, count]) => {
                let count = self.one_integer(name, count)?.length(name, self.reach.size)?;
                self.spend(name, count)?;
                (0..count).map(|_| self.cloned(name, element)).collect::<Outcome<_>>().map(Value::array)
            }
            ("once", [item]) => self.iterator_over(name, &Value::array(vec![item.clone()])),
            ("swap_places", [a, b]) => {
                let (Value::Reference(a), Value::Reference(b)) = (self.one_case(a)?, self.one_case(b)?)
                else {
                    return wrong_arguments(name);
                };
                let (first, second) = (self.load(&a), self.load(&b));
                self.write(name, &a, second)?;
                self.write(name, &b, first).map(|()| Value::Nothing)
            }
            ("zip", [first, second]) => {
                let first = if let Value::Range(_) = first {
                    first.clone()
                } else {
                    self.iterator_over(name, first)?
                };
                self.method(name, &first, std::slice::from_ref(second), expected)
            }
            (_, []) => unsupported(name, "this needs an argument"),
            (_, [receiver, arguments @ ..]) => {
                let receiver = self.read(name, receiver.clone())?;
                let receiver = self.conform(name, receiver, named)?;
                self.method(name, &receiver, arguments, expected)
            }
        }
    }

    fn array_from_function(&mut self, at: &Term, function: &Value, shape: &Shape) -> Outcome<Value> {
        let Shape::Array(element, Some(length)) = shape else {
            return unsupported(at, "the length is not known here: write `let a: [f64; N] = from_fn(…)`");
        };
        self.plan_passes(at, *length)?;
        let all = (0..*length).map(|index| self.call(at, function, vec![Value::index(index)], element));
        Ok(Value::array(all.collect::<Outcome<_>>()?))
    }

    /// `From` and `Into`.
    fn converted(&mut self, at: &Term, value: &Value, target: &Shape) -> Outcome<Value> {
        match (value.sample(), target) {
            (Value::Opaque, _) => Ok(Value::Opaque),
            (Value::Record(own), Shape::Named(wanted))
                if own.of.identity == wanted.identity && wanted.is_standard() =>
            {
                Ok(value.clone())
            }
            (_, Shape::Named(wanted)) if wanted.is_fallible() => Ok(self.optional(Some(value.clone()))),

            (_, Shape::Any | Shape::Generic) => {
                unsupported(at, "the type to convert to is not known here: write `f64::from(…)`, or `as f64`")
            }
            (Value::Record(own), Shape::Named(wanted)) if own.of.identity == wanted.identity => unsupported(
                at,
                "this converts a value to its own type, or to one with other arguments: call a function",
            ),
            (Value::Record(_), _) | (_, Shape::Named(_)) => {
                let members = self.conversions(at, value, target)?;
                self.call_members(at, &at.text, members, vec![value.clone()])
            }
            (Value::List(_, all), Shape::Array(..))
                if all.iter().all(|one| self.could_be(one, target.element(0))) =>
            {
                let copy = Value::array(all.to_vec());
                self.cloned(at, &copy)
            }
            _ => self.convert(at, value, target),
        }
    }

    pub fn conversion_method(&mut self, at: &Term, value: &Value, expected: &Shape) -> Outcome<Value> {
        match (&*at.text, value) {
            ("into", Value::Record(own)) if !self.is_declared_here(&own.of) => {
                unsupported(at, "this `into` cannot be seen through: write `Type::from(…)`")
            }
            ("into_boxed_slice", _) => Ok(value.clone()),
            ("into", _) => self.converted(at, value, expected),
            ("is_zero" | "is_one", _) => {
                let (own, other) =
                    (self.as_real(at, value)?, self.floats.double(f64::from(&*at.text == "is_one")));
                Ok(Value::Truth(self.floats.compare(Relation::Equal, own, other)))
            }
            ("to_f64" | "to_f32", _) => {
                let real = self.as_real(at, value)?;
                Ok(self.optional(Some(Value::Real(real))))
            }
            (name, &Value::Real(x))
                if let Some(target) = name.strip_prefix("to_").and_then(IntegerType::named) =>
            {
                let floats = &mut self.floats;
                let [least, greatest] = [target.least, target.greatest].map(|n| floats.rational(n.into()));
                let whole = floats.unary(Unary::Trunc, x);
                let (is_high_enough, is_low_enough) = (
                    floats.compare(Relation::LessEq, least, whole),
                    floats.compare(Relation::LessEq, whole, greatest),
                );
                let fits = floats.graph.and(is_high_enough, is_low_enough);
                let integer = self.cast_float(at, x, target)?;
                self.some_if(at, fits, integer)
            }
            (name, _) if let Some(target) = name.strip_prefix("to_").and_then(IntegerType::named) => {
                let integer = self.varying(at, value)?;
                let fits = self.is_within(integer, target.least, target.greatest);
                let cast = self.cast_integer(at, value, target)?;
                self.some_if(at, fits, cast)
            }
            _ => wrong_arguments(at),
        }
    }
}
