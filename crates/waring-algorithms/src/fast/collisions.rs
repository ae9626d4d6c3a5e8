//! The terms whose eigenvalues collide modulo p, from the Hessians of what the others leave.
//!
//! A repeated eigenvalue gives one mixture of its linear forms, which may look like one of them. What is left once all the
//! terms so far are subtracted still depends on those linear forms alone, so the mixtures are the ones in its span.

use waring_arith::{Finite, PackedIntegers, PrimeField, Ring, Sampler};
use waring_linalg::Matrix;
use waring_linalg::modular::Lu;

use super::pencil::Pencil;
use super::spectra::Spectra;
use super::spectrum::Spectrum;
use crate::error::Error;
use crate::input::probe::{self, Hessians};

/// A linear form, and the residue of its weight.
pub(super) type Known = (PackedIntegers, u64);

/// Moves the pencil's second point, drops the mixtures, and gives the spectrum of the terms that are then missing. It takes
/// O(n²) operations for each of those.
pub(super) fn of_the_rest(
    pencil: &mut Pencil,
    field: &PrimeField,
    known: &mut Vec<Known>,
    sampler: &mut Sampler,
) -> Result<Option<Spectrum>, Error> {
    let f = pencil.hessians.f;
    let n = f.variables();
    let points = [pencil.hessians.points[0].clone(), sampler.point(n)];
    pencil.hessians = Hessians::new(f, points, sampler.monitor())?;
    let Some(hessians) = pencil.hessians.modulo(field)? else { return Ok(None) };
    let points = pencil.hessians.points.each_ref().map(|x| probe::residues(field, x));
    let rest = |k: usize, vectors: &Matrix<u64>, known: &[Known]| {
        let mut rows = vectors.mul(field, &hessians[k]);
        subtract(field, &mut rows, vectors, known, &points[k], pencil.degree);
        rows
    };
    let mut random = |count: usize| Matrix::new(count, n, field.vector(count * n, sampler));

    // A mixture stands for two terms at least.
    let span = Lu::new(field, rest(1, &random(2 * (pencil.rank() - known.len())), known));
    let echelon = span.reduced_echelon();
    known.retain(|(l, _)| {
        let on_pivots = Vec::from_iter(span.pivots().iter().map(|&j| l.image(field, j)));
        echelon.combine_rows(field, &on_pivots) != l.images(field)
    });

    let vectors = random(pencil.rank() - known.len());
    let [a, b] = [0, 1].map(|k| rest(k, &vectors, known));
    let lu = Lu::new(field, a.mul(field, &vectors.transpose()));
    if lu.rank() < vectors.height() {
        return Ok(None);
    }
    let start = a.apply(field, &points[0]);
    let extension = lu.solve_transposed(&a).transpose();
    let b = b.mul(field, &vectors.transpose());
    Spectrum::of_cyclic_space(field, &lu, &b, &start, Some(&extension), sampler.monitor())
}

/// Subtracts the vectors times the Hessian of each term at x, which is d(d − 1)·α·l(x)ᵈ⁻²·l·lᵀ.
fn subtract(
    field: &PrimeField,
    rows: &mut Matrix<u64>,
    vectors: &Matrix<u64>,
    terms: &[Known],
    x: &[u64],
    degree: u32,
) {
    let d = i64::from(degree);
    for (l, weight) in terms {
        let l = l.images(field);
        let power = field.pow(&field.dot(&l, x), (degree - 2).into());
        let size = field.mul(&field.mul(weight, &power), &field.int(-d * (d - 1)));
        for (i, v) in vectors.rows().enumerate() {
            field.add_scaled(rows.row_mut(i), &field.mul(&size, &field.dot(&l, v)), &l);
        }
    }
}
