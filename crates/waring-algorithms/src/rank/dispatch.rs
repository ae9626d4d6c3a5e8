//! The methods in turn, cheapest first, until the bounds meet.

use waring_arith::Sampler;

use super::lengths::{directions, generators, singular_locus};
use super::pencils::{extension, restriction};
use super::plan::Method;
use super::search::{ATTEMPTS, Search};
use super::{
    binary, catalecticant, clebsch, direct_sum, intersection, koszul, numerical, peeling,
    plane_cubic, product, simplex, symmetry, termwise, typed,
};
use crate::error::Error;
use crate::piece::count_monomials;

pub(super) fn run(search: &mut Search, sampler: &mut Sampler) -> Result<(), Error> {
    let mut methods = search.plan.methods.to_vec();
    if search.piece.variables() == 2 {
        // Sylvester's algorithm settles a binary form, so what is cheaper must come before it.
        methods.sort_by_key(|&method| method != Method::Restriction);
    }
    for method in methods {
        if search.is_done() {
            break;
        }
        match persist(method, search, sampler) {
            Err(Error::Cancelled) if search.plan.must_stop() => {
                search.omissions.is_stopped = true;
                break;
            }
            outcome => outcome?,
        }
    }
    note_families(search);
    search.omissions.fit |= !search.omissions.is_stopped && numerical::is_missed(search);
    search.omissions.general = numerical::general_rank_missed(search).or(search.omissions.general);
    Ok(())
}

/// Runs a method again after bad luck. One that reaches a limit, or that is never lucky, is recorded.
fn persist(method: Method, search: &mut Search, sampler: &mut Sampler) -> Result<(), Error> {
    for _ in 0..ATTEMPTS {
        sampler.monitor().report("rank", search.bounds.lower(), search.bounds.upper())?;
        match apply(method, search, sampler) {
            Err(Error::Unlucky) => continue,
            Err(Error::Input(waring_poly::Error::Limit(limit))) => {
                search.omissions.limits.push(limit);
            }
            outcome => outcome?,
        }
        return Ok(());
    }
    search.omissions.abandoned.push(method);
    Ok(())
}

fn apply(method: Method, search: &mut Search, sampler: &mut Sampler) -> Result<(), Error> {
    let n = search.piece.variables();
    let d = search.piece.degree();
    let needs_flattening = !search.bounds.is_settled_over_c;
    // The rank over C of a binary form or a monomial is known.
    let is_open = needs_flattening && !search.bounds.is_additive && n > 2 && d > 2;
    let needs_hessians =
        || Ok::<_, Error>(needs_flattening && !search.prefers_coefficients(sampler)?);
    match method {
        Method::Extension if n > 2 && d > 2 && needs_hessians()? => extension::run(search, sampler),
        Method::Restriction if n > 1 && d > 3 && needs_hessians()? => {
            restriction::run(search, sampler)
        }
        Method::Binary if n == 2 => binary::run(search, sampler),
        Method::Product => product::run(search, sampler),
        Method::DirectSum if n > 2 => direct_sum::run(search, run, sampler),
        Method::Catalecticant if needs_flattening => catalecticant::run(search, sampler),
        Method::Koszul if needs_flattening && n > 2 && d % 2 == 1 => koszul::run(search, sampler),
        Method::PlaneCubic if n == 3 && d == 3 => plane_cubic::run(search, sampler),
        Method::Clebsch if n == 3 && d == 4 => clebsch::run(search, sampler),
        Method::Termwise => termwise::run(search, sampler),
        Method::Typed if search.is_all => typed::run(search, sampler),
        Method::Generators if is_open => generators::run(search, sampler),
        Method::SingularLocus if is_open => singular_locus::run(search, sampler),
        Method::Directions if is_open => directions::run(search, sampler),
        Method::Symmetry if n > 2 => symmetry::run(search, sampler),
        Method::Peeling if n > 2 && d > 2 => peeling::run(search, sampler),
        Method::Numerical => numerical::run(search, sampler),
        Method::Intersection if n > 2 => intersection::run(search, sampler),
        Method::Simplex => simplex::run(search, sampler),
        _ => Ok(()),
    }
}

/// If r terms have more parameters than the form has coefficients, they lie in a family over C.
fn note_families(search: &mut Search) {
    let n = search.piece.variables();
    let coefficients = count_monomials(n, search.piece.degree() as usize);
    if !search.is_over_r()
        && let Some(terms) = &mut search.bounds.terms
        && (terms.len() * n) as u64 > coefficients
    {
        terms.unique = Some(false);
    }
}
