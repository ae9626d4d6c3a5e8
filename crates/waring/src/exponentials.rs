//! Rates and frequencies of a signal.

use std::{fmt, io};

use waring_arith::ErrorBound;
use waring_io::json::Document;
use waring_io::report::{Rung, Stats};
use waring_io::write::{self, Style};
use waring_io::{Estimate, Mode, Modes, Note};
use waring_numeric::{self as numeric, Complex, Fit};

use crate::error::Error;
use crate::format::Format;
use crate::mode_options::ModeOptions;
use crate::options::Options;
use crate::plot::Plot;
use crate::run::Run;
use crate::signal::Signal;
use crate::verdicts;

/// The answer of [`exponentials`].
#[derive(Clone, Debug)]
pub struct Exponentials {
    found: Modes,
    fit: Fit,
    signal: Signal,
    options: ModeOptions,
}

/// Fits a baseline plus decays and damped cosines to a signal, with no starting guess.
///
/// With r terms, of which a cosine is two, a step takes O(N·r²) operations for N values. All runs on
/// the calling thread. Of the options, the seed, the statistics and the progress hook apply.
///
/// ```
/// use waring::{Channel, Fit, ModeOptions, Options, Signal};
/// let times = [0.0, 0.5, 1.0, 2.0, 3.0, 5.0, 8.0];
/// let values = times.map(|t: f64| 1.0 + 3.0 * (-0.7 * t).exp());
/// let signal = Signal::new(&times, [Channel::real(&values)])?;
/// let result = waring::exponentials(&signal, &ModeOptions::new().constant(true), &Options::new())?;
/// assert_eq!((result.modes().len(), result.fit()), (1, Fit::Good));
/// assert!((result.modes()[0].rate.value - 0.7).abs() < 1e-12);
/// # Ok::<(), waring::Error>(())
/// ```
pub fn exponentials(
    signal: &Signal,
    fit: &ModeOptions,
    options: &Options,
) -> Result<Exponentials, Error> {
    options.check()?;
    let options = &options.clone().replayable();
    let mut run = Run::start(options)?;
    let mut request = fit.0.clone();
    request.options.seed = run.sampler.below(u64::MAX);
    let table = &signal.table;
    let mut channels = Vec::new();
    for channel in &table.channels {
        let values = channel.values.iter().map(|&[re, im]| Complex::new(re, im)).collect();
        channels.push(numeric::Channel { values, sigmas: channel.sigmas.as_deref() });
    }
    let found = numeric::exponentials(&table.times, &channels, &request, &run.fitting()?)?;

    let part = |k: usize| {
        let of_channel =
            |baseline: &Vec<[_; 2]>| baseline.iter().map(|parts| estimate(parts[k])).collect();
        found.baselines.iter().map(of_channel).collect()
    };
    let asked = request.trend.map_or(0, |degree| degree + 1);
    let stats = run.stats(signal.seconds_read, ErrorBound::trivial());
    let modes = Modes {
        time_name: table.time_name.clone(),
        channels: signal.channels().into_iter().map(String::from).collect(),
        is_complex: found.is_complex,
        modes: found.modes.iter().map(mode).collect(),
        baselines: part(0),
        imaginary_baselines: part(1),
        has_longer_baseline: found.baselines[0].len() > asked,
        origin: found.origin,
        fit: verdicts::name(found.fit),
        finding: verdicts::finding(found.finding),
        residual: found.residual,
        noise: found.noise,
        has_uneven_noise: found.has_uneven_noise,
        has_unequal_channels: found.has_unequal_channels,
        ladder: verdicts::ladder(&found.ladder),
        stats: stats.map(|mut stats| {
            stats.threads = 1;
            stats
        }),
    };
    Ok(Exponentials { found: modes, fit: found.fit, signal: signal.clone(), options: fit.clone() })
}

fn estimate(found: numeric::Estimate) -> Estimate {
    let mut estimate = Estimate::default();
    (estimate.value, estimate.error) = found;
    estimate
}

