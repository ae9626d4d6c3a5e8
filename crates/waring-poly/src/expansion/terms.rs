//! Paid arithmetic on expanded polynomials.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::mem;

use waring_arith::Rational;

use super::allowance::{self, search_cost};
use super::numbers::{Numbers, PaidRationals};
use crate::error::Error;
use crate::sparse::Power;

/// An expanded polynomial: non-zero coefficients, on monomials with increasing variables.
pub type Expansion = BTreeMap<Vec<Power>, Rational>;

/// The same with coefficients of any type.
pub(crate) type Terms<E> = BTreeMap<Vec<Power>, E>;

/// Making room for a new term, and freeing it in the end.
const NEW_TERM: u64 = 3 * allowance::CALL;

/// Sorts the powers of a monomial, and joins those of the same variable.
pub(super) fn normalise(monomial: &mut Vec<Power>) {
    // This sort takes linear time on two sorted runs, which is what a product gives.
    monomial.sort();
    let mut kept = 0;
    for i in 0..monomial.len() {
        if kept > 0 && monomial[kept - 1].variable == monomial[i].variable {
            monomial[kept - 1].exponent += monomial[i].exponent;
        } else {
            monomial[kept] = monomial[i];
            kept += 1;
        }
    }
    monomial.truncate(kept);
}

/// Overwrites `product` with u·v.
pub(super) fn multiply_monomials(product: &mut Vec<Power>, u: &[Power], v: &[Power]) {
    product.clear();
    product.extend_from_slice(u);
    product.extend_from_slice(v);
    normalise(product);
}

/// Adds c times a normalised monomial.
pub(super) fn add_term<N: Numbers>(
    numbers: &N,
    sum: &mut Terms<N::Elem>,
    monomial: Vec<Power>,
    c: N::Elem,
) -> Result<(), Error> {
    numbers.allowance().pay(search_cost(monomial.len(), sum.len()))?;
    if numbers.is_zero(&c) {
        return Ok(());
    }
    match sum.entry(monomial) {
        Entry::Vacant(place) => {
            place.insert(c);
        }
        Entry::Occupied(mut term) => {
            numbers.add_to(term.get_mut(), &c)?;
            if numbers.is_zero(term.get()) {
                term.remove();
            }
        }
    }
    Ok(())
}

/// The sum. Terms move from the shorter polynomial to the longer, so that a deep circuit takes
/// nearly linear time.
pub(crate) fn sum<N: Numbers>(
    numbers: &N,
    summands: Vec<Terms<N::Elem>>,
) -> Result<Terms<N::Elem>, Error> {
    let mut total = Terms::new();
    for mut summand in summands {
        if summand.len() > total.len() {
            mem::swap(&mut summand, &mut total);
        }
        for (monomial, c) in summand {
            add_term(numbers, &mut total, monomial, c)?;
        }
    }
    Ok(total)
}

/// The product, term by term.
pub(super) fn product<N: Numbers>(
    numbers: &N,
    a: &Terms<N::Elem>,
    b: &Terms<N::Elem>,
) -> Result<Terms<N::Elem>, Error> {
    let allowance = numbers.allowance();
    // A first payment for every pair refuses a hopeless product at once.
    let pairs = (a.len() as u64).saturating_mul(b.len() as u64);
    allowance.pay(pairs.saturating_add(1).saturating_mul(allowance::CALL))?;

    let mut product = Terms::new();
    let mut monomial = Vec::new();
    for (u, c) in a {
        for (v, d) in b {
            allowance.pay(search_cost(u.len() + v.len(), product.len()))?;
            multiply_monomials(&mut monomial, u, v);
            if let Some(total) = product.get_mut(&monomial) {
                numbers.add_product(total, c, d)?;
            } else {
                allowance.pay(NEW_TERM + search_cost(monomial.len(), product.len()))?;
                let total = product.entry(monomial.clone()).or_default();
                numbers.add_product(total, c, d)?;
            }
        }
    }
    for c in product.values_mut() {
        numbers.reduce(c)?;
    }
    product.retain(|_, c| !numbers.is_zero(c));
    Ok(product)
}

/// aᵉ. Squaring pays only for a single term: a sum is cheaper to multiply in one factor at a time.
pub(super) fn power<N: Numbers>(
    numbers: &N,
    a: &Terms<N::Elem>,
    e: u32,
) -> Result<Terms<N::Elem>, Error> {
    if e > 0 && a.len() <= 1 {
        return termwise_power(numbers, a, e);
    }
    let mut power = Terms::from([(vec![], numbers.int(1))]);
    for _ in 0..e {
        power = product(numbers, &power, a)?;
    }
    Ok(power)
}

/// The sum of the e-th powers of the terms, for e ≥ 1.
fn termwise_power<N: Numbers>(
    numbers: &N,
    a: &Terms<N::Elem>,
    e: u32,
) -> Result<Terms<N::Elem>, Error> {
    let mut power = Terms::new();
    for (monomial, c) in a {
        numbers.allowance().pay(NEW_TERM)?;
        let raised = monomial.iter().map(|p| Power { exponent: p.exponent * e, ..*p }).collect();
        add_term(numbers, &mut power, raised, numbers.pow(c, e)?)?;
    }
    Ok(power)
}

/// The inverse of a constant.
pub(super) fn inverse<N: Numbers>(
    numbers: &N,
    a: &Terms<N::Elem>,
) -> Result<Terms<N::Elem>, Error> {
    match a.last_key_value() {
        // The empty monomial sorts first, so it is last only in a constant.
        Some((monomial, c)) if monomial.is_empty() => {
            Ok(Terms::from([(vec![], numbers.inverse(c)?)]))
        }
        _ => Err(Error::DivisionByZero),
    }
}

/// Turns a polynomial with coefficients in Q(θ) into the coefficients of 1, θ, θ², ….
pub(crate) fn by_power_of_theta(
    q: &PaidRationals,
    terms: Terms<Vec<Rational>>,
) -> Result<Vec<Expansion>, Error> {
    let length = terms.values().map(Vec::len).max().unwrap_or(0);
    let mut coefficients = vec![Expansion::new(); length];
    for (monomial, coordinates) in terms {
        for (coefficient, c) in coefficients.iter_mut().zip(coordinates) {
            add_term(q, coefficient, monomial.clone(), c)?;
        }
    }
    Ok(coefficients)
}
