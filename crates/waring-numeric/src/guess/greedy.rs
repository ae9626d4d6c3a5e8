//! The single term that best fits what a model leaves, by ascent from many starts.

use faer::Mat;
use rand_chacha::ChaCha8Rng;

use super::ascent::{self, Effort};
use crate::dense::{self, Matrix};
use crate::error::Error;
use crate::flatten::Flattening;
use crate::model::Model;
use crate::options::Domain;
use crate::refine::{Norm, contract};
use crate::scalar::{Complex, Scalar};

/// The starts for each term.
const STARTS: usize = 16;

/// Refinement follows, so a rough peak will do.
const EFFORT: Effort = Effort { accuracy: 1e-2, steps: 30 };

/// r vectors, each the best after those before it.
pub(super) fn guess(
    data: &Flattening,
    r: usize,
    domain: Domain,
    rng: &mut ChaCha8Rng,
) -> Result<Matrix, Error> {
    let mut vectors = Matrix::zeros(data.tensor.n, 0);
    for _ in 0..r {
        let model = data.weigh(vectors, Domain::Complex)?;
        vectors = dense::beside(&model.vectors, &next_term(&model, data, domain, rng)?);
    }
    Ok(vectors)
}

/// The vector x, as a column, at which the residual E has the largest value E(x̄) in the domain.
pub(super) fn next_term(
    model: &Model,
    data: &Flattening,
    domain: Domain,
    rng: &mut ChaCha8Rng,
) -> Result<Matrix, Error> {
    match domain {
        Domain::Complex => best_peak::<Complex>(model, data, domain, rng),
        Domain::Real | Domain::Positive => best_peak::<f64>(model, data, domain, rng),
    }
}

fn best_peak<S: Scalar>(
    model: &Model,
    data: &Flattening,
    domain: Domain,
    rng: &mut ChaCha8Rng,
) -> Result<Matrix, Error> {
    let n = data.tensor.n;
    let gradients = |x: &Mat<S>| {
        let probes: Matrix = dense::cast(x.as_ref());
        let overlaps = model.vectors.transpose() * probes.conjugate();
        let share = |j, k| model.coefficients[j] * overlaps[(j, k)].power(model.order - 1);
        let of_model = &model.vectors * Matrix::from_fn(model.rank(), x.ncols(), share);
        let mut gradients = contract(data, x)? - dense::cast::<_, S>(of_model.as_ref());
        if domain != Domain::Positive {
            // The weight may have any phase, so it is the modulus that climbs.
            for j in 0..x.ncols() {
                let value = dense::dot(x.col_as_slice(j), gradients.col_as_slice(j));
                dense::scale(gradients.col_as_slice_mut(j), value.phase().conjugate());
            }
        }
        Ok(gradients)
    };
    let mut peaks = ascent::climb(dense::gaussian(n, STARTS, rng), EFFORT, gradients)?;
    peaks.sort_by(|a, b| b.height.total_cmp(&a.height));
    Ok(dense::cast(ascent::vectors(n, &peaks[..1]).as_ref()))
}
