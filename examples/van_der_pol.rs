//! Van der Pol's oscillator from a box of initial values, with an uncertain damping.
//!
//! `cargo run --release --example van_der_pol` writes `van_der_pol_tube.svg` and `van_der_pol_phase.svg`.

use ia::prelude::*;

interval_fn! {
    fn van_der_pol(x: f64, v: f64, #[param] damping: f64) -> [f64; 2] {
        [v, damping * (1.0 - x * x) * v - x]
    }
}

fn main() -> Result<(), ia::Error> {
    let equation = VanDerPol { damping: interval!(0.999, 1.001) };
    let initial = [interval!(0.499, 0.501), interval!(-0.001, 0.001)];
    let trajectory = ia::ode(equation, initial, [4.0, 8.0, 12.0]).run()?;
    println!("{trajectory:.4}");
    trajectory.picture().title("Van der Pol's oscillator").save("van_der_pol_tube.svg")?;
    trajectory.phase_portrait([0, 1])?.equal_scales().save("van_der_pol_phase.svg")
}
