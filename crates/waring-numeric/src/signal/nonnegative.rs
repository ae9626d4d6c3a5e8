//! Least squares on some of the columns, and with coefficients that must not be negative (Lawson and
//! Hanson, *Solving Least Squares Problems*, chapter 23).

use super::triangle::{Triangle, dot};
use crate::dense;

/// The combination of a triangle's first columns that is nearest to its last.
pub(super) struct Combination {
    /// The columns that take part, in order. The others have the coefficient 0.
    pub(super) used: Vec<usize>,
    pub(super) coefficients: Vec<f64>,
    /// The squared distance.
    pub(super) square: f64,
}

impl Combination {
    /// Of the first `count` columns.
    pub(super) fn free(triangle: &Triangle, count: usize) -> Self {
        let left = &triangle.last_column()[count..];
        let coefficients = triangle.solve(count);
        Self { used: (0..count).collect(), coefficients, square: dot(left, left) }
    }

    /// The same, where only the first `signed` coefficients may be negative.
    pub(super) fn nonnegative(triangle: &Triangle, signed: usize, count: usize) -> Self {
        let free = Self::free(triangle, count);
        if free.coefficients[signed..].iter().all(|&x| x > 0.0) {
            return free;
        }
        // Invariant: `best` is the best on its columns, and allowed. Each round makes it closer.
        let mut best = Self::of_some(triangle, (0..signed).collect(), count);
        loop {
            let mut left = triangle.last_column().to_vec();
            dense::add_multiple(&mut left, -1.0, &triangle.times(&best.coefficients));
            let slope = |j: usize| dot(triangle.column(j), &left) / dense::norm(triangle.column(j));
            let unused = (signed..count).filter(|j| !best.used.contains(j));
            let steepest = unused.map(|j| (slope(j), j)).max_by(|a, b| a.0.total_cmp(&b.0));
            let Some((_, j)) = steepest.filter(|&(slope, _)| slope > 0.0) else { return best };
            let next = best.with_column(triangle, j, signed);
            if next.square >= best.square || next.square.is_nan() {
                return best;
            }
            best = next;
        }
    }

    /// Moves towards the best with one more column, and drops each whose coefficient reaches 0.
    fn with_column(&self, triangle: &Triangle, j: usize, signed: usize) -> Self {
        let mut x = self.coefficients.clone();
        let mut used = self.used.clone();
        used.insert(used.partition_point(|&k| k < j), j);
        loop {
            let goal = Self::of_some(triangle, used.clone(), x.len());
            let z = &goal.coefficients;
            let blocking = used[signed..].iter().filter(|&&k| z[k] <= 0.0);
            let share = |&k: &usize| (x[k] / (x[k] - z[k]).max(f64::MIN_POSITIVE), k);
            let Some((share, first)) = blocking.map(share).min_by(|a, b| a.0.total_cmp(&b.0))
            else {
                return goal;
            };
            for (x, z) in x.iter_mut().zip(z) {
                *x += share * (z - *x);
            }
            used.retain(|&k| k != first);
        }
    }

    fn of_some(triangle: &Triangle, used: Vec<usize>, count: usize) -> Self {
        let columns = used.iter().flat_map(|&j| triangle.column(j)).chain(triangle.last_column());
        let own = Self::free(&Triangle::of(used.len() + 1, columns.copied().collect()), used.len());
        let mut coefficients = vec![0.0; count];
        for (&j, x) in used.iter().zip(own.coefficients) {
            coefficients[j] = x;
        }
        Self { used, coefficients, square: own.square }
    }
}

#[cfg(test)]
mod tests {
    use rand_chacha::ChaCha8Rng;
    use rand_chacha::rand_core::SeedableRng;

    use super::*;

    /// The best is that of some set of columns, so all sets are tried.
    #[test]
    fn it_is_the_best_of_all_that_are_allowed() {
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        for _ in 0..50 {
            let columns = (0..7 * 12).map(|_| dense::uniform(&mut rng) - 0.4).collect();
            let triangle = Triangle::of(7, columns);
            let sets = (0..32).map(|set| (0..6).filter(|j| (2 * set + 1) >> j & 1 == 1).collect());
            let allowed = sets
                .map(|used| Combination::of_some(&triangle, used, 6))
                .filter(|c| c.coefficients[1..].iter().all(|&x| x >= 0.0));
            let least = allowed.map(|c| c.square).fold(f64::INFINITY, f64::min);
            let found = Combination::nonnegative(&triangle, 1, 6);
            assert!(found.coefficients[1..].iter().all(|&x| x >= 0.0));
            assert!((found.square - least).abs() < 1e-12);
        }
    }
}
