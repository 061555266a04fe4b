//! The procedural macros of `ia`.
