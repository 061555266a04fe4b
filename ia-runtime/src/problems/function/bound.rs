//! An annotated function together with its data. It is unrolled for them when it is first used.

use std::fmt;
use std::sync::OnceLock;

use ia_core::language::{Arguments, Datum, Source, Unit, define};
use ia_core::{Error, ErrorKind, Interval, error};

use super::compiled::Compiled;
use super::{AnyFunction, DynFunction, graph_of};

/// Floats or intervals, arranged like `S`.
#[diagnostic::on_unimplemented(message = "expected floats or intervals arranged like `{S}`, found `{Self}`")]
pub trait Data<S: ?Sized> {
    /// Their values.
    fn to_datum(&self) -> Datum;
}

impl Data<Interval> for f64 {
    fn to_datum(&self) -> Datum {
        Datum::Real(*self)
    }
}

impl Data<Interval> for f32 {
    fn to_datum(&self) -> Datum {
        Datum::Single(*self)
    }
}

impl Data<Interval> for Interval {
    fn to_datum(&self) -> Datum {
        Datum::Uncertain(*self)
    }
}

impl<S: ?Sized, T: Data<S> + ?Sized> Data<S> for &T {
    fn to_datum(&self) -> Datum {
        T::to_datum(self)
    }
}

macro_rules! lists {
    ($([$($generics:tt)*] $given:ty => $wanted:ty;)*) => {$(
        impl<S, T: Data<S>, $($generics)*> Data<$wanted> for $given {
            fn to_datum(&self) -> Datum {
                Datum::Array(self.iter().map(T::to_datum).collect())
            }
        }
    )*};
}

lists! {
    [] [T] => [S];
    [] Vec<T> => [S];
    [const K: usize] [T; K] => [S];
    [const K: usize] [T; K] => [S; K];
}

macro_rules! tuples {
    ($([$($field:tt $S:ident $T:ident),*])*) => {$(
        impl<$($S, $T: Data<$S>),*> Data<($($S,)*)> for ($($T,)*) {
            fn to_datum(&self) -> Datum {
                Datum::Tuple(vec![$(self.$field.to_datum()),*])
            }
        }
    )*};
}

tuples! {
    []
    [0 A U]
    [0 A U, 1 B V]
    [0 A U, 1 B V, 2 C W]
    [0 A U, 1 B V, 2 C W, 3 D X]
    [0 A U, 1 B V, 2 C W, 3 D X, 4 E Y]
    [0 A U, 1 B V, 2 C W, 3 D X, 4 E Y, 5 F Z]
}

/// A function and the values of its data.
#[derive(Clone)]
pub struct Bound {
    name: &'static str,
    source: fn() -> Source,
    generics: Vec<i128>,
    /// The name and the value of each argument that is data.
    data: Vec<(&'static str, Datum)>,
    /// A builder cannot fail, so its first mistake is kept for when the function is used.
    fault: Option<Error>,
    unrolled: OnceLock<DynFunction>,
}

/// The part of a datum at a path such as `.points[2].x`.
fn part_at<'a>(datum: &'a mut Datum, path: &str) -> Option<&'a mut Datum> {
    if let Datum::Option(payload) = datum {
        return part_at(payload.as_mut()?, path);
    }
    if path.is_empty() {
        return Some(datum);
    }
    let end = path
        .char_indices()
        .skip(1)
        .find(|&(_, mark)| mark == '.' || mark == '[')
        .map_or(path.len(), |(at, _)| at);
    let (step, rest) = path.split_at(end);
    let part = match datum {
        Datum::Array(all) => all.get_mut(step.strip_prefix('[')?.strip_suffix(']')?.parse::<usize>().ok()?),
        Datum::Tuple(all) => all.get_mut(step.strip_prefix('.')?.parse::<usize>().ok()?),
        Datum::Record(_, _, fields) => {
            fields.iter_mut().find(|field| step.strip_prefix('.') == Some(field.0)).map(|field| &mut field.1)
        }
        _ => None,
    };
    part_at(part?, rest)
}

impl Bound {
    /// The function with these const generics and data.
    pub fn new(
        name: &'static str,
        source: fn() -> Source,
        generics: Vec<i128>,
        data: Vec<(&'static str, Datum)>,
    ) -> Self {
        Self { name, source, generics, data, fault: None, unrolled: OnceLock::new() }
    }

    /// Puts an interval in the place of the float at `path`.
    #[must_use]
    pub fn with_parameter(mut self, path: &str, value: Interval) -> Self {
        match self.data.iter_mut().find_map(|(name, datum)| part_at(datum, path.strip_prefix(*name)?)) {
            Some(float @ (Datum::Real(_) | Datum::Single(_) | Datum::Uncertain(_))) => {
                *float = Datum::Uncertain(value)
            }
            _ => {
                let message = format!("the data of `{}` have no float called `{path}`", self.name);
                self.fault.get_or_insert(error(ErrorKind::InvalidInput, message));
            }
        }
        Self { unrolled: OnceLock::new(), ..self }
    }

    fn function(&self) -> &DynFunction {
        self.unrolled.get_or_init(|| {
            let data: Vec<_> = self.data.iter().map(|(_, datum)| datum.clone()).collect();
            let unroll = || {
                let arguments = Arguments { generics: &self.generics, data: &data };
                define(&Unit::from((self.source)()), arguments).map_err(|halt| halt.into_error(self.name))
            };
            match self.fault.clone().map_or_else(unroll, Err) {
                Ok(defined) => DynFunction::unchecked(Ok(defined.definition), defined.parameters),
                Err(cause) => DynFunction::unchecked(Err(cause), Vec::new()),
            }
        })
    }

    /// Its graph and its tapes.
    pub fn compiled(&self) -> &Compiled {
        self.function().__compiled()
    }

    /// The value of a parameter.
    pub fn parameter(&self, index: usize) -> Interval {
        self.function().__parameter(index)
    }

    /// The same function, or why it cannot be unrolled.
    pub fn to_dyn(&self) -> Result<DynFunction, Error> {
        graph_of(self.function()).map(|_| self.function().clone())
    }
}

impl fmt::Debug for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.data.iter().map(|(name, _)| name)).finish()
    }
}
