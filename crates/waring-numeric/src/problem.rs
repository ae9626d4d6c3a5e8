//! A non-zero tensor made ready for fitting, and its best fit with a given number of terms.

use std::collections::BTreeMap;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::SeedableRng;

use crate::dense::Matrix;
use crate::flattening::{Flattening, Progress};
use crate::model::Model;
use crate::pencil::{Guess, Slices};
use crate::refine::{self, Fitted};
use crate::spectrum::Spectrum;
use crate::{Error, SymmetricTensor, monomials};

/// Without a tolerance, a fit is poor if it implies more relative noise than this.
const MAX_NOISE: f64 = 5e-3;
/// The most starts for one rank.
const MAX_STARTS: usize = 12;
/// A start makes progress if it leaves less than this share of the best residual so far.
const PROGRESS: f64 = 0.95;
/// The starts in a row without progress that end the search.
const PATIENCE: usize = 2;
/// The same for a bad fit to a small tensor.
const CHEAP_PATIENCE: usize = 5;
/// A tensor is small if a product with its flattening takes at most this many multiplications.
const CHEAP_SWEEP: usize = 200_000;
/// A residual with k degrees of freedom is too small by a factor of `ODDS`^(1/k) about once in
/// `ODDS` times.
const ODDS: f64 = 100.0;

pub(crate) struct Problem<'a> {
    /// The tensor, scaled to norm 1.
    pub(crate) data: Flattening<'a>,
    pub(crate) spectrum: Spectrum,
    /// The number of singular values above rounding: the essential variables.
    pub(crate) essential: usize,
    /// The Gauss–Newton steps so far.
    pub(crate) steps: usize,
    slices: Slices,
    guesses: BTreeMap<usize, Guess>,
    rng: ChaCha8Rng,
}

impl<'a> Problem<'a> {
    pub(crate) fn new(
        tensor: &'a SymmetricTensor,
        seed: u64,
        progress: Progress<'a>,
    ) -> Result<Self, Error> {
        let spectrum = Spectrum::of(&Flattening { tensor, unit: 1.0, progress })?;
        let data = Flattening { tensor, unit: spectrum.norm, progress };
        let essential = spectrum.essential(refine::rounding(tensor.order));
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let slices = Slices::draw(&data, &mut rng)?;
        Ok(Self { data, spectrum, essential, steps: 0, slices, guesses: BTreeMap::new(), rng })
    }

    /// The first guess at r forms, which is computed once.
    pub(crate) fn guess(&mut self, r: usize) -> &Guess {
        let basis = self.spectrum.vectors.subcols(0, r);
        self.guesses.entry(r).or_insert_with(|| self.slices.guess(basis, &mut self.rng))
    }

    /// The best fit with r ≥ 1 terms, from as many starts as it takes to trust one.
    pub(crate) fn fit(&mut self, r: usize) -> Result<Fitted, Error> {
        let SymmetricTensor { n, order, .. } = *self.data.tensor;
        let cheap = monomials::count(n, order - 1).saturating_mul(n * r) <= CHEAP_SWEEP;
        let forms = self.guess(r).forms.clone();
        let mut best = self.descend(forms)?;
        let mut failures = 0;
        for _ in 1..MAX_STARTS {
            let patience = match (best.converged && self.is_close(&best), cheap) {
                (true, false) => 0,
                (true, true) | (false, false) => PATIENCE,
                (false, true) => CHEAP_PATIENCE,
            };
            if self.is_exact(&best) || failures >= patience {
                break;
            }
            // Mend the best fit for as long as that helps, and then start afresh.
            let forms = if failures == 0 {
                self.slices.exchange(&best.model.forms, &mut self.rng)
            } else {
                self.slices.guess(self.spectrum.vectors.subcols(0, r), &mut self.rng).forms
            };
            let next = self.descend(forms)?;
            failures = if next.residual < best.residual * PROGRESS { 0 } else { failures + 1 };
            if next.residual < best.residual {
                best = next;
            }
        }
        Ok(best)
    }

    fn descend(&mut self, forms: Matrix) -> Result<Fitted, Error> {
        let model = Model::with_forms(forms, &self.data)?;
        refine::refine(model, &self.data, &mut self.steps)
    }

    /// The dimension of the tensors in the essential variables.
    pub(crate) fn dimension(&self) -> f64 {
        monomials::count(self.essential, self.data.tensor.order) as f64
    }

    /// The dimensions that a fit cannot reach, in which noise shows as residual.
    pub(crate) fn freedom(&self, fitted: &Fitted) -> f64 {
        self.dimension() - (self.essential * fitted.model.rank()) as f64
    }

    /// Whether every tensor of this shape has such a fit, so that its residual says nothing. With
    /// one variable or for a binary cubic, n terms have as many parameters as there are entries.
    pub(crate) fn is_saturated(&self, fitted: &Fitted) -> bool {
        let SymmetricTensor { n, order, .. } = *self.data.tensor;
        monomials::count(n, order) <= n * fitted.model.rank()
    }

    /// The relative norm of the noise that would leave this residual.
    pub(crate) fn noise(&self, fitted: &Fitted) -> f64 {
        fitted.residual * (self.dimension() / self.freedom(fitted).max(1.0)).sqrt()
    }

    /// The factor by which a fit may understate the noise.
    pub(crate) fn doubt(&self, fitted: &Fitted) -> f64 {
        ODDS.powf(self.freedom(fitted).max(1.0).recip())
    }

    pub(crate) fn is_close(&self, fitted: &Fitted) -> bool {
        self.noise(fitted) <= MAX_NOISE
    }

    pub(crate) fn is_exact(&self, fitted: &Fitted) -> bool {
        fitted.residual <= refine::rounding(fitted.model.order)
    }
}
