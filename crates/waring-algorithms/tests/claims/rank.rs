//! More forms than variables.

use proptest::prelude::*;
use waring_algorithms::{Check, Engine, Orbit, Over, Plan, Rank, rank, verify_terms};
use waring_arith::{Integer, Rational, Ring, Sampler};
use waring_linalg::Matrix;
use waring_poly::{Circuit, Form, Symbol};

use waring_univariate::Polynomials;

use crate::bounds::bounded;
use crate::plant::*;

/// The rank, whose terms must pass exact verification.
fn verified(f: &Form, s: &mut Sampler) -> Rank {
    let found = rank(f, &settings(Engine::Fast), s).unwrap();
    if found.upper_bound.is_some() {
        assert_eq!(verify_terms(f, &found, 64, s).unwrap(), Check::Proved);
        assert_eq!(found.upper_bound, Some(found.orbits.iter().map(Orbit::terms).sum()));
    }
    found
}

proptest! {
    #![proptest_config(crate::config(32))]

    #[test]
    fn a_binary_monomial_has_its_known_rank(seed: u64, a in 1u32..7, b in 1u32..7, spare in 0usize..2, twisted: bool) {
        let s = &mut Sampler::new(seed);
        let (rows, n) = (independent(s, 2, 2 + spare, 2), 2 + spare);
        let twist = Circuit::variable(n as u32 + 1).times(linear(rows.row(1)));
        let first = Circuit::sum([linear(rows.row(0))].into_iter().chain(twisted.then_some(twist)).collect());
        let f = form_over(n, Some(Symbol::Sqrt((-1).into())), vec![first.pow(a).times(linear(rows.row(1)).pow(b))]);
        let found = verified(&f, s);
        prop_assert_eq!((found.rank, found.unique), (Some(a.max(b) as usize + 1), Some(false)));
        prop_assert_eq!(verified(&f, s).orbits, found.orbits);
    }

    #[test]
    fn planted_binary_terms_return(seed: u64, r in 1usize..9, slack in 0u32..3) {
        let s = &mut Sampler::new(seed);
        // The first form is y, a root at infinity.
        let rows = Matrix::from_fn(r, 2, |i, j| Rational::from([[0, 1], [1, i as i64 - 3]][i.min(1)][j]));
        let (f, planted) = powers(s, &rows, (2 * r as u32 - 1 + slack).max(3));
        let found = verified(&expanded(&f), s);
        prop_assert!(same_orbits(&found.orbits, &planted) && found.unique == Some(true));
    }

    #[test]
    fn ternary_sums_return_with_irrational_points(seed: u64, d in 5u32..8, spare in 0usize..2) {
        let s = &mut Sampler::new(seed);
        let basis = independent(s, 3, 3 + spare, 3);
        let points = Matrix::from_fn(6, 3, |_, _| Rational::from(s.signed(1000))).mul(Q, &basis);
        let rows: Vec<_> = points.rows().collect();
        let summands = vec![orbit(s, &[-2, 0, 0, 1], &rows[..3], d), orbit(s, &[1, 0, 1], &rows[3..5], d), linear(rows[5]).pow(d)];
        let found = verified(&expanded(&form(3 + spare, summands)), s);
        prop_assert_eq!(found.orbits.iter().map(Orbit::terms).collect::<Vec<_>>(), [1, 2, 3]);
        prop_assert_eq!((found.lower_bound, found.unique), (6, Some(true)));
    }
}

#[test]
fn fifty_five_quintics_in_ten_variables_return() {
    let s = &mut Sampler::new(0);
    let rows = Matrix::from_fn(55, 10, |_, _| Rational::from(s.signed(100)));
    let (f, planted) = powers(s, &rows, 5);
    assert!(same_orbits(&verified(&f, s).orbits, &planted));
}

#[test]
fn a_rank_is_never_guessed() {
    let s = &mut Sampler::new(0);
    // A general ternary sextic has rank 10, and a family of such terms with no small point.
    let rows = general(s, 10, 3);
    let generic = bounded(&expanded(&powers(s, &rows, 6).0), Plan::default(), s);
    assert_eq!((generic.rank, generic.lower_bound, generic.unique), (None, 10, None));
    assert!(generic.upper_bound.is_some_and(|upper| upper > 10));
}

#[test]
fn past_the_limits_the_lower_bound_stands_alone() {
    let found = verified(&monomial(&[400, 300, 300]), &mut Sampler::new(0));
    assert_eq!((found.lower_bound, found.upper_bound, found.rank), (401 * 301, None, None));
    assert!(found.orbits.is_empty() && !found.limits.is_empty());
}

#[test]
fn real_terms_are_found_in_the_pencil_of_a_binary_form_of_high_even_degree() {
    const TERMS: usize = 11;
    let s = &mut Sampler::new(0);
    let rows = general(s, TERMS, 2);
    let (f, _) = powers(s, &rows, 2 * TERMS as u32 - 2);
    let mut over_r = settings(Engine::Fast);
    over_r.over = Over::Real;
    let found = rank(&f, &over_r, s).unwrap();
    assert_eq!((found.rank, found.unique), (Some(TERMS), Some(false)));
}

#[test]
fn a_large_orbit_of_a_binary_form_is_not_lifted_again() {
    const DEGREE: u32 = 65;
    let (meter, mut s) = metered(0);
    let x = Circuit::variable;
    let term = |i: u32| {
        Circuit::constant(s.integer(&(Integer::from(1) << 400)))
            .times(x(0).pow(i))
            .times(x(1).pow(DEGREE - i))
    };
    let f = expanded(&form(2, (0..=DEGREE).map(term).collect()));
    let found = bounded(&f, Plan::default(), &mut s);
    assert_eq!((found.rank, found.orbits.len()), (Some(33), 1));
    let denominator = found.orbits[0].denominator().unwrap();
    assert_eq!(&found.orbits[0].entry(0), denominator);
    assert!(Polynomials(Q).bits(denominator) > 1 << 13);
    // Lifting would have taken a modulus of twice that size, and then one of four times.
    let spelling = meter.phases().into_iter().find(|phase| phase.name == "orbits").unwrap();
    assert!(spelling.largest_bit_size < 2 * Polynomials(Q).bits(denominator));
}
