//! How the terms are stored.

use std::collections::HashMap;
use std::ops::Range;

use waring_arith::{Integer, PackedIntegers, Rational, SignedLimbs, bit_length};

use super::monomials::MonomialList;
use super::power::Power;
use super::stretch::Stretch;
use crate::error::Error;

/// A sum of terms with rational coefficients.
///
/// Terms may come in any order and may repeat, and so may the powers within a term. Nothing
/// needs them sorted, so reading a polynomial takes time in proportion to its length.
#[derive(Clone, Debug, Default)]
pub struct SparsePolynomial {
    pub(super) numerators: PackedIntegers,
    /// The distinct denominators other than 1, numbered from 1.
    pub(super) denominators: HashMap<Integer, u32>,
    /// The number of each term's denominator. 0, or no entry, stands for 1.
    denominator_of: Vec<u32>,
    monomials: MonomialList,
}

/// Bounds on the bit lengths of the coefficients of a list of terms.
pub(crate) struct CoefficientBits {
    pub(crate) largest_numerator: u64,
    pub(crate) largest_denominator: u64,
    pub(crate) common_denominator: u64,
}

/// The number of terms that is worth a thread's while.
pub(crate) const RUN: usize = 1 << 12;

impl SparsePolynomial {
    /// The polynomial with a single term.
    pub fn term(coefficient: impl Into<Rational>, monomial: &[Power]) -> Self {
        let mut term = Self::default();
        term.push(coefficient, monomial);
        term
    }

    /// Adds a term.
    pub fn push(&mut self, coefficient: impl Into<Rational>, monomial: &[Power]) {
        let (numerator, denominator) = coefficient.into().into_numer_denom();
        self.push_fraction(numerator, &denominator, monomial);
    }

    /// Adds a term whose coefficient need not be in lowest terms. Panics on a zero denominator.
    pub fn push_fraction(&mut self, numerator: Integer, denominator: &Integer, monomial: &[Power]) {
        assert!(!denominator.is_zero(), "the denominator is not zero");
        if *denominator != 1 {
            let number = self.register(denominator);
            self.denominator_of.resize(self.len(), 0);
            self.denominator_of.push(number);
        }
        self.numerators.push(numerator);
        self.monomials.push(monomial);
    }

    /// Adds a term with a small integer coefficient, without allocating.
    #[inline]
    pub fn push_word(&mut self, coefficient: i64, monomial: &[Power]) {
        self.numerators.push_word(coefficient);
        self.monomials.push(monomial);
    }

    /// The same for any integer coefficient.
    #[doc(hidden)]
    #[inline]
    pub fn push_limbs(&mut self, coefficient: SignedLimbs, monomial: &[Power]) {
        self.numerators.push_limbs(coefficient);
        self.monomials.push(monomial);
    }

    /// Adds all the terms of another polynomial.
    pub fn append(&mut self, other: Self) {
        if !other.denominator_of.is_empty() {
            let mut numbers = vec![0; other.denominators.len() + 1];
            for (denominator, &number) in &other.denominators {
                numbers[number as usize] = self.register(denominator);
            }
            self.denominator_of.resize(self.len(), 0);
            self.denominator_of.extend(other.denominator_of.iter().map(|&k| numbers[k as usize]));
        }
        self.monomials.append(other.monomials);
        self.numerators.append(other.numerators);
    }

    /// Makes room for so many more terms, with so many powers in all.
    #[doc(hidden)]
    pub fn reserve(&mut self, terms: usize, powers: usize) {
        self.numerators.reserve(terms);
        self.monomials.reserve(terms, powers);
    }

    /// Makes room for the terms so far to be added this many times over.
    #[doc(hidden)]
    pub fn reserve_copies(&mut self, copies: usize) {
        self.numerators.reserve(copies * self.len());
        self.monomials.reserve_copies(copies);
    }

    /// Replaces each variable v by `index[v]`.
    pub fn rename(&mut self, index: &[u32]) {
        self.monomials.rename(index);
    }

