//! `approximate`.

use serde_json::Value;

use crate::{piped, waring};

/// The example of Kofidis and Regalia, in *On the best rank-1 approximation of higher-order
/// supersymmetric tensors*.
const KOFIDIS_REGALIA: &str = "\
    1 1 1 1 0.2883\n1 1 1 2 -0.0031\n1 1 1 3 0.1973\n1 1 2 2 -0.2485\n1 1 2 3 -0.2939\n\
    1 1 3 3 0.3847\n1 2 2 2 0.2972\n1 2 2 3 0.1862\n1 2 3 3 0.0919\n1 3 3 3 -0.3619\n\
    2 2 2 2 0.1241\n2 2 2 3 -0.3420\n2 2 3 3 0.2127\n2 3 3 3 0.2727\n3 3 3 3 -0.3054";

#[track_caller]
fn assert_real_near(number: &Value, expected: f64, within: f64) {
    let re: f64 = number[0].as_str().unwrap().parse().unwrap();
    assert!((re - expected).abs() <= within && number[1] == "0", "{number}");
}

#[test]
fn the_best_real_term_is_found_from_every_seed() {
    for seed in ["0", "1", "2", "3", "4", "5"] {
        for (flags, weight) in [(&["--over", "r"][..], -1.09535), (&["--positive"], 0.88932)] {
            let command = [&["approximate", "--json", "--rank", "1", "--seed", seed], flags];
            let result = piped(&command.concat(), KOFIDIS_REGALIA).json();
            assert_real_near(&result["terms"][0]["coefficient"], weight, 1e-5);
        }
    }
}

#[test]
fn requests_that_cannot_be_met_are_refused() {
    let fit = |flags: &[&str]| waring(&[&["approximate", "-e", "x^3 + I*y^3"], flags].concat());
    fit(&["--over", "R"]).assert_error("not real");
    fit(&["--over", "Q"]).assert_error("possible values");
    fit(&["--over", "C", "--positive"]).assert_error("does not go with");
    fit(&["--rank", "5"]).assert_error("limit of 4");
}

#[test]
fn a_family_of_fits_is_said_to_be_one() {
    let command = ["approximate", "--rank", "4", "-e", "x*y*z"];
    let text = waring(&command);
    assert!(text.status == 0 && text.out.contains("not unique"), "{text:?}");
    assert_eq!(waring(&[&command[..], &["--json"]].concat()).json()["unique"], false);
}

#[test]
fn text_leaves_out_rounding_and_nothing_else() {
    let formula = |f| waring(&["approximate", "-e", f]).out.lines().next().unwrap().to_owned();
    let clean = formula("(x + 2*y)^3 + (y - 3*z)^3 + 5*x^3");
    assert_eq!(clean.matches(['x', 'y', 'z']).count(), 5, "{clean}");
    let faint = formula("(x + 2*y + 1e-11*z)^3 + (y - 3*z)^3 + 5*x^3");
    assert_eq!(faint.matches(['x', 'y', 'z']).count(), 6, "{faint}");
}

#[test]
fn samples_give_weights_and_nodes() {
    let mut file = "Decay of a sample\ntime;value\n".to_owned();
    for k in 0..30 {
        let value = 2.0 * 0.5_f64.powi(k) + 0.25 * (-0.9_f64).powi(k);
        file += &format!("{k};{value:.12}\n").replace('.', ",");
    }
    let result = piped(&["approximate", "--moments", "--json"], &file).json();
    assert_eq!(result["rank"], 2);
    for (j, (weight, node)) in [(2.0, 0.5), (0.25, -0.9)].into_iter().enumerate() {
        assert_real_near(&result["atoms"][j]["weight"], weight, 1e-10);
        assert_real_near(&result["atoms"][j]["node"][0], node, 1e-10);
    }
    let text = waring(&["approximate", "--moments", "-e", "1, 2, 4, 8, 16, 39"]);
    assert!(text.out.contains("weight") && text.out.contains("no finite node"), "{text:?}");
}

