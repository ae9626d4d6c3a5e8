//! What each system prints, with its prompts, wrappers and line continuations.

use crate::support::*;

#[test]
fn sympy_and_sage() {
    assert_all(&[
        (">>> x**3/2 - 3*x*y**2", "x y", "a^3/2 - 3*a*b^2"),
        ("Out[3]: x**2*(x + sqrt(2)*I*y)", "x y", "a^3 + sqrt(-1)*2^(1/2)*a^2*b"),
        ("Poly(x**2 + xy*y, y, x, xy, z, domain='ZZ')", "x xy y z", "a^2 + b*c"),
        ("Poly((1 + I)*x**2, x, domain='ZZ_I')", "x", "(1 + I)*a^2"),
        ("'1.0e-5*x**2 + 1e+2*y**2'", "x y", "a^2/100000 + 100*b^2"),
        ("x[0, 1]**2 + x[1, 0]**2/3", "x[0,1] x[1,0]", "a^2 + b^2/3"),
        ("sage: f = 1/2*x0^2 + (-3/4)*x1^2", "x0 x1", "a^2/2 - 3*b^2/4"),
        ("1.50000000000000*x^2", "x", "3*a^2/2"),
    ]);
    assert_refused(&[
        ("Poly(x**2 + 1, x, modulus=5)", "finite field"),
        ("Poly(a*x**2 + y**3, x, y, domain='ZZ[a]')", "parameters"),
        ("Poly(x, x) + Poly(y, y)", "one Poly"),
        ("Rational(1, 2)*x**2", "function"),
        ("S(1)/2*x**2", "SymPy"),
        ("sqrt2*x^2", "sqrt(2)"),
        (" 3    3\nx  + y \n", "SymPy"),
        ("sage: f\n-x^3 + y^3", "its answer"),
    ]);
}

#[test]
fn macaulay2() {
    let rule = "-".repeat(72);
    let wrapped = format!("o2 = x_1^3+12\n     {rule}\n     3*x_\n     {rule}\n     2^3\n");
    assert_all(&[
        ("o5 = x_1^3-(3/4)*x_3*x_5^2\n\no5 : R\n", "x_1 x_3 x_5", "a^3 - 3/4*b*c^2"),
        ("i1 : f = x_(1,2)^2 + .5*x_(2,1)^2;", "x_(1,2) x_(2,1)", "a^2 + b^2/2"),
        ("-- a quadric\n(1+2*ii)*x'^2", "x'", "(1 + 2*I)*a^2"),
        (&wrapped, "x_1 x_2", "a^3 + 123*b^3"),
    ]);
    assert_refused(&[
        ("      3\no4 = x  - y\n", "toString"),
        ("   3\n- x  + y", "toString"),
        ("x  + x\n 1    2", "toString"),
        (&format!("x^3+\n{rule}\ny^3"), "dashes"),
        (".15p53e1*x^2", "exponent"),
        ("x^3 + y^3 -- a cubic", "comment"),
        ("o1 = x^2\n\no1 : ZZ/7[x]", "second polynomial"),
    ]);
}

#[test]
fn singular_pari_and_gap() {
    assert_all(&[
        ("> poly f = x(1)^2-x(2)(1)^2;", "x(1) x(2)(1)", "a^2 - b^2"),
        ("// a cubic\n_[1]=x^3-y^3", "x y", "a^3 - b^3"),
        ("\\\\ a square\n-x^2", "x", "-a^2"),
        ("%12 = x^2 + (2*y + 1/2*z)*x", "x y z", "a^2 + 2*a*b + a*c/2"),
        ("? 1.5 E-3*x^2 + 2.0 E3*y^2 + 0.E-38*x*y", "x y", "3*a^2/2000 + 2000*b^2"),
        ("gap> f := x_1^2+12\\\r\n34*x_\\\n2^2;;", "x_1 x_2", "a^2 + 1234*b^2"),
    ]);
    assert_is(
        &read_with("x3-3/2xy2+(x+y)z2", &declare("x,y,z")),
        "x y z",
        "a^3-3/2*a*b^2+(a+b)*c^2",
    );
    assert_refused(&[
        ("E(4)*x_1^2", "GAP"),
        ("x^2 +\n\\\\ note\n-y^2", "comment"),
        ("Z(5)^2*x^2", "GAP"),
        ("Mod(1, 5)*x^2", "function"),
        ("x + O(x^3)", "function"),
    ]);
}

