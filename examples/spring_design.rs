//! The lightest coil spring that meets limits on deflection, shear stress, surge frequency and size.

use ia::prelude::*;

fn main() -> Result<(), ia::Error> {
    let spring = problem! {
        var wire in [0.05, 2];
        var coil in [0.25, 1.3];
        var turns in [2, 15];
        minimize (turns + 2.0) * coil * wire.powi(2);

        coil.powi(3) * turns >= 71_785.0 * wire.powi(4);
        let shear = (4.0 * coil - wire) * coil / (12_566.0 * wire.powi(3) * (coil - wire));
        shear + 1.0 / (5108.0 * wire.powi(2)) <= 1.0;
        140.45 * wire >= coil.powi(2) * turns;
        wire + coil <= 1.5;
    }?;
    println!("{}", spring.optimize().relative_tolerance(1e-9).run()?);
    Ok(())
}
