//! What a derivative rule is written in.

/// Builds expressions from the operations `Op`, and from arithmetic. The graph does.
pub trait Formulas<Op> {
    /// An expression.
    type Term: Copy;

    /// Applies an operation of one argument.
    fn unary(&mut self, op: Op, a: Self::Term) -> Self::Term;
    /// A whole constant.
    fn integer(&mut self, value: i64) -> Self::Term;
    /// `numerator / denominator`.
    fn ratio(&mut self, numerator: i64, denominator: u64) -> Self::Term;
    /// π.
    fn pi(&mut self) -> Self::Term;
    /// `-a`.
    fn neg(&mut self, a: Self::Term) -> Self::Term;
    /// `1 / a`.
    fn recip(&mut self, a: Self::Term) -> Self::Term;
    /// `a + b`.
    fn add(&mut self, a: Self::Term, b: Self::Term) -> Self::Term;
    /// `a - b`.
    fn sub(&mut self, a: Self::Term, b: Self::Term) -> Self::Term;
    /// `a · b`.
    fn mul(&mut self, a: Self::Term, b: Self::Term) -> Self::Term;
    /// `a / b`.
    fn div(&mut self, a: Self::Term, b: Self::Term) -> Self::Term;
    /// `aⁿ`.
    fn powi(&mut self, a: Self::Term, n: i32) -> Self::Term;
    /// `aᵇ`.
    fn powf(&mut self, a: Self::Term, b: Self::Term) -> Self::Term;
    /// `yes` where `a > 0`, and `no` elsewhere.
    fn where_positive(&mut self, a: Self::Term, yes: Self::Term, no: Self::Term) -> Self::Term;
    /// `a`, whose magnitude is known to be at most `bound`.
    fn known_within(&mut self, a: Self::Term, bound: Self::Term) -> Self::Term;
}
