//! The weights of independent linear forms, from one gradient.
//!
//! ∇f(x) = d·Σ w·l(x)ᵈ⁻¹·l. On the rows of an orbit, its coordinates are the traces of tᵏ·d·w·l(x)ᵈ⁻¹.
//!
//! They take an elimination, unless some A = Σ β·l·lᵀ is already factored. The linear forms are orthogonal for A⁻¹, so a
//! coordinate is then a quotient of two inner products.

use waring_arith::{Finite, Ring};
use waring_linalg::Matrix;
use waring_linalg::modular::Lu;
use waring_univariate::{Poly, Polynomials};

use super::extension::Extension;

/// Independent linear forms over a finite field, in sets of conjugates.
pub(crate) struct Frame<'a, F: Finite> {
    field: &'a F,
    sets: &'a [Extension<F>],
    pivots: Vec<usize>,
    /// On those columns, A or else the transpose of the rows.
    lu: Lu<F>,
    /// With A, the l·A⁻¹·l of each set.
    norms: Option<Vec<Poly<F::Elem>>>,
}

impl<'a, F: Finite> Frame<'a, F> {
    /// `None` if the linear forms, in n variables, are dependent.
    pub(crate) fn new(field: &'a F, sets: &'a [Extension<F>], n: usize) -> Option<Self> {
        let mut rows = Matrix::stacked(n, sets.iter().map(|set| &set.rows));
        let r = rows.height();
        let mut pivots = Vec::from_iter(0..n);
        if r != n {
            pivots = Lu::over(field, rows.clone()).pivots().to_vec();
            rows = rows.select(&Vec::from_iter(0..r), &pivots);
        }
        let lu = Lu::over(field, rows.transpose());
        (lu.rank() == r).then_some(Self { field, sets, pivots, lu, norms: None })
    }

    /// For independent linear forms, in O(n²) operations, from an A that is invertible on these pivots. The weights are right
    /// if A is diagonal in them. `None` if a norm is no unit, which shows that it is not.
    pub(crate) fn orthogonal(
        field: &'a F,
        sets: &'a [Extension<F>],
        n: usize,
        pivots: Vec<usize>,
        a: Lu<F>,
    ) -> Option<Self> {
        let mut sum = vec![field.zero(); n];
        for set in sets {
            let trace = set.rows.combine_rows(field, &set.ring.trace_form());
            field.add_scaled(&mut sum, &field.one(), &trace);
        }
        let frame = Self { field, sets, pivots, lu: a, norms: None };
        let norms = frame.inner_products(&sum);
        let are_units = sets.iter().zip(&norms).all(|(set, norm)| set.ring.inv(norm).is_some());
        are_units.then_some(Self { norms: Some(norms), ..frame })
    }

    /// The w of each set in a form of degree d ≥ 1 that has this gradient at x. `None` for a set whose l(x) is no unit.
    pub(crate) fn weights(
        &self,
        x: &[F::Elem],
        gradient: &[F::Elem],
        degree: u32,
    ) -> Vec<Option<Poly<F::Elem>>> {
        let weight = |(set, [numerator, denominator]): (&Extension<F>, [Poly<F::Elem>; 2])| {
            let ring = &set.ring;
            let power = ring.pow(&set.at(x), (degree - 1).into());
            let scale = ring.mul(&denominator, &ring.int(degree.into()));
            Some(ring.mul(&numerator, &ring.inv(&ring.mul(&scale, &power))?))
        };
        self.sets.iter().zip(self.coordinates(gradient)).map(weight).collect()
    }

    /// The c(t) of each set in v = Σ c·l, as a numerator and a denominator.
    fn coordinates(&self, v: &[F::Elem]) -> Vec<[Poly<F::Elem>; 2]> {
        if let Some(norms) = &self.norms {
            let products = self.inner_products(v).into_iter().zip(norms);
            return products.map(|(product, norm)| [product, norm.clone()]).collect();
        }
        let px = Polynomials(self.field);
        let mut solution = self.solve(v).into_iter();
        let coordinate = |set: &Extension<F>| {
            let q = set.ring.modulus();
            let traces: Vec<_> = solution.by_ref().take(q.degree()).collect();
            [px.numerator(q, &traces), px.derivative(q)]
        };
        self.sets.iter().map(coordinate).collect()
    }

    /// l·A⁻¹·v for each set.
    fn inner_products(&self, v: &[F::Elem]) -> Vec<Poly<F::Elem>> {
        let mut dual = vec![self.field.zero(); v.len()];
        for (&j, x) in self.pivots.iter().zip(self.solve(v)) {
            dual[j] = x;
        }
        self.sets.iter().map(|set| set.at(&dual)).collect()
    }

    fn solve(&self, v: &[F::Elem]) -> Vec<F::Elem> {
        self.lu.solve_vector(&Vec::from_iter(self.pivots.iter().map(|&j| v[j].clone())))
    }
}

/// ∇f(x) from the Hessian there, by Euler's identity. d − 1 must be a unit.
pub(crate) fn gradient<R: Ring>(
    ring: &R,
    hessian: &Matrix<R::Elem>,
    x: &[R::Elem],
    degree: u32,
) -> Option<Vec<R::Elem>> {
    let mut gradient = hessian.apply(ring, x);
    ring.scale(&mut gradient, &ring.inv(&ring.int(i64::from(degree) - 1))?);
    Some(gradient)
}

/// Those of some further rows that are independent of the independent `rows` and of the ones before.
pub(crate) fn independent_of<F: Finite>(
    field: &F,
    rows: Matrix<F::Elem>,
    further: &Matrix<F::Elem>,
) -> Vec<usize> {
    if further.height() == 0 {
        return vec![];
    }
    let r = rows.height();
    let lu = Lu::over(field, rows.stack(further).transpose());
    lu.pivots().iter().filter_map(|j| j.checked_sub(r)).collect()
}
