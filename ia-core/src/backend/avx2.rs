//! Upward rounding with AVX2 and FMA: round to nearest, then step up if the exact error is positive.
//!
//! A fused multiply-add keeps the sign of its exact result even when that underflows to zero, and gives
//! `+0` for an exact zero. So the sign bit of the residual decides, with no special case for tiny values.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::bounds::{Interval, from_raw, raw};
use super::vector::Row;
use super::{LANES, Mask, Pair, Stored, Task, Vector};

pub(super) fn is_available() -> bool {
    is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")
}

#[target_feature(enable = "avx2,fma")]
pub(super) fn run<T: Task>(task: T) -> T::Output {
    task.run::<Xmm<Corrected>, [[Ymm<Corrected>; 2]; 2]>()
}

/// Defines methods whose bodies call intrinsics.
macro_rules! intrinsics {
    ($(fn $name:ident($($argument:tt)*) -> $result:ty $body:block)*) => {$(
        #[inline(always)]
        fn $name($($argument)*) -> $result {
            // SAFETY: these types are instantiated only inside their back end's `run`, which is called
            // only on a processor with its features. Transmutes are between arrays of the same doubles.
            unsafe { $body }
        }
    )*};
}
pub(super) use intrinsics;

/// How operations on the register type `R` are rounded up, and how a mask selects.
pub(super) trait Rounding<R>: Copy {
    fn add_up(a: R, b: R) -> R;
    fn mul_up(a: R, b: R) -> R;
    fn div_up(a: R, b: R) -> R;
    fn signed_sqrt_up(a: R) -> R;
    fn select(mask: R, yes: R, no: R) -> R;
}

#[derive(Clone, Copy)]
pub(super) struct Corrected;

macro_rules! vector {
    ($name:ident($register:ty), $step_up:ident: $splat:ident $add:ident $sub:ident $mul:ident $div:ident
     $sqrt:ident $fmsub:ident $fnmadd:ident $and:ident $andnot:ident $or:ident $xor:ident $max:ident
     $min:ident $cmp:ident $blend:ident $movemask:ident $to_bits:ident $from_bits:ident $add_bits:ident
     $splat_bits:ident $greater_bits:ident $or_bits:ident) => {
        #[derive(Clone, Copy)]
        pub(super) struct $name<R>($register, std::marker::PhantomData<R>);

        impl<R> $name<R> {
            #[inline(always)]
            fn new(register: $register) -> Self {
                Self(register, std::marker::PhantomData)
            }
        }

        intrinsics! {
            // Steps up where the sign bit of `too_low` is set.
            fn $step_up(value: $register, too_low: $register) -> $register {
                let bits = $to_bits(value);
                let step = $or_bits($greater_bits($splat_bits(0), bits), $splat_bits(1));
                $blend(value, $from_bits($add_bits(bits, step)), too_low)
            }
        }

        impl Rounding<$register> for Corrected {
            intrinsics! {
                fn add_up(a: $register, b: $register) -> $register {
                    let sum = $add(a, b);
                    $step_up(sum, $or($cmp::<_CMP_LT_OQ>($sub(sum, a), b), $cmp::<_CMP_LT_OQ>($sub(sum, b), a)))
                }
                fn mul_up(a: $register, b: $register) -> $register {
                    let product = $mul(a, b);
                    $step_up(product, $name::<Self>::sign_unless_nan($fnmadd(a, b, product)))
                }
                fn div_up(a: $register, b: $register) -> $register {
                    let quotient = $div(a, b);
                    $step_up(quotient, $name::<Self>::sign_unless_nan($fmsub(quotient, b, a)))
                }
                fn signed_sqrt_up(a: $register) -> $register {
                    let root = $sqrt($andnot($splat(-0.0), a));
                    let signed = $or(root, $and(a, $splat(-0.0)));
                    $step_up(signed, $name::<Self>::sign_unless_nan($fmsub(signed, root, a)))
                }
                fn select(mask: $register, yes: $register, no: $register) -> $register { $blend(no, yes, mask) }
            }
        }

        impl<R> $name<R> {
            intrinsics! {
                fn sign_unless_nan(residual: $register) -> $register {
                    $and(residual, $cmp::<_CMP_ORD_Q>(residual, residual))
                }
            }
        }

        impl Mask for $register {
            intrinsics! {
                fn and(self, other: Self) -> Self { $and(self, other) }
                fn any(self) -> bool { $movemask(self) != 0 }
                fn all(self) -> bool { $movemask(self) == (1 << (size_of::<Self>() / 8)) - 1 }
            }
        }

        impl<R: Rounding<$register>> Vector for $name<R> {
            type Mask = $register;
            #[inline(always)]
            fn add_up(self, other: Self) -> Self {
                Self::new(R::add_up(self.0, other.0))
            }
            #[inline(always)]
            fn mul_up(self, other: Self) -> Self {
                Self::new(R::mul_up(self.0, other.0))
            }
            #[inline(always)]
            fn div_up(self, other: Self) -> Self {
                Self::new(R::div_up(self.0, other.0))
            }
            #[inline(always)]
            fn signed_sqrt_up(self) -> Self {
                Self::new(R::signed_sqrt_up(self.0))
            }
            intrinsics! {
                fn splat(value: f64) -> Self { Self::new($splat(value)) }
                fn negated(self) -> Self { Self::new($xor(self.0, $splat(-0.0))) }
                fn magnitude(self) -> Self { Self::new($andnot($splat(-0.0), self.0)) }
                fn greater_or(self, other: Self) -> Self { Self::new($max(self.0, other.0)) }
                fn less_or(self, other: Self) -> Self { Self::new($min(self.0, other.0)) }
                fn below(self, other: Self) -> $register { $cmp::<_CMP_LT_OQ>(self.0, other.0) }
                fn at_most(self, other: Self) -> $register { $cmp::<_CMP_LE_OQ>(self.0, other.0) }
                fn ordered(self, other: Self) -> $register { $cmp::<_CMP_ORD_Q>(self.0, other.0) }
            }
            #[inline(always)]
            fn select(mask: $register, yes: Self, no: Self) -> Self {
                Self::new(R::select(mask, yes.0, no.0))
            }
        }
    };
}

