//! The terms that the input was written with, so that no answer is longer than it.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use waring_arith::{Ring, Sampler};
use waring_poly::{LinearForm, Product};
use waring_univariate::{NumberField, Polynomials};

use super::products::{Sum, are_promising, count_terms};
use super::search::Search;
use crate::error::Error;
use crate::question::Over;
use crate::terms::merged;

/// The most products that are gathered.
const MOST_PRODUCTS: usize = 1 << 12;

/// For the input as a whole.
pub(super) fn run(search: &mut Search, sampler: &mut Sampler) -> Result<(), Error> {
    let piece = search.piece;
    let k = &piece.ground().k;
    sampler.monitor().enter("as typed")?;
    let Some(form) = piece.subject().f.explicit() else { return Ok(()) };
    let Some(products) = form.products(k, sampler.monitor())? else { return Ok(()) };
    offer(&products, search, sampler)?;
    match gathered(k, &products, search.plan.over) {
        Some(fewer) => offer(&fewer, search, sampler),
        None => Ok(()),
    }
}

fn offer(products: &[Product], search: &mut Search, sampler: &mut Sampler) -> Result<(), Error> {
    if !are_promising(search, products)? {
        return Ok(());
    }
    let piece = search.piece;
    let ground = piece.ground();
    let mut sum = Sum::new(ground, piece.subject().f.variables() / ground.degree(), piece.degree());
    for product in products {
        sum.add(product, search.plan.over, sampler)?;
    }
    // Conjugates that were written one by one have the same orbit.
    let orbits = merged(ground.spell(&sum.into_sets(), piece.degree(), sampler)?);
    if piece.seems_sum_of(&orbits, ground.coefficient_field, sampler)? {
        search.offer(orbits, false, sampler)?;
    }
    Ok(())
}

/// The same sum with g·l + g·l′ + … as one product, wherever that has fewer terms. A reader may have
/// multiplied it out. `None` if there is no such place.
fn gathered(k: &NumberField, products: &[Product], over: Over) -> Option<Vec<Product>> {
    if products.len() > MOST_PRODUCTS {
        return None;
    }
    let mut by_cofactor: BTreeMap<_, Vec<(usize, &LinearForm)>> = BTreeMap::new();
    for (index, product) in
        products.iter().enumerate().filter(|(_, product)| product.roots.is_none())
    {
        for l in product.factors.keys() {
            let mut cofactor = product.factors.clone();
            cofactor.entry(l.clone()).and_modify(|a| *a -= 1);
            cofactor.retain(|_, a| *a > 0);
            by_cofactor.entry(cofactor).or_default().push((index, l));
        }
    }
    let mut groups: Vec<_> = by_cofactor.into_iter().collect();
    groups.sort_by_key(|(_, members)| Reverse(members.len()));

    let kx = Polynomials(k);
    let mut is_used = vec![false; products.len()];
    let mut fewer = Vec::new();
    for (mut factors, mut members) in groups {
        members.retain(|&(index, _)| !is_used[index]);
        let mut sum = BTreeMap::new();
        let mut apart = 0_usize;
        for &(index, l) in &members {
            apart = apart.saturating_add(count_terms(&products[index], over));
            for (j, x) in l {
                kx.add_to(sum.entry(*j).or_default(), &kx.mul(x, &products[index].coefficient));
            }
        }
        *factors.entry(sum.into_iter().collect()).or_default() += 1;
        let together = Product { roots: None, coefficient: kx.one(), factors };
        if members.len() > 1 && count_terms(&together, over) < apart {
            members.iter().for_each(|&(index, _)| is_used[index] = true);
            fewer.push(together);
        }
    }
    if fewer.is_empty() {
        return None;
    }
    let others = products.iter().zip(is_used).filter(|(_, is_used)| !is_used);
    fewer.extend(others.map(|(product, _)| product.clone()));
    Some(fewer)
}
