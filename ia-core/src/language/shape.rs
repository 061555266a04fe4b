//! Types, as far as the interpreter knows them. References are left out, and all float types are one.

use std::any::TypeId;
use std::rc::Rc;
use std::sync::Arc;

use super::integer::IntegerType;

#[derive(Clone, Debug)]
pub enum Shape {
    Any,
    /// A type parameter that may be an integer too. As a variable it is a real number.
    Generic,
    Real,
    Truth,
    Integer(&'static IntegerType),
    Array(Box<Shape>, Option<usize>),
    Tuple(Vec<Shape>),
    Named(Rc<Nominal>),
}

impl Shape {
    pub fn element(&self, index: usize) -> &Self {
        match self {
            Self::Array(element, _) => element,
            Self::Tuple(elements) => elements.get(index).unwrap_or(&Self::Any),
            _ => &Self::Any,
        }
    }

    /// What `Some` or `Ok` holds, if it is an `Option` or a `Result`.
    pub fn success(&self) -> Option<&Self> {
        match self {
            Self::Named(nominal) if nominal.is_fallible() => Some(nominal.payload(nominal.success())),
            _ => None,
        }
    }

    /// Whether a value of it can hold an integer whose type it gives.
    pub fn names_integers(&self) -> bool {
        match self {
            Self::Integer(_) => true,
            Self::Array(element, _) => element.names_integers(),
            Self::Tuple(elements) => elements.iter().any(Self::names_integers),
            _ => self.success().is_some_and(Self::names_integers),
        }
    }
}

/// What tells one struct or enum from all others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Identity {
    Option,
    Result,
    Ordering,
    /// At compile time: the index of its outside value.
    Declared(u32),
    Compiled(TypeId),
}

/// A struct or an enum.
#[derive(Clone, Debug)]
pub struct Nominal {
    pub identity: Identity,
    pub name: Arc<str>,
    /// A struct has one, with no name.
    pub variants: Vec<Variant>,
    /// The standard traits that it derives.
    pub derived: Vec<Arc<str>>,
    /// If not, it has at most the fields that some code names.
    pub is_declared: bool,
    /// If so, `*value` could be a call, which is not followed.
    pub has_deref: bool,
}

#[derive(Clone, Debug)]
pub struct Variant {
    pub name: Arc<str>,
    pub discriminant: i128,
    pub is_default: bool,
    pub fields: Vec<Field>,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub name: Arc<str>,
    pub shape: Shape,
    /// The position of the const generic that is its length, if one is.
    pub length_parameter: Option<usize>,
}

impl Field {
    pub fn new(name: &str, shape: Shape) -> Self {
        Self { name: name.into(), shape, length_parameter: None }
    }
}

impl Variant {
    fn new(name: &str, discriminant: i128, payload: Option<Shape>) -> Self {
        let fields = payload.into_iter().map(|shape| Field::new("0", shape)).collect();
        Self { name: name.into(), discriminant, is_default: name == "None", fields }
    }

    pub fn position(&self, field: &str) -> Option<usize> {
        self.fields.iter().position(|own| *own.name == *field)
    }
}

impl Nominal {
    fn standard(identity: Identity, variants: Vec<Variant>) -> Rc<Self> {
        let derived = ["Clone", "PartialEq", "Default"].map(Arc::from).into();
        Rc::new(Self {
            identity,
            name: format!("{identity:?}").into(),
            variants,
            derived,
            is_declared: true,
            has_deref: false,
        })
    }

    pub fn option(payload: Shape) -> Rc<Self> {
        Self::standard(
            Identity::Option,
            vec![Variant::new("None", 0, None), Variant::new("Some", 1, Some(payload))],
        )
    }

    pub fn result(success: Shape, failure: Shape) -> Rc<Self> {
        let variants = vec![Variant::new("Ok", 0, Some(success)), Variant::new("Err", 1, Some(failure))];
        Self::standard(Identity::Result, variants)
    }

    pub fn ordering() -> Rc<Self> {
        let variants = [("Less", -1), ("Equal", 0), ("Greater", 1)];
        Self::standard(Identity::Ordering, variants.map(|(name, sign)| Variant::new(name, sign, None)).into())
    }

    /// A type whose declaration is out of sight.
    pub fn foreign(id: TypeId, name: &str, has_deref: bool) -> Self {
        let (identity, variants) = (Identity::Compiled(id), vec![Variant::new("", 0, None)]);
        Self { identity, name: name.into(), variants, derived: Vec::new(), is_declared: false, has_deref }
    }

    /// Such a type, as a struct with these fields.
    pub fn with_fields<'a>(&self, names: impl IntoIterator<Item = &'a str>) -> Rc<Self> {
        let mut fields: Vec<_> = names.into_iter().map(|name| Field::new(name, Shape::Any)).collect();
        fields.sort_by(|a, b| a.name.cmp(&b.name));
        fields.dedup_by(|a, b| a.name == b.name);
        Rc::new(Self { variants: vec![Variant { fields, ..Variant::new("", 0, None) }], ..self.clone() })
    }

    pub fn derives(&self, name: &str) -> bool {
        self.derived.iter().any(|own| **own == *name)
    }

    pub fn position(&self, variant: &str) -> Option<usize> {
        self.variants.iter().position(|own| *own.name == *variant)
    }

    pub fn is_fallible(&self) -> bool {
        matches!(self.identity, Identity::Option | Identity::Result)
    }

    pub fn is_standard(&self) -> bool {
        self.is_fallible() || self.identity == Identity::Ordering
    }

    /// The position of `Some` or `Ok`.
    pub fn success(&self) -> usize {
        usize::from(self.identity == Identity::Option)
    }

    /// The position of `None` or `Err`.
    pub fn failure(&self) -> usize {
        1 - self.success()
    }

    pub fn payload(&self, variant: usize) -> &Shape {
        self.variants[variant].fields.first().map_or(&Shape::Any, |field| &field.shape)
    }
}
