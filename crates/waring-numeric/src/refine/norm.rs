//! What a fit needs of its data.

use super::levenberg::Stall;
use crate::dense::Matrix;
use crate::error::Error;
use crate::model::{Fitted, Model, Spread};
use crate::noise::Rung;
use crate::options::Domain;
use crate::overlaps::Overlaps;

/// The distance to some data of norm 1.
pub(crate) trait Norm {
    /// About the multiplications in a step with r terms.
    fn work(&self, r: usize) -> usize;
    /// The vectors with their best coefficients, but for any that the domain excludes.
    fn weigh(&self, vectors: Matrix, domain: Domain) -> Result<Model, Error>;
    /// If weights must stay positive, terms may drop out on the way. The steps are added to `steps`.
    fn descend(
        &self,
        model: Model,
        domain: Domain,
        stall: Stall,
        steps: &mut usize,
    ) -> Result<Fitted, Error>;
    fn rung(&self, fitted: &Fitted) -> Rung;
    fn overlaps(&self, model: &Model) -> Overlaps;
    /// The most that the terms move for a unit change in their sum, or an estimate from below.
    fn condition(&self, model: &Model) -> Result<f64, Error>;
    fn spreads(&self, model: &Model) -> Result<Vec<Spread>, Error>;
}
