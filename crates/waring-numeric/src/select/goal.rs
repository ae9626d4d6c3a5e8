//! The rank of the answer: the one that the data singles out, one that is given, or a tolerance.

use super::fits::Fits;
use crate::error::Error;
use crate::options::Options;

impl Fits<'_> {
    pub(crate) fn select(&mut self) -> Result<usize, Error> {
        let r = match *self.fitter.options {
            Options { rank: Some(0), .. } => 0,
            Options { rank: Some(r), .. } => self.as_given(r)?,
            Options { modes: Some(modes), .. } => self.with_modes(modes)?,
            Options { tolerance: Some(tolerance), .. } => self.fewest_within(tolerance)?,
            _ => self.choose()?,
        };
        let r = self.polish(r)?;
        let wanted = self.fitter.options.rank.unwrap_or(r);
        if wanted == 0 {
            return Ok(0);
        }
        self.restart(r, wanted, usize::MAX, |fits, r| {
            let fitted = fits.fitted(r);
            // Where there is a family of exact fits, one whose terms cancel is a bad choice.
            if fits.fitter.noise.is_exact(fitted.residual) {
                let is_family = fits.fitter.noise.freedom(r) < 0.0;
                return Ok(is_family && fits.cancels(r));
            }
            Ok(!fits.accepts(r)?)
        })
    }

    /// Whether the residual of rank r is small enough that no test is needed, or too large for one to
    /// help. Only the caller's own measure can say so.
    pub(crate) fn meets_the_request(&self, r: usize) -> Option<bool> {
        if let Some(tolerance) = self.fitter.options.tolerance {
            return Some(self.ladder.rung(r).plain_residual <= tolerance);
        }
        let noise = self.fitter.noise;
        match noise.is_close(self.ladder.rung(r)) {
            _ if noise.sigma.is_some() => None,
            true => self.fitter.options.rank.map(|_| true),
            false => self.fitter.options.noiseless.then_some(false),
        }
    }

    /// Whether what the fit of rank r leaves is as it should be.
    pub(crate) fn accepts(&mut self, r: usize) -> Result<bool, Error> {
        self.meets_the_request(r).map_or_else(|| self.leaves_noise(r), Ok)
    }

    pub(crate) fn leaves_noise(&mut self, r: usize) -> Result<bool, Error> {
        if self.fitter.options.rank.is_some() {
            self.examine(r)?;
        }
        Ok(self.ladder.explains(r))
    }

    /// The fit with r terms, or with fewer that are exact.
    fn as_given(&mut self, r: usize) -> Result<usize, Error> {
        let noise = self.fitter.noise;
        while noise.is_exact(self.fitter.guesses.least_residual(r - 1))
            && let Some(proposals) = self.fitter.guesses.propose(false)?
        {
            for proposal in proposals {
                if proposal.rank < r && proposal.noise.is_some_and(|floor| noise.is_exact(floor)) {
                    let fewer = self.guess(proposal.rank)?;
                    if noise.is_exact(self.fitted(fewer).residual) {
                        return Ok(fewer);
                    }
                }
            }
        }
        self.guess(r)
    }

    /// The longest fit that stands out with at most so many modes, grown by those that stand out most. It
    /// has fewer only if they are exact, or if no further one stays positive.
    fn with_modes(&mut self, modes: usize) -> Result<usize, Error> {
        let standing = self.choose()?;
        self.pinned = Some(modes);
        let is_start = |&r: &usize| {
            r <= standing && self.ladder.stands_out(r) && self.fitter.modes(self.fitted(r)) <= modes
        };
        let mut r =
            self.ladder.rungs().map(|(rung, _)| rung.rank).filter(is_start).last().unwrap_or(0);
        let noise = self.fitter.noise;
        while self.fitter.modes(self.fitted(r)) < modes && !noise.is_exact(self.fitted(r).residual)
        {
            let shorter = self.fitted(r).clone();
            let lacking = modes - self.fitter.modes(&shorter);
            let mut candidates = Vec::new();
            for (domain, terms) in self.fitter.growths() {
                if noise.freedom(r + terms + lacking - 1) < 0.0 {
                    continue;
                }
                let longer = self.fitter.grown(&shorter, domain)?;
                if longer.rank() > r {
                    let log_p = noise.log_p_value(self.ladder.rung(r), &self.fitter.rung(&longer));
                    candidates.push((log_p, longer));
                }
            }
            let best = candidates.into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
            let Some((_, longer)) = best else { break };
            r = self.keep(longer);
        }
        Ok(r)
    }

    /// The fewest terms found to meet a tolerance, or else those that stand out, or else the most.
    fn fewest_within(&mut self, tolerance: f64) -> Result<usize, Error> {
        let standing = self.choose()?;
        let most = self.fitter.guesses.most_for_tolerance().max(standing);
        let is_out_of_reach = |r: &usize| self.fitter.guesses.least_residual(*r) > tolerance;
        // No rank below `low` meets it. The search doubles its step until one does, and then bisects.
        let mut low = (1..=most).take_while(is_out_of_reach).count() + 1;
        let mut step = 1;
        loop {
            let meets = |r: &usize| *r <= most && self.meets_the_request(*r) == Some(true);
            let enough = self.ladder.rungs().map(|(rung, _)| rung.rank).find(meets);
            let r = match enough {
                Some(enough) if enough <= low => return Ok(enough),
                // Most often no term can go, so that is tried first.
                Some(enough) if step == 1 => enough - 1,
                Some(enough) => low.midpoint(enough),
                None if low > most && standing > 0 => return Ok(standing),
                None if low > most => return Ok(self.ladder.below(most + 1)),
                None => (low.max(standing) + step - 1).min(most),
            };
            step *= 2;
            let mut reached = self.guess(r)?;
            if let Some(enough) = enough {
                reached = reached.max(self.shorten(enough, r)?);
            }
            let reached = self.polish(reached)?;
            if self.meets_the_request(reached) != Some(true) {
                low = r + 1;
            }
        }
    }
}
