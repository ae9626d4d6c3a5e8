//! Exact tensors with many zeros, equal weights or unused variables.

use crate::common::{Data, Power, run, unit};
use waring_numeric::{Complex, Fit, SymmetricTensor};

/// The sum of these multiples of xᵢ^d.
fn assert_diagonal(n: usize, order: usize, weights: &[(usize, f64)]) {
    let monomials = weights.iter().map(|&(i, c)| (vec![i as u32; order], Complex::from(c)));
    let found = run(&SymmetricTensor::from_monomials(n, order, monomials).unwrap(), |_| ());
    let rank = weights.iter().filter(|(_, c)| *c > 1e-100).count();
    assert_eq!((found.terms.len(), found.fit), (rank, Fit::Good), "{n}, {order}, {weights:?}");
    assert!(found.residual < 1e-12, "{n}, {order}, {weights:?}");
}

#[test]
fn diagonal_tensors_with_blocks_of_zeros() {
    for (n, order) in [(20, 5), (50, 4), (30, 5), (16, 6), (10, 8), (6, 12), (3, 90)] {
        assert_diagonal(n, order, &(0..n).map(|i| (i, 1.0)).collect::<Vec<_>>());
    }
    assert_diagonal(6, 12, &(0..6).map(|i| (i, 1.0 + i as f64)).collect::<Vec<_>>());
    assert_diagonal(6, 12, &(0..6).map(|i| (i, 1.0 + (i / 2) as f64)).collect::<Vec<_>>());
}

#[test]
fn unused_and_negligible_variables() {
    for (n, order) in [(6, 12), (20, 5), (60, 3)] {
        assert_diagonal(n, order, &[(0, 1.0)]);
        assert_diagonal(n, order, &[(n - 1, 1.0)]);
        assert_diagonal(n, order, &[(1, 1.0), (n - 2, 1.0)]);
        for tiny in [1e-160, 1e-300, 1e-310] {
            assert_diagonal(n, order, &[(0, tiny), (n - 1, 1.0)]);
            assert_diagonal(n, order, &[(0, 1.0), (n - 1, tiny)]);
        }
    }
}

#[test]
fn banded_repeated_and_character_forms() {
    let powers = |n: usize, r: usize, entry: fn(usize, usize) -> f64| -> Vec<Power> {
        let form = |j| unit((0..n).map(|i| entry(i, j).into()).collect());
        (0..r).map(|j| (Complex::ONE, form(j))).collect()
    };
    let banded = |i, j| f64::from(i == j) + 0.1 * f64::from(i == j + 1);
    let paired = |i, j| f64::from(i / 2 == j);
    // The cubes of the characters of (Z/2)ᵏ add up to a multiple of Σ x_a·x_b·x_(a xor b).
    let character = |i: usize, j: usize| (-1.0_f64).powi((i & j).count_ones() as i32);
    for (order, powers) in [
        (12, powers(6, 6, banded)),
        (12, powers(6, 3, paired)),
        (5, powers(20, 10, paired)),
        (3, powers(8, 8, character)),
        (3, powers(32, 32, character)),
        (4, powers(16, 16, character)),
    ] {
        let data = Data::sum(powers[0].1.len(), order, &powers);
        let found = data.approximate();
        assert_eq!((found.terms.len(), found.fit), (powers.len(), Fit::Good), "order {order}");
        assert!(data.residual(&found) < 1e-12, "order {order}");
    }
}
