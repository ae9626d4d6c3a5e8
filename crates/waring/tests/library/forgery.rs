//! A result of each kind is altered in each key, and put beside other inputs.

use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::sample::Index;
use serde_json::{Value, json};
use waring::rug::Float;
use waring::rug::ops::Pow;
use waring::{Check, Format, Integer, Options, Over, Polynomial, Rational, ReadOptions, Saved};

struct Sample {
    text: &'static str,
    f: Polynomial<'static>,
    result: Value,
}

const DIGITS: u32 = 12;

/// The name a stands for the cube root of 2, and a list in brackets for moments.
fn read(text: &str) -> Polynomial<'static> {
    let mut options = ReadOptions::new().moments(text.starts_with('['));
    if text.contains("a*") {
        options = options.field(waring::read_number_field("a^3 - 2", "1.26").unwrap());
    }
    Polynomial::read(text, &options).unwrap()
}

/// No two inputs are equal, and each has all its variables essential.
static SAMPLES: LazyLock<Vec<Sample>> = LazyLock::new(|| {
    let options = Options::new().seed(1).digits(DIGITS).certificate(true);
    let mut samples = Vec::new();
    for (text, command) in [
        ("2*x^3 + 12*x*y^2 + z^3/7", "C"),
        ("x^4 + 12*x^2*y^2 + 4*y^4 - 3*z^4", "C"),
        ("(x + 1)^3 + (x - 2)^3", "C"),
        ("x^2 + 3*x*y - y^2", "C"),
        ("3*x - 2*y", "C"),
        ("(x + I*y)^4 + 3*y^4", "C"),
        ("(x + a*y)^3 - a*y^3", "C"),
        ("RootSum(t^5 - t - 1, Lambda(t, (v + t*w + t^2*x + t^3*y + t^4*z)^3))", "C"),
        ("x^3 - 3*x*y^2", "R"),
        ("x^3 + 9*x*y^2", "Q"),
        ("x*y*z", "C"),
        ("x^2*y", "C"),
        ("x*u^2 + y*u*v + z*v^2", "C"),
        ("x^3*y^2", "rank"),
        ("x^5 + y^5 + z^5 + (x + y + z)^5", "rank"),
        ("x^5 + 3*x^3*y^2 - x*y^4 + 2*y^5", "rank"),
        ("x^2*y + x*z^2", "rank"),
        ("x*y*z + 2*w^3", "rank"),
        ("x^2*y^2", "real rank"),
        ("x^2*y + (x - z)^3", "split"),
        ("x*y*z + w^2 + 5", "split"),
        ("[2, 1, 1/2, 5/4]", "C"),
        ("[1+I, 2, 3*I, 4]", "C"),
        ("[2, 0, 2/3, 0, 2/5, 0]", "rank"),
    ] {
        let f = read(text);
        let over = |over| waring::decompose(&f, &options.clone().over(over)).unwrap();
        let json = match command {
            "C" => over(Over::Complex).render(Format::Json),
            "R" => over(Over::Real).render(Format::Json),
            "Q" => over(Over::Rational).render(Format::Json),
            "split" => waring::split(&f, &options).unwrap().render(Format::Json),
            "real rank" => {
                waring::rank(&f, &options.clone().over(Over::Real)).unwrap().render(Format::Json)
            }
            _ => waring::rank(&f, &options).unwrap().render(Format::Json),
        };
        samples.push(Sample { text, f, result: serde_json::from_str(&json).unwrap() });
    }
    samples
});

/// A result that cannot be read is refused, which is not to be fooled.
fn passes(f: &Polynomial, result: &Value) -> bool {
    let Ok(saved) = Saved::from_json(result.to_string()) else { return false };
    matches!(waring::verify(f, &saved, &Options::new()), Ok(Check::Proved | Check::Holds(_)))
}

fn with(result: &Value, pointer: &str, value: Value) -> Value {
    let mut altered = result.clone();
    *altered.pointer_mut(pointer).unwrap() = value;
    altered
}

/// The JSON pointer of each number and each truth value.
pub(crate) fn leaves(value: &Value, at: String) -> Vec<String> {
    match value {
        Value::Array(items) => items
            .iter()
            .enumerate()
            .flat_map(|(k, item)| leaves(item, format!("{at}/{k}")))
            .collect(),
        Value::Object(members) => {
            members.iter().flat_map(|(key, item)| leaves(item, format!("{at}/{key}"))).collect()
        }
        Value::String(text) if text.starts_with(|c: char| c.is_ascii_alphabetic()) => vec![],
        _ => vec![at],
    }
}

