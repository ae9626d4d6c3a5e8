//! An exponential at many times.

use crate::scalar::Complex;

/// Below the exponential of this, a value counts as 0. Subnormal arithmetic is slow.
const NEGLIGIBLE: f64 = -230.0;

/// exp(λ·(t − anchor)) at each t. A step of exactly 1 costs a product, and adds a rounding error.
pub(crate) fn waves(
    exponent: Complex,
    anchor: f64,
    times: &[f64],
) -> impl Iterator<Item = Complex> {
    let ratio = exponent.exp();
    let mut next_time = f64::NAN;
    let mut wave = Complex::ZERO;
    times.iter().map(move |&time| {
        if exponent.re * (time - anchor) < NEGLIGIBLE {
            return Complex::ZERO;
        }
        wave = if time == next_time { wave * ratio } else { (exponent * (time - anchor)).exp() };
        next_time = time + 1.0;
        wave
    })
}
