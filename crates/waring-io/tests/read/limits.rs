//! Each limit is far off, and is named when it is passed.

use waring_io::read::{self, Options};

use crate::support::*;

#[track_caller]
fn assert_over(input: impl AsRef<[u8]>, name: &str) {
    let Err(error) = read::bytes(input.as_ref(), &Options::default()) else { panic!("{name}") };
    assert!(error.limit().is_some_and(|limit| limit.name.contains(name)), "{error}");
    assert!(error.to_string().contains(name));
}

fn nest(open: &str, inside: &str, close: &str, depth: usize) -> String {
    format!("{}{inside}{}", open.repeat(depth), close.repeat(depth))
}

#[test]
fn nesting() {
    for (open, close) in
        [("(", ")"), ("-(", ")"), ("y+x*(", ")"), ("(", "+y)^1"), (r"\frac{", "}{1}")]
    {
        read(nest(open, "x", close, 50_000));
    }
    read(nest("(", "x", ")", 100_000));
    assert_eq!(read(nest("[", "1", "]", 100_000)).variables, ["x1"]);
    for (open, close) in [("(", ")"), ("1^", ""), ("√", ""), ("- ", ""), ("[", "]")] {
        assert_over(nest(open, "1", close, 100_002), "nesting");
    }
}

#[test]
fn variables_and_names() {
    let sum = |n: usize| (0..n).map(|i| format!("x{i}^3")).collect::<Vec<_>>().join("+");
    assert_eq!(read(sum(8192)).variables.len(), 8192);
    assert_over(sum(8193), "number of variables");
    assert_over("x".repeat(256), "name");
    assert_over("1 1 99999999999999999999999 1", "number of variables");
}

#[test]
fn degree() {
    read("x^1000000 + (x + y)^1000000");
    for text in [
        "x^1000001",
        "x^99999999999999999999",
        "((x + y)^9999)^9999",
        "((x^99)^9999)^9999",
        "x^600000*y^600000",
        "x⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹",
    ] {
        assert_over(text, "degree");
    }
}

#[test]
fn numbers() {
    read(format!("{}*x + 1e5000000*y", "7".repeat(1_000_000)));
    assert_over(format!("{}*x", "7".repeat(10_000_001)), "digits");
    for text in ["1e999999999999*x", "1.0e-99999999999999999999999*x", "[1e999999999999]"] {
        assert_over(text, "digits");
    }
    for text in ["9^9^9^9*x", "((9^999)^999)^999", "(10^1000*x + y)^1000000"] {
        assert_over(text, "size in bits");
    }
}

#[test]
fn work_on_constants() {
    // Powers of two cost as much of the allowance as others, and far less time.
    assert_over("2^16000000*x + ".repeat(5000) + "y", "work on constants");
}

#[test]
fn a_spent_allowance_is_an_error_wherever_the_constant_stands() {
    for term in ["x/2^16000000", "x^(0*2^16000000)", "RootSum(t - 2^16000000, Lambda(t, x))"] {
        assert_over(format!("{term} + ").repeat(5000) + "y", "work on constants");
    }
}

#[test]
fn counts_of_parts() {
    let sum = |n: usize, term: fn(usize) -> String| (0..n).map(term).collect::<Vec<_>>().join("+");
    assert_over("(x+y)".repeat(600_000), "unexpanded factors");
    assert_over(sum(20_000, |k| format!("sqrt({k})*x")), "square roots");
    assert_over(sum(600_000, |k| format!("xy{k}")), "run-together names");
}

#[test]
fn shapes() {
    for shape in
        ["(100000, 100000, 100000)", "(99999999999999999999999,)", "(4294967296, 4294967296)"]
    {
        assert_over(npy("<f8", false, shape, &[]), "shape");
    }
    assert_over("tensor\n3\n8000 8000 8000\n1", "shape");
    assert_over("sptensor\n99999999999\n2 2\n", "order");
    assert_refused(&[("sptensor\n2\n2 2\n999999999999999\n1 1 1", "has 1")]);
    let sparse = b"8000 8000 8000 1";
    assert_eq!(read(sparse).variables.len(), 8000);
    assert!(read::floats(sparse, &Options::default()).unwrap_err().limit().is_some());
}
