//! The first Taylor coefficients of a polynomial in one variable, from its values.

use waring_arith::{Field, Integer, Rational};

use crate::error::Error;
use crate::limits;

/// Weights for g(1), …, g(k), which serve every g of degree below k.
pub(crate) struct TaylorWeights {
    /// The weights wⱼ = (−1)ʲ⁻¹·C(k, j), which give g(0).
    pub(crate) value: Vec<Rational>,
    /// The weights wⱼ·(1/j − Σ 1/i), which give g′(0).
    pub(crate) slope: Vec<Rational>,
}

impl TaylorWeights {
    /// The weights for k values, in O(k) operations.
    pub(crate) fn new(k: u32) -> Result<Self, Error> {
        limits::INTERPOLATION_DEGREE.check(k.saturating_sub(1))?;
        let harmonic: Rational = (1..=k).map(|i| Rational::from((1, i))).sum();
        let mut value = Vec::new();
        let mut slope = Vec::new();
        let mut w = Integer::from(-1);
        for j in 1..=k {
            w = -(w * (k + 1 - j) / j);
            value.push(Rational::from(&w));
            slope.push((Rational::from((1, j)) - &harmonic) * &w);
        }
        Ok(Self { value, slope })
    }
}

/// Checks that d! is invertible, as the weights need.
pub(crate) fn check_characteristic<F: Field>(field: &F, degree: u32) -> Result<(), Error> {
    let p = field.characteristic();
    if p > 0 && p <= u64::from(degree) {
        return Err(Error::SmallCharacteristic { p, degree });
    }
    Ok(())
}
