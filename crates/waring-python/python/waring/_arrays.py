"""Tensors and moments, from arrays, lists and dictionaries."""

import io
import json
import math
import numbers
from collections.abc import Mapping
from typing import Any

from . import _numbers
from ._native import Error
from ._source import Source, encoded

# Lists that go deeper contain themselves, or have one variable.
MAX_DEPTH = 200
MAX_ENTRIES = 1 << 27


def from_array(array: Any, variables: list[Any] | None) -> Source:
    import numpy as np

    if np.ma.is_masked(array):
        raise Error("the array has masked entries")
    array = np.asarray(array)
    if array.dtype.char in "gG":
        # The reader of arrays takes no long doubles.
        with np.errstate(all="ignore"):
            doubles = array.astype(complex if array.dtype.kind == "c" else float)
        array = doubles if np.array_equal(doubles, array) else array
    if array.dtype.kind not in "biufc" or array.dtype.char in "gG":
        return from_lists(array.tolist(), variables)
    file = io.BytesIO()
    np.save(file, array)
    return Source(file.getvalue(), variables, moments=array.ndim == 1)


def from_sparse(array: Any, variables: list[Any] | None) -> Source:
    """One of SciPy's, which means what its dense array does."""
    if math.prod(array.shape) > MAX_ENTRIES:
        raise Error(
            f"the number of entries in the array's shape is over the limit of {MAX_ENTRIES}"
        )
    return from_array(array.toarray(), variables)


def from_lists(lists: Any, variables: list[Any] | None) -> Source:
    text = _nested(lists, 0)
    return Source(encoded(text), variables, moments=not text.startswith("[["))


def _nested(x: Any, depth: int) -> str:
    if depth > MAX_DEPTH:
        raise Error(f"the lists are nested beyond the limit of {MAX_DEPTH}")
    if hasattr(x, "tolist"):
        x = x.tolist()
    if isinstance(x, (list, tuple, range)):
        return "[" + ", ".join(_nested(entry, depth + 1) for entry in x) + "]"
    return json.dumps(x) if isinstance(x, str) else _numbers.text(x)


def from_mapping(moments: Mapping[Any, Any], variables: list[Any] | None) -> Source:
    """A table with a row for each moment: its exponents, then its value."""
    rows: list[list[str]] = []
    for key, value in moments.items():
        exponents = key if isinstance(key, tuple) else (key,)
        if not exponents or not all(isinstance(k, numbers.Integral) for k in exponents):
            raise Error(f"the key {key!r} is not the exponents of a moment")
        if rows and len(exponents) != len(rows[0]) - 1:
            raise Error(f"the key {key!r} differs in length from {next(iter(moments))!r}")
        rows.append([_nested(x, 0) for x in (*exponents, value)])
    if not rows:
        raise Error("there are no moments")
    count = len(rows[0]) - 1
    if count > 1 and (0,) * count not in moments:
        raise Error(
            f"a dict lists moments, and the moment {(0,) * count} is missing. If these are the "
            "terms of a polynomial, pass the polynomial itself"
        )
    header = ["k"] if count == 1 else [f"k{i}" for i in range(1, count + 1)]
    table = "\n".join("\t".join(row) for row in [[*header, "moment"], *rows])
    return Source(encoded(table), variables, moments=True)
