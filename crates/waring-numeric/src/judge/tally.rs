//! Parameters against entries, and the noise that a residual implies.

use super::uniqueness::{generic_rank, is_defective};
use crate::data::monomials;
use crate::model::{Fitted, rounding};

/// Without a tolerance, a fit is poor if it implies more relative noise than this.
pub(crate) const MAX_NOISE: f64 = 5e-3;
/// A singular value or a residual this far above the level of the noise is not noise.
pub(crate) const CLEAR: f64 = 2.0;
/// Real terms explain at least this many times more squared residual per parameter than is left
/// per degree of freedom. Terms fitted to noise reach about 3.
pub(crate) const SIGNIFICANT: f64 = 10.0;
/// A residual with k degrees of freedom is too small by a factor of `ODDS`^(1/k) about once in
/// `ODDS` times.
const ODDS: f64 = 100.0;
/// The chance with which random data may pass for a close fit, at each local minimum.
const FLUKE: f64 = 1e-4;

/// Data was not rounded to the digits that it shows if a fit comes this many times closer.
pub(crate) const UNROUNDED: f64 = 50.0;

/// The shape of some data.
#[derive(Clone, Copy)]
pub(crate) struct Tally {
    pub(crate) variables: usize,
    /// The variables that the data needs, which is the number of parameters in a term.
    pub(crate) essential: usize,
    pub(crate) order: usize,
    /// The relative noise that it has if it was rounded to the digits that it shows.
    pub(crate) last_digit: f64,
}

impl Tally {
    /// The dimension of the data in the essential variables.
    pub(crate) fn dimension(&self) -> usize {
        monomials::count(self.essential, self.order)
    }

    /// The most terms that general data does not have. Only so many can stand out.
    pub(crate) fn most_below_saturation(&self) -> usize {
        generic_rank(self.essential, self.order) - 1
    }

    /// The dimensions that a fit cannot reach, in which noise shows as residual.
    pub(crate) fn freedom(&self, fitted: &Fitted) -> f64 {
        if is_defective(self.essential, self.order, fitted.rank()) {
            return 1.0;
        }
        self.dimension() as f64 - (self.essential * fitted.rank()) as f64
    }

    /// Whether all data of this shape has such a fit, so that its residual says nothing. With one
    /// variable or for a binary cubic, n terms have as many parameters as there are entries.
    pub(crate) fn is_saturated(&self, fitted: &Fitted) -> bool {
        fitted.rank() >= generic_rank(self.variables, self.order)
    }

    /// The relative norm of the noise that would leave this residual.
    pub(crate) fn noise(&self, fitted: &Fitted) -> f64 {
        fitted.residual * (self.dimension() as f64 / self.freedom(fitted).max(1.0)).sqrt()
    }

    /// The factor by which a fit may understate the noise.
    pub(crate) fn doubt(&self, fitted: &Fitted) -> f64 {
        ODDS.powf(self.freedom(fitted).max(1.0).recip())
    }

    pub(crate) fn is_close(&self, fitted: &Fitted) -> bool {
        self.noise(fitted) <= MAX_NOISE
    }

    /// Whether random data would hardly ever leave so little.
    pub(crate) fn is_unlikely(&self, fitted: &Fitted) -> bool {
        self.noise(fitted).powf(self.freedom(fitted)) <= FLUKE
    }

    /// Whether it is close, and not by chance.
    pub(crate) fn is_no_fluke(&self, fitted: &Fitted) -> bool {
        self.is_close(fitted) && self.is_unlikely(fitted)
    }

    pub(crate) fn is_exact(&self, fitted: &Fitted) -> bool {
        fitted.residual <= rounding(self.order)
    }

    /// Whether so much noise may be nothing but the rounding of the digits.
    pub(crate) fn is_last_digit(&self, noise: f64) -> bool {
        noise <= CLEAR * self.last_digit
    }

    /// Whether further terms only fit the rounding of the digits.
    pub(crate) fn chases_digits(&self, more: &Fitted, fewer: &Fitted) -> bool {
        let is_unrounded = self.is_exact(more) || UNROUNDED * self.noise(more) <= self.noise(fewer);
        self.is_last_digit(self.noise(fewer)) && !is_unrounded
    }

    /// The F-statistic: what each further parameter explains, over the noise in one direction.
    pub(crate) fn significance(&self, more: &Fitted, fewer: &Fitted) -> f64 {
        let parameters = (self.freedom(fewer) - self.freedom(more)).max(1.0);
        let explained = (fewer.residual.powi(2) - more.residual.powi(2)) / parameters;
        let noise = self.noise(more).max(f64::EPSILON) * self.doubt(more);
        explained * self.dimension() as f64 / (noise * noise)
    }
}
