//! Checking the bounds on a rank.

use waring_arith::Sampler;
use waring_poly::BlackBox;

use super::check::{Check, Stop, require, run_check};
use super::minor;
use super::subject::check_subject;
use super::terms::{self, UNEQUAL};
use crate::chance::Budget;
use crate::enclosure::{Enclosed, Enclosure, holds_a_solution};
use crate::error::Error;
use crate::input::{Identity, Subject};
use crate::piece::Ground;
use crate::properties::are_real;
use crate::question::Over;
use crate::rank::{
    Argument, Border, Method, Plan, Rank, Ranked, lower_bound_by, rank_of, rank_with_extras,
};
use crate::terms::count_terms;

/// Checks that the terms of a [`rank`](crate::rank()) are not 0 and add up to f. That bounds the rank
/// from above only.
pub fn verify_terms(
    f: &dyn BlackBox,
    claim: &Rank,
    error_bits: u32,
    sampler: &mut Sampler,
) -> Result<Check, Error> {
    run_check(f, error_bits, sampler, |subject, budget, sampler| {
        check_header(subject, claim)?;
        check_terms(subject, claim, budget, sampler)
    })
}

/// Checks the terms of a rank, proves its lower bound again by the argument that it names, and
/// computes again whether the terms are unique.
pub fn verify_rank(
    f: &dyn BlackBox,
    claim: &Rank,
    error_bits: u32,
    sampler: &mut Sampler,
) -> Result<Check, Error> {
    run_check(f, error_bits, sampler, |subject, budget, sampler| {
        check_rank(subject, claim, budget, sampler)
    })
}

