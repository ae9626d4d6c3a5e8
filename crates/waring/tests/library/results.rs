//! How results are spelled, and what comes with them.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};

use waring::{Closure, Engine, Error, Format, Integer, Options, Polynomial, ReadOptions};

use crate::{decompose, verifies};

fn formula(result: impl ToString) -> String {
    result.to_string().lines().filter(|line| !line.starts_with('#')).collect::<Vec<_>>().join(" ")
}

#[test]
fn terms_are_spelled_as_documented_and_read_back() {
    for (input, output) in [
        ("x^3 - x^3", "0"),
        ("2*x1 + 4*x2", "2*(x1 + 2*x2)^1"),
        ("(x - y)^3*(-1) + 2*(x + 3*y)^3", "2*(x + 3*y)^3 - (x - y)^3"),
        ("(x + sqrt(2)*y)^3 + (x - sqrt(8)/2*y)^3", "(x + sqrt(2)*y)^3 + (x - sqrt(2)*y)^3"),
        ("x^3 - 9*x*y^2", "1/2*(x + sqrt(3)*I*y)^3 + 1/2*(x - sqrt(3)*I*y)^3"),
        ("(x + I*y)^4 + 3*y^4", "3*y^4 + (x + I*y)^4"),
        (
            "sqrt(2)*x^3 + (y + (sqrt(-3) - sqrt(2))*z)^3",
            "sqrt(2)*x^3 + (y + (-sqrt(2) + sqrt(3)*I)*z)^3",
        ),
        ("I*x*y", "1/4*I*(x + y)^2 - 1/4*I*(x - y)^2"),
        ("(t + 1)^3 + 8", "(t + 1)^3 + 8"),
        ("RootSum(t^2 - 1/(t - t + 2), Lambda(t, t^2*x^3))", "x^3"),
        ("3*t^3 + 36*t*u*v + 6*u^3 + 12*v^3", "RootSum(s^3 - 2, Lambda(s, (t + s*u + s^2*v)^3))"),
        ("RootSum(t^2 - I, Lambda(t, (x + t*y)^3))", "RootSum(t^2 - I, Lambda(t, (x + t*y)^3))"),
    ] {
        let result = decompose(input);
        assert_eq!(formula(&result), output);
        assert_eq!(formula(decompose(&result.to_string())), output);
        assert!(verifies(&input.parse().unwrap(), &result.render(Format::Json)), "{input}");
    }
}

#[test]
fn a_sum_with_a_denominator_reads_back() {
    let entries: Vec<String> = (0..9)
        .map(|j| {
            format!(
                "({})*x{j}",
                (0..9)
                    .map(|k| format!("{}*t^{k}", (j * j * 7 + k * k * k * j + k) % 101))
                    .collect::<Vec<_>>()
                    .join("+")
            )
        })
        .collect();
    let result =
        decompose(&format!("RootSum(3*t^9 - 2*t + 2, Lambda(t, ({})^4))", entries.join("+")));
    assert!(result.orbits()[0].denominator().is_some());
    assert_eq!(decompose(&result.to_string()).orbits(), result.orbits());
}

#[test]
fn the_answer_for_pure_powers_depends_on_the_field() {
    for (input, real, rational) in [
        ("8*x^3 - y^3/27", true, true),
        ("2*x^3 + y^3", true, false),
        ("16*x^4 + y^4", true, true),
        ("x^4 - y^4", false, false),
        ("x^3 - 3*x*y^2", false, false),
        ("2*x^2 + 2*y^2", true, true),
        ("3*x^2 + 3*y^2", true, false),
        ("(1 - sqrt(2))*x^4", false, false),
    ] {
        let unit = decompose(input).properties().unwrap().unit_weights;
        assert_eq!(
            (unit.complex, unit.real, unit.rational),
            (Some(true), Some(real), Some(rational)),
            "{input}"
        );
    }
    assert!(decompose("(x + sqrt(2)*y)^3 + (sqrt(2)*x - y)^3").properties().unwrap().orthogonal);
    assert!(!decompose("(x + y)^3 + (x - y)^3 + (y + z)^3").properties().unwrap().orthogonal);
}

#[test]
fn names_stay_text_in_latex() {
    let f = Polynomial::read("($.1 + ab_c/2)^12 + (x1 - x_1)^12", &ReadOptions::new()).unwrap();
    let latex = waring::decompose(&f, &Options::new()).unwrap().render(Format::Latex);
    assert!(
        latex.starts_with(r"\frac{1}{4096} \left(2 \texttt{\$.1} + \texttt{ab\_c}\right)^{12}"),
        "{latex}"
    );
    assert!(
        decompose("x1^3 + 6*x1*y^2")
            .render(Format::Latex)
            .contains(r"\left(x_{1} + \sqrt{2} y\right)^{3}")
    );
}

