//! Moments, as people save them.

use proptest::prelude::*;
use waring_io::read::{self, FloatMoments, Options};

use crate::support::{assert_is, assert_refused_with, npy, read_with, seeded};

fn options() -> Options {
    let mut options = Options::default();
    options.moments = true;
    options
}

#[track_caller]
fn floats(input: impl AsRef<[u8]>) -> FloatMoments {
    let shown = String::from_utf8_lossy(input.as_ref());
    read::float_moments(input.as_ref(), &options()).unwrap_or_else(|e| panic!("{shown}\n{e}"))
}

fn real_parts(moments: &FloatMoments) -> Vec<f64> {
    moments.values.iter().map(|[re, _]| *re).collect()
}

fn doubles(numbers: &[f64]) -> Vec<u8> {
    numbers.iter().flat_map(|x| x.to_le_bytes()).collect()
}

#[test]
fn a_list_is_read_however_it_is_spelled() {
    for text in [
        "2, 0.5, -3, 4.25",
        "2 1/2 -3 17/4",
        "m = 2, .5, -3, 4.25",
        "2\r\n0.5\r\n-3\r\n4.25\r\n",
        "\u{feff}# a comment\nmoment\n2\n0.5\n-3\n4.25",
        "Run 7\n\n\"value\"\n\"2\"\n\"0.5\"\n\"-3\"\n\"4.25\"",
        "Moments up to three\n2 0.5 -3 4.25",
        "Moments table\n0 2\n1 0.5\n2 -3\n3 4.25",
        "2;0,5;-3;4,25",
        "2\t0,5\t-3\t4,25",
        "2,00\n0,50\n-3,00\n4,25",
        "2\n\"0,5\"\n-3\n\"4,25\"",
        "m0,m1,m2,m3\n2,0.5,-3,4.25",
        "0,1,2,3\n2,0.5,-3,4.25",
        ",0,1,2,3\n0,2,0.5,-3,4.25",
        "2, 0.5,\n-3, 4.25",
        "2 0.5 -3\n4.25",
        "[2, 0.5, -3, 4.25]",
        "[\n  2,\n  \"1/2\",\n  -3,\n  4.25\n]\n",
        "{\"moments\": [2, 0.5, -3, 4.25]}",
        "Moments\nm = (2, 0.5,\n  -3, 4.25,)",
        "Out[3]= {2, 1/2, (* odd *) -3, 4.25`20}",
        "m = [2 0.5 ...\n -3 4.25]';",
        "[2; 0.5; -3; 4.25]",
        "[ 2.    0.5  -3.\n  4.25]",
        "array([ 2.  ,  0.5 , -3.  ,  4.25])",
        "m <- c(2, 0.5, -3, 4.25)",
        "[[2], [0.5], [-3], [4.25]]",
        "k,value\n3,4.25\n0,2\n2,-3\n1,0.5",
        "value;k\n2;0\n0,5;1\n-3;2\n4,25;3",
        "k,moment,remark\n0,2,mass\n1,0.5\n2,-3\n3,4.25",
        ",0\n0,2.0\n1,0.5\n2,-3.0\n3,4.25",
        "0,1\n0,2.0\n1,0.5\n2,-3.0\n3,4.25",
        "\"\",\"x\"\n\"1\",2\n\"2\",0.5\n\"3\",-3\n\"4\",4.25",
        ",t,y\n0,0.0,2\n1,0.1,0.5\n2,0.2,-3\n3,0.3,4.25",
        "0.000e+00 2.000e+00\n1.000e+00 5.000e-01\n2.000e+00 -3.000e+00\n3.000e+00 4.250e+00",
    ] {
        let moments = floats(text);
        assert_eq!(real_parts(&moments), [2.0, 0.5, -3.0, 4.25], "{text}");
        assert_eq!((moments.degree, moments.exponents), (3, vec![0, 1, 2, 3]), "{text}");
        let form = "2*a^3 + 3/2*a^2*b - 9*a*b^2 + 17/4*b^3";
        assert_is(&read_with(text, &options()), "x0 x1", form);
    }
}

