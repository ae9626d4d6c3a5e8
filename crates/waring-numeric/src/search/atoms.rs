//! The number of atoms.
//!
//! A flattening proposes some numbers, and fits decide among those and their neighbours. They go by
//! steps of one and of two, since a real oscillation takes two atoms.

use std::collections::BTreeMap;

use super::moments::{Flattened, MomentProblem};
use super::problem::Problem;
use super::{rank, start};
use crate::dense;
use crate::error::Error;
use crate::guess::real;
use crate::judge::{CLEAR, SIGNIFICANT, UNROUNDED};
use crate::model::{Fitted, Model, rounding};
use crate::options::Domain;
use crate::refine::Stall;
use crate::scalar::Scalar;

/// The most atoms that are fitted unless more are asked for.
const MAX_ATOMS: usize = 200;

/// The samples on either side over which the noise near one is measured.
const NEIGHBOURHOOD: usize = 8;

/// A small share of a moment, or of a residual.
const FAINT: f64 = 0.01;

/// Many atoms at once must leave this many times less than their parameters would of noise.
const LEAP: f64 = 4.0;

/// The fits so far, by the rank that was asked for.
struct Fits<'p, 'a> {
    problem: &'p mut MomentProblem<'a>,
    known: BTreeMap<usize, Fitted>,
}

/// The fit with the atoms that stand clear of the noise. At most `unproposed` times are atoms added
/// that no gap proposes.
pub(super) fn automatic(
    problem: &mut MomentProblem,
    mut unproposed: usize,
) -> Result<Fitted, Error> {
    let tally = problem.tally();
    // Up to k + 1 atoms are fitted even if any data would allow them.
    let most =
        tally.most_below_saturation().max(tally.essential.min(tally.dimension() / tally.essential));
    let most = most.min(MAX_ATOMS);
    let mut fits = Fits { problem, known: BTreeMap::new() };
    let proposals = fits.proposals(most)?;

    let mut best = fits.fit(proposals.first().copied().unwrap_or(1))?;
    'rising: while !tally.is_exact(&best) {
        let r = best.rank();
        let gaps = proposals.iter().copied().filter(|&proposal| proposal > r);
        let last = if unproposed == 0 { r } else { most.min(r + 2) };
        for higher in gaps.chain(r + 1..=last) {
            if fits.chases_noise(higher, fits.problem.floor(higher) / CLEAR, &best) {
                continue;
            }
            let trial = if tally.is_close(&best) { fits.probe(higher)? } else { fits.fit(higher)? };
            if trial.rank() > r && fits.is_earned(&trial, &best) {
                unproposed -= usize::from(!proposals.contains(&higher));
                best = trial;
                continue 'rising;
            }
        }
        break;
    }
    'falling: loop {
        for lower in (best.rank().saturating_sub(2).max(1)..best.rank()).rev() {
            let trial = fits.fit_within(lower, &best)?;
            if !fits.is_earned(&best, &trial) {
                best = trial;
                continue 'falling;
            }
        }
        break;
    }
    if tally.is_exact(&best) {
        return Ok(best);
    }
    // Noise on fewer atoms can also give a rule, but one with a faint atom.
    let is_called_for = |rule: &Fitted| !tally.is_close(&best) || !has_faint_atom(&rule.model);
    Ok(fits.quadrature()?.filter(is_called_for).unwrap_or(best))
}

/// Whether some atom of one variable has a small share in every moment before the last.
fn has_faint_atom(model: &Model) -> bool {
    let mut is_faint = vec![true; model.rank()];
    for k in 0..model.order {
        let part = |j: usize| {
            let u = model.vector(j);
            (model.coefficients[j] * u[0].power(model.order - k) * u[1].power(k)).norm()
        };
        let total: f64 = (0..model.rank()).map(part).sum();
        for (j, is_faint) in is_faint.iter_mut().enumerate() {
            *is_faint &= part(j) <= FAINT * total;
        }
    }
    is_faint.contains(&true)
}

/// The norm of these errors, without the largest few.
fn without_largest(mut errors: Vec<f64>, few: usize) -> f64 {
    errors.sort_by(f64::total_cmp);
    dense::norm(&errors[..errors.len().saturating_sub(few)])
}

impl Fits<'_, '_> {
    /// The ranks that the flattening proposes, in rising order.
    fn proposals(&mut self, most: usize) -> Result<Vec<usize>, Error> {
        let order = self.problem.tally().order;
        let mut ranks = match &mut self.problem.flattened {
            Flattened::List(hankel) => hankel.ladder.gaps(1, rounding(order)),
            Flattened::Table(matrix) => matrix.ladder.gaps(1, rounding(order)),
            Flattened::Tensor(tensor) => {
                let vectors = rank::automatic(tensor)?.model.vectors;
                let r = vectors.ncols();
                self.known.insert(r, start::descend(self.problem, vectors, r, Stall::LATE)?);
                vec![r]
            }
        };
        ranks.retain(|&r| (1..=most).contains(&r));
        Ok(ranks)
    }

