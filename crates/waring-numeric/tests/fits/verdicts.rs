//! Poor and degenerate fits are told from good ones, and the options are obeyed.

use crate::common::{Data, Sampler, run, unit};
use waring_numeric::{Complex, Domain, Fit};

#[test]
fn limits_of_sums_of_powers_are_degenerate() {
    let limits: [(usize, &[(f64, &str)]); 7] = [
        (2, &[(1.0, "aab")]),
        (4, &[(1.0, "aab")]),
        (2, &[(1.0, "aaab")]),
        (2, &[(1.0, "aaaaaaaaaaab")]),
        (3, &[(1.0, "aab"), (1.0, "ccc")]),
        (3, &[(1.0, "aac"), (1.0, "abb")]),
        (6, &[(1.0, "aab"), (2.0, "ccc"), (-1.0, "ddd"), (1.0, "eee")]),
    ];
    for (n, monomials) in limits {
        for (seed, noise) in (0..).zip([0.0, 1e-12, 1e-9, 1e-6, 1e-4, 1e-3]) {
            let data = Data::polynomial(n, monomials).noisy(noise, &mut Sampler::new(seed, false));
            let found = run(&data.tensor(), |options| options.seed = seed);
            assert_eq!(found.fit, Fit::Degenerate, "{monomials:?} with noise {noise}");
        }
    }
}

#[test]
fn neither_a_large_term_nor_a_tolerance_hides_degeneracy() {
    let tensor = Data::polynomial(3, &[(1.0, "aab"), (1e4, "ccc")]).tensor();
    for tolerance in [None, Some(1e-6), Some(1e-14)] {
        assert_eq!(run(&tensor, |options| options.tolerance = tolerance).fit, Fit::Degenerate);
    }
}

#[test]
fn noise_in_spare_variables_does_not_make_dependent_forms_good() {
    for (n, monomial) in [(3, "aab"), (5, "abc")] {
        for (seed, noise) in (0..).zip([1e-12, 1e-9, 1e-6, 1e-3]) {
            let data = Data::polynomial(n, &[(1.0, monomial)]);
            let found = data.noisy(noise, &mut Sampler::new(seed, false)).approximate();
            assert_ne!(found.fit, Fit::Good, "{monomial} with noise {noise}");
        }
    }
}

#[test]
fn close_forms_that_add_are_good_but_ill_conditioned() {
    let powers = [0.0, 0.05].map(|y| (Complex::ONE, unit(vec![1.0.into(), y.into(), 0.0.into()])));
    let found = Data::sum(3, 3, &powers).approximate();
    assert_eq!((found.terms.len(), found.fit), (2, Fit::Good));
    assert!(found.condition > 1e3);
}

#[test]
fn tensors_of_higher_rank_are_poor() {
    let hesse = [(1.0, "aaa"), (1.0, "bbb"), (1.0, "ccc"), (1.0, "abc")];
    for (n, monomials) in [(3, &hesse[..]), (3, &[(1.0, "abc")]), (2, &[(1.0, "aabb")])] {
        assert_eq!(Data::polynomial(n, monomials).approximate().fit, Fit::Poor, "{monomials:?}");
    }
    for (n, order) in [(3, 3), (4, 3), (12, 3), (2, 6), (3, 4), (6, 5)] {
        for complex in [false, true] {
            let mut sampler = Sampler::new(5, complex);
            let generic = Data::sum(n, order, &sampler.powers(n, 1)).noisy(1e6, &mut sampler);
            let found = generic.approximate();
            assert_eq!(found.fit, Fit::Poor, "{n} variables, order {order}");
            assert!((generic.residual(&found) - found.residual).abs() < 1e-12);
        }
    }
}

#[test]
fn conjugate_forms_are_exactly_conjugate() {
    let tensor = Data::polynomial(2, &[(1.0, "aaa"), (-3.0, "abb")]).tensor();
    let found = run(&tensor, |_| ());
    let [s, t] = &found.terms[..] else { panic!("{found:?}") };
    assert_eq!((found.fit, found.real), (Fit::Good, false));
    assert_eq!((s.coefficient, s.form[1]), (t.coefficient.conj(), t.form[1].conj()));
    assert!((s.form[1] / s.form[0] - Complex::I).norm() < 1e-15);
}

