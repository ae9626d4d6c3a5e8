//! The numbers that a fit is computed in.
//!
//! Where the data and the terms are real, real arithmetic is four times as fast, and cannot drift
//! off the real line. Elsewhere it is complex, even for real data: the terms may be complex anyway,
//! and a complex iteration walks round the walls between real ranks on which a real one stops.

use std::iter::Sum;
use std::ops::{AddAssign, MulAssign};

/// A complex number with `f64` parts `re` and `im`.
pub use faer::c64 as Complex;
use faer::traits::ComplexField;

pub(crate) trait Scalar:
    ComplexField<Real = f64> + Copy + From<f64> + Into<Complex> + AddAssign + MulAssign + Sum
{
    /// The same in single precision.
    type Single: ComplexField + Copy;

    fn to_single(self) -> Self::Single;
    fn from_single(z: Self::Single) -> Self;
    /// z, or its real part.
    fn of(z: Complex) -> Self;
    fn conjugate(self) -> Self;
    fn scaled(self, by: f64) -> Self;
    fn power(self, k: usize) -> Self;

    fn real_part(self) -> f64 {
        self.into().re
    }

    fn modulus(self) -> f64 {
        self.into().norm()
    }

    /// The number over its modulus, and 1 for 0.
    fn phase(self) -> Self {
        let modulus = self.modulus();
        if modulus.is_normal() { self.scaled(modulus.recip()) } else { 1.0.into() }
    }
}

impl Scalar for f64 {
    type Single = f32;

    fn to_single(self) -> f32 {
        self as f32
    }
    fn from_single(z: f32) -> Self {
        z.into()
    }
    fn of(z: Complex) -> Self {
        z.re
    }
    fn conjugate(self) -> Self {
        self
    }
    fn scaled(self, by: f64) -> Self {
        self * by
    }
    fn power(self, k: usize) -> Self {
        self.powi(k as i32)
    }
}

impl Scalar for Complex {
    type Single = faer::c32;

    fn to_single(self) -> faer::c32 {
        faer::c32::new(self.re as f32, self.im as f32)
    }
    fn from_single(z: faer::c32) -> Self {
        Self::new(z.re.into(), z.im.into())
    }
    fn of(z: Complex) -> Self {
        z
    }
    fn conjugate(self) -> Self {
        self.conj()
    }
    fn scaled(self, by: f64) -> Self {
        self * by
    }
    fn power(self, k: usize) -> Self {
        self.powu(k as u32)
    }
}
