"""Arrays whose rows or columns have labels. Each means what the file that it saves would."""

import csv
import io
from collections.abc import Sequence
from typing import Any

from . import _arrays, _numbers
from ._native import Error
from ._source import Source, encoded


def has_labels(f: Any) -> bool:
    """Whether f is a table of pandas, xarray, Polars or Arrow, or a structured array."""
    if _numbers.library(f) == "pandas":
        return hasattr(f, "axes")
    if _numbers.library(f) == "xarray":
        return hasattr(f, "coords")
    if _numbers.library(f) == "polars" and hasattr(f, "collect"):
        raise Error("a lazy frame has no values yet: pass its collect()")
    return bool(_column_names(f))


def source(f: Any, variables: list[Any] | None) -> Source:
    if _numbers.library(f) == "xarray":
        return _of_xarray(f, variables)
    if _numbers.library(f) == "pandas":
        return _of_pandas(f, variables)
    names = _column_names(f)
    return Source(_table(names, [_listed(f[name]) for name in names]), variables)


def signal(f: Any) -> bytes | None:
    """The file of a table whose times may be among its columns."""
    if _numbers.library(f) == "xarray" or (hasattr(f, "axes") and f.ndim == 1):
        return None
    if _numbers.library(f) == "pandas" and not _only_counts(f.index):
        names = [name or "time" for name in _index_names(f.index)] + list(f.columns)
        return _table(names, _index_columns(f.index) + [f[name].tolist() for name in f])
    data = source(f, None).data
    assert isinstance(data, bytes)
    return data


def channels(f: Any) -> tuple[list[str], Any, Any]:
    """The names of the columns, their values, and the labels of the rows if there are any."""
    import numpy as np

    if _numbers.library(f) == "xarray":
        f = f.to_dataframe() if hasattr(f, "data_vars") else f.to_pandas()
    if _numbers.library(f) != "pandas":
        names = _column_names(f)
        return names, np.array([_listed(f[name]) for name in names]).T, None
    names = [f.name or ""] if f.ndim == 1 else list(f.columns)
    values = np.array(f.to_numpy(dtype=object, na_value=np.nan).tolist())
    return [str(name) for name in names], values, f.index


def _column_names(f: Any) -> list[str]:
    structure = getattr(getattr(f, "dtype", None), "names", None)
    return list(structure or getattr(f, "column_names", None) or getattr(f, "columns", []))


def _of_xarray(f: Any, variables: list[Any] | None) -> Source:
    for dim in f.dims:
        along = [name for name, coordinate in f.coords.items() if coordinate.dims == (dim,)]
        if along and dim not in along:
            if len(along) > 1:
                raise Error(f"{dim!r} has the coordinates {along}: choose one with swap_dims")
            f = f.swap_dims({dim: along[0]})
    if hasattr(f, "data_vars"):
        return _of_pandas(f.to_dataframe(), variables)
    if f.ndim in (1, 2):
        return _of_pandas(f.to_pandas(), variables)
    return _arrays.from_array(_aligned(f), variables)


def _aligned(f: Any) -> Any:
    """The array with its integer labels in order, and the same names in the same order."""
    orders: dict[frozenset[Any], list[Any]] = {}
    for dim, index in f.indexes.items():
        labels = list(index)
        if not index.is_unique:
            raise Error(f"a label of {dim!r} is repeated")
        if index.dtype.kind in "iu":
            labels.sort()
            if labels and labels[-1] - labels[0] >= len(labels):
                raise Error(f"the labels of {dim!r} have a gap")
        f = f.sel({dim: orders.setdefault(frozenset(labels), labels)})
    return f


def _of_pandas(f: Any, variables: list[Any] | None) -> Source:
    if all(_only_counts(axis) for axis in f.axes):
        return _arrays.from_array(f, variables)
    if f.ndim == 2:
        if f.columns.nlevels > 1:
            raise Error("the columns have several levels of names, and must have one")
        names = list(f.columns)
        columns = [f.iloc[:, j].tolist() for j in range(len(names))]
        if not _only_counts(f.index):
            names, columns = _index_names(f.index) + names, _index_columns(f.index) + columns
        return Source(_table(names, columns), variables)
    if f.index.inferred_type == "string" and not f.index.str.isdecimal().all():
        # Names such as m0, m1, ... say which moment is which, as above one row of a file.
        return Source(_table(list(f.index), [[x] for x in f.tolist()]), variables, moments=True)
    # In a file, a column without a name may only number the rows. An index never does.
    names = [name or "key" for name in _index_names(f.index)]
    table = _table([*names, "value"], [*_index_columns(f.index), f.tolist()])
    return Source(table, variables, moments=True)


def _only_counts(axis: Any) -> bool:
    """Whether the labels are 0, 1, 2, ..., which say no more than an array does."""
    return axis.nlevels == 1 and axis.dtype.kind in "iu" and list(axis) == list(range(len(axis)))


def _index_names(index: Any) -> list[Any]:
    if index.nlevels > 1:
        return [f"i{k}" for k in range(1, index.nlevels + 1)]
    if index.dtype.kind in "mM":
        return ["time (s)"]
    return ["" if index.name is None else index.name]


def _index_columns(index: Any) -> list[list[Any]]:
    if index.dtype.kind in "mM" and len(index) > 0:
        return [(index - index[0]).total_seconds().tolist()]
    return [index.get_level_values(k).tolist() for k in range(index.nlevels)]


def _listed(column: Any) -> list[Any]:
    if getattr(column, "ndim", 1) != 1:
        raise Error("each field of a structured array must be one column")
    return list(column.to_pylist() if hasattr(column, "to_pylist") else column)


def _table(names: Sequence[Any], columns: Sequence[Sequence[Any]]) -> bytes:
    """Every cell is quoted, so that no label can be taken for a separator or a comment."""
    file = io.StringIO()
    writer = csv.writer(file, quoting=csv.QUOTE_ALL, lineterminator="\n")
    writer.writerow(" ".join(str(name).split()) for name in names)
    writer.writerows([_cell(x) for x in row] for row in zip(*columns, strict=True))
    return encoded(file.getvalue())


def _cell(x: Any) -> str:
    """What is no number stays as it prints, for the reader to leave out or to refuse."""
    try:
        return _numbers.text(x)
    except Error:
        return "" if x is None else " ".join(str(x).split())
