//! The best amplitudes for given exponents, from one pass over the samples.

use std::ops::Range;

use super::basis::{Basis, write_parts};
use super::nonnegative::Combination;
use super::samples::{Samples, Trace};
use super::triangle::Triangle;
use crate::dense;
use crate::scalar::Complex;
use crate::waves::waves;

/// The samples that are taken at once. Their columns stay in the cache, and their waves keep their digits.
const BATCH: usize = 128;

pub(super) struct Solution {
    pub(super) basis: Basis,
    pub(super) channels: Vec<Projected>,
    /// The weighted norm of what is left.
    pub(super) residual: f64,
}

/// One channel.
pub(super) struct Projected {
    /// Of the columns of the basis, and then the values.
    pub(super) triangle: Triangle,
    pub(super) amplitudes: Combination,
}

impl Solution {
    /// If amplitudes must be positive, a mode that no channel has is left out.
    pub(super) fn new(samples: &Samples, basis: Basis, is_positive: bool) -> Self {
        let mut channels = Vec::new();
        for trace in &samples.traces {
            let triangle = triangle(trace, &basis, samples.parts);
            let amplitudes = if is_positive {
                Combination::nonnegative(&triangle, basis.blocks[0].powers, basis.linear)
            } else {
                Combination::free(&triangle, basis.linear)
            };
            channels.push(Projected { triangle, amplitudes });
        }
        let is_idle = |b: usize| {
            let lacks =
                |channel: &Projected| !channel.amplitudes.used.contains(&basis.column(b, 0));
            is_positive && b > 0 && channels.iter().all(lacks)
        };
        if basis.modes().any(is_idle) {
            let kept = (0..basis.blocks.len()).filter(|&b| !is_idle(b)).map(|b| basis.blocks[b]);
            return Self::new(samples, Basis::new(kept.collect(), samples.clock.span()), true);
        }
        let residual = channels.iter().map(|channel| channel.amplitudes.square).sum::<f64>().sqrt();
        Self { basis, channels, residual }
    }

    /// That of a power of a block, in a channel.
    pub(super) fn amplitude(&self, channel: usize, b: usize, power: usize) -> Complex {
        let coefficients = &self.channels[channel].amplitudes.coefficients;
        self.basis.read(b, coefficients, self.basis.column(b, power))
    }

    /// What stands for the weighted function Σ cₖ·τᵏ·exp(λt) of a block in a channel, or for its real part.
    pub(super) fn image(
        &self,
        channel: usize,
        b: usize,
        coefficients: impl IntoIterator<Item = (usize, Complex)>,
    ) -> Vec<f64> {
        let triangle = &self.channels[channel].triangle;
        let mut image = vec![0.0; triangle.order];
        for (power, c) in coefficients {
            let parts = &[c.re, c.im][..self.basis.blocks[b].parts];
            for (j, &x) in (self.basis.column(b, power)..).zip(parts) {
                dense::add_multiple(&mut image, x, triangle.column(j));
            }
        }
        image
    }

    /// The squared norm of a weighted τᵏ·exp(λt) in a channel, with its imaginary part.
    pub(super) fn square(&self, samples: &Samples, channel: usize, b: usize, power: usize) -> f64 {
        let first = self.basis.column(b, power);
        let columns = first..first + self.basis.blocks[b].parts / samples.parts;
        columns.map(|j| dense::norm(self.channels[channel].triangle.column(j)).powi(2)).sum()
    }

    /// The model at each tick of a channel.
    pub(super) fn values(&self, samples: &Samples, channel: usize) -> Vec<Complex> {
        let ticks = &samples.traces[channel].ticks;
        let span = samples.clock.span();
        let mut values = vec![Complex::ZERO; ticks.len()];
        for (b, block) in self.basis.blocks.iter().enumerate() {
            let anchor = self.basis.anchor(b);
            for power in 0..block.powers {
                let amplitude = self.amplitude(channel, b, power);
                for (values, ticks) in values.chunks_mut(BATCH).zip(ticks.chunks(BATCH)) {
                    let waves = waves(block.exponent, anchor, ticks).zip(ticks);
                    for (value, (wave, tick)) in values.iter_mut().zip(waves) {
                        let factor = if power == 0 {
                            1.0
                        } else {
                            ((tick - anchor) / span).powi(power as i32)
                        };
                        *value += amplitude * wave * factor;
                    }
                }
            }
        }
        if samples.parts == 1 {
            for value in &mut values {
                value.im = 0.0;
            }
        }
        values
    }

    /// The weighted values less the model, for each channel.
    pub(super) fn errors(&self, samples: &Samples) -> Vec<Vec<Complex>> {
        let mut all = Vec::new();
        for (channel, trace) in samples.traces.iter().enumerate() {
            let mut errors = self.values(samples, channel);
            for ((error, value), weight) in errors.iter_mut().zip(&trace.values).zip(&trace.weights)
            {
                *error = (value - *error) * weight;
            }
            all.push(errors);
        }
        all
    }

    /// The real numbers in the data that the parameters do not take up.
    pub(super) fn freedom(&self, samples: &Samples) -> f64 {
        let amplitudes: usize = self.channels.iter().map(|c| c.amplitudes.used.len()).sum();
        let exponents = self.basis.width - self.basis.linear;
        (samples.parts * samples.len()) as f64 - (amplitudes + exponents) as f64
    }
}

fn triangle(trace: &Trace, basis: &Basis, parts: usize) -> Triangle {
    // A ridge at the level of rounding keeps the amplitudes of equal modes finite.
    let ridge = f64::EPSILON * (trace.ticks.len() as f64).sqrt() * trace.least_weight();
    let mut triangle =
        Triangle::diagonal(basis.width + 1, std::iter::repeat_n(ridge, basis.linear));
    let mut columns = Vec::new();
    for batch in batches(trace.ticks.len()) {
        let weights = &trace.weights[batch.clone()];
        let height = parts * batch.len();
        columns.resize(height * triangle.order, 0.0);
        basis.fill(&trace.ticks[batch.clone()], weights, parts, &mut columns);
        let values = trace.values[batch].iter().zip(weights).map(|(z, w)| z * w);
        write_parts(values, weights.len(), &mut columns[height * basis.width..]);
        triangle.absorb(&mut columns);
    }
    triangle
}

fn batches(count: usize) -> impl Iterator<Item = Range<usize>> {
    (0..count).step_by(BATCH).map(move |first| first..count.min(first + BATCH))
}
