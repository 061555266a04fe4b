//! Upward rounding with AVX2 and FMA: round to nearest, then step up if the exact error is positive.
//!
//! A fused multiply-add keeps the sign of its exact result even when that underflows to zero, and gives
//! `+0` for an exact zero. So the sign bit of the residual decides, with no special case for tiny values.

use std::arch::x86_64::{_CMP_LT_OQ, _CMP_ORD_Q};

use super::Task;
use super::packed::{Rounding, SIGN_BIT, Xmm, Ymm};
use super::register::Register;

pub(super) fn is_available() -> bool {
    is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")
}

#[target_feature(enable = "avx2,fma")]
pub(super) fn run<T: Task>(task: T) -> T::Output {
    task.run::<Xmm<Corrected>, [[Ymm<Corrected>; 2]; 2]>()
}

/// The next double up where the sign bit of `too_low` is set, and `value` elsewhere.
#[inline(always)]
fn step_up<R: Register>(value: R, too_low: R) -> R {
    // That is one further in the bits if the sign is clear, and one back if it is set.
    let bits = value.to_bits();
    let is_negative = R::greater_bits(R::splat_bits(0), bits);
    let step = R::or_bits(is_negative, R::splat_bits(1));
    R::blend(too_low, R::from_bits(R::add_bits(bits, step)), value)
}

/// Clears a NaN residual, whose sign means nothing. The result is then NaN itself, or exact: an operand was
/// infinite, or a divisor zero.
#[inline(always)]
fn sign_unless_nan<R: Register>(residual: R) -> R {
    residual.and(residual.compare::<_CMP_ORD_Q>(residual))
}

/// Rounds to nearest, and corrects that. Each residual is negative just where the rounded result is too low.
#[derive(Clone, Copy)]
struct Corrected;

impl<R: Register> Rounding<R> for Corrected {
    /// Subtracting the larger term from the sum is exact, and the other test is never wrongly true.
    #[inline(always)]
    fn add_up(a: R, b: R) -> R {
        let sum = a.add(b);
        let falls_short_of_b = sum.sub(a).compare::<_CMP_LT_OQ>(b);
        let falls_short_of_a = sum.sub(b).compare::<_CMP_LT_OQ>(a);
        step_up(sum, falls_short_of_b.or(falls_short_of_a))
    }
    #[inline(always)]
    fn mul_up(a: R, b: R) -> R {
        let product = a.mul(b);
        let residual = R::minus_product(a, b, product);
        step_up(product, sign_unless_nan(residual))
    }
    /// `b` is not negative, so `quotient·b - a` has the sign of `quotient - a/b`.
    #[inline(always)]
    fn div_up(a: R, b: R) -> R {
        let quotient = a.div(b);
        let residual = R::product_minus(quotient, b, a);
        step_up(quotient, sign_unless_nan(residual))
    }
    /// The exact result solves `r·|r| = a`, whose left side rises with `r`.
    #[inline(always)]
    fn signed_sqrt_up(a: R) -> R {
        let root = a.without(R::splat(SIGN_BIT)).sqrt();
        let signed = root.or(a.and(R::splat(SIGN_BIT)));
        let residual = R::product_minus(signed, root, a);
        step_up(signed, sign_unless_nan(residual))
    }
    #[inline(always)]
    fn select(mask: R, yes: R, no: R) -> R {
        R::blend(mask, yes, no)
    }
}
