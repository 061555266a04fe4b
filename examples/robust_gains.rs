//! The gains of a PI controller that stabilise the plant 1 / ((s + 1)(s² + d·s + 1)) for every damping
//! `d` in [0.6, 1.4]. Draws `robust_gains.svg`.

use ia::Set;
use ia::prelude::*;

/// The Routh-Hurwitz quantities of s⁴ + a·s³ + a·s² + (1 + kp)·s + ki, which must all be positive.
#[ia::function]
fn hurwitz(kp: f64, ki: f64, damping: f64) -> [f64; 3] {
    let (a, c) = (1.0 + damping, 1.0 + kp);
    [ki, c, a * a * (c - ki) - c * c]
}

fn main() -> Result<(), ia::Error> {
    let positive = Interval::new(f64::MIN_POSITIVE, f64::INFINITY)?;
    let stable = Set::preimage(Hurwitz, [positive; 3]).for_all([interval!(0.6, 1.4)]);
    let paving = ia::pave(stable, [interval!(-1.5, 2), interval!(-0.1, 0.8)]).tolerance(0.005).run()?;
    println!("{paving:.4}");
    paving.picture([0, 1])?.title("Gains that are stable for every damping").save("robust_gains.svg")
}
