//! A set that can be mapped again and again without being wrapped in a box each time.

mod matrix;

pub use self::matrix::Square;
use ia_core::{Error, Interval};

use super::check::check_index;
use super::zonotope;

/// Once the errors alone outgrow the bounds by this for each dimension, as after an overflow, the plain box is
/// the better set.
const MAX_ERROR_RATIO: f64 = 4.0;

/// The points `centre + shape·initial + basis·errors` that also lie in `bounds`.
///
/// The initial box is carried by the product of the maps' midpoints, and is never wrapped. The errors of each step
/// gather in a box whose orthogonal basis turns with the map, which is Lohner's QR method.
#[derive(Clone, Debug)]
pub struct Doubleton {
    centre: Vec<Interval>,
    shape: Square,
    initial: Vec<Interval>,
    basis: Square,
    errors: Vec<Interval>,
    bounds: Vec<Interval>,
}

/// A map `g` in mean-value form: `g(x)` lies in `origin + shift + slope·(x - centre)` for each `x` of the set.
///
/// The centre's image comes in two parts, which may hold more digits than their sum would keep.
pub struct MeanValue {
    pub origin: Vec<Interval>,
    pub shift: Vec<Interval>,
    pub slope: Square,
}

fn zip_with(a: &[Interval], b: &[Interval], f: impl Fn(Interval, Interval) -> Interval) -> Vec<Interval> {
    debug_assert_eq!(a.len(), b.len());
    a.iter().zip(b).map(|(&a, &b)| f(a, b)).collect()
}

impl Doubleton {
    pub fn new(bounds: Vec<Interval>) -> Self {
        let n = bounds.len();
        let centre: Vec<_> = bounds.iter().map(|side| side.mid().into()).collect();
        let initial = zip_with(&bounds, &centre, |x, c| x - c);
        let errors = vec![Interval::ZERO; n];
        Self { centre, shape: Square::identity(n), initial, basis: Square::identity(n), errors, bounds }
    }

    /// A point, which need not lie in the set.
    pub fn centre(&self) -> &[Interval] {
        &self.centre
    }

    pub fn bounds(&self) -> &[Interval] {
        &self.bounds
    }

    /// A box with the set and its centre, on which a slope must hold.
    pub fn hull(&self) -> Vec<Interval> {
        zip_with(&self.bounds, &self.centre, Interval::hull)
    }

    /// Encloses the image, given the slope's products with the shape and the basis, and a box that holds it.
    fn image_bounds(
        &self,
        map: &MeanValue,
        [shape, basis]: [&Square; 2],
        known: &[Interval],
    ) -> Vec<Interval> {
        let by_parts = shape.apply(&self.initial, basis.apply(&self.errors, map.shift.clone()));
        let by_box = map.slope.apply(&zip_with(&self.bounds, &self.centre, |x, c| x - c), map.shift.clone());
        (0..known.len())
            .map(|i| known[i].intersection(map.origin[i] + by_parts[i].intersection(by_box[i])))
            .collect()
    }

    /// Encloses the image, which is known to lie in `known`.
    pub fn peek(&self, map: &MeanValue, known: &[Interval]) -> Vec<Interval> {
        self.image_bounds(map, [&map.slope.times(&self.shape), &map.slope.times(&self.basis)], known)
    }

    /// A set that holds the image, which is known to lie in `known`.
    ///
    /// **Lohner's rearrangement** (1987). Write `A` for the slope, and a point of the set as `c + C·r₀ + B·r`. If
    /// the map's form holds on [`Self::hull`], the image lies in `origin + shift + A·C·r₀ + A·B·r`. For any `c′`
    /// and `C′`, and any regular `B′`, that is `c′ + C′·r₀ + B′·r′` with
    ///
    /// `r′ = (B′⁻¹·A·B)·r + B′⁻¹·(origin + shift - c′ + (A·C - C′)·r₀)`.
    ///
    /// [`Square::orthogonal_basis`] proves `B′` regular and encloses its inverse.
    pub fn image(&self, map: &MeanValue, known: &[Interval]) -> Self {
        let n = self.centre.len();
        let moved_shape = map.slope.times(&self.shape);
        let moved_basis = map.slope.times(&self.basis);
        let bounds = self.image_bounds(map, [&moved_shape, &moved_basis], known);

        // Choose `c′`, `C′` and `B′`.
        let centre = zip_with(&map.origin, &map.shift, |origin, shift| (origin.mid() + shift.mid()).into());
        let (shape, shape_error) = moved_shape.centred();
        let (basis, inverse) = moved_basis.orthogonal_basis(&self.errors);

        // Enclose `r′`.
        let offset = (0..n).map(|i| (map.origin[i] - centre[i]) + map.shift[i]).collect();
        let new_errors = shape_error.apply(&self.initial, offset);
        let new_errors = inverse.apply(&new_errors, vec![Interval::ZERO; n]);
        let errors = inverse.times(&moved_basis).apply(&self.errors, new_errors);

        let widest = bounds.iter().map(|side| side.width()).fold(0.0, f64::max);
        let is_useful =
            |error: &Interval| error.is_common() && error.width() <= MAX_ERROR_RATIO * widest * n as f64;
        if !errors.iter().all(is_useful) || !centre.iter().all(|c| c.is_common()) {
            return Self::new(bounds);
        }
        Self { centre, shape, initial: self.initial.clone(), basis, errors, bounds }
    }

    /// The outline of its shadow on the plane of two coordinates.
    pub fn outline(&self, axes: [usize; 2]) -> Result<Vec<[f64; 2]>, Error> {
        axes.into_iter().try_for_each(|axis| check_index(axis, self.centre.len()))?;
        let (mut centre, mut generators) = (axes.map(|i| self.centre[i]), Vec::new());
        for (matrix, sides) in [(&self.shape, &self.initial), (&self.basis, &self.errors)] {
            for (j, side) in sides.iter().enumerate() {
                centre = [0, 1].map(|k| centre[k] + matrix[(axes[k], j)] * side.mid());
                generators.push(axes.map(|i| matrix[(i, j)] * side.rad()));
            }
        }
        zonotope::outline(centre, &generators)
    }
}
