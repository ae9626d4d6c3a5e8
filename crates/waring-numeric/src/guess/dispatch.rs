//! The ways to guess that apply to a tensor and a rank, with the flattenings that they share.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::SeedableRng;

use super::{greedy, koszul, pencil, shift, subspace};
use crate::data::SymmetricTensor;
use crate::data::monomials::count;
use crate::dense::{self, Matrix};
use crate::error::Error;
use crate::flatten::catalecticant::{Catalecticant, column_degree};
use crate::flatten::koszul::MAX_VARIABLES;
use crate::flatten::{Flattening, Scree, Slices, Spectrum};
use crate::model::rounding;
use crate::options::{Domain, Options, Way};

/// Each term of a greedy guess costs about as much as a whole fit.
const MAX_GREEDY_TERMS: usize = 8;

/// A non-zero tensor, flattened as far as its guesses have needed.
pub(crate) struct Guesser<'a> {
    /// The tensor, scaled to norm 1.
    pub(super) data: &'a Flattening<'a>,
    pub(super) spectrum: &'a Spectrum,
    /// The number of singular values above rounding: the essential variables.
    pub(crate) essential: usize,
    pub(super) slices: Slices,
    pub(super) rng: ChaCha8Rng,
    pub(super) first: Scree,
    pub(super) catalecticant: Option<Catalecticant>,
    /// The looks that have been taken for proposals.
    pub(super) looks: usize,
    /// The only way to use, where it reaches.
    pub(super) forced: Option<Way>,
    random_guesses: usize,
}

impl<'a> Guesser<'a> {
    pub(crate) fn new(
        data: &'a Flattening<'a>,
        spectrum: &'a Spectrum,
        options: &Options,
    ) -> Result<Self, Error> {
        let essential = spectrum.essential(rounding(data.tensor.order));
        let mut rng = ChaCha8Rng::seed_from_u64(options.seed);
        let slices = Slices::draw(data, &mut rng)?;
        let SymmetricTensor { n, order, .. } = *data.tensor;
        let first = Scree::complete(&spectrum.values, (n, count(n, order - 1)), 1);
        Ok(Self {
            data,
            spectrum,
            essential,
            slices,
            rng,
            first,
            catalecticant: None,
            looks: 0,
            forced: options.way,
            random_guesses: 0,
        })
    }

    /// The most terms that a way can find.
    pub(super) fn reach(&self, way: Way) -> usize {
        let SymmetricTensor { n, order: d, .. } = *self.data.tensor;
        let m = self.essential;
        match (way, column_degree(n, d)) {
            (Way::Pencil, _) => m,
            (Way::Shift, Some(k)) => count(m, k).min(count(m, d - k - 1)),
            // With fewer than m − 1 equations, a whole curve of powers lies in the span. With only a
            // few more, very many powers nearly do.
            (Way::Subspace, Some(k)) => count(m, k).min(count(m, d - k) + 1 - m - m / 4),
            (Way::Koszul, _) if d == 3 && n <= MAX_VARIABLES => koszul::reach(m),
            (Way::Greedy, _) => MAX_GREEDY_TERMS,
            (Way::Random, _) => usize::MAX,
            _ => 0,
        }
    }

    /// At least r vectors, by a way that applies. If that breaks down they are random.
    pub(super) fn guess_by(&mut self, way: Way, r: usize, domain: Domain) -> Result<Matrix, Error> {
        let n = self.data.tensor.n;
        let progress = self.data.progress;
        if matches!(way, Way::Shift | Way::Subspace) {
            self.flatten_further(r)?;
        }
        let rng = &mut self.rng;
        let basis = self.spectrum.vectors.subcols(0, r.min(self.essential));
        let guess = match (way, &self.catalecticant) {
            (Way::Pencil, _) => Some(pencil::guess(&self.slices, basis, rng).vectors),
            (Way::Shift, Some(matrix)) => shift::guess(matrix, n, r, rng),
            (Way::Subspace, Some(matrix)) => Some(subspace::guess(matrix, n, r, rng, progress)?),
            (Way::Koszul, _) => koszul::guess(&Slices::draw(self.data, rng)?, r, progress)?,
            (Way::Greedy, _) => Some(greedy::guess(self.data, r, domain, rng)?),
            _ => None,
        };
        Ok(guess.unwrap_or_else(|| self.by_chance(r, domain)))
    }

    /// Vectors in the essential variables. For real data they are real and complex by turns: real
    /// terms are found much sooner from a real start, and others never.
    pub(super) fn by_chance(&mut self, r: usize, domain: Domain) -> Matrix {
        let n = self.data.tensor.n;
        let mut vectors: Matrix = dense::gaussian(n, r, &mut self.rng);
        let turn_of_real = self.data.tensor.is_real() && self.random_guesses.is_multiple_of(2);
        self.random_guesses += 1;
        if domain != Domain::Complex || turn_of_real {
            vectors = dense::cast(dense::cast::<_, f64>(vectors.as_ref()).as_ref());
        }
        let basis = self.spectrum.vectors.subcols(0, self.essential);
        dense::unit_columns(basis * (basis.adjoint() * vectors))
    }

    /// Makes sure of the catalecticant, with the singular vectors of r terms if it has room.
    pub(super) fn flatten_further(&mut self, r: usize) -> Result<(), Error> {
        let SymmetricTensor { n, order, .. } = *self.data.tensor;
        let Some(k) = column_degree(n, order) else { return Ok(()) };
        let known = self.catalecticant.as_ref().map_or(0, |matrix| matrix.values().len());
        if known < count(n, k).min(r + 1) {
            self.catalecticant = Some(Catalecticant::new(self.data, k, r, &mut self.rng)?);
        }
        Ok(())
    }
}
