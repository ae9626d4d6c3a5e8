//! The flags, the output and the errors of `exponentials`.

use std::fs;

use crate::{Run, piped, waring};

/// Two channels with a decay of rate 0.5, one over a constant, rounded to four places.
fn table(header: &str) -> String {
    let row = |k: i32| {
        let t = f64::from(k) / 2.0;
        let decay = (-0.5 * t).exp();
        format!("{t},{:.4},{:.4}\n", 1.0 + 3.0 * decay, -2.0 * decay)
    };
    format!("{header}\n{}", (0..20).map(row).collect::<String>())
}

fn fit(flags: &[&str], input: &str) -> Run {
    piped(&[&["exponentials"], flags].concat(), input)
}

#[track_caller]
fn assert_pair(pair: &serde_json::Value, wanted: f64) {
    let [value, error] = [0, 1].map(|k| pair[k].as_f64().unwrap());
    assert!((value - wanted).abs() < 4.0 * error && error < 1e-3, "{pair} is not {wanted}");
}

#[test]
fn channels_share_a_rate() {
    let run = fit(&["--constant", "--json"], &table("t,a,b"));
    let json = run.json();
    assert_eq!((run.status, json["modes"].as_array().unwrap().len()), (0, 1), "{run:?}");
    assert_pair(&json["modes"][0]["rate"], 0.5);
    assert_pair(&json["modes"][0]["amplitudes"][0], 3.0);
    assert_pair(&json["modes"][0]["amplitudes"][1], -2.0);
    assert_pair(&json["baselines"][0][0], 1.0);
    assert_eq!(json["origin"], 0.0);
}

#[test]
fn a_part_of_the_data_can_be_chosen() {
    let spoiled = table("t,a,b") + "10,7,7\n";
    let json = fit(&["--json", "--columns", "b", "--from", "6", "--to", "9.5"], &spoiled).json();
    assert_eq!((&json["channels"][0], &json["origin"]), (&"b".into(), &6.0.into()));
    assert_pair(&json["modes"][0]["amplitudes"][0], -2.0 * (-3.0_f64).exp());

    let dated = "2024-02-27,0\n2024-02-28,8\n2024-02-29,4\n2024-03-01,2\n2024-03-02,1\n";
    let rate = &fit(&["--json", "--from", "2024-02-28"], dated).json()["modes"][0]["rate"][0];
    assert!((rate.as_f64().unwrap() - 2_f64.ln()).abs() < 1e-12);
}

#[test]
fn a_name_from_the_file_stays_text_in_the_plot() {
    let folder = tempfile::tempdir().unwrap();
    let plot = folder.path().join("fit.svg");
    let flags = ["--constant", "--plot", plot.to_str().unwrap()];
    let run = fit(&flags, &table("time (<s>),<script>alert(1)</script>,a&b]]>"));
    assert_eq!(run.status, 0, "{run:?}");
    let svg = fs::read_to_string(&plot).unwrap();
    assert!(svg.contains("&lt;script&gt;") && svg.contains("a&amp;b]]&gt;"));
    assert!(!svg.contains("<script") && !svg.contains("<s>"));
}

#[test]
fn the_plot_does_not_replace_the_input() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("data.svg");
    fs::write(&path, table("t,a,b")).unwrap();
    let name = path.to_str().unwrap();
    waring(&["exponentials", name, "--plot", name]).assert_error("input");
    assert_eq!(fs::read_to_string(&path).unwrap(), table("t,a,b"));
}

#[test]
fn modes_that_merge_are_said_to() {
    let list: Vec<String> =
        (0..40).map(f64::from).map(|t| (t * (-t / 4.0).exp()).to_string()).collect();
    let run = fit(&[], &list.join("\n"));
    assert!(run.status == 1 && run.out.contains("Modes merge"), "{run:?}");
}

#[test]
fn moments_point_here_when_they_are_times() {
    for table in ["time,y\n0,8\n0.5,4\n1,2\n1.5,1\n", "time,y\n0,8\n0.5,4\n1,2\n2,0.5\n"] {
        let run = piped(&["approximate", "--moments"], table);
        assert!(run.err.contains("waring exponentials"), "{run:?}");
    }
}

#[test]
fn a_bad_request_is_refused_with_its_cause() {
    for (flags, cause) in [
        (&["--modes", "65"][..], "modes"),
        (&["--modes", "30"], "more than these values determine"),
        (&["--trend", "11"], "baseline"),
        (&["--counts"], "is negative, and so no count"),
        (&["--counts", "--sigma", "1"], "take no sigma"),
        (&["--step", "2"], "has the times"),
        (&["--step", "0"], "the step must be positive"),
        (&["--columns", "c"], "there is no column `c`: the columns are t, a, b"),
        (&["--from", "noon"], "`noon` is not a time"),
        (&["--from", "50"], "no time lies"),
    ] {
        fit(flags, &table("t,a,b")).assert_error(cause);
    }
    let row = |t: usize| format!("{t}{}\n", ",1.5".repeat(1025));
    fit(&[], &(0..4).map(row).collect::<String>()).assert_error("1024");
}