#[test]
fn magma_maple_and_maxima() {
    assert_all(&[
        ("$.1^2 - 12\\\n    34*$.10^2 +\n    $.2^2", "$.1 $.2 $.10", "a^2 + b^2 - 1234*c^2"),
        ("/* a cubic */ f := (1/2)*x[1]^3+2^(1/2)*x[2]^3:", "x[1] x[2]", "a^3/2 + sqrt(2)*b^3"),
        ("> P.1^2 - P.2^2;", "P.1 P.2", "a^2 - b^2"),
        (".1e-2*x__1^2", "x__1", "a^2/1000"),
        ("(%o1) (%i*y^2)/2+x^2$", "x y", "a^2 + I*b^2/2"),
    ]);
    assert_refused(&[
        ("RootOf(_Z^2-2)*x", "function"),
        ("%pi*x", "constant"),
        ("1.5b0*x", "exponent"),
    ]);
}

#[test]
fn mathematica() {
    assert_all(&[
        ("Out[2]//InputForm= (3*x^2)/2 + Sqrt[2]*y^2", "x y", "3*a^2/2 + sqrt(2)*b^2"),
        ("In[1]:= f[x_, y_] := x (x + I y) (* a quadric *)", "x y", "a^2 + I*a*b"),
        ("1.5*^-3 x^2 + 2.5`20.*^1 y^2 + 3.` x y", "x y", "3*a^2/2000 + 25*b^2 + 3*a*b"),
        ("Subscript[x, 1]^2 + 2 Subscript[x, 1, 2]^2", "x_1 x_{1,2}", "a^2 + 2*b^2"),
        ("\\[Alpha]^2 + 3 \\[Alpha] \\\nx[[1]]", "\\[Alpha] x[[1]]", "a^2 + 3*a*b"),
        ("x^2/Sqrt[2] == 0", "x", "sqrt(2)*a^2/2"),
    ]);
    assert_refused(&[("Sin[x]", "function"), ("Log[2] x", "function"), ("Pi x^2", "constant")]);
}

#[test]
fn julia() {
    assert_all(&[
        ("julia> p = 3//2*x[1]^2 - 1//2*x[2]^2", "x[1] x[2]", "3*a^2/2 - b^2/2"),
        ("(1 + 2im)x² + (0//1 - 1//2*im)xy + y²", "x y", "(1 + 2*I)*a^2 - I*a*b/2 + b^2"),
        ("x₁₋₂x₁₀ + 2.0x₂¹⁰", "x₁₋₂ x₂ x₁₀", "a*c + 2*b^10"),
        ("(3//2)*(x^2)*y", "x y", "3*a^2*b/2"),
    ]);
    assert_refused(&[("1.5f0*x", "exponent"), ("NaN*x", "finite")]);
}

#[test]
fn latex() {
    let aligned =
        "\\begin{align*}\nf(x,y) &= x^{2} \\\\\n &\\quad - \\tfrac12 y^2 .\n\\end{align*}";
    assert_all(&[
        (r"\[ 2 \, \left(x + \sqrt{2} y\right)^{10} \]", "x y", "2*(a + sqrt(2)*b)^10"),
        (r"$$\alpha_{1}^2 \cdot \beta - \dfrac{\beta^3}{4}$$", r"\alpha_1 \beta", "a^2*b - b^3/4"),
        (r"\(x_1x_2x_3 + x_{1}^3\)", "x_1 x_2 x_3", "a*b*c + a^3"),
        (r"\mathit{ab}^{2} + 1.5 \times 10^{-3} x_{1 2}^2", "ab x_{1,2}", "a^2 + 3*b^2/2000"),
        (r"\bigl[x + \frac{1}{\sqrt{3}}y\bigr]^2", "x y", "(a + sqrt(3)*b/3)^2"),
        ("% a quadric\n$f\\left(x\\right) = x^2$", "x", "a^2"),
        (aligned, "x y", "a^2 - b^2/2"),
    ]);
    assert_refused(&[
        (r"\sqrt[3]{2} x", "square roots"),
        (r"x^3 + \cdots + z^3", r"\cdots"),
        (r"\sin x", r"\sin"),
        (r"\pi x", "constant"),
        ("$x^2$\n$-y^2$", "one polynomial"),
    ]);
}

