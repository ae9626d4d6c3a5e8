//! The border rank, and the choice among atoms.

use serde_json::{Value, json};
use waring::{Border, Format, Options, Polynomial, Rank, ReadOptions};

use crate::verifies;

fn rank(f: &Polynomial) -> Rank {
    let result = waring::rank(f, &Options::new().border(true)).unwrap();
    assert!(verifies(f, &result.render(Format::Json)));
    result
}

fn border(text: &str) -> Border {
    rank(&text.parse().unwrap()).border().unwrap().clone()
}

fn moments(text: &str) -> Polynomial<'static> {
    Polynomial::read(text, &ReadOptions::new().moments(true)).unwrap()
}

#[test]
fn a_binary_form_has_an_exact_border_rank_and_a_formula_that_reads_back() {
    for (text, expected) in [
        ("x^5*y", 2),
        ("x*y^5", 2),
        ("x^6*y^2 + (x + y)^7*(x - 3*y)", 5),
        ("(x + z)^7*y + sqrt(2)*(x + y + z)^8", 3),
        ("RootSum(t^3 - 2, Lambda(t, y*(x + t*y)^12))", 6),
        ("x^7 + 3*x^6 + (x + 1)^7", 3),
    ] {
        let border = border(text);
        assert_eq!((border.lower_bound, border.upper_bound), (expected, Some(expected)), "{text}");
        assert!(border.formula.is_some(), "{text}");
    }
}

#[test]
fn only_flattenings_bound_the_border_rank_from_below() {
    for (text, expected) in [("x*y*z^4", 4), ("x^2*y + z^2*w", 4), ("x^3 + y^3 + z^3", 3), ("0", 0)]
    {
        let border = border(text);
        assert_eq!((border.lower_bound, border.upper_bound), (expected, Some(expected)), "{text}");
    }
    // Its rank is 9, and its border rank is 5.
    assert_eq!(border("x^2*u - (x + y)^2*v + y^2*w").lower_bound, 5);
}

#[test]
fn moments_get_their_closed_form() {
    let closed_form = |text| rank(&moments(text)).border().unwrap().closed_form.clone().unwrap();
    assert_eq!(closed_form("6, 12, 20, 32, 52, 88"), "2*2^k + 4*k + 4");
    assert_eq!(closed_form("0, -3, 36, -243, 1296, -6075, 26244"), "k^2*(-3)^k");
    assert_eq!(closed_form("1, 1, 1, 1, 1, 8"), "1 + 7*KroneckerDelta(k, 5)");
}

#[test]
fn a_false_border_rank_is_caught() {
    let f: Polynomial = "x^5*y".parse().unwrap();
    let saved: Value = serde_json::from_str(&rank(&f).render(Format::Json)).unwrap();
    for (key, value) in
        [("lower_bound", json!(3)), ("upper_bound", json!(1)), ("formula", json!("x^6"))]
    {
        let mut forged = saved.clone();
        forged["border"][key] = value;
        assert!(!verifies(&f, &forged.to_string()), "{key}");
    }
}

#[test]
fn finite_nodes_are_chosen_where_there_is_a_choice() {
    let triangle = "0, 0, 1/2\n1, 0, 1/6\n0, 1, 1/6\n2, 0, 1/12\n1, 1, 1/24\n0, 2, 1/12";
    for text in [triangle, "1, 0, 1, 0, 3", "1, 0, -1", "1, 0, 0, 0, 1, 0, 0"] {
        let result = rank(&moments(text));
        assert!(result.atoms().unwrap().iter().all(|atom| atom.node.is_some()), "{text}");
    }
}
