//! Inputs that are easily misread, and the flags that errors and notes name.

use crate::{piped, waring};

#[test]
fn an_error_names_the_flag_that_mends_it() {
    for (text, advice) in [
        ("x3+y3", "pass --vars x,y for the first reading, or pass --vars x3,y3 for the second"),
        ("x1x2x3", "pass --vars x1,x2,x3 for the first"),
        ("pi*x^3", "--vars"),
        ("f(x + y)", "--vars"),
        ("[[1, 2], [3, 4]]", "pass --symmetrise"),
        ("[[1, 0.33], [0.333, 1]]", "`waring approximate`"),
    ] {
        piped(&["decompose"], text).assert_error(advice);
    }
    waring(&["rank", "--vars", "x", "-e", "x*y"])
        .assert_error("Listing it in --vars makes it one more variable");
    waring(&["decide", "--vars", "x,x", "-e", "x"]).assert_error("--vars");
    piped(&["approximate"], "1 1 2 1\n1 2 1 5").assert_error("pass --symmetrise");
}

#[test]
fn a_note_names_its_flag() {
    for (text, flag) in [
        ("xy^2 + x^3 + y^3", "--vars"),
        ("xy^3", "--vars"),
        ("2im*x^3", "--vars"),
        ("x1+y1", "--vars"),
        ("1 1 2 1", "--symmetrise"),
    ] {
        let run = piped(&["decide"], text);
        assert!(run.err.starts_with("note:") && run.err.contains(flag), "{run:?}");
    }
}

#[test]
fn the_flag_in_an_error_gives_the_polynomial() {
    let expected = waring(&["decompose", "-e", "2*x^3 + 5*y^3"]).out;
    let printed = "(2.000e+00)*x3+(5.000e+00)*y3";
    piped(&["decompose"], printed).assert_error("pass --vars x,y ");
    assert_eq!(piped(&["decompose", "--vars", "x,y"], printed).out, expected);

    let expected = waring(&["decompose", "-e", "x1^2 + 5*x1*x2 + 4*x2^2"]).out;
    piped(&["decompose"], "1 2\n3 4").assert_error("matrix");
    assert_eq!(piped(&["decompose", "--symmetrise"], "1 2\n3 4").out, expected);
}

#[test]
fn a_spreadsheet_gives_the_result_of_its_polynomial() {
    let expected = waring(&["decompose", "-e", "5/2*x1^3 - 1250*x2^3"]).out;
    let text = "\u{feff}Cubic;;;\r\ni;j;k;value\r\n1;1;1;2,5\r\n2;2;2;-1.250,0\r\n;;;\r\n";
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(piped(&["decompose"], utf16).out, expected);
}

#[test]
fn a_result_that_looks_like_singular_reads_back() {
    for text in ["2*x2+4*x3", "2*x2+4*x3+1", "x2^1*y+y3^1", "ab^1*2", "x^2+1*ab"] {
        let minimised = waring(&["minimize", "-e", text]);
        let again = piped(&["minimize", "--json"], &minimised.out);
        let first = waring(&["minimize", "--json", "-e", text]);
        assert_eq!(again.json()["variables"], first.json()["reduced_variables"], "{text}");
    }
}
