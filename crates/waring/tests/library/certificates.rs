//! Minors that prove a lower bound on a rank.

use serde_json::{Value, json};
use waring::{Format, Note, Options, Polynomial};

use crate::verifies;

const DETERMINANT: &str = "a*e*k + b*f*g + c*d*h - c*e*g - b*d*k - a*f*h";

fn certified(text: &str) -> (Polynomial<'static>, Value) {
    let f: Polynomial = text.parse().unwrap();
    let json = waring::rank(&f, &Options::new().certificate(true)).unwrap().render(Format::Json);
    assert!(verifies(&f, &json), "{text}");
    (f, serde_json::from_str(&json).unwrap())
}

#[test]
fn a_flattening_has_a_minor_in_the_variables_of_the_input() {
    for (text, order) in [
        (DETERMINANT, 85),
        ("x^3*y + y^3*z + z^3*x", 6),
        ("sqrt(2)*(x + w)*y*z", 7),
        ("sqrt(829)*x^3 + 1", 2),
        ("x^2*y^2 + x*y + x^3 + 1 + y", 6),
    ] {
        let (_, saved) = certified(text);
        assert_eq!(saved["certificate"]["rows"].as_array().unwrap().len(), order, "{text}");
    }
}

#[test]
fn a_minor_that_does_not_prove_the_bound_is_caught() {
    let (f, saved) = certified(DETERMINANT);
    let minor = &saved["certificate"];
    for (at, value) in [
        ("/lower_bound", json!(16)),
        ("/certificate/prime", json!("1000000")),
        ("/certificate/rows/0", minor["rows"][1].clone()),
        ("/certificate/rows/0/0", json!([0, 0, 1])),
        ("/certificate/columns/0/1", json!([9])),
        ("/certificate/columns/0/1", json!([0, 0])),
        ("/certificate/directions/1", minor["directions"][0].clone()),
        ("/certificate/directions", json!([])),
    ] {
        let mut forged = saved.clone();
        *forged.pointer_mut(at).unwrap() = value;
        assert!(!verifies(&f, &forged.to_string()), "{at}");
    }
}

#[test]
fn a_bound_past_every_flattening_has_a_note_in_place_of_a_minor() {
    let result =
        waring::rank(&"x^2*y".parse().unwrap(), &Options::new().certificate(true)).unwrap();
    assert!(result.certificate().is_none() && result.remarks().contains(&Note::NoCertificate));
}
