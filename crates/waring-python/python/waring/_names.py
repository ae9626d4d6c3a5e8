"""The user's variables, and names for them that the reader takes."""

import numbers
import re
from collections.abc import Collection, Hashable, Iterable, Sequence
from typing import Any

from . import _native
from ._native import Error
from ._numbers import kind, library

MAX_VARIABLES = 8192
MAX_LETTERS = 50


def listed(variables: Any) -> list[Any] | None:
    """The keyword `variables` as a list of symbols or names."""
    if variables is None:
        return None
    if isinstance(variables, numbers.Integral):
        count = int(variables)
        if not 0 <= count <= MAX_VARIABLES:
            raise Error(f"the number of variables must be from 0 to the limit of {MAX_VARIABLES}")
        return [f"x{i}" for i in range(1, count + 1)]
    if isinstance(variables, str):
        # A comma inside brackets, as in x[1,2], belongs to its name.
        return re.findall(r"(?:\[[^\]]*\]|\([^)]*\)|[^,\s])+", variables)
    is_scalar = not isinstance(variables, Iterable) or getattr(variables, "ndim", None) == 0
    if is_scalar or isinstance(variables, (set, frozenset)):
        raise Error(f"`variables` must list them in order, which a {kind(variables)} does not")
    # Those of python-flint can be neither hashed nor pickled.
    symbols = [label(x) if library(x) == "flint" else x for x in variables]
    for symbol in symbols:
        if not isinstance(symbol, Hashable):
            raise Error(f"`variables` holds a {kind(symbol)}, which is no symbol and no name")
    return symbols


def label(symbol: Any) -> str:
    """What its own library calls it."""
    return str(symbol.name if getattr(symbol, "is_Symbol", False) else symbol)


def in_natural_order(symbols: Sequence[Any]) -> list[Any]:
    """With x2 before x10."""
    return [symbols[i] for i in _native.natural_order([label(symbol) for symbol in symbols])]


def arrange(found: Sequence[Any], wanted: Sequence[Any] | None) -> list[Any]:
    """The variables of a polynomial in the wanted order, where a name stands for its symbol."""
    if wanted is None:
        return list(found)
    namesakes: dict[str, list[Any]] = {}
    for symbol in found:
        namesakes.setdefault(label(symbol), []).append(symbol)
    arranged = []
    for variable in wanted:
        candidates = namesakes.get(label(variable), [variable])
        if len(candidates) == 1:
            arranged.append(candidates[0])
        elif variable in candidates:
            arranged.append(variable)
        else:
            raise Error(f"several variables are called {variable}: list the symbols themselves")
    present = set(arranged)
    for symbol in found:
        if symbol not in present:
            fault = f"the polynomial has the variable {symbol}, which `variables` lacks"
            raise parameter(fault, "one of the `variables`")
    return arranged


def parameter(fault: str, role: str) -> Error:
    """The refusal of a symbol that is no variable, and would be one in this role."""
    return Error(
        f"{fault}, and parameters are not supported: every coefficient must be a number\n"
        f"help: put a number in its place. As {role} it would be one more variable, which counts "
        "in the degree and appears in the linear forms"
    )


def names(symbols: Sequence[Any]) -> list[str]:
    """A different name for each, which is its own where the reader takes that."""
    labels = [label(symbol) for symbol in symbols]
    taken = set(labels)
    seen: dict[str, list[Any]] = {}
    chosen = []
    for symbol, name in zip(symbols, labels, strict=True):
        earlier = seen.setdefault(name, [])
        if symbol in earlier:
            raise Error(f"the variable {name} is listed twice")
        if earlier or not _native.is_name(name):
            name = fresh(name, taken)
            taken.add(name)
        earlier.append(symbol)
        chosen.append(name)
    return chosen


def fresh(like: str, taken: Collection[str]) -> str:
    """A name that resembles this one, and is not taken."""
    stem = "_".join(re.findall(r"[A-Za-z0-9]+", like))[:MAX_LETTERS]
    if not _native.is_name(stem):
        stem = f"v{stem}"
    name = stem
    count = 1
    while name in taken:
        count += 1
        name = f"{stem}_{count}"
    return name
