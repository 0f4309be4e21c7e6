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
