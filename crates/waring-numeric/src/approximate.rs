//! The entry points: fit, select and judge.

use crate::approximation::Approximation;
use crate::data::secant::generic_rank;
use crate::data::stack::Stack;
use crate::data::{Moments, SymmetricTensor, monomials};
use crate::error::Error;
use crate::fit::Fitter;
use crate::flatten::Spectrum;
use crate::guess::{Guesser, StackGuesser};
use crate::judge::describe;
use crate::model::Fitted;
use crate::noise::Noise;
use crate::options::{Domain, Options};
use crate::progress::Progress;
use crate::reading;
use crate::refine::joint::Joint;
use crate::select::Fits;

/// The most terms of a tensor. A step inverts a matrix of this order.
const MAX_TERMS: usize = 4096;

/// The most multiplications in a step of a fit to moments, which decomposes its Jacobian.
const MAX_MOMENT_WORK: usize = 1 << 35;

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
/// The rank is above twice the generic one or 4096, the tolerance, sigma or the false-alarm rate is out
/// of range, real terms are asked of complex data, a coefficient overflows, or `progress` cancels.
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
    let progress = Progress::new(progress);
    let (spectrum, data) = Spectrum::of(tensor, &progress)?;
    let mut guesser = Guesser::new(&data, &spectrum, options)?;
    let m = guesser.essential;
    // The variance of noise in the distinct entries is shared among all n^d.
    let share = monomials::count(m, order) as f64 / (n as f64).powi(order as i32);
    let of_an_entry = share.sqrt() * data.unit * tensor.scale;
    let noise = &Noise::of_tensor(tensor, m, options.sigma.map(|sigma| sigma / of_an_entry));

    // At an odd order, a weight's sign can be moved into its linear form.
    let is_positive = options.domain == Domain::Positive;
    let domain = if is_positive && order % 2 == 1 { Domain::Real } else { options.domain };
    let rank = options.rank.map(|r| r.min(rank_limit(m, order)));
    let options = &Options { domain, rank, ..options.clone() };
    let fitter = Fitter { norm: &data, guesses: &mut guesser, noise, options, steps: 0 };
    let mut fits = Fits::new(fitter, Fitted::empty(n, order));
    let r = fits.select()?;
    let mut found = describe(&mut fits, r)?;

    for term in &mut found.terms {
        term.turn_upright(order);
        if is_positive && term.coefficient.re < 0.0 {
            term.rescale((-1.0).into(), order);
        }
    }
    found.singular_values = spectrum.values.clone();
    found.noise = found.noise.map(|sigma| sigma * of_an_entry);
    found.finished(&[data.unit, tensor.scale])
}

/// Approximates tensors of one shape, which may be matrices, by powers of the same linear forms. Each term has `weights`.
///
/// All is as for [`approximate`]. A step takes O(n^d·kr) operations for k tensors. There must be one at least.
#[doc(hidden)]
pub fn approximate_stack(
    members: &[SymmetricTensor],
    options: &Options,
    progress: &(dyn Fn(&'static str, u64, u64) -> bool + Sync),
) -> Result<Approximation, Error> {
    if let [only] = members {
        if only.order == 2 {
            return Err(Error::SingleMatrix);
        }
        let mut found = approximate(only, options, progress)?;
        for term in &mut found.terms {
            term.weights = vec![term.coefficient];
            term.weight_errors = Vec::from_iter(term.coefficient_error);
        }
        return Ok(found);
    }
    let stack = &Stack::new(members)?;
    let Stack { n, order, scales, .. } = *stack;
    let distinct = monomials::count(n, order);
    let limit = stack.extent().entries() / stack.extent().per_term();
    check(options, n, limit.min(MAX_TERMS), stack.is_real())?;
    if options.domain == Domain::Positive {
        return Err(Error::PositiveStack);
    }
    if scales[0] == 0.0 {
        return Ok(Approximation::of_zero(vec![0.0; n]));
    }
    let joint = &Joint { stack, progress: &Progress::new(progress) };
    let mut guesser = StackGuesser::new(joint, MAX_TERMS, options.seed)?;
    let singular_values = guesser.singular_values().to_vec();
    let of_an_entry =
        (distinct as f64 / stack.positions.len() as f64).sqrt() * scales[0] * scales[1];
    let noise = &Noise::of_stack(
        members,
        guesser.essential,
        options.sigma.map(|sigma| sigma / of_an_entry),
    );
    let fitter = Fitter { norm: joint, guesses: &mut guesser, noise, options, steps: 0 };
    let mut fits = Fits::new(fitter, Fitted::empty(n, order));
    let r = fits.select()?;
    let mut found = describe(&mut fits, r)?;
    let weights = joint.weights(&fits.fitted(r).model);
    for (term, row) in found.terms.iter_mut().zip(weights.row_iter()) {
        term.weights = row.iter().copied().collect();
        term.turn_upright(order);
    }
    found.singular_values = singular_values;
    found.noise = found.noise.map(|sigma| sigma * of_an_entry);
    found.finished(&scales)
}

/// Approximates moments by Σ wⱼ·zⱼ^α, each weighted by its noise. Each term is wⱼ·(x₀ + zⱼ·x)^d.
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
    let progress = &Progress::new(progress);
    let moments = &match (options.sigma, moments.sigma) {
        (Some(_), Some(_)) => return Err(Error::TwoSigmas),
        (Some(sigma), None) => moments.with_sigma(sigma),
        (None, _) => moments.clone(),
    };
    reading::likeliest(moments, options, progress)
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
    options.check()?;
    if options.domain != Domain::Complex && !is_real {
        return Err(Error::NotReal);
    }
    Ok(())
}
