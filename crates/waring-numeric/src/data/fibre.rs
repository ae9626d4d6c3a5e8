//! Where the entries of a dense tensor go in packed storage, a row at a time.

use super::monomials::Monomials;

/// The n entries that differ only in their last index j. Their monomials are the xⱼ·x^β for one β.
pub(super) struct Fibre {
    /// The other indices.
    leading: Vec<u32>,
    sorted: Vec<u32>,
    beta: Vec<usize>,
    /// The position of xⱼ·x^β for each j.
    pub(super) positions: Vec<usize>,
}

impl Fibre {
    pub(super) fn new(n: usize, order: usize) -> Self {
        let leading = vec![0; order - 1];
        Self { sorted: leading.clone(), leading, beta: vec![0; n], positions: vec![0; n] }
    }

    /// Moves to the fibre whose other indices are the digits of a number in base n.
    pub(super) fn move_to(&mut self, mut number: usize, monomials: &Monomials) {
        let n = self.beta.len();
        self.beta.fill(0);
        for digit in self.leading.iter_mut().rev() {
            *digit = (number % n) as u32;
            self.beta[number % n] += 1;
            number /= n;
        }
        self.sorted.copy_from_slice(&self.leading);
        self.sorted.sort_unstable();
        let below = monomials.position(&self.sorted);
        for (j, position) in monomials.multiples(&self.beta, self.sorted.len(), below) {
            self.positions[j] = position;
        }
    }

    /// All the indices of entry j.
    pub(super) fn index(&self, j: usize) -> Vec<u32> {
        [&self.leading[..], &[j as u32]].concat()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_entry_goes_to_the_monomial_of_its_indices() {
        for (n, order) in [(1, 3), (2, 7), (5, 2), (4, 4)] {
            let monomials = Monomials::new(n, order);
            let mut fibre = Fibre::new(n, order);
            for at in 0..n.pow(order as u32) {
                fibre.move_to(at / n, &monomials);
                let mut index = fibre.index(at % n);
                assert_eq!(index.iter().fold(0, |at, &i| at * n + i as usize), at);
                index.sort_unstable();
                assert_eq!(fibre.positions[at % n], monomials.position(&index));
            }
        }
    }
}
