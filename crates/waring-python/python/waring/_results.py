"""The answers. Each key of the command's JSON is an attribute."""

from __future__ import annotations

import inspect
import json
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar

from . import _native
from ._change_of_variables import ChangeOfVariables
from ._formula import Algebra, Parser
from ._native import Error
from ._numbers import read_fraction, short

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from ._native import Answer

# Characters of a formula that are shown in a repr, and in a notebook.
REPR_LENGTH = 400
LATEX_LENGTH = 20_000

# Enough for a double, even after a power of the highest degree.
DIGITS = 25


def _sympy() -> Algebra:
    from . import _to_sympy

    return _to_sympy


class Result:
    """What every answer has. It is true if the command would exit with status 0.

    `print` shows the command's text. A key that the JSON leaves out is None.
    """

    format: int
    variables: list[str]
    degree: int
    # For a list, in place of `degree`.
    degrees: list[int] | None
    modulus: str | None
    coefficient_field: dict[str, Any] | None
    error_bound: str | None
    stats: dict[str, Any] | None

    # The keys that a repr shows, unless they are None.
    _headline: ClassVar[tuple[str, ...]] = ()

    def __init__(self, answer: Answer, symbols: Sequence[Any] | None, generator: Any) -> None:
        self._answer = answer
        self._symbols = symbols
        self._generator = generator

    @property
    def symbols(self) -> tuple[Any, ...]:
        """The input's own objects for the `variables`, or else their names."""
        return tuple(self._symbols or self.variables or ())

    @property
    def notes(self) -> list[str]:
        """The remarks that were issued as warnings."""
        return list(dict.fromkeys(self._answer["notes"]))

    def to_dict(self) -> dict[str, Any]:
        """The command's JSON, in which exact numbers are strings."""
        return dict(json.loads(self.to_json()))

    def to_json(self) -> str:
        """The same as text, which `verify` and `waring verify` read."""
        return self._answer["json"]

    def to_latex(self) -> str:
        """The formula for math mode, with comments after `%`."""
        return self._answer["latex"]

    @cached_property
    def _keys(self) -> dict[str, Any]:
        return self.to_dict()

    def _key_names(self) -> set[str]:
        declared = [name for kind in type(self).__mro__ for name in inspect.get_annotations(kind)]
        return {name for name in [*declared, *self._keys] if not name.startswith("_")}

    # A type checker should know only the keys that are declared.
    if not TYPE_CHECKING:

        def __getattr__(self, name):
            if name.startswith("_") or (name not in self._keys and name not in self._key_names()):
                raise AttributeError(f"a {type(self).__name__} has no attribute {name!r}")
            return self._keys.get(name)

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self._key_names()})

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._answer, self._symbols, self._generator)

    def __bool__(self) -> bool:
        return self._answer["yes"]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Result):
            return NotImplemented
        return self.to_json() == other.to_json() and self.symbols == other.symbols

    def __hash__(self) -> int:
        return hash(self.to_json())

    def __str__(self) -> str:
        return self._answer["text"]

    def __repr__(self) -> str:
        words = [type(self).__name__]
        words += [f"{key}={value}" for key, value in self._summary().items() if value is not None]
        formula = self._formula()
        if formula is None:
            return f"<{' '.join(words)}>"
        ending = " ..." if len(formula) > REPR_LENGTH else ""
        remark = self._generator_remark()
        ending += f", {remark}" if remark else ""
        return f"<{' '.join(words)}: {formula[:REPR_LENGTH]}{ending}>"

    def _repr_latex_(self) -> str | None:
        lines = [line for line in self.to_latex().splitlines() if not line.startswith("%")]
        formula = r",\quad ".join(lines)
        if self._formula() is None or len(formula) > LATEX_LENGTH:
            return None
        remarks = [remark for remark in (self._generator_remark(), self._caveat()) if remark]
        return ", ".join([f"$\\displaystyle {formula}$", *remarks])

    def _caveat(self) -> str | None:
        """What keeps the formula from being the whole answer."""
        return None

    def _generator_remark(self) -> str | None:
        """What the name of a number field's generator stands for."""
        field = self.coefficient_field
        if not field or "name" not in field:
            return None
        meaning = self._generator
        if meaning is None:
            re, im = [short(read_fraction(part)) for part in field["near"]]
            point = re if im == 0 else f"{re}{im:+}*I"
            meaning = f"the generator near {point}"
        return f"where {field['name']} is {meaning}"

    def _summary(self) -> dict[str, Any]:
        return {key: self._keys.get(key) for key in self._headline}

    def _formula(self) -> str | None:
        return None


