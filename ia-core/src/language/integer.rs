//! Integers, with Rust's meaning. Whatever would overflow is refused.

use super::{MAX_UNROLLED, Outcome, Term, fault, unsupported};
use crate::ErrorKind::{InvalidInput, LimitExceeded};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct IntegerType(&'static (&'static str, i128, i128));

macro_rules! types {
    ($($name:ident)*) => { [$((stringify!($name), $name::MIN as i128, $name::MAX as i128),)* ("u128", 0, i128::MAX)] };
}

static TYPES: [(&str, i128, i128); 12] = types!(usize i32 u32 isize i8 u8 i16 u16 i64 u64 i128);

pub const METHODS: &[&str] =
    &["pow", "abs_diff", "saturating_sub", "unsigned_abs", "is_multiple_of", "div_ceil"];

/// Whether it names a primitive integer type.
pub fn is_integer_type(name: &str) -> bool {
    IntegerType::named(name).is_some()
}

impl IntegerType {
    pub fn named(name: &str) -> Option<Self> {
        TYPES.iter().find(|entry| entry.0 == name).map(Self)
    }

    /// The unsigned type of the same width.
    fn unsigned(self) -> Self {
        Self::named(&self.0.0.replacen('i', "u", usize::from(self.0.1 < 0))).unwrap_or(self)
    }

    fn holds(self, value: i128) -> bool {
        (self.0.1..=self.0.2).contains(&value)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Integer {
    pub value: i128,
    /// `None` where only type inference could tell.
    pub known_type: Option<IntegerType>,
}

impl Integer {
    pub fn index(index: usize) -> Self {
        Self { value: index as i128, known_type: Some(IntegerType(&TYPES[0])) }
    }

    pub fn untyped(value: i128) -> Self {
        Self { value, known_type: None }
    }

    /// As the length of something that is unrolled.
    pub fn length(self, at: &Term) -> Outcome<usize> {
        match usize::try_from(self.value) {
            Ok(length) if length <= MAX_UNROLLED => Ok(length),
            Ok(length) => fault(
                at,
                LimitExceeded,
                format!(
                    "{length} elements are too many: loops and arrays are unrolled, up to {MAX_UNROLLED}"
                ),
            ),
            Err(_) => fault(at, InvalidInput, format!("{} is not a length", self.value)),
        }
    }

    pub fn with_type(self, at: &Term, known_type: IntegerType) -> Outcome<Self> {
        Self::checked(at, Some(self.value), Some(known_type))
    }

    pub fn cast(self, at: &Term, target: IntegerType) -> Outcome<Self> {
        if !target.holds(self.value) {
            let (value, name) = (self.value, target.0.0);
            return fault(
                at,
                InvalidInput,
                format!("{value} does not fit in `{name}`: cast to a wider type"),
            );
        }
        self.with_type(at, target)
    }

    fn checked(at: &Term, value: Option<i128>, known_type: Option<IntegerType>) -> Outcome<Self> {
        let limits = known_type.unwrap_or(IntegerType(&TYPES[1]));
        match value.filter(|&value| limits.holds(value)) {
            Some(value) => Ok(Self { value, known_type }),
            None => fault(
                at,
                InvalidInput,
                format!("this overflows `{}`: name a type that holds it, or compute in `f64`", limits.0.0),
            ),
        }
    }

    pub fn negated(self, at: &Term) -> Outcome<Self> {
        Self::checked(at, self.value.checked_neg(), self.known_type)
    }

    pub fn unsigned_abs(self) -> Self {
        Self { value: self.value.saturating_abs(), known_type: self.known_type.map(IntegerType::unsigned) }
    }

    /// Applies an operator, or a method of one argument.
    pub fn binary(self, at: &Term, operation: &str, other: Self) -> Outcome<Self> {
        let (a, b, small) = (self.value, other.value, u32::try_from(other.value).ok());
        let mut known_type = self.known_type.or(other.known_type);
        if matches!(operation, "<<" | ">>" | "pow") {
            known_type = self.known_type;
        } else if operation == "abs_diff" {
            known_type = known_type.map(IntegerType::unsigned);
        }
        let value = match operation {
            "/" | "%" | "rem_euclid" | "div_euclid" | "div_ceil" if b == 0 => {
                return fault(at, InvalidInput, "this divides an integer by zero");
            }
            "+" => a.checked_add(b),
            "-" => a.checked_sub(b),
            "*" => a.checked_mul(b),
            "/" => a.checked_div(b),
            "%" => a.checked_rem(b),
            "&" => Some(a & b),
            "|" => Some(a | b),
            "^" => Some(a ^ b),
            "<<" => small.and_then(|b| a.checked_mul(2_i128.checked_pow(b)?)),
            ">>" => small.and_then(|b| a.checked_shr(b)),
            "pow" => small.and_then(|b| a.checked_pow(b)),
            "min" => Some(a.min(b)),
            "max" => Some(a.max(b)),
            "rem_euclid" => a.checked_rem_euclid(b),
            "div_euclid" => a.checked_div_euclid(b),
            "div_ceil" => a.checked_add(b - 1).and_then(|a| a.checked_div_euclid(b)),
            "abs_diff" => a.checked_sub(b).and_then(i128::checked_abs),
            "saturating_sub" if known_type.is_some() => {
                known_type.map(|limits| a.saturating_sub(b).clamp(limits.0.1, limits.0.2))
            }
            _ => {
                return unsupported(
                    at,
                    format!("`{operation}` needs an `f64`: write `2.0` for `2`, or `i as f64`"),
                );
            }
        };
        // A shift drops high bits without an overflow, so its value depends on the type that Rust infers.
        if operation == "<<"
            && known_type.is_none()
            && value.is_some_and(|value| i8::try_from(value).is_err())
        {
            return unsupported(
                at,
                "the result of this shift depends on its type: write one, as in `1_i32 << n`",
            );
        }
        Self::checked(at, value, known_type)
    }
}
