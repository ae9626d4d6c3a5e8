//! Roots in R, counted exactly, and in C, enclosed in discs.

mod aberth;
mod ball;
mod descartes;
mod floats;
mod sturm;

pub use aberth::ComplexRoots;
pub use ball::{Ball, Balls};
pub use descartes::cauchy_index_by_bisection;
pub use sturm::cauchy_index_by_sturm;
use waring_arith::{Integer, Integers};

use crate::{Poly, Polynomials};

/// Up to this degree, a Sturm sequence is too short to grow much.
const STURM_DEGREE: usize = 8;

fn by_bisection(p: Option<&Poly<Integer>>, q: &Poly<Integer>) -> Option<i64> {
    (q.degree() > STURM_DEGREE).then(|| cauchy_index_by_bisection(p, q))?
}

/// The Cauchy index of p/q on the real line. For a square-free q it is the sum of the signs of
/// p/q′ at the real roots of q.
pub fn cauchy_index(p: &Poly<Integer>, q: &Poly<Integer>) -> i64 {
    by_bisection(Some(p), q).unwrap_or_else(|| cauchy_index_by_sturm(p, q))
}

/// The number of distinct real roots of a non-zero f.
pub fn count_real_roots(f: &Poly<Integer>) -> usize {
    let sturm = || cauchy_index_by_sturm(&Polynomials(&Integers).derivative(f), f);
    by_bisection(None, f).unwrap_or_else(sturm) as usize
}

/// Whether every root of a square-free f is real.
pub fn is_real_rooted(f: &Poly<Integer>) -> bool {
    let n = f.degree();
    // Newton's inequalities are necessary, and refute most polynomials in n products.
    let newton = |k: usize| {
        Integer::from(f[k].square_ref()) * (k * (n - k))
            >= Integer::from(&f[k - 1] * &f[k + 1]) * ((k + 1) * (n - k + 1))
    };
    (1..n).all(newton) && (n <= 2 || count_real_roots(f) == n)
}