#[test]
fn greek_letters_and_indices_are_typeset() {
    let latex = decompose(r"(\alpha + 2β₁ + x_{1,2} + y')^3").render(Format::Latex);
    assert!(
        [r"\alpha", r"2 \beta_{1}", "x_{1,2}", "{y'}"].iter().all(|name| latex.contains(name)),
        "{latex}"
    );
}

#[test]
fn names_that_need_declaring_are_declared_in_the_output() {
    for (names, input) in
        [(&["x", "y", "xy"][..], "xy^3 + x^3 + y^3"), (&["I", "x"], "I^3 - 3*I*x^2")]
    {
        let f = Polynomial::read(input, &ReadOptions::new().variables(names.to_vec())).unwrap();
        let result = waring::decompose(&f, &Options::new()).unwrap();
        assert_eq!(
            decompose(&result.to_string()).render(Format::Json),
            result.render(Format::Json)
        );
    }
}

#[test]
fn notes_name_mixed_degrees_and_point_to_other_commands() {
    assert!(
        decompose("x^3 + 5*y^2").notes()[0].contains("x^3 has degree 3, but 5*y^2 has degree 2")
    );
    let typo = decompose("(x + 2*y + z)^1000 + (x - y)^999");
    assert!(
        typo.notes()[0]
            .contains("(x + 2*y + z)^1000 has degree 1000, but (x - y)^999 has degree 999")
    );
    let remedy = |text| decompose(text).remarks()[0].remedy();
    assert_eq!(remedy("0.5*x*y*z"), Some(waring::Remedy::Fit));
    assert_eq!(remedy("x^2*y"), Some(waring::Remedy::RankOrSplit));
    assert_eq!(remedy("x*y*z"), Some(waring::Remedy::RankOrSplit));
    assert!(decompose("x^3 + y^3").notes().is_empty());
}

