//! Rational points where a curve or a surface of solutions meets small hyperplanes.

use waring_arith::{Ring, Sampler};

use super::pencil::eigenvectors;
use super::small_forms::small_linear_forms;
use super::space::Space;
use crate::piece::{Ground, Number, Traces};

/// Prolongations to try.
const STEPS: usize = 3;
/// The bits of a hyperplane's entries.
const NORMAL_BITS: u32 = 2;
/// An irrational point has a smaller image modulo p only by rare chance.
const LARGEST: i64 = 1 << 20;

/// Guesses at points of a rational locus, which is cut until it is finite. A line always gives one.
pub(in crate::rank) fn section(
    traces: &Traces,
    mut space: Space,
    fixed: &mut Sampler,
    draws: &mut Sampler,
) -> Vec<Vec<i64>> {
    let n = traces.variables();
    for _ in 1..n {
        let normal: Vec<u64> =
            (0..n).map(|_| traces.field().int(fixed.signed(NORMAL_BITS))).collect();
        space = space.on_hyperplane(traces, &normal);
        if let Some(points) = if_finite(traces, &space, draws) {
            return points;
        }
    }
    vec![]
}

fn if_finite(traces: &Traces, space: &Space, draws: &mut Sampler) -> Option<Vec<Vec<i64>>> {
    let mut lower = space.prolong(traces, draws)?;
    for _ in 0..STEPS {
        if lower.dimension() == 0 {
            return Some(vec![]);
        }
        let upper = lower.prolong(traces, draws)?;
        if upper.dimension() == lower.dimension() {
            let image = eigenvectors(traces, &lower, &upper, draws)?;
            let points = small_linear_forms(&Ground::new(None), &image, draws);
            return Some(points.iter().filter_map(|l| l.iter().map(small).collect()).collect());
        }
        lower = upper;
    }
    None
}

fn small(x: &Number) -> Option<i64> {
    x.first().map_or(Some(0), |x| x.numer().to_i64()).filter(|x| x.abs() < LARGEST)
}
