//! The route for rational linear forms with small entries: read them off one prime.

use waring_arith::{PackedIntegers, PrimeField, Rational, parallel, small_projective_point};
use waring_linalg::Matrix;

use super::spectra::Spectra;
use super::spectrum::Spectrum;
use crate::terms::Orbit;

/// Those eigenvectors that are proportional to small integer vectors, as such vectors.
pub(super) fn linear_forms(field: &PrimeField, eigenvectors: &Matrix<u64>) -> Vec<PackedIntegers> {
    let small = |row| Some(small_projective_point(field, row)?.into_iter().collect());
    parallel::map(eigenvectors.rows(), small).flatten().collect()
}

/// All the terms, if no linear form is missing and the same prime shows every weight.
pub(super) fn with_small_weights(
    pencil: &impl Spectra,
    spectrum: &Spectrum,
    linear_forms: &[PackedIntegers],
) -> Option<Vec<Orbit>> {
    if linear_forms.len() < pencil.rank() {
        return None;
    }
    let term = pencil.term(spectrum);
    parallel::map(linear_forms, |l| small_term(&spectrum.field, l, term(l)?.weight)).collect()
}

/// A term, if one residue shows its weight.
pub(super) fn small_term(field: &PrimeField, l: &PackedIntegers, weight: u64) -> Option<Orbit> {
    Some(Orbit::rational(simplest_fraction(field, weight)?, l.clone()))
}

/// The a/b ≡ x with the least |a|·b, if that is far below p: Monagan, *Maximal quotient rational
/// reconstruction*. One prime has no bits to spare for a bound on each.
fn simplest_fraction(field: &PrimeField, x: u64) -> Option<Rational> {
    /// A random residue mostly has no quotient as large.
    const LEAST_QUOTIENT: i64 = 256;
    // Invariant: each remainder is congruent to its multiplier times x.
    let mut remainders = [field.prime() as i64, x as i64];
    let mut multipliers = [0, 1];
    let mut largest = LEAST_QUOTIENT;
    let mut fraction = None;
    while remainders[1] != 0 {
        let quotient = remainders[0] / remainders[1];
        if quotient > largest {
            largest = quotient;
            fraction = Some(Rational::from((remainders[1], multipliers[1])));
        }
        remainders = [remainders[1], remainders[0] - quotient * remainders[1]];
        multipliers = [multipliers[1], multipliers[0] - quotient * multipliers[1]];
    }
    fraction
}
