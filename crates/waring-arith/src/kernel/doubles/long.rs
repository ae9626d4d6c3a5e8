//! Moduli from 2⁵⁰ to 2⁶³, whose products do not fit two doubles.
//!
//! A matrix product is by Toom's method. With its three digits as coefficients, a residue is the value of a quadratic at 2²¹. A sum of products is then that of a
//! quartic, which five of its values determine. Each of those is a sum of products that doubles hold exactly.

use pulp::Simd;

use super::arithmetic::whole_sum;
use super::modulus::exactly;
use super::narrow::{HEIGHT, plain_tile};
use super::product::Tiling;
use crate::kernel::Modulus;

const DIGIT_BITS: u32 = 21;

/// The points 0, 1, −1, 2 and ∞, each as a fraction.
const POINTS: [[i32; 2]; 5] = [[0, 1], [1, 1], [-1, 1], [2, 1], [1, 0]];

/// No centred digit is larger than this.
const HALF: i64 = 1 << (DIGIT_BITS - 1);

/// A double holds the sum of this many products. The largest value is 7·`HALF`, at the point 2.
const DEPTH: usize = (1 << f64::MANTISSA_DIGITS) / (7 * HALF as usize).pow(2);

#[derive(Clone, Copy, Debug)]
pub(in crate::kernel) struct Long {
    /// Lagrange's polynomial for each point, at 2²¹ and modulo p.
    weights: [u64; POINTS.len()],
}

impl Long {
    pub(in crate::kernel) fn new(m: &Modulus) -> Self {
        let p = i128::from(m.p);
        let weight = |point: [i32; 2]| {
            let vanishing = |[x, y]: [i32; 2]| -> i128 {
                let others = POINTS.into_iter().filter(|&other| other != point);
                others.map(|[u, v]| i128::from(x * v - y * u)).product()
            };
            let denominator = vanishing(point);
            let mut numerator = vanishing([1 << DIGIT_BITS, 1]);
            while numerator % denominator != 0 {
                numerator += p;
            }
            (numerator / denominator).rem_euclid(p) as u64
        };
        Self { weights: POINTS.map(weight) }
    }

    /// The products that add up to the whole.
    pub(super) fn parts(&self, m: &Modulus) -> impl Iterator<Item = AtPoint> {
        POINTS.into_iter().zip(self.weights).map(|([x, y], weight)| AtPoint {
            modulus: *m,
            powers: [y * y, x * y, x * x].map(f64::from),
            weight: (weight, m.shoup(weight)),
            offset: (1u64 << f64::MANTISSA_DIGITS).next_multiple_of(m.p),
        })
    }
}

/// Σ aᵢbᵢ, for fewer than 2³² terms. It is summed in words, by the halves of the entries: converting them would cost more.
#[inline(always)]
pub(super) fn dot(m: &Modulus, a: &[u64], b: &[u64]) -> u64 {
    let halves = |x: u64| [u64::from(x as u32), x >> u32::BITS];
    let mut wrapped = [0u64; 3];
    let mut high = [0u64; 3];
    for (&a, &b) in a.iter().zip(b) {
        let [a0, a1] = halves(a);
        let [b0, b1] = halves(b);
        // The high halves have 31 bits, so the middle sum fits.
        for (k, term) in [a0 * b0, a0 * b1 + a1 * b0, a1 * b1].into_iter().enumerate() {
            wrapped[k] = wrapped[k].wrapping_add(term);
            high[k] += term >> u32::BITS;
        }
    }
    let [low, middle, top] = std::array::from_fn(|k| whole_sum(wrapped[k], high[k]));
    let upper = m.reduce(top + (middle >> u32::BITS));
    let lower = low + (u128::from(middle as u32) << u32::BITS);
    m.reduce((u128::from(upper) << u64::BITS) + lower)
}

/// The part of a product that comes from the values at one point.
#[derive(Clone, Copy)]
pub(super) struct AtPoint {
    modulus: Modulus,
    /// What each digit is worth there.
    powers: [f64; 3],
    /// With its Shoup quotient.
    weight: (u64, u64),
    /// A multiple of p that leaves no sum negative.
    offset: u64,
}

impl Tiling for AtPoint {
    const HEIGHT: usize = HEIGHT;
    const WORDS: usize = 1;
    const DEPTH: usize = DEPTH;

    #[inline(always)]
    fn entry(&self, residue: u64) -> f64 {
        // With this added, each digit is too large by `HALF`, and none is negative.
        const BIAS: u64 = HALF as u64 * (1 + (1 << DIGIT_BITS) + (1 << (2 * DIGIT_BITS)));
        const MASK: u64 = (1 << DIGIT_BITS) - 1;
        let p = self.modulus.p;
        let biased = residue + BIAS - if residue > p / 2 { p } else { 0 };
        let digits = [biased & MASK, biased >> DIGIT_BITS & MASK, biased >> (2 * DIGIT_BITS)];
        let mut value = 0.0;
        for (digit, power) in digits.into_iter().zip(self.powers) {
            value += exactly(digit as i64 - HALF) * power;
        }
        value
    }

    #[inline(always)]
    fn tile<S: Simd>(
        &self,
        simd: S,
        rows: &[f64],
        panel: &[[S::f64s; 2]],
        sums: &mut [[S::u64s; 2]],
        stride: usize,
    ) {
        plain_tile(simd, rows, panel, (sums, stride), DEPTH, |sum| sum);
    }

    #[inline(always)]
    fn finish(&self, row: &mut [u64], sums: &[u64], _: usize) {
        let m = &self.modulus;
        let (weight, quotient) = self.weight;
        for (c, &sum) in row.iter_mut().zip(sums) {
            let sum = self.offset.wrapping_add_signed(f64::from_bits(sum) as i64);
            *c = m.fold(*c + m.mul_shoup(sum, weight, quotient));
        }
    }
}
