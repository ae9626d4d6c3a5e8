//! The terms and atoms of an enclosure as decimals.

use waring_arith::{Monitor, Ring};
use waring_poly::CoefficientField;
use waring_univariate::Balls;

use super::atoms::{Atom, all_monic, atom_of};
use super::number::{DecimalTerm, bits_for};
use super::orbits::{decimal_terms, of_discs};
use crate::enclosure::{Enclosure, GUARD_BITS};
use crate::error::Error;
use crate::piece::Ground;
use crate::terms::ComplexTerm;

/// An enclosure that is proved, with what it takes to round its terms.
pub struct EnclosedDecimals<'a> {
    /// Its exact terms come first.
    pub enclosure: &'a Enclosure,
    /// The field of the input's coefficients, unless that is Q.
    pub coefficient_field: Option<&'a CoefficientField>,
    /// The degree d.
    pub degree: u32,
    /// To round, at most as many as the enclosure was made for.
    pub digits: u32,
    /// Reports progress.
    pub monitor: &'a Monitor,
}

impl EnclosedDecimals<'_> {
    /// As [`decimal_terms`].
    pub fn terms(&self) -> Result<Vec<DecimalTerm>, Error> {
        let mut terms = decimal_terms(
            &self.enclosure.orbits,
            self.coefficient_field,
            self.digits,
            self.monitor,
        )?;
        terms.extend(self.discs()?.iter().map(|term| of_discs(term, self.digits)));
        Ok(terms)
    }

    /// As [`decimal_atoms`](crate::decimal_atoms).
    pub fn atoms(&self) -> Result<Vec<Atom>, Error> {
        let orbits = all_monic(&self.enclosure.orbits, self.degree);
        let mut terms = decimal_terms(&orbits, self.coefficient_field, self.digits, self.monitor)?;
        terms.extend(self.monic_discs()?.iter().map(|term| of_discs(term, self.digits)));
        Ok(terms.into_iter().map(atom_of).collect())
    }

    pub(crate) fn discs(&self) -> Result<Vec<ComplexTerm>, Error> {
        let ground = Ground::new(self.coefficient_field);
        let mut terms = Vec::new();
        for block in &self.enclosure.blocks {
            terms.extend(block.complex_terms(&ground)?);
        }
        Ok(terms)
    }

    /// The terms with l₀ = 1. If l₀ is 0, the whole linear form becomes 0, which stands for no node.
    pub(crate) fn monic_discs(&self) -> Result<Vec<ComplexTerm>, Error> {
        let balls = Balls::new(bits_for(self.digits) + GUARD_BITS);
        let mut terms = self.discs()?;
        for term in &mut terms {
            let lead = term.linear_form[0].clone();
            if let Some(inverse) = balls.inv(&lead) {
                term.weight = balls.mul(&term.weight, &balls.pow(&lead, self.degree.into()));
                balls.scale(&mut term.linear_form, &inverse);
            } else if balls.is_zero(&lead) {
                term.linear_form.fill(balls.zero());
            }
        }
        Ok(terms)
    }
}
