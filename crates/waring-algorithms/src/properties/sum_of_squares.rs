//! Whether Σ aᵢxᵢ², with every aᵢ > 0, is equivalent over Q to Σ xᵢ².
//!
//! By Hasse and Minkowski it is, exactly when ∏ aᵢ is a square and ∏ᵢ<ⱼ (aᵢ, aⱼ)ₚ = 1 at every prime.
//! Reciprocity takes care of p = 2. The other primes that matter divide some aᵢ, so unlike
//! everything else in this crate, the question needs integers factored.

use std::collections::BTreeSet;

use rug::integer::IsPrime;
use waring_arith::{Integer, Rational, bit_length};

/// `None` if a weight resists factoring, and the primes that were found raise no objection.
pub(super) fn is_equivalent(weights: &[Rational]) -> Option<bool> {
    let a: Vec<Integer> = weights.iter().map(|w| (w.numer() * w.denom()).into()).collect();
    if !a.iter().product::<Integer>().is_perfect_square() {
        return Some(false);
    }
    let mut factoring = Factoring { primes: BTreeSet::new(), steps: RHO_STEPS };
    let mut is_complete = true;
    for weight in weights {
        is_complete &= factoring.split(weight.numer().clone());
        is_complete &= factoring.split(weight.denom().clone());
    }
    if factoring.primes.iter().any(|p| p.is_odd() && hasse_invariant(&a, p) < 0) {
        return Some(false);
    }
    is_complete.then_some(true)
}

/// ∏ⱼ (a₁⋯aⱼ₋₁, aⱼ)ₚ, where (pᵅu, pᵝv)ₚ = (−1/p)ᵅᵝ·(u/p)ᵝ·(v/p)ᵅ for an odd p.
fn hasse_invariant(a: &[Integer], p: &Integer) -> i32 {
    let minus_one = Integer::from(-1).legendre(p);
    let mut invariant = 1;
    // Invariant: the product so far is pᵅ·u, up to squares. u and v stand for their symbols.
    let mut alpha = 0;
    let mut u: i32 = 1;
    for a in a {
        let (unit, valuation) = a.clone().remove_factor(p);
        let beta = valuation % 2;
        let v = unit.legendre(p);
        invariant *= minus_one.pow(alpha * beta) * u.pow(beta) * v.pow(alpha);
        alpha ^= beta;
        u *= v;
    }
    invariant
}

/// Steps of Pollard's method for all the weights together, enough for factors of about 32 bits.
const RHO_STEPS: u32 = 1 << 18;

/// Larger numbers are not even tested for primality.
const MAX_BITS: u64 = 1024;

/// Factors below this are found by trial division.
const SMALL: u32 = 256;

/// The effort of GMP's probable-prime test.
const PRIMALITY_ROUNDS: u32 = 64;

struct Factoring {
    primes: BTreeSet<Integer>,
    steps: u32,
}

impl Factoring {
    /// Adds the primes that may divide x an odd number of times, and returns whether that is all.
    fn split(&mut self, mut x: Integer) -> bool {
        for p in (2..SMALL).map(Integer::from).chain(self.primes.clone()) {
            if x.remove_factor_mut(&p) > 0 {
                self.primes.insert(p);
            }
        }
        if x.is_perfect_square() {
            return true;
        }
        if bit_length(&x) > MAX_BITS {
            return false;
        }
        if x.is_probably_prime(PRIMALITY_ROUNDS) != IsPrime::No {
            self.primes.insert(x);
            return true;
        }
        let Some(factor) = self.rho(&x) else { return false };
        let cofactor_splits = self.split(x / &factor);
        self.split(factor) && cofactor_splits
    }

    /// A proper factor of a composite n, unless the steps run out.
    fn rho(&mut self, n: &Integer) -> Option<Integer> {
        for c in 1u32.. {
            let step = |x: Integer| (x.square() + c) % n;
            let mut slow = Integer::from(2);
            let mut fast = Integer::from(2);
            let mut factor = Integer::from(1);
            while factor == 1 {
                self.steps = self.steps.checked_sub(1)?;
                slow = step(slow);
                fast = step(step(fast));
                factor = Integer::from(&slow - &fast).gcd(n);
            }
            if factor != *n {
                return Some(factor);
            }
        }
        None
    }
}