    /// Rewrites each monomial, and drops the terms for which there is none.
    pub fn map_monomials(&self, mut map: impl FnMut(&[Power]) -> Option<Vec<Power>>) -> Self {
        let mut image = Self::default();
        for (coefficient, monomial) in self.terms() {
            if let Some(monomial) = map(monomial) {
                image.push(coefficient, &monomial);
            }
        }
        image
    }

    /// The number of terms, as written.
    pub fn len(&self) -> usize {
        self.numerators.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.numerators.is_empty()
    }

    /// The monomials, as written.
    pub fn monomials(&self) -> impl Iterator<Item = &[Power]> {
        self.monomials.iter()
    }

    /// Every power that some term has, with or without repeats.
    #[doc(hidden)]
    pub fn powers(&self) -> &[Power] {
        self.monomials.powers()
    }

    /// A run of terms, as they are stored.
    #[inline]
    pub(crate) fn stretches(&self, run: Range<usize>) -> impl Iterator<Item = Stretch<'_>> {
        self.monomials.stretches(run)
    }

    /// Shows the index and the monomial of each term of a run, and keeps no copy.
    #[inline]
    pub(crate) fn for_each_monomial(
        &self,
        run: Range<usize>,
        mut visitor: impl FnMut(usize, &[Power]),
    ) {
        for stretch in self.stretches(run) {
            stretch.for_each(&mut visitor);
        }
    }

    /// The indices of the terms, in runs of this length.
    pub(crate) fn runs(&self, length: usize) -> impl Iterator<Item = Range<usize>> {
        (0..self.len()).step_by(length).map(move |start| start..self.len().min(start + length))
    }

    /// The terms, as written.
    pub fn terms(&self) -> impl Iterator<Item = (Rational, &[Power])> {
        let denominators = self.per_denominator(Integer::from(1), Integer::clone);
        self.monomials().enumerate().map(move |(i, monomial)| {
            let mut numerator = Integer::new();
            self.numerators.copy_to(i, &mut numerator);
            let denominator = &denominators[self.denominator(i)];
            (Rational::from((numerator, denominator)), monomial)
        })
    }

    /// Checks that every term has this degree, in the first n variables.
    pub(crate) fn check_form(&self, n: usize, degree: u32) -> Result<(), Error> {
        if self.powers().iter().any(|power| power.variable as usize >= n) {
            return Err(Error::Malformed("a term uses an undeclared variable"));
        }
        let total = |m: &[Power]| m.iter().map(|power| u64::from(power.exponent)).sum::<u64>();
        let mut homogeneous = true;
        self.for_each_monomial(0..self.len(), |_, m| homogeneous &= total(m) == u64::from(degree));
        if homogeneous { Ok(()) } else { Err(Error::NotAForm(degree)) }
    }

    /// A bound on the bits of a numerator and its denominator.
    #[doc(hidden)]
    pub fn longest_coefficient(&self) -> u64 {
        let bits = self.coefficient_bits();
        bits.largest_numerator + bits.largest_denominator
    }

    pub(crate) fn coefficient_bits(&self) -> CoefficientBits {
        let denominators = self.denominators.keys().map(bit_length);
        CoefficientBits {
            largest_numerator: self.numerators.bits(),
            largest_denominator: denominators.clone().max().unwrap_or(0),
            common_denominator: denominators.sum(),
        }
    }

    /// A table indexed by the number of a denominator, with `one` for the denominator 1.
    pub(super) fn per_denominator<T: Clone>(
        &self,
        one: T,
        entry: impl Fn(&Integer) -> T,
    ) -> Vec<T> {
        let mut table = vec![one; self.denominators.len() + 1];
        for (denominator, &number) in &self.denominators {
            table[number as usize] = entry(denominator);
        }
        table
    }

    /// The number of the denominator of term i.
    #[inline]
    pub(super) fn denominator(&self, i: usize) -> usize {
        self.denominator_of.get(i).map_or(0, |&number| number as usize)
    }

    /// The number of a denominator, which is given the next one if it is new.
    fn register(&mut self, denominator: &Integer) -> u32 {
        if let Some(&number) = self.denominators.get(denominator) {
            return number;
        }
        let number = self.denominators.len() as u32 + 1;
        self.denominators.insert(denominator.clone(), number);
        number
    }
}
