//! The rule: take the largest rank whose fit stands out from every shorter one.
//!
//! To stop at the first rank that fails would make a weak signal collapse, as the terms that are not
//! yet fitted pass for noise.
//!
//! There is one exception. The noise in a sample's moments is not white, and would gain term after
//! term. So where that may be the data, the terms after a cliff count only if they fall far together.
//! In a stack, that noise is itself a sum of more squares than there are variables. So the last of so many terms must
//! end a cliff, and exceed the noise times their condition.

use std::collections::BTreeMap;

use crate::flatten::Proposal;
use crate::noise::{Noise, Rung};

/// A term ends a cliff if it divides the variance by this, or has this many times the norm of the
/// next. What is left is then of another kind.
const CLIFF: f64 = 8.0;

/// The terms after a cliff must divide it by this, and by their number. Even the part of a
/// sample's noise that has a low rank falls more slowly.
const FURTHER_FALL: f64 = 2.0;

/// Terms that take less than this share of the squared residual cannot hide each other.
const SLIVER: f64 = 0.05;

#[derive(Clone)]
pub(crate) struct Ladder<'a> {
    noise: &'a Noise,
    log_false_alarm: f64,
    /// Each with the logarithm of its largest p-value against a shorter one.
    rungs: BTreeMap<usize, (Rung, f64)>,
}

impl<'a> Ladder<'a> {
    pub(super) fn new(noise: &'a Noise, false_alarm: f64) -> Self {
        let log_false_alarm = false_alarm.ln();
        Self { noise, log_false_alarm, rungs: BTreeMap::new() }
    }

    /// A fit that leaves only slight noise need not stand out from one that leaves much and does not
    /// stand out itself. Otherwise, where there are few entries, each would be the other's undoing.
    pub(super) fn insert(&mut self, rung: Rung) {
        let rank = rung.rank;
        self.rungs.insert(rank, (rung, 0.0));
        let changed: Vec<usize> = self.rungs.range(rank..).map(|(&r, _)| r).collect();
        for r in changed {
            let is_close = self.noise.is_close(self.rung(r));
            let is_rival = |&j: &usize| {
                j == 0 || !is_close || self.stands_out(j) || self.noise.is_close(self.rung(j))
            };
            let rivals = self.rungs.range(..r).map(|(&j, _)| j).filter(is_rival);
            let against = |j| self.noise.log_p_value(self.rung(j), self.rung(r));
            let log_p = rivals.map(against).reduce(f64::max).unwrap_or(0.0);
            self.rungs.entry(r).and_modify(|(_, known)| *known = log_p);
        }
    }

    pub(crate) fn rung(&self, r: usize) -> &Rung {
        &self.rungs[&r].0
    }

    /// Each rung with its p-value. Rank 0 has no term to test.
    pub(crate) fn rungs(&self) -> impl Iterator<Item = (&Rung, Option<f64>)> {
        self.rungs
            .values()
            .map(|(rung, log_p)| (rung, (rung.rank > 0).then(|| log_p.exp().min(1.0))))
    }

    /// The highest rank below r that was tried.
    pub(super) fn below(&self, r: usize) -> usize {
        self.rungs.range(..r).next_back().map_or(0, |(&below, _)| below)
    }

    /// The rank that the rule takes.
    pub(super) fn choice(&self) -> usize {
        let mut choice = 0;
        let mut cliff: Option<&Rung> = None;
        for (&r, (rung, _)) in &self.rungs {
            let falls_far = cliff.is_none_or(|cliff| {
                let fall = FURTHER_FALL.max((r - cliff.rank) as f64);
                self.variance(cliff) >= fall * self.variance(rung)
            });
            if self.stands_out(r) && falls_far && !self.may_be_coloured_noise(r) {
                choice = r;
                if self.noise.is_taken_for_coloured() && self.ends_a_cliff(r) {
                    cliff = Some(rung);
                }
            }
        }
        choice
    }

    /// Whether a stack's terms are more than its variables, and the last no clearer than such noise makes it.
    pub(super) fn may_be_coloured_noise(&self, r: usize) -> bool {
        let rung = self.rung(r);
        let (Some(condition), Some(sigma)) = (rung.condition, self.noise.deviation(rung)) else {
            return false;
        };
        let gain = self.rung(self.below(r)).residual.powi(2) - rung.residual.powi(2);
        let is_clear = self.ends_a_cliff(r) && gain > (condition * sigma).powi(2);
        !is_clear
    }

