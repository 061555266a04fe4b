//! One sweep of interval Gauss-Seidel, or of Krawczyk's operator, for every number type.
//!
//! **Theorem.** Let `M d = r` for some `M` and `r` in the enclosures of `C A` and `C b`, and some `d` in the box.
//! Row `p` gives `Mₚₚ dₚ = rₚ - Σ Mₚⱼ dⱼ`, summed over the other unknowns. So `dₚ` lies in the *image*, which is that
//! sum over `Mₚₚ`, and narrowing its side to the image loses no solution. This needs no condition. If each image
//! lies strictly inside its side, the pivot rows and columns of every matrix in `A` are regular, and the box holds
//! a solution of those rows (Neumaier, 1990, chapter 5).

use ia_core::op::IntervalNumber;

/// What a sweep found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Image {
    /// The box holds no solution.
    Empty,
    /// Nothing is proved.
    Wide,
    /// Each pivot's image is narrower than its side, though it may stick out.
    Narrow,
    /// Each pivot's image lies strictly inside its side.
    Inside,
}

/// How to solve for each unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    /// Divide by the diagonal (Hansen and Sengupta, 1981).
    GaussSeidel,
    /// `C b + (I - C A) d` (Krawczyk, 1969).
    Krawczyk,
}

/// The system `C A d = C b`, in which each row is solved for an unknown of its own: its pivot.
pub(crate) trait Rows<I> {
    /// How many rows there are.
    fn rank(&self) -> usize;

    /// The unknown of row `p`.
    fn unknown(&self, p: usize) -> usize;

    /// Its coefficient there.
    fn diagonal(&self, p: usize) -> &I;

    /// Encloses the right side of row `p` less its other terms. The rows are asked for in order.
    fn rest(&self, p: usize, d: &[I]) -> I;

    /// Is told the box before the first row.
    fn begin(&mut self, _d: &[I]) {}

    /// Is told the new side of row `p`'s unknown before the next row.
    fn note_narrowed(&mut self, _p: usize, _side: &I) {}
}

/// Narrows the bounded box `d` to the solutions in it. `images` gets each row's image, unless none is left.
#[inline]
pub(crate) fn sweep<I: IntervalNumber>(
    rows: &mut impl Rows<I>,
    d: &mut [I],
    operator: Operator,
    images: &mut Vec<I>,
) -> Image {
    rows.begin(d);
    images.clear();
    let mut verdict = Image::Inside;
    for p in 0..rows.rank() {
        let (j, diagonal, rest) = (rows.unknown(p), rows.diagonal(p), rows.rest(p, d));
        let (image, narrowed) = solve_row(&d[j], diagonal, &rest, operator);
        verdict = verdict.min(compare(&image, &d[j]));
        images.push(image);
        d[j] = narrowed;
        if d[j].is_empty() {
            return Image::Empty;
        }
        rows.note_narrowed(p, &d[j]);
    }
    verdict
}

/// The image of `diagonal · d = rest`, and what is left of `side`.
#[inline]
fn solve_row<I: IntervalNumber>(side: &I, diagonal: &I, rest: &I, operator: Operator) -> (I, I) {
    let image = match operator {
        // Extended division proves nothing, but can still cut an end off.
        Operator::GaussSeidel if diagonal.contains(0.0) => {
            return (side.like(f64::NEG_INFINITY, f64::INFINITY), side.mul_rev(diagonal, rest));
        }
        Operator::GaussSeidel => rest.over(diagonal),
        Operator::Krawczyk => rest.plus(&side.exactly(1.0).minus(diagonal).times(side)),
    };
    let narrowed = side.intersection(&image);
    (image, narrowed)
}

#[inline]
fn compare<I: IntervalNumber>(image: &I, side: &I) -> Image {
    if image.is_common() && image.is_interior(side) {
        Image::Inside
    } else if image.looks_narrower(side) {
        Image::Narrow
    } else {
        Image::Wide
    }
}
