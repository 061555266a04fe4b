//! The choice of an inclusion function.

/// An inclusion function, for a search that is to use one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Inclusion {
    /// Interval arithmetic.
    Natural,
    /// Affine arithmetic, which costs more and overestimates less where variables repeat.
    Affine,
}
