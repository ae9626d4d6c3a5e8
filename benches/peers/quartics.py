"""Planted quartics with more terms than variables, and the peer that decomposes them: the method
of Kileel and Pereira, "Subspace power method for symmetric tensor decomposition"."""

import math
import time

import numpy as np

Fit = tuple[np.ndarray, np.ndarray]

# Eigenvalues below this share of the largest are rounding.
RANK_CUT = 1e-10
# An ascent ends when a step is this short, or after so many.
SHORT_STEP = 1e-14
MOST_STEPS = 5000
# A peak that is further below 1 is no term.
DEFECT = 1e-8


def quartic(weights: np.ndarray, forms: np.ndarray) -> np.ndarray:
    """The tensor with one form in each column."""
    n = len(forms)
    squares = np.einsum("ir,jr->ijr", forms, forms).reshape(n * n, -1)
    return (squares * weights @ squares.T).reshape(n, n, n, n)


def planted(n: int, terms: int) -> np.ndarray:
    """Gaussian forms of norm 1, with positive weights."""
    rng = np.random.default_rng(n)
    forms = rng.standard_normal((n, terms))
    return quartic(rng.uniform(1, 2, terms), forms / np.linalg.norm(forms, axis=0))


class Span:
    """The span of the squares that are still to be found, as orthonormal symmetric matrices."""

    def __init__(self, tensor: np.ndarray) -> None:
        self.n = len(tensor)
        pairs = [(a, b) for a in range(self.n) for b in range(a + 1)]
        first, second = np.transpose(pairs)
        lengths = np.sqrt(1.0 + (first != second))
        flattening = tensor[first[:, None], second[:, None], first, second]
        values, vectors = np.linalg.eigh(lengths[:, None] * flattening * lengths)
        (nonzero,) = np.nonzero(np.abs(values) > RANK_CUT * np.abs(values).max())
        self.basis = np.empty((len(nonzero), self.n, self.n))
        self.basis[:, first, second] = vectors[:, nonzero].T / lengths
        self.basis[:, second, first] = self.basis[:, first, second]
        # The inverse of the flattening, in that basis.
        self.inverse = np.diag(np.reciprocal(values[nonzero]))

    def ascend(self, point: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """A peak of the shifted power iteration, and the coordinates of its square."""
        stacked = self.basis.reshape(-1, self.n)
        for _ in range(MOST_STEPS):
            images = (stacked @ point).reshape(-1, self.n)
            coordinates = images @ point
            height = coordinates @ coordinates
            shift = 0.5 if height <= 0.5 else math.sqrt(max(height - height * height, 0))
            moved = coordinates @ images + shift * point
            moved /= math.sqrt(moved @ moved)
            step = moved - point
            point = moved
            if step @ step < SHORT_STEP**2:
                break
        return point, coordinates

    def deflate(self, coordinates: np.ndarray) -> float:
        """Takes out the term whose square has these coordinates, and returns its weight."""
        normal = self.inverse @ coordinates
        weight = 1 / (coordinates @ normal)
        # Reflect the normal of the other terms' span onto the last axis, and drop that axis.
        axis = normal / np.linalg.norm(normal)
        axis[-1] += math.copysign(1, axis[-1])

        def reflected(rows: np.ndarray) -> np.ndarray:
            return rows[:-1] - np.outer(axis[:-1], axis @ rows / abs(axis[-1]))

        self.basis = reflected(self.basis.reshape(len(axis), -1)).reshape(-1, self.n, self.n)
        self.inverse = reflected(reflected(self.inverse).T)
        return weight


def subspace_power_method(tensor: np.ndarray) -> Fit:
    span = Span(tensor)
    rng = np.random.default_rng(0)
    weights = []
    forms = []
    while len(span.basis) > 0:
        start = rng.standard_normal(span.n)
        form, coordinates = span.ascend(start / np.linalg.norm(start))
        if coordinates @ coordinates > 1 - DEFECT:
            weights.append(span.deflate(coordinates))
            forms.append(form)
    return np.array(weights), np.transpose(forms)


def residual(tensor: np.ndarray, fit: Fit) -> float:
    return float(np.linalg.norm(tensor - quartic(*fit)) / np.linalg.norm(tensor))


def measure(tensor: np.ndarray) -> tuple[float, float]:
    """Seconds, and the relative residual."""
    start = time.perf_counter()
    fit = subspace_power_method(tensor)
    return time.perf_counter() - start, residual(tensor, fit)
