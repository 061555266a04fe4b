//! The vectors that the x86-64 back ends share: a register, and a way to round it up.

use std::arch::x86_64::*;
use std::marker::PhantomData;
use std::mem::transmute;

use super::bounds::{Interval, from_raw, raw};
use super::register::Register;
use super::vector::Row;
use super::{LANES, Pair, Stored, Vector};

/// The double of which only the sign bit is set.
pub(super) const SIGN_BIT: f64 = -0.0;

/// The methods of [`Vector`] in which the back ends differ, on the register type `R`.
pub(super) trait Rounding<R>: Copy {
    fn add_up(a: R, b: R) -> R;
    fn mul_up(a: R, b: R) -> R;
    fn div_up(a: R, b: R) -> R;
    fn signed_sqrt_up(a: R) -> R;
    fn select(mask: R, yes: R, no: R) -> R;
}

/// A register `R` that is rounded up by `U`.
#[derive(Clone, Copy)]
pub(super) struct Packed<R, U>(R, PhantomData<U>);

/// One interval: `-inf` in element 0, and `sup` in element 1.
pub(super) type Xmm<U> = Packed<__m128d, U>;
/// The same half of four intervals.
pub(super) type Ymm<U> = Packed<__m256d, U>;

impl<R, U> Packed<R, U> {
    #[inline(always)]
    fn new(register: R) -> Self {
        Self(register, PhantomData)
    }
}

impl<R: Register, U: Rounding<R>> Vector for Packed<R, U> {
    type Mask = R;
    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self::new(R::splat(value))
    }
    #[inline(always)]
    fn add_up(self, other: Self) -> Self {
        Self::new(U::add_up(self.0, other.0))
    }
    #[inline(always)]
    fn mul_up(self, other: Self) -> Self {
        Self::new(U::mul_up(self.0, other.0))
    }
    #[inline(always)]
    fn div_up(self, other: Self) -> Self {
        Self::new(U::div_up(self.0, other.0))
    }
    #[inline(always)]
    fn signed_sqrt_up(self) -> Self {
        Self::new(U::signed_sqrt_up(self.0))
    }
    #[inline(always)]
    fn negated(self) -> Self {
        Self::new(self.0.xor(R::splat(SIGN_BIT)))
    }
    #[inline(always)]
    fn magnitude(self) -> Self {
        Self::new(self.0.without(R::splat(SIGN_BIT)))
    }
    #[inline(always)]
    fn greater_or(self, other: Self) -> Self {
        Self::new(self.0.max(other.0))
    }
    #[inline(always)]
    fn less_or(self, other: Self) -> Self {
        Self::new(self.0.min(other.0))
    }
    #[inline(always)]
    fn below(self, other: Self) -> R {
        self.0.compare::<_CMP_LT_OQ>(other.0)
    }
    #[inline(always)]
    fn at_most(self, other: Self) -> R {
        self.0.compare::<_CMP_LE_OQ>(other.0)
    }
    #[inline(always)]
    fn ordered(self, other: Self) -> R {
        self.0.compare::<_CMP_ORD_Q>(other.0)
    }
    #[inline(always)]
    fn select(mask: R, yes: Self, no: Self) -> Self {
        Self::new(U::select(mask, yes.0, no.0))
    }
}

// Bit `i` of each constant says where element `i` of the result comes from.
impl<U: Rounding<__m128d>> Pair for Xmm<U> {
    #[inline(always)]
    fn swap(self) -> Self {
        // SAFETY: this type exists only within a `run` that has AVX2.
        unsafe { Self::new(_mm_permute_pd::<0b01>(self.0)) }
    }
    #[inline(always)]
    fn lows(self) -> Self {
        // SAFETY: this type exists only within a `run` that has AVX2.
        unsafe { Self::new(_mm_permute_pd::<0b00>(self.0)) }
    }
    #[inline(always)]
    fn highs(self) -> Self {
        // SAFETY: this type exists only within a `run` that has AVX2.
        unsafe { Self::new(_mm_permute_pd::<0b11>(self.0)) }
    }
    #[inline(always)]
    fn join(self, other: Self) -> Self {
        // SAFETY: this type exists only within a `run` that has AVX2.
        unsafe { Self::new(_mm_blend_pd::<0b10>(self.0, other.0)) }
    }
}

impl<U: Rounding<__m128d>> Stored for Xmm<U> {
    type Memory = Interval;
    #[inline(always)]
    fn load(memory: &Interval) -> Self {
        // SAFETY: both types are the same doubles in the same order, and any bits are valid.
        Self::new(unsafe { transmute::<[f64; 2], __m128d>(raw(*memory)) })
    }
    #[inline(always)]
    fn store(self) -> Interval {
        // SAFETY: both types are the same doubles in the same order, and any bits are valid.
        from_raw(unsafe { transmute::<__m128d, [f64; 2]>(self.0) })
    }
}

impl<U: Rounding<__m256d>> Row for [Ymm<U>; 2] {
    #[inline(always)]
    fn load(row: &[f64; LANES]) -> Self {
        // SAFETY: both types are the same doubles in the same order, and any bits are valid.
        let [first, second] = unsafe { transmute::<[f64; LANES], [__m256d; 2]>(*row) };
        [Ymm::new(first), Ymm::new(second)]
    }
    #[inline(always)]
    fn store(self) -> [f64; LANES] {
        // SAFETY: both types are the same doubles in the same order, and any bits are valid.
        unsafe { transmute::<[__m256d; 2], [f64; LANES]>([self[0].0, self[1].0]) }
    }
}
