//! One axis: from numbers to pixels, and round numbers to mark on it.

use ia_core::Interval;

/// How far outside the frame a point may be placed, in frames. Renderers fail on huge coordinates.
const OVERSHOOT: f64 = 1_000.0;

#[derive(Clone, Copy)]
pub struct Axis {
    middle: f64,
    pub radius: f64,
    /// Its length in pixels.
    pub length: f64,
}

impl Axis {
    /// An axis over `extent`, widened by the factor `margin`.
    pub fn over(extent: Interval, margin: f64, length: f64) -> Self {
        let (middle, radius) = match extent {
            _ if extent.is_empty() => (0.0, 1.0),
            _ if extent.is_singleton() && extent.mid() == 0.0 => (0.0, 1.0),
            _ if extent.is_singleton() => (extent.mid(), extent.mag() / 8.0),
            _ => (extent.mid(), extent.rad() * margin),
        };
        let least = (64.0 * f64::EPSILON * middle.abs()).max(1e-300);
        Self { middle, radius: radius.clamp(least, f64::MAX), length }
    }

    /// The distance of `x` from the axis's start, in pixels.
    pub fn place(self, x: f64) -> f64 {
        ((0.5 * x - 0.5 * self.middle) / self.radius + 0.5).clamp(-OVERSHOOT, OVERSHOOT) * self.length
    }

    /// The place and the label of each tick. They are 1, 2 or 5 times a power of ten apart.
    pub fn ticks(self) -> Vec<(f64, String)> {
        let roomy = self.ticks_apart(50.0);
        let longest = roomy.iter().map(|(_, label)| label.chars().count()).max().unwrap_or(0);
        self.ticks_apart((8.0 * longest as f64 + 12.0).max(50.0))
    }

    fn ticks_apart(self, pixels: f64) -> Vec<(f64, String)> {
        let least_step = self.radius * (2.0 * pixels / self.length).min(0.5);
        let exponent = least_step.log10().floor() as i32;
        let unit = 10_f64.powf(exponent.into());
        let multiple = [1, 2, 5].into_iter().find(|&k| k as f64 * unit >= least_step).unwrap_or(10_i64);
        let (centre, reach) = (self.middle / unit / multiple as f64, self.radius / unit / multiple as f64);
        let counts = (centre - reach - 1e-9).ceil() as i64..=(centre + reach + 1e-9).floor() as i64;
        // Through a decimal, so that the label is the round number and not a neighbour of it.
        let values =
            counts.filter_map(|count| format!("{}e{exponent}", count * multiple).parse::<f64>().ok());
        let is_plain = (1e-3..1e6).contains(&(self.middle.abs() + self.radius));
        let label = |x: f64| if is_plain || x == 0.0 { format!("{x}") } else { format!("{x:e}") };
        values.filter(|x| x.is_finite()).map(|x| (self.place(x), label(x).replace('-', "−"))).collect()
    }
}
