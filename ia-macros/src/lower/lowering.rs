//! The state of lowering, and the making of terms.

use std::collections::{BTreeSet, HashMap, HashSet};

use ia_core::language::{Halt, Kind, MAX_DEPTH, Term};
use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use syn::{Error, GenericParam, Ident, Item, Result};

use super::evident::Evidence;
use super::generics::Bounds;
use super::impls::{Member, Receiver};
use super::outside::{Assumed, Meaning, Outside, OutsideKind};
use super::scope::Scope;
use super::tokens::too_deep;

/// What a type parameter stands for.
#[derive(Clone)]
pub enum TypeParameter<'a> {
    Open(Bounds<'a>),
    /// An alias's, which has this argument.
    Given(Term),
}

/// What belongs to the item that is being lowered.
#[derive(Clone, Default)]
pub struct Surroundings<'a> {
    /// The label and number of each loop or block around the current expression, and whether it is a loop.
    pub loops: Vec<(Option<String>, u32, bool)>,
    pub generics: Vec<GenericParam>,
    pub type_parameters: HashMap<String, TypeParameter<'a>>,
    /// Whether it is a trait's default item, in which `Self` is a type parameter.
    pub is_provided: bool,
    /// The type of its `impl`.
    pub owner: Option<&'a syn::Type>,
}

/// How much had been lowered at some time.
pub struct Mark {
    items: usize,
    outside: usize,
    assumed: usize,
    unknown_methods: usize,
}

/// Lowers one function, problem or interval, with the items that it uses.
pub struct Lowering<'a> {
    /// The tokens behind each [`Term::place`].
    spans: Vec<Span>,
    pub(super) scopes: Vec<Scope<'a>>,
    pub(super) around: Surroundings<'a>,
    /// The members of the block's `impl`s.
    pub(super) members: &'a [Member],
    /// The names of the members that the lowered code may call.
    pub(super) wanted: BTreeSet<String>,
    /// Those of the names that may be called through a bound, and so mean a trait's item even on a number.
    pub(super) through_bounds: BTreeSet<String>,
    /// The index of each item that has been lowered, or is being.
    pub(super) indices: HashMap<*const Item, u32>,
    pub items: Vec<Term>,
    pub outside: Vec<Outside>,
    pub assumed: Vec<Assumed>,
    pub evidence: Evidence,
    /// The methods that are neither standard nor the block's own.
    pub unknown_methods: Vec<Ident>,
    /// Whether it may meet values of types that are not supported, such as text.
    pub has_unreadable_values: bool,
    /// If not, the search for a `cfg` that could not be settled is saved.
    pub may_hold_cfg: bool,
    /// What to write instead of a name that nothing defines.
    pub unknown_name_advice: &'static str,
    /// The bindings that are declared `mut`.
    pub(super) mutable: HashSet<u32>,
    /// The bindings that are const generics.
    pub(super) const_generics: HashSet<u32>,
    numbers: u32,
    pub(super) depth: usize,
}

impl<'a> Lowering<'a> {
    pub fn new(scope: Scope<'a>, members: &'a [Member]) -> Self {
        Self {
            spans: Vec::new(),
            scopes: vec![scope],
            around: Surroundings::default(),
            members,
            wanted: BTreeSet::new(),
            through_bounds: BTreeSet::new(),
            indices: HashMap::new(),
            items: Vec::new(),
            outside: Vec::new(),
            assumed: Vec::new(),
            evidence: Evidence::default(),
            unknown_methods: Vec::new(),
            has_unreadable_values: false,
            may_hold_cfg: true,
            unknown_name_advice: "declare it with `let`, or call it inside a closure if it is a function",
            mutable: HashSet::new(),
            const_generics: HashSet::new(),
            numbers: 0,
            depth: 0,
        }
    }

    pub fn term(&mut self, kind: Kind, span: Span, parts: impl IntoIterator<Item = Term>) -> Term {
        self.spans.push(span);
        let place = self.spans.len() as u32 - 1;
        Term { kind, number: 0, text: "".into(), parts: parts.into_iter().collect(), place }
    }

    pub fn named(
        &mut self,
        kind: Kind,
        text: &str,
        span: Span,
        parts: impl IntoIterator<Item = Term>,
    ) -> Term {
        Term { text: text.into(), ..self.term(kind, span, parts) }
    }

    pub fn numbered(
        &mut self,
        kind: Kind,
        number: u32,
        span: Span,
        parts: impl IntoIterator<Item = Term>,
    ) -> Term {
        Term { number, ..self.term(kind, span, parts) }
    }

