//! Code that is written with `nalgebra`.

use ia::Traced;
use ia::prelude::*;
use nalgebra::{Complex, ComplexField, Isometry3, Matrix2, Matrix3, Point3, RealField, Rotation3};
use nalgebra::{UnitQuaternion, Vector2, Vector3};

use crate::support::{count_paths, n};

trait Number: RealField + Copy {}

impl<T: RealField + Copy> Number for T {}

#[test]
fn methods_of_fields() {
    agrees!(|x: [T; 3]| [x[0].clamp(x[1], x[2]), x[0].sinc(), x[0].argument(), x[0].signum()]);
    agrees!(|x: [T; 2]| [x[0].to_exp().0, x[0].copysign(x[1]), x[0].powc(x[1]), x[0].atan2(x[1])]);
    agrees!(|x: [T; 1]| x[0].try_sqrt().map(|root| [root, T::two_pi(), T::frac_2_sqrt_pi(), T::log10_e()]));
    agrees!(|x: [T; 2]| {
        let z = Complex::new(x[0], x[1]);
        let w = ComplexField::exp(z) / ComplexField::sqrt(z);
        [w.re, w.im]
    });
    assert_eq!(count_paths(|[x, low, high]| x.clamp(low, high)), 1);
}

#[test]
fn geometry() {
    agrees!(|x: [T; 3]| {
        let pose = Isometry3::new(Vector3::new(x[2], n(1.0), x[0]), Vector3::from(x));
        <[T; 3]>::from(pose.inverse() * Point3::new(n(1.0), n(2.0), x[1]))
    });
    agrees!(|x: [T; 3]| <[T; 3]>::from(Rotation3::from_euler_angles(x[0], x[1], x[2]).euler_angles()));
    agrees!(|x: [T; 3]| {
        let turn = UnitQuaternion::from_rotation_matrix(&Rotation3::from_euler_angles(x[0], x[1], x[2]));
        <[T; 4]>::from(turn.coords)
    });
    agrees!(|x: [T; 3]| Vector3::from(x).try_normalize(n(2.0)).map(<[T; 3]>::from));
}

#[test]
fn factorisations() {
    agrees!(|x: [T; 3]| {
        let matrix = Matrix3::new(x[0], n(1.0), x[1], x[1], x[2], n(2.0), n(0.5), x[0], x[2]);
        matrix.lu().solve(&Vector3::from(x)).map(<[T; 3]>::from)
    });
    agrees!(|x: [T; 3]| {
        let factors = Matrix2::new(x[0], x[1], x[1], x[2]).cholesky()?;
        Some(<[T; 2]>::from(factors.solve(&Vector2::new(n(1.0), n(2.0)))))
    });
}

#[test]
fn approximate_comparisons() {
    agrees!(|x: [T; 2]| [n(x[0].abs_diff_eq(&x[1], n(1.0)).into())]);
    agrees!(|x: [T; 2]| [n(x[0].relative_eq(&x[1].floor().recip(), n(0.2), n(0.5)).into())]);
    agrees!(|x: [T; 2]| [n(x[0].sqrt().ulps_eq(&x[1], n(0.5), 4).into())]);

    fn is_close<T: Number>([a, b]: [T; 2]) -> T {
        n(a.ulps_eq(&b, T::zero(), 4).into())
    }
    let f = ia::trace(is_close::<Traced>).unwrap();
    for start in [0.0, 1e-310, 1.0 - 3e-16, -7.0] {
        for other in std::iter::successors(Some(start), |x: &f64| Some(x.next_up())).take(12) {
            assert!(f.natural(&[start.into(), other.into()]).contains(is_close([start, other])));
        }
    }
}
