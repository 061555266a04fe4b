//! SVG pictures.

use ia::prelude::*;
use ia::{ErrorKind, Picture};
use ia_core::interval::between;

use crate::support::special_intervals;

#[test]
fn names_stay_text() {
    let hostile = "</text><script>&\"\u{0}";
    let svg = Picture::new(hostile, hostile).title(hostile).polyline(hostile, [[0.0, 0.0]]).to_string();
    assert_eq!(svg.matches("&#60;/text&#62;&#60;script&#62;&#38;&#34; ").count(), 4);
    assert!(!svg.contains("<script") && !svg.contains('\0'));
}

#[test]
fn shapes_land_where_the_axes_say() {
    let picture = Picture::new("x", "y").view([interval!(0, 10), interval!(-1, 1)]);
    let svg = picture.rectangles("", [[interval!(5, 10), interval!(0.5, 1)]]).to_string();
    assert!(svg.contains("M320.00 0.00H640.00V120.00H320.00z"), "{svg}");
    assert!(svg.contains(r#"<text x="320.0" y="499.0" >5</text>"#) && svg.contains(">−0.5</text>"), "{svg}");
}

#[test]
fn any_numbers_give_finite_coordinates_and_few_ticks() {
    for side in special_intervals().into_iter().chain([between(1.0, 1.0 + 1e-15)]) {
        let points = [[side.inf(), 0.0], [f64::NAN, 0.0], [side.sup(), 1.0]];
        let picture = Picture::new("x", "y").rectangles("a", [[side, side]]).polyline("b", points);
        for svg in [
            picture.to_string(),
            picture.clone().equal_scales().to_string(),
            picture.view([side; 2]).to_string(),
        ] {
            assert!(!svg.contains("NaN") && !svg.contains("inf") && svg.len() < 6_000, "{side}: {svg}");
        }
    }
}

#[test]
fn a_failed_save_names_the_file() {
    let error = Picture::new("x", "y").save("no/such/folder.svg").unwrap_err();
    assert!(error.kind() == ErrorKind::Io && error.to_string().contains("no/such/folder.svg"));
}

#[test]
fn a_trajectory_is_drawn_under_its_own_names() {
    interval_fn! {
        fn pendulum(angle: f64, speed: f64) -> [f64; 2] { [speed, -angle.sin()] }
    }
    let trajectory = ia::ode(Pendulum, [interval!(1), interval!(0)], [1.0]).run().unwrap();
    for picture in [trajectory.picture(), trajectory.phase_portrait([0, 1]).unwrap()] {
        assert!(picture.to_string().contains(">angle<") && picture.to_string().contains(">speed<"));
    }
    assert!(trajectory.phase_portrait([0, 2]).is_err());
}
