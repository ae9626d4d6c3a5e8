//! `--format` for other systems. The Python package's tests run the programs.

use crate::waring;

#[test]
fn each_system_has_its_own_sum_over_roots() {
    let sums = [
        ("pari", "trace(Mod((x + t*y + t^2*z)^3, t^3 - 2))"),
        ("Mathematica", "RootSum[Function[t, t^3 - 2], Function[t, (x + t*y + t^2*z)^3]]"),
        ("maple", "sum((x + t*y + t^2*z)^3, t = RootOf(t^3 - 2, t))"),
        ("magma", "rootsum(t^3 - 2, (x + t*y + t^2*z)^3)"),
    ];
    for (system, sum) in sums {
        let run = waring(&["decompose", "--format", system, "-e", "3x^3 + 36x*y*z + 6y^3 + 12z^3"]);
        assert!(run.status == 0 && run.out.contains(sum), "{run:?}");
    }
}

#[test]
fn a_no_is_all_comments() {
    let run = waring(&["decompose", "--format", "singular", "-e", "x*y*z"]);
    assert!(run.status == 1 && run.out.starts_with("// Not a sum"), "{run:?}");
    assert!(run.out.lines().all(|line| line.starts_with("// ")));
}

#[test]
fn a_command_without_exact_terms_is_refused() {
    for command in ["decide", "approximate", "exponentials"] {
        waring(&[command, "--format", "maple", "-e", "x^3"]).assert_error("writes exact terms");
    }
}