#[test]
fn a_table_is_read_in_any_order() {
    let rows = [0.0, 1.0, 3.0, 0.0, 0.0, 1.0, 1.0, 0.0, 2.0];
    let columns = [0.0, 0.0, 1.0, 1.0, 0.0, 0.0, 3.0, 1.0, 2.0];
    let utf16 = "\u{feff}0\t1\t3\n0\t0\t1\n1\t0\t2".encode_utf16().flat_map(u16::to_le_bytes);
    for file in [
        b"i,j,moment\n0,1,3\n0,0,1\n1,0,2".to_vec(),
        b",i,j,m\n7,0,1,3\n3,0,0,1\n5,1,0,2".to_vec(),
        b"0,1,2\n0,1,3.0\n0,0,1.0\n1,0,2.0".to_vec(),
        b"i j m\n1 0 1 3\n2 0 0 1\n3 1 0 2".to_vec(),
        b"[(0, 1, 3), (0, 0, 1), (1, 0, 2)]".to_vec(),
        b"[0 1 3; 0 0 1; 1 0 2]".to_vec(),
        b"[0, 1, 3\n 0, 0, 1\n 1, 0, 2]".to_vec(),
        utf16.collect(),
        npy("<f8", false, "(3, 3)", &doubles(&rows)),
        npy("<f8", true, "(3, 3)", &doubles(&columns)),
    ] {
        let moments = floats(&file);
        assert_eq!(real_parts(&moments), [1.0, 2.0, 3.0]);
        assert_eq!(moments.exponents, [0, 0, 1, 0, 0, 1]);
        assert_is(&read_with(&file, &options()), "x0 x1 x2", "a + 2*b + 3*c");
    }
}

#[test]
fn moments_may_be_complex() {
    for file in [
        b"1, 2-3j, 4*I".to_vec(),
        b"1\n2 - 3i\n4i".to_vec(),
        b"[(1+0j), (2-3j), 4j]".to_vec(),
        b"[1 + 0i 2 - 3i 0 + 4i]".to_vec(),
        b"re,im\n1,0\n2,-3\n0,4".to_vec(),
        b" (0+0j) (1+0j)\n (1+0j) (2-3j)\n (2+0j) (0+4j)".to_vec(),
        npy("<c16", false, "(3,)", &doubles(&[1.0, 0.0, 2.0, -3.0, 0.0, 4.0])),
    ] {
        assert_eq!(floats(&file).values, [[1.0, 0.0], [2.0, -3.0], [0.0, 4.0]]);
        assert_is(&read_with(&file, &options()), "x0 x1", "a^2 + (4 - 6*I)*a*b + 4*I*b^2");
    }
}

#[test]
fn each_choice_leaves_a_note() {
    for (text, words) in [
        ("0.5 8\n0.75 4\n1 2", "from time 0.5 in steps of 0.25"),
        ("0 8\n2 4\n4 2", "from time 0 in steps of 2"),
        ("time,y\n1,8\n2,4\n3,2", "from time 1 in steps of 1"),
        ("0 8\n0.333 4\n0.667 2\n1 1", "count as rounded"),
        ("8\n4\n\n1\n3", "`1` is read as m2"),
        ("0\n0.5\n0.25", "pandas"),
        ("pi\n1\n2", "`pi` is read as a header"),
        ("0,5\n1,25", "not as a decimal comma"),
        ("j,i,moment\n0,0,1\n0,1,2\n1,0,3", "in the order j, i"),
        ("moment\n\n4\n2\n1", "`4` is read as m0"),
        (",1,2,3", "empty cell"),
    ] {
        let notes = floats(text).notes;
        assert!(notes.iter().any(|note| note.contains(words)), "{text}: {notes:?}");
    }
    for text in ["1, 2, 3", "moment\n1\n2", "k,value\n0,1\n1,2", "1\n\n2\n\n3"] {
        assert_eq!(floats(text).notes, [""; 0], "{text}");
    }
}

