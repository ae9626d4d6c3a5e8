//! Random slices of a tensor.
//!
//! Contracting T = Σ cⱼ uⱼ^⊗d with any tensor of order d − 2 gives a slice U D Uᵀ with D diagonal. The
//! contracting tensors are Gaussian, not powers of a point, which would spread D over many orders of
//! magnitude. They are complex, which parts the quotients of two diagonals in a plane.

use rand_chacha::ChaCha8Rng;

use super::first::{Block, Flattening};
use crate::data::{SymmetricTensor, monomials};
use crate::dense::{self, Matrix};
use crate::error::Error;
use crate::scalar::Complex;

pub(crate) struct Slices(pub(crate) Vec<Matrix>);

impl Slices {
    /// Enough to judge a pencil by, and as many as a Koszul flattening takes.
    pub(crate) const COUNT: usize = 5;

    pub(crate) fn draw(data: &Flattening, rng: &mut ChaCha8Rng) -> Result<Self, Error> {
        let SymmetricTensor { n, order, ref monomials, .. } = *data.tensor;
        let gaussians: Matrix = dense::gaussian(Self::COUNT, monomials::count(n, order - 2), rng);
        let mut sum = vec![Matrix::zeros(n, n); Self::COUNT];
        let lanes = data.sweep("slices", sum.clone(), |slices, block: Block<Complex>| {
            for (k, beta) in block.exponents().enumerate() {
                let column = block.entries.col_as_slice(k);
                for (j, gamma) in monomials.divisors(beta, order - 1, block.start + k) {
                    // √(m(γ)/m(β)), for x^β = xⱼ·x^γ.
                    let share = (beta[j] as f64 / (order - 1) as f64).sqrt();
                    for (slice, g) in slices.iter_mut().zip(gaussians.col_as_slice(gamma)) {
                        dense::add_multiple(slice.col_as_slice_mut(j), g * share, column);
                    }
                }
            }
        })?;
        for lane in &lanes {
            for (slice, part) in sum.iter_mut().zip(lane) {
                dense::add_scaled(slice, Complex::ONE, part);
            }
        }
        Ok(Self(sum))
    }

    pub(crate) fn norm(&self) -> f64 {
        self.0.iter().map(|slice| slice.squared_norm_l2()).sum::<f64>().sqrt()
    }
}
