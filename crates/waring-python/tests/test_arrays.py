"""Tensors and moments."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import waring

FORMS = np.array([[1, 2, 0], [1, -1, 1], [0, 1, 3]])
WEIGHTS = np.array([2, -1, 1])


def cubes(weights, forms):
    return np.einsum("r,ri,rj,rk->ijk", weights, forms, forms, forms)


TENSOR = cubes(WEIGHTS, FORMS)


def strided(tensor):
    padded = np.full((6, 6, 6), 99)
    padded[::2, 1::2, ::-2] = tensor
    return padded[::2, 1::2, ::-2]


@pytest.mark.parametrize(
    "tensor",
    [
        TENSOR,
        np.asfortranarray(TENSOR),
        TENSOR.transpose(1, 0, 2),
        strided(TENSOR),
        TENSOR.tolist(),
        list(TENSOR),
        np.ma.array(TENSOR),
        *[TENSOR.astype(kind) for kind in ["i1", ">i4", "f2", "f4", ">f8", "g", "c8", "G", "O"]],
    ],
)
def test_every_layout_and_type_is_the_same_tensor(tensor):
    terms = waring.decompose(tensor).rational_terms()
    assert terms == list(zip(WEIGHTS, FORMS.tolist(), strict=True))
    assert cubes(*waring.approximate(tensor).to_numpy()) == pytest.approx(TENSOR, abs=1e-9)


def test_a_broadcast_array_is_read_in_full():
    assert waring.decompose(np.broadcast_to(5, (2, 2, 2))).rational_terms() == [(5, [1, 1])]


def test_objects_may_be_long_integers_and_fractions():
    weight = Fraction(3**20000, 7)
    assert waring.decompose(np.full((2, 2, 2), weight)).rational_terms() == [(weight, [1, 1])]


def test_arrays_are_complex_only_if_a_term_is():
    for f, kind in [("2*x^3 + 12*x*y^2", float), ("x^3 - 3*x*y^2", complex)]:
        weights, forms = waring.decompose(f).to_numpy()
        assert weights.dtype == forms.dtype == kind
        assert weights @ (forms @ [2, 3]) ** 3 == pytest.approx({float: 232, complex: -46}[kind])


def test_an_affine_form_ends_with_its_constant():
    weights, forms = waring.decompose("4*(x + 2*y + 3)^3").to_numpy()
    assert (weights.tolist(), forms.tolist()) == ([4], [[1, 2, 3]])


def test_the_zero_polynomial_has_no_rows():
    weights, forms = waring.decompose(np.zeros((2, 2, 2))).to_numpy()
    assert (weights.shape, forms.shape) == ((0,), (0, 2))


def test_enclosed_terms_are_arrays_too():
    result = waring.rank("x^3*y + y^3*z + z^3*x", numerical=True)
    weights, forms = result.to_numpy()
    assert len(weights) == 6
    assert weights @ (forms @ [1, 2, 3]) ** 4 == pytest.approx(2 + 24 + 27)


def test_a_fit_is_saved_with_its_weights_first(tmp_path):
    result = waring.approximate(TENSOR, save=tmp_path / "terms.npy")
    assert np.array_equal(np.load(tmp_path / "terms.npy"), np.column_stack(result.to_numpy()))
    with pytest.raises(waring.Error, match="overwritten"):
        waring.approximate(tmp_path / "terms.npy", save=tmp_path / "terms.npy")


@pytest.mark.parametrize(
    "moments",
    [
        [3, 2, Fraction(3, 2), Fraction(5, 4)],
        (3, 2, 1.5, Decimal("1.25")),
        ["3", "2", "3/2", "5/4"],
        np.array([3, 2, 1.5, 1.25]),
        {3: 1.25, 0: 3, 1: 2, 2: 1.5},
    ],
)
def test_moments_give_atoms(moments):
    for command in [waring.decompose, waring.rank]:
        weights, nodes = command(moments).to_atoms()
        assert sorted(zip(weights, nodes[:, 0], strict=True)) == [(1, 1), (2, 0.5)]


def test_moments_of_two_variables_are_keyed_by_exponents():
    moments = {(i, j): 2 * 3**i * 5**j for i in range(4) for j in range(4 - i)}
    rows = [[*exponents, value] for exponents, value in moments.items()]
    for result in [waring.decompose(moments), waring.approximate(rows, moments=True)]:
        weights, nodes = result.to_atoms()
        assert weights == pytest.approx([2])
        assert nodes == pytest.approx(np.array([[3, 5]]))


def test_a_node_at_infinity_is_inf():
    assert waring.rank([2, 1, 0.5, 1.25]).to_atoms()[1].ravel().tolist() == [0.5, np.inf]


def test_asymmetry_is_refused_unless_it_is_to_be_averaged():
    tensor = np.zeros((2, 2, 2))
    tensor[0, 0, 1] = 3
    for command in [waring.rank, waring.approximate]:
        with pytest.raises(waring.Error, match="symmetrise=True"):
            command(tensor)
    assert waring.rank(tensor, symmetrise=True) == waring.rank("3*x1^2*x2")


def cyclic_list():
    cycle = []
    cycle.append(cycle)
    return cycle


@pytest.mark.parametrize(
    ("f", "cause"),
    [
        (np.zeros((2, 3, 2)), "ax[ei]s"),
        (np.full((2, 2, 2), np.nan), "finite|NaN"),
        ([1, float("inf"), 2], "finite"),
        ([1, None, 2], "None"),
        ([[1, 2], [2]], "differ in length"),
        (np.ma.array([1, 2], mask=[0, 1]), "masked"),
        (cyclic_list(), "nested"),
        ({}, "no moments"),
        ({"x": 1}, "exponents"),
        ({(0,): 1, (1, 1): 2}, "differs in length"),
        ({0: 1, 2: 1}, "missing"),
    ],
)
def test_bad_arrays_name_their_cause(f, cause):
    for command in [waring.decompose, waring.approximate]:
        with pytest.raises(waring.Error, match=cause):
            command(f)


def test_a_term_with_a_huge_power_is_scaled_into_range():
    weights, forms = waring.decompose([Fraction(1001, 1000) ** k for k in range(120)]).to_numpy()
    assert weights @ (forms @ [1, 1]) ** 119 == pytest.approx(2.001**119, rel=1e-13)
    with pytest.raises(waring.Error, match="range of floats"):
        waring.decompose("x^3/10^320").to_numpy()


def test_long_doubles_are_not_rounded():
    for node in [2**20, 2**21 + 1]:
        moments = np.array([node**k for k in range(4)], dtype=np.uint64).astype("g")
        if int(moments[3]) == node**3:
            assert waring.rank(moments).rational_terms() == [(1, [1, node])]


def test_a_dict_is_never_a_tensor():
    with pytest.raises(waring.Error, match="always lists moments"):
        waring.decompose({(1, 1): 1, (2, 2): 1}, moments=False)


def test_a_fit_has_its_noise_and_errors():
    samples = 2 * 0.9 ** np.arange(60) + np.random.default_rng(1).normal(0, 0.02, 60)
    fit = waring.approximate(samples)
    assert (fit.rank, fit.fit) == (1, "good") and 0.015 < fit.noise < 0.025
    assert [rung["rank"] for rung in fit.ladder[:2]] == [0, 1]
    known = waring.approximate(samples, sigma=2 * fit.noise, false_alarm=1e-6)
    assert known.atoms[0]["node_error"] == pytest.approx(2 * fit.atoms[0]["node_error"])
    with pytest.raises(waring.Error, match="between 0 and 1"):
        waring.approximate(samples, false_alarm=2)
