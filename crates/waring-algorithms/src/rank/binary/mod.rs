//! Forms in two variables.
//!
//! By Sylvester's theorem the rank is the least degree of an apolar form with distinct roots. Over C
//! that is r₁ if the first generator is square-free, and r₂ if not. Over R the roots must be real.

mod apolar;
mod discriminant;
mod lifted;
pub(super) mod limit;
mod places;
mod real;
mod samples;
mod sylvester;

use places::Places;
use real::{Existence, Real};
use sylvester::{Candidate, terms_on_roots};
use waring_arith::{Integer, Rational, Rationals, Ring, Sampler};
use waring_poly::limits::Limit;

use super::argument::Argument;
use super::product;
use super::search::Search;
use super::small_points::{small_points, subsets};
use crate::error::Error;
use crate::piece::{Ground, Number};
use crate::terms::Conjugates;

const DEGREE: Limit = Limit::new("degree of a binary form with many shortest decompositions", 2000);

/// Sets of small roots that are tried for rational terms, times the square of the degree.
const RATIONAL_WORK: usize = 1 << 12;

type Sets = Vec<Conjugates<Number>>;

pub(super) fn run(search: &mut Search, sampler: &mut Sampler) -> Result<(), Error> {
    let ground = search.piece.ground();
    let d = search.piece.degree() as usize;
    let a = moments(search, sampler)?;
    sampler.monitor().enter("apolar ideal")?;
    let [low, high] = generators(search, &a, sampler)?;
    let finite_nodes = search.plan.finite_nodes;
    let form = Binary { ground, a: &a, low: &low, high: &high, finite_nodes };

    sampler.monitor().enter("factoring")?;
    let on_first = terms_on_roots(ground, &a, &low, sampler)?;
    let is_square_free = matches!(on_first, Candidate::SquareFree(_));
    let rank = if is_square_free { low.len() - 1 } else { high.len() - 1 };
    search.bounds.is_additive = true;
    search.bounds.catalecticant = low.len() - 1;
    search.bounds.raise(rank, Argument::Sylvester);
    // At a degree where no choice of roots can be afforded, a monomial's own terms are far cheaper.
    if !is_square_free && d * d > RATIONAL_WORK && !search.is_done() {
        product::run(search, sampler)?;
    }
    if search.is_over_r() {
        return form.over_r(rank, search, sampler);
    }
    if search.is_done() {
        return Ok(());
    }
    match on_first {
        Candidate::SquareFree(sets) if low.len() < high.len() => {
            search.offer_sets(sets, Some(true), sampler)
        }
        _ => search.offer_sets(form.one_of_many(rank, sampler)?, Some(false), sampler),
    }
}

/// The entries of the tensor. A list of terms gives them in time linear in d.
fn moments(search: &mut Search, sampler: &mut Sampler) -> Result<Vec<Number>, Error> {
    let Some(terms) = search.piece.listed_terms(sampler.monitor())? else {
        return Ok(search.tensor(sampler)?.entries());
    };
    let d = search.piece.degree();
    let mut a = vec![Number::default(); d as usize + 1];
    for (powers, c) in terms {
        let i = powers.iter().find(|power| power.variable == 1).map_or(0, |power| power.exponent);
        let binomial = Integer::from(d).binomial(i);
        a[i as usize] = c.map(&Rationals, |x| Rational::from(x / &binomial));
    }
    Ok(a)
}

fn generators(
    search: &mut Search,
    a: &[Number],
    sampler: &mut Sampler,
) -> Result<[Vec<Number>; 2], Error> {
    /// Below this degree, the exact steps are the quicker.
    const LIFTED_FROM: usize = 48;
    let ground = search.piece.ground();
    if ground.degree() > 1 || a.len() <= LIFTED_FROM {
        return apolar::generators(&ground.k, a, sampler.monitor());
    }
    let a: Vec<_> = a.iter().map(|x| x.first().cloned().unwrap_or_default()).collect();
    // The lifting may be long, and may be stopped.
    search.bounds.raise(lifted::least_degree(&a, sampler)?, Argument::Sylvester);
    let constants = |g: Vec<_>| g.into_iter().map(|c| ground.k.constant(c)).collect();
    Ok(lifted::generators(&a, sampler)?.map(constants))
}

/// A binary form by its moments, with the two generators of its apolar ideal.
struct Binary<'a> {
    ground: &'a Ground<'a>,
    a: &'a [Number],
    low: &'a [Number],
    high: &'a [Number],
    /// Whether a root at infinity is avoided where there is a choice.
    finite_nodes: bool,
}

