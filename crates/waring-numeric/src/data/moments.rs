//! Moments m_α = Σ wⱼ·zⱼ^α, for all |α| ≤ d in k variables.
//!
//! They are the entries of the tensor of Σ wⱼ(x₀ + zⱼ·x)^d. So each is held with the k + 1 exponents
//! of its monomial, and an atom as the vector (1, zⱼ) or any multiple.

use std::collections::HashSet;

use faer::Col;

use super::digits::Digits;
use super::monomials::{self, Monomials};
use super::tensor::{SymmetricTensor, check_size};
use crate::dense::Matrix;
use crate::error::Error;
use crate::scalar::Complex;

/// A long list of one variable takes seconds at this length.
const MAX_MOMENTS: usize = 1 << 18;

/// The least standard deviation of a moment, relative to its size.
const BEST_ACCURACY: f64 = 1e-11;

/// A complete list of moments.
#[derive(Clone, Debug)]
pub struct Moments {
    /// k + 1.
    pub(crate) width: usize,
    pub(crate) degree: usize,
    /// The k + 1 exponents of each moment in turn.
    exponents: Vec<usize>,
    /// The moments divided by `scale`, by rising total degree. Weighted, they have norm 1 unless all
    /// are 0.
    pub(crate) values: Vec<Complex>,
    pub(crate) scale: f64,
    /// The error of each, likewise divided, if they were rounded to the digits that they show.
    pub(crate) errors: Vec<f64>,
    /// The factor of each in the norm of a fit, which makes the noise the same in all.
    pub(crate) weights: Vec<f64>,
    /// The standard deviation of a weighted moment, likewise divided, if it is known.
    pub(crate) sigma: Option<f64>,
    /// What each coordinate of a node has been divided by. The first, that of x₀, is 1.
    pub(crate) units: Vec<f64>,
}

impl Moments {
    /// The moments in k ≥ 1 variables with these exponents, in any order.
    ///
    /// # Errors
    /// A moment is not finite, has the wrong number of exponents, or is repeated or missing below
    /// the highest total degree. There are more than 2¹⁸, or too few to determine one node. In
    /// several variables, [`check_size`] refuses their tensor.
    pub fn new(
        variables: usize,
        moments: impl IntoIterator<Item = (Vec<u32>, Complex)>,
    ) -> Result<Self, Error> {
        let moments = moments.into_iter().map(|(alpha, value)| (alpha, value, 1.0));
        Ok(Self { sigma: None, ..Self::weighted_by(variables, moments)? })
    }

    /// The same, with the standard deviation of each moment after its value.
    ///
    /// # Errors
    /// As for [`Self::new`], or a standard deviation is not positive and finite.
    pub fn with_sigmas(
        variables: usize,
        moments: impl IntoIterator<Item = (Vec<u32>, Complex, f64)>,
    ) -> Result<Self, Error> {
        // A moment that is said to be known past its last digit would hide the others in its rounding.
        let given = Self::weighted_by(variables, moments)?;
        let least = given.sigma.unwrap_or(1.0);
        let weight = |k: usize| {
            let floor = given.errors[k].max(BEST_ACCURACY * given.values[k].norm());
            given.weights[k].min(least / floor)
        };
        given.with_weights((0..given.len()).map(weight).collect())
    }

    pub(super) fn with_weights(&self, weights: Vec<f64>) -> Result<Self, Error> {
        Self { weights, ..self.clone() }.normalised()
    }

