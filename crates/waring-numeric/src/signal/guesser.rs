//! Guesses at the exponents of a signal, and at their number.
//!
//! Equal steps have the pencil of a Hankel matrix. Positive decays have the best sum on a grid of
//! rates. At any times, one more mode comes from a scan of the residual.

use std::f64::consts::PI;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::SeedableRng;

use super::projection::Projection;
use super::request::most_terms;
use super::samples::{Samples, Trace};
use crate::dense::{self, Matrix};
use crate::error::Error;
use crate::flatten::Proposal;
use crate::flatten::hankel::{Hankel, Sought};
use crate::guess::scan::{self, Band, Scan, Scanner};
use crate::guess::{Guesses, prony, real};
use crate::model::{Fitted, Model};
use crate::options::{Domain, Options};
use crate::refine::Norm;
use crate::scalar::Complex;

/// The most values in the Hankel matrix. Its singular vectors take far more memory than they do.
const MAX_LISTED: usize = 1 << 17;

/// Singular values beyond those of the terms, which show the floor.
const SPARE_VALUES: usize = 12;

/// No fit grows once the passes over the samples have taken so many multiplications: some tens of seconds.
const BUDGET: usize = 1 << 36;

enum Source {
    Pencil(Hankel),
    /// The rates that the best positive sum on a grid has, and the runs of neighbours among them.
    Grid(Matrix, usize),
    /// The times are uneven.
    None,
}

pub(super) struct ModeGuesser<'a> {
    projection: &'a Projection<'a>,
    samples: &'a Samples,
    source: Source,
    /// The most terms that the samples determine.
    determined: usize,
    /// The most that are proposed.
    proposed: usize,
    looks: usize,
    scanner: Scanner,
    /// The shift in frequency that the times hardly show, if there is one.
    alias: Option<f64>,
    rng: ChaCha8Rng,
}

impl<'a> ModeGuesser<'a> {
    pub(super) fn new(projection: &'a Projection<'a>, options: &Options) -> Result<Self, Error> {
        let samples = projection.exponents.samples;
        // Unless they are asked for, the terms must leave something to measure the noise by.
        let determined = samples.determined_terms(1).max(options.modes.unwrap_or(0));
        let asked = options.modes.map_or(usize::MAX, |modes| modes * 2 / samples.parts);
        let mut guesser = Self {
            projection,
            samples,
            source: Source::None,
            determined,
            proposed: asked.min(determined).min(most_terms(samples.len())),
            looks: 0,
            scanner: Scanner::new(),
            alias: None,
            rng: ChaCha8Rng::seed_from_u64(options.seed),
        };
        let ticks = &samples.clock.ticks;
        if ticks.span() >= ticks.times.len() as f64 || !ticks.is_on_grid {
            guesser.alias = guesser.scanner.alias(ticks);
        }
        guesser.source = match options.domain {
            Domain::Positive => guesser.grid()?,
            _ => guesser.pencil()?,
        };
        Ok(guesser)
    }

    /// Whether a limit on the work, and not the data, keeps a fit of rank r from growing.
    pub(super) fn is_cut_short(&self, r: usize) -> bool {
        self.most_terms() < self.determined.min(r + 2)
    }

    /// Each channel gives its longest stretch with no gap. The baseline adds nodes near 1.
    fn pencil(&mut self) -> Result<Source, Error> {
        let Samples { ref traces, ref clock, baseline, .. } = *self.samples;
        let stretches: Vec<_> = traces.iter().map(longest_stretch).collect();
        let shortest = stretches.iter().map(ExactSizeIterator::len).min().unwrap_or(0);
        let mut length = shortest.min(MAX_LISTED / traces.len());
        // An odd length makes the matrix symmetric, which is quicker.
        if length.is_multiple_of(2) && length > 2 * (self.proposed + baseline + 1) {
            length -= 1;
        }
        if !clock.ticks.is_on_grid || length < 2 * (baseline + 1) {
            return Ok(Source::None);
        }
        let empty = Fitted::empty(2, 1).model;
        let errors = self.projection.point(&empty).solution.errors(self.samples);
        let mut lists = Vec::new();
        for ((trace, errors), stretch) in traces.iter().zip(errors).zip(stretches) {
            // Under the least weight, a bound on the list's residual is one on the weighted residual.
            let least = trace.least_weight();
            lists.push(
                stretch.take(length).map(|k| errors[k] * (least / trace.weights[k])).collect(),
            );
        }
        let sought = Sought {
            terms: baseline,
            spare: SPARE_VALUES,
            most: self.proposed + baseline + SPARE_VALUES,
            rounding: self.samples.rounding(),
        };
        let progress = self.projection.exponents.progress;
        Ok(Source::Pencil(Hankel::new(&lists, sought, &mut self.rng, progress)?))
    }