/// Whether every change of this value makes the result false.
fn is_rigid(result: &Value, pointer: &str) -> bool {
    let mut free = vec!["/error_bound", "/digits", "/stopped"];
    // A kernel vector is one of many, and so is a point that singles out a root.
    if result["reason"] == "singular_hessian" {
        free.push("/certificate/vectors");
    }
    // So is a minor that is not 0.
    if result.get("lower_bound").is_some() {
        free.extend(["/certificate/rows", "/certificate/columns", "/certificate/directions"]);
    }
    if result["coefficient_field"]["name"].is_string() {
        free.push("/coefficient_field/near");
    }
    !free.iter().any(|key| pointer.starts_with(key))
}

fn float(text: &Value) -> Float {
    Float::with_val(256, Float::parse(text.as_str().unwrap()).unwrap())
}

/// The value at the pointer, moved up or down by a small step.
fn nudged(result: &Value, pointer: &str, sign: i32, smallness: u32) -> Value {
    match result.pointer(pointer).unwrap() {
        Value::Bool(truth) => json!(!truth),
        // An atom gains a node.
        Value::Null => json!([["0", "0"]]),
        Value::Number(n) => json!(n.as_i64().unwrap() + i64::from(sign)),
        // The written decimal is within half its promise, so this is past all of it.
        part if pointer.starts_with("/terms") || pointer.starts_with("/atoms") => {
            let z = result.pointer(pointer.rsplit_once('/').unwrap().0).unwrap();
            let modulus = float(&z[0]).hypot(&float(&z[1])).max(&Float::with_val(64, 1e-40));
            let step: Float = modulus * 1.8 * sign / Integer::from(10).pow(DIGITS);
            json!(format!("{:.40e}", float(part) + step))
        }
        exact => {
            let x: Rational = exact.as_str().unwrap().parse().unwrap();
            json!((x + Rational::from((sign, Integer::from(10).pow(smallness)))).to_string())
        }
    }
}

proptest! {
    #![proptest_config(crate::config(3))]

    #[test]
    fn no_value_can_move_by_a_small_step(up: bool, smallness in prop::sample::select(vec![0, 1, 30])) {
        for Sample { text, f, result } in SAMPLES.iter() {
            prop_assert!(passes(f, result), "{}", text);
            for pointer in leaves(result, String::new()) {
                let value = nudged(result, &pointer, if up { 1 } else { -1 }, smallness);
                let altered = with(result, &pointer, value);
                prop_assert!(!is_rigid(result, &pointer) || !passes(f, &altered), "{} {}", text, pointer);
            }
        }
    }
}

proptest! {
    #![proptest_config(crate::config(128))]

    #[test]
    fn a_result_does_not_hold_for_a_nearby_input(sample: Index, smallness in 0u32..40, variable: Index) {
        let Sample { text, f, result } = sample.get(&SAMPLES);
        let power = format!("{}^{}", variable.get(f.variables()), result["degree"]);
        let nearby = match text.strip_suffix(']').and_then(|list| list.rsplit_once(' ')) {
            Some((others, last)) => {
                let step = Rational::from((1, Integer::from(10).pow(smallness)));
                read(&format!("{others} {}]", last.parse::<Rational>().unwrap() + step))
            }
            None => read(&format!("{text} + {power}/10^{smallness}")),
        };
        prop_assert!(!passes(&nearby, result));
    }
}

#[test]
fn a_result_holds_for_no_other_input() {
    for sample in SAMPLES.iter() {
        for other in SAMPLES.iter() {
            let is_own = sample.text == other.text;
            assert_eq!(passes(&other.f, &sample.result), is_own, "{} {}", sample.text, other.text);
        }
    }
}

#[test]
fn no_key_of_another_result_can_be_added() {
    let of_other_commands = json!({
        "forms": [["1"]], "reduced": "x", "reduced_variables": ["x"],
        "residual": 0.0, "condition": 1.0, "fit": "good", "verified": true, "proved": true,
    });
    let donors = SAMPLES.iter().map(|sample| &sample.result).chain([&of_other_commands]);
    let members: Vec<_> = donors.flat_map(|donor| donor.as_object().unwrap()).collect();
    for Sample { text, f, result } in SAMPLES.iter() {
        for &(key, value) in members.iter().filter(|(key, _)| result.get(key).is_none()) {
            let mut altered = result.clone();
            altered[key] = value.clone();
            assert!(!passes(f, &altered), "{text} with {key}: {value}");
        }
    }
}

