//! The Waring rank, where the linear forms may be dependent: two bounds that are made to meet.
//!
//! `dispatch` runs the [`Method`]s, one file each. Terms are checked against the input at the end,
//! so the search for them may be as heuristic as it likes. A lower bound rests on the rank of a
//! matrix or on a theorem, and never on a search that failed.

mod binary;
mod bounds;
mod catalecticant;
mod clebsch;
mod direct_sum;
mod dispatch;
mod intersection;
mod koszul;
mod monomial;
mod numerical;
mod plan;
mod plane_cubic;
mod points;
mod product;
mod result;
mod search;
mod simplex;
mod small_points;
mod termwise;

use bounds::{Bounds, Terms};
pub use plan::{Fitter, Fitting, Method, Plan};
pub use result::{Argument, Rank};
use search::Search;
use waring_arith::{ErrorBound, Sampler};
use waring_poly::BlackBox;
use waring_poly::limits::Limit;

use crate::chance::{Budget, Shares};
use crate::decomposition::decompose_subject;
use crate::enclosure::Enclosure;
use crate::error::Error;
use crate::input::{Subject, with_subject};
use crate::minimisation::essential_rows;
use crate::piece::{Ground, Input, Piece};
use crate::question::{Over, Settings};
use crate::terms::Orbit;

/// A proved lower bound on the rank over C, exact terms, and the rank where the two meet.
///
/// Only `error_bits` is taken from the settings.
pub fn rank(f: &dyn BlackBox, settings: &Settings, sampler: &mut Sampler) -> Result<Rank, Error> {
    rank_by(f, Plan::default(), settings.error_bits, sampler)
}

/// The same over R, with numerical terms, or by some of the methods alone.
pub fn rank_by(
    f: &dyn BlackBox,
    plan: Plan,
    error_bits: u32,
    sampler: &mut Sampler,
) -> Result<Rank, Error> {
    let Shares { reading, answer } = Shares::of(error_bits);
    let (mut rank, error) = with_subject(f, reading, sampler, |subject, sampler| {
        rank_of(subject, plan, answer, sampler)
    })?;
    rank.error = rank.error + error.clone();
    rank.error_from_below = rank.error_from_below + error;
    Ok(rank)
}

pub(crate) fn rank_of(
    subject: &Subject,
    plan: Plan,
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<Rank, Error> {
    let [search, check] = budget.split();
    let Findings { bounds, limits, error, of_terms } = bound(subject, plan, search, sampler)?;
    let mut rank = Rank {
        degree: subject.degree,
        homogenised: subject.homogenised,
        over: plan.over,
        lower_bound: bounds.lower(),
        lower_bound_by: bounds.best().map(|proof| proof.argument),
        upper_bound: bounds.upper(),
        rank: bounds.upper().filter(|_| bounds.meet()),
        coefficient_field: subject.coefficient_field.cloned(),
        error: error.clone() + of_terms.clone().unwrap_or_else(ErrorBound::proved),
        error_from_below: error,
        limits,
        ..Rank::default()
    };
    let Some(Terms { mut orbits, enclosed, unique }) = bounds.terms else { return Ok(rank) };
    // Only bad luck beyond the error bound can cross them.
    if rank.upper_bound < Some(rank.lower_bound) {
        return Err(Error::Unlucky);
    }

    orbits.sort_by(Orbit::order);
    let terms = Enclosure { orbits, blocks: enclosed };
    if of_terms.is_none() {
        rank.error = rank.error + terms.sums_to(subject, check, sampler)?.or_unlucky()?;
    }
    if rank.rank.is_some() {
        rank.unique = unique;
    }
    if terms.blocks.is_empty() {
        rank.orbits = terms.orbits;
    } else {
        rank.enclosure = Some(terms);
    }
    Ok(rank)
}

/// The best lower bound by one argument, up to the one that is wanted, and its chance of error.
pub(crate) fn lower_bound_by(
    subject: &Subject,
    over: Over,
    (argument, wanted): (Argument, usize),
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<(usize, ErrorBound), Error> {
    let plan = Plan {
        over,
        methods: Method::behind(argument),
        goal: Some((argument, wanted)),
        ..Plan::default()
    };
    let Findings { bounds, error, .. } = bound(subject, plan, budget, sampler)?;
    Ok((bounds.lower_by(argument), error))
}

struct Findings {
    bounds: Bounds,
    limits: Vec<Limit>,
    /// The chance that a lower bound is wrong.
    error: ErrorBound,
    /// That of the terms, if they are checked already.
    of_terms: Option<ErrorBound>,
}

fn bound(
    subject: &Subject,
    plan: Plan,
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<Findings, Error> {
    let [independence, span, methods] = budget.split();
    if plan.over != Over::Complex
        && !(plan.over == Over::Real && Ground::new(subject.coefficient_field).is_real()?)
    {
        return Err(Error::Field);
    }
    let settings = &Settings::default();
    let independent = decompose_subject(subject, settings, independence, sampler)?;
    let is_independent = independent.verdict.is_yes();
    let n = independent.essential_variables;
    if is_independent && (plan.over == Over::Complex || independent.fields.real) {
        let mut bounds = Bounds::default();
        // A Hessian of this rank was seen.
        bounds.raise(n, Argument::EssentialVariables);
        let unique = Some(subject.degree != 2 || n < 2);
        bounds.keep(Terms { orbits: independent.orbits, enclosed: vec![], unique });
        return Ok(Findings {
            bounds,
            limits: vec![],
            error: ErrorBound::proved(),
            of_terms: Some(independent.verdict.error),
        });
    }

    let rows = essential_rows(subject, settings, span, sampler)?;
    let input = Input::new(subject);
    let whole = Piece::essential(&input, &rows);
    let mut search = Search::of_whole(&whole, is_independent, plan, methods);
    if is_independent {
        search.offer(independent.orbits, true, sampler)?;
    }
    dispatch::run(&mut search, sampler)?;
    let mut error = search.error + rows.error;
    let argument = plan
        .goal
        .map(|(argument, _)| argument)
        .or(search.bounds.best().map(|proof| proof.argument));
    if argument == Some(Argument::NotIndependent) {
        error = error + independent.verdict.error;
    }
    Ok(Findings { bounds: search.bounds, limits: search.limits, error, of_terms: None })
}
