//! Damped Gauss–Newton (Levenberg–Marquardt) on the distance to data of norm 1.

use crate::error::Error;

const MAX_STEPS: usize = 200;
/// The steps over which a stall is judged.
const STALL_STEPS: usize = 8;
/// A step that moves the sum by less than this is rounding.
const NEGLIGIBLE_STEP: f64 = 4.0 * f64::EPSILON;
/// The most that one successful step divides the damping by.
const DAMPING_RELIEF: f64 = 10.0;
/// The least damping after a failed step, relative to the squared residual.
const DAMPING_AFTER_FAILURE: f64 = 0.01;

/// When to stop short of a stationary point.
#[derive(Clone, Copy)]
pub(crate) struct Stall {
    /// The least share that a few steps must take off the residual.
    gain: f64,
    /// A residual that is small enough.
    enough: f64,
    /// The least share of the squared residual that a step must promise.
    promise: f64,
}

impl Stall {
    /// Where a start is only tried.
    pub(crate) const AT_ONCE: Self = Self { promise: 1e-2, ..Self::EARLY };
    /// Where only a fit near the noise is of interest.
    pub(crate) const EARLY: Self = Self { gain: 1e-2, enough: 0.0, promise: 0.0 };
    /// Where large residuals are compared.
    pub(crate) const LATE: Self = Self { gain: 1e-4, enough: 0.0, promise: 0.0 };
    /// The same, where steps cost next to nothing.
    pub(crate) const HARDLY: Self = Self { gain: 1e-9, enough: 0.0, promise: 0.0 };

    pub(crate) fn is_progress(self, before: f64, after: f64) -> bool {
        after < before * (1.0 - self.gain)
    }

    pub(crate) fn or_promising(self, promise: f64) -> Self {
        Self { promise, ..self }
    }

    pub(crate) fn or_below(self, enough: f64) -> Self {
        Self { enough, ..self }
    }
}

/// A least-squares problem.
pub(crate) trait Objective {
    /// A model with its residual.
    type Point;
    type Direction;
    /// Less damping than this is lost in the rounding of a step.
    const LEAST_DAMPING: f64;

    fn distance(point: &Self::Point) -> f64;
    fn step(&self, from: &Self::Point, damping: f64) -> Result<Step<Self::Direction>, Error>;
    fn moved(&self, from: &Self::Point, direction: &Self::Direction) -> Result<Self::Point, Error>;
}

pub(crate) struct Step<D> {
    pub(crate) direction: D,
    /// What the linear model takes off the squared distance.
    pub(crate) promised: f64,
    /// How far it moves the sum.
    pub(crate) length: f64,
}

pub(crate) struct Descent<P> {
    pub(crate) point: P,
    /// Whether it is stationary, or has next to stopped falling.
    pub(crate) converged: bool,
}

/// Descends from a point, and adds the number of steps tried to `steps`.
pub(crate) fn descend<O: Objective>(
    objective: &O,
    mut point: O::Point,
    rounding: f64,
    stall: Stall,
    steps: &mut usize,
) -> Result<Descent<O::Point>, Error> {
    let mut damping = O::distance(&point).powi(2);
    let mut growth = 2.0;
    let mut history = Vec::new();
    let mut last_length = f64::INFINITY;
    let mut converged = false;
    while history.len() < MAX_STEPS && !converged && O::distance(&point) >= stall.enough {
        let before = O::distance(&point);
        damping = damping.max(O::LEAST_DAMPING);
        let Step { direction, promised, length } = objective.step(&point, damping)?;
        // Near a minimum the residual is flat to rounding, and only shrinking steps show progress.
        let flat = promised <= before * rounding;
        converged = length <= NEGLIGIBLE_STEP || (flat && length >= last_length);
        if converged || promised < stall.promise * before * before {
            break;
        }
        *steps += 1;
        let trial = objective.moved(&point, &direction)?;
        let after = O::distance(&trial);
        if after < before || (flat && after <= before + NEGLIGIBLE_STEP) {
            // Nielsen's rule: the better the linear model predicted the gain, the less damping.
            let gain = if flat { 1.0 } else { (before * before - after * after) / promised };
            damping *= (1.0 - (2.0 * gain - 1.0).powi(3)).max(DAMPING_RELIEF.recip());
            point = trial;
            growth = 2.0;
            last_length = length;
            converged = flat && before <= rounding;
        } else {
            damping = (damping * growth).max(DAMPING_AFTER_FAILURE * before * before);
            growth *= 2.0;
            converged = flat;
        }
        history.push(before);
        let earlier = history.len().checked_sub(STALL_STEPS).map(|k| history[k]);
        let gain = earlier.map_or(1.0, |earlier| 1.0 - O::distance(&point) / earlier);
        if !flat && gain < stall.gain {
            converged = gain < Stall::LATE.gain;
            break;
        }
    }
    Ok(Descent { point, converged })
}
