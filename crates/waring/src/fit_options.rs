//! What to fit to a tensor or to moments.

use waring_numeric::{self as numeric, Domain};

/// Which terms to fit. By default they are complex, and the data decides how many.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct FitOptions {
    numeric: numeric::Options,
    real: bool,
    positive: bool,
}

impl FitOptions {
    /// The default.
    ///
    /// ```
    /// use waring::{FitOptions, Options, Tensor};
    /// let tensor = Tensor::from_polynomial(&"x^3 + 8*y^3".parse()?)?;
    /// let result = waring::approximate(&tensor, &FitOptions::new(), &Options::new())?;
    /// assert_eq!(result.terms().len(), 2);
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn new() -> Self {
        Self::default()
    }

    /// This many, up to twice the generic rank.
    ///
    /// ```
    /// use waring::{FitOptions, Options, Tensor};
    /// let tensor = Tensor::from_polynomial(&"x^3 + 8*y^3".parse()?)?;
    /// let result = waring::approximate(&tensor, &FitOptions::new().rank(1), &Options::new())?;
    /// assert_eq!(result.terms().len(), 1);
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn rank(mut self, rank: usize) -> Self {
        self.numeric.rank = Some(rank);
        self
    }

    /// The fewest that bring the residual within this tolerance, which also defines a good fit.
    ///
    /// ```
    /// use waring::{FitOptions, Options, Tensor};
    /// let tensor = Tensor::from_polynomial(&"x^3 + y^3/1000".parse()?)?;
    /// let result = waring::approximate(&tensor, &FitOptions::new().tolerance(0.01), &Options::new())?;
    /// assert_eq!(result.terms().len(), 1);
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn tolerance(mut self, tolerance: f64) -> Self {
        self.numeric.tolerance = Some(tolerance);
        self
    }

    /// Only real weights and linear forms. The data must be real.
    ///
    /// ```
    /// use waring::{FitOptions, Options, Tensor};
    /// let tensor = Tensor::from_polynomial(&"x^3 - 3*x*y^2".parse()?)?;
    /// let result = waring::approximate(&tensor, &FitOptions::new().real(true).rank(3), &Options::new())?;
    /// assert!(result.terms().iter().all(|term| term.form[1][1] == 0.0));
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn real(self, real: bool) -> Self {
        Self { real, ..self }
    }

    /// Only real linear forms with positive weights.
    ///
    /// ```
    /// use waring::{FitOptions, Options, Tensor};
    /// let tensor = Tensor::from_polynomial(&"x^4 + (x + y)^4".parse()?)?;
    /// let result = waring::approximate(&tensor, &FitOptions::new().positive(true), &Options::new())?;
    /// assert!(result.terms().iter().all(|term| term.weight[0] > 0.0));
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn positive(self, positive: bool) -> Self {
        Self { positive, ..self }
    }

    /// Restarts a fit that stays poor this often. By default small problems get more than large ones.
    ///
    /// ```
    /// use waring::{FitOptions, Options, Tensor};
    /// let tensor = Tensor::from_polynomial(&"x*y*z".parse()?)?;
    /// let result = waring::approximate(&tensor, &FitOptions::new().rank(4).starts(8), &Options::new())?;
    /// assert!(result.residual() < 1e-9);
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn starts(mut self, starts: usize) -> Self {
        self.numeric.starts = Some(starts);
        self
    }

    /// The chance that noise alone gains a term. By default it is 0.01.
    ///
    /// ```
    /// use waring::{FitOptions, Options, Tensor};
    /// let samples = Tensor::from_moments(&[1.03, 0.48, 0.27, 0.10, 0.08], None)?;
    /// let rank = |fit| waring::approximate(&samples, &fit, &Options::new()).map(|r| r.terms().len());
    /// assert_eq!((rank(FitOptions::new())?, rank(FitOptions::new().false_alarm(1e-9))?), (1, 0));
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn false_alarm(mut self, rate: f64) -> Self {
        self.numeric.false_alarm = Some(rate);
        self
    }

    /// The standard deviation of an entry, where it is known. Otherwise the residual measures it. For
    /// a tensor it is the root mean square of the noise in all n^d entries.
    ///
    /// ```
    /// use waring::{FitOptions, Options, Tensor};
    /// let tensor = Tensor::from_polynomial(&"x^3 + y^3/1000".parse()?)?;
    /// let result = waring::approximate(&tensor, &FitOptions::new().sigma(0.01), &Options::new())?;
    /// assert_eq!(result.terms().len(), 1);
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn sigma(mut self, sigma: f64) -> Self {
        self.numeric.sigma = Some(sigma);
        self
    }

    pub(crate) fn settings(&self) -> numeric::Options {
        let mut settings = self.numeric.clone();
        settings.domain = match (self.positive, self.real) {
            (true, _) => Domain::Positive,
            (false, true) => Domain::Real,
            (false, false) => Domain::Complex,
        };
        settings
    }
}
