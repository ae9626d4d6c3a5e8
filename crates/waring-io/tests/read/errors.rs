//! Where an error points, and what it shows.

use waring_io::read::{self, Error, Options, Remedy};

use crate::support::*;

fn error(text: &str) -> Error {
    read::bytes(text.as_bytes(), &Options::default()).unwrap_err()
}

#[test]
fn an_error_has_a_place_and_a_caret() {
    let error = error("# α\r\nα² + * y\r\n+ z");
    let expected =
        "line 2, column 6: expected a number, a variable or `(`, found `*`\n  α² + * y\n       ^";
    assert_eq!(error.to_string(), expected);
    let _: Box<dyn std::error::Error + Send + Sync> = error.into();
}

#[test]
fn places() {
    for (text, line, column) in [
        ("x +\n\n", 1, 4),
        ("x*(y + (z)", 1, 3),
        ("x)", 1, 2),
        ("(x]", 1, 3),
        ("x +\\\ny\\\n + @", 3, 4),
        ("x\r+ y/z", 2, 4),
        ("\u{feff}@", 1, 1),
        ("[[1, 2],\n [2, x]]", 2, 6),
        ("1 1 2\n1 a 2", 2, 3),
    ] {
        let error = error(text);
        assert_eq!((error.line(), error.column()), (Some(line), Some(column)), "{error}");
    }
    assert_eq!(error("").line(), None);
}

#[test]
fn the_excerpt_of_a_long_line_is_short() {
    let half = "x*y + ".repeat(200_000);
    let error = error(&format!("{half}@{half}"));
    assert_eq!(error.column(), Some(half.len() + 1));
    assert!(error.to_string().len() < 200, "{error}");
}

#[test]
fn controls_never_reach_a_message() {
    for c in ['\x1b', '\x07', '\u{9b}', '\u{202e}', '\u{2066}', '\u{200f}', '\u{61c}'] {
        let declared = read::text("x", &declare(&format!("x{c}"))).unwrap_err();
        let texts =
            [format!("x{c}y"), format!("x + @ # {c}"), format!("\\{c}"), format!("[1, {c}]")];
        for error in texts.iter().map(|text| error(text)).chain([declared]) {
            assert!(!error.to_string().contains(c), "{error:?}");
        }
    }
}

#[test]
fn advice_is_a_remedy_and_names_no_flag() {
    let names = |list: &str| list.split(',').map(String::from).collect();
    for (text, declared, remedy) in [
        ("x3+y3", "", Remedy::DeclareOneOf(vec![names("x,y"), names("x3,y3")])),
        ("x*z", "x,y", Remedy::AddVariable("z".into())),
        ("x", "x,x", Remedy::Declare),
        ("pi*x", "", Remedy::Declare),
        ("f(x + y)", "", Remedy::Declare),
        ("x^2 + x(2)", "", Remedy::Declare),
        ("re^2 + im^2", "", Remedy::Declare),
        ("[1, 2]", "x", Remedy::Declare),
        ("[[1, 2], [3, 4]]", "", Remedy::Symmetrise),
        ("[[1, 0.33], [0.333, 1]]", "", Remedy::SymmetriseOrFit),
    ] {
        let error = read::bytes(text.as_bytes(), &declare(declared)).unwrap_err();
        assert_eq!(error.remedy(), Some(&remedy), "{error}");
        assert!(!error.to_string().contains("--") && !error.to_string().contains("waring"));
    }
    for text in ["xy^2 + x^3 + y^3", "xy^2", "2im*x", "1 2 1"] {
        assert!(!read(text).notes[0].contains("--"), "{text}");
    }
}
