//! The vector kernels of F_p, chosen at run time. This is the only `unsafe` code in `waring`.
//!
//! Each kernel has a dot product, y ← y + c·x, and one tile of a matrix product. All take
//! residues in [0, p) and return residues in [0, p).
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod ifma;
mod modulus;
mod portable;
mod product;

use std::str::FromStr;

pub(crate) use modulus::Modulus;

pub use product::Accumulate;

use crate::{Error, Kernel};

impl FromStr for Kernel {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match name.to_ascii_lowercase().as_str() {
            "ifma" | "avx512" => Ok(Self::Ifma),
            "avx2" => Ok(Self::Avx2),
            "portable" => Ok(Self::Portable),
            _ => Err(Error::UnknownKernel(name.into())),
        }
    }
}

/// The vector kernels need p below 2 to this power.
const VECTOR_BITS: u32 = 50;

/// Shorter vectors do not repay the sum across lanes.
const SHORT_VECTOR: usize = 12;

/// A kernel that the processor was seen to have, and that suits the modulus.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Supported(Kernel);

impl Supported {
    pub(crate) fn new(kernel: Kernel, p: u64) -> Result<Self, Error> {
        if !kernel.is_available() {
            return Err(Error::UnsupportedKernel(kernel));
        }
        Ok(Self(if p >> VECTOR_BITS == 0 { kernel } else { Kernel::Portable }))
    }

    #[inline]
    pub(crate) fn dot(self, m: &Modulus, a: &[u64], b: &[u64]) -> u64 {
        match self.0 {
            _ if a.len() < SHORT_VECTOR => portable::dot(m, a, b),
            #[cfg(target_arch = "x86_64")]
            // SAFETY: `new` saw the instructions.
            Kernel::Ifma => unsafe { ifma::dot(m, a, b) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: `new` saw the instructions.
            Kernel::Avx2 => unsafe { avx2::dot(m, a, b) },
            _ => portable::dot(m, a, b),
        }
    }

    /// AVX2 has no wide product, so without delayed reduction the scalar code serves it as well.
    #[inline]
    pub(crate) fn add_scaled(self, m: &Modulus, y: &mut [u64], c: u64, x: &[u64]) {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: `new` saw the instructions.
            Kernel::Ifma => unsafe { ifma::add_scaled(m, y, c, x) },
            _ => portable::add_scaled(m, y, c, x),
        }
    }

    pub(crate) fn block_product(
        self,
        m: &Modulus,
        shape: (usize, usize, usize),
        c: (&mut [u64], usize),
        sign: Accumulate,
        a: (&[u64], usize),
        b: (&[u64], usize),
    ) {
        use product::{Sum, tiled};
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Kernel::Ifma => tiled((m, Sum::Paired), shape, c, sign, a, b, |a, b, c| {
                // SAFETY: `new` saw the instructions.
                unsafe { ifma::tile(m, a, b, c) }
            }),
            #[cfg(target_arch = "x86_64")]
            Kernel::Avx2 => tiled((m, Sum::Plain), shape, c, sign, a, b, |a, b, c| {
                // SAFETY: `new` saw the instructions.
                unsafe { avx2::tile(m, a, b, c) }
            }),
            _ => tiled((m, Sum::Plain), shape, c, sign, a, b, |a, b, c| portable::tile(m, a, b, c)),
        }
    }
}
