//! The weights of rational linear forms.

use waring_arith::{PackedIntegers, PrimeField, Residues, Sampler, parallel};

use super::pencil::Pencil;
use crate::error::Error;
use crate::lift::lift;
use crate::terms::Orbit;

/// Lifts the weight of each of these linear forms of the pencil.
pub(super) fn attach(
    pencil: &Pencil,
    linear_forms: Vec<PackedIntegers>,
    sampler: &mut Sampler,
) -> Result<Vec<Orbit>, Error> {
    sampler.monitor().enter("weights")?;
    let images = |fields: &[PrimeField], pending: &[usize]| {
        pencil.at_primes(fields, |spectrum| {
            let weight = |&i: &usize| Some(vec![pencil.term(&spectrum, &linear_forms[i])?.weight]);
            parallel::map(pending, weight).collect()
        })
    };
    let read = |_, residues: &Residues| residues.reconstruct(0..1)?.to_rationals().pop();
    let weights = lift(linear_forms.len(), sampler, images, read)?;
    Ok(weights
        .into_iter()
        .zip(linear_forms)
        .map(|(weight, l)| Orbit::rational(weight, l))
        .collect())
}
