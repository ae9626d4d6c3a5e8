"""Strings, paths and keywords."""

from fractions import Fraction

import pytest

import waring

CUBIC = "x^3 + 15*x^2*y + 3*x*y^2 + 5*y^3"
TERMS = [(3, [1, 1]), (-2, [1, -1])]


def test_text_bytes_and_paths_are_read_alike(tmp_path, monkeypatch):
    path = tmp_path / "cubic.txt"
    path.write_text(CUBIC)
    monkeypatch.chdir(tmp_path)
    for f in [CUBIC, CUBIC.encode(), CUBIC.encode("utf-16"), path, str(path), "cubic.txt"]:
        assert waring.decompose(f).rational_terms() == TERMS


def test_a_file_does_not_change_the_meaning_of_a_polynomial(tmp_path, monkeypatch):
    (tmp_path / "x").write_text(CUBIC)
    monkeypatch.chdir(tmp_path)
    assert waring.decompose("x").variables == ["x"]
    assert waring.decompose("x*1.e3").rational_terms() == [(1000, [1])]


def test_a_missing_file_is_called_one(tmp_path):
    for f in ["missing.npy", tmp_path / "missing", tmp_path]:
        with pytest.raises(waring.Error, match="cannot read"):
            waring.decompose(f)


def test_variables_are_names_in_one_string_or_a_list():
    for variables in ["y,x", "y x", "y, x", ["y", "x"], iter("yx")]:
        result = waring.decompose("(x + 2*y)^3", variables=variables)
        assert result.symbols == ("y", "x")
        assert result.rational_terms() == [(1, [2, 1])]


def test_a_no_is_a_false_result():
    result = waring.decompose("2*x^3 + 12*x*y^2", over="Q")
    assert not result
    assert (result.decomposable, result.reason, result.rank) == (False, "not_rational", None)
    for convert in [result.to_sympy, result.to_numpy]:
        with pytest.raises(waring.Error, match="no terms"):
            convert()


def test_integers_are_longer_than_python_would_print():
    result = waring.decompose("(3^20000*x + y)^3 + y^3/7^9000")
    assert sorted(result.rational_terms()) == [(Fraction(1, 7**9000), [0, 1]), (1, [3**20000, 1])]
    with pytest.raises(waring.Error, match="range of floats"):
        result.to_numpy()


def test_a_number_field_is_named_by_keywords():
    result = waring.decompose("(x + a*y)^3 + y^3", field="a^3 - 2", near=1.26)
    assert result.to_numpy()[1][1] == pytest.approx([1, 2 ** (1 / 3)])


@pytest.mark.parametrize(
    ("f", "keywords", "cause"),
    [
        ("x^3 +", {}, "line 1"),
        ("", {}, "empty"),
        ("\udc80", {}, "not Unicode"),
        ("x^3 + y^3", {"variables": "x"}, "`y` is not among the variables"),
        ("x^3", {"variables": "x,x"}, "twice"),
        ("x^3", {"variables": {"x"}}, "in order"),
        ("x^3", {"variables": [["x"]]}, "no symbol"),
        ("x^3", {"variables": 10**9}, "limit"),
        ("x^3", {"over": "Z"}, "over must be"),
        ("x^3", {"digits": -1}, "digits must be"),
        ("x^3", {"digits": 10**7}, "digits"),
        ("x^3", {"seed": -1}, "seed must be"),
        ("x^3", {"threads": 0}, "threads must be"),
        ("x^3", {"kernel": "abacus"}, "abacus"),
        ("x^3", {"degree": 3}, "for a function"),
        ("x^3", {"field": "a^2 - 2"}, "go together"),
        ("x^3", {"field": "a^2 - 1", "near": 1}, "`field`"),
        (None, {}, "NoneType"),
        (1.5, {}, "float"),
    ],
)
def test_bad_input_names_its_cause(f, keywords, cause):
    with pytest.raises(waring.Error, match=cause) as caught:
        waring.decompose(f, **keywords)
    assert isinstance(caught.value, ValueError)


def test_an_unknown_keyword_is_a_type_error():
    with pytest.raises(TypeError, match="numerical"):
        waring.decompose("x^3", numerical=True)
    with pytest.raises(TypeError, match="engine"):
        waring.split("x^3", engine="paper")
