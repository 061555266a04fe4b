//! Five classic test functions for global optimisation.

use std::f64::consts::PI;

ia::interval_fn! {
    /// The six-hump camel back.
    pub fn camel(x: f64, y: f64) -> f64 {
        4.0 * x * x - 2.1 * x.powi(4) + x.powi(6) / 3.0 + x * y - 4.0 * y * y + 4.0 * y.powi(4)
    }

    /// Goldstein and Price's polynomial.
    pub fn goldstein_price(x: f64, y: f64) -> f64 {
        let first = 19.0 - 14.0 * x + 3.0 * x * x - 14.0 * y + 6.0 * x * y + 3.0 * y * y;
        let second = 18.0 - 32.0 * x + 12.0 * x * x + 48.0 * y - 36.0 * x * y + 27.0 * y * y;
        (1.0 + (x + y + 1.0).powi(2) * first) * (30.0 + (2.0 * x - 3.0 * y).powi(2) * second)
    }

    const DEPTHS: [f64; 4] = [1.0, 1.2, 3.0, 3.2];
    const STEEPNESS: [[f64; 6]; 4] = [
        [10.0, 3.0, 17.0, 3.5, 1.7, 8.0],
        [0.05, 10.0, 17.0, 0.1, 8.0, 14.0],
        [3.0, 3.5, 1.7, 10.0, 17.0, 8.0],
        [17.0, 8.0, 0.05, 10.0, 0.1, 14.0],
    ];
    const CENTRES: [[f64; 6]; 4] = [
        [0.1312, 0.1696, 0.5569, 0.0124, 0.8283, 0.5886],
        [0.2329, 0.4135, 0.8307, 0.3736, 0.1004, 0.9991],
        [0.2348, 0.1451, 0.3522, 0.2883, 0.3047, 0.6650],
        [0.4047, 0.8828, 0.8732, 0.5743, 0.1091, 0.0381],
    ];

    /// Hartman's four wells in six variables.
    pub fn hartman(x: [f64; 6]) -> f64 {
        let distance = |i: usize| (0..6).map(|j| STEEPNESS[i][j] * (x[j] - CENTRES[i][j]).powi(2)).sum::<f64>();
        -(0..4).map(|i| DEPTHS[i] * (-distance(i)).exp()).sum::<f64>()
    }

    /// Ratz's problem 8, which is least on a whole segment.
    pub fn ratz(x: [f64; 9]) -> f64 {
        let ripple = |t: f64| (PI * (t + 3.0) / 4.0).sin().powi(2);
        ripple(x[0]) + x.windows(2).map(|w| ((w[0] - 1.0) / 4.0).powi(2) * (1.0 + 10.0 * ripple(w[1]))).sum::<f64>()
    }

    /// Problem 4 of the SIAM 100-digit challenge.
    pub fn siam(x: f64, y: f64) -> f64 {
        (50.0 * x).sin().exp() + (60.0 * y.exp()).sin() + (70.0 * x.sin()).sin() + (80.0 * y).sin().sin()
            - (10.0 * (x + y)).sin()
            + (x * x + y * y) / 4.0
    }
}