    fn weighted_by(
        variables: usize,
        moments: impl IntoIterator<Item = (Vec<u32>, Complex, f64)>,
    ) -> Result<Self, Error> {
        let total = |alpha: &[u32]| alpha.iter().map(|&e| e as usize).sum::<usize>();
        let mut moments: Vec<_> = moments.into_iter().take(MAX_MOMENTS + 1).collect();
        if moments.len() > MAX_MOMENTS {
            return Err(Error::TooManyMoments { limit: MAX_MOMENTS });
        }
        moments.sort_by(|(a, ..), (b, ..)| (total(a), a).cmp(&(total(b), b)));
        let degree = moments.last().map_or(0, |(alpha, ..)| total(alpha));
        check_complete(variables, degree, &moments)?;
        if variables > 1 {
            check_size(variables + 1, degree)?;
        }
        let mut exponents = Vec::new();
        for (alpha, ..) in &moments {
            exponents.push(degree - total(alpha));
            exponents.extend(alpha.iter().map(|&e| e as usize));
        }
        let values: Vec<Complex> = moments.iter().map(|&(_, value, _)| value).collect();
        let sigmas: Vec<f64> = moments.iter().map(|&(.., sigma)| sigma).collect();
        let least = sigmas.iter().copied().fold(f64::INFINITY, f64::min);
        let weights = sigmas.iter().map(|sigma| least / sigma).collect();
        let digits = if variables == 1 { Digits::of_list(&values) } else { Digits::of(&values) };
        let errors = values.iter().map(|&z| digits.error(z)).collect();
        let width = variables + 1;
        let units = vec![1.0; width];
        let sigma = Some(least);
        Self { width, degree, exponents, values, scale: 1.0, errors, weights, sigma, units }
            .normalised()
    }

    /// The highest total degree.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// With one standard deviation for all.
    pub(crate) fn with_sigma(&self, sigma: f64) -> Self {
        Self { sigma: Some(sigma / self.scale), ..self.clone() }
    }

    fn normalised(mut self) -> Result<Self, Error> {
        let norm = faer::ColRef::from_slice(&self.weighted()).norm_l2();
        if norm > 0.0 {
            for (value, error) in self.values.iter_mut().zip(&mut self.errors) {
                *value /= norm;
                *error /= norm;
            }
            self.scale *= norm;
            self.sigma = self.sigma.map(|sigma| sigma / norm);
        }
        if self.scale.is_finite() { Ok(self) } else { Err(Error::Overflow) }
    }

    pub(crate) fn len(&self) -> usize {
        self.values.len()
    }

    /// Their number, without the zeros at the end of a list that has died away. Those hold no noise.
    pub(crate) fn live(&self) -> usize {
        self.values.iter().rposition(|&z| z != Complex::ZERO).map_or(0, |last| last + 1)
    }

    pub(crate) fn weighted(&self) -> Vec<Complex> {
        self.values.iter().zip(&self.weights).map(|(value, weight)| value * weight).collect()
    }

    pub(crate) fn is_real(&self) -> bool {
        self.values.iter().all(|z| z.im == 0.0)
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.values.iter().all(|&z| z == Complex::ZERO)
    }

    pub(crate) fn exponents(&self) -> impl Iterator<Item = &[usize]> {
        self.exponents.chunks(self.width)
    }

    /// The monomial of each moment, as its sorted variables.
    pub(crate) fn variables(&self) -> impl Iterator<Item = Vec<u32>> {
        let spelled = |alpha: &[usize]| {
            (0..).zip(alpha).flat_map(|(i, &e)| std::iter::repeat_n(i, e)).collect()
        };
        self.exponents().map(spelled)
    }

    /// The weighted moments of each vector on its own, as columns. With a variable, their derivatives in it.
    pub(crate) fn of_vectors(&self, vectors: &Matrix, derivative: Option<usize>) -> Matrix {
        let mut columns =
            Matrix::from_fn(self.len(), vectors.ncols(), |k, _| self.weights[k].into());
        for j in 0..vectors.ncols() {
            for i in 0..self.width {
                let powers = powers(vectors[(i, j)], self.degree);
                for (moment, alpha) in columns.col_as_slice_mut(j).iter_mut().zip(self.exponents())
                {
                    *moment *= match alpha[i] {
                        e if derivative != Some(i) => powers[e],
                        0 => Complex::ZERO,
                        e => powers[e - 1] * e as f64,
                    };
                }
            }
        }
        columns
    }

