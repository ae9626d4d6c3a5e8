//! The fits behind the ladder, and the moves that add to them.
//!
//! A fit is pruned, to see whether it needs its last term, and grown, to see whether it needs another.
//! Either may improve a rung that was a local minimum, which is then due for both again.

use std::collections::{BTreeMap, BTreeSet};

use super::ladder::Ladder;
use crate::error::Error;
use crate::fit::Fitter;
use crate::model::Fitted;
use crate::refine::Stall;

pub(crate) struct Fits<'a> {
    pub(crate) fitter: Fitter<'a>,
    pub(crate) ladder: Ladder<'a>,
    best: BTreeMap<usize, Foothold>,
    /// The ranks that were fitted from a guess.
    pub(super) guessed: BTreeSet<usize>,
    /// Once it is set, no fit with so many modes gives way to one with others.
    pub(super) pinned: Option<usize>,
}

/// The best fit of a rank, and what has been done with it.
struct Foothold {
    fitted: Fitted,
    is_pruned: bool,
    is_grown: bool,
}

impl<'a> Fits<'a> {
    /// From the fit with no term.
    pub(crate) fn new(fitter: Fitter<'a>, empty: Fitted) -> Self {
        let ladder = Ladder::new(fitter.noise, fitter.options.false_alarm());
        let mut fits =
            Self { fitter, ladder, best: BTreeMap::new(), guessed: BTreeSet::new(), pinned: None };
        fits.keep(empty);
        fits
    }

    pub(crate) fn fitted(&self, r: usize) -> &Fitted {
        &self.best[&r].fitted
    }

    pub(super) fn cancels(&self, r: usize) -> bool {
        self.fitter.norm.overlaps(&self.fitted(r).model).cancel()
    }

    /// Keeps a fit if it is the best of its rank, and returns that rank.
    pub(super) fn offer(&mut self, fitted: Fitted) -> usize {
        match self.best.get(&fitted.rank()) {
            Some(old) if !self.is_better(&fitted, &old.fitted) => fitted.rank(),
            _ => self.keep(fitted),
        }
    }

    pub(super) fn keep(&mut self, fitted: Fitted) -> usize {
        let r = fitted.rank();
        let is_alike =
            |old: &&Foothold| !Stall::EARLY.is_progress(old.fitted.residual, fitted.residual);
        let old = self.best.get(&r).filter(is_alike);
        let (is_pruned, is_grown) =
            old.map_or((r == 0, false), |old| (old.is_pruned, old.is_grown));
        self.ladder.insert(self.fitter.rung(&fitted));
        self.best.insert(r, Foothold { fitted, is_pruned, is_grown });
        r
    }

    /// Of two exact fits, the one whose terms cancel less is better.
    fn is_better(&self, new: &Fitted, old: &Fitted) -> bool {
        let bulk = |fitted: &Fitted| -> f64 {
            self.fitter.norm.overlaps(&fitted.model).sizes.iter().map(|c| c.norm_sqr()).sum()
        };
        let is_pinned = |fitted: &Fitted| self.pinned == Some(self.fitter.modes(fitted));
        if is_pinned(old) && !is_pinned(new) {
            return false;
        }
        if self.fitter.noise.is_exact(new.residual.max(old.residual)) {
            return bulk(new) < bulk(old);
        }
        new.residual < old.residual
    }

    pub(super) fn guess(&mut self, r: usize) -> Result<usize, Error> {
        self.guessed.insert(r);
        let fitted = self.fitter.guessed(r, 0)?;
        Ok(self.offer(fitted))
    }

    /// Fits the r most useful terms of a longer fit.
    pub(super) fn shorten(&mut self, longer: usize, r: usize) -> Result<usize, Error> {
        let fitted = self.fitter.pruned(&self.best[&longer].fitted, r)?;
        Ok(self.offer(fitted))
    }

    /// Fits r without its last term, or its last pair, unless a flattening shows that it needs them.
    /// Tells whether that was still to do.
    pub(super) fn prune(&mut self, r: usize) -> Result<bool, Error> {
        let is_due =
            self.best.get_mut(&r).is_some_and(|at| !std::mem::replace(&mut at.is_pruned, true));
        if is_due && !self.ladder.is_beyond_doubt(r, self.fitter.guesses.least_residual(r - 1)) {
            self.shorten(r, r - 1)?;
            if self.fitter.is_paired() && !self.fitted(r).model.is_real() {
                self.shorten(r, r - 2)?;
            }
        }
        Ok(is_due)
    }

    /// The same for one more term, or one more pair. One mode past those that are asked for is enough.
    pub(super) fn grow(&mut self, r: usize) -> Result<bool, Error> {
        let is_past =
            |modes| self.best.get(&r).is_some_and(|at| self.fitter.modes(&at.fitted) > modes);
        if self.fitter.options.modes.is_some_and(is_past) {
            return Ok(false);
        }
        let is_due =
            self.best.get_mut(&r).is_some_and(|at| !std::mem::replace(&mut at.is_grown, true));
        for (domain, terms) in self.fitter.growths() {
            if is_due && r + terms <= self.fitter.guesses.most_terms() {
                let longer = self.fitter.grown(&self.best[&r].fitted, domain)?;
                self.offer(longer);
            }
        }
        Ok(is_due)
    }

    /// Returns the rank, which is lower if a weight would not stay positive.
    pub(super) fn polish(&mut self, r: usize) -> Result<usize, Error> {
        if r == 0 || self.fitter.noise.is_exact(self.fitted(r).residual) {
            return Ok(r);
        }
        // The last steps gain digits of the terms that the residual is too flat to show.
        let polished = self.fitter.polished(&self.best[&r].fitted)?;
        Ok(if polished.rank() == r { self.keep(polished) } else { self.offer(polished) })
    }

    /// Restarts the fit of rank r, which should have `wanted` terms, while it falls short. Returns the
    /// rank of the best. Each start is the same however many follow, so more never give a worse fit.
    pub(super) fn restart(
        &mut self,
        mut r: usize,
        wanted: usize,
        most: usize,
        falls_short: impl Fn(&mut Self, usize) -> Result<bool, Error>,
    ) -> Result<usize, Error> {
        let mut has_helped = true;
        let mut guesses = 0;
        for start in 0..self.fitter.starts(wanted).min(most) {
            if !falls_short(self, r)? {
                break;
            }
            let best = self.fitted(r).clone();
            // The best fit is mended for as long as that helps, and now and then in any case.
            let mends =
                (has_helped || start % 4 == 3) && !self.fitter.noise.is_exact(best.residual);
            let next = if mends {
                self.fitter.mended(&best, wanted, start - guesses)?
            } else {
                guesses += 1;
                self.fitter.guessed(wanted, guesses)?
            };
            has_helped = Stall::EARLY.is_progress(best.residual, next.residual);
            if self.is_better(&next, &best) {
                r = self.offer(next);
                r = self.polish(r)?;
            }
        }
        Ok(r)
    }
}
