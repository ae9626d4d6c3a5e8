//! Sums of exponentials: their number, their values, and whether the error bars hold.

use std::f64::consts::TAU;

use crate::common::Sampler;
use waring_numeric::{Channel, Complex, Domain, Estimate, Fit, Modes, Request, exponentials};

/// An amplitude, a rate and a frequency.
type Planted = (f64, f64, f64);

/// A decay and a damped cosine, in the order of the result.
const RINGING: [Planted; 2] = [(2.0, 0.8, 0.0), (1.0, 0.2, 0.5)];

fn signal(modes: &[Planted], t: f64) -> f64 {
    modes.iter().map(|(a, rate, f)| a * (-rate * t).exp() * (TAU * f * t).cos()).sum()
}

fn steps(count: usize, step: f64) -> Vec<f64> {
    (0..count).map(|k| k as f64 * step).collect()
}

fn channel<'a>(times: &[f64], mut value: impl FnMut(f64) -> f64) -> Channel<'a> {
    Channel { values: times.iter().map(|&t| value(t).into()).collect(), sigmas: None }
}

fn run(times: &[f64], channels: &[Channel], set: impl FnOnce(&mut Request)) -> Modes {
    let mut request = Request::default();
    set(&mut request);
    exponentials(times, channels, &request, &|_, _, _| true).unwrap()
}

/// By Knuth's product of uniform numbers, which suits means of some hundreds.
fn poisson(mean: f64, sampler: &mut Sampler) -> f64 {
    let mut count = 0.0;
    let mut logarithm = sampler.uniform().ln();
    while logarithm > -mean {
        count += 1.0;
        logarithm += sampler.uniform().ln();
    }
    count
}

#[track_caller]
fn assert_near(found: f64, wanted: f64, relative: f64) {
    assert!((found - wanted).abs() <= relative * wanted.abs(), "{found} is not {wanted}");
}

/// Runs trials that give estimates with their true values, or nothing for a wrong number of modes. Each
/// estimate's errors, in units of its standard error, must have a root mean square near 1.
#[track_caller]
fn assert_covers(mut trial: impl FnMut(&mut Sampler) -> Option<Vec<(Estimate, f64)>>) {
    const TRIALS: usize = 200;
    let mut sampler = Sampler::new(1, false);
    let trials: Vec<_> = (0..TRIALS).filter_map(|_| trial(&mut sampler)).collect();
    assert!(trials.len() >= TRIALS * 95 / 100, "{} have the right number of modes", trials.len());
    let score = |((value, error), truth): (Estimate, f64)| (value - truth) / error.unwrap();
    for k in 0..trials[0].len() {
        let scores: Vec<f64> = trials.iter().map(|trial| score(trial[k])).collect();
        let spread = (scores.iter().map(|z| z * z).sum::<f64>() / scores.len() as f64).sqrt();
        let within = scores.iter().filter(|z| z.abs() <= 2.0).count();
        // Either bound is four standard deviations from what is expected.
        assert!((0.8..1.2).contains(&spread), "estimate {k} strays by {spread} standard errors");
        assert!(within * 100 >= scores.len() * 89, "estimate {k} is covered {within} times");
    }
}

fn ringing_estimates(found: &Modes) -> Option<Vec<(Estimate, f64)>> {
    let [decay, cosine] = &found.modes[..] else { return None };
    Some(vec![
        (decay.amplitudes[0], 2.0),
        (decay.rate, 0.8),
        (cosine.amplitudes[0], 1.0),
        (cosine.rate, 0.2),
        (cosine.frequency, 0.5),
        (cosine.phases[0], 0.0),
    ])
}

#[test]
fn errors_cover_at_equal_steps() {
    assert_covers(|sampler| {
        let times = steps(80, 0.1);
        let data = channel(&times, |t| signal(&RINGING, t) + 0.03 * sampler.gaussian().re);
        ringing_estimates(&run(&times, &[data], |_| ()))
    });
}

