//! The input of a fit of exponentials.

use std::sync::Arc;
use std::time::Instant;

use waring_io::read::{self, FloatChannel, FloatSignal};

use crate::error::Error;
use crate::polynomial::ReadOptions;

/// Samples in time, of one or more channels. A value that is NaN is a gap.
#[derive(Clone, Debug)]
pub struct Signal {
    pub(crate) table: Arc<FloatSignal>,
    pub(crate) seconds_read: f64,
}

/// One quantity of a [`Signal`], with a value for each time.
#[derive(Clone, Debug)]
#[must_use]
pub struct Channel(FloatChannel);

impl Channel {
    /// From real values.
    ///
    /// ```
    /// use waring::{Channel, Signal};
    /// let signal = Signal::new(&[0.0, 1.0, 2.5], [Channel::real(&[8.0, f64::NAN, 1.5])])?;
    /// assert_eq!(signal.times(), [0.0, 1.0, 2.5]);
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn real(values: &[f64]) -> Self {
        Self::complex(values.iter().map(|&x| [x, 0.0]))
    }

    /// From the real and the imaginary part of each value.
    ///
    /// ```
    /// let turns = (0..8).map(|k| f64::from(k).sin_cos()).map(|(sine, cosine)| [cosine, sine]);
    /// let signal = waring::Signal::evenly_spaced(1.0, [waring::Channel::complex(turns)])?;
    /// assert_eq!(signal.times().len(), 8);
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn complex(values: impl IntoIterator<Item = [f64; 2]>) -> Self {
        Self(FloatChannel { values: values.into_iter().collect(), ..FloatChannel::default() })
    }

    /// With a name for tables and plots. By default it is `y`, or `y1`, `y2`, ….
    ///
    /// ```
    /// let channel = waring::Channel::real(&[8.0, 4.0, 2.0]).named("volts");
    /// assert_eq!(waring::Signal::evenly_spaced(1.0, [channel])?.channels(), ["volts"]);
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn named(self, name: impl Into<String>) -> Self {
        Self(FloatChannel { name: name.into(), ..self.0 })
    }

    /// With the standard deviation of each value.
    ///
    /// ```
    /// let channel = waring::Channel::real(&[8.0, 4.0, 2.0]).sigmas(&[0.1, 0.1]);
    /// assert!(waring::Signal::evenly_spaced(1.0, [channel]).is_err());
    /// ```
    pub fn sigmas(self, sigmas: &[f64]) -> Self {
        Self(FloatChannel { sigmas: Some(sigmas.to_vec()), ..self.0 })
    }
}

impl Signal {
    /// From times, which may be uneven, repeated and in any order.
    ///
    /// ```
    /// use waring::{Channel, Signal};
    /// let channels = [Channel::real(&[8.0, 4.0, 1.0]), Channel::real(&[2.0, 1.0, 0.25])];
    /// assert_eq!(Signal::new(&[0.0, 1.0, 3.0], channels)?.channels(), ["y1", "y2"]);
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn new(times: &[f64], channels: impl IntoIterator<Item = Channel>) -> Result<Self, Error> {
        let channels = channels.into_iter().map(|channel| channel.0).collect();
        Self::of_table(FloatSignal { times: times.to_vec(), channels, ..FloatSignal::default() })
    }

    /// At the times 0, `step`, 2·`step`, ….
    ///
    /// ```
    /// let signal = waring::Signal::evenly_spaced(0.5, [waring::Channel::real(&[8.0, 4.0, 2.0])])?;
    /// assert_eq!(signal.times(), [0.0, 0.5, 1.0]);
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn evenly_spaced(
        step: f64,
        channels: impl IntoIterator<Item = Channel>,
    ) -> Result<Self, Error> {
        check_step(step)?;
        let channels: Vec<Channel> = channels.into_iter().collect();
        let count = channels.first().map_or(0, |channel| channel.0.values.len());
        Self::new(&(0..count).map(|k| k as f64 * step).collect::<Vec<_>>(), channels)
    }