#[test]
fn the_words_of_a_result_are_checked_too() {
    let reasons =
        ["singular_hessian", "not_commuting", "not_diagonalisable", "not_real", "not_rational"];
    for Sample { text, f, result } in SAMPLES.iter() {
        let alter = |pointer, value| passes(f, &with(result, pointer, value));
        assert!(!alter("/variables/0", json!("q")), "{text}");
        if let Some(stated) = result["reason"].as_str() {
            for reason in reasons {
                assert_eq!(alter("/reason", json!(reason)), reason == stated, "{text} {reason}");
            }
        }
        if result["decomposable"] == true {
            for over in ["C", "R", "Q"] {
                assert_eq!(result["fields"][over], alter("/over", json!(over)), "{text} {over}");
            }
        }
        if result["coefficient_field"]["name"].is_string() {
            assert!(!alter("/coefficient_field/name", json!("b")));
            assert!(!alter("/coefficient_field/near", json!(["-1", "1"])));
        }
        if result["coefficient_field"]["radicands"].is_array() {
            assert!(!alter("/coefficient_field/radicands", json!(["-1", "-4"])));
        }
        if result.get("error_bound").is_some() {
            assert!(!alter("/error_bound", json!("2")) && !alter("/error_bound", json!("-1")));
        }
    }
}

#[test]
fn decimals_must_keep_exactly_their_promise() {
    let Sample { f, result, .. } = &SAMPLES[0];
    let pointer = "/terms/1/form/1";
    let root = Float::with_val(256, 2).sqrt();
    let off_by = |times: f64| {
        let error = Float::with_val(256, times) / Integer::from(10).pow(DIGITS);
        json!([format!("{:.40e}", root.clone() * (1 + error)), "0"])
    };
    for (times, holds) in
        [(0.0, true), (0.999, true), (-0.999, true), (1.001, false), (-2.0, false)]
    {
        assert_eq!(passes(f, &with(result, pointer, off_by(times))), holds, "{times}");
    }
    for garbage in ["nan", "inf", "", "1.414 213562373", "1e99999999999999999999"] {
        assert!(!passes(f, &with(result, pointer, json!([garbage, "0"]))), "{garbage}");
    }
    assert!(!passes(f, &with(result, "/terms/0/form/0/0", json!("1e-99999999999999999999"))));
    for (digits, holds) in [(0, false), (1, true), (DIGITS + 3, false), (1_000_000, false)] {
        assert_eq!(passes(f, &with(result, "/digits", json!(digits))), holds, "{digits}");
    }

    let terms = result["terms"].as_array().unwrap();
    assert!(passes(f, &with(result, "/terms", json!([terms[2], terms[0], terms[1]]))));
    assert!(!passes(f, &with(result, "/terms", json!([terms[0], terms[1], terms[1]]))));
    assert!(!passes(f, &with(result, "/terms", json!([terms[0], terms[1]]))));
    assert!(!passes(f, &with(result, "/terms", Value::Null)));
}

#[test]
fn atoms_hold_only_for_moments_and_only_as_they_are() {
    let sample = SAMPLES.iter().find(|sample| sample.text == "[2, 1, 1/2, 5/4]");
    let Sample { f, result, .. } = sample.unwrap();
    let atoms = &result["atoms"];
    assert!(passes(f, &with(result, "/atoms", json!([atoms[1], atoms[0]]))));
    assert!(!passes(f, &with(result, "/atoms", json!([atoms[0], atoms[0]]))));
    assert!(!passes(f, &with(result, "/atoms", json!([atoms[0]]))));
    assert!(!passes(f, &with(result, "/atoms/0/node", Value::Null)));
    assert!(!passes(f, &with(result, "/atoms/0/node", json!([]))));
    assert!(!passes(
        f,
        &with(result, "/atoms/0/weight", result["terms"][0]["coefficient"].clone())
    ));
    let without_digits = with(&with(result, "/digits", Value::Null), "/terms", Value::Null);
    assert!(!passes(f, &without_digits));

    let as_text = read("1/4*(2*x0 + x1)^3 + x1^3");
    assert!(passes(&as_text, &with(result, "/atoms", Value::Null)));
    assert!(!passes(&as_text, result));

    // These moments have the same form, with its variables in the other order.
    let options = ReadOptions::new().moments(true).variables(["x1", "x0"]);
    let reversed = Polynomial::read("5/4, 1/2, 1, 2", &options).unwrap();
    assert!(passes(&reversed, &with(result, "/atoms", Value::Null)));
    assert!(!passes(&reversed, result));
}
