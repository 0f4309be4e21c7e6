import math

import numpy as np
import pytest
from problems import covariance, epoch

import ilsq


@pytest.mark.parametrize("p", [1, 3])
def test_a_fix_conditions_the_parameters(p):
    rng = np.random.default_rng(p)
    w, x_hat, truth = epoch(rng, 12, 0.05)
    gain = rng.normal(size=(p, 12))
    b_hat, q_b = gain @ (x_hat - truth) + 7, gain @ w @ gain.T + 1e-4 * np.eye(p)
    result = ilsq.resolve(w, x_hat, b_hat, q_b, np.squeeze(gain @ w))
    assert (result.decision, result.outcome, result.fixed) == ("fixed", "ok", 12)
    assert result.is_fixed.all() and result.x.tolist() == truth.tolist()
    np.testing.assert_allclose(result.b, np.full(p, 7))
    assert result.q_b.shape == (p, p) and np.all(np.diag(result.q_b) >= 0.99e-4)
    sq_norms = ilsq.solve_quadratic(w, x_hat, count=2).sq_norms
    assert result.ratio == pytest.approx(sq_norms[1] / sq_norms[0])
    assert min(result.success_rate, result.probability) > 0.99 and result.variance_factor >= 1
    assert ilsq.resolve(w, x_hat, min_ratio=1e9).fixed == 0


def test_a_weak_model_keeps_the_floats():
    w, x_hat, _ = epoch(np.random.default_rng(2), 6, 100)
    result = ilsq.resolve(w, x_hat)
    assert result.decision is ilsq.Decision.WEAK_MODEL
    assert result.x.tolist() == x_hat.tolist() and not result.is_fixed.any()
    assert result.b.shape == (0,) and result.q_b.shape == (0, 0)


def test_a_ranking_leaves_out_the_worst_group():
    w, x_hat = np.diag([1e-3] * 7 + [1.0]), np.arange(8) + 0.01
    options = {"quality": -np.arange(8), "groups": np.repeat(["G01", "G02", "E11", "E12"], 2)}
    result = ilsq.resolve(w, x_hat, **options)
    assert result.decision == "partial" and result.is_fixed.tolist() == [True] * 6 + [False] * 2
    assert ilsq.resolve(w, x_hat, min_fixed=7, **options).fixed == 0
    assert ilsq.resolve(w, x_hat, min_fixed=7, combination_fallback=True, **options).fixed == 7
    assert ilsq.resolve(w, x_hat, groups=options["groups"]).fixed == 6
    assert ilsq.resolve(w, x_hat, groups=[np.array(k // 2) for k in range(8)]).fixed == 6


def test_the_reduction_and_the_success_rate_follow_their_definitions():
    w, x_hat = covariance(np.random.default_rng(3), 7), np.arange(7) / 3
    it = ilsq.reduce_lambda(w, x_hat)
    np.testing.assert_array_equal(it.z @ it.z_inverse, np.eye(7))
    np.testing.assert_allclose(it.z.T @ w @ it.z, it.l.T @ np.diag(it.d) @ it.l, atol=1e-10)
    np.testing.assert_allclose(it.z_hat, it.z.T @ x_hat, atol=1e-10)
    assert abs(it.l - np.eye(7)).max() <= 0.5 and not np.triu(it.l, 1).any()
    assert ilsq.reduce_lambda(w).z_hat is None
    rate = math.prod(math.erf(1 / math.sqrt(8 * d)) for d in it.d)
    assert ilsq.success_rate(w) == pytest.approx(rate)
    assert ilsq.success_rate(w, reduction="none") < rate
