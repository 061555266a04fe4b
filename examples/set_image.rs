//! The points that a planar arm can reach while its joints keep out of a forbidden zone: the image of a
//! set, from outside and from inside. Draws `set_image.svg`.

use ia::Set;
use ia::prelude::*;

interval_fn! {
    fn hand(shoulder: f64, elbow: f64) -> [f64; 2] {
        let wrist = shoulder + elbow;
        [shoulder.cos() + 0.7 * wrist.cos(), shoulder.sin() + 0.7 * wrist.sin()]
    }

    fn clearance(shoulder: f64, elbow: f64) -> f64 {
        (shoulder - 1.0).powi(2) + (elbow - 1.4).powi(2)
    }
}

fn main() -> Result<(), ia::Error> {
    let allowed = !Set::preimage(Clearance, [interval!(0, 0.09)]);
    let reach = allowed.image(Hand, [interval!(0, 2), interval!(0.4, 2.4)]);
    let paving = ia::pave(reach, [interval!(-1.5, 2), interval!(-0.5, 2)]).tolerance(0.01).run()?;
    println!("{paving:.4}");
    paving
        .picture([0, 1])?
        .axes("x", "y")
        .equal_scales()
        .title("Where the hand can reach")
        .save("set_image.svg")
}
