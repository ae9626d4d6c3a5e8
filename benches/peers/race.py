"""Times the release binary beside its peers. `cargo xtask bench --peers` runs this as

    race.py WARING OUTPUT REVISION CPU [--quick] [ROW...]

Ours is the whole process with --json, and a peer's is its library calls alone. The two take
turns, and each figure is the best of its rounds, so that a busy moment hurts neither side.
"""

import json
import math
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass
from functools import partial
from importlib.metadata import version
from pathlib import Path

import numpy as np

import fits
import peers
import quartics
import workloads

# A child inherits the peak memory of its parent, so a small launcher stands between.
LAUNCHER = """
import os, sys, time
out = os.open(sys.argv[1], os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o644)
start = time.perf_counter()
pid = os.posix_spawn(sys.argv[2], sys.argv[2:], os.environ, file_actions=[(os.POSIX_SPAWN_DUP2, out, 1)])
_, status, usage = os.wait4(pid, 0)
scale = 1 if sys.platform == "darwin" else 1024
print(time.perf_counter() - start, usage.ru_maxrss * scale, os.waitstatus_to_exitcode(status))
"""

# Seconds after which a race stops at three rounds: a peer's untimed glue can be slow.
PATIENCE = 20

# Workload, command, peer, and the most that ours may take, as a share of the peer's time.
RACES = [
    ("xor-1024", ["decompose"], "modular", 0.25),
    ("xor-1024", ["decompose"], "float", 0.6),
    ("dense-60-3", ["decide"], "paper", 0.005),
    ("dense-40-3-256", ["decompose"], "exact", 0.25),
    ("cyclic-120", ["decompose"], "exact", 0.5),
    ("trace-100", ["decompose"], "exact", 1.0),
    ("group-monster", ["decompose"], "exact", 0.33),
    ("xor-1024", ["decompose", "--kernel", "avx2"], "modular", 1.0),
]


@dataclass
class Row:
    name: str
    detail: str
    figure: float
    target: float | None = None
    at_least: bool = False

    def line(self) -> str:
        verdict = "| | |"
        if self.target is not None:
            met = self.figure >= self.target if self.at_least else self.figure <= self.target
            bound = f"{'≥' if self.at_least else '≤'} {self.target:g}"
            verdict = f"| {bound} | {'met' if met else '**missed**'} |"
        return f"| {self.name} | {self.detail} | {self.figure:.3g} {verdict}"


def slope(xs: list[float], ys: list[float]) -> float:
    return float(np.polyfit(np.log(xs), np.log(ys), 1)[0])


