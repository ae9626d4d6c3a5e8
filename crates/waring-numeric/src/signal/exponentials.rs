//! The entry point: choose the modes, weigh the samples by them, and state them.

use std::cell::Cell;

use super::basis::Basis;
use super::descent::{Accuracy, Exponents};
use super::guesser::ModeGuesser;
use super::merging;
use super::modes::{Modes, Statement};
use super::projection::{Projection, blocks_of_terms};
use super::request::{Channel, Request};
use super::samples::Samples;
use super::solution::Solution;
use super::weights::{self, Purpose, Unevenness};
use crate::approximation::{Finding, Fit, Rung};
use crate::error::Error;
use crate::fit::Fitter;
use crate::judge::{Cancellation, Judgement, judge};
use crate::model::Fitted;
use crate::noise;
use crate::options::{Domain, Options};
use crate::progress::{Hook, Progress};
use crate::select::Fits;

/// The most times that the modes are chosen anew, under the weights that the last choice gave.
const MAX_REWEIGHTINGS: usize = 6;

struct Job<'a> {
    options: Options,
    progress: Progress<'a>,
    spent: Cell<usize>,
}

/// The modes that stand out under some weights.
struct Choice {
    basis: Basis,
    /// Those that end a cliff before it. The modes after one may be uneven noise, and hide that it is.
    shorter: Vec<Basis>,
    fit: Fit,
    finding: Finding,
    ladder: Vec<Rung>,
}

/// Fits a baseline and modes to channels that were measured at these finite times, in any
/// order. There must be a channel, and each must have an entry for each time.
///
/// A step with r terms takes O(N·r²) operations for N values, and O(N) memory. All runs on the calling
/// thread. `progress` is as for [`approximate`](crate::approximate).
///
/// # Errors
/// The signal or the request is bad or past a limit, an amplitude overflows, or `progress` cancels.
pub fn exponentials(
    times: &[f64],
    channels: &[Channel],
    request: &Request,
    progress: Hook,
) -> Result<Modes, Error> {
    request.check(times, channels)?;
    let mut samples = Samples::new(times, channels, request)?;
    let most = samples.determined_terms(0);
    if let Some(modes) = request.modes.filter(|&modes| modes > most) {
        let fault = format!("{modes} modes are more than these values determine, which is {most}");
        return Err(Error::bad_signal(fault));
    }
    let options = Options { rank: None, modes: request.modes, ..request.options.clone() };
    let job = Job { options, progress: Progress::new(progress), spent: Cell::new(0) };
    let mut choice = job.choose(&mut samples)?;
    let mut unevenness = Unevenness::default();
    if request.counts {
        choice = job.choose_for_counts(&mut samples, choice)?;
    } else if samples.sigma.is_none() && job.options.tolerance.is_none() {
        (choice, unevenness) = job.choose_for_unknown_noise(&mut samples, choice)?;
    }

    let Choice { basis, fit, finding, ladder, .. } = choice;
    let point = job.exponents(&samples, Accuracy::ToReport).refined(basis)?;
    let statement = Statement::new(&samples, &point)?;
    let errors = point.solution.errors(&samples).concat();
    let freedom = point.solution.freedom(&samples) / samples.parts as f64;
    Ok(Modes {
        modes: statement.modes(),
        baselines: statement.baselines(),
        is_complex: samples.parts == 2,
        origin: statement.origin,
        fit,
        finding,
        residual: samples.plain_residual(&errors),
        noise: (freedom > 0.0)
            .then(|| samples.scale * samples.plain_norm(&errors) / freedom.sqrt()),
        has_uneven_noise: unevenness.follows_values,
        has_unequal_channels: unevenness.differs_by_channel,
        ladder,
    })
}

