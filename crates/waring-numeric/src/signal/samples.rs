//! The values of a signal in order of time, without its gaps, and with their weights.

use super::clock::Clock;
use super::request::{Channel, Request};
use crate::data::Digits;
use crate::error::Error;
use crate::model::rounding;
use crate::noise::Noise;
use crate::scalar::Complex;

/// One channel.
pub(super) struct Trace {
    pub(super) ticks: Vec<f64>,
    /// Divided by the scale.
    pub(super) values: Vec<Complex>,
    /// The factor of each in the norm of a fit, which makes the noise the same in all.
    pub(super) weights: Vec<f64>,
    /// The error of each, if they were rounded to the digits that they show.
    pub(super) last_digits: Vec<f64>,
}

pub(super) struct Samples {
    pub(super) clock: Clock,
    pub(super) traces: Vec<Trace>,
    /// The real numbers in a value: 1 or 2.
    pub(super) parts: usize,
    /// The powers of t in the baseline.
    pub(super) baseline: usize,
    /// The largest modulus of a value, or 1 if all are 0.
    pub(super) scale: f64,
    /// The standard deviation of a weighted value, if it is known.
    pub(super) sigma: Option<f64>,
}

impl Samples {
    /// Each weight is the reciprocal of a standard deviation, where that is known.
    pub(super) fn new(
        times: &[f64],
        channels: &[Channel],
        request: &Request,
    ) -> Result<Self, Error> {
        let has_value = |&k: &usize| channels.iter().any(|channel| !channel.values[k].is_nan());
        let mut order: Vec<usize> = (0..times.len()).filter(has_value).collect();
        order.sort_by(|&j, &k| times[j].total_cmp(&times[k]));
        let clock = Clock::new(order.iter().map(|&k| times[k]).collect())?;

        let all = || channels.iter().flat_map(|channel| &channel.values).filter(|z| !z.is_nan());
        let largest = all().map(|z| z.re.abs().max(z.im.abs())).fold(0.0, f64::max);
        let scale = if largest.is_normal() { largest } else { 1.0 };
        let parts = if all().all(|z| z.im == 0.0) { 1 } else { 2 };
        let baseline = request.trend.map_or(0, |degree| degree + 1);

        let mut traces = Vec::new();
        for channel in channels {
            let kept: Vec<usize> =
                order.iter().copied().filter(|&k| !channel.values[k].is_nan()).collect();
            let needed = baseline + 2;
            if kept.len() < needed {
                let fault = format!("a channel needs {needed} values, and one has {}", kept.len());
                return Err(Error::bad_signal(fault));
            }
            let sigma = |k: usize| match &channel.sigmas {
                Some(sigmas) => sigmas[k],
                None if request.counts => channel.values[k].re.max(1.0).sqrt(),
                None => request.options.sigma.unwrap_or(scale),
            };
            let values: Vec<Complex> = kept.iter().map(|&k| channel.values[k]).collect();
            let digits = Digits::of_list(&values);
            traces.push(Trace {
                ticks: kept.iter().map(|&k| clock.tick(times[k])).collect(),
                weights: kept.iter().map(|&k| scale / sigma(k)).collect(),
                last_digits: values.iter().map(|&z| digits.error(z) / scale).collect(),
                values: values.iter().map(|z| z / scale).collect(),
            });
        }
        let is_known =
            request.counts || request.options.sigma.is_some() || channels[0].sigmas.is_some();
        Ok(Self { clock, traces, parts, baseline, scale, sigma: is_known.then_some(1.0) })
    }

    pub(super) fn len(&self) -> usize {
        self.traces.iter().map(|trace| trace.values.len()).sum()
    }

    /// The values that are left for the modes, once each channel has its baseline.
    pub(super) fn entries(&self) -> usize {
        self.len() - self.baseline * self.traces.len()
    }

    /// The most terms whose parameters leave so many entries.
    pub(super) fn determined_terms(&self, spare: usize) -> usize {
        let times = self.clock.ticks.times.len().saturating_sub(self.baseline);
        let channels = self.traces.len();
        // Values that are repeated at one time measure the noise, and determine nothing more.
        let distinct = times * channels;
        distinct.min(self.entries() - spare) / (channels + 1)
    }

    /// The multiplications in a pass with so many columns.
    pub(super) fn work(&self, columns: usize) -> usize {
        self.parts * self.len() * (columns + 1).pow(2)
    }

    /// The norm of what rounding alone can leave of the weighted values.
    pub(super) fn rounding_of_values(&self) -> f64 {
        rounding(4) * self.norm()
    }

    /// The same for a fit of norm 1, whose phases lose more with each step.
    pub(super) fn rounding(&self) -> f64 {
        self.rounding_of_values() + rounding(self.clock.ticks.times.len())
    }

    pub(super) fn noise(&self) -> Noise {
        let channels = self.traces.len();
        let last_digits = self.traces.iter().flat_map(|trace| {
            trace.last_digits.iter().zip(&trace.weights).map(|(error, weight)| error * weight)
        });
        let looks = self.clock.ticks.frequencies() * channels as f64;
        let mut noise =
            Noise::of_signal(self.parts, self.entries(), channels + 1, looks, self.rounding());
        noise.sigma = self.sigma;
        noise.with_last_digits(last_digits)
    }

    /// Divides the weights by a number.
    pub(super) fn rescale(&mut self, divisor: f64) {
        for weight in self.traces.iter_mut().flat_map(|trace| &mut trace.weights) {
            *weight /= divisor;
        }
        self.sigma = self.sigma.map(|sigma| sigma / divisor);
    }

    /// The norm of the weighted values.
    pub(super) fn norm(&self) -> f64 {
        let weighted = |trace: &Trace| {
            let squares = trace.values.iter().zip(&trace.weights).map(|(z, w)| (z * w).norm_sqr());
            squares.sum::<f64>()
        };
        self.traces.iter().map(weighted).sum::<f64>().sqrt()
    }

    /// The norm of weighted errors, one channel after another, without those weights.
    pub(super) fn plain_norm(&self, errors: &[Complex]) -> f64 {
        let weights = self.traces.iter().flat_map(|trace| &trace.weights);
        errors.iter().zip(weights).map(|(z, w)| (z / w).norm_sqr()).sum::<f64>().sqrt()
    }

    /// The same, relative to the values.
    pub(super) fn plain_residual(&self, errors: &[Complex]) -> f64 {
        let values = self.traces.iter().flat_map(|trace| &trace.values);
        let norm = values.map(Complex::norm_sqr).sum::<f64>().sqrt();
        self.plain_norm(errors) / norm.max(f64::MIN_POSITIVE)
    }
}

impl Trace {
    pub(super) fn least_weight(&self) -> f64 {
        self.weights.iter().copied().fold(f64::INFINITY, f64::min)
    }
}
