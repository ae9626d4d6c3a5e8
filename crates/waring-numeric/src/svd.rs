//! Singular values and vectors: all of them, or the leading ones of a large matrix.

use faer::{Mat, MatRef};
use rand_chacha::ChaCha8Rng;

use crate::dense::{self, Matrix};
use crate::error::Error;
use crate::progress::Progress;
use crate::scalar::{Complex, Scalar};
use crate::symmetric;

/// Products with AAᴴ that sharpen a random sample of the leading singular vectors.
const POWER_STEPS: usize = 1;

/// A matrix is decomposed whole if more than one in this many of its singular values is wanted.
const WHOLE_FROM: usize = 3;

/// A matrix that need not be stored.
pub(crate) trait Operator<S> {
    fn shape(&self) -> (usize, usize);
    fn whole(&self) -> Mat<S>;
    fn times(&self, x: &Mat<S>) -> Mat<S>;
    fn adjoint_times(&self, y: &Mat<S>) -> Mat<S>;
}

impl<S: Scalar> Operator<S> for Mat<S> {
    fn shape(&self) -> (usize, usize) {
        (self.nrows(), self.ncols())
    }
    fn whole(&self) -> Self {
        self.clone()
    }
    fn times(&self, x: &Self) -> Self {
        dense::product(self.as_ref(), x.as_ref())
    }
    fn adjoint_times(&self, y: &Self) -> Self {
        dense::product(self.adjoint(), y.as_ref())
    }
}

/// A ≈ left · diag(values) · rightᴴ, with the largest value first.
pub(crate) struct Svd<S = Complex> {
    pub(crate) values: Vec<f64>,
    pub(crate) left: Mat<S>,
    pub(crate) right: Mat<S>,
}

impl Svd {
    /// With complex vectors, whatever the matrix.
    pub(crate) fn of<S: Scalar>(a: MatRef<S>) -> Result<Self, Error> {
        Self::thin(a)
    }
}

impl<S: Scalar> Svd<S> {
    fn thin<T: Scalar>(a: MatRef<T>) -> Result<Self, Error> {
        let svd = a.thin_svd().map_err(|_| Error::NoConvergence)?;
        let values = svd.S().column_vector().iter().map(|x| x.real_part()).collect();
        Ok(Self { values, left: dense::cast(svd.U()), right: dense::cast(svd.V()) })
    }

    /// The first r values and their vectors, in other numbers.
    pub(crate) fn first<T: Scalar>(&self, r: usize) -> Svd<T> {
        let left = dense::cast(self.left.subcols(0, r));
        let right = dense::cast(self.right.subcols(0, r));
        Svd { values: self.values[..r].to_vec(), left, right }
    }

    /// That of a real symmetric matrix, from its eigenvectors, which take a third of the time.
    fn of_symmetric(a: Mat<f64>) -> Result<Self, Error> {
        let n = a.nrows();
        let (lambda, vectors) = symmetric::eigenvectors(a)?;
        let mut order: Vec<usize> = (0..n).collect();
        order.sort_by(|&j, &k| lambda[k].abs().total_cmp(&lambda[j].abs()));
        let mut left = Mat::zeros(n, n);
        let mut right = Mat::zeros(n, n);
        for (j, &k) in order.iter().enumerate() {
            let vector = vectors.col_as_slice(k);
            let sign = lambda[k].signum();
            let entries = left.col_as_slice_mut(j).iter_mut().zip(right.col_as_slice_mut(j));
            for ((left, right), &x) in entries.zip(vector) {
                *left = S::from(x);
                *right = S::from(sign * x);
            }
        }
        Ok(Self { values: order.iter().map(|&k| lambda[k].abs()).collect(), left, right })
    }

    /// At least the first `count`, by subspace iteration from a random start. The last few of them
    /// are rough unless a gap follows.
    pub(crate) fn leading(
        a: &impl Operator<S>,
        count: usize,
        rng: &mut ChaCha8Rng,
        progress: &Progress,
    ) -> Result<Self, Error> {
        progress.report("singular values", 0, 1)?;
        let (rows, columns) = a.shape();
        if count * WHOLE_FROM > rows.min(columns) {
            let whole = a.whole();
            if !is_real_symmetric(whole.as_ref()) {
                return Self::thin(whole.as_ref());
            }
            let real = dense::cast(whole.as_ref());
            drop(whole);
            return Self::of_symmetric(real);
        }
        let mut basis = orthonormal(&a.times(&dense::gaussian(columns, count, rng)));
        for step in 0..POWER_STEPS {
            progress.report("singular values", step, POWER_STEPS)?;
            let across = orthonormal(&a.adjoint_times(&basis));
            basis = orthonormal(&a.times(&across));
        }
        progress.report("singular values", POWER_STEPS, POWER_STEPS)?;
        let adjoint = Self::thin(a.adjoint_times(&basis).as_ref())?;
        Ok(Self { values: adjoint.values, left: basis * adjoint.right, right: adjoint.left })
    }
}

fn is_real_symmetric<S: Scalar>(a: MatRef<S>) -> bool {
    let is_mirrored = |i, j| a[(i, j)] == a[(j, i)] && a[(i, j)].into().im == 0.0;
    a.nrows() == a.ncols()
        && a.nrows() > 0
        && (0..a.ncols()).all(|j| (0..=j).all(|i| is_mirrored(i, j)))
}

/// An orthonormal basis with as many columns as A, whose span holds them. Without pivoting, the QR
/// would zero columns that are dependent to 10⁻¹².
fn orthonormal<S: Scalar>(a: &Mat<S>) -> Mat<S> {
    a.col_piv_qr().compute_thin_Q()
}

/// An orthonormal basis of the `count` directions that A shrinks most.
pub(crate) fn kernel(a: &Matrix, count: usize) -> Result<Matrix, Error> {
    // A thin decomposition has a right singular vector for each column only if A is tall.
    let mut tall = a.clone();
    tall.resize_with(a.nrows().max(a.ncols()), a.ncols(), |_, _| 0.0.into());
    let right = Svd::of(tall.as_ref())?.right;
    Ok(right.subcols(a.ncols() - count, count).to_owned())
}