class Formula(Result):
    """An answer that writes the input in another way."""

    def _formula(self) -> str | None:
        return ", ".join(self._lines()) or None

    def _lines(self) -> list[str]:
        return [line for line in str(self).splitlines() if not line.startswith("#")]

    def to_sympy(self) -> Any:
        """An unexpanded expression equal to the input, in its own symbols.

        Conjugate terms come as square roots or as a `RootSum`. Those of a fit are floats. A list gives a
        list. With a modulus, it is equal to the input modulo that.
        """
        return self._expression(_sympy())

    def to_sage(self) -> Any:
        """The same as a symbolic expression of Sage. A root of degree 3 or more lies in `QQbar`."""
        from . import _to_sage

        if self.modulus is not None:
            raise Error('an expression of Sage has no modulus: use to_program("sage")')
        return self._expression(_to_sage)

    def to_program(self, system: str) -> str:
        """A program that leaves the exact sum of the terms in `total`.

        It is for "pari", "singular", "macaulay2", "maxima", "sage", "mathematica", "maple" or "magma".
        """
        self._existing_formula()
        if self._keys.get("orbits") is None and "blocks" not in self._keys:
            raise Error("a program holds exact terms, and these are rounded")
        return _native.program(self.to_json(), str(self), system)

    def _expression(self, algebra: Algebra) -> Any:
        self._existing_formula()
        parser = Parser(algebra, self._values(algebra))
        sums = [parser.parse(line) for line in self._lines()]
        return sums[0] if self.degrees is None else sums

    def _existing_formula(self) -> str:
        formula = self._formula()
        if formula is None:
            raise Error("there are no terms: " + str(self).partition("\n")[0].removeprefix("# "))
        return formula

    def _values(self, algebra: Algebra) -> dict[str, Any]:
        """What each name stands for."""
        values = dict(zip(self.variables, map(algebra.symbol, self.symbols), strict=True))
        field = self.coefficient_field
        if field and "name" in field:
            values[field["name"]] = algebra.generator(field, self._generator)
        return values

    def _in_variables(self, blocks: Sequence[Mapping[str, Any]], algebra: Algebra) -> list[Any]:
        """g(E·x), for the keys of each block."""
        values = self._values(algebra)
        parser = Parser(algebra, values)
        expressions = []
        for block in blocks:
            substitution = {}
            for pivot, row in zip(block["reduced_variables"], block["forms"], strict=True):
                terms = [f"({c})*{x}" for c, x in zip(row, self.variables, strict=True) if c != "0"]
                substitution[pivot] = parser.parse(" + ".join(terms))
            expressions.append(self._reduced(block, Parser(algebra, values | substitution)))
        return expressions

    def _reduced(self, block: Mapping[str, Any], parser: Parser) -> Any:
        if self.degrees is None:
            return parser.parse(block["reduced"])
        return [parser.parse(g) for g in block["reduced"]]


class PowerSum(Formula):
    """An answer whose terms are weighted powers of linear forms."""

    homogenised: bool
    rank: int | None
    unique: bool | None
    terms: list[dict[str, Any]] | None
    atoms: list[dict[str, Any]] | None

    def to_numpy(self) -> tuple[NDArray[Any], NDArray[Any]]:
        """(weights, forms), with f(x) = sum(weights * (forms @ x)**degree).

        They are real arrays unless some term is complex. If the input was not homogeneous, each
        form ends with its constant term. A form whose power could overflow is scaled down. For a list,
        `weights` has a row for each polynomial.
        """
        from ._to_numpy import balanced, weights_and_vectors

        if self.degrees is not None:
            return self._shared_terms(len(self.degrees))
        self._existing_formula()
        rows: Sequence[Any]
        if self._keys.get("orbits") is None:
            rows = [[term["coefficient"], *term["form"]] for term in self.terms or []]
        else:
            rows = [balanced(row, self.degree) for row in _native.decimals(self.to_json(), DIGITS)]
        return weights_and_vectors(rows, len(self.variables) + self.homogenised)

    def _shared_terms(self, count: int) -> tuple[NDArray[Any], NDArray[Any]]:
        import numpy as np

        from ._to_numpy import weights_and_vectors

        rows: Sequence[Any]
        if self.rank is None:
            self._existing_formula()
        if self._keys.get("orbits") is None:
            rows = [[*term["coefficients"], *term["form"]] for term in self.terms or []]
        else:
            rows = _native.decimals(self.to_json(), DIGITS)
        first, rest = weights_and_vectors(rows, count - 1 + len(self.variables) + self.homogenised)
        return np.vstack([first, rest[:, : count - 1].T]), rest[:, count - 1 :]

    def to_atoms(self) -> tuple[NDArray[Any], NDArray[Any]]:
        """(weights, nodes) for moments, with a row for each node. One that is not finite is inf."""
        from ._to_numpy import weights_and_vectors

        self._existing_formula()
        rows = self._answer["atoms"]
        if rows is None and self.atoms is not None:
            rows = [[atom["weight"], *(atom["node"] or [])] for atom in self.atoms]
        if rows is None:
            raise Error("only moments have atoms: pass moments=True")
        return weights_and_vectors(rows, len(self.variables) - 1)


