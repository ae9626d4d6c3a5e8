//! Times, counted in typical steps from the first.

use std::f64::consts::TAU;

use crate::data::ticks::{Ticks, median_step, most_steps};
use crate::error::Error;
use crate::scalar::Complex;

/// Times that are off a grid by at most this share of a step were rounded. They are fitted as given.
const STRAY: f64 = 0.05;

/// After this many lifetimes, a term is lost in the rounding of its first value.
const VANISHED: f64 = 40.0;

/// After this many, a twentieth of it is left.
const FADED: f64 = 3.0;

pub(super) struct Clock {
    pub(super) start: f64,
    pub(super) step: f64,
    /// The distinct times, in steps and in order. There are two or more.
    pub(super) ticks: Ticks,
    /// The error that floating point leaves in one of those.
    rounding: f64,
}

impl Clock {
    /// From times in order.
    pub(super) fn new(mut times: Vec<f64>) -> Result<Self, Error> {
        times.dedup();
        let [start, .., end] = times[..] else {
            return Err(Error::bad_signal("values at two times or more are needed"));
        };
        let median = median_step(&times);
        let steps: f64 = times.windows(2).map(|pair| ((pair[1] - pair[0]) / median).round()).sum();
        let grid = (end - start) / steps;
        let is_near = |time: &f64| {
            let tick = (time - start) / grid;
            (tick - tick.round()).abs() <= STRAY
        };
        let is_on_grid = steps <= most_steps(times.len()) && times.iter().all(is_near);
        let step = if is_on_grid { grid } else { median };
        if !(step.is_normal() && ((end - start) / step) < f64::MAX.powf(0.25)) {
            return Err(Error::bad_signal("the times are too far apart for floating point"));
        }
        let rounding = 4.0 * f64::EPSILON * start.abs().max(end.abs()) / step;
        let rounding = if is_on_grid { rounding } else { 0.0 };
        let mut clock = Self { start, step, ticks: Ticks { times: vec![], is_on_grid }, rounding };
        clock.ticks.times = times.into_iter().map(|time| clock.tick(time)).collect();
        clock.ticks.times.dedup();
        Ok(clock)
    }

    pub(super) fn tick(&self, time: f64) -> f64 {
        let tick = (time - self.start) / self.step;
        if (tick - tick.round()).abs() <= self.rounding { tick.round() } else { tick }
    }

    pub(super) fn span(&self) -> f64 {
        self.ticks.span()
    }

    /// Whether a mode has faded by the second time, or the last but one.
    pub(super) fn is_fleeting(&self, exponent: Complex) -> bool {
        let [first, last] = self.ticks.end_steps();
        !(-FADED / first..=FADED / last).contains(&exponent.re)
    }

    /// The exponent, or the nearest that the times can tell from others.
    pub(super) fn within_reach(&self, exponent: Complex) -> Complex {
        if exponent.is_nan() || !exponent.im.is_finite() {
            return Complex::ZERO;
        }
        let [first, last] = self.ticks.end_steps();
        let turns = if self.ticks.is_on_grid { (exponent.im / TAU).round() } else { 0.0 };
        let re = exponent.re.clamp(-VANISHED / first, VANISHED / last);
        Complex::new(re, exponent.im - TAU * turns)
    }
}
