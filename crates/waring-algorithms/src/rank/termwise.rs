//! Terms for each monomial on its own. It serves sparse forms.

use waring_arith::{Ring, Sampler};
use waring_poly::{Power, Product};
use waring_univariate::Polynomials;

use super::products::{Sum, are_promising};
use super::search::Search;
use crate::error::Error;

pub(super) fn run(search: &mut Search, sampler: &mut Sampler) -> Result<(), Error> {
    let piece = search.piece;
    let monomials = match piece.listed_terms(sampler.monitor())? {
        Some(terms) => terms,
        None => search.tensor(sampler)?.terms(),
    };
    let kx = Polynomials(&piece.ground().k);
    let factor = |power: &Power| (vec![(power.variable as usize, kx.one())], power.exponent);
    let mut products = Vec::new();
    for (powers, coefficient) in monomials {
        let factors = powers.iter().map(factor).collect();
        products.push(Product { roots: None, coefficient: kx.constant(coefficient), factors });
    }
    if !are_promising(search, &products)? {
        return Ok(());
    }
    let mut sum = Sum::new(piece.ground(), piece.variables(), piece.degree());
    for product in &products {
        sum.add(product, search.plan.over, sampler)?;
    }
    search.offer_sets(sum.into_sets(), None, sampler)
}
