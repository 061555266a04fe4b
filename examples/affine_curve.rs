//! A circle written with repeated variables, paved with intervals and with affine forms.
//!
//! `cargo run --release --example affine_curve` writes `affine_curve.svg`.

use ia::prelude::*;
use ia::{Inclusion, Picture, Set, Status};

interval_fn! {
    fn circle(x: f64, y: f64) -> f64 {
        (x + y) * (x + y) - 2.0 * x * y
    }
}

fn main() -> Result<(), ia::Error> {
    let mut picture = Picture::new("x", "y").title("(x + y)(x + y) − 2xy = 1").equal_scales();
    for (name, inclusion) in [("intervals", Inclusion::Natural), ("affine forms", Inclusion::Affine)] {
        let curve = Set::preimage(Circle, [interval!(1)]);
        let paving = ia::pave(curve, [interval!(-2, 2); 2]).evaluate_with(inclusion).tolerance(0.07).run()?;
        let boxes: Vec<_> = paving.boxes(Status::Boundary).map(|sides| [sides[0], sides[1]]).collect();
        let label = format!("{name}: {} boxes", boxes.len());
        println!("{label}");
        picture = picture.rectangles(label, boxes);
    }
    picture.save("affine_curve.svg")
}
