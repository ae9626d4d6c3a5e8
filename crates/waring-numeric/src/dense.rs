//! Small operations on dense matrices.

use std::ops::Range;

use faer::linalg::matmul::matmul;
use faer::linalg::solvers::{PartialPivLu, Solve};
use faer::traits::Conjugate;
use faer::{Accum, Mat, MatMut, MatRef, Par};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::Rng;
use rayon::prelude::*;

use crate::scalar::{Complex, Scalar};

pub(crate) type Matrix = Mat<Complex>;

/// Eigenvalues of a Gram matrix with unit diagonal are lost in rounding below this.
pub(crate) const GRAM_ROUNDING: f64 = 1e-14;

/// Uniform in (0, 1).
pub(crate) fn uniform(rng: &mut ChaCha8Rng) -> f64 {
    (f64::from(rng.next_u32()) + 0.5) / 2_f64.powi(32)
}

/// A matrix of independent complex Gaussians of variance 1, or of their real parts.
pub(crate) fn gaussian<S: Scalar>(rows: usize, columns: usize, rng: &mut ChaCha8Rng) -> Mat<S> {
    Mat::from_fn(rows, columns, |_, _| {
        let modulus = (-uniform(rng).ln()).sqrt();
        S::of(Complex::from_polar(modulus, std::f64::consts::TAU * uniform(rng)))
    })
}

/// The same matrix in other numbers, which drops any imaginary parts that they cannot hold.
pub(crate) fn cast<S: Scalar, T: Scalar>(a: MatRef<S>) -> Mat<T> {
    faer::zip!(a).map(|faer::unzip!(z)| T::of((*z).into()))
}

pub(crate) fn is_real(a: MatRef<Complex>) -> bool {
    a.col_iter().all(|column| column.iter().all(|z| z.im == 0.0))
}

/// Writes a matrix in bands of columns, on all threads. The bands are fixed, so rounding does not depend on the threads.
pub(crate) fn in_bands<S: Scalar>(
    matrix: MatMut<S>,
    write: impl Fn(Range<usize>, MatMut<S>) + Sync,
) {
    const BAND: usize = 128;
    let columns = matrix.ncols();
    let count = columns.div_ceil(BAND);
    let mut bands = Vec::new();
    let mut rest = matrix;
    for k in 0..count {
        let range = k * columns / count..(k + 1) * columns / count;
        let (band, later) = rest.split_at_col_mut(range.len());
        bands.push((range, band));
        rest = later;
    }
    bands.into_par_iter().for_each(|(range, band)| write(range, band));
}

/// A·B on all threads, which share its longer side.
pub(crate) fn product<S: Scalar>(a: MatRef<impl Conjugate<Canonical = S>>, b: MatRef<S>) -> Mat<S> {
    let one = S::from(1.0);
    let mut product = Mat::zeros(a.nrows(), b.ncols());
    if a.nrows() < b.ncols() {
        in_bands(product.as_mut(), |columns, band| {
            matmul(band, Accum::Replace, a, b.get(.., columns), one, Par::Seq);
        });
    } else {
        in_bands(product.transpose_mut(), |rows, band| {
            matmul(band.transpose_mut(), Accum::Replace, a.get(rows, ..), b, one, Par::Seq);
        });
    }
    product
}

/// The listed columns.
pub(crate) fn columns<S: Scalar>(a: &Mat<S>, listed: &[usize]) -> Mat<S> {
    Mat::from_fn(a.nrows(), listed.len(), |i, j| a[(i, listed[j])])
}

/// The columns of A, then those of B.
pub(crate) fn beside<S: Scalar>(a: &Mat<S>, b: &Mat<S>) -> Mat<S> {
    let left = a.ncols();
    Mat::from_fn(
        a.nrows(),
        left + b.ncols(),
        |i, j| if j < left { a[(i, j)] } else { b[(i, j - left)] },
    )
}

/// The Hermitian product aᴴb.
pub(crate) fn dot<S: Scalar>(a: &[S], b: &[S]) -> S {
    a.iter().zip(b).map(|(&a, &b)| a.conjugate() * b).sum()
}

pub(crate) fn norm<S: Scalar>(a: &[S]) -> f64 {
    dot(a, a).real_part().sqrt()
}

/// The real part of the Frobenius product of two matrices.
pub(crate) fn inner<S: Scalar>(a: &Mat<S>, b: &Mat<S>) -> f64 {
    (0..a.ncols()).map(|j| dot(a.col_as_slice(j), b.col_as_slice(j)).real_part()).sum()
}

/// y += a·x.
pub(crate) fn add_multiple<S: Scalar>(y: &mut [S], a: S, x: &[S]) {
    for (y, &x) in y.iter_mut().zip(x) {
        *y += a * x;
    }
}

/// Y += a·X.
pub(crate) fn add_scaled<S: Scalar>(y: &mut Mat<S>, a: S, x: &Mat<S>) {
    for j in 0..y.ncols() {
        add_multiple(y.col_as_slice_mut(j), a, x.col_as_slice(j));
    }
}

/// x ← a·x.
pub(crate) fn scale<S: Scalar>(x: &mut [S], a: S) {
    for x in x {
        *x *= a;
    }
}

/// Scales each column to norm 1. One that has no direction becomes the first axis.
pub(crate) fn unit_columns<S: Scalar>(mut a: Mat<S>) -> Mat<S> {
    for j in 0..a.ncols() {
        let norm = a.col(j).norm_l2();
        let column = a.col_as_slice_mut(j);
        if norm.is_normal() {
            scale(column, norm.recip().into());
        } else {
            column.fill(0.0.into());
            column[0] = 1.0.into();
        }
    }
    a
}

/// The entrywise power. That of the Gram matrix of the uⱼ is the Gram matrix of the uⱼ^⊗k.
pub(crate) fn entrywise_power<S: Scalar>(a: &Mat<S>, k: usize) -> Mat<S> {
    faer::zip!(a).map(|faer::unzip!(z)| z.power(k))
}

/// The LU factors of A + shift·I.
pub(crate) fn shifted_lu<S: Scalar>(mut a: Mat<S>, shift: f64) -> PartialPivLu<S> {
    for i in 0..a.nrows() {
        a[(i, i)] += S::from(shift);
    }
    a.partial_piv_lu()
}

/// Solves a Gram system with unit diagonal, shifted just enough that repeated vectors do no harm.
pub(crate) fn solve_gram<S: Scalar>(gram: Mat<S>, right: &Mat<S>) -> Mat<S> {
    shifted_lu(gram, GRAM_ROUNDING).solve(right)
}
