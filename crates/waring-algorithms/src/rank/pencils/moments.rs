//! The Hessian of a piece on a small subspace, as moments.
//!
//! Let the subspace have the basis a, v₁, v₂, …, and let τᵢ list the lᵢ(vⱼ)/lᵢ(a). Then
//! H(a + Σ sⱼvⱼ) = Σ βᵢ·(1 + τᵢ·s)ᵈ⁻²·lᵢlᵢᵀ, so its Taylor coefficients are the moments Σ βᵢ·τᵢ^γ·lᵢlᵢᵀ. They are
//! interpolated along lines through a, and then across those.

use std::ops::Range;
use std::sync::OnceLock;

use waring_arith::{Monitor, PrimeField, Ring, Sampler, parallel};
use waring_linalg::{Matrix, ScaledMatrix};
use waring_poly::limits::Limit;

use crate::error::Error;
use crate::input::probe;
use crate::piece::{Factorials, Monomials, Piece, count_monomials, interpolate, taylor_weights};

const ENTRIES: Limit = Limit::new("number of entries in the Hessians on a subspace", 1 << 26);

/// The coordinates of a direction are below this, so that those of every point fit a word.
const DIRECTIONS: u64 = 1 << 32;

/// The entries of the Hessians that are held at once, on their way to the moments.
const BATCH: usize = 1 << 20;

/// The lines whose Hessians give the moments up to some order.
pub(super) struct Lines<'a> {
    piece: &'a Piece<'a>,
    /// a, and then the vⱼ.
    pub(super) basis: Vec<Vec<u64>>,
    pub(super) order: usize,
    /// The line of the monomial with the exponents β has the direction v₁ + β₂v₂ + β₃v₃ + ….
    nodes: Monomials,
    /// The Hessians of an opaque box at every point, once they have repaid themselves.
    exact: OnceLock<Vec<ScaledMatrix>>,
    pub(super) monitor: Monitor,
}

/// The moments modulo a prime.
pub(super) struct Moments {
    n: usize,
    /// The τ^γ, made homogeneous by a first variable that stands for 1.
    monomials: Monomials,
    /// A row for each.
    table: Matrix<u64>,
}

impl<'a> Lines<'a> {
    /// Just the point a, so far.
    pub(super) fn new(piece: &'a Piece<'a>, sampler: &mut Sampler) -> Self {
        let basis = vec![sampler.point(piece.subject().f.variables())];
        let monitor = sampler.monitor().clone();
        Self {
            piece,
            basis,
            order: 0,
            nodes: Monomials::new(1, 0),
            exact: OnceLock::new(),
            monitor,
        }
    }

    /// Adds random directions, and sets an order of at most d − 2. If that stays, so do the first lines.
    pub(super) fn grow(
        &mut self,
        dimension: usize,
        order: usize,
        sampler: &mut Sampler,
    ) -> Result<(), Error> {
        let each = ((order + 1) * self.piece.coordinates().pow(2)) as u64;
        ENTRIES.check(count_monomials(dimension - 1, order).saturating_mul(each))?;
        let width = self.basis[0].len();
        self.basis
            .resize_with(dimension, || (0..width).map(|_| sampler.below(DIRECTIONS)).collect());
        self.order = order;
        self.nodes = Monomials::new(dimension - 1, order);
        self.exact.take();
        Ok(())
    }

    /// How many points they have in all.
    pub(super) fn points(&self) -> usize {
        1 + self.nodes.len() * self.steps()
    }

    /// An entry costs an opaque box one call at each prime, or d − 2 for all of them.
    pub(super) fn expect(&self, primes: usize) -> Result<(), Error> {
        let f = self.piece.subject().f;
        if probe::is_opaque(f) && primes > self.steps() && self.exact.get().is_none() {
            let points: Vec<_> = (0..self.points()).map(|k| self.point(k)).collect();
            let exact =
                f.hessians(&points.iter().map(Vec::as_slice).collect::<Vec<_>>(), &self.monitor)?;
            self.exact.get_or_init(|| exact);
        }
        Ok(())
    }

