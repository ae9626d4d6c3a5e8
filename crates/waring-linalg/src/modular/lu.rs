//! Rank-revealing LU factorisation, by halving the columns.

use std::ops::Range;

use waring_arith::{Cancelled, Finite, Monitor, PrimeField, parallel};

use super::triangular::{Block, UnitTriangle};
use crate::Matrix;

/// Columns that are eliminated one by one, on a transposed copy.
const PANEL: usize = 16;

/// The most right-hand sides that one thread solves together.
const STRIP: usize = 256;

/// P·A = L·D·U for an m × n matrix of rank r, in O(mnr) operations. L and U have 1 at each pivot,
/// and the pivots are the leftmost independent columns.
#[derive(Clone, Debug)]
pub struct Lu<F: Finite = PrimeField> {
    field: F,
    /// Column k of L lies below pivot k, and row k of U to its right.
    factors: Matrix<F::Elem>,
    /// Row i of P·A is row `order[i]` of A.
    order: Vec<usize>,
    pivots: Vec<usize>,
    /// The diagonal of D⁻¹.
    inverses: Vec<F::Elem>,
}

impl Lu {
    /// Factors A.
    pub fn new(field: &PrimeField, a: Matrix<u64>) -> Self {
        Self::with_panel(field, a, PANEL)
    }

    /// The same with a chosen panel width, so that tests reach the recursion on small matrices.
    pub fn with_panel(field: &PrimeField, a: Matrix<u64>, panel: usize) -> Self {
        Self::factor(field, a, panel, &Monitor::default()).expect("nothing cancels")
    }

    /// The same as [`new`](Self::new), with a report for each panel.
    #[doc(hidden)]
    pub fn watched(
        field: &PrimeField,
        a: Matrix<u64>,
        monitor: &Monitor,
    ) -> Result<Self, Cancelled> {
        Self::factor(field, a, PANEL, monitor)
    }
}

impl<F: Finite> Lu<F> {
    /// Factors A over any finite field.
    #[doc(hidden)]
    pub fn over(field: &F, a: Matrix<F::Elem>) -> Self {
        Self::factor(field, a, PANEL, &Monitor::default()).expect("nothing cancels")
    }

    fn factor(
        field: &F,
        a: Matrix<F::Elem>,
        panel: usize,
        monitor: &Monitor,
    ) -> Result<Self, Cancelled> {
        let (order, columns) = ((0..a.height()).collect(), 0..a.width());
        let field = field.clone();
        let mut lu = Self { field, factors: a, order, pivots: vec![], inverses: vec![] };
        lu.eliminate(columns, panel.max(1), monitor)?;
        for (k, (&pivot, inverse)) in lu.pivots.iter().zip(&lu.inverses).enumerate() {
            lu.field.scale(&mut lu.factors.row_mut(k)[pivot..], inverse);
        }
        Ok(lu)
    }

    /// r.
    pub fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// The pivot columns, in increasing order.
    pub fn pivots(&self) -> &[usize] {
        &self.pivots
    }

    /// Rows of A on which the pivot columns are invertible.
    #[doc(hidden)]
    pub fn pivot_rows(&self) -> &[usize] {
        &self.order[..self.rank()]
    }

    /// det A. Panics unless A is square.
    pub fn determinant(&self) -> F::Elem {
        let field = &self.field;
        let n = self.factors.height();
        assert_eq!(n, self.factors.width(), "the matrix is square");
        if self.rank() < n {
            return field.zero();
        }
        let mut inverse =
            self.inverses.iter().fold(field.one(), |product, x| field.mul(&product, x));
        let mut order = self.order.clone();
        for i in 0..n {
            while order[i] != i {
                let j = order[i];
                order.swap(i, j);
                inverse = field.neg(&inverse);
            }
        }
        field.div(&field.one(), &inverse)
    }

    /// The r non-zero rows of the reduced echelon form.
    pub fn reduced_echelon(&self) -> Matrix<F::Elem> {
        self.echelon_columns(&Vec::from_iter(0..self.factors.width()))
    }

    /// Some columns of that form, in r² multiply-adds for each.
    fn echelon_columns(&self, columns: &[usize]) -> Matrix<F::Elem> {
        let (r, width) = (self.rank(), columns.len());
        let entry = |i: usize, j: usize| {
            if j < self.pivots[i] { self.field.zero() } else { self.factors[(i, j)].clone() }
        };
        let mut u = Matrix::from_fn(r, width, |i, k| entry(i, columns[k]));
        if width > 0 {
            let square = Matrix::from_fn(r, r, |i, k| entry(i, self.pivots[k]));
            let block = &mut Block { entries: u.entries_mut(), stride: width, width };
            self.triangle(&square, false).solve(0..r, block);
        }
        u
    }

    /// A basis of the vectors v with A·v = 0, as n − r rows. Each is 1 at one column that is no
    /// pivot, and 0 at the others.
    pub fn kernel(&self) -> Matrix<F::Elem> {
        let n = self.factors.width();
        let free: Vec<usize> = (0..n).filter(|j| self.pivots.binary_search(j).is_err()).collect();
        let echelon = self.echelon_columns(&free);
        let vector = |k: usize| {
            let mut v = vec![self.field.zero(); n];
            v[free[k]] = self.field.one();
            for (i, &pivot) in self.pivots.iter().enumerate() {
                v[pivot] = self.field.neg(&echelon[(i, k)]);
            }
            v
        };
        Matrix::from_rows(n, (0..free.len()).map(vector))
    }

