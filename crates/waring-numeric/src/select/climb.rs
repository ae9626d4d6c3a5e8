//! The fits behind the ladder, and the moves that add to them.
//!
//! A rank that is chosen is pruned, to see whether it needs its last term, and grown, to see whether
//! it needs another. Either may improve a rung that was a local minimum, which is then due for both
//! again. So the choice rests on its neighbours' best fits.

use std::collections::{BTreeMap, BTreeSet};

use super::ladder::Ladder;
use crate::error::Error;
use crate::fit::Fitter;
use crate::flatten::Proposal;
use crate::model::Fitted;
use crate::options::Options;
use crate::refine::Stall;

/// The climb ends when this many steps in a row gain nothing.
const PATIENCE: usize = 3;

/// Or when one takes less than this share of the squared residual. A few such cannot hide each other.
const SLIVER: f64 = 0.05;

/// A descent that runs into a wall ends with a condition above this, as few sound fits do.
const DOUBTFUL: f64 = 1e3;

pub(crate) struct Climb<'a> {
    pub(crate) fitter: Fitter<'a>,
    pub(crate) ladder: Ladder,
    pub(super) options: &'a Options,
    footholds: BTreeMap<usize, Foothold>,
}

/// The best fit of a rank, and what has been done with it.
struct Foothold {
    fitted: Fitted,
    is_pruned: bool,
    is_grown: bool,
}

impl<'a> Climb<'a> {
    /// From the fit with no term.
    pub(crate) fn new(fitter: Fitter<'a>, options: &'a Options, empty: Fitted) -> Self {
        let ladder = Ladder::new(fitter.problem.noise(), options.false_alarm());
        let mut climb = Self { fitter, ladder, options, footholds: BTreeMap::new() };
        climb.offer(empty);
        climb
    }

    pub(crate) fn fitted(&self, r: usize) -> &Fitted {
        &self.footholds[&r].fitted
    }

    pub(crate) fn fits(&self) -> impl Iterator<Item = &Fitted> {
        self.footholds.values().map(|foothold| &foothold.fitted)
    }

    /// Keeps a fit if it is the best of its rank, and returns that rank.
    pub(super) fn offer(&mut self, fitted: Fitted) -> usize {
        let r = fitted.rank();
        let mut foothold = Foothold { fitted, is_pruned: r == 0, is_grown: false };
        if let Some(old) = self.footholds.get(&r) {
            if !self.is_better(&foothold.fitted, &old.fitted) {
                return r;
            }
            if !Stall::EARLY.is_progress(old.fitted.residual, foothold.fitted.residual) {
                foothold.is_pruned = old.is_pruned;
                foothold.is_grown = old.is_grown;
            }
        }
        self.ladder.insert(self.fitter.problem.rung(&foothold.fitted));
        self.footholds.insert(r, foothold);
        r
    }

    /// Of two exact fits, the one whose terms cancel less is better.
    fn is_better(&self, new: &Fitted, old: &Fitted) -> bool {
        let bulk = |fitted: &Fitted| -> f64 {
            self.fitter.problem.overlaps(&fitted.model).sizes.iter().map(|c| c.norm_sqr()).sum()
        };
        if self.ladder.noise.is_exact(new.residual.max(old.residual)) {
            return bulk(new) < bulk(old);
        }
        new.residual < old.residual
    }

    /// The rank that the data singles out.
    pub(super) fn choose(&mut self) -> Result<usize, Error> {
        loop {
            let choice = self.confirm()?;
            if self.is_final(choice) {
                break;
            }
            let is_at_rest = self.is_at_rest(choice)?;
            let Some(proposals) = self.fitter.problem.propose(is_at_rest)? else { break };
            self.follow(proposals)?;
        }
        let mut doubted = BTreeSet::new();
        loop {
            let choice = self.confirm()?;
            if !self.is_final(choice) && self.look_ahead(choice)? {
                continue;
            }
            if !doubted.insert(choice) {
                return Ok(choice);
            }
            // Terms that the data hardly holds in place may be making up for a local minimum, here or
            // in the fit that they were compared with.
            self.polish(choice)?;
            let is_doubtful = |climb: &mut Self, _| {
                let is_compared =
                    climb.confirm()? == choice && climb.ladder.below(choice) + 1 == choice;
                Ok(is_compared
                    && climb.fitter.problem.condition(&climb.fitted(choice).model)? > DOUBTFUL)
            };
            if choice > 1 {
                self.restart(self.ladder.below(choice), choice - 1, PATIENCE, is_doubtful)?;
                self.restart(choice, choice, PATIENCE, is_doubtful)?;
            }
        }
    }

    pub(super) fn cancels(&self, r: usize) -> bool {
        self.fitter.problem.overlaps(&self.fitted(r).model).cancel()
    }

    /// Fits the neighbours of r until they show whether it is the choice.
    pub(super) fn examine(&mut self, r: usize) -> Result<(), Error> {
        self.prune(r)?;
        self.grow(r)?;
        while self.confirm()? == r && self.look_ahead(r)? {}
        Ok(())
    }

    /// Whether the fit of rank r seems to have come down to white noise.
    fn is_at_rest(&mut self, r: usize) -> Result<bool, Error> {
        if r == 0 || self.is_sliver(self.ladder.below(r), r) {
            return Ok(false);
        }
        self.grow(r)?;
        Ok(self.ladder.ends_a_cliff(r) && !self.ladder.has_more(r))
    }

