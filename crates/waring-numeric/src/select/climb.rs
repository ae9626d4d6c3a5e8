//! The one loop: start from what the flattenings propose, and fit every rung that could change the
//! ladder's choice.

use std::collections::BTreeSet;

use super::fits::Fits;
use crate::error::Error;
use crate::flatten::Proposal;
use crate::model::SINGULAR;

/// The climb ends when this many steps in a row gain nothing.
const PATIENCE: usize = 3;

impl Fits<'_> {
    /// The rank that the data singles out.
    pub(super) fn choose(&mut self) -> Result<usize, Error> {
        let mut choice = 0;
        while !self.is_final(choice) {
            let is_at_rest = self.is_at_rest(choice)?;
            let Some(proposals) = self.fitter.guesses.propose(is_at_rest)? else { break };
            choice = self.follow(proposals)?;
        }
        let mut checked = BTreeSet::new();
        loop {
            let choice = self.confirm()?;
            if !self.is_final(choice) && self.look_ahead(choice)? {
                continue;
            }
            if !checked.insert(choice) {
                return Ok(choice);
            }
            self.check(choice)?;
        }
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
        if r == 0 || self.ladder.is_sliver(self.ladder.below(r), r) {
            return Ok(false);
        }
        self.grow(r)?;
        Ok(self.ladder.ends_a_cliff(r) && !self.ladder.has_more(r))
    }

    /// Whether there is nothing for further terms to fit.
    fn is_final(&self, r: usize) -> bool {
        self.fitter.noise.is_exact(self.fitted(r).residual) || self.diverges(r)
    }

    /// Whether a fit was stopped on its way to a limit. Its residual is then neither noise nor terms.
    pub(crate) fn diverges(&self, r: usize) -> bool {
        let fitted = self.fitted(r);
        let is_on_its_way = !fitted.converged && !self.fitter.noise.is_exact(fitted.residual);
        is_on_its_way && self.fitter.noise.is_close(self.ladder.rung(r)) && self.cancels(r)
    }

    /// Fits the proposals that would be chosen if they kept their word, and those that give none.
    fn follow(&mut self, mut proposals: Vec<Proposal>) -> Result<usize, Error> {
        loop {
            let choice = self.confirm()?;
            proposals.retain(|proposal| proposal.rank > choice && !self.is_final(choice));
            let hoped = self.ladder.choice_with(&proposals);
            let promising = proposals.iter().find(|proposal| proposal.rank == hoped);
            let blind = proposals.iter().find(|proposal| proposal.noise.is_none());
            let Some(&Proposal { rank, noise }) = promising.or(blind) else { return Ok(choice) };
            proposals.retain(|proposal| proposal.rank != rank);

            let mut r = self.guess(rank)?;
            if let Some(noise) = noise {
                r = self.restart(r, rank, usize::MAX, |fits, r| {
                    Ok(fits.ladder.falls_short(r, noise))
                })?;
            }
            while r > choice && self.may_hide_a_shorter_fit(r) {
                self.prune(r)?;
                r = self.ladder.below(r);
            }
        }
    }

    /// With few entries to spare, a close fit may stand out only once its idle terms are gone. In a stack, those can make it look
    /// like noise too.
    fn may_hide_a_shorter_fit(&self, r: usize) -> bool {
        if self.ladder.stands_out(r) {
            self.ladder.may_be_coloured_noise(r)
        } else {
            self.fitter.noise.is_close(self.ladder.rung(r))
        }
    }

    /// The choice, once it has been pruned.
    fn confirm(&mut self) -> Result<usize, Error> {
        let mut choice = self.ladder.choice();
        while self.prune(choice)? {
            // Where one term was idle, many may be.
            let lower = self.ladder.choice();
            let middle = self.ladder.below(lower).midpoint(lower);
            if lower < choice && middle + 2 < lower {
                self.shorten(lower, middle)?;
            }
            choice = self.ladder.choice();
        }
        Ok(choice)
    }

    /// Grows the first of the next few steps from r that has not been. Tells whether there was one.
    fn look_ahead(&mut self, mut r: usize) -> Result<bool, Error> {
        for _ in 0..PATIENCE {
            if self.grow(r)? {
                return Ok(true);
            }
            match self.ladder.step_from(r, self.fitter.growths().len()) {
                Some(next) if !self.ladder.is_sliver(r, next) => r = next,
                _ => break,
            }
        }
        Ok(false)
    }

    /// Terms that the data hardly holds in place may be making up for a local minimum, in their own fit
    /// or in the one that it was compared with.
    fn check(&mut self, r: usize) -> Result<(), Error> {
        for rank in [r, r + 1] {
            let direct = rank.min(self.fitter.guesses.direct_terms());
            if direct > 0 && !self.guessed.contains(&direct) {
                self.guess(direct)?;
            }
        }
        if self.polish(r)? < 2 || self.ladder.below(r) + 1 < r {
            return Ok(());
        }
        let is_doubtful = |fits: &mut Self, _| {
            Ok(fits.confirm()? == r
                && fits.fitter.norm.condition(&fits.fitted(r).model)? > SINGULAR)
        };
        for rank in [r - 1, r] {
            self.restart(rank, rank, PATIENCE, is_doubtful)?;
        }
        Ok(())
    }
}
