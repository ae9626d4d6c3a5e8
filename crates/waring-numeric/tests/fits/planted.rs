//! Planted sums of powers are recovered.

use crate::common::{Data, Power, Sampler, norm, run, unit};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use waring_numeric::{Approximation, Complex, Fit};

const EXACT: f64 = 1e-12;

/// The rank is found, and the fit is at least as close to the data as the planted terms are.
fn recover(order: usize, powers: &[Power], noise: f64, sampler: &mut Sampler) -> Approximation {
    let planted = Data::sum(powers[0].1.len(), order, powers);
    let data = planted.clone().noisy(noise, sampler);
    let found = data.approximate();
    let residual = data.residual(&found);
    let case = format!("order {order}, rank {}, noise {noise}, left {residual}", powers.len());
    assert_eq!((found.terms.len(), found.fit), (powers.len(), Fit::Good), "{case}");
    assert!(residual <= data.distance(&planted).max(EXACT), "{case}");
    assert!((residual - found.residual).abs() <= 1e-14 * order as f64, "{case}");
    found
}

fn plant(n: usize, r: usize, order: usize, noise: f64, complex: bool) -> Approximation {
    let mut sampler = Sampler::new(1, complex);
    let found = recover(order, &sampler.powers(n, r), noise, &mut sampler);
    assert_eq!(found.real, !complex);
    found
}

fn assert_same_terms(a: &Approximation, b: &Approximation, accuracy: f64) {
    assert_eq!(a.terms.len(), b.terms.len());
    for (s, t) in a.terms.iter().zip(&b.terms) {
        assert!((s.coefficient / t.coefficient - 1.0).norm() < accuracy, "{s:?} {t:?}");
        assert!(s.form.iter().zip(&t.form).all(|(x, y)| (x - y).norm() < accuracy), "{s:?} {t:?}");
    }
}

fn shape() -> impl Strategy<Value = (usize, usize, usize)> {
    (4..=10_usize).prop_flat_map(|n| (Just(n), prop_oneof![Just(n), 1..n], 3..=5_usize))
}

fn noise() -> impl Strategy<Value = f64> {
    prop_oneof![Just(0.0), Just(1e-3), (3.0..16.0).prop_map(|digits| 0.1_f64.powf(digits))]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 128,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn planted_terms_are_found((n, r, order) in shape(), noise in noise(), complex: bool, seed: u64) {
        let mut sampler = Sampler::new(seed, complex);
        let found = recover(order, &sampler.powers(n, r), noise, &mut sampler);
        prop_assert_eq!(found.real, !complex);
    }

    #[test]
    fn the_seed_changes_only_rounding((n, r, order) in shape(), noise in noise(), seed: u64) {
        let mut sampler = Sampler::new(seed, seed % 2 == 0);
        let tensor = Data::sum(n, order, &sampler.powers(n, r)).noisy(noise, &mut sampler).tensor();
        let found = run(&tensor, |_| ());
        assert_same_terms(&found, &run(&tensor, |options| options.seed = seed), 1e-10);
        for term in &found.terms {
            let pivot = term.form.iter().max_by(|a, b| a.norm().total_cmp(&b.norm())).unwrap();
            prop_assert!(pivot.re > 0.0 && pivot.im == 0.0 && (norm(&term.form) - 1.0).abs() < 1e-15);
        }
        prop_assert!(found.terms.is_sorted_by_key(|term| -term.coefficient.norm()));
    }

    #[test]
    fn real_data_gives_exact_conjugates(n in 4..=8_usize, order in 3..=5_usize, seed: u64) {
        let mut real = Sampler::new(seed, false);
        let mut powers = real.powers(n, n - 4);
        for (c, u) in Sampler::new(!seed, true).powers(n, 2) {
            powers.extend([(c.conj(), u.iter().map(Complex::conj).collect()), (c, u)]);
        }
        let found = Data::sum(n, order, &powers).real().noisy(1e-6, &mut real).approximate();
        prop_assert_eq!((found.terms.len(), found.fit, found.real), (n, Fit::Good, false));
        for term in &found.terms {
            let form: Vec<_> = term.form.iter().map(Complex::conj).collect();
            let coefficient = term.coefficient.conj();
            prop_assert!(found.terms.iter().any(|t| t.form == form && t.coefficient == coefficient));
        }
    }
}

#[test]
fn one_two_and_three_variables() {
    for (n, r) in [(1, 1), (2, 1), (2, 2), (3, 1), (3, 2), (3, 3)] {
        for order in 3..=5 {
            for noise in [0.0, 1e-8, 1e-3] {
                plant(n, r, order, noise, false);
                plant(n, r, order, noise, true);
            }
        }
    }
}

