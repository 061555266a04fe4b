//! The instructions on 128-bit and 256-bit registers, one intrinsic to a method.
//!
//! These methods are called only within a back end's `run`, which is entered only on a processor with AVX2 and
//! FMA. AVX2 implies AVX and every SSE. Each safety note rests on that, since no intrinsic here touches memory.

use std::arch::x86_64::*;

use super::Mask;

/// A register of doubles, which also serves as a mask. Arithmetic rounds to nearest, and [`Mask::and`] is bitwise.
pub(super) trait Register: Mask {
    /// The register of as many 64-bit integers.
    type Bits: Copy;
    /// `value` in every element.
    fn splat(value: f64) -> Self;
    /// The sum.
    fn add(self, other: Self) -> Self;
    /// The difference.
    fn sub(self, other: Self) -> Self;
    /// The product.
    fn mul(self, other: Self) -> Self;
    /// The quotient.
    fn div(self, other: Self) -> Self;
    /// The square root.
    fn sqrt(self) -> Self;
    /// `a·b - c`, rounded once.
    fn product_minus(a: Self, b: Self, c: Self) -> Self;
    /// `-a·b + c`, rounded once.
    fn minus_product(a: Self, b: Self, c: Self) -> Self;
    /// `self & !bits`.
    fn without(self, bits: Self) -> Self;
    /// `self | other`.
    fn or(self, other: Self) -> Self;
    /// `self ^ other`.
    fn xor(self, other: Self) -> Self;
    /// `self` where it is greater; otherwise, NaN included, `other`.
    fn max(self, other: Self) -> Self;
    /// `self` where it is less; otherwise, NaN included, `other`.
    fn min(self, other: Self) -> Self;
    /// All bits set where the `_CMP_` predicate holds, and none elsewhere.
    fn compare<const PREDICATE: i32>(self, other: Self) -> Self;
    /// `yes` where the sign bit of `mask` is set, and `no` elsewhere.
    fn blend(mask: Self, yes: Self, no: Self) -> Self;
    /// The same bits, as integers.
    fn to_bits(self) -> Self::Bits;
    /// The same bits, as doubles.
    fn from_bits(bits: Self::Bits) -> Self;
    /// `value` in every element.
    fn splat_bits(value: i64) -> Self::Bits;
    /// The wrapping sum.
    fn add_bits(a: Self::Bits, b: Self::Bits) -> Self::Bits;
    /// -1 where `a > b` as signed integers, and 0 elsewhere.
    fn greater_bits(a: Self::Bits, b: Self::Bits) -> Self::Bits;
    /// `a | b`.
    fn or_bits(a: Self::Bits, b: Self::Bits) -> Self::Bits;
}

impl Register for __m128d {
    type Bits = __m128i;
    #[inline(always)]
    fn splat(value: f64) -> Self {
        // SAFETY: `run` has AVX2.
        unsafe { _mm_set1_pd(value) }
    }
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        // SAFETY: `run` has AVX2.
        unsafe { _mm_add_pd(self, other) }
    }
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        // SAFETY: `run` has AVX2.
        unsafe { _mm_sub_pd(self, other) }
    }
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        // SAFETY: `run` has AVX2.
        unsafe { _mm_mul_pd(self, other) }
    }
    #[inline(always)]
    fn div(self, other: Self) -> Self {
        // SAFETY: `run` has AVX2.
        unsafe { _mm_div_pd(self, other) }
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        // SAFETY: `run` has AVX2.
        unsafe { _mm_sqrt_pd(self) }
    }
    #[inline(always)]
    fn product_minus(a: Self, b: Self, c: Self) -> Self {
        // SAFETY: `run` has FMA.
        unsafe { _mm_fmsub_pd(a, b, c) }
    }
    #[inline(always)]
    fn minus_product(a: Self, b: Self, c: Self) -> Self {
        // SAFETY: `run` has FMA.
        unsafe { _mm_fnmadd_pd(a, b, c) }
    }
    #[inline(always)]
    fn without(self, bits: Self) -> Self {
        // SAFETY: `run` has AVX2.
        unsafe { _mm_andnot_pd(bits, self) }
    }
    #[inline(always)]
    fn or(self, other: Self) -> Self {
        // SAFETY: `run` has AVX2.
        unsafe { _mm_or_pd(self, other) }
    }
    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        // SAFETY: `run` has AVX2.
        unsafe { _mm_xor_pd(self, other) }
    }
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        // SAFETY: `run` has AVX2.
        unsafe { _mm_max_pd(self, other) }
    }
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        // SAFETY: `run` has AVX2.
        unsafe { _mm_min_pd(self, other) }
    }
    #[inline(always)]
    fn compare<const PREDICATE: i32>(self, other: Self) -> Self {
        // SAFETY: `run` has AVX2.
        unsafe { _mm_cmp_pd::<PREDICATE>(self, other) }
    }
    #[inline(always)]
    fn blend(mask: Self, yes: Self, no: Self) -> Self {
        // SAFETY: `run` has AVX2.
        unsafe { _mm_blendv_pd(no, yes, mask) }
    }
    #[inline(always)]
    fn to_bits(self) -> Self::Bits {
        // SAFETY: `run` has AVX2.
        unsafe { _mm_castpd_si128(self) }
    }
    #[inline(always)]
    fn from_bits(bits: Self::Bits) -> Self {
        // SAFETY: `run` has AVX2.
        unsafe { _mm_castsi128_pd(bits) }
    }
    #[inline(always)]
    fn splat_bits(value: i64) -> Self::Bits {
        // SAFETY: `run` has AVX2.
        unsafe { _mm_set1_epi64x(value) }
    }
    #[inline(always)]
    fn add_bits(a: Self::Bits, b: Self::Bits) -> Self::Bits {
        // SAFETY: `run` has AVX2.
        unsafe { _mm_add_epi64(a, b) }
    }
    #[inline(always)]
    fn greater_bits(a: Self::Bits, b: Self::Bits) -> Self::Bits {
        // SAFETY: `run` has AVX2.
        unsafe { _mm_cmpgt_epi64(a, b) }
    }
    #[inline(always)]
    fn or_bits(a: Self::Bits, b: Self::Bits) -> Self::Bits {
        // SAFETY: `run` has AVX2.
        unsafe { _mm_or_si128(a, b) }
    }
}

