"""Writes a benchmark input. Only the text of `span` shows the answer.

workloads.py NAME > FILE

dense-N-D[-BITS]  N random integer forms of BITS (8) bits, to the power D
spoiled-N-D       dense-N-D plus one monomial: not decomposable
binary-D          a form of degree D in two variables, with random coefficients below 100
span-N-R          R cubes of random forms in N variables, not expanded
hidden-N-R        the same for any R, with each cube written as (l + x0)*l^2 - x0*l^2
xor-N             the group cubic of (Z/2)^k, N = 2^k: sparse; its forms are Hadamard rows
cyclic-N          the group cubic of Z/N: one cyclotomic orbit for each divisor of N
trace-N           Tr(x^3) in a random number field of degree N: a single orbit
group-NAME        the tensor-product multiplicities of the group in tables/NAME.json:
                  its forms are the columns of the character table
"""

import json
import random
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz_mat, fmpz_mpoly_ctx

Entries = Iterator[tuple[int, int, int, Any]]
TABLES = Path(__file__).parent / "tables"


sys.set_int_max_str_digits(0)


def rational(text: str) -> fmpq:
    return fmpq(*map(int, text.split("/")))


def planted(n: int, bits: int, seed: int) -> tuple[list[int], list[list[int]]]:
    rng, top = random.Random(seed), 1 << (bits - 1)
    weights = [rng.choice((-1, 1)) * rng.randint(1, 9) for _ in range(n)]
    return weights, [[rng.randrange(-top, top) for _ in range(n)] for _ in range(n)]


def span(n: int, r: int, bits: int = 8, seed: int = 1) -> list[list[int]]:
    return planted(n, bits, seed)[1][:r]


def dense_cubic(n: int, bits: int, seed: int) -> Entries:
    weights, rows = planted(n, bits, seed)
    transposed = fmpz_mat(rows).transpose()
    for i in range(n):
        scaled = fmpz_mat([[w * row[i] * c for c in row] for w, row in zip(weights, rows)])
        piece = (transposed * scaled).tolist()
        yield from ((i, j, k, piece[j][k]) for j in range(i, n) for k in range(j, n))


def group_cubic(n: int, third: Callable[[int, int], int]) -> Entries:
    return ((i, j, third(i, j), 1) for i in range(n) for j in range(i, n) if third(i, j) >= j)


def traces(q: fmpq_poly, count: int) -> list:
    """Tr(t^0), Tr(t^1), ... modulo a monic q."""
    sums, g = [], q.derivative()
    for _ in range(count):
        sums.append(g[q.degree() - 1])
        g = g * fmpq_poly([0, 1]) % q
    return sums


def trace_cubic(n: int, seed: int) -> Entries:
    rng = random.Random(seed)
    while len((q := fmpq_poly([rng.randint(-9, 9) for _ in range(n)] + [1])).factor()[1]) > 1:
        pass
    s = traces(q, 3 * n)
    return ((i, j, k, s[i + j + k]) for i in range(n) for j in range(i, n) for k in range(j, n))


def table_cubic(path: Path) -> Entries:
    orbits = json.loads(path.read_text())["orbits"]
    orbits = [
        (
            fmpq_poly([rational(c) for c in o["minpoly"]]),
            rational(o["coefficient"][0]),
            [[rational(c) for c in entry] for entry in o["form"]],
        )
        for o in orbits
    ]
    rows = fmpq_mat(
        [[entry[a] for entry in form] for q, _, form in orbits for a in range(q.degree())]
    )
    n = rows.ncols()
    for i in range(n):
        middle, at = fmpq_mat(n, n), 0
        for q, weight, form in orbits:
            m, s = q.degree(), traces(q, 3 * q.degree())
            for a in range(m):
                for b in range(m):
                    middle[at + a, at + b] = weight * sum(
                        c * s[a + b + e] for e, c in enumerate(form[i])
                    )
            at += m
        piece = (rows.transpose() * (middle * rows)).tolist()
        yield from ((i, j, k, piece[j][k]) for j in range(i, n) for k in range(j, n))


def entries(name: str, seed: int = 1, tables: Path = TABLES) -> Entries:
    """The entries i <= j <= k of a cubic workload's symmetric tensor."""
    kind, *args = name.split("-")
    if kind == "group":
        return table_cubic(tables / f"{args[0]}.json")
    n = int(args[0])
    if kind == "xor":
        return group_cubic(n, lambda i, j: i ^ j)
    if kind == "cyclic":
        return group_cubic(n, lambda i, j: (-i - j) % n)
    if kind == "trace":
        return trace_cubic(n, seed)
    if kind == "dense":
        return dense_cubic(n, int(args[2]) if args[2:] else 8, seed)
    raise ValueError(f"no workload {name}")


def text(name: str, seed: int = 1, tables: Path = TABLES) -> str:
    kind, *args = name.split("-")
    if kind == "span":
        rows = span(int(args[0]), int(args[1]), int(args[2]) if args[2:] else 8, seed)
        return "".join(
            f"+({''.join(f'{c:+}*x{i}' for i, c in enumerate(row))})^3\n" for row in rows
        )
    if kind == "hidden":
        rows = [row[: int(args[0])] for row in planted(int(args[1]), 8, seed)[1]]
        forms = ("".join(f"{c:+}*x{i}" for i, c in enumerate(row)) for row in rows)
        return "".join(f"+({form}+x0)*({form})^2-x0*({form})^2\n" for form in forms)
    if kind == "binary":
        rng, d = random.Random(seed), int(args[0])
        return "".join(f"{rng.randint(-99, 99):+}*x^{d - i}*y^{i}\n" for i in range(d + 1))
    if kind == "spoiled":
        return text("-".join(["dense", *args]), seed) + f"+x0^{int(args[1]) - 2}*x1*x2\n"
    if kind == "dense" and args[1] != "3":
        weights, rows = planted(int(args[0]), int(args[2]) if args[2:] else 8, seed)
        xs = fmpz_mpoly_ctx.get([f"x{i}" for i in range(len(rows))], "lex").gens()
        powers = (
            w * sum(c * x for c, x in zip(row, xs)) ** int(args[1]) for w, row in zip(weights, rows)
        )
        return f"{sum(powers)}\n"
    lines = []
    for i, j, k, value in entries(name, seed, tables):
        if value:
            value *= (1, 3, 6)[len({i, j, k}) - 1]
            lines.append(f"{'-' if value < 0 else '+'}{abs(value)}*x{i}*x{j}*x{k}\n")
    return "".join(lines)


if __name__ == "__main__":
    sys.stdout.write(text(sys.argv[1]) if sys.argv[1:] else __doc__)
