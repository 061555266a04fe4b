//! The macros, from the user's side.

mod contract;
