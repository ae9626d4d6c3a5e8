"""The choice of a reader for each kind of input."""

import os
import re
from collections.abc import Callable, Mapping
from typing import Any

from . import _arrays, _from_labelled, _numbers
from ._native import Error
from ._numbers import kind, library
from ._source import Source, encoded

# The most that is read, so that an endless stream is refused.
MAX_BYTES = 1 << 31
CHUNK_BYTES = 1 << 24

# No polynomial ends like a file's name, and a missing file should be called one.
FILE_NAME = re.compile(r"[^\n#%]*[\w\])-]\.[A-Za-z][A-Za-z0-9]{1,4}")
EXPONENT = re.compile(r"\d\.[eE]\d+\Z")
MAX_PATH = 4096


def source(f: Any, variables: list[Any] | None, near: Any) -> Source:
    """`near` picks the embedding of a number field that has none."""
    if isinstance(f, (str, bytes, bytearray, os.PathLike)):
        return Source(contents(f), variables)
    # Each of these modules imports its library.
    if library(f) == "sympy":
        from . import _from_sympy

        return _from_sympy.source(f, variables)
    if library(f) == "sage":
        from . import _from_sage

        return _from_sage.source(f, variables, near)
    if library(f) == "flint":
        from . import _from_flint

        return _from_flint.source(f, variables)
    if _from_labelled.has_labels(f):
        return _from_labelled.source(f, variables)
    if hasattr(f, "toarray"):
        return _arrays.from_sparse(f, variables)
    if is_dict(f):
        return _arrays.from_mapping(f, variables)
    if isinstance(f, (list, tuple, range)):
        return _arrays.from_lists(f, variables)
    if callable(f):
        return Source(_exactly(f), variables)
    if hasattr(f, "__array__"):
        return _arrays.from_array(f, variables)
    raise Error(f"a {kind(f)} is not a polynomial, a tensor, moments, a path or a function")


def is_dict(f: Any) -> bool:
    """Whether f is a mapping and no more. A sparse array or a polynomial of SymPy may be one too."""
    return isinstance(f, Mapping) and library(f) not in ("scipy", "sympy")


def contents(f: str | bytes | bytearray | os.PathLike[str]) -> bytes:
    """Text itself, or the file that it names."""
    if isinstance(f, (bytes, bytearray)):
        return bytes(f)
    if isinstance(f, str) and not _names_a_file(f):
        return encoded(f)
    data = bytearray()
    try:
        with open(f, "rb") as file:
            while len(data) <= MAX_BYTES and (chunk := file.read(CHUNK_BYTES)):
                data += chunk
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", error)
        raise Error(f"cannot read {os.fspath(f)!r}: {reason}") from error
    if len(data) > MAX_BYTES:
        raise Error(f"{os.fspath(f)!r} is over the limit of {MAX_BYTES} bytes")
    return bytes(data)


def is_same_file(path: str | os.PathLike[str], f: Any) -> bool:
    try:
        return isinstance(f, (str, os.PathLike)) and os.path.samefile(path, f)
    except (OSError, ValueError):
        return False


def _names_a_file(text: str) -> bool:
    """A file called x must not change the meaning of "x"."""
    if len(text) > MAX_PATH:
        return False
    if FILE_NAME.fullmatch(text) and not EXPONENT.search(text):
        return True
    return os.path.isabs(text) and os.path.exists(text)


def _exactly(f: Callable[[list[int]], Any]) -> Callable[[list[int]], tuple[int, int]]:
    def value(point: list[int]) -> tuple[int, int]:
        y = f(point)
        exact = _numbers.fraction(y)
        if exact is None:
            raise Error(
                f"the function returned a {kind(y)}, and must return an exact integer or fraction"
            )
        return exact

    return value
