//! The standard errors of a joint fit.
//!
//! The inverse of JᴴJ is too large to form, so the linearised fit is repeated on fixed draws of noise. The part of the
//! noise along the powers changes the weights alone, with the covariance G⁻¹.

use faer::Mat;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::joint_point::Point;
use super::joint_tangent::JointTangent;
use super::tangent::CONDITION_ACCURACY;
use crate::data::monomials::count;
use crate::data::stack::Stack;
use crate::dense::GRAM_ROUNDING;
use crate::error::Error;
use crate::model::Spread;
use crate::scalar::{Complex, Scalar};

/// The errors are then right to about a tenth.
const DRAWS: usize = 64;

/// The variances that come from the turning of the forms, with a row for each term j.
struct Variances {
    /// Of each entry of xⱼ.
    turns: Mat<f64>,
    weights: Mat<f64>,
    sizes: Mat<f64>,
    /// Of ⟨δe, e⟩ for each term i, where e = pⱼ − Ωᵢⱼ·pᵢ is the part of one term's normalised weights across the other's.
    disproportions: Mat<f64>,
}

pub(super) fn spreads<S: Scalar>(
    tangent: &JointTangent<S>,
    stack: &Stack,
) -> Result<Vec<Spread>, Error> {
    let variances = simulate(tangent, stack)?;
    let sizes = tangent.point.sizes();
    let d = stack.order as f64;
    let spread = |j: usize| {
        let of_weight = |variance: &f64| (tangent.inverse[(j, j)].modulus() + variance).sqrt();
        let of_form = |variance: &f64| (variance / d).sqrt() / sizes[j];
        let size = of_weight(&variances.sizes[(j, 0)]);
        // Two squares with proportional weights are one binary quadric, which is a sum of two squares in many ways.
        let partners = (0..sizes.len()).filter(|&i| i != j && stack.order == 2);
        let gains = partners.map(|i| gain_of_proportion(tangent, &variances, &sizes, (i, j)));
        Spread {
            size,
            weight: size,
            form: variances.turns.row(j).iter().map(of_form).collect(),
            weights: variances.weights.row(j).iter().map(of_weight).collect(),
            gain_of_family: gains.reduce(f64::min),
        }
    };
    Ok((0..sizes.len()).map(spread).collect())
}

fn simulate<S: Scalar>(tangent: &JointTangent<S>, stack: &Stack) -> Result<Variances, Error> {
    let point = tangent.point;
    let (n, r) = point.vectors.shape();
    let profiles = point.profiles();
    let sizes = point.sizes();
    // The weakest direction has the largest error, but only this share of a gradient.
    let weakest = (tangent.condition()? * ((n * r) as f64).sqrt()).recip();
    let accuracy = CONDITION_ACCURACY.min(weakest / (DRAWS as f64).sqrt());
    let rng = &mut ChaCha8Rng::seed_from_u64(0);
    let mut variances = Variances {
        turns: Mat::zeros(r, n),
        weights: Mat::zeros(r, stack.members()),
        sizes: Mat::zeros(r, 1),
        disproportions: Mat::zeros(r, r),
    };
    for draw in 0..DRAWS {
        tangent.progress.report("errors", draw, DRAWS)?;
        let noise = Point::new(&white_noise(stack, rng), point.vectors.clone(), point.order);
        let x = tangent.solve(&point.gradient(&noise.residual), GRAM_ROUNDING, accuracy)?;
        let mut weights = tangent.absorbed(&(point.vectors.adjoint() * &x)) * &profiles;
        weights *= faer::Scale(S::from((point.order as f64).sqrt()));
        let along = &weights * profiles.adjoint();
        // ⟨δpⱼ, e⟩, for the e of i and j.
        let of_profile = |k: usize, (i, j): (usize, usize)| {
            (along[(k, j)] - along[(k, i)] * tangent.alike[(j, i)]).scaled(sizes[k].recip())
        };
        add_squares(&mut variances.turns, |j, i| x[(i, j)]);
        add_squares(&mut variances.weights, |j, k| weights[(j, k)]);
        add_squares(&mut variances.sizes, |j, _| along[(j, j)]);
        add_squares(&mut variances.disproportions, |j, i| {
            of_profile(j, (i, j)) - of_profile(i, (i, j)) * tangent.alike[(i, j)]
        });
    }
    Ok(variances)
}

/// Adds one draw's share to each variance.
fn add_squares<S: Scalar>(variances: &mut Mat<f64>, change: impl Fn(usize, usize) -> S) {
    for k in 0..variances.ncols() {
        for (j, variance) in variances.col_as_slice_mut(k).iter_mut().enumerate() {
            *variance += change(j, k).into().norm_sqr() / DRAWS as f64;
        }
    }
}

/// What the squared residual gains if the weights of term j are made proportional to those of term i. By Wald, that is |e|² over
/// the variance of e in its own direction.
fn gain_of_proportion<S: Scalar>(
    tangent: &JointTangent<S>,
    variances: &Variances,
    sizes: &[f64],
    (i, j): (usize, usize),
) -> f64 {
    let omega: Complex = tangent.alike[(i, j)].into();
    let covariance = |k: usize, l: usize| tangent.inverse[(k, l)].into() / (sizes[k] * sizes[l]);
    let square = (1.0 - omega.norm_sqr()).max(f64::MIN_POSITIVE);
    let white = covariance(j, j).re + omega.norm_sqr() * covariance(i, i).re
        - 2.0 * (omega * covariance(i, j)).re;
    square / (white + variances.disproportions[(j, i)] / square)
}

/// Symmetric tensors with variance 1 in each direction. Only that counts, so signs will do.
fn white_noise<S: Scalar>(stack: &Stack, rng: &mut ChaCha8Rng) -> Mat<S> {
    let units = [Complex::ONE, -Complex::ONE, Complex::I, -Complex::I];
    let choices = if stack.is_real() { 2 } else { 4 };
    let unit = |_, _| S::of(units[rng.next_u32() as usize % choices]);
    let distinct = Mat::from_fn(count(stack.n, stack.order), stack.members(), unit);
    let entry = |place: usize, k| {
        distinct[(stack.positions[place], k)].scaled(stack.repeats[place].sqrt().recip())
    };
    Mat::from_fn(stack.positions.len(), stack.members(), entry)
}
