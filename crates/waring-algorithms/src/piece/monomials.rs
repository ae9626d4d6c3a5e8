//! The monomials of one degree, in a fixed order.
//!
//! A monomial is the increasing list of its variables: x₀²x₂ is `[0, 0, 2]`. Two are compared from
//! their ends, so multiplying by a variable keeps their order, and those in the first few variables
//! come first.

use waring_arith::{Integer, PrimeField, Ring};

pub(crate) struct Monomials {
    variables: usize,
    degree: usize,
    /// The monomials, one after another.
    list: Vec<u32>,
    /// Entry (k, i) counts the monomials of degree k + 1 in the first i variables.
    counts: Vec<Vec<usize>>,
}

impl Monomials {
    /// For one variable or more. The caller has limited their [number](count_monomials).
    pub(crate) fn new(variables: usize, degree: usize) -> Self {
        let mut counts: Vec<Vec<usize>> = Vec::new();
        for k in 0..degree {
            let mut row = vec![0];
            for i in 0..variables {
                let ending_in_i = if k == 0 { 1 } else { counts[k - 1][i + 1] };
                row.push(row[i] + ending_in_i);
            }
            counts.push(row);
        }

        let mut list = Vec::new();
        let mut monomial = vec![0; degree];
        loop {
            list.extend_from_slice(&monomial);
            // The first variable that can grow does, and those before it start again.
            let ceiling = |k: usize| monomial.get(k + 1).copied().unwrap_or(variables as u32 - 1);
            let Some(k) = (0..degree).find(|&k| monomial[k] < ceiling(k)) else { break };
            monomial[k] += 1;
            monomial[..k].fill(0);
        }
        Self { variables, degree, list, counts }
    }

    pub(crate) fn variables(&self) -> usize {
        self.variables
    }

    pub(crate) fn degree(&self) -> usize {
        self.degree
    }

    pub(crate) fn len(&self) -> usize {
        self.counts.last().map_or(1, |row| row[self.variables])
    }

    pub(crate) fn get(&self, index: usize) -> &[u32] {
        &self.list[index * self.degree..][..self.degree]
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &[u32]> {
        (0..self.len()).map(|index| self.get(index))
    }

    pub(crate) fn index(&self, monomial: &[u32]) -> usize {
        self.index_of_product(monomial, &[])
    }

    /// The position of a·b, which must have this degree.
    pub(crate) fn index_of_product<'a>(&self, mut a: &'a [u32], mut b: &'a [u32]) -> usize {
        let mut index = 0;
        for row in &self.counts {
            if a.is_empty() || b.first().is_some_and(|&first| first < a[0]) {
                std::mem::swap(&mut a, &mut b);
            }
            index += row[a[0] as usize];
            a = &a[1..];
        }
        index
    }

    /// The monomials whose exponents differ only in moving from the first variable to another, for
    /// each such line: their positions, by the exponent of the other.
    pub(crate) fn lines(&self, other: u32) -> impl Iterator<Item = Vec<usize>> {
        let starts =
            self.iter().filter(move |start| start.first() == Some(&0) && !start.contains(&other));
        starts.map(move |start| {
            let length = start.iter().take_while(|&&variable| variable == 0).count();
            (0..=length).map(|k| self.index_of_product(&start[k..], &vec![other; k])).collect()
        })
    }

    /// The table of their multiples by each variable.
    pub(crate) fn shifts(&self) -> Shifts {
        let higher = Self::new(self.variables, self.degree + 1);
        let mut table = Vec::with_capacity(self.len() * self.variables);
        for monomial in self.iter() {
            let variables = 0..self.variables as u32;
            table.extend(variables.map(|i| higher.index_of_product(monomial, &[i])));
        }
        Shifts { variables: self.variables, table, higher: higher.len() }
    }
}

/// Where each monomial goes when it is multiplied by a variable.
pub(crate) struct Shifts {
    variables: usize,
    table: Vec<usize>,
    higher: usize,
}

impl Shifts {
    /// The number of monomials of the higher degree.
    pub(crate) fn targets(&self) -> usize {
        self.higher
    }

    /// The positions of the multiples of one monomial.
    pub(crate) fn of(&self, monomial: usize) -> &[usize] {
        &self.table[monomial * self.variables..][..self.variables]
    }

    /// T(…, a), for a tensor of the higher degree with the same number of values for each monomial.
    /// It takes lᵏ⁺¹ to l(a)·lᵏ.
    pub(crate) fn contract(&self, field: &PrimeField, tensor: &[u64], a: &[u64]) -> Vec<u64> {
        let stride = tensor.len() / self.higher;
        let mut contracted = Vec::new();
        let mut fibre = vec![0; self.variables];
        for multiples in self.table.chunks(self.variables) {
            for j in 0..stride {
                for (x, &multiple) in fibre.iter_mut().zip(multiples) {
                    *x = tensor[multiple * stride + j];
                }
                contracted.push(field.dot(&fibre, a));
            }
        }
        contracted
    }
}

/// How many monomials have this degree. It saturates.
pub(crate) fn count_monomials(variables: usize, degree: usize) -> u64 {
    /// C(a + b, b) is past 2⁶⁴ once both are past this.
    const SATURATED: usize = 64;
    if variables == 0 {
        return u64::from(degree == 0);
    }
    let smaller = degree.min(variables - 1);
    let count = Integer::from(degree + variables - 1).binomial(smaller.min(SATURATED) as u32);
    count.to_u64().unwrap_or(u64::MAX)
}

/// The value of each monomial of this degree at x.
pub(crate) fn veronese<R: Ring>(ring: &R, x: &[R::Elem], degree: usize) -> Vec<R::Elem> {
    let mut values = vec![ring.one()];
    // Invariant: `ends[i]` of the values involve no variable after i.
    let mut ends = vec![1; x.len()];
    for _ in 0..degree {
        let mut higher = Vec::new();
        for (x, end) in x.iter().zip(&mut ends) {
            let start = higher.len();
            higher.extend_from_slice(&values[..*end]);
            ring.scale(&mut higher[start..], x);
            *end = higher.len();
        }
        values = higher;
    }
    values
}

#[cfg(test)]
mod tests {
    use waring_arith::Integers;

    use super::*;

    #[test]
    fn the_list_the_index_and_the_values_agree() {
        let primes = [2, 3, 5, 7].map(Integer::from);
        for n in 1..=4 {
            for d in 0..6 {
                let monomials = Monomials::new(n, d);
                let values = veronese(&Integers, &primes[..n], d);
                assert_eq!(monomials.len() as u64, count_monomials(n, d));
                assert_eq!(monomials.len(), values.len());
                for (index, monomial) in monomials.iter().enumerate() {
                    let (a, b) = monomial.split_at(d / 2);
                    let value: Integer = monomial.iter().map(|&i| &primes[i as usize]).product();
                    assert_eq!((monomials.index_of_product(b, a), &value), (index, &values[index]));
                }
            }
        }
    }
}
