//! More terms than variables, terms that must be real or positive, and restarts.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::common::{Data, Sampler, run};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use waring_numeric::{Complex, Domain, Error, Fit, Options, SymmetricTensor, Way, approximate};

const EXACT: f64 = 1e-12;

/// The variables, the order and more terms than variables, within the reach of a flattening.
fn shape() -> impl Strategy<Value = (usize, usize, usize)> {
    prop_oneof![
        (8..=14_usize).prop_flat_map(|n| (Just(n), Just(3), n + 1..=3 * n / 2)),
        (6..=10_usize).prop_flat_map(|n| (Just(n), Just(4), n + 1..=n * (n - 1) / 2 - 2)),
        (5..=7_usize).prop_flat_map(|n| (Just(n), Just(5), n + 1..=n * (n - 1) / 2)),
        (Just(5), Just(6), 6..=20_usize),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn planted_terms_are_found(
        (n, order, r) in shape(),
        noise in prop_oneof![Just(0.0), (5.0..14.0).prop_map(|digits| 0.1_f64.powf(digits))],
        complex: bool,
        seed: u64,
    ) {
        let mut sampler = Sampler::new(seed, complex);
        let planted = Data::sum(n, order, &sampler.powers(n, r));
        let data = planted.clone().noisy(noise, &mut sampler);
        let found = data.approximate();
        prop_assert_eq!((found.terms.len(), found.fit), (r, Fit::Good));
        prop_assert_eq!((found.real, found.unique), (!complex, true));
        prop_assert!(data.residual(&found) <= data.distance(&planted).max(EXACT));
    }

    #[test]
    fn positive_terms_are_found((n, order, r) in shape(), seed: u64) {
        let mut sampler = Sampler::new(seed, false);
        let mut powers = sampler.powers(n, r);
        for (weight, _) in &mut powers {
            *weight = weight.norm().into();
        }
        let planted = Data::sum(n, order, &powers);
        let data = planted.clone().noisy(1e-7, &mut sampler);
        let found = run(&data.tensor(), |options| options.domain = Domain::Positive);
        prop_assert_eq!((found.terms.len(), found.real), (r, true));
        prop_assert!(found.terms.iter().all(|term| term.coefficient.re > 0.0));
        prop_assert!(data.residual(&found) <= data.distance(&planted));
    }
}

/// A direct way needs no more than a few steps, where a random start needs dozens.
#[test]
fn each_way_finds_the_terms_alone() {
    let cases = [
        (Way::Pencil, 8, 3, 8, 3),
        (Way::Shift, 6, 5, 21, 3),
        (Way::Shift, 4, 8, 18, 3),
        (Way::Subspace, 10, 4, 35, 3),
        (Way::Koszul, 12, 3, 18, 3),
        (Way::Greedy, 12, 4, 3, 8),
        (Way::Random, 12, 4, 2, 60),
    ];
    for (way, n, order, r, steps) in cases {
        for complex in [false, true] {
            let data = Data::sum(n, order, &Sampler::new(1, complex).powers(n, r));
            let found = run(&data.tensor(), |options| {
                options.rank = Some(r);
                options.way = Some(way);
                options.starts = Some(0);
            });
            assert!(data.residual(&found) <= EXACT, "{way:?} left {}", found.residual);
            assert!(found.iterations <= steps, "{way:?} took {} steps", found.iterations);
        }
    }
}

#[test]
fn a_gap_is_followed_past_the_reach_of_every_direct_way() {
    let data = Data::sum(10, 4, &Sampler::new(1, false).powers(10, 50));
    let found = data.approximate();
    assert_eq!((found.terms.len(), found.fit), (50, Fit::Good));
    assert!(data.residual(&found) <= EXACT);
}

#[test]
fn real_data_may_have_many_conjugate_terms() {
    let mut powers = Sampler::new(1, false).powers(8, 8);
    for (c, u) in Sampler::new(2, true).powers(8, 6) {
        powers.extend([(c.conj(), u.iter().map(Complex::conj).collect()), (c, u)]);
    }
    let found = Data::sum(8, 4, &powers).real().approximate();
    assert_eq!((found.terms.len(), found.fit, found.real), (20, Fit::Good, false));
}

fn random(n: usize, order: usize, seed: u64) -> Data {
    let mut sampler = Sampler::new(seed, false);
    Data::sum(n, order, &sampler.powers(n, 1)).noisy(1e6, &mut sampler)
}

#[test]
fn a_random_tensor_stays_poor() {
    for (n, order) in [(2, 6), (3, 3), (3, 4), (3, 5), (4, 4), (5, 3), (8, 4)] {
        for seed in 0..3 {
            let found = random(n, order, seed).approximate();
            assert!(found.fit == Fit::Poor && found.terms.len() <= n, "{n} {order} {found:?}");
        }
    }
}

#[test]
fn the_generic_rank_fits_anything_and_is_seldom_unique() {
    let cases =
        [(2, 5, 3, true), (4, 3, 5, true), (3, 3, 4, false), (3, 4, 6, false), (4, 3, 7, false)];
    for (n, order, r, unique) in cases {
        let data = random(n, order, 1);
        let found = run(&data.tensor(), |options| options.rank = Some(r));
        assert_eq!((found.terms.len(), found.fit, found.unique), (r, Fit::Good, unique));
        assert!(data.residual(&found) <= EXACT);
    }
}

#[test]
fn five_ternary_fourth_powers_stand_out_but_are_not_unique() {
    let found = Data::sum(3, 4, &Sampler::new(1, false).powers(3, 5)).approximate();
    assert_eq!((found.terms.len(), found.unique), (5, false));
    assert!(found.residual <= EXACT);
}

#[test]
fn real_terms_can_be_insisted_on() {
    // x³ − 3xy² is a sum of two complex cubes, or of three real ones.
    let tensor = Data::polynomial(2, &[(1.0, "aaa"), (-3.0, "abb")]).tensor();
    let real = |rank| {
        run(&tensor, |options| {
            options.domain = Domain::Real;
            options.rank = Some(rank);
        })
    };
    assert!(!run(&tensor, |_| ()).real);
    assert!(real(1).real && (real(1).residual - 0.75_f64.sqrt()).abs() < 1e-9);
    assert!(real(3).real && real(3).residual <= EXACT);

    let complex = Data::sum(3, 3, &Sampler::new(1, true).powers(3, 2)).tensor();
    let mut options = Options::default();
    options.domain = Domain::Real;
    assert_eq!(approximate(&complex, &options, &|_, _, _| true), Err(Error::NotReal));
}

#[test]
fn a_negative_weight_is_left_out_of_a_positive_fit() {
    let tensor = Data::polynomial(2, &[(3.0, "aaaa"), (-4.0, "bbbb")]).tensor();
    let found = run(&tensor, |options| {
        options.domain = Domain::Positive;
        options.rank = Some(2);
    });
    assert_eq!((found.terms.len(), found.fit), (1, Fit::Poor));
    assert!(
        (found.terms[0].coefficient - 3.0).norm() < 1e-9 && (found.residual - 0.8).abs() < 1e-9
    );
}

#[test]
fn restarts_are_reproducible_and_only_help() {
    let mut helped = false;
    for seed in 0..6 {
        let tensor = random(7, 4, seed).tensor();
        let with = |starts| {
            run(&tensor, |options| {
                options.domain = Domain::Real;
                options.rank = Some(3);
                options.starts = Some(starts);
            })
        };
        let [none, few, many] = [0, 4, 16].map(with);
        assert!(many.residual <= few.residual && few.residual <= none.residual);
        assert_eq!(many, with(16));
        helped |= many.residual < none.residual - 1e-6;
    }
    assert!(helped);
}

#[test]
fn a_fit_can_be_cancelled_at_any_report() {
    for (n, order, r) in [(8, 4, 20), (10, 3, 14)] {
        let tensor = Data::sum(n, order, &Sampler::new(1, false).powers(n, r)).tensor();
        let with_allowance = |allowed: usize| {
            let reports = AtomicUsize::new(0);
            let progress = |_, _, _| reports.fetch_add(1, Ordering::Relaxed) < allowed;
            (approximate(&tensor, &Options::default(), &progress), reports.into_inner())
        };
        let (_, reports) = with_allowance(usize::MAX);
        for allowed in (0..reports).step_by(reports / 16 + 1) {
            assert_eq!(with_allowance(allowed).0, Err(Error::Cancelled));
        }
    }
}

#[test]
fn rounding_adds_no_terms() {
    let single = |x: f64| f64::from(x as f32);
    let four_digits = |x: f64| format!("{x:.3e}").parse().unwrap();
    for (seed, round) in (0..16).zip([single, four_digits].into_iter().cycle()) {
        let mut sampler = Sampler::new(seed, false);
        // Uneven entries make the rounding errors uneven.
        let forms = [(); 3].map(|()| [(); 5].map(|()| sampler.uniform().powi(3)));
        let forms = forms.map(|u| u.map(|x| x / u.iter().sum::<f64>()));
        let entry = |at: usize| {
            let power = |u: &[f64; 5]| (0..4).map(|k| u[at / 5_usize.pow(k) % 5]).product::<f64>();
            forms.iter().map(power).sum::<f64>()
        };
        let entries: Vec<f64> = (0..625).map(entry).map(round).collect();
        let tensor = SymmetricTensor::from_dense_real(5, 4, &entries, true).unwrap();
        assert_eq!(run(&tensor, |_| ()).terms.len(), 3, "{seed}");
    }
}

#[test]
fn a_loose_tolerance_takes_dependent_terms_only_if_they_stand_out() {
    let loosely = |data: Data| run(&data.tensor(), |options| options.tolerance = Some(0.1));
    let axes = [[1.0, 1.0, 1.0], [1.0, -1.0, -1.0], [-1.0, 1.0, -1.0], [-1.0, -1.0, 1.0]];
    let powers = axes.map(|u| (Complex::ONE, u.map(Complex::from).to_vec()));
    let found = loosely(Data::sum(3, 6, &powers).noisy(0.1, &mut Sampler::new(1, false)));
    assert_eq!((found.terms.len(), found.fit), (4, Fit::Good));
    for seed in 0..3 {
        assert_eq!(loosely(random(3, 6, seed)).fit, Fit::Poor);
    }
}
