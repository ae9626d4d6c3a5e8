//! From one guess to a fit in the domain.

use super::problem::Problem;
use crate::dense::{self, Matrix};
use crate::error::Error;
use crate::guess::real;
use crate::judge::Terms;
use crate::model::Fitted;
use crate::options::Domain;
use crate::refine::Stall;

/// A term that takes the place of one that dropped out must leave less than this of the residual.
const WORTH_ADDING: f64 = 1.0 - 1e-6;

/// Descends from the best r of these vectors.
pub(super) fn descend(
    problem: &mut dyn Problem,
    vectors: Matrix,
    r: usize,
    stall: Stall,
) -> Result<Fitted, Error> {
    if problem.domain() != Domain::Complex {
        let vectors =
            if dense::is_real(vectors.as_ref()) { vectors } else { real::nearest(&vectors) };
        let fitted = descend_as_given(problem, vectors, r, stall)?;
        return refill(problem, fitted, r, stall);
    }
    // Real arithmetic is faster, and if it reaches the noise there is nothing more to gain.
    if problem.is_real() && !dense::is_real(vectors.as_ref()) && real::are_nearly_real(&vectors) {
        let fitted = descend_as_given(problem, real::nearest(&vectors), r, stall)?;
        if fitted.converged && problem.tally().is_close(&fitted) {
            return Ok(fitted);
        }
    }
    descend_as_given(problem, vectors, r, stall)
}

fn descend_as_given(
    problem: &mut dyn Problem,
    vectors: Matrix,
    r: usize,
    stall: Stall,
) -> Result<Fitted, Error> {
    let mut model = problem.weigh(vectors)?;
    if model.rank() > r {
        let kept = most_useful(problem.terms(&model), r);
        model = problem.weigh(dense::columns(&model.vectors, &kept))?;
    }
    if model.rank() == 0 {
        return Ok(Fitted::empty(problem.tally().variables, model.order));
    }
    problem.refine(model, stall)
}

/// Makes up for the terms whose weights would not stay positive, for as long as that helps.
fn refill(
    problem: &mut dyn Problem,
    mut best: Fitted,
    r: usize,
    stall: Stall,
) -> Result<Fitted, Error> {
    for _ in 0..2 * r {
        if best.rank() >= r || problem.tally().is_exact(&best) {
            break;
        }
        let vectors = with_next_term(problem, &best)?;
        let next = descend_as_given(problem, vectors, r, stall)?;
        if next.residual >= best.residual * WORTH_ADDING {
            break;
        }
        best = next;
    }
    Ok(best)
}

/// The vectors of a fit, and one more for what it leaves.
pub(super) fn with_next_term(problem: &mut dyn Problem, fitted: &Fitted) -> Result<Matrix, Error> {
    Ok(dense::beside(&fitted.model.vectors, &problem.next_term(&fitted.model)?))
}

/// The r terms that are left when the least useful is dropped again and again.
///
/// With G the Gram matrix, dropping term j adds |cⱼ|²/(G⁻¹)ⱼⱼ to the squared residual. The others'
/// coefficients and inverse then follow by one step of elimination.
fn most_useful(Terms { mut sizes, gram }: Terms, r: usize) -> Vec<usize> {
    let count = sizes.len();
    let mut inverse = dense::solve_gram(gram, &Matrix::identity(count, count));
    let mut kept: Vec<usize> = (0..count).collect();
    while kept.len() > r {
        let loss = |&j: &usize| sizes[j].norm_sqr() / inverse[(j, j)].norm();
        let Some(&idle) = kept.iter().min_by(|j, k| loss(j).total_cmp(&loss(k))) else { break };
        kept.retain(|&j| j != idle);
        let column = inverse.col_as_slice(idle).to_vec();
        let size = sizes[idle];
        dense::add_multiple(&mut sizes, -size / column[idle], &column);
        for &k in &kept {
            let multiple = -inverse[(idle, k)] / column[idle];
            dense::add_multiple(inverse.col_as_slice_mut(k), multiple, &column);
        }
    }
    kept
}