fn mode(found: &numeric::Mode) -> Mode {
    let mut mode = Mode::default();
    mode.rate = estimate(found.rate);
    mode.frequency = estimate(found.frequency);
    mode.amplitudes = found.amplitudes.iter().copied().map(estimate).collect();
    mode.phases = found.phases.iter().copied().map(estimate).collect();
    mode.power = found.power;
    mode.is_lone = found.is_lone;
    mode
}

impl Exponentials {
    /// The modes, by rising frequency and then rate.
    ///
    /// ```
    /// let signal = waring::Signal::read("8.02 3.98 2.01 0.99 0.51 0.24 0.13 0.06", &waring::ReadOptions::new())?;
    /// let result = waring::exponentials(&signal, &waring::ModeOptions::new(), &waring::Options::new())?;
    /// assert!((result.modes()[0].rate.value - 2_f64.ln()).abs() < 0.01);
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn modes(&self) -> &[Mode] {
        &self.found.modes
    }

    /// For each channel, the coefficients of the powers of t − origin, the constant first. For complex
    /// data, their real parts.
    ///
    /// ```
    /// let signal = waring::Signal::read("8.02 3.98 2.01 0.99 0.51 0.24 0.13 0.06", &waring::ReadOptions::new())?;
    /// let result = waring::exponentials(&signal, &waring::ModeOptions::new().constant(true), &waring::Options::new())?;
    /// assert!(result.baselines()[0][0].value.abs() < 0.02);
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn baselines(&self) -> &[Vec<Estimate>] {
        &self.found.baselines
    }

    /// Their imaginary parts.
    ///
    /// ```
    /// let signal = waring::Signal::read("8.02 3.98 2.01 0.99 0.51 0.24 0.13 0.06", &waring::ReadOptions::new())?;
    /// let result = waring::exponentials(&signal, &waring::ModeOptions::new().constant(true), &waring::Options::new())?;
    /// assert_eq!(result.imaginary_baselines()[0][0].value, 0.0);
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn imaginary_baselines(&self) -> &[Vec<Estimate>] {
        &self.found.imaginary_baselines
    }

    /// The time at which amplitudes and phases are stated. It is 0, unless the data starts further from 0
    /// than it lasts, or an amplitude there would overflow. Then it is the first time.
    ///
    /// ```
    /// let signal = waring::Signal::read("100 8\n101 4\n102 2", &waring::ReadOptions::new())?;
    /// let result = waring::exponentials(&signal, &waring::ModeOptions::new(), &waring::Options::new())?;
    /// assert_eq!(result.origin(), 100.0);
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn origin(&self) -> f64 {
        self.found.origin
    }

    /// Whether the modes can be trusted. If some merge, it is `Degenerate`.
    ///
    /// ```
    /// let signal = waring::Signal::read("8.02 3.98 2.01 0.99 0.51 0.24 0.13 0.06", &waring::ReadOptions::new())?;
    /// let result = waring::exponentials(&signal, &waring::ModeOptions::new(), &waring::Options::new())?;
    /// assert_eq!(result.fit(), waring::Fit::Good);
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn fit(&self) -> Fit {
        self.fit
    }

    /// The distance from the data, relative and in the plain 2-norm.
    ///
    /// ```
    /// let signal = waring::Signal::read("8.02 3.98 2.01 0.99 0.51 0.24 0.13 0.06", &waring::ReadOptions::new())?;
    /// let result = waring::exponentials(&signal, &waring::ModeOptions::new(), &waring::Options::new())?;
    /// assert!(result.residual() < 0.01);
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn residual(&self) -> f64 {
        self.found.residual
    }

    /// The root mean square of the noise in a value, if the residual measures it.
    ///
    /// ```
    /// let signal = waring::Signal::read("8.02 3.98 2.01 0.99 0.51 0.24 0.13 0.06", &waring::ReadOptions::new())?;
    /// let result = waring::exponentials(&signal, &waring::ModeOptions::new(), &waring::Options::new())?;
    /// assert!((0.01..0.02).contains(&result.noise().unwrap()));
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn noise(&self) -> Option<f64> {
        self.found.noise
    }

