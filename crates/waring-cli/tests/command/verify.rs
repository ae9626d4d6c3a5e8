//! `waring verify` reads its input by the user's flags alone.

use serde_json::json;

use crate::{Run, piped, waring};

const CUBE_ROOT: [&str; 4] = ["--field", "a^3 - 2", "--near", "1.26"];

fn result(arguments: &[&str]) -> String {
    waring(&[arguments, &["--json"]].concat()).out
}

fn verify(arguments: &[&str], result: &str) -> Run {
    piped(&[&["verify"], arguments, &["-"]].concat(), result)
}

#[track_caller]
fn assert_not_verified(run: Run, cause: &str) {
    assert!(run.status == 1 && run.out.starts_with("not verified"), "{run:?}");
    assert!(run.out.contains(cause) || run.err.contains(cause), "{run:?}");
}

#[test]
fn the_variables_of_a_result_do_not_steer_the_reading() {
    let sixth_power = result(&["decompose", "-e", "x^6"]);
    assert_not_verified(verify(&["-e", "x1*x2*x3"], &sixth_power), "variable x1");

    let text = "(x+I*y)^3+y^3";
    let refusal = result(&["decompose", "--certificate", "--vars", "I,x,y", "-e", text]);
    assert_not_verified(verify(&["-e", text], &refusal), "coefficient field");
    assert_eq!(verify(&["--vars", "x,I,y", "-e", text], &refusal).status, 0);

    let short = result(&["decompose", "--vars", "x,y", "-e", "x3+y3"]);
    verify(&["-e", "x3+y3"], &short).assert_error("--vars");
    assert_eq!(verify(&["--vars", "x,y", "-e", "x3+y3"], &short).status, 0);
}

#[test]
fn the_field_of_a_result_does_not_steer_the_reading() {
    let root = ["--field", "z^2 - 2", "--near", "1.4", "-e", "x*y*z"];
    let quadric = result(&[&["decompose"][..], &root].concat());
    assert_not_verified(verify(&["-e", "x*y*z"], &quadric), "--field");
    assert_eq!(verify(&root, &quadric).status, 0);
}

#[test]
fn a_number_field_can_be_named() {
    let text = ["-e", "(x + a*y)^3 - a*y^3"];
    let real = waring(&[&["decompose", "--json"][..], &CUBE_ROOT, &text].concat()).json();
    assert_eq!(real["fields"]["R"], true);
    assert_eq!(real["coefficient_field"]["near"], json!(["63/50", "0"]));
    let complex = ["decide", "--over", "R", "--field", "a^3-2", "--near", "-0.6+1.1*I"];
    assert_eq!(waring(&[&complex[..], &text].concat()).status, 1);
    waring(&["decompose", "--field", "a^2-2", "-e", "a*x"]).assert_error("--near");
    waring(&["decompose", "--field", "a^2-4", "--near", "2", "-e", "a*x"])
        .assert_error("irreducible");
}

#[test]
fn the_verdict_names_the_kind_of_result_and_what_was_computed_again() {
    for (command, text, kind, recomputed) in [
        ("decompose", "x^4 - y^4", "decomposition", "signature"),
        ("decompose", "x^2*y", "refutation", ""),
        ("rank", "x^2*y", "rank", "lower_bound"),
    ] {
        let saved = result(&[command, "-e", text]);
        let verdict = verify(&["--json", "-e", text], &saved).json();
        assert!(verdict["verified"] == true && verdict["kind"] == kind, "{verdict}");
        assert!(verdict["recomputed"].to_string().contains(recomputed));
        let words = verify(&["-e", text], &saved).out;
        assert!(words.contains(&format!("of {command}")) && words.contains(recomputed), "{words}");
    }
}

#[test]
fn a_rank_cannot_carry_the_claims_of_a_decomposition() {
    let rank = result(&["rank", "-e", "x^2*y"]);
    let forged = rank.replacen('{', r#"{"decomposable": true, "essential_variables": 7,"#, 1);
    assert_not_verified(verify(&["-e", "x^2*y"], &forged), "a result of rank has no key");
}

/// A proof needs the Hessian to be invertible, so it shows that the unused variables were left out.
#[test]
fn unused_variables_add_no_work_to_a_bare_no() {
    let mut saved = waring(&["decompose", "--json", "-e", "x*y*z"]).json();
    let unused = (0..8000).map(|i| format!("u{i}"));
    saved["variables"] = unused.chain(["z", "x", "y"].map(String::from)).collect();
    let verdict = piped(&["verify", "-e", "x*y*z", "-"], saved.to_string());
    assert!(verdict.status == 0 && verdict.out.contains("proved"), "{verdict:?}");
    assert_eq!(piped(&["verify", "-e", "x^3 + y^3 + z^3", "-"], saved.to_string()).status, 1);
}

#[test]
fn a_formula_is_checked_and_counted() {
    let formula = "$$xy = \\frac{(x + y)^2 - (x - y)^2}{4}$$";
    assert!(verify(&["-e", "x*y"], formula).out.contains("sum of 2 powers"));
    assert_not_verified(verify(&["-e", "x*y"], &formula.replace("xy", "2xy")), "does not equal");
    assert_not_verified(verify(&["-e", "x*y"], &formula.replace('4', "2")), "does not equal");
    assert_not_verified(verify(&["-e", "x1*x2"], "x_1 x_2"), "no variable `x_1`");
    let formula = &formula.replace("xy = ", "");
    let verdict = verify(&["--json", "-e", "x*y"], formula).json();
    assert!(verdict["kind"] == "formula" && verdict["proved"] == true && verdict["terms"] == 2);
    assert!(verify(&["-e", "x*y"], "{x} y").out.contains("not written as a sum of powers"));
    assert_not_verified(verify(&["-e", "2*x*y"], formula), "does not equal");
    verify(&["-e", "x*y"], "{\"format\": ").assert_error("JSON");
}

#[test]
fn a_result_may_leave_out_an_argument_that_is_never_written() {
    let saved = result(&["decompose", "-e", "x^3 + y^3"]);
    assert_eq!(verify(&["-e", "f(z, y, x) = x^3 + y^3"], &saved).status, 0);
    assert_not_verified(verify(&["-e", "f(z, y, x) = x^3 + y^3 + z"], &saved), "variable z");
}

#[test]
fn a_long_seed_replays_its_run() {
    let arguments =
        ["decompose", "--json", "--certificate", "--stats", "--error-bits", "300", "-e", "x*y*z"];
    let first = waring(&arguments).json();
    let again =
        waring(&[&arguments[..], &["--seed", first["stats"]["seed"].as_str().unwrap()]].concat());
    assert_eq!(again.json()["certificate"], first["certificate"]);
}
