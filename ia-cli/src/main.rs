//! The `ia` program.

fn main() {}
