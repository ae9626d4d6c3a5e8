//! One spelling for each sum of powers: a fixed scale, and exact conjugates.

use super::problem::Problem;
use crate::dense::Matrix;
use crate::error::Error;
use crate::model::{Fitted, Model, rounding};

/// The share by which the residual may grow when the terms are made exactly conjugate.
const CONJUGATION_LOSS: f64 = 1e-3;

pub(super) fn normalise(problem: &dyn Problem, mut fitted: Fitted) -> Result<Fitted, Error> {
    fitted.model = problem.rescaled(fitted.model);
    if problem.is_real()
        && !fitted.model.is_real()
        && let Some(model) = self_conjugate(&fitted.model)
    {
        // The best fit to real data need not be real: one term of x³ − 3xy² is (x + iy)³/2.
        let model = problem.rescaled(model);
        let residual = problem.distance(&model)?;
        if residual <= fitted.residual * (1.0 + CONJUGATION_LOSS) + rounding(model.order) {
            return Ok(Fitted { model, residual, ..fitted });
        }
    }
    Ok(fitted)
}

/// Averages each term with the conjugate of its partner, if conjugation pairs the vectors off.
/// A real vector is its own partner.
fn self_conjugate(model: &Model) -> Option<Model> {
    let u = &model.vectors;
    let c = &model.coefficients;
    let (n, r) = u.shape();
    let distance = |j: usize, k: usize| -> f64 {
        model.vector(j).iter().zip(model.vector(k)).map(|(a, b)| (a - b.conj()).norm_sqr()).sum()
    };
    let nearest = |j| (0..r).min_by(|&k, &l| distance(j, k).total_cmp(&distance(j, l)));
    let partner: Vec<usize> = (0..r).map(nearest).collect::<Option<_>>()?;
    if (0..r).any(|j| partner[partner[j]] != j) {
        return None;
    }
    let vectors = Matrix::from_fn(n, r, |i, j| (u[(i, j)] + u[(i, partner[j])].conj()) / 2.0);
    let coefficients = (0..r).map(|j| (c[j] + c[partner[j]].conj()) / 2.0).collect();
    Some(Model { order: model.order, coefficients, vectors })
}
