//! What the search needs of its data.

use crate::dense::Matrix;
use crate::error::Error;
use crate::judge::{Tally, Terms};
use crate::model::{Fitted, Model};
use crate::options::Domain;
use crate::refine::Stall;

/// A step is cheap if it takes at most this many multiplications.
const CHEAP: usize = 200_000;

/// Non-zero data of norm 1, made ready for fitting.
pub(super) trait Problem {
    fn tally(&self) -> Tally;
    fn domain(&self) -> Domain;
    fn is_real(&self) -> bool;
    /// About the multiplications in a step with r terms.
    fn work(&self, r: usize) -> usize;

    /// At least r vectors. Successive attempts go through the ways to guess.
    fn guess(&mut self, r: usize, attempt: usize) -> Result<Matrix, Error>;
    fn random(&mut self, r: usize) -> Matrix;
    /// A vector that fits much of what the model leaves, as a column.
    fn next_term(&mut self, model: &Model) -> Result<Matrix, Error>;
    /// The vectors with their best coefficients, but for any that the domain excludes.
    fn weigh(&self, vectors: Matrix) -> Result<Model, Error>;
    fn refine(&mut self, model: Model, stall: Stall) -> Result<Fitted, Error>;
    /// A fit with r ≥ 1 terms, from as few starts as it takes to trust one.
    fn fit(&mut self, r: usize) -> Result<Fitted, Error>;

    fn distance(&self, model: &Model) -> Result<f64, Error>;
    fn terms(&self, model: &Model) -> Terms;
    /// The same sum, with each vector scaled in a way that depends only on its line.
    fn rescaled(&self, model: Model) -> Model;

    fn is_cheap(&self, r: usize) -> bool {
        self.work(r) <= CHEAP
    }
}
