//! The symmetric tensor of a form over K.
//!
//! Its entry T_α is the coefficient of x^α over its multinomial. For Σ wᵢlᵢᵈ that is Σ wᵢ·lᵢ^α.

use waring_arith::{Fractions, Integer, PrimeField, Rational, Rationals, Ring, arrangements};
use waring_linalg::Matrix;
use waring_univariate::{Poly, Polynomials};

use super::ground::{Ground, Number, ReducedGround};
use super::monomials::{Monomials, veronese};
use crate::terms::fraction_bits;

pub(crate) struct Tensor {
    pub(crate) monomials: Monomials,
    multinomials: Vec<Integer>,
    /// The m coordinates of each entry.
    coordinates: Fractions,
}

impl Tensor {
    /// From the m coordinates of each coefficient.
    pub(super) fn from_coefficients(monomials: Monomials, mut coordinates: Vec<Rational>) -> Self {
        let m = coordinates.len() / monomials.len();
        let multinomials: Vec<Integer> = monomials.iter().map(arrangements).collect();
        for (coefficient, multinomial) in coordinates.chunks_mut(m).zip(&multinomials) {
            Rationals.divide(coefficient, &multinomial.into());
        }
        Self { monomials, multinomials, coordinates: Fractions::new(&coordinates) }
    }

    pub(crate) fn from_entries(monomials: Monomials, entries: &[Number], ground: &Ground) -> Self {
        let coordinates =
            entries.iter().flat_map(|x| x.clone().padded(&Rationals, ground.degree()));
        let coordinates = Fractions::new(&coordinates.collect::<Vec<_>>());
        Self { multinomials: monomials.iter().map(arrangements).collect(), monomials, coordinates }
    }

    pub(crate) fn entries(&self) -> Vec<Number> {
        let coordinates = self.coordinates.to_rationals();
        let m = coordinates.len() / self.monomials.len();
        coordinates.chunks(m).map(|x| Poly::new(&Rationals, x.to_vec())).collect()
    }

    /// A bound on the size of an entry.
    pub(crate) fn bits(&self) -> u64 {
        fraction_bits(&self.coordinates)
    }

    /// `None` if the prime is unlucky.
    pub(crate) fn modulo(&self, ground: &ReducedGround) -> Option<Traces<'_>> {
        let field = ground.field();
        let m = ground.degree();
        let Fractions { numerators, denominator } = &self.coordinates;
        let mut coordinates: Vec<u64> = numerators.iter().map(|x| field.integer(x)).collect();
        field.scale(&mut coordinates, &field.inv(&field.integer(denominator))?);

        let stride = 2 * m - 1;
        let mut entries = Vec::new();
        for entry in coordinates.chunks(m) {
            entries.extend((0..stride).map(|j| ground.trace(j, entry)));
        }
        Some(Traces { ground: ground.clone(), tensor: self, entries })
    }

    /// The image over F_p in which θ is a root of its polynomial. `None` if the prime is unlucky.
    pub(crate) fn at_place(&self, field: &PrimeField, theta: u64) -> Option<Traces<'_>> {
        let Fractions { numerators, denominator } = &self.coordinates;
        let value = |entry: &[Integer]| {
            let entry: Vec<u64> = entry.iter().map(|x| field.integer(x)).collect();
            Polynomials(field).evaluate(&entry, &theta)
        };
        let m = numerators.len() / self.monomials.len();
        let mut entries: Vec<u64> = numerators.chunks(m).map(value).collect();
        field.scale(&mut entries, &field.inv(&field.integer(denominator))?);
        Some(Traces { ground: Ground::new(None).modulo(field)?, tensor: self, entries })
    }
}

/// The Tr(θʲ·T_α) modulo a prime, for j < 2m − 1.
///
/// Let v list the θʲ·l^α, for j < m and the α of one degree. Then each flattening below is Σ w·v·v′ᵀ,
/// over the terms of all m conjugates of the form. So Q and K need the same linear algebra.
#[derive(Clone)]
pub(crate) struct Traces<'a> {
    pub(crate) ground: ReducedGround,
    tensor: &'a Tensor,
    entries: Vec<u64>,
}

