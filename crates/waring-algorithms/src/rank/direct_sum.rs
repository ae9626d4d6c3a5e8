//! Summands in separate variables, each bounded on its own.
//!
//! Their terms together are terms of the sum. That their ranks add is Strassen's conjecture, so only
//! proved cases are used:
//!
//! - pure powers add to any form: Carlini, Catalisano and Chiantini, *Progress on the symmetric
//!   Strassen conjecture*;
//! - monomials and binary forms add to one another: Woo, *Some cases on Strassen additive
//!   conjecture*;
//! - the ranks of catalecticants add, as that of the sum is block diagonal.

use waring_arith::{Sampler, parallel};

use super::argument::Argument;
use super::bounds::{Bounds, Terms};
use super::plan::{Method, Plan};
use super::search::Search;
use crate::error::Error;
use crate::split::{Summand, summands};

/// Runs the methods of a search.
type Dispatch = fn(&mut Search, &mut Sampler) -> Result<(), Error>;

pub(super) fn run(
    search: &mut Search,
    dispatch: Dispatch,
    sampler: &mut Sampler,
) -> Result<(), Error> {
    let Some(attempts) = &mut search.budgets.direct_sum else { return Ok(()) };
    let [cuts, searches] = attempts.next().ok_or(Error::Unlucky)?.split();
    let of_the_cuts = cuts.account();
    let summands = summands(search.piece, &[], cuts, sampler)?;
    if summands.len() < 2 {
        // A cut that was missed only leaves the bounds further apart.
        of_the_cuts.waive();
        return Ok(());
    }

    let plan = Plan { methods: Method::ALL, goal: None, ..search.plan };
    let jobs: Vec<_> = summands
        .iter()
        .zip(searches.parts(summands.len()))
        .map(|job| (job, sampler.fork()))
        .collect();
    let searched = parallel::map(jobs, |((Summand { piece, conjugates }, share), mut sampler)| {
        let mut inner = Search::of_summand(piece, *conjugates == piece.variables(), plan, share);
        dispatch(&mut inner, &mut sampler).map(|()| (inner.bounds, inner.omissions))
    });
    let mut powers = 0;
    let mut others = Vec::new();
    let mut all = Vec::new();
    for (Summand { piece, conjugates }, outcome) in summands.iter().zip(searched) {
        let (bounds, omissions) = outcome?;
        search.omissions.extend(omissions);
        if *conjugates == piece.variables() {
            powers += conjugates;
        } else {
            others.push(all.len());
        }
        all.push(bounds);
    }

    let others: Vec<&Bounds> = others.into_iter().map(|i| &all[i]).collect();
    let catalecticant = all.iter().map(|bounds| bounds.catalecticant).sum();
    search
        .bounds
        .raise(lower_bound(&others).saturating_add(powers).max(catalecticant), Argument::DirectSum);
    // Setting the other variables to 0 keeps real terms real.
    search.bounds.raise_real(all.iter().map(Bounds::lower).max().unwrap_or(0), Argument::DirectSum);
    if let Some(terms) = together(all, catalecticant, search.piece.degree()) {
        search.bounds.keep(terms);
    }
    Ok(())
}

/// The best that is proved over C for a sum of these. Setting variables to 0 drops any of them.
fn lower_bound(summands: &[&Bounds]) -> usize {
    let additive = summands.iter().filter(|bounds| bounds.is_additive);
    let sum = additive.fold(0usize, |sum, bounds| sum.saturating_add(bounds.complex_lower));
    summands.iter().map(|bounds| bounds.complex_lower).fold(sum, usize::max)
}

/// The terms of all the summands, if each has some.
fn together(summands: Vec<Bounds>, catalecticant: usize, degree: u32) -> Option<Terms> {
    let mut all = Terms::default();
    let mut each = Vec::new();
    for bounds in summands {
        let terms = bounds.terms?;
        all.orbits.extend(terms.orbits);
        all.enclosed.extend(terms.enclosed);
        each.push(terms.unique);
    }
    // From degree 4 on, the kernel of the middle catalecticant holds every mixed monomial. So if its
    // rank is the length, each linear form of any such decomposition belongs to one summand.
    let stays_apart = degree >= 4 && all.len() == catalecticant;
    if each.contains(&Some(false)) {
        all.unique = Some(false);
    } else if stays_apart && !each.contains(&None) {
        all.unique = Some(true);
    }
    Some(all)
}
