//! More terms than variables, with no coefficient read.

use std::sync::atomic::{AtomicUsize, Ordering};

use proptest::prelude::*;
use waring_algorithms::{Argument, Check, Method, Over, Plan, Rank, rank_by, verify_rank};
use waring_arith::{Integer, Phase, Rational, Sampler, Stop};
use waring_linalg::Matrix;
use waring_poly::{BlackBox, Circuit, Symbol};

use crate::methods::by;
use crate::plant::*;

/// The result of one method, and the calls that it took.
fn counted(method: Method, f: &dyn BlackBox) -> (Rank, u64) {
    let methods = [method];
    let mut plan = Plan::default();
    plan.methods = &methods;
    let (meter, mut sampler) = metered(1);
    let found = rank_by(f, plan, 64, &mut sampler).unwrap();
    (found, Phase::total(&meter.phases()).black_box_calls)
}

#[track_caller]
fn assert_recovers(method: Method, s: &mut Sampler, rows: &Matrix<Rational>, d: u32) {
    let (f, planted) = powers(s, rows, d);
    let found = by(method, Over::Complex, &f);
    let shape = (rows.height(), rows.width(), d);
    assert_eq!((found.rank, found.unique), (Some(rows.height()), Some(true)), "{shape:?}");
    assert!(same_orbits(&found.orbits, &planted), "{shape:?}");
}

proptest! {
    #![proptest_config(crate::config(24))]

    #[test]
    fn an_extension_finds_up_to_a_third_more(seed: u64, s in 1..5_usize, spare in 1..4_usize, d in 3..12_u32) {
        let sampler = &mut Sampler::new(seed);
        let n = 3 * s + spare;
        let rows = general(sampler, n + s, n);
        assert_recovers(Method::Extension, sampler, &rows, d);
    }

    /// Small entries make special positions, in which the terms may be fewer or out of reach.
    #[test]
    fn no_bound_passes_the_planted_length(seed: u64, n in 3..8_usize, more in 1..8_usize, d in 3..8_u32) {
        let s = &mut Sampler::new(seed);
        let rows = Matrix::from_fn(n + more, n, |i, j| Rational::from(if i % n == j { 1 } else { s.signed(1) }));
        let (f, _) = powers(s, &rows, d);
        for method in [Method::Extension, Method::Restriction] {
            prop_assert!(by(method, Over::Complex, &f).lower_bound <= n + more);
        }
        prop_assert!(by(Method::Typed, Over::Complex, &f).upper_bound.unwrap() <= n + more);
    }
}

#[test]
fn a_restriction_finds_what_its_flattening_has_room_for() {
    let s = &mut Sampler::new(2);
    // On a line, on a plane, on a larger subspace, and by prolongation.
    for (r, n, d) in
        [(3, 2, 301), (18, 10, 5), (30, 5, 21), (22, 4, 9), (45, 10, 6), (16, 10, 4), (30, 10, 4)]
    {
        let rows = Matrix::from_fn(r, n, |_, _| Rational::from(s.signed(1000)));
        assert_recovers(Method::Restriction, s, &rows, d);
    }
}

#[test]
fn long_forms_and_redundant_variables_are_lifted() {
    let s = &mut Sampler::new(3);
    for (method, r, d) in [(Method::Extension, 9, 3), (Method::Restriction, 12, 5)] {
        let rows = general(s, r, 7).mul(Q, &independent(s, 7, 9, 70));
        assert_recovers(method, s, &rows, d);
    }
}

#[test]
fn conjugate_terms_and_irrational_coefficients_are_found() {
    let s = &mut Sampler::new(4);
    for (method, n, d) in
        [(Method::Extension, 7, 3), (Method::Restriction, 5, 5), (Method::Restriction, 6, 4)]
    {
        let matrix = general(s, 9, n);
        let rows: Vec<&[Rational]> = matrix.rows().collect();
        let cubic = orbit(s, &[-2, 0, 0, 1], &rows[..3], d);
        let quintic = orbit(s, &[1, -1, 0, 0, 0, 1], &rows[3..8], d);
        let found =
            by(method, Over::Complex, &form(n, vec![cubic, quintic, linear(rows[8]).pow(d)]));
        assert_eq!((found.rank, found.orbits.len()), (Some(9), 3));

        let i = || Circuit::variable(n as u32 + 1);
        let power = |k: usize| {
            Circuit::sum(vec![linear(rows[k]), i().times(Circuit::variable((k % n) as u32))]).pow(d)
        };
        let f = form_over(n, Some(Symbol::Sqrt((-1).into())), (0..9).map(power).collect());
        assert_eq!(by(method, Over::Complex, &f).rank, Some(9));
    }
}

