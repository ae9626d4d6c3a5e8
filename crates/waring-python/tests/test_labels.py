"""An object with labels means what its file would."""

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import scipy.sparse
import sympy
import xarray as xr

import waring

TWO_ATOMS = waring.rank([2, 5, 13, 35]).rational_terms()


@pytest.mark.parametrize(
    "series",
    [
        pd.Series([2, 5, 13, 35]),
        pd.Series({3: 35, 2: 13, 1: 5, 0: 2}),
        pd.Series([2, 5, 13, 35], index=[0.5, 0.6, 0.7, 0.8]),
        pd.Series([9] * 10 + [2, 5, 13, 35])[10:],
        pd.Series([2, 5, 13, 35], index=pd.date_range("2020-01-01", periods=4)),
        pd.Series({"m0": 2, "m1": 5, "m2": 13, "m3": 35}),
        xr.DataArray([35, 13, 5, 2], coords={"k": [3, 2, 1, 0]}),
        xr.DataArray([35, 13, 5, 2], dims="row", coords={"k": ("row", [3, 2, 1, 0])}),
        pd.Series({"3": 35, "2": 13, "1": 5, "0": 2}),
        xr.DataArray([2, 5, 13, 35]),
        pl.Series([2, 5, 13, 35]),
    ],
)
def test_the_index_of_a_series_says_which_moment_is_which(series):
    assert waring.rank(series).rational_terms() == TWO_ATOMS


@pytest.mark.parametrize(
    ("series", "cause"),
    [
        (pd.Series([2, 5, 13, 35, 97, 275]).drop(2), "m2 is missing"),
        (pd.Series([2, 5, 13, 35, 97, 275]).drop(0), "m0 is missing"),
        (pd.Series([2, 5, None, 35, 97]).dropna(), "m2 is missing"),
        (pd.Series([2, 5, 13, 35], index=[0.1, 0.2, 0.4, 0.5]), "not equally spaced"),
        (pd.Series([2, 5, 13, 35], index=pd.to_timedelta([1, 2, 4, 5], "h")), "not equally"),
        (pd.Series({"m3": 35, "m2": 13, "m1": 5, "m0": 2}), "m0 is missing"),
        (pd.Series({3: 35, 2: None, 1: 5, 0: 2}), "m2"),
    ],
)
def test_a_gap_is_not_closed(series, cause):
    for command in (waring.rank, waring.approximate):
        with pytest.raises(waring.Error, match=cause):
            command(series)


def test_the_levels_of_an_index_are_exponents():
    moments = {(i, j): 2**i * 3**j for i in range(4) for j in range(4 - i)}
    assert waring.decompose(pd.Series(moments)).rational_terms() == [(1, [1, 2, 3])]
    with pytest.raises(waring.Error, match=r"m\(0,0\) is missing"):
        waring.rank(pd.Series({(i, 3 - i): 1 for i in range(4)}))


def structured(columns):
    return np.rec.fromarrays(list(columns.values()), names=list(columns))


def dataset(columns):
    return xr.Dataset({name: ("row", column) for name, column in columns.items()})


@pytest.mark.parametrize("table", [pd.DataFrame, pl.DataFrame, pa.table, structured, dataset])
def test_a_table_keeps_its_header(table):
    parts = table({"re": [1, 0, -4, 0], "im": [0, 2, 0, -8]})
    assert waring.rank(parts, moments=True).to_atoms()[1].tolist() == [[2j]]
    swapped = table({"moment": [35, 13, 5, 2], "k": [3, 2, 1, 0]})
    assert waring.rank(swapped, moments=True).rational_terms() == TWO_ATOMS
    entries = table({"value": [2, 5], "i": [1, 2], "j": [1, 2], "k": [1, 2]})
    assert waring.decompose(entries).rational_terms() == [(2, [1, 0]), (5, [0, 1])]


def test_a_frame_agrees_with_its_file():
    frame = pd.DataFrame({"k": range(6), "moment": [2, 5, 13, 35, 97, 275]})
    shuffled = frame.sample(frac=1, random_state=1)
    assert waring.rank(shuffled, moments=True) == waring.rank(shuffled.to_csv(), moments=True)
    with pytest.raises(waring.Error, match="m2 is missing"):
        waring.rank(frame[["moment"]].drop(2), moments=True)
    named = pd.DataFrame([[1, 2], [2, 4]], index=["a", "b"], columns=["a", "b"])
    for matrix in (named, pd.DataFrame([[1, 2], [2, 4]])):
        assert waring.decompose(matrix).rational_terms() == [(1, [1, 2])]


def test_equal_labels_mean_one_variable_on_every_axis():
    for labels in (["u", "v"], [1, 2]):
        cube = np.einsum("i,j,k", *[[1, 2]] * 3)
        tensor = xr.DataArray(cube, coords=dict.fromkeys("ijk", labels)).isel(j=[1, 0])
        assert waring.decompose(tensor).rational_terms() == [(1, [1, 2])]
    with pytest.raises(waring.Error, match="gap"):
        waring.decompose(xr.DataArray(cube, coords={dim: [0, 2] for dim in "ijk"}))
    with pytest.raises(waring.Error, match="another order"):
        waring.decompose(pd.DataFrame([[1, 5], [5, 3]], index=["b", "a"], columns=["a", "b"]))
    with pytest.raises(waring.Error, match="collect"):
        waring.rank(pl.LazyFrame({"moment": [2, 5, 13, 35]}), moments=True)


def test_a_label_stays_one_cell():
    frame = pd.DataFrame({"k": [3, 2, 1, 0], 'value "a",\n0,9': [35, 13, 5, 2]})
    assert waring.rank(frame, moments=True).rational_terms() == TWO_ATOMS


@pytest.mark.parametrize("kind", ["dok_array", "dok_matrix", "csr_array", "coo_array"])
def test_a_sparse_array_is_its_dense_one(kind):
    matrix = getattr(scipy.sparse, kind)(np.array([[1, 2], [2, 4]]))
    assert waring.decompose(matrix, moments=False).rational_terms() == [(1, [1, 2])]
    assert waring.decompose(matrix).variables == ["x1", "x2"]
    with pytest.raises(waring.Error, match="limit"):
        waring.decompose(getattr(scipy.sparse, kind)((10**6, 10**6)))


def test_no_guess_for_text_applies_to_the_keys_of_a_dict():
    x, y = sympy.symbols("x y")
    with pytest.raises(waring.Error, match="pass the polynomial itself"):
        waring.rank(sympy.Poly((x + y) ** 3).as_dict())
    with pytest.raises(waring.Error, match=r"m\(1,0\) is missing"):
        waring.rank({(k, k): 2**k + 3**k for k in range(4)})
    with pytest.raises(waring.Error, match="m1 is missing"):
        waring.rank({0: 2, 2: 5, 4: 13, 6: 35})
