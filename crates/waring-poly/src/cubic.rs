//! A cubic form as its dense symmetric tensor.

use waring_arith::Field;
use waring_linalg::Matrix;

use crate::error::Error;
use crate::limits::Limit;
use crate::sparse::SparsePolynomial;
use crate::taylor::check_characteristic;

const DEGREE: u32 = 3;

/// The orders in which the three factors of a monomial can index the tensor.
const PERMUTATIONS: [[usize; 3]; 6] =
    [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];

const VARIABLES: Limit = Limit::new("number of variables of a dense cubic tensor", 400);

/// f = Σ Tᵢⱼₖ·xᵢxⱼxₖ for a symmetric T, held as its n slices.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cubic<E> {
    slices: Vec<Matrix<E>>,
}

impl<E: Clone + Send + Sync> Cubic<E> {
    /// The tensor with `entry([i, j, k])` at each permutation of i ≤ j ≤ k.
    pub fn from_fn(n: usize, entry: impl Fn([usize; 3]) -> E) -> Result<Self, Error> {
        VARIABLES.check(n)?;
        let sorted = |mut index: [usize; 3]| {
            index.sort_unstable();
            entry(index)
        };
        Ok(Self {
            slices: (0..n).map(|k| Matrix::from_fn(n, n, |i, j| sorted([i, j, k]))).collect(),
        })
    }

    /// The tensor of a list of cubic terms: each coefficient, shared among its permutations.
    pub fn from_terms<F: Field<Elem = E>>(
        field: &F,
        n: usize,
        terms: &SparsePolynomial,
    ) -> Result<Self, Error> {
        check_characteristic(field, DEGREE)?;
        terms.check_form(n, DEGREE)?;
        let mut cubic = Self::from_fn(n, |_| field.zero())?;
        for (c, monomial) in terms.terms() {
            let share = field.rational(&(c / PERMUTATIONS.len())).ok_or(Error::DivisionByZero)?;
            let x: Vec<_> = monomial
                .iter()
                .flat_map(|p| vec![p.variable as usize; p.exponent as usize])
                .collect();
            for [i, j, k] in PERMUTATIONS {
                field.add_to(&mut cubic.slices[x[k]][(x[i], x[j])], &share);
            }
        }
        Ok(cubic)
    }

    /// The slices S₁, …, Sₙ.
    pub fn slices(&self) -> &[Matrix<E>] {
        &self.slices
    }

    /// Rᵀ·(Σ cᵢSᵢ)·R, in O(n³) operations. When c is column k of R, it is slice k of f(Rx).
    pub fn slice<F: Field<Elem = E>>(
        &self,
        field: &F,
        r: &Matrix<E>,
        c: &[E],
    ) -> Result<Matrix<E>, Error> {
        check_characteristic(field, DEGREE)?;
        let n = self.slices.len();
        let mut combination = Matrix::zero(field, n, n);
        for (slice, c) in self.slices.iter().zip(c) {
            field.add_scaled(combination.entries_mut(), c, slice.entries());
        }
        Ok(r.transpose().mul(field, &combination).mul(field, r))
    }
}
