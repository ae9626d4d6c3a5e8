//! Fits to floating-point data.

use std::io;

use waring_arith::ErrorBound;
use waring_io::report::{Fitted, Report};
use waring_numeric as numeric;
pub use waring_numeric::Fit;

use crate::error::Error;
use crate::options::Options;
use crate::result_type::result_type;
use crate::run::Run;
use crate::tensor::Tensor;

/// How many terms to fit. By default the singular values decide.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct FitOptions(numeric::Options);

impl FitOptions {
    /// The default.
    pub fn new() -> Self {
        Self::default()
    }

    /// This many.
    pub fn rank(mut self, rank: usize) -> Self {
        self.0.rank = Some(rank);
        self
    }

    /// The fewest that bring the residual within this tolerance, which also defines a good fit.
    pub fn tolerance(mut self, tolerance: f64) -> Self {
        self.0.tolerance = Some(tolerance);
        self
    }
}

result_type! {
    /// The answer of [`approximate`].
    Approximation, Fitted, Fitted
}

/// weight·(form·x)ᵈ, with each number as its real and imaginary part.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FloatTerm {
    /// The weight.
    pub weight: [f64; 2],
    /// The form, of norm 1.
    pub form: Vec<[f64; 2]>,
}

const FITS: [(Fit, &str); 3] =
    [(Fit::Good, "good"), (Fit::Poor, "poor"), (Fit::Degenerate, "degenerate")];

impl Approximation {
    /// The terms, by falling weight.
    pub fn terms(&self) -> Vec<FloatTerm> {
        let term = |z: &Vec<[f64; 2]>| FloatTerm { weight: z[0], form: z[1..].to_vec() };
        self.0.result.terms.iter().map(term).collect()
    }

    /// The distance from the data, relative and in the Frobenius norm.
    pub fn residual(&self) -> f64 {
        self.0.result.residual
    }

    /// An estimate of how far the terms can move for a unit change in their sum.
    pub fn condition(&self) -> f64 {
        self.0.result.condition
    }

    /// Whether the terms can be trusted.
    pub fn fit(&self) -> Fit {
        FITS.iter().find(|(_, name)| *name == self.0.result.fit).map_or(Fit::Poor, |(fit, _)| *fit)
    }

    /// Writes a NumPy array with a row for each term: the weight, then the form.
    pub fn write_npy(&self, mut out: impl io::Write) -> io::Result<()> {
        waring_io::write::npy(&self.0.result, self.variables().len(), &mut out)
    }
}

/// Fits a sum of at most n powers to a tensor. `docs/approximate.md` has the method.
///
/// Of the options, the seed, the threads, the statistics and the progress hook apply.
///
/// ```
/// use waring::{Fit, FitOptions, Options, ReadOptions, Tensor};
/// let tensor = Tensor::read("(x + y)^3 + (x - z)^3 + y^3 + 1e-6*x*y*z", &ReadOptions::new())?;
/// let result = waring::approximate(&tensor, &FitOptions::new(), &Options::new())?;
/// assert_eq!((result.terms().len(), result.fit()), (3, Fit::Good));
/// assert!(result.residual() < 1e-6);
/// # Ok::<(), waring::Error>(())
/// ```
pub fn approximate(
    tensor: &Tensor,
    fit: &FitOptions,
    options: &Options,
) -> Result<Approximation, Error> {
    // Without a seed of the caller's, the same data gives the same digits.
    let options = &options.clone().seed(options.seed.unwrap_or(0));
    options.on_threads(|| {
        let mut run = Run::start(options)?;
        let mut settings = fit.0.clone();
        settings.seed = run.sampler.below(u64::MAX);
        let monitor = run.sampler.monitor();
        monitor.enter("fitting")?;
        let progress = |phase, done: u64, total: u64| {
            monitor.report(phase, done as usize, Some(total as usize)).is_ok()
        };
        let found = numeric::approximate(&tensor.entries, &settings, &progress)?;

        let unbounded = ErrorBound::trivial();
        let mut report = Report::new(tensor.variables.clone(), fitted(tensor, &found), unbounded);
        report.stats = run.stats(tensor.seconds_read, ErrorBound::trivial());
        report.notes = tensor.notes.clone();
        Ok(Approximation(report))
    })
}

fn fitted(tensor: &Tensor, found: &numeric::Approximation) -> Fitted {
    let numbers = |term: &numeric::Term| {
        [&term.coefficient].into_iter().chain(&term.form).map(|z| [z.re, z.im]).collect()
    };
    let mut fitted = Fitted::default();
    fitted.degree = tensor.order as u32;
    fitted.homogenised = tensor.homogenised;
    fitted.terms = found.terms.iter().map(numbers).collect();
    fitted.residual = found.residual;
    fitted.condition = found.condition;
    fitted.fit = FITS.iter().find(|(fit, _)| *fit == found.fit).map_or("poor", |(_, name)| name);
    fitted
}
