//! Joint fits to stacks of noisy matrices and tensors.

use crate::common::{Data, Power, Sampler};
use waring_numeric::{
    Approximation, Complex, Domain, Error, Fit, Options, Term, approximate_stack,
};

/// The terms of each member. They share their linear forms, which are not orthogonal.
fn planted(members: usize, n: usize, r: usize, s: &mut Sampler) -> Vec<Vec<Power>> {
    let shared = s.powers(n, r);
    let mut member = || {
        let weights = s.powers(1, r);
        shared.iter().zip(weights).map(|((_, l), (w, _))| (w, l.clone())).collect()
    };
    (0..members).map(|_| member()).collect()
}

fn noisy(terms: &[Vec<Power>], order: usize, level: f64, s: &mut Sampler) -> Vec<Data> {
    let n = terms[0][0].1.len();
    terms.iter().map(|terms| Data::sum(n, order, terms).noisy(level, s)).collect()
}

fn fit(members: &[Data], domain: Domain) -> Result<Approximation, Error> {
    let mut options = Options::default();
    options.domain = domain;
    approximate_stack(&Vec::from_iter(members.iter().map(Data::tensor)), &options, &|_, _, _| true)
}

fn cosine(term: &Term, l: &[Complex]) -> f64 {
    term.form.iter().zip(l).map(|(a, b)| a.conj() * b).sum::<Complex>().norm()
}

#[test]
fn exact_stacks_are_fitted_to_rounding() {
    for (members, n, order, r, complex) in
        [(2, 5, 2, 5, false), (6, 7, 2, 4, true), (3, 4, 3, 4, false)]
    {
        let terms = planted(members, n, r, &mut Sampler::new(1, complex));
        let data = Vec::from_iter(terms.iter().map(|terms| Data::sum(n, order, terms)));
        let found = fit(&data, Options::default().domain).unwrap();
        assert_eq!(found.terms.len(), r);
        for (j, member) in data.iter().enumerate() {
            let powers = Vec::from_iter(found.terms.iter().map(|t| (t.weights[j], t.form.clone())));
            assert!(member.distance(&Data::sum(n, order, &powers)) < 1e-11);
        }
    }
}

#[test]
fn noisy_stacks_get_their_rank_and_honest_errors() {
    let (members, n, r, trials) = (8, 6, 4, 30);
    let mut right = 0;
    let mut covered = 0;
    for seed in 0..trials {
        let s = &mut Sampler::new(seed, false);
        let terms = planted(members, n, r, s);
        let data = noisy(&terms, 2, 0.01, s);
        let found = fit(&data, Domain::Real).unwrap();
        if found.terms.len() != r {
            continue;
        }
        right += 1;
        for (j, member) in terms.iter().enumerate() {
            for (w, l) in member {
                let nearest =
                    found.terms.iter().max_by(|a, b| cosine(a, l).total_cmp(&cosine(b, l)));
                let term = nearest.unwrap();
                covered += usize::from((term.weights[j] - w).norm() < 2.0 * term.weight_errors[j]);
            }
        }
    }
    assert!(right >= 27, "{right}");
    let coverage = covered as f64 / (right * members * r) as f64;
    assert!((0.9..0.995).contains(&coverage), "{coverage}");
}

/// Each shape has a higher rank at which the terms have as many parameters as the stack has entries.
#[test]
fn a_rank_that_fits_any_noise_is_not_chosen() {
    for (members, n, order, r) in [(2, 4, 3, 4), (2, 3, 3, 3), (3, 4, 3, 7)] {
        for seed in 0..5 {
            let s = &mut Sampler::new(seed, false);
            let data = noisy(&planted(members, n, r, s), order, 1e-4, s);
            assert_eq!(fit(&data, Domain::Complex).unwrap().terms.len(), r, "{n}, {seed}");
        }
    }
}

#[test]
fn a_repeated_member_or_a_dead_variable_is_no_further_data() {
    for seed in 0..5 {
        let s = &mut Sampler::new(seed, seed % 2 == 1);
        let data = noisy(&planted(4, 4, 3, s), 2, 1e-3, s);
        let repeated = [&data[..], &data[..1]].concat();
        let padded = Vec::from_iter(data.iter().map(Data::with_an_unused_variable));
        for stack in [repeated, padded] {
            let found = fit(&stack, Domain::Complex).unwrap();
            assert_eq!((found.terms.len(), found.fit), (3, Fit::Good), "{seed}");
        }
    }
}

