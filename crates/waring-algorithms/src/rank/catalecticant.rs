//! The middle catalecticant.
//!
//! For f = Σ αᵢlᵢᵈ it is Σ αᵢ·lᵢᵏ⊗lᵢᵈ⁻ᵏ, so its rank r bounds the number of terms from below. If there are
//! just r, its rows span what the lᵢᵏ span, and its kernel holds equations for the lᵢ.

use waring_arith::Sampler;
use waring_poly::limits::Limit;

use super::argument::Argument;
use super::points::{Finding, Points, Space, Spaces, first_traces};
use super::search::Search;
use crate::error::Error;
use crate::piece::{Traces, count_monomials};

const SIDE: Limit = Limit::new("number of rows of the catalecticant", 3000);
const ENTRIES: Limit = Limit::new("number of entries in the catalecticant", 1 << 25);

/// Prolongations to try. Sums near the limit of the method need two or three.
const STEPS: usize = 4;

pub(super) fn run(search: &mut Search, sampler: &mut Sampler) -> Result<(), Error> {
    let piece = search.piece;
    let d = piece.degree() as usize;
    let m = piece.ground().degree();
    // For a cubic the rank is that of a Hessian, and the pencil too.
    if d == 3 && search.bounds.complex_lower > piece.variables() {
        return Ok(());
    }
    let side = |k| count_monomials(piece.variables(), k).saturating_mul(m as u64);
    SIDE.check(side(d / 2))?;
    ENTRIES.check(side(d / 2).saturating_mul(side(d - d / 2)))?;

    let tensor = search.tensor(sampler)?;
    sampler.monitor().enter("catalecticant")?;
    let traces = first_traces(piece, &tensor, sampler)?;
    let first = spaces(&traces);
    let dimension = first.upper.dimension();
    let rank = dimension.div_ceil(m);
    search.bounds.catalecticant = rank;
    search.bounds.raise(rank, Argument::Catalecticant);
    if search.is_done() {
        return Ok(());
    }

    let at_any_prime = |traces: &Traces, _: &mut Sampler| Some(spaces(traces));
    let points = Points::new(piece, &tensor, &at_any_prime, STEPS, sampler);
    match points.find(&traces, first)? {
        Finding::Terms(image) => {
            let unique = image.ring.degree() == dimension;
            if unique || points.are_canonical(&image, sampler)? {
                search.offer(points.exact(&image, sampler)?, unique, sampler)?;
            }
        }
        // With just r terms, every higher power of them would be independent too.
        Finding::TooFew if dimension == rank * m => {
            search.bounds.raise(rank + 1, Argument::Prolongation)
        }
        _ => {}
    }
    Ok(())
}

/// The spans of the rows in the degree ⌈d/2⌉, and in the one below if that can be as large.
pub(super) fn spaces(traces: &Traces) -> Spaces {
    let k = traces.degree().div_ceil(2);
    let upper = Space::of_catalecticant(traces, k);
    let room = count_monomials(traces.variables(), k - 1) * traces.ground.degree() as u64;
    let lower = (room >= upper.dimension() as u64).then(|| Space::of_catalecticant(traces, k - 1));
    Spaces { lower, upper }
}