#[test]
fn errors_cover_at_random_times_over_a_baseline() {
    assert_covers(|sampler| {
        let times: Vec<f64> = (0..120).map(|_| 12.0 * sampler.uniform()).collect();
        let data = channel(&times, |t| 5.0 + signal(&RINGING, t) + 0.02 * sampler.gaussian().re);
        let found = run(&times, &[data], |request| request.trend = Some(0));
        let mut estimates = ringing_estimates(&found)?;
        estimates.push((found.baselines[0][0][0], 5.0));
        Some(estimates)
    });
}

#[test]
fn errors_cover_with_gaps_and_known_sigmas() {
    let times = steps(100, 0.1);
    let sigma = |t: f64| 0.01 + 0.01 * t;
    let sigmas: Vec<f64> = times.iter().map(|&t| sigma(t)).collect();
    assert_covers(|sampler| {
        let mut data = channel(&times, |t| signal(&RINGING, t) + sigma(t) * sampler.gaussian().re);
        for value in &mut data.values {
            if sampler.uniform() < 0.2 {
                *value = f64::NAN.into();
            }
        }
        data.sigmas = Some(&sigmas);
        ringing_estimates(&run(&times, &[data], |_| ()))
    });
}

#[test]
fn errors_cover_in_channels_of_unequal_noise() {
    assert_covers(|sampler| {
        let times = steps(60, 0.1);
        let loud = channel(&times, |t| signal(&RINGING, t) + 0.05 * sampler.gaussian().re);
        let quiet = channel(&times, |t| -signal(&RINGING[..1], t) + 0.005 * sampler.gaussian().re);
        let found = run(&times, &[loud, quiet], |_| ());
        let mut estimates = ringing_estimates(&found)?;
        estimates.push((found.modes[0].amplitudes[1], -2.0));
        Some(estimates)
    });
}

#[test]
fn errors_cover_for_complex_data_whose_frequency_has_a_sign() {
    let exponent = Complex::new(-0.3, -TAU * 1.2);
    assert_covers(|sampler| {
        let times = steps(50, 0.1);
        let mut noise = || 0.05 * Complex::new(sampler.gaussian().re, sampler.gaussian().re);
        let value = |&t: &f64| Complex::from_polar(2.0, 1.0) * (exponent * t).exp() + noise();
        let data = Channel { values: times.iter().map(value).collect(), sigmas: None };
        let found = run(&times, &[data], |_| ());
        let [mode] = &found.modes[..] else { return None };
        let shared = [(mode.rate, 0.3), (mode.frequency, -1.2)];
        Some([shared, [(mode.amplitudes[0], 2.0), (mode.phases[0], 1.0)]].concat())
    });
}

#[test]
fn counts_are_covered_and_beat_plain_least_squares() {
    let mut squares = [0.0; 2];
    assert_covers(|sampler| {
        let times = steps(100, 0.1);
        let data = [channel(&times, |t| poisson(0.5 + 300.0 * (-t).exp(), sampler))];
        let likeliest = run(&times, &data, |request| {
            request.trend = Some(0);
            request.counts = true;
        });
        let plain = run(&times, &data, |request| {
            request.trend = Some(0);
            request.modes = Some(1);
            request.options.sigma = Some(10.0);
        });
        let [mode] = &likeliest.modes[..] else { return None };
        squares[0] += (mode.rate.0 - 1.0).powi(2);
        squares[1] += (plain.modes[0].rate.0 - 1.0).powi(2);
        Some(vec![
            (mode.rate, 1.0),
            (mode.amplitudes[0], 300.0),
            (likeliest.baselines[0][0][0], 0.5),
        ])
    });
    assert!(1.5 * squares[0] < squares[1], "{squares:?}");
}

