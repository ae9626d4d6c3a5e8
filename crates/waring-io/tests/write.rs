//! Pages of results: how a formula is laid out, and that it reads back as the input.

use std::io;

use waring_algorithms::{Outcome, Settings, decimal_terms, decompose, rank};
use waring_arith::{ErrorBound, Monitor, Sampler};
use waring_io::read::{self, Options};
use waring_io::report::{Any, Fitted, Report};
use waring_io::write::{Style, mixed_degrees, page, page_for_terminal};
use waring_poly::Form;

type Writer = fn(Any, Style, &mut dyn io::Write) -> io::Result<()>;

const LONG: &str = "123456789123456789123456789*(a + 2*b)^3 - 987654321987654321987654321*(b + c)^3 \
    + 555555555555555555555555555*(c - 7)^3 - 1/3";

fn parse(text: &str) -> (Vec<String>, Form) {
    let input = read::text(text, &Options::default()).unwrap();
    let form = Form::new(&input.polynomial, 64, &mut Sampler::new(0)).unwrap();
    (input.variables, form)
}

fn decomposition(text: &str) -> Report<Outcome> {
    let (variables, form) = parse(text);
    let outcome = decompose(&form, &Settings::default(), &mut Sampler::new(0)).unwrap();
    Report::new(variables, outcome, ErrorBound::proved())
}

fn written(writer: Writer, report: Any, style: Style) -> String {
    let mut out = Vec::new();
    writer(report, style, &mut out).unwrap();
    String::from_utf8(out).unwrap()
}

/// The lines of a page that are not comments.
fn formula(writer: Writer, report: Any, style: Style) -> Vec<String> {
    let page = written(writer, report, style);
    page.lines().filter(|line| !line.starts_with(['#', '%'])).map(String::from).collect()
}

#[track_caller]
fn assert_reads_as(page: &str, input: &str) {
    let (variables, form) = parse(page);
    let (expected_variables, expected) = parse(input);
    assert_eq!(variables, expected_variables, "{page}");
    assert_eq!(form.expand(1 << 20).unwrap(), expected.expand(1 << 20).unwrap(), "{page}");
}

#[test]
fn a_long_formula_is_one_line_except_on_a_terminal() {
    let report = decomposition(LONG);
    let report = Any::Decomposition(&report);
    for style in [Style::Text, Style::Latex] {
        let lines = formula(page_for_terminal, report, style);
        assert_eq!(lines.len(), 4);
        assert_eq!(formula(page, report, style), [lines.join(" ")]);
    }
    assert_reads_as(&written(page, report, Style::Text), LONG);
    assert_reads_as(&written(page_for_terminal, report, Style::Text), LONG);
}

#[test]
fn a_short_formula_is_one_line_on_a_terminal_too() {
    let report = decomposition("x^3 - y^3");
    assert_eq!(formula(page_for_terminal, Any::Decomposition(&report), Style::Text), ["x^3 - y^3"]);
}

#[test]
fn a_constant_term_is_written_as_a_number() {
    for (text, latex) in [
        ("x^3 + 5", "x^{3} + 5"),
        ("x^3 + 1", "x^{3} + 1"),
        ("x^4 - 1", "x^{4} - 1"),
        ("x^2 - 7", "x^{2} - 7"),
        ("x^3 - 2/3", r"x^{3} - \frac{2}{3}"),
        ("x^3 + 2/3*I", r"x^{3} + \frac{2}{3} i"),
        ("x^3 - 1 + sqrt(2)", r"x^{3} - 1 + \sqrt{2}"),
        ("x^3 + 1 - sqrt(2)", r"x^{3} + 1 - \sqrt{2}"),
        ("-1 + sqrt(2)*x^4", r"-1 + \sqrt{2} x^{4}"),
    ] {
        let (variables, form) = parse(text);
        let shortest = rank(&form, &Settings::default(), &mut Sampler::new(0)).unwrap();
        let shortest = Report::new(variables, shortest, ErrorBound::proved());
        for report in [Any::Decomposition(&decomposition(text)), Any::Rank(&shortest)] {
            assert_eq!(formula(page, report, Style::Text), [text]);
            assert_eq!(formula(page, report, Style::Latex), [latex]);
            assert_reads_as(&written(page, report, Style::Text), text);
        }
    }
}

#[test]
fn a_constant_term_in_decimals_is_a_number() {
    for (text, constant) in [
        ("x^3 + 5", "5"),
        ("x^3 - 1", "-1"),
        ("x^3 - 1 - sqrt(2)", "-2.414"),
        ("x^3 + 2/3*I", "0.6667*I"),
    ] {
        let mut report = decomposition(text);
        let Outcome { orbits, coefficient_field, .. } = &report.result;
        let decimals = decimal_terms(orbits, coefficient_field.as_ref(), 3, &Monitor::default());
        report.terms = Some((3, decimals.unwrap()));
        let page = written(page, Any::Decomposition(&report), Style::Text);
        assert!(page.contains(&format!("#   x^3\n#   {constant}\n")), "{page}");
    }
}

#[test]
fn a_fitted_constant_is_a_number_unless_a_variable_shows() {
    for (weight, slope, constant, expected) in [
        ([5.0, 0.0], 0.0, 1.0, "5.0"),
        ([-1.0, 2.0], 0.0, 1.0, "-1.0 + 2.0*I"),
        ([5.0, 0.0], 0.0, -2.0, "-40.0"),
        ([5.0, 0.0], 3e-16, 1.0, "5.0"),
        ([5.0, 0.0], 1e-12, 1.0, "5.0*(1e-12*x + 1.0)^3"),
        ([5.0, 0.0], 1.0, 0.0, "5.0*(1.0*x)^3"),
    ] {
        let mut fitted = Fitted::default();
        fitted.degree = 3;
        fitted.homogenised = true;
        fitted.terms = vec![vec![weight, [slope, 0.0], [constant, 0.0]]];
        let report = Report::new(vec!["x".into()], fitted, ErrorBound::trivial());
        assert_eq!(formula(page, Any::Fitted(&report), Style::Text), [expected]);
    }
}

#[test]
fn two_terms_of_different_degree_are_named() {
    for (text, expected) in [
        ("x^3 + y^3", None),
        ("(x + 1)^3 + 8", Some("x^3 has degree 3, but 3*x^2 has degree 2")),
        ("(x + y + z + 1)^900", Some("x has degree 1, but a constant has degree 0")),
    ] {
        let (variables, form) = parse(text);
        assert_eq!(mixed_degrees(&form, &variables).as_deref(), expected);
    }
}
