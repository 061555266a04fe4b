//! Upward rounding with AVX-512, whose instructions carry their own rounding direction.
//!
//! The types here exist only within [`run`], which is entered only on a processor with AVX-512 F, DQ and VL.
//! Each safety note rests on that, since no intrinsic here touches memory.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::packed::{Rounding, SIGN_BIT, Xmm};
use super::vector::Row;
use super::{LANES, Mask, Task, Vector, avx2};

const UP: i32 = _MM_FROUND_TO_POS_INF | _MM_FROUND_NO_EXC;
const DOWN: i32 = _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC;
/// The truth table of `if a { b } else { c }`, with the result for `a`, `b` and `c` in bit `4a + 2b + c`.
const FIRST_SELECTS: i32 = 0b1100_1010;

pub(super) fn is_available() -> bool {
    avx2::is_available()
        && is_x86_feature_detected!("avx512f")
        && is_x86_feature_detected!("avx512dq")
        && is_x86_feature_detected!("avx512vl")
}

#[target_feature(enable = "avx2,fma,avx512f,avx512dq,avx512vl")]
pub(super) fn run<T: Task>(task: T) -> T::Output {
    task.run::<Xmm<Directed>, [Zmm; 2]>()
}

/// Only full-width instructions take a direction, so one interval rides in the low end of one.
#[derive(Clone, Copy)]
struct Directed;

impl Rounding<__m128d> for Directed {
    #[inline(always)]
    fn add_up(a: __m128d, b: __m128d) -> __m128d {
        // SAFETY: `run` has AVX-512.
        unsafe {
            _mm512_castpd512_pd128(_mm512_add_round_pd::<UP>(
                _mm512_castpd128_pd512(a),
                _mm512_castpd128_pd512(b),
            ))
        }
    }
    #[inline(always)]
    fn mul_up(a: __m128d, b: __m128d) -> __m128d {
        // SAFETY: `run` has AVX-512.
        unsafe {
            _mm512_castpd512_pd128(_mm512_mul_round_pd::<UP>(
                _mm512_castpd128_pd512(a),
                _mm512_castpd128_pd512(b),
            ))
        }
    }
    #[inline(always)]
    fn div_up(a: __m128d, b: __m128d) -> __m128d {
        // SAFETY: `run` has AVX-512.
        unsafe {
            _mm512_castpd512_pd128(_mm512_div_round_pd::<UP>(
                _mm512_castpd128_pd512(a),
                _mm512_castpd128_pd512(b),
            ))
        }
    }
    /// One bitwise instruction. A blend would first move the mask to a mask register.
    #[inline(always)]
    fn select(mask: __m128d, yes: __m128d, no: __m128d) -> __m128d {
        // SAFETY: `run` has AVX-512, and any bits are valid in these registers.
        unsafe {
            let [mask, yes, no] = transmute::<[__m128d; 3], [__m128i; 3]>([mask, yes, no]);
            _mm_castsi128_pd(_mm_ternarylogic_epi64::<FIRST_SELECTS>(mask, yes, no))
        }
    }
    #[inline(always)]
    fn signed_sqrt_up(a: __m128d) -> __m128d {
        // SAFETY: `run` has AVX-512.
        unsafe {
            // A pair's first half is never positive here, nor its second negative.
            let (sign, low) = (_mm_set1_pd(SIGN_BIT), _mm_andnot_pd(_mm_set1_pd(SIGN_BIT), a));
            let high = _mm_permute_pd::<1>(low);
            let roots =
                _mm_unpacklo_pd(_mm_sqrt_round_sd::<DOWN>(low, low), _mm_sqrt_round_sd::<UP>(high, high));
            _mm_or_pd(roots, _mm_and_pd(a, sign))
        }
    }
}

/// The same half of eight intervals.
#[derive(Clone, Copy)]
struct Zmm(__m512d);

impl Mask for __mmask8 {
    #[inline(always)]
    fn and(self, other: Self) -> Self {
        self & other
    }
    #[inline(always)]
    fn any(self) -> bool {
        self != 0
    }
    #[inline(always)]
    fn all(self) -> bool {
        self == Self::MAX
    }
}

