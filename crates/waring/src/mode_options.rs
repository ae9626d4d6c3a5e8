//! What to fit to a signal.

use waring_numeric::{Domain, Request};

/// Which modes to fit. By default there is no baseline, and the data decides how many.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ModeOptions(pub(crate) Request);

impl ModeOptions {
    /// The default.
    ///
    /// ```
    /// let signal = waring::Signal::read("8.02 3.98 2.01 0.99 0.51 0.24 0.13 0.06", &waring::ReadOptions::new())?;
    /// let result = waring::exponentials(&signal, &waring::ModeOptions::new(), &waring::Options::new())?;
    /// assert_eq!(result.modes().len(), 1);
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn new() -> Self {
        Self::default()
    }

    /// This many decays and damped cosines. The result has fewer only if those are exact, or if no
    /// further one stays positive.
    ///
    /// ```
    /// let signal = waring::Signal::read("8.02 3.98 2.01 0.99 0.51 0.24 0.13 0.06", &waring::ReadOptions::new())?;
    /// let result = waring::exponentials(&signal, &waring::ModeOptions::new().modes(1), &waring::Options::new())?;
    /// assert_eq!(result.modes().len(), 1);
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn modes(mut self, modes: usize) -> Self {
        self.0.modes = Some(modes);
        self
    }

    /// Whether there is a constant baseline.
    ///
    /// ```
    /// let signal = waring::Signal::read("9 5 3 2 1.5", &waring::ReadOptions::new())?;
    /// let result = waring::exponentials(&signal, &waring::ModeOptions::new().constant(true), &waring::Options::new())?;
    /// assert!((result.baselines()[0][0].value - 1.0).abs() < 1e-9);
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn constant(mut self, constant: bool) -> Self {
        self.0.trend = constant.then_some(0);
        self
    }

    /// A baseline that is a polynomial of this degree, at most 10.
    ///
    /// ```
    /// let signal = waring::Signal::read("8 5 4 4 4.5 5.25", &waring::ReadOptions::new())?;
    /// let result = waring::exponentials(&signal, &waring::ModeOptions::new().trend(1), &waring::Options::new())?;
    /// assert!((result.baselines()[0][1].value - 1.0).abs() < 1e-9);
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn trend(mut self, degree: usize) -> Self {
        self.0.trend = Some(degree);
        self
    }

    /// Whether the values are Poisson counts. The fit is then the most likely one.
    ///
    /// ```
    /// let signal = waring::Signal::read("412 190 104 47 27 11 7 2", &waring::ReadOptions::new())?;
    /// let result = waring::exponentials(&signal, &waring::ModeOptions::new().counts(true), &waring::Options::new())?;
    /// assert!((0.02..0.03).contains(&result.modes()[0].rate.error.unwrap()));
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn counts(mut self, counts: bool) -> Self {
        self.0.counts = counts;
        self
    }

    /// Only decays, with no negative amplitude in any channel.
    ///
    /// ```
    /// let signal = waring::Signal::read("-8 -4 -2 -1", &waring::ReadOptions::new())?;
    /// let result = waring::exponentials(&signal, &waring::ModeOptions::new().positive(true), &waring::Options::new())?;
    /// assert!(result.modes().is_empty());
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn positive(mut self, positive: bool) -> Self {
        self.0.options.domain = if positive { Domain::Positive } else { Domain::Complex };
        self
    }

    /// The standard deviation of a value, where it is known. Otherwise the residual measures it.
    ///
    /// ```
    /// let signal = waring::Signal::read("8.02 3.98 2.01 0.99 0.51 0.24 0.13 0.06", &waring::ReadOptions::new())?;
    /// let result = waring::exponentials(&signal, &waring::ModeOptions::new().sigma(0.02), &waring::Options::new())?;
    /// assert_eq!(result.fit(), waring::Fit::Good);
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn sigma(mut self, sigma: f64) -> Self {
        self.0.options.sigma = Some(sigma);
        self
    }

    /// The chance that noise alone gains a mode. By default it is 0.01.
    ///
    /// ```
    /// let signal = waring::Signal::read("8.02 3.98 2.01 0.99 0.51 0.24 0.13 0.06", &waring::ReadOptions::new())?;
    /// let result = waring::exponentials(&signal, &waring::ModeOptions::new().false_alarm(1e-30), &waring::Options::new())?;
    /// assert!(result.modes().is_empty());
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn false_alarm(mut self, rate: f64) -> Self {
        self.0.options.false_alarm = Some(rate);
        self
    }

    /// The fewest modes that bring the relative residual within this tolerance, which also defines a good
    /// fit.
    ///
    /// ```
    /// let signal = waring::Signal::read("8.02 3.98 2.01 0.99 0.51 0.24 0.13 0.06", &waring::ReadOptions::new())?;
    /// let result = waring::exponentials(&signal, &waring::ModeOptions::new().tolerance(0.01), &waring::Options::new())?;
    /// assert!(result.residual() <= 0.01);
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn tolerance(mut self, tolerance: f64) -> Self {
        self.0.options.tolerance = Some(tolerance);
        self
    }
}
