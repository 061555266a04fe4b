//! What the user may set.

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub start: f64,
    pub order: usize,
    pub tolerance: f64,
    pub max_step: f64,
    pub max_steps: usize,
}

impl Settings {
    /// The setters of [`Ode`](super::Ode) explain each.
    pub const DEFAULT: Self =
        Self { start: 0.0, order: 20, tolerance: 1e-19, max_step: f64::INFINITY, max_steps: 100_000 };
}
