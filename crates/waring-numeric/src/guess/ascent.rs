//! Ascent on the unit sphere from many starts at once, so that the work is matrix products.
//!
//! Each start takes the steps of Barzilai and Borwein, which guess the curvature from the last two
//! gradients. They cost what a step of the power method does, and need far fewer.

use faer::Mat;

use crate::dense;
use crate::error::Error;
use crate::scalar::Scalar;

/// The most that one step turns a vector.
const MAX_TURN: f64 = 0.5;

/// A step that loses height is taken back if it turned by more than this. Shorter ones may lose.
const RASH_TURN: f64 = 0.05;

/// The factor by which a step grows where the curvature is not that of a peak, and shrinks after a
/// rash one.
const STRIDE_FACTOR: f64 = 3.0;

/// When a start stops.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// The size of the slope, relative to the height.
    pub(super) accuracy: f64,
    pub(super) steps: usize,
}

/// Where a start ended.
pub(super) struct Peak<S> {
    pub(super) vector: Vec<S>,
    pub(super) height: f64,
}

struct Climber<S> {
    at: Peak<S>,
    /// The gradient there, along the sphere.
    slope: Vec<S>,
    /// The multiple of the slope to add next.
    stride: f64,
}

/// Climbs a homogeneous function h from each column of `starts`. For unit columns x, `gradients`
/// gives columns g that point up the gradient and have xᴴg = h(x).
pub(super) fn climb<S: Scalar>(
    starts: Mat<S>,
    effort: Effort,
    gradients: impl Fn(&Mat<S>) -> Result<Mat<S>, Error>,
) -> Result<Vec<Peak<S>>, Error> {
    let starts = dense::unit_columns(starts);
    let first = gradients(&starts)?;
    let start = |j| Climber::new(starts.col_as_slice(j), first.col_as_slice(j));
    let mut climbers: Vec<_> = (0..starts.ncols()).map(start).collect();
    for _ in 0..effort.steps {
        let mut moving: Vec<_> =
            climbers.iter_mut().filter(|c| !c.is_done(effort.accuracy)).collect();
        if moving.is_empty() {
            break;
        }
        let next = Mat::from_fn(starts.nrows(), moving.len(), |i, j| moving[j].next(i));
        let next = dense::unit_columns(next);
        let there = gradients(&next)?;
        for (j, climber) in moving.iter_mut().enumerate() {
            climber.step_to(Climber::new(next.col_as_slice(j), there.col_as_slice(j)));
        }
    }
    Ok(climbers.into_iter().map(|climber| climber.at).collect())
}

/// The peaks' vectors, as columns.
pub(super) fn vectors<S: Scalar>(n: usize, peaks: &[Peak<S>]) -> Mat<S> {
    Mat::from_fn(n, peaks.len(), |i, j| peaks[j].vector[i])
}

impl<S: Scalar> Climber<S> {
    /// Its stride is that of the power method.
    fn new(x: &[S], gradient: &[S]) -> Self {
        let height = dense::dot(x, gradient);
        let mut slope = gradient.to_vec();
        dense::add_multiple(&mut slope, -height, x);
        let at = Peak { vector: x.to_vec(), height: height.real_part() };
        let mut climber = Self { at, slope, stride: 0.0 };
        climber.set_stride(dense::norm(gradient).recip());
        climber
    }

    fn set_stride(&mut self, stride: f64) {
        self.stride = stride.min(MAX_TURN / dense::norm(&self.slope));
    }

    fn is_done(&self, accuracy: f64) -> bool {
        !self.stride.is_finite() || dense::norm(&self.slope) <= accuracy * self.at.height.abs()
    }

    fn next(&self, i: usize) -> S {
        self.at.vector[i] + self.slope[i].scaled(self.stride)
    }

    fn step_to(&mut self, mut next: Self) {
        let steepness = dense::norm(&self.slope);
        if next.at.height < self.at.height && self.stride * steepness > RASH_TURN {
            self.stride /= STRIDE_FACTOR;
            return;
        }
        // The share of the slope that the step used up. It would be 1 for the best stride.
        let used = 1.0 - dense::dot(&self.slope, &next.slope).real_part() / (steepness * steepness);
        next.set_stride(if used > 0.0 { self.stride / used } else { self.stride * STRIDE_FACTOR });
        *self = next;
    }
}
