//! The second matrix of a quartic's pencil, which would need moments of order 3.
//!
//! On r pivot columns, the j-th block of rows of the flattening is Fⱼ = Σ βᵢ·τᵢⱼ·lᵢvᵢᵀ. If the vᵢ have the dual
//! basis vᵢ*, then yⱼ = τᵢⱼ·vᵢ* solves Fⱼ·yₖ = Fₖ·yⱼ for each i. Where there is no other solution, y₁ is a
//! linear function of y₀, whose eigenvalues are the τᵢ₁.

use waring_arith::{Monitor, PrimeField, Ring};
use waring_linalg::Matrix;
use waring_linalg::modular::Lu;
use waring_poly::limits::Limit;

use crate::error::Error;

const UNKNOWNS: Limit = Limit::new("number of unknowns in the prolongation of a quartic", 8192);

pub(super) enum Prolongation {
    /// The transpose of the map from y₀ to y₁.
    Shift(Matrix<u64>),
    /// A larger subspace has more.
    TooFewEquations,
    TooFewSolutions,
}

/// Whether u directions can leave only r solutions. Every three make one equation follow from the others.
pub(super) fn has_enough_equations(u: usize, n: usize, r: usize) -> bool {
    let pairs = u * (u - 1) / 2;
    pairs * n - pairs * (u - 2) / 3 >= (u - 1) * r
}

/// From the Fⱼ, of n rows each, one above the other.
pub(super) fn prolong(
    field: &PrimeField,
    blocks: &Matrix<u64>,
    n: usize,
    monitor: &Monitor,
) -> Result<Prolongation, Error> {
    let r = blocks.width();
    let u = blocks.height() / n;
    if !has_enough_equations(u, n, r) {
        return Ok(Prolongation::TooFewEquations);
    }
    UNKNOWNS.check(u * r)?;

    // y₀ comes last, so that its entries are the free unknowns.
    let place = |j: usize| (u - 1 - j) * r..(u - j) * r;
    let mut equations = Matrix::zero(field, u * (u - 1) / 2 * n, u * r);
    for (pair, (j, k)) in (0..u).flat_map(|j| (0..j).map(move |k| (j, k))).enumerate() {
        for row in 0..n {
            let equation = equations.row_mut(pair * n + row);
            equation[place(k)].copy_from_slice(blocks.row(j * n + row));
            field.add_scaled(&mut equation[place(j)], &field.int(-1), blocks.row(k * n + row));
        }
    }
    let lu = Lu::watched(field, equations, monitor)?;
    if lu.rank() > (u - 1) * r {
        return Ok(Prolongation::TooFewSolutions);
    }
    if !lu.pivots().iter().copied().eq(0..(u - 1) * r) {
        return Ok(Prolongation::TooFewEquations);
    }
    let kernel = lu.kernel();
    Ok(Prolongation::Shift(Matrix::from_rows(r, kernel.rows().map(|y| y[place(1)].to_vec()))))
}
