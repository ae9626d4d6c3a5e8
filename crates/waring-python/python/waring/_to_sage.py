"""Symbolic expressions of Sage, as `_formula.Algebra` asks for them."""

import math
from collections.abc import Mapping
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import create_RealNumber
from sage.structure.element import Expression
from sage.symbolic.ring import SR

from . import _names
from ._native import Error
from ._numbers import read_fraction

UNIT = SR(-1).sqrt()
ROOT = SR.symbol()


def symbol(variable: Any) -> Any:
    """Sage's own symbols stay as they are. It passes names on to other systems, as code."""
    if isinstance(variable, Expression):
        return variable
    name = _names.label(variable)
    if not name.isidentifier():
        raise Error(f'{name} is no name in Sage: to_program("sage") renames it')
    return SR.symbol(name)


def generator(field: Mapping[str, Any], spelled: Any) -> Any:
    """The root of the field's polynomial that lies nearest to its point."""
    minpoly = QQ["t"]([QQ(read_fraction(c)) for c in field["minpoly"]])
    real, imaginary = [QQ(read_fraction(part)) for part in field["near"]]
    near = real + imaginary * QQbar.gen()
    return SR(min(minpoly.roots(QQbar, multiplicities=False), key=lambda z: (z - near).norm()))


def integer(n: int) -> Any:
    return SR(ZZ(n))


def decimal(digits: str) -> Any:
    return SR(create_RealNumber(digits))


def sqrt(x: Any) -> Any:
    return x.sqrt()


def add(terms: list[Any]) -> Any:
    return sum(terms)


def multiply(factors: list[Any]) -> Any:
    return math.prod(factors)


def root_sum(modulus: Any, term: Any) -> Any:
    """The term at each root, which is an exact algebraic number."""
    g = QQbar["t"]([QQbar(c) for c in modulus.list(ROOT)])
    return sum(count * term.subs({ROOT: SR(root)}) for root, count in g.roots())
