//! A tensor as a problem, and its fit with a given number of terms.

use super::problem::Problem;
use super::restart::{Effort, PROGRESS, restart};
use super::start;
use crate::data::{SymmetricTensor, monomials};
use crate::dense::{self, Matrix};
use crate::error::Error;
use crate::flatten::Flattening;
use crate::guess::{Guesser, greedy, pencil};
use crate::judge::{CLEAR, MAX_NOISE, Tally, Terms};
use crate::model::{Fitted, Model, rounding};
use crate::options::{Domain, Options, Way};
use crate::progress::Progress;
use crate::refine::{self, Stall};
use crate::scalar::{Complex, Scalar};

/// The most starts for one rank up to n.
const MAX_STARTS: usize = 12;
/// The starts in a row without progress that end that search.
const PATIENCE: usize = 2;
/// The same for a bad fit to a small tensor.
const CHEAP_PATIENCE: usize = 5;
/// The further starts for one rank above n, and those for a small tensor.
const STARTS_BEYOND: usize = 3;
const CHEAP_STARTS_BEYOND: usize = 10;
/// They are this many times as many where a gap in a flattening promises a close fit.
const PROMISED: usize = 3;
/// Entries whose moduli are closer than this count as equal, so that rounding does not break ties.
const TIE: f64 = 1.0 / (1 << 20) as f64;

pub(super) struct TensorProblem<'a> {
    pub(super) guesser: Guesser<'a>,
    domain: Domain,
    /// The Gauss–Newton steps so far.
    pub(super) steps: usize,
}

impl<'a> TensorProblem<'a> {
    pub(super) fn new(
        tensor: &'a SymmetricTensor,
        options: &Options,
        progress: &'a Progress,
    ) -> Result<Self, Error> {
        // At an odd order, a weight's sign can be moved into its linear form.
        let is_free = options.domain == Domain::Positive && tensor.order % 2 == 1;
        let domain = if is_free { Domain::Real } else { options.domain };
        let guesser = Guesser::new(Flattening { tensor, unit: 1.0, progress }, options.seed)?;
        Ok(Self { guesser, domain, steps: 0 })
    }

    pub(super) fn condition(&self, model: &Model) -> Result<f64, Error> {
        refine::condition(model, &self.guesser.data)
    }

    /// One descent, from one way's guess.
    pub(super) fn fit_by(&mut self, way: Way, r: usize) -> Result<Fitted, Error> {
        let vectors = self.guesser.guess(way, r, self.domain)?;
        start::descend(self, vectors, r, Stall::EARLY)
    }

    /// The fit with independent linear forms, from pencils.
    fn fit_independent(&mut self, r: usize) -> Result<Fitted, Error> {
        let tally = self.tally();
        let vectors = self.guesser.pencil(r).vectors.clone();
        let mut best = start::descend(self, vectors, r, Stall::EARLY)?;
        let mut failures = 0;
        for _ in 1..MAX_STARTS {
            let patience = match (best.converged && tally.is_close(&best), self.is_cheap(r)) {
                (true, false) => 0,
                (true, true) | (false, false) => PATIENCE,
                (false, true) => CHEAP_PATIENCE,
            };
            if tally.is_exact(&best) || failures >= patience {
                break;
            }
            // Mend the best fit for as long as that helps, and then start afresh.
            let next = if failures == 0 && best.rank() == r {
                let Guesser { slices, rng, .. } = &mut self.guesser;
                let vectors = pencil::exchange(slices, &best.model.vectors, rng);
                start::descend(self, vectors, r, Stall::EARLY)?
            } else {
                self.fit_by(Way::Pencil, r)?
            };
            failures = if next.residual < best.residual * PROGRESS { 0 } else { failures + 1 };
            if next.residual < best.residual {
                best = next;
            }
        }
        Ok(best)
    }

