//! Proves that Brown's almost-linear system has exactly three roots in a huge box.

use ia::prelude::*;

#[ia::function]
fn brown(x: [f64; 5]) -> [f64; 5] {
    let (sum, product): (f64, f64) = (x.iter().sum(), x.iter().product());
    std::array::from_fn(|i| if i < 4 { x[i] + sum - 6.0 } else { product - 1.0 })
}

fn main() -> Result<(), ia::Error> {
    println!("{}", ia::roots(Brown, [interval!(-1e8, 1e8); 5]).run()?);
    Ok(())
}