class ExactPowerSum(PowerSum):
    """One whose terms are exact, in Galois orbits."""

    over: str
    orbits: list[dict[str, Any]] | None
    digits: int | None
    error_bound: str

    def rational_terms(self) -> list[tuple[Any, list[int]]] | None:
        """Each weight with its form in coprime integers, or None unless all are rational.

        A weight is a `Fraction`. For a list, it is a list of them.
        """
        if self.orbits is None or any(len(orbit["minpoly"]) > 2 for orbit in self.orbits):
            return None
        terms: list[tuple[Any, list[int]]] = []
        for orbit in self.orbits:
            form = [_native.integer(entry) for (entry,) in orbit["form"]]
            if self.degrees is None:
                terms.append((read_fraction(orbit["coefficient"][0]), form))
            else:
                terms.append(([read_fraction(c) for (c,) in orbit["coefficients"]], form))
        return terms


class Decomposition(ExactPowerSum):
    """The answer of `decompose`: the terms, or the `reason` that there are none."""

    decomposable: bool
    reason: str | None
    essential_variables: int
    fields: dict[str, bool]
    signature: dict[str, int] | None
    unit_weights: dict[str, bool | None] | None
    orthogonal: bool | None
    certificate: dict[str, Any] | None

    def change_of_variables(self) -> ChangeOfVariables | None:
        """For a yes, an invertible matrix whose first rows are the linear forms."""
        if not self or self.orbits is None:
            return None
        return ChangeOfVariables(self.to_json(), self.orbits, lambda: self.to_numpy()[1])

    def _summary(self) -> dict[str, Any]:
        return {"rank": self.rank} if self else {"decomposable": False, "reason": self.reason}


class Decision(Result):
    """The answer of `decide`."""

    over: str
    decomposable: bool
    reason: str | None
    error_bound: str
    certificate: dict[str, Any] | None

    _headline = ("decomposable", "reason")


class Rank(ExactPowerSum):
    """The answer of `rank`: two bounds, as many terms as the upper, and `rank` if they meet."""

    lower_bound: int
    lower_bound_by: str
    upper_bound: int | None
    stopped: bool
    border: dict[str, Any] | None
    certificate: dict[str, Any] | None
    enclosure: dict[str, Any] | None

    def _summary(self) -> dict[str, Any]:
        keys = ["rank"] if self else ["lower_bound", "upper_bound"]
        return {key: self._keys[key] for key in [*keys, "over"]}

    def _caveat(self) -> str | None:
        if self:
            return None
        bounds = f"from {self.lower_bound} to {self.upper_bound}"
        return f"but the rank over {self.over} is not determined: it is {bounds}"


class Approximation(PowerSum):
    """The answer of `approximate`. Its `fit` is "good", "poor" or "degenerate"."""

    residual: float
    condition: float
    fit: str
    noise: float | None
    uneven_noise: bool
    ladder: list[dict[str, Any]]

    def _summary(self) -> dict[str, Any]:
        return {"rank": self.rank, "fit": self.fit, "residual": f"{self.residual:.1e}"}

    def _expression(self, algebra: Algebra) -> Any:
        """The text of a stack has a line for each power, which each tensor weighs."""
        powers = super()._expression(algebra) if self.degrees is None or self.rank else []
        if self.degrees is None:
            return powers
        weights = self.to_numpy()[0].tolist()
        return [sum(w * power for w, power in zip(row, powers, strict=True)) for row in weights]

    def _caveat(self) -> str | None:
        return None if self else f"but the fit is {self.fit}"


class Minimization(Formula):
    """The answer of `minimize`: f(x) = g(E·x), where E is `forms` and g is `reduced`."""

    essential_variables: int
    forms: list[list[str]]
    reduced: str | list[str]
    reduced_variables: list[str]

    _headline = ("essential_variables",)

    def to_sympy(self, reduced: bool = False) -> Any:
        """g(E·x), which equals the input. With `reduced`, g itself."""
        if reduced:
            return self._reduced(self._keys, Parser(_sympy(), self._values(_sympy())))
        return super().to_sympy()

    def to_program(self, system: str) -> str:
        """A program for that system, as `Decomposition.to_program`. Its `total` is g(E·x)."""
        # That is the sum of a split into one block.
        keys = self.to_dict()
        del keys["essential_variables"]
        block = {key: keys.pop(key) for key in ("forms", "reduced", "reduced_variables")}
        split = {**keys, "blocks": [{**block, "conjugates": 1}]}
        return _native.program(json.dumps(split), "", system)

    def _expression(self, algebra: Algebra) -> Any:
        return self._in_variables([self._keys], algebra)[0]


class Split(Formula):
    """The answer of `split`: `blocks`, each with the keys of a `Minimization`."""

    blocks: list[dict[str, Any]]

    def summands(self) -> list[Any]:
        """Each block as a SymPy expression in the input's symbols."""
        return self._in_variables(self.blocks, _sympy())

    def _summary(self) -> dict[str, Any]:
        return {"blocks": len(self.blocks)}


class Verification(Result):
    """The answer of `verify`: whether the result is `verified`, or its `fault`."""

    kind: str | None
    verified: bool
    proved: bool
    fault: str | None
    terms: int | None
    recomputed: list[str] | None
    unchecked: list[str] | None

    _headline = ("verified", "proved", "terms", "fault")
