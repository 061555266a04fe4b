//! What is left to the compiler: things that only it can resolve, and assumptions that it is to check.

use proc_macro2::{Span, TokenStream};

/// Something that only the compiler can resolve.
#[derive(Clone)]
pub struct Outside {
    pub tokens: TokenStream,
    pub span: Span,
    pub kind: OutsideKind,
}

#[derive(Clone)]
pub enum OutsideKind {
    /// A constant, with the double that it is if it is the standard one that it is named after.
    Constant {
        standard: Option<f64>,
    },
    /// A function, with the generic arguments that stand in for those written.
    Function {
        generics: Vec<TokenStream>,
    },
    Type,
    /// A type of the block's, of which only the identity is needed.
    Identity,
    /// The start of a path to this name, which may be a type or a module.
    Prefix(syn::Ident),
    /// How many of the family's `impl`s exist.
    Family(Family),
}

/// The `impl`s of one trait that the interpreter could not tell apart.
#[derive(Clone, Default)]
pub struct Family {
    /// The trait, without its arguments.
    pub implemented: TokenStream,
    pub is_standard: bool,
    /// For each, its type and then the trait's arguments.
    pub signatures: Vec<Vec<TokenStream>>,
    /// How many of them the block holds.
    pub in_block: usize,
}

impl Family {
    /// Equal for the families of two `impl`s that are written alike.
    pub fn text(&self) -> String {
        self.signatures
            .iter()
            .flatten()
            .chain([&self.implemented])
            .map(|one| one.to_string().replace(' ', "") + ";")
            .collect()
    }
}

impl Outside {
    pub fn standard(&self) -> Option<f64> {
        if let OutsideKind::Constant { standard } = self.kind { standard } else { None }
    }

    /// Whether values of types that the macro cannot see may come from it.
    pub fn is_foreign_code(&self) -> bool {
        matches!(self.kind, OutsideKind::Function { .. } | OutsideKind::Type | OutsideKind::Prefix(_))
    }

    /// Equal for two that give the same value.
    pub fn key(&self) -> String {
        let detail = match &self.kind {
            OutsideKind::Constant { .. } => "constant".into(),
            OutsideKind::Function { generics } => format!("function {}", generics.len()),
            OutsideKind::Type => "type".into(),
            OutsideKind::Identity => "identity".into(),
            OutsideKind::Prefix(name) => format!("prefix {name}"),
            OutsideKind::Family(_) => "family".into(),
        };
        format!("{detail} {}", self.tokens)
    }
}

/// A name that was taken to have its standard meaning.
#[derive(Clone)]
pub struct Assumed {
    pub written: TokenStream,
    pub span: Span,
    pub meaning: Meaning,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Meaning {
    /// The standard name from the crate's root, as in `["f64", "consts", "PI"]`. A type has one segment.
    Standard(Vec<String>),
    /// The standard type of this name, written with so many arguments.
    Generic(String, usize),
    /// The trait of this name in `num-traits`.
    Numeric(String),
    /// No integer type has the trait.
    NotOfIntegers,
    Macro(String),
    Derive(String),
    /// A pattern binds the name, since no constant or variant has it.
    Binding,
    /// What is written is a statement that compiles only if the assumption holds.
    Stated,
}
