//! One step of Newton's iteration for the eigenvectors of a symmetric pencil.
//!
//! Let the rows of X have xᵢ·B ≡ λᵢ·xᵢ·A modulo P. Then E = X·A·Xᵀ is diagonal modulo P, and the
//! residual R = (X·B − Λ·X·A)/P is integral. Replacing X by (I + P·Y)·X, where
//! Yᵢⱼ = (R·Xᵀ)ᵢⱼ/((λᵢ − λⱼ)·Eⱼⱼ), makes its rows eigenvectors modulo P². To make them so modulo
//! P·Q, where Q divides P, it is enough to know Y modulo Q. Entries are congruent to what they stand
//! for, and need not be reduced.

use std::mem;

use rug::ops::Pow;
use waring_arith::{Integer, Integers, IntegersMod, PrimeField, Ring, Sampler, parallel};
use waring_linalg::Matrix;
use waring_linalg::modular::integer_product;

pub(super) struct Moduli {
    /// P.
    low: IntegersMod,
    /// Q.
    gain: IntegersMod,
    /// P·Q.
    pub(super) high: IntegersMod,
}

impl Moduli {
    /// For a step from pᵉ to the `next` power.
    pub(super) fn new(field: &PrimeField, e: u32, next: u32) -> Self {
        let modulo = |exponent| IntegersMod::new(Integer::from(field.prime()).pow(exponent));
        Self { low: modulo(e), gain: modulo(next - e), high: modulo(next) }
    }
}

pub(super) struct Step<'a> {
    moduli: &'a Moduli,
    y: Matrix<Integer>,
    /// X·A modulo P·Q, in all the variables.
    xa: Matrix<Integer>,
}

impl<'a> Step<'a> {
    /// `None` if the eigenvalues are not distinct modulo p.
    pub(super) fn new(
        moduli: &'a Moduli,
        x: &Matrix<Integer>,
        a_beside_b: &Matrix<Integer>,
        pivots: &[usize],
        sampler: &mut Sampler,
    ) -> Option<Self> {
        let n = a_beside_b.width() - pivots.len();
        let [xa, xb] = split_columns(product(&moduli.high, x, a_beside_b, sampler), n);
        let y = if pivots.len() == n {
            correction(moduli, x, &xa, &xb, sampler)?
        } else {
            let rows: Vec<usize> = (0..pivots.len()).collect();
            correction(moduli, x, &xa.select(&rows, pivots), &xb, sampler)?
        };
        Some(Self { moduli, y, xa })
    }

    /// (I + P·Y)·M modulo P·Q.
    pub(super) fn corrected(&self, m: &Matrix<Integer>, sampler: &mut Sampler) -> Matrix<Integer> {
        let mut sum = product(&self.moduli.gain, &self.y, m, sampler);
        let rows = sum.entries_mut().chunks_mut(m.width()).zip(m.rows());
        parallel::for_each(rows, |(ym, m)| self.add_correction(ym, m));
        sum
    }

    /// The linear forms modulo P·Q, up to scale.
    pub(super) fn linear_forms(&self, sampler: &mut Sampler) -> Matrix<Integer> {
        self.corrected(&self.xa, sampler)
    }

    /// One of them.
    pub(super) fn linear_form(&self, i: usize) -> Vec<Integer> {
        let mut sum = vec![Integer::new(); self.xa.width()];
        for (c, row) in self.y.row(i).iter().zip(self.xa.rows()) {
            Integers.add_scaled(&mut sum, c, row);
        }
        self.add_correction(&mut sum, self.xa.row(i));
        sum
    }

    /// Takes a row of Y·M to that of M + P·Y·M.
    fn add_correction(&self, ym: &mut [Integer], m: &[Integer]) {
        for (entry, old) in ym.iter_mut().zip(m) {
            *entry %= self.moduli.gain.modulus();
            *entry *= self.moduli.low.modulus();
            *entry += old;
        }
    }
}

