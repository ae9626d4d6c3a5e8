"""The matrix that takes a sum of independent powers to a sum of powers of variables."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING, Any

from . import _native
from ._numbers import read_fraction

if TYPE_CHECKING:
    from collections.abc import Callable

    from numpy.typing import NDArray


class ChangeOfVariables:
    """An invertible A with f(x) = sum(weights * (A @ x)[:rank]**degree).

    Its rows are the linear forms of a decomposition, and then coordinate vectors. `rows` has them
    exactly, as orbits, each of which stands for its form at each of its roots.
    """

    def __init__(
        self,
        json: str,
        orbits: list[dict[str, Any]],
        forms: Callable[[], NDArray[Any]],
    ) -> None:
        self._forms = forms
        self._axes = _native.completion(json)
        spelled = [[[str(x)] for x in axis] for axis in self._axes]
        axes = [{"minpoly": ["0", "1"], "form": form} for form in spelled]
        self.rows: list[dict[str, Any]] = [*orbits, *axes]

    def to_rationals(self) -> list[list[Fraction]] | None:
        """The matrix, or None unless it is rational."""
        if any(len(row["minpoly"]) > 2 for row in self.rows):
            return None
        return [[read_fraction(entry) for (entry,) in row["form"]] for row in self.rows]

    def to_numpy(self) -> NDArray[Any]:
        """The matrix in floats, scaled as for the weights of the decomposition's `to_numpy`."""
        import numpy as np

        return np.vstack([self._forms(), *self._axes])

    def __repr__(self) -> str:
        rationals = self.to_rationals()
        if rationals is None:
            return "<ChangeOfVariables with irrational rows>"
        rows = ["[" + ", ".join(_native.decimal(int(x)) for x in row) + "]" for row in rationals]
        return f"<ChangeOfVariables [{', '.join(rows)}]>"
