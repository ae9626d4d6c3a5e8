//! Whether the Hessians of a pencil are reduced from exact ones, or found anew at each prime.

use waring_poly::ScaledMatrix;

use crate::error::Error;
use crate::input::probe::Hessians;

/// Primes after which one exact pass over a list of terms has repaid itself.
const EXACT_TERMS_AFTER: usize = 4;

/// The same for a circuit, whose exact derivatives cost far more than its modular ones.
const EXACT_CIRCUIT_AFTER: usize = 256;

/// Primes that each degree of a circuit adds to the cost of its exact pass.
const PRIMES_PER_DEGREE: usize = 4;

/// The most bits that an exact matrix may take.
const EXACT_BITS: u64 = 1 << 33;

/// Where the matrices modulo a prime come from.
pub(super) enum Supply<'a> {
    /// Reduce these.
    Exact(&'a [ScaledMatrix; 2]),
    /// Differentiate the input again.
    Modular,
}

impl<'a> Supply<'a> {
    /// The exact matrices, unless they would be too large.
    pub(super) fn prefer_exact(hessians: &'a Hessians<2>) -> Result<Self, Error> {
        let entries = (hessians.f.variables() as u64).pow(2);
        if hessians.is_exact() || entries.saturating_mul(hessians.entry_bits()) <= EXACT_BITS {
            Ok(Self::Exact(hessians.exact()?))
        } else {
            Ok(Self::Modular)
        }
    }

    /// The cheaper supply, given how many primes have been asked for in all.
    pub(super) fn cheapest(hessians: &'a Hessians<2>, primes: usize) -> Result<Self, Error> {
        if hessians.is_exact() || is_repaid(hessians, primes) {
            Self::prefer_exact(hessians)
        } else {
            Ok(Self::Modular)
        }
    }
}

/// Whether this many modular passes cost as much as one exact pass.
fn is_repaid(hessians: &Hessians<2>, primes: usize) -> bool {
    let Some(form) = hessians.f.explicit() else { return false };
    let polynomial = form.polynomial();
    let d = hessians.f.degree() as usize;
    if polynomial.as_sparse().is_some() {
        return primes > EXACT_TERMS_AFTER && primes >= d;
    }
    polynomial.symbols().is_empty() && primes > EXACT_CIRCUIT_AFTER.max(PRIMES_PER_DEGREE * d)
}
