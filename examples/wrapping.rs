//! The wrapping effect: a square that only turns grows without bound if each image is wrapped in a box.
//!
//! `cargo run --release --example wrapping` writes `wrapping.svg`.

use ia::prelude::*;
use ia::{Lohner, Picture};

fn main() -> Result<(), ia::Error> {
    let angle = Interval::PI / 6.0;
    let rotation = [[angle.cos(), -angle.sin()], [angle.sin(), angle.cos()]];
    let start = [interval!(4.8, 5.2), interval!(-0.2, 0.2)];

    let (mut boxes, mut set) = (vec![start], Lohner::new(start)?);
    let mut outlines = vec![set.outline([0, 1])?];
    for turn in 0..8 {
        let [x, y] = boxes[turn];
        boxes.push(rotation.map(|row| row[0] * x + row[1] * y));
        set.map_affine(&rotation, &[Interval::ZERO; 2])?;
        outlines.push(set.outline([0, 1])?);
    }
    println!("width after 8 turns of 30°, with boxes: {:.3}", boxes[8][0].width());
    println!("                  with Lohner's method: {:.3}", set.bounds()[0].width());

    Picture::new("x", "y")
        .title("A square, turned by 30° again and again")
        .equal_scales()
        .rectangles("boxes", boxes)
        .polygons("Lohner's method", outlines)
        .save("wrapping.svg")
}
