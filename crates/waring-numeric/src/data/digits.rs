//! The error of numbers that were saved with a few significant digits.

use faer::ColRef;

use crate::scalar::Complex;

/// Numbers with fewer digits are more likely exact than rounded.
const FEWEST_DIGITS: usize = 4;

/// The relative norm of the error that rounding to the longest one's digits is expected to leave.
pub(super) fn rounding_error(values: &[Complex]) -> f64 {
    let parts = || values.iter().flat_map(|z| [z.re, z.im]).filter(|&x| x != 0.0);
    let digits = parts().map(significant_digits).max().unwrap_or(0);
    if digits < FEWEST_DIGITS {
        return 0.0;
    }
    let last_place = |x: f64| 10_f64.powf(x.abs().log10().floor() + 1.0 - digits as f64);
    let places: Vec<f64> = parts().map(last_place).collect();
    // An error that is uniform over one place has the variance 1/12.
    ColRef::from_slice(&places).norm_l2() / 12_f64.sqrt() / ColRef::from_slice(values).norm_l2()
}

/// In the shortest decimal that reads back as x.
fn significant_digits(x: f64) -> usize {
    format!("{x:e}").chars().take_while(|&c| c != 'e').filter(char::is_ascii_digit).count()
}
