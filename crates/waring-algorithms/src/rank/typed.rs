//! The terms that the input was written with, so that no answer is longer than it.

use waring_arith::Sampler;

use super::products::{Sum, are_promising};
use super::search::Search;
use crate::error::Error;
use crate::terms::merged;

/// For the input as a whole.
pub(super) fn run(search: &mut Search, sampler: &mut Sampler) -> Result<(), Error> {
    let piece = search.piece;
    let subject = piece.subject();
    let ground = piece.ground();
    sampler.monitor().enter("as typed")?;
    let Some(form) = subject.f.explicit() else { return Ok(()) };
    let Some(products) = form.products(&ground.k, sampler.monitor())? else { return Ok(()) };
    if !are_promising(search, &products)? {
        return Ok(());
    }

    let mut sum = Sum::new(ground, subject.f.variables() / ground.degree(), piece.degree());
    for product in &products {
        sum.add(product, search.plan.over, sampler)?;
    }
    // Conjugates that were written one by one have the same orbit.
    let orbits = merged(ground.spell(&sum.into_sets(), piece.degree(), sampler)?);
    if piece.seems_sum_of(&orbits, ground.coefficient_field, sampler)? {
        search.offer(orbits, false, sampler)?;
    }
    Ok(())
}