/// Osborne's data and the certified values, from NIST's Statistical Reference Datasets.
#[test]
fn mgh17_has_its_certified_values() {
    let thousandths = [
        844, 908, 932, 936, 925, 908, 881, 850, 818, 784, 751, 718, 685, 658, 628, 603, 580, 558,
        538, 522, 506, 490, 478, 467, 457, 448, 438, 431, 424, 420, 414, 411, 406,
    ];
    let values = thousandths.map(|y| Complex::from(f64::from(y) / 1000.0)).to_vec();
    let data = Channel { values, sigmas: None };
    let found = run(&steps(33, 10.0), &[data], |request| request.trend = Some(0));
    assert_eq!((found.modes.len(), found.fit), (2, Fit::Good));
    for ((value, error), certified, deviation) in [
        (found.baselines[0][0][0], 3.754_100_521_1e-1, 2.072_315_355_1e-3),
        (found.modes[0].amplitudes[0], 1.935_846_912_7, 2.203_166_922_2e-1),
        (found.modes[1].amplitudes[0], -1.464_687_136_6, 2.217_570_773_9e-1),
        (found.modes[0].rate, 1.286_753_464_0e-2, 4.486_135_811_4e-4),
        (found.modes[1].rate, 2.212_269_966_2e-2, 8.947_199_657_5e-4),
    ] {
        assert_near(value, certified, 1e-5);
        assert_near(error.unwrap(), deviation, 1e-4);
    }
    assert_near(found.noise.unwrap(), 1.397_049_786_6e-3, 1e-8);
}

#[test]
fn noise_alone_has_no_mode() {
    let mut sampler = Sampler::new(2, false);
    let times = steps(64, 1.0);
    let mut has_mode = |_: &usize| {
        let found = run(&times, &[channel(&times, |_| sampler.gaussian().re)], |_| ());
        assert!(!found.modes.is_empty() || found.fit == Fit::Poor);
        !found.modes.is_empty()
    };
    assert!((0..100).filter(&mut has_mode).count() <= 6);
}

#[test]
fn a_trend_is_stated_in_powers_of_the_time_since_the_origin() {
    for (start, origin) in [(2.0, 0.0), (1e6, 1e6)] {
        let times: Vec<f64> = steps(50, 0.25).iter().map(|t| start + t).collect();
        let of = |s: f64| 3.0 - 0.5 * s + 0.02 * s * s + signal(&RINGING[1..], s);
        let found = run(&times, &[channel(&times, |t| of(t - origin))], |r| r.trend = Some(2));
        assert_eq!((found.origin, found.modes.len()), (origin, 1));
        assert_near(found.modes[0].amplitudes[0].0, 1.0, 1e-8);
        for (parts, wanted) in found.baselines[0].iter().zip([3.0, -0.5, 0.02]) {
            assert_near(parts[0].0, wanted, 1e-8);
        }
    }
}

#[test]
fn positive_decays_span_many_decades() {
    let planted: Vec<Planted> =
        (0..6).map(|j| (1.0 + f64::from(j), 100_f64.powi(j - 3), 0.0)).collect();
    let times: Vec<f64> = (0..140).map(|k| 10_f64.powf(f64::from(k) / 10.0 - 6.0)).collect();
    let mut sampler = Sampler::new(3, false);
    let data = channel(&times, |t| signal(&planted, t) + 1e-3 * sampler.gaussian().re);
    let found = run(&times, &[data], |request| request.options.domain = Domain::Positive);
    assert_eq!((found.modes.len(), found.fit), (6, Fit::Good));
    for (mode, (amplitude, rate, _)) in found.modes.iter().zip(planted) {
        assert_near(mode.rate.0, rate, 0.01);
        assert_near(mode.amplitudes[0].0, amplitude, 0.01);
    }
}