impl Binary<'_> {
    /// Terms of a length r ≥ r₂: rational if some are found, or else real, or else any.
    fn one_of_many(&self, r: usize, sampler: &mut Sampler) -> Result<Sets, Error> {
        DEGREE.check(self.a.len() - 1)?;
        if let Some(sets) = self.rational(r, sampler)? {
            return Ok(sets);
        }
        let mut real = None;
        if self.a.len() - 1 <= real::MOST_DEGREE
            && self.ground.is_real()?
            && let Existence::Found(g) =
                Real::new(self.ground, sampler.fixed_primes()).member(self.a, r)?
        {
            real = Some(g);
        }
        let others = sylvester::members(&self.ground.k, self.low, self.high);
        for g in real.into_iter().chain([self.low.to_vec()]).chain(others) {
            if self.is_welcome(&g)
                && let Candidate::SquareFree(sets) =
                    terms_on_roots(self.ground, self.a, &g, sampler)?
            {
                return Ok(sets);
            }
        }
        Err(Error::Unlucky)
    }

    /// The two generators have no common root, so most members have none at infinity.
    fn is_welcome(&self, g: &[Number]) -> bool {
        !self.finite_nodes || g.last().is_some_and(|lead| !lead.is_empty())
    }

    /// r terms over K, for r ≥ r₂. Choosing 2r − d − 1 of the roots determines the others, so at r = d
    /// the one that is left is always rational.
    fn rational(&self, r: usize, sampler: &mut Sampler) -> Result<Option<Sets>, Error> {
        let k = &self.ground.k;
        let d = self.a.len() - 1;
        let chosen = 2 * r - d - 1;
        let tries =
            if r == d { (d + 1).max(RATIONAL_WORK / (d * d)) } else { RATIONAL_WORK / (d * d) };
        let finite = small_points(2).filter(|point| point[0] != 0);
        let factors: Vec<_> =
            finite.take(chosen + tries).map(|point| [k.int(-point[1]), k.int(point[0])]).collect();
        let places = Places::draw(self.ground, sampler);
        for subset in subsets(chosen).take(tries) {
            let known =
                subset.iter().fold(vec![k.one()], |g, &i| apolar::product(k, &g, &factors[i]));
            let [rest, _] =
                apolar::generators(k, &apolar::derivative(k, self.a, &known), sampler.monitor())?;
            if places.refute_splitting(&rest, sampler) {
                continue;
            }
            let g = apolar::product(k, &known, &rest);
            if self.is_welcome(&g)
                && let Candidate::SquareFree(sets) =
                    terms_on_roots(self.ground, self.a, &g, sampler)?
                && sets.iter().all(|set| set.minpoly.degree() == 1)
            {
                return Ok(Some(sets));
            }
        }
        Ok(None)
    }

    /// Goes up from the complex rank, until an apolar form has distinct real roots.
    fn over_r(&self, rank: usize, search: &mut Search, sampler: &mut Sampler) -> Result<(), Error> {
        let d = self.a.len() - 1;
        let real = Real::new(self.ground, sampler.fixed_primes());
        if self.low.len() < self.high.len() && real.has_distinct_real_roots(self.low)? {
            return self.offer(self.low, true, search, sampler);
        }

        DEGREE.check(d)?;
        // Below r₂ there are only multiples of the first generator.
        let mut is_least = true;
        for r in rank.max(self.high.len() - 1)..=d {
            if is_least {
                search.bounds.raise_real(r, Argument::RealBinary);
            }
            if search.is_done() {
                break;
            }
            let existence = if r == d { Existence::Unknown } else { real.member(self.a, r)? };
            let may_exist = !matches!(existence, Existence::Impossible);
            if may_exist && let Some(sets) = self.rational(r, sampler)? {
                return search.offer_sets(sets, Some(false), sampler);
            }
            if let Existence::Found(g) = existence {
                return self.offer(&g, false, search, sampler);
            }
            is_least &= !may_exist;
        }
        Ok(())
    }

    fn offer(
        &self,
        g: &[Number],
        unique: bool,
        search: &mut Search,
        sampler: &mut Sampler,
    ) -> Result<(), Error> {
        match terms_on_roots(self.ground, self.a, g, sampler)? {
            Candidate::SquareFree(sets) => search.offer_sets(sets, Some(unique), sampler),
            Candidate::RepeatedRoot => Err(Error::Unlucky),
        }
    }
}
