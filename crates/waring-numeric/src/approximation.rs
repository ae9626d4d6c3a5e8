//! The result of a fit.

use std::cmp::Reverse;

use crate::error::Error;
use crate::judge::{Fit, Judgement};
use crate::scalar::Complex;
use crate::term::Term;

/// The Gram matrices of a tensor's terms lose a larger condition in rounding.
const MAX_CONDITION: f64 = 1e7;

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
    /// The standard deviation of an entry, as it was given or as the residual shows it. There is none
    /// if the terms have as many parameters as the data has entries. Where it differs from moment to
    /// moment, it is that of the first.
    pub noise: Option<f64>,
    /// Whether the moments were found to have more noise where they are large, and weighted by it.
    pub has_uneven_noise: bool,
    /// Whether the last term stands out from the noise, as far as that was tested.
    pub stands_out: bool,
    /// Whether a longer fit stands out from white noise.
    pub has_weaker_terms: bool,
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
    /// From terms in their normal form, for data of the norm that is the product of the `scales`. That
    /// may overflow where no coefficient does.
    pub(crate) fn new(
        judgement: Judgement,
        mut terms: Vec<Term>,
        scales: &[f64],
    ) -> Result<Self, Error> {
        let mut real = true;
        for term in &mut terms {
            term.finish(scales);
            for z in term.numbers() {
                if !z.is_finite() {
                    return Err(Error::Overflow);
                }
                // Adding zero turns −0 into 0.
                *z += Complex::ZERO;
                real &= z.im == 0.0;
            }
        }
        terms.sort_by_cached_key(|term| Reverse(term.key()));
        let Judgement { residual, condition, fit, unique, stands_out, has_more, ladder, .. } =
            judgement;
        let rung = |(rank, residual, p_value)| Rung { rank, residual, p_value };
        Ok(Self {
            terms,
            residual,
            condition: condition.min(MAX_CONDITION),
            real,
            fit,
            unique,
            stands_out,
            has_weaker_terms: has_more,
            ladder: ladder.into_iter().map(rung).collect(),
            ..Self::of_zero(vec![])
        })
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
            stands_out: false,
            has_weaker_terms: false,
            ladder: vec![Rung { rank: 0, residual: 0.0, p_value: None }],
        }
    }
}
