//! The methods in turn, cheapest first, until the bounds meet.

use waring_arith::Sampler;

use super::plan::Method;
use super::search::{ATTEMPTS, Search};
use super::{
    binary, catalecticant, clebsch, direct_sum, intersection, koszul, numerical, plane_cubic,
    product, simplex, termwise,
};
use crate::error::Error;
use crate::piece::count_monomials;

pub(super) fn run(search: &mut Search, sampler: &mut Sampler) -> Result<(), Error> {
    for &method in search.plan.methods {
        if search.is_done() {
            break;
        }
        persist(method, search, sampler)?;
    }
    note_families(search);
    search.omissions.fit |= numerical::is_missed(search);
    Ok(())
}

/// Runs a method again after bad luck. One that reaches a limit, or that is never lucky, is recorded.
fn persist(method: Method, search: &mut Search, sampler: &mut Sampler) -> Result<(), Error> {
    for _ in 0..ATTEMPTS {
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
    match method {
        Method::Binary if n == 2 => binary::run(search, sampler),
        Method::Product => product::run(search, sampler),
        Method::DirectSum if n > 2 => direct_sum::run(search, run, sampler),
        Method::Catalecticant if needs_flattening => catalecticant::run(search, sampler),
        Method::Koszul if needs_flattening && n > 2 && d % 2 == 1 => koszul::run(search, sampler),
        Method::PlaneCubic if n == 3 && d == 3 => plane_cubic::run(search, sampler),
        Method::Clebsch if n == 3 && d == 4 => clebsch::run(search, sampler),
        Method::Termwise => termwise::run(search, sampler),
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
