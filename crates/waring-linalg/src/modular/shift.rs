//! A Krylov sequence by matrix products.
//!
//! Let V hold v and b − 1 other vectors. In the basis V, MV, M²V, …, the matrix M is a shift by b places, but for b columns.
//! So in those coordinates a step of the sequence costs bn operations, and so does an eigenvector.

use waring_arith::{Cancelled, Monitor, PrimeField, Ring, Sampler, parallel};

use super::lu::Lu;
use super::repeated::{BAND, Repeated};
use super::transpose::transpose;
use crate::Matrix;

pub(super) const PHASE: &str = "Krylov sequence";

pub(super) struct Shift<E> {
    /// The b columns, as rows.
    columns: Matrix<E>,
    /// Of v, Mv, M²v, ….
    pub(super) coordinates: Matrix<E>,
}

impl Shift<u64> {
    /// With its basis, for 0 < b ≤ n. `None` if those vectors are no basis.
    pub(super) fn new(
        field: &PrimeField,
        m: &Matrix<u64>,
        v: &[u64],
        count: usize,
        b: usize,
        monitor: &Monitor,
    ) -> Result<Option<(Self, Matrix<u64>)>, Cancelled> {
        let n = v.len();
        assert!((1..=n).contains(&b), "the block fits the matrix");
        // The other vectors affect only which way the same rows are found.
        let others = Sampler::new(0).residues(field, (b - 1) * n);
        let mut block = Matrix::new(b, n, [v, &others].concat()).transpose();
        let height = (n + b).next_multiple_of(b);
        let mut vectors = Matrix::new(height, n, vec![0; height * n]);
        let (earlier, last) = vectors.entries_mut().split_at_mut((height - b) * n);
        for (k, rows) in earlier.chunks_mut(b * n).enumerate() {
            monitor.report(PHASE, k * b, Some(height))?;
            // Storing one block overlaps with computing the next.
            let store = || rows.copy_from_slice(block.transpose().entries());
            block = parallel::join(|| m.mul(field, &block), store).0;
        }
        last.copy_from_slice(block.transpose().entries());
        let beyond = Matrix::from_fn(n, b, |i, j| vectors[(n + j, i)]);
        let basis = vectors.truncated(n);
        let lu = Lu::new(field, transpose(&basis));
        if lu.rank() < n {
            return Ok(None);
        }
        let columns = lu.solve_transposed(&beyond);
        drop(lu);
        let coordinates = coordinates(field, &columns, count);
        Ok(Some((Self { columns, coordinates }, basis)))
    }
}

/// Each row is the one before it moved by b places, plus the columns times the last b entries of that.
fn coordinates(field: &PrimeField, columns: &Matrix<u64>, count: usize) -> Matrix<u64> {
    let (b, n) = (columns.height(), columns.width());
    let mut coordinates = Matrix::zero(field, count, n);
    let Some((first, later)) = coordinates.entries_mut().split_at_mut_checked(n) else {
        return coordinates;
    };
    first[0] = 1;
    field.add_product((count - 1, b, n), later, &ends(field, columns, count), columns.entries());
    for k in 1..count {
        let [previous, next] = coordinates.two_rows(k - 1, k);
        field.add_scaled(&mut next[b..], &1, previous);
    }
    coordinates
}

/// The last b entries of each of those rows, end to end. What enters a row has left it after ⌈n/b⌉ steps, so they follow a
/// recurrence of that depth.
fn ends(field: &PrimeField, columns: &Matrix<u64>, count: usize) -> Vec<u64> {
    let (b, n) = (columns.height(), columns.width());
    let depth = n.div_ceil(b);
    let recurrence = Matrix::from_fn(b, depth * b, |i, j| {
        let steps = depth - j / b;
        (n + i).checked_sub(steps * b).map_or(0, |place| columns[(j % b, place)])
    });
    let recurrence = Repeated::new(field, &recurrence);
    let mut ends = vec![0; depth.max(count) * b];
    // The 1 of the first row arrives.
    ends[(depth - 1) * b + (depth * b - n)] = 1;
    for k in depth..count {
        let (known, next) = ends.split_at_mut(k * b);
        let product = recurrence.times(&known[(k - depth) * b..]);
        for (band, entries) in next[..b].chunks_mut(BAND).enumerate() {
            product(band, entries);
        }
    }
    ends
}

impl<E: Clone + Send + Sync> Shift<E> {
    pub(super) fn truncated(self, count: usize) -> Self {
        Self { coordinates: self.coordinates.truncated(count), ..self }
    }

    /// The coordinates of combinations of the sequence that are eigenvectors, for these eigenvalues.
    ///
    /// Only the last b are found by combining. Call them u. Then λ·cᵢ = cᵢ₋ᵦ + (u·columns)ᵢ gives the others, from the end.
    pub(super) fn eigenvectors<R: Ring<Elem = E>>(
        &self,
        field: &R,
        combinations: Matrix<E>,
        eigenvalues: &[E],
    ) -> Matrix<E> {
        let (b, n) = (self.columns.height(), self.columns.width());
        let ends = Matrix::from_rows(b, self.coordinates.rows().map(|row| row[n - b..].to_vec()));
        let mut last = combinations.mul(field, &ends);
        drop(combinations);
        let mut vectors = last.map(|x| field.neg(x)).mul(field, &self.columns);
        let rows = vectors.entries_mut().chunks_mut(n).zip(last.entries_mut().chunks_mut(b));
        parallel::for_each(rows.zip(eigenvalues), |((row, known), eigenvalue)| {
            for part in row.rchunks_mut(b) {
                let known = &mut known[b - part.len()..];
                field.add_scaled(part, eigenvalue, known);
                part.swap_with_slice(known);
            }
        });
        vectors
    }
}
