//! Integers as lists of 64-bit limbs, for loops in which a call to GMP costs more than its work.

use std::borrow::Cow;
use std::hint::select_unpredictable;

use rug::Integer;
use rug::integer::Order;
use rug::ops::NegAssign;

use crate::kernel::Modulus;

/// The limbs of |x|, lowest first. They are copied only where GMP's are shorter.
#[inline]
pub(crate) fn limbs(x: &Integer) -> Cow<'_, [u64]> {
    let native = x.as_limbs();
    if size_of_val(native) == 8 * native.len()
        && let Ok(limbs) = bytemuck::try_cast_slice(native)
    {
        return Cow::Borrowed(limbs);
    }
    Cow::Owned(x.to_digits(Order::Lsf))
}

/// An integer, as its sign and the limbs of its size.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SignedLimbs<'a> {
    pub(crate) is_negative: bool,
    /// The lowest is first, and the last is not 0.
    pub(crate) magnitude: &'a [u64],
}

impl<'a> SignedLimbs<'a> {
    /// From limbs that come lowest first.
    #[inline]
    pub fn new(is_negative: bool, mut magnitude: &'a [u64]) -> Self {
        while let [lower @ .., 0] = magnitude {
            magnitude = lower;
        }
        Self { is_negative, magnitude }
    }

    /// The same integer in GMP's form.
    pub fn to_integer(self) -> Integer {
        let mut x = Integer::new();
        self.copy_to(&mut x);
        x
    }

    pub(crate) fn copy_to(self, x: &mut Integer) {
        x.assign_digits(self.magnitude, Order::Lsf);
        if self.is_negative {
            x.neg_assign();
        }
    }

    /// 1 or −1.
    #[inline]
    pub(crate) fn sign(self) -> i64 {
        1 - 2 * i64::from(self.is_negative)
    }

    #[inline]
    pub(crate) fn bits(self) -> u64 {
        let unused = self.magnitude.last().map_or(0, |top| top.leading_zeros());
        self.magnitude.len() as u64 * u64::from(u64::BITS) - u64::from(unused)
    }
}

/// Limbs that share one reduction.
const BLOCK: usize = 16;

/// Reduces limbs modulo an odd p < 2⁵⁹: a dot product, and two of Montgomery's steps.
#[derive(Clone, Debug)]
pub(crate) struct LimbReducer {
    p: u64,
    /// 1/p modulo 2⁶⁴.
    inverse: u64,
    /// −2¹²⁸·2⁶⁴ᵏ modulo p. The two steps divide by −2¹²⁸.
    weights: [u64; BLOCK + 1],
}

impl LimbReducer {
    /// The high word of a block's sum stays below this multiple of p, which must fit a word.
    const ROOM: u64 = 2 * BLOCK as u64;

    /// `None` if p is even or too large.
    pub(crate) fn new(modulus: &Modulus) -> Option<Self> {
        let p = modulus.p;
        if p.is_multiple_of(2) || p.checked_mul(Self::ROOM).is_none() {
            return None;
        }
        // An odd p is its own inverse modulo 8, and each of Newton's steps doubles the bits.
        let mut inverse = p;
        while p.wrapping_mul(inverse) != 1 {
            inverse = inverse.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(inverse)));
        }
        let shifted = |x: u64| modulus.reduce(u128::from(x) << u64::BITS);
        let mut weights = [shifted(shifted(p - 1)); BLOCK + 1];
        for k in 0..BLOCK {
            weights[k + 1] = shifted(weights[k]);
        }
        Some(Self { p, inverse, weights })
    }

    /// The residue of the integer with these limbs and this sign.
    #[inline]
    pub(crate) fn residue(&self, limbs: &[u64], is_negative: bool) -> u64 {
        let sum = if limbs.len() <= BLOCK { self.block_sum(limbs) } else { self.long_sum(limbs) };
        self.unweighted(sum, is_negative)
    }

    #[inline]
    fn block_sum(&self, block: &[u64]) -> u128 {
        block.iter().zip(&self.weights).map(|(&x, &w)| u128::from(x) * u128::from(w)).sum()
    }

    /// The same for any length, by Horner's rule on blocks.
    #[inline(never)]
    fn long_sum(&self, limbs: &[u64]) -> u128 {
        let mut sum = 0;
        for block in limbs.chunks(BLOCK).rev() {
            let higher = u128::from(self.unweighted(sum, false));
            sum = self.block_sum(block) + higher * u128::from(self.weights[BLOCK]);
        }
        sum
    }

    /// ±sum/(−2¹²⁸) in [0, p), for a sum below (`BLOCK` + 1)·p·2⁶⁴.
    #[inline]
    fn unweighted(&self, sum: u128, is_negative: bool) -> u64 {
        // This is sum/2⁶⁴ modulo p.
        let once = (sum >> u64::BITS) as u64 + self.p - self.step(sum as u64);
        self.step(select_unpredictable(is_negative, Self::ROOM * self.p - once, once))
    }

    /// −x/2⁶⁴ in [0, p): the high word of the multiple of p whose low word is x.
    #[inline]
    fn step(&self, x: u64) -> u64 {
        ((u128::from(x.wrapping_mul(self.inverse)) * u128::from(self.p)) >> u64::BITS) as u64
    }
}