    fn grid(&self) -> Result<Source, Error> {
        let mut rates = self.samples.clock.ticks.decay_rates();
        let stride = rates.len().div_ceil(most_terms(self.samples.len()));
        rates = rates.into_iter().step_by(stride).collect();
        let exponents: Vec<Complex> = rates.iter().map(|&rate| (-rate).into()).collect();
        let kept = self.projection.weigh(vectors(&exponents), Domain::Positive)?.vectors;
        let is_kept = |exponent: &Complex| kept.row(1).iter().any(|z| z == exponent);
        let runs = exponents.split(|exponent| !is_kept(exponent)).filter(|run| !run.is_empty());
        let count = runs.count();
        Ok(Source::Grid(kept, count))
    }

    fn of_pencil(&mut self, r: usize) -> Option<Matrix> {
        let Source::Pencil(hankel) = &self.source else { return None };
        let mut nodes = prony::guess(hankel, r + self.samples.baseline, &mut self.rng)?;
        if self.samples.parts == 1 {
            nodes = real::paired(&nodes);
        }
        let exponent = |j: usize| match nodes[(1, j)].fdiv(nodes[(0, j)]) {
            // A node below 0 is no single term of a real signal.
            z if z.im == 0.0 && self.samples.parts == 1 => z.re.abs().ln().into(),
            z => z.ln(),
        };
        Some(vectors(&(0..nodes.ncols()).map(exponent).collect::<Vec<_>>()))
    }
}

impl Guesses for ModeGuesser<'_> {
    fn most_terms(&self) -> usize {
        let has_budget = self.projection.exponents.spent.get() < BUDGET;
        if has_budget { self.determined.min(most_terms(self.samples.len())) } else { 0 }
    }

    fn most_for_tolerance(&self) -> usize {
        self.most_terms()
    }

    fn propose(&mut self, is_at_rest: bool) -> Result<Option<Vec<Proposal>>, Error> {
        self.looks += 1;
        let baseline = self.samples.baseline;
        let seen = match (&self.source, self.looks) {
            (Source::Pencil(hankel), 1) => hankel.scree.gaps(1, self.samples.rounding()),
            (Source::Pencil(hankel), 2) if !is_at_rest => vec![hankel.knee],
            (Source::Grid(_, runs), 1) => vec![Proposal { rank: runs + baseline, noise: None }],
            _ => return Ok(None),
        };
        // The matrix weighs the samples in its own way, so its floor says little of the noise.
        let ranks = seen.iter().map(|proposal| proposal.rank.saturating_sub(baseline));
        Ok(Some(
            ranks.map(|rank| Proposal { rank: rank.min(self.proposed), noise: None }).collect(),
        ))
    }

    fn least_residual(&self, r: usize) -> f64 {
        match &self.source {
            Source::Pencil(hankel) => hankel.least_residual(r + self.samples.baseline),
            _ => 0.0,
        }
    }

    fn guess(&mut self, r: usize, attempt: usize, domain: Domain) -> Result<Matrix, Error> {
        let guess = match &self.source {
            Source::Grid(kept, _) if attempt == 0 => Some(kept.clone()),
            _ => prony::spare_nodes(attempt).and_then(|spare| self.of_pencil(r + spare)),
        };
        Ok(guess.unwrap_or_else(|| self.random(r, domain)))
    }

    /// Decays, even in the logarithm of their rates.
    fn random(&mut self, r: usize, _: Domain) -> Matrix {
        let slowest = self.samples.clock.span().recip();
        let fastest = self.samples.clock.ticks.end_steps()[0].recip();
        let mut exponent = || -slowest * (fastest / slowest).powf(dense::uniform(&mut self.rng));
        vectors(&(0..r).map(|_| exponent().into()).collect::<Vec<_>>())
    }

    fn next_term(&mut self, model: &Model, domain: Domain) -> Result<Matrix, Error> {
        self.projection.exponents.progress.report("scanning", 0, 1)?;
        let ticks = &self.samples.clock.ticks;
        let errors = self.projection.point(model).solution.errors(self.samples);
        let mut lists = Vec::new();
        for (trace, residual) in self.samples.traces.iter().zip(&errors) {
            lists.push(scan::List { times: &trace.ticks, residual, weights: &trace.weights });
        }
        let (rates, band) = match domain {
            Domain::Positive => (ticks.decay_rates(), Band::Zero),
            Domain::Real => (ticks.rates(), Band::Zero),
            Domain::Complex => (ticks.rates(), Band::All),
        };
        let scan = Scan { ticks, lists: &lists, band, is_positive: domain == Domain::Positive };
        let mut exponent = self.scanner.best(scan, &rates);
        if band == Band::All && self.samples.parts == 1 {
            // At the frequencies 0 and 1/2, a term is its own conjugate.
            let margin = exponent.re.abs().min(1.0) / 2.0;
            let highest = if ticks.is_on_grid { PI - margin } else { f64::INFINITY };
            exponent.im = exponent.im.abs().clamp(margin, highest);
        }
        Ok(vectors(&[exponent]))
    }

    fn aliases(&self, model: &Model) -> Vec<Matrix> {
        let Some(alias) = self.alias.filter(|_| self.most_terms() > 0) else { return Vec::new() };
        let exponents: Vec<Complex> = model.vectors.row(1).iter().copied().collect();
        let mut all = Vec::new();
        let mut j = 0;
        while j < exponents.len() {
            let is_cosine = self.samples.parts == 1 && exponents[j].im != 0.0;
            for shift in
                [alias, -alias].into_iter().filter(|_| is_cosine || self.samples.parts == 2)
            {
                let mut shifted = exponents.clone();
                shifted[j].im += shift;
                if is_cosine {
                    shifted[j + 1] = shifted[j].conj();
                }
                all.push(vectors(&shifted));
            }
            j += 1 + usize::from(is_cosine);
        }
        all
    }
}

