//! Expansions as a ring, for callers who evaluate their own formulas in it.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use waring_arith::{Integer, Rational, Rationals, Ring};
use waring_univariate::Poly;

use super::terms::{Expansion, multiply_monomials};
use crate::sparse::Power;

/// The ring Q\[x₁, x₂, …\]. Evaluating anything at its [variables](Self::variable) expands it.
///
/// Each operation draws on an allowance, in units of about one product of small terms. An exponent
/// past 2³² spends all of it. Results are then meaningless and cost nothing: ask
/// [`is_spent`](Self::is_spent) at the end. Each is 1 unless it must be 0, and every one but 0 has
/// an inverse, so that an algorithm that divides still comes to its end.
#[derive(Clone, Copy, Debug)]
pub struct Expansions<'a>(pub &'a AtomicU64);

/// The polynomial in θ with these coefficients.
pub(crate) fn in_powers_of_theta(coefficients: Vec<Expansion>) -> Poly<Expansion> {
    // The ring is asked only which coefficients are 0, and that takes no allowance.
    Poly::new(&Expansions(&AtomicU64::new(0)), coefficients)
}

impl Expansions<'_> {
    /// The variable with this index.
    pub fn variable(&self, index: usize) -> Expansion {
        [(vec![Power { variable: index as u32, exponent: 1 }], 1.into())].into()
    }

    /// Whether the allowance has run out.
    pub fn is_spent(&self) -> bool {
        self.0.load(Relaxed) == 0
    }

    /// Pays for handling so many terms of so many bits, and says whether anything is left.
    fn pay(&self, terms: usize, bits: u64) -> bool {
        /// Arithmetic on this many bits costs about as much as handling a monomial.
        const BITS_PER_UNIT: u64 = 512;
        let cost = (terms as u64).saturating_mul(1 + bits / BITS_PER_UNIT);
        self.0.update(Relaxed, Relaxed, |left| left.saturating_sub(cost)) > cost
    }

    /// Pays for a product, and says whether anything is left.
    fn pay_for_product(&self, a: &Expansion, b: &Expansion) -> bool {
        if highest_exponent(a).checked_add(highest_exponent(b)).is_none() {
            self.0.store(0, Relaxed);
        }
        self.pay(a.len().saturating_mul(b.len()), self.bits(a) + self.bits(b))
    }

    /// What stands for a result that was not paid for.
    fn unpaid(&self, is_zero: bool) -> Expansion {
        self.int((!is_zero).into())
    }
}

fn highest_exponent(a: &Expansion) -> u32 {
    a.keys().flatten().map(|power| power.exponent).max().unwrap_or(0)
}

fn add_term(sum: &mut Expansion, monomial: &[Power], c: &Rational) {
    let Some(total) = sum.get_mut(monomial) else {
        sum.insert(monomial.to_vec(), c.clone());
        return;
    };
    *total += c;
    if total.is_zero() {
        sum.remove(monomial);
    }
}

impl Ring for Expansions<'_> {
    type Elem = Expansion;

    fn integer(&self, n: &Integer) -> Expansion {
        if n.is_zero() { Expansion::new() } else { [(vec![], n.into())].into() }
    }

    fn is_zero(&self, a: &Expansion) -> bool {
        a.is_empty()
    }

    fn add(&self, a: &Expansion, b: &Expansion) -> Expansion {
        let mut sum = a.clone();
        self.add_to(&mut sum, b);
        sum
    }

    fn add_to(&self, a: &mut Expansion, b: &Expansion) {
        if self.is_spent() || !self.pay(b.len(), self.bits(b)) {
            *a = self.unpaid(a.is_empty() && b.is_empty());
            return;
        }
        for (monomial, c) in b {
            add_term(a, monomial, c);
        }
    }

    fn neg(&self, a: &Expansion) -> Expansion {
        self.mul(a, &self.int(-1))
    }

    fn mul(&self, a: &Expansion, b: &Expansion) -> Expansion {
        if self.is_spent() || !self.pay_for_product(a, b) {
            return self.unpaid(a.is_empty() || b.is_empty());
        }
        let mut product = Expansion::new();
        let mut monomial = Vec::new();
        for (u, c) in a {
            for (v, d) in b {
                multiply_monomials(&mut monomial, u, v);
                add_term(&mut product, &monomial, &(c * d).into());
            }
        }
        product
    }

    /// Squaring pays only for a single term. A sum is cheaper to multiply in one factor at a time.
    fn pow(&self, a: &Expansion, e: u64) -> Expansion {
        match e {
            0 => self.one(),
            1 => a.clone(),
            _ if a.len() > 1 => {
                let factors = (1..e).take_while(|_| !self.is_spent());
                factors.fold(a.clone(), |power, _| self.mul(&power, a))
            }
            _ => self.mul(&self.pow(&self.mul(a, a), e / 2), &self.pow(a, e % 2)),
        }
    }

    fn inv(&self, a: &Expansion) -> Option<Expansion> {
        if self.is_spent() {
            return (!a.is_empty()).then(|| self.one());
        }
        if a.len() != 1 {
            return None;
        }
        let constant = a.get(&Vec::new())?;
        Some([(vec![], Rationals.inv(constant)?)].into())
    }

    fn bits(&self, a: &Expansion) -> u64 {
        a.values().map(|c| Rationals.bits(c)).max().unwrap_or(0)
    }
}
