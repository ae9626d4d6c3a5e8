//! Checking a "no" over C by fresh trials.
//!
//! A witness can prove that the Hessians do not commute. That a determinant or a discriminant
//! vanishes identically, or that variables are redundant, no single point can prove. Those claims
//! are tested at points and primes that the author of the result did not choose.

use waring_arith::{PrimeField, Ring, Sampler};
use waring_linalg::Matrix;
use waring_linalg::modular::{Lu, krylov};
use waring_poly::BlackBox;
use waring_univariate::{Poly, Polynomials};

use super::check::{Stop, require};
use crate::chance::{Budget, Doubt, degrees};
use crate::error::Error;
use crate::input::probe::{self, Hessians};
use crate::question::Reason;

/// What some trial has proved. All else in a claim, every trial must leave standing.
#[derive(Default)]
struct Proved {
    /// That there are at least as many essential variables as stated.
    rank: bool,
    commutator: bool,
}

/// f has `rank` essential variables, and fails for this reason and no earlier one.
pub(super) fn check(
    f: &dyn BlackBox,
    reason: Reason,
    rank: usize,
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<(), Stop> {
    sampler.monitor().enter("trials")?;
    // A minor of one order more would refute the rank. The search for one, which can end too early
    // at each lower rank, is covered by the degree of the spectrum. So is the commutator's vector.
    let degree = degrees::structure(rank + 1) + degrees::spectrum(rank + 1);
    let mut doubt = Doubt::new(budget);
    let mut proved = Proved::default();
    while doubt.remains()? {
        sampler.monitor().report("trials", 0, None)?;
        let field = &sampler.prime_field();
        let hessians = Hessians::draw(f, sampler)?;
        let Some([a, b, c]) = hessians.modulo(field)? else { continue };
        let whole = Lu::new(field, a.clone());
        let pivots = whole.pivots().to_vec();
        let mut span = pivots.len();
        if span < f.variables() {
            span = span_rank(f, field, a.clone().stack(&b).stack(&c), reason, sampler)?;
        }
        require(span <= rank, "the input has more essential variables")?;
        if reason == Reason::SingularHessian {
            require(pivots.len() < rank, "the Hessian is not singular in the essential variables")?;
            proved.rank |= span == rank;
        } else if pivots.len() == rank {
            proved.rank = true;
            let is_whole = rank == f.variables();
            let a = if is_whole { whole } else { Lu::new(field, a.select(&pivots, &pivots)) };
            let b = b.select(&pivots, &pivots);
            let c = c.select(&pivots, &pivots);
            proved.commutator |= !commute(field, &a, [&b, &c], sampler);
            // A commutator that is not 0 modulo p is not 0, and no variable is left to hide.
            if reason == Reason::NotCommuting && proved.commutator && is_whole {
                return Ok(());
            }
            if reason == Reason::NotDiagonalisable {
                require(
                    !proved.commutator,
                    "the Hessians do not commute, which is an earlier reason",
                )?;
                let is_simple = has_simple_spectrum(field, &a.solve_transposed(&b), sampler)?;
                require(!is_simple, "the Hessians are diagonalisable")?;
            }
        }
        doubt.record(hessians.miss(field, degree, sampler));
    }
    require(proved.rank, "the Hessians have a lower rank than stated")?;
    require(proved.commutator || reason != Reason::NotCommuting, "the Hessians commute")?;
    Ok(())
}

/// Whether B·A⁻¹·C and C·A⁻¹·B agree on a random vector.
fn commute(field: &PrimeField, a: &Lu, [b, c]: [&Matrix<u64>; 2], sampler: &mut Sampler) -> bool {
    let v = probe::residues(field, &sampler.point(b.height()));
    let product = |left: &Matrix<u64>, right: &Matrix<u64>| {
        left.apply(field, &a.solve_vector(&right.apply(field, &v)))
    };
    product(b, c) == product(c, b)
}

/// The rank of these rows of Hessians. Where the determinant vanishes, it may take many more to
/// span the variables, so they are added for as long as the rank grows.
fn span_rank(
    f: &dyn BlackBox,
    field: &PrimeField,
    rows: Matrix<u64>,
    reason: Reason,
    sampler: &mut Sampler,
) -> Result<usize, Error> {
    let mut span = Lu::new(field, rows);
    while reason == Reason::SingularHessian && span.rank() < f.variables() {
        sampler.monitor().report("trials", span.rank(), Some(f.variables()))?;
        let Some([more]) = Hessians::draw(f, sampler)?.modulo(field)? else { break };
        let larger = Lu::new(field, span.reduced_echelon().stack(&more));
        if larger.rank() == span.rank() {
            break;
        }
        span = larger;
    }
    Ok(span.rank())
}

/// Whether a random vector is cyclic, and the polynomial that annihilates it square-free.
pub(super) fn has_simple_spectrum(
    field: &PrimeField,
    m: &Matrix<u64>,
    sampler: &mut Sampler,
) -> Result<bool, Error> {
    let r = m.height();
    let v = probe::residues(field, &sampler.point(r));
    let vectors = krylov(field, m, &v, r + 1, sampler.monitor())?;
    let basis = Lu::new(field, vectors.clone().truncated(r).transpose());
    if basis.rank() < r {
        return Ok(false);
    }
    let mut minus_chi = basis.solve_vector(vectors.row(r));
    minus_chi.push(field.int(-1));
    Ok(Polynomials(field).is_square_free(&Poly::new(field, minus_chi)))
}
