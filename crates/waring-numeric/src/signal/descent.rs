//! The exponents of a signal as a least-squares problem.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use super::basis::Basis;
use super::linearised::Linearised;
use super::samples::Samples;
use super::solution::Solution;
use crate::error::Error;
use crate::progress::Progress;
use crate::refine::Stall;
use crate::refine::levenberg::{self, Descent, Objective, Step};

/// A solution, with its linear model once that is needed.
pub(super) struct Point {
    pub(super) solution: Solution,
    linearised: OnceCell<Linearised>,
}

/// How far a descent goes.
#[derive(Clone, Copy)]
pub(super) enum Accuracy {
    /// To compare fits: within a fifth of a standard error, which is 0.04 in χ².
    ToCompare,
    /// To report one: within a millionth.
    ToReport,
}

#[derive(Clone, Copy)]
pub(super) struct Exponents<'a> {
    pub(super) samples: &'a Samples,
    pub(super) progress: &'a Progress<'a>,
    /// The multiplications in all passes over the samples so far.
    pub(super) spent: &'a Cell<usize>,
    pub(super) is_positive: bool,
    pub(super) accuracy: Accuracy,
}

impl Point {
    pub(super) fn linearised(&self, samples: &Samples) -> &Linearised {
        self.linearised.get_or_init(|| Linearised::new(&self.solution, samples.clock.span()))
    }
}

impl Exponents<'_> {
    pub(super) fn point(&self, mut basis: Basis) -> Rc<Point> {
        // The polynomial of merged modes may have any signs.
        let is_positive = self.is_positive && basis.modes().all(|b| basis.blocks[b].powers == 1);
        if is_positive {
            for block in &mut basis.blocks {
                block.exponent.re = block.exponent.re.min(0.0);
            }
        }
        self.spent.set(self.spent.get() + self.samples.work(basis.width));
        let solution = Solution::new(self.samples, basis, is_positive);
        Rc::new(Point { solution, linearised: OnceCell::new() })
    }

    pub(super) fn descend(
        &self,
        from: Rc<Point>,
        stall: Stall,
        steps: &mut usize,
    ) -> Result<Descent<Rc<Point>>, Error> {
        levenberg::descend(self, from, self.samples.rounding(), stall, steps)
    }

    /// The best that is downhill from these exponents.
    pub(super) fn refined(&self, basis: Basis) -> Result<Rc<Point>, Error> {
        Ok(self.descend(self.point(basis), Stall::HARDLY, &mut 0)?.point)
    }

    /// The change of λ beyond which a mode leaves its linear model: the reciprocal of its duration. A
    /// mode that only one sample sees has none, so it may at most treble.
    fn reach(&self, solution: &Solution, b: usize) -> f64 {
        let span = self.samples.clock.span();
        let channels = 0..solution.channels.len();
        let square =
            |power| channels.clone().map(|c| solution.square(self.samples, c, b, power)).sum();
        let (of_mode, of_derivative): (f64, f64) = (square(0), square(1));
        let duration = span * (of_derivative / of_mode).sqrt();
        duration.recip().min(2.0 * (solution.basis.blocks[b].exponent.norm() + span.recip()))
    }
}

impl Objective for Exponents<'_> {
    type Point = Rc<Point>;
    type Direction = Vec<f64>;
    const LEAST_DAMPING: f64 = f64::EPSILON * f64::EPSILON;

    fn distance(point: &Rc<Point>) -> f64 {
        point.solution.residual
    }

    fn step(&self, from: &Rc<Point>, damping: f64) -> Result<Step<Vec<f64>>, Error> {
        self.progress.report("refining", 0, 1)?;
        let linearised = from.linearised(self.samples);
        let share = match self.accuracy {
            Accuracy::ToCompare => 0.2,
            Accuracy::ToReport => 1e-6,
        };
        let deviation =
            from.solution.residual / from.solution.freedom(self.samples).max(1.0).sqrt();
        if linearised.gain().sqrt() <= share * deviation {
            return Ok(Step { direction: vec![], promised: 0.0, length: 0.0 });
        }
        Ok(linearised.step(damping))
    }

    fn moved(&self, from: &Rc<Point>, direction: &Vec<f64>) -> Result<Rc<Point>, Error> {
        let mut basis = from.solution.basis.clone();
        for b in basis.modes() {
            let change = basis.read(b, direction, basis.parameter(b));
            let share = (self.reach(&from.solution, b) / change.norm()).min(1.0);
            if change.is_finite() {
                let moved = basis.blocks[b].exponent + change * share;
                basis.blocks[b].exponent = self.samples.clock.within_reach(moved);
            }
        }
        Ok(self.point(basis))
    }
}
