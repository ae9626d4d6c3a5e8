//! Values and Hessians, in one pass over the terms.

use std::mem;
use std::ops::Range;

use rug::Assign;
use rug::ops::Pow;
use waring_arith::{Fractions, Integer, Integers, ProductSums, Rational, Ring, parallel};
use waring_linalg::{Matrix, ScaledMatrix};

use super::list::{Power, RUN, SparsePolynomial};

impl SparsePolynomial {
    /// The value at a point, or `None` if a denominator is not a unit. Panics if the point lacks
    /// one of the variables.
    pub fn value<R: Ring>(&self, ring: &R, point: &[R::Elem]) -> Option<R::Elem> {
        let inverses = self.inverses(ring)?;
        let sum_of_run = |run| self.sum_of_run(ring, point, &inverses, run);
        if self.len() <= RUN {
            return Some(sum_of_run(0..self.len()));
        }
        parallel::map(self.runs(RUN), sum_of_run).reduce(|a, b| ring.add(&a, &b))
    }

    /// Neighbouring terms often differ in their last power alone. Such a group is its common stem
    /// times one dot product.
    fn sum_of_run<R: Ring>(
        &self,
        ring: &R,
        point: &[R::Elem],
        inverses: &[R::Elem],
        run: Range<usize>,
    ) -> R::Elem {
        /// Fewer terms do not repay a dot product.
        const FEWEST_IN_GROUP: usize = 3;
        let stem = |i: usize| self.monomial(i).split_last().map_or(&[][..], |(_, stem)| stem);
        let mut sum = ring.zero();
        let mut coefficients = Vec::new();
        let mut last_powers = Vec::new();
        let mut start = run.start;
        while start < run.end {
            let common = stem(start);
            let end = (start + 1..run.end).find(|&i| stem(i) != common).unwrap_or(run.end);
            if end - start < FEWEST_IN_GROUP {
                self.visit(ring, point, inverses, start..end, |_, term| {
                    ring.add_to(&mut sum, &term)
                });
            } else {
                for i in start..end {
                    coefficients.push(self.coefficient(ring, inverses, i));
                    last_powers.push(last_power(ring, self.monomial(i), point));
                }
                let group = ring.dot(&coefficients, &last_powers);
                ring.add_to(&mut sum, &times_monomial(ring, group, common, point));
                coefficients.clear();
                last_powers.clear();
            }
            start = end;
        }
        sum
    }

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
        let place = |i: usize, j: usize| {
            let row = i.min(j);
            row * n - row * (row + 1) / 2 + i.max(j)
        };
        // Room in every sum is repaid only if most of them have terms.
        let bits = self.coefficient_bits();
        let room =
            if self.len() >= count { bits.largest_numerator + bits.common_denominator } else { 0 };
        let mut sums = ProductSums::new(count, x, room);
        let denominator = self.visit_coefficients(|monomial, c| {
            let [i, j, k] = three_factors(monomial);
            sums.add(c, &[(place(i, j), k), (place(i, k), j), (place(j, k), i)]);
        });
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

    /// The inverses of the denominators, by their numbers, for [`visit`](Self::visit).
    pub(crate) fn inverses<R: Ring>(&self, ring: &R) -> Option<Vec<R::Elem>> {
        if self.denominators.is_empty() {
            return Some(vec![]);
        }
        self.per_denominator(Some(ring.one()), |d| ring.inv(&ring.integer(d))).into_iter().collect()
    }

    /// Hands each monomial of a run, with the value of its term, to `visitor`.
    #[inline]
    pub(crate) fn visit<R: Ring>(
        &self,
        ring: &R,
        point: &[R::Elem],
        inverses: &[R::Elem],
        run: Range<usize>,
        mut visitor: impl FnMut(&[Power], R::Elem),
    ) {
        for i in run {
            let monomial = self.monomial(i);
            let coefficient = self.coefficient(ring, inverses, i);
            visitor(monomial, times_monomial(ring, coefficient, monomial, point));
        }
    }

    /// The image of the coefficient of term i.
    #[inline]
    fn coefficient<R: Ring>(&self, ring: &R, inverses: &[R::Elem], i: usize) -> R::Elem {
        let numerator = self.numerators.image(ring, i);
        match self.denominator(i) {
            0 => numerator,
            denominator => ring.mul(&numerator, &inverses[denominator]),
        }
    }

    /// Visits the values of the terms over their common denominator, which it returns.
    fn visit_integral(
        &self,
        point: &[Integer],
        mut visitor: impl FnMut(&[Power], &Integer),
    ) -> Integer {
        let mut term = Integer::new();
        self.visit_coefficients(|monomial, coefficient| {
            term.assign(coefficient);
            for power in monomial {
                let x = &point[power.variable as usize];
                match power.exponent {
                    1 => term *= x,
                    e => term *= Integer::from(x.pow(e)),
                }
            }
            visitor(monomial, &term);
        })
    }

    /// The same for the coefficients. One scratch integer serves all of them.
    fn visit_coefficients(&self, mut visitor: impl FnMut(&[Power], &Integer)) -> Integer {
        let common = Fractions::new(&self.per_denominator(1.into(), |d| (1, d).into()));
        let is_integral = self.denominators.is_empty();
        let mut scratch = Integer::new();
        for i in 0..self.len() {
            let cofactor = &common.numerators[self.denominator(i)];
            let coefficient = match self.numerators.word(i) {
                Err(large) if is_integral => large,
                Err(large) => {
                    scratch.assign(cofactor * large);
                    &scratch
                }
                Ok(small) => {
                    scratch.assign(cofactor * small);
                    &scratch
                }
            };
            visitor(self.monomial(i), coefficient);
        }
        common.denominator
    }
}

/// The value of a monomial's last power, or 1 if it has none.
#[inline]
fn last_power<R: Ring>(ring: &R, monomial: &[Power], point: &[R::Elem]) -> R::Elem {
    match monomial.last() {
        Some(&Power { variable, exponent: 1 }) => point[variable as usize].clone(),
        Some(power) => ring.pow(&point[power.variable as usize], power.exponent.into()),
        None => ring.one(),
    }
}

/// c times the value of a monomial.
#[inline]
fn times_monomial<R: Ring>(ring: &R, c: R::Elem, monomial: &[Power], point: &[R::Elem]) -> R::Elem {
    let mut term = c;
    for power in monomial {
        let x = &point[power.variable as usize];
        term = match power.exponent {
            1 => ring.mul(&term, x),
            e => ring.mul(&term, &ring.pow(x, e.into())),
        };
    }
    term
}

/// The variables of a cubic monomial, each as often as it occurs.
#[inline]
fn three_factors(monomial: &[Power]) -> [usize; 3] {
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

/// Counts the ways to pick two of a monomial's linear factors. With cᵢⱼ the total reported for
/// the variables (i, j), the monomial m has xᵢxⱼ·∂ᵢ∂ⱼm = (cᵢⱼ + cⱼᵢ)·m.
#[inline]
pub(crate) fn for_each_pair(monomial: &[Power], mut visitor: impl FnMut(usize, usize, u64)) {
    for (k, first) in monomial.iter().enumerate() {
        let i = first.variable as usize;
        let e = u64::from(first.exponent);
        if e > 1 {
            visitor(i, i, e * (e - 1) / 2);
        }
        for second in &monomial[k + 1..] {
            visitor(i, second.variable as usize, e * u64::from(second.exponent));
        }
    }
}