#[test]
fn an_extension_shares_the_hessians_of_the_no() {
    let s = &mut Sampler::new(5);
    let (n, d) = (16_u64, 5);
    let rows = general(s, 20, n as usize);
    let (f, planted) = powers(s, &rows, d);
    let (found, calls) = counted(Method::Extension, &opaque(&f));
    assert_eq!(found.lower_bound_by, Some(Argument::Commutator));
    assert!(same_orbits(&found.orbits, &planted));
    // Four Hessians take 4(d − 2) + 3 calls an entry, and two more would take 2(d − 2) + 1.
    assert!(calls <= 17 * n * (n + 1) / 2, "{calls}");
}

#[test]
fn a_restriction_takes_one_call_an_entry_and_exact_hessians_for_many_primes() {
    let s = &mut Sampler::new(6);
    let (n, d) = (12_u64, 8);
    let entries = n * (n + 1) / 2;
    // Beside the two Hessians of the "no", the line has d − 1.
    for (bits, calls_an_entry) in [(8, 2 * 6 + 7 + 5), (200, 2 * 6 + 7 * 6 + 4 * 7 + 10)] {
        let size = Integer::from(1) << bits;
        let rows = Matrix::from_fn(20, n as usize, |_, _| Rational::from(s.integer(&size)));
        let (f, planted) = powers(s, &rows, d);
        let (found, calls) = counted(Method::Restriction, &opaque(&f));
        assert!(same_orbits(&found.orbits, &planted));
        let of_weights = 20 * bits as u64;
        assert!(calls <= calls_an_entry * entries + of_weights, "{calls}");
    }
}

#[test]
fn a_prime_in_a_denominator_of_an_opaque_box_raises_no_bound() {
    let s = &mut Sampler::new(7);
    let p = s.prime_field().prime();
    let rows = general(s, 7, 5);
    let term = |(k, l)| Circuit::constant((1, if k == 0 { p } else { 1 })).times(linear(l).pow(5));
    let f = form(5, rows.rows().enumerate().map(term).collect());
    let mut plan = Plan::default();
    plan.methods = &[Method::Restriction];
    for before in 0..8 {
        let primes = (0..before).map(|_| s.prime_field().prime()).chain([p]).collect::<Vec<_>>();
        let found = rank_by(&opaque(&f), plan, 64, &mut Sampler::new(0).with_next_primes(primes));
        assert_eq!(found.unwrap().rank, Some(7));
    }
}

#[test]
fn typed_products_and_conjugates_are_never_lengthened() {
    let x = Circuit::variable;
    let sum = Circuit::sum;
    let minus = |c: Circuit| Circuit::constant(-1).times(c);
    let products = vec![
        x(0).times(x(4)).times(sum(vec![x(1), minus(x(2))])),
        minus(x(1).times(x(2)).times(x(3))),
    ];
    assert_eq!(by(Method::Typed, Over::Complex, &form(5, products)).upper_bound, Some(8));

    let s = &mut Sampler::new(8);
    let matrix = general(s, 4, 3);
    let rows: Vec<&[Rational]> = matrix.rows().collect();
    let conjugate =
        |sign| sum(vec![linear(rows[3]), Circuit::constant(sign).times(x(4)).times(x(0))]).pow(6);
    let affine = sum(vec![x(1), Circuit::constant(1)]).pow(6);
    let summands =
        vec![orbit(s, &[-2, 0, 0, 1], &rows[..3], 6), conjugate(1), conjugate(-1), affine];
    let f = form_over(3, Some(Symbol::Sqrt(5.into())), summands);
    let found = by(Method::Typed, Over::Complex, &f);
    assert_eq!((found.upper_bound, found.orbits.len()), (Some(6), 3));
}

#[test]
fn a_search_that_is_stopped_anywhere_has_true_bounds_and_the_typed_terms() {
    let s = &mut Sampler::new(9);
    let rows = general(s, 9, 4);
    let (f, _) = powers(s, &rows, 4);
    let mut lower_bounds = Vec::new();
    for polls in (0..).map(|k| k * k) {
        let left = AtomicUsize::new(0);
        let stop = Stop::new(move || left.fetch_add(1, Ordering::Relaxed) >= polls);
        let mut plan = Plan::default();
        plan.stop = Some(&stop);
        let found = rank_by(&f, plan, 64, &mut Sampler::new(0)).unwrap();
        assert!(found.upper_bound.is_some_and(|terms| terms <= 9));
        assert!(!matches!(verify_rank(&f, &found, 64, s).unwrap(), Check::Fails(_)));
        lower_bounds.push(found.lower_bound);
        if found.stopped == Some(false) {
            break;
        }
    }
    lower_bounds.dedup();
    assert_eq!(lower_bounds[..3], [1, 5, 9]);
}
