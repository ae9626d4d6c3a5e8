//! The simplest of several sets of terms.

use waring_arith::{PrimeField, Sampler};

use super::small_forms::small_linear_forms;
use super::{Finding, Points};
use crate::error::Error;
use crate::modular::until_lucky;
use crate::piece::{Number, Traces};
use crate::rank::nodes::has_finite_node;
use crate::rank::search::Search;
use crate::terms::{Image, Orbit};

/// Choices whose terms are made exact in search of real ones, over C and over R.
const REAL_TRIES_OVER_C: usize = 24;
const REAL_TRIES_OVER_R: usize = 200;

/// Which terms will do.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::rank) enum Wanted {
    Rational,
    Any,
}

/// The terms of one choice, with the power that it takes off: the smallest rational ones, or else
/// the first real ones, or else the first. Finite nodes come before all that, if they are asked for.
pub(in crate::rank) fn simplest(
    search: &Search,
    choices: &[Points],
    traces: &Traces,
    wanted: Wanted,
    sampler: &mut Sampler,
) -> Result<Option<Vec<Orbit>>, Error> {
    let mut candidates = Vec::new();
    for (index, points) in choices.iter().enumerate() {
        sampler.monitor().report("choices", index, Some(choices.len()))?;
        let Finding::Terms(image) = points.at(traces)? else { continue };
        let size = rational_size(points, &image, sampler)?;
        if size.is_some() || wanted == Wanted::Any {
            candidates.push((size, points, image));
        }
    }
    // The sort keeps the order of those that are not rational.
    candidates.sort_by_key(|(size, ..)| size.unwrap_or(u64::MAX));

    let mut complex = None;
    let mut infinite = None;
    let tries = if search.is_over_r() { REAL_TRIES_OVER_R } else { REAL_TRIES_OVER_C };
    for (_, points, image) in candidates.into_iter().take(tries) {
        let orbits = points.exact(&image, sampler)?;
        if search.plan.finite_nodes && !orbits.iter().all(has_finite_node) {
            infinite.get_or_insert(orbits);
            continue;
        }
        if !search.piece.ground().is_real()? || search.are_real(&orbits, sampler)? {
            return Ok(Some(orbits));
        }
        complex.get_or_insert(orbits);
    }
    Ok(if search.is_over_r() { infinite.or(complex) } else { complex.or(infinite) })
}

/// The sum of the sizes of the entries, if two primes show the same rational linear forms.
fn rational_size(
    points: &Points,
    image: &Image,
    sampler: &mut Sampler,
) -> Result<Option<u64>, Error> {
    let ground = points.piece.ground();
    if ground.degree() > 1 {
        return Ok(None);
    }
    let linear_forms = small_linear_forms(ground, image, sampler);
    if linear_forms.len() < image.ring.degree() {
        return Ok(None);
    }
    let second = until_lucky(sampler, |field: &PrimeField| points.image(field))?;
    let again = small_linear_forms(ground, &second, sampler);
    if !linear_forms.iter().all(|l| again.contains(l)) {
        return Ok(None);
    }
    let size = |x: &Number| x.first().and_then(|x| x.numer().clone().abs().to_u64()).unwrap_or(0);
    Ok(Some(linear_forms.iter().flatten().map(size).sum()))
}
