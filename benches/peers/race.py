"""Times the release binary beside its peers. `cargo xtask bench --peers` runs this as

    race.py WARING MATRICES OUTPUT REVISION CPU [--quick] [ROW...]

Ours is the whole process with --json, and a peer's is its library calls alone. The two take
turns, and each figure is the best of its rounds, so that a busy moment hurts neither side.
"""

import json
import math
import subprocess
import sys
import time
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import ClassVar

import numpy as np

import fits
import matrices
import peers
import quartics
import signals
import stacks
from runs import Job, Runs

# Seconds after which a race stops at three rounds: a peer's untimed glue can be slow.
PATIENCE = 20

# A processor that has one of these kernels has those before it.
X86 = ["avx2", "avx512", "ifma"]

# Workload, command and peers.
RACES = [
    ("xor-1024", "decompose", ["float", "modular"]),
    ("xor-2048", "decompose", ["float"]),
    ("span-1024-1024", "decompose", ["float"]),
    ("dense-40-3-256", "decompose", ["exact"]),
    ("cyclic-120", "decompose", ["exact"]),
    ("trace-100", "decompose", ["exact"]),
    ("group-monster", "decompose", ["exact"]),
    ("dense-60-3", "decide", ["paper"]),
    ("dense-60-3", "decide --engine paper", ["paper"]),
]


def seconds(value: float) -> str:
    return f"{value:.3g} s"


@dataclass
class Race:
    HEAD: ClassVar = "| task | kernel | ours | peer | its time | ratio |\n|---|---|---|---|---|---|"
    task: str
    kernel: str
    ours: float
    peer: str
    theirs: float

    def line(self) -> str:
        times = f"{seconds(self.ours)} | {self.peer} | {seconds(self.theirs)}"
        return f"| {self.task} | {self.kernel} | {times} | {self.ours / self.theirs:.2g} |"


@dataclass
class Fit:
    HEAD: ClassVar = (
        "| `approximate` of | ours | residual | peer | its time | residual | ratio |\n"
        "|---|---|---|---|---|---|---|"
    )
    task: str
    ours: float
    our_residual: float
    peer: str
    theirs: float
    their_residual: float

    def line(self) -> str:
        ours = f"{seconds(self.ours)} | {self.our_residual:.1e}"
        theirs = f"{self.peer} | {seconds(self.theirs)} | {self.their_residual:.1e}"
        return f"| {self.task} | {ours} | {theirs} | {self.ours / self.theirs:.2g} |"


class JointFit(Fit):
    HEAD: ClassVar = (
        "| `approximate --several` of | ours | angle | pyRiemann | its time | angle | ratio |\n"
        "|---|---|---|---|---|---|---|"
    )


@dataclass
class Measure:
    HEAD: ClassVar = "| measure | from | figure |\n|---|---|---|"
    name: str
    detail: str
    figure: float

    def line(self) -> str:
        return f"| {self.name} | {self.detail} | {self.figure:.3g} |"


Row = Race | Fit | Measure


def slope(xs: list[float], ys: list[float]) -> float:
    return float(np.polyfit(np.log(xs), np.log(ys), 1)[0])


def listed(values: list[float], unit: str) -> str:
    return f"{', '.join(f'{v:.3g}' if v < 100 else f'{v:.0f}' for v in values)} {unit}"


