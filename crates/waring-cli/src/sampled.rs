//! The flags of `exponentials`.

use std::path::PathBuf;

use clap::Args;
use waring::{BoxError, Error, ModeOptions, ReadOptions, Signal};

#[derive(Args)]
pub(crate) struct Sampled {
    /// A list of values, or a table with times and channels; - for standard input [default: -]
    pub(crate) file: Option<PathBuf>,
    /// The values themselves
    #[arg(short, long, value_name = "LIST", allow_hyphen_values = true, conflicts_with = "file")]
    pub(crate) expression: Option<String>,
    /// The time between values, where there are no times [default: 1]
    #[arg(long, value_name = "H", allow_negative_numbers = true)]
    step: Option<f64>,
    /// The channels to fit, by name or by number from 1 [default: all]
    #[arg(long, value_name = "a,b", value_delimiter = ',')]
    columns: Vec<String>,
    /// The first time to use
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    from: Option<String>,
    /// The last time to use
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    to: Option<String>,
    /// Fit this many decays and damped cosines [default: as many as the data shows]
    #[arg(long, value_name = "M")]
    modes: Option<usize>,
    /// Add a constant baseline
    #[arg(long)]
    constant: bool,
    /// Add a baseline that is a polynomial of this degree
    #[arg(long, value_name = "K")]
    trend: Option<usize>,
    /// The values are Poisson counts
    #[arg(long)]
    counts: bool,
    /// Fit only decays, with positive amplitudes
    #[arg(long)]
    positive: bool,
    /// The standard deviation of a value, where it is known
    #[arg(long, value_name = "S", allow_negative_numbers = true)]
    sigma: Option<f64>,
    /// The chance that noise alone gains a mode [default: 0.01]
    #[arg(long, value_name = "P", allow_negative_numbers = true)]
    false_alarm: Option<f64>,
    /// Fit the fewest modes found to leave at most this relative residual
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    tolerance: Option<f64>,
    /// Also draw the data, the fit and the residual
    #[arg(long, value_name = "FILE.svg")]
    pub(crate) plot: Option<PathBuf>,
}

impl Sampled {
    pub(crate) fn signal(&self, bytes: &[u8]) -> Result<Signal, BoxError> {
        let mut reading = ReadOptions::new().columns(self.columns.iter().map(|name| name.trim()));
        if let Some(step) = self.step {
            reading = reading.step(step);
        }
        Ok(between(Signal::read(bytes, &reading)?, self.from.as_deref(), self.to.as_deref())?)
    }

    pub(crate) fn options(&self) -> ModeOptions {
        let mut options =
            ModeOptions::new().constant(self.constant).counts(self.counts).positive(self.positive);
        if let Some(degree) = self.trend {
            options = options.trend(degree);
        }
        if let Some(modes) = self.modes {
            options = options.modes(modes);
        }
        if let Some(sigma) = self.sigma {
            options = options.sigma(sigma);
        }
        if let Some(rate) = self.false_alarm {
            options = options.false_alarm(rate);
        }
        if let Some(tolerance) = self.tolerance {
            options = options.tolerance(tolerance);
        }
        options
    }
}

/// The part of a signal from one time to another, where either is given.
pub fn between(signal: Signal, from: Option<&str>, to: Option<&str>) -> Result<Signal, Error> {
    if from.is_none() && to.is_none() {
        return Ok(signal);
    }
    let from = from.map_or(Ok(f64::NEG_INFINITY), |text| signal.time(text))?;
    let to = to.map_or(Ok(f64::INFINITY), |text| signal.time(text))?;
    signal.between(from, to)
}