class Bench:
    def __init__(self, waring: str, output: Path, rounds: int) -> None:
        self.waring, self.folder, self.rounds = waring, output / "workloads", rounds
        self.folder.mkdir(exist_ok=True)
        self.result = self.folder / "result.json"

    def file(self, name: str) -> Path:
        path = self.folder / f"{name}.txt"
        if not path.exists():
            path.with_suffix(".part").write_text(workloads.text(name))
            path.with_suffix(".part").rename(path)
        return path

    def once(self, path: Path, command: list[str], threads: int = 2) -> tuple[float, float]:
        """Seconds and peak bytes of one run, which must answer yes."""
        line = [self.waring, *command, "--json", "--threads", str(threads), str(path)]
        launch = [sys.executable, "-S", "-c", LAUNCHER, str(self.result), *line]
        seconds, peak, status = map(float, subprocess.check_output(launch).split())
        if status != 0:
            raise RuntimeError(f"{' '.join(line)} gave exit status {status:.0f}")
        return seconds, peak

    def best(self, name: str, rounds: int | None = None) -> tuple[float, float]:
        return min(self.once(self.file(name), ["decompose"]) for _ in range(rounds or self.rounds))

    def race(self, name: str, command: list[str], peer: str, target: float) -> Iterator[Row]:
        cubic, ours, theirs = peers.Cubic(workloads.entries(name)), math.inf, math.inf
        deadline = time.monotonic() + PATIENCE
        for done in range(self.rounds):
            if done >= 3 and time.monotonic() > deadline:
                break
            ours = min(ours, self.once(self.file(name), command)[0])
            theirs = min(theirs, peers.measure(cubic, peer)[0])
        title = f"`{' '.join(command)}` of `{name}`, over the `{peer}` peer"
        yield Row(title, f"{ours:.3f} s, {theirs:.3f} s", ours / theirs, target)

    def throughput(self) -> Iterator[Row]:
        names = ["dense-50-3", "dense-100-3", "dense-200-3"]
        sizes = [float(self.file(name).stat().st_size) for name in names]
        times, peaks = zip(*map(self.best, names), strict=True)
        size, seconds, peak = sizes[-1] / 1e6, times[-1], peaks[-1] / 1e6
        yield Row(
            "`dense-200-3`, MB/s", f"{size:.1f} MB, {seconds:.3f} s", size / seconds, 80, True
        )
        yield Row("`dense-200-3`, memory over file size", f"{peak:.0f} MB", peak / size, 6)
        detail = ", ".join(f"{t:.3f} s" for t in times)
        title = "`dense-50-3` to `dense-200-3`, exponent of time in the length"
        yield Row(title, detail, slope(sizes, list(times)), 1)

    def growth(self) -> Iterator[Row]:
        sizes = [256, 512, 1024, 2048, 4096]
        runs = [self.best(f"xor-{n}", min(self.rounds, 8192 // n)) for n in sizes]
        for k, (what, unit, scale, claim) in enumerate(
            [("time", "s", 1, 3), ("memory", "MB", 1e6, 2)]
        ):
            values = [run[k] / scale for run in runs]
            detail = f"{', '.join(f'{v:.3g}' if v < 100 else f'{v:.0f}' for v in values)} {unit}"
            figure = slope([float(n) for n in sizes], values)
            yield Row(f"`xor-256` to `xor-4096`, exponent of {what} in n", detail, figure, claim)

    def redundancy(self) -> Iterator[Row]:
        few, full = (self.best(f"span-2000-{r}", min(self.rounds, 3))[0] for r in (10, 2000))
        title = "2,000 variables, 10 essential over 2,000 essential"
        yield Row(title, f"{few:.3f} s, {full:.3f} s", few / full)

    def threads(self, name: str) -> Iterator[Row]:
        turn = partial(self.once, self.file(name), ["decompose"])
        turns = [(turn(1)[0], turn(2)[0]) for _ in range(self.rounds)]
        one, two = (min(times) for times in zip(*turns, strict=True))
        yield Row(
            f"`{name}`, one thread over two", f"{one:.3f} s, {two:.3f} s", one / two, 1.5, True
        )

    def factoring(self) -> Iterator[Row]:
        yield Row("`cyclic-360`, seconds", "", self.best("cyclic-360")[0], 60)

    def approximate(self, n: int, noise: float) -> Iterator[Row]:
        tensor, path, saved = fits.planted(n, noise), self.folder / "t.npy", self.folder / "fit.npy"
        np.save(path, tensor)
        command = ["approximate", "--save", str(saved)]
        ours = min(self.once(path, command)[0] for _ in range(self.rounds))
        terms = np.load(saved)
        reached = fits.residual(tensor, (terms[:, 0], terms[:, 1:].T))
        for peer in fits.PEERS:
            theirs, left = min(fits.measure(tensor, peer) for _ in range(min(self.rounds, 3)))
            detail = f"{ours:.3f} s, {theirs:.3f} s; residuals {reached:.1e}, {left:.1e}"
            target = 0.2 if "TensorLy" in peer and noise == 0 else None
            yield Row(
                f"`approximate`, n = {n}, noise {noise:g}, over {peer}",
                detail,
                ours / theirs,
                target,
            )

    def many_terms(self, n: int, r: int) -> Iterator[Row]:
        tensor = quartics.planted(n, r)
        path, saved = self.folder / "t.npy", self.folder / "fit.npy"
        np.save(path, tensor)
        ours, theirs = math.inf, (math.inf, math.inf)
        for _ in range(min(self.rounds, 5)):
            ours = min(ours, self.once(path, ["approximate", "--save", str(saved)])[0])
            theirs = min(theirs, quartics.measure(tensor))
        terms = np.load(saved)
        if len(terms) != r:
            raise RuntimeError(f"approximate found {len(terms)} terms, not {r}")
        reached = quartics.residual(tensor, (terms[:, 0], terms[:, 1:].T))
        title = f"`approximate`, {r} fourth powers, n = {n}, over the subspace power method"
        detail = f"{ours:.3f} s, {theirs[0]:.3f} s; residuals {reached:.1e}, {theirs[1]:.1e}"
        yield Row(title, detail, ours / theirs[0], 0.5)


def main(waring: str, output: str, revision: str, cpu: str, *rest: str) -> None:
    bench = Bench(waring, Path(output), 1 if "--quick" in rest else 7)
    jobs: dict[str, Callable[[], Iterator[Row]]] = {
        **{
            f"{race[0]} {' '.join(race[1])} {race[2]}": partial(bench.race, *race) for race in RACES
        },
        "throughput": bench.throughput,
        "growth": bench.growth,
        "redundancy": bench.redundancy,
        **{
            f"threads {name}": partial(bench.threads, name)
            for name in ("xor-2048", "group-monster")
        },
        "factoring": bench.factoring,
        **{f"approximate {noise}": partial(bench.approximate, 40, noise) for noise in (0, 1e-3)},
        **{
            f"approximate {r} terms": partial(bench.many_terms, n, r)
            for n, r in ((25, 208), (40, 400))
        },
    }
    wanted = [word for word in rest if word != "--quick"] or [""]
    versions = ", ".join(
        f"{name} {version(name)}" for name in ("python-flint", "numpy", "tensorly")
    )
    lines = [
        f"Revision `{revision}` on {cpu}, with {versions}. Best of up to {bench.rounds} rounds.",
        "",
    ]
    lines += ["| measure | ours, then the other | figure | target | |", "|---|---|---|---|---|"]
    print("\n".join(lines), flush=True)
    rows = []
    for job in (job for name, job in jobs.items() if any(word in name for word in wanted)):
        for row in job():
            rows.append(row)
            print(row.line(), flush=True)
    (Path(output) / "peers.md").write_text("\n".join([*lines, *map(Row.line, rows), ""]))
    record = {"revision": revision, "cpu": cpu, "peers": versions, "rows": list(map(asdict, rows))}
    (Path(output) / "peers.json").write_text(json.dumps(record, indent=2))


if __name__ == "__main__":
    main(*sys.argv[1:])
