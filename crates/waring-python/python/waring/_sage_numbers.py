"""Sage's algebraic numbers that are complex rationals."""

from typing import Any

from sage.categories.number_fields import NumberFields
from sage.rings import abc
from sage.rings.rational_field import QQ
from sage.structure.element import Expression, parent


def gaussian_parts(z: Any) -> list[Any]:
    """The real and the imaginary part of an algebraic number, if they are rational."""
    z = z.pyobject() if isinstance(z, Expression) and z.is_numeric() else z
    ring = parent(z)
    if not isinstance(ring, abc.AlgebraicField_common) and ring not in NumberFields():
        return []
    if z in QQ:
        return [QQ(z), QQ(0)]
    if isinstance(ring, abc.NumberField_quadratic) or ring not in NumberFields():
        parts = [z.real(), z.imag()]
        return [QQ(part) for part in parts] if all(part in QQ for part in parts) else []
    return []
