//! A space of tensors of one degree, modulo a prime, and its prolongation.

use waring_arith::{Ring, Sampler};
use waring_linalg::Matrix;
use waring_linalg::modular::Lu;

use crate::modular::Sketch;
use crate::piece::{Monomials, Traces, count_monomials, veronese};

/// The most entries in the table of a prolongation, and the most products in its equations.
const MOST_ENTRIES: usize = 1 << 24;
const MOST_PRODUCTS: usize = 1 << 34;
/// The most unknowns in those equations.
const MOST_UNKNOWNS: usize = 3000;

/// Each vector has m entries for each monomial, as the θʲ·l^α do.
pub(in crate::rank) struct Space {
    pub(super) degree: usize,
    /// In reduced echelon form.
    pub(super) basis: Matrix<u64>,
    pub(super) pivots: Vec<usize>,
}

impl Space {
    /// The span of some rows.
    pub(in crate::rank) fn new(traces: &Traces, degree: usize, rows: Matrix<u64>) -> Self {
        let lu = Lu::new(traces.field(), rows);
        Self { degree, basis: lu.reduced_echelon(), pivots: lu.pivots().to_vec() }
    }

    /// The span of the derivatives that have this degree. The apolar forms are its equations.
    pub(in crate::rank) fn of_catalecticant(traces: &Traces, degree: usize) -> Self {
        Self::new(traces, degree, traces.catalecticant(degree))
    }

    /// The same space, with the powers of some integer linear forms added.
    pub(in crate::rank) fn with_powers(self, traces: &Traces, linear_forms: &[Vec<i64>]) -> Self {
        let field = traces.field();
        let m = traces.ground.degree();
        let width = self.basis.width();
        let mut rows = self.basis;
        for l in linear_forms {
            let l: Vec<u64> = l.iter().map(|&c| field.int(c)).collect();
            let power = veronese(field, &l, self.degree);
            rows =
                rows.stack(&Matrix::from_fn(
                    m,
                    width,
                    |j, c| if c % m == j { power[c / m] } else { 0 },
                ));
        }
        Self::new(traces, self.degree, rows)
    }

    /// The tensors in it on which some linear functions vanish. Row i has their values on basis vector i.
    fn killed_by(&self, traces: &Traces, values: &Matrix<u64>) -> Self {
        let combinations = Lu::new(traces.field(), values.transpose()).kernel();
        Self::new(traces, self.degree, combinations.mul(traces.field(), &self.basis))
    }

    /// The same with the multiples of a linear equation. The degree is positive.
    pub(super) fn on_hyperplane(&self, traces: &Traces, normal: &[u64]) -> Self {
        let lower = Monomials::new(traces.variables(), self.degree - 1);
        let shifts = lower.shifts();
        let values = self.basis.rows().map(|row| shifts.contract(traces.field(), row, normal));
        self.killed_by(traces, &Matrix::from_rows(lower.len() * traces.ground.degree(), values))
    }

    /// The same with so many more apolar equations, which are small combinations of those in echelon
    /// form. `None` if there are too few.
    pub(in crate::rank) fn with_apolar(
        &self,
        traces: &Traces,
        count: usize,
        mut small: impl FnMut() -> i64,
    ) -> Option<Self> {
        let field = traces.field();
        let m = traces.ground.degree();
        // Each row of the kernel belongs to one θʲ·x^α, so these are closed under θ.
        let apolar = Lu::new(field, traces.catalecticant(self.degree)).kernel();
        if !apolar.height().is_multiple_of(m) {
            return None;
        }
        let mixing = Matrix::from_fn(apolar.height() / m, count, |_, _| field.int(small()));
        let entry = |i: usize, j: usize| if i % m == j % m { mixing[(i / m, j / m)] } else { 0 };
        let equations =
            apolar.transpose().mul(field, &Matrix::from_fn(apolar.height(), count * m, entry));
        let smaller = self.killed_by(traces, &self.basis.mul(field, &equations));
        (smaller.dimension() + count * m == self.dimension()).then_some(smaller)
    }

    pub(in crate::rank) fn dimension(&self) -> usize {
        self.pivots.len()
    }

    /// The number of independent equations that define it.
    pub(in crate::rank) fn equations(&self) -> usize {
        self.basis.width() - self.dimension()
    }

    /// The tensors of the next degree whose derivatives all lie in this space. Bad luck can only make
    /// them more. `None` if the system is too large.
    ///
    /// In each derivative, an entry that is no pivot is a combination of the pivots before it. So an
    /// entry of the tensor at a multiple of such a monomial follows from earlier entries. The others
    /// are the unknowns, and are far fewer.
    pub(in crate::rank) fn prolong(&self, traces: &Traces, draws: &mut Sampler) -> Option<Self> {
        let field = traces.field();
        let n = traces.variables();
        let m = traces.ground.degree();
        if count_monomials(n, self.degree + 1).saturating_mul((m * (self.degree + 1)) as u64)
            > MOST_ENTRIES as u64
        {
            return None;
        }
        let shifts = Monomials::new(n, self.degree).shifts();
        let shifted = |column: usize, i: usize| shifts.of(column / m)[i] * m + column % m;
        let dependent: Vec<usize> =
            (0..self.basis.width()).filter(|c| self.pivots.binary_search(c).is_err()).collect();
        let relations =
            self.basis.select(&(0..self.dimension()).collect::<Vec<_>>(), &dependent).transpose();

        let mut definitions = vec![None; shifts.targets() * m];
        for (relation, &column) in dependent.iter().enumerate() {
            for i in 0..n {
                definitions[shifted(column, i)].get_or_insert((relation, i));
            }
        }
        let unknowns = definitions.iter().filter(|definition| definition.is_none()).count();
        let products = n * relations.entries().len() * unknowns;
        if unknowns > MOST_UNKNOWNS
            || definitions.len() * unknowns > MOST_ENTRIES
            || products > MOST_PRODUCTS
        {
            return None;
        }

        // Each row gives an entry of the tensor in terms of the unknowns.
        let mut table = Matrix::zero(field, definitions.len(), unknowns);
        let mut next_unknown = 0;
        for (entry, definition) in definitions.iter().enumerate() {
            if let Some((relation, i)) = *definition {
                let terms = relations.row(relation).iter().zip(&self.pivots);
                for (c, &pivot) in terms.filter(|(c, _)| **c != 0) {
                    let [row, earlier] = table.two_rows(entry, shifted(pivot, i));
                    field.add_scaled(row, c, &earlier[..next_unknown]);
                }
            } else {
                table[(entry, next_unknown)] = 1;
                next_unknown += 1;
            }
        }

        let mut sketch = Sketch::new(field, unknowns, draws);
        for i in 0..n {
            let at_pivots = self.pivots.iter().map(|&pivot| table.row(shifted(pivot, i)).to_vec());
            let mut equations = relations.mul(field, &Matrix::from_rows(unknowns, at_pivots));
            for (relation, &column) in dependent.iter().enumerate() {
                let equation = equations.row_mut(relation);
                field.add_scaled(equation, &field.int(-1), table.row(shifted(column, i)));
                sketch.push(equation);
            }
        }
        let solutions = table.mul(field, &sketch.solutions().transpose());
        Some(Self::new(traces, self.degree + 1, solutions.transpose()))
    }
}
