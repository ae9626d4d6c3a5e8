//! Arithmetic modulo p in doubles, for any vector unit.
//!
//! An integer up to 2⁵³ in size is exact in a double, and every processor multiplies and adds those
//! at its full rate. The innermost loop of a product is written on `pulp`'s portable vectors. The
//! other loops are plain ones, which the compiler widens for the unit that they are inlined into.
//!
//! | module | its job |
//! |---|---|
//! | `modulus` | conversion and reduction |
//! | `arithmetic` | what the next two have in common |
//! | `narrow` | p < 2²⁶, where a product of residues is one double |
//! | `wide` | p < 2⁵⁰, where it is two |
//! | `long` | p < 2⁶³, where a residue is three |
//! | `product` | the blocking of a matrix product around their tiles |

mod arithmetic;
mod long;
mod modulus;
mod narrow;
mod product;
#[cfg(test)]
mod tests;
mod wide;

use arithmetic::Arithmetic;
pub(crate) use arithmetic::{BAND, Column};
pub(super) use long::Long;
pub(super) use narrow::Narrow;
pub(super) use product::Operands;
use product::Tiling;
use pulp::Simd;
pub(super) use wide::Wide;

use super::Modulus;
use crate::Kernel;

/// A vector unit that the processor was seen to have.
#[derive(Clone, Copy, Debug)]
pub(super) enum Unit {
    #[cfg(target_arch = "x86_64")]
    Avx512(pulp::x86::V4),
    #[cfg(target_arch = "x86_64")]
    Avx2(pulp::x86::V3),
    #[cfg(target_arch = "aarch64")]
    Neon(pulp::aarch64::Neon),
    /// One lane, and no fused multiply-add.
    Scalar(pulp::Scalar),
}

/// Evaluates the body with `simd` as the unit, whose type differs from one to the next.
macro_rules! on_unit {
    ($unit:expr, |$simd:ident| $body:expr) => {
        match $unit {
            #[cfg(target_arch = "x86_64")]
            Unit::Avx512($simd) => $body,
            #[cfg(target_arch = "x86_64")]
            Unit::Avx2($simd) => $body,
            #[cfg(target_arch = "aarch64")]
            Unit::Neon($simd) => $body,
            Unit::Scalar($simd) => $body,
        }
    };
}

impl Unit {
    pub(super) fn of(kernel: Kernel) -> Option<Self> {
        match kernel {
            #[cfg(target_arch = "x86_64")]
            Kernel::Ifma | Kernel::Avx512 => pulp::x86::V4::try_new().map(Self::Avx512),
            #[cfg(target_arch = "x86_64")]
            Kernel::Avx2 => pulp::x86::V3::try_new().map(Self::Avx2),
            #[cfg(target_arch = "aarch64")]
            Kernel::Neon => pulp::aarch64::Neon::try_new().map(Self::Neon),
            Kernel::Portable => Some(Self::Scalar(pulp::Scalar)),
            _ => None,
        }
    }

    pub(super) fn dot(self, range: &impl Arithmetic, m: &Modulus, a: &[u64], b: &[u64]) -> u64 {
        on_unit!(self, |simd| Simd::vectorize(
            simd,
            #[inline(always)]
            || range.dot(m, a, b)
        ))
    }

    pub(super) fn long_dot(self, m: &Modulus, a: &[u64], b: &[u64]) -> u64 {
        on_unit!(self, |simd| Simd::vectorize(
            simd,
            #[inline(always)]
            || long::dot(m, a, b)
        ))
    }

    pub(super) fn paired_sums(
        self,
        range: &impl Arithmetic,
        a: &[Column],
        b: &[u64],
    ) -> [u128; BAND] {
        on_unit!(self, |simd| Simd::vectorize(
            simd,
            #[inline(always)]
            || range.paired_sums(simd, a, b)
        ))
    }

    pub(super) fn add_scaled(self, range: &impl Arithmetic, y: &mut [u64], c: u64, x: &[u64]) {
        on_unit!(self, |simd| Simd::vectorize(
            simd,
            #[inline(always)]
            || add_scaled(*range, y, c, x)
        ))
    }

    pub(super) fn scale(self, range: &impl Arithmetic, v: &mut [u64], c: u64) {
        on_unit!(self, |simd| Simd::vectorize(
            simd,
            #[inline(always)]
            || scale(*range, v, c)
        ))
    }

    pub(super) fn scale_each(self, range: &impl Arithmetic, v: &mut [u64], c: &[u64]) {
        on_unit!(self, |simd| Simd::vectorize(
            simd,
            #[inline(always)]
            || scale_each(*range, v, c)
        ))
    }

    pub(super) fn block_product(self, range: &impl Tiling, c: (&mut [u64], usize), of: Operands) {
        on_unit!(self, |simd| product::accumulate(simd, *range, c, of))
    }

    pub(super) fn long_product(
        self,
        range: &Long,
        m: &Modulus,
        (c, stride): (&mut [u64], usize),
        of: Operands,
    ) {
        for part in range.parts(m) {
            self.block_product(&part, (c, stride), of);
        }
    }
}

#[inline(always)]
fn add_scaled(range: impl Arithmetic, y: &mut [u64], c: u64, x: &[u64]) {
    let m = range.modulus();
    let c = m.double(c);
    for (y, &x) in y.iter_mut().zip(x) {
        let product = m.lift(range.mul(m.double(x), c));
        // The sum less p lies in [−p, p).
        *y = m.residue(product + m.double(*y) - m.p);
    }
}

#[inline(always)]
fn scale(range: impl Arithmetic, v: &mut [u64], c: u64) {
    let m = range.modulus();
    let c = m.double(c);
    for x in v {
        *x = m.residue(range.mul(m.double(*x), c));
    }
}

#[inline(always)]
fn scale_each(range: impl Arithmetic, v: &mut [u64], c: &[u64]) {
    let m = range.modulus();
    for (x, &c) in v.iter_mut().zip(c) {
        *x = m.residue(range.mul(m.double(*x), m.double(c)));
    }
}
