//! Planted Jordan blocks over small fields, where eigenvalues collide.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use waring_arith::{Finite, Monitor, PrimeField, Ring, Sampler};
use waring_linalg::Matrix;
use waring_linalg::modular::{
    Krylov, Lu, Sequence, orthogonal_cycles, pencil_components, primary_components,
};
use waring_univariate::{GaloisField, Poly, Polynomials};

/// Symmetric A and B in a random basis, such that B·A⁻¹ has these Jordan blocks, each an eigenvalue and a size.
fn pencil(field: &PrimeField, blocks: &[(u64, usize)], s: &mut Sampler) -> [Matrix<u64>; 2] {
    let n = blocks.iter().map(|block| block.1).sum();
    let mut a = Matrix::zero(field, n, n);
    let mut b = a.clone();
    let mut start = 0;
    for &(eigenvalue, size) in blocks {
        for i in 0..size {
            let opposite = start + size - 1 - i;
            a[(start + i, opposite)] = 1;
            b[(start + i, opposite)] = eigenvalue;
            if i > 0 {
                b[(start + i, opposite + 1)] = 1;
            }
        }
        start += size;
    }
    let mut draws = std::iter::repeat_with(|| Matrix::new(n, n, field.vector(n * n, s)));
    let basis = draws.find(|p| Lu::over(field, p.clone()).rank() == n).unwrap();
    [a, b].map(|m| basis.transpose().mul(field, &m).mul(field, &basis))
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(5), ..Default::default() })]

    #[test]
    fn each_eigenvalue_gets_its_whole_space(
        seed: u64,
        p in prop::sample::select(vec![5, 7, 65_537]),
        blocks in prop::collection::vec((0_u64..5, prop::sample::select(vec![1, 1, 1, 2, 3])), 1..9),
    ) {
        let s = &mut Sampler::new(seed);
        let field = &PrimeField::new(p).unwrap();
        let [a, b] = pencil(field, &blocks, s);
        let a = Lu::over(field, a);
        let m = a.solve_transposed(&b);
        for components in [primary_components(field, &m, s), pencil_components(field, &m, &a, s)] {
            let components = components.unwrap();
            let all = Matrix::stacked(m.height(), components.iter().map(|c| &c.rows));
            prop_assert_eq!(Lu::over(field, all).rank(), m.height());
            for component in components {
                let own = blocks.iter().filter(|block| (block.0 + component.factor[0]) % p == 0);
                prop_assert_eq!(component.rows.height(), own.clone().map(|block| block.1).sum::<usize>());
                prop_assert_eq!(component.is_semisimple, own.clone().all(|block| block.1 == 1));
                let moved = component.rows.mul(field, &m.transpose()).stack(&component.rows);
                prop_assert_eq!(Lu::over(field, moved).rank(), component.rows.height());
            }
        }
    }

    #[test]
    fn a_sequence_in_blocks_gives_the_same_eigenvectors(seed: u64, n in 1_u64..12, b in 1_usize..12) {
        let s = &mut Sampler::new(seed);
        let field = &s.prime_field();
        let eigenvalues = Vec::from_iter(1..=n);
        let [first, second] = pencil(field, &Vec::from_iter((1..=n).map(|t| (t, 1))), s);
        let m = Lu::over(field, first).solve_transposed(&second);
        let n = m.height();
        let px = Polynomials(field);
        let quotient = |t: &u64| {
            let others = eigenvalues.iter().filter(|&other| other != t).map(|other| px.linear(other));
            others.fold(px.one(), |product, factor| px.mul(&product, &factor)).to_vec()
        };
        let quotients = Matrix::from_rows(n, eigenvalues.iter().map(quotient));
        let (v, monitor) = (&field.vector(n, s), &Monitor::default());
        let plain = Sequence::new(field, &m, v, n, monitor).unwrap();
        let blocked = Sequence::in_blocks(field, &m, v, n, b.min(n), monitor).unwrap().unwrap();
        let expected = plain.combine(field, &quotients);
        prop_assert_eq!(&blocked.combine(field, &quotients), &expected);
        let chi = px.product(&Vec::from_iter(eigenvalues.iter().map(|t| px.linear(t))));
        for sequence in [&plain, &blocked] {
            prop_assert_eq!(&sequence.eigenvectors(field, &chi, &eigenvalues), &expected);
            prop_assert_eq!(sequence.image(field, &Poly::new(field, quotient(&1))), expected.row(0));
        }
        prop_assert_eq!(blocked.apply(field, v), plain.apply(field, v));
        prop_assert_eq!(blocked.row(field, n - 1), plain.row(field, n - 1));
    }

    #[test]
    fn a_scalar_gets_an_orthogonal_basis(seed: u64, n in 1_usize..9) {
        let field = &PrimeField::new(5).unwrap();
        let [gram, _] = pencil(field, &vec![(1, 2); n], &mut Sampler::new(seed));
        let identity = Matrix::identity(field, 2 * n);
        let cycles = orthogonal_cycles(field, &gram, &identity, &Monitor::default()).unwrap().unwrap();
        let basis = Matrix::stacked(2 * n, cycles.iter().map(|cycle| &cycle.rows));
        let products = basis.mul(field, &gram).mul(field, &basis.transpose());
        prop_assert_eq!(products.map(|&x| u64::from(x != 0)), identity);
    }
}

#[test]
fn a_sequence_over_an_extension_field_is_that_of_plain_products() {
    let s = &mut Sampler::new(0);
    for (p, e, n) in [(5, 1, 3), (5, 7, 1), (7, 4, 9), (32_003, 2, 20), (5, 2, 0)] {
        let base = PrimeField::new(p).unwrap();
        let field = &GaloisField::of_degree(&base, e, s).unwrap();
        let m = Matrix::new(n, n, field.vector(n * n, s));
        let mut v = field.vector(n, s);
        let rows = field.krylov(&m, &v, n + 2, s.monitor()).unwrap();
        assert_eq!(rows.height(), n + 2);
        for row in rows.rows() {
            assert_eq!(row, v);
            v = m.apply(field, &v);
        }
    }
}
