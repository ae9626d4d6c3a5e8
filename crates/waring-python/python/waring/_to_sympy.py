"""Expressions of SymPy, as `_formula.Algebra` asks for them."""

from collections.abc import Mapping
from typing import Any

import sympy

from . import _names
from ._from_sympy import approximation
from ._numbers import read_fraction

UNIT = sympy.I
ROOT = sympy.Dummy("t")

integer = sympy.Integer
decimal = sympy.Float
sqrt = sympy.sqrt


def symbol(variable: Any) -> Any:
    """SymPy's own symbols stay as they are."""
    if isinstance(variable, sympy.Basic):
        return variable
    if hasattr(variable, "pyobject"):
        # One of Sage's expressions.
        return variable._sympy_()
    return sympy.Symbol(_names.label(variable))


def generator(field: Mapping[str, Any], spelled: Any) -> Any:
    """The root of the field's polynomial that lies nearest to its point, or the input's spelling."""
    if spelled is not None:
        return spelled
    coefficients = [sympy.Rational(read_fraction(c)) for c in reversed(field["minpoly"])]
    real, imaginary = [sympy.Rational(read_fraction(part)) for part in field["near"]]
    roots = sympy.Poly(coefficients, sympy.Symbol(field["name"])).all_roots()
    near = real + imaginary * sympy.I
    return min(roots, key=lambda root: abs(approximation(root, coefficients) - near))


def add(terms: list[Any]) -> Any:
    return sympy.Add(*terms)


def multiply(factors: list[Any]) -> Any:
    return sympy.Mul(*factors)


def root_sum(modulus: Any, term: Any) -> Any:
    # The constructor would factor the polynomial again, and add the terms up.
    return sympy.RootSum.new(sympy.PurePoly(modulus, ROOT), sympy.Lambda(ROOT, term), auto=False)
