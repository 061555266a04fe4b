//! The interval Newton step, and the proof of a root, for every number type.
//!
//! **Theorem** (Hansen and Sengupta, 1981; Neumaier, 1990, chapter 5). Suppose that
//!
//! 1. `f` is Lipschitz on the bounded box `X`, and `A` encloses its generalised Jacobian there;
//! 2. `c` lies in `X`, and `b` encloses `-f(c)`.
//!
//! Then each root `x` in `X` solves `M (x - c) = r` for some `M` in `A` and `r` in `b`, so a [`sweep`] on `X - c`
//! loses none. If moreover
//!
//! 3. the image lies strictly inside `X`,
//!
//! then `X` holds a root of the pivot equations by Brouwer's theorem, and only one, since each such `M` is regular.
//! That is so for each value of the variables that are no pivots.
//!
//! Each [`Linearize::linearize`] tests 1 and provides 2. [`Stepper::apply`] tests 3.

use ia_core::op::IntervalNumber;

use crate::numbers::linear::sweep::{Image, Operator, Rows, sweep};

/// A box as a centre in it, and offsets from that.
#[derive(Clone, Debug)]
pub(crate) struct Centred<I> {
    pub centre: Vec<I>,
    pub offsets: Vec<I>,
}

#[cfg(feature = "mp")]
impl<I: IntervalNumber> Centred<I> {
    /// `centre` must lie in `x`.
    pub fn set(&mut self, x: &[I], centre: &[I]) {
        debug_assert!(x.iter().zip(centre).all(|(x, centre)| !x.is_disjoint(centre)));
        self.centre = centre.to_vec();
        self.offsets = x.iter().zip(centre).map(|(x, centre)| x.minus(centre)).collect();
    }
}

/// One step on `x`, for a caller that has tested conditions 1 and 2 and linearised around `centre`.
#[cfg(feature = "mp")]
pub(crate) fn step<I: IntervalNumber>(rows: &mut impl Rows<I>, x: &mut [I], centre: &[I]) -> Image {
    let mut stepper = Stepper::new(Operator::GaussSeidel);
    stepper.centred.set(x, centre);
    stepper.apply(rows, x)
}

/// What [`Stepper::prove`] is to do after it has inflated a box.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Inflated {
    /// Step, and try again if that proves nothing.
    Step,
    /// Step, and try again only if the step narrows. Else the box is too wide to be proved.
    StepIfNarrowing,
    /// No attempt is left, and the box is as it was.
    GiveUp,
}

/// Equations that can be enclosed by a linear system on a box.
pub(crate) trait Linearize {
    type Side: IntervalNumber;
    type Rows: Rows<Self::Side>;

    /// Centres `x`, and preconditions `A d = b`. `None` unless conditions 1 and 2 are proved.
    fn linearize(&mut self, x: &[Self::Side], centred: &mut Centred<Self::Side>) -> Option<&mut Self::Rows>;

    /// Widens the sides of the unknowns, for the attempt of this number at a proof.
    fn inflate(&self, x: &mut [Self::Side], attempt: u32) -> Inflated;
}

/// Takes Newton steps, and keeps its buffers between them.
#[derive(Clone, Debug)]
pub(crate) struct Stepper<I> {
    operator: Operator,
    pub centred: Centred<I>,
    /// Each pivot's image in the last step, as an offset, and its variable.
    images: Vec<I>,
    pivots: Vec<usize>,
    inflated: Vec<I>,
}

impl<I: IntervalNumber> Stepper<I> {
    pub fn new(operator: Operator) -> Self {
        let (centre, offsets, images, pivots, inflated) = Default::default();
        Self { operator, centred: Centred { centre, offsets }, images, pivots, inflated }
    }

    /// Narrows `x` by one step. `None` where the theorem's conditions are not proved.
    pub fn step(&mut self, equations: &mut impl Linearize<Side = I>, x: &mut [I]) -> Option<Image> {
        let rows = equations.linearize(x, &mut self.centred)?;
        Some(self.apply(rows, x))
    }

    /// The same with a linearisation at hand, around [`Self::centred`].
    fn apply(&mut self, rows: &mut impl Rows<I>, x: &mut [I]) -> Image {
        let Centred { centre, offsets } = &mut self.centred;
        debug_assert!(centre.len() == x.len() && offsets.len() == x.len());
        let mut image = sweep(rows, offsets, self.operator, &mut self.images);
        self.pivots.clear();
        self.pivots.extend((0..rows.rank()).map(|p| rows.unknown(p)));
        for &j in &self.pivots {
            let moved = offsets[j].plus(&centre[j]);
            // The offsets were rounded outward, so condition 3 must be checked on the box itself.
            if image == Image::Inside && !moved.is_interior(&x[j]) {
                image = Image::Narrow;
            }
            x[j] = x[j].intersection(&moved);
        }
        if x.iter().any(I::is_empty) { Image::Empty } else { image }
    }

    /// Seeks a box that meets condition 3, by ε-inflation (Rump, 1980). `x` keeps all the roots that it had.
    ///
    /// [`Image::Inside`] says that `x` now holds exactly one, [`Image::Empty`] that it had none, and
    /// [`Image::Wide`] nothing.
    pub fn prove(&mut self, equations: &mut impl Linearize<Side = I>, x: &mut [I]) -> Image {
        for attempt in 0.. {
            let inflated = equations.inflate(x, attempt);
            if inflated == Inflated::GiveUp {
                break;
            }
            self.inflated.clear();
            self.inflated.extend_from_slice(x);
            match self.step(equations, x) {
                Some(image @ (Image::Empty | Image::Inside)) => return image,
                Some(Image::Wide) if inflated == Inflated::StepIfNarrowing => break,
                Some(_) if self.images.iter().all(I::is_common) => self.move_to_images(x),
                _ => x.clone_from_slice(&self.inflated),
            }
        }
        Image::Wide
    }

    /// The images hold every root of the box, and may reach the one just outside it.
    fn move_to_images(&self, x: &mut [I]) {
        debug_assert_eq!(self.pivots.len(), self.images.len());
        for (&j, image) in self.pivots.iter().zip(&self.images) {
            x[j] = image.plus(&self.centred.centre[j]);
        }
    }
}
