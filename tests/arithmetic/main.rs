//! The arithmetic, checked against exact rationals, MPFR and the ITF1788 vectors.

mod steps;
mod support;
mod text;
