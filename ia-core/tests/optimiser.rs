//! An optimiser that folds constants must keep the rounding. `scripts/test` runs this with LTO too.

use ia_core::rational::{Rational, enclose, from_f64};
use ia_core::{Interval, backend};

#[test]
fn known_operands_still_round_outward() {
    let (whole, tenth) = (Rational::from(41), from_f64(0.1).unwrap());
    let [sum, product, quotient] = [&whole + &tenth, &whole * &tenth, &whole / &tenth].map(|x| enclose(&x));
    assert!(!sum.is_singleton() && !product.is_singleton() && !quotient.is_singleton());
    for choice in backend::available() {
        backend::switch_to(choice);
        let (x, minus_x) = (Interval::from(41.0), Interval::from(-41.0));
        assert_eq!([x + 0.1, -(minus_x - 0.1)], [sum; 2]);
        assert_eq!([x * 0.1, -(minus_x * 0.1)], [product; 2]);
        assert_eq!([x / 0.1, -(minus_x / 0.1)], [quotient; 2]);
    }
}
