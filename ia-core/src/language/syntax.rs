//! The checked syntax tree, and its form as text, which is how generated code carries it.

use std::fmt::Write;
use std::sync::Arc;

macro_rules! kinds {
    ($($(#[$doc:meta])* $kind:ident,)*) => {
        /// What a [`Term`] is. The parts of each kind are listed in brackets.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Kind { $($(#[$doc])* $kind,)* }

        const KINDS: &[Kind] = &[$(Kind::$kind),*];
    };
}

kinds! {
    /// An absent part, the pattern `_`, or a type that says nothing.
    Nothing,
    /// The decimal in its text. Its number is 1 for an `f32`.
    Real,
    /// The integer in its text: `[type]`.
    Integer,
    /// `true` if its number is 1.
    Truth,
    /// The constant of a float type that its text names. Its number is 1 for an `f32`.
    Constant,
    /// A value that is carried and never read, such as the text of an error.
    Opaque,
    /// The binding of its number.
    Local,
    /// The item of its number.
    Item,
    /// The outside value of its number. Its text names the standard constant that it seems to be.
    Outside,
    /// The method that its text names, as a function: `[type]`.
    Builtin,
    /// A function with its const arguments: `[function, arguments..]`.
    Instance,
    /// Operators applied from the left: `[first, operators..]`.
    Chain,
    /// The operator in its text: `[right operand]`.
    Operator,
    /// `[operand]`.
    Negate,
    /// `[operand]`.
    Not,
    /// `*a`, or the pattern `&a`: `[a]`.
    Dereference,
    /// The expression or the type `&mut a`: `[a]`. A shared reference is a block, whose value is a copy.
    Borrow,
    /// `[value, type]`.
    Cast,
    /// An expression or a pattern: `[elements..]`.
    Array,
    /// An expression, a pattern or a type: `[elements..]`.
    Tuple,
    /// An expression or a type: `[element, length]`.
    Repeat,
    /// `[array, index]`.
    Index,
    /// The field that its text names: `[tuple or struct]`.
    Field,
    /// An expression or a pattern, inclusive if its number is 1: `[start, end]`.
    Range,
    /// `[function, arguments..]`.
    Call,
    /// The method that its text names: `[result type, receiver, arguments..]`. Its number holds [`DRAINED`] and
    /// [`THROUGH_BOUND`].
    Method,
    /// `move` if its number is 1: `[result type, body, patterns..]`.
    Closure,
    /// `[statements.., value]`.
    Block,
    /// `[pattern, value]`.
    Let,
    /// With the operator in its text, if any: `[place, value]`.
    Assign,
    /// `[condition, yes, no]`.
    If,
    /// `[value, arms..]`.
    Match,
    /// `[pattern, guard, value]`.
    Arm,
    /// The condition `let pattern = value`: `[pattern, value]`.
    Fits,
    /// `value?`: `[value]`.
    Try,
    /// A panic.
    Panic,
    /// The loop of its number, at the line in its text: `[pattern, sequence, body]`.
    For,
    /// The same for `while`, and for `loop`, which has no condition: `[condition, body]`.
    While,
    /// A block with the label of its number: `[block]`.
    Labelled,
    /// Leaves the loop or block of its number: `[value]`.
    Break,
    /// Leaves one pass of the loop of its number.
    Continue,
    /// `[value]`.
    Return,
    /// The pattern that makes the binding of its number, with the name in its text. It has a part if it is `mut`.
    Bind,
    /// The pattern `name @ pattern`: `[binding, pattern]`.
    Both,
    /// The pattern `a | b`: `[patterns..]`.
    Either,
    /// The pattern of a literal or a constant: `[value]`.
    Equal,
    /// The pattern `..`: `[pattern]`.
    Rest,
    /// A pattern, or an argument whose number is its [`Role`](super::Role): `[pattern, type]`.
    Typed,
    /// A float type.
    RealType,
    /// A type parameter that may be an integer too. As a variable it is a real number.
    GenericType,
    /// `bool`.
    TruthType,
    /// `Option`, `Result` or `Ordering`, as its text says: `[arguments..]`.
    StandardType,
    /// A struct or an enum, or a type from outside: `[item or outside value, generic arguments..]`.
    NamedType,
    /// The struct or enum that its text names: `[identity, tuple of derived traits, variants..]`.
    Declaration,
    /// The variant that its text names, which for a struct is empty: `[discriminant, fields..]`.
    Variant,
    /// The field that its text names, in a declaration, an expression or a pattern: `[type or value]`.
    Entry,
    /// An expression or a pattern for the variant that its text names: `[type, base, entries..]`.
    Record,
    /// The variant or the associated item that its text names: `[type]`. Its number holds [`CALLED`],
    /// [`THROUGH_BOUND`] and [`ON_TYPE_PARAMETER`].
    Associated,
    /// The item of an `impl` that its text names, whose number is 1 if it takes `&mut self`:
    /// `[type, item, origin, size of its family, count of its trait's `impl`s for pointers to the type]`.
    Member,
    /// What tells an `impl` from the others. Its number is its [`Origin`].
    Origin,
    /// An item that is outside the language. Its text says why, with `~` for each space.
    Refused,
    /// The integer type that its text names.
    IntegerType,
    /// The function that its text names: `[tuple of generics, result type, body, arguments..]`. Its number, unless
    /// 0, is how many passes its loops are followed for.
    Function,
    /// A `const` item: `[type, value]`.
    Const,
    /// A problem's unknowns: `[binding, type, lower bound, upper bound]`.
    Unknowns,
    /// A problem's parameters: `[binding, type]`.
    Parameters,
    /// Maximised if its number is 1: `[value]`.
    Objective,
    /// With the relation in its text: `[left, right]`, or for `in`, `[value, lower, upper]`.
    Constraint,
}

/// The method gives an iterator that is at once run to its end.
pub const DRAINED: u32 = 1;

/// The method may be called on a type parameter, and is then that of a trait among its bounds.
pub const THROUGH_BOUND: u32 = 2;

/// The item is one of a type parameter's, for which `f64` stands.
pub const ON_TYPE_PARAMETER: u32 = 4;

/// The path stands where a function is expected.
pub const CALLED: u32 = 1;

/// What kind of `impl` a member is of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// Its type's own, for all generic arguments.
    Type,
    /// That of a trait, or one for only some generic arguments. Others may have the same names.
    Trait,
    /// That of a standard operator or conversion.
    Operator,
}

const OPERATORS: &[(&str, &str)] = &[
    ("+", "add"),
    ("-", "sub"),
    ("*", "mul"),
    ("/", "div"),
    ("%", "rem"),
    ("&", "bitand"),
    ("|", "bitor"),
    ("^", "bitxor"),
    ("<<", "shl"),
    (">>", "shr"),
];

/// The method of `std::ops` behind an operator.
pub fn operator_method(symbol: &str) -> Option<&'static str> {
    OPERATORS.iter().find(|entry| entry.0 == symbol).map(|entry| entry.1)
}

