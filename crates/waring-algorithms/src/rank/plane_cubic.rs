//! Cubics in three variables.
//!
//! Such a cubic has three apolar conics. Those through a chosen point are two, and meet in four
//! points that decompose it. The one exception that is no direct sum is a conic with a tangent line,
//! which has rank 5: Landsberg and Teitler, *On the ranks and border ranks of symmetric tensors*. One
//! cube less, it is an exception no longer.

use waring_arith::{Ring, Sampler};
use waring_linalg::{Echelon, Matrix, determinant};

use super::argument::Argument;
use super::intersection::{steps, two_conics};
use super::points::choice::{Wanted, simplest};
use super::points::{Points, Term, first_traces};
use super::search::Search;
use super::small_points::small_points;
use crate::error::Error;
use crate::piece::{Ground, Tensor, Traces};
use crate::terms::Orbit;

/// Points that are chosen, at one prime each.
const POINTS: usize = 300;
/// Cubes that are tried for taking off.
const CUBES: usize = 8;

pub(super) fn run(search: &mut Search, sampler: &mut Sampler) -> Result<(), Error> {
    let tensor = search.tensor(sampler)?;
    sampler.monitor().enter("plane cubic")?;
    if has_a_cube_as_hessian(search.piece.ground(), &tensor) {
        search.bounds.raise(5, Argument::PlaneCubic);
    }
    if search.bounds.lower() <= 4
        && let Some(orbits) = four_points(search, &tensor, &[], Wanted::Any, sampler)?
    {
        search.offer(orbits, false, sampler)?;
    }

    for wanted in [Wanted::Rational, Wanted::Any] {
        for l in small_points(3).take(CUBES) {
            if search.is_done() || !search.bounds.would_improve(5) {
                return Ok(());
            }
            let cube =
                Term { weight: 1.into(), linear_form: l.into_iter().map(Into::into).collect() };
            if let Some(orbits) = four_points(search, &tensor, &[cube], wanted, sampler)? {
                search.offer(orbits, false, sampler)?;
            }
        }
    }
    Ok(())
}

/// The simplest terms on two apolar conics, beside a cube if one is given.
fn four_points(
    search: &Search,
    tensor: &Tensor,
    cube: &[Term],
    wanted: Wanted,
    sampler: &mut Sampler,
) -> Result<Option<Vec<Orbit>>, Error> {
    let through = |point: Vec<i64>| {
        move |traces: &Traces, draws: &mut Sampler| {
            two_conics(traces, std::slice::from_ref(&point), draws)
        }
    };
    let starts: Vec<_> = small_points(3).take(POINTS).map(through).collect();
    let mut choices = Vec::new();
    for start in &starts {
        choices
            .push(Points::new(search.piece, tensor, start, steps(&[2, 2]), sampler).beside(cube));
    }
    let traces = first_traces(search.piece, tensor, sampler)?;
    simplest(search, &choices, &traces, wanted, sampler)
}

/// Whether the determinant of the Hessian is the cube of a linear form. Among plane cubics in three
/// essential variables, that is so only for a conic with a tangent line.
fn has_a_cube_as_hessian(ground: &Ground, tensor: &Tensor) -> bool {
    const ORDERS: [[usize; 3]; 6] =
        [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
    let k = &ground.k;
    let entries = tensor.entries();
    let entry = |mut indices: [usize; 3]| {
        indices.sort_unstable();
        entries[tensor.monomials.index(&indices.map(|i| i as u32))].clone()
    };
    // The determinant is linear in each row, so its tensor takes each row from another slice.
    let polarised = |slices: [usize; 3]| {
        let mut sum = k.zero();
        for order in ORDERS {
            let mixed = Matrix::from_fn(3, 3, |i, j| entry([i, j, slices[order[i]]]));
            k.add_to(&mut sum, &determinant(k, &mixed));
        }
        sum
    };
    Echelon::new(k, Matrix::from_fn(3, 9, |a, bc| polarised([a, bc / 3, bc % 3]))).rank() == 1
}
