//! Numbers of a coefficient field, as terms in the field's own symbols.

use waring_arith::Rational;
use waring_univariate::Poly;

use crate::circuit::Circuit;
use crate::coefficients::CoefficientField;
use crate::error::Error;
use crate::polynomial::{Polynomial, Symbol};
use crate::sparse::Power;

/// How a polynomial in some variables writes its coefficients.
#[derive(Clone, Copy)]
pub struct Spelling<'a> {
    /// The number of variables. The symbols come after them.
    pub variables: usize,
    /// The field, unless that is Q.
    pub field: Option<&'a CoefficientField>,
}

impl Spelling<'_> {
    /// The terms that add up to c(θ) times a monomial.
    pub fn terms(&self, c: &Poly<Rational>, monomial: &[Power]) -> Vec<(Rational, Vec<Power>)> {
        let symbol = |i: usize, exponent: usize| Power {
            variable: (self.variables + i) as u32,
            exponent: exponent as u32,
        };
        let in_radicals = self.field.and_then(|field| field.in_radicals(c));
        let coordinates = in_radicals.as_deref().unwrap_or(c);
        let mut terms = Vec::new();
        for (j, x) in coordinates.iter().enumerate().filter(|(_, x)| !x.is_zero()) {
            let mut powers = monomial.to_vec();
            if in_radicals.is_some() {
                let factors = (0..usize::BITS as usize).filter(|i| j >> i & 1 == 1);
                powers.extend(factors.map(|i| symbol(i, 1)));
            } else if j > 0 {
                powers.push(symbol(0, j));
            }
            terms.push((x.clone(), powers));
        }
        terms
    }

    /// The polynomial of a circuit that is made of such terms.
    pub fn polynomial(&self, circuit: Circuit) -> Result<Polynomial, Error> {
        let symbols = match self.field.map(|field| (field, field.radicands())) {
            None => vec![],
            Some((_, Some(radicands))) => radicands.iter().cloned().map(Symbol::Sqrt).collect(),
            Some((field, None)) => vec![Symbol::Generator(field.clone())],
        };
        Polynomial::new(self.variables, symbols, circuit)
    }
}
