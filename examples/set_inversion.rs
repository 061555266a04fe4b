//! Paves the set where x²·sin(x² + y²) ≥ y², and draws it in `set_inversion.svg`.

use ia::Set;
use ia::prelude::*;

#[ia::function]
fn ripples(x: f64, y: f64) -> f64 {
    x * x * (x * x + y * y).sin() - y * y
}

fn main() -> Result<(), ia::Error> {
    let set = Set::preimage(Ripples, [interval!(0, f64::INFINITY)]);
    let paving = ia::pave(set, [interval!(-5, 5), interval!(-4, 4)]).tolerance(0.02).run()?;
    println!("{paving:.4}");
    paving.picture([0, 1])?.equal_scales().title("x² sin(x² + y²) ≥ y²").save("set_inversion.svg")
}
