//! Exact values and Hessians at integer points, in one pass over the terms.

use std::mem;

use rug::ops::Pow;
use waring_arith::{Fractions, Integer, Integers, ProductSums, Rational};
use waring_linalg::{Matrix, ScaledMatrix};

use super::evaluate::for_each_pair;
use super::list::SparsePolynomial;
use super::power::Power;

impl SparsePolynomial {
    /// The exact value at an integer point.
    pub(crate) fn exact_value(&self, point: &[Integer]) -> Rational {
        let mut sum = Integer::new();
        let denominator = self.visit_integral(point, |_, term| sum += term);
        (sum, denominator).into()
    }

    /// The exact Hessian at an integer point with no zero coordinate.
    pub(crate) fn exact_hessian(&self, x: &[Integer]) -> ScaledMatrix {
        let n = x.len();
        // The form's degree would not do, since terms of another degree may cancel.
        if self.check_form(n, 3).is_ok() {
            return self.cubic_hessian(x);
        }
        // The upper triangle first gathers xᵢxⱼ·∂ᵢ∂ⱼf, halved on the diagonal.
        let mut h = Matrix::from_fn(n, n, |_, _| Integer::new());
        let denominator = self.visit_integral(x, |monomial, term| {
            for_each_pair(monomial, |i, j, count| h[(i.min(j), i.max(j))] += term * count);
        });
        for i in 0..n {
            h[(i, i)] *= 2;
            for j in i..n {
                let entry = mem::take(&mut h[(i, j)]);
                if !entry.is_zero() {
                    h[(i, j)] = entry.div_exact(&x[i]).div_exact(&x[j]);
                    h[(j, i)] = h[(i, j)].clone();
                }
            }
        }
        ScaledMatrix::new(h, denominator)
    }

    /// A cubic's Hessian is linear, so c·xᵢxⱼxₖ adds c·xₖ at (i, j), and nothing is divided.
    fn cubic_hessian(&self, x: &[Integer]) -> ScaledMatrix {
        let n = x.len();
        // The sums are the upper triangle, row by row, and halved on the diagonal.
        let count = n * (n + 1) / 2;
        let rows: Vec<usize> = (0..n).map(|i| i * n - i * (i + 1) / 2).collect();
        let place = |i: usize, j: usize| rows[i.min(j)] + i.max(j);
        // Room in every sum is repaid only if most of them have terms.
        let bits = self.coefficient_bits();
        let room =
            if self.len() >= count { bits.largest_numerator + bits.common_denominator } else { 0 };
        let mut sums = ProductSums::new(count, x, room);
        let pairs = |[i, j, k]: [usize; 3]| [(place(i, j), k), (place(i, k), j), (place(j, k), i)];
        let mut denominator = Integer::from(1);
        if self.denominators.is_empty() {
            self.for_each_monomial(0..self.len(), |i, monomial| {
                sums.add_entry(self.numerators.entry(i), &pairs(three_factors(monomial)));
            });
        } else {
            denominator =
                self.visit_coefficients(|monomial, c| sums.add(c, &pairs(three_factors(monomial))));
        }
        let mut h = Matrix::zero(&Integers, n, n);
        for i in 0..n {
            for j in i..n {
                h[(i, j)] = sums.value(place(i, j));
                h[(j, i)] = h[(i, j)].clone();
            }
            h[(i, i)] *= 2;
        }
        ScaledMatrix::new(h, denominator)
    }

    /// Visits the values of the terms over their common denominator, which it returns.
    fn visit_integral(
        &self,
        point: &[Integer],
        mut visitor: impl FnMut(&[Power], &Integer),
    ) -> Integer {
        self.visit_coefficients(|monomial, term| {
            for power in monomial {
                let x = &point[power.variable as usize];
                match power.exponent {
                    1 => *term *= x,
                    e => *term *= Integer::from(x.pow(e)),
                }
            }
            visitor(monomial, term);
        })
    }

    /// The same for the coefficients. One scratch integer serves all of them.
    fn visit_coefficients(&self, mut visitor: impl FnMut(&[Power], &mut Integer)) -> Integer {
        let common = Fractions::new(&self.per_denominator(1.into(), |d| (1, d).into()));
        let is_integral = self.denominators.is_empty();
        let mut scratch = Integer::new();
        self.for_each_monomial(0..self.len(), |i, monomial| {
            self.numerators.copy_to(i, &mut scratch);
            if !is_integral {
                scratch *= &common.numerators[self.denominator(i)];
            }
            visitor(monomial, &mut scratch);
        });
        common.denominator
    }
}

/// The variables of a cubic monomial, each as often as it occurs.
#[inline(always)]
fn three_factors(monomial: &[Power]) -> [usize; 3] {
    if let [first, second, third] = monomial
        && monomial.iter().all(|power| power.exponent == 1)
    {
        return [first, second, third].map(|power| power.variable as usize);
    }
    let mut factors = [0; 3];
    let mut next = 0;
    for power in monomial {
        for _ in 0..power.exponent {
            factors[next] = power.variable as usize;
            next += 1;
        }
    }
    factors
}
