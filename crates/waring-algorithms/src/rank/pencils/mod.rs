//! More terms than variables, from Hessians alone.
//!
//! The paper's pencil has order n, so it holds n terms at most. Both methods here build a symmetric
//! pencil of order r, whose eigenvectors start with the linear forms. From there on, the fast engine
//! finds the terms. No coefficient is read.
//!
//! | module | its job |
//! |---|---|
//! | `extension` | borders two Hessians, so that four commute |
//! | `restriction` | takes Hessians along a small subspace, and flattens them |
//! | `moments`, `prolongation` | that flattening, and the second matrix that a quartic lacks |
//! | `enlarged` | from either pencil to terms |
//!
//! Over K of degree m they work on the traced piece, which is the direct sum of m conjugates. Its
//! matrices have at most m times the rank of one conjugate's.

mod enlarged;
pub(super) mod extension;
mod moments;
mod prolongation;
pub(super) mod restriction;
