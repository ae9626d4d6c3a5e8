//! Exit statuses, streams, flags and the JSON that outside programs rely on.

use std::process::{Command, Stdio};

use serde_json::json;

use crate::{WARING, piped, waring};

const SQRT2: &str = "2*x^3+12*x*y^2";

#[test]
fn the_json_of_each_command_has_its_fields() {
    let orbits =
        json!([{"minpoly": ["-2", "0", "1"], "coefficient": ["1"], "form": [["1"], ["0", "1"]]}]);
    let cases = [
        (
            &["decompose"][..],
            0,
            json!({
                "homogenised": false, "essential_variables": 2, "over": "C", "decomposable": true,
                "fields": {"C": true, "R": true, "Q": false}, "rank": 2, "orbits": orbits, "reason": null,
            }),
        ),
        (
            &["decompose", "--over", "q"],
            1,
            json!({"over": "Q", "decomposable": false, "reason": "not_rational", "orbits": null}),
        ),
        (
            &["decide", "--over", "R", "--engine", "paper"],
            0,
            json!({"over": "R", "decomposable": true}),
        ),
        (
            &["minimise"],
            0,
            json!({"essential_variables": 2, "forms": [["1", "0"], ["0", "1"]], "reduced": "2*x^3 + 12*x*y^2"}),
        ),
        (&["rank"], 0, json!({"lower_bound": 2, "rank": 2, "orbits": orbits})),
        (&["approximate"], 0, json!({"rank": 2, "fit": "good"})),
    ];
    for (command, status, expected) in cases {
        let run = piped(&[command, &["--json"]].concat(), SQRT2);
        let found = run.json();
        assert_eq!((run.status, run.err.as_str()), (status, ""));
        assert_eq!(
            (&found["format"], &found["variables"], &found["degree"]),
            (&json!(1), &json!(["x", "y"]), &json!(3))
        );
        expected
            .as_object()
            .unwrap()
            .iter()
            .for_each(|(key, value)| assert_eq!(&found[key], value, "{command:?}: {key}"));
    }
}

#[test]
fn a_no_exits_with_one() {
    const OPEN: &str = "x^3*y + y^3*z + sqrt(2)*z^3*x";
    for arguments in [
        ["decompose", "-e", "x*y*z"],
        ["decide", "-e", "-x^2*y"],
        ["rank", "-e", OPEN],
        ["split", "-e", "x*y*z"],
        ["approximate", "-e", "x^2*y"],
    ] {
        assert_eq!(waring(&arguments).status, 1, "{arguments:?}");
    }
    let bounds = waring(&["rank", "--json", "-e", OPEN]);
    assert_eq!(bounds.json().get("rank"), Some(&json!(null)));
    assert!(bounds.err.contains("--numerical"));
    assert_eq!(waring(&["rank", "--numerical", "-e", OPEN]).status, 0);
}

#[test]
fn errors_exit_with_two_and_name_their_cause() {
    waring(&["decompose", "-e", "x^3 + * y"]).assert_error("line 1, column 7");
    waring(&["decompose", "-e", "9^9^9^9*x"]).assert_error("limit");
    waring(&["decompose", "-e", "5"]).assert_error("constant");
    waring(&["decompose", "x^3"]).assert_error("use -e");
    waring(&["decompose", "--kernel", "mmx", "-e", "x"]).assert_error("portable");
    waring(&["decompose", "--oracle", "cat"]).assert_error("--degree");
    waring(&["approximate", "-e", "1e-400*x^3"]).assert_error("range of floating point");
    let decision = waring(&["decide", "--json", "-e", "x*y*z"]).out;
    piped(&["verify", "-e", "x*y*z", "-"], decision).assert_error("--certificate");
    waring(&["approximate", "-e", "x*y"]).assert_error("order");
    piped(&["verify", "-e", "x", "-"], "{").assert_error("not a result");
}

#[test]
fn a_long_number_that_looks_short_at_one_prime_does_not_cost_a_rank() {
    // The square of this number is short modulo one of the primes that this seed draws.
    let product = "(x + 3124255175*y)*(x - 3124255175*y)*z*w";
    let run = waring(&["rank", "--seed", "1", "-e", product]);
    assert!(run.status == 0 && run.out.contains("Waring rank 8"), "{run:?}");
}

