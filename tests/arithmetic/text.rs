//! Text in and out.

use ia::Interval;
use ia_core::interval::between;

use crate::support::INF;

#[test]
fn display_rounds_outward_and_honours_the_format() {
    let x = between(-1.0 / 3.0, 999.9996);
    assert_eq!(format!("{x:.3}"), "[-0.334, 1000.000]");
    assert_eq!(format!("{x:.0}"), "[-1, 1000]");
    assert_eq!(format!("{x:.2e}"), "[-3.34e-1, 1.00e3]");
    assert_eq!(format!("{x:*<12.0}|{x:^14.0}|{x:11.0}"), "[-1, 1000]**|  [-1, 1000]  | [-1, 1000]");
    assert_eq!(format!("{:.2}", between(1e-9, 1e-8)), "[0.00, 0.01]");
    assert_eq!(format!("{:.2}", between(-1e-8, -1e-9)), "[-0.01, 0.00]");
    assert_eq!(between(0.1, 0.2).to_string(), "[0.1, 0.20000000000000002]");
    assert_eq!(between(-0.0, 1500.25).to_string(), "[0, 1500.25]");
    assert_eq!(between(5e-324, 1e22).to_string(), "[4e-324, 1e22]");
    assert_eq!(between(-INF, f64::MAX).to_string(), "[-inf, 1.7976931348623158e308]");
    assert_eq!(format!("{:.2}", Interval::EMPTY), "[empty]");
}
