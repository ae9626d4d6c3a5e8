"""Rates and frequencies of a signal."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable
from typing import Any

from . import _inputs, _native, _signals
from ._native import Error
from ._notes import Note
from ._results import Result


class Exponentials(Result):
    """The answer of `exponentials`. Each number in `modes` and `baselines` is a value and its error."""

    channels: list[str]
    complex: bool
    modes: list[dict[str, Any]]
    baselines: list[list[list[Any]]]
    imaginary_baselines: list[list[list[Any]]] | None
    origin: float
    fit: str
    residual: float
    noise: float | None
    uneven_noise: bool
    ladder: list[dict[str, Any]]

    def __init__(self, answer: Any) -> None:
        super().__init__(answer, None, None)
        self._pages = answer

    def predict(self, t: Any) -> Any:
        """The fit at these times, with a last axis for the channels if there are several."""
        import numpy as np

        s = _signals.doubles(t, "t")[..., None] - self.origin
        total = np.zeros((*s.shape[:-1], len(self.channels)), np.complex128)
        for unit, baselines in [(1, self.baselines), (1j, self.imaginary_baselines or [])]:
            for power, coefficients in enumerate(zip(*baselines, strict=True)):
                total += unit * np.array([value for value, _ in coefficients]) * s**power
        for mode in self.modes:
            exponent = 2j * np.pi * mode["frequency"][0] - mode["rate"][0]
            sizes = np.array([value for value, _ in mode["amplitudes"]])
            phases = np.array([value for value, _ in mode["phases"]])
            total += sizes * s ** mode["power"] * np.exp(exponent * s + 1j * phases)
        values = total if self.complex else total.real
        return values[..., 0][()] if len(self.channels) == 1 else values

    def to_pandas(self) -> Any:
        """A row for each mode and channel, in which each number is followed by its error."""
        import pandas as pd

        rows = []
        for number, mode in enumerate(self.modes):
            rate, error = mode["rate"]
            lifetime = [1 / rate, error and error / rate**2] if rate else [float("inf"), None]
            for c, channel in enumerate(self.channels):
                shared = [*mode["rate"], *lifetime, *mode["frequency"]]
                own = [*mode["amplitudes"][c], *mode["phases"][c]]
                rows.append([number, channel, *shared, *own, mode["power"]])
        names = ["rate", "lifetime", "frequency", "amplitude", "phase"]
        numbers = [column for name in names for column in (name, f"{name}_error")]
        table = pd.DataFrame(rows, columns=["mode", "channel", *numbers, "power"])
        return table.astype(dict.fromkeys(numbers, float))

    def to_svg(self) -> str:
        """A picture of the data, the fit and the residual."""
        return str(self._pages["svg"])

    def _repr_svg_(self) -> str:
        return self.to_svg()

    def _summary(self) -> dict[str, Any]:
        return {"modes": len(self.modes), "fit": self.fit, "residual": f"{self.residual:.1e}"}

    def __reduce__(self) -> tuple[Any, ...]:
        keys = ["yes", "notes", "json", "text", "latex", "svg"]
        return type(self), ({key: self._pages[key] for key in keys},)


def exponentials(
    y: Any,
    t: Any = None,
    *,
    step: float | None = None,
    modes: int | None = None,
    constant: bool = False,
    trend: int | None = None,
    counts: bool = False,
    positive: bool = False,
    columns: str | int | Iterable[str | int] | None = None,
    from_: Any = None,
    to: Any = None,
    sigma: Any = None,
    false_alarm: float | None = None,
    tolerance: float | None = None,
    plot: str | os.PathLike[str] | None = None,
    seed: int | str | None = None,
    **keywords: Any,
) -> Exponentials:
    """Fits a baseline plus amplitude*exp(-rate*t)*cos(2*pi*frequency*t + phase), for several modes.

    `y` has a value for each time, or a row with one for each channel. NaN or a mask is a gap. The
    times are `t`, or the index of a Series, or multiples of `step`. A path, or a DataFrame without
    `t`, is read as the command reads a table. `columns`, `from_` and `to` take a part of the data.

    The modes are those that stand out from the noise, unless `modes` or a relative `tolerance`
    says how many. The baseline is a `constant`, or a polynomial of the degree `trend`. `sigma` is
    the standard deviation of all values or of each, where it is known. `counts` are Poisson's.
    With `positive`, all modes are decays with positive amplitudes. `plot` writes an SVG file.

    >>> result = exponentials([1 + 3 * 0.5**k for k in range(8)], step=0.1, constant=True)
    >>> round(result.modes[0]["rate"][0], 6), round(float(result.predict(0.2)), 6)
    (6.931472, 1.75)
    """
    from_ = keywords.pop("from", from_)
    if isinstance(columns, (str, int)):
        columns = [columns]
    keywords.update(step=step, modes=modes, constant=constant, trend=trend, counts=counts)
    keywords.update(positive=positive, sigma=sigma, false_alarm=false_alarm, tolerance=tolerance)
    keywords.update(seed=seed, from_=_text(from_), to=_text(to))
    keywords["columns"] = None if columns is None else [str(column) for column in columns]
    if plot is not None and _inputs.is_same_file(plot, y):
        raise Error("`plot` names the input file, which would be overwritten")

    result = Exponentials(_native.exponentials(_signals.data(y, t, keywords), keywords))
    for note in result.notes:
        warnings.warn(note, Note, stacklevel=2)
    if plot is not None:
        try:
            with open(plot, "w", encoding="utf-8") as file:
                file.write(result.to_svg())
        except OSError as error:
            raise Error(f"cannot write {os.fspath(plot)!r}: {error.strerror}") from error
    return result


def _text(time: Any) -> str | None:
    return None if time is None else str(time)
