//! Planted weights and nodes are recovered from their moments.

use crate::common::{Power, Sampler, norm, unit};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use waring_numeric::{
    Approximation, Complex, Domain, Error, Fit, Moments, Options, approximate_moments,
};

/// All exponents in k variables, up to a total degree.
fn exponents(k: usize, degree: u32) -> Vec<Vec<u32>> {
    if k == 0 {
        return vec![vec![]];
    }
    let mut all = Vec::new();
    for last in 0..=degree {
        for mut alpha in exponents(k - 1, degree - last) {
            alpha.push(last);
            all.push(alpha);
        }
    }
    all
}

/// The moments of weights at nodes.
fn moments_of(atoms: &[Power], exponents: &[Vec<u32>]) -> Vec<Complex> {
    let of_atom = |(weight, node): &Power, alpha: &[u32]| {
        weight * node.iter().zip(alpha).map(|(z, &e)| z.powu(e)).product::<Complex>()
    };
    exponents.iter().map(|alpha| atoms.iter().map(|atom| of_atom(atom, alpha)).sum()).collect()
}

fn fit(
    exponents: &[Vec<u32>],
    values: &[Complex],
    set: impl FnOnce(&mut Options),
) -> Approximation {
    let rows = exponents.iter().cloned().zip(values.iter().copied());
    let moments = Moments::new(exponents[0].len(), rows).unwrap();
    let mut options = Options::default();
    set(&mut options);
    approximate_moments(&moments, &options, &|_, _, _| true).unwrap()
}

fn fit_list(values: &[f64], set: impl FnOnce(&mut Options)) -> Approximation {
    let values: Vec<Complex> = values.iter().map(Complex::from).collect();
    fit(&exponents(1, values.len() as u32 - 1), &values, set)
}

fn atoms(found: &Approximation) -> Vec<Power> {
    assert!(found.terms.iter().all(|term| term.form[0] == Complex::ONE));
    found.terms.iter().map(|term| (term.coefficient, term.form[1..].to_vec())).collect()
}

fn distance(data: &[Complex], other: &[Complex]) -> f64 {
    norm(&data.iter().zip(other).map(|(a, b)| a - b).collect::<Vec<_>>()) / norm(data)
}

/// The number of atoms is found, and they are at least as close to the data as the planted ones.
fn recover(planted: &[Power], degree: u32, noise: f64, sampler: &mut Sampler) -> Approximation {
    let exponents = exponents(planted[0].1.len(), degree);
    let clean = moments_of(planted, &exponents);
    let error = unit(clean.iter().map(|_| sampler.gaussian()).collect());
    let size = noise * norm(&clean);
    let data: Vec<Complex> = clean.iter().zip(error).map(|(m, e)| m + e * size).collect();

    let found = fit(&exponents, &data, |_| ());
    let residual = distance(&data, &moments_of(&atoms(&found), &exponents));
    let rounding = 1e-14 * f64::from(degree.max(100));
    assert_eq!((found.terms.len(), found.fit), (planted.len(), Fit::Good), "{found:?}");
    assert!(residual <= distance(&data, &clean).max(rounding), "{residual}");
    assert!((residual - found.residual).abs() <= rounding);
    found
}

/// Real damped oscillations, each a pair of atoms, with frequencies apart.
fn oscillations(count: usize, samples: u32, sampler: &mut Sampler) -> Vec<Power> {
    let mut atoms = Vec::new();
    for j in 0..count {
        let frequency = 3.0 * (j as f64 + 0.2 + 0.6 * sampler.uniform()) / count as f64;
        let damping = 5.0 * sampler.uniform() / f64::from(samples);
        let node = Complex::new(-damping, frequency).exp();
        let weight = Complex::from_polar(0.5 + sampler.uniform(), 6.0 * sampler.uniform());
        atoms.extend([(weight, vec![node]), (weight.conj(), vec![node.conj()])]);
    }
    atoms
}

fn noise() -> impl Strategy<Value = f64> {
    prop_oneof![Just(0.0), (6.0..13.0).prop_map(|digits| 0.1_f64.powf(digits))]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 32,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn oscillations_are_found(
        count in 1..=3_usize,
        samples in 30..300_u32,
        noise in prop_oneof![noise(), Just(1e-3)],
        seed: u64,
    ) {
        let mut sampler = Sampler::new(seed, false);
        recover(&oscillations(count, samples, &mut sampler), samples - 1, noise, &mut sampler);
    }

    /// Below degree 8 the guess comes from the tensor, and from there on from the moment matrix.
    #[test]
    fn nodes_in_several_variables_are_found(
        (k, degree, r) in prop::sample::select(vec![(2, 4, 3), (2, 6, 5), (3, 4, 5), (2, 9, 6), (4, 3, 4)]),
        noise in noise(),
        complex: bool,
        seed: u64,
    ) {
        let mut sampler = Sampler::new(seed, complex);
        let mut planted = sampler.powers(k + 1, r);
        for (_, node) in &mut planted {
            node.pop();
        }
        prop_assert_eq!(recover(&planted, degree, noise, &mut sampler).real, !complex);
    }
}

#[test]
fn ten_thousand_samples() {
    let mut sampler = Sampler::new(1, false);
    recover(&oscillations(3, 10_000, &mut sampler), 9_999, 1e-4, &mut sampler);
}

