//! The apolar ideal of a binary form.
//!
//! Write f = Σ C(d, i)·aᵢ·xᵈ⁻ⁱyⁱ. The binary forms g that govern the sequence a make an ideal with
//! two generators, of degrees r₁ ≤ r₂ with r₁ + r₂ = d + 2. A binary form is held as all its
//! coefficients, so that one more than its degree is their number. Its root t stands for the linear
//! form x + ty, and a root at infinity for y.

use waring_arith::{Field, Monitor, Ring};
use waring_poly::limits::Limit;
use waring_univariate::{Poly, Polynomials};

use crate::error::Error;

/// That of a general form of degree 2,000, whose terms take gigabytes.
const LEAST_DEGREE: Limit = Limit::new("rank of a binary form's catalecticant", 1001);

/// The moments of the derivative of f that g stands for. h is apolar to it exactly when g·h is apolar
/// to f.
pub(super) fn derivative<R: Ring>(ring: &R, a: &[R::Elem], g: &[R::Elem]) -> Vec<R::Elem> {
    a.windows(g.len()).map(|window| ring.dot(g, window)).collect()
}

/// The product of two binary forms.
pub(super) fn product<R: Ring>(ring: &R, g: &[R::Elem], h: &[R::Elem]) -> Vec<R::Elem> {
    let product = Polynomials(ring).mul(&Poly::new(ring, g.to_vec()), &Poly::new(ring, h.to_vec()));
    product.padded(ring, g.len() + h.len() - 1)
}

/// The two generators, the shorter first. They are the last two polynomials of Berlekamp and
/// Massey's algorithm, here run without fractions.
pub(super) fn generators<F: Field>(
    field: &F,
    a: &[F::Elem],
    monitor: &Monitor,
) -> Result<[Vec<F::Elem>; 2], Error> {
    let mut a = a.to_vec();
    field.make_primitive(&mut a);
    // Invariant: q governs the terms before k. `last` first missed, by `last_miss`, on the window
    // that starts at `last_start`.
    let mut q = vec![field.one()];
    let mut last = vec![field.one()];
    let mut last_start = -1;
    let mut last_miss = field.zero();
    for k in 0..a.len() {
        monitor.report("apolar ideal", k, Some(a.len()))?;
        let start = k as isize + 1 - q.len() as isize;
        let miss = field.dot(&q, &a[start as usize..]);
        if field.is_zero(&miss) {
            continue;
        }
        // Shift q or `last` until their windows line up, and let their misses cancel.
        let shift_of_q = (start - last_start).max(0) as usize;
        let shift_of_last = (last_start - start).max(0) as usize;
        let mut next = [vec![field.zero(); shift_of_q], q.clone()].concat();
        if last_start >= 0 {
            field.scale(&mut next, &last_miss);
            field.add_scaled(&mut next[shift_of_last..], &field.neg(&miss), &last);
        }
        // No later step brings r₁ back below both of these.
        LEAST_DEGREE.check(next.len().min(a.len() + 3 - next.len()) - 1)?;
        normalise(field, &mut next);
        let previous = std::mem::replace(&mut q, next);
        if start > last_start {
            last = previous;
            last_start = start;
            last_miss = miss;
        }
    }
    // The lengths are r₁ + 1 and r₂ + 1, and a has d + 1 terms.
    let both_lengths = a.len() + 3;
    last.resize(both_lengths - q.len(), field.zero());
    Ok(if q.len() <= last.len() { [q, last] } else { [last, q] })
}

/// Makes g primitive. Over a number field, its leading coefficient is first made rational.
fn normalise<F: Field>(field: &F, g: &mut [F::Elem]) {
    let mut unit = [field.div(&field.one(), &g[g.len() - 1])];
    field.make_primitive(&mut unit);
    field.scale(g, &unit[0]);
    field.make_primitive(g);
}
