"""What every result can do."""

import copy
import json
import pickle
import subprocess
import sys
import warnings
from pathlib import Path

import numpy as np
import pytest
import sympy

import waring

COMMAND = Path(sys.executable).with_name("waring")

RUNS = [
    ("decompose", "2*x^3 + 12*x*y^2", {"digits": 5}),
    ("decompose", "(x + I*y)^4 + 3*y^4", {"engine": "paper", "error_bits": 20}),
    ("decompose", "x*y*z", {"certificate": True, "seed": 1}),
    ("decide", "x^3 - 3*x*y^2", {"over": "R"}),
    ("decide", "x^2*y", {"certificate": True, "seed": 1}),
    ("minimize", "(x + y)^2*z", {}),
    ("split", "x*y*z + w^3", {}),
    ("split", "x*y*z", {}),
    ("rank", "x^2*y^2", {"over": "R"}),
    ("rank", "x^3*y + y^3*z + sqrt(2)*z^3*x", {}),
    ("rank", "2, 5, 13, 35", {"moments": True, "digits": 4}),
    ("approximate", "x^3 + 0.5*y^3", {"positive": True, "rank": 2}),
]


@pytest.mark.parametrize(("name", "f", "keywords"), RUNS)
def test_a_result_is_that_of_the_command(name, f, keywords):
    arguments = [COMMAND, name, "-e", f]
    for key, value in keywords.items():
        flag = "--" + key.replace("_", "-")
        arguments += [flag] if value is True else [flag, str(value)]
    as_text = subprocess.run(arguments, capture_output=True, text=True, check=False)
    as_json = subprocess.run([*arguments, "--json"], capture_output=True, check=False)

    result = getattr(waring, name)(f, **keywords)
    assert as_text.returncode == (0 if result else 1)
    assert str(result) == as_text.stdout.rstrip()
    assert result.to_dict() == json.loads(as_json.stdout)
    for key, value in result.to_dict().items():
        assert getattr(result, key) == value
        assert key in dir(result)


@pytest.mark.parametrize(("name", "f", "keywords"), RUNS)
def test_a_result_survives_pickling(name, f, keywords):
    result = getattr(waring, name)(f, **keywords)
    for twin in [pickle.loads(pickle.dumps(result)), copy.deepcopy(result)]:
        assert twin == result
        assert (repr(twin), twin.notes) == (repr(result), result.notes)


def test_a_pickle_keeps_its_symbols_and_an_error_its_class():
    f = (sympy.Symbol("I") + sympy.cbrt(2) * sympy.Symbol("a b", positive=True)) ** 3
    assert pickle.loads(pickle.dumps(waring.decompose(f))).to_sympy() == f
    assert type(pickle.loads(pickle.dumps(waring.Error("bad")))) is waring.Error


def test_only_keys_are_attributes():
    result = waring.decompose("x^3")
    assert result.reason is None
    assert not hasattr(result, "lower_bound")


def test_a_repr_is_one_short_line():
    assert repr(waring.rank("x^3*y + y^3*z + sqrt(2)*z^3*x")).startswith(
        "<Rank lower_bound=6 upper_bound=9"
    )
    long = repr(waring.decompose(" + ".join(f"x{i}^3" for i in range(200))))
    assert long.startswith("<Decomposition rank=200: x0^3 + x1^3")
    assert len(long) < 500


def test_a_notebook_gets_a_formula_if_there_is_one():
    assert waring.decompose("(x + y/2)^3")._repr_latex_() == (
        r"$\displaystyle \frac{1}{8} \left(2 x + y\right)^{3}$"
    )
    assert waring.decompose("x^2*y")._repr_latex_() is None


def test_a_note_is_a_warning_at_the_callers_line():
    with pytest.warns(waring.Note, match="homogenised") as caught:
        result = waring.decompose("(x + 1)^3")
    assert [warning.filename for warning in caught] == [__file__]
    assert result.notes == [str(caught[0].message)]
    with pytest.warns(waring.Note, match="numerical=True"):
        waring.rank("x^3*y + y^3*z + sqrt(2)*z^3*x")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert waring.decompose("x^3").notes == []


def test_verify_takes_a_result_in_any_shape_and_finds_a_fault(tmp_path):
    f = "2*x^3 + 12*x*y^2"
    result = waring.decompose(f)
    path = tmp_path / "result.json"
    path.write_text(result.to_json())
    for saved in [result, result.to_dict(), result.to_json(), path, str(path)]:
        assert waring.verify(f, saved).proved

    forged = result.to_dict()
    forged["orbits"][0]["coefficient"] = ["2"]
    verdict = waring.verify(f, forged)
    assert not verdict
    assert "add up" in verdict.fault
    for junk in ["{", {"format": 99}, object()]:
        with pytest.raises(waring.Error):
            waring.verify(f, junk)


def test_a_likely_mistake_is_pointed_out():
    with pytest.warns(waring.Note, match="taken exactly.*waring.approximate"):
        assert waring.rank([1 + (1 / 3) ** k for k in range(8)])
    assert "moments=True" in waring.rank("2,5,13,35").notes[-1]
    with pytest.raises(waring.Error, match="moments=True"):
        waring.approximate([[0.0, 1.0], [0.1, 0.5], [0.2, 0.25]])
    with pytest.raises(waring.Error, match="result of decompose"):
        waring.verify("x^3", waring.decide("x^3"))
    with pytest.raises(waring.Error, match="variables="):
        waring.decompose("x^3", sympy.Symbol("x"))


def test_a_notebook_shows_that_a_rank_is_open():
    result = waring.rank("x^3*y + y^3*z + sqrt(2)*z^3*x")
    assert f"not determined: it is from 6 to {result.upper_bound}" in result._repr_latex_()
    assert waring.rank("x^2*y")._repr_latex_().endswith("$")


def test_every_exact_result_has_its_bound():
    for command in (waring.decompose, waring.decide, waring.minimize, waring.split, waring.rank):
        assert command("x^2*y", error_bits=100).error_bound == f"1/{2**100}"


def test_a_long_seed_replays_its_run():
    def run(seed):
        return waring.decompose("x*y*z", seed=seed, error_bits=200, certificate=True, stats=True)

    first = run(None)
    for seed in (first.stats["seed"], int(first.stats["seed"])):
        assert run(seed).certificate == first.certificate


def test_a_change_of_variables_is_invertible_and_starts_with_the_forms():
    change = waring.decompose("(x + y)^3 + z^3").change_of_variables()
    assert change.to_rationals() == [[1, 1, 0], [0, 0, 1], [0, 1, 0]]
    assert repr(change) == "<ChangeOfVariables [[1, 1, 0], [0, 0, 1], [0, 1, 0]]>"
    assert waring.decompose("x*y*z").change_of_variables() is None
    assert waring.decompose("x^3 - 3*x*y^2", over="R").change_of_variables() is None

    result = waring.decompose("2*(x + z)^3 + 12*(x + z)*y^2")
    change = result.change_of_variables()
    assert change.to_rationals() is None
    a = change.to_numpy()
    assert np.linalg.matrix_rank(a) == 3
    assert result.to_numpy()[0] @ (a @ [1, 2, 3])[:2] ** 3 == pytest.approx(2 * 64 + 12 * 4 * 4)

    residues = waring.decompose("(2*x + y)^3", modulus=7).change_of_variables()
    assert residues.to_rationals() == [[1, 4], [0, 1]]
