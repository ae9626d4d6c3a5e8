//! Ranks, verdicts and standard errors under noise.

use crate::common::{Data, Power, Sampler, norm, run};
use waring_numeric::{
    Approximation, Complex, Domain, Error, Finding, Fit, Moments, Options, approximate_moments,
};

fn fit(moments: &Moments, set: impl FnOnce(&mut Options)) -> Result<Approximation, Error> {
    let mut options = Options::default();
    set(&mut options);
    approximate_moments(moments, &options, &|_, _, _| true)
}

/// Samples of a function, with Gaussian noise of the standard deviation that another gives.
fn samples(
    count: u32,
    clean: impl Fn(f64) -> f64,
    sigma: impl Fn(f64) -> f64,
    seed: u64,
) -> Moments {
    let mut sampler = Sampler::new(seed, false);
    let mut sample = |t| sampler.gaussian() * sigma(t) + clean(t);
    Moments::new(1, (0..count).map(|k| (vec![k], sample(f64::from(k))))).unwrap()
}

fn are_conjugate(found: &Approximation) -> bool {
    found.terms.iter().all(|term| {
        let form: Vec<_> = term.form.iter().map(Complex::conj).collect();
        found.terms.iter().any(|t| t.form == form && t.coefficient == term.coefficient.conj())
    })
}

#[test]
fn a_short_sweep_meets_every_target() {
    let (rows, figures) = crate::trials::sweep(3, 2);
    for crate::trials::Row { family, terms, cells } in rows {
        assert!(cells[0][1] >= 2, "{family:?} with {terms} terms: {cells:?}");
    }
    assert_eq!(figures.len(), 9);
    for (figure, share) in figures {
        let (name, least, most) = figure.target();
        assert!((least..=most).contains(&share), "{name}: {share}");
    }
}

#[test]
fn noise_gains_a_term_about_as_often_as_was_asked() {
    let gains = |rate: f64| {
        let gains_one = |&seed: &u64| {
            let noise = samples(24, |_| 0.0, |_| 1.0, seed);
            !fit(&noise, |options| options.false_alarm = Some(rate)).unwrap().terms.is_empty()
        };
        (0..100).filter(gains_one).count()
    };
    assert!((5..=35).contains(&gains(0.2)), "{}", gains(0.2));
    assert!(gains(0.01) <= 3);
}

#[test]
fn real_data_has_conjugate_terms_whatever_the_verdict() {
    for seed in 0..3 {
        let mut sampler = Sampler::new(seed, false);
        let tensor = Data::sum(4, 3, &sampler.powers(4, 1)).noisy(1e6, &mut sampler).tensor();
        let list = samples(30, |t| (0.7 * t).cos(), |_| 1.0, seed);
        for rank in 1..=4 {
            let set =
                |options: &mut Options| (options.rank, options.starts) = (Some(rank), Some(2));
            for found in [run(&tensor, set), fit(&list, set).unwrap()] {
                assert!(found.terms.len() == rank && are_conjugate(&found), "{found:?}");
            }
        }
    }
}

#[test]
fn three_cosines_are_found_in_as_much_noise() {
    let cosines = |t: f64| [0.5, 1.3, 2.2].iter().map(|w| (w * t + w).cos()).sum();
    let found = fit(&samples(256, cosines, |_| 1.5_f64.sqrt(), 1), |_| ()).unwrap();
    assert_eq!((found.terms.len(), found.fit), (6, Fit::Good));
    assert!((found.noise.unwrap() - 1.5_f64.sqrt()).abs() < 0.1);
}

#[test]
fn too_many_terms_and_too_few_are_poor() {
    let decays = samples(60, |t| 0.95_f64.powf(t) + 2.0 * 0.6_f64.powf(t), |_| 0.01, 1);
    for (rank, verdict, finding) in [
        (1, Fit::Poor, Finding::FurtherTerm),
        (2, Fit::Good, Finding::Residual),
        (3, Fit::Poor, Finding::IdleTerm),
    ] {
        let found = fit(&decays, |options| options.rank = Some(rank)).unwrap();
        assert_eq!((found.fit, found.finding), (verdict, finding), "{rank}");
    }
}

