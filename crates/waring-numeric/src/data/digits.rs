//! The error of numbers that were saved with a few digits, or in single precision.
//!
//! It is far from the same in all entries, so a fit would take it for structure.

use faer::ColRef;

use crate::scalar::Complex;

/// Numbers with fewer digits are more likely exact than rounded.
const FEWEST_DIGITS: i32 = 4;

/// A number with so many was not rounded, and so nor were the others.
const ALL_DIGITS: i32 = 17;

/// A list that ends in so many zeros has died away.
const FINAL_ZEROS: usize = 4;

/// About this many numbers are looked at.
const SAMPLE: usize = 1024;

/// How far some numbers may have been rounded.
pub(crate) struct Digits {
    /// The most significant digits that any has.
    significant: i32,
    /// The power of 10 of the last digit that any has.
    last_place: i32,
    are_single: bool,
    /// Whether they end in zeros, as a decay does only by rounding.
    die_away: bool,
}

impl Digits {
    /// Of a list in its order.
    pub(crate) fn of_list(values: &[Complex]) -> Self {
        Self { die_away: values.ends_with(&[Complex::ZERO; FINAL_ZEROS]), ..Self::of(values) }
    }

    pub(super) fn of(values: &[Complex]) -> Self {
        let mut digits =
            Self { significant: 0, last_place: i32::MAX, are_single: true, die_away: false };
        for x in values.iter().flat_map(|z| [z.re, z.im]).filter(|&x| x != 0.0) {
            let significant = significant_digits(x);
            digits.significant = digits.significant.max(significant);
            digits.last_place = digits.last_place.min(first_place(x) + 1 - significant);
            digits.are_single &= f64::from(x as f32) == x;
            if significant == ALL_DIGITS && !digits.are_single {
                return Self { last_place: i32::MIN, ..digits };
            }
        }
        digits
    }

    /// The error to expect in one of the numbers.
    pub(crate) fn error(&self, z: Complex) -> f64 {
        self.error_of_part(z.re).hypot(self.error_of_part(z.im))
    }

    fn error_of_part(&self, x: f64) -> f64 {
        if x == 0.0 || (self.significant < FEWEST_DIGITS && !self.die_away) {
            return 0.0;
        }
        let mut place = first_place(x) + 1 - self.significant;
        // Whole numbers are more likely exact than rounded to no decimal places.
        if self.last_place < 0 || self.die_away {
            place = place.max(self.last_place);
        }
        // An error that is uniform over one place has the variance 1/12.
        let decimal = 10_f64.powi(place) / 12_f64.sqrt();
        if self.are_single { decimal.max(x.abs() * f64::from(f32::EPSILON)) } else { decimal }
    }
}

/// The largest error to expect in one of these finite numbers, from a sample. It is relative to the
/// norm of a tensor with so many distinct entries like them.
pub(super) fn largest_error(values: impl Iterator<Item = Complex> + Clone, distinct: usize) -> f64 {
    let nonzero = values.filter(|&z| z != Complex::ZERO);
    let count = nonzero.clone().count();
    let sample: Vec<Complex> = nonzero.step_by(count / SAMPLE + 1).collect();
    let digits = Digits::of(&sample);
    let largest = sample.iter().map(|&z| digits.error(z)).fold(0.0, f64::max);
    let share = sample.len() as f64 / count.min(distinct).max(1) as f64;
    largest / ColRef::from_slice(&sample).norm_l2().max(f64::MIN_POSITIVE) * share.sqrt()
}

/// The power of 10 of the first digit.
fn first_place(x: f64) -> i32 {
    x.abs().log10().floor() as i32
}

/// In the shortest decimal that reads back as x.
fn significant_digits(x: f64) -> i32 {
    format!("{x:e}").chars().take_while(|&c| c != 'e').filter(char::is_ascii_digit).count() as i32
}
