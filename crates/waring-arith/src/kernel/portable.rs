//! The scalar kernel: sums of 128-bit products. A tile takes at most `Modulus::depth` of them.

use super::Modulus;

#[inline]
pub(super) fn dot(m: &Modulus, a: &[u64], b: &[u64]) -> u64 {
    let products = a.iter().zip(b).map(|(&a, &b)| u128::from(a) * u128::from(b));
    if a.len() <= m.depth { m.reduce(products.sum()) } else { m.sum(products) }
}

pub(super) fn add_scaled(m: &Modulus, y: &mut [u64], c: u64, x: &[u64]) {
    let quotient = m.shoup(c);
    for (y, &x) in y.iter_mut().zip(x) {
        *y = m.fold(*y + m.mul_shoup(x, c, quotient));
    }
}

pub(super) fn scale(m: &Modulus, v: &mut [u64], c: u64) {
    let quotient = m.shoup(c);
    for x in v {
        *x = m.mul_shoup(*x, c, quotient);
    }
}

pub(super) fn scale_each(m: &Modulus, v: &mut [u64], c: &[u64]) {
    for (x, &c) in v.iter_mut().zip(c) {
        *x = m.mul(*x, c);
    }
}

pub(super) fn tile(m: &Modulus, a: [&[u64]; 2], panel: &[[u64; 2]], c: &mut [[u64; 2]; 2]) {
    let mut sums = c.map(|row| row.map(u128::from));
    for ((&a0, &a1), b) in a[0].iter().zip(a[1]).zip(panel) {
        for (row, a) in sums.iter_mut().zip([a0, a1]) {
            row[0] += u128::from(a) * u128::from(b[0]);
            row[1] += u128::from(a) * u128::from(b[1]);
        }
    }
    *c = sums.map(|row| row.map(|sum| m.reduce(sum)));
}