#[test]
fn a_residual_that_is_no_noise_is_poor() {
    let mut sampler = Sampler::new(1, false);
    let mut powers = sampler.powers(8, 2);
    (powers[0].0, powers[1].0) = (3.0.into(), (-1.0).into());
    let signed = Data::sum(8, 4, &powers).noisy(0.01, &mut sampler).tensor();
    let found = run(&signed, |options| options.domain = Domain::Positive);
    assert_eq!((found.terms.len(), found.fit), (1, Fit::Poor));

    // A quarter of a turn for each sample leaves neighbours unrelated.
    let ringing = samples(100, |t| 0.97_f64.powf(t) + 0.5 * (1.5 * t).cos(), |_| 1e-3, 1);
    assert_eq!(fit(&ringing, |options| options.domain = Domain::Real).unwrap().fit, Fit::Poor);

    // Neighbours share half their noise.
    let white: Vec<Complex> = (0..=400).map(|_| sampler.gaussian()).collect();
    let sample = |k: usize| (white[k] + white[k + 1]) * 0.01 + 0.99_f64.powi(k as i32);
    let smooth = Moments::new(1, (0..400).map(|k| (vec![k as u32], sample(k)))).unwrap();
    let found = fit(&smooth, |options| options.false_alarm = Some(1e-6)).unwrap();
    assert_eq!((found.terms.len(), found.fit), (1, Fit::Poor));
}

#[test]
fn noise_that_follows_the_signal_adds_no_atoms() {
    let decay = |t: f64| 1e4 * 0.9_f64.powf(t);
    for (seed, power) in (0..8).zip([0.5, 1.0].into_iter().cycle()) {
        let counts = samples(50, decay, |t| 100.0 * (decay(t) / 1e4).powf(power), seed);
        let found = fit(&counts, |_| ()).unwrap();
        assert_eq!((found.terms.len(), found.has_uneven_noise), (1, true), "{seed}");
        assert!((found.terms[0].form[1] - 0.9).norm() < 4.0 * found.terms[0].form_error.unwrap());
    }
    let on_background = |t: f64| decay(t) + 10.0;
    let found = fit(&samples(100, on_background, |t| on_background(t).sqrt(), 0), |_| ()).unwrap();
    assert_eq!((found.terms.len(), found.has_uneven_noise), (2, true));
    assert!(!fit(&samples(50, decay, |_| 100.0, 0), |_| ()).unwrap().has_uneven_noise);
}

#[test]
fn nodes_in_si_units_are_found_and_kept() {
    let moment = |k: f64| 2.0 * 1e-15_f64.powf(k) + 3.0 * 2.5e-15_f64.powf(k);
    for noise in [0.0, 1e-4] {
        let found = fit(&samples(8, moment, |k| noise * moment(k), 1), |_| ()).unwrap();
        let nodes: Vec<f64> = found.terms.iter().map(|t| t.without_rounding().form[1].re).collect();
        assert_eq!(nodes.len(), 2);
        assert!((nodes[0] / 2.5e-15 - 1.0).abs() < 0.01 && (nodes[1] / 1e-15 - 1.0).abs() < 0.01);
    }
}

