//! What `verify` takes an input to mean, and what it costs.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use waring::rug::ops::Pow;
use waring::{Check, Error, Options, Polynomial, ReadOptions, Saved};

fn saved(text: &str, variables: &[&str]) -> Saved {
    let f = Polynomial::read(text, &ReadOptions::new().variables(variables.to_vec())).unwrap();
    waring::decompose(&f, &Options::new().certificate(true).digits(8)).unwrap().into()
}

fn check(text: &str, result: &Saved) -> Check {
    waring::verify(&text.parse().unwrap(), result, &Options::new()).unwrap()
}

#[test]
fn a_result_may_reorder_variables_or_add_unused_ones() {
    for text in ["(x + 2*y)^3 + y^3", "(x + I*y + 1)^3 + y^3", "x^2*y"] {
        for variables in [&["y", "x"][..], &["w", "y", "z", "x"]] {
            let result = saved(text, variables);
            assert!(!matches!(check(text, &result), Check::Fails(_)), "{text} {variables:?}");
            let mirrored = text.replace('x', "#").replace('y', "x").replace('#', "y");
            assert!(matches!(check(&mirrored, &result), Check::Fails(_)), "{text} {variables:?}");
        }
    }
    let closure = |v: &[waring::Integer]| (v[1].clone() * 2u32 + &v[0]).pow(3);
    let f = Polynomial::from_fn(["x", "y"], 3, closure).unwrap();
    let check = |text| waring::verify(&f, &saved(text, &["y", "z", "x"]), &Options::new()).unwrap();
    assert!(matches!(check("(x + 2*y)^3"), Check::Holds(_)));
    assert!(matches!(check("(y + 2*x)^3"), Check::Fails(_)));
}

#[test]
fn a_generator_may_be_singled_out_by_any_point() {
    let read = |near| {
        let field = waring::read_number_field("a^3 - 2", near).unwrap();
        Polynomial::read("(x + a*y)^3 + y^3", &ReadOptions::new().field(field)).unwrap()
    };
    let options = Options::new().digits(5);
    let result = waring::decompose(&read("-0.6 + 1.1*I"), &options).unwrap().into();
    for (near, is_same) in [("-1+1j", true), ("I", true), ("-0.6-1.1i", false), ("5/4", false)] {
        let check = waring::verify(&read(near), &result, &options).unwrap();
        assert_eq!(check == Check::Proved, is_same, "{near}");
    }
}

#[test]
fn a_number_field_that_is_ill_defined_is_an_error() {
    for (minpoly, near, cause) in [
        ("a^2 - 4", "2", "irreducible"),
        ("a^2 - b", "1", "one variable"),
        ("2", "1", "one variable"),
        ("a - a", "1", "not 0"),
        ("a^2 - sqrt(2)", "1", "rational"),
        ("a^100000 - 2", "1", "limit"),
        ("a^2 - 2", "0", "equally near"),
        ("a^2 - 2", "b", "not a number"),
    ] {
        let message = waring::read_number_field(minpoly, near).unwrap_err().to_string();
        assert!(message.contains(cause), "{minpoly}: {message}");
    }
}

#[test]
fn results_that_are_quickly_found_are_verified() {
    let quadric = "(I + sqrt(2) + sqrt(3) + sqrt(5))*x^2";
    assert_eq!(check(quadric, &saved(quadric, &["x"])), Check::Proved);

    let terms: Vec<String> =
        (0..=45).map(|i| format!("{}*x^{i}*y^{}", i * i % 7 + 1, 45 - i)).collect();
    let binary = terms.join(" + ");
    let rank = waring::rank(&binary.parse().unwrap(), &Options::new()).unwrap();
    assert!(!matches!(check(&binary, &rank.into()), Check::Fails(_)));

    let cubes: Vec<String> = (1..=300).map(|i| format!("x{i}^3")).collect();
    let fermat = cubes.join(" + ");
    assert_eq!(check(&fermat, &crate::decompose(&fermat).into()), Check::Proved);
}

#[test]
fn verifying_can_be_cancelled_at_each_report() {
    let dense = "(u + v + w + x + y + z)^14 + (u - 2*v + 3*w - x + 2*y)^14";
    for text in [dense, "(x + sqrt(2)*y)^3 + (sqrt(2)*x - y)^3", "x^2*y", "x*u^2 + y*u*v + z*v^2"] {
        let f: Polynomial = text.parse().unwrap();
        let options = Options::new().seed(0).certificate(true).digits(5);
        let result = waring::decompose(&f, &options).unwrap().into();
        let run = |allowed: u64| {
            let seen = Arc::new(AtomicU64::new(0));
            let counter = Arc::clone(&seen);
            let hook = move |_| match counter.fetch_add(1, Relaxed) < allowed {
                true => ControlFlow::Continue(()),
                false => ControlFlow::Break(()),
            };
            (waring::verify(&f, &result, &options.clone().progress(hook)), seen.load(Relaxed))
        };
        let (check, reports) = run(u64::MAX);
        assert!(check.is_ok() && reports > 5, "{text}");
        for allowed in 0..reports {
            assert!(matches!(run(allowed).0, Err(Error::Cancelled)), "{text} {allowed}");
        }
    }
}
