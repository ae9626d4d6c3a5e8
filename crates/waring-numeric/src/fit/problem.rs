//! What a fit needs of its data.

use super::overlaps::Overlaps;
use crate::dense::Matrix;
use crate::error::Error;
use crate::flatten::Proposal;
use crate::model::{Fitted, Model, Spread};
use crate::noise::{Noise, Rung};
use crate::options::Domain;
use crate::refine::Stall;

/// Data of norm 1, made ready for fitting.
pub(crate) trait Problem {
    fn noise(&self) -> Noise;
    fn is_real(&self) -> bool;
    /// About the multiplications in a step with r terms.
    fn work(&self, r: usize) -> usize;

    /// The most terms that may stand out.
    fn most_terms(&self) -> usize;
    /// The most that a tolerance may call for, where they do not stand out.
    fn most_for_tolerance(&self) -> usize;
    /// The ranks that the next flattening proposes, if there is another. Once a fit seems to have come
    /// down to the noise, only those count that cost little.
    fn propose(&mut self, is_at_rest: bool) -> Result<Option<Vec<Proposal>>, Error>;
    /// No r terms leave a smaller residual.
    fn least_residual(&self, r: usize) -> f64;
    /// The variables that the data needs, but for noise of this norm.
    fn variables_above(&self, _noise: f64) -> usize {
        self.noise().variables
    }

    /// At least r vectors. Successive attempts go through the ways to guess.
    fn guess(&mut self, r: usize, attempt: usize, domain: Domain) -> Result<Matrix, Error>;
    fn random(&mut self, r: usize, domain: Domain) -> Matrix;
    /// A vector that fits much of what the model leaves, as a column.
    fn next_term(&mut self, model: &Model, domain: Domain) -> Result<Matrix, Error>;
    /// The vectors with their best coefficients, but for any that the domain excludes.
    fn weigh(&self, vectors: Matrix, domain: Domain) -> Result<Model, Error>;
    fn refine(&mut self, model: Model, domain: Domain, stall: Stall) -> Result<Fitted, Error>;

    fn rung(&self, fitted: &Fitted) -> Rung;
    /// The residual that is reported, and that a tolerance is meant for.
    fn plain_residual(&self, fitted: &Fitted) -> f64;
    fn overlaps(&self, model: &Model) -> Overlaps;
    /// The most that the terms move for a unit change in their sum.
    fn condition(&self, model: &Model) -> Result<f64, Error>;
    fn spreads(&self, model: &Model) -> Result<Vec<Spread>, Error>;
}
