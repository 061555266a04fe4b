//! Exact round trips through `serde`.
//!
//! Text formats get a literal in a string, since their numbers lack infinities and their readers may round.

use std::fmt::{Display, LowerHex};
use std::str::FromStr;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{DecoratedInterval, Error, Interval};

/// In decimal if a few digits are exact, and otherwise in hexadecimal.
fn exact_literal<T: Display + LowerHex + FromStr>(value: &T, is_same: impl Fn(T) -> bool) -> String {
    let decimal = value.to_string();
    if decimal.parse().is_ok_and(is_same) { decimal } else { format!("{value:x}") }
}

fn read_literal<'de, T: FromStr<Err = Error>, D: Deserializer<'de>>(from: D) -> Result<T, D::Error> {
    String::deserialize(from)?.parse().map_err(D::Error::custom)
}

/// An exact literal in text formats, and the pair `(inf, sup)` in binary ones.
impl Serialize for Interval {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        if to.is_human_readable() {
            to.serialize_str(&exact_literal(self, |read| read == *self))
        } else {
            (self.inf(), self.sup()).serialize(to)
        }
    }
}

/// Text formats may hold any literal that `FromStr` reads.
impl<'de> Deserialize<'de> for Interval {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        if from.is_human_readable() {
            return read_literal(from);
        }
        match Deserialize::deserialize(from)? {
            (f64::INFINITY, f64::NEG_INFINITY) => Ok(Self::EMPTY),
            (inf, sup) => Self::new(inf, sup).map_err(D::Error::custom),
        }
    }
}

/// An exact literal, in every format.
impl Serialize for DecoratedInterval {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_str(&exact_literal(self, |read| read.interval() == self.interval()))
    }
}

impl<'de> Deserialize<'de> for DecoratedInterval {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        read_literal(from)
    }
}