    pub(crate) fn stands_out(&self, r: usize) -> bool {
        self.rungs[&r].1 < self.log_false_alarm
    }

    /// Whether a longer fit stands out from white noise.
    pub(crate) fn has_more(&self, r: usize) -> bool {
        self.rungs.range(r + 1..).any(|(&longer, _)| self.stands_out(longer))
    }

    /// Whether r is the choice, and what it leaves looks like noise. A sound fit is doubted only with
    /// the square of the chance of a false alarm.
    pub(super) fn explains(&self, r: usize) -> bool {
        let rung = self.rung(r);
        let is_measured = self.noise.deviation(rung).is_some() || self.noise.is_close(rung);
        let is_noise = self.noise.log_chance_of_residual(rung) >= 2.0 * self.log_false_alarm;
        r > 0 && self.choice() == r && is_measured && is_noise
    }

    /// Whether the last of r terms is far larger than all that it leaves, or than the next term.
    pub(super) fn ends_a_cliff(&self, r: usize) -> bool {
        let below = self.rung(self.below(r));
        let gain = |shorter: &Rung, longer: &Rung| {
            (shorter.residual.powi(2) - longer.residual.powi(2))
                / (longer.rank - shorter.rank) as f64
        };
        let next = self.rungs.range(r + 1..=r + 2).map(|(_, (next, _))| gain(self.rung(r), next));
        let dwarfs = |next| gain(below, self.rung(r)) >= CLIFF * CLIFF * next;
        self.is_cliff(below, self.rung(r)) || next.reduce(f64::max).is_some_and(dwarfs)
    }

    /// The ranks up to r that end a cliff and stand out.
    pub(crate) fn cliffs(&self, r: usize) -> impl Iterator<Item = usize> {
        let ranks = self.rungs.range(..=r).map(|(&rank, _)| rank);
        ranks.filter(|&rank| self.stands_out(rank) && self.ends_a_cliff(rank))
    }

    /// Whether r terms end a cliff and stand out, if no fewer leave less than this.
    pub(super) fn is_beyond_doubt(&self, r: usize, least_residual: f64) -> bool {
        let bound = Rung::new(r - 1, least_residual);
        let log_p = self.noise.log_p_value(&bound, self.rung(r));
        self.is_cliff(&bound, self.rung(r)) && log_p < self.log_false_alarm
    }

    /// Whether a fit is still a cliff above the noise that was expected of it.
    pub(super) fn falls_short(&self, r: usize, expected: f64) -> bool {
        let residual = self.rung(r).residual;
        let implied = self.noise.implied(r, residual);
        !self.noise.is_exact(residual) && implied.powi(2) > CLIFF * expected.powi(2)
    }

    pub(super) fn is_sliver(&self, shorter: usize, longer: usize) -> bool {
        (self.rung(longer).residual / self.rung(shorter).residual).powi(2) > 1.0 - SLIVER
    }

    /// Of the next two ranks, the one that stands out more from r.
    pub(super) fn step_from(&self, r: usize, longest: usize) -> Option<usize> {
        let log_p = |longer: &usize| self.noise.log_p_value(self.rung(r), self.rung(*longer));
        let tried = self.rungs.range(r + 1..=r + longest).map(|(&longer, _)| longer);
        tried.min_by(|a, b| log_p(a).total_cmp(&log_p(b)))
    }

    /// The choice, if each proposal with a noise had a fit that implies just that.
    pub(super) fn choice_with(&self, proposals: &[Proposal]) -> usize {
        let mut sketch = self.clone();
        for &Proposal { rank, noise } in proposals {
            let Some(noise) = noise else { continue };
            let residual = noise / self.noise.implied(rank, 1.0);
            if sketch.rungs.get(&rank).is_none_or(|(known, _)| residual < known.residual) {
                sketch.insert(Rung::new(rank, residual));
            }
        }
        sketch.choice()
    }

    /// Whether a fit would be the choice.
    pub(crate) fn would_take(&self, rung: Rung) -> bool {
        let rank = rung.rank;
        let mut sketch = self.clone();
        sketch.insert(rung);
        sketch.choice() == rank
    }

    fn is_cliff(&self, shorter: &Rung, longer: &Rung) -> bool {
        self.variance(shorter) >= CLIFF * self.variance(longer)
    }

    fn variance(&self, rung: &Rung) -> f64 {
        self.noise.implied(rung.rank, rung.residual).powi(2)
    }
}