impl Traces<'_> {
    pub(crate) fn field(&self) -> &PrimeField {
        self.ground.field()
    }

    pub(crate) fn variables(&self) -> usize {
        self.tensor.monomials.variables()
    }

    pub(crate) fn degree(&self) -> usize {
        self.tensor.monomials.degree()
    }

    /// The catalecticant with columns of degree k. Its rows lie in the span of the lᵢᵏ.
    pub(crate) fn catalecticant(&self, k: usize) -> Matrix<u64> {
        self.flatten(&self.entries, &self.tensor.monomials, k)
    }

    /// The square catalecticant of T(…, a) for each direction a, at an odd degree.
    pub(crate) fn slices(&self, directions: &[Vec<u64>]) -> Vec<Matrix<u64>> {
        let monomials = Monomials::new(self.variables(), self.degree() - 1);
        let shifts = monomials.shifts();
        let slice = |a: &Vec<u64>| {
            let contracted = shifts.contract(self.field(), &self.entries, a);
            self.flatten(&contracted, &monomials, self.degree() / 2)
        };
        directions.iter().map(slice).collect()
    }

    fn flatten(&self, entries: &[u64], monomials: &Monomials, k: usize) -> Matrix<u64> {
        let m = self.ground.degree();
        let rows = Monomials::new(self.variables(), monomials.degree() - k);
        let columns = Monomials::new(self.variables(), k);
        let mut matrix = Matrix::zero(self.field(), rows.len() * m, columns.len() * m);
        for (a, row) in rows.iter().enumerate() {
            for (b, column) in columns.iter().enumerate() {
                let traces = &entries[monomials.index_of_product(row, column) * (2 * m - 1)..];
                for i in 0..m {
                    matrix.row_mut(a * m + i)[b * m..][..m].copy_from_slice(&traces[i..i + m]);
                }
            }
        }
        matrix
    }

    /// The tensor less w·lᵈ, for w and l over F_p.
    pub(crate) fn without_term(mut self, weight: u64, l: &[u64]) -> Self {
        let field = &self.field().clone();
        let stride = 2 * self.ground.degree() - 1;
        let traces: Vec<u64> = (0..stride).map(|j| self.ground.trace(j, &[weight])).collect();
        let power = veronese(field, l, self.degree());
        for (entry, x) in self.entries.chunks_mut(stride).zip(power) {
            field.add_scaled(entry, &field.neg(&x), &traces);
        }
        self
    }

    /// The tensor of lᵈ, for l over F_p.
    pub(crate) fn of_power(&self, l: &[u64]) -> Self {
        let zero =
            Self { ground: self.ground.clone(), entries: vec![0; self.entries.len()], ..*self };
        zero.without_term(self.field().neg(&1), l)
    }

    /// Row j lists the Tr(θʲc) for the coefficients c, so that it takes xᵈ to Tr(θʲ·g(x)).
    pub(crate) fn coefficients(&self) -> Matrix<u64> {
        let field = self.field();
        let m = self.ground.degree();
        let multinomials = &self.tensor.multinomials;
        let coefficient = |j: usize, index: usize| {
            field.mul(&self.entries[index * (2 * m - 1) + j], &field.integer(&multinomials[index]))
        };
        Matrix::from_fn(m, multinomials.len(), coefficient)
    }

    /// The value of the form at a point over K.
    pub(crate) fn value(&self, x: &[Poly<u64>]) -> Poly<u64> {
        let k = &self.ground.k;
        let coefficients = self.coefficients().transpose();
        let coefficients: Vec<_> = coefficients.rows().map(|c| self.ground.element(c)).collect();
        k.dot(&coefficients, &veronese(k, x, self.degree()))
    }
}
