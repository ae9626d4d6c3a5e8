//! The standard errors of a tensor's terms, from the diagonal blocks Cⱼ of C = (JᴴJ)⁻¹.
//!
//! Term j moves by xⱼ = δcⱼ uⱼ + d cⱼ δuⱼ. So uⱼᴴCⱼuⱼ is the variance of its weight, and the rest of
//! the trace of Cⱼ is that of d cⱼ δuⱼ.

use faer::Mat;
use faer::linalg::solvers::DenseSolveCore;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::SeedableRng;
use rayon::prelude::*;

use super::tangent::Tangent;
use crate::dense::{self, GRAM_ROUNDING};
use crate::error::Error;
use crate::model::{Model, Spread};
use crate::progress::Progress;
use crate::scalar::Scalar;

/// Up to this many parameters, C is formed.
const MAX_INVERTED: usize = 400;

/// Past that it is probed this often for the weights, and as often for the forms. The error of a
/// standard error is then at most about 1/√(2·`PROBES`), where one direction has all the variance.
const PROBES: usize = 32;

/// The relative accuracy of each probe.
const ACCURACY: f64 = 1e-3;

/// The variances of δcⱼ and of d cⱼ δuⱼ.
struct Variances {
    along: Vec<f64>,
    across: Vec<f64>,
}

pub(super) fn spreads<S: Scalar>(
    model: &Model<S>,
    progress: &Progress,
) -> Result<Vec<Spread>, Error> {
    let (n, r) = model.vectors.shape();
    let tangent = Tangent::at(model, progress);
    let Variances { along, across } = if n * r <= MAX_INVERTED {
        by_inversion(model, &tangent)
    } else {
        by_probes(model, &tangent)?
    };
    let d = model.order as f64;
    // A term on its own has the least variances. Rounding or chance can put an estimate below them.
    let spread = |j: usize| {
        let weight = along[j].abs().max(1.0).sqrt();
        let turn = across[j].abs().max(d * (n - 1) as f64).sqrt();
        let form = turn / (d * model.coefficients[j].modulus());
        Spread {
            size: weight,
            weight,
            form: vec![form / (n as f64).sqrt(); n],
            ..Spread::default()
        }
    };
    Ok((0..r).map(spread).collect())
}

fn by_inversion<S: Scalar>(model: &Model<S>, tangent: &Tangent<S>) -> Variances {
    let (n, r) = model.vectors.shape();
    let covariance = dense::shifted_lu(tangent.matrix(), GRAM_ROUNDING).inverse();
    let mut variances = Variances { along: vec![], across: vec![] };
    for j in 0..r {
        let block = covariance.submatrix(n * j, n * j, n, n);
        let u = model.vectors.col(j);
        let along = (u.adjoint() * (block * u)).real_part();
        let trace: f64 = (0..n).map(|i| block[(i, i)].real_part()).sum();
        variances.along.push(along);
        variances.across.push(trace - along);
    }
    variances
}

/// Hutchinson's estimate: zⱼᴴ(Cz)ⱼ has the wanted mean if the zⱼ are independent, of mean 0.
fn by_probes<S: Scalar>(model: &Model<S>, tangent: &Tangent<S>) -> Result<Variances, Error> {
    let (n, r) = model.vectors.shape();
    // A fixed seed keeps the estimate independent of the caller's.
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    let mut sign = || S::from(if dense::uniform(&mut rng) < 0.5 { -1.0 } else { 1.0 });

    // Each weight is in one probe, and alone in it if there are few.
    let mut along = vec![Mat::zeros(n, r); PROBES.min(r)];
    for j in 0..r {
        dense::add_multiple(along[j % PROBES].col_as_slice_mut(j), sign(), model.vector(j));
    }
    let mut across = Vec::new();
    for _ in 0..PROBES {
        let mut z = Mat::from_fn(n, r, |_, _| sign().scaled((PROBES as f64).sqrt().recip()));
        for j in 0..r {
            let part = dense::dot(model.vector(j), z.col_as_slice(j));
            dense::add_multiple(z.col_as_slice_mut(j), -part, model.vector(j));
        }
        across.push(z);
    }

    let inverse = tangent.inverse(GRAM_ROUNDING);
    let total = |probes: Vec<Mat<S>>| -> Result<Vec<f64>, Error> {
        let solve = |z| inverse.apply(z, ACCURACY);
        let images: Vec<Mat<S>> = probes.par_iter().map(solve).collect::<Result<_, _>>()?;
        let mut sums = vec![0.0; r];
        for (z, image) in probes.iter().zip(&images) {
            for (j, sum) in sums.iter_mut().enumerate() {
                *sum += dense::dot(z.col_as_slice(j), image.col_as_slice(j)).real_part();
            }
        }
        Ok(sums)
    };
    Ok(Variances { along: total(along)?, across: total(across)? })
}
