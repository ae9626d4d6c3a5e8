//! A Galois-stable set of terms, modulo a prime. `None` always means that the prime is unlucky.

use waring_arith::{Field, Monitor, PrimeField, Ring};
use waring_linalg::Matrix;
use waring_linalg::modular::krylov;
use waring_univariate::{Poly, Polynomials, Quotient};

use super::cofactor::cofactor;
use super::orbit::Orbit;

/// Σ weight(t)·(l(t)·x)ᵈ over the roots t of a square-free polynomial of degree m.
#[derive(Clone)]
pub(crate) struct Image {
    pub(crate) ring: Quotient<PrimeField>,
    /// Row k holds the coefficients of tᵏ in l.
    pub(crate) rows: Matrix<u64>,
    pub(crate) weight: Poly<u64>,
    pub(crate) degree: u32,
    /// 1, θ, θ², …, a basis of the coefficient field within the ring. It is empty for Q.
    pub(crate) basis: Vec<Poly<u64>>,
}

/// The powers of an element s of an image's ring, as linear functionals.
pub(crate) struct Powers {
    /// Row k is x ↦ Tr(sᵏx), for k ≤ m.
    pub(crate) traces: Matrix<u64>,
    /// The minimal polynomial of s.
    pub(crate) minpoly: Poly<u64>,
}

impl Image {
    pub(crate) fn new(
        ring: Quotient<PrimeField>,
        rows: Matrix<u64>,
        weight: Poly<u64>,
        degree: u32,
    ) -> Self {
        Self { ring, rows, weight, degree, basis: vec![] }
    }

    /// The image of a whole orbit, whatever its `factor`.
    pub(crate) fn of(orbit: &Orbit, degree: u32, field: &PrimeField) -> Option<Self> {
        let ring = Quotient::new(field, &orbit.minpoly().reduce(field)?)?;
        let mut weight = ring.reduce(&orbit.coefficient().reduce(field)?);
        if let Some(denominator) = orbit.denominator() {
            weight = over_power(&ring, &weight, &denominator.reduce(field)?, degree)?;
        }
        Some(Self::new(ring, orbit.rows(field)?, weight, degree))
    }

    /// The terms on the roots of a factor g of q, from [`moments`](Self::moments) on those of q.
    pub(crate) fn from_moments(
        field: &PrimeField,
        q: &Poly<u64>,
        g: &Poly<u64>,
        moments: &Matrix<u64>,
        degree: u32,
    ) -> Option<Self> {
        let ring = Quotient::new(field, g)?;
        let n = moments.width() - 1;
        // Every column comes out multiplied by q′.
        let numerators = cofactor(field, q, g).mul(field, moments);
        let derivative = ring.reduce(&Polynomials(field).derivative(q));
        let weight = Poly::new(field, numerators.column(n));
        let weight = over_power(&ring, &weight, &derivative, degree)?;
        let rows = Matrix::from_rows(n, numerators.rows().map(|row| row[..n].to_vec()));
        Some(Self::new(ring, rows, weight, degree))
    }

    pub(crate) fn field(&self) -> &PrimeField {
        self.ring.base()
    }

    /// The number of entries in l.
    pub(crate) fn width(&self) -> usize {
        self.rows.width()
    }

    pub(crate) fn entry(&self, j: usize) -> Poly<u64> {
        Poly::new(self.field(), self.rows.column(j))
    }

    /// l·x.
    pub(crate) fn at(&self, x: &[u64]) -> Poly<u64> {
        Poly::new(self.field(), self.rows.apply(self.field(), x))
    }

    /// The terms on the roots of a factor g of the ring's polynomial.
    pub(crate) fn part(&self, g: &Poly<u64>) -> Option<Self> {
        let field = self.field();
        let ring = Quotient::new(field, g)?;
        let e = ring.degree();
        let entries = (0..self.width()).map(|j| ring.reduce(&self.entry(j)).padded(field, e));
        let rows = Matrix::from_rows(e, entries).transpose();
        let weight = ring.reduce(&self.weight);
        Some(Self::new(ring, rows, weight, self.degree))
    }

    /// The same terms, with l divided by c.
    pub(crate) fn divided(&self, c: &Poly<u64>) -> Option<Self> {
        Some(Self {
            rows: divide_columns(&self.ring, &self.rows, c)?,
            weight: self.ring.mul(&self.weight, &self.ring.pow(c, self.degree.into())),
            ring: self.ring.clone(),
            basis: self.basis.clone(),
            degree: self.degree,
        })
    }

    /// The powers of s, in O(m³) operations. Newton's identities need p > m.
    pub(crate) fn powers(&self, s: Poly<u64>) -> Option<Powers> {
        let field = self.field();
        let m = self.ring.degree();
        if field.prime() <= m as u64 {
            return None;
        }
        let step = multiplication(&self.ring, s);
        let start = self.ring.trace_form();
        let traces = krylov(field, &step, &start, m + 1, &Monitor::default()).ok()?;
        let px = Polynomials(field);
        let characteristic = px.with_power_sums(&traces.column(0));
        Some(Powers { minpoly: px.square_free_part(&characteristic), traces })
    }

    /// For each entry x of l, and then the weight, a column with Tr(sᵏ·x) in row k. The traces are
    /// those of the subring that s generates, which must hold them all.
    pub(crate) fn moments(&self, s: &Powers) -> Matrix<u64> {
        let field = self.field();
        let m = self.ring.degree();
        let e = s.minpoly.degree();
        let weight = self.weight.clone().padded(field, m);
        let rows = self.rows.rows().zip(weight).map(|(row, w)| [row, &[w]].concat());
        let numbers = Matrix::from_rows(self.width() + 1, rows);
        // The trace of the whole ring counts each root of the subring m/e times.
        let mut traces = Matrix::new(e, m, s.traces.entries()[..e * m].to_vec());
        field.scale(traces.entries_mut(), &field.div(&(e as u64), &(m as u64)));
        traces.mul(field, &numbers)
    }
}

/// Each column, as an element of the ring, divided by c.
pub(crate) fn divide_columns(
    ring: &Quotient<PrimeField>,
    columns: &Matrix<u64>,
    c: &Poly<u64>,
) -> Option<Matrix<u64>> {
    let by_inverse = multiplication(ring, ring.inv(c)?).transpose();
    Some(by_inverse.mul(ring.base(), columns))
}

/// The matrix whose row k is tᵏ·c.
fn multiplication(ring: &Quotient<PrimeField>, c: Poly<u64>) -> Matrix<u64> {
    let m = ring.degree();
    Matrix::new(m, m, ring.multiplication(c))
}

/// c/Dᵈ⁺¹, the weight that goes with l in the term c/D·(l/D)ᵈ.
fn over_power(
    ring: &Quotient<PrimeField>,
    c: &Poly<u64>,
    denominator: &Poly<u64>,
    degree: u32,
) -> Option<Poly<u64>> {
    Some(ring.mul(c, &ring.pow(&ring.inv(denominator)?, u64::from(degree) + 1)))
}
