//! What the order of a list shows of its noise.

use crate::scalar::Complex;

/// The noise near a sample is measured on this many to either side.
const NEIGHBOURHOOD: usize = 8;

/// So many samples of white noise have this multiple of its variance about once in 100 times.
const LOUDER: f64 = 2.0;

/// How many times louder than on average the noise is where two residuals differ, or 1 if by chance.
///
/// Counts and rounded decays have most of their noise where they are large. A term that lies there
/// is to be weighed against those few samples, and not against the quiet rest.
pub(super) fn loudness(before: &[Complex], after: &[Complex]) -> f64 {
    let squares: Vec<f64> = after.iter().map(Complex::norm_sqr).collect();
    let mean = |squares: &[f64]| squares.iter().sum::<f64>() / squares.len() as f64;
    let mut weighted = 0.0;
    let mut total = 0.0;
    for (k, (a, b)) in before.iter().zip(after).enumerate() {
        let near = k.saturating_sub(NEIGHBOURHOOD)..after.len().min(k + NEIGHBOURHOOD + 1);
        let change = (a - b).norm_sqr();
        weighted += change * mean(&squares[near]);
        total += change;
    }
    let loudness = weighted / total / mean(&squares);
    if loudness > LOUDER { loudness } else { 1.0 }
}

/// The squared correlation of neighbours, in units of what independent noise of at least this
/// standard deviation gives. The noise may vary in size.
pub(super) fn correlation(residual: &[Complex], least: f64) -> f64 {
    let products = residual.windows(2).map(|pair| pair[0].conj() * pair[1]);
    let sum: Complex = products.clone().sum();
    let variance: f64 = products.map(|z| z.norm_sqr().max(least.powi(4))).sum();
    if variance > 0.0 { sum.norm_sqr() / variance } else { 0.0 }
}
