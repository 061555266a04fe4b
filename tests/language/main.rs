//! The macros and recorded functions, from the user's side.

mod checks;
mod constructs;
mod contract;
mod control;
mod data;
mod divisions;
mod exact;
mod exceptions;
mod names;
mod outside;
mod pedantic;
mod plain;
mod problems;
mod random;
mod recorded;
mod records;
mod rewriting;
mod subtleties;