    fn is_sliver(&self, shorter: usize, longer: usize) -> bool {
        (self.fitted(longer).residual / self.fitted(shorter).residual).powi(2) > 1.0 - SLIVER
    }

    /// Whether there is nothing for further terms to fit.
    fn is_final(&self, r: usize) -> bool {
        self.ladder.noise.is_exact(self.fitted(r).residual) || self.diverges(r)
    }

    /// Whether a fit was stopped on its way to a limit. Its residual is then neither noise nor terms.
    pub(crate) fn diverges(&self, r: usize) -> bool {
        let fitted = self.fitted(r);
        let is_on_its_way = !fitted.converged && !self.ladder.noise.is_exact(fitted.residual);
        is_on_its_way && self.ladder.noise.is_close(self.ladder.rung(r)) && self.cancels(r)
    }

    /// Fits the proposals that would be chosen if they kept their word, and those that give none.
    fn follow(&mut self, mut proposals: Vec<Proposal>) -> Result<(), Error> {
        loop {
            let choice = self.confirm()?;
            proposals.retain(|proposal| proposal.rank > choice && !self.is_final(choice));
            let hoped = self.ladder.choice_with(&proposals);
            let promising = proposals.iter().position(|proposal| proposal.rank == hoped);
            let blind = proposals.iter().position(|proposal| proposal.noise.is_none());
            let Some(next) = promising.or(blind) else { return Ok(()) };
            let Proposal { rank, noise } = proposals[next];
            proposals.retain(|proposal| proposal.rank != rank);

            let fitted = self.fitter.guessed(rank, 0)?;
            let r = self.offer(fitted);
            let falls_short = |climb: &mut Self, r| {
                Ok(noise.is_some_and(|noise| climb.ladder.falls_short(r, noise)))
            };
            let mut r = self.restart(r, rank, usize::MAX, falls_short)?;
            // With few entries to spare, a close fit may stand out only once its idle terms are gone.
            while r > choice
                && self.ladder.noise.is_close(self.ladder.rung(r))
                && !self.ladder.stands_out(r)
            {
                self.prune(r)?;
                r = self.ladder.below(r);
            }
        }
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
                (has_helped || start % 4 == 3) && !self.ladder.noise.is_exact(best.residual);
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

    /// Returns the rank, which is lower if a weight would not stay positive.
    pub(super) fn polish(&mut self, r: usize) -> Result<usize, Error> {
        let fitted = self.fitted(r).clone();
        if r == 0 || self.ladder.noise.is_exact(fitted.residual) {
            return Ok(r);
        }
        let mut polished = self.fitter.polished(&fitted)?;
        // The last steps gain digits of the terms that the residual is too flat to show.
        if polished.rank() == r {
            polished.residual = polished.residual.min(fitted.residual.next_down());
        }
        Ok(self.offer(polished))
    }

    /// The choice, once it has been pruned.
    fn confirm(&mut self) -> Result<usize, Error> {
        let mut failed = None;
        loop {
            let choice = self.ladder.choice();
            if self.footholds[&choice].is_pruned {
                return Ok(choice);
            }
            // Where one term was idle, many may be.
            let middle = self.ladder.below(choice).midpoint(choice);
            if failed.take().is_some_and(|failed| choice < failed) && middle + 2 < choice {
                let fitted = self.fitted(choice).clone();
                let shorter = self.fitter.pruned(&fitted, middle)?;
                self.offer(shorter);
            } else {
                self.prune(choice)?;
            }
            failed = Some(choice);
        }
    }

    /// Fits r without its last term, or its last pair, unless a flattening shows that it needs them.
    fn prune(&mut self, r: usize) -> Result<(), Error> {
        let Some(foothold) = self.footholds.get_mut(&r).filter(|foothold| !foothold.is_pruned)
        else {
            return Ok(());
        };
        foothold.is_pruned = true;
        let fitted = foothold.fitted.clone();
        if self.ladder.is_beyond_doubt(r, self.fitter.problem.least_residual(r - 1)) {
            return Ok(());
        }
        let has_pairs = self.fitter.is_paired && !fitted.model.is_real();
        for dropped in 1..=1 + usize::from(has_pairs) {
            let shorter = self.fitter.pruned(&fitted, r - dropped)?;
            self.offer(shorter);
        }
        Ok(())
    }

    /// Grows the first of the next few steps from r that has not been. Tells whether there was one.
    fn look_ahead(&mut self, r: usize) -> Result<bool, Error> {
        let longest = self.fitter.growths().len();
        let mut at = r;
        for _ in 0..PATIENCE {
            if !self.footholds[&at].is_grown {
                self.grow(at)?;
                return Ok(true);
            }
            let Some(next) = self.ladder.step_from(at, longest) else { break };
            if self.is_sliver(at, next) {
                break;
            }
            at = next;
        }
        Ok(false)
    }

    fn grow(&mut self, r: usize) -> Result<(), Error> {
        let Some(foothold) = self.footholds.get_mut(&r).filter(|foothold| !foothold.is_grown)
        else {
            return Ok(());
        };
        foothold.is_grown = true;
        let fitted = foothold.fitted.clone();
        for (domain, terms) in self.fitter.growths() {
            if r + terms <= self.fitter.problem.most_terms() {
                let longer = self.fitter.grown(&fitted, domain)?;
                self.offer(longer);
            }
        }
        Ok(())
    }
}
