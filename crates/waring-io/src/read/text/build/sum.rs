//! A sum in the making: its plain terms in one leaf, and its other summands.

use std::mem::{swap, take};

use waring_poly::{Circuit, Power, SparsePolynomial};

use crate::read::error::Result;
use crate::read::number::{Allowance, Number};

/// How often a term may be rewritten. Without a bound, Horner's form would take quadratic time.
const ROUNDS: u32 = 16;
/// The longest coefficients that are multiplied into a sum.
const SPREAD_BITS: u64 = 1 << 12;

#[derive(Default)]
pub(super) struct Sum {
    terms: SparsePolynomial,
    others: Vec<Circuit>,
    /// The powers in all of `terms`, its longest coefficient, and its most rewritten term.
    powers: u64,
    bits: u64,
    rounds: u32,
}

impl Sum {
    pub(super) fn of(circuit: Circuit) -> Self {
        Self { others: vec![circuit], ..Self::default() }
    }

    pub(super) fn of_terms(terms: SparsePolynomial) -> Self {
        let powers = terms.monomials().map(<[Power]>::len).sum::<usize>() as u64;
        Self { powers, bits: terms.longest_coefficient(), terms, ..Self::default() }
    }

    #[inline]
    pub(super) fn push(&mut self, coefficient: Number, monomial: &[Power]) {
        self.powers += monomial.len() as u64;
        self.bits = self.bits.max(coefficient.bits());
        coefficient.push_to(&mut self.terms, monomial);
    }

    /// The shorter list moves, so that any nesting of sums takes nearly linear time.
    pub(super) fn merge(&mut self, mut other: Self) {
        if other.size() > self.size() {
            swap(&mut self.terms, &mut other.terms);
        }
        if other.others.len() > self.others.len() {
            swap(&mut self.others, &mut other.others);
        }
        self.terms.append(other.terms);
        self.others.append(&mut other.others);
        self.powers += other.powers;
        self.bits = self.bits.max(other.bits);
        self.rounds = self.rounds.max(other.rounds);
    }

    /// Multiplies each term by one more, if that is cheap, and says whether it was. The words
    /// that it writes come out of `words_left`.
    pub(super) fn spread(
        &mut self,
        coefficient: &Number,
        monomial: &[Power],
        words_left: &mut u64,
        allowance: &mut Allowance,
    ) -> Result<bool> {
        let bits = self.bits + coefficient.bits();
        let words = self.powers + self.terms.len() as u64 * (monomial.len() as u64 + bits / 64);
        let cheap = self.rounds < ROUNDS && bits <= SPREAD_BITS && words <= *words_left;
        if !cheap || !self.others.is_empty() {
            return Ok(false);
        }
        *words_left -= words;
        let (old, mut product) = (take(self), Vec::new());
        self.rounds = old.rounds + 1;
        for (c, powers) in old.terms.terms() {
            product.clear();
            product.extend(powers.iter().chain(monomial));
            self.push(Number::from(c).times(coefficient.clone(), allowance)?, &product);
        }
        Ok(true)
    }

    pub(super) fn into_circuit(mut self) -> Circuit {
        if !self.terms.is_empty() {
            self.others.push(self.terms.into());
        }
        Circuit::sum(self.others)
    }

    fn size(&self) -> u64 {
        self.powers + self.terms.len() as u64
    }
}
