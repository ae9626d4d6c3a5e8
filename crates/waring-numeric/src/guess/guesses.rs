//! What a fit needs to know before it starts.

use crate::dense::Matrix;
use crate::error::Error;
use crate::flatten::Proposal;
use crate::model::Model;
use crate::options::Domain;

/// What the flattenings of some data of norm 1 say of its terms.
pub(crate) trait Guesses {
    /// The most terms that may stand out.
    fn most_terms(&self) -> usize;
    /// The most that a tolerance may call for, where they do not stand out.
    fn most_for_tolerance(&self) -> usize;
    /// The most terms that a guess finds outright, where a fit that grew to them may be far slower to converge.
    fn direct_terms(&self) -> usize {
        0
    }
    /// The ranks that the next flattening proposes, if there is another. Once a fit seems to have come
    /// down to the noise, only those count that cost little.
    fn propose(&mut self, is_at_rest: bool) -> Result<Option<Vec<Proposal>>, Error>;
    /// No r terms leave a smaller residual.
    fn least_residual(&self, r: usize) -> f64;
    /// The variables that the data needs, but for noise of this norm, if a flattening shows them.
    fn variables_above(&self, _noise: f64) -> Option<usize> {
        None
    }

    /// At least r vectors. Successive attempts go through the ways to guess.
    fn guess(&mut self, r: usize, attempt: usize, domain: Domain) -> Result<Matrix, Error>;
    fn random(&mut self, r: usize, domain: Domain) -> Matrix;
    /// A vector that fits much of what the model leaves, as a column.
    fn next_term(&mut self, model: &Model, domain: Domain) -> Result<Matrix, Error>;
    /// The model's vectors, each time with one term replaced by another that looks much the same.
    fn aliases(&self, _model: &Model) -> Vec<Matrix> {
        Vec::new()
    }
}