#[test]
fn the_tolerance_sets_the_rank_and_the_verdict() {
    let graded = [(1.0, "aaa"), (1e-1, "bbb"), (1e-3, "ccc"), (1e-5, "ddd")];
    let tensor = Data::polynomial(6, &graded).noisy(1e-8, &mut Sampler::new(6, false)).tensor();
    for (tolerance, rank) in [(1.0, 0), (0.5, 1), (1e-2, 2), (1e-4, 3), (1e-7, 4)] {
        let found = run(&tensor, |options| options.tolerance = Some(tolerance));
        assert_eq!((found.terms.len(), found.fit), (rank, Fit::Good));
    }
    let found = run(&tensor, |options| options.tolerance = Some(1e-12));
    assert_eq!((found.terms.len(), found.fit), (4, Fit::Poor));

    let mut sampler = Sampler::new(7, false);
    let loud = Data::sum(12, 3, &sampler.powers(12, 4)).noisy(0.05, &mut sampler).tensor();
    for (tolerance, fit) in [(None, Fit::Good), (Some(0.06), Fit::Good), (Some(0.001), Fit::Poor)] {
        let found = run(&loud, |options| options.tolerance = tolerance);
        assert_eq!((found.terms.len(), found.fit), (4, fit));
    }
}

#[test]
fn the_rank_is_obeyed_up_to_the_essential_variables() {
    let tensor = Data::polynomial(4, &[(4.0, "aaa"), (3.0, "bbb")]).tensor();
    for (rank, terms, residual) in [(0, 0, 1.0), (1, 1, 0.6), (2, 2, 0.0), (4, 2, 0.0)] {
        let found = run(&tensor, |options| options.rank = Some(rank));
        assert_eq!((found.terms.len(), found.fit == Fit::Good), (terms, residual == 0.0));
        assert!((found.residual - residual).abs() < 1e-15);
        let mut sigma = found.singular_values.iter().zip([0.8, 0.6, 0.0, 0.0]);
        assert!(sigma.all(|(a, b)| (a - b).abs() < 1e-15));
    }
}

#[test]
fn sparse_polynomials_give_finite_answers_at_every_rank() {
    let mut sampler = Sampler::new(8, false);
    let mut below = |k: usize| (sampler.uniform() * k as f64) as usize;
    for _ in 0..150 {
        let (n, order, count) = (1 + below(5), 3 + below(3), 1 + below(4));
        let mut word = || {
            let mut letters: Vec<_> = (0..order).map(|_| b'a' + below(n) as u8).collect();
            letters.sort_unstable();
            String::from_utf8(letters).unwrap()
        };
        let words: Vec<_> = (0..count).map(|_| word()).collect();
        let monomials: Vec<_> = words.iter().map(|word| (1.0, word.as_str())).collect();
        let data = Data::polynomial(n, &monomials);
        for rank in [None, Some(1 + below(n))] {
            let found = run(&data.tensor(), |options| options.rank = rank);
            assert!(found.residual <= 1.0 + 1e-12 && found.condition.is_finite(), "{words:?}");
            assert!((data.residual(&found) - found.residual).abs() < 1e-6, "{words:?}");
        }
    }
}

#[test]
fn a_loose_tolerance_does_not_make_orthogonal_forms_degenerate() {
    let binary = Data::polynomial(2, &[(1.0, "aaa"), (0.1, "bbb")]);
    let ternary = Data::polynomial(3, &[(1.0, "aaa"), (1.0, "bbb"), (0.2, "ccc")]);
    for (data, tolerance, rank) in [(&binary, 0.1, 1), (&ternary, 0.2, 2), (&ternary, 0.8, 1)] {
        let found = run(&data.tensor(), |options| options.tolerance = Some(tolerance));
        assert_eq!((found.terms.len(), found.fit), (rank, Fit::Good));
    }
}

#[test]
fn nine_powers_at_zeros_of_robinsons_sextic_are_unique_and_a_general_nine_are_not() {
    let zeros = [
        [1, 1, 1],
        [1, 1, -1],
        [1, -1, 1],
        [1, -1, -1],
        [1, 1, 0],
        [1, -1, 0],
        [1, 0, 1],
        [1, 0, -1],
        [0, 1, 1],
    ];
    let powers = zeros.map(|u| (Complex::ONE, u.map(|x| f64::from(x).into()).to_vec()));
    for domain in [Domain::Complex, Domain::Positive] {
        let found = run(&Data::sum(3, 6, &powers).tensor(), |options| options.domain = domain);
        assert_eq!((found.terms.len(), found.fit, found.unique), (9, Fit::Good, true));
    }
    let general = Data::sum(3, 6, &Sampler::new(1, false).powers(3, 9)).approximate();
    assert_eq!((general.terms.len(), general.unique), (9, false));
}