#[test]
fn modes_that_merge_are_one_mode_times_a_polynomial() {
    let mut sampler = Sampler::new(4, false);
    let times = steps(100, 0.1);
    for noise in [0.0, 1e-3] {
        let data = channel(&times, |t| t * (-t).exp() + noise * sampler.gaussian().re);
        let found = run(&times, &[data], |_| ());
        let powers: Vec<usize> = found.modes.iter().map(|mode| mode.power).collect();
        assert_eq!((found.fit, powers), (Fit::Degenerate, vec![0, 1]));
        assert!(found.modes[0].amplitudes[0].0.abs() < 0.01);
        assert_near(found.modes[1].amplitudes[0].0, 1.0, 0.01);
        assert_near(found.modes[1].rate.0, 1.0, 0.01);
    }
}

#[test]
fn tones_closer_than_a_spectrum_can_part_are_told_apart() {
    let mut sampler = Sampler::new(5, false);
    let times = steps(500, 1.0);
    let tones = [(1.0, 0.001, 0.1), (1.0, 0.002, 0.1005)];
    let data = channel(&times, |t| signal(&tones, t) + 1e-3 * sampler.gaussian().re);
    let found = run(&times, &[data], |_| ());
    assert_eq!((found.modes.len(), found.fit), (2, Fit::Good));
    for (mode, (.., frequency)) in found.modes.iter().zip(tones) {
        assert!((mode.frequency.0 - frequency).abs() < 4.0 * mode.frequency.1.unwrap());
    }
}

#[test]
fn too_few_modes_are_poor() {
    let mut sampler = Sampler::new(6, false);
    let times = steps(80, 0.1);
    let data = [channel(&times, |t| signal(&RINGING, t) + 0.01 * sampler.gaussian().re)];
    let fits = [1, 2].map(|modes| run(&times, &data, |request| request.modes = Some(modes)).fit);
    assert_eq!(fits, [Fit::Poor, Fit::Good]);
}

#[test]
fn a_short_channel_in_other_units_gains_no_mode() {
    assert_covers(|sampler| {
        let times = steps(30, 1.0);
        let mut in_unit = |unit: f64| {
            channel(&times, |t| unit * (5.0 * (-0.2 * t).exp() + 0.02 * sampler.gaussian().re))
        };
        let found = run(&times, &[in_unit(1.0), in_unit(1000.0)], |_| ());
        let [mode] = &found.modes[..] else { return None };
        Some(vec![(mode.rate, 0.2)])
    });
}

#[test]
fn relative_noise_hides_no_weak_decay() {
    let planted = [(1.0, 5e-4, 0.0), (1e2, 0.1, 0.0), (1e4, 10.0, 0.0), (1e6, 1e3, 0.0)];
    let times: Vec<f64> = (0..80).map(|k| 10_f64.powf(f64::from(k) / 10.0 - 4.0)).collect();
    let mut sampler = Sampler::new(7, false);
    let mut is_right = |_: &usize| {
        let data = channel(&times, |t| signal(&planted, t) * (1.0 + 0.01 * sampler.gaussian().re));
        let found = run(&times, &[data], |request| request.options.domain = Domain::Positive);
        found.modes.len() == 4
    };
    assert!((0..40).filter(&mut is_right).count() >= 38);
}

#[test]
fn a_frequency_that_a_gap_leaves_open_is_not_called_good() {
    let times: Vec<f64> = [0.0, 200.0]
        .iter()
        .flat_map(|start| steps(100, 0.02).into_iter().map(move |t| start + t))
        .collect();
    let mut sampler = Sampler::new(8, false);
    for (noise, fit) in [(0.3, Fit::Degenerate), (0.01, Fit::Good)] {
        let data =
            channel(&times, |t| signal(&[(1.0, 0.0, 3.1)], t) + noise * sampler.gaussian().re);
        let found = run(&times, &[data], |_| ());
        assert_eq!((found.modes.len(), found.fit), (1, fit));
        assert_near(found.modes[0].frequency.0, 3.1, noise / 30.0);
    }
}
