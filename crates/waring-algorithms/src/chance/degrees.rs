//! The degrees, in the entries of the Hessians A, B and C, of the polynomials that a trial needs
//! not to vanish. Each function takes a bound r on the rank of A.

/// A minor of A that shows its rank.
pub(crate) fn minor(r: usize) -> usize {
    r
}

/// An entry of B·v, for the vector v that Cramer's rule gives in the kernel of A.
fn kernel(r: usize) -> usize {
    r + 1
}

/// yᵀ(B·adj(A)·C − C·adj(A)·B)v.
fn commutator(r: usize) -> usize {
    r + 1
}

/// The discriminant of det(B − tA). It has degree 2r − 2 in coefficients that have degree r.
fn discriminant(r: usize) -> usize {
    2 * r * r
}

/// The resultant of det(B − tA) and (Az)ᵀ·adj(B − tA)·Az. Unless it vanishes, the Krylov sequence
/// of Az meets every eigenvalue. It has degree r − 1 in coefficients of degree r, and degree r in
/// coefficients of degree r + 1.
fn cyclic_vector(r: usize) -> usize {
    2 * r * r
}

/// All that shows the rank, a singular Hessian, or Hessians that do not commute.
pub(crate) fn structure(r: usize) -> usize {
    minor(r) + kernel(r) + commutator(r)
}

/// All that shows the eigenvalues of B·A⁻¹ to be distinct.
pub(crate) fn spectrum(r: usize) -> usize {
    discriminant(r) + cyclic_vector(r)
}
