//! Exact constants, and an allowance for the arithmetic on them.

use std::borrow::Cow;

use rug::ops::{NegAssign, Pow};
use waring_arith::{Integer, Rational, bit_length};
use waring_poly::limits::COEFFICIENT_BITS;
use waring_poly::{Power, SparsePolynomial};

use super::digits::{WORD_DIGITS, integer, word};
use super::error::{Error, Result};
use super::limits::{DIGITS, FOLDING};

/// Results of at most this many words are free: the length of the input bounds their number.
const FREE_WORDS: u64 = 32;
/// What a long product costs for each word of its result, at most.
const PRODUCT_COST: u64 = 400;
/// What keeping a word costs.
const MEMORY_COST: u64 = 16;
/// Work that each byte of input adds to the allowance, so that mere length is never refused.
const WORK_PER_BYTE: u64 = 16;
/// Longer fractions are not reduced, since a gcd costs as much as dozens of products.
const REDUCED_BITS: u64 = 1 << 14;

/// A rational number.
#[derive(Clone, Debug)]
pub(super) enum Number {
    Word(i64),
    /// A numerator and a positive denominator, which may have a common factor.
    Fraction(Box<(Integer, Integer)>),
}

/// The work done on constants, against [`FOLDING`].
pub(super) struct Allowance {
    spent: u64,
    credit: u64,
}

impl Allowance {
    pub(super) fn for_input(bytes: usize) -> Self {
        Self { spent: 0, credit: bytes as u64 * WORK_PER_BYTE }
    }

    pub(super) fn spend(&mut self, work: u64) -> Result<()> {
        self.spent = self.spent.saturating_add(work);
        Ok(FOLDING.check(self.spent.saturating_sub(self.credit))?)
    }

    /// Pays for a product of numbers of these bit lengths.
    pub(super) fn product(&mut self, a: u64, b: u64) -> Result<()> {
        let bits = a.saturating_add(b);
        if bits / 64 <= FREE_WORDS {
            return Ok(());
        }
        COEFFICIENT_BITS.check(bits)?;
        self.spend(bits / 64 * (MEMORY_COST + PRODUCT_COST.min(a.min(b) / 64)))
    }

    /// Pays for a number that has been made by so many products, each half as long on average.
    pub(super) fn made(&mut self, x: Integer, products: usize) -> Result<Number> {
        for _ in 0..products {
            self.product(bit_length(&x) / 2, 0)?;
        }
        Ok(Number::new(x, 1.into()))
    }

    fn times(&mut self, a: &Integer, b: &Integer) -> Result<Integer> {
        self.product(bit_length(a), bit_length(b))?;
        Ok((a * b).into())
    }

    fn pow(&mut self, base: &Integer, exponent: &Integer) -> Result<Integer> {
        if bit_length(base) <= 1 && !exponent.is_zero() {
            return Ok(if exponent.is_odd() { base.clone() } else { base.clone().abs() });
        }
        let e = exponent.to_u32().unwrap_or(u32::MAX);
        let (mantissa, shift) = base.to_f64_exp();
        let half = ((f64::from(shift) + mantissa.abs().log2()) * f64::from(e) / 2.0) as u64;
        self.product(half, half)?;
        Ok(base.pow(e).into())
    }
}

impl Number {
    /// The denominator must be positive.
    pub(super) fn new(numerator: Integer, denominator: Integer) -> Self {
        match numerator.to_i64() {
            Some(word) if denominator == 1 => Self::Word(word),
            _ => Self::Fraction((numerator, denominator).into()),
        }
    }