#[test]
fn minimisation_keeps_an_inhomogeneous_input_as_it_is() {
    for (input, essential, reduced) in [
        ("(x + y + 1)^2", 1, "x^2 + 2*x + 1"),
        ("(x + 2*y + z)^1000 - (y - z)^1000*3", 2, "(x + 2*y)^1000 - 3*y^1000"),
        ("x1 + 2*x2 + 3", 1, "1*(x1 + 3)"),
        ("(x + I*y)^3", 1, "x^3"),
        ("x - x", 0, "0"),
    ] {
        let result = waring::minimize(&input.parse().unwrap(), &Options::new()).unwrap();
        assert_eq!((result.essential_variables(), result.reduced().as_str()), (essential, reduced));
    }
    let linear = waring::minimize(&"2*x + 4*I*y".parse().unwrap(), &Options::new()).unwrap();
    assert!(linear.render(Format::Json).contains(r#""forms": [["1","2*I"]]"#));
}

#[test]
fn the_change_of_variables_is_square_for_irrational_forms_too() {
    for input in ["(x + z)^3 + 6*(x + z)*y^2", "(x + I*y)^3 + z^3"] {
        let change = decompose(input).change_of_variables().unwrap();
        assert!(change.to_rationals().is_none());
        assert_eq!(change.to_decimals(5).unwrap().iter().map(Vec::len).collect::<Vec<_>>(), [3; 3]);
    }
}

#[test]
fn bad_input_and_options_are_errors_that_name_their_cause() {
    let run =
        |f: Polynomial, options: Options| waring::decompose(&f, &options).unwrap_err().to_string();
    let x = || "x^3".parse().unwrap();
    let short = Closure::batched(1, 3, |_| Ok::<_, String>(vec![]));
    for (message, cause) in [
        (run("7".parse().unwrap(), Options::new()), "constant"),
        (run("x - x + 7".parse().unwrap(), Options::new()), "constant"),
        (run("x/(sqrt(2)^2 - 2)".parse().unwrap(), Options::new()), "zero"),
        (run("RootSum(t^2 + 1/(t + 1), Lambda(t, t*x))".parse().unwrap(), Options::new()), "roots"),
        (run(x(), Options::new().sample_size(5)), "paper"),
        (run(x(), Options::new().engine(Engine::Paper).sample_size(0)), "at least 1"),
        (run(x(), Options::new().error_bits(0)), "error bits"),
        (run(x(), Options::new().threads(0)), "threads"),
        (run(x(), Options::new().digits(u32::MAX)), "digits"),
        (
            run(Polynomial::from_fn(["x"], 3, |x| x[0].clone().square()).unwrap(), Options::new()),
            "degree 3",
        ),
        (
            run(Polynomial::from_fn(["x"], 0, |_| Integer::from(2)).unwrap(), Options::new()),
            "constant",
        ),
        (run(Polynomial::from_black_box(["x"], short).unwrap(), Options::new()), "0 values"),
        (Polynomial::from_fn(["x", "x"], 1, |_| 0).unwrap_err().to_string(), "twice"),
    ] {
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn heights_follow_the_numbers_and_not_the_way_they_are_written() {
    let nested = (0..30).fold("sqrt(2)".to_owned(), |c, _| format!("1/(1 + {c})"));
    assert_eq!(decompose(&format!("{nested}*x^3 + y^3")).rank(), Some(2));
    let huge = "RootSum(t - 10^10000, Lambda(t, t^1000000*x))".parse::<Polynomial>();
    assert!(huge.unwrap_err().to_string().contains("limit"));
    for seed in 0..8 {
        let f = "(x + I*y)^100000 + (x - I*y)^100000 + (10^40*x + z)^100000".parse().unwrap();
        let result = waring::decompose(&f, &Options::new().seed(seed).stats(true)).unwrap();
        assert!(result.stats().unwrap().phases.iter().all(|phase| phase.largest_bit_size < 2000));
    }
}

#[test]
fn a_run_can_be_cancelled_at_each_report() {
    let f = "RootSum(t^3 - 2, Lambda(t, (x + t*y + t^2*z)^3)) + (10^30*w + x)^3".parse().unwrap();
    for engine in [Engine::Fast, Engine::Paper] {
        let run = |allowed: usize| {
            let seen = AtomicUsize::new(0);
            let hook = move |_| {
                if seen.fetch_add(1, Ordering::Relaxed) < allowed {
                    ControlFlow::Continue(())
                } else {
                    ControlFlow::Break(())
                }
            };
            waring::decompose(&f, &Options::new().engine(engine).seed(0).digits(5).progress(hook))
        };
        let needed = (0..)
            .step_by(3)
            .find(|&allowed| !matches!(run(allowed), Err(Error::Cancelled)))
            .unwrap();
        assert!(needed > 20 && run(needed).unwrap().rank() == Some(4));
    }
}

#[cfg(feature = "approximate")]
#[test]
fn a_fit_takes_polynomials_of_every_kind() {
    use waring::{Fit, FitOptions, Tensor};
    for (input, fit, rank) in [
        ("(x + I*y)^3 + sqrt(2)*y^3", Fit::Good, 2),
        ("(x + 1)^4 - y^4", Fit::Good, 2),
        ("x - x", Fit::Good, 0),
        ("x^2*y", Fit::Degenerate, 2),
    ] {
        let tensor = Tensor::read(input, &ReadOptions::new()).unwrap();
        let result = waring::approximate(&tensor, &FitOptions::new(), &Options::new()).unwrap();
        assert_eq!((result.fit(), result.terms().len()), (fit, rank), "{input}");
    }
}

#[test]
fn a_rank_has_no_more_terms_than_were_typed() {
    for (text, typed) in [
        ("x1*x5*(x2 - x3) - x2*x3*x4", 8),
        ("x4*x2*(x1 + x0) + (2*x1 - 2*x3)*x4*(2*x3 - x4)", 8),
        ("(x3 - x0)*x1*x5 - (x4 + x0)*x5*x4 + x0*(x2 - x1)*(x4 - x5 - x0)", 12),
        ("x^6*y + RootSum(t^4 - 1, Lambda(t, (x + t*y + z)^7))", 11),
        ("sqrt(2)*x^6*y + RootSum(t^2 - 3, Lambda(t, (x + t*y + z)^7))", 9),
        (
            "2*(RootSum(t^2 - 3, Lambda(t, (x + t*y)^5)) + RootSum(t^2 - 2, Lambda(t, (x + t*z)^5)))",
            4,
        ),
        ("0", 0),
    ] {
        let result = waring::rank(&text.parse().unwrap(), &waring::Options::new()).unwrap();
        assert!(result.upper_bound().is_some_and(|terms| terms <= typed), "{text}");
    }
    let at_once = waring::Options::new().time_limit(std::time::Duration::ZERO);
    assert_eq!(waring::rank(&"0".parse().unwrap(), &at_once).unwrap().lower_bound(), 0);
}

#[test]
fn each_format_is_for_the_system_of_its_name() {
    let result = decompose("x^3 + 2*y^3");
    let signs = [
        (Format::Pari, "x = 'x;"),
        (Format::Singular, "ring R = 0"),
        (Format::Macaulay2, "R = QQ[x, y]"),
        (Format::Maxima, "total: ("),
        (Format::Sage, "R.<x, y>"),
        (Format::Mathematica, "Clear[x]"),
        (Format::Maple, "x := 'x':"),
        (Format::Magma, "R<x, y> :="),
    ];
    for (format, sign) in signs {
        assert!(result.render(format).contains(sign), "{format:?}");
    }
}
