//! Arithmetic on numbers in which every operation is paid for.

use std::slice;

use waring_arith::{Rational, Rationals, Ring};

use super::allowance::{self, Allowance};
use crate::error::Error;

/// A Q-algebra whose operations fail when the allowance is spent. The default element is 0.
///
/// Elements are reduced, except for a sum between [`add_product`](Self::add_product) and
/// [`reduce`](Self::reduce). So a long sum of products is reduced only once.
pub(crate) trait Numbers {
    type Elem: Default;

    fn allowance(&self) -> &Allowance<'_>;

    fn rational(&self, x: Rational) -> Self::Elem;

    fn is_zero(&self, a: &Self::Elem) -> bool;

    fn copy(&self, a: &Self::Elem) -> Result<Self::Elem, Error>;

    /// sum ← sum + a.
    fn add_to(&self, sum: &mut Self::Elem, a: &Self::Elem) -> Result<(), Error>;

    /// sum ← sum + a·b, not yet reduced.
    fn add_product(
        &self,
        sum: &mut Self::Elem,
        a: &Self::Elem,
        b: &Self::Elem,
    ) -> Result<(), Error>;

    fn reduce(&self, sum: &mut Self::Elem) -> Result<(), Error>;

    /// 1/a, or [`Error::DivisionByZero`] if a is not a unit.
    fn inverse(&self, a: &Self::Elem) -> Result<Self::Elem, Error>;

    fn int(&self, n: i64) -> Self::Elem {
        self.rational(n.into())
    }

    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Result<Self::Elem, Error> {
        self.allowance().pay(allowance::CALL)?;
        let mut product = Self::Elem::default();
        self.add_product(&mut product, a, b)?;
        self.reduce(&mut product)?;
        Ok(product)
    }

    fn neg(&self, a: &Self::Elem) -> Result<Self::Elem, Error> {
        self.mul(a, &self.int(-1))
    }

    /// aᵉ, by squaring.
    fn pow(&self, a: &Self::Elem, e: u32) -> Result<Self::Elem, Error> {
        if e == 0 {
            return Ok(self.int(1));
        }
        if e == 1 {
            return self.copy(a);
        }
        let root = self.pow(a, e / 2)?;
        let square = self.mul(&root, &root)?;
        if e.is_multiple_of(2) { Ok(square) } else { self.mul(&square, a) }
    }
}

/// Q, with its arithmetic charged to an allowance.
pub(crate) struct PaidRationals<'a>(pub(crate) &'a Allowance<'a>);

impl Numbers for PaidRationals<'_> {
    type Elem = Rational;

    fn allowance(&self) -> &Allowance<'_> {
        self.0
    }

    fn rational(&self, x: Rational) -> Rational {
        x
    }

    fn is_zero(&self, a: &Rational) -> bool {
        a.is_zero()
    }

    fn copy(&self, a: &Rational) -> Result<Rational, Error> {
        self.0.pay(allowance::copy_cost(a))?;
        Ok(a.clone())
    }

    fn add_to(&self, sum: &mut Rational, a: &Rational) -> Result<(), Error> {
        self.0.pay(allowance::sum_cost(sum, a))?;
        *sum += a;
        Ok(())
    }

    fn add_product(&self, sum: &mut Rational, a: &Rational, b: &Rational) -> Result<(), Error> {
        if a.is_zero() || b.is_zero() {
            return self.0.pay(allowance::VISIT);
        }
        if sum.is_integer() && a.is_integer() && b.is_integer() {
            // The sum may be far longer than the product, and is read once.
            let reading = sum.numer().as_limbs().len() as u64;
            self.0.pay(allowance::integer_product_cost(a.numer(), b.numer()) + reading)?;
            Rationals.add_scaled(slice::from_mut(sum), a, slice::from_ref(b));
            return Ok(());
        }
        self.0.pay(allowance::product_cost(a, b))?;
        let product = Rational::from(a * b);
        if sum.is_zero() {
            *sum = product;
            return Ok(());
        }
        self.add_to(sum, &product)
    }

    fn reduce(&self, _: &mut Rational) -> Result<(), Error> {
        Ok(())
    }

    fn inverse(&self, a: &Rational) -> Result<Rational, Error> {
        self.0.pay(allowance::copy_cost(a))?;
        Rationals.inv(a).ok_or(Error::DivisionByZero)
    }
}