/// A guess that is right needs next to no refinement, where a random one needs dozens of steps.
#[test]
fn each_pencil_of_shifts_finds_the_nodes_alone() {
    let mut sampler = Sampler::new(1, true);
    let in_one = oscillations(4, 60, &mut sampler);
    let in_two = sampler.powers(2, 8);
    for (planted, degree) in [(in_one, 59), (in_two, 12)] {
        let exponents = exponents(planted[0].1.len(), degree);
        let values = moments_of(&planted, &exponents);
        let found = fit(&exponents, &values, |options| options.rank = Some(8));
        assert!(found.residual < 1e-13 && found.iterations <= 3, "{found:?}");
    }
}

#[test]
fn the_moments_of_an_interval_give_the_rule_of_gauss() {
    let values: Vec<f64> = (1..=6).map(|k| f64::from(k).recip()).collect();
    let offset = 0.15_f64.sqrt();
    let rule = [(4.0 / 9.0, 0.5), (5.0 / 18.0, 0.5 + offset), (5.0 / 18.0, 0.5 - offset)];
    for domain in [Domain::Complex, Domain::Positive] {
        let found = atoms(&fit_list(&values, |options| options.domain = domain));
        assert_eq!(found.len(), 3);
        for ((weight, node), (w, z)) in found.iter().zip(rule) {
            assert!((weight - w).norm() < 1e-12 && (node[0] - z).norm() < 1e-12, "{found:?}");
        }
    }
}

#[test]
fn large_nodes_do_not_hide_small_ones() {
    let moment = |k| 1000_f64.powi(k) + 2.0 * 300_f64.powi(k) + 3.0 * 10_f64.powi(k);
    let found = atoms(&fit_list(&(0..9).map(moment).collect::<Vec<_>>(), |_| ()));
    assert_eq!(found.len(), 3);
    assert!((found[0].0 - 3.0).norm() < 1e-9 && (found[0].1[0] - 10.0).norm() < 1e-8);
}

#[test]
fn rounding_to_six_digits_adds_no_atoms() {
    for seed in 0..8 {
        let planted = oscillations(2, 40, &mut Sampler::new(seed, false));
        let rounded = |m: &Complex| format!("{:.5e}", m.re).parse().unwrap();
        let values: Vec<f64> =
            moments_of(&planted, &exponents(1, 39)).iter().map(rounded).collect();
        assert_eq!(fit_list(&values, |_| ()).terms.len(), 4, "{seed}");
    }
}

#[test]
fn single_precision_and_fixed_decimals_add_no_atoms() {
    let single = |x: f64| f64::from(x as f32);
    let six_decimals = |x: f64| format!("{x:.6}").parse().unwrap();
    for (seed, round) in (0..16).zip([single, six_decimals].into_iter().cycle()) {
        let mut sampler = Sampler::new(seed, false);
        let nodes = [0.3, 0.7].map(|least| least + 0.2 * sampler.uniform());
        let values: Vec<f64> =
            (0..100).map(|k| round(nodes[0].powi(k) + 2.0 * nodes[1].powi(k))).collect();
        assert_eq!(fit_list(&values, |_| ()).terms.len(), 2, "{seed}");
    }
}

#[test]
fn counts_that_fall_to_zero_keep_their_one_atom() {
    for node in [0.6_f64, 0.7, 0.8] {
        let counts: Vec<f64> = (0..120).map(|k| (5000.0 * node.powi(k)).round()).collect();
        assert_eq!(fit_list(&counts, |_| ()).terms.len(), 1, "{node}");
    }
}

#[test]
fn factorials_give_the_rule_of_laguerre() {
    for r in [4, 5, 9] {
        let factorials: Vec<f64> = (0..2 * r).map(|k| (1..=k).map(f64::from).product()).collect();
        let found = atoms(&fit_list(&factorials, |_| ()));
        // The roots of the Laguerre polynomial of degree r add up to r².
        let sum: Complex = found.iter().map(|(_, node)| node[0]).sum();
        assert!(found.len() == r as usize && (sum - f64::from(r * r)).norm() < 1e-4, "{found:?}");
    }
}

#[test]
fn a_jump_in_the_last_moment_has_no_finite_node() {
    let found = fit_list(&[1.0, 2.0, 4.0, 8.0, 16.0, 39.0], |_| ());
    assert_eq!(found.terms.len(), 2);
    assert_eq!(found.terms[0].form, [Complex::ZERO, Complex::ONE]);
    assert!((found.terms[0].coefficient - 7.0).norm() < 1e-10);
}

#[test]
fn a_faulty_moment_is_named() {
    let fault = |rows: &[[u32; 2]]| {
        let moments = Moments::new(2, rows.iter().map(|alpha| (alpha.to_vec(), Complex::ONE)));
        moments.unwrap_err().to_string()
    };
    assert!(fault(&[[0, 0], [1, 0]]).ends_with("[0, 1] is missing"));
    assert!(fault(&[[0, 0], [1, 0], [0, 1], [1, 0]]).ends_with("[1, 0] is given twice"));
    assert_eq!(Moments::new(1, [(vec![0], Complex::ONE)]).unwrap_err(), Error::TooFewMoments);
}

#[test]
fn a_fit_can_be_cancelled() {
    let moments = Moments::new(1, (0..50).map(|k| (vec![k], f64::from(k).sin().into()))).unwrap();
    let result =
        approximate_moments(&moments, &Options::default(), &|phase, _, _| phase != "refining");
    assert_eq!(result, Err(Error::Cancelled));
}
