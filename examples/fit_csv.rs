//! Fits a damped oscillation to a CSV file, and proves that no other parameters fit better.
//!
//! The misfit has a local minimum at many frequencies, so a local method needs a good guess. The file that is read
//! by default is synthetic: `1.5·exp(-0.4t)·cos(7.3t)`, with noise of deviation 0.05. Give another as the argument.

use std::error::Error;

use ia::prelude::*;

interval_fn! {
    struct Oscillation {
        amplitude: f64,
        damping: f64,
        frequency: f64,
    }

    impl Oscillation {
        fn at(&self, time: f64) -> f64 {
            self.amplitude * (-self.damping * time).exp() * (self.frequency * time).cos()
        }
    }

    fn misfit(model: Oscillation, #[param] samples: &[(f64, f64)]) -> f64 {
        samples.iter().map(|&(time, position)| (model.at(time) - position).powi(2)).sum()
    }
}

/// The two numbers of each line after the header.
fn read(path: &str) -> Result<Vec<(f64, f64)>, Box<dyn Error>> {
    let text = std::fs::read_to_string(path).map_err(|cause| format!("{path}: {cause}"))?;
    let sample = |line: &str| {
        let (time, position) = line.split_once(',')?;
        Some((time.trim().parse().ok()?, position.trim().parse().ok()?))
    };
    let lines = text.lines().enumerate().skip(1).filter(|(_, line)| !line.trim().is_empty());
    lines
        .map(|(index, line)| {
            sample(line).ok_or_else(|| format!("{path}:{}: expected two numbers", index + 1).into())
        })
        .collect()
}

fn main() -> Result<(), Box<dyn Error>> {
    let own_file = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/data/damped_spring.csv");
    let samples = read(&std::env::args().nth(1).unwrap_or_else(|| own_file.into()))?;

    let domain = [interval!(0, 5), interval!(0, 2), interval!(0, 20)];
    let best = ia::minimize(Misfit::new(&samples), domain).run()?;
    println!("{} samples\n{best}", samples.len());
    Ok(())
}