/// Twelve fourth powers in 16 variables are past the size that is expanded exactly.
#[test]
fn a_large_sum_of_powers_gives_what_its_expansion_does() {
    let mut powers = Vec::new();
    for j in 1..=12_i32 {
        let entry = |i: i32| format!("{}/7*x{i}", (i * i * j + i * j * j * j) % 19 - 9);
        let linear_form: Vec<String> = (1..=15).map(entry).collect();
        powers.push(format!("({j} + I)/3*({} + sqrt(2))^4", linear_form.join(" + ")));
    }
    let sum = powers.join(" - ") + " + 0.001*x1*x2^2";
    // A product of two sums is not a sum of powers, and terms that cancel are not trusted.
    let expanded = format!("{sum} + (x1 + 1)*(x2 + 1) - (x1 + 1)*(x2 + 1)");
    let cancelling = format!("{sum} + 10^20*(x1 + x2/3)^4 - 10^20/81*(3*x1 + x2)^4");

    let residual = |f: &str| {
        let result = piped(&["approximate", "--json", "--rank", "12"], f).json();
        result["residual"].as_f64().unwrap()
    };
    let exact = residual(&expanded);
    assert!(1e-9 < exact && exact < 1e-5, "{exact}");
    for f in [sum, cancelling] {
        assert!((residual(&f) / exact - 1.0).abs() < 1e-6);
    }
}

const DECAY: &str = "1.013, 0.509, 0.238, 0.131, 0.071, 0.019, 0.011, 0.016";

#[test]
fn noisy_samples_lead_with_atoms_rounded_to_their_errors() {
    let text = waring(&["approximate", "--moments", "-e", DECAY]);
    let lines: Vec<&str> = text.out.lines().collect();
    assert_eq!(
        (text.status, lines[0], lines[2]),
        (0, "# The atoms:", "#   1.0139 ± 0.0091  0.4965 ± 0.0061")
    );

    let result = waring(&["approximate", "--moments", "--json", "-e", DECAY]).json();
    let error = result["atoms"][0]["node_error"].as_f64().unwrap();
    assert!((error - 0.0061).abs() < 1e-4 && result["terms"][0]["form_error"] == error);
    assert!((result["noise"].as_f64().unwrap() - 0.0094).abs() < 1e-4);
    let p_value = |k: usize| result["ladder"][k]["p_value"].as_f64();
    assert!(p_value(0).is_none() && p_value(1).unwrap() < 0.01 && p_value(2).unwrap() > 0.01);
}

#[test]
fn sigma_comes_from_a_flag_or_a_column() {
    let rows = DECAY.split(", ").enumerate().map(|(k, y)| format!("{k},{y},0.02\n"));
    let table = format!("k,value,sigma\n{}", rows.collect::<String>());
    let by_column = piped(&["approximate", "--moments", "--json"], &table).json();
    let by_flag =
        waring(&["approximate", "--moments", "--json", "--sigma", "0.02", "-e", DECAY]).json();
    let error = |result: &Value| result["atoms"][0]["weight_error"].as_f64().unwrap();
    assert!(
        (error(&by_column) - 0.0195).abs() < 5e-4
            && (error(&by_flag) - error(&by_column)).abs() < 1e-9
    );

    piped(&["approximate", "--moments", "--sigma", "1"], &table).assert_error("given twice");
    piped(&["approximate", "--moments"], table.replace("509,0.02", "509,0"))
        .assert_error("m1 has the sigma `0`");
    waring(&["approximate", "--sigma", "-1", "-e", "x^3"]).assert_error("must be positive");
    waring(&["approximate", "--false-alarm", "1", "-e", "x^3"]).assert_error("between 0 and 1");
}

#[test]
fn noise_alone_has_no_term() {
    let text =
        waring(&["approximate", "--moments", "-e", "0.3, -1.1, 0.2, 0.9, 1.4, -0.2, -0.6, 0.8"]);
    assert!(
        text.status == 1 && text.out.contains("Rank 0") && text.out.contains("no term stands out")
    );
}

#[test]
fn the_condition_of_moments_is_capped_too() {
    let command = ["approximate", "--moments", "--json", "--rank", "3", "-e", "1, 2, 3, 5, 7"];
    assert_eq!(waring(&command).json()["condition"], 1e7);
}

#[test]
fn what_a_fit_leaves_of_an_exact_polynomial_is_no_noise() {
    let text = waring(&["approximate", "-e", "x^3 + y^3 + z^3 + (x + y + z)^3"]);
    assert!(text.status == 1 && text.out.contains("the input is exact"), "{text:?}");
    let missed = waring(&["approximate", "--json", "--tolerance", "1e-9", "-e", "x*y*z"]).json();
    assert_eq!((&missed["rank"], &missed["fit"]), (&3.into(), &"poor".into()));
}
