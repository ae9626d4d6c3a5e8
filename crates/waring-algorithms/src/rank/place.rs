//! The tensor at a place of K: a prime p, and a root of θ's polynomial modulo p.
//!
//! A rank can only fall there. So a bound that adds ranks holds as it stands, and one that subtracts a
//! rank, or needs a common zero, is [`confirmed`].

use waring_arith::{ErrorBound, Fractions, Integer, Sampler};
use waring_univariate::roots_mod_p;

use super::search::Search;
use crate::chance::{Doubt, PATIENCE, miss};
use crate::error::Error;
use crate::piece::{Ground, Tensor, Traces};
use crate::terms::fraction_bits;

pub(super) struct Place<'a> {
    /// Over F_p itself, whatever K is.
    pub(super) traces: Traces<'a>,
    pub(super) theta: u64,
}

impl<'a> Place<'a> {
    pub(super) fn draw(
        ground: &Ground,
        tensor: &'a Tensor,
        sampler: &mut Sampler,
    ) -> Result<Self, Error> {
        let attempt = |_| {
            let field = &sampler.prime_field();
            let theta = *roots_mod_p(field, &ground.k.modulus().reduce(field)?, sampler).first()?;
            Some(Self { traces: tensor.at_place(field, theta)?, theta })
        };
        (0..primes_tried(ground)).find_map(attempt).ok_or(Error::Unlucky)
    }
}

/// At least one prime in m has a place.
fn primes_tried(ground: &Ground) -> usize {
    PATIENCE * ground.degree()
}

/// Minors that must not vanish for a trial to be right. Their entries are linear in the tensor.
pub(super) struct Minors {
    /// The sum of their orders.
    pub(super) order: usize,
    /// The degree of an entry in the random points.
    pub(super) degree: usize,
}

/// The least bound of several trials, each of which is too high only if one of the minors vanishes.
pub(super) fn confirmed(
    search: &mut Search,
    tensor: &Tensor,
    minors: Minors,
    trial: impl Fn(&Traces, &mut Sampler) -> Result<usize, Error>,
    sampler: &mut Sampler,
) -> Result<usize, Error> {
    /// A coordinate of a point or a sum over the variables has half as many, and so has the order.
    const FACTOR_BITS: u64 = 128;
    let ground = search.piece.ground();
    let m = ground.degree() as u64;
    let theta_bits = m * (fraction_bits(&Fractions::new(ground.k.modulus())) + 1);
    let factors = (minors.degree + tensor.monomials.degree() + 1) as u64;
    let entry_bits = tensor.bits() + 2 * theta_bits + FACTOR_BITS * factors;
    // The prime divides the norm of a minor.
    let bits = Integer::from(minors.order) * entry_bits * m;
    let degree = Integer::from(minors.order) * minors.degree;

    let mut doubt = Doubt::new(search.budgets.subtracted.next().ok_or(Error::Unlucky)?);
    let mut least = usize::MAX;
    while doubt.remains()? {
        let Place { traces, .. } = Place::draw(ground, tensor, sampler)?;
        least = least.min(trial(&traces, sampler)?);
        // Any of the primes that are tried may be the one that is taken.
        let each = miss(traces.field(), degree.clone(), bits.clone(), sampler);
        let (bad, all) = each.probability().clone().into_numer_denom();
        doubt.record(ErrorBound::ratio(bad * primes_tried(ground), all));
    }
    Ok(least)
}