impl Mask for __m128d {
    #[inline(always)]
    fn and(self, other: Self) -> Self {
        // SAFETY: `run` has AVX2.
        unsafe { _mm_and_pd(self, other) }
    }
    #[inline(always)]
    fn any(self) -> bool {
        // SAFETY: `run` has AVX2.
        unsafe { _mm_movemask_pd(self) != 0 }
    }
    #[inline(always)]
    fn all(self) -> bool {
        // SAFETY: `run` has AVX2.
        unsafe { _mm_movemask_pd(self) == 0b11 }
    }
}

impl Register for __m256d {
    type Bits = __m256i;
    #[inline(always)]
    fn splat(value: f64) -> Self {
        // SAFETY: `run` has AVX2.
        unsafe { _mm256_set1_pd(value) }
    }
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        // SAFETY: `run` has AVX2.
        unsafe { _mm256_add_pd(self, other) }
    }
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        // SAFETY: `run` has AVX2.
        unsafe { _mm256_sub_pd(self, other) }
    }
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        // SAFETY: `run` has AVX2.
        unsafe { _mm256_mul_pd(self, other) }
    }
    #[inline(always)]
    fn div(self, other: Self) -> Self {
        // SAFETY: `run` has AVX2.
        unsafe { _mm256_div_pd(self, other) }
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        // SAFETY: `run` has AVX2.
        unsafe { _mm256_sqrt_pd(self) }
    }
    #[inline(always)]
    fn product_minus(a: Self, b: Self, c: Self) -> Self {
        // SAFETY: `run` has FMA.
        unsafe { _mm256_fmsub_pd(a, b, c) }
    }
    #[inline(always)]
    fn minus_product(a: Self, b: Self, c: Self) -> Self {
        // SAFETY: `run` has FMA.
        unsafe { _mm256_fnmadd_pd(a, b, c) }
    }
    #[inline(always)]
    fn without(self, bits: Self) -> Self {
        // SAFETY: `run` has AVX2.
        unsafe { _mm256_andnot_pd(bits, self) }
    }
    #[inline(always)]
    fn or(self, other: Self) -> Self {
        // SAFETY: `run` has AVX2.
        unsafe { _mm256_or_pd(self, other) }
    }
    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        // SAFETY: `run` has AVX2.
        unsafe { _mm256_xor_pd(self, other) }
    }
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        // SAFETY: `run` has AVX2.
        unsafe { _mm256_max_pd(self, other) }
    }
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        // SAFETY: `run` has AVX2.
        unsafe { _mm256_min_pd(self, other) }
    }
    #[inline(always)]
    fn compare<const PREDICATE: i32>(self, other: Self) -> Self {
        // SAFETY: `run` has AVX2.
        unsafe { _mm256_cmp_pd::<PREDICATE>(self, other) }
    }
    #[inline(always)]
    fn blend(mask: Self, yes: Self, no: Self) -> Self {
        // SAFETY: `run` has AVX2.
        unsafe { _mm256_blendv_pd(no, yes, mask) }
    }
    #[inline(always)]
    fn to_bits(self) -> Self::Bits {
        // SAFETY: `run` has AVX2.
        unsafe { _mm256_castpd_si256(self) }
    }
    #[inline(always)]
    fn from_bits(bits: Self::Bits) -> Self {
        // SAFETY: `run` has AVX2.
        unsafe { _mm256_castsi256_pd(bits) }
    }
    #[inline(always)]
    fn splat_bits(value: i64) -> Self::Bits {
        // SAFETY: `run` has AVX2.
        unsafe { _mm256_set1_epi64x(value) }
    }
    #[inline(always)]
    fn add_bits(a: Self::Bits, b: Self::Bits) -> Self::Bits {
        // SAFETY: `run` has AVX2.
        unsafe { _mm256_add_epi64(a, b) }
    }
    #[inline(always)]
    fn greater_bits(a: Self::Bits, b: Self::Bits) -> Self::Bits {
        // SAFETY: `run` has AVX2.
        unsafe { _mm256_cmpgt_epi64(a, b) }
    }
    #[inline(always)]
    fn or_bits(a: Self::Bits, b: Self::Bits) -> Self::Bits {
        // SAFETY: `run` has AVX2.
        unsafe { _mm256_or_si256(a, b) }
    }
}

impl Mask for __m256d {
    #[inline(always)]
    fn and(self, other: Self) -> Self {
        // SAFETY: `run` has AVX2.
        unsafe { _mm256_and_pd(self, other) }
    }
    #[inline(always)]
    fn any(self) -> bool {
        // SAFETY: `run` has AVX2.
        unsafe { _mm256_movemask_pd(self) != 0 }
    }
    #[inline(always)]
    fn all(self) -> bool {
        // SAFETY: `run` has AVX2.
        unsafe { _mm256_movemask_pd(self) == 0b1111 }
    }
}