vector! {
    Xmm(__m128d), step_up_xmm: _mm_set1_pd _mm_add_pd _mm_sub_pd _mm_mul_pd _mm_div_pd _mm_sqrt_pd
    _mm_fmsub_pd _mm_fnmadd_pd _mm_and_pd _mm_andnot_pd _mm_or_pd _mm_xor_pd _mm_max_pd _mm_min_pd
    _mm_cmp_pd _mm_blendv_pd _mm_movemask_pd _mm_castpd_si128 _mm_castsi128_pd _mm_add_epi64
    _mm_set1_epi64x _mm_cmpgt_epi64 _mm_or_si128
}

vector! {
    Ymm(__m256d), step_up_ymm: _mm256_set1_pd _mm256_add_pd _mm256_sub_pd _mm256_mul_pd _mm256_div_pd
    _mm256_sqrt_pd _mm256_fmsub_pd _mm256_fnmadd_pd _mm256_and_pd _mm256_andnot_pd _mm256_or_pd
    _mm256_xor_pd _mm256_max_pd _mm256_min_pd _mm256_cmp_pd _mm256_blendv_pd _mm256_movemask_pd
    _mm256_castpd_si256 _mm256_castsi256_pd _mm256_add_epi64 _mm256_set1_epi64x _mm256_cmpgt_epi64
    _mm256_or_si256
}

impl<R: Rounding<__m128d>> Pair for Xmm<R> {
    intrinsics! {
        fn swap(self) -> Self { Self::new(_mm_permute_pd::<1>(self.0)) }
        fn lows(self) -> Self { Self::new(_mm_permute_pd::<0>(self.0)) }
        fn highs(self) -> Self { Self::new(_mm_permute_pd::<3>(self.0)) }
        fn join(self, other: Self) -> Self { Self::new(_mm_blend_pd::<2>(self.0, other.0)) }
    }
}

impl<R: Rounding<__m128d>> Stored for Xmm<R> {
    type Memory = Interval;
    intrinsics! {
        fn load(memory: &Interval) -> Self { Self::new(transmute::<[f64; 2], __m128d>(raw(*memory))) }
        fn store(self) -> Interval { from_raw(transmute::<__m128d, [f64; 2]>(self.0)) }
    }
}

impl Row for [Ymm<Corrected>; 2] {
    intrinsics! {
        fn load(row: &[f64; LANES]) -> Self {
            let [first, second] = transmute::<[f64; LANES], [__m256d; 2]>(*row);
            [Ymm::new(first), Ymm::new(second)]
        }
        fn store(self) -> [f64; LANES] { transmute::<[__m256d; 2], [f64; LANES]>([self[0].0, self[1].0]) }
    }
}