/// The largest alone is a sum of four squares in many ways, which make a long and narrow valley.
#[test]
fn one_member_may_dwarf_the_others() {
    for seed in 0..20 {
        let mut terms = planted(5, 4, 4, &mut Sampler::new(seed, false));
        for (weight, _) in &mut terms[0] {
            *weight *= 1e4;
        }
        let data = Vec::from_iter(terms.iter().map(|terms| Data::sum(4, 2, terms)));
        let found = fit(&data, Domain::Complex).unwrap();
        assert!(found.terms.len() == 4 && found.residual < 1e-13, "{seed}");
    }
}

#[test]
fn sample_covariances_have_a_term_for_each_source() {
    let samples = 2000;
    // In the last, the noise itself ends a cliff at ten terms.
    for (n, seed) in [(4, 0), (4, 1), (4, 2), (4, 3), (5, 4)] {
        let s = &mut Sampler::new(seed, false);
        let mut data = Vec::new();
        for sources in planted(12, n, n, s) {
            let mut squares = Vec::new();
            for _ in 0..samples {
                let amplitudes = Vec::from_iter(sources.iter().map(|(w, _)| w * s.gaussian()));
                let sensor = |i| sources.iter().zip(&amplitudes).map(|((_, l), a)| l[i] * a).sum();
                squares.push((Complex::ONE, (0..n).map(sensor).collect()));
            }
            data.push(Data::sum(n, 2, &squares));
        }
        assert_eq!(fit(&data, Domain::Real).unwrap().terms.len(), n, "{seed}");
    }
}

/// Five matrices of order 4, in which the weights of the first two terms are proportional but for this much.
fn nearly_proportional(gap: f64, s: &mut Sampler) -> Vec<Vec<Power>> {
    let mut terms = planted(5, 4, 4, s);
    let ratio = s.powers(1, 1)[0].0;
    for member in &mut terms {
        member[1].0 = member[0].0 * ratio + member[1].0 * gap;
    }
    terms
}

#[test]
fn squares_with_proportional_weights_are_degenerate_under_noise() {
    for seed in 0..20 {
        for (gap, verdict) in [(0.0, Fit::Degenerate), (0.1, Fit::Good)] {
            let s = &mut Sampler::new(seed, seed % 2 == 1);
            let data = noisy(&nearly_proportional(gap, s), 2, 1e-5, s);
            assert_eq!(fit(&data, Domain::Complex).unwrap().fit, verdict, "{seed}");
        }
    }
}

#[test]
fn the_errors_of_weakly_held_forms_are_as_large_as_they_should_be() {
    let s = &mut Sampler::new(0, false);
    let terms = nearly_proportional(1e-4, s);
    let l = &terms[0][0].1;
    let mut actual = 0.0;
    let mut stated = 0.0;
    for _ in 0..30 {
        let found = fit(&noisy(&terms, 2, 1e-7, s), Domain::Real).unwrap();
        assert!(found.condition > 1e4);
        let term = found.terms.iter().max_by(|a, b| cosine(a, l).total_cmp(&cosine(b, l))).unwrap();
        actual += 1.0 - cosine(term, l).powi(2);
        stated += term.form_error.unwrap().powi(2);
    }
    let ratio = f64::sqrt(actual / stated);
    assert!((0.6..1.6).contains(&ratio), "{ratio}");
}

#[test]
fn a_stack_that_cannot_be_fitted_says_why() {
    let matrix = |n| Data::sum(n, 2, &Sampler::new(0, false).powers(n, n));
    assert!(matches!(fit(&[matrix(3)], Domain::Real), Err(Error::SingleMatrix)));
    assert!(matches!(fit(&[matrix(3), matrix(4)], Domain::Real), Err(Error::UnequalMembers)));
    assert!(matches!(fit(&[matrix(3), matrix(3)], Domain::Positive), Err(Error::PositiveStack)));
}