    /// A⁻¹v, in n² multiply-adds. Panics unless A is invertible.
    pub fn solve_vector(&self, v: &[F::Elem]) -> Vec<F::Elem> {
        let (field, n) = (&self.field, self.invertible_size(v.len()));
        let mut x = Vec::with_capacity(n);
        for (row, &i) in self.factors.rows().zip(&self.order) {
            x.push(field.sub(&v[i], &field.dot(row, &x)));
        }
        for i in (0..n).rev() {
            let known = field.dot(&self.factors.row(i)[i + 1..], &x[i + 1..]);
            x[i] = field.sub(&field.mul(&x[i], &self.inverses[i]), &known);
        }
        x
    }

    /// (A⁻¹B)ᵀ, in n² multiply-adds for each column of B. For symmetric A and B that is B·A⁻¹.
    /// Panics unless A is invertible.
    pub fn solve_transposed(&self, b: &Matrix<F::Elem>) -> Matrix<F::Elem> {
        let n = self.invertible_size(b.height());
        let mut solution = vec![self.field.zero(); n * b.width()];
        let strip = b.width().div_ceil(parallel::threads()).next_multiple_of(PANEL).min(STRIP);
        let solve_strip = |(index, out): (usize, &mut [F::Elem])| {
            let (start, width) = (index * strip, out.len() / n);
            // The padding keeps the rows of a strip out of one another's cache sets.
            let stride = width + 8;
            let mut x = vec![self.field.zero(); n * stride];
            for (row, &i) in x.chunks_mut(stride).zip(&self.order) {
                row[..width].clone_from_slice(&b.row(i)[start..start + width]);
            }
            let block = &mut Block { entries: &mut x, stride, width };
            self.triangle(&self.factors, true).solve(0..n, block);
            for (row, inverse) in block.entries.chunks_mut(stride).zip(&self.inverses) {
                self.field.scale(&mut row[..width], inverse);
            }
            self.triangle(&self.factors, false).solve(0..n, block);
            for (j, out) in out.chunks_mut(n).enumerate() {
                out.iter_mut().zip(x.chunks(stride)).for_each(|(out, row)| *out = row[j].clone());
            }
        };
        parallel::for_each(solution.chunks_mut((strip * n).max(1)).enumerate(), solve_strip);
        Matrix::new(b.width(), n, solution)
    }

    fn invertible_size(&self, n: usize) -> usize {
        let shape = (self.factors.height(), self.factors.width(), self.rank());
        assert_eq!(shape, (n, n, n), "the matrix is invertible, and fits the right-hand side");
        n
    }

    fn triangle<'a>(&'a self, t: &'a Matrix<F::Elem>, lower: bool) -> UnitTriangle<'a, F> {
        UnitTriangle { field: &self.field, entries: t.entries(), stride: t.width(), lower }
    }

    /// Invariant: all pivots so far have been applied to these columns.
    fn eliminate(
        &mut self,
        columns: Range<usize>,
        panel: usize,
        monitor: &Monitor,
    ) -> Result<(), Cancelled> {
        let (top, m, n) = (self.rank(), self.factors.height(), self.factors.width());
        if top == m {
            return Ok(());
        }
        if columns.len() <= panel {
            let done = columns.end;
            self.eliminate_panel(columns);
            return monitor.report("elimination", done, Some(n));
        }
        let middle = columns.start + (columns.len() / 2).next_multiple_of(panel);
        self.eliminate(columns.start..middle, panel, monitor)?;
        let pivots = &self.pivots[top..];
        let k = pivots.len();
        let l = self.factors.select(&Vec::from_iter(top..m), pivots);
        let l = UnitTriangle { field: &self.field, entries: l.entries(), stride: k, lower: true };
        let entries = &mut self.factors.entries_mut()[top * n + middle..];
        let block = &mut Block { entries, stride: n, width: columns.end - middle };
        l.solve(0..k, block);
        l.subtract(0..k, k..m - top, block);
        self.eliminate(middle..columns.end, panel, monitor)
    }

    fn eliminate_panel(&mut self, columns: Range<usize>) {
        let (field, top, w) = (&self.field, self.rank(), columns.len());
        let height = self.factors.height() - top;
        let mut panel = Matrix::zero(field, w, height);
        for i in 0..height {
            let row = &self.factors.row(top + i)[columns.clone()];
            row.iter().enumerate().for_each(|(j, x)| panel[(j, i)] = x.clone());
        }
        for j in 0..w {
            let r = self.pivots.len() - top;
            let Some(i) = (r..height).find(|&i| !field.is_zero(&panel[(j, i)])) else { continue };
            (0..w).for_each(|j| panel.row_mut(j).swap(i, r));
            self.factors.swap_rows(top + i, top + r);
            self.order.swap(top + i, top + r);
            let inverse = field.div(&field.one(), &panel[(j, r)]);
            field.scale(&mut panel.row_mut(j)[r + 1..], &inverse);
            for later in j + 1..w {
                let [multipliers, column] = panel.two_rows(j, later);
                let factor = field.neg(&column[r]);
                field.add_scaled(&mut column[r + 1..], &factor, &multipliers[r + 1..]);
            }
            self.pivots.push(columns.start + j);
            self.inverses.push(inverse);
        }
        for i in 0..height {
            let row = &mut self.factors.row_mut(top + i)[columns.clone()];
            row.iter_mut().enumerate().for_each(|(j, x)| *x = panel[(j, i)].clone());
        }
    }
}
