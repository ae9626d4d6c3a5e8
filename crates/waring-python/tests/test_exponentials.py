"""Signals from arrays, masks and labels."""

import pickle
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import polars as pl
import pytest
import xarray as xr

import waring

T = np.arange(40) / 4
Y = 3 * np.exp(-0.5 * T) + np.random.default_rng(1).normal(0, 0.01, len(T))
PLAIN = waring.exponentials(Y, T)


def numbers(result):
    [mode] = result.modes
    return [*mode["rate"], *mode["amplitudes"][0]]


@pytest.mark.filterwarnings("ignore::waring.Note")
@pytest.mark.parametrize(
    ("y", "keywords"),
    [
        (Y.tolist(), {"step": 0.25}),
        (Y[::-1], {"t": T[::-1]}),
        (Y[:, None], {"t": list(T)}),
        (Y, {"t": pd.to_timedelta(T, unit="s")}),
        (pd.Series(Y, index=T), {}),
        (pd.Series(Y, index=pd.date_range("2024-01-01", periods=40, freq="250ms")), {}),
        (pd.Series(Y, index=pd.to_timedelta(T, unit="s")), {}),
        (pd.Series(Y), {"t": pd.Series(T)}),
        (pd.DataFrame({"volts": Y, "time": T, "remark": "fine"}), {}),
        (pd.DataFrame({"volts": Y}, index=T), {}),
        (pd.DataFrame({"a": T**2, "b": Y}), {"t": T, "columns": "b"}),
        (pl.DataFrame({"t": T, "y": Y}), {}),
        (xr.DataArray(Y, coords={"time": T}), {}),
        (np.append(Y, 7), {"t": np.append(T, 11), "to": 10}),
    ],
)
def test_each_container_gives_the_same_fit(y, keywords):
    assert numbers(waring.exponentials(y, **keywords)) == pytest.approx(numbers(PLAIN), rel=1e-6)


def test_a_masked_or_missing_value_is_a_gap():
    is_lost = np.arange(len(T)) % 7 == 3
    without = numbers(waring.exponentials(Y[~is_lost], T[~is_lost]))
    masked = np.ma.masked_array(np.where(is_lost, 99, Y), is_lost)
    nullable = pd.Series(Y, dtype="Float64").mask(is_lost)
    for y in [masked, masked.filled(np.nan), nullable]:
        assert numbers(waring.exponentials(y, T)) == pytest.approx(without, rel=1e-6)


def test_known_sigmas_set_the_errors():
    one = numbers(waring.exponentials(Y, T, sigma=0.01))
    each = numbers(waring.exponentials(Y, T, sigma=np.full(len(T), 0.02)))
    assert each == pytest.approx(np.multiply(one, [1, 2, 1, 2]), rel=1e-5)


@pytest.mark.parametrize("part", [np.real, np.asarray])
def test_the_prediction_follows_each_channel(part):
    def channels(t):
        wave = np.exp((-0.2 + 3j) * t)
        return part(np.stack([1 + 2j + 0.1 * t + wave, 1j * wave - np.exp(-t)], axis=-1))

    result = waring.exponentials(channels(T), T, trend=1)
    assert result.predict(T + 0.1) == pytest.approx(channels(T + 0.1), abs=1e-8)


def test_a_result_is_a_table_and_a_picture(tmp_path):
    result = waring.exponentials(pd.Series(Y, index=T, name="<b>"), plot=tmp_path / "fit.svg")
    [row] = result.to_pandas().itertuples()
    assert (row.channel, [row.rate, row.rate_error]) == ("<b>", result.modes[0]["rate"])
    assert row.lifetime == pytest.approx(2, abs=4 * row.lifetime_error)

    svg = pickle.loads(pickle.dumps(result))._repr_svg_()
    assert svg == (tmp_path / "fit.svg").read_text(encoding="utf-8")
    assert "<b>" in "".join(ElementTree.fromstring(svg).itertext())


@pytest.mark.parametrize(
    ("y", "keywords", "cause"),
    [
        (Y, {"t": T[1:]}, "39 times"),
        (Y, {"t": T, "step": 1}, "no step"),
        (Y, {"sigma": [1, 2]}, "shape"),
        (np.ones((2, 2, 2)), {}, "3 axes"),
        (["a", "b"], {}, "numbers"),
        (np.append(Y, np.inf), {}, "infinite"),
        (Y, {"columns": 2}, "no column"),
        ([], {}, "value"),
    ],
)
def test_bad_input_is_refused(y, keywords, cause):
    with pytest.raises(waring.Error, match=cause):
        waring.exponentials(y, **keywords)