    /// The fits among which this one was chosen. In their ranks a damped cosine counts twice.
    ///
    /// ```
    /// let signal = waring::Signal::read("8.02 3.98 2.01 0.99 0.51 0.24 0.13 0.06", &waring::ReadOptions::new())?;
    /// let result = waring::exponentials(&signal, &waring::ModeOptions::new(), &waring::Options::new())?;
    /// assert!(result.ladder()[1].p_value.unwrap() < 0.01);
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn ladder(&self) -> &[Rung] {
        &self.found.ladder
    }

    /// The real and the imaginary part of the fit at a time, for each channel.
    ///
    /// ```
    /// let signal = waring::Signal::read("8.02 3.98 2.01 0.99 0.51 0.24 0.13 0.06", &waring::ReadOptions::new())?;
    /// let result = waring::exponentials(&signal, &waring::ModeOptions::new(), &waring::Options::new())?;
    /// assert!((result.predict(-1.0)[0][0] - 16.0).abs() < 0.1);
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn predict(&self, time: f64) -> Vec<[f64; 2]> {
        (0..self.found.channels.len()).map(|channel| self.found.at(channel, time)).collect()
    }

    /// Remarks for a user, on how the signal was read.
    ///
    /// ```
    /// let signal = waring::Signal::read("8.02 3.98 2.01 0.99 0.51 0.24 0.13 0.06", &waring::ReadOptions::new())?;
    /// let result = waring::exponentials(&signal, &waring::ModeOptions::new(), &waring::Options::new())?;
    /// assert!(result.remarks().is_empty());
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn remarks(&self) -> &[Note] {
        self.signal.remarks()
    }

    /// The work done, if [`Options::stats`] asked for it.
    ///
    /// ```
    /// let signal = waring::Signal::read("8.02 3.98 2.01 0.99 0.51 0.24 0.13 0.06", &waring::ReadOptions::new())?;
    /// let result = waring::exponentials(&signal, &waring::ModeOptions::new(), &waring::Options::new())?;
    /// assert!(result.stats().is_none());
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn stats(&self) -> Option<&Stats> {
        self.found.stats.as_ref()
    }

    /// Writes the result, with a final newline. Text is a table of the modes.
    ///
    /// ```
    /// let signal = waring::Signal::read("8.02 3.98 2.01 0.99 0.51 0.24 0.13 0.06", &waring::ReadOptions::new())?;
    /// let result = waring::exponentials(&signal, &waring::ModeOptions::new(), &waring::Options::new())?;
    /// result.write(waring::Format::Json, std::io::sink()).unwrap();
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn write(&self, format: Format, mut out: impl io::Write) -> io::Result<()> {
        match format {
            Format::Json => Document::of_modes(&self.found).write(&mut out),
            Format::Latex => out.write_all(write::modes(&self.found, Style::Latex).as_bytes()),
            _ if let Some(system) = format.system() => {
                write::as_comments(&self.to_string(), system, &mut out)
            }
            _ => out.write_all(write::modes(&self.found, Style::Text).as_bytes()),
        }
    }

    /// The result as a string.
    ///
    /// ```
    /// let signal = waring::Signal::read("8.02 3.98 2.01 0.99 0.51 0.24 0.13 0.06", &waring::ReadOptions::new())?;
    /// let result = waring::exponentials(&signal, &waring::ModeOptions::new(), &waring::Options::new())?;
    /// assert!(result.render(waring::Format::Text).contains("lifetime"));
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn render(&self, format: Format) -> String {
        crate::format::in_memory(|out| self.write(format, out))
    }

    /// A picture of the data, the fit and the residual, for up to seven channels.
    ///
    /// ```
    /// let signal = waring::Signal::read("8.02 3.98 2.01 0.99 0.51 0.24 0.13 0.06", &waring::ReadOptions::new())?;
    /// let result = waring::exponentials(&signal, &waring::ModeOptions::new(), &waring::Options::new())?;
    /// assert!(result.to_svg()?.starts_with("<svg"));
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn to_svg(&self) -> Result<String, Error> {
        let plot = Plot { table: &self.signal.table, modes: &self.found, request: &self.options.0 };
        plot.svg().map_err(|error| Error::Usage(format!("cannot draw the plot: {error}")))
    }
}

impl fmt::Display for Exponentials {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(Format::Text))
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Exponentials {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Document::of_modes(&self.found).serialize(serializer)
    }
}
