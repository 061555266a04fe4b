//! Integers that are known, with Rust's meaning.

use super::{Halt, Outcome, Term, fault, panics, unsupported};
use crate::ErrorKind::{InvalidInput, LimitExceeded};
use crate::error;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct IntegerType {
    pub name: &'static str,
    pub least: i128,
    pub greatest: i128,
}

macro_rules! integer_type {
    ($name:ident) => {
        IntegerType { name: stringify!($name), least: $name::MIN as i128, greatest: $name::MAX as i128 }
    };
    ($($name:ident)*) => { [$(integer_type!($name),)* IntegerType::WIDEST_UNSIGNED] };
}

static TYPES: [IntegerType; 12] = integer_type!(usize i32 u32 isize i8 u8 i16 u16 i64 u64 i128);

pub const METHODS: &[&str] =
    &["pow", "abs_diff", "saturating_add", "saturating_sub", "unsigned_abs", "is_multiple_of", "div_ceil"];

/// Whether it names a primitive integer type.
pub fn is_integer_type(name: &str) -> bool {
    IntegerType::named(name).is_some()
}

impl IntegerType {
    /// What Rust infers where nothing says otherwise.
    pub const DEFAULT: &Self = &integer_type!(i32);
    const INDEX: &Self = &integer_type!(usize);
    /// Only its lower half is followed.
    const WIDEST_UNSIGNED: Self = Self { name: "u128", least: 0, greatest: i128::MAX };

    pub fn named(name: &str) -> Option<&'static Self> {
        TYPES.iter().find(|entry| entry.name == name)
    }

    /// The unsigned type of the same width.
    pub fn unsigned(&'static self) -> &'static Self {
        Self::named(&self.name.replacen('i', "u", usize::from(self.least < 0))).unwrap_or(self)
    }

    pub fn holds(&self, value: i128) -> bool {
        (self.least..=self.greatest).contains(&value)
    }

    /// How many values it has. `None` at 128 bits.
    pub fn modulus(&self) -> Option<i128> {
        self.greatest.checked_sub(self.least)?.checked_add(1)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Integer {
    pub value: i128,
    /// `None` where only type inference could tell.
    pub known_type: Option<&'static IntegerType>,
}

impl Integer {
    pub fn index(index: usize) -> Self {
        Self { value: index as i128, known_type: Some(IntegerType::INDEX) }
    }

    pub fn untyped(value: i128) -> Self {
        Self { value, known_type: None }
    }

    /// As the length of something that is unrolled.
    pub fn length(self, at: &Term, most: usize) -> Outcome<usize> {
        match usize::try_from(self.value) {
            Ok(length) if length <= most => Ok(length),
            Ok(length) => fault(
                at,
                LimitExceeded,
                format!("{length} elements are too many: loops and arrays are unrolled, up to {most}"),
            ),
            Err(_) => fault(at, InvalidInput, format!("{} is not a length", self.value)),
        }
    }

    pub fn with_type(self, at: &Term, known_type: &'static IntegerType) -> Outcome<Self> {
        Self::checked(at, Some(self.value), Some(known_type))
    }

    /// As `as` does, it keeps the low bits.
    pub fn cast(self, at: &Term, target: &'static IntegerType) -> Outcome<Self> {
        let wrapped = || {
            let offset = self.value.checked_sub(target.least)?;
            Some(offset.rem_euclid(target.modulus()?) + target.least)
        };
        let value = if target.holds(self.value) { Some(self.value) } else { wrapped() };
        Self::checked(at, value, Some(target))
    }

    fn checked(at: &Term, value: Option<i128>, known_type: Option<&'static IntegerType>) -> Outcome<Self> {
        let limits = known_type.unwrap_or(IntegerType::DEFAULT);
        match value.filter(|&value| limits.holds(value)) {
            Some(value) => Ok(Self { value, known_type }),
            None => {
                let name = limits.name;
                let message =
                    format!("this overflows `{name}`: name a type that holds it, or compute in `f64`");
                Err(Halt::Overflow(at.place, error(InvalidInput, message)))
            }
        }
    }

    pub fn negated(self, at: &Term) -> Outcome<Self> {
        Self::checked(at, self.value.checked_neg(), self.known_type)
    }

    /// `!self`, whose bits depend on its type.
    pub fn complement(self, at: &Term) -> Outcome<Self> {
        match self.known_type {
            Some(known) => Self { value: !self.value, ..self }.cast(at, known),
            None => {
                unsupported(at, "the result of `!` depends on the integer's type: write one, as in `!1_u32`")
            }
        }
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
                return panics(at, "this divides an integer by zero");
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
            "saturating_add" if let Some(limits) = known_type => {
                Some(a.saturating_add(b).clamp(limits.least, limits.greatest))
            }
            "saturating_sub" if let Some(limits) = known_type => {
                Some(a.saturating_sub(b).clamp(limits.least, limits.greatest))
            }
            "saturating_add" | "saturating_sub" => {
                return unsupported(
                    at,
                    "the result depends on the integer's type: write one, as in `1_usize`",
                );
            }
            _ => {
                return unsupported(
                    at,
                    format!("`{operation}` needs an `f64`: write `2.0` for `2`, or `i as f64`"),
                );
            }
        };
        if let ("<<", Some(value), Some(known)) = (operation, value, known_type)
            && known.modulus().is_some_and(|modulus| b < modulus.ilog2().into())
        {
            return Self { value, known_type }.cast(at, known);
        }
        // A shift drops high bits without an overflow, so its value depends on the type that Rust infers.
        // A power of two loses none, and has one value unless it reaches a sign bit.
        if operation == "<<"
            && known_type.is_none()
            && !(a == 1 && b != 7 && b != 15)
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
