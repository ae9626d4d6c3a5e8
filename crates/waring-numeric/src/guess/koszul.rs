//! More cubes than variables, from the kernel of a Koszul flattening.
//!
//! With aⱼ as in the [flattening](crate::flatten::koszul), each term has a matrix Xⱼ = aⱼ·uⱼᵀ with a row
//! for each slice.
//!
//! 1. The flattening's columns span the (aⱼ ∧ ω) ⊗ uⱼ. So its cokernel gives linear equations on the
//!    Xⱼ, and their solutions W are the span of the Xⱼ.
//! 2. The lists Y₁, …, Y₅ in W for which row l of Yₖ is row k of Yₗ are spanned by Yₖ = aⱼₖ·Xⱼ.
//! 3. So the Xⱼ are the eigenvectors of the pencil of two Yₖ, and uⱼ is any of their rows.

use faer::MatRef;

use super::eigenvectors;
use crate::dense::{self, Matrix};
use crate::error::Error;
use crate::flatten::Slices;
use crate::flatten::koszul::{Koszul, Wedge};
use crate::progress::Progress;
use crate::scalar::Complex;
use crate::svd::{self, Svd};

/// The most terms for which step 1 has enough equations, in n variables.
pub(super) fn reach(n: usize) -> usize {
    let koszul = Koszul::full();
    let has_enough = |r: &usize| {
        let cokernel = (koszul.blocks * n).saturating_sub(koszul.per_term * r);
        cokernel * koszul.blocks + r >= Slices::COUNT * n
    };
    (0..2 * n).take_while(has_enough).last().unwrap_or(0)
}

/// r vectors, unless the pencil is singular.
pub(super) fn guess(
    slices: &Slices,
    r: usize,
    progress: &Progress,
) -> Result<Option<Matrix>, Error> {
    const STEPS: usize = 4;
    let n = slices.0[0].nrows();
    let koszul = Koszul::full();
    progress.report("Koszul flattening", 0, STEPS)?;
    let left = Svd::of(koszul.matrix(slices).as_ref())?.left;
    let rank = koszul.per_term * r;
    let cokernel = left.subcols(rank, left.ncols() - rank);

    progress.report("Koszul flattening", 1, STEPS)?;
    let span = svd::kernel(&equations(&koszul, cokernel, n), r)?;
    progress.report("Koszul flattening", 2, STEPS)?;
    let lists = svd::kernel(&symmetry(&span, n), r)?;
    progress.report("Koszul flattening", 3, STEPS)?;

    // Yₖ has the coordinates Ξ·Dₖ·G in W, where Ξ holds those of the Xⱼ and Dₖ is diagonal.
    let first = lists.subrows(0, r).to_owned();
    let second = lists.subrows(r, r).to_owned();
    let Some((_, inverse_of_g)) = eigenvectors::of_pencil(&second, &first) else { return Ok(None) };
    let matrices = span * (first * inverse_of_g);
    let mut vectors = Matrix::zeros(n, r);
    for j in 0..r {
        vectors.col_as_slice_mut(j).copy_from_slice(&common_row(matrices.col_as_slice(j), n));
    }
    Ok(Some(dense::unit_columns(vectors)))
}

/// For each vector y of the cokernel and each basic ω, the equation yᴴ(X ∧ ω) = 0 on the rows of X.
fn equations(koszul: &Koszul, cokernel: MatRef<Complex>, n: usize) -> Matrix {
    let count = cokernel.ncols();
    let mut equations = Matrix::zeros(koszul.blocks * count, Slices::COUNT * n);
    for &Wedge { row, column, slice, sign } in &koszul.wedges {
        let block = Matrix::from_fn(count, n, |y, i| cokernel[(row * n + i, y)].conj() * sign);
        equations.submatrix_mut(column * count, slice * n, count, n).copy_from(block);
    }
    equations
}

/// The equations of step 2, on the coordinates of Y₁, …, Y₅ in W.
fn symmetry(span: &Matrix, n: usize) -> Matrix {
    let r = span.ncols();
    let pairs: Vec<_> = (0..Slices::COUNT).flat_map(|k| (0..k).map(move |l| (k, l))).collect();
    let mut equations = Matrix::zeros(pairs.len() * n, Slices::COUNT * r);
    for (pair, &(k, l)) in pairs.iter().enumerate() {
        equations.submatrix_mut(pair * n, k * r, n, r).copy_from(span.subrows(l * n, n));
        equations.submatrix_mut(pair * n, l * r, n, r).copy_from(-span.subrows(k * n, n));
    }
    equations
}

/// The direction of rows of length n that are nearly proportional.
fn common_row(rows: &[Complex], n: usize) -> Vec<Complex> {
    let by_norm = |a: &&[Complex], b: &&[Complex]| dense::norm(a).total_cmp(&dense::norm(b));
    let longest = rows.chunks(n).max_by(by_norm).unwrap_or(rows);
    let mut sum = vec![Complex::ZERO; n];
    for row in rows.chunks(n) {
        dense::add_multiple(&mut sum, dense::dot(row, longest), row);
    }
    sum
}