#[test]
fn typed_and_pasted() {
    assert_all(&[
        ("½x² – √2 xy + 3 × y²", "x y", "a^2/2 - sqrt(2)*a*b + 3*b^2"),
        ("“α² − 2αβ + β²”", "α β", "(a - b)^2"),
        ("```python\nx**2\n```\n", "x", "a^2"),
        ("x(x+y)(x-y)", "x y", "a^3 - a*b^2"),
        ("\u{200b}x^2\u{2009}+\u{200b}y^2\u{2028}- x*y\x1a", "x y", "a^2 + b^2 - a*b"),
    ]);
    assert_refused(&[
        ("xÂ² + yÂ²", "encoding"),
        ("x^2 && y^2", "`&`"),
        ("x + y...", "every term"),
        ("xⁿ", "U+207F"),
        ("x1\u{200b}y", "U+200B"),
    ]);
}

#[test]
fn tex_of_pari_and_maxima() {
    assert_all(&[
        (
            "\\frac{3}{2}\\*x^{11}\n + \\left(y\n - I\\right) \\*x_{1}",
            "x x_1 y",
            "3*a^11/2 + (c - I)*b",
        ),
        (r"$${{3\,x^3}\over{2}}-{{\left(x-y\right)^3}\over{4}}$$", "x y", "3*a^3/2 - (a - b)^3/4"),
        ("$$9\n \\,y_{\n 2}\\,\n {\\it ab}$$\n(%o2)    false\n", "ab y_2", "9*a*b"),
        (r"{{1}\over{2}}\,2^{{{3}\over{2}}}\,x", "x", "sqrt(2)*a"),
        (r"{x - y \over 1 + 2} + y", "x y", "(a - b)/3 + b"),
        (r"-x + y \over 2", "x y", "(b - a)/2"),
    ]);
    assert_refused(&[
        (r"{x \over 2 \over 3}", "braces of its own"),
        (r"y + (x \over 2)", "braces of its own"),
        (r"1\,000^2\,x", "operator is missing"),
        (r"{1 \over x}", "division by a variable"),
        ("x\\,\\\\\ny", "second polynomial"),
    ]);
}

#[test]
fn displays_in_two_dimensions_are_refused_with_the_setting() {
    for text in [
        "   2        3\n- x  y - 2 x",
        "```\n   3\n- x  + y\n```",
        "(%i1) expand(f);\n        3    3\n(%o1)  y  + x",
        "   3       2\n3 x    39 x  y\n---- + -------\n 2        2",
        "  y   x\n  - + -\n  3   2",
        "  x\n  --\n  10",
        "  x\n  -\n  2",
        "x y z\n-----\n  2",
        "x  x  x\n 1  2  3",
        " 3    3\nx  + x\n 2    1",
    ] {
        assert_refused(&[(text, "display2d")]);
    }
    assert_all(&[("x\n-\n2", "x", "a - 2")]);
}

#[test]
fn colours_of_a_terminal_are_dropped() {
    assert_all(&[
        ("\x1b[0;36m%1 = \x1b[0m\x1b[1;35mx^3 - y^3\x1b[0m\n", "x y", "a^3 - b^3"),
        ("\x1b[38;5;28m1\x1b[39m2*x\x1b(B\x1b[m\x1b[K", "x", "12*a"),
        ("\x1b[35m[1, 2]\x1b[0m", "x1 x2", "a + 2*b"),
    ]);
    assert_refused(&[("x^3\x1b[1D2", "U+001B")]);
}
