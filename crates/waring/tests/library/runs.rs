//! The key of a run, the bound that it supports, and stopping a run.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use waring::{Check, Error, ErrorBound, Format, Options, Polynomial, Saved};

#[test]
fn the_key_is_as_long_as_the_bound_and_replays_the_run() {
    let f: Polynomial = "x*y*z".parse().unwrap();
    for (bits, key_bits) in [(1, 64), (64, 64), (65, 128), (1000, 1024)] {
        let options = Options::new().error_bits(bits).certificate(true).stats(true);
        let first = waring::decompose(&f, &options).unwrap();
        let Saved::Decomposition(saved) = Saved::from_json(first.render(Format::Json)).unwrap()
        else {
            unreachable!()
        };
        let stats = saved.stats().unwrap();
        // One run in 2⁴⁰ has a shorter key.
        assert!((key_bits - 40..=key_bits).contains(&stats.key.significant_bits()));
        let replay = |options: Options| waring::decompose(&f, &options).unwrap().witness().cloned();
        assert_eq!(replay(options.clone().key(&stats.key)).as_ref(), first.witness());
        assert_eq!(replay(options.seed(stats.seed)).as_ref() == first.witness(), key_bits == 64);
    }
    assert!(matches!(waring::decide(&f, &Options::new().key(-1)), Err(Error::Usage(_))));
}

#[test]
fn no_result_claims_more_than_its_key_supports() -> Result<(), Error> {
    let f: Polynomial = "(x + y)^2*z + w^3".parse()?;
    for bits in [64, 128] {
        let options = &Options::new().error_bits(bits);
        let split = waring::split(&f, options)?;
        let Check::Holds(verified) = waring::verify(&f, &split.clone().into(), options)? else {
            unreachable!()
        };
        let Saved::Split(saved) = Saved::from_json(split.render(Format::Json))? else {
            unreachable!()
        };
        for bound in [
            waring::decompose(&f, options)?.error_bound(),
            waring::decide(&f, options)?.error_bound(),
            waring::minimize(&f, options)?.error_bound(),
            waring::rank(&f, options)?.error_bound(),
            split.error_bound(),
            saved.error_bound(),
            &verified,
        ] {
            assert_eq!(*bound, ErrorBound::power_of_two(bits));
        }
    }
    Ok(())
}

#[test]
fn a_run_stops_at_the_next_root_while_roots_are_refined() {
    const ALLOWED: usize = 50;
    let steps = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&steps);
    let options = Options::new().threads(1).digits(100_000).progress(move |progress| {
        let is_late =
            progress.phase == "complex roots" && counter.fetch_add(1, Ordering::Relaxed) >= ALLOWED;
        if is_late { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    let f = "RootSum(t^3 - 2, Lambda(t, (x + t*y + t^2*z)^3))".parse().unwrap();
    assert!(matches!(waring::decompose(&f, &options), Err(Error::Cancelled)));
    assert!(steps.load(Ordering::Relaxed) <= ALLOWED + 3);
}