#[test]
fn a_seed_replays_a_run_and_stats_count_its_work() {
    let stats = |extra: &[&str]| {
        waring(
            &[&["decompose", "--json", "--stats", "--kernel", "portable", "-e", SQRT2], extra]
                .concat(),
        )
        .json()["stats"]
            .take()
    };
    let first = stats(&[]);
    let again = stats(&["--seed", &first["seed"].to_string()]);
    for key in ["black_box_calls", "field_operations", "largest_bit_size", "primes"] {
        assert!(first[key].as_u64() > Some(0) && first[key] == again[key], "{key}");
    }
    assert!(first["kernel"] == "portable" && first["seconds"]["verdict"].is_f64());
    // Two gradients and three slices, as the paper's Algorithm 3 takes them, each from the coefficients.
    let paper = stats(&["--engine", "paper"]);
    let calls = |name: &str| {
        paper["phases"].as_array().unwrap().iter().find(|phase| phase["name"] == name).unwrap()["black_box_calls"].clone()
    };
    assert_eq!((calls("partial derivatives"), calls("slices")), (json!(2), json!(3)));
}

#[test]
fn a_single_trial_carries_the_bound_of_its_theorem() {
    let run = waring(&[
        "decide",
        "--json",
        "--engine",
        "paper",
        "--sample-size",
        "1000",
        "--seed",
        "1",
        "-e",
        "x*y*z",
    ]);
    // 1 − (1 − n(d − 1)/|S|)².
    assert_eq!(run.json()["error_bound"], "2991/250000");
}

#[test]
fn verify_accepts_a_result_for_its_input_alone() {
    let folder = tempfile::tempdir().unwrap();
    let [input, result] =
        ["f.txt", "result.json"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    for (text, other, command) in [
        (SQRT2, "2*x^3+13*x*y^2", &["decompose", "--vars", "y,x", "--digits", "9"][..]),
        (SQRT2, "x^3+y^3", &["decompose", "--over", "Q", "--certificate"]),
        ("x*y*z", "2*x*y*z", &["decide", "--certificate"]),
        ("x^2*y", "x^2*z", &["decompose", "--certificate"]),
        ("x^3*y", "x*y^3", &["rank"]),
        ("x*y*z + w^3", "x*y*z - w^3", &["split"]),
        ("x^3*y + y^3*z + z^3*x", "x^3*y + y^3*z - z^3*x", &["rank", "--numerical"]),
    ] {
        std::fs::write(&input, text).unwrap();
        std::fs::write(&result, waring(&[command, &["--json", &input]].concat()).out).unwrap();
        let run = waring(&["verify", &input, &result]);
        assert!(run.status == 0 && run.out.starts_with("verified"), "{run:?}");
        let run = waring(&["verify", "--json", "-e", other, &result]);
        assert!(run.status == 1 && run.json()["verified"] == false, "{run:?}");
    }
}

#[test]
fn saved_terms_are_a_numpy_array() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("terms.npy");
    assert_eq!(
        waring(&["approximate", "-e", "2*x^3 + 3*y^3", "--save", path.to_str().unwrap()]).status,
        0
    );
    let name = path.to_str().unwrap();
    waring(&["approximate", name, "--save", name]).assert_error("overwritten");
    let bytes = std::fs::read(&path).unwrap();
    let (header, data) = bytes.split_at(10 + usize::from(bytes[8]));
    assert!(
        header.len() % 64 == 0
            && String::from_utf8_lossy(header)
                .contains("'<f8', 'fortran_order': False, 'shape': (2, 3)")
    );
    let numbers: Vec<f64> =
        data.as_chunks().0.iter().map(|x| (f64::from_le_bytes(*x) * 1e9).round() / 1e9).collect();
    assert_eq!(numbers, [3.0, 0.0, 1.0, 2.0, 1.0, 0.0]);
}

#[test]
fn a_closed_pipe_is_no_error() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = Command::new(WARING)
        .args(["decompose", "-e", SQRT2])
        .stdout(writer)
        .stderr(Stdio::piped())
        .output()
        .unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
}

#[test]
fn help_has_examples_and_shells_get_completions() {
    assert!(waring(&["--help"]).out.contains("Examples:"));
    for shell in ["bash", "zsh", "fish"] {
        assert!(waring(&["completions", shell]).out.contains("sample-size"));
    }
}

#[test]
fn a_long_formula_is_one_line_unless_the_output_is_a_terminal() {
    let terms: Vec<String> = (1..=30).map(|i| format!("(x{i} + 2*x{})^3", i + 1)).collect();
    let run = waring(&["decompose", "-e", &terms.join(" + ")]);
    assert_eq!(run.out.lines().filter(|line| !line.starts_with('#')).count(), 1);
}
