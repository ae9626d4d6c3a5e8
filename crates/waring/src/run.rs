//! The state of one run: its draws, its meter, and the report that it ends in.

use std::sync::Arc;

use waring_algorithms::{Atom, DecimalTerm, Orbit, decimal_atoms, decimal_terms, read_form};
use waring_arith::{ErrorBound, Kernel, Meter, Phase, Sampler};
use waring_io::report::{ATOM_DIGITS, Report, Stats};
use waring_poly::{BlackBox, CoefficientField};

use crate::error::Error;
use crate::options::Options;
use crate::polynomial::{Polynomial, Source};

pub(crate) struct Run<'o> {
    pub(crate) sampler: Sampler,
    options: &'o Options,
    seed: u64,
    kernel: Kernel,
}

impl<'o> Run<'o> {
    pub(crate) fn start(options: &'o Options) -> Result<Self, Error> {
        let seed = match options.seed {
            Some(seed) => seed,
            None => getrandom::u64().map_err(|error| {
                Error::Usage(format!("the system gave no random seed ({error}): give one"))
            })?,
        };
        let mut monitor = options.monitor.clone();
        if options.stats {
            monitor = monitor.with_meter(Arc::<Meter>::default());
        }
        let kernel = options.kernel.unwrap_or_else(Kernel::best);
        let sampler = Sampler::new(seed).with_monitor(monitor).with_kernel(kernel);
        let sampler = sampler.map_err(|error| Error::Usage(error.to_string()))?;
        Ok(Self { sampler, options, seed, kernel })
    }

    /// The input as a black box. An explicit polynomial has its degree and its field read here.
    pub(crate) fn black_box<'a>(
        &mut self,
        f: &Polynomial<'a>,
    ) -> Result<Arc<dyn BlackBox + Send + 'a>, Error> {
        self.sampler.monitor().enter("degree")?;
        match &f.source {
            Source::Opaque(black_box) => Ok(Arc::clone(black_box)),
            Source::Explicit(polynomial) => {
                let error_bits = self.options.settings.error_bits;
                Ok(Arc::new(read_form(polynomial, error_bits, &mut self.sampler)?))
            }
        }
    }

    /// The number of digits and the terms as decimals, if those were asked for.
    pub(crate) fn decimals(
        &self,
        orbits: &[Orbit],
        coefficient_field: Option<&CoefficientField>,
    ) -> Result<Option<(u32, Vec<DecimalTerm>)>, Error> {
        let Some(digits) = self.options.digits else { return Ok(None) };
        let terms = decimal_terms(orbits, coefficient_field, digits, self.sampler.monitor())?;
        Ok(Some((digits, terms)))
    }

    /// The terms as weights and nodes, if the input is moments.
    pub(crate) fn atoms(
        &self,
        f: &Polynomial,
        orbits: &[Orbit],
        coefficient_field: Option<&CoefficientField>,
        degree: u32,
    ) -> Result<Option<Vec<Atom>>, Error> {
        if !f.moments {
            return Ok(None);
        }
        let digits = self.options.digits.unwrap_or(ATOM_DIGITS);
        Ok(Some(decimal_atoms(orbits, coefficient_field, degree, digits, self.sampler.monitor())?))
    }

    /// Ends the run with a result that is wrong with at most this probability.
    pub(crate) fn report<T>(self, f: &Polynomial, error: ErrorBound, result: T) -> Report<T> {
        let settings = &self.options.settings;
        // The bound that is written is the one asked for, unless a single trial sets its own.
        let promised = match settings.sample_size {
            Some(_) => error.clone(),
            None => ErrorBound::power_of_two(settings.error_bits).max(error.clone()),
        };
        let mut report = Report::new(f.variables.clone(), result, promised);
        report.stats = self.stats(f.seconds_read, error);
        report
    }

    /// The work done, if it was metered, beginning with the time spent on reading.
    pub(crate) fn stats(self, seconds_read: f64, error: ErrorBound) -> Option<Stats> {
        let meter = self.sampler.monitor().meter()?;
        let mut reading = Phase::default();
        reading.name = "reading".into();
        reading.seconds = seconds_read;

        let mut stats = Stats::default();
        stats.seed = self.seed;
        stats.kernel = Some(self.kernel);
        stats.threads = rayon::current_num_threads();
        stats.phases = [vec![reading], meter.phases()].concat();
        stats.error = error;
        Some(stats)
    }
}
