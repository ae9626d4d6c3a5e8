//! Guesses for a stack. Its tensors side by side have the span of the forms as their columns, and any two sums of their
//! slices are a pencil whose eigenvectors are the forms.

use faer::Mat;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::SeedableRng;

use super::eigenvectors::of_pencil;
use super::guesses::Guesses;
use super::propose::{FEW_ENTRIES, beyond};
use super::real;
use crate::data::monomials::count;
use crate::data::stack::{Extent, Stack, contracted, powers};
use crate::dense::{self, Matrix};
use crate::error::Error;
use crate::flatten::{GAP, Proposal, Scree, above_rounding};
use crate::model::{Model, rounding};
use crate::options::Domain;
use crate::refine::joint::Joint;
use crate::scalar::{Complex, Scalar};
use crate::svd::Svd;

/// The next term is the best of so many starts, after so many steps of power iteration.
const STARTS: usize = 8;
const POWER_STEPS: usize = 12;

pub(crate) struct StackGuesser<'a> {
    joint: &'a Joint<'a>,
    scree: Scree,
    /// The left singular vectors.
    basis: Matrix,
    /// The essential variables and the independent members. Neither terms nor noise lie outside them.
    pub(crate) essential: Extent,
    most_terms: usize,
    /// How often ranks have been proposed.
    rounds: usize,
    rng: ChaCha8Rng,
}

impl<'a> StackGuesser<'a> {
    pub(crate) fn new(joint: &'a Joint<'a>, limit: usize, seed: u64) -> Result<Self, Error> {
        let stack = joint.stack;
        let (Svd { values, left, .. }, members) = if stack.is_real() {
            (side_by_side::<f64>(joint)?, independent_members::<f64>(stack)?)
        } else {
            (side_by_side::<Complex>(joint)?, independent_members::<Complex>(stack)?)
        };
        let variables = above_rounding(&values, rounding(stack.order));
        // Members that span all tensors need not be repeats of each other.
        let members =
            if members < count(variables, stack.order) { members } else { stack.members() };
        let essential = Extent { variables, order: stack.order, members };
        let scree = Scree::complete(&values, (stack.n, stack.slices() * stack.n), 1);
        // Terms that leave no entry over fit any noise. They are still the answer if their forms are independent.
        let with_room = (essential.entries() - 1) / essential.per_term();
        Ok(Self {
            joint,
            scree,
            basis: left,
            essential,
            most_terms: with_room.max(variables).min(limit),
            rounds: 0,
            rng: ChaCha8Rng::seed_from_u64(seed),
        })
    }

    pub(crate) fn singular_values(&self) -> &[f64] {
        self.scree.values()
    }

    /// A random sum of the slices, in the leading r singular vectors.
    fn slice(&mut self, data: &Matrix, basis: &Matrix) -> Matrix {
        let n = basis.nrows();
        let mut sum = vec![Complex::ZERO; n * n];
        let multiples = dense::gaussian::<f64>(self.joint.stack.slices(), 1, &mut self.rng);
        let slices = (0..data.ncols()).flat_map(|k| data.col_as_slice(k).chunks(n * n));
        for (slice, &c) in slices.zip(multiples.col_as_slice(0)) {
            dense::add_multiple(&mut sum, c.into(), slice);
        }
        basis.adjoint() * Matrix::from_fn(n, n, |i, j| sum[i + n * j]) * basis.conjugate()
    }

    /// Power iteration on what the model leaves, by turns for the weights and the form.
    fn ascend<S: Scalar>(&self, model: &Model, starts: &Matrix) -> Result<Matrix, Error> {
        let residual = self.joint.point::<S>(&model.vectors).residual;
        let mut vectors: Mat<S> = dense::cast(starts.as_ref());
        let weights = |vectors: &Mat<S>| powers(vectors, model.order).adjoint() * &residual;
        for step in 0..POWER_STEPS {
            self.joint.progress.report("next term", step, POWER_STEPS)?;
            let tensors = &residual * weights(&vectors).adjoint();
            let mut next = dense::unit_columns(contracted(&tensors, &vectors, model.order));
            // A full step can swing between two vectors.
            dense::add_scaled(&mut next, S::from((model.order as f64).recip()), &vectors);
            vectors = if next.is_all_finite() { dense::unit_columns(next) } else { vectors };
        }
        let weights = weights(&vectors);
        let gain = |j: &usize| weights.row(*j).norm_l2();
        let best = (0..STARTS).max_by(|j, k| gain(j).total_cmp(&gain(k))).unwrap_or(0);
        Ok(dense::cast(dense::columns(&vectors, &[best]).as_ref()))
    }
}