fn check_rank(
    subject: &Subject,
    claim: &Rank,
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<(), Stop> {
    check_header(subject, claim)?;
    let budget = match &claim.border {
        None => budget,
        Some(border) => {
            let [of_border, rest] = budget.split();
            check_border(subject, claim, border, of_border, sampler)?;
            rest
        }
    };
    let [lower, upper, uniqueness] = budget.split();
    let terms = claim.enclosure.as_ref().map_or(count_terms(&claim.orbits), Enclosure::terms);
    let upper_bound = claim.upper_bound.or(claim.rank);
    require(upper_bound.unwrap_or(0) == terms, "the upper bound is not the number of terms")?;
    require(
        claim.rank == upper_bound.filter(|&upper| upper == claim.lower_bound),
        "the rank is not the value at which the bounds meet",
    )?;
    require(claim.rank.is_some() || claim.unique.is_none(), "only shortest terms can be unique")?;

    // This comes first, as it bounds the size of shortest terms by that of the input.
    check_lower_bound(subject, claim, lower, sampler)?;
    if upper_bound.is_some() {
        check_terms(subject, claim, upper, sampler)?;
    }
    check_uniqueness(subject, claim, uniqueness, sampler)
}

fn check_header(subject: &Subject, claim: &Rank) -> Result<(), Stop> {
    check_subject(subject, claim.degree, claim.homogenised, claim.coefficient_field.as_ref())?;
    let is_real_field = Ground::new(subject.coefficient_field).is_real()?;
    let is_allowed = claim.over == Over::Complex || (claim.over == Over::Real && is_real_field);
    require(is_allowed, "a rank is over C, or over R for an input with a real coefficient field")
}

fn check_lower_bound(
    subject: &Subject,
    claim: &Rank,
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<(), Stop> {
    if let Some(certificate) = &claim.certificate {
        let bound = minor::proved_bound(subject, certificate, sampler.monitor())?;
        require(
            bound >= claim.lower_bound,
            "the minor of the certificate is too small for the lower bound",
        )?;
        // Any other argument that is named is a claim of its own.
        let kind = if certificate.directions.is_empty() {
            Argument::Catalecticant
        } else {
            Argument::Koszul
        };
        if claim.lower_bound_by.is_none_or(|argument| argument == kind) {
            return Ok(());
        }
    }
    let bound = match claim.lower_bound_by {
        Some(argument) => {
            lower_bound_by(subject, claim.over, (argument, claim.lower_bound), budget, sampler)?
        }
        None => {
            let plan = Plan { over: claim.over, ..Plan::default() };
            let Ranked { rank, of_terms } = rank_of(subject, plan, budget, sampler)?;
            of_terms.waive();
            rank.lower_bound
        }
    };
    require(bound >= claim.lower_bound, "the lower bound does not follow from its argument")
}

/// The terms of the claim are checked later, and bound the border rank too.
fn check_border(
    subject: &Subject,
    claim: &Rank,
    border: &Border,
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<(), Stop> {
    // The Koszul flattenings follow these, and end at the goal.
    let methods = &[Method::Extension, Method::Product, Method::Restriction, Method::Catalecticant];
    let goal = Some((Argument::Koszul, border.lower_bound));
    let plan = Plan { border: true, methods, goal, ..Plan::default() };
    let again = rank_with_extras(subject, plan, budget, sampler)?.border.unwrap_or_default();
    require(
        border.lower_bound <= again.lower_bound,
        "the lower bound on the border rank does not follow",
    )?;
    let least = again.upper_bound.into_iter().chain(claim.upper_bound).min();
    let follows = border.upper_bound.is_none_or(|upper| least.is_some_and(|least| least <= upper));
    require(follows, "the upper bound on the border rank does not follow")
}

fn check_terms(
    subject: &Subject,
    claim: &Rank,
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<(), Stop> {
    let orbits = match &claim.enclosure {
        None => {
            terms::check_sum(subject, &claim.orbits, budget, sampler)?;
            &claim.orbits
        }
        Some(enclosure) => {
            require(claim.orbits.is_empty(), "the terms are either orbits or an enclosure")?;
            check_enclosure(subject, enclosure, budget, sampler)?;
            &enclosure.orbits
        }
    };
    if claim.over == Over::Real {
        let mut blocks = claim.enclosure.iter().flat_map(|enclosure| &enclosure.blocks);
        let is_real = blocks.all(|block| block.is_real())
            && are_real(orbits, subject.coefficient_field, sampler.monitor())?;
        require(is_real, "a term is not real")?;
    }
    Ok(())
}

fn check_enclosure(
    subject: &Subject,
    enclosure: &Enclosure,
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<(), Stop> {
    terms::check_orbits(subject, &enclosure.orbits, sampler)?;
    let is_well_formed = enclosure.blocks.iter().all(|block| block.is_well_formed(subject));
    require(is_well_formed, "the sizes in the enclosure do not fit one another, or the input")?;
    require(matches!(enclosure.sums_to(subject, budget, sampler)?, Identity::Holds), UNEQUAL)?;
    let ground = Ground::new(subject.coefficient_field);
    for block in &enclosure.blocks {
        let holds = holds_a_solution(block, &ground, subject.degree, sampler.monitor())?;
        require(holds, "Krawczyk's test does not show exact terms within the enclosure")?;
    }
    Ok(())
}

fn check_uniqueness(
    subject: &Subject,
    claim: &Rank,
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<(), Stop> {
    let Some(unique) = claim.unique else { return Ok(()) };
    let enclosed = claim.enclosure.as_ref().map_or(&[][..], |enclosure| &enclosure.blocks);
    if !unique && enclosed.iter().any(Enclosed::has_spare_parameter) {
        return Ok(());
    }
    // No fit is at hand, so the enclosures that have just been proved stand in for it.
    let plan = Plan { over: claim.over, enclosed, ..Plan::default() };
    let disagreement = "the uniqueness is not what computing it again gives";
    let Ranked { rank: again, of_terms } = match rank_of(subject, plan, budget, sampler) {
        // They are not the summands that the search cuts the input into.
        Err(Error::Unlucky) if !enclosed.is_empty() => return require(false, disagreement),
        ranked => ranked?,
    };
    require(again.rank == claim.rank && again.unique == Some(unique), disagreement)?;
    // The stated terms have had a check of their own.
    if again.orbits == claim.orbits && again.enclosure == claim.enclosure {
        of_terms.waive();
    }
    Ok(())
}
