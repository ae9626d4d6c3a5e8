//! Koszul [flattenings](super::flattening), for an odd degree.
//!
//! The rank of one, over that of a power, bounds the number of terms from below. If there are no more,
//! each vector in its kernel is in that of every term, which gives equations for them. This is Oeding and
//! Ottaviani's *Eigenvectors of tensors and algorithms for Waring decomposition*.

use waring_arith::Sampler;
use waring_linalg::modular::Lu;
use waring_poly::limits::Limit;

use super::argument::Argument;
use super::flattening::{Flattening, Pattern};
use super::points::{Finding, Points, Space, Spaces, first_traces};
use super::search::Search;
use crate::error::Error;
use crate::modular::Sketch;
use crate::piece::{Monomials, Traces, count_monomials};

pub(super) const WIDEST: u64 = 2600;
const SIDE: Limit = Limit::new("number of columns of a Koszul flattening", WIDEST);
/// The most monomials that an equation may have. Past it, a flattening gives its bound alone.
const WIDTH: u64 = 4096;

/// Prolongations to try.
const STEPS: usize = 4;
/// Draws of directions, beyond those that it takes to cover all the variables.
const SPARE_DRAWS: usize = 2;

pub(super) fn run(search: &mut Search, sampler: &mut Sampler) -> Result<(), Error> {
    let n = search.piece.variables();
    for pattern in Pattern::all(n, search.piece.degree() as usize).skip(1) {
        if search.is_done() || search.bounds.is_settled_over_c {
            break;
        }
        with_pattern(&pattern, search, sampler)?;
    }
    Ok(())
}

fn with_pattern(
    pattern: &Pattern,
    search: &mut Search,
    sampler: &mut Sampler,
) -> Result<(), Error> {
    let piece = search.piece;
    let m = piece.ground().degree();
    let k = piece.degree() as usize / 2;
    let side = |k| count_monomials(piece.variables(), k).saturating_mul(m as u64);
    SIDE.check(side(k).saturating_mul(pattern.columns.len() as u64))?;

    let tensor = search.tensor(sampler)?;
    sampler.monitor().enter("Koszul flattening")?;
    let traces = first_traces(piece, &tensor, sampler)?;
    let matrix = Flattening::draw(pattern, piece.variables(), sampler).matrix(&traces);
    let rank = Lu::watched(traces.field(), matrix, sampler.monitor())?.rank();
    let terms = rank.div_ceil(pattern.rank_of_power * m);
    search.bounds.raise(terms, Argument::Koszul);
    let is_sharp =
        rank == terms * pattern.rank_of_power * m && terms == search.bounds.complex_lower;
    let has_kernel = (rank as u64) < side(k) * pattern.columns.len() as u64;
    if search.is_done() || !is_sharp || !has_kernel || side(k + 1) > WIDTH {
        return Ok(());
    }

    let spaces = |traces: &Traces, draws: &mut Sampler| {
        Some(Spaces { lower: None, upper: solutions(pattern, rank, traces, draws)? })
    };
    let points = Points::new(piece, &tensor, &spaces, STEPS, sampler);
    let Finding::Terms(image) = points.at(&traces)? else { return Ok(()) };
    let unique = image.ring.degree() == terms * m;
    if unique || points.are_canonical(&image, sampler)? {
        search.offer(points.exact(&image, sampler)?, unique, sampler)?;
    }
    Ok(())
}

/// The space in degree k + 1 that the equations of several flattenings leave. `None` if one does not
/// have the expected rank, or the run is cancelled.
pub(super) fn solutions(
    pattern: &Pattern,
    rank: usize,
    traces: &Traces,
    draws: &mut Sampler,
) -> Option<Space> {
    let n = traces.variables();
    let k = traces.degree() / 2;
    let shifts = Monomials::new(n, k).shifts();
    let mut sketch = Sketch::new(traces.field(), shifts.targets() * traces.ground.degree(), draws);
    let count =
        if pattern.directions == n { 1 } else { n.div_ceil(pattern.directions) + SPARE_DRAWS };
    for _ in 0..count {
        let flattening = Flattening::draw(pattern, n, draws);
        let lu = Lu::watched(traces.field(), flattening.matrix(traces), draws.monitor()).ok()?;
        if lu.rank() != rank {
            return None;
        }
        for vector in lu.kernel().rows() {
            draws.monitor().report("Koszul flattening", 0, None).ok()?;
            for equation in flattening.equations(traces, &shifts, vector) {
                sketch.push(&equation);
            }
        }
    }
    Some(Space::new(traces, k + 1, sketch.solutions()))
}
