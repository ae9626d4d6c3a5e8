//! Precedence, algebraic numbers, names, and what folds.

use waring_arith::{Rational, Rationals};
use waring_io::read::{self, Options, is_name};
use waring_poly::{CoefficientField, Gate, Symbol};
use waring_univariate::{Embedding, Poly};

use crate::support::*;

#[test]
fn precedence() {
    assert_all(&[
        ("-x^2", "x", "-1*a*a"),
        ("x^2^3", "x", "a^8"),
        ("x^1/2", "x", "0.5*a"),
        ("2^-1*x + 2^3x", "x", "8.5*a"),
        ("x/2/3*y", "x y", "a*b/6"),
        ("x/2y", "x y", "a*b/2"),
        ("x*-y - -x^2 + +y^2", "x y", "a^2 - a*b + b^2"),
        ("x - (y - (x - y))", "x y", "2*a - 2*b"),
        ("x^(1 + 4/2)*y^0*(x + y)^0", "x y", "a^3"),
        ("(-2*x*y^2)^3/(1 - 3)", "x y", "4*a^3*b^6"),
        ("(-1)^(10^30)*x + 0^0*x + (-1)^(10^30 + 1)*y", "x y", "2*a - b"),
        ("-(-9223372036854775807 - 1)*x", "x", "9223372036854775808*a"),
    ]);
}

#[test]
fn square_roots() {
    assert_all(&[
        ("(x + sqrt(2)*y)^3 + (x - sqrt(2)*y)^3", "x y", "2*a^3 + 12*a*b^2"),
        ("(3/2*sqrt(5)*I)^2*x", "x", "-45/4*a"),
        ("sqrt(-3)*sqrt(-3)*x + sqrt(9/4)*x + sqrt(0)*x", "x", "-3/2*a"),
        ("sqrt(1/2)*2^(3/2)*x + 2^(-1/2)*√2*y", "x y", "2*a + b"),
        ("x/(1 + sqrt(2))", "x", "(sqrt(2) - 1)*a"),
        ("(-1)^(1/2)*x/I", "x", "a"),
    ]);
    let text: Vec<_> =
        (0..40).map(|k| format!("(1/2 + sqrt({}))*x + sqrt(-3)*I*y", 4 * k + 2)).collect();
    assert_eq!(read(text.join(" + ")).polynomial.symbols().len(), 42);
    assert_refused(&[
        ("sqrt(x)", "rational number"),
        ("sqrt(1 + sqrt(2))*x", "rational number"),
        ("x^(1/2)", "rational number"),
        ("2^(1/3)*x", "integer"),
        ("2^x", "must be a number"),
        ("x^-1", "negative power"),
        ("1/(x + 1)", "division by a variable"),
        ("x/(1 - 1)", "division by zero"),
        ("√-2*x", "brackets"),
    ]);
}

#[test]
fn sums_over_roots() {
    let text = "# 2 orbits\nRootSum(t^3 - 2, Lambda(t, (x + t*y)^3))\n\
        - RootSum(s^2 - I, Lambda(s, 1/(2*s^2)*(s*t)^2))*t\n# done";
    assert_is(&read(text), "t x y", "3*b^3 + 6*c^3 - a^3");
    let text = "RootSum(t^3 - 2, Lambda(t, (t + 1)/(3*t^2)*((x + (t^2 - 1)*y)/(3*t^2))^3))";
    let input = read_with(text, &declare("x,y"));
    assert!(matches!(input.polynomial.symbols(), [Symbol::Root]));
    assert_eq!(expand(&input), expand(&read(text)));
    assert_is(&read_with("RootSum(t1^2 - 2, Lambda(t1, t1^2*x))", &declare("x")), "x", "4*a");
    assert_refused(&[
        ("RootSum(t^2 - x, Lambda(t, t*x))", "only the name"),
        ("RootSum(t^2 - 2, Lambda(t, RootSum(s^2 - 3, Lambda(s, x))))", "another"),
        ("RootSum(t^2 - 2)", "Lambda"),
        ("RootSum(t^2 - 2, Lambda(t, x) + 1)", "Lambda"),
        ("RootSum(2, Lambda(t, x))", "polynomial in its symbol"),
    ]);
}