/// The columns (1, λ).
fn vectors(exponents: &[Complex]) -> Matrix {
    Matrix::from_fn(2, exponents.len(), |i, j| if i == 0 { Complex::ONE } else { exponents[j] })
}

fn longest_stretch(trace: &Trace) -> std::ops::Range<usize> {
    let mut longest = 0..0;
    let mut start = 0;
    for stretch in trace.ticks.chunk_by(|a, b| (b - a - 1.0).abs() < 0.5) {
        if stretch.len() > longest.len() {
            longest = start..start + stretch.len();
        }
        start += stretch.len();
    }
    longest
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;
    use crate::progress::Progress;
    use crate::signal::descent::{Accuracy, Exponents};
    use crate::signal::{Channel, Request};

    /// The exponents that `guess` gives for Σ Re exp(λt), per unit of time and before any refinement.
    fn guessed(
        times: &[f64],
        planted: &[Complex],
        domain: Domain,
        guess: impl FnOnce(&mut ModeGuesser) -> Matrix,
    ) -> Vec<Complex> {
        let value = |&t: &f64| planted.iter().map(|z| (z * t).exp().re).sum::<f64>().into();
        let channel = Channel { values: times.iter().map(value).collect(), sigmas: None };
        let samples = Samples::new(times, &[channel], &Request::default()).unwrap();
        let progress = Progress::new(&|_, _, _| true);
        let spent = Cell::new(0);
        let projection = Projection::new(Exponents {
            samples: &samples,
            progress: &progress,
            spent: &spent,
            is_positive: domain == Domain::Positive,
            accuracy: Accuracy::ToCompare,
        });
        let options = Options { domain, ..Options::default() };
        let vectors = guess(&mut ModeGuesser::new(&projection, &options).unwrap());
        vectors.row(1).iter().map(|z| z / samples.clock.step).collect()
    }

    fn distance(found: &[Complex], wanted: Complex) -> f64 {
        found.iter().map(|z| (z - wanted).norm()).fold(f64::INFINITY, f64::min)
    }

    #[test]
    fn the_pencil_alone_is_exact_on_short_lists_and_on_long_ones() {
        for count in [20, 5000] {
            let times: Vec<f64> =
                (0..count).map(|k| 5.0 * f64::from(k) / f64::from(count)).collect();
            let planted = [Complex::from(-0.8), Complex::new(-0.2, 3.0)];
            let found = guessed(&times, &planted, Domain::Complex, |g| g.of_pencil(3).unwrap());
            assert!(planted.iter().all(|&z| distance(&found, z) < 1e-6), "{found:?}");
        }
    }

    #[test]
    fn the_grid_alone_has_a_rate_near_each_decay() {
        let times: Vec<f64> = (0..80).map(|k| 10_f64.powf(f64::from(k) / 10.0 - 4.0)).collect();
        let planted = [-0.01, -1.0, -100.0].map(Complex::from);
        let found = guessed(&times, &planted, Domain::Positive, |guesser| match &guesser.source {
            Source::Grid(kept, _) => kept.clone(),
            _ => panic!("positive decays have a grid"),
        });
        assert!(planted.iter().all(|&z| distance(&found, z) < z.norm() / 2.0), "{found:?}");
    }

    #[test]
    fn the_scan_alone_finds_a_tone_at_uneven_times() {
        let times: Vec<f64> = (0..200).map(|k| f64::from(k).powf(1.2) / 20.0).collect();
        let planted = Complex::new(0.0, 7.0);
        let empty = Fitted::empty(2, 1).model;
        let scan = |guesser: &mut ModeGuesser| guesser.next_term(&empty, Domain::Complex).unwrap();
        let found = guessed(&times, &[planted], Domain::Complex, scan);
        assert!(distance(&found, planted) < 0.1, "{found:?}");
    }
}
