//! The values of λ at which two roots of A + λB meet.
//!
//! For coprime A and B they are the roots of the resultant of A + λB and its derivative. Sylvester's
//! matrix for it is linear in λ, so that is the determinant of a pencil of integer matrices.

use waring_arith::{Fractions, Integer, Integers, Primes, Rational, Ring};
use waring_linalg::Matrix;
use waring_linalg::integer::pencil_polynomial_by_remaindering;
use waring_univariate::{NumberField, Poly, Polynomials};

use crate::error::Error;
use crate::piece::Number;

/// A non-zero polynomial whose roots are those values, the one at which a root passes through
/// infinity, and their conjugates over Q. Roots that A and B share do not count.
pub(super) fn critical_values(
    k: &NumberField,
    a: &[Number],
    b: &[Number],
    primes: &Primes,
) -> Result<Poly<Integer>, Error> {
    let px = Polynomials(k);
    let pair = [a, b].map(|g| Poly::new(k, g.to_vec()));
    let common = px.gcd(&pair[0], &pair[1]);
    let coprime = pair.map(|g| px.div_rem(&g, &common).0);
    let degree = coprime[0].degree().max(coprime[1].degree());
    // A rational pencil needs no norm, which would only be a power.
    let matrices = match rational_multiple(k, &coprime) {
        Some(rational) => rational.map(|g| constant_terms(&sylvester_matrix(k, &g, degree))),
        None => coprime.map(|g| over_q(k, &sylvester_matrix(k, &g, degree))),
    };
    let [for_a, for_b] = integral(matrices);
    determinant(for_a, &for_b, primes)
}

/// A and B times one number, if some number makes both rational.
fn rational_multiple(k: &NumberField, pair: &[Poly<Number>; 2]) -> Option<[Poly<Number>; 2]> {
    let scale = k.inv(pair.iter().find_map(|g| g.last())?)?;
    let scaled = pair.each_ref().map(|g| Polynomials(k).times(g, &scale));
    scaled.iter().flat_map(|g| g.iter()).all(|c| c.degree() == 0).then_some(scaled)
}

/// The shifts of g and g′, where g is taken to have degree n. For n = 0 it is g alone.
fn sylvester_matrix(k: &NumberField, g: &Poly<Number>, n: usize) -> Matrix<Number> {
    if n == 0 {
        return Matrix::new(1, 1, g.clone().padded(k, 1));
    }
    let derivative = Polynomials(k).derivative(g);
    Matrix::from_fn(2 * n - 1, 2 * n - 1, |i, j| {
        let (row, shift) = if i < n - 1 { (g, i) } else { (&derivative, i - (n - 1)) };
        j.checked_sub(shift).and_then(|power| row.get(power)).cloned().unwrap_or_default()
    })
}

fn constant_terms(matrix: &Matrix<Number>) -> Matrix<Rational> {
    matrix.map(|x| x.first().cloned().unwrap_or_default())
}

/// Each entry becomes the block that multiplies by it, so the determinant becomes its norm.
fn over_q(k: &NumberField, matrix: &Matrix<Number>) -> Matrix<Rational> {
    let m = k.degree();
    let blocks = matrix.map(|x| Matrix::new(m, m, k.multiplication(x.clone())));
    let size = matrix.height() * m;
    Matrix::from_fn(size, size, |i, j| blocks[(i / m, j / m)][(i % m, j % m)].clone())
}

/// Two square matrices, times their common denominator.
fn integral([a, b]: [Matrix<Rational>; 2]) -> [Matrix<Integer>; 2] {
    let size = a.height();
    let mut first = Fractions::new(&[a.into_entries(), b.into_entries()].concat()).numerators;
    let second = first.split_off(size * size);
    [first, second].map(|entries| Matrix::new(size, size, entries))
}

/// det(A + λB), which must not be 0. Where A + cB is invertible, det(t·(A + cB) + B) has the same
/// coefficients backwards, in powers of λ − c.
fn determinant(
    mut a: Matrix<Integer>,
    b: &Matrix<Integer>,
    primes: &Primes,
) -> Result<Poly<Integer>, Error> {
    let zx = Polynomials(&Integers);
    let minus_b = b.map(|x| Integers.neg(x));
    for c in 0..=b.height() {
        if let Some(backwards) = pencil_polynomial_by_remaindering(&a, &minus_b, primes)? {
            let around_c = Poly::new(&Integers, backwards.iter().rev().cloned().collect());
            return Ok(zx.compose(&around_c, &zx.linear(&c.into())));
        }
        Integers.add_scaled(a.entries_mut(), &Integers.one(), b.entries());
    }
    unreachable!("a determinant that is not 0 has no more roots than the matrix has rows")
}

#[cfg(test)]
mod tests {
    use waring_arith::Rationals;

    use super::*;

    /// Monic and square-free. A number is given by its coordinates, and a form by its numbers.
    fn critical(minpoly: &[i64], a: &[&[i64]], b: &[&[i64]]) -> Poly<Rational> {
        let k = NumberField::generated_by(&Poly::from_ints(&Rationals, minpoly)).unwrap();
        let [a, b] = [a, b]
            .map(|g| -> Vec<_> { g.iter().map(|x| Poly::from_ints(&Rationals, x)).collect() });
        let values = critical_values(&k, &a, &b, &Primes::default()).unwrap();
        Polynomials(&Rationals).square_free_part(&values.image(&Rationals))
    }

    #[test]
    fn the_values_are_those_at_which_roots_meet_or_pass_through_infinity() {
        const Q: &[i64] = &[0, 1];
        let expected = |coefficients: &[i64]| Poly::from_ints(&Rationals, coefficients);
        // t³ − 3t + λ, at ±2.
        assert_eq!(critical(Q, &[&[], &[-3], &[], &[1]], &[&[1]]), expected(&[-4, 0, 1]));
        // t² + λ(t² − 1), at 0 and −1. The first member is singular.
        let square: &[&[i64]] = &[&[], &[], &[1]];
        assert_eq!(critical(Q, square, &[&[-1], &[], &[1]]), expected(&[0, 1, 1]));
        // t²·(3 + λ), where only the shared roots are left.
        assert_eq!(critical(Q, &[&[], &[], &[3]], square), expected(&[3, 1]));
        assert_eq!(critical(Q, square, &[]), expected(&[1]));
        // t² + √2 + λ, at −√2 and its conjugate.
        assert_eq!(critical(&[-2, 0, 1], &[&[0, 1], &[], &[1]], &[&[1]]), expected(&[-2, 0, 1]));
        // √2·(t² + 3 + λ), which is rational but for a factor.
        let [a, b]: [&[&[i64]]; 2] = [&[&[0, 3], &[], &[0, 1]], &[&[0, 1]]];
        assert_eq!(critical(&[-2, 0, 1], a, b), expected(&[3, 1]));
    }
}
