//! Checking atoms, and the decimals of an enclosure, as the decimal terms of orbits are checked.

use waring_arith::Monitor;
use waring_poly::CoefficientField;

use super::check::Check;
use super::decimals::{verify_decimals, verify_with_discs};
use crate::decimals::{Atom, DecimalTerm, EnclosedDecimals, all_monic, term_of};
use crate::error::Error;
use crate::terms::Orbit;

/// Checks atoms against well-formed orbits, as [`verify_decimals`] checks terms.
pub fn verify_atoms(
    orbits: &[Orbit],
    coefficient_field: Option<&CoefficientField>,
    degree: u32,
    stated: &[Atom],
    digits: u32,
    monitor: &Monitor,
) -> Result<Check, Error> {
    let width = orbits.first().map_or(0, Orbit::width);
    let terms: Vec<DecimalTerm> = stated.iter().map(|atom| term_of(atom, width)).collect();
    verify_decimals(&all_monic(orbits, degree), coefficient_field, &terms, digits, monitor)
        .map(of_atoms)
}

/// A check of monic terms, as one of their atoms.
fn of_atoms(check: Check) -> Check {
    const FAULT: &str = "the atoms are not those of the orbits, to the stated number of digits";
    match check {
        Check::Fails(_) => Check::Fails(FAULT.into()),
        check => check,
    }
}

impl EnclosedDecimals<'_> {
    /// As [`verify_decimals`](crate::verify_decimals).
    pub fn verify_terms(&self, stated: &[DecimalTerm]) -> Result<Check, Error> {
        let orbits = &self.enclosure.orbits;
        verify_with_discs(
            orbits,
            &self.discs()?,
            self.coefficient_field,
            stated,
            self.digits,
            self.monitor,
        )
    }

    /// As [`verify_atoms`](crate::verify_atoms).
    pub fn verify_atoms(&self, stated: &[Atom]) -> Result<Check, Error> {
        let width = self.enclosure.blocks.first().map_or(0, |block| block.forms.width());
        let terms: Vec<DecimalTerm> = stated.iter().map(|atom| term_of(atom, width)).collect();
        let orbits = all_monic(&self.enclosure.orbits, self.degree);
        let discs = self.monic_discs()?;
        verify_with_discs(
            &orbits,
            &discs,
            self.coefficient_field,
            &terms,
            self.digits,
            self.monitor,
        )
        .map(of_atoms)
    }
}