#[test]
fn a_table_may_have_units_dates_and_further_columns() {
    for text in [
        "time,y\ns,V\n0,2\n0.5,0.5\n1,-3",
        "sigma,y,t\n0.1,2,0\n0.1,0.5,0.5\n0.1,-3,1",
        "y,time\n2,0\n0.5,0.5\n-3,1",
        "t,t_err,y,remark\n0,0.1,2,on\n0.5,0.1,0.5,\n1,0.1,-3,off",
        "k,value,error\n0,2,0.1\n1,0.5,0.1\n2,-3,0.1",
        "day,value\n2024-02-28,2\n2024-02-29,0.5\n2024-03-01,-3",
        r#"[{"k": 0, "value": 2}, {"k": 2, "value": -3}, {"k": 1, "value": 0.5}]"#,
    ] {
        assert_eq!(real_parts(&floats(text)), [2.0, 0.5, -3.0], "{text}");
    }
}

#[test]
fn a_fault_is_named() {
    for (text, words) in [
        ("", "no moments"),
        ("7", "at least two"),
        ("[]", "at least two"),
        ("x^3 + y^3", "expected moments"),
        ("0 1\n1 2\n3 4", "m2 is missing"),
        ("1 5\n2 6\n3 7", "m0 is missing"),
        ("k,value\n0,1\n2,1\n4,1", "m1 is missing"),
        ("m1,m2,m3\n5,6,7", "m0 is missing"),
        ("0 1\n1 2\n1 2", "m1 is listed twice"),
        ("0 0 1\n1 0 2", "m(0,1) is missing"),
        ("0 0 1\n1 0 2\n0 1 3\n1 1 4", "m(2,0) is missing"),
        ("0 0 1\n1 0 2\n0 1 3\n1 0 2", "m(1,0) is listed twice"),
        ("0 0 1\n1 0 2\n0 1", "has length 2"),
        ("0 0 1\n1 0 2\n0 -1 3", "`-1` in row 3 is no exponent"),
        ("1,2,,4", "m2 is missing"),
        ("[1, null, 3]", "m1 is missing"),
        ("NaN\n1\n2", "m0 is missing"),
        ("y\n1.0\n\"\"\n2.0", "m1 is missing"),
        ("k,value\n0,1\n1,\n2,3", "m1 is missing"),
        ("moment\nabout 2.5\n1\n2", "neither a header nor a row"),
        ("time,value\nabout 0.5,2\n1,3\n1.5,4", "neither a header nor a row"),
        ("２．５\n1\n2", "not a finite number"),
        ("0,1,\n1,2,\n2,5", "a table, or one long row"),
        ("[1, 2 000]", "`2 000` is not a finite number"),
        ("[Fraction(1, 2), 3]", "`Fraction(1, 2)` is not a finite number"),
        ("moment\n\"\"\n1\n2", "m0 is missing"),
        ("1.O\n2\n3", "`1.O` is not a finite number"),
        ("[1. 2. ... 9.]", "m2 is missing"),
        ("0 1\n0.1 2\n0.2 3\n0.4 4\n0.5 5", "row 4 has 0.4 after 0.2"),
        ("0 1\n0.1 2\n0.201 3\n0.3 4", "row 3 has 0.201"),
        ("0.5 1\n0.5 2", "not equally spaced"),
        ("day,value\n01/02/2024,1\n02/02/2024,2", "`01/02/2024` in row 1 is not a time"),
        ("1.5 2.5 3.5\n4.5 5.5 7.5", "no exponent"),
        ("1,5, 2,5", "one number or two"),
        ("[1, 2", "not closed"),
        ("[1, 2] [3]", "more follows"),
        ("[[[1, 2]]]", "no deeper"),
        ("[{\"k\": 0, \"value\": 1}]", "at least two"),
    ] {
        assert_refused_with(text, &options(), words);
        assert!(read::float_moments(text.as_bytes(), &options()).is_err(), "{text}");
    }
    assert_refused_with(
        npy("<f8", false, "(1, 1, 2)", &doubles(&[1.0, 2.0])),
        &options(),
        "3 axes",
    );
    let with_nan = npy("<f8", false, "(2,)", &doubles(&[1.0, f64::NAN]));
    assert_refused_with(with_nan, &options(), "m1 is missing");
}

