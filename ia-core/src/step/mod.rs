//! The instructions of a [`Program`](crate::program::Program) that run in vector lanes.
//!
//! The table below defines each once. The tape selects one by its [`Step`]; generated code and the
//! operators of `Interval` name its type in [`kind`], so that no selection is left to compile.

pub mod pair;

use crate::Interval;
use crate::backend::{self, Batch, Pair, Stored, Task};

/// A [`Step`] as a type.
pub trait StepKind {
    /// The step.
    const STEP: Step;
    /// How many operands it takes.
    const OPERANDS: usize;
    /// Runs it. Operands that it does not take are ignored; `n` is an exponent.
    fn apply<P: Pair>(a: P, b: P, c: P, n: u32) -> P;
}

macro_rules! steps {
    ($n:ident; $($(#[$doc:meta])* $name:ident($($operand:ident),+) => $body:expr;)*) => {
        /// An instruction that runs in vector lanes.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Step {
            $($(#[$doc])* $name,)*
        }

        /// Each [`Step`] as a type.
        pub mod kind {
            use super::{Pair, Step, StepKind, pair::*};
            $(
                $(#[$doc])*
                pub struct $name;

                impl StepKind for $name {
                    const STEP: Step = Step::$name;
                    const OPERANDS: usize = [$(stringify!($operand)),+].len();
                    #[inline(always)]
                    #[allow(unused_variables)]
                    fn apply<P: Pair>(a: P, b: P, c: P, $n: u32) -> P {
                        let [$($operand,)+ ..] = [a, b, c];
                        $body
                    }
                }
            )*
        }

        impl Step {
            /// Every one.
            pub const ALL: &[Self] = &[$(Self::$name),*];

            /// Hands the step's type to `visitor`.
            #[inline(always)]
            pub fn visit<V: Visitor>(self, visitor: V) -> V::Output {
                match self {
                    $(Self::$name => visitor.visit::<kind::$name>(),)*
                }
            }
        }
    };
}

steps! { n;
    /// `a + b`.
    Add(a, b) => a.add_up(b);
    /// `a - b`.
    Sub(a, b) => sub(a, b);
    /// `-a`.
    Neg(a) => a.swap();
    /// `a · b`.
    Mul(a, b) => mul(a, b);
    /// `a / b`.
    Div(a, b) => div(a, b);
    /// `a · b`, for a single finite `b > 0`.
    Times(a, b) => a.mul_up(b.highs());
    /// `c + a · b`, for a single finite `b > 0`.
    AddTimes(a, b, c) => c.add_up(a.mul_up(b.highs()));
    /// `c - a · b`, for a single finite `b > 0`.
    SubTimes(a, b, c) => sub(c, a.mul_up(b.highs()));
    /// `a · b`, for a bounded `b > 0`.
    Scale(a, b) => scale(a, b);
    /// `a / b`, for a bounded `b > 0`.
    Shrink(a, b) => shrink(a, b);
    /// `a²`.
    Sqr(a) => powi(a, 2);
    /// `aⁿ`, for `n ≥ 1`.
    Powi(a) => powi(a, n);
    /// `√a`.
    Sqrt(a) => sqrt(a);
    /// `|a|`.
    Abs(a) => abs(a);
    /// `min(a, b)`.
    Min(a, b) => max(a.swap(), b.swap()).swap();
    /// `max(a, b)`.
    Max(a, b) => max(a, b);
    /// `a ∩ b`.
    Meet(a, b) => meet(a, b);
    /// `a ∩ b ∩ c`.
    MeetThree(a, b, c) => meet_three(a, b, c);
    /// The hull of `a ∪ b`.
    Hull(a, b) => hull(a, b);
    /// `c ∩ (a + b)`.
    MeetSum(a, b, c) => meet(c, a.add_up(b));
    /// `c ∩ (a - b)`.
    MeetDifference(a, b, c) => meet(c, sub(a, b));
    /// The part of `c` whose product with `b` can lie in `a`.
    MulRev(a, b, c) => mul_rev(a, b, c);
    /// The part of `b` whose square lies in `a`.
    SqrRev(a, b) => either_sign(sqrt(a), b);
    /// The part of `b` whose square root lies in `a`.
    SqrtRev(a, b) => sqrt_rev(a, b);
    /// The part of `b` whose magnitude lies in `a`.
    AbsRev(a, b) => abs_rev(a, b);
}

/// Receives the type of a [`Step`].
pub trait Visitor {
    /// What it makes of it.
    type Output;
    /// Called with the type.
    fn visit<K: StepKind>(self) -> Self::Output;
}

struct Operands(Interval, Interval, Interval, u32);

impl Visitor for Operands {
    type Output = Interval;
    #[inline(always)]
    fn visit<K: StepKind>(self) -> Interval {
        once::<K>(self.0, self.1, self.2, self.3)
    }
}

impl Step {
    /// Runs the step on single intervals.
    pub fn on_intervals(self, a: Interval, b: Interval, c: Interval, n: u32) -> Interval {
        self.visit(Operands(a, b, c, n))
    }
}

/// Runs one step on the current back end.
#[inline(always)]
pub fn once<K: StepKind>(a: Interval, b: Interval, c: Interval, n: u32) -> Interval {
    struct Once<K>(Operands, std::marker::PhantomData<K>);
    impl<K: StepKind> Task for Once<K> {
        type Output = Interval;
        #[inline(always)]
        fn run<One: Stored<Memory = Interval>, Many: Stored<Memory = Batch>>(self) -> Interval {
            let Operands(a, b, c, n) = self.0;
            K::apply(One::load(&a), One::load(&b), One::load(&c), n).store()
        }
    }
    backend::dispatch(Once::<K>(Operands(a, b, c, n), std::marker::PhantomData))
}
