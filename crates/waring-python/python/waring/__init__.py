"""Writes a polynomial as a sum of powers of linear forms, exactly, or shows that it is none.

>>> import waring
>>> waring.decompose("2*x^3 + 12*x*y^2")
<Decomposition rank=2: (x + sqrt(2)*y)^3 + (x - sqrt(2)*y)^3>

    decompose    the terms, if their linear forms are independent
    decide       only whether there are such terms
    minimize     the fewest linear forms that the polynomial can be written in
    split        the finest sum of polynomials in separate variables
    rank         the fewest terms, where the linear forms may be dependent
    approximate  a fit to rounded or noisy data
    verify       whether a result or a formula is true

`exponentials` finds the rates and frequencies of a signal. The input `f` of each other is one of:

    text or a path     anything that the `waring` command reads
    a polynomial       of SymPy, Sage or python-flint
    a tensor           as a NumPy or SciPy array, or nested lists
    moments            m0, m1, ... as a flat list or array, or a dict from exponents to values
    a table            of pandas, xarray, Polars or Arrow, which means what its CSV file would
    a function         from a list of integers to an exact value, with `variables` and `degree`

Each also takes these keywords:

    variables   the variables in order: symbols, names, "x,y,z", or their number
    degree      the degree of a function, which must be a polynomial
    moments     whether the input lists moments; by default, a flat list or a dict does
    symmetrise  averages a tensor over the permutations of its indices
    field, near a number field for text, as in field="a^3 - 2", near=1.26
    error_bits  the answer is wrong with probability at most 2**-error_bits; 64 by default
    seed        replays a run, from the seed in its stats
    threads     the number of threads; all cores by default
    kernel      forces a vector kernel: "ifma", "avx512", "avx2", "neon" or "portable"
    stats       adds the seed, and the time and work of each phase

A "no" is a result. Bad input raises `Error`, and remarks are warnings of the class `Note`.
"""

from ._change_of_variables import ChangeOfVariables
from ._commands import approximate, decide, decompose, minimize, rank, split, verify
from ._exponentials import Exponentials, exponentials
from ._native import Error, __version__
from ._notes import Note
from ._results import (
    Approximation,
    Decision,
    Decomposition,
    Minimization,
    Rank,
    Result,
    Split,
    Verification,
)

minimise = minimize

__all__ = [
    "Approximation",
    "ChangeOfVariables",
    "Decision",
    "Decomposition",
    "Error",
    "Exponentials",
    "Minimization",
    "Note",
    "Rank",
    "Result",
    "Split",
    "Verification",
    "__version__",
    "approximate",
    "decide",
    "decompose",
    "exponentials",
    "minimise",
    "minimize",
    "rank",
    "split",
    "verify",
]
