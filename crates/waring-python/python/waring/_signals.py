"""Signals, from files, arrays and labelled tables."""

import os
from typing import Any, TypeAlias

from . import _from_labelled, _inputs, _numbers
from ._native import Error

# A name, the values, whether they are complex, and their standard deviations. Arrays are bytes.
Channel: TypeAlias = tuple[str, bytes, bool, bytes | None]
Data: TypeAlias = bytes | tuple[bytes | None, list[Channel]]


def data(y: Any, t: Any, keywords: dict[str, Any]) -> Data:
    """Takes from the keywords those that it has applied."""
    is_file = isinstance(y, (str, bytes, bytearray, os.PathLike))
    has_sigmas = hasattr(keywords["sigma"], "__len__") and getattr(keywords["sigma"], "ndim", 1) > 0
    if is_file and (t is not None or has_sigmas):
        raise Error("a file has its times and its sigmas in its own columns")
    if is_file:
        return _inputs.contents(y)
    if t is not None and keywords["step"] is not None:
        raise Error("there are times, so there is no step to give")
    if isinstance(y, dict):
        raise Error("a dict is no signal: pass its values and its times, or a DataFrame")

    names: list[str] = []
    if not _is_plain(y) and _from_labelled.has_labels(y):
        if t is None and not has_sigmas and (table := _from_labelled.signal(y)) is not None:
            return table
        names, y, index = _from_labelled.channels(y)
        t = index if t is None and keywords["step"] is None else t

    values = doubles(y, "y")
    if values.ndim not in (1, 2):
        raise Error(f"y has {values.ndim} axes, and must have a value or a row for each time")
    sigmas = _sigmas(keywords.pop("sigma"), values) if has_sigmas else None
    is_complex = values.dtype.kind == "c"
    channels: list[Channel] = []
    count = 1 if values.ndim == 1 else values.shape[1]
    for c in _chosen(keywords.pop("columns"), names, count):
        place = (slice(None), c)[: values.ndim]
        own = None if sigmas is None else sigmas[place].tobytes()
        channels.append((names[c] if names else "", values[place].tobytes(), is_complex, own))
    return None if t is None else _times(t).tobytes(), channels


def _is_plain(y: Any) -> bool:
    """Whether y is surely a bare array. Asking every library would take a tenth of a small fit."""
    return type(y).__name__ == "ndarray" and y.dtype.names is None


def doubles(x: Any, name: str) -> Any:
    """A real or complex array, with NaN for what is masked or missing."""
    import numpy as np

    try:
        array = np.asarray(x)
        if array.dtype.kind in "mMSU":
            raise TypeError(f"it has the type {array.dtype}")
        array = array.astype(complex if array.dtype.kind == "c" else float, copy=False)
    except (TypeError, ValueError, OverflowError) as error:
        raise Error(f"{name} must be an array of numbers: {error}") from error
    return np.where(x.mask, np.nan, array) if isinstance(x, np.ma.MaskedArray) else array


def _times(t: Any) -> Any:
    """Dates count in seconds from the first, and durations in seconds."""
    import numpy as np

    if _numbers.library(t) == "pandas" and t.ndim == 1 and t.dtype.kind == "M":
        t = t.values
    if getattr(getattr(t, "dtype", None), "kind", None) in ("m", "M"):
        t = np.asarray(t)
        t = (t - t[:1] if t.dtype.kind == "M" else t) / np.timedelta64(1, "s")
    times = doubles(t, "t")
    if times.ndim != 1 or times.dtype.kind == "c":
        raise Error("t must be one list of real numbers")
    return times


def _sigmas(sigma: Any, values: Any) -> Any:
    """One for each value, or for each time."""
    import numpy as np

    sigmas = doubles(sigma, "sigma")
    if sigmas.shape not in (values.shape, values.shape[:1]) or sigmas.dtype.kind == "c":
        raise Error(f"sigma must be real, with the shape {values.shape} of y")
    return np.broadcast_to(sigmas.T, values.T.shape).T


def _chosen(columns: list[str] | None, names: list[str], count: int) -> list[int]:
    if not columns:
        return list(range(count))
    places = {str(c + 1): c for c in range(count)} | {name: c for c, name in enumerate(names)}
    for column in columns:
        if column not in places:
            raise Error(f"there is no column {column!r}: name one, or number it from 1")
    return [places[column] for column in columns]
