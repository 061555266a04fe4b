//! Guaranteed estimation from bounded-error data: the range of each parameter of a decay
//! `amplitude · exp(-rate · t)` over all curves that pass within 0.05 of every measurement.

use ia::prelude::*;

const TIMES: [f64; 6] = [0.0, 0.5, 1.0, 2.0, 3.0, 5.0];
const MEASURED: [f64; 6] = [2.03, 1.39, 1.02, 0.47, 0.27, 0.04];

fn main() -> Result<(), ia::Error> {
    for (name, direction) in [("amplitude", [1.0, 0.0]), ("rate", [0.0, 1.0])] {
        let mut ends = Vec::new();
        for sign in [1.0, -1.0] {
            let fit = problem! {
                param weights: [f64; 2] = [sign * direction[0], sign * direction[1]];
                var amplitude in [0, 100];
                var rate in [0, 10];
                minimize weights[0] * amplitude + weights[1] * rate;
                for i in 0..6 {
                    amplitude * (-rate * TIMES[i]).exp() - MEASURED[i] in [-0.05, 0.05];
                }
            }?;
            ends.push(sign * fit.optimize().value_only().run()?.value());
        }
        println!("{name} in {:.6}", ends[0].hull(ends[1]));
    }
    Ok(())
}
