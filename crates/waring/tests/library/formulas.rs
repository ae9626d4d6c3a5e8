//! A formula is compared with its input, and its terms are counted.

use waring::rug::ops::Pow;
use waring::{Check, Options, Polynomial, ReadOptions};

fn check(f: &Polynomial, formula: &str) -> (Check, Option<usize>) {
    let found =
        waring::verify_formula(f, &f.read_formula(formula).unwrap(), &Options::new()).unwrap();
    (found.check, found.terms)
}

#[test]
fn a_true_formula_is_proved_and_counted() {
    for (f, formula, terms) in [
        ("x*y*z", r"\frac{1}{24}\left[(x+y+z)^3-(x+y-z)^3-(x-y+z)^3+(x-y-z)^3\right]", Some(4)),
        ("2*x^3 + 12*x*y^2", "(x + sqrt(2)*y)^3 + (x - sqrt(2)*y)^3", Some(2)),
        (
            "3x^3 + 36x*y*z + 6y^3 + 12z^3",
            "RootSum(t^3 - 2, Lambda(t, (x + t*y + t^2*z)^3))",
            Some(3),
        ),
        ("x^3 + sqrt(6)*y^3 + y^3", "x^3 + (1 + sqrt(2)*sqrt(3))*y^3", Some(2)),
        ("x^3 + 3*x^2 + 3*x", "(x + 1)^3 - 1", Some(2)),
        ("(x + y)^4", "((2*x + 2*y)^2)^2/16", Some(1)),
        ("x + y + 1", "x + (y + 1)", Some(1)),
        ("x - x", "0", Some(0)),
        ("4*x*y", "(x + y + t)^2 - (x - y + t)^2 - (t + y)^2 + (t - y)^2", Some(4)),
        ("x^2 - y^2", "(x + y)*(x - y)", None),
        ("x^2", "((x + 1)^3 - x^3 - 3*x - 1)/3", None),
        ("(x^2 + 1)^2", "(x^2 + 1)^2", None),
    ] {
        assert_eq!(check(&f.parse().unwrap(), formula), (Check::Proved, terms), "{formula}");
    }
}

#[test]
fn a_false_formula_fails() {
    let f = "2*x^3 + 12*x*y^2".parse().unwrap();
    for formula in [
        "(x + sqrt(2)*y)^3 + (x + sqrt(2)*y)^3",
        "(x + 1.41421356*y)^3 + (x - 1.41421356*y)^3",
        "2*x^3 + 12*x*y^2 + 1/10^100",
        "2*x^3 + 12*x*z^2",
        "2*x^3 + 12*x*y^2 + y",
        "0",
    ] {
        assert!(matches!(check(&f, formula).0, Check::Fails(_)), "{formula}");
    }
}

#[test]
fn what_cannot_be_expanded_is_tested_at_random_points() {
    let power = "(a + 2*b + 3*c + 4*d + 5*e + 6*f)^500";
    let f = power.parse().unwrap();
    let scaled = "(2*a + 4*b + 6*c + 8*d + 10*e + 12*f)^500/2^500";
    assert!(matches!(check(&f, scaled), (Check::Holds(_), Some(1))));
    assert!(matches!(check(&f, &format!("{scaled} + a")).0, Check::Fails(_)));

    let opaque = Polynomial::from_fn(["x", "y"], 5, |v| (v[0].clone() - &v[1]).pow(5)).unwrap();
    assert!(matches!(check(&opaque, "-(y - x)^5"), (Check::Holds(_), Some(1))));
    for wrong in ["(y - x)^5", "(x - y)^4", "(x - y + 1)^5", "(x - I*y)^5", "3", "(x - z)^5"] {
        assert!(matches!(check(&opaque, wrong).0, Check::Fails(_)), "{wrong}");
    }
}

#[test]
fn the_text_of_a_result_is_such_a_formula() {
    let field = waring::number_field("a", [-2, 0, 0, 1], [1.26, 0.0]).unwrap();
    for (text, options) in [
        ("x^2*y^2*z^2", ReadOptions::new()),
        ("x^5 + 3*x*y^4 + I*y^5", ReadOptions::new()),
        ("x^3*y + 1", ReadOptions::new()),
        ("x^2*y + a*y^3", ReadOptions::new().field(field)),
    ] {
        let f = Polynomial::read(text, &options).unwrap();
        let result = waring::rank(&f, &Options::new()).unwrap();
        assert_eq!(
            check(&f, &result.to_string()),
            (Check::Proved, result.upper_bound()),
            "{result}"
        );
    }
}
