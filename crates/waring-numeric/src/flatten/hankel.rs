//! The Hankel matrix H\[i, j\] = mᵢ₊ⱼ of moments in one variable.
//!
//! It is Σ wⱼ·(zⱼⁱ)·(zⱼᵏ)ᵀ: a catalecticant without its binomial coefficients. It is never stored, as
//! a view of the list with both strides 1 is the same matrix.

use faer::MatRef;
use rand_chacha::ChaCha8Rng;

use super::scree::{Proposal, Scree};
use crate::data::Moments;
use crate::dense::Matrix;
use crate::error::Error;
use crate::model::rounding;
use crate::progress::Progress;
use crate::scalar::{Complex, Scalar};
use crate::svd::Svd;

/// A long list gets a matrix that is narrower than a square, with at most this many entries.
const MAX_ENTRIES: usize = 1 << 28;

/// Singular values beyond those of the terms, which show the floor.
const SPARE_VALUES: usize = 24;

/// The most singular values that are sought without a rank being asked for.
const MAX_VALUES: usize = 256;

pub(crate) struct Hankel {
    /// The leading left singular vectors. They are longer than the right ones.
    pub(crate) left: Matrix,
    pub(crate) scree: Scree,
    /// The terms above the floor.
    pub(crate) knee: Proposal,
    /// The norm of the matrix, over the square root of the most copies that it has of a moment.
    reach: f64,
}

impl Hankel {
    /// With the singular vectors of r terms and more, down to the floor.
    pub(crate) fn new(
        moments: &Moments,
        r: usize,
        rng: &mut ChaCha8Rng,
        progress: &Progress,
    ) -> Result<Self, Error> {
        if moments.is_real() {
            Self::over::<f64>(moments, r, rng, progress)
        } else {
            Self::over::<Complex>(moments, r, rng, progress)
        }
    }

    fn over<S: Scalar>(
        moments: &Moments,
        r: usize,
        rng: &mut ChaCha8Rng,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let list: Vec<S> = moments.values.iter().map(|&z| S::of(z)).collect();
        let columns = list.len().div_ceil(2).min(MAX_ENTRIES / list.len());
        let rows = list.len() + 1 - columns;
        let matrix = MatRef::from_column_major_slice_with_stride(&list, rows, columns, 1);
        let mut square = 0.0;
        for (k, moment) in moments.values.iter().enumerate() {
            let copies = (k + 1).min(columns).min(list.len() - k);
            square += copies as f64 * moment.norm_sqr();
        }
        let mut wanted = r + SPARE_VALUES;
        loop {
            let svd = Svd::leading(matrix, wanted, rng, progress)?;
            let scree = Scree::new(&svd.values, square.sqrt(), (rows, columns), 1);
            // The squared singular values of noise are like its periodogram, whose peak is near ln N.
            let knee = scree.knee((2.0 * (list.len() as f64).ln()).sqrt());
            let known = svd.values.len();
            let is_exact =
                scree.values()[known - known.min(SPARE_VALUES / 2)] <= rounding(moments.degree);
            if known >= columns.min(MAX_VALUES) || is_exact || knee.rank + SPARE_VALUES / 2 <= known
            {
                let reach = (square / columns as f64).sqrt();
                return Ok(Self { left: svd.left, scree, knee, reach });
            }
            wanted = (2 * wanted).min(MAX_VALUES);
        }
    }

    /// No r atoms leave a smaller residual.
    pub(crate) fn least_residual(&self, r: usize) -> f64 {
        self.scree.tail(r) * self.reach
    }
}
