//! A value, a gradient and a Hessian, gathered piece by piece.
//!
//! All derivatives are Euler's, xᵢ∂ᵢ and xᵢxⱼ∂ᵢ∂ⱼ. For a monomial these are integer multiples of
//! its value, so a leaf costs one pass with no division. Dense outer products are batched into
//! matrix products.

use std::mem;

use waring_arith::{Ring, parallel};
use waring_linalg::Matrix;

use super::gradient::Gradient;
use super::leaf::Leaf;
use crate::sparse::{RUN, SparsePolynomial};

/// Outer products in one batch.
const BATCH: usize = 256;

/// The fewest terms that a thread differentiates, for each entry of the Hessian.
const RUN_PER_ENTRY: usize = 4;

/// Rows that fit one set of the first cache, as they must if their length is a power of two.
const BAND: usize = 8;

/// Which parts of a jet must be right.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wanted {
    Hessian,
    Everything,
}

/// The value and the first two derivatives of a sum of circuits at one point.
pub(crate) struct Jet<R: Ring> {
    ring: R,
    wanted: Wanted,
    pub(crate) value: R::Elem,
    pub(crate) gradient: Vec<R::Elem>,
    /// The Hessian is this matrix plus its transpose, once the batch is added.
    half: Matrix<R::Elem>,
    /// The batch of outer products u·vᵀ, as the rows u and the rows v.
    left_rows: Vec<R::Elem>,
    right_rows: Vec<R::Elem>,
}

impl<R: Ring> Jet<R> {
    pub(crate) fn new(ring: &R, n: usize, wanted: Wanted) -> Self {
        Self {
            ring: ring.clone(),
            wanted,
            value: ring.zero(),
            gradient: vec![ring.zero(); n],
            half: Matrix::zero(ring, n, n),
            left_rows: Vec::new(),
            right_rows: Vec::new(),
        }
    }

    pub(crate) fn ring(&self) -> &R {
        &self.ring
    }

    pub(super) fn wanted(&self) -> Wanted {
        self.wanted
    }

    pub(super) fn variables(&self) -> usize {
        self.gradient.len()
    }

    pub(crate) fn add_value(&mut self, value: &R::Elem) {
        self.ring.add_to(&mut self.value, value);
    }

    pub(crate) fn add_gradient(&mut self, gradient: &Gradient<R::Elem>) {
        gradient.add_to_row(&self.ring, &mut self.gradient, &self.ring.one());
    }

    /// Adds `adjoint` times the image of another Hessian under a linear map, and returns the
    /// image of the other gradient.
    pub(crate) fn absorb<S: Ring>(
        &mut self,
        mut other: Jet<S>,
        adjoint: &R::Elem,
        map: impl Fn(&S::Elem) -> R::Elem,
    ) -> Gradient<R::Elem> {
        other.flush();
        self.ring.add_scaled(self.half.entries_mut(), adjoint, other.half.map(&map).entries());
        let entries = other.gradient.iter().map(map).enumerate();
        let gradient = Gradient::Sparse(entries.filter(|(_, x)| !self.ring.is_zero(x)).collect());
        Gradient::sum(&self.ring, self.variables(), vec![gradient])
    }

    /// The matrix of the xᵢxⱼ∂ᵢ∂ⱼf.
    pub(crate) fn take_hessian(&mut self) -> Matrix<R::Elem> {
        self.flush();
        let ring = &self.ring;
        let n = self.variables();
        let mut h = mem::replace(&mut self.half, Matrix::zero(ring, 0, 0));
        for top in (0..n).step_by(BAND) {
            let height = BAND.min(n - top);
            for i in top..top + height {
                for j in i..top + height {
                    h[(i, j)] = ring.add(&h[(i, j)], &h[(j, i)]);
                    h[(j, i)] = h[(i, j)].clone();
                }
            }
            let (band, below) = h.entries_mut()[top * n..].split_at_mut(height * n);
            for (j, row) in (top + height..).zip(below.chunks_mut(n)) {
                for (i, lower) in row[top..top + height].iter_mut().enumerate() {
                    let upper = &mut band[i * n + j];
                    ring.add_to(upper, lower);
                    lower.clone_from(upper);
                }
            }
        }
        h
    }

    /// Adds `adjoint` times the Hessian of a list of terms, and returns its gradient if that is
    /// needed. `None` if a denominator is not a unit.
    pub(super) fn add_leaf(
        &mut self,
        terms: &SparsePolynomial,
        point: &[R::Elem],
        adjoint: &R::Elem,
        needs_gradient: bool,
    ) -> Option<Gradient<R::Elem>> {
        let ring = &self.ring;
        let n = self.variables();
        let inverses = terms.inverses(ring)?;
        let leaf = Leaf { ring, n, terms, point, inverses, adjoint, needs_gradient };
        // A thread needs a matrix of its own, which only a long run of terms repays.
        let length = (RUN_PER_ENTRY * n * n).max(RUN);
        if terms.len() <= length {
            let gradient = leaf.add_run(0..terms.len(), self.half.entries_mut());
            return Some(Gradient::sum(ring, n, vec![gradient]));
        }
        let in_own_matrix = |run| {
            let mut half = vec![ring.zero(); n * n];
            let gradient = leaf.add_run(run, &mut half);
            (gradient, half)
        };
        let mut gradients = Vec::new();
        for (gradient, half) in parallel::map(terms.runs(length), in_own_matrix) {
            ring.add_scaled(self.half.entries_mut(), &ring.one(), &half);
            gradients.push(gradient);
        }
        Some(Gradient::sum(ring, n, gradients))
    }

    /// Adds c·(u·vᵀ + v·uᵀ) to the Hessian.
    pub(super) fn add_outer(&mut self, c: &R::Elem, u: &Gradient<R::Elem>, v: &Gradient<R::Elem>) {
        let ring = &self.ring;
        let n = self.variables();
        let (Gradient::Dense(left), Gradient::Dense(right)) = (u, v) else {
            // The matrix is added to its transpose, so either factor may give the rows.
            for (rows, other) in [(u, v), (v, u)] {
                if let Gradient::Sparse(entries) = rows {
                    for (i, x) in entries {
                        other.add_to_row(ring, self.half.row_mut(*i), &ring.mul(c, x));
                    }
                    break;
                }
            }
            return;
        };
        let start = self.left_rows.len();
        self.left_rows.extend_from_slice(left);
        ring.scale(&mut self.left_rows[start..], c);
        self.right_rows.extend_from_slice(right);
        if self.left_rows.len() == BATCH * n {
            self.flush();
        }
    }

    /// Adds the batch of outer products, as one matrix product.
    fn flush(&mut self) {
        if self.left_rows.is_empty() {
            return;
        }
        let n = self.variables();
        let k = self.left_rows.len() / n;
        let left = Matrix::new(k, n, mem::take(&mut self.left_rows));
        self.ring.add_product(
            (n, k, n),
            self.half.entries_mut(),
            left.transpose().entries(),
            &self.right_rows,
        );
        // The next batch takes over the room of this one.
        self.left_rows = left.into_entries();
        self.left_rows.clear();
        self.right_rows.clear();
    }
}
