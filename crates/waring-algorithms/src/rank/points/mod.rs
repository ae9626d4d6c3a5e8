//! From equations to terms.
//!
//! A flattening gives equations of some degree k for the linear forms lᵢ. They leave a [`Space`] that
//! holds every lᵢᵏ. It is prolonged to higher degrees until two in a row have the same dimension. The
//! derivatives from one to the other are then a square `pencil`, whose eigenvectors include the lᵢ.
//! Solving for the `weights` drops the others. All that is done modulo a prime, and `recovery` makes
//! the terms exact.
//!
//! If the flattening has just the rank that the terms give it, every decomposition of their length
//! solves the same equations. Its linear forms are then among the eigenvectors, whose powers are
//! independent. So there is no other.

pub(super) mod choice;
mod pencil;
mod recovery;
mod sections;
mod small_forms;
mod space;
mod weights;

pub(super) use recovery::{first_prime, recover};
pub(super) use sections::section;
pub(super) use space::Space;
use waring_arith::{PrimeField, Rational, Ring, Sampler};

use crate::chance::PATIENCE;
use crate::error::Error;
use crate::input::probe;
use crate::piece::{Piece, Tensor, Traces};
use crate::terms::{Conjugates, Image, Orbit, merged};

/// Where the search starts. The derivatives of `upper` lie in `lower`, of one degree less.
pub(super) struct Spaces {
    pub(super) lower: Option<Space>,
    pub(super) upper: Space,
}

/// The spaces modulo any prime, or `None` if that is unlucky.
type Start<'a> = &'a (dyn Fn(&Traces, &mut Sampler) -> Option<Spaces> + Sync);

pub(super) enum Finding {
    /// They add up to the piece modulo this prime. They are traced, in the input's coordinates.
    Terms(Box<Image>),
    /// A prolongation has a lower dimension than the first space.
    TooFew,
    Nothing,
}

/// A rational term, in the variables of the piece.
pub(super) struct Term {
    pub(super) weight: Rational,
    pub(super) linear_form: Vec<Rational>,
}

/// The terms that some equations lead to, as seen from any prime.
pub(super) struct Points<'a> {
    piece: &'a Piece<'a>,
    tensor: &'a Tensor,
    start: Start<'a>,
    /// The most prolongations.
    steps: usize,
    /// Terms that are taken off the piece first.
    known: &'a [Term],
    /// Every prime sees the same random integers, so all give images of one rational result.
    draws: Sampler,
}

/// The tensor at a [`first_prime`].
pub(super) fn first_traces<'a>(
    piece: &Piece,
    tensor: &'a Tensor,
    sampler: &mut Sampler,
) -> Result<Traces<'a>, Error> {
    let attempt = |_| tensor.modulo(&piece.ground().modulo(&first_prime(piece.ground(), sampler))?);
    (0..PATIENCE).find_map(attempt).ok_or(Error::Unlucky)
}

impl<'a> Points<'a> {
    pub(super) fn new(
        piece: &'a Piece<'a>,
        tensor: &'a Tensor,
        start: Start<'a>,
        steps: usize,
        sampler: &mut Sampler,
    ) -> Self {
        Self { piece, tensor, start, steps, known: &[], draws: sampler.fork() }
    }

    /// The same for the piece less some terms.
    pub(super) fn beside(self, known: &'a [Term]) -> Self {
        Self { known, ..self }
    }

    /// What one prime shows.
    pub(super) fn at(&self, traces: &Traces) -> Result<Finding, Error> {
        let mut traces = traces.clone();
        for Term { weight, linear_form } in self.known {
            let field = traces.field();
            let l: Option<Vec<u64>> = linear_form.iter().map(|c| field.rational(c)).collect();
            let Some((weight, l)) = field.rational(weight).zip(l) else {
                return Ok(Finding::Nothing);
            };
            traces = traces.without_term(weight, &l);
        }
        let spaces = (self.start)(&traces, &mut self.draws.clone().fork());
        self.draws.monitor().report("prolongation", 0, Some(self.steps))?;
        match spaces {
            Some(spaces) => self.find(&traces, spaces),
            None => Ok(Finding::Nothing),
        }
    }

    /// The same, where the spaces are at hand.
    pub(super) fn find(&self, traces: &Traces, spaces: Spaces) -> Result<Finding, Error> {
        let Spaces { mut lower, mut upper } = spaces;
        let draws = &mut self.draws.clone();
        let least = upper.dimension();
        for step in 0..=self.steps {
            draws.monitor().report("prolongation", step, Some(self.steps))?;
            if let Some(lower) = lower.filter(|lower| lower.dimension() == upper.dimension())
                && let Some(terms) = self.terms(traces, &lower, &upper, draws)
            {
                return Ok(Finding::Terms(Box::new(terms)));
            }
            // Fewer than n − 1 equations leave a curve.
            let is_finite = upper.equations() >= (traces.variables() - 1) * traces.ground.degree();
            if step == self.steps || !is_finite {
                break;
            }
            let Some(next) = upper.prolong(traces, draws) else { break };
            if next.dimension() < least {
                return Ok(Finding::TooFew);
            }
            lower = Some(std::mem::replace(&mut upper, next));
        }
        Ok(Finding::Nothing)
    }

    fn terms(
        &self,
        traces: &Traces,
        lower: &Space,
        upper: &Space,
        draws: &mut Sampler,
    ) -> Option<Image> {
        let field = traces.field();
        let mut image =
            weights::solve(traces, pencil::eigenvectors(traces, lower, upper, draws)?, draws)?;
        image.rows = image.rows.mul(field, &self.piece.rows.reduce(field)?);
        Some(image)
    }

    fn image(&self, field: &PrimeField) -> Result<Option<Image>, Error> {
        let traces =
            self.piece.ground().modulo(field).and_then(|ground| self.tensor.modulo(&ground));
        match traces.map(|traces| self.at(&traces)).transpose()? {
            Some(Finding::Terms(image)) => Ok(Some(*image)),
            _ => Ok(None),
        }
    }

    /// Whether other draws give the same terms. If not, those are an accident of the draws, and as
    /// large as they are.
    pub(super) fn are_canonical(
        &self,
        first: &Image,
        sampler: &mut Sampler,
    ) -> Result<bool, Error> {
        let field = first.field();
        let x = probe::residues(field, &sampler.point(first.width()));
        let sum_of_squares = |image: &Image| {
            let term =
                image.ring.mul(&image.weight, &image.ring.pow(&image.at(&x), image.degree.into()));
            image.ring.trace(&image.ring.mul(&term, &term))
        };
        let again = Self { draws: sampler.fork(), ..*self }.image(field)?;
        Ok(again.as_ref().map(sum_of_squares) == Some(sum_of_squares(first)))
    }

    /// The orbits behind the terms at one prime, and those of the terms that were taken off.
    pub(super) fn exact(&self, first: &Image, sampler: &mut Sampler) -> Result<Vec<Orbit>, Error> {
        let ground = self.piece.ground();
        let traced = recover(ground, first, &|field| self.image(field), sampler)?;
        let mut orbits = ground.descend(traced, first.degree, sampler)?;
        for Term { weight, linear_form } in self.known {
            let constant = |c: &Rational| ground.k.constant(c.clone());
            let l = linear_form.iter().map(constant).collect();
            let term = Conjugates::single(&ground.k, constant(weight), l);
            orbits.extend(ground.spell(&self.piece.compose(vec![term]), first.degree, sampler)?);
        }
        // A term that was taken off may have come back.
        Ok(if self.known.is_empty() { orbits } else { merged(orbits) })
    }
}
