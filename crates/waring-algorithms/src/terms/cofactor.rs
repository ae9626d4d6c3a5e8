//! From the moments of a function on the roots of q back to the function.

use waring_arith::Ring;
use waring_linalg::Matrix;
use waring_univariate::Poly;

/// The coefficients of q(X)/(X − t) modulo g(t), for a monic factor g of q: that of tᵏXʲ stands in
/// row k and column j. It sends a sequence Σ w(tᵢ)·tᵢʲ, over the roots of q, to q′(t)·w(t).
pub(crate) fn cofactor<R: Ring>(ring: &R, q: &Poly<R::Elem>, g: &Poly<R::Elem>) -> Matrix<R::Elem> {
    let r = q.degree();
    let m = g.degree();
    let minus_g: Vec<_> = g[..m].iter().map(|c| ring.neg(c)).collect();
    // Row j is the coefficient hⱼ(t) of Xʲ. By Horner's rule, hⱼ₋₁ = t·hⱼ + qⱼ.
    let mut columns = Matrix::zero(ring, r, m);
    columns[(r - 1, 0)] = ring.one();
    for j in (1..r).rev() {
        let [h, next] = columns.two_rows(j, j - 1);
        next[0] = ring.add(&q[j], &ring.mul(&h[m - 1], &minus_g[0]));
        if m > 1 {
            next[1..].clone_from_slice(&h[..m - 1]);
            ring.add_scaled(&mut next[1..], &h[m - 1], &minus_g[1..]);
        }
    }
    columns.transpose()
}
