//! Terms on the common zeros of n − 1 apolar forms, whose degrees may differ.
//!
//! By the apolarity lemma, f is a combination of the powers of any distinct points whose ideal
//! annihilates it. Mostly such forms meet in as many points as the product of their degrees. If the apolar
//! forms of the least degree are too many, asking them to vanish at a few small points leaves enough.

use waring_arith::Sampler;

use super::points::{Finding, Points, Space, Spaces, first_traces};
use super::search::Search;
use crate::error::Error;
use crate::piece::Traces;

/// The most points, where they would be a shortest decomposition and where they would not.
const MOST_IF_SHORTEST: usize = 128;
const MOST_OTHERWISE: usize = 32;
/// Choices of small points to try for each degree.
const CHOICES: u32 = 4;

pub(super) fn run(search: &mut Search, sampler: &mut Sampler) -> Result<(), Error> {
    let piece = search.piece;
    let m = piece.ground().degree();
    let mut patterns =
        patterns(piece.variables() - 1, 2, piece.degree() as usize, MOST_IF_SHORTEST / m);
    patterns.sort_by_key(|degrees| degrees.iter().product::<usize>());
    for degrees in patterns {
        let count = degrees.iter().product();
        let lower = search.bounds.lower();
        if count < lower {
            continue;
        }
        if (count > lower && count * m > MOST_OTHERWISE) || !search.bounds.would_improve(count) {
            break;
        }
        with_degrees(&degrees, search, sampler)?;
    }
    Ok(())
}

/// The increasing lists of so many degrees within a range, whose product is at most some number.
fn patterns(length: usize, least: usize, greatest: usize, most: usize) -> Vec<Vec<usize>> {
    if length == 0 {
        return vec![vec![]];
    }
    let mut all = Vec::new();
    for first in (least..=greatest).take_while(|first| first.saturating_pow(length as u32) <= most)
    {
        for rest in patterns(length - 1, first, greatest, most / first) {
            all.push([vec![first], rest].concat());
        }
    }
    all
}

fn with_degrees(
    degrees: &[usize],
    search: &mut Search,
    sampler: &mut Sampler,
) -> Result<(), Error> {
    let piece = search.piece;
    let n = piece.variables();
    let tensor = search.tensor(sampler)?;
    sampler.monitor().enter("intersection")?;
    let traces = first_traces(piece, &tensor, sampler)?;
    let apolar = Space::of_catalecticant(&traces, degrees[0]).equations() / piece.ground().degree();
    let Some(spare) = apolar.checked_sub(multiplicity(degrees, degrees[0])) else { return Ok(()) };

    // The same choices on every run.
    let fixed = &mut Sampler::new(0);
    for size in 1..=CHOICES {
        let through: Vec<Vec<i64>> =
            (0..spare).map(|_| (0..n).map(|_| fixed.signed(size)).collect()).collect();
        let spaces = |traces: &Traces, draws: &mut Sampler| {
            mixed_spaces(traces, degrees, &through, size, draws)
        };
        let points = Points::new(piece, &tensor, &spaces, steps(degrees), sampler);
        if let Finding::Terms(image) = points.at(&traces)?
            && points.are_canonical(&image, sampler)?
        {
            search.offer(points.exact(&image, sampler)?, false, sampler)?;
        }
        let has_choice = spare > 0 || degrees.first() != degrees.last();
        if !has_choice || !search.bounds.would_improve(degrees.iter().product()) {
            break;
        }
    }
    Ok(())
}

fn multiplicity(degrees: &[usize], k: usize) -> usize {
    degrees.iter().filter(|&&degree| degree == k).count()
}

/// What is left in the highest degree. The forms of the least vanish at some points, and the others are
/// combinations with coefficients of some size.
fn mixed_spaces(
    traces: &Traces,
    degrees: &[usize],
    through: &[Vec<i64>],
    size: u32,
    draws: &mut Sampler,
) -> Option<Spaces> {
    let mut upper = Space::of_catalecticant(traces, degrees[0]).with_powers(traces, through);
    if upper.equations() != multiplicity(degrees, degrees[0]) * traces.ground.degree() {
        return None;
    }
    let fixed = &mut Sampler::new(0);
    for k in degrees[0] + 1..=*degrees.last()? {
        let multiples = upper.prolong(traces, draws)?;
        upper = multiples.with_apolar(traces, multiplicity(degrees, k), || fixed.signed(size))?;
    }
    Some(Spaces { lower: None, upper })
}

/// What is left by the apolar conics of a ternary form that vanish at some points, if they are two.
pub(super) fn two_conics(
    traces: &Traces,
    through: &[Vec<i64>],
    draws: &mut Sampler,
) -> Option<Spaces> {
    mixed_spaces(traces, &[2, 2], through, 1, draws)
}

/// The points of a complete intersection are independent from the degree Σ(kᵢ − 1) on, and the pencil
/// needs one more. The highest kᵢ is last.
pub(super) fn steps(degrees: &[usize]) -> usize {
    degrees.iter().rev().skip(1).map(|k| k - 1).sum()
}
