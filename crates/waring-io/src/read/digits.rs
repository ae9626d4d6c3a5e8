//! Runs of decimal digits, and their values.

use rug::integer::Order;
use waring_arith::Integer;

use super::error::{Error, Result};
use super::limits::DIGITS;

/// Decimal digits that always fit an `i64`.
pub(super) const WORD_DIGITS: usize = 18;

/// Up to here, Horner's rule on words beats the set-up of GMP's conversion.
pub(super) const HORNER_DIGITS: usize = 1024;

/// The number of ASCII digits that the bytes start with.
#[inline]
pub(super) fn count_digits(bytes: &[u8]) -> usize {
    bytes.iter().position(|b| !b.is_ascii_digit()).unwrap_or(bytes.len())
}

/// The length of the integer, with or without a sign, that the bytes start with, or 0.
pub(super) fn count_signed(bytes: &[u8]) -> usize {
    let sign = usize::from(matches!(bytes.first(), Some(b'+' | b'-')));
    match count_digits(&bytes[sign..]) {
        0 => 0,
        digits => sign + digits,
    }
}

/// The value of at most [`WORD_DIGITS`] digits.
#[inline]
pub(super) fn word(digits: &[u8]) -> i64 {
    const ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);
    let (leading, eights) = digits.as_rchunks();
    let mut value = leading.iter().fold(0, |value, digit| value * 10 + u64::from(digit - b'0'));
    for &eight in eights {
        value = value * 100_000_000 + eight_digits(u64::from_le_bytes(eight) - ZEROS);
    }
    value as i64
}

/// The value of eight digits, one a byte and the leading one lowest. Each step joins neighbours.
#[inline(always)]
pub(super) fn eight_digits(digits: u64) -> u64 {
    let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    (fours.wrapping_mul(10_000) + (fours >> 32)) & 0xffff_ffff
}

/// The value of any run of digits.
pub(super) fn integer(digits: &[u8]) -> Result<Integer> {
    if digits.len() <= 2 * WORD_DIGITS {
        let (high, low) = digits.split_at(digits.len().saturating_sub(WORD_DIGITS));
        let base = 10i128.pow(WORD_DIGITS as u32);
        return Ok((i128::from(word(high)) * base + i128::from(word(low))).into());
    }
    if digits.len() <= HORNER_DIGITS {
        let mut limbs = Vec::new();
        to_limbs(digits, &mut limbs);
        return Ok(Integer::from_digits(&limbs, Order::Lsf));
    }
    DIGITS.check(digits.len())?;
    Integer::parse(digits).map(Integer::from).map_err(|error| Error::new(error.to_string()))
}

/// Sets `limbs` to the value of some digits, lowest limb first, by Horner's rule on sixteen digits
/// at a time.
#[inline]
pub(super) fn to_limbs(digits: &[u8], limbs: &mut Vec<u64>) {
    const GROUP: usize = 16;
    const BASE: u128 = 10u128.pow(GROUP as u32);
    let (leading, groups) = digits.as_rchunks::<GROUP>();
    limbs.clear();
    limbs.reserve(groups.len() + 1);
    limbs.push(word(leading) as u64);
    for group in groups {
        let mut carry = word(group) as u64;
        for limb in limbs.iter_mut() {
            let sum = u128::from(*limb) * BASE + u128::from(carry);
            *limb = sum as u64;
            carry = (sum >> u64::BITS) as u64;
        }
        if carry != 0 {
            limbs.push(carry);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_of_every_length_have_the_value_that_gmp_reads() {
        for length in 1..HORNER_DIGITS + 20 {
            let mixed = |k: usize| b"0123456789"[k * k % 97 % 10];
            let mut leading_zeros = vec![b'0'; length];
            leading_zeros[length / 2] = b'1';
            for digits in [vec![b'9'; length], leading_zeros, (0..length).map(mixed).collect()] {
                let expected = Integer::from(Integer::parse(&digits).unwrap());
                assert_eq!(integer(&digits).unwrap(), expected);
            }
        }
    }
}