    /// The moments that the same atoms have when coordinate i of each node is divided by `units[i]`.
    /// Known noise is carried over. Any other is taken to be even in the new units.
    pub(crate) fn in_units(&self, units: Vec<f64>) -> Result<Self, Error> {
        let mut rescaled = Self { units, ..self.clone() };
        for (k, factor) in rescaled.factors().into_iter().enumerate() {
            rescaled.values[k] /= factor;
            rescaled.errors[k] /= factor;
            if self.sigma.is_some() {
                rescaled.weights[k] *= factor;
            }
        }
        rescaled.normalised()
    }

    /// What the units have divided each moment by.
    pub(crate) fn factors(&self) -> Vec<f64> {
        let power = |(&e, unit): (&usize, &f64)| unit.powi(e as i32);
        self.exponents().map(|alpha| alpha.iter().zip(&self.units).map(power).product()).collect()
    }

    /// The plain norm of weighted errors, relative to that of the moments, in their first units.
    pub(crate) fn plain_norm(&self, errors: &[Complex]) -> f64 {
        let factors = self.factors();
        let errors = Col::from_fn(self.len(), |k| errors[k] * (factors[k] / self.weights[k]));
        errors.norm_l2() / Col::from_fn(self.len(), |k| self.values[k] * factors[k]).norm_l2()
    }

    /// The tensor whose entries these are.
    pub(crate) fn tensor(&self) -> Result<SymmetricTensor, Error> {
        let monomials = Monomials::new(self.width, self.degree);
        let terms = self.variables().zip(&self.values).map(|(variables, value)| {
            let coefficient = value * monomials.orders(&variables);
            (variables, coefficient)
        });
        SymmetricTensor::from_monomials(self.width, self.degree, terms)
    }
}

/// 1, z, …, z^d. Those too small to matter are 0, as subnormal arithmetic is slow.
fn powers(z: Complex, d: usize) -> Vec<Complex> {
    const NEGLIGIBLE: f64 = 1e-100;
    let mut powers = vec![Complex::ZERO; d + 1];
    let mut power = Complex::ONE;
    for slot in &mut powers {
        if power.l1_norm() < NEGLIGIBLE {
            break;
        }
        *slot = power;
        power *= z;
    }
    powers
}

fn check_complete(
    variables: usize,
    degree: usize,
    moments: &[(Vec<u32>, Complex, f64)],
) -> Result<(), Error> {
    let fault =
        |exponents: &[u32], fault| Err(Error::BadMoment { exponents: exponents.to_vec(), fault });
    let mut seen = HashSet::new();
    for (alpha, value, sigma) in moments {
        if alpha.len() != variables {
            return fault(alpha, "has the wrong number of exponents");
        }
        if !value.is_finite() {
            return fault(alpha, "is not a finite number");
        }
        if !(sigma.is_normal() && *sigma > 0.0) {
            return fault(alpha, "has a standard deviation that is not positive and finite");
        }
        if !seen.insert(&alpha[..]) {
            return fault(alpha, "is given twice");
        }
    }
    if degree == 0 {
        return Err(Error::TooFewMoments);
    }
    if seen.len() == monomials::count(variables + 1, degree) {
        return Ok(());
    }
    // The first to be missing is m₀, or one more than a moment that is there.
    let mut candidates = vec![vec![0; variables]];
    for (alpha, ..) in moments {
        for i in 0..variables {
            let mut next = alpha.clone();
            next[i] = next[i].saturating_add(1);
            if !seen.contains(&next[..]) && candidates.len() == 1 {
                candidates.push(next);
            }
        }
    }
    let missing = candidates.iter().find(|alpha| !seen.contains(&alpha[..]));
    fault(missing.unwrap_or(&candidates[0]), "is missing")
}
