//! Upper bounds on the logarithms of two tail probabilities.
//!
//! A test multiplies a tail by a number of looks that can pass 10¹⁰⁰⁰, so the tail itself would
//! underflow. Each is a series whose ratios are at most some ρ, and so at most its first term over
//! 1 − ρ. That is exact for q = 2, and within a few per cent wherever a test can pass.

use libm::lgamma;

/// Of P(Beta(ν/2, q/2) ≤ x).
pub(super) fn log_beta(nu: f64, q: f64, x: f64) -> f64 {
    let a = nu / 2.0;
    let b = q / 2.0;
    let log_of_beta = lgamma(a) + lgamma(b) - lgamma(a + b);
    let first = a * x.ln() + b * (-x).ln_1p() - a.ln() - log_of_beta;
    geometric(first, x * (a + b.max(1.0)) / (a + 1.0))
}

/// Of P(χ² ≥ x), with q degrees of freedom.
pub(super) fn log_chi_square(q: f64, x: f64) -> f64 {
    let b = q / 2.0;
    let y = (x / 2.0).min(f64::MAX);
    geometric((b - 1.0) * y.ln() - y - lgamma(b), (b - 1.0).max(0.0) / y)
}

fn geometric(log_first: f64, ratio: f64) -> f64 {
    if (0.0..1.0).contains(&ratio) { (log_first - (-ratio).ln_1p()).min(0.0) } else { 0.0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each tail has a closed form, as q or ν is even.
    #[test]
    fn the_bounds_hold_and_are_tight() {
        let cases = [
            (log_beta(30.0, 2.0, 0.5), 0.5_f64.powi(15)),
            (log_beta(40.0, 4.0, 0.6), 0.6_f64.powi(20) * (1.0 + 20.0 * 0.4)),
            (log_beta(2.0, 1.0, 0.01), 1.0 - 0.99_f64.sqrt()),
            (log_chi_square(2.0, 20.0), (-10_f64).exp()),
            (log_chi_square(6.0, 30.0), (-15_f64).exp() * (1.0 + 15.0 + 112.5)),
        ];
        for (bound, tail) in cases {
            let excess = bound - f64::ln(tail);
            assert!((-1e-12..0.02).contains(&excess), "{bound} for {tail}");
        }
        assert_eq!((log_beta(10.0, 10.0, 0.9), log_chi_square(10.0, 1.0)), (0.0, 0.0));
        assert!(log_beta(1e6, 100.0, 0.9) < -5e4);
    }
}