#[test]
fn a_named_generator() {
    let minpoly = Poly::new(&Rationals, [-2, 0, 0, 1].map(Rational::from).to_vec());
    let embedding = Embedding::new(&minpoly, [(5, 4).into(), 0.into()]).unwrap();
    let mut options = Options::default();
    options.field = Some(CoefficientField::named("w", embedding));
    assert_is(&read_with("w^3*x^2 + w^2 wy^2/w^6 + 0y", &options), "x y", "2*a^2 + b^2/2");
    assert!(matches!(read_with("w*x", &options).polynomial.symbols(), [Symbol::Generator(_)]));
    assert_refused_with("w*I*x", &options, "only algebraic number");
    options.variables = Some(vec!["w".into()]);
    assert_refused_with("w", &options, "generator");
}

#[test]
fn powers_stay_unexpanded_and_terms_fold() {
    let input = read("(x + 2*y)^1000");
    assert!(matches!(input.polynomial.circuit().gates(), [Gate::Terms(_), Gate::Power(1000)]));
    let input = read("(x + (1/2 + 1/2*sqrt(5))*y - (z - x)/3)^3");
    assert!(matches!(input.polynomial.circuit().gates(), [Gate::Terms(_), Gate::Power(3)]));
    for text in ["(3/2)*x_1^3 - (y)^3", r"\frac{3 x^{3}}{2}", "2*(x + y)/3", "(x3 + y3)^1", "0"] {
        assert!(read(text).polynomial.as_sparse().is_some(), "{text}");
    }
}

#[test]
fn long_text_is_read_alike_on_any_number_of_threads() {
    let term = |k: i64| format!("{:+}*x{}*y{}^2 # - {k}\n", k * k - 999_999, k / 999, k % 7);
    let text: String = (0..80_000).rev().map(term).collect();
    let general = expand(&read(format!("({text})")));
    for threads in [1, 3] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        assert_eq!(expand(&pool.install(|| read(&text))), general);
        // The fast path gives up in its last chunk.
        assert_eq!(expand(&pool.install(|| read(format!("{text}+ (0)")))), general);
    }
}

#[test]
fn constants_and_empty_input() {
    for text in ["0", "7", "1 -2", "2e3", "[2]*3", "1/2\n+ 3", "10000000\n+ 0"] {
        assert!(read(text).variables.is_empty(), "{text}");
    }
    assert_refused(&[("", "empty"), (" \n# nothing\n", "empty"), ("f =", "empty")]);
}

#[test]
fn decimals_make_an_input_inexact() {
    let inexact = |text| read::text(text, &Options::default()).unwrap().inexact;
    assert_eq!(["0.5*x", "1e3*x", "(x + 1.)^2", "x/2"].map(inexact), [true, true, true, false]);
}

#[test]
fn variables_are_in_natural_or_declared_order() {
    assert_eq!(read("x10*x2*x1*y*X*x02").variables, ["X", "x1", "x02", "x2", "x10", "y"]);
    assert_is(&read_with("x^2*y", &declare("z,y,x")), "z y x", "c^2*b");
    for (names, words) in [
        ("x,x", "twice"),
        ("x,2y", "not a name"),
        ("x,", "not a name"),
        ("x,y_{1}", "`y_1`"),
        ("y", "not among the variables"),
    ] {
        assert_refused_with("x^2", &declare(names), words);
    }
}

#[test]
fn names_read_back_as_themselves() {
    let names = r"x x1 xy x_1 x_a x_{ab} x_{1,2} x_(1,2) x[1] x[1,2] x[[1]] x(1) x(1)(2) $.1 x₁ x₁₋₂ α \alpha \alpha_1 \[Alpha] x' _t e E 变量";
    for name in names.split(' ') {
        assert!(is_name(name), "{name}");
        assert_is(&read(format!("2*({name} + 3*龍)^3")), &format!("{name} 龍"), "2*(a + 3*b)^3");
        assert_is(&read(format!("{name}^2")), name, "a^2");
    }
    for name in [
        "",
        " x",
        "x ",
        "1",
        "x+y",
        "x_",
        "x[1",
        "x[1, 2]",
        "RootSum",
        "x\u{202e}",
        "x\u{3164}",
        "x²",
    ] {
        assert!(!is_name(name), "{name}");
    }
}
