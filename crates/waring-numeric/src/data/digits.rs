//! The error of numbers that were saved with a few digits, or in single precision.
//!
//! It is far from the same in all entries, so a fit would take it for structure.

use faer::ColRef;

use crate::scalar::Complex;

/// Numbers with fewer digits are more likely exact than rounded.
const FEWEST_DIGITS: i32 = 4;

/// About this many numbers are looked at.
const SAMPLE: usize = 1024;

/// How far some numbers may have been rounded.
pub(super) struct Digits {
    /// The most significant digits that any has.
    significant: i32,
    /// The power of 10 of the last digit that any has.
    last_place: i32,
    are_single: bool,
}

impl Digits {
    pub(super) fn of(values: &[Complex]) -> Self {
        let mut digits = Self { significant: 0, last_place: i32::MAX, are_single: true };
        for x in values.iter().flat_map(|z| [z.re, z.im]).filter(|&x| x != 0.0) {
            let significant = significant_digits(x);
            digits.significant = digits.significant.max(significant);
            digits.last_place = digits.last_place.min(first_place(x) + 1 - significant);
            digits.are_single &= f64::from(x as f32) == x;
        }
        digits
    }

    /// The error to expect in one of the numbers.
    pub(super) fn error(&self, z: Complex) -> f64 {
        self.error_of_part(z.re).hypot(self.error_of_part(z.im))
    }

    fn error_of_part(&self, x: f64) -> f64 {
        if x == 0.0 || self.significant < FEWEST_DIGITS {
            return 0.0;
        }
        let mut place = first_place(x) + 1 - self.significant;
        // Whole numbers are more likely exact than rounded to no decimal places.
        if self.last_place < 0 {
            place = place.max(self.last_place);
        }
        // An error that is uniform over one place has the variance 1/12.
        let decimal = 10_f64.powi(place) / 12_f64.sqrt();
        if self.are_single { decimal.max(x.abs() * f64::from(f32::EPSILON)) } else { decimal }
    }
}

/// The relative norm of the error to expect in these finite numbers, from a sample.
pub(super) fn relative_error(values: impl Iterator<Item = Complex> + Clone) -> f64 {
    let nonzero = values.filter(|&z| z != Complex::ZERO);
    let step = nonzero.clone().count() / SAMPLE + 1;
    let sample: Vec<Complex> = nonzero.step_by(step).collect();
    let digits = Digits::of(&sample);
    let errors: Vec<f64> = sample.iter().map(|&z| digits.error(z)).collect();
    let norm = ColRef::from_slice(&sample).norm_l2();
    ColRef::from_slice(&errors).norm_l2() / norm.max(f64::MIN_POSITIVE)
}

/// The power of 10 of the first digit.
fn first_place(x: f64) -> i32 {
    x.abs().log10().floor() as i32
}

/// In the shortest decimal that reads back as x.
fn significant_digits(x: f64) -> i32 {
    format!("{x:e}").chars().take_while(|&c| c != 'e').filter(char::is_ascii_digit).count() as i32
}
