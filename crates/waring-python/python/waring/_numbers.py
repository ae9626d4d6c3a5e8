"""The numbers of any library, as fractions and as text."""

import math
import numbers
from collections.abc import Sequence
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, InvalidOperation
from fractions import Fraction
from typing import Any

from . import _native
from ._native import Error

DOUBLE_BITS = 53
DOUBLE_DIGITS = 15


def library(x: object) -> str:
    """The package that defines the class of x. Asking this imports nothing."""
    packages = [str(kind.__module__).partition(".")[0] for kind in type(x).__mro__]
    known = [package for package in packages if package in ("sympy", "sage", "flint", "numpy")]
    return known[0] if known else packages[0]


def kind(x: object) -> str:
    """The name of the class of x, for a message."""
    return f"`{type(x).__name__}`"


def fraction(x: Any) -> tuple[int, int] | None:
    """The numerator and the denominator, if x is of an exact rational type."""
    if type(x) is int:
        return x, 1
    if _is_sage_constant(x):
        return fraction(x.pyobject())
    if not isinstance(x, numbers.Rational) and type(x).__name__ not in ("fmpz", "fmpq"):
        return None
    # They are methods in Sage.
    parts: list[Any] = [x.numerator, x.denominator]
    numerator, denominator = [int(part() if callable(part) else part) for part in parts]
    return numerator, denominator


def _is_sage_constant(x: Any) -> bool:
    """A number, wrapped as a symbolic expression."""
    return hasattr(x, "pyobject") and bool(x.is_numeric())


def read_fraction(text: str) -> Fraction:
    """A number of the JSON, however long."""
    numerator, _, denominator = text.partition("/")
    return Fraction(_native.integer(numerator), _native.integer(denominator or "1"))


def short(x: Fraction) -> Decimal:
    """To six digits, however large."""
    context = Context(prec=6, Emax=MAX_EMAX, Emin=MIN_EMIN)
    return context.divide(x.numerator, x.denominator)


def text(x: Any, unit: str = "I") -> str:
    """A number as the reader takes it, where `unit` spells the imaginary unit."""
    if (exact := fraction(x)) is not None:
        numerator, denominator = map(_native.decimal, exact)
        return numerator if denominator == "1" else f"{numerator}/{denominator}"
    if _is_sage_constant(x):
        return text(x.pyobject(), unit)
    if isinstance(x, (numbers.Real, Decimal)):
        return _decimal(x)
    re, im = [text(part) for part in _parts(x)]
    if im == "0":
        return re
    return f"{re}{'' if im.startswith('-') else '+'}{im}*{unit}"


def _parts(z: Any) -> list[Any]:
    """The real and the imaginary part."""
    parts: list[Any] = []
    if isinstance(z, numbers.Complex):
        parts = [z.real, z.imag]
        parts = [part() if library(z) == "sage" else part for part in parts]
    elif library(z) == "sage":
        from ._sage_numbers import gaussian_parts

        parts = gaussian_parts(z)
    elif library(z) == "sympy" and getattr(z, "is_number", False):
        parts = list(z.as_real_imag())
    if not parts or not all(isinstance(part, numbers.Real) for part in parts):
        raise Error(f"the {kind(z)} {z!r} is neither a rational nor a floating-point number")
    return parts


def _decimal(x: Any) -> str:
    """A double is its shortest decimal, so that 0.1 is 1/10. A longer float keeps its digits."""
    is_double = _bits(x) <= DOUBLE_BITS and math.isfinite(x) and float(x) == x
    digits = repr(float(x)) if is_double else str(x)
    try:
        is_finite = Decimal(digits).is_finite()
    except InvalidOperation:
        is_finite = False
    if not is_finite:
        raise Error(f"{digits} is not a finite number")
    # Without a point, the letter could be a variable.
    mantissa, e, exponent = digits.lower().partition("e")
    return mantissa + ("" if "." in mantissa else ".0") + e + exponent


def _bits(x: Any) -> float:
    """The precision of a float, as Python, SymPy or Sage has it. Any other keeps its digits."""
    if isinstance(x, float):
        return DOUBLE_BITS
    if library(x) == "sage":
        return int(x.prec())
    return getattr(x, "_prec", math.inf)


def separating_digits(minpoly: Sequence[Fraction]) -> int:
    """So many significant digits tell each root from the others.

    By Mahler's bound, the roots of a square-free integer polynomial of degree n and norm N are at
    least n^(-(n + 2)/2) * N^(1 - n) apart, and none is larger than N.
    """
    n = len(minpoly) - 1
    denominator = math.lcm(*[c.denominator for c in minpoly])
    norm = sum(abs(int(c * denominator)) for c in minpoly)
    digits = (n + 2) / 2 * math.log10(n) + n * math.log10(norm)
    guard = 3
    return max(DOUBLE_DIGITS, math.ceil(digits) + guard)
