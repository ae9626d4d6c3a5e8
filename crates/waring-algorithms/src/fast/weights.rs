//! The weights of rational linear forms.

use waring_arith::{PackedIntegers, PrimeField, Residues, Ring, Sampler, parallel};
use waring_linalg::Matrix;
use waring_linalg::modular::Lu;

use super::pencil::Pencil;
use super::spectra::Spectra;
use crate::error::Error;
use crate::input::probe;
use crate::modular::{Batch, lift};
use crate::terms::Orbit;

/// Lifts the weight of each of these linear forms of the pencil.
pub(super) fn attach(
    pencil: &impl Spectra,
    linear_forms: Vec<PackedIntegers>,
    sampler: &mut Sampler,
) -> Result<Vec<Orbit>, Error> {
    sampler.monitor().enter("weights")?;
    let images = |fields: &[PrimeField], pending: &[usize]| {
        pencil.at_primes(fields, |spectrum| {
            let term = pencil.term(&spectrum);
            let weight = |&i: &usize| Some(vec![term(&linear_forms[i])?.weight]);
            parallel::map(pending, weight).collect()
        })
    };
    with_lifted_weights(&linear_forms, images, sampler)
}

/// The same for all the linear forms of the pencil, which takes one elimination at each prime in
/// place of a spectrum. It is [`Error::Unlucky`] if they are not.
pub(super) fn solve(
    pencil: &Pencil,
    linear_forms: Vec<PackedIntegers>,
    sampler: &mut Sampler,
) -> Result<Vec<Orbit>, Error> {
    sampler.monitor().enter("weights")?;
    let images = |fields: &[PrimeField], pending: &[usize]| {
        let at_prime = |field| {
            let Some(hessians) = pencil.hessians.modulo(field)? else { return Ok(None) };
            let Some([first, second]) = from_gradients(pencil, field, &hessians, &linear_forms)
            else {
                return Ok(None);
            };
            if first != second {
                return Err(Error::Unlucky);
            }
            Ok(Some(pending.iter().map(|&i| vec![first[i]]).collect()))
        };
        parallel::map(fields, at_prime).collect()
    };
    with_lifted_weights(&linear_forms, images, sampler)
}

/// The weights that each of the two points gives, from H(x)·x = d(d − 1)·Σ αᵢ·lᵢ(x)ᵈ⁻¹·lᵢ.
fn from_gradients(
    pencil: &Pencil,
    field: &PrimeField,
    hessians: &[Matrix<u64>; 2],
    linear_forms: &[PackedIntegers],
) -> Option<[Vec<u64>; 2]> {
    let r = pencil.rank();
    let l = Matrix::from_fn(r, hessians[0].width(), |i, j| linear_forms[i].image(field, j));
    let lu = Lu::new(field, Matrix::from_fn(r, r, |j, i| l[(i, pencil.pivots[j])]));
    if lu.rank() < r {
        return None;
    }
    let scale = pencil.scale(field)?;
    let at_point = |k: usize| {
        let x = probe::residues(field, &pencil.hessians.points[k]);
        let gradient: Vec<u64> =
            pencil.pivots.iter().map(|&j| field.dot(hessians[k].row(j), &x)).collect();
        let mut weights = lu.solve_vector(&gradient);
        for (weight, value) in weights.iter_mut().zip(l.apply(field, &x)) {
            let inverse = field.inv(&field.pow(&value, (pencil.degree - 1).into()))?;
            *weight = field.mul(&field.mul(weight, &scale), &inverse);
        }
        Some(weights)
    };
    Some([at_point(0)?, at_point(1)?])
}

/// The terms of linear forms, from the residues of the pending weights.
pub(crate) fn with_lifted_weights(
    linear_forms: &[PackedIntegers],
    images: impl Fn(&[PrimeField], &[usize]) -> Batch<Vec<Vec<u64>>>,
    sampler: &mut Sampler,
) -> Result<Vec<Orbit>, Error> {
    let read = |_, residues: &Residues| residues.reconstruct(0..1)?.to_rationals().pop();
    let weights = lift(linear_forms.len(), sampler, images, read)?;
    let terms = weights.into_iter().zip(linear_forms);
    Ok(terms.map(|(weight, l)| Orbit::rational(weight, l.clone())).collect())
}