    fn fit(&mut self, r: usize) -> Result<Fitted, Error> {
        if let Some(fitted) = self.known.get(&r) {
            return Ok(fitted.clone());
        }
        let fitted = self.problem.fit(r)?;
        self.known.insert(r, fitted.clone());
        Ok(fitted)
    }

    /// A fit that most likely only adds noise. It gets one short descent, unless more come cheap.
    fn probe(&mut self, r: usize) -> Result<Fitted, Error> {
        if self.problem.is_cheap(r) || self.known.contains_key(&r) {
            return self.fit(r);
        }
        let vectors = self.problem.guess(r, 0)?;
        start::descend(self.problem, vectors, r, Stall::EARLY)
    }

    /// A fit with r atoms, or the best r of a larger fit if those do better.
    fn fit_within(&mut self, r: usize, larger: &Fitted) -> Result<Fitted, Error> {
        let pruned = start::descend(self.problem, larger.model.vectors.clone(), r, Stall::EARLY)?;
        let is_worth_a_search = self.problem.is_cheap(r) || self.known.contains_key(&r);
        if !is_worth_a_search {
            return Ok(pruned);
        }
        let fresh = self.fit(r)?;
        Ok(if fresh.residual < pruned.residual { fresh } else { pruned })
    }

    /// Whether a fit with more atoms earns them, by an F-test.
    fn is_earned(&self, more: &Fitted, fewer: &Fitted) -> bool {
        let tally = self.problem.tally();
        if tally.is_exact(fewer) {
            return false;
        }
        if tally.is_saturated(more) {
            return !tally.is_close(fewer);
        }
        if self.chases_noise(more.rank(), more.residual, fewer) {
            return false;
        }
        if !tally.is_close(fewer) && tally.is_no_fluke(more) && !self.is_list_of_many() {
            return true;
        }
        // A node is free to seek out the largest of N chance correlations, which has this size.
        let by_chance = 2.0 * (tally.dimension() as f64).ln();
        tally.significance(more, fewer) > (SIGNIFICANT + by_chance) * self.loudness(more, fewer)
    }

    /// Whether r atoms that leave this residual only fit noise that is loud in a few moments, as in a
    /// decaying list. Each parameter can take up the error of one.
    fn chases_noise(&self, r: usize, residual: f64, fewer: &Fitted) -> bool {
        let tally = self.problem.tally();
        let plain = &self.problem.plain;
        let parameters = r * tally.variables;
        if parameters >= tally.dimension() {
            return false;
        }
        let residual = residual.max(f64::EPSILON);
        if tally.is_last_digit(tally.noise(fewer)) {
            return without_largest(plain.moments.errors.clone(), parameters)
                < UNROUNDED * residual;
        }
        if r <= 2 * fewer.rank() + 2 {
            return false;
        }
        let errors = plain.residual(&fewer.model).iter().map(|z| z.norm()).collect();
        without_largest(errors, parameters) < (LEAP * residual).max(FAINT * fewer.residual)
    }

    /// Whether the residuals have so many entries that closeness adds nothing to the F-test.
    fn is_list_of_many(&self) -> bool {
        self.problem.plain.moments.len() > 4 * NEIGHBOURHOOD
    }

    /// How many times louder than on average the noise is where two fits of a list differ. Samples
    /// that were rounded to so many digits have most of their noise where they are large.
    fn loudness(&self, more: &Fitted, fewer: &Fitted) -> f64 {
        if !matches!(self.problem.flattened, Flattened::List(_)) || more.residual == 0.0 {
            return 1.0;
        }
        let left = self.problem.plain.residual(&more.model);
        let before = self.problem.plain.residual(&fewer.model);
        let mut weighted = 0.0;
        let mut total = 0.0;
        for k in 0..left.len() {
            let near =
                &left[k.saturating_sub(NEIGHBOURHOOD)..left.len().min(k + NEIGHBOURHOOD + 1)];
            let variance = near.iter().map(|z| z.norm_sqr()).sum::<f64>() / near.len() as f64;
            let change = (before[k] - left[k]).norm_sqr();
            weighted += change * variance;
            total += change;
        }
        let average = more.residual.powi(2) / left.len() as f64;
        (weighted / total / average).max(1.0)
    }

    /// 2r moments of one variable always have r atoms. If those are real with positive weights, as
    /// they hardly are by chance, they are Gauss's quadrature rule for some measure.
    fn quadrature(&mut self) -> Result<Option<Fitted>, Error> {
        let tally = self.problem.tally();
        let r = tally.dimension() / 2;
        let applies = tally.variables == 2 && tally.order % 2 == 1;
        if !applies || !self.problem.is_cheap(r) || !self.problem.is_real() {
            return Ok(None);
        }
        let asked = std::mem::replace(&mut self.problem.plain.domain, Domain::Positive);
        let vectors = self.problem.guess(r, 0)?;
        let model = self.problem.weigh(real::nearest(&vectors))?;
        let mut rule = None;
        if model.rank() == r {
            rule = Some(self.problem.refine(model, Stall::EARLY)?);
        }
        self.problem.plain.domain = asked;
        Ok(rule.filter(|rule| tally.is_exact(rule)))
    }
}
