//! Paid arithmetic with a root adjoined.
//!
//! A polynomial in the root is the list of its coefficients, constant first and the last not 0.

use std::mem;

use waring_arith::Rational;

use super::allowance::{self, Allowance};
use super::numbers::Numbers;
use crate::error::Error;

/// F\[t\]/(q), for a field F and a monic q of degree m ≥ 1.
pub(crate) struct Extension<'a, F: Numbers> {
    base: &'a F,
    modulus: Vec<F::Elem>,
}

/// A remainder in Euclid's algorithm on q and a. It is `cofactor`·a modulo q.
struct Remainder<E> {
    value: Vec<E>,
    cofactor: Vec<E>,
}

impl<'a, F: Numbers> Extension<'a, F> {
    /// Adjoins a root of a polynomial that need not be monic.
    pub(crate) fn new(base: &'a F, modulus: &[F::Elem]) -> Result<Self, Error> {
        let [_, .., leading] = modulus else { return Err(Error::DivisionByZero) };
        Ok(Self { base, modulus: scaled(base, modulus, &base.inverse(leading)?)? })
    }

    /// The class of an element of F.
    pub(super) fn constant(&self, c: F::Elem) -> Vec<F::Elem> {
        if self.base.is_zero(&c) { vec![] } else { vec![c] }
    }

    /// The class of t.
    pub(super) fn root(&self) -> Result<Vec<F::Elem>, Error> {
        let mut t = vec![self.base.int(0), self.base.int(1)];
        self.reduce(&mut t)?;
        Ok(t)
    }

    /// The traces of the first `count` ≤ m powers of t, by Newton's identities.
    pub(super) fn traces(&self, count: usize) -> Result<Vec<F::Elem>, Error> {
        let base = self.base;
        let q = &self.modulus;
        let m = q.len() - 1;
        let mut traces = vec![base.int(m as i64)];
        for k in 1..count {
            let mut sum = dot(base, &q[m - k + 1..m], &traces[1..])?;
            base.add_to(&mut sum, &base.mul(&base.int(k as i64), &q[m - k])?)?;
            traces.push(base.neg(&sum)?);
        }
        Ok(traces)
    }

    /// Takes multiples of a monic `divisor` from `dividend`, until its degree is the lower.
    fn divide(
        &self,
        dividend: &mut Remainder<F::Elem>,
        divisor: &Remainder<F::Elem>,
    ) -> Result<(), Error> {
        let minus_quotient = take_remainder(self.base, &mut dividend.value, &divisor.value)?;
        self.add_product(&mut dividend.cofactor, &minus_quotient, &divisor.cofactor)?;
        self.reduce(&mut dividend.cofactor)
    }
}

