//! The modes of a signal in its own units, with their standard errors.

use std::f64::consts::TAU;

use super::descent::Point;
use super::linearised::Differential;
use super::samples::Samples;
use crate::approximation::{Finding, Fit, Rung};
use crate::error::Error;
use crate::scalar::{Complex, Scalar};

/// A number, and its standard error if anything measures the noise.
pub type Estimate = (f64, Option<f64>);

/// A·s^power·exp(−rate·s + i·(2π·frequency·s + phase)) at the time s after the origin, or its real part.
#[derive(Clone, Debug)]
pub struct Mode {
    /// Below 0 for growth.
    pub rate: Estimate,
    /// Exactly 0 for a decay, whose A has a sign.
    pub frequency: Estimate,
    /// 0, unless modes have merged.
    pub power: usize,
    /// Whether one sample alone shows it, which leaves its rate unknown.
    pub is_lone: bool,
    /// A, in each channel.
    pub amplitudes: Vec<Estimate>,
    /// The same, in radians.
    pub phases: Vec<Estimate>,
}

/// The fit to a signal.
#[derive(Clone, Debug)]
pub struct Modes {
    /// By rising frequency, then rate, then power.
    pub modes: Vec<Mode>,
    /// For each channel and each power of s, the real and the imaginary part of its coefficient.
    pub baselines: Vec<Vec<[Estimate; 2]>>,
    /// Whether the data is.
    pub is_complex: bool,
    /// The time at which s is 0.
    pub origin: f64,
    /// The verdict.
    pub fit: Fit,
    /// What it rests on.
    pub finding: Finding,
    /// Relative, in the plain 2-norm.
    pub residual: f64,
    /// The root mean square of the noise in a value, if the residual measures it.
    pub noise: Option<f64>,
    /// Whether the noise was found to grow with the values, and they were weighted by it.
    pub has_uneven_noise: bool,
    /// Whether each channel was weighted by its own noise.
    pub has_unequal_channels: bool,
    /// The fits that were tried.
    pub ladder: Vec<Rung>,
}

/// A solution, as seen from an origin.
pub(super) struct Statement<'a> {
    samples: &'a Samples,
    point: &'a Point,
    pub(super) origin: f64,
    /// The standard deviation of each real number in a weighted value.
    sigma: Option<f64>,
}

impl<'a> Statement<'a> {
    /// From the time 0, unless the data starts further from that than it lasts, or an amplitude there
    /// is past floating point.
    pub(super) fn new(samples: &'a Samples, point: &'a Point) -> Result<Self, Error> {
        let solution = &point.solution;
        let freedom = solution.freedom(samples);
        let known = samples.sigma.map(|sigma| sigma / (samples.parts as f64).sqrt());
        let left = solution.residual.max(samples.rounding());
        let measured = (freedom > 0.0).then(|| left / freedom.sqrt());
        let clock = &samples.clock;
        let is_near = clock.start.abs() <= clock.span() * clock.step;
        for origin in is_near.then_some(0.0).into_iter().chain([clock.start]) {
            let statement = Self { samples, point, origin, sigma: known.or(measured) };
            let holds = |b: usize| {
                let factor = statement.factor(b);
                let amplitude = |c| statement.coefficient(c, b, 0).0;
                (factor.norm() > 0.0 || origin == clock.start)
                    && (0..samples.traces.len()).all(|c| amplitude(c).is_finite())
            };
            if solution.basis.modes().all(holds) {
                return Ok(statement);
            }
        }
        Err(Error::Overflow)
    }

    pub(super) fn modes(&self) -> Vec<Mode> {
        let basis = &self.point.solution.basis;
        let powers = |b: usize| (0..basis.blocks[b].powers).map(move |power| self.mode(b, power));
        let mut modes: Vec<Mode> = basis.modes().flat_map(powers).collect();
        let key = |mode: &Mode| (mode.frequency.0, mode.rate.0);
        modes.sort_by(|a, b| key(a).partial_cmp(&key(b)).unwrap_or(std::cmp::Ordering::Equal));
        modes
    }

