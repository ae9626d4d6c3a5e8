//! Terms that cancel.
//!
//! A small residual is not enough. The form x²y is no sum of two cubes, yet it is the limit of
//! ((x + θy)³ − (x − θy)³)/6θ: two terms that grow without bound and cancel. Any fit near such a
//! limit has a group of close terms that are far larger than their sum.

use crate::dense::Matrix;
use crate::scalar::Complex;

/// Terms this many times larger than their sum are degenerate, however exact the data.
const GROSS_CANCELLATION: f64 = 100.0;
/// Terms this many times larger than their sum are degenerate if noise could make them diverge.
const MILD_CANCELLATION: f64 = 5.0;
/// Two terms κ times larger than their sum s are about `REACH`·s/κ² from a divergent pair.
const REACH: f64 = 0.1;
/// The largest group that is looked at.
const GROUP: usize = 64;

/// The terms of a model as vectors in the space of the data.
pub(crate) struct Terms {
    /// Each term is this multiple of a unit vector.
    pub(crate) sizes: Vec<Complex>,
    /// The Gram matrix of those unit vectors.
    pub(crate) gram: Matrix,
}

impl Terms {
    /// Whether some term and its nearest neighbours cancel. Testing groups rather than the whole sum
    /// keeps other terms, however large, from hiding it.
    pub(crate) fn cancel(&self, noise: f64) -> bool {
        (0..self.sizes.len()).any(|centre| self.cancel_around(centre, noise))
    }

    fn cancel_around(&self, centre: usize, noise: f64) -> bool {
        let c = &self.sizes;
        let overlaps = self.gram.col_as_slice(centre);
        let mut nearest: Vec<usize> = (0..c.len()).collect();
        nearest.sort_by(|&j, &k| overlaps[k].norm_sqr().total_cmp(&overlaps[j].norm_sqr()));
        // Σ ‖tⱼ‖² and ‖Σ tⱼ‖² over the terms tⱼ of the group so far.
        let mut apart = 0.0;
        let mut together = 0.0;
        for (size, &k) in nearest.iter().enumerate().take(GROUP) {
            let cross =
                nearest[..size].iter().map(|&j| (c[j].conj() * self.gram[(j, k)] * c[k]).re);
            apart += c[k].norm_sqr();
            together += c[k].norm_sqr() + 2.0 * cross.sum::<f64>();
            let is_gross = apart > GROSS_CANCELLATION.powi(2) * together;
            let is_mild = apart > MILD_CANCELLATION.powi(2) * together;
            if is_gross || (is_mild && REACH * together.sqrt() * together / apart <= noise) {
                return true;
            }
        }
        false
    }
}
