//! The bound ℓ(∂_I f) − ℓ(∂_t ∂_I f), for a space I of directions and a general t in it.
//!
//! The terms that survive ∂_I also survive ∂_t. So t is no zero divisor on the cone over their points, and
//! cuts it in a scheme whose length is their number. That scheme holds the one of (f^⊥ : I) + (t), whose
//! length is the difference. This is from Carlini, Catalisano, Chiantini, Geramita and Woo's *Symmetric
//! tensors: rank, Strassen's conjecture and e-computability*, with e = 1.

use waring_arith::{Ring, Sampler};
use waring_linalg::Matrix;

use super::derivatives::{Derivatives, Span};
use super::small_tensor;
use crate::error::Error;
use crate::input::probe;
use crate::piece::{Traces, count_monomials};
use crate::rank::argument::Argument;
use crate::rank::place::{Minors, Place, confirmed};
use crate::rank::search::Search;
use crate::rank::small_points::{small_points, subsets};

/// The spaces of each kind that are tried, times n·N_d·ℓ(f), which measures the cost of one.
const WORK: usize = 1 << 23;
/// Directions past so many are no longer small.
const MOST_SPACES: usize = 128;

pub(in crate::rank) fn run(search: &mut Search, sampler: &mut Sampler) -> Result<(), Error> {
    let tensor = small_tensor(search, sampler)?;
    sampler.monitor().enter("directions")?;
    let Place { traces, .. } = Place::draw(search.piece.ground(), &tensor, sampler)?;
    let n = traces.variables();
    let derivatives = Derivatives::new(&traces);
    let length = derivatives.length(Span::of(&traces));
    let count = (WORK / (n * tensor.monomials.len() * length)).clamp(1, MOST_SPACES);

    let mut best = None;
    let mut highest = search.bounds.complex_lower;
    let lines = small_points(n).skip(n).map(|direction| Matrix::new(1, n, direction));
    for space in coordinate_spaces(n).take(count).chain(lines.take(count)) {
        sampler.monitor().report("directions", highest, None)?;
        let bound = difference(&derivatives, &traces, &space, sampler);
        if bound > highest {
            highest = bound;
            best = Some(space);
        }
    }
    let Some(space) = best else { return Ok(()) };

    // The length that is subtracted has a minor in each degree below d, with entries that are linear in t.
    let minors = Minors { order: count_monomials(n + 1, traces.degree()) as usize, degree: 1 };
    let trial = |traces: &Traces, sampler: &mut Sampler| {
        Ok(difference(&Derivatives::new(traces), traces, &space, sampler))
    };
    let bound = confirmed(search, &tensor, minors, trial, sampler)?;
    search.bounds.raise(bound, Argument::Directions);
    Ok(())
}

/// The whole space, then axes and hyperplanes, and so on towards the middle.
fn coordinate_spaces(n: usize) -> impl Iterator<Item = Matrix<i64>> {
    let mut sizes: Vec<usize> = (1..=n).collect();
    sizes.sort_by_key(|&size| size.min(n - size));
    let of_size = move |size| subsets(size).take_while(move |set| set.iter().all(|&j| j < n));
    let space = move |set: Vec<usize>| Matrix::from_fn(set.len(), n, |i, j| i64::from(set[i] == j));
    sizes.into_iter().flat_map(of_size).map(space)
}

fn difference(
    derivatives: &Derivatives,
    traces: &Traces,
    space: &Matrix<i64>,
    sampler: &mut Sampler,
) -> usize {
    let field = traces.field();
    let space = space.map(|&x| field.int(x));
    let t = space.combine_rows(field, &probe::residues(field, &sampler.point(space.height())));
    let once = derivatives.along(&Span::of(traces), &space);
    let twice = derivatives.along(&once, &Matrix::new(1, t.len(), t));
    derivatives.length(once) - derivatives.length(twice)
}
