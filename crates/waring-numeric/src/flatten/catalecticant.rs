//! The catalecticant Σ cⱼ·uⱼ^⊗(d−k)·(uⱼ^⊗k)ᵀ, in orthonormal bases.

use faer::Mat;
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use super::first::Flattening;
use super::scree::Scree;
use crate::data::monomials::count;
use crate::data::{SymmetricTensor, Veronese};
use crate::error::Error;
use crate::model::rounding;
use crate::scalar::{Complex, Scalar};
use crate::svd::Svd;

/// 256 MB if real, which is enough for order 4 in 107 variables.
const MAX_ENTRIES: usize = 1 << 25;

/// Up to this side, all the singular values take a fraction of a second.
const WHOLE_UP_TO: usize = 1024;

/// The most singular values that are sought in a larger one.
const MAX_VALUES: usize = 2048;

/// Singular values beyond those of the terms, which show the floor.
const SPARE_VALUES: usize = 16;

/// The entries that a glance takes, unless it needs more to see past n terms.
const GLANCE_ENTRIES: usize = 1 << 15;

/// The leading part of a catalecticant with k ≤ d/2, of a tensor of norm 1.
pub(crate) struct Catalecticant {
    svd: Decomposition,
    pub(crate) scree: Scree,
    /// The powers of degree d − k, in its rows, and of degree k, in its columns.
    pub(crate) long: Veronese,
    pub(crate) short: Veronese,
}

/// A real one is kept real, in half the memory.
enum Decomposition {
    Real(Svd<f64>),
    Complex(Svd),
}

/// The greatest k from 2 to d/2 whose catalecticant fits in memory.
pub(crate) fn column_degree(n: usize, d: usize) -> Option<usize> {
    (2..=d / 2).rev().find(|&k| count(n, k).saturating_mul(count(n, d - k)) <= MAX_ENTRIES)
}

impl Catalecticant {
    /// With the singular values of r terms and more, or of as many as it takes to reach a gap.
    pub(crate) fn new(
        data: &Flattening,
        k: usize,
        r: usize,
        rng: &mut ChaCha8Rng,
    ) -> Result<Self, Error> {
        if data.tensor.is_real() {
            Self::over(data, k, r, rng, Decomposition::Real)
        } else {
            Self::over(data, k, r, rng, Decomposition::Complex)
        }
    }

    pub(crate) fn is_real(&self) -> bool {
        matches!(self.svd, Decomposition::Real(_))
    }

    /// The singular values that are known.
    pub(crate) fn values(&self) -> &[f64] {
        match &self.svd {
            Decomposition::Real(svd) => &svd.values,
            Decomposition::Complex(svd) => &svd.values,
        }
    }

    /// The first r of them, with their vectors.
    pub(crate) fn first<S: Scalar>(&self, r: usize) -> Svd<S> {
        match &self.svd {
            Decomposition::Real(svd) => svd.first(r),
            Decomposition::Complex(svd) => svd.first(r),
        }
    }

    fn over<S: Scalar>(
        data: &Flattening,
        k: usize,
        r: usize,
        rng: &mut ChaCha8Rng,
        kept: fn(Svd<S>) -> Decomposition,
    ) -> Result<Self, Error> {
        let SymmetricTensor { n, order, ref monomials, .. } = *data.tensor;
        let side = count(n, k);
        let matrix = columns::<S>(data, order - k, (0..side).collect())?;
        let mut wanted = if side <= WHOLE_UP_TO { side } else { 2 * r + SPARE_VALUES };
        loop {
            let svd = Svd::leading(&matrix, wanted, rng, data.progress)?;
            let scree = Scree::new(&svd.values, 1.0, matrix.shape(), 1);
            let has_gap = !scree.gaps(r, rounding(order)).is_empty();
            if has_gap || svd.values.len() >= side.min(MAX_VALUES) {
                let long = Veronese::new(monomials, n, order - k);
                let short = Veronese::new(monomials, n, k);
                return Ok(Self { svd: kept(svd), scree, long, short });
            }
            wanted = (2 * wanted).min(MAX_VALUES);
        }
    }
}

/// The singular values of a small part of a catalecticant, which has room for about 2r terms. It
/// shows at little cost whether there may be more than r.
pub(crate) fn glance(data: &Flattening, r: usize) -> Result<Scree, Error> {
    let SymmetricTensor { n, order, .. } = *data.tensor;
    let wanted = 2 * r + SPARE_VALUES;
    let k = (2..order / 2).find(|&k| count(n, k) >= wanted).unwrap_or(order / 2);
    let all = count(n, order - k);
    let taken = all.min(wanted.max(GLANCE_ENTRIES / count(n, k)));
    let positions = (0..taken).map(|j| j * all / taken).collect();
    let shape = (count(n, k), taken);
    let values = if data.tensor.is_real() {
        columns::<f64>(data, k, positions)?.singular_values()
    } else {
        columns::<Complex>(data, k, positions)?.singular_values()
    };
    Ok(Scree::complete(&values.map_err(|_| Error::NoConvergence)?, shape, 1))
}

/// A monomial as its sorted variables, with the square root of the number of their orders.
struct Monomial {
    variables: Vec<u32>,
    weight: f64,
}

/// The columns at these positions, in the catalecticant whose rows have this degree.
fn columns<S: Scalar>(
    data: &Flattening,
    row_degree: usize,
    positions: Vec<usize>,
) -> Result<Mat<S>, Error> {
    let SymmetricTensor { n, order, ref monomials, .. } = *data.tensor;
    let monomial = |degree: usize, position: usize| {
        let variables = monomials.variables(degree, position);
        Monomial { weight: monomials.orders(&variables).sqrt(), variables }
    };
    let rows: Vec<_> = (0..count(n, row_degree)).map(|i| monomial(row_degree, i)).collect();
    let mut matrix = Mat::zeros(rows.len(), positions.len());
    let columns: Vec<_> = matrix.col_iter_mut().zip(&positions).enumerate().collect();
    columns.into_par_iter().try_for_each(|(j, (mut column, &position))| {
        let beta = monomial(order - row_degree, position);
        let mut product = Vec::with_capacity(order);
        for (i, alpha) in rows.iter().enumerate() {
            merge(&alpha.variables, &beta.variables, &mut product);
            let coefficient = S::of(data.tensor.coefficient(monomials.position(&product)));
            let factor = alpha.weight * beta.weight / (monomials.orders(&product) * data.unit);
            column[i] = coefficient.scaled(factor);
        }
        data.progress.report("flattening", j, positions.len())
    })?;
    Ok(matrix)
}

fn merge(mut a: &[u32], mut b: &[u32], merged: &mut Vec<u32>) {
    merged.clear();
    while let ([x, rest_of_a @ ..], [y, rest_of_b @ ..]) = (a, b) {
        merged.push(*x.min(y));
        if x <= y { a = rest_of_a } else { b = rest_of_b }
    }
    merged.extend_from_slice(a);
    merged.extend_from_slice(b);
}
