//! The tensor E = T − Σ cⱼ uⱼ^⊗d that a model leaves.

use faer::linalg::matmul::matmul;
use faer::{Accum, Mat, Par};

use crate::dense;
use crate::error::Error;
use crate::flatten::{Block, Flattening};
use crate::model::Model;
use crate::scalar::Scalar;

/// What the iteration needs of E.
#[derive(Clone)]
pub(super) struct Residual<S> {
    pub(super) norm: f64,
    /// Column j is E contracted d − 1 times with the conjugate of uⱼ.
    pub(super) gradient: Mat<S>,
}

impl<S: Scalar> Residual<S> {
    /// Subtracts entry by entry. Expanding ‖E‖² in Gram matrices would cancel to 10⁻⁸.
    pub(super) fn of(model: &Model<S>, data: &Flattening) -> Result<Self, Error> {
        let (n, r) = model.vectors.shape();
        let weighted = Mat::from_fn(n, r, |i, j| model.vectors[(i, j)] * model.coefficients[j]);
        let powers = powers(&model.vectors, model.order);
        let one = S::from(1.0);
        let mut total = Self { norm: 0.0, gradient: Mat::zeros(n, r) };
        let lanes = data.sweep("refining", total.clone(), |lane, block: Block<S>| {
            let veronese = veronese(&powers, &block);
            let mut error = block.entries;
            matmul(&mut error, Accum::Add, &weighted, &veronese, -one, Par::Seq);
            matmul(&mut lane.gradient, Accum::Add, &error, veronese.adjoint(), one, Par::Seq);
            lane.norm = lane.norm.hypot(error.norm_l2());
        })?;
        for lane in &lanes {
            total.norm = total.norm.hypot(lane.norm);
            dense::add_scaled(&mut total.gradient, one, &lane.gradient);
        }
        Ok(total)
    }
}

/// The tensor, contracted d − 1 times with the conjugate of each column.
pub(crate) fn contract<S: Scalar>(data: &Flattening, vectors: &Mat<S>) -> Result<Mat<S>, Error> {
    let powers = powers(vectors, data.tensor.order);
    let one = S::from(1.0);
    let mut total = Mat::zeros(vectors.nrows(), vectors.ncols());
    let lanes = data.sweep("finding terms", total.clone(), |lane, block: Block<S>| {
        let veronese = veronese(&powers, &block);
        matmul(lane, Accum::Add, &block.entries, veronese.adjoint(), one, Par::Seq);
    })?;
    for lane in &lanes {
        dense::add_scaled(&mut total, one, lane);
    }
    Ok(total)
}

/// The entrywise powers of the transpose, below the order.
fn powers<S: Scalar>(vectors: &Mat<S>, order: usize) -> Vec<Mat<S>> {
    let transposed = vectors.transpose().to_owned();
    (0..order).map(|e| dense::entrywise_power(&transposed, e)).collect()
}

/// The matrix of √m(β) · uⱼ^β for the columns β of a block, from `powers[e][(j, i)]` = uⱼ\[i\]^e.
fn veronese<S: Scalar>(powers: &[Mat<S>], block: &Block<S>) -> Mat<S> {
    let mut values = Mat::zeros(powers[0].nrows(), block.weights.len());
    for (k, beta) in block.exponents().enumerate() {
        let column: &mut [S] = values.col_as_slice_mut(k);
        column.fill(block.weights[k].into());
        for (i, &e) in beta.iter().enumerate().filter(|&(_, &e)| e > 0) {
            for (value, &power) in column.iter_mut().zip(powers[e].col_as_slice(i)) {
                *value *= power;
            }
        }
    }
    values
}