    /// Reads a list of values, or a table with times and channels. Of the options, `columns` and `step`
    /// apply.
    ///
    /// ```
    /// let table = "volts;time\nV;ms\n8,0;0\n4,1;0,5\n1,9;1\n";
    /// let signal = waring::Signal::read(table, &waring::ReadOptions::new())?;
    /// assert_eq!((signal.times(), signal.channels()), (&[0.0, 0.5, 1.0][..], vec!["volts (V)"]));
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn read(bytes: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Self, Error> {
        let start = Instant::now();
        options.0.step.map(check_step).transpose()?;
        let signal = Self::of_table(read::float_signal(bytes.as_ref(), &options.0)?)?;
        Ok(Self { seconds_read: start.elapsed().as_secs_f64(), ..signal })
    }

    fn of_table(mut table: FloatSignal) -> Result<Self, Error> {
        let count = table.channels.len();
        let times = table.times.len();
        if count == 0 {
            return Err(Error::Usage("a signal needs a channel".into()));
        }
        if let Some(k) = table.times.iter().position(|time| !time.is_finite()) {
            return Err(Error::Usage(format!("time {} of {times} is not a finite number", k + 1)));
        }
        table.time_name = read::plain_text(&table.time_name);
        for (channel, number) in table.channels.iter_mut().zip(1..) {
            channel.name = match channel.name.as_str() {
                "" if count == 1 => "y".into(),
                "" => format!("y{number}"),
                name => read::plain_text(name),
            };
            let sigmas = channel.sigmas.as_ref().map_or(times, Vec::len);
            for (length, what) in [(channel.values.len(), "values"), (sigmas, "sigmas")] {
                if length != times {
                    let name = &channel.name;
                    return Err(Error::Usage(format!(
                        "there are {times} times, but `{name}` has {length} {what}"
                    )));
                }
            }
        }
        let with =
            |has: bool| table.channels.iter().find(|channel| channel.sigmas.is_some() == has);
        if let Some((one, other)) = with(true).zip(with(false)) {
            let fault = format!("`{}` has a sigma, but `{}` has none", one.name, other.name);
            return Err(Error::Usage(fault));
        }
        Ok(Self { table: Arc::new(table), seconds_read: 0.0 })
    }

    /// The times. Dates and clock times count from the first row: in days if that has no time of day,
    /// and otherwise in seconds.
    ///
    /// ```
    /// let signal = waring::Signal::read("2024-02-28,8\n2024-03-01,2\n", &waring::ReadOptions::new())?;
    /// assert_eq!(signal.times(), [0.0, 2.0]);
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn times(&self) -> &[f64] {
        &self.table.times
    }

    /// The names of the channels.
    ///
    /// ```
    /// let signal = waring::Signal::read("t,a,b\n0,8,1\n1,4,2\n", &waring::ReadOptions::new())?;
    /// assert_eq!(signal.channels(), ["a", "b"]);
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn channels(&self) -> Vec<&str> {
        self.table.channels.iter().map(|channel| channel.name.as_str()).collect()
    }

    /// Remarks for a user, on how it was read.
    ///
    /// ```
    /// let signal = waring::Signal::read("t,y,state\n0,8,warm\n1,4,warm\n", &waring::ReadOptions::new())?;
    /// assert!(signal.remarks()[0].to_string().contains("`state` has no numbers"));
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn remarks(&self) -> &[waring_io::Note] {
        &self.table.remarks
    }

    /// The time that a text names: a number, or a date or a clock time if the table had those.
    ///
    /// ```
    /// let signal = waring::Signal::read("2024-02-28,8\n2024-03-01,2\n", &waring::ReadOptions::new())?;
    /// assert_eq!((signal.time("2024-02-29")?, signal.time("1.5")?), (1.0, 1.5));
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn time(&self, text: &str) -> Result<f64, Error> {
        let middle = self.times().get(self.times().len() / 2).copied().unwrap_or(0.0);
        let of_instant = || read::Instant::parse(text)?.near(self.table.start?, middle);
        let time = text
            .replace(',', ".")
            .parse()
            .ok()
            .filter(|time: &f64| !time.is_nan())
            .or_else(of_instant);
        let fault = || format!("`{}` is not a time like those of the data", read::plain_text(text));
        time.ok_or_else(|| Error::Usage(fault()))
    }

    /// The samples from one time to another, both included. Either may be infinite.
    ///
    /// ```
    /// let signal = waring::Signal::evenly_spaced(1.0, [waring::Channel::real(&[0.0, 8.0, 4.0, 2.0])])?;
    /// assert_eq!(signal.between(1.0, f64::INFINITY)?.times(), [1.0, 2.0, 3.0]);
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn between(mut self, from: f64, to: f64) -> Result<Self, Error> {
        // 3 × 0.1 is meant to be 0.3.
        let slack = |time: f64| 4.0 * f64::EPSILON * time.abs();
        let is_kept = |time: f64| time + slack(time) >= from && time - slack(time) <= to;
        if !self.times().iter().copied().any(is_kept) {
            return Err(Error::Usage(format!("no time lies from {from} to {to}")));
        }
        Arc::make_mut(&mut self.table).retain(is_kept);
        Ok(self)
    }
}

fn check_step(step: f64) -> Result<(), Error> {
    if step.is_normal() && step > 0.0 {
        return Ok(());
    }
    Err(Error::Usage(format!("the step must be positive and finite, not {step}")))
}
