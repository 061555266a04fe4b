//! From Rust's syntax to [`Term`](ia_core::language::Term)s: names are resolved, and whatever is outside the
//! language is refused.

mod attributes;
mod control;
mod evident;
mod expression;
mod generics;
mod impls;
mod items;
mod lowering;
mod macros;
mod members;
mod names;
mod opaque;
mod outside;
mod own_macros;
mod pattern;
mod rules;
mod scope;
mod standard;
mod tokens;
mod types;

pub use attributes::{
    conditional_attributes, conditions, has_attribute, is_annotated, is_conditional, is_inert,
};
pub use evident::Evidence;
pub use generics::{Bounds, admits_doubles, concrete, stand_in, with_lifetimes};
pub use impls::{Member, Receiver, SELF, members_of};
pub use items::name_of_member;
pub use lowering::Lowering;
pub use macros::{MacroExpander, expanded_macro};
pub use opaque::name_opaque_arguments;
pub use outside::{Assumed, Family, Meaning, Outside, OutsideKind};
pub use own_macros::OwnMacros;
pub use scope::{Declaration, Scope};
pub use tokens::{
    Ungrouper, check_attributes, check_nesting, mentions, name_of, name_of_parameter, names_in, refuse,
    replaced, timeless_arguments,
};
pub use types::standard_type;
