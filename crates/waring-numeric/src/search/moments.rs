//! A list of moments as a problem, and its fit with a given number of atoms.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::SeedableRng;

use super::problem::Problem;
use super::restart::{Effort, restart};
use super::start;
use super::tensor::TensorProblem;
use crate::data::{Moments, SymmetricTensor};
use crate::dense::{self, Matrix};
use crate::error::Error;
use crate::flatten::hankel::Hankel;
use crate::flatten::moment_matrix::MomentMatrix;
use crate::guess::prony;
use crate::judge::{CLEAR, Tally, Terms};
use crate::model::{Fitted, Model};
use crate::options::{Domain, Options};
use crate::progress::Progress;
use crate::refine::Stall;
use crate::refine::plain::{Plain, in_charts};
use crate::scalar::{Complex, Scalar};

/// The further starts for one rank, and those for a short list.
const STARTS: usize = 2;
const CHEAP_STARTS: usize = 6;

/// The random nodes among which a missing atom is sought.
const CANDIDATES: usize = 64;

/// A node within this of the unit circle is written in the chart x₀ = 1, like its conjugate.
const TIE: f64 = 1e-4;

/// Where the guesses come from.
pub(super) enum Flattened<'a> {
    /// One variable.
    List(Hankel),
    /// Several, to a high degree.
    Table(MomentMatrix),
    /// Several, to a low one. A fit to their tensor, though in another norm, is the guess.
    Tensor(Box<TensorProblem<'a>>),
}

pub(super) struct MomentProblem<'a> {
    pub(super) plain: Plain<'a>,
    pub(super) flattened: Flattened<'a>,
    last_digit: f64,
    rng: ChaCha8Rng,
    /// The Gauss–Newton steps so far.
    pub(super) steps: usize,
}

impl<'a> MomentProblem<'a> {
    /// `tensor` is that of the moments, if they are guessed from it.
    pub(super) fn new(
        moments: &'a Moments,
        tensor: Option<&'a SymmetricTensor>,
        options: &Options,
        progress: &'a Progress,
    ) -> Result<Self, Error> {
        let mut rng = ChaCha8Rng::seed_from_u64(options.seed);
        let r = options.rank.unwrap_or(0);
        let flattened = if let Some(tensor) = tensor {
            Flattened::Tensor(Box::new(TensorProblem::new(tensor, options, progress)?))
        } else if moments.width > 2 {
            Flattened::Table(MomentMatrix::new(moments, r, &mut rng, progress)?)
        } else {
            Flattened::List(Hankel::new(moments, r, &mut rng, progress)?)
        };
        let plain = Plain { moments, domain: options.domain, progress };
        Ok(Self { plain, flattened, last_digit: dense::norm(&moments.errors), rng, steps: 0 })
    }

    /// The noise that the flattening shows after r atoms, or 0 if it does not say.
    pub(super) fn floor(&self, r: usize) -> f64 {
        match &self.flattened {
            Flattened::List(hankel) => hankel.ladder.noise(r),
            Flattened::Table(matrix) => matrix.ladder.noise(r),
            Flattened::Tensor(_) => 0.0,
        }
    }
}

impl Problem for MomentProblem<'_> {
    fn tally(&self) -> Tally {
        let Moments { width, degree, .. } = *self.plain.moments;
        Tally { variables: width, essential: width, order: degree, last_digit: self.last_digit }
    }

    fn domain(&self) -> Domain {
        self.plain.domain
    }

    fn is_real(&self) -> bool {
        self.plain.moments.is_real()
    }

    fn work(&self, r: usize) -> usize {
        (r * self.plain.moments.width).pow(2).saturating_mul(self.plain.moments.len())
    }

    fn guess(&mut self, r: usize, attempt: usize) -> Result<Matrix, Error> {
        /// Later guesses are of up to this many spare atoms, or every so often random.
        const KINDS: usize = 4;
        let with_spare = r + 2 * (attempt % KINDS);
        let guess = match &mut self.flattened {
            Flattened::Tensor(tensor) if attempt == 0 => Some(tensor.fit(r)?.model.vectors),
            Flattened::Tensor(tensor) => Some(tensor.guess(r, attempt)?),
            _ if attempt % KINDS == KINDS - 1 => None,
            Flattened::List(hankel) => prony::guess(hankel, with_spare, &mut self.rng),
            Flattened::Table(matrix) => prony::guess_in_several(matrix, with_spare, &mut self.rng),
        };
        Ok(guess.unwrap_or_else(|| self.random(r)))
    }

    fn random(&mut self, r: usize) -> Matrix {
        let width = self.plain.moments.width;
        match self.plain.domain {
            Domain::Complex => dense::gaussian(width, r, &mut self.rng),
            _ => dense::cast(dense::gaussian::<f64>(width, r, &mut self.rng).as_ref()),
        }
    }

    fn next_term(&mut self, model: &Model) -> Result<Matrix, Error> {
        let residual = self.plain.residual(model);
        let candidates = in_charts(self.random(CANDIDATES));
        let columns = dense::unit_columns(self.plain.moments.of_vectors(&candidates, None));
        let gain = |&j: &usize| {
            let coefficient = dense::dot(columns.col_as_slice(j), &residual);
            match self.plain.domain {
                Domain::Positive => {
                    (coefficient * candidates[(0, j)].phase().power(model.order)).re
                }
                _ => coefficient.norm(),
            }
        };
        let best = (0..CANDIDATES).max_by(|j, k| gain(j).total_cmp(&gain(k)));
        Ok(dense::columns(&candidates, best.as_slice()))
    }

    fn weigh(&self, vectors: Matrix) -> Result<Model, Error> {
        self.plain.weigh_in_domain(vectors)
    }

    fn refine(&mut self, model: Model, stall: Stall) -> Result<Fitted, Error> {
        self.plain.descend(model, stall, &mut self.steps)
    }

    fn fit(&mut self, r: usize) -> Result<Fitted, Error> {
        let vectors = self.guess(r, 0)?;
        let first = start::descend(self, vectors, r, Stall::LATE)?;
        let floor = self.floor(r);
        let effort = if self.is_cheap(r) {
            Effort { starts: CHEAP_STARTS, stall: Stall::LATE, noise: 0.0 }
        } else {
            Effort { starts: STARTS, stall: Stall::EARLY, noise: CLEAR * floor }
        };
        restart(self, first, r, effort)
    }

    fn distance(&self, model: &Model) -> Result<f64, Error> {
        Ok(dense::norm(&self.plain.residual(model)))
    }

    fn terms(&self, model: &Model) -> Terms {
        let columns = self.plain.moments.of_vectors(&model.vectors, None);
        let size = |(j, c): (usize, &Complex)| c * columns.col(j).norm_l2();
        let sizes = model.coefficients.iter().enumerate().map(size).collect();
        let units = dense::unit_columns(columns);
        Terms { sizes, gram: units.adjoint() * &units }
    }

    /// Each vector has 1 as its first entry that is nearly the largest.
    fn rescaled(&self, mut model: Model) -> Model {
        for (j, coefficient) in model.coefficients.iter_mut().enumerate() {
            let u: &mut [Complex] = model.vectors.col_as_slice_mut(j);
            let largest = u.iter().fold(0.0, |max, z| z.norm().max(max));
            let pivot = u.iter().position(|z| z.norm() >= largest * (1.0 - TIE)).unwrap_or(0);
            *coefficient *= u[pivot].power(model.order);
            dense::scale(u, u[pivot].finv());
            u[pivot] = Complex::ONE;
        }
        model
    }
}