#[test]
fn a_known_sigma_sets_the_errors_and_is_held_to() {
    let with = |sigma| {
        fit(&samples(40, |t| 0.9_f64.powf(t), |_| 0.01, 1), |options| {
            (options.rank, options.sigma) = (Some(1), Some(sigma));
        })
    };
    let [right, loose, tight] = [0.01, 0.02, 0.005].map(|sigma| with(sigma).unwrap());
    assert_eq!([right.fit, loose.fit, tight.fit], [Fit::Good, Fit::Good, Fit::Poor]);
    let ratio = loose.terms[0].form_error.unwrap() / right.terms[0].form_error.unwrap();
    assert!((ratio - 2.0).abs() < 1e-6 && (loose.noise.unwrap() - 0.01).abs() < 0.003);
    assert!(matches!(with(0.0), Err(Error::BadSigma { .. })));

    // One sample is pinned, and one is far off and said to be.
    let sample = |k: u32| match k {
        0 => (vec![k], 1.0.into(), 1e-30),
        3 => (vec![k], 50.0.into(), 100.0),
        _ => (vec![k], 0.8_f64.powi(k as i32).into(), 1e-3),
    };
    let measured = Moments::with_sigmas(1, (0..20).map(sample)).unwrap();
    let found = fit(&measured, |_| ()).unwrap();
    assert!(found.terms.len() == 1 && (found.terms[0].form[1] - 0.8).norm() < 1e-6, "{found:?}");
    assert_eq!(fit(&measured, |options| options.sigma = Some(1.0)), Err(Error::TwoSigmas));
}

#[test]
fn weak_terms_after_a_cliff_are_named_and_a_sigma_takes_them() {
    let mut sampler = Sampler::new(1, false);
    let mut powers = sampler.powers(20, 2);
    (powers[0].0, powers[1].0) = (1.0.into(), 0.005.into());
    let tensor = Data::sum(20, 3, &powers).noisy(0.01, &mut sampler).tensor();
    let found = run(&tensor, |_| ());
    assert_eq!((found.terms.len(), found.fit, found.finding), (1, Fit::Good, Finding::FurtherTerm));
    let known = run(&tensor, |options| options.sigma = Some(0.01 / 8000_f64.sqrt()));
    assert_eq!((known.terms.len(), known.fit), (2, Fit::Good));
}

/// The covariance is inverted for the first size, and probed for the second.
#[test]
fn the_errors_of_a_tensor_are_the_scatter_of_its_terms() {
    for (n, r, trials) in [(8, 6, 30), (30, 20, 6)] {
        let mut sampler = Sampler::new(2, false);
        let mut powers: Vec<Power> = sampler.powers(n, r);
        // Forms that share a direction have errors well above those of lone terms.
        for (_, form) in &mut powers {
            form[0] += 0.7;
            *form = crate::common::unit(form.clone());
        }
        let (mut of_weights, mut of_forms) = (0.0, 0.0);
        for _ in 0..trials {
            let tensor = Data::sum(n, 3, &powers).noisy(1e-5, &mut sampler).tensor();
            for term in run(&tensor, |options| options.rank = Some(r)).terms {
                let miss = |sign: f64, (_, u): &Power| {
                    norm(&u.iter().zip(&term.form).map(|(a, b)| a - b * sign).collect::<Vec<_>>())
                };
                let misses =
                    powers.iter().map(|power| (miss(1.0, power).min(miss(-1.0, power)), power.0));
                let (form, weight) = misses.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
                of_weights += ((term.coefficient.norm() - weight.norm())
                    / term.coefficient_error.unwrap())
                .powi(2);
                of_forms += (form / term.form_error.unwrap()).powi(2);
            }
        }
        for sum in [of_weights, of_forms] {
            let ratio = (sum / f64::from(trials * r as u32)).sqrt();
            assert!((0.8..1.2).contains(&ratio), "{n} variables: {ratio}");
        }
    }
}

#[test]
fn a_decay_that_is_rounded_to_zero_keeps_its_one_atom() {
    for step in 0..30 {
        let node = 0.6 + 0.01 * f64::from(step);
        let rounded = samples(100, |t| (1e3 * node.powf(t)).round() / 1e3, |_| 0.0, 0);
        assert_eq!(fit(&rounded, |_| ()).unwrap().terms.len(), 1, "{node}");
    }
}
