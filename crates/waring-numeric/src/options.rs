//! What to fit.

use crate::error::Error;

/// How to choose the rank and judge the fit. Start from the default and set fields.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The number of terms, at most twice the generic rank. The result has fewer only if those are
    /// exact, or if no further term with a positive weight helps.
    pub rank: Option<usize>,
    /// The largest relative residual of a good fit. Without `rank`, the result has the fewest
    /// terms found to meet it.
    pub tolerance: Option<f64>,
    /// Seeds the random guesses. A good fit of a rank that the data determines depends on it only
    /// through rounding.
    pub seed: u64,
    /// Where the terms must lie.
    pub domain: Domain,
    /// The restarts for a fit that stays poor. By default small problems get more than large ones.
    pub starts: Option<usize>,
    /// The chance that noise alone gains a term. By default it is 0.01.
    pub false_alarm: Option<f64>,
    /// The standard deviation of an entry, if it is known. For a tensor it is the root of the mean
    /// variance of all n^d entries.
    pub sigma: Option<f64>,
    /// Says that the data has no noise, so that only a close fit is good.
    #[doc(hidden)]
    pub noiseless: bool,
    /// Lets the complex terms of real data go without their conjugates, which can take fewer.
    #[doc(hidden)]
    pub unpaired: bool,
    /// The only way to guess at a given `rank` of a tensor, so that tests can force each.
    #[doc(hidden)]
    pub way: Option<Way>,
    /// The number of terms, where a conjugate pair counts as one.
    pub(crate) modes: Option<usize>,
}

impl Options {
    pub(crate) fn false_alarm(&self) -> f64 {
        const BY_DEFAULT: f64 = 0.01;
        self.false_alarm.unwrap_or(BY_DEFAULT)
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        if let Some(tolerance) = self.tolerance
            && !(tolerance.is_finite() && tolerance > 0.0)
        {
            return Err(Error::BadTolerance { tolerance });
        }
        if let Some(sigma) = self.sigma
            && !(sigma.is_finite() && sigma > 0.0)
        {
            return Err(Error::BadSigma { sigma });
        }
        if let Some(rate) = self.false_alarm
            && !(0.0 < rate && rate < 1.0)
        {
            return Err(Error::BadFalseAlarm { rate });
        }
        Ok(())
    }
}

/// Where the terms of a fit must lie.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Domain {
    /// Complex weights and linear forms. Those of real data are real, or in conjugate pairs.
    #[default]
    Complex,
    /// Real ones.
    Real,
    /// Real ones, with positive weights.
    Positive,
}

/// A way to guess the linear forms of a tensor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Way {
    /// The eigenvectors of two slices.
    Pencil,
    /// The eigenvectors of two derivatives of the catalecticant's span.
    Shift,
    /// Ascent to the powers that lie in that span.
    Subspace,
    /// The kernel of a Koszul flattening.
    Koszul,
    /// The best single term, and then that of what is left.
    Greedy,
    /// Chance.
    Random,
}
