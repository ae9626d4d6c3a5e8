//! The pencil of two derivatives, between spaces of the same dimension.
//!
//! The derivative along a takes lᵏ⁺¹ to l(a)·lᵏ. So every power in the upper space is an eigenvector of
//! the derivatives along a and b, with the eigenvalue l(b)/l(a).

use waring_arith::{Monitor, Ring, Sampler};
use waring_linalg::Matrix;
use waring_linalg::modular::{Lu, krylov};
use waring_univariate::{Polynomials, Quotient};

use super::space::Space;
use crate::input::probe;
use crate::piece::{Monomials, Traces};
use crate::terms::{Image, cofactor};

/// The traced linear form behind each eigenvector, as terms of weight 1. `None` unless the
/// eigenvalues are distinct.
pub(super) fn eigenvectors(
    traces: &Traces,
    lower: &Space,
    upper: &Space,
    draws: &mut Sampler,
) -> Option<Image> {
    let field = traces.field();
    let n = traces.variables();
    let s = upper.dimension();
    let [a, b, c] = [(); 3].map(|()| probe::residues(field, &draws.point(n)));
    let derivative = |rows: &Matrix<u64>, degree: usize, direction: &[u64]| {
        let shifts = Monomials::new(n, degree - 1).shifts();
        let derivatives: Vec<_> =
            rows.rows().map(|row| shifts.contract(field, row, direction)).collect();
        Matrix::new(s, derivatives[0].len(), derivatives.concat())
    };
    let along_a = derivative(&upper.basis, upper.degree, &a);
    let mut along_b = derivative(&upper.basis, upper.degree, &b);
    // Conjugates over K may share their linear form, and then differ in θ alone.
    if traces.ground.degree() > 1 {
        let along_c = traces.ground.times_theta(&derivative(&upper.basis, upper.degree, &c));
        field.add_scaled(along_b.entries_mut(), &1, along_c.entries());
    }

    let all: Vec<usize> = (0..s).collect();
    let square = |derivatives: &Matrix<u64>| derivatives.select(&all, &lower.pivots).transpose();
    let lu = Lu::new(field, square(&along_a));
    if lu.rank() < s {
        return None;
    }
    let quotient = lu.solve_transposed(&square(&along_b)).transpose();
    let [start, projection] = [(); 2].map(|()| probe::residues(field, &draws.point(s)));
    let vectors = krylov(field, &quotient, &start, 2 * s, &Monitor::default()).ok()?;
    let px = Polynomials(field);
    let chi = px.minimal_recurrence(&vectors.apply(field, &projection));
    if chi.degree() != s || !px.is_square_free(&chi) {
        return None;
    }

    // The eigenvector of t is χ(M)/(M − t) times the start. Further derivatives leave l itself.
    let mut linear_forms = along_a;
    for degree in (2..=lower.degree).rev() {
        linear_forms = derivative(&linear_forms, degree, &a);
    }
    let rows =
        cofactor(field, &chi, &chi).mul(field, &vectors.truncated(s).mul(field, &linear_forms));
    Some(Image::new(Quotient::new(field, &chi)?, rows, px.one(), traces.degree() as u32))
}
