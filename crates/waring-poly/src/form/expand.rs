//! The exact expansion of a form's polynomial, part by part.

use std::collections::BTreeMap;

use waring_arith::Monitor;
use waring_univariate::Poly;

use super::definition::Form;
use super::part::Part;
use crate::error::Error;
use crate::expansion::{
    Allowance, Expander, Expansion, Extension, Numbers, PaidRationals, Terms, by_power_of_theta,
    in_powers_of_theta, sum,
};
use crate::polynomial::{Polynomial, Symbol};

impl Form {
    /// The coefficients of 1, θ, θ², … in the polynomial itself, if expanding it fits an allowance.
    /// The unit is about one product of small terms, and 2²³ of them take a second or two.
    pub fn expand(&self, allowance: u64) -> Option<Poly<Expansion>> {
        self.try_expand(allowance, &Monitor::default()).ok()
    }

    /// The same, with [`Error::Spent`] if the allowance runs out. The monitor can cancel it.
    #[doc(hidden)]
    pub fn try_expand(&self, allowance: u64, monitor: &Monitor) -> Result<Poly<Expansion>, Error> {
        let allowance = Allowance::new(allowance, monitor);
        let q = PaidRationals(&allowance);
        // For each power of θ, its coefficient in each part.
        let mut summands = vec![Vec::new(); self.field_degree()];
        for part in &self.parts {
            let coefficients = expand_part(&q, &self.polynomial, part)?;
            if coefficients.len() > summands.len() {
                return Err(Error::Malformed("a coefficient that seemed rational is not"));
            }
            for (list, coefficient) in summands.iter_mut().zip(coefficients) {
                list.push(coefficient);
            }
        }
        let totals = summands.into_iter().map(|list| sum(&q, list));
        Ok(in_powers_of_theta(totals.collect::<Result<_, _>>()?))
    }
}

/// The coefficients of 1, θ, θ², … in a part, for the generator θ of its own coefficient field.
fn expand_part(q: &PaidRationals, f: &Polynomial, part: &Part) -> Result<Vec<Expansion>, Error> {
    let Some(coefficient_field) = &part.coefficient_field else {
        return Ok(vec![expand_summands(q, BTreeMap::new(), f, part)?]);
    };
    let k = Extension::new(q, coefficient_field.embedding().field().modulus())?;
    let mut symbols = BTreeMap::new();
    for (i, value) in part.symbols.iter().enumerate() {
        if !matches!(f.symbols()[i], Symbol::Root) {
            symbols.insert((f.variables() + i) as u32, value.to_vec());
        }
    }
    by_power_of_theta(q, expand_summands(&k, symbols, f, part)?)
}

fn expand_summands<N: Numbers>(
    numbers: &N,
    symbols: BTreeMap<u32, N::Elem>,
    f: &Polynomial,
    part: &Part,
) -> Result<Terms<N::Elem>, Error> {
    let expander = Expander::new(numbers, symbols);
    let mut total = Terms::new();
    for gates in part.summands(f) {
        total = sum(numbers, vec![total, expander.expand(gates)?])?;
    }
    Ok(total)
}
