"""Planted signals, and SciPy's least squares started from their true parameters."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import waring
from scipy.optimize import curve_fit
from threadpoolctl import threadpool_limits

MODES = 2


def decays(t: np.ndarray, a: float, r: float, b: float, s: float) -> np.ndarray:
    return a * np.exp(-r * t) + b * np.exp(-s * t)


def tones(t: np.ndarray, *parameters: float) -> np.ndarray:
    modes = np.reshape(parameters, (MODES, -1))
    waves = [a * np.exp(-r * t) * np.cos(w * t + phase) for a, r, w, phase in modes]
    return waves[0] + waves[1]


@dataclass
class Batch:
    name: str
    model: Callable[..., np.ndarray]
    truth: tuple[float, ...]
    shape: tuple[int, int]
    noise: float
    modes: int | None


def ringing(count: int, samples: int) -> Batch:
    truth = (1, 2 / samples, 0.3, 0, 0.6, 3 / samples, 1.1, 1)
    name = f"{count} signals of {samples:,} samples, modes unknown"
    return Batch(name, tones, truth, (count, samples), 0.1, None)


BATCHES = [
    Batch(
        "1,000 signals of 32 samples, two decays given",
        decays,
        (0.4, 0.5, 0.6, 0.08),
        (1000, 32),
        0.005,
        MODES,
    ),
    ringing(50, 200),
    ringing(2, 100_000),
]


def nodes(y: np.ndarray) -> np.ndarray:
    """By ESPRIT, with as many as give Wax and Kailath's least description length."""
    order = min(len(y) // 3, 200)
    windows = np.lib.stride_tricks.sliding_window_view(y, order)
    values, vectors = np.linalg.eigh(windows.T @ windows)

    def length(count: int) -> float:
        floor = values[:-count]
        misfit = len(windows) * len(floor) * (np.log(floor.mean()) - np.log(floor).mean())
        return float(misfit + count * (2 * order - count) * np.log(len(windows)) / 2)

    basis = vectors[:, -min(range(1, order // 2), key=length) :]
    return np.linalg.eigvals(np.linalg.lstsq(basis[:-1], basis[1:], rcond=None)[0])


def timed(fit: Callable[[np.ndarray], Any], signals: np.ndarray) -> tuple[float, list[Any]]:
    start = time.perf_counter()
    results = [fit(y) for y in signals]
    return time.perf_counter() - start, results


def race(batch: Batch) -> tuple[float, float]:
    """Our seconds and the peer's, on one thread. Unless the modes are given, it counts them too."""
    t = np.arange(batch.shape[1], dtype=float)
    noise = np.random.default_rng(0).normal(0, batch.noise, batch.shape)
    signals = batch.model(t, *batch.truth) + noise

    def peer(y: np.ndarray) -> Any:
        return batch.modes or len(nodes(y)), curve_fit(batch.model, t, y, batch.truth)

    with threadpool_limits(1):
        theirs, _ = timed(peer, signals)
    ours, results = timed(lambda y: waring.exponentials(y, modes=batch.modes), signals)
    right = sum(len(result.modes) == MODES for result in results)
    if right < 0.9 * len(results):
        raise RuntimeError(f"only {right} of {batch.name} have the right number of modes")
    return ours, theirs


def seconds(samples: int) -> float:
    """For one signal of this length."""
    batch = ringing(1, samples)
    noise = np.random.default_rng(0).normal(0, batch.noise, batch.shape)
    return timed(waring.exponentials, tones(np.arange(float(samples)), *batch.truth) + noise)[0]