/// Y modulo Q, from X·A and X·B modulo P·Q on the pivots.
fn correction(
    moduli: &Moduli,
    x: &Matrix<Integer>,
    xa: &Matrix<Integer>,
    xb: &Matrix<Integer>,
    sampler: &mut Sampler,
) -> Option<Matrix<Integer>> {
    let Moduli { low, gain, .. } = moduli;
    let r = x.height();
    // 1/Eᵢᵢ and λᵢ.
    let rayleigh_quotient = |i| {
        let over_e = low.inv(&low.dot(xa.row(i), x.row(i)))?;
        let lambda = low.mul(&low.dot(xb.row(i), x.row(i)), &over_e);
        Some((over_e, lambda))
    };
    let (over_e, lambda): (Vec<_>, Vec<_>) =
        parallel::map(0..r, rayleigh_quotient).collect::<Option<_>>()?;
    let residual = residual(moduli, &lambda, xa, xb);
    let rx = product(gain, &residual, &x.transpose(), sampler);

    // Yᵢⱼ and Yⱼᵢ share an inversion.
    let below_diagonal = |i: usize| {
        let gaps: Vec<_> = (0..i).map(|j| gain.sub(&lambda[i], &lambda[j])).collect();
        let mirrored_pair = |(j, over_gap): (usize, Integer)| {
            let entry = |i, j: usize| gain.mul(&Integer::from(&over_gap * &over_e[j]), &rx[(i, j)]);
            [entry(i, j), -entry(j, i)]
        };
        Some(inverses(gain, &gaps)?.into_iter().enumerate().map(mirrored_pair).collect())
    };
    let pairs: Vec<Vec<_>> = parallel::map(0..r, below_diagonal).collect::<Option<_>>()?;
    let mut y = Matrix::zero(&Integers, r, r);
    for (i, row) in pairs.into_iter().enumerate() {
        for (j, [below, above]) in row.into_iter().enumerate() {
            y[(i, j)] = below;
            y[(j, i)] = above;
        }
    }
    Some(y)
}

/// R modulo Q.
fn residual(
    Moduli { low, gain, .. }: &Moduli,
    lambda: &[Integer],
    xa: &Matrix<Integer>,
    xb: &Matrix<Integer>,
) -> Matrix<Integer> {
    let r = lambda.len();
    let row = |i: usize| {
        let entry = |j| Integer::from(&xb[(i, j)] - &lambda[i] * &xa[(i, j)]) / low.modulus();
        (0..r).map(|j| entry(j) % gain.modulus()).collect()
    };
    Matrix::from_rows(r, parallel::map(0..r, row))
}

/// All the inverses, for one inversion and three products each. `None` unless all are units.
fn inverses(ring: &IntegersMod, units: &[Integer]) -> Option<Vec<Integer>> {
    let mut product = ring.one();
    let mut prefixes = Vec::with_capacity(units.len());
    for unit in units {
        let longer = ring.mul(&product, unit);
        prefixes.push(mem::replace(&mut product, longer));
    }
    // Invariant: this is the inverse of the product of the units up to the current one.
    let mut inverse = ring.inv(&product)?;
    for (prefix, unit) in prefixes.iter_mut().zip(units).rev() {
        *prefix = ring.mul(prefix, &inverse);
        inverse = ring.mul(&inverse, unit);
    }
    Some(prefixes)
}

/// A matrix that is congruent to A·B, for an A with short entries.
fn product(
    ring: &IntegersMod,
    a: &Matrix<Integer>,
    b: &Matrix<Integer>,
    sampler: &mut Sampler,
) -> Matrix<Integer> {
    integer_product(a, &shortened(ring, b), sampler)
}

/// The first n columns, and the others.
fn split_columns(matrix: Matrix<Integer>, n: usize) -> [Matrix<Integer>; 2] {
    let height = matrix.height();
    let width = matrix.width();
    let mut left = Vec::with_capacity(height * n);
    let mut right = Vec::with_capacity(height * (width - n));
    for (position, entry) in matrix.into_entries().into_iter().enumerate() {
        if position % width < n { left.push(entry) } else { right.push(entry) }
    }
    [Matrix::new(height, n, left), Matrix::new(height, width - n, right)]
}

/// Remainders keep their signs, so that short negative entries stay short.
fn shortened(ring: &IntegersMod, matrix: &Matrix<Integer>) -> Matrix<Integer> {
    let shorten = |row: &[Integer]| row.iter().map(|x| (x % ring.modulus()).into()).collect();
    Matrix::from_rows(matrix.width(), parallel::map(matrix.rows(), shorten))
}
