//! The singular values and left singular vectors of the first flattening F.
//!
//! They come from the triangular factor of Fᵀ, updated block by block. The Gram matrix FFᴴ would
//! be cheaper, but it loses every singular value below 10⁻⁸.

use faer::Mat;

use super::first::{Block, Flattening};
use super::scree::above_rounding;
use crate::data::SymmetricTensor;
use crate::dense::Matrix;
use crate::error::Error;
use crate::progress::Progress;
use crate::scalar::{Complex, Scalar};
use crate::svd::Svd;

pub(crate) struct Spectrum {
    /// The Frobenius norm of F.
    norm: f64,
    /// The n singular values divided by `norm`, largest first.
    pub(crate) values: Vec<f64>,
    /// The left singular vectors, as columns.
    pub(crate) vectors: Matrix,
}

impl Spectrum {
    /// With the flattening, scaled to norm 1.
    pub(crate) fn of<'a>(
        tensor: &'a SymmetricTensor,
        progress: &'a Progress,
    ) -> Result<(Self, Flattening<'a>), Error> {
        let unscaled = Flattening::new(tensor, progress);
        let spectrum = if tensor.is_real() {
            Self::over::<f64>(&unscaled)?
        } else {
            Self::over::<Complex>(&unscaled)?
        };
        let scaled = unscaled.in_unit(spectrum.norm);
        Ok((spectrum, scaled))
    }

    fn over<S: Scalar>(flattening: &Flattening) -> Result<Self, Error> {
        let n = flattening.tensor.n;
        let lanes =
            flattening.sweep("singular values", Mat::zeros(n, n), |factor, block: Block<S>| {
                *factor = absorb(factor, &block.entries);
            })?;
        let factor = lanes.into_iter().reduce(|a, b| absorb(&a, &b)).ok_or(Error::NoConvergence)?;
        let norm = factor.norm_l2();
        let svd = Svd::of(Mat::from_fn(n, n, |i, j| factor[(i, j)].scaled(norm.recip())).as_ref())?;
        Ok(Self { norm, values: svd.values, vectors: svd.left })
    }

    /// The number of singular values that are not rounding, which is about `level`.
    pub(crate) fn essential(&self, level: f64) -> usize {
        above_rounding(&self.values, level)
    }
}

/// A square L with LLᴴ = AAᴴ + BBᴴ, for a square A.
fn absorb<S: Scalar>(a: &Mat<S>, b: &Mat<S>) -> Mat<S> {
    // The QR divides by the largest norm of a column, so it turns a zero matrix into NaN. A sparse
    // tensor has whole blocks of zeros. The largest coefficient is near 1, so subnormal ones are 0.
    if b.norm_max() < f64::MIN_POSITIVE {
        return a.clone();
    }
    let n = a.nrows();
    let stacked =
        Mat::from_fn(n + b.ncols(), n, |k, i| if k < n { a[(i, k)] } else { b[(i, k - n)] });
    // The QR without pivoting zeroes columns that are dependent to 10⁻¹², and noise of that size.
    let qr = stacked.col_piv_qr();
    let r = qr.thin_R();
    let (_, place) = qr.P().arrays();
    Mat::from_fn(n, n, |i, k| r[(k, place[i])])
}
