//! Values whose text shows them to be an `f64` itself. Rust prefers its own methods to any trait's, so calls on
//! these need no check, which would take most of a long formula's time to compile.

use std::collections::{HashMap, HashSet};

use ia_core::float::is_float_method;
use ia_core::language::{Kind, Term};
use syn::visit_mut::VisitMut;
use syn::{Ident, Type};

#[derive(Default)]
pub struct Evidence {
    /// For each binding that is evident, how many indices lead to an `f64`.
    ranks: HashMap<u32, usize>,
    /// The places of the calls that need a check.
    doubtful: HashSet<String>,
    /// The places of the casts that were taken to give a float.
    casts: HashSet<String>,
    /// Whether the code is Rust, so that the compiler can check a copy of it.
    pub is_checked_on_a_copy: bool,
}

/// Stable Rust tells spans apart only in print.
fn place(method: &Ident) -> String {
    format!("{:?}", method.span())
}

fn is_stable_method(name: &str) -> bool {
    is_float_method(name) && !matches!(name, "erf" | "erfc")
}

fn rank_of_type(declared: &Type) -> Option<usize> {
    match declared {
        Type::Path(name) if name.path.is_ident("f64") || name.path.is_ident("f32") => Some(0),
        Type::Array(syn::TypeArray { elem, .. }) | Type::Slice(syn::TypeSlice { elem, .. }) => {
            Some(rank_of_type(elem)? + 1)
        }
        Type::Reference(reference) => rank_of_type(&reference.elem).filter(|&rank| rank > 0),
        _ => None,
    }
}

impl Evidence {
    pub fn note_declaration(&mut self, pattern: &Term, declared: &Type) {
        if let Some(rank) = rank_of_type(declared).filter(|_| pattern.kind == Kind::Bind) {
            self.ranks.insert(pattern.number, rank);
        }
    }

    pub fn note_let(&mut self, pattern: &Term, value: &Term) {
        if let Some(rank) = self.rank(value).filter(|_| pattern.kind == Kind::Bind) {
            self.ranks.insert(pattern.number, rank);
        }
    }

    pub fn note_call(&mut self, method: &Ident, receiver: &Term) {
        // Every type has `into` from the first trait that Rust tries, so another trait's would be ambiguous.
        if method != "into" && !(is_stable_method(&method.to_string()) && self.is_double(receiver)) {
            self.doubtful.insert(place(method));
        }
    }

    pub fn note_cast(&mut self, name: proc_macro2::Span) {
        self.casts.insert(format!("{name:?}"));
    }

    pub fn is_cast(&self, name: &Ident) -> bool {
        self.casts.contains(&place(name))
    }

    /// For an expression that is not followed after all.
    pub fn forget_calls_in(&mut self, expression: &syn::Expr) {
        struct Forgetter<'a>(&'a mut HashSet<String>);
        impl VisitMut for Forgetter<'_> {
            fn visit_ident_mut(&mut self, name: &mut Ident) {
                self.0.remove(&place(name));
            }
        }
        Forgetter(&mut self.doubtful).visit_expr_mut(&mut expression.clone());
    }

    pub fn has_doubts(&self) -> bool {
        !self.doubtful.is_empty() || !self.casts.is_empty()
    }

    pub fn is_doubtful(&self, method: &Ident) -> bool {
        self.doubtful.contains(&place(method))
    }

    fn is_double(&self, term: &Term) -> bool {
        self.rank(term) == Some(0)
    }

    /// An operator of the user's can make anything of a float, so each operand must be one.
    fn rank(&self, term: &Term) -> Option<usize> {
        let is_double = match (term.kind, &*term.parts) {
            (Kind::Local, _) => return self.ranks.get(&term.number).copied(),
            (Kind::Index, [array, _]) => return self.rank(array)?.checked_sub(1),
            (Kind::Negate | Kind::Operator, [operand]) => self.is_double(operand),
            (Kind::Chain, operands) => {
                let is_number =
                    |operand: &Term| self.is_double(operand) || Self::is_made_of_literals(operand);
                operands.iter().all(is_number) && !operands.iter().all(Self::is_made_of_literals)
            }
            (Kind::Constant, _) => true,
            (Kind::Cast, [_, target]) => target.kind == Kind::RealType,
            (Kind::Method, [_, receiver, ..]) => {
                is_stable_method(&term.text) && &*term.text != "sin_cos" && self.is_double(receiver)
            }
            _ => false,
        };
        is_double.then_some(0)
    }

    /// Such a number takes the type of whatever is beside it.
    fn is_made_of_literals(term: &Term) -> bool {
        match term.kind {
            Kind::Negate | Kind::Operator | Kind::Chain => term.parts.iter().all(Self::is_made_of_literals),
            kind => kind == Kind::Real,
        }
    }
}
