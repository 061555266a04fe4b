//! Proves the global minima of five classic functions, and encloses every minimiser.

mod functions;

use functions::{Camel, GoldsteinPrice, Hartman, Ratz, Siam};
use ia::prelude::*;

fn main() -> Result<(), ia::Error> {
    let searches = [
        ("Camel back", ia::minimize(Camel, [interval!(-2, 2); 2])),
        ("Goldstein-Price", ia::minimize(GoldsteinPrice, [interval!(-2, 2); 2])),
        ("Hartman 6", ia::minimize(Hartman, [interval!(0, 1); 6])),
        ("Ratz 8", ia::minimize(Ratz, [interval!(-10, 10); 9])),
        ("SIAM problem 4", ia::minimize(Siam, [interval!(-1, 1); 2])),
    ];
    for (name, search) in searches {
        println!("{name}: {}\n", search.tolerance(1e-9).run()?);
    }
    Ok(())
}
