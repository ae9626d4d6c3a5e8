//! The route for rational linear forms with small entries: read them off one prime.

use waring_arith::{
    Integer, PackedIntegers, PrimeField, parallel, rational_reconstruction, small_projective_point,
};
use waring_linalg::Matrix;

use super::pencil::Pencil;
use super::spectrum::Spectrum;
use crate::terms::Orbit;

/// Those eigenvectors that are proportional to small integer vectors, as such vectors.
pub(super) fn linear_forms(field: &PrimeField, eigenvectors: &Matrix<u64>) -> Vec<PackedIntegers> {
    let small = |row| Some(small_projective_point(field, row)?.into_iter().collect());
    parallel::map(eigenvectors.rows(), small).flatten().collect()
}

/// All the terms, if no linear form is missing and the same prime shows every weight.
pub(super) fn with_small_weights(
    pencil: &Pencil,
    spectrum: &Spectrum,
    linear_forms: &[PackedIntegers],
) -> Option<Vec<Orbit>> {
    if linear_forms.len() < pencil.rank() {
        return None;
    }
    let p = Integer::from(spectrum.field.prime());
    let term = |l: &PackedIntegers| {
        let weight = rational_reconstruction(&pencil.term(spectrum, l)?.weight.into(), &p)?;
        Some(Orbit::rational(weight, l.clone()))
    };
    parallel::map(linear_forms, term).collect()
}
