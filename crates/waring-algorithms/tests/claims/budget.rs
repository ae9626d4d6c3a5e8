//! The bound on the error that is asked for is the one that is reached.

use waring_algorithms::{Check, Engine, Settings, decide, decompose, minimise, rank, verify};
use waring_arith::{ErrorBound, Integer, Sampler};
use waring_poly::{BlackBox, Closure, Form};

use crate::plant::*;

fn inputs(s: &mut Sampler) -> Vec<Form> {
    let mut inputs: Vec<Form> = FAILURES.map(|reason| failing(s, reason, 0, 1, 3).0).into();
    inputs.push(orbits(s, &[vec![1, 1], vec![-2, 0, 1]], 1, 4, 3));
    inputs.push(orbits(s, &[vec![1, 1], vec![2, 1]], 1, 2, 3));
    inputs
}

#[test]
fn a_huge_sample_set_does_not_overstate_the_check_of_the_terms() {
    let s = &mut Sampler::new(0);
    let f = orbits(s, &[vec![-2, 0, 1]], 0, 3, 3);
    let mut settings = settings(Engine::Paper);
    settings.sample_size = Some(Integer::from(1) << 300);
    assert_eq!(decompose(&f, &settings, s).unwrap().verdict.error, ErrorBound::power_of_two(64));
}

/// Small points and primes make each trial worth few bits, so a share that is spent twice shows.
#[test]
fn every_command_stays_within_any_budget() {
    let s = &mut Sampler::new(0);
    for form in inputs(s) {
        let opaque = Closure::batched(form.variables(), form.degree(), |x| form.evaluate(x));
        for f in [&form as &dyn BlackBox, &opaque] {
            for bits in [10, 33, 64, 150] {
                let s = &mut s.fork().with_sizes(32, 16);
                let mut settings: Settings = settings(Engine::Fast);
                settings.error_bits = bits;
                let outcome = decompose(f, &settings, s).unwrap();
                let checked = match verify(f, &outcome, bits, s).unwrap() {
                    Check::Holds(error) => error,
                    Check::Proved => ErrorBound::proved(),
                    failure => panic!("{failure:?}"),
                };
                let errors = [
                    outcome.verdict.error,
                    checked,
                    decide(f, &settings, s).unwrap().1.error,
                    minimise(f, &settings, s).unwrap().error,
                    rank(f, &settings, s).unwrap().error,
                ];
                assert!(errors.iter().all(|error| *error <= ErrorBound::power_of_two(bits)));
            }
        }
    }
}
