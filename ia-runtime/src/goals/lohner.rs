//! Lohner's QR method against the wrapping effect.

use std::fmt;

use ia_core::{Error, ErrorKind, Interval, Regularity, error};

use crate::numbers::check::check_bounded;
use crate::numbers::doubleton::{Doubleton, MeanValue, Square};
use crate::problems::function::Function;

/// A set of points that is mapped again and again, by Lohner's QR method.
///
/// Wrapping each image in a box makes even a rotation grow without bound. This set turns with the map instead.
///
/// ```
/// use ia::{Lohner, prelude::*};
///
/// let c = interval!(0.5).sqrt();
/// let mut set = Lohner::new([interval!(-1, 1); 2])?;
/// for _ in 0..1000 {
///     set.map_affine(&[[c, -c], [c, c]], &[Interval::ZERO; 2])?;
/// }
/// assert!(set.bounds()[0].is_subset(interval!(-1.000000001, 1.000000001)));
/// # Ok::<(), ia::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Lohner<const N: usize>(Doubleton);

fn array<const N: usize>(sides: &[Interval]) -> [Interval; N] {
    std::array::from_fn(|i| sides[i])
}

impl<const N: usize> Lohner<N> {
    /// Starts from a box.
    ///
    /// # Errors
    /// If a side is empty or unbounded.
    pub fn new(initial: [Interval; N]) -> Result<Self, Error> {
        check_bounded("the initial box", &initial).map(|()| Self(Doubleton::new(initial.to_vec())))
    }

    /// `x ← A·x + b`, for every `A` and `b` within these intervals. `a` lists rows.
    ///
    /// # Errors
    /// If an entry is empty or unbounded.
    pub fn map_affine(&mut self, a: &[[Interval; N]; N], b: &[Interval; N]) -> Result<(), Error> {
        check_bounded("the matrix", a.as_flattened()).and(check_bounded("the offset", b))?;
        let slope = Square::from_fn(N, |row, column| a[row][column]);
        let (origin, known) =
            (slope.apply(self.0.centre(), b.to_vec()), slope.apply(self.0.bounds(), b.to_vec()));
        self.0 = self.0.image(&MeanValue { origin, shift: vec![Interval::ZERO; N], slope }, &known);
        Ok(())
    }

    /// `x ← f(x)`, for an annotated function. Where that is not proved Lipschitz, the image is wrapped in a box.
    ///
    /// # Errors
    /// If the function is not proved to be defined on the whole set, which is then left as it was.
    pub fn map<F: Function<N, Output = [Interval; N]>>(&mut self, function: F) -> Result<(), Error> {
        function.check()?;
        let (bounds, hull) = (self.bounds(), array(&self.0.hull()));
        let known = function.natural(&bounds);
        self.0 = if function.regularity(&hull) >= Regularity::Lipschitz {
            let (origin, jacobian) = (function.natural(&array(self.0.centre())), function.jacobian(&hull));
            let slope = Square::from_fn(N, |row, column| jacobian[row][column]);
            self.0
                .image(&MeanValue { origin: origin.to_vec(), shift: vec![Interval::ZERO; N], slope }, &known)
        } else if function.regularity(&bounds) >= Regularity::Defined {
            Doubleton::new(known.to_vec())
        } else {
            return Err(error(
                ErrorKind::Unverified,
                format!("the map is not proved to be defined on all of {self}"),
            ));
        };
        Ok(())
    }

    /// A box that holds the set.
    pub fn bounds(&self) -> [Interval; N] {
        array(self.0.bounds())
    }

    /// The corners, anticlockwise, of a convex polygon that holds the set's coordinates of these two indices.
    ///
    /// # Errors
    /// If an index is out of range, or the set has become unbounded.
    pub fn outline(&self, coordinates: [usize; 2]) -> Result<Vec<[f64; 2]>, Error> {
        self.0.outline(coordinates)
    }
}

/// Prints its bounds.
impl<const N: usize> fmt::Display for Lohner<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (i, side) in self.bounds().iter().enumerate() {
            f.write_str(if i == 0 { "" } else { " × " }).and_then(|()| side.fmt(f))?;
        }
        Ok(())
    }
}
