//! Whether a fit can be trusted.

use super::cancellation::Terms;
use super::tally::Tally;
use super::uniqueness::is_generically_unique;
use crate::model::Fitted;
use crate::options::Options;

/// The relative noise assumed where the residual cannot measure it.
pub(crate) const ASSUMED_NOISE: f64 = 2e-3;
/// The noise in one direction may be this many times the residual.
const HIDDEN_NOISE: f64 = 100.0;
/// Terms that noise moves by this share of the data are not determined.
const SLIDE: f64 = 0.02;
/// Terms with a lower condition are plainly independent, however large the residual.
const DEPENDENT_CONDITION: f64 = 5.0;

/// The verdict on an approximation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fit {
    /// The terms explain the data, and none cancel.
    Good,
    /// The residual is above the tolerance or, without one, implies relative noise above 5·10⁻³.
    Poor,
    /// The residual is small, but the single terms mean nothing. Either large terms cancel, as for
    /// x²y, which is only a limit of sums of two cubes, or the forms are dependent and not unique.
    Degenerate,
}

/// All that a verdict rests on.
pub(crate) struct Case<'a> {
    pub(crate) tally: Tally,
    pub(crate) fitted: &'a Fitted,
    pub(crate) terms: Terms,
    pub(crate) condition: f64,
    /// The noise that the condition is weighed against, however exact the data. It depends on how
    /// large a condition can be measured.
    pub(crate) least_noise: f64,
    /// How far the data is from needing fewer variables than there are terms.
    pub(crate) independence: f64,
}

impl Case<'_> {
    pub(crate) fn verdict(&self, options: &Options) -> Fit {
        let close = self.tally.is_close(self.fitted);
        let accepted =
            options.tolerance.map_or(close, |tolerance| self.fitted.residual <= tolerance);
        // Whoever asks for more terms than variables gets one of a family, and is told so.
        let is_family =
            self.fitted.rank() > self.tally.essential || self.tally.freedom(self.fitted) < 0.0;
        let family_was_asked_for = options.rank.is_some() && is_family;
        let degenerate = diverges(&self.tally, self.fitted, &self.terms, options.tolerance)
            || (self.slides() && !family_was_asked_for);
        // A divergent fit misses a tight tolerance only because it was stopped.
        if degenerate && (accepted || close) {
            Fit::Degenerate
        } else if accepted {
            Fit::Good
        } else {
            Fit::Poor
        }
    }

    /// Whether nothing shows that other terms, as many, have the same sum.
    pub(crate) fn is_unique(&self) -> bool {
        let Tally { essential, order, .. } = self.tally;
        is_generically_unique(essential, order, self.fitted.rank()) && !self.slides()
    }

    /// Whether the linear forms are dependent to within the noise, and the noise moves the terms
    /// freely. They are then one of a family, like the four cubes that make xyz.
    fn slides(&self) -> bool {
        let noise = self.tally.noise(self.fitted);
        // A weak term or a large residual also sinks a singular value into the noise, but leaves the
        // condition low.
        let dependent = self.condition >= DEPENDENT_CONDITION
            && self.independence <= (noise * self.tally.doubt(self.fitted)).max(self.least_noise);
        let in_one_direction =
            (noise / (self.tally.dimension() as f64).sqrt()).max(self.least_noise);
        dependent && self.condition * in_one_direction >= SLIDE
    }
}

/// Whether terms cancel, given the most noise that the fit leaves room for.
pub(crate) fn diverges(
    tally: &Tally,
    fitted: &Fitted,
    terms: &Terms,
    tolerance: Option<f64>,
) -> bool {
    let is_unmeasured = tally.is_saturated(fitted) && fitted.rank() <= tally.essential;
    let unmeasured = if is_unmeasured { ASSUMED_NOISE } else { 0.0 };
    // Among many dependent terms some pair is close by chance, and a stationary fit is not diverging.
    let is_settled = fitted.converged && fitted.rank() > tally.essential;
    let hidden = if is_settled { 0.0 } else { HIDDEN_NOISE * fitted.residual };
    let measured = hidden.max(tally.noise(fitted) * tally.doubt(fitted));
    terms.cancel(tolerance.unwrap_or(unmeasured).max(measured))
}
