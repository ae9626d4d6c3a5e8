//! `--moments`.

use crate::{piped, waring};

const MOMENTS: &str = "2, 5, 13, 35";

#[test]
fn atoms_are_verified_only_with_the_flag() {
    let saved = waring(&["rank", "--moments", "--json", "--digits", "9", "-e", MOMENTS]);
    assert_eq!(saved.json()["atoms"][0]["node"][0][0], "3");
    assert_eq!(piped(&["verify", "--moments", "-e", MOMENTS, "-"], &saved.out).status, 0);
    let refused = piped(&["verify", "-e", "(x0 + 3*x1)^3 + (x0 + 2*x1)^3", "-"], &saved.out);
    assert!(refused.status == 1 && refused.out.contains("--moments"), "{refused:?}");
}

#[test]
fn flags_for_other_inputs_are_refused() {
    for flags in [
        &["--symmetrise"][..],
        &["--field", "a^2 - 2", "--near", "1.4"],
        &["--oracle", "cat", "--vars", "x", "--degree", "3"],
    ] {
        waring(&[&["decompose", "--moments"], flags].concat()).assert_error("cannot be used with");
    }
    waring(&["decide", "--moments", "--vars", "x", "-e", MOMENTS]).assert_error("need 2 variables");
}
