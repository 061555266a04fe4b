//! `ia::trace`. Each generic function is held against its own `f64` instance.

/// Traces a generic function of an array, and holds the result against the function on doubles.
macro_rules! agrees {
    (|$x:ident: [$T:ident; $n:literal]| $body:expr) => {{
        #[allow(clippy::eq_op, clippy::neg_cmp_op_on_partial_ord)]
        fn generic<$T: Number>($x: [$T; $n]) -> impl crate::support::Outputs<$T> {
            $body
        }
        crate::support::compare(
            stringify!($body),
            |x| crate::support::Outputs::padded(generic(x)),
            |x| crate::support::Outputs::padded(generic(x)),
        )
    }};
}

#[cfg(feature = "nalgebra")]
mod algebra;
mod constants;
mod errors;
mod operations;
mod paths;
mod process;
mod random;
mod support;
