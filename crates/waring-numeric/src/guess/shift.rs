//! The pencil of two derivatives of a catalecticant's span.
//!
//! The columns span the uⱼ^⊗k. Contracting with a takes each to (a·uⱼ)·uⱼ^⊗(k−1). If those lower powers
//! are independent, the uⱼ^⊗k are the eigenvectors of the pencil of two such contractions.

use rand_chacha::ChaCha8Rng;

use super::eigenvectors;
use crate::dense::{self, Matrix};
use crate::flatten::catalecticant::Catalecticant;
use crate::scalar::Complex;

/// r vectors in n variables, unless the pencil is singular.
pub(super) fn guess(
    catalecticant: &Catalecticant,
    n: usize,
    r: usize,
    rng: &mut ChaCha8Rng,
) -> Option<Matrix> {
    let span = catalecticant.first::<Complex>(r).left;
    let directions: Matrix = dense::gaussian(n, 2, rng);
    let along = |j| catalecticant.long.derivatives(span.as_ref(), directions.col_as_slice(j));
    let (_, coordinates) = eigenvectors::of_pencil(&along(0), &along(1))?;
    Some(catalecticant.long.roots(&(span * coordinates)))
}