    pub(super) fn baselines(&self) -> Vec<Vec<[Estimate; 2]>> {
        let parts = |c: usize, power: usize| {
            let (z, of) = self.coefficient(c, 0, power);
            [self.estimate(z.re, &of, Complex::ONE), self.estimate(z.im, &of, -Complex::I)]
        };
        let powers = self.point.solution.basis.blocks[0].powers;
        let baseline = |c| (0..powers).map(|power| parts(c, power)).collect();
        (0..self.samples.traces.len()).map(baseline).collect()
    }

    fn mode(&self, b: usize, power: usize) -> Mode {
        let block = self.point.solution.basis.blocks[b];
        let step = self.samples.clock.step;
        // A cosine is the same with its frequency and its phase negated.
        let sign = if self.samples.parts == 1 { block.exponent.im.signum() } else { 1.0 };
        let of = Differential::of_exponent(b);
        let rate = self.estimate(-block.exponent.re / step, &of, (1.0 / step).into());
        let cycle = TAU * step;
        let frequency = self.estimate(sign * block.exponent.im / cycle, &of, Complex::I / cycle);
        let is_lone = self.samples.clock.is_fleeting(block.exponent)
            && rate.1.is_none_or(|error| error > rate.0.abs());
        let mut mode = Mode { rate, frequency, power, is_lone, amplitudes: vec![], phases: vec![] };
        for c in 0..self.samples.traces.len() {
            let (z, of) = self.coefficient(c, b, power);
            if block.exponent.im == 0.0 && block.parts == 1 {
                mode.amplitudes.push(self.estimate(z.re, &of, Complex::ONE));
                mode.phases.push((0.0, self.sigma.map(|_| 0.0)));
            } else {
                mode.amplitudes.push(self.estimate(z.norm(), &of, z.phase().conj()));
                mode.phases.push(self.estimate(sign * z.arg(), &of, Complex::I * z.finv()));
            }
        }
        mode
    }

    /// The ticks from a block's anchor to the origin.
    fn shift(&self, b: usize) -> f64 {
        let clock = &self.samples.clock;
        (self.origin - clock.start) / clock.step - self.point.solution.basis.anchor(b)
    }

    /// A block's exponential at the origin, in the units of the data.
    fn factor(&self, b: usize) -> Complex {
        (self.point.solution.basis.blocks[b].exponent * self.shift(b)).exp() * self.samples.scale
    }

    /// That of sᵐ·exp(λs) in a channel, by the binomial theorem for τ = (s/step + shift)/span.
    fn coefficient(&self, c: usize, b: usize, m: usize) -> (Complex, Differential) {
        let solution = &self.point.solution;
        let span = self.samples.clock.span();
        let shift = self.shift(b);
        let mut of = Differential { block: b, amplitudes: vec![], exponent: Complex::ZERO };
        let mut value = Complex::ZERO;
        let mut g = self.factor(b) / (span * self.samples.clock.step).power(m);
        for k in m..solution.basis.blocks[b].powers {
            value += g * solution.amplitude(c, b, k);
            of.amplitudes.push((c, k, g));
            g *= shift / span * (k + 1) as f64 / (k + 1 - m) as f64;
        }
        of.exponent = value * shift;
        (value, of)
    }

    /// A value that changes as the real part of a differential times a factor.
    fn estimate(&self, value: f64, of: &Differential, factor: Complex) -> Estimate {
        // The squares in a variance could overflow, in the units of the data.
        let sizes = of.amplitudes.iter().map(|&(.., g)| g).chain([of.exponent]);
        let unit = sizes.map(|g| (g * factor).norm()).fold(f64::MIN_POSITIVE, f64::max);
        let spread =
            self.point.linearised(self.samples).error(&self.point.solution, of, factor / unit);
        let error = self.sigma.map(|sigma| sigma * spread * unit);
        // Adding zero turns −0 into 0.
        (value + 0.0, error.filter(|error| error.is_finite()))
    }
}