    pub(super) fn parts(&self) -> Cow<'_, (Integer, Integer)> {
        match self {
            Self::Word(word) => Cow::Owned(((*word).into(), 1.into())),
            Self::Fraction(parts) => Cow::Borrowed(parts),
        }
    }

    pub(super) fn into_parts(self) -> (Integer, Integer) {
        match self {
            Self::Word(word) => (word.into(), 1.into()),
            Self::Fraction(parts) => *parts,
        }
    }

    pub(super) fn is_zero(&self) -> bool {
        match self {
            Self::Word(word) => *word == 0,
            Self::Fraction(parts) => parts.0.is_zero(),
        }
    }

    pub(super) fn bits(&self) -> u64 {
        match self {
            Self::Word(_) => 64,
            Self::Fraction(parts) => bit_length(&parts.0) + bit_length(&parts.1),
        }
    }

    /// In lowest terms, if it is short enough.
    pub(super) fn reduced(self) -> Self {
        let short = self.bits() <= REDUCED_BITS;
        match self {
            Self::Fraction(parts) if short => Rational::from(*parts).into(),
            _ => self,
        }
    }

    #[inline]
    pub(super) fn negated(self) -> Self {
        match self {
            Self::Word(i64::MIN) => Self::new(-Integer::from(i64::MIN), 1.into()),
            Self::Word(word) => Self::Word(-word),
            Self::Fraction(mut parts) => {
                parts.0.neg_assign();
                Self::Fraction(parts)
            }
        }
    }

    pub(super) fn inverse(self) -> Result<Self> {
        let (numerator, denominator) = self.into_parts();
        if numerator.is_zero() {
            return Err(Error::new("division by zero"));
        }
        Ok(Self::new(if numerator < 0 { -denominator } else { denominator }, numerator.abs()))
    }

    #[inline]
    pub(super) fn times(self, other: Self, allowance: &mut Allowance) -> Result<Self> {
        match (self, other) {
            (Self::Word(1), x) | (x, Self::Word(1)) => Ok(x),
            (Self::Word(a), Self::Word(b)) if let Some(c) = a.checked_mul(b) => Ok(Self::Word(c)),
            (a, b) => {
                let (a, b) = (a.parts(), b.parts());
                Ok(Self::new(allowance.times(&a.0, &b.0)?, allowance.times(&a.1, &b.1)?))
            }
        }
    }

    pub(super) fn plus(&self, other: &Self, allowance: &mut Allowance) -> Result<Self> {
        if let (Self::Word(a), Self::Word(b)) = (self, other)
            && let Some(sum) = a.checked_add(*b)
        {
            return Ok(Self::Word(sum));
        }
        let (a, b) = (self.parts(), other.parts());
        if a.1 == b.1 {
            allowance.product(self.bits().max(other.bits()), 0)?;
            return Ok(Self::new((&a.0 + &b.0).into(), a.1.clone()));
        }
        let numerator = allowance.times(&a.0, &b.1)? + allowance.times(&b.0, &a.1)?;
        Ok(Self::new(numerator, allowance.times(&a.1, &b.1)?).reduced())
    }

    /// The exponent must not be negative.
    pub(super) fn pow(self, exponent: &Integer, allowance: &mut Allowance) -> Result<Self> {
        let base = self.reduced();
        let parts = base.parts();
        Ok(Self::new(allowance.pow(&parts.0, exponent)?, allowance.pow(&parts.1, exponent)?))
    }

    /// Adds this multiple of a monomial to a polynomial.
    #[inline]
    pub(super) fn push_to(self, terms: &mut SparsePolynomial, monomial: &[Power]) {
        match self {
            Self::Word(word) => terms.push_word(word, monomial),
            Self::Fraction(parts) => terms.push_fraction(parts.0, &parts.1, monomial),
        }
    }
}

impl From<Rational> for Number {
    fn from(x: Rational) -> Self {
        let (numerator, denominator) = x.into_numer_denom();
        Self::new(numerator, denominator)
    }
}

/// The exact value of `whole.fraction` times ten to the signed `exponent`. Any may be empty.
pub(super) fn decimal(
    whole: &[u8],
    fraction: &[u8],
    exponent: &[u8],
    allowance: &mut Allowance,
) -> Result<Number> {
    let fraction = &fraction[..fraction.iter().rposition(|&b| b != b'0').map_or(0, |i| i + 1)];
    let digits = exponent.iter().filter(|b| b.is_ascii_digit());
    let size = digits.fold(0u64, |e, b| e.saturating_mul(10).saturating_add((b - b'0').into()));
    DIGITS.check(size.saturating_add((whole.len() + fraction.len()).saturating_sub(1) as u64))?;
    let sign = if exponent.first() == Some(&b'-') { -1 } else { 1 };
    let shift = sign * size as i64 - fraction.len() as i64;
    if whole.len() + fraction.len() <= WORD_DIGITS && shift.unsigned_abs() <= WORD_DIGITS as u64 {
        let mantissa = word(whole) * 10i64.pow(fraction.len() as u32) + word(fraction);
        let scale = 10i64.pow(shift.unsigned_abs() as u32);
        return match shift {
            ..0 => Ok(Number::new(mantissa.into(), scale.into())),
            _ => Number::Word(mantissa).times(Number::Word(scale), allowance),
        };
    }
    let mantissa = integer(&[whole, fraction].concat())?;
    let scale = allowance.pow(&10.into(), &shift.abs().into())?;
    Ok(match shift {
        ..0 => Number::new(mantissa, scale),
        _ => Number::new(allowance.times(&mantissa, &scale)?, 1.into()),
    })
}
