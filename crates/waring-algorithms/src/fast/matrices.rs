//! The two symmetric matrices of a pencil, over Q.

use waring_poly::ScaledMatrix;

use crate::error::Error;
use crate::probe::Hessians;

/// Primes after which one exact pass over a list of terms has repaid itself.
const EXACT_TERMS_AFTER: usize = 4;

/// The same for a circuit, whose exact derivatives cost far more than its modular ones.
const EXACT_CIRCUIT_AFTER: usize = 256;

/// Primes that each degree of a circuit adds to the cost of its exact pass.
const PRIMES_PER_DEGREE: usize = 4;

/// The most bits that an exact matrix may take.
const EXACT_BITS: u64 = 1 << 33;

/// Σ αᵢ·lᵢ(x)ᵈ⁻²ᵏ·vᵢvᵢᵀ at two points x = a and x = b, where vᵢ lists the monomials of degree k in lᵢ.
pub(crate) enum Matrices<'a> {
    /// k = 1, and both are d(d − 1) times too large.
    Hessians(Hessians<'a, 2>),
    Catalecticants(Catalecticants),
}

pub(crate) struct Catalecticants {
    pub(crate) k: u32,
    pub(crate) points: [Vec<u64>; 2],
    pub(crate) pair: [ScaledMatrix; 2],
    /// Takes vᵢ to lᵢ(a)ᵏ⁻¹·lᵢ.
    pub(crate) contraction: ScaledMatrix,
}

/// Where the matrices modulo a prime come from.
pub(super) enum Source<'m, 'a> {
    /// Reduce these.
    Exact(&'m [ScaledMatrix; 2]),
    /// Differentiate the input again.
    Modular(&'m Hessians<'a, 2>),
}

impl<'a> Matrices<'a> {
    /// The points a and b.
    pub(super) fn points(&self) -> &[Vec<u64>; 2] {
        match self {
            Self::Hessians(hessians) => &hessians.points,
            Self::Catalecticants(catalecticants) => &catalecticants.points,
        }
    }

    /// The degree k of the monomials that index the rows.
    pub(super) fn row_degree(&self) -> u32 {
        match self {
            Self::Hessians(_) => 1,
            Self::Catalecticants(catalecticants) => catalecticants.k,
        }
    }

    /// The factor by which the matrices are too large.
    pub(super) fn excess(&self, degree: u32) -> i64 {
        let d = i64::from(degree);
        match self {
            Self::Hessians(_) => d * (d - 1),
            Self::Catalecticants(_) => 1,
        }
    }

    /// The exact matrices, unless they would be too large.
    pub(super) fn prefer_exact(&self) -> Result<Source<'_, 'a>, Error> {
        let hessians = match self {
            Self::Hessians(hessians) => hessians,
            Self::Catalecticants(catalecticants) => return Ok(Source::Exact(&catalecticants.pair)),
        };
        let entries = (hessians.f.variables() as u64).pow(2);
        if hessians.is_exact() || entries.saturating_mul(hessians.entry_bits()) <= EXACT_BITS {
            Ok(Source::Exact(hessians.exact()?))
        } else {
            Ok(Source::Modular(hessians))
        }
    }

    /// The cheaper source, given how many primes have been asked for in all.
    pub(super) fn source(&self, primes: usize) -> Result<Source<'_, 'a>, Error> {
        match self {
            Self::Hessians(hessians) if !hessians.is_exact() && !is_repaid(hessians, primes) => {
                Ok(Source::Modular(hessians))
            }
            _ => self.prefer_exact(),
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
