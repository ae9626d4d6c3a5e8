//! The library as a downstream crate sees it.

mod black_boxes;
mod border;
mod cases;
mod certificates;
#[cfg(feature = "approximate")]
mod enclosure;
mod forgery;
mod formulas;
mod fuzz;
mod lists;
mod moments;
mod names;
mod notes;
mod planted;
mod prime_fields;
mod results;
mod runs;
mod saved;
mod values;
#[path = "../../examples/values.rs"]
mod values_example;
mod verification;

use waring::{BlackBox, Check, Decomposition, Options, Polynomial, Saved};

/// Seeded, so that a run in CI can be repeated. `PROPTEST_CASES` asks for a longer one.
fn config(cases: u32) -> proptest::prelude::ProptestConfig {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |text| text.parse().unwrap());
    let rng_seed = proptest::test_runner::RngSeed::Fixed(7);
    proptest::prelude::ProptestConfig { rng_seed, cases, ..Default::default() }
}

fn decompose(text: &str) -> Decomposition {
    waring::decompose(&text.parse().unwrap(), &Options::new()).unwrap()
}

fn verifies(f: &Polynomial, json: &str) -> bool {
    match Saved::from_json(json) {
        Ok(saved) => {
            !matches!(waring::verify(f, &saved, &Options::new()).unwrap(), Check::Fails(_))
        }
        Err(waring::Error::Saved(error)) if error.is_inconsistency() => false,
        Err(error) => panic!("{error}"),
    }
}

/// A black box of one's own needs nothing but the three required methods.
#[test]
fn a_type_can_be_a_black_box() {
    struct Cube;
    impl BlackBox for Cube {
        fn variables(&self) -> usize {
            1
        }
        fn degree(&self) -> u32 {
            3
        }
        fn evaluate(
            &self,
            points: &[Vec<waring::Integer>],
        ) -> Result<Vec<waring::Rational>, waring::PolynomialError> {
            Ok(points.iter().map(|x| (x[0].clone().square() * &x[0], 2).into()).collect())
        }
    }
    let result =
        waring::decompose(&Polynomial::from_black_box(["x"], Cube).unwrap(), &Options::new());
    assert!(result.unwrap().to_string().starts_with("1/2*x^3\n"));
}

/// The system allocator would take much of the time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;
