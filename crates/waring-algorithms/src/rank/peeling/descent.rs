//! The search among small points for terms to take off, modulo one prime.
//!
//! The other terms of a decomposition stay in the base locus when one is taken off, and other points seldom
//! do. So the points that leave the most behind are followed first.

use std::cmp::Reverse;

use waring_arith::Sampler;

use super::rest::{Point, Rest};
use crate::error::Error;
use crate::piece::{Piece, Shifts, Tensor, Traces};
use crate::rank::flattening::Flattening;
use crate::rank::points::{Finding, Points, Spaces, section};
use crate::rank::{catalecticant, koszul};

/// About the products that one descent may take.
const WORK: usize = 1 << 25;
/// What a search for the last terms, or for a point on a hyperplane, counts as.
const PROLONGING: usize = WORK / 48;
/// Building and factoring a flattening counts as so many products for each entry.
const PER_ENTRY: usize = 48;
/// The points that are followed at each step, and the hyperplanes that are tried for some.
const BRANCHES: usize = 3;
/// Shortest paths that are kept, so that the simplest terms can be chosen.
const CHOICES: usize = 4;
/// Prolongations to try.
pub(super) const STEPS: usize = 3;

/// How the last terms are found.
#[derive(Clone, Copy)]
pub(super) enum Ending {
    /// They are the base locus.
    Finite,
    /// They are where one more apolar form cuts it. That serves a curve with no small point.
    Cut,
}

pub(super) struct Descent<'a> {
    piece: &'a Piece<'a>,
    tensor: &'a Tensor,
    flattening: &'a Flattening,
    shifts: Shifts,
    /// The linear forms that have been taken off.
    path: Vec<Vec<i64>>,
    /// No fewer terms are possible.
    floor: usize,
    /// The paths that lead to the fewest terms so far.
    pub(super) best: Vec<(Vec<Vec<i64>>, Ending)>,
    /// Their number of terms, or else the most that would be of use.
    most: usize,
    work: usize,
    /// The same hyperplanes on every run.
    fixed: Sampler,
}

impl<'a> Descent<'a> {
    pub(super) fn new(
        piece: &'a Piece<'a>,
        tensor: &'a Tensor,
        flattening: &'a Flattening,
        shifts: Shifts,
        [floor, most]: [usize; 2],
    ) -> Self {
        let fixed = Sampler::new(0);
        Self {
            piece,
            tensor,
            flattening,
            shifts,
            path: vec![],
            floor,
            best: vec![],
            most,
            work: WORK,
            fixed,
        }
    }

    /// Goes on from a form, among points that include its base points.
    pub(super) fn run(
        &mut self,
        rest: &Rest,
        points: &[&Point],
        sampler: &mut Sampler,
    ) -> Result<(), Error> {
        sampler.monitor().report("peeling", WORK - self.work, Some(WORK))?;
        let bound = self.flattening.bound(&rest.lu);
        let is_enough =
            self.best.len() >= CHOICES && self.most <= self.floor.max(self.path.len() + bound);
        if self.work == 0 || bound == 0 || self.path.len() + bound > self.most || is_enough {
            return Ok(());
        }
        let points = rest.base_points(self.flattening, points, &self.shifts, sampler);
        // More points than terms lie on a curve.
        if points.len() <= bound + 1 && self.finish(rest, Ending::Finite, sampler)? == Some(bound) {
            return Ok(());
        }
        if points.is_empty() && self.best.is_empty() {
            self.finish(rest, Ending::Cut, sampler)?;
        }

        let on_hyperplanes = if points.is_empty() { self.sections(rest, sampler) } else { vec![] };
        let peeler = rest.peeler(self.flattening);
        let width =
            self.flattening.pattern.width(rest.traces.variables(), rest.traces.degree()) as usize;
        let cost = PER_ENTRY * width * width + points.len() * self.shifts.targets();
        let mut branches = Vec::new();
        for point in points.iter().copied().chain(&on_hyperplanes).take(self.work / 2 / cost) {
            self.work -= cost;
            if let Some((_, left)) = peeler.peel(&point.entries) {
                let kept = left.base_points(self.flattening, &points, &self.shifts, sampler);
                branches.push((point, left, kept));
                branches.sort_by_key(|(.., kept)| Reverse(kept.len()));
                branches.truncate(BRANCHES);
            }
        }
        for (point, left, kept) in branches {
            self.path.push(point.entries.clone());
            self.run(&left, &kept, sampler)?;
            self.path.pop();
        }
        Ok(())
    }

    /// The number of terms that an ending gives, if they span the form.
    fn finish(
        &mut self,
        rest: &Rest,
        ending: Ending,
        sampler: &mut Sampler,
    ) -> Result<Option<usize>, Error> {
        self.work = self.work.saturating_sub(PROLONGING);
        let start = start(self.flattening, rest.lu.rank(), ending);
        let points = Points::new(self.piece, self.tensor, &start, STEPS, sampler);
        let Finding::Terms(image) = points.at(&rest.traces)? else { return Ok(None) };
        let total = self.path.len() + image.ring.degree();
        if total < self.most {
            self.most = total;
            self.best.clear();
        }
        if total == self.most && self.best.len() < CHOICES {
            self.best.push((self.path.clone(), ending));
        }
        Ok(Some(image.ring.degree()))
    }

    fn sections(&mut self, rest: &Rest, sampler: &mut Sampler) -> Vec<Point> {
        let traces = &rest.traces;
        let mut points = Vec::new();
        for _ in 0..BRANCHES {
            self.work = self.work.saturating_sub(PROLONGING);
            if let Some(Spaces { upper, .. }) =
                start(self.flattening, rest.lu.rank(), Ending::Finite)(traces, sampler)
            {
                points.extend(section(traces, upper, &mut self.fixed, sampler));
            }
        }
        // The prime decides the order in which they come.
        points.sort_by_key(|l| (l.iter().map(|x| x.abs()).sum::<i64>(), l.clone()));
        points.into_iter().map(|l| Point::new(traces, l)).collect()
    }
}

/// The equations of the last terms, for a form whose flattening has this rank.
pub(super) fn start(
    flattening: &Flattening,
    rank: usize,
    ending: Ending,
) -> impl Fn(&Traces, &mut Sampler) -> Option<Spaces> + Sync {
    move |traces, draws| {
        let locus = if flattening.pattern.is_catalecticant() {
            catalecticant::spaces(traces)
        } else {
            Spaces {
                lower: None,
                upper: koszul::solutions(&flattening.pattern, rank, traces, draws)?,
            }
        };
        let Ending::Cut = ending else { return Some(locus) };
        let fixed = &mut Sampler::new(0);
        let upper =
            locus.upper.prolong(traces, draws)?.with_apolar(traces, 1, || fixed.signed(2))?;
        Some(Spaces { lower: None, upper })
    }
}