    /// `None` if the prime is unlucky. `series` may have those of the first lines, and gets the others.
    pub(super) fn moments(
        &self,
        field: &PrimeField,
        series: &mut Vec<Vec<u64>>,
    ) -> Result<Option<Moments>, Error> {
        let Some(more) = self.series(field, series.len()..self.nodes.len())? else {
            return Ok(None);
        };
        series.extend(more);
        let mut table = Matrix::new(series.len(), series[0].len(), series.concat());
        let Some(factorials) = Factorials::new(field, self.steps()) else { return Ok(None) };
        if interpolate(field, &self.nodes, &vec![0; self.nodes.variables()], &mut table).is_none() {
            return Ok(None);
        }

        let n = self.piece.coordinates();
        let monomials = Monomials::new(self.basis.len(), self.order);
        let moment = |monomial: &[u32]| {
            let gamma = &monomial[monomial.partition_point(|&j| j == 0)..];
            // Across the lines, the exponent of τ₁ is what the others leave.
            let node: Vec<u32> = monomial.iter().map(|j| j.saturating_sub(1)).collect();
            let mut moment =
                table.row(self.nodes.index(&node))[gamma.len() * n * n..][..n * n].to_vec();
            let Factorials { values, inverses } = &factorials;
            let mut scale = field.mul(&values[self.steps() - gamma.len()], &inverses[self.steps()]);
            for power in gamma.chunk_by(|i, j| i == j) {
                scale = field.mul(&scale, &values[power.len()]);
            }
            field.scale(&mut moment, &scale);
            moment
        };
        let table = Matrix::from_rows(n * n, monomials.iter().map(moment));
        Ok(Some(Moments { n, monomials, table }))
    }

    /// For each of these lines, the Taylor coefficients of the Hessian along it.
    fn series(
        &self,
        field: &PrimeField,
        lines: Range<usize>,
    ) -> Result<Option<Vec<Vec<u64>>>, Error> {
        if lines.is_empty() {
            return Ok(Some(vec![]));
        }
        let Some(weights) = taylor_weights(field, self.steps(), self.order) else {
            return Ok(None);
        };
        let Some(at_a) = self.hessian(field, 0)? else { return Ok(None) };
        let entries = at_a.entries().len();
        let orders: Vec<usize> = (0..=self.order).collect();
        let steps: Vec<usize> = (1..=self.steps()).collect();
        let along = |line: usize| -> Result<Option<Vec<u64>>, Error> {
            let mut row = vec![0; orders.len() * entries];
            field.add_product(
                (orders.len(), 1, entries),
                &mut row,
                &weights.column(0),
                at_a.entries(),
            );
            for batch in steps.chunks(BATCH.div_ceil(entries)) {
                let at_step = |step: &usize| self.hessian(field, line * steps.len() + step);
                let hessians: Result<Option<Vec<_>>, Error> =
                    parallel::map(batch, at_step).collect();
                let Some(hessians) = hessians? else { return Ok(None) };
                let stacked: Vec<u64> =
                    hessians.into_iter().flat_map(Matrix::into_entries).collect();
                let shape = (orders.len(), batch.len(), entries);
                field.add_product(
                    shape,
                    &mut row,
                    weights.select(&orders, batch).entries(),
                    &stacked,
                );
            }
            Ok(Some(row))
        };
        parallel::map(lines, along).collect()
    }

    /// The points on each line besides a, which is the degree of the Hessian.
    fn steps(&self) -> usize {
        self.piece.degree() as usize - 2
    }

    /// The point a, and then those of each line in turn.
    fn point(&self, index: usize) -> Vec<u64> {
        let mut point = self.basis[0].clone();
        let Some(index) = index.checked_sub(1) else { return point };
        let step = (index % self.steps() + 1) as u64;
        let node = self.nodes.get(index / self.steps());
        for &j in node.iter().filter(|&&j| j > 0).chain(&[0]) {
            for (x, v) in point.iter_mut().zip(&self.basis[j as usize + 1]) {
                *x += step * v;
            }
        }
        point
    }

    fn hessian(&self, field: &PrimeField, index: usize) -> Result<Option<Matrix<u64>>, Error> {
        self.monitor.report("Hessians", index, Some(self.points()))?;
        match self.exact.get() {
            Some(exact) => {
                Ok(exact[index].reduce(field).and_then(|h| self.piece.restrict(field, h)))
            }
            None => self.piece.hessian(field, &self.point(index), &self.monitor),
        }
    }
}

impl Moments {
    /// Σ βᵢ·τᵢ^γ·vᵢvᵢᵀ, where γ has these factors, and vᵢ lists τᵢ^μ·lᵢ for the μ of degree up to α. The
    /// first of those is 1.
    pub(super) fn flattening(&self, alpha: usize, gamma: &[u32]) -> Matrix<u64> {
        let n = self.n;
        let rows = Monomials::new(self.monomials.variables(), alpha);
        let side = rows.len() * n;
        let ones = vec![0; self.monomials.degree() - 2 * alpha - gamma.len()];
        let mut matrix = Matrix::new(side, side, vec![0; side * side]);
        for (i, row) in rows.iter().enumerate() {
            let mut shifted = [&ones, gamma, row].concat();
            shifted.sort();
            for (j, column) in rows.iter().enumerate() {
                let moment = self.table.row(self.monomials.index_of_product(&shifted, column));
                for (k, entries) in moment.chunks(n).enumerate() {
                    matrix.row_mut(i * n + k)[j * n..][..n].copy_from_slice(entries);
                }
            }
        }
        matrix
    }
}
