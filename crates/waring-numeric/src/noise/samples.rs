//! What the order of a list shows of its noise.

use crate::dense;
use crate::scalar::Complex;

/// The noise near a sample is measured on this many to either side.
const NEIGHBOURHOOD: usize = 8;

/// No stretch of white noise has this many times the variance of the median stretch.
const UNEVEN: f64 = 4.0;

/// A wave of any frequency has a correlation of at least 1/2 at one of these lags.
pub(super) const LAGS: [usize; 2] = [1, 2];

/// A residual entry by entry, if those have an order.
#[derive(Default)]
pub(crate) struct Residual {
    pub(crate) errors: Vec<Complex>,
    /// For each entry, the variance of the loudest stretch nearby over the mean. Even noise has none.
    loudest: Option<Vec<f64>>,
}

impl Residual {
    pub(crate) fn new(errors: Vec<Complex>) -> Self {
        let squares: Vec<f64> = errors.iter().map(Complex::norm_sqr).collect();
        let near =
            |k: usize, reach: usize| k.saturating_sub(reach)..errors.len().min(k + reach + 1);
        let mean = |squares: &[f64]| squares.iter().sum::<f64>() / squares.len() as f64;
        let largest = |variances: &[f64]| variances.iter().copied().fold(0.0, f64::max);
        let local: Vec<f64> =
            (0..errors.len()).map(|k| mean(&squares[near(k, NEIGHBOURHOOD)])).collect();
        let level = largest(&local) / UNEVEN;
        let is_uneven =
            2 * local.iter().filter(|&&variance| variance < level).count() > local.len();
        let overall = mean(&squares);
        let loudest = |k| largest(&local[near(k, 2 * NEIGHBOURHOOD)]) / overall;
        let loudest = is_uneven.then(|| (0..errors.len()).map(loudest).collect());
        Self { errors, loudest }
    }

    /// Whether it is much louder in one half than in the other.
    pub(crate) fn is_uneven(&self) -> bool {
        let (head, tail) = self.errors.split_at(self.errors.len() / 2);
        let ratio = (dense::norm(head) / dense::norm(tail)).powi(2);
        ratio.ln().abs() >= UNEVEN.ln()
    }

    /// How many times louder than on average the noise is where this differs from an earlier residual, or
    /// 1 if it is even.
    ///
    /// Counts and rounded decays have most of their noise where they are large. A term that lies there
    /// is to be weighed against those few samples, and not against the quiet rest. It has itself taken up
    /// some of their noise, so the loudest stretch nearby stands for it.
    pub(super) fn loudness(&self, before: &Self) -> f64 {
        let Some(loudest) = &self.loudest else { return 1.0 };
        let mut weighted = 0.0;
        let mut total = 0.0;
        for ((a, b), loudest) in before.errors.iter().zip(&self.errors).zip(loudest) {
            let change = (a - b).norm_sqr();
            weighted += change * loudest;
            total += change;
        }
        if total > 0.0 { (weighted / total).max(1.0) } else { 1.0 }
    }

    /// The squared correlation at a lag, in units of what independent noise of at least this standard
    /// deviation gives. The noise may vary in size. A fit that leaves so many degrees of freedom has taken
    /// some of it out, which itself correlates the rest.
    pub(super) fn correlation(&self, lag: usize, least: f64, freedom: f64) -> f64 {
        let products = self.errors.windows(lag + 1).map(|ends| ends[0].conj() * ends[lag]);
        let sum: Complex = products.clone().sum();
        let variance: f64 = products.map(|z| z.norm_sqr().max(least.powi(4))).sum();
        let taken = dense::norm(&self.errors).powi(2) * (1.0 - freedom / self.errors.len() as f64);
        let excess = (sum.norm() - taken).max(0.0);
        if variance > 0.0 { excess * excess / variance } else { 0.0 }
    }
}
