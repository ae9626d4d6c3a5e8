//! The Hankel matrix H\[i, j\] = mᵢ₊ⱼ of a list, or those of several lists side by side.
//!
//! It is Σ wⱼ·(zⱼⁱ)·(zⱼᵏ)ᵀ: a catalecticant without its binomial coefficients. A large one is never
//! stored, as a product with it is a convolution.

use std::sync::Arc;

use faer::Mat;
use rand_chacha::ChaCha8Rng;
use rustfft::{Fft, FftPlanner};

use super::scree::{Proposal, Scree};
use crate::dense::{self, Matrix};
use crate::error::Error;
use crate::progress::Progress;
use crate::scalar::{Complex, Scalar};
use crate::svd::{Operator, Svd};

pub(crate) struct Hankel {
    /// The leading left singular vectors.
    pub(crate) left: Matrix,
    pub(crate) scree: Scree,
    /// The terms above the floor.
    pub(crate) knee: Proposal,
    /// The norm of the matrix, over the square root of the most copies that it has of a value.
    reach: f64,
}

/// The singular values to find: those of some terms and a few to spare, and then more until the floor
/// shows.
#[derive(Clone, Copy)]
pub(crate) struct Sought {
    pub(crate) terms: usize,
    pub(crate) spare: usize,
    pub(crate) most: usize,
    /// A floor below this is that of exact data.
    pub(crate) rounding: f64,
}

impl Hankel {
    /// Of lists of one length.
    pub(crate) fn new(
        lists: &[Vec<Complex>],
        sought: Sought,
        rng: &mut ChaCha8Rng,
        progress: &Progress,
    ) -> Result<Self, Error> {
        if lists.iter().flatten().all(|z| z.im == 0.0) {
            Self::over::<f64>(lists, sought, rng, progress)
        } else {
            Self::over::<Complex>(lists, sought, rng, progress)
        }
    }

    fn over<S: Scalar>(
        lists: &[Vec<Complex>],
        Sought { terms, spare, most, rounding }: Sought,
        rng: &mut ChaCha8Rng,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let length = lists[0].len();
        let width = length.div_ceil(2);
        let matrix = Blocks { lists, rows: length + 1 - width, width };
        let (rows, columns) = Operator::<S>::shape(&matrix);
        let mut square = 0.0;
        for (k, value) in lists.iter().flat_map(|list| list.iter().enumerate()) {
            let copies = (k + 1).min(width).min(length - k);
            square += copies as f64 * value.norm_sqr();
        }
        let mut wanted = terms + spare;
        loop {
            let svd = Svd::<S>::leading(&matrix, wanted, rng, progress)?;
            let scree = Scree::new(&svd.values, square.sqrt(), (rows, columns), 1);
            // The squared singular values of noise are like its periodogram, whose peak is near ln N.
            let knee = scree.knee((2.0 * (length as f64).ln()).sqrt());
            let known = svd.values.len();
            let is_exact = scree.values()[known - known.min(spare / 2)] <= rounding;
            if known >= rows.min(columns).min(most) || is_exact || knee.rank + spare / 2 <= known {
                let reach = (square / width as f64).sqrt();
                return Ok(Self { left: dense::cast(svd.left.as_ref()), scree, knee, reach });
            }
            wanted = (2 * wanted).min(most);
        }
    }

    /// No r terms leave a smaller residual.
    pub(crate) fn least_residual(&self, r: usize) -> f64 {
        self.scree.tail(r) * self.reach
    }
}

struct Blocks<'a> {
    lists: &'a [Vec<Complex>],
    rows: usize,
    /// The columns of each list.
    width: usize,
}

impl<S: Scalar> Operator<S> for Blocks<'_> {
    fn shape(&self) -> (usize, usize) {
        (self.rows, self.width * self.lists.len())
    }

    fn whole(&self) -> Mat<S> {
        let entry = |i, j: usize| S::of(self.lists[j / self.width][i + j % self.width]);
        Mat::from_fn(self.rows, self.width * self.lists.len(), entry)
    }

    fn times(&self, x: &Mat<S>) -> Mat<S> {
        let mut product = Mat::zeros(self.rows, x.ncols());
        let mut correlator = Correlator::new(self.lists[0].len());
        for (b, list) in self.lists.iter().enumerate() {
            correlator.load(list.iter().copied());
            for j in 0..x.ncols() {
                let part = &x.col_as_slice(j)[b * self.width..][..self.width];
                correlator.add(part, product.col_as_slice_mut(j));
            }
        }
        product
    }

    fn adjoint_times(&self, y: &Mat<S>) -> Mat<S> {
        let mut product = Mat::zeros(self.width * self.lists.len(), y.ncols());
        let mut correlator = Correlator::new(self.lists[0].len());
        for (b, list) in self.lists.iter().enumerate() {
            correlator.load(list.iter().map(Complex::conj));
            for j in 0..y.ncols() {
                let part = &mut product.col_as_slice_mut(j)[b * self.width..][..self.width];
                correlator.add(y.col_as_slice(j), part);
            }
        }
        product
    }
}

/// The sums Σⱼ mᵢ₊ⱼ·xⱼ of one list m, by the fast Fourier transform.
struct Correlator {
    transform: Arc<dyn Fft<f64>>,
    /// The transform of the list, over its length.
    spectrum: Vec<Complex>,
    buffer: Vec<Complex>,
    scratch: Vec<Complex>,
}

impl Correlator {
    fn new(length: usize) -> Self {
        let transform = FftPlanner::new().plan_fft_forward(length.next_power_of_two());
        let scratch = vec![Complex::ZERO; transform.get_inplace_scratch_len()];
        Self { transform, spectrum: vec![], buffer: vec![], scratch }
    }

    fn load(&mut self, list: impl Iterator<Item = Complex>) {
        let share = (self.transform.len() as f64).recip();
        self.transform(list.map(|z| z * share));
        std::mem::swap(&mut self.spectrum, &mut self.buffer);
    }

    fn add<S: Scalar>(&mut self, x: &[S], sums: &mut [S]) {
        // Conjugation before and after a transform reverses its direction.
        self.transform(x.iter().map(|x| x.conjugate().into()));
        for (z, m) in self.buffer.iter_mut().zip(&self.spectrum) {
            *z *= m.conj();
        }
        self.transform.process_with_scratch(&mut self.buffer, &mut self.scratch);
        for (sum, z) in sums.iter_mut().zip(&self.buffer) {
            *sum += S::of(z.conj());
        }
    }

    fn transform(&mut self, values: impl Iterator<Item = Complex>) {
        self.buffer.clear();
        self.buffer.extend(values);
        self.buffer.resize(self.transform.len(), Complex::ZERO);
        self.transform.process_with_scratch(&mut self.buffer, &mut self.scratch);
    }
}