impl<F: Numbers> Numbers for Extension<'_, F> {
    type Elem = Vec<F::Elem>;

    fn allowance(&self) -> &Allowance<'_> {
        self.base.allowance()
    }

    fn rational(&self, x: Rational) -> Self::Elem {
        self.constant(self.base.rational(x))
    }

    fn is_zero(&self, a: &Self::Elem) -> bool {
        a.is_empty()
    }

    fn copy(&self, a: &Self::Elem) -> Result<Self::Elem, Error> {
        self.allowance().pay(allowance::CALL)?;
        a.iter().map(|c| self.base.copy(c)).collect()
    }

    fn add_to(&self, sum: &mut Self::Elem, a: &Self::Elem) -> Result<(), Error> {
        pad(self.base, sum, a.len())?;
        for (total, c) in sum.iter_mut().zip(a) {
            self.base.add_to(total, c)?;
        }
        trim(self.base, sum);
        Ok(())
    }

    fn add_product(
        &self,
        sum: &mut Self::Elem,
        a: &Self::Elem,
        b: &Self::Elem,
    ) -> Result<(), Error> {
        if a.is_empty() || b.is_empty() {
            return self.allowance().pay(allowance::VISIT);
        }
        pad(self.base, sum, a.len() + b.len() - 1)?;
        for (k, c) in a.iter().enumerate() {
            add_multiple(self.base, &mut sum[k..], c, b)?;
        }
        Ok(())
    }

    fn reduce(&self, sum: &mut Self::Elem) -> Result<(), Error> {
        take_remainder(self.base, sum, &self.modulus)?;
        Ok(())
    }

    /// Euclid's algorithm. Each remainder is made monic, which keeps its coefficients short.
    fn inverse(&self, a: &Self::Elem) -> Result<Self::Elem, Error> {
        let base = self.base;
        let mut previous = Remainder { value: self.copy(&self.modulus)?, cofactor: vec![] };
        let mut current = Remainder { value: self.copy(a)?, cofactor: self.int(1) };
        while let Some(leading) = current.value.last() {
            let unit = base.inverse(leading)?;
            current.value = scaled(base, &current.value, &unit)?;
            current.cofactor = scaled(base, &current.cofactor, &unit)?;
            if current.value.len() == 1 {
                return Ok(current.cofactor);
            }
            self.divide(&mut previous, &current)?;
            mem::swap(&mut previous, &mut current);
        }
        Err(Error::DivisionByZero)
    }
}

/// Σ aᵢbᵢ, over the shorter of the two.
pub(super) fn dot<F: Numbers>(base: &F, a: &[F::Elem], b: &[F::Elem]) -> Result<F::Elem, Error> {
    let mut sum = F::Elem::default();
    for (a, b) in a.iter().zip(b) {
        base.add_product(&mut sum, a, b)?;
    }
    base.reduce(&mut sum)?;
    Ok(sum)
}

/// Extends a list with zeros to at least the given length.
pub(super) fn pad<F: Numbers>(base: &F, a: &mut Vec<F::Elem>, length: usize) -> Result<(), Error> {
    let missing = length.saturating_sub(a.len());
    base.allowance().pay(allowance::VISIT + missing as u64 * allowance::CALL)?;
    a.resize_with(a.len() + missing, F::Elem::default);
    Ok(())
}

/// Replaces a by its remainder modulo a monic divisor, and returns minus the quotient. The
/// coefficients of a need not be reduced, and those of the results are.
fn take_remainder<F: Numbers>(
    base: &F,
    a: &mut Vec<F::Elem>,
    divisor: &[F::Elem],
) -> Result<Vec<F::Elem>, Error> {
    let degree = divisor.len() - 1;
    let mut minus_quotient = Vec::new();
    for k in (degree..a.len()).rev() {
        base.reduce(&mut a[k])?;
        let factor = base.neg(&a[k])?;
        add_multiple(base, &mut a[k - degree..k], &factor, divisor)?;
        minus_quotient.push(factor);
    }
    minus_quotient.reverse();
    a.truncate(degree);
    for c in a.iter_mut() {
        base.reduce(c)?;
    }
    trim(base, a);
    Ok(minus_quotient)
}

/// y ← y + c·x over the shorter of the two, not yet reduced.
fn add_multiple<F: Numbers>(
    base: &F,
    y: &mut [F::Elem],
    c: &F::Elem,
    x: &[F::Elem],
) -> Result<(), Error> {
    if base.is_zero(c) {
        return base.allowance().pay(allowance::VISIT);
    }
    for (y, x) in y.iter_mut().zip(x) {
        base.add_product(y, c, x)?;
    }
    Ok(())
}

fn scaled<F: Numbers>(base: &F, a: &[F::Elem], unit: &F::Elem) -> Result<Vec<F::Elem>, Error> {
    a.iter().map(|c| base.mul(c, unit)).collect()
}

fn trim<F: Numbers>(base: &F, a: &mut Vec<F::Elem>) {
    while a.last().is_some_and(|c| base.is_zero(c)) {
        a.pop();
    }
}
