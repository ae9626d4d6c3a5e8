//! A minor of a flattening, by which another program can check a lower bound.

use waring_arith::Sampler;
use waring_poly::limits::Limit;

use super::flattening::Flattening;
use super::koszul::WIDEST;
use super::place::Place;
use crate::chance::Budget;
use crate::error::Error;
use crate::input::{Subject, probe};
use crate::piece::{Input, Monomials, Piece, count_monomials, read_tensor};

/// A check takes each derivative of order d from the values below its monomial.
pub(crate) const DIFFERENCES: Limit =
    Limit::new("number of differences that the check of a certificate takes", 1 << 22);

/// A minor of a flattening that is not 0 modulo a prime.
///
/// Without directions, the entry at the monomials α and β is ∂^α ∂^β f. With directions uⱼ, the entry at
/// (B, α) and (A, β) is (−1)ⁱ·∂^α ∂^β ∂_uⱼ f if A is B without its member j, which has i before it. Otherwise
/// it is 0. One power gives that the rank 1, or C(s − 1, |A|) on s directions.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Minor {
    /// p.
    pub prime: u64,
    /// The image modulo p of the coefficient field's generator, if there is one.
    pub generator: Option<u64>,
    /// The uⱼ, in the variables of the input and then the homogenising one.
    pub directions: Vec<Vec<u64>>,
    /// Each is a subset B of the directions, and a monomial α as the list of its variables.
    pub rows: Vec<(Vec<usize>, Vec<usize>)>,
    /// Each is an A and a β.
    pub columns: Vec<(Vec<usize>, Vec<usize>)>,
}

/// The smallest minor that proves a bound, if a flattening does.
pub(super) fn find(
    subject: &Subject,
    bound: usize,
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<Option<Minor>, Error> {
    if bound == 0 || subject.degree == 0 {
        return Ok(None);
    }
    let input = Input::new(subject);
    let piece = Piece::whole(&input);
    let n = piece.variables();
    let d = piece.degree() as usize;
    DIFFERENCES.check(count_monomials(2 * n, d))?;
    let tensor = read_tensor(&piece, budget, sampler)?;
    let Place { traces, theta } = Place::draw(piece.ground(), &tensor, sampler)?;
    let strongest = Flattening::strongest(&traces, bound, WIDEST, sampler)?;
    let Some((flattening, lu)) = strongest.filter(|(flattening, lu)| flattening.bound(lu) >= bound)
    else {
        return Ok(None);
    };

    // The first pivots make a minor of their own.
    let pattern = &flattening.pattern;
    let order = (bound - 1) * pattern.rank_of_power + 1;
    let labels = |indices: &[usize], subsets: &[Vec<usize>], degree: usize| {
        let monomials = Monomials::new(n, degree);
        let label = |&index: &usize| {
            let monomial = monomials.get(index % monomials.len()).iter().map(|&i| i as usize);
            (subsets[index / monomials.len()].clone(), monomial.collect())
        };
        indices[..order].iter().map(label).collect()
    };
    let field = traces.field();
    Ok(Some(Minor {
        prime: field.prime(),
        generator: subject.coefficient_field.map(|_| theta),
        directions: flattening.directions.iter().map(|u| probe::residues(field, u)).collect(),
        rows: labels(lu.pivot_rows(), &pattern.rows, d / 2),
        columns: labels(lu.pivots(), &pattern.columns, pattern.column_degree(d)),
    }))
}
