//! The vector kernels of F_p, chosen at run time. That for IFMA is the only `unsafe` code in `waring`.
//!
//! Each kernel has a dot product, y ← y + c·x, and one tile of a matrix product. All take
//! residues in [0, p) and return residues in [0, p).
//!
//! | p below | IFMA | AVX-512, AVX2 and NEON | portable |
//! |---|---|---|---|
//! | 2²⁶ | narrow `doubles` | narrow `doubles` | narrow `doubles` |
//! | 2⁵⁰ | `ifma` | wide `doubles` | `portable` |
//! | 2⁶³ | `ifma_long` | long `doubles` | `portable` |
#![allow(unsafe_code)]

mod doubles;
#[cfg(target_arch = "x86_64")]
mod ifma;
#[cfg(target_arch = "x86_64")]
mod ifma_long;
mod modulus;
mod portable;
mod product;

use std::str::FromStr;

pub(crate) use doubles::{BAND, Column};
use doubles::{Long, Narrow, Operands, Unit, Wide};
pub(crate) use modulus::Modulus;
pub use product::Accumulate;
#[cfg(target_arch = "x86_64")]
use pulp::x86::V4;

use crate::{Error, Kernel};

impl FromStr for Kernel {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match name.to_ascii_lowercase().as_str() {
            "ifma" => Ok(Self::Ifma),
            "avx512" => Ok(Self::Avx512),
            "avx2" => Ok(Self::Avx2),
            "neon" => Ok(Self::Neon),
            "portable" => Ok(Self::Portable),
            _ => Err(Error::UnknownKernel(name.into())),
        }
    }
}

/// Shorter vectors do not repay the sum across lanes.
const SHORT_VECTOR: usize = 12;

/// The code for one modulus, on a kernel that the processor was seen to have.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Supported(Code);

#[derive(Clone, Copy, Debug)]
enum Code {
    Narrow(Unit, Narrow),
    Wide(Unit, Wide),
    Long(Unit, Long),
    /// What is not a sum of products is left to the doubles.
    #[cfg(target_arch = "x86_64")]
    Ifma(V4, Wide),
    #[cfg(target_arch = "x86_64")]
    IfmaLong(V4),
    Portable,
}

impl Supported {
    pub(crate) fn new(kernel: Kernel, m: &Modulus) -> Result<Self, Error> {
        if !kernel.is_available() {
            return Err(Error::UnsupportedKernel(kernel));
        }
        let unit = Unit::of(kernel).ok_or(Error::UnsupportedKernel(kernel))?;
        #[cfg(target_arch = "x86_64")]
        let avx512 = || V4::try_new().ok_or(Error::UnsupportedKernel(kernel));
        Ok(Self(match kernel {
            _ if m.p >> Narrow::BITS == 0 => Code::Narrow(unit, Narrow::new(m.p)),
            #[cfg(target_arch = "x86_64")]
            Kernel::Ifma if m.p >> Wide::BITS != 0 => Code::IfmaLong(avx512()?),
            Kernel::Portable => Code::Portable,
            _ if m.p >> Wide::BITS != 0 => Code::Long(unit, Long::new(m)),
            #[cfg(target_arch = "x86_64")]
            Kernel::Ifma => Code::Ifma(avx512()?, Wide::new(m)),
            _ => Code::Wide(unit, Wide::new(m)),
        }))
    }

