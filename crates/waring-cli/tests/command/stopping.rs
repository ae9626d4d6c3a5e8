//! `rank` with a time limit, and under Ctrl-C.

use crate::{piped, waring};

/// Its terms take minutes.
const SLOW: &str = "x^2000 + x^777*y^1223 + y^2000";

#[test]
fn a_stopped_rank_says_so_and_verifies() {
    let run = waring(&["rank", "--json", "--time-limit", "0", "-e", "x*y*z"]);
    let json = run.json();
    assert_eq!((run.status, &json["stopped"], &json["upper_bound"]), (1, &true.into(), &4.into()));
    assert_eq!(piped(&["verify", "-e", "x*y*z", "-"], &run.out).status, 0);
    assert!(waring(&["rank", "--time-limit", "0.2", "-e", SLOW]).out.contains("stopped early"));

    let run = waring(&["rank", "--json", "--time-limit", "inf", "-e", "x*y*z"]);
    assert_eq!((run.status, &run.json()["stopped"]), (0, &false.into()));
    for limit in ["-1", "nan", "soon"] {
        waring(&["rank", "--time-limit", limit, "-e", "x*y*z"]).assert_error("number of seconds");
    }
}
