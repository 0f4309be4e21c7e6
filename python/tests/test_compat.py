import itertools

import numpy as np
import pytest
from cssrlib.mlambda import mlambda as original
from problems import epoch, recorded

from ilsq.compat import mlambda


def assert_same(w, x_hat, **options):
    ours, theirs = mlambda(x_hat, w, **options), original(x_hat, w, **options)
    assert ours[2] == theirs[2] and type(ours[2]) is int
    assert ours[0].shape == theirs[0].shape and ours[0].dtype == theirs[0].dtype
    # The original leaves the integer part in, which costs it digits.
    slack = 1e-7 + 1e-11 * abs(x_hat).max()
    np.testing.assert_allclose(ours[0], theirs[0], rtol=0, atol=slack)
    np.testing.assert_allclose(ours[1], theirs[1], rtol=slack, atol=slack)
    np.testing.assert_allclose(ours[3], theirs[3], rtol=1e-7)
    return ours[2]


def test_it_agrees_with_cssrlib_in_both_modes():
    rng, kinds = np.random.default_rng(4), set()
    for n, scale, ncands in itertools.product([2, 5, 9, 14], [0.02, 0.2, 0.5, 1, 9], [1, 2, 4]):
        w, x_hat, _ = epoch(rng, n, scale)
        assert assert_same(w, x_hat, ncands=ncands) == n
        for P0 in [0, 0.9, 0.995, 1]:
            fixed = assert_same(w, x_hat, ncands=ncands, armode=2, P0=P0)
            kinds.add("none" if fixed == 0 else "all" if fixed == n else "some")
    assert kinds == {"none", "some", "all"}


@pytest.mark.parametrize("name", ["gps_l1", "multi_l1", "multi_dual"])
def test_it_agrees_with_cssrlib_on_real_epochs(name):
    for w, x_hat, *_ in itertools.islice(recorded(name), 0, None, 15):
        assert_same(w, x_hat)
        assert_same(w, x_hat, armode=2)


def test_only_the_lower_triangle_is_read():
    w, x_hat, _ = epoch(np.random.default_rng(5), 6)
    assert_same(np.tril(w), x_hat)


def test_parmode_is_armode():
    w, x_hat = np.diag([1, 0.001]), [0.4, 2.01]
    assert [mlambda(x_hat, w, parmode=mode)[2] for mode in (1, 2)] == [2, 1]
