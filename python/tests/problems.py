"""Seeded problems, and the recorded ones where they are at hand."""

import itertools
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[2]


def covariance(rng, n, scale=1.0):
    """Like that of GNSS ambiguities: three large directions on top of precise phases."""
    geometry = rng.normal(size=(n, 3))
    return scale * (geometry @ geometry.T + 0.01 * (np.eye(n) + 1))


def epoch(rng, n, scale=1.0):
    w, truth = covariance(rng, n, scale), rng.integers(-1000, 1000, n)
    return w, truth + np.linalg.cholesky(w) @ rng.normal(size=n), truth


def noise(rng, shape, is_complex=False):
    return rng.normal(size=shape) + (1j * rng.normal(size=shape) if is_complex else 0)


def _family(change):
    def stack(rng, problems, is_complex):
        a, y = noise(rng, (problems, 3, 3), is_complex), noise(rng, (problems, 3), is_complex)
        return change(a, 2 * y)

    return stack


# Stacks of A and y for which a box is needed, or whose best point is not the only one.
structured = {
    "ties": _family(lambda a, y: (a.round(), y.round() / 2)),
    "zero column": _family(lambda a, y: (a * [1, 0, 1], y)),
    "zero matrix": _family(lambda a, y: (0 * a, y)),
    "equal columns": _family(lambda a, y: (a[..., [0, 1, 0]], y)),
    "wide": _family(lambda a, y: (a[:, :2], y[:, :2])),
    "tiny": _family(lambda a, y: (1e-60 * a, 1e-60 * y)),
    "huge": _family(lambda a, y: (1e60 * a, 1e60 * y)),
    "graded columns": _family(lambda a, y: (a * [1e-3, 1, 1e3], y)),
}


def brute_force(objective, values, n, count):
    points = np.array(list(itertools.product(values, repeat=n)))
    costs = objective(points)
    order = np.argsort(costs)[:count]
    return points[order], costs[order]


def misfit(a, y):
    return lambda points: (abs(y - points @ a.T) ** 2).sum(axis=1)


def recorded(name):
    """Yields w, x_hat, the two best points and their squared norms."""
    path = ROOT.parent / "shared/data/problems" / f"{name}.f64"
    if not path.exists():
        pytest.skip("the recorded data in ../shared is not distributed")
    values = np.fromfile(path, "<f8")
    while len(values):
        n = int(values[0])
        x_hat, w, points, sq_norms, values = np.split(values[1:], np.cumsum([n, n * n, 2 * n, 2]))
        yield w.reshape(n, n, order="F"), x_hat, points.reshape(2, n), sq_norms
