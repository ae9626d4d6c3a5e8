//! The terms that the input was written with, so that no answer is longer than it.

use waring_arith::Sampler;
use waring_poly::Products;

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
    let Some(summands) = form.products(sampler.monitor())? else { return Ok(()) };
    if !are_promising(search, summands.iter().flat_map(|summand| &summand.products))? {
        return Ok(());
    }

    let mut sum = Sum::new(ground, subject.f.variables() / ground.degree(), piece.degree());
    for Products { field, products } in &summands {
        for product in products {
            if field.degree() == ground.degree() {
                sum.add(product, search.plan.over, sampler)?;
            } else {
                sum.add_mean(field, product, sampler)?;
            }
        }
    }
    // Conjugates that were written one by one have the same orbit.
    let orbits = merged(ground.spell(&sum.into_sets(), piece.degree(), sampler)?);
    if piece.seems_sum_of(&orbits, ground.coefficient_field, sampler)? {
        search.offer(orbits, false, sampler)?;
    }
    Ok(())
}
