//! The bound ℓ(f)/δ, where the apolar forms of degree δ have no common zero.
//!
//! One of them then misses the r points of a decomposition, so it cuts the cone over those in a scheme of
//! length δ·r. That scheme holds the one of the apolar ideal, whose length is ℓ(f). This is Ranestad and
//! Schreyer's *On the rank of a symmetric form*, where δ is the highest degree of a generator.

use waring_arith::Sampler;

use super::derivatives::{Derivatives, Span};
use super::small_tensor;
use crate::error::Error;
use crate::piece::{Traces, count_monomials};
use crate::rank::argument::Argument;
use crate::rank::place::{Minors, Place, confirmed};
use crate::rank::points::Space;
use crate::rank::search::Search;

pub(in crate::rank) fn run(search: &mut Search, sampler: &mut Sampler) -> Result<(), Error> {
    let tensor = small_tensor(search, sampler)?;
    sampler.monitor().enter("apolar ideal")?;
    let Place { traces, .. } = Place::draw(search.piece.ground(), &tensor, sampler)?;
    let length = Derivatives::new(&traces).length(Span::of(&traces));
    let lower = search.bounds.complex_lower;

    // Forms of a lower degree have more common zeros.
    let mut least = None;
    for degree in (2..=traces.degree()).rev().filter(|&degree| length.div_ceil(degree) > lower) {
        if !has_no_common_zero(&traces, degree, sampler)? {
            break;
        }
        least = Some(degree);
    }
    let Some(degree) = least else { return Ok(()) };

    // Where the catalecticant keeps its rank, the apolar forms modulo p are images of true ones.
    let minors = Minors { order: count_monomials(traces.variables(), degree) as usize, degree: 0 };
    let trial = |traces: &Traces, sampler: &mut Sampler| {
        Ok(if has_no_common_zero(traces, degree, sampler)? { length.div_ceil(degree) } else { 0 })
    };
    let bound = confirmed(search, &tensor, minors, trial, sampler)?;
    search.bounds.raise(bound, Argument::ApolarIdeal);
    Ok(())
}

/// Whether the apolar forms of a degree generate every form of degree d + 1, as the whole ideal does.
fn has_no_common_zero(
    traces: &Traces,
    degree: usize,
    sampler: &mut Sampler,
) -> Result<bool, Error> {
    let mut space = Space::of_catalecticant(traces, degree);
    if space.equations() < traces.variables() {
        return Ok(false);
    }
    for step in degree..=traces.degree() {
        sampler.monitor().report("apolar ideal", step, Some(traces.degree()))?;
        let Some(next) = space.prolong(traces, sampler) else { return Ok(false) };
        space = next;
    }
    Ok(space.dimension() == 0)
}