#[test]
fn the_variables_may_be_renamed() {
    let mut options = options();
    options.variables = Some(vec!["h".into(), "a".into()]);
    assert_is(&read_with("1 2 3", &options), "h a", "a^2 + 4*a*b + 3*b^2");
    assert_refused_with("0 0 1\n1 0 2\n0 1 3", &options, "need 3 variables");
}

#[test]
fn long_lists_are_read_as_floats_and_refused_as_forms() {
    const SAMPLES: usize = 100_000;
    let timed: String = (0..SAMPLES).map(|k| format!("{},{k}.5\n", k as f64 * 0.01)).collect();
    let row = "1.5+2*I, ".repeat(SAMPLES);
    for text in [timed, format!("[{row}]"), row, "0.25\n".repeat(SAMPLES)] {
        assert_eq!(floats(&text).values.len(), SAMPLES);
        let error = read::bytes(text.as_bytes(), &options()).unwrap_err();
        assert_eq!(error.limit().unwrap().max, 10_000);
    }
}

#[test]
fn a_float_need_not_hold_the_parts_of_a_fraction() {
    assert_eq!(real_parts(&floats("1, 1e400/4e400")), [1.0, 0.25]);
    let error = read::float_moments(b"1, 1e400", &options()).unwrap_err();
    assert!(error.to_string().contains("m1 is 1e400"), "{error}");
}

proptest! {
    #![proptest_config(seeded(4096))]

    #[test]
    fn no_text_panics(pieces in prop::collection::vec(prop::sample::select(PIECES), 0..14)) {
        let text = pieces.concat();
        if let Ok(moments) = read::float_moments(text.as_bytes(), &options()) {
            let dimension = moments.variables.len() - 1;
            prop_assert_eq!(moments.exponents.len(), moments.values.len() * dimension);
            prop_assert!(read::bytes(text.as_bytes(), &options()).is_ok());
        }
    }
}

const PIECES: &[&str] = &[
    "0", "1", "2", "0.5", "-", "0,", "1,", "0 ", "1 ", ",", ";", " ", "\t", "\n", "\n", "\r", "[",
    "]", "(", ")", "{", "}", "\"", "\\", "...", "#", "(*", "% ", "j", "t", "value", "re,im\n",
    "\u{a0}", "\u{2028}", "é", "m =",
];

#[test]
fn a_bare_list_that_is_not_read_as_moments_says_so() {
    let says_so = |text: &str| {
        let said = match waring_io::read::bytes(text.as_bytes(), &Default::default()) {
            Ok(input) => input.notes.join(" "),
            Err(error) => error.to_string(),
        };
        said.contains("are moments or samples")
    };
    for list in
        ["2,5,13,35", "[2, 5, 13, 35]", "2, 0, 2/3, 0", "2\n5\n1e-3\n", "[[0,1],[1,2],[2,4]]"]
    {
        assert!(says_so(list), "{list}");
    }
    for other in ["1 1 2\n2 2 3", "[[1,2],[2,1]]", "[1, 2]", "e1 +e2 +e3", "x^3 + y^3 + z^3"] {
        assert!(!says_so(other), "{other}");
    }
}

#[test]
fn a_column_that_is_named_as_an_exponent_never_numbers_the_rows() {
    let rows = "0,3,1\n1,2,3\n2,1,3\n3,0,1";
    for header in ["k1,k2,moment", "i,j,value", "e_1,e_2,m"] {
        assert_refused_with(format!("{header}\n{rows}"), &options(), "m(0,0) is missing");
    }
}
