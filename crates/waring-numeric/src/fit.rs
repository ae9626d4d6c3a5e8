//! Fit: the best r terms that can be found, with no say in how many there should be. They come from a
//! guess, from a shorter fit, or from a longer one.

use crate::dense::{self, Matrix};
use crate::error::Error;
use crate::guess::{Guesses, real};
use crate::model::{Fitted, Mirror};
use crate::noise::{Noise, Rung};
use crate::options::{Domain, Options};
use crate::refine::{Norm, Stall};

/// The default restarts, by the most multiplications in a step that get so many.
const STARTS: [(usize, usize); 3] = [(200_000, 32), (20_000_000, 8), (usize::MAX, 4)];

/// Mending takes one spare term, and another for each of this many terms.
const TERMS_PER_SPARE: usize = 20;

pub(crate) struct Fitter<'a> {
    pub(crate) norm: &'a dyn Norm,
    pub(crate) guesses: &'a mut dyn Guesses,
    pub(crate) noise: &'a Noise,
    pub(crate) options: &'a Options,
    /// The Gauss–Newton steps so far.
    pub(crate) steps: usize,
}

impl Fitter<'_> {
    /// Whether complex terms must come with their conjugates.
    pub(crate) fn is_paired(&self) -> bool {
        self.options.domain == Domain::Complex && self.noise.is_real() && !self.options.unpaired
    }

    /// The terms, with a pair that must be one counted once.
    pub(crate) fn modes(&self, fitted: &Fitted) -> usize {
        let is_complex = |&j: &usize| fitted.model.vector(j).iter().any(|z| z.im != 0.0);
        let paired = (0..fitted.rank()).filter(|j| self.is_paired() && is_complex(j)).count();
        fitted.rank() - paired / 2
    }

    pub(crate) fn rung(&self, fitted: &Fitted) -> Rung {
        let looks_exact = self.noise.looks_exact(&fitted.model);
        let is_dependent = self.noise.joint_variables.is_some_and(|n| fitted.rank() > n);
        let is_needed = is_dependent && self.noise.is_taken_for_coloured();
        // Its only error is a cancelled run, which the next step reports.
        let condition = is_needed.then(|| self.norm.condition(&fitted.model).ok()).flatten();
        Rung { looks_exact, condition, ..self.norm.rung(fitted) }
    }

    /// How often a fit with r terms may be restarted.
    pub(crate) fn starts(&self, r: usize) -> usize {
        let work = self.norm.work(r);
        let by_default = STARTS.into_iter().find(|&(most, _)| work <= most);
        self.options.starts.or(by_default.map(|(_, starts)| starts)).unwrap_or(0)
    }

    /// From the guess of this attempt, of which the first is the most direct.
    pub(crate) fn guessed(&mut self, r: usize, attempt: usize) -> Result<Fitted, Error> {
        let vectors = self.guesses.guess(r, attempt, self.options.domain)?;
        self.by_way_of_c(vectors, r)
    }

    /// With one more term of a domain. If terms must be paired, a complex one brings its conjugate.
    pub(crate) fn grown(&mut self, fitted: &Fitted, domain: Domain) -> Result<Fitted, Error> {
        let next = self.next_term(fitted, domain)?;
        let mut vectors = dense::beside(&fitted.model.vectors, &next);
        if self.is_paired() && domain == Domain::Complex {
            vectors = dense::beside(&vectors, &next.conjugate().to_owned());
        }
        let r = vectors.ncols();
        let whole = if self.is_paired() { Domain::Complex } else { domain };
        // Most such terms only fit noise. A step must take a tenth of their share of it, or 0.1%.
        let share = self.noise.variables as f64 / self.noise.freedom(r).max(1.0);
        let stall = Stall::EARLY.or_promising((share / 10.0).min(1e-3));
        let fitted = self.descend_as_given(vectors, r, whole, stall)?;
        self.past_aliases(fitted, whole, stall)
    }

    /// Beside terms that are not yet fitted, an alias of a term can seem better than the term. No descent
    /// leads from one to the other.
    fn past_aliases(
        &mut self,
        mut best: Fitted,
        domain: Domain,
        stall: Stall,
    ) -> Result<Fitted, Error> {
        let r = best.rank();
        let mut aliases = self.guesses.aliases(&best.model);
        while let Some(vectors) = aliases.pop() {
            let other = self.descend_as_given(vectors, r, domain, Stall::AT_ONCE)?;
            if other.rank() == r && Stall::LATE.is_progress(best.residual, other.residual) {
                best = self.norm.descend(other.model, domain, stall, &mut self.steps)?;
                aliases = self.guesses.aliases(&best.model);
            }
        }
        Ok(best)
    }

    /// The domains of the terms that a fit can grow by, each with the number that it adds.
    pub(crate) fn growths(&self) -> Vec<(Domain, usize)> {
        if self.is_paired() {
            vec![(Domain::Real, 1), (Domain::Complex, 2)]
        } else {
            vec![(self.options.domain, 1)]
        }
    }

    /// With its r most useful terms.
    pub(crate) fn pruned(&mut self, fitted: &Fitted, r: usize) -> Result<Fitted, Error> {
        self.descend(fitted.model.vectors.clone(), r)
    }

    /// At a local minimum two vectors typically share one term, and another term has none. Spare terms
    /// open a way out, and the least useful are then dropped.
    pub(crate) fn mended(
        &mut self,
        fitted: &Fitted,
        r: usize,
        attempt: usize,
    ) -> Result<Fitted, Error> {
        // For real data the spare terms are complex and real by turns.
        let is_complex = !self.noise.is_real() || attempt.is_multiple_of(2);
        let (domain, whole) = match self.options.domain {
            _ if is_complex => (Domain::Complex, Domain::Complex),
            Domain::Complex => (Domain::Real, Domain::Complex),
            real => (real, real),
        };
        let mut vectors = dense::beside(&fitted.model.vectors, &self.next_term(fitted, domain)?);
        if r >= TERMS_PER_SPARE {
            vectors = dense::beside(&vectors, &self.guesses.random(r / TERMS_PER_SPARE, domain));
        }
        // Spare terms slow the last steps, which are left out.
        let stall = Stall::EARLY.or_below(fitted.residual / 100.0);
        let count = vectors.ncols();
        let roomy = self.descend_as_given(vectors, count, whole, stall)?;
        self.by_way_of_c(roomy.model.vectors, r)
    }

    /// Taken to the end of its descent.
    pub(crate) fn polished(&mut self, fitted: &Fitted) -> Result<Fitted, Error> {
        let is_cheap = self.norm.work(fitted.rank()) <= STARTS[0].0;
        let stall = if is_cheap { Stall::HARDLY } else { Stall::LATE };
        self.norm.descend(fitted.model.clone(), self.options.domain, stall, &mut self.steps)
    }

    /// Two real terms pass each other, or become a pair, only through infinity. So vectors that are
    /// far from any real sum first descend as they are.
    fn by_way_of_c(&mut self, vectors: Matrix, r: usize) -> Result<Fitted, Error> {
        let mut vectors = self.best_of(vectors, r)?;
        let must_be_real = self.is_paired() || self.options.domain != Domain::Complex;
        if must_be_real && !real::are_nearly_paired(&vectors) {
            vectors =
                self.descend_as_given(vectors, r, Domain::Complex, Stall::EARLY)?.model.vectors;
        }
        self.descend(vectors, r)
    }

    /// From the best r of these vectors, once they are in the domain.
    fn descend(&mut self, vectors: Matrix, r: usize) -> Result<Fitted, Error> {
        let mut vectors = self.best_of(vectors, r)?;
        let is_real = self.noise.is_real() && dense::is_real(vectors.as_ref());
        if self.options.domain != Domain::Complex && !is_real {
            vectors = real::nearest(&vectors);
        } else if self.is_paired() && Mirror::of(&vectors).is_none() {
            vectors = real::paired(&vectors);
        }
        let mut best = self.descend_as_given(vectors, r, self.options.domain, Stall::EARLY)?;
        // Makes up for the terms whose weights would not stay positive, for as long as that helps.
        while best.rank() < r
            && self.options.domain == Domain::Positive
            && !self.noise.is_exact(best.residual)
        {
            let next = self.grown(&best, self.options.domain)?;
            if !Stall::LATE.is_progress(best.residual, next.residual) {
                break;
            }
            best = next;
        }
        Ok(best)
    }

    /// The same, with the vectors left as they are.
    pub(crate) fn descend_as_given(
        &mut self,
        vectors: Matrix,
        r: usize,
        domain: Domain,
        stall: Stall,
    ) -> Result<Fitted, Error> {
        let model = self.norm.weigh(self.best_of(vectors, r)?, domain)?;
        if model.rank() == 0 {
            return Ok(Fitted::empty(model.vectors.nrows(), model.order));
        }
        self.norm.descend(model, domain, stall, &mut self.steps)
    }

    fn best_of(&self, vectors: Matrix, r: usize) -> Result<Matrix, Error> {
        if vectors.ncols() <= r {
            return Ok(vectors);
        }
        let model = self.norm.weigh(vectors, Domain::Complex)?;
        Ok(dense::columns(&model.vectors, &self.norm.overlaps(&model).most_useful(r)))
    }

    fn next_term(&mut self, fitted: &Fitted, domain: Domain) -> Result<Matrix, Error> {
        let next = self.guesses.next_term(&fitted.model, domain)?;
        Ok(if domain == Domain::Complex { next } else { real::nearest(&next) })
    }
}
