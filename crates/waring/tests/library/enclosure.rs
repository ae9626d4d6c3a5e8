//! Numerical terms are accepted only with a proof that exact ones lie next to them.

use serde_json::{Value, json};
use waring::{Format, Options, Over, Polynomial, Rational};

use crate::verifies;

const KLEIN: &str = "x^3*y + y^3*z + z^3*x";

fn numerical(text: &str, over: Over) -> (Polynomial<'static>, Value) {
    let f = text.parse().unwrap();
    let result = waring::rank(&f, &Options::new().numerical(true).over(over)).unwrap();
    (f, serde_json::from_str(&result.render(Format::Json)).unwrap())
}

fn number(text: &Value) -> Rational {
    text.as_str().unwrap().parse().unwrap()
}

/// The result with one exact number of its first block changed.
fn altered(result: &Value, pointer: &str, change: impl Fn(Rational) -> Rational) -> String {
    let mut result = result.clone();
    let value = result.pointer_mut(&format!("/enclosure/blocks/0/{pointer}")).unwrap();
    *value = json!(change(number(value)).to_string());
    result.to_string()
}

#[test]
fn a_fit_settles_forms_that_exact_terms_do_not() {
    for (text, over, rank) in [
        (KLEIN, Over::Complex, 6),
        ("x^3*y + y^3*z + sqrt(2)*z^3*x + I*x^2*y^2", Over::Complex, 6),
        ("x^3*y + y^3*z + z^3*x + (x + w)^4", Over::Complex, 7),
        ("(x^2 + y^2 + z^2)^2", Over::Real, 6),
    ] {
        let (f, result) = numerical(text, over);
        assert_eq!(result["rank"], rank, "{text}");
        assert_eq!(result["terms"].as_array().unwrap().len(), rank, "{text}");
        assert!(result.get("orbits").is_none() && verifies(&f, &result.to_string()), "{text}");
    }
}

/// The enclosed terms have no parameter to spare, so only the exact summand shows a family.
#[test]
fn uniqueness_is_computed_again_around_the_enclosure() {
    let (f, mut result) = numerical("(x^2+y^2+z^2)^4 + x^7*y + y^7*z + u^4*v^4", Over::Complex);
    assert!(result["unique"] == false && verifies(&f, &result.to_string()));
    result["unique"] = json!(true);
    assert!(!verifies(&f, &result.to_string()));
}

#[test]
fn an_enclosure_that_was_moved_or_shrunk_is_rejected() {
    let (f, result) = numerical(KLEIN, Over::Complex);
    let block = &result["enclosure"]["blocks"][0];
    let radius = number(&block["radius"]);
    assert!(verifies(&f, &altered(&result, "radius", |radius| radius / 2)));
    assert!(!verifies(&f, &altered(&result, "radius", |radius| radius >> 400)));
    assert!(!verifies(&f, &altered(&result, "radius", |_| 0.into())));
    // It then holds a solution still, but the decimals are no longer certified.
    assert!(!verifies(&f, &altered(&result, "radius", |_| (1, 1u64 << 40).into())));

    // Each step is far below the last digit of the decimals, so only Krawczyk's test sees it.
    for position in block["free"].as_array().unwrap().iter().map(|i| i.as_u64().unwrap()) {
        for part in 0..2 {
            let pointer = format!("centres/{}/{}/{part}", position / 4, position % 4);
            assert!(!verifies(&f, &altered(&result, &pointer, |x| x + radius.clone() * 2)));
            assert!(verifies(&f, &altered(&result, &pointer, |x| x + (radius.clone() >> 40))));
        }
    }
}

#[test]
fn an_enclosure_of_another_form_is_rejected() {
    let (f, result) = numerical(KLEIN, Over::Complex);
    let tiny = Rational::from(1) >> 1000;
    assert!(!verifies(&f, &altered(&result, "tensor/0/0", |x| x + &tiny)));
    assert!(!verifies(&f, &altered(&result, "forms/0/1/0", |x| x + &tiny)));
    assert!(!verifies(&format!("{KLEIN} + x^4/10^60").parse().unwrap(), &result.to_string()));
}

#[test]
fn only_real_centres_prove_real_terms() {
    let (f, mut result) = numerical("(x^2 + y^2 + z^2)^2", Over::Real);
    let nudge = |x| x + (number(&result["enclosure"]["blocks"][0]["radius"]) >> 40);
    result = serde_json::from_str(&altered(&result, "centres/0/0/1", nudge)).unwrap();
    let saved = waring::Saved::from_json(result.to_string()).unwrap();
    let check = waring::verify(&f, &saved, &Options::new()).unwrap();
    assert_eq!(check, waring::Check::Fails("a term is not real".into()));
}

/// ((x + εy)³ − x³)/3ε is as near to x²y as one likes, and no two cubes add up to that.
#[test]
fn two_terms_that_nearly_give_a_tangent_are_rejected() {
    let f = "x^2*y".parse().unwrap();
    for (smallness, bits) in
        [(20u32, 10u32), (20, 100), (40, 50), (100, 80), (300, 100), (300, 1000)]
    {
        let epsilon = Rational::from(1) >> smallness;
        let weight = epsilon.clone().recip() / 3u32;
        let real = |x: &Rational| json!([x.to_string(), "0"]);
        let decimal = |x: &Rational| json!([format!("{:e}", x.to_f64()), "0"]);
        let terms = [[weight.clone(), 1.into(), epsilon], [-weight, 1.into(), 0.into()]];
        let centres: Vec<_> = terms.iter().map(|term| term.each_ref().map(real)).collect();
        let decimals = terms
            .each_ref()
            .map(|[w, a, b]| json!({"coefficient": decimal(w), "form": [decimal(a), decimal(b)]}));
        let claim = json!({
            "format": 1, "variables": ["x", "y"], "homogenised": false, "degree": 3, "over": "C",
            "lower_bound": 2, "lower_bound_by": "essential_variables", "upper_bound": 2, "rank": 2,
            "digits": 1, "terms": decimals,
            "enclosure": {"orbits": [], "blocks": [{
                "forms": [[["1"], ["0"]], [["0"], ["1"]]], "tensor": [["0"], ["1/3"], ["0"], ["0"]],
                "centres": centres, "free": [0, 2, 3, 5],
                "radius": (Rational::from(1) >> bits).to_string(),
            }]},
        });
        let saved = waring::Saved::from_json(claim.to_string()).unwrap();
        let check = waring::verify(&f, &saved, &Options::new()).unwrap();
        assert!(
            matches!(&check, waring::Check::Fails(why) if why.contains("Krawczyk")),
            "{check:?}"
        );
    }
}
