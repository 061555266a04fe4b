//! Three answers that doubles cannot give. Run it with `--features mp`.

use ia::prelude::*;

interval_fn! {
    fn rump(a: f64, b: f64) -> f64 {
        let inner = 11.0 * (a * b).powi(2) - b.powi(6) - 121.0 * b.powi(4) - 2.0;
        333.75 * b.powi(6) + a.powi(2) * inner + 5.5 * b.powi(8) + a / (2.0 * b)
    }

    fn cubic(x: f64) -> f64 {
        1.47 * x.powi(3) + 1.19 * x.powi(2) - 1.83 * x + 0.45
    }

    fn siam(x: f64, y: f64) -> f64 {
        (50.0 * x).sin().exp() + (60.0 * y.exp()).sin() + (70.0 * x.sin()).sin() + (80.0 * y).sin().sin()
            - (10.0 * (x + y)).sin() + (x * x + y * y) / 4.0
    }
}

fn main() -> Result<(), ia::Error> {
    println!("Rump's expression in doubles: {:.2e}", Rump.natural(&[interval!(77617), interval!(33096)]));
    println!("To 40 digits: {:.40}\n", ia::precise::evaluate(&Rump, &["77617", "33096"], 40)?[0]);
    println!("A simple root and a double one: {}\n", ia::roots(Cubic, [interval!(-2, 2)]).digits(40).run()?);
    println!("SIAM problem 4: {}", ia::minimize(Siam, [interval!(-1, 1); 2]).digits(100).run()?);
    Ok(())
}
