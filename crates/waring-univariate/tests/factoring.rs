//! Planted factorisations, over each field.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use waring_arith::*;
use waring_univariate::Error;
use waring_univariate::*;

const ZX: Polynomials<Integers> = Polynomials(&Integers);

/// Irreducible by Eisenstein's criterion at 2.
fn eisenstein(s: &mut Sampler, degree: usize, bits: u32) -> Poly<Integer> {
    let size = Integer::from(1) << bits;
    let mut f: Vec<Integer> = (0..=degree).map(|_| s.integer(&size) * 2).collect();
    f[0] = f[0].clone() * 2 + 2;
    f[degree] = f[degree].clone().abs() + 1;
    Integers.make_primitive(&mut f);
    Poly::new(&Integers, f)
}

/// ∏ (t ± √2 ± √3 ± …), which is irreducible, yet has only linear and quadratic local factors.
fn swinnerton_dyer(primes: &[i64]) -> Poly<Integer> {
    primes.iter().fold(Poly::from_ints(&Integers, &[0, 1]), |f, &p| {
        let ring = Quotient::new(&Integers, &Poly::from_ints(&Integers, &[-p, 0, 1])).unwrap();
        let (px, root) = (Polynomials(&ring), ring.generator());
        let [a, b] = [ring.neg(&root), root].map(|c| px.compose(&f.image(&ring), &px.linear(&c)));
        px.mul(&a, &b).map(&Integers, |c| c.first().cloned().unwrap_or_default())
    })
}

fn assert_recovered(mut planted: Vec<Poly<Integer>>, sampler: &mut Sampler) {
    planted.sort();
    planted.dedup();
    let mut found = factor_over_z(&ZX.product(&planted), sampler).unwrap();
    found.sort();
    assert_eq!(found, planted);
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(3), cases: 96, ..Default::default()
    })]

    #[test]
    fn planted_factors_return(seed: u64, count in 0usize..7, prime_bits in 8u32..=50) {
        let s = &mut Sampler::new(seed).with_sizes(prime_bits, 48);
        let planted = (0..count).map(|_| {
            let (degree, bits) = (1 + s.below(7) as usize, [2, 20, 1100][s.below(3) as usize]);
            eisenstein(s, degree, bits)
        });
        assert_recovered(planted.collect(), s);
    }

    #[test]
    fn abelian_factors_return(seed: u64, prime_bits in 12u32..=50) {
        let s = &mut Sampler::new(seed).with_sizes(prime_bits, 48);
        let planted = [&[2, 3][..], &[-1, 2, 5], &[3, 5, 7], &[7]].map(|primes| {
            ZX.compose(&swinnerton_dyer(primes), &ZX.linear(&s.signed(1000).into()))
        });
        assert_recovered(planted.to_vec(), s);
    }

    #[test]
    fn factors_modulo_p_are_irreducible_and_complete(seed: u64, n in 0usize..24) {
        let s = &mut Sampler::new(seed);
        for p in [2, 3, 101, s.prime_field().prime()] {
            let field = PrimeField::new(p).unwrap();
            let px = Polynomials(&field);
            let f = Poly::new(&field, [s.residues(&field, n), vec![1]].concat());
            let Ok(factors) = factor_mod_p(&field, &f, s) else {
                prop_assert!(!px.is_square_free(&f));
                continue;
            };
            prop_assert_eq!(px.product(&factors), f.clone());
            let linear = factors.iter().filter(|g| g.degree() == 1).count();
            prop_assert_eq!(roots_mod_p(&field, &f, s).len(), linear);
            for g in &factors {
                let ring = Quotient::new(&field, g).unwrap();
                let mut power = ring.generator();
                for _ in 0..g.degree() / 2 {
                    power = ring.pow(&power, p);
                    prop_assert_eq!(px.gcd(g, &px.sub(&power, &ring.generator())), px.one());
                }
            }
        }
    }
}

#[test]
fn roots_of_unity_split_into_one_factor_for_each_divisor() {
    for n in [1, 2, 12, 105, 120, 360] {
        let f = ZX.sub(&ZX.pow(&ZX.linear(&Integer::new()), n), &ZX.one());
        let factors = factor_over_z(&f, &mut Sampler::new(n)).unwrap();
        assert_eq!(factors.len(), (1..=n).filter(|k| n % k == 0).count());
        assert_eq!(ZX.product(&factors), f);
    }
}

#[test]
fn two_to_the_sixty_four_subsets_are_never_tried() {
    assert_recovered(vec![swinnerton_dyer(&[2, 3, 5, 7, 11, 13, 17])], &mut Sampler::new(0));
}

#[test]
fn a_repeated_factor_is_an_error() {
    let square = Poly::from_ints(&Integers, &[1, 2, 1]);
    assert_eq!(factor_over_z(&square, &mut Sampler::new(0)), Err(Error::NotSquareFree));
    assert_eq!(NumberField::generated_by(&square.image(&Rationals)), Err(Error::Reducible));
}

#[test]
fn a_repeated_factor_is_an_error_at_high_degree_too() {
    let s = &mut Sampler::new(0);
    let twice = eisenstein(s, 12, 200);
    let f = ZX.product([&twice, &twice, &eisenstein(s, 20, 8)]);
    assert_eq!(factor_over_z(&f, s), Err(Error::NotSquareFree));
}

#[test]
fn primes_that_lower_the_degree_or_merge_roots_are_passed_over() {
    // Modulo 5 the first factor loses its degree, and modulo 7 the two have a common root.
    let linear = [[1, 5], [10, 1]].map(|g| Poly::from_ints(&Integers, &g));
    for degree in [3, 40] {
        for primes in [[5, 7, 5, 7], [7, 101, 5, 7]] {
            let s = &mut Sampler::new(0).with_next_primes(primes);
            assert_recovered([&linear[..], &[eisenstein(s, degree, 8)]].concat(), s);
        }
    }
}

#[test]
fn eighth_roots_of_unity_pair_up_over_the_gaussian_field() {
    let field = NumberField::generated_by(&Poly::from_ints(&Rationals, &[1, 0, 1])).unwrap();
    let f = Poly::from_ints(&field, &[-1, 0, 0, 0, 0, 0, 0, 0, 1]);
    let factors = field.factor(&f, &mut Sampler::new(0)).unwrap();
    let mut degrees: Vec<_> = factors.iter().map(Poly::degree).collect();
    degrees.sort();
    assert_eq!(degrees, [1, 1, 1, 1, 2, 2]);
    assert_eq!(Polynomials(&field).product(&factors), f);
}
