//! What a traced function may return.

use ia_core::Interval;

use super::number::Traced;
use crate::problems::function::Shape;

/// A `Traced`, or arrays, tuples, options and results of them. Users cannot name it, and so cannot implement it.
#[diagnostic::on_unimplemented(
    message = "a traced function cannot return `{Self}`",
    note = "return a `Traced`, or arrays, tuples, `Option`s and `Result`s of them"
)]
pub trait Returned: Sized {
    /// The same arrangement of intervals, without the options and results.
    type Shape: Shape;

    /// Appends its numbers. `None` if any part is `None` or `Err`.
    fn append_to(self, all: &mut Vec<Traced>) -> Option<()>;

    /// How many numbers it holds.
    fn count() -> usize {
        Self::Shape::LEN
    }

    /// Its numbers in a row.
    fn flatten(self) -> Option<Vec<Traced>> {
        let mut all = Vec::new();
        self.append_to(&mut all)?;
        Some(all)
    }
}

impl Returned for Traced {
    type Shape = Interval;
    fn append_to(self, all: &mut Vec<Traced>) -> Option<()> {
        all.push(self);
        Some(())
    }
}

impl<R: Returned, const M: usize> Returned for [R; M] {
    type Shape = [R::Shape; M];
    fn append_to(self, all: &mut Vec<Traced>) -> Option<()> {
        self.into_iter().try_for_each(|one| one.append_to(all))
    }
}

impl<R: Returned> Returned for Option<R> {
    type Shape = R::Shape;
    fn append_to(self, all: &mut Vec<Traced>) -> Option<()> {
        self?.append_to(all)
    }
}

impl<R: Returned, E> Returned for Result<R, E> {
    type Shape = R::Shape;
    fn append_to(self, all: &mut Vec<Traced>) -> Option<()> {
        self.ok().append_to(all)
    }
}

macro_rules! tuples {
    ($([$($field:tt $R:ident),*])*) => {$(
        impl<$($R: Returned),*> Returned for ($($R,)*) {
            type Shape = ($($R::Shape,)*);
            fn append_to(self, all: &mut Vec<Traced>) -> Option<()> {
                $(self.$field.append_to(all)?;)*
                Some(())
            }
        }
    )*};
}

tuples! {
    [0 A]
    [0 A, 1 B]
    [0 A, 1 B, 2 C]
    [0 A, 1 B, 2 C, 3 D]
    [0 A, 1 B, 2 C, 3 D, 4 E]
    [0 A, 1 B, 2 C, 3 D, 4 E, 5 F]
}
