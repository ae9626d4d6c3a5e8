"""Sage's rings, from the passagemath packages."""

import pytest
import sympy
from sage.all__sagemath_symbolics import (
    AA,
    CC,
    GF,
    QQ,
    RDF,
    RR,
    SR,
    ZZ,
    I,
    NumberField,
    QQbar,
    QuadraticField,
    RealField,
    matrix,
    polygen,
    sqrt,
)

import waring


@pytest.mark.parametrize("ring", [ZZ, QQ, RR, RDF, CC, QQbar], ids=str)
def test_the_generators_come_back(ring):
    y, x = ring["y, x"].gens()
    result = waring.decompose(3 * (y + 2 * x) ** 3 - x**3)
    assert result.symbols == (y, x)
    assert sorted(result.rational_terms()) == [(-1, [0, 1]), (3, [1, 2])]


def test_sages_integers_are_options():
    x, y = QQ["x, y"].gens()
    result = waring.decompose(x**3 / 7 + ZZ(3) ** 20000 * y**3, digits=ZZ(5), seed=ZZ(1))
    assert result.digits == 5
    assert result.to_sympy() == sympy.Symbol("x") ** 3 / 7 + 3**20000 * sympy.Symbol("y") ** 3


def test_one_variable_gives_affine_forms():
    t = polygen(QQ, "t")
    result = waring.decompose((t + 1) ** 5 - 2 * (t - 3) ** 5)
    assert result.homogenised
    assert result.rational_terms() == [(1, [1, 1]), (-2, [1, -3])]


def test_the_embedding_of_a_number_field_decides_what_is_real():
    t = polygen(QQ)

    def form(field):
        x, y = field["x, y"].gens()
        return (x + field.gen() * y) ** 3

    real = NumberField(t**3 - 2, "a", embedding=RR(1.26))
    abstract = NumberField(t**3 - 2, "a")
    assert waring.decompose(form(real), "R").to_numpy()[1][0] == pytest.approx([1, 2 ** (1 / 3)])
    assert waring.decompose(form(abstract), "R", near=-0.6 + 1.1j).reason == "not_real"
    with pytest.raises(waring.Error, match="no embedding"):
        waring.decompose(form(abstract))


def test_algebraic_numbers_keep_their_values():
    x, y = QQbar["x, y"].gens()
    root = QQbar(-2) ** QQ((1, 3))
    _, forms = waring.decompose((x + root * y) ** 4).to_numpy()
    assert forms[0] == pytest.approx([1, (-2) ** (1 / 3)])


def test_a_symbolic_expression_keeps_its_variables():
    u, v = SR.var("u v")
    result = waring.decompose((u + sqrt(SR(2)) * v) ** 3 + v**3)
    assert [x is u or x.is_trivially_equal(u) for x in result.symbols] == [True, False]
    assert result.to_sympy() == sympy.sympify("(u + sqrt(2)*v)**3 + v**3")


def test_a_matrix_is_a_quadric():
    assert waring.decompose(matrix(QQ, [[0, 1], [1, 0]])).signature == {
        "positive": 1,
        "negative": 1,
    }


def test_a_function_may_return_sages_numbers():
    x, y = QQ["x, y"].gens()
    f = (x - y) ** 4 / 3
    assert waring.decompose(lambda v: f(*v), variables=[x, y], degree=4) == waring.decompose(f)


def test_other_rings_are_refused():
    for f in [polygen(GF(49)) ** 3, polygen(QQ["t"], "x") ** 3]:
        with pytest.raises(waring.Error, match="coefficients are in"):
            waring.decompose(f)
    with pytest.raises(waring.Error, match="polynomial ring"):
        waring.decompose(1 / polygen(QQ))


def test_a_long_float_keeps_its_digits():
    x, y = RealField(200)["x, y"].gens()
    assert waring.decompose((x + 2**20 * y) ** 4).rational_terms() == [(1, [1, 2**20])]


@pytest.mark.parametrize(
    "number", [QQbar(I), QuadraticField(-1, "I").gen(), QuadraticField(2, "sqrt2").gen()], ids=str
)
def test_a_generator_may_have_a_reserved_name(number):
    x, y = number.parent()["x, y"].gens()
    result = waring.decompose((x + number * y) ** 3)
    assert result.to_numpy()[1][0] == pytest.approx([1, complex(number)])
    assert complex(result.to_sympy().subs({"x": 0, "y": 1})) == pytest.approx(complex(number**3))


def test_an_exact_number_in_an_expression_is_never_rounded():
    u = SR.var("u")
    with pytest.raises(waring.Error, match="pass a polynomial"):
        waring.decompose(SR(AA(2).sqrt()) * u**3)
    assert waring.decompose((I + 0.5) * u**3).to_numpy()[0] == [0.5 + 1j]
    assert waring.decompose(I * u**3).to_sympy() == sympy.I * sympy.Symbol("u") ** 3


def test_symbolic_functions_variables_and_numbers():
    u, v = SR.var("u v")
    f = ((u + 2 * v) ** 3).function(v, u)
    assert waring.decompose(f).rational_terms() == [(1, [2, 1])]
    assert waring.decompose(lambda p: f(*p), variables=2, degree=3).rational_terms() == [
        (1, [2, 1])
    ]
    assert waring.decompose(u.sin() ** 3, variables=[u.sin()]).to_sympy() == sympy.sympify(
        "sin(u)**3"
    )
    with pytest.raises(waring.Error, match="has the variable v"):
        waring.decompose(u + v, variables=[u])
    assert waring.decompose(matrix(SR, [[1, 2], [2, 4]])).rank == 1
    assert waring.decompose([1, I, -1, -I]).to_atoms()[1] == [[1j]]


@pytest.mark.parametrize(
    "text",
    [
        "x^3 + 15*x^2*y + 3*x*y^2 + 5*y^3",
        "2*x^3 + 12*x*y^2",
        "3*x^3 + 36*x*y*z + 6*y^3 + 12*z^3",
        "(x + I*y)^4 + 3*y^4",
        "x^3 + 3*sqrt(2)*x*y^2",
    ],
)
@pytest.mark.parametrize("command", [waring.decompose, waring.split, waring.minimize])
def test_an_expression_equals_the_input(text, command):
    ring = QQbar["x, y, z"]
    x, y, z = ring.gens()
    f = eval(text.replace("^", "**"), {"x": x, "y": y, "z": z, "I": QQbar(I), "sqrt": square_root})
    for given in (text, f):
        assert command(given).to_sage().polynomial(ring=ring) == f


def square_root(k):
    return QQbar(k).sqrt()


def test_an_expression_stays_unexpanded_in_its_own_symbols():
    x, y = SR.var("x, y")
    expression = waring.decompose(((x + 2 * y) ** 5 - y**5).expand()).to_sage()
    assert expression.is_trivially_equal((x + 2 * y) ** 5 - y**5)
    assert waring.decompose([x * y, x**2 + y**2], several=True).to_sage()[0].expand() == x * y
    fitted = waring.approximate("0.5*x^3 + y^3").to_sage()
    assert abs(fitted.subs({x: 2, y: 1}) - 5) < 1e-9
    with pytest.raises(waring.Error, match="no name in Sage"):
        waring.decompose("x[1]^3").to_sage()
    with pytest.raises(waring.Error, match="no modulus"):
        waring.decompose("x^3", modulus=7).to_sage()
