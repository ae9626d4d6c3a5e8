//! Spans of derivatives over F_p. The forms of one degree are the rows of a matrix, as tensors.

use waring_arith::PrimeField;
use waring_linalg::Matrix;
use waring_linalg::modular::Lu;

use crate::piece::{Monomials, Shifts, Traces};

pub(super) struct Derivatives {
    field: PrimeField,
    /// One direction for each variable.
    axes: Matrix<u64>,
    /// Entry k leads from the degree k + 1 to k.
    shifts: Vec<Shifts>,
}

/// Independent forms of one degree.
pub(super) struct Span {
    degree: usize,
    basis: Matrix<u64>,
}

impl Span {
    /// That of a form which is not 0.
    pub(super) fn of(traces: &Traces) -> Self {
        Self { degree: traces.degree(), basis: traces.catalecticant(traces.degree()) }
    }
}

impl Derivatives {
    pub(super) fn new(traces: &Traces) -> Self {
        let field = traces.field().clone();
        let n = traces.variables();
        let shifts = (0..traces.degree()).map(|k| Monomials::new(n, k).shifts()).collect();
        Self { axes: Matrix::identity(&field, n), field, shifts }
    }

    /// The first derivatives along some directions, of forms that are not constant.
    pub(super) fn along(&self, span: &Span, directions: &Matrix<u64>) -> Span {
        let degree = span.degree - 1;
        let mut rows = Vec::new();
        for form in span.basis.rows() {
            rows.extend(
                directions.rows().map(|u| self.shifts[degree].contract(&self.field, form, u)),
            );
        }
        let rows = Matrix::from_rows(rows.first().map_or(0, Vec::len), rows);
        Span { degree, basis: Lu::new(&self.field, rows).reduced_echelon() }
    }

    /// The dimensions of the span, and of its derivatives of each order.
    pub(super) fn dimensions(&self, span: Span) -> Vec<usize> {
        let next = |span: &Span| (span.degree > 0).then(|| self.along(span, &self.axes));
        std::iter::successors(Some(span), next).map(|span| span.basis.height()).collect()
    }

    /// ℓ.
    pub(super) fn length(&self, span: Span) -> usize {
        self.dimensions(span).iter().sum()
    }
}
