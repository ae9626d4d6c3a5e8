//! The fit to a signal, ready to be written.

use std::f64::consts::TAU;

use crate::report::{Finding, Rung, Stats};

/// A number and its standard error. In JSON it is a pair.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The number.
    pub value: f64,
    /// There is none if nothing measures the noise, or if the data does not determine the number.
    pub error: Option<f64>,
}

/// A·s^power·exp(−rate·s)·cos(2π·frequency·s + phase), at the time s after the origin. For complex
/// data, exp(i·…) takes the place of the cosine.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Mode {
    /// The reciprocal of the lifetime. It is negative for growth.
    pub rate: Estimate,
    /// In cycles for each unit of time. For a decay it is exactly 0, and A has a sign.
    pub frequency: Estimate,
    /// A, in each channel.
    pub amplitudes: Vec<Estimate>,
    /// The same for the phase, in radians.
    pub phases: Vec<Estimate>,
    /// It is 0, except in a degenerate fit: m modes that merge have one rate, and the powers below m.
    pub power: usize,
    /// Whether one sample alone shows it.
    #[doc(hidden)]
    pub is_lone: bool,
}

/// All that is written of the fit.
#[derive(Clone, Debug, Default)]
pub struct Modes {
    /// The name of the times, perhaps with a unit in brackets.
    pub time_name: String,
    /// That of each channel.
    pub channels: Vec<String>,
    /// Whether the data is complex.
    pub is_complex: bool,
    /// By rising frequency, and then rate.
    pub modes: Vec<Mode>,
    /// For each channel, the real parts of the coefficients of the powers of s.
    pub baselines: Vec<Vec<Estimate>>,
    /// Their imaginary parts.
    pub imaginary_baselines: Vec<Vec<Estimate>>,
    /// Whether a mode has merged with the baseline, and raised its degree.
    pub has_longer_baseline: bool,
    /// The time at which s is 0.
    pub origin: f64,
    /// `good`, `poor` or `degenerate`.
    pub fit: &'static str,
    /// What that rests on.
    pub finding: Finding,
    /// Relative, in the plain 2-norm.
    pub residual: f64,
    /// The root mean square of the noise in a value.
    pub noise: Option<f64>,
    /// Whether the noise was found to grow with the values, and they were weighted by it.
    pub has_uneven_noise: bool,
    /// Whether each channel was weighted by its own noise.
    pub has_unequal_channels: bool,
    /// The fits that were tried.
    pub ladder: Vec<Rung>,
    /// The work that it took.
    pub stats: Option<Stats>,
}

impl serde::Serialize for Estimate {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (self.value, self.error).serialize(serializer)
    }
}

impl Modes {
    /// The real and the imaginary part of the fit to a channel, at a time.
    pub fn at(&self, channel: usize, time: f64) -> [f64; 2] {
        let s = time - self.origin;
        let polynomial = |p: &[Estimate]| p.iter().rfold(0.0, |sum, c| sum * s + c.value);
        let mut re = polynomial(&self.baselines[channel]);
        let mut im = polynomial(&self.imaginary_baselines[channel]);
        for mode in &self.modes {
            let envelope = s.powi(mode.power as i32) * (-mode.rate.value * s).exp();
            let size = mode.amplitudes[channel].value * envelope;
            let (sine, cosine) =
                (TAU * mode.frequency.value * s + mode.phases[channel].value).sin_cos();
            re += size * cosine;
            im += size * sine;
        }
        [re, if self.is_complex { im } else { 0.0 }]
    }
}
