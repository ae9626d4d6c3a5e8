//! The entry points, and their result.

use std::cmp::Reverse;

use crate::data::{Moments, SymmetricTensor, monomials};
use crate::error::Error;
use crate::judge::Fit;
use crate::judge::uniqueness::generic_rank;
use crate::options::{Domain, Options};
use crate::progress::Progress;
use crate::scalar::Complex;
use crate::search::{self, Solution};
use crate::term::Term;

/// The most terms of a tensor. A step inverts a matrix of this order.
const MAX_TERMS: usize = 4096;

/// The most multiplications in a step of a fit to moments, which decomposes its Jacobian.
const MAX_MOMENT_WORK: usize = 1 << 35;

/// An atom whose vector starts with less than this, beside a largest entry of 1, has no finite node.
const AT_INFINITY: f64 = 1e-13;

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
    /// It is 1 for orthogonal forms, errs low, and for a tensor is capped at 10⁷.
    pub condition: f64,
    /// The n singular values of the flattening, largest first, relative to the tensor's norm.
    /// There are none for moments.
    pub singular_values: Vec<f64>,
    /// Whether every imaginary part in `terms` is exactly 0.
    pub real: bool,
    /// Whether the terms can be trusted.
    pub fit: Fit,
    /// `false` if other terms, as many, have the same sum. That is known from their number, or seen
    /// in their condition.
    pub unique: bool,
    /// The Gauss–Newton steps, over all the ranks and starts tried.
    pub iterations: usize,
}

/// Approximates a tensor of order d in n variables by r powers of linear forms.
///
/// Unless `options` says otherwise, r counts the terms that stand clear of the noise. The singular
/// values take O(n²·M) operations and each Gauss–Newton step O(nr·M), for M = C(n + d − 2, d − 1).
/// The work runs on the current `rayon` pool, whose size does not affect the result.
///
/// `progress(phase, done, total)` is called often, by one thread at a time, and cancels by
/// returning `false`. A phase starts again from 0 each time it recurs, and may end before `total`.
///
/// # Errors
/// The rank is above twice the generic one or 4096, the tolerance is not positive and finite, real
/// terms are asked of complex data, a coefficient overflows, or `progress` cancels.
pub fn approximate(
    tensor: &SymmetricTensor,
    options: &Options,
    progress: &(dyn Fn(&'static str, u64, u64) -> bool + Sync),
) -> Result<Approximation, Error> {
    let SymmetricTensor { n, order, .. } = *tensor;
    check(options, n, rank_limit(n, order).min(MAX_TERMS), tensor.is_real())?;
    if tensor.is_zero() {
        return Ok(Approximation::of_zero(vec![0.0; n]));
    }
    let solution = search::fit_tensor(tensor, options, &Progress::new(progress))?;
    let mut terms = Term::all(&solution);
    if options.domain == Domain::Positive {
        // Only at an odd order can a weight still be negative.
        for term in terms.iter_mut().filter(|term| term.coefficient.re < 0.0) {
            term.rescale((-1.0).into(), order);
        }
    }
    Approximation::new(solution, terms)
}

/// Approximates moments by Σ wⱼ·zⱼ^α, in the plain 2-norm. Each term is wⱼ·(x₀ + zⱼ·x)^d.
///
/// All is as for [`approximate`]. A step takes O(N·(kr)²) operations for N moments in k variables,
/// and a rank at which that passes 2³⁵ is refused.
pub fn approximate_moments(
    moments: &Moments,
    options: &Options,
    progress: &(dyn Fn(&'static str, u64, u64) -> bool + Sync),
) -> Result<Approximation, Error> {
    let Moments { width, degree, .. } = *moments;
    let affordable = (MAX_MOMENT_WORK / moments.len()).isqrt() / width;
    check(options, width, rank_limit(width, degree).min(affordable), moments.is_real())?;
    if moments.is_zero() {
        return Ok(Approximation::of_zero(vec![]));
    }
    let solution = search::fit_moments(moments, options, &Progress::new(progress))?;
    let mut terms = Term::all(&solution);
    for term in &mut terms {
        let first = term.form[0];
        if first.norm() <= AT_INFINITY {
            term.form[0] = Complex::ZERO;
        } else {
            term.rescale(first, degree);
            term.form[0] = Complex::ONE;
        }
    }
    Approximation::new(solution, terms)
}

/// No form needs more than twice the generic rank, even over R, by Blekherman and Teitler.
fn rank_limit(n: usize, order: usize) -> usize {
    if n == 0 { 0 } else { (2 * generic_rank(n, order)).min(monomials::count(n, order)) }
}

fn check(options: &Options, n: usize, limit: usize, is_real: bool) -> Result<(), Error> {
    if let Some(rank) = options.rank
        && rank > limit
    {
        return Err(Error::RankTooHigh { rank, n, limit });
    }
    if let Some(tolerance) = options.tolerance
        && !(tolerance.is_finite() && tolerance > 0.0)
    {
        return Err(Error::BadTolerance { tolerance });
    }
    if options.domain != Domain::Complex && !is_real {
        return Err(Error::NotReal);
    }
    Ok(())
}

impl Approximation {
    fn new(solution: Solution, mut terms: Vec<Term>) -> Result<Self, Error> {
        let mut real = true;
        for z in terms.iter_mut().flat_map(Term::numbers) {
            if !z.is_finite() {
                return Err(Error::Overflow);
            }
            // Adding zero turns −0 into 0.
            *z += Complex::ZERO;
            real &= z.im == 0.0;
        }
        terms.sort_by_cached_key(|term| Reverse(term.key()));
        let Solution { residual, condition, fit, unique, singular_values, steps, .. } = solution;
        Ok(Self {
            terms,
            residual,
            condition,
            singular_values,
            real,
            fit,
            unique,
            iterations: steps,
        })
    }

    fn of_zero(singular_values: Vec<f64>) -> Self {
        Self {
            terms: vec![],
            residual: 0.0,
            condition: 1.0,
            singular_values,
            real: true,
            fit: Fit::Good,
            unique: true,
            iterations: 0,
        }
    }
}
