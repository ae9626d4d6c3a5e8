//! A numbering of the monomials of each degree in n variables.
//!
//! Write x^β through its partial sums pᵢ = β₀ + … + βᵢ. Its position among the monomials of its
//! degree is Σ C(pᵢ + i, i + 1) over i < n − 1, as in the combinatorial number system. Multiplying
//! by xⱼ raises the pᵢ with i ≥ j, so one pass over β finds the positions of all its neighbours.

/// Tables for the monomials in `n` variables, of degree at most that given to [`Self::new`].
#[derive(Clone, Debug)]
pub(crate) struct Monomials {
    n: usize,
    /// `counts[p][i]` = C(p + i, i), the number of monomials of degree p in i + 1 variables.
    counts: Vec<Vec<usize>>,
    /// `binomials[p][k]` = C(p, k).
    binomials: Vec<Vec<f64>>,
}

/// The number of monomials of a degree in `n` variables, or `usize::MAX` if that is less.
pub(crate) fn count(n: usize, degree: usize) -> usize {
    // The count is C(n − 1 + d, d), which is symmetric in n − 1 and d.
    let Some(bars) = n.checked_sub(1) else { return usize::from(degree == 0) };
    let larger = bars.max(degree) as u128;
    (1..=bars.min(degree) as u128)
        .try_fold(1_u128, |count, k| Some(count.checked_mul(larger + k)? / k))
        .and_then(|count| usize::try_from(count).ok())
        .unwrap_or(usize::MAX)
}

impl Monomials {
    pub(crate) fn new(n: usize, degree: usize) -> Self {
        let mut counts = vec![vec![1; n]; degree + 1];
        let mut binomials: Vec<_> = (0..=degree).map(|p| vec![1.0; p + 1]).collect();
        for p in 1..=degree {
            for i in 1..n {
                counts[p][i] = counts[p][i - 1] + counts[p - 1][i];
            }
            for k in 1..p {
                binomials[p][k] = binomials[p - 1][k - 1] + binomials[p - 1][k];
            }
        }
        Self { n, counts, binomials }
    }

    /// The position of the product of the sorted `variables`.
    pub(crate) fn position(&self, variables: &[u32]) -> usize {
        // The partial sums are k from the k-th variable up to the next one.
        let ends = variables[1..].iter().map(|&i| i as usize).chain([self.n - 1]);
        let spans = variables.iter().zip(ends).zip(&self.counts[1..]);
        spans.map(|((&start, end), counts)| counts[end] - counts[start as usize]).sum()
    }

    /// The exponents of the monomial of a degree at a position.
    pub(crate) fn exponents(&self, degree: usize, mut position: usize) -> Vec<usize> {
        let mut exponents = vec![0; self.n];
        let mut p = degree;
        for i in (1..self.n).rev() {
            while p > 0 && self.counts[p - 1][i] > position {
                p -= 1;
                exponents[i] += 1;
            }
            if p > 0 {
                position -= self.counts[p - 1][i];
            }
        }
        exponents[0] = p;
        exponents
    }

    /// The sorted variables of the monomial of a degree at a position.
    pub(crate) fn variables(&self, degree: usize, position: usize) -> Vec<u32> {
        let exponents = self.exponents(degree, position);
        (0..).zip(exponents).flat_map(|(i, e)| std::iter::repeat_n(i, e)).collect()
    }

    /// The number of index tuples that spell the product of the sorted `variables`.
    pub(crate) fn orders(&self, variables: &[u32]) -> f64 {
        self.float_multinomial(variables.chunk_by(|i, j| i == j).map(<[u32]>::len))
    }

    /// Moves to the next monomial of the same degree. The last one stays as it is.
    pub(crate) fn advance(exponents: &mut [usize]) {
        if let Some(i) = (1..exponents.len()).find(|&i| exponents[i] > 0) {
            exponents[i] -= 1;
            exponents[i - 1] = std::mem::take(&mut exponents[0]) + 1;
        }
    }

    /// The pairs (j, position of xⱼ·x^β) for the monomial x^β of a degree at a position.
    pub(crate) fn multiples(
        &self,
        exponents: &[usize],
        degree: usize,
        mut position: usize,
    ) -> impl Iterator<Item = (usize, usize)> {
        let mut p = degree;
        (0..self.n).rev().map(move |j| {
            let multiple = (j, position);
            p -= exponents[j];
            if j > 0 {
                position += self.counts[p][j - 1];
            }
            multiple
        })
    }

    /// The pairs (j, position of x^β/xⱼ) for the xⱼ that divide x^β.
    pub(crate) fn divisors(
        &self,
        exponents: &[usize],
        degree: usize,
        mut position: usize,
    ) -> impl Iterator<Item = (usize, usize)> {
        let mut p = degree;
        (0..self.n).rev().filter_map(move |j| {
            let divisor = (exponents[j] > 0).then_some((j, position));
            p -= exponents[j];
            if p > 0 {
                position -= self.counts[p - 1][j - 1];
            }
            divisor
        })
    }

    /// The mean square of the multinomial coefficients of a degree in k variables, over the square of
    /// their mean.
    pub(crate) fn unevenness(&self, k: usize, degree: usize) -> f64 {
        // The chance that two random tuples of each length spell the same monomial, in j variables.
        let mut chances = vec![1.0; degree + 1];
        for j in 2..=k {
            let p = (j as f64).recip();
            let binomial = |d: usize, e: usize| {
                self.binomials[d][e] * p.powi(e as i32) * (1.0 - p).powi((d - e) as i32)
            };
            let chance = |d| (0..=d).map(|e| binomial(d, e).powi(2) * chances[d - e]).sum();
            chances = (0..=degree).map(chance).collect();
        }
        chances[degree] * count(k, degree) as f64
    }

    /// The number of index tuples that spell the monomial with these exponents.
    pub(crate) fn float_multinomial(&self, exponents: impl Iterator<Item = usize>) -> f64 {
        let mut product = 1.0;
        let mut degree = 0;
        for e in exponents.filter(|&e| e > 0) {
            degree += e;
            product *= self.binomials[degree][e];
        }
        product
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_route_to_a_position_agrees() {
        for (n, degree) in [(1, 3), (2, 9), (3, 4), (6, 3)] {
            let monomials = Monomials::new(n, degree + 1);
            let position_of = |exponents: &[usize]| {
                let variables = (0..n).flat_map(|i| vec![i as u32; exponents[i]]);
                monomials.position(&variables.collect::<Vec<_>>())
            };
            let mut beta = monomials.exponents(degree, 0);
            for position in 0..count(n, degree) {
                assert_eq!(position_of(&beta), position);
                assert_eq!(monomials.exponents(degree, position), beta);
                for (j, multiple) in monomials.multiples(&beta, degree, position) {
                    let mut alpha = beta.clone();
                    alpha[j] += 1;
                    assert_eq!(position_of(&alpha), multiple);
                    let mut divisors = monomials.divisors(&alpha, degree + 1, multiple);
                    assert!(divisors.any(|divisor| divisor == (j, position)));
                }
                Monomials::advance(&mut beta);
            }
        }
    }
}
