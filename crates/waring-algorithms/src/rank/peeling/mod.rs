//! Terms on a base locus that is not finite, for a rational form.
//!
//! If a flattening's bound is the rank, the terms lie in its base locus: the common zeros of its kernel. For a
//! point l there, one weight w may lower that bound by 1. Taking w·lᵈ off leaves a smaller locus, and once
//! that is finite it gives the other terms. Where no small point will do, any power is taken off first.

mod descent;
mod rest;

use descent::{Descent, STEPS, start};
use rest::{Point, Rest, residues, shifts};
use waring_arith::{PrimeField, Rational, Residues, Sampler, parallel};

use super::flattening::Flattening;
use super::points::choice::{Wanted, simplest};
use super::points::{Finding, Points, Term, first_traces};
use super::search::Search;
use super::small_points::points_in_a_cube;
use crate::error::Error;
use crate::modular::lift;
use crate::piece::{Piece, Tensor, Traces, count_monomials};

/// The integer points of the cube in which base points are sought.
const CUBE: usize = 1 << 16;
/// Each point costs a flattening, which may have so many columns.
const WIDEST: u64 = 128;
/// Powers that are tried for taking off first, with the weight 1.
const FREE_POWERS: usize = 2;

pub(super) fn run(search: &mut Search, sampler: &mut Sampler) -> Result<(), Error> {
    let piece = search.piece;
    let n = piece.variables();
    if piece.ground().degree() > 1
        || count_monomials(n, piece.degree().div_ceil(2) as usize) > WIDEST
    {
        return Ok(());
    }
    let tensor = search.tensor(sampler)?;
    sampler.monitor().enter("peeling")?;
    let traces = first_traces(piece, &tensor, sampler)?;
    let points: Vec<Point> =
        points_in_a_cube(n, CUBE).into_iter().map(|l| Point::new(&traces, l)).collect();
    let points: Vec<&Point> = points.iter().collect();

    // The same choices on every run.
    let fixed = &mut Sampler::new(0);
    let mut free = None;
    for _ in 0..=FREE_POWERS {
        let spent = usize::from(free.is_some());
        if !search.bounds.would_improve(search.bounds.lower() + spent) {
            break;
        }
        let left = less_a_power(traces.clone(), free.as_deref());
        if let Some((flattening, _)) = Flattening::strongest(&left, usize::MAX, WIDEST, fixed)? {
            let route = Route { piece, tensor: &tensor, flattening, free };
            route.follow(search, &traces, &points, sampler)?;
        }
        free = Some((0..n).map(|j| if j == 0 { 1 } else { fixed.signed(2) }).collect());
    }
    Ok(())
}

fn less_a_power<'a>(traces: Traces<'a>, l: Option<&[i64]>) -> Traces<'a> {
    let Some(l) = l else { return traces };
    let l = residues(&traces, l);
    traces.without_term(1, &l)
}

/// A flattening, and the power that is taken off before it is used.
struct Route<'a> {
    piece: &'a Piece<'a>,
    tensor: &'a Tensor,
    flattening: Flattening,
    free: Option<Vec<i64>>,
}

impl Route<'_> {
    fn first<'t>(&self, traces: Traces<'t>) -> Rest<'t> {
        Rest::new(&self.flattening, less_a_power(traces, self.free.as_deref()))
    }

    fn follow(
        &self,
        search: &mut Search,
        traces: &Traces,
        points: &[&Point],
        sampler: &mut Sampler,
    ) -> Result<(), Error> {
        let spent = usize::from(self.free.is_some());
        let upper = search.bounds.upper().unwrap_or(self.tensor.monomials.len());
        let lengths = [search.bounds.lower() - spent, upper - 1 - spent];
        let first = self.first(traces.clone());
        let mut descent =
            Descent::new(self.piece, self.tensor, &self.flattening, shifts(traces), lengths);
        descent.run(&first, points, sampler)?;

        let mut ends = Vec::new();
        for (path, ending) in &descent.best {
            let rank = first.lu.rank() - path.len() * self.flattening.pattern.rank_of_power;
            ends.push((start(&self.flattening, rank, *ending), self.terms(path, sampler)?));
        }
        let mut choices = Vec::new();
        for (start, terms) in &ends {
            let choice = Points::new(self.piece, self.tensor, start, STEPS, sampler).beside(terms);
            if let Finding::Terms(image) = choice.at(traces)?
                && choice.are_canonical(&image, sampler)?
            {
                choices.push(choice);
            }
        }
        match simplest(search, &choices, traces, Wanted::Any, sampler)? {
            Some(orbits) => search.offer(orbits, false, sampler),
            None => Ok(()),
        }
    }

    /// The terms that a path takes off, with their exact weights.
    fn terms(&self, path: &[Vec<i64>], sampler: &mut Sampler) -> Result<Vec<Term>, Error> {
        let at_prime = |field: &PrimeField| {
            let mut rest = self.first(self.tensor.at_place(field, 0)?);
            let mut weights = Vec::new();
            for l in path {
                let (weight, left) = rest.peeler(&self.flattening).peel(l)?;
                weights.push(vec![weight]);
                rest = left;
            }
            Some(weights)
        };
        let images = |fields: &[PrimeField], pending: &[usize]| {
            let some = |field| {
                Ok(at_prime(field).map(|all| pending.iter().map(|&i| all[i].clone()).collect()))
            };
            parallel::map(fields, some).collect()
        };
        let read = |_, residues: &Residues| residues.reconstruct(0..1)?.to_rationals().pop();
        let weights = lift(path.len(), sampler, images, read)?;
        let term = |(l, weight): (&Vec<i64>, Rational)| Term {
            weight,
            linear_form: l.iter().map(|&x| x.into()).collect(),
        };
        let free = self.free.iter().map(|l| (l, 1.into()));
        Ok(free.chain(path.iter().zip(weights)).map(term).collect())
    }
}