    #[inline]
    pub(crate) fn dot(&self, m: &Modulus, a: &[u64], b: &[u64]) -> u64 {
        match &self.0 {
            _ if a.len() < SHORT_VECTOR => portable::dot(m, a, b),
            Code::Narrow(unit, range) => unit.dot(range, m, a, b),
            Code::Wide(unit, range) => unit.dot(range, m, a, b),
            #[cfg(target_arch = "x86_64")]
            // SAFETY: `new` saw the instructions.
            Code::Ifma(..) => unsafe { ifma::dot(m, a, b) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: `new` saw the instructions.
            Code::IfmaLong(_) => unsafe { ifma_long::dot(m, a, b) },
            Code::Long(unit, _) => unit.long_dot(m, a, b),
            Code::Portable => portable::dot(m, a, b),
        }
    }

    /// The code in doubles for a modulus from 2²⁶ to 2⁵⁰, if there is any.
    #[inline]
    fn wide(&self) -> Option<(Unit, &Wide)> {
        match &self.0 {
            Code::Wide(unit, range) => Some((*unit, range)),
            #[cfg(target_arch = "x86_64")]
            Code::Ifma(simd, range) => Some((Unit::Avx512(*simd), range)),
            _ => None,
        }
    }

    /// The sum of two residues must fit half a word.
    pub(crate) fn has_pairs(&self, m: &Modulus) -> bool {
        matches!(self.0, Code::Narrow(..)) || self.wide().is_some() && m.p >> (u32::BITS - 1) == 0
    }

    pub(crate) fn paired_sums(&self, m: &Modulus, a: &[Column], b: &[u64]) -> Column {
        let sums = match (&self.0, self.wide()) {
            (Code::Narrow(unit, range), _) => unit.paired_sums(range, a, b),
            (_, Some((unit, range))) => unit.paired_sums(range, a, b),
            _ => panic!("the modulus has pairs"),
        };
        sums.map(|sum| m.reduce(sum))
    }

    #[inline]
    pub(crate) fn add_scaled(&self, m: &Modulus, y: &mut [u64], c: u64, x: &[u64]) {
        match &self.0 {
            Code::Narrow(unit, range) => unit.add_scaled(range, y, c, x),
            Code::Wide(unit, range) => unit.add_scaled(range, y, c, x),
            #[cfg(target_arch = "x86_64")]
            // SAFETY: `new` saw the instructions.
            Code::Ifma(..) => unsafe { ifma::add_scaled(m, y, c, x) },
            _ => portable::add_scaled(m, y, c, x),
        }
    }

    #[inline]
    pub(crate) fn scale(&self, m: &Modulus, v: &mut [u64], c: u64) {
        match (&self.0, self.wide()) {
            (Code::Narrow(unit, range), _) => unit.scale(range, v, c),
            (_, Some((unit, range))) => unit.scale(range, v, c),
            _ => portable::scale(m, v, c),
        }
    }

    pub(crate) fn scale_each(&self, m: &Modulus, v: &mut [u64], c: &[u64]) {
        match (&self.0, self.wide()) {
            (Code::Narrow(unit, range), _) => unit.scale_each(range, v, c),
            (_, Some((unit, range))) => unit.scale_each(range, v, c),
            _ => portable::scale_each(m, v, c),
        }
    }

    pub(crate) fn block_product(
        &self,
        m: &Modulus,
        shape: (usize, usize, usize),
        c: (&mut [u64], usize),
        sign: Accumulate,
        a: (&[u64], usize),
        b: (&[u64], usize),
    ) {
        use product::{DEPTH, Sum, tiled};
        let operands = Operands { shape, sign, a, b };
        match &self.0 {
            Code::Narrow(unit, range) => unit.block_product(range, c, operands),
            Code::Wide(unit, range) => unit.block_product(range, c, operands),
            Code::Long(unit, range) => unit.long_product(range, m, c, operands),
            #[cfg(target_arch = "x86_64")]
            Code::Ifma(simd, _) => {
                tiled((*simd, m, Sum::Paired, DEPTH), shape, c, sign, a, b, |a, b, c| {
                    // SAFETY: `new` saw the instructions.
                    unsafe { ifma::tile(m, a, b, c) }
                })
            }
            #[cfg(target_arch = "x86_64")]
            Code::IfmaLong(simd) => {
                tiled((*simd, m, Sum::Paired, DEPTH), shape, c, sign, a, b, |a, b, c| {
                    // SAFETY: `new` saw the instructions.
                    unsafe { ifma_long::tile(m, a, b, c) }
                })
            }
            Code::Portable => {
                let sums = (pulp::Scalar, m, Sum::Plain, DEPTH.min(m.depth));
                tiled(sums, shape, c, sign, a, b, |a, b, c| portable::tile(m, a, b, c))
            }
        }
    }
}