    pub fn nothing(&mut self, span: Span) -> Term {
        self.term(Kind::Nothing, span, [])
    }

    pub fn span_of(&self, term: &Term) -> Span {
        self.spans[term.place as usize]
    }

    /// The compile error for what stopped the interpreter. `None` if it must run in the user's program.
    pub fn error(&self, halt: &Halt) -> Option<Error> {
        let Halt::Fault(place, cause) = halt else { return None };
        Some(Error::new(self.spans[*place as usize], cause))
    }

    pub(super) fn nested<T>(&mut self, span: Span, lower: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth >= MAX_DEPTH {
            return Err(Error::new(span, too_deep()));
        }
        self.depth += 1;
        let lowered = lower(self);
        self.depth -= 1;
        lowered
    }

    pub fn scoped<T>(&mut self, scope: Scope<'a>, lower: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.scopes.push(scope);
        let lowered = lower(self);
        self.scopes.pop();
        lowered
    }

    /// Lowers with only the items in sight that the scope at `level` sees.
    pub(super) fn in_scope_of<T>(
        &mut self,
        level: usize,
        lower: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let visible = self.scopes[..=level].iter().map(Scope::items_only).collect();
        let saved = (std::mem::replace(&mut self.scopes, visible), std::mem::take(&mut self.around));
        let lowered = self.scoped(Scope::default(), lower);
        (self.scopes, self.around) = saved;
        lowered
    }

    /// Whether the lowered code uses this item.
    pub fn uses(&self, item: &Item) -> bool {
        self.indices.contains_key(&std::ptr::from_ref(item))
    }

    /// Whether the block has members of this name, and all are methods.
    pub fn has_only_methods_called(&self, name: &str) -> bool {
        let mut named = self.members.iter().filter(|member| member.name == name).peekable();
        named.peek().is_some() && named.all(|member| member.receiver != Receiver::Absent)
    }

    /// Whether it names a type or a function from outside the block.
    pub fn uses_foreign_code(&self) -> bool {
        self.outside.iter().any(Outside::is_foreign_code)
    }

    /// Whether values of structs or enums of the user's may occur.
    pub fn may_meet_user_types(&self) -> bool {
        !self.members.is_empty() || self.outside.iter().any(|one| one.standard().is_none())
    }

    pub(super) fn fresh_number(&mut self) -> u32 {
        self.numbers += 1;
        self.numbers
    }

    pub(super) fn mark(&self) -> Mark {
        Mark {
            items: self.items.len(),
            outside: self.outside.len(),
            assumed: self.assumed.len(),
            unknown_methods: self.unknown_methods.len(),
        }
    }

    /// Forgets what has been lowered since the mark, so that the compiler is asked nothing about it.
    pub(super) fn go_back_to(&mut self, mark: &Mark) {
        self.items.truncate(mark.items);
        self.indices.retain(|_, index| (*index as usize) < mark.items);
        self.outside.truncate(mark.outside);
        self.assumed.truncate(mark.assumed);
        self.unknown_methods.truncate(mark.unknown_methods);
    }

    /// What `lower` gives, unless it fails or names anything from outside. Then it is forgotten.
    pub(super) fn if_in_sight(&mut self, lower: impl FnOnce(&mut Self) -> Result<Term>) -> Option<Term> {
        let mark = self.mark();
        let lowered = lower(self).ok().filter(|term| {
            let mut is_in_sight = true;
            term.walk(&mut |part| is_in_sight &= part.kind != Kind::Outside);
            is_in_sight
        });
        if lowered.is_none() {
            self.go_back_to(&mark);
        }
        lowered
    }

    pub(super) fn outside(&mut self, tokens: impl ToTokens, span: Span, kind: OutsideKind) -> Term {
        let new = Outside { tokens: tokens.into_token_stream(), span, kind };
        let key = new.key();
        let number = self.outside.iter().position(|old| old.key() == key).unwrap_or_else(|| {
            self.outside.push(new);
            self.outside.len() - 1
        });
        self.numbered(Kind::Outside, number as u32, span, [])
    }

    pub(super) fn assume(&mut self, written: TokenStream, span: Span, meaning: Meaning) {
        let text = written.to_string();
        if !self.assumed.iter().any(|old| old.meaning == meaning && old.written.to_string() == text) {
            self.assumed.push(Assumed { written, span, meaning });
        }
    }

    pub(super) fn assume_standard(&mut self, written: TokenStream, span: Span, standard: &[&str]) {
        self.assume(written, span, Meaning::Standard(standard.iter().map(|&name| name.into()).collect()));
    }
}
