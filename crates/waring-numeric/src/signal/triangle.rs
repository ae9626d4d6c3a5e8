//! The triangular factor R of a tall matrix A, taken a few rows at a time.
//!
//! RᵀR = AᵀA, so the columns of R have the lengths and angles of those of A, and stand for them in any
//! least-squares problem. `faer` would need all of A at once, and its calls cost more than the small
//! factors here do.

use crate::dense;

/// Partial sums in a product, which fill the vector registers. Their number fixes the rounding.
const LANES: usize = 16;

#[derive(Clone)]
pub(super) struct Triangle {
    pub(super) order: usize,
    /// By columns.
    entries: Vec<f64>,
}

impl Triangle {
    /// Of a matrix with no rows.
    pub(super) fn new(order: usize) -> Self {
        Self { order, entries: vec![0.0; order * order] }
    }

    /// Of a diagonal matrix, whose entries after these are 0.
    pub(super) fn diagonal(order: usize, entries: impl Iterator<Item = f64>) -> Self {
        let mut triangle = Self::new(order);
        for (j, entry) in entries.enumerate() {
            triangle.entries[j * order + j] = entry;
        }
        triangle
    }

    /// Of so many columns, one after another.
    pub(super) fn of(order: usize, mut columns: Vec<f64>) -> Self {
        let mut triangle = Self::new(order);
        triangle.absorb(&mut columns);
        triangle
    }

    pub(super) fn column(&self, j: usize) -> &[f64] {
        &self.entries[j * self.order..][..self.order]
    }

    pub(super) fn last_column(&self) -> &[f64] {
        self.column(self.order - 1)
    }

    /// The rows and columns from the k-th on, by columns.
    pub(super) fn corner(&self, k: usize) -> Vec<f64> {
        let mut corner = Vec::with_capacity((self.order - k).pow(2));
        for j in k..self.order {
            corner.extend_from_slice(&self.column(j)[k..]);
        }
        corner
    }

    /// Adds rows to A, by Householder's reflections. They come by columns, and are used up.
    pub(super) fn absorb(&mut self, rows: &mut [f64]) {
        let order = self.order;
        let height = rows.len() / order;
        pulp::Arch::new().dispatch(
            #[inline(always)]
            || {
                for j in 0..order {
                    let (a, later) = rows[j * height..].split_at_mut(height);
                    let square = dot(a, a);
                    if square < f64::MIN_POSITIVE {
                        continue;
                    }
                    // The reflection along (head, a) takes (pivot, a) to (norm, 0).
                    let pivot = self.entries[j * order + j];
                    let norm = -(pivot * pivot + square).sqrt().copysign(pivot);
                    let head = pivot - norm;
                    let scale = (norm * head).recip();
                    self.entries[j * order + j] = norm;
                    for (k, b) in (j + 1..).zip(later.chunks_exact_mut(height)) {
                        let above = &mut self.entries[k * order + j];
                        let multiple = (head * *above + dot(a, b)) * scale;
                        *above += multiple * head;
                        for (y, x) in b.iter_mut().zip(&*a) {
                            *y += multiple * x;
                        }
                    }
                }
            },
        );
    }

    /// R·x, where x may stop early.
    pub(super) fn times(&self, x: &[f64]) -> Vec<f64> {
        let mut product = vec![0.0; self.order];
        for (j, &x) in x.iter().enumerate().filter(|(_, x)| **x != 0.0) {
            dense::add_multiple(&mut product, x, self.column(j));
        }
        product
    }

    /// The combination of the first k columns that is nearest to the last.
    pub(super) fn solve(&self, k: usize) -> Vec<f64> {
        let mut x = self.last_column()[..k].to_vec();
        for j in (0..k).rev() {
            x[j] /= self.column(j)[j];
            let multiple = -x[j];
            dense::add_multiple(&mut x[..j], multiple, self.column(j));
        }
        x
    }

    /// R⁻ᵀ·g on the first columns. Its norm is the standard error of g·x, for x as in `solve`.
    pub(super) fn solve_transposed(&self, mut g: Vec<f64>) -> Vec<f64> {
        for j in 0..g.len() {
            g[j] = (g[j] - dot(&g[..j], &self.column(j)[..j])) / self.column(j)[j];
        }
        g
    }
}

/// Of two lists of one length.
#[inline(always)]
pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let (a, a_rest) = a.as_chunks::<LANES>();
    let (b, b_rest) = b.as_chunks::<LANES>();
    let rest: f64 = a_rest.iter().zip(b_rest).map(|(x, y)| x * y).sum();
    if a.is_empty() {
        return rest;
    }
    let mut sums = [0.0; LANES];
    for (a, b) in a.iter().zip(b) {
        for lane in 0..LANES {
            sums[lane] += a[lane] * b[lane];
        }
    }
    let quarter = |k: usize| (sums[k] + sums[k + 4]) + (sums[k + 8] + sums[k + 12]);
    (quarter(0) + quarter(2)) + (quarter(1) + quarter(3)) + rest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_may_come_in_any_groups() {
        let entry = |i: usize, j: usize| ((i * i + 7 * j * i + j) % 11) as f64 - 5.0;
        let rows = |range: std::ops::Range<usize>| -> Vec<f64> {
            (0..4).flat_map(|j| range.clone().map(move |i| entry(i, j))).collect()
        };
        for cut in [1, 15, 16, 17, 49] {
            let mut triangle = Triangle::of(4, rows(0..cut));
            triangle.absorb(&mut rows(cut..50));
            for (j, k) in (0..4).flat_map(|j| (0..4).map(move |k| (j, k))) {
                let expected: f64 = (0..50).map(|i| entry(i, j) * entry(i, k)).sum();
                assert!((dot(triangle.column(j), triangle.column(k)) - expected).abs() < 1e-10);
            }
        }
    }
}
