//! The result of a fit.

use std::cmp::Reverse;

use crate::error::Error;
use crate::scalar::Complex;
use crate::term::Term;

/// The Gram matrices of a tensor's terms lose a larger condition in rounding.
const MAX_CONDITION: f64 = 1e7;

/// The verdict on an approximation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fit {
    /// The last term stands out, and what is left looks like noise, of whatever size. Or the residual
    /// meets the tolerance, or at a given rank it implies relative noise of at most 5·10⁻³.
    Good,
    /// That is not so: there are too many terms or too few, or none stands out.
    Poor,
    /// The sum fits, but the single terms mean nothing. Either large terms cancel, as for x²y, which
    /// is only a limit of sums of two cubes, or the data leaves them free to move.
    Degenerate,
}

/// What a verdict rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finding {
    /// The residual, against a tolerance.
    Tolerance,
    /// The residual, as the data has no noise.
    Exact,
    /// No term stands out from the noise.
    NoTerm,
    /// The last one does not.
    IdleTerm,
    /// A further one does.
    FurtherTerm,
    /// A further one would take more work than is allowed.
    Limit,
    /// Whether what is left looks like noise.
    Residual,
    /// A frequency that the times hardly tell from one of its own fits as well.
    Alias,
}

/// A sum of powers near a tensor, or near moments.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Approximation {
    /// The terms by falling modulus of the coefficient, then by falling entries of the form.
    pub terms: Vec<Term>,
    /// The Frobenius norm of the tensor minus the terms, relative to that of the tensor. For moments,
    /// the same in the plain 2-norm of their list.
    pub residual: f64,
    /// An estimate of the most that the terms move, as tensors, for a unit change in their sum.
    /// It is 1 for orthogonal forms, errs low, and is capped at 10⁷.
    pub condition: f64,
    /// The n singular values of the flattening, largest first, relative to the tensor's norm.
    /// There are none for moments.
    pub singular_values: Vec<f64>,
    /// Whether every imaginary part in `terms` is exactly 0.
    pub real: bool,
    /// Whether the terms can be trusted.
    pub fit: Fit,
    /// `false` if other terms, as many, have the same sum. That is known from their number, or
    /// such terms were found.
    pub unique: bool,
    /// The Gauss–Newton steps, over all the ranks and starts tried.
    pub iterations: usize,
    /// The standard deviation of an entry, as the residual shows it. If the terms have as many
    /// parameters as the data has entries, it is the one that was given, if any. Where it differs from
    /// moment to moment, it is that of m₀.
    pub noise: Option<f64>,
    /// Whether the moments were found to have more noise where they are large, and weighted by it.
    pub has_uneven_noise: bool,
    /// What the verdict rests on.
    #[doc(hidden)]
    pub finding: Finding,
    /// The fits that were tried, by rising rank.
    pub ladder: Vec<Rung>,
}

/// One of the fits among which a rank was chosen.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rung {
    /// Its number of terms.
    pub rank: usize,
    /// As for an [`Approximation`].
    pub residual: f64,
    /// About the chance that noise alone gains as much over a shorter fit, for the one of those where
    /// that is largest. Rank 0 has none.
    pub p_value: Option<f64>,
}

impl Approximation {
    /// Takes terms in their normal form to data whose norm is the product of the `scales`. That may
    /// overflow where no coefficient does.
    pub(crate) fn finished(mut self, scales: &[f64]) -> Result<Self, Error> {
        for term in &mut self.terms {
            term.finish(scales);
            for z in term.numbers() {
                if !z.is_finite() {
                    return Err(Error::Overflow);
                }
                // Adding zero turns −0 into 0.
                *z += Complex::ZERO;
                self.real &= z.im == 0.0;
            }
        }
        self.terms.sort_by_cached_key(|term| Reverse(term.key()));
        Ok(Self { condition: self.condition.min(MAX_CONDITION), ..self })
    }

    pub(crate) fn of_zero(singular_values: Vec<f64>) -> Self {
        Self {
            terms: vec![],
            residual: 0.0,
            condition: 1.0,
            singular_values,
            real: true,
            fit: Fit::Good,
            unique: true,
            iterations: 0,
            noise: Some(0.0),
            has_uneven_noise: false,
            finding: Finding::Residual,
            ladder: vec![Rung { rank: 0, residual: 0.0, p_value: None }],
        }
    }
}
