import itertools

import numpy as np
import pytest
from problems import epoch

import ilsq

# The variances fall, so without a reduction the last ambiguity is fixed first.
W, X_HAT = np.diag([1.0, 0.04, 0.001]), np.array([0.4, 2.2, -3.01])


def test_rounding_and_bootstrapping_follow_their_definitions():
    w, x_hat = [[1, 0.9], [0.9, 1]], [0.4, -0.4]
    assert ilsq.estimate(w, x_hat, "rounding", reduction="none").points.tolist() == [[0, 0]]
    it = ilsq.estimate(w, x_hat, "bootstrapping", reduction="none")
    assert (it.points.tolist(), it.fixed, it.ratio, it.outcome) == ([[1, 0]], 2, None, "ok")
    assert it.sq_norms == pytest.approx([[0.6, 0.4] @ np.linalg.solve(w, [0.6, 0.4])])
    blockwise = {"blocks": [2], "reduction": "none", "rounding": True}
    assert ilsq.estimate(w, x_hat, "vectorial", **blockwise).points.tolist() == [[0, 0]]


def test_vectorial_bootstrapping_lies_between_bootstrapping_and_least_squares():
    w, x_hat, _ = epoch(np.random.default_rng(1), 7, 9)
    whole = ilsq.estimate(w, x_hat, "vectorial", blocks=7)
    np.testing.assert_array_equal(whole.points, ilsq.solve_quadratic(w, x_hat).points)
    singly = ilsq.estimate(w, x_hat, "vectorial", blocks=np.ones(7))
    np.testing.assert_array_equal(singly.points, ilsq.estimate(w, x_hat, "bootstrapping").points)
    assert ilsq.estimate(w, x_hat, "vectorial", blocks=None).fixed == 7


def test_the_partial_estimators_fix_the_precise_ambiguities():
    it = ilsq.estimate(W, X_HAT, "partial", min_success_rate=0.9, count=2)
    np.testing.assert_allclose(it.points, [[0.4, 2, -3], [0.4, 3, -3]])
    assert it.fixed == 2 and it.success_rate == pytest.approx(ilsq.success_rate(W[1:, 1:]))
    assert ilsq.estimate(W, X_HAT, "partial").fixed == 1
    it = ilsq.estimate(W, X_HAT, "partial_ratio", min_fixed=1)
    assert it.fixed == 2 and it.ratio == pytest.approx(16.1 / 1.1)
    assert ilsq.estimate(W, X_HAT, "partial_ratio", min_fixed=1, threshold=20).fixed == 1


def test_the_aperture_decides():
    assert ilsq.estimate(W, X_HAT, "aperture", beta=0.9).points.tolist() == [[0, 2, -3]]
    assert ilsq.estimate(W, X_HAT, "aperture", beta=0.7).points.tolist() == [X_HAT.tolist()]


def test_the_equivariant_estimate_is_the_weighted_mean():
    points = np.array(list(itertools.product(range(-9, 10), repeat=3)))
    sq_norms = ((points - X_HAT) ** 2 / np.diag(W)).sum(axis=1)
    weights = np.exp(-sq_norms / 2)
    it = ilsq.estimate(W, X_HAT, "equivariant", alpha=1e-12)
    np.testing.assert_allclose(it.points[0], np.average(points, 0, weights), atol=1e-10)
    it = ilsq.estimate(W, X_HAT, "equivariant_within", sq_radius=4)
    np.testing.assert_allclose(it.points[0], np.average(points, 0, weights * (sq_norms < 4)))
    assert it.averaged == (sq_norms < 4).sum()
    assert ilsq.estimate(W, X_HAT, "equivariant_within", sq_radius=4, limit=1).averaged == 0


@pytest.mark.parametrize("fixed", [None, 2, 0])
def test_the_fixed_solution_is_conditioned_on_what_is_fixed(fixed):
    q_bx = np.array([[0.1, 0.02, 0.001], [-0.2, 0.01, 0]])
    kept = slice(0 if fixed is None else 3 - fixed, 3)
    x = X_HAT.copy()
    x[kept] = x[kept].round()
    it = ilsq.fixed_solution(W, X_HAT, [5, 6], np.eye(2), q_bx, x, fixed)
    gain = q_bx[:, kept] / np.diag(W)[kept]
    np.testing.assert_allclose(it.b, [5, 6] - gain @ (X_HAT - x)[kept])
    np.testing.assert_allclose(it.q_b, np.eye(2) - gain @ q_bx[:, kept].T, atol=1e-15)
    assert it.outcome == "ok"
