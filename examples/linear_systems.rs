//! Certifies an ill-conditioned system to the last bit, and encloses the solutions of an uncertain one.

use ia::interval;
use ia::linear::IntervalMatrix;

fn main() -> Result<(), ia::Error> {
    let hilbert = |n| IntervalMatrix::from_fn(n, n, |i, j| 1.0 / (i + j + 1) as f64);
    println!("Hilbert's matrix of order 10, rounded to doubles:");
    hilbert(10)?.solve(&[1.0; 10])?.iter().for_each(|x| println!("  {x}"));
    if let Err(refusal) = hilbert(20)?.solve(&[1.0; 20]) {
        println!("Of order 20: {refusal}");
    }

    let rows = [[interval!(2, 4), interval!(-2, 1)], [interval!(-1, 2), interval!(2, 4)]];
    let x = IntervalMatrix::from_rows(&rows)?.solve(&[interval!(-2, 2); 2])?;
    println!("Barth and Nuding's system: {x:.3}");
    Ok(())
}