fn side_by_side<S: Scalar>(joint: &Joint) -> Result<Svd, Error> {
    let n = joint.stack.n;
    let data: Mat<S> = joint.stack.columns();
    let width = data.nrows() / n;
    // A triangular factor has the same singular values and left vectors, and is small.
    let tall = Mat::from_fn(width * data.ncols(), n, |j, i| data[(j % width * n + i, j / width)]);
    Svd::of(tall.qr().thin_R().transpose())
}

fn independent_members<S: Scalar>(stack: &Stack) -> Result<usize, Error> {
    let values = stack.columns::<S>().singular_values().map_err(|_| Error::NoConvergence)?;
    Ok(above_rounding(&values, rounding(stack.order)))
}

impl Guesses for StackGuesser<'_> {
    fn direct_terms(&self) -> usize {
        self.essential.variables
    }

    fn most_terms(&self) -> usize {
        self.most_terms
    }

    fn most_for_tolerance(&self) -> usize {
        self.most_terms
    }

    /// First what the singular values show, then a term for each variable, and in a small stack more. Two matrices have
    /// a term for each variable exactly.
    fn propose(&mut self, is_at_rest: bool) -> Result<Option<Vec<Proposal>>, Error> {
        let stack = self.joint.stack;
        let n = self.essential.variables;
        let full = Proposal { rank: n.min(self.most_terms), noise: None };
        self.rounds += 1;
        match self.rounds {
            1 => {}
            _ if is_at_rest => return Ok(None),
            2 => return Ok(Some(vec![full])),
            _ if self.essential.entries() > FEW_ENTRIES => return Ok(None),
            round => return Ok(beyond(round - 3, n, self.most_terms)),
        }
        // Marchenko and Pastur's edge, where half of the entries are repeats.
        let knee = self.scree.knee(1.0 + (2.0 / stack.slices() as f64).sqrt());
        let has_floor = knee.rank + 1 < n && self.most_terms > n;
        let mut proposals = self.scree.gaps(1, rounding(stack.order));
        proposals.push(if has_floor { knee } else { full });
        Ok(Some(proposals))
    }

    fn least_residual(&self, r: usize) -> f64 {
        self.scree.tail(r)
    }

    fn guess(&mut self, r: usize, attempt: usize, domain: Domain) -> Result<Matrix, Error> {
        let independent = r.min(self.essential.variables);
        let basis = self.basis.subcols(0, independent).to_owned();
        let data = self.joint.stack.columns();
        let a = self.slice(&data, &basis);
        let b = self.slice(&data, &basis);
        let mut vectors = match of_pencil(&a, &b) {
            Some((_, eigenvectors)) => dense::unit_columns(&basis * b * eigenvectors),
            None => basis,
        };
        // Noise makes a pair of two real eigenvalues that are close, and no descent leads back. So every other attempt keeps
        // the pairs only if they fit far better than real vectors do.
        if self.joint.stack.is_real() && attempt.is_multiple_of(2) {
            let nearest = dense::unit_columns(real::nearest(&vectors));
            let distance = |vectors| self.joint.point::<Complex>(vectors).residual.norm_l2();
            if distance(&nearest) < GAP * distance(&vectors) {
                vectors = nearest;
            }
        }
        Ok(dense::beside(&vectors, &self.random(r - independent, domain)))
    }

    fn random(&mut self, r: usize, domain: Domain) -> Matrix {
        let n = self.joint.stack.n;
        if domain == Domain::Complex {
            dense::gaussian(n, r, &mut self.rng)
        } else {
            dense::cast(dense::gaussian::<f64>(n, r, &mut self.rng).as_ref())
        }
    }

    fn next_term(&mut self, model: &Model, domain: Domain) -> Result<Matrix, Error> {
        let starts = dense::unit_columns(self.random(STARTS, domain));
        if domain != Domain::Complex && self.joint.is_real(&model.vectors) {
            self.ascend::<f64>(model, &starts)
        } else {
            self.ascend::<Complex>(model, &starts)
        }
    }
}
