//! Moments as a problem.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::SeedableRng;

use super::overlaps::Overlaps;
use super::problem::Problem;
use crate::data::secant::generic_rank;
use crate::data::{Moments, SymmetricTensor};
use crate::dense::{self, Matrix};
use crate::error::Error;
use crate::flatten::hankel::Hankel;
use crate::flatten::moment_matrix::MomentMatrix;
use crate::flatten::{Flattening, Proposal};
use crate::guess::{Guesser, prony, real, scan};
use crate::model::{Fitted, Model, Spread, rounding};
use crate::noise::{Noise, Rung};
use crate::options::{Domain, Options};
use crate::progress::Progress;
use crate::refine::Stall;
use crate::refine::plain::{Plain, has_positive_weight, in_charts};
use crate::scalar::{Complex, Scalar};

/// The random nodes in several variables among which a missing atom is sought.
const CANDIDATES: usize = 256;

/// An atom that noise has made has less than this share of every moment before the last.
const FAINT: f64 = 0.01;

/// Where the guesses come from.
enum Flattened<'a> {
    /// One variable.
    List(Hankel),
    /// Several, to a high degree.
    Table(MomentMatrix),
    /// Several, to a low one: their tensor.
    Tensor(Box<Guesser<'a>>),
}

pub(crate) struct MomentProblem<'a> {
    moments: &'a Moments,
    progress: &'a Progress<'a>,
    flattened: Flattened<'a>,
    /// The looks that have been taken for proposals.
    looks: usize,
    /// The most atoms that are fitted unless more are asked for.
    limit: usize,
    rng: ChaCha8Rng,
    /// The Gauss–Newton steps so far.
    pub(crate) steps: usize,
}

impl<'a> MomentProblem<'a> {
    /// The tensor of the moments, if they are guessed from it.
    pub(crate) fn tensor(moments: &Moments) -> Result<Option<SymmetricTensor>, Error> {
        let is_flattened = moments.width == 2 || MomentMatrix::suits(moments);
        if is_flattened { Ok(None) } else { moments.tensor().map(Some) }
    }

    pub(crate) fn new(
        moments: &'a Moments,
        tensor: Option<&'a SymmetricTensor>,
        limit: usize,
        options: &Options,
        progress: &'a Progress,
    ) -> Result<Self, Error> {
        let mut rng = ChaCha8Rng::seed_from_u64(options.seed);
        let r = options.rank.unwrap_or(0);
        let flattened = if let Some(tensor) = tensor {
            let unscaled = Flattening::new(tensor, progress);
            Flattened::Tensor(Box::new(Guesser::new(unscaled, options.seed)?))
        } else if moments.width > 2 {
            Flattened::Table(MomentMatrix::new(moments, r, &mut rng, progress)?)
        } else {
            Flattened::List(Hankel::new(moments, r, &mut rng, progress)?)
        };
        Ok(Self { moments, progress, flattened, looks: 0, limit, rng, steps: 0 })
    }

    fn plain(&self, domain: Domain) -> Plain<'a> {
        Plain { moments: self.moments, domain, progress: self.progress }
    }

    fn residual(&self, model: &Model) -> Vec<Complex> {
        self.plain(Domain::Complex).residual(model)
    }

    /// 2r moments of one variable always have r atoms. If those are real with positive weights, as
    /// they hardly are by chance, they are Gauss's quadrature rule for some measure.
    fn quadrature(&mut self) -> Result<Option<Proposal>, Error> {
        let rank = self.moments.len() / 2;
        let Flattened::List(hankel) = &self.flattened else { return Ok(None) };
        if self.moments.len() % 2 == 1 || !self.is_real() {
            return Ok(None);
        }
        let Some(vectors) = prony::guess(hankel, rank, &mut self.rng) else { return Ok(None) };
        let vectors = real::paired(&vectors);
        let is_rule = dense::is_real(vectors.as_ref())
            && self.weigh(vectors, Domain::Positive)?.rank() == rank;
        Ok(is_rule.then_some(Proposal { rank, noise: None }))
    }
}