/// A node of the syntax tree. Clones share their parts.
#[derive(Clone, Debug)]
pub struct Term {
    /// What it is.
    pub kind: Kind,
    /// A number whose meaning depends on the kind.
    pub number: u32,
    /// A name, a literal or an operator, with no white space.
    pub text: Arc<str>,
    /// Its children.
    pub parts: Arc<[Term]>,
    /// The macro's index of its source tokens. The text form leaves it out.
    pub place: u32,
}

impl Term {
    /// Appends the text form: a word for each term, parents first.
    pub fn encode(&self, to: &mut String) {
        let _ = write!(to, "{},{},{},{} ", self.kind as u8, self.number, self.parts.len(), self.text);
        self.parts.iter().for_each(|part| part.encode(to));
    }

    /// Reads one term of the text form.
    pub(super) fn decode<'a>(words: &mut impl Iterator<Item = &'a str>) -> Option<Self> {
        let mut fields = words.next()?.splitn(4, ',');
        let mut integer = || fields.next()?.parse::<u32>().ok();
        let (kind, number, count) = (*KINDS.get(integer()? as usize)?, integer()?, integer()?);
        let text = fields.next()?.into();
        let parts = (0..count).map(|_| Self::decode(words)).collect::<Option<_>>()?;
        Some(Self { kind, number, text, parts, place: 0 })
    }

    /// Calls `visit` on it and on all below it.
    pub fn walk(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        self.parts.iter().for_each(|part| part.walk(visit));
    }
}
