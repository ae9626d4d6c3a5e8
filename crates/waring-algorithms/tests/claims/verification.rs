//! True claims pass, and each alteration of one fails.

use proptest::prelude::*;
use waring_algorithms::{Check, Engine, Orbit, Outcome, Over, Reason, decompose, verify};
use waring_arith::{Rational, Ring, Sampler};
use waring_poly::{Circuit, Form};
use waring_univariate::{Poly, Polynomials};

use crate::plant::*;

fn certified(f: &Form, engine: Engine, s: &mut Sampler) -> Outcome {
    let mut settings = settings(engine);
    (settings.certificate, settings.over) = (true, Over::Real);
    decompose(f, &settings, s).unwrap()
}

fn fails(f: &Form, claim: &Outcome, alter: impl FnOnce(&mut Outcome)) -> bool {
    let mut altered = claim.clone();
    alter(&mut altered);
    matches!(verify(f, &altered, 64, &mut Sampler::new(1)).unwrap(), Check::Fails(_))
}

proptest! {
    #![proptest_config(crate::config(32))]

    #[test]
    fn a_yes_is_proved_and_cannot_be_altered(seed: u64, d in 3u32..6) {
        let s = &mut Sampler::new(seed);
        let f = orbits(s, &[vec![1, 1], vec![-2, 0, 1]], 1, d, 3);
        let claim = certified(&f, Engine::Fast, s);
        prop_assert_eq!(verify(&f, &claim, 64, s).unwrap(), Check::Proved);
        let alterations: [fn(&mut Outcome); 8] = [
            |c| c.degree += 1,
            |c| c.essential_variables += 1,
            |c| c.fields.rational = true,
            |c| c.verdict.reason = Some(Reason::NotReal),
            |c| c.properties.as_mut().unwrap().orthogonal ^= true,
            |c| c.properties.as_mut().unwrap().unit_weights.rational = Some(true),
            |c| (c.essential_variables, _) = (2, c.orbits.remove(0)),
            |c| {
                let orbit = &c.orbits[1];
                let weight = Polynomials(Q).add(orbit.coefficient(), &Polynomials(Q).one());
                c.orbits[1] = Orbit::new(orbit.minpoly(), weight, &orbit.form()).unwrap();
            },
        ];
        for (k, alter) in alterations.into_iter().enumerate() {
            prop_assert!(fails(&f, &claim, alter), "alteration {}", k);
        }
    }

    #[test]
    fn a_certificate_holds_for_its_input_alone(seed: u64, kind in 0usize..4, spare in 0usize..2, paper: bool) {
        let s = &mut Sampler::new(seed);
        let [(f, _), (other, _)] = [(); 2].map(|()| failing(s, FAILURES[kind], 1, spare, 3));
        let claim = certified(&f, if paper { Engine::Paper } else { Engine::Fast }, s);
        let proved = kind == 3 || kind == 1 && spare == 0;
        match verify(&f, &claim, 64, s).unwrap() {
            Check::Proved => prop_assert!(proved),
            Check::Holds(bound) => prop_assert!(!proved && bound.bits() >= Some(64)),
            check => prop_assert!(false, "{:?}", check),
        }
        prop_assert!(fails(&other, &claim, |_| ()));
        prop_assert!(fails(&f, &claim, |c| c.essential_variables -= 1));
        prop_assert!(fails(&f, &claim, |c| c.essential_variables += 1));
        prop_assert_eq!(claim.witness.is_some(), kind < 3);
        for reason in FAILURES.into_iter().filter(|&reason| reason != FAILURES[kind]) {
            prop_assert!(fails(&f, &claim, |c| c.verdict.reason = Some(reason)));
            prop_assert!(fails(&f, &claim, |c| (c.verdict.reason, c.witness) = (Some(reason), None)));
        }
        if kind < 3 {
            prop_assert!(!fails(&f, &claim, |c| c.witness = None));
            prop_assert!(fails(&f, &claim, |c| c.witness.as_mut().unwrap().residue += 1));
            prop_assert!(fails(&f, &claim, |c| c.witness.as_mut().unwrap().prime += 1));
            prop_assert!(fails(&f, &claim, |c| c.witness.as_mut().unwrap().points[1].iter_mut().for_each(|x| *x += 1)));
        }
    }
}

#[test]
fn terms_that_add_up_must_also_be_independent_and_non_zero() {
    let (s, x) = (&mut Sampler::new(0), Circuit::variable);
    let f = form(2, vec![Circuit::constant(2).times(x(0).pow(3))]);
    let claim = certified(&f, Engine::Fast, s);
    let term = |weight: i64, form: [i64; 2]| {
        Orbit::new(
            &Poly::from_ints(Q, &[0, 1]),
            Poly::from_ints(Q, &[weight]),
            &form.map(|c| Poly::from_ints(Q, &[c])),
        )
        .unwrap()
    };
    for (orbits, fault) in [
        ([term(1, [1, 0]), term(1, [1, 0])], "dependent"),
        ([term(2, [1, 0]), term(0, [0, 1])], "weight is 0"),
    ] {
        let mut altered = claim.clone();
        (altered.orbits, altered.essential_variables) = (orbits.to_vec(), 2);
        assert!(
            matches!(verify(&f, &altered, 64, s).unwrap(), Check::Fails(text) if text.contains(fault))
        );
    }
}

/// Modulo p this sum of two cubes is x²y, so the witness is real and the claim is false.
#[test]
fn a_witness_at_a_chosen_prime_does_not_fool_the_verifier() {
    let (s, x) = (&mut Sampler::new(0), Circuit::variable);
    let tangent = || x(0).pow(2).times(x(1));
    let claim = certified(&form(2, vec![tangent()]), Engine::Fast, s);
    let p = Rational::from(claim.witness.as_ref().unwrap().prime);
    let f = form(2, vec![tangent(), Circuit::constant(p).times(x(1).pow(3))]);
    assert_eq!(
        verify(&f, &claim, 64, s).unwrap(),
        Check::Fails("the Hessians are diagonalisable".into())
    );
}

#[test]
fn a_high_degree_is_checked_at_random_points() {
    let s = &mut Sampler::new(0);
    let rows = independent(s, 3, 3, 8);
    let f = powers(s, &rows, 1000).0;
    let claim = certified(&f, Engine::Fast, s);
    assert!(
        matches!(verify(&f, &claim, 200, s).unwrap(), Check::Holds(bound) if bound.bits() >= Some(200))
    );
    assert!(fails(&f, &claim, |c| c.orbits[0] =
        Orbit::rational(77.into(), c.orbits[0].as_rational().unwrap().1.clone())));
}
