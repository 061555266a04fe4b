//! The arithmetic, checked against exact rationals, MPFR and the ITF1788 vectors.
//!
//! `IA_TEST_CASES` sets the random cases for each operation.

mod boxes;
mod elementary;
mod gradients;
mod habits;
mod itf1788;
mod operation;
mod oracle;
mod ranges;
mod reverses;
mod slopes;
mod steps;
mod sums;
mod support;
mod text;
