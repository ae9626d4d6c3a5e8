//! Rounding a number to so many digits of its modulus.

use rug::Float;
use rug::float::Round;
use rug::ops::Pow;
use waring_arith::{Integer, Rational};
use waring_univariate::Ball;

use super::number::Decimal;

/// The precision of a modulus, and the size of an integer that is always written in full.
const WORD: u32 = 64;

/// Zeros after the point that are written out before an exponent takes over.
const PADDING: i64 = 6;

/// What becomes of zeros at the end, where they stand for nothing but zeros.
#[derive(PartialEq)]
enum Zeros {
    Dropped,
    /// The centre of a disc says nothing of the digits after its last.
    Kept,
}

/// Each part moves by half a last digit, so the number by less than a whole one.
pub(super) fn complex(z: &Ball, digits: u32) -> Decimal {
    if z.upper().is_zero() {
        return rational(Rational::ZERO, digits);
    }
    let place = last_place(&z.lower(), digits);
    let part = |x: &Float| round(&x.to_rational().unwrap_or_default(), place, Zeros::Kept);
    let (re, im) = z.centre();
    Decimal { re: part(re), im: part(im) }
}

pub(super) fn rational(x: &Rational, digits: u32) -> Decimal {
    let im = "0".into();
    if x.is_integer() && x.numer().significant_bits() <= WORD {
        return Decimal { re: x.to_string(), im };
    }
    let (modulus, _) = Float::with_val_round(WORD, &*x.as_abs(), Round::Down);
    Decimal { re: round(x, last_place(&modulus, digits), Zeros::Dropped), im }
}

/// The exponent of a last digit that is at most 10^−digits of the modulus.
fn last_place(modulus: &Float, digits: u32) -> i64 {
    let mut log = Float::with_val(WORD, modulus);
    log.log10_round(Round::Down);
    log.to_f64().floor() as i64 - i64::from(digits)
}

/// x, rounded to a multiple of 10^place.
fn round(x: &Rational, mut place: i64, zeros: Zeros) -> String {
    let unit = Integer::from(10).pow(place.unsigned_abs() as u32);
    let (mantissa, rest) = if place < 0 {
        (unit * x.numer()).div_rem_round(x.denom().clone())
    } else {
        x.numer().clone().div_rem_round(unit * x.denom())
    };
    if mantissa.is_zero() {
        return "0".into();
    }
    let sign = if mantissa < 0 { "-" } else { "" };
    let mut digits = mantissa.abs().to_string();
    while zeros == Zeros::Dropped && rest.is_zero() && digits.ends_with('0') {
        digits.pop();
        place += 1;
    }
    format!("{sign}{}", with_point(&digits, place))
}

/// digits·10^place.
fn with_point(digits: &str, place: i64) -> String {
    let before_point = digits.len() as i64 + place;
    if place == 0 {
        digits.into()
    } else if place < 0 && before_point > 0 {
        let (whole, fraction) = digits.split_at(before_point as usize);
        format!("{whole}.{fraction}")
    } else if place < 0 && before_point > -PADDING {
        format!("0.{}{digits}", "0".repeat(-before_point as usize))
    } else {
        let (first, rest) = digits.split_at(1);
        let point = if rest.is_empty() { "" } else { "." };
        format!("{first}{point}{rest}e{}", before_point - 1)
    }
}
