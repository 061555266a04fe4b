//! Encloses a solution of the Lorenz system, whose chaos multiplies every error by about 10⁴ in ten time units.
//!
//! `cargo run --release --example lorenz -- [TIME [PICTURE.svg]]`

use ia::prelude::*;

interval_fn! {
    fn lorenz(x: f64, y: f64, z: f64) -> [f64; 3] {
        [10.0 * (y - x), x * (28.0 - z) - y, x * y - 8.0 / 3.0 * z]
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let time: f64 = arguments.next().map_or(Ok(10.0), |time| time.parse())?;
    let trajectory = ia::ode(Lorenz, [interval!(15), interval!(15), interval!(36)], [time]).run()?;
    for state in trajectory.at(time)? {
        println!("{state}");
    }
    if let Some(path) = arguments.next() {
        trajectory.phase_portrait([0, 2])?.title("The Lorenz system").save(path)?;
    }
    Ok(())
}