impl Vector for Zmm {
    type Mask = __mmask8;
    #[inline(always)]
    fn splat(value: f64) -> Self {
        // SAFETY: `run` has AVX-512.
        unsafe { Self(_mm512_set1_pd(value)) }
    }
    #[inline(always)]
    fn add_up(self, other: Self) -> Self {
        // SAFETY: `run` has AVX-512.
        unsafe { Self(_mm512_add_round_pd::<UP>(self.0, other.0)) }
    }
    #[inline(always)]
    fn mul_up(self, other: Self) -> Self {
        // SAFETY: `run` has AVX-512.
        unsafe { Self(_mm512_mul_round_pd::<UP>(self.0, other.0)) }
    }
    #[inline(always)]
    fn div_up(self, other: Self) -> Self {
        // SAFETY: `run` has AVX-512.
        unsafe { Self(_mm512_div_round_pd::<UP>(self.0, other.0)) }
    }
    #[inline(always)]
    fn signed_sqrt_up(self) -> Self {
        // SAFETY: `run` has AVX-512.
        unsafe {
            // A negative element needs the root rounded down: one step back, unless the root is exact.
            let root = _mm512_sqrt_round_pd::<UP>(self.magnitude().0);
            let square = _mm512_mul_round_pd::<UP>(root, root);
            let too_far = self.below(Self::splat(0.0)) & self.magnitude().below(Self(square));
            let bits = _mm512_castpd_si512(root);
            let root = _mm512_castsi512_pd(_mm512_mask_sub_epi64(bits, too_far, bits, _mm512_set1_epi64(1)));
            Self(_mm512_or_pd(root, _mm512_and_pd(self.0, _mm512_set1_pd(SIGN_BIT))))
        }
    }
    #[inline(always)]
    fn negated(self) -> Self {
        // SAFETY: `run` has AVX-512.
        unsafe { Self(_mm512_xor_pd(self.0, _mm512_set1_pd(SIGN_BIT))) }
    }
    #[inline(always)]
    fn magnitude(self) -> Self {
        // SAFETY: `run` has AVX-512.
        unsafe { Self(_mm512_abs_pd(self.0)) }
    }
    #[inline(always)]
    fn greater_or(self, other: Self) -> Self {
        // SAFETY: `run` has AVX-512.
        unsafe { Self(_mm512_max_pd(self.0, other.0)) }
    }
    #[inline(always)]
    fn less_or(self, other: Self) -> Self {
        // SAFETY: `run` has AVX-512.
        unsafe { Self(_mm512_min_pd(self.0, other.0)) }
    }
    #[inline(always)]
    fn below(self, other: Self) -> __mmask8 {
        // SAFETY: `run` has AVX-512.
        unsafe { _mm512_cmp_pd_mask::<_CMP_LT_OQ>(self.0, other.0) }
    }
    #[inline(always)]
    fn at_most(self, other: Self) -> __mmask8 {
        // SAFETY: `run` has AVX-512.
        unsafe { _mm512_cmp_pd_mask::<_CMP_LE_OQ>(self.0, other.0) }
    }
    #[inline(always)]
    fn ordered(self, other: Self) -> __mmask8 {
        // SAFETY: `run` has AVX-512.
        unsafe { _mm512_cmp_pd_mask::<_CMP_ORD_Q>(self.0, other.0) }
    }
    #[inline(always)]
    fn select(mask: __mmask8, yes: Self, no: Self) -> Self {
        // SAFETY: `run` has AVX-512.
        unsafe { Self(_mm512_mask_blend_pd(mask, no.0, yes.0)) }
    }
}

impl Row for Zmm {
    #[inline(always)]
    fn load(row: &[f64; LANES]) -> Self {
        // SAFETY: both types are the same doubles in the same order, and any bits are valid.
        unsafe { Self(transmute::<[f64; LANES], __m512d>(*row)) }
    }
    #[inline(always)]
    fn store(self) -> [f64; LANES] {
        // SAFETY: both types are the same doubles in the same order, and any bits are valid.
        unsafe { transmute::<__m512d, [f64; LANES]>(self.0) }
    }
}
