//! Locates a robot from its ranges to six beacons, when any two may be wrong. Draws `localization.svg`.

use ia::Set;
use ia::prelude::*;

#[ia::function]
fn range(x: f64, y: f64, #[param] beacon: [f64; 2]) -> f64 {
    ((x - beacon[0]).powi(2) + (y - beacon[1]).powi(2)).sqrt()
}

/// Each beacon and the range measured to it. The robot is at (4, 3), and the last two are echoes.
const MEASURED: [([f64; 2], f64); 6] = [
    ([1.0, 1.0], 3.7),
    ([9.0, 1.0], 5.3),
    ([8.0, 7.0], 5.8),
    ([1.0, 7.0], 4.9),
    ([5.0, 0.5], 6.0),
    ([6.5, 4.0], 4.4),
];

fn main() -> Result<(), ia::Error> {
    let rings =
        MEASURED.map(|(beacon, range)| Set::preimage(Range::new(beacon), [range + interval!(-0.4, 0.4)]));
    let room = [interval!(0, 10), interval!(0, 8)];
    let paving = ia::pave(Set::relaxed_intersection(rings, 2), room).tolerance(0.02).run()?;
    println!("{paving:.3}\n{} connected regions", paving.components().len());
    let beacons = MEASURED.map(|(beacon, _)| beacon.map(|at| at + interval!(-0.08, 0.08)));
    let picture = paving.picture([0, 1])?.rectangles("beacon", beacons);
    picture.equal_scales().title("Positions that fit four of six ranges").save("localization.svg")
}