#[test]
fn a_cubic_in_100_variables() {
    assert!(plant(100, 100, 3, 0.0, false).residual < 1e-14);
}

#[test]
fn noisy_cubics_in_100_variables() {
    plant(100, 100, 3, 1e-3, false);
    plant(100, 30, 3, 1e-3, true);
}

#[test]
fn larger_quartics_and_quintics() {
    plant(40, 40, 4, 0.0, true);
    plant(30, 29, 4, 1e-3, false);
    plant(20, 20, 5, 1e-3, false);
}

#[test]
#[ignore = "slow outside the release profile, in which `.ci/run` runs it"]
fn quartics_in_100_variables() {
    plant(100, 100, 4, 0.0, false);
    plant(100, 100, 4, 1e-3, false);
}

#[test]
fn high_orders_in_few_variables() {
    for (n, r, order) in [(2, 2, 30), (3, 3, 30), (2, 1, 100), (3, 3, 100), (2, 2, 256)] {
        for noise in [0.0, 1e-3] {
            plant(n, r, order, noise, false);
            plant(n, r, order, noise, true);
        }
    }
}

#[test]
fn forms_in_the_positive_orthant() {
    let mut sampler = Sampler::new(2, false);
    let mut power = || (Complex::ONE, unit((0..20).map(|_| sampler.uniform().into()).collect()));
    let powers: Vec<_> = (0..20).map(|_| power()).collect();
    for noise in [0.0, 1e-4] {
        assert!(recover(3, &powers, noise, &mut sampler).condition > 10.0);
    }
}

#[test]
fn weak_terms_are_not_taken_for_noise() {
    let graded = [1.0, 1e-2, 1e-4, 1e-6, 1e-8, 1e-10];
    let level = [1.0, 1.0, 1e-6, 1e-6, 1e-6, 1e-6];
    for (weights, noise) in [(graded, 0.0), (graded, 1e-12), (level, 0.0), (level, 1e-9)] {
        for n in [6, 9] {
            let mut sampler = Sampler::new(3, false);
            let mut powers = sampler.powers(n, weights.len());
            powers.iter_mut().zip(weights).for_each(|(power, weight)| power.0 *= weight);
            recover(3, &powers, noise, &mut sampler);
        }
    }
    let binary = Data::polynomial(2, &[(1.0, "aaa"), (1e-6, "bbb")]);
    assert_eq!(binary.approximate().terms.len(), 2);
}

#[test]
fn noise_near_rounding_adds_no_terms() {
    for step in 0..24 {
        plant(12, 4, 4, 1e-15 * 1.5_f64.powi(step), false);
    }
}

#[test]
fn equal_weights_come_in_a_fixed_order() {
    let tensor = Data::polynomial(3, &[(1.0, "aaa"), (-1.0, "bbb"), (1.0, "ccc")]).tensor();
    for seed in 0..8 {
        let found = run(&tensor, |options| options.seed = seed);
        assert!(found.terms.iter().enumerate().all(|(j, term)| term.form[j].re > 0.999));
        assert!((found.condition - 1.0).abs() < 1e-6);
    }
}

#[test]
fn threads_change_nothing() {
    let mut sampler = Sampler::new(4, false);
    let tensor = Data::sum(30, 4, &sampler.powers(30, 3)).noisy(1e-4, &mut sampler).tensor();
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| run(&tensor, |_| ()))
    });
    assert_eq!(one, three);
}

#[test]
fn an_exact_binary_cubic_keeps_a_weak_term() {
    for (strong, weak) in [([1.0, 1.0], [1.0, -2.0]), ([2.0, 3.0], [1.0, 0.7])] {
        let [strong, weak] = [strong, weak].map(|form| form.map(Complex::from).to_vec());
        for weight in [1e-3, 1e-4, 1e-6] {
            let powers = [(Complex::ONE, strong.clone()), (weight.into(), weak.clone())];
            let found = Data::sum(2, 3, &powers).approximate();
            assert_eq!((found.terms.len(), found.fit), (2, Fit::Good), "{powers:?}");
        }
        for (seed, noise) in (0..).zip([1e-12, 1e-9, 1e-6, 1e-3]) {
            let cube = Data::sum(2, 3, &[(Complex::ONE, strong.clone())]);
            let found = cube.noisy(noise, &mut Sampler::new(seed, false)).approximate();
            assert_eq!(found.terms.len(), 1, "{strong:?} with noise {noise}");
        }
    }
}
