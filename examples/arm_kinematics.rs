//! Finds every way in which an arm of three joints can reach a point, and proves that there is no other.
//!
//! The arm is ordinary `nalgebra` code that knows nothing of intervals.

use ia::prelude::*;
use nalgebra::{Isometry3, Point3, RealField, Translation3, UnitQuaternion, Vector3, convert};

/// A turn about an axis, and then a rigid link.
struct Joint {
    axis: Vector3<f64>,
    link: Vector3<f64>,
}

/// A waist, a shoulder that is set off to one side, and an elbow. Lengths are in metres.
const ARM: [Joint; 3] = [
    Joint { axis: Vector3::new(0.0, 0.0, 1.0), link: Vector3::new(0.05, 0.15, 0.6) },
    Joint { axis: Vector3::new(0.0, 1.0, 0.0), link: Vector3::new(0.45, 0.0, 0.0) },
    Joint { axis: Vector3::new(0.0, 1.0, 0.0), link: Vector3::new(0.4, 0.0, 0.02) },
];

/// Where the hand is, for these angles of the joints.
fn hand<T: RealField + Copy>(angles: [T; 3]) -> Point3<T> {
    let mut pose = Isometry3::identity();
    for (joint, angle) in ARM.iter().zip(angles) {
        let axis = nalgebra::Unit::new_normalize(joint.axis.map(convert));
        pose *= UnitQuaternion::from_axis_angle(&axis, angle);
        pose *= Translation3::from(joint.link.map(convert));
    }
    pose * Point3::origin()
}

fn main() -> Result<(), ia::Error> {
    let target = Point3::new(0.4, 0.3, 0.9);
    let miss = ia::trace(|angles| -> [ia::Traced; 3] { (hand(angles) - target.map(convert)).into() })?;

    let full_turn = interval!(-std::f64::consts::PI, std::f64::consts::PI);
    let poses = ia::roots(miss, [full_turn; 3]).run()?;
    println!("{poses}");
    Ok(())
}
