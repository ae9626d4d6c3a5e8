//! Terms for a sum of products of linear forms: those of each product's monomial, with equal linear
//! forms merged.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use waring_arith::{Rational, Rationals, Ring, Sampler};
use waring_poly::Product;
use waring_univariate::{NumberField, Poly, Polynomials};

use super::monomial::Monomial;
use super::search::Search;
use crate::error::Error;
use crate::piece::{Ground, Number, count_monomials};
use crate::question::Over;
use crate::terms::Conjugates;

/// Merging is not expected to shrink the terms by a larger factor.
const MERGING: usize = 4;

/// Whether the terms of these products may be the shortest yet. It is an error if they are too many.
pub(super) fn are_promising<'a>(
    search: &Search,
    products: impl Iterator<Item = &'a Product>,
) -> Result<bool, Error> {
    let mut count = 0_usize;
    let mut written = 0;
    for product in products {
        count = count.saturating_add(Monomial::new(&exponents(product)).count(search.plan.over));
        written += 1;
    }
    let always = count_monomials(search.piece.variables(), search.piece.degree() as usize);
    if (count / MERGING) as u64 > always.max(written as u64)
        || !search.bounds.would_improve(count / MERGING)
    {
        return Ok(false);
    }
    // One term for each product is no longer than the input.
    search.check_size(count - written)?;
    Ok(true)
}

fn exponents(product: &Product) -> Vec<u32> {
    product.factors.values().copied().collect()
}

/// A growing sum of terms over K.
pub(super) struct Sum<'a> {
    ground: &'a Ground<'a>,
    /// The number of variables.
    n: usize,
    degree: u32,
    /// The terms of a monomial, by its exponents and whether they are rational.
    monomials: BTreeMap<(Vec<u32>, bool), Vec<Conjugates<Number>>>,
    /// By `minpoly` and linear form.
    weights: BTreeMap<(Poly<Number>, Vec<Poly<Number>>), Poly<Number>>,
}

impl<'a> Sum<'a> {
    pub(super) fn new(ground: &'a Ground<'a>, n: usize, degree: u32) -> Self {
        Self { ground, n, degree, monomials: BTreeMap::new(), weights: BTreeMap::new() }
    }

    /// Adds a product over K.
    pub(super) fn add(
        &mut self,
        product: &Product,
        over: Over,
        sampler: &mut Sampler,
    ) -> Result<(), Error> {
        let k = &self.ground.k;
        for set in self.terms_of(product, over, sampler)? {
            self.add_set(monic(k, composed(k, set, product, self.n), self.degree));
        }
        Ok(())
    }

    /// Adds the mean of the conjugates of a product over a larger field, where K is Q.
    pub(super) fn add_mean(
        &mut self,
        field: &NumberField,
        product: &Product,
        sampler: &mut Sampler,
    ) -> Result<(), Error> {
        let ground = self.ground;
        let share = Rational::from((1, field.degree()));
        for set in self.terms_of(product, Over::Real, sampler)? {
            let term = monic(field, composed(field, set, product, self.n), self.degree);
            let weight = Polynomials(&Rationals).times(&constant(&term.coefficient), &share);
            let l: Vec<Number> = term.form.iter().map(constant).collect();
            self.add_set(if l.iter().all(|x| x.degree() == 0) {
                Conjugates::single(&ground.k, ground.k.constant(field.trace(&weight)), l)
            } else {
                Conjugates {
                    minpoly: ground.extended(field.modulus()),
                    coefficient: ground.extended(&weight),
                    form: l.iter().map(|x| ground.extended(x)).collect(),
                    denominator: Polynomials(&ground.k).one(),
                }
            });
        }
        Ok(())
    }

    pub(super) fn into_sets(self) -> Vec<Conjugates<Number>> {
        let one = Polynomials(&self.ground.k).one();
        let set = |((minpoly, form), coefficient)| Conjugates {
            minpoly,
            coefficient,
            form,
            denominator: one.clone(),
        };
        self.weights.into_iter().filter(|(_, weight)| !weight.is_empty()).map(set).collect()
    }

    fn terms_of(
        &mut self,
        product: &Product,
        over: Over,
        sampler: &mut Sampler,
    ) -> Result<Vec<Conjugates<Number>>, Error> {
        sampler.monitor().report("monomials", self.weights.len(), None)?;
        Ok(match self.monomials.entry((exponents(product), over == Over::Real)) {
            Entry::Occupied(known) => known.get().clone(),
            Entry::Vacant(new) => {
                let sets = Monomial::new(&new.key().0).terms(over, self.ground, sampler)?;
                new.insert(sets).clone()
            }
        })
    }

    /// Dependent factors can make a linear form 0.
    fn add_set(&mut self, set: Conjugates<Number>) {
        if set.form.iter().any(|x| !x.is_empty()) {
            let weight = self.weights.entry((set.minpoly, set.form)).or_default();
            Polynomials(&self.ground.k).add_to(weight, &set.coefficient);
        }
    }
}

/// Terms of a product's monomial, as terms of the product.
fn composed(
    k: &NumberField,
    set: Conjugates<Number>,
    product: &Product,
    n: usize,
) -> Conjugates<Number> {
    let px = Polynomials(k);
    let mut form = vec![px.zero(); n];
    for (entry, l) in set.form.iter().zip(product.factors.keys()) {
        for (j, x) in l {
            px.add_to(&mut form[*j], &px.times(entry, x));
        }
    }
    Conjugates { coefficient: px.times(&set.coefficient, &product.coefficient), form, ..set }
}

/// A single term gets 1 as the first non-zero entry of its linear form.
fn monic(k: &NumberField, set: Conjugates<Number>, degree: u32) -> Conjugates<Number> {
    let mut l: Vec<Number> = set.form.iter().map(constant).collect();
    let Some(lead) =
        l.iter().find(|x| !x.is_empty()).cloned().filter(|_| set.minpoly.degree() == 1)
    else {
        return set;
    };
    k.divide(&mut l, &lead);
    Conjugates::single(k, k.mul(&constant(&set.coefficient), &k.pow(&lead, degree.into())), l)
}

fn constant(x: &Poly<Number>) -> Number {
    x.first().cloned().unwrap_or_default()
}