impl Job<'_> {
    fn exponents<'a>(&'a self, samples: &'a Samples, accuracy: Accuracy) -> Exponents<'a> {
        let is_positive = self.options.domain == Domain::Positive;
        Exponents { samples, progress: &self.progress, spent: &self.spent, is_positive, accuracy }
    }

    /// Chooses again under the weights of each choice, until that has as many terms as the one before.
    fn choose_for_counts(
        &self,
        samples: &mut Samples,
        mut choice: Choice,
    ) -> Result<Choice, Error> {
        let refit =
            |samples: &Samples, basis| self.exponents(samples, Accuracy::ToReport).refined(basis);
        for _ in 0..MAX_REWEIGHTINGS {
            let before = weights::of_counts(samples, choice.basis, Purpose::Testing, refit)?;
            choice = self.choose(samples)?;
            if choice.basis.linear == before.linear {
                break;
            }
        }
        choice.basis = weights::of_counts(samples, choice.basis, Purpose::Estimating, refit)?;
        Ok(choice)
    }

    /// The same, if a residual shows uneven noise. That of a poor fit shows no noise, so if the end is one,
    /// the first choice and its equal weights stay.
    fn choose_for_unknown_noise(
        &self,
        samples: &mut Samples,
        first: Choice,
    ) -> Result<(Choice, Unevenness), Error> {
        let equal = samples.traces[0].weights[0];
        let chance = self.options.false_alarm().powi(2);
        let mut latest: Option<(Choice, Unevenness)> = None;
        for _ in 0..MAX_REWEIGHTINGS {
            let before = latest.as_ref().map_or(&first, |(choice, _)| choice);
            let terms = before.basis.linear;
            let exponents = self.exponents(samples, Accuracy::ToCompare);
            let bases = [&before.basis].into_iter().chain(&before.shorter);
            let fits: Vec<_> = bases.map(|basis| exponents.point(basis.clone())).collect();
            let unevenness = weights::of_residuals(samples, &fits, chance);
            if unevenness == Unevenness::default() {
                break;
            }
            let (choice, _) = latest.insert((self.choose(samples)?, unevenness));
            if choice.basis.linear == terms {
                break;
            }
        }
        match latest {
            Some((choice, unevenness)) if choice.fit != Fit::Poor => Ok((choice, unevenness)),
            _ => {
                for trace in &mut samples.traces {
                    trace.weights.fill(equal);
                }
                Ok((first, Unevenness::default()))
            }
        }
    }

    /// First scales the weights so that the baseline leaves the norm 1.
    fn choose(&self, samples: &mut Samples) -> Result<Choice, Error> {
        let empty = Fitted::empty(2, 1);
        let baseline =
            Solution::new(samples, Basis::of_vectors(&empty.model.vectors, samples), false);
        if baseline.residual <= samples.rounding_of_values() {
            let ladder = vec![Rung { rank: 0, residual: 0.0, p_value: None }];
            let finding = Finding::Residual;
            return Ok(Choice {
                basis: baseline.basis,
                shorter: vec![],
                fit: Fit::Good,
                finding,
                ladder,
            });
        }
        samples.rescale(baseline.residual);

        let norm = &Projection::new(self.exponents(samples, Accuracy::ToCompare));
        let mut guesser = ModeGuesser::new(norm, &self.options)?;
        let noise = &samples.noise();
        let fitter =
            Fitter { norm, guesses: &mut guesser, noise, options: &self.options, steps: 0 };
        let mut fits = Fits::new(fitter, empty);
        let r = fits.select()?;
        let mut judgement = judge(&mut fits, r)?;
        let basis = self.with_limits(norm, &fits, r, &mut judgement)?;
        let is_unasked = self.options.modes.is_none() && self.options.tolerance.is_none();
        let cliffs = fits.ladder.cliffs(r).filter(|&cliff| cliff < r && is_unasked);
        let shorter = cliffs
            .map(|cliff| Basis::of_vectors(&fits.fitted(cliff).model.vectors, samples))
            .collect();
        let has_alias = judgement.fit() == Fit::Good && self.has_alias(norm, &fits, r)?;
        if is_unasked && guesser.is_cut_short(r) {
            judgement.reject(Finding::Limit);
        }
        let (fit, finding) = match judgement.fit() {
            Fit::Good if has_alias => (Fit::Degenerate, Finding::Alias),
            fit => (fit, judgement.finding),
        };
        Ok(Choice { basis, shorter, fit, finding, ladder: judgement.ladder })
    }

    /// Whether the fit fails to stand out from one with a frequency that the times hardly tell from its own.
    /// Its standard errors know nothing of that one.
    fn has_alias(&self, norm: &Projection, fits: &Fits, r: usize) -> Result<bool, Error> {
        let Fitted { model, residual, .. } = fits.fitted(r);
        let samples = norm.exponents.samples;
        let own = Basis::of_vectors(&model.vectors, samples);
        for vectors in fits.fitter.guesses.aliases(model) {
            let start = Basis::of_vectors(&vectors, samples);
            let other = &norm.exponents.refined(start.clone())?.solution;
            let distance = |basis: &Basis| -> f64 {
                let pairs = basis.blocks.iter().zip(&other.basis.blocks);
                pairs.map(|(a, b)| (a.exponent.im - b.exponent.im).abs()).sum()
            };
            let gain = other.residual.powi(2) - residual.powi(2);
            let chance = fits.fitter.noise.log_chance(gain, 1.0, fits.ladder.rung(r), 1.0).exp();
            if distance(&start) < distance(&own) && chance >= self.options.false_alarm() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The basis of the fit of rank r, with its cancelling terms merged. If it stands out from that limit,
    /// they stay apart and the doubt is lifted.
    fn with_limits(
        &self,
        norm: &Projection,
        fits: &Fits,
        r: usize,
        judgement: &mut Judgement,
    ) -> Result<Basis, Error> {
        let samples = norm.exponents.samples;
        let apart = &norm.point(&fits.fitted(r).model).solution;
        let terms =
            blocks_of_terms(&apart.basis, samples).into_iter().zip(&judgement.cancellations);
        let cancelling: Vec<usize> =
            terms.filter(|(_, kind)| **kind != Cancellation::Harmless).map(|(b, _)| b).collect();
        if cancelling.is_empty() {
            return Ok(apart.basis.clone());
        }
        let noise = fits.fitter.noise;
        let chance_of_gain = |longer: &Solution, shorter: &Solution| {
            let gain = shorter.residual.powi(2) - longer.residual.powi(2);
            let parameters = shorter.freedom(samples) - longer.freedom(samples);
            let rung = noise::Rung::new(r, longer.residual);
            noise.log_chance(gain, parameters.max(1.0), &rung, 1.0).exp()
        };
        let alarm = self.options.false_alarm();
        let stands_out =
            |longer: &Solution, shorter: &Solution| chance_of_gain(longer, shorter) < alarm;
        let limit = merging::limit(norm.exponents, &apart.basis, &cancelling, stands_out)?;
        let is_doubtful = judgement.cancellations.contains(&Cancellation::Doubtful);
        let is_clear = chance_of_gain(apart, &limit.solution)
            < if is_doubtful { alarm * alarm } else { alarm };
        if is_clear && !judgement.cancellations.contains(&Cancellation::AtTheLimit) {
            judgement.cancellations.fill(Cancellation::Harmless);
            return Ok(apart.basis.clone());
        }
        judgement.cancellations.fill(Cancellation::Doubtful);
        if is_clear && !noise.is_close(&noise::Rung::new(r, limit.solution.residual)) {
            judgement.reject(Finding::Residual);
        }
        Ok(limit.solution.basis.clone())
    }
}