class Bench:
    def __init__(self, waring: str, matrices: str, output: Path, rounds: int) -> None:
        self.runs = Runs(waring, output / "workloads")
        self.matrices = matrices
        self.rounds = rounds
        stats = subprocess.check_output([waring, "decide", "--json", "--stats", "-e", "x^3"])
        self.fastest: str = json.loads(stats)["stats"]["kernel"]
        # Most processors lack the widest kernels, so the races are also run without them.
        self.kernels = [self.fastest]
        if self.fastest in X86:
            self.kernels = X86[: X86.index(self.fastest) + 1]
        self.common = self.kernels[0]
        self.peer_times: dict[tuple[str, str], float] = {}

    def turns(self) -> Iterator[int]:
        deadline = time.monotonic() + PATIENCE
        for done in range(self.rounds):
            if done < 3 or time.monotonic() < deadline:
                yield done

    def race(self, name: str, command: str, rivals: list[str]) -> Iterator[Row]:
        jobs = {kernel: Job(name, command, kernel) for kernel in self.kernels}
        jobs[self.fastest] = Job(name, command)
        cubic = peers.cubic(name)
        untimed = [peer for peer in rivals if (name, peer) not in self.peer_times]
        order = deque(jobs.values())
        for _ in self.turns():
            # The run that follows a peer is slower, so each kernel takes that place in turn.
            order.rotate()
            for job in order:
                self.runs.round(job)
            for peer in untimed:
                earlier = self.peer_times.get((name, peer), math.inf)
                self.peer_times[name, peer] = min(earlier, peers.measure(cubic, peer)[0])
        for peer in rivals:
            for kernel, job in jobs.items():
                ours = self.runs.best[job].seconds
                theirs = self.peer_times[name, peer]
                yield Race(f"`{command}` of `{name}`", kernel, ours, f"`{peer}`", theirs)

    def dependent(self, name: str, independent: str) -> Iterator[Row]:
        """LAPACK has no method for dependent forms, so it gets as many independent ones."""
        job = Job(name, "rank")
        cubic = peers.cubic(independent)
        theirs = math.inf
        for _ in self.turns():
            self.runs.round(job)
            theirs = min(theirs, peers.measure(cubic, "float")[0])
        peer = f"`float` on `{independent}`"
        yield Race(f"`rank` of `{name}`", self.fastest, self.runs.best[job].seconds, peer, theirs)

    def matrix(self, operation: str) -> Iterator[Row]:
        times = [matrices.race(self.matrices, self.common, operation) for _ in self.turns()]
        ours, theirs = map(min, zip(*times, strict=True))
        yield Race(matrices.OPERATIONS[operation][0], self.common, ours, "`fmpz_mat`", theirs)

    def exponentials(self, batch: signals.Batch) -> Iterator[Row]:
        ours, theirs = map(min, zip(*(signals.race(batch) for _ in self.turns()), strict=True))
        peer = "`curve_fit`" if batch.modes else "ESPRIT and `curve_fit`"
        yield Race(f"`exponentials` of {batch.name}", "–", ours, peer, theirs)

    def samples(self) -> Iterator[Row]:
        sizes = [10**4, 10**5, 10**6]
        times = [min(signals.seconds(size) for _ in range(min(self.rounds, 3))) for size in sizes]
        title = "`exponentials` of 10⁴ to 10⁶ samples, exponent of time"
        yield Measure(title, listed(times, "s"), slope([*map(float, sizes)], times))

    def throughput(self) -> Iterator[Row]:
        names = ["dense-50-3", "dense-100-3", "dense-200-3"]
        sizes = [self.runs.file(name).stat().st_size / 1e6 for name in names]
        runs = [self.runs.measured(Job(name), self.rounds) for name in names]
        times = [run.seconds for run in runs]
        peak = runs[-1].peak_bytes / 1e6
        yield Measure("`dense-200-3`, MB/s", f"{sizes[-1]:.1f} MB", sizes[-1] / times[-1])
        yield Measure("`dense-200-3`, memory over file size", f"{peak:.0f} MB", peak / sizes[-1])
        title = "`dense-50-3` to `dense-200-3`, exponent of time in the length"
        yield Measure(title, listed(times, "s"), slope(sizes, times))

    def growth(self) -> Iterator[Row]:
        sizes = [256, 512, 1024, 2048, 4096]
        runs = [self.runs.measured(Job(f"xor-{n}"), min(self.rounds, 8192 // n)) for n in sizes]
        times = [run.seconds for run in runs]
        peaks = [run.peak_bytes / 1e6 for run in runs]
        for what, values, unit in [("time", times, "s"), ("memory", peaks, "MB")]:
            title = f"`xor-256` to `xor-4096`, exponent of {what} in n"
            yield Measure(title, listed(values, unit), slope([*map(float, sizes)], values))

    def redundancy(self) -> Iterator[Row]:
        jobs = [Job(f"span-2000-{r}") for r in (10, 2000)]
        few, full = (self.runs.measured(job, min(self.rounds, 3)).seconds for job in jobs)
        yield Measure("`span-2000-10` over `span-2000-2000`", listed([few, full], "s"), few / full)

    def modular(self) -> Iterator[Row]:
        primes = {"32,003": 32003, "2³¹ − 1": 2**31 - 1, "2⁶¹ − 1": 2**61 - 1}
        for kernel in self.kernels:
            yield from self.beside_q("xor-1024", primes, kernel)
        # The forms of these are as long as the prime, as those of a problem that is posed there are.
        for name, p in primes.items():
            yield from self.beside_q(f"span-1024-1024-{p.bit_length()}", {name: p}, self.fastest)

    def beside_q(self, workload: str, primes: dict[str, int], kernel: str) -> Iterator[Row]:
        over_q = Job(workload, kernel=kernel)
        jobs = [Job(workload, f"decompose --modulus {p}", kernel) for p in primes.values()]
        for _ in self.turns():
            for job in [over_q, *jobs]:
                self.runs.round(job)
        rational = self.runs.best[over_q].seconds
        for name, job in zip(primes, jobs, strict=True):
            times = [self.runs.best[job].seconds, rational]
            title = f"`{workload}` modulo {name}, over its time over Q, {kernel}"
            yield Measure(title, listed(times, "s"), times[0] / rational)

    def threads(self, name: str) -> Iterator[Row]:
        jobs = [Job(name, threads=1), Job(name)]
        one, two = (self.runs.measured(job, min(self.rounds, 5)).seconds for job in jobs)
        yield Measure(f"`{name}`, one thread over two", listed([one, two], "s"), one / two)

    def factoring(self) -> Iterator[Row]:
        best = self.runs.measured(Job("cyclic-360"), self.rounds)
        yield Measure("`cyclic-360`, seconds", "", best.seconds)

    def binary(self) -> Iterator[Row]:
        times, sizes = [], []
        for d in (100, 200, 400):
            best = self.runs.measured(Job(f"binary-{d}", "rank"), min(self.rounds, 2))
            times.append(best.seconds)
            sizes.append(self.runs.result.stat().st_size / 1e6)
        title = "`rank` of `binary-100` to `binary-400`, exponent of time in the answer's length"
        yield Measure(title, f"{listed(times, 's')}; {listed(sizes, 'MB')}", slope(sizes, times))

    def fit(self, tensor: np.ndarray, *flags: str) -> Callable[[], tuple[float, np.ndarray]]:
        """One run of `approximate`: its seconds, and a row for each term."""
        path = self.runs.folder / "t.npy"
        saved = self.runs.folder / "fit.npy"
        np.save(path, tensor)
        arguments = ["approximate", *flags, "--save", str(saved)]
        return lambda: (self.runs.once(path, arguments)[0], np.load(saved))

    def approximate(self, n: int, noise: float) -> Iterator[Row]:
        tensor = fits.planted(n, noise)
        run = self.fit(tensor)
        ours, terms = min((run() for _ in range(self.rounds)), key=lambda result: result[0])
        reached = fits.residual(tensor, (terms[:, 0], terms[:, 1:].T))
        for peer in fits.PEERS:
            theirs = min(fits.measure(tensor, peer) for _ in range(min(self.rounds, 3)))
            yield Fit(f"{n} cubes in {n} variables, noise {noise:g}", ours, reached, peer, *theirs)

    def many_terms(self, n: int, r: int) -> Iterator[Row]:
        tensor = quartics.planted(n, r)
        run = self.fit(tensor)
        ours, theirs = math.inf, (math.inf, math.inf)
        for _ in range(min(self.rounds, 5)):
            taken, terms = run()
            ours = min(ours, taken)
            theirs = min(theirs, quartics.measure(tensor))
        if len(terms) != r:
            raise RuntimeError(f"approximate found {len(terms)} terms, not {r}")
        reached = quartics.residual(tensor, (terms[:, 0], terms[:, 1:].T))
        task = f"{r} fourth powers in {n} variables"
        yield Fit(task, ours, reached, "subspace power method", *theirs)

    def joint(self, count: int, n: int, noise: float) -> Iterator[Row]:
        stack, forms = stacks.planted(count, n, noise)
        run = self.fit(stack, "--several", "--over", "R")
        ours, terms = min((run() for _ in self.turns()), key=lambda result: result[0])
        reached = stacks.angle(forms, terms[:, count:].T)
        task = f"{count} matrices of order {n}, noise {noise:g}"
        for peer in stacks.PEERS:
            theirs = min(stacks.measure(stack, forms, peer) for _ in range(min(self.rounds, 3)))
            yield JointFit(task, ours, reached, peer, *theirs)

    def jobs(self) -> Iterator[tuple[str, Callable[[], Iterator[Row]]]]:
        """Each with the words by which it can be picked."""
        for name, command, rivals in RACES:
            yield f"{name} {command} {' '.join(rivals)}", partial(self.race, name, command, rivals)
        yield "hidden-770-1024 rank", partial(self.dependent, "hidden-770-1024", "xor-1024")
        for operation in matrices.OPERATIONS:
            yield f"matrices {operation}", partial(self.matrix, operation)
        for batch in signals.BATCHES:
            yield f"exponentials {batch.name}", partial(self.exponentials, batch)
        for noise in (0, 1e-3):
            yield f"approximate {noise}", partial(self.approximate, 40, noise)
        for n, r in ((25, 208), (40, 400)):
            yield f"approximate {r} terms", partial(self.many_terms, n, r)
        for count, n, noise in ((20, 10, 0.05), (50, 64, 0.02)):
            yield f"approximate {count} matrices", partial(self.joint, count, n, noise)
        for measure in (self.throughput, self.growth, self.redundancy, self.factoring, self.binary):
            yield measure.__name__, measure
        yield "modulus", self.modular
        yield "exponentials growth", self.samples
        for name in ("xor-2048", "group-monster"):
            yield f"threads {name}", partial(self.threads, name)


def main(waring: str, program: str, output: str, revision: str, cpu: str, *rest: str) -> None:
    bench = Bench(waring, program, Path(output), 1 if "--quick" in rest else 7)
    wanted = [word for word in rest if word != "--quick"] or [""]
    packages = ("python-flint", "numpy", "scipy", "tensorly", "pyriemann")
    versions = ", ".join(f"{name} {version(name)}" for name in packages)
    lines = [
        f"Revision `{revision}` on {cpu}, with {versions}. Best of up to {bench.rounds} rounds.",
        f"Where no kernel is named, it is {bench.fastest}.",
    ]
    print("\n".join(lines), flush=True)
    rows: list[Row] = []
    for name, job in bench.jobs():
        for row in job() if any(word in name for word in wanted) else []:
            is_first = not rows or rows[-1].HEAD != row.HEAD
            lines.append(f"\n{row.HEAD}\n{row.line()}" if is_first else row.line())
            rows.append(row)
            print(lines[-1], flush=True)
    (Path(output) / "peers.md").write_text("\n".join([*lines, ""]))
    record = {"revision": revision, "cpu": cpu, "peers": versions, "rows": list(map(asdict, rows))}
    (Path(output) / "peers.json").write_text(json.dumps(record, indent=2))


if __name__ == "__main__":
    main(*sys.argv[1:])