    /// Restarts a fit with dependent linear forms a few times, unless it has reached the noise that
    /// the flattening shows.
    pub(super) fn improve(&mut self, first: Fitted, r: usize) -> Result<Fitted, Error> {
        let rounding = rounding(self.tally().order);
        let ladder = self.guesser.ladder(r)?;
        let floor = ladder.map_or(0.0, |ladder| ladder.noise(r));
        let is_promised = ladder.is_some_and(|ladder| ladder.gaps(r, rounding).contains(&r))
            && CLEAR * floor <= MAX_NOISE;
        let mut starts = if self.is_cheap(r) { CHEAP_STARTS_BEYOND } else { STARTS_BEYOND };
        if is_promised {
            starts *= PROMISED;
        }
        restart(self, first, r, Effort { starts, stall: Stall::EARLY, noise: CLEAR * floor })
    }

    /// The most direct way to r terms that may be dependent.
    pub(super) fn way_beyond(&self, r: usize) -> Way {
        let mut ways = self.guesser.ways(r).into_iter();
        ways.find(|way| !matches!(way, Way::Pencil | Way::Greedy)).unwrap_or(Way::Random)
    }
}

impl Problem for TensorProblem<'_> {
    fn tally(&self) -> Tally {
        let SymmetricTensor { n, order, last_digit, .. } = *self.guesser.data.tensor;
        Tally { variables: n, essential: self.guesser.essential, order, last_digit }
    }

    fn domain(&self) -> Domain {
        self.domain
    }

    fn is_real(&self) -> bool {
        self.guesser.data.tensor.is_real()
    }

    fn work(&self, r: usize) -> usize {
        let SymmetricTensor { n, order, .. } = *self.guesser.data.tensor;
        monomials::count(n, order - 1).saturating_mul(n * r)
    }

    fn guess(&mut self, r: usize, attempt: usize) -> Result<Matrix, Error> {
        // The direct ways tend to the same few minima, so every other guess is left to chance.
        let ways = self.guesser.ways(r);
        let way =
            if attempt.is_multiple_of(2) { Way::Random } else { ways[attempt / 2 % ways.len()] };
        self.guesser.guess(way, r, self.domain)
    }

    fn random(&mut self, r: usize) -> Matrix {
        self.guesser.random(r, self.domain)
    }

    fn next_term(&mut self, model: &Model) -> Result<Matrix, Error> {
        greedy::next_term(model, &self.guesser.data, self.domain, &mut self.guesser.rng)
    }

    fn weigh(&self, vectors: Matrix) -> Result<Model, Error> {
        let mut model = refine::weigh(vectors, &self.guesser.data)?;
        while self.domain == Domain::Positive && model.coefficients.iter().any(|c| c.re <= 0.0) {
            let kept: Vec<usize> =
                (0..model.rank()).filter(|&j| model.coefficients[j].re > 0.0).collect();
            model = refine::weigh(dense::columns(&model.vectors, &kept), &self.guesser.data)?;
        }
        Ok(model)
    }

    fn refine(&mut self, model: Model, stall: Stall) -> Result<Fitted, Error> {
        refine::descend(model, &self.guesser.data, self.domain, stall, &mut self.steps)
    }

    fn fit(&mut self, r: usize) -> Result<Fitted, Error> {
        if r <= self.guesser.essential {
            return self.fit_independent(r);
        }
        let first = self.fit_by(self.way_beyond(r), r)?;
        self.improve(first, r)
    }

    fn distance(&self, model: &Model) -> Result<f64, Error> {
        refine::distance(model, &self.guesser.data)
    }

    fn terms(&self, model: &Model) -> Terms {
        Terms { sizes: model.coefficients.clone(), gram: model.gram(model.order) }
    }

    /// Each vector has norm 1, and its first largest entry is real and positive.
    fn rescaled(&self, mut model: Model) -> Model {
        model.vectors = dense::unit_columns(model.vectors);
        for (j, coefficient) in model.coefficients.iter_mut().enumerate() {
            let u: &mut [Complex] = model.vectors.col_as_slice_mut(j);
            let largest = u.iter().fold(0.0, |max, z| z.norm().max(max));
            let pivot = u.iter().position(|z| z.norm() >= largest * (1.0 - TIE)).unwrap_or(0);
            let phase = u[pivot] / u[pivot].norm();
            dense::scale(u, phase.conj());
            u[pivot].im = 0.0;
            *coefficient *= phase.power(model.order);
        }
        model
    }
}