impl Problem for MomentProblem<'_> {
    fn noise(&self) -> Noise {
        let Moments { width, degree, ref errors, ref weights, sigma, .. } = *self.moments;
        let errors = errors.iter().zip(weights).map(|(error, weight)| error * weight);
        let mut noise = Noise::new(width, degree, self.is_real());
        noise.sigma = sigma;
        noise.last_digit = errors.clone().fold(0.0, f64::max);
        noise.rounded = errors.filter(|&error| error > f64::EPSILON).count();
        noise.may_be_coloured = width > 2;
        noise
    }

    fn is_real(&self) -> bool {
        self.moments.is_real()
    }

    fn work(&self, r: usize) -> usize {
        (r * self.moments.width).pow(2).saturating_mul(self.moments.len())
    }

    /// As for a tensor. The zeros at the end of a list that has died away hold no noise, so a fit with
    /// parameters for all the rest is as sure to be exact as one of the generic rank.
    fn most_terms(&self) -> usize {
        let Moments { width, degree, ref values, .. } = *self.moments;
        let live = values.iter().rposition(|&z| z != Complex::ZERO).map_or(0, |last| last + 1);
        let below_generic = (generic_rank(width, degree) - 1).min(live / width);
        below_generic.max(width.min(values.len() / width)).min(self.limit)
    }

    fn most_for_tolerance(&self) -> usize {
        (self.moments.len() / self.moments.width).min(self.limit)
    }

    fn propose(&mut self, is_at_rest: bool) -> Result<Option<Vec<Proposal>>, Error> {
        let rounding = rounding(self.moments.degree);
        self.looks += 1;
        let mut proposals = match (&mut self.flattened, self.looks) {
            (Flattened::List(hankel), 1) => hankel.scree.gaps(1, rounding),
            (Flattened::List(hankel), 2) if !is_at_rest => vec![hankel.knee],
            (Flattened::Table(matrix), 1) => matrix.scree.gaps(1, rounding),
            (Flattened::Tensor(guesser), _) => match guesser.propose(is_at_rest)? {
                Some(proposals) => proposals,
                None => return Ok(None),
            },
            _ => return Ok(None),
        };
        proposals.retain(|proposal| proposal.rank <= self.most_terms());
        if self.looks == 1 {
            proposals.extend(self.quadrature()?);
        }
        Ok(Some(proposals))
    }

    fn least_residual(&self, r: usize) -> f64 {
        let is_plain = self.moments.weights.iter().chain(&self.moments.units).all(|&x| x == 1.0);
        match &self.flattened {
            Flattened::List(hankel) if is_plain => hankel.least_residual(r),
            _ => 0.0,
        }
    }

    fn guess(&mut self, r: usize, attempt: usize, domain: Domain) -> Result<Matrix, Error> {
        // Later guesses have two or four spare atoms, and every fourth is random.
        let spare = 2 * (attempt % 4);
        let guess = match &mut self.flattened {
            Flattened::Tensor(guesser) => {
                Some(guesser.guess(guesser.way(r, attempt), r, domain)?)
            }
            _ if spare > 4 => None,
            Flattened::List(hankel) => prony::guess(hankel, r + spare, &mut self.rng),
            Flattened::Table(matrix) => prony::guess_in_several(matrix, r + spare, &mut self.rng),
        };
        Ok(guess.unwrap_or_else(|| self.random(r, domain)))
    }

    fn random(&mut self, r: usize, domain: Domain) -> Matrix {
        let width = self.moments.width;
        match domain {
            Domain::Complex => dense::gaussian(width, r, &mut self.rng),
            _ => dense::cast(dense::gaussian::<f64>(width, r, &mut self.rng).as_ref()),
        }
    }

    fn next_term(&mut self, model: &Model, domain: Domain) -> Result<Matrix, Error> {
        let residual = self.residual(model);
        if self.moments.width == 2 {
            return Ok(scan::next_node(&residual, &self.moments.weights, domain));
        }
        let candidates = in_charts(self.random(CANDIDATES, domain));
        let columns = dense::unit_columns(self.moments.of_vectors(&candidates, None));
        let gain = |&j: &usize| {
            let coefficient = dense::dot(columns.col_as_slice(j), &residual);
            match domain {
                Domain::Positive => {
                    (coefficient * candidates[(0, j)].phase().power(model.order)).re
                }
                _ => coefficient.norm(),
            }
        };
        let best = (0..CANDIDATES).max_by(|j, k| gain(j).total_cmp(&gain(k)));
        Ok(dense::columns(&candidates, best.as_slice()))
    }

    fn weigh(&self, vectors: Matrix, domain: Domain) -> Result<Model, Error> {
        self.plain(domain).weigh_in_domain(vectors)
    }

    fn refine(&mut self, model: Model, domain: Domain, stall: Stall) -> Result<Fitted, Error> {
        self.plain(domain).descend(model, stall, &mut self.steps)
    }

    fn rung(&self, fitted: &Fitted) -> Rung {
        let rank = fitted.rank();
        let mut rung = Rung { rank, residual: fitted.residual, ..Rung::default() };
        if self.moments.width == 2 {
            rung.samples = self.residual(&fitted.model).into();
            rung.looks_exact = 2 * rank == self.moments.len() && is_sound_rule(&fitted.model);
        }
        rung
    }

    fn plain_residual(&self, fitted: &Fitted) -> f64 {
        self.moments.plain_norm(&self.residual(&fitted.model))
    }

    fn overlaps(&self, model: &Model) -> Overlaps {
        let columns = self.moments.of_vectors(&model.vectors, None);
        let size = |(j, c): (usize, &Complex)| c * columns.col(j).norm_l2();
        let sizes = model.coefficients.iter().enumerate().map(size).collect();
        let units = dense::unit_columns(columns);
        Overlaps { sizes, gram: units.adjoint() * &units }
    }

    fn condition(&self, model: &Model) -> Result<f64, Error> {
        self.plain(Domain::Complex).condition(model)
    }

    fn spreads(&self, model: &Model) -> Result<Vec<Spread>, Error> {
        self.plain(Domain::Complex).spreads(model)
    }
}

/// Whether atoms of one variable are real and positive, and none is faint. Noise on fewer atoms can
/// also give a rule, but one with a faint atom.
fn is_sound_rule(model: &Model) -> bool {
    let mut is_faint = vec![true; model.rank()];
    for k in 0..model.order {
        let part = |j: usize| {
            let u = model.vector(j);
            (model.coefficients[j] * u[0].power(model.order - k) * u[1].power(k)).norm()
        };
        let total: f64 = (0..model.rank()).map(part).sum();
        for (j, is_faint) in is_faint.iter_mut().enumerate() {
            *is_faint &= part(j) <= FAINT * total;
        }
    }
    model.is_real() && (0..model.rank()).all(|j| has_positive_weight(model, j) && !is_faint[j])
}
