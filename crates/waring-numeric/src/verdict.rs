//! Whether a fit can be trusted.
//!
//! A small residual is not enough. The form x²y is no sum of two cubes, yet it is the limit of
//! ((x + θy)³ − (x − θy)³)/6θ: two terms that grow without bound and cancel. Any fit near such a
//! limit has a group of close forms whose terms are far larger than their sum.

use crate::model::Model;
use crate::problem::Problem;
use crate::refine::Fitted;

/// The relative noise assumed where the residual cannot measure it.
pub(crate) const ASSUMED_NOISE: f64 = 2e-3;
/// Terms this many times larger than their sum are degenerate, however exact the data.
const GROSS_CANCELLATION: f64 = 100.0;
/// Terms this many times larger than their sum are degenerate if noise could make them diverge.
const MILD_CANCELLATION: f64 = 5.0;
/// Two terms κ times larger than their sum s are about `REACH`·s/κ² from a divergent pair.
const REACH: f64 = 0.1;
/// The noise in one direction may be this many times the residual.
const HIDDEN_NOISE: f64 = 100.0;
/// Terms that noise moves by this share of the tensor are not determined.
const SLIDE: f64 = 0.02;
/// Forms with a lower condition are plainly independent, however large the residual.
const DEPENDENT_CONDITION: f64 = 5.0;
/// The noise that a condition near its cap is weighed against, however exact the data.
const LEAST_NOISE: f64 = 1e-7;

/// The verdict on an approximation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fit {
    /// The terms explain the data, and none cancel.
    Good,
    /// The residual is above the tolerance or, without one, implies relative noise above 5·10⁻³.
    Poor,
    /// The residual is small, but the single terms mean nothing. Either large terms cancel, as for
    /// x²y, which is only a limit of sums of two cubes, or the forms are dependent and not unique.
    Degenerate,
}

pub(crate) fn judge(
    problem: &Problem<'_>,
    fitted: &Fitted,
    condition: f64,
    tolerance: Option<f64>,
) -> Fit {
    let close = problem.is_close(fitted);
    let accepted = tolerance.map_or(close, |tolerance| fitted.residual <= tolerance);
    let degenerate = diverges(problem, fitted, tolerance) || slides(problem, fitted, condition);
    // A divergent fit misses a tight tolerance only because it was stopped.
    if degenerate && (accepted || close) {
        Fit::Degenerate
    } else if accepted {
        Fit::Good
    } else {
        Fit::Poor
    }
}

/// Whether terms cancel, given the most noise that the fit leaves room for.
pub(crate) fn diverges(problem: &Problem<'_>, fitted: &Fitted, tolerance: Option<f64>) -> bool {
    let unmeasured = if problem.is_saturated(fitted) { ASSUMED_NOISE } else { 0.0 };
    let measured =
        (HIDDEN_NOISE * fitted.residual).max(problem.noise(fitted) * problem.doubt(fitted));
    cancels(&fitted.model, tolerance.unwrap_or(unmeasured).max(measured))
}

/// Whether the forms are dependent to within the noise, and the noise moves the terms freely. They
/// are then one of a family, like the four cubes that make xyz.
fn slides(problem: &Problem<'_>, fitted: &Fitted, condition: f64) -> bool {
    let (noise, sigma) = (problem.noise(fitted), problem.spectrum.values[fitted.model.rank() - 1]);
    // A weak term or a large residual also sinks σ into the noise, but leaves the condition low.
    let dependent = condition >= DEPENDENT_CONDITION
        && sigma <= (noise * problem.doubt(fitted)).max(LEAST_NOISE);
    let in_one_direction = (noise / problem.dimension().sqrt()).max(LEAST_NOISE);
    dependent && condition * in_one_direction >= SLIDE
}

/// Whether some term and its nearest neighbours cancel. Testing groups rather than the whole sum
/// keeps other terms, however large, from hiding it.
fn cancels(model: &Model, noise: f64) -> bool {
    let (c, gram) = (&model.coefficients, model.gram(model.order));
    (0..model.rank()).any(|centre| {
        let overlaps = gram.col_as_slice(centre);
        let mut nearest: Vec<_> = (0..model.rank()).collect();
        nearest.sort_by(|&j, &k| overlaps[k].norm_sqr().total_cmp(&overlaps[j].norm_sqr()));
        // Σ ‖tⱼ‖² and ‖Σ tⱼ‖² over the terms tⱼ of the group so far.
        let (mut apart, mut together) = (0.0, 0.0);
        nearest.iter().enumerate().any(|(size, &k)| {
            let cross = nearest[..size].iter().map(|&j| (c[j].conj() * gram[(j, k)] * c[k]).re);
            apart += c[k].norm_sqr();
            together += c[k].norm_sqr() + 2.0 * cross.sum::<f64>();
            apart > GROSS_CANCELLATION.powi(2) * together
                || (apart > MILD_CANCELLATION.powi(2) * together
                    && REACH * together.sqrt() * together / apart <= noise)
        })
    })
}
