//! What the order of a list shows of its noise.

use crate::scalar::Complex;

/// The noise near a sample is measured on this many to either side.
const NEIGHBOURHOOD: usize = 8;

/// No stretch of white noise has this many times the variance of the median stretch.
const UNEVEN: f64 = 4.0;

/// A wave of any frequency has a correlation of at least 1/2 at one of these lags.
pub(super) const LAGS: [usize; 2] = [1, 2];

/// How many times louder than on average the noise is where two residuals differ, or 1 if it is even.
///
/// Counts and rounded decays have most of their noise where they are large. A term that lies there
/// is to be weighed against those few samples, and not against the quiet rest. It has itself taken up
/// some of their noise, so the loudest stretch nearby stands for it.
pub(super) fn loudness(before: &[Complex], after: &[Complex]) -> f64 {
    let near = |k: usize, reach: usize| k.saturating_sub(reach)..after.len().min(k + reach + 1);
    let mean = |stretch: &[Complex]| {
        stretch.iter().map(Complex::norm_sqr).sum::<f64>() / stretch.len() as f64
    };
    let largest = |variances: &[f64]| variances.iter().copied().fold(0.0, f64::max);
    let local: Vec<f64> = (0..after.len()).map(|k| mean(&after[near(k, NEIGHBOURHOOD)])).collect();
    let level = largest(&local) / UNEVEN;
    if before.is_empty()
        || 2 * local.iter().filter(|&&variance| variance < level).count() <= local.len()
    {
        return 1.0;
    }
    let mut weighted = 0.0;
    let mut total = 0.0;
    for (k, (a, b)) in before.iter().zip(after).enumerate() {
        let change = (a - b).norm_sqr();
        weighted += change * largest(&local[near(k, 2 * NEIGHBOURHOOD)]);
        total += change;
    }
    (weighted / total / mean(after)).max(1.0)
}

/// The squared correlation at a lag, in units of what independent noise of at least this standard
/// deviation gives. The noise may vary in size.
pub(super) fn correlation(residual: &[Complex], lag: usize, least: f64) -> f64 {
    let products = residual.windows(lag + 1).map(|ends| ends[0].conj() * ends[lag]);
    let sum: Complex = products.clone().sum();
    let variance: f64 = products.map(|z| z.norm_sqr().max(least.powi(4))).sum();
    if variance > 0.0 { sum.norm_sqr() / variance } else { 0.0 }
}
