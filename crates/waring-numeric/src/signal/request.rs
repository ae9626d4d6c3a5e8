//! A signal as it was measured, what to fit to it, and the limits on both.

use crate::error::Error;
use crate::options::{Domain, Options};
use crate::scalar::Complex;

/// The most times, times channels. A pass over so many takes a tenth of a second with a few modes.
const MAX_VALUES: usize = 1 << 22;

const MAX_CHANNELS: usize = 1024;

/// A damped cosine is two terms.
const MAX_MODES: usize = 64;

/// Past this, the coefficients of the powers of t have no digits left.
const MAX_TREND: usize = 10;

/// The most multiplications in one pass over the samples.
const MAX_WORK: usize = 1 << 33;

/// One quantity, with a value for each time. NaN is a gap.
#[derive(Clone, Debug, Default)]
pub struct Channel<'a> {
    /// The values.
    pub values: Vec<Complex>,
    /// The standard deviation of each, if those are known.
    pub sigmas: Option<&'a [f64]>,
}

/// What to fit.
#[derive(Clone, Debug, Default)]
pub struct Request {
    /// Of these, `rank` is not looked at.
    pub options: Options,
    /// The number of decays and cosines.
    pub modes: Option<usize>,
    /// The degree of the baseline, if there is one.
    pub trend: Option<usize>,
    /// Whether the values are Poisson counts.
    pub counts: bool,
}

/// The most terms that are fitted to so many values.
pub(super) fn most_terms(values: usize) -> usize {
    ((MAX_WORK / values).isqrt() / 2).min(2 * MAX_MODES)
}

impl Request {
    pub(super) fn check(&self, times: &[f64], channels: &[Channel]) -> Result<(), Error> {
        let values = times.len().saturating_mul(channels.len());
        within("channels", channels.len(), MAX_CHANNELS)?;
        within("values", values, MAX_VALUES)?;
        within("powers in the baseline", self.trend.unwrap_or(0), MAX_TREND)?;
        within("modes", self.modes.unwrap_or(0), most_terms(values.max(1)) / 2)?;
        let is_real = channels.iter().flat_map(|c| &c.values).all(|z| z.im == 0.0 || z.is_nan());
        self.options.check()?;
        if !is_real && (self.counts || self.options.domain == Domain::Positive) {
            return Err(Error::bad_signal(
                "counts and positive decays are real, and the data is not",
            ));
        }

        let with_sigmas = channels.iter().filter(|channel| channel.sigmas.is_some()).count();
        if with_sigmas > 0 && with_sigmas < channels.len() {
            return Err(Error::bad_signal("some channels have a sigma, and others have none"));
        }
        if with_sigmas > 0 && self.options.sigma.is_some() {
            return Err(Error::TwoSigmas);
        }
        if self.counts && (with_sigmas > 0 || self.options.sigma.is_some()) {
            return Err(Error::bad_signal("the noise of counts is known, so they take no sigma"));
        }
        channels.iter().try_for_each(|channel| self.check_values(times, channel))
    }

    fn check_values(&self, times: &[f64], channel: &Channel) -> Result<(), Error> {
        let Channel { values, sigmas } = channel;
        for (k, value) in values.iter().enumerate().filter(|(_, value)| !value.is_nan()) {
            let fault = match sigmas.map(|sigmas| sigmas[k]) {
                _ if !value.is_finite() => "is infinite",
                _ if self.counts && value.re < 0.0 => "is negative, and so no count",
                Some(sigma) if !(sigma.is_normal() && sigma > 0.0) => "has no positive sigma",
                _ => continue,
            };
            return Err(Error::bad_signal(format!("the value at time {} {fault}", times[k])));
        }
        Ok(())
    }
}

fn within(what: &'static str, count: usize, limit: usize) -> Result<(), Error> {
    if count > limit { Err(Error::SignalTooLarge { what, count, limit }) } else { Ok(()) }
}
