//! A tensor as a problem.

use super::overlaps::Overlaps;
use super::problem::Problem;
use crate::data::SymmetricTensor;
use crate::data::monomials::count;
use crate::dense::{self, Matrix};
use crate::error::Error;
use crate::flatten::{Flattening, Proposal};
use crate::guess::{Guesser, greedy};
use crate::model::{Fitted, Model, Spread};
use crate::noise::{Noise, Rung};
use crate::options::{Domain, Options, Way};
use crate::progress::Progress;
use crate::refine::{self, Stall};
use crate::scalar::Complex;

/// The linear system of a step takes about this multiple of n·r² multiplications.
const SOLVING: usize = 100;

/// A slope is simple if it is this near a fraction with at most this denominator. A random real one
/// is, about once in 300 times.
const SIMPLE_SLOPE: (f64, u32) = (5e-7, 100);

pub(crate) struct TensorProblem<'a> {
    pub(crate) guesser: Guesser<'a>,
    /// The standard deviation of an entry, in the scale of the data.
    sigma: Option<f64>,
    way: Option<Way>,
    /// The Gauss–Newton steps so far.
    pub(crate) steps: usize,
}

impl<'a> TensorProblem<'a> {
    pub(crate) fn new(
        tensor: &'a SymmetricTensor,
        options: &Options,
        progress: &'a Progress,
    ) -> Result<Self, Error> {
        let guesser = Guesser::new(Flattening::new(tensor, progress), options.seed)?;
        Ok(Self { guesser, sigma: options.sigma, way: options.way, steps: 0 })
    }

    /// The standard deviation of an entry, for noise that has this one in each direction. The variance
    /// of the distinct entries is shared among all n^d.
    pub(crate) fn of_an_entry(&self, deviation: f64) -> f64 {
        let Flattening { tensor, unit, .. } = self.guesser.data;
        let distinct = count(self.guesser.essential, tensor.order) as f64;
        let all = (tensor.n as f64).powi(tensor.order as i32);
        deviation * (distinct / all).sqrt() * unit * tensor.scale
    }
}

impl Problem for TensorProblem<'_> {
    fn noise(&self) -> Noise {
        let tensor = self.guesser.data.tensor;
        let mut noise = Noise::new(self.guesser.essential, tensor.order, tensor.is_real());
        noise.sigma = self.sigma.map(|sigma| sigma / self.of_an_entry(1.0));
        noise.last_digit = tensor.last_digit;
        noise.may_be_coloured = true;
        // Noise is as often even in the distinct entries as in the directions of the Frobenius norm.
        noise.unevenness = tensor.monomials.unevenness(noise.variables, tensor.order);
        noise
    }

    fn is_real(&self) -> bool {
        self.guesser.data.tensor.is_real()
    }

    fn work(&self, r: usize) -> usize {
        let SymmetricTensor { n, order, .. } = *self.guesser.data.tensor;
        (count(n, order - 1) + SOLVING * r).saturating_mul(n * r)
    }

    fn most_terms(&self) -> usize {
        self.guesser.most_terms()
    }

    fn most_for_tolerance(&self) -> usize {
        self.guesser.essential
    }

    fn propose(&mut self, is_at_rest: bool) -> Result<Option<Vec<Proposal>>, Error> {
        self.guesser.propose(is_at_rest)
    }

    fn least_residual(&self, r: usize) -> f64 {
        self.guesser.least_residual(r)
    }

    /// The singular values of noise in the first flattening are all about noise/√n.
    fn variables_above(&self, noise: f64) -> usize {
        let floor = 2.0 * noise / (self.guesser.essential as f64).sqrt();
        let values = &self.guesser.spectrum.values[..self.guesser.essential];
        values.iter().filter(|&&sigma| sigma > floor).count()
    }

    fn guess(&mut self, r: usize, attempt: usize, domain: Domain) -> Result<Matrix, Error> {
        let forced = self.way.filter(|&way| r <= self.guesser.reach(way));
        self.guesser.guess(forced.unwrap_or(self.guesser.way(r, attempt)), r, domain)
    }

    fn random(&mut self, r: usize, domain: Domain) -> Matrix {
        self.guesser.random(r, domain)
    }

    fn next_term(&mut self, model: &Model, domain: Domain) -> Result<Matrix, Error> {
        greedy::next_term(model, &self.guesser.data, domain, &mut self.guesser.rng)
    }

    fn weigh(&self, vectors: Matrix, domain: Domain) -> Result<Model, Error> {
        let mut model = refine::weigh(dense::unit_columns(vectors), &self.guesser.data)?;
        while domain == Domain::Positive && model.coefficients.iter().any(|c| c.re <= 0.0) {
            let kept: Vec<usize> =
                (0..model.rank()).filter(|&j| model.coefficients[j].re > 0.0).collect();
            model = refine::weigh(dense::columns(&model.vectors, &kept), &self.guesser.data)?;
        }
        Ok(model)
    }

    fn refine(&mut self, model: Model, domain: Domain, stall: Stall) -> Result<Fitted, Error> {
        refine::descend(model, &self.guesser.data, domain, stall, &mut self.steps)
    }

    /// Noise leaves no entry exactly 0, and no simple slopes.
    fn rung(&self, fitted: &Fitted) -> Rung {
        let rank = fitted.rank();
        let are_simple = || (0..rank).all(|j| has_simple_slope(fitted.model.vector(j)));
        let looks_exact = self.noise().freedom(rank) <= 0.0
            && (self.guesser.data.tensor.has_zero_entry()
                || are_simple()
                || self.guesser.essential < self.guesser.data.tensor.n);
        Rung { rank, residual: fitted.residual, looks_exact, ..Rung::default() }
    }

    fn plain_residual(&self, fitted: &Fitted) -> f64 {
        fitted.residual
    }

    fn overlaps(&self, model: &Model) -> Overlaps {
        Overlaps { sizes: model.coefficients.clone(), gram: model.gram(model.order) }
    }

    fn condition(&self, model: &Model) -> Result<f64, Error> {
        refine::condition(model, &self.guesser.data)
    }

    fn spreads(&self, model: &Model) -> Result<Vec<Spread>, Error> {
        refine::spreads(model, &self.guesser.data)
    }
}

/// Whether a binary linear form is a multiple of one with small Gaussian integers for entries.
fn has_simple_slope(l: &[Complex]) -> bool {
    let &[a, b] = l else { return false };
    let (accuracy, denominators) = SIMPLE_SLOPE;
    let slope = if a.norm() < b.norm() { a / b } else { b / a };
    let is_fraction = |x: f64, q: f64| (x - (x * q).round() / q).abs() <= accuracy;
    (1..=denominators).map(f64::from).any(|q| is_fraction(slope.re, q) && is_fraction(slope.im, q))
}
