//! The symmetric tensor of a form, with its contractions and flattenings.

use std::collections::HashMap;

use waring_arith::{Fractions, Integer, Monitor, Rational};
use waring_linalg::Matrix;
use waring_poly::{BlackBox, ScaledMatrix, SparsePolynomial, interpolate_form};

use crate::error::Error;

/// The exponent of each variable.
pub(super) type Monomial = Vec<u32>;

/// The entries, over a common denominator. Each is a coefficient over its multinomial.
pub(super) struct Tensor {
    entries: HashMap<Monomial, Integer>,
    denominator: Integer,
}

impl Tensor {
    /// That of f with only the listed variables.
    pub(super) fn of(
        f: &dyn BlackBox,
        variables: &[usize],
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let mut entries: HashMap<Monomial, Rational> = HashMap::new();
        for (c, powers) in terms(f, variables, monitor)?.terms() {
            let mut monomial = vec![0; variables.len()];
            for power in powers {
                monomial[power.variable as usize] += power.exponent;
            }
            // Terms of any other degree cancel.
            if monomial.iter().sum::<u32>() == f.degree() {
                let share = c / multinomial(&monomial);
                *entries.entry(monomial).or_default() += share;
            }
        }
        let (monomials, values): (Vec<_>, Vec<_>) = entries.into_iter().unzip();
        let Fractions { numerators, denominator } = Fractions::new(&values);
        Ok(Self { entries: monomials.into_iter().zip(numerators).collect(), denominator })
    }

    /// T(…, a).
    pub(super) fn contract(&self, a: &[u64]) -> Self {
        let mut entries: HashMap<Monomial, Integer> = HashMap::new();
        for (monomial, x) in &self.entries {
            for j in (0..a.len()).filter(|&j| monomial[j] > 0) {
                let mut lower = monomial.clone();
                lower[j] -= 1;
                *entries.entry(lower).or_default() += x * a[j];
            }
        }
        Self { entries, denominator: self.denominator.clone() }
    }

    /// The matrix of the entries at each row's monomial times each column's.
    pub(super) fn flatten(&self, rows: &[Monomial], columns: &[Monomial]) -> ScaledMatrix {
        let mut product = Vec::new();
        let mut numerators = Vec::with_capacity(rows.len() * columns.len());
        for row in rows {
            for column in columns {
                product.clear();
                product.extend(row.iter().zip(column).map(|(a, b)| a + b));
                numerators.push(self.entries.get(&product).cloned().unwrap_or_default());
            }
        }
        let numerators = Matrix::new(rows.len(), columns.len(), numerators);
        ScaledMatrix::new(numerators, self.denominator.clone())
    }
}

/// A list of terms is read as it stands. Anything else is interpolated.
fn terms(
    f: &dyn BlackBox,
    variables: &[usize],
    monitor: &Monitor,
) -> Result<SparsePolynomial, Error> {
    if let Some(form) = f.explicit()
        && !form.is_homogenised()
        && form.polynomial().as_sparse().is_some()
    {
        let restricted = form.polynomial().restrict(variables)?;
        return Ok(restricted.as_sparse().cloned().unwrap_or_default());
    }
    Ok(interpolate_form(f, variables, monitor)?)
}

/// How many monomials have this degree, in one variable or more.
pub(super) fn count_monomials(variables: usize, degree: u32) -> Integer {
    let bars = variables as u32 - 1;
    (Integer::from(degree) + bars).binomial(degree.min(bars))
}

/// Those monomials, in lexicographic order.
pub(super) fn monomials(variables: usize, degree: u32) -> Vec<Monomial> {
    let mut starts: Vec<Monomial> = vec![vec![]];
    for j in 0..variables {
        let mut longer = Vec::new();
        for start in starts {
            let left = degree - start.iter().sum::<u32>();
            let least = if j + 1 == variables { left } else { 0 };
            for exponent in least..=left {
                longer.push([&start[..], &[exponent]].concat());
            }
        }
        starts = longer;
    }
    starts
}

/// The number of ways to order the factors of a monomial.
pub(super) fn multinomial(monomial: &[u32]) -> Integer {
    let mut product = Integer::from(1);
    let mut total = 0;
    for &exponent in monomial.iter().filter(|&&exponent| exponent > 0) {
        total += exponent;
        product *= Integer::from(total).binomial(exponent);
    }
    product
}
