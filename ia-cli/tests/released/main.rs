//! Every command, flag, exit status and JSON field of the program in release 0.1.0.
//!
//! These tests are added to and never edited: one that fails has found a break of the interface. So they
//! leave free what a better release may change: node counts, exact widths, wording, further fields, and
//! warnings on standard error.

mod answers;
mod budgets;
mod checkpoints;
mod mistakes;
mod support;
