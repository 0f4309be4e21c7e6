import re
import sys
import threading

import numpy as np
import pytest
from problems import ROOT, brute_force, epoch, misfit, recorded

import ilsq

GAUSSIAN = [complex(re, im) for re in range(-3, 4) for im in range(-3, 4)]


def assert_found(best, expected):
    assert best.outcome is ilsq.Outcome.OK
    np.testing.assert_array_equal(best.points, expected[0])
    np.testing.assert_allclose(best.sq_norms, expected[1], rtol=1e-6)


def design(seed, m, n, is_complex=False):
    rng = np.random.default_rng(seed)

    def noise(*shape):
        return rng.normal(size=shape) + (1j * rng.normal(size=shape) if is_complex else 0)

    a = noise(m, n) + 3 * np.eye(m, n)
    return a, a @ (0.5 * noise(n)) + 0.3 * noise(m)


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("is_complex", [False, True])
def test_the_standard_forms_agree_with_brute_force(seed, is_complex):
    n, values = (2, GAUSSIAN) if is_complex else (3, range(-6, 7))
    a, y = design(seed, 6, n, is_complex)
    cost = misfit(a, y)
    best = ilsq.solve_standard(a, y, count=3)
    assert best.points.dtype == (np.complex128 if is_complex else np.int64)
    assert_found(best, brute_force(cost, values, n, 3))

    in_box = [it for it in values if 1 <= it.real <= 3 and (1 <= it.imag or not is_complex)]
    assert_found(ilsq.solve_box(a, y, 1, 3, count=3), brute_force(cost, in_box, n, 3))
    wide = a[:1], y[:1]
    assert_found(ilsq.solve_box(*wide, 1, 3), brute_force(misfit(*wide), in_box, n, 1))

    def within(points):
        return np.where(misfit(a, 0)(points) <= 36, misfit(a, 3 * y)(points), np.inf)

    assert_found(ilsq.solve_ellipsoid(a, 3 * y, 6), brute_force(within, values, n, 1))

    free = design(seed + 100, 6, 1, is_complex)[0][::-1]
    rest = np.eye(6) - free @ np.linalg.pinv(free)
    mixed = ilsq.solve_mixed(free, a, y, count=2)
    assert_found(mixed, brute_force(misfit(rest @ a, rest @ y), values, n, 2))
    np.testing.assert_allclose(mixed.reals, (y - mixed.points @ a.T) @ np.linalg.pinv(free).T)


def test_complex_bounds_hold_part_by_part_and_either_input_may_be_real():
    y = [5.2 + 5.1j, -4.9 - 5.3j]
    best = ilsq.solve_box(np.eye(2), y, [0, -1 - 2j], complex(1, np.inf))
    assert best.points.tolist() == [[1 + 5j, -1 - 2j]]
    assert ilsq.solve_standard([[1j]], [2.2]).points.tolist() == [[-2j]]


@pytest.mark.parametrize("name", ["gps_l1", "gps_dual", "multi_triple_iono", "degraded"])
def test_the_recorded_answers(name):
    for w, x_hat, *expected in recorded(name):
        assert_found(ilsq.solve_quadratic(w, x_hat, count=2), expected)


def test_every_name_in_the_header_is_a_setting():
    header = (ROOT / "include/ilsq.h").read_text()
    w, x_hat, _ = epoch(np.random.default_rng(1), 4)
    a, y = design(1, 4, 3)
    calls = [
        lambda **it: ilsq.solve_quadratic(w, x_hat, **it),
        lambda **it: ilsq.solve_box(a, y, 0, 3, **it),
        lambda **it: ilsq.solve_ellipsoid(a, y, 4, **it),
    ]
    names = re.findall(r"ILSQ_(REDUCTION|SEARCH)_(\w+) =", header)
    assert len(names) >= 17
    for kind, name in names:
        applied = 0
        for call in calls:
            try:
                best = call(**{kind.lower(): name.lower()}, portable=True)
            except ValueError as error:
                assert "does not apply" in str(error)
            else:
                applied += 1
                np.testing.assert_array_equal(best.points, call().points)
        assert applied, name
    for name in re.findall(r"ILSQ_FORMULA_(\w+) =", header):
        assert 0 <= ilsq.success_rate(w, name.lower()) <= 1


def test_too_few_points_are_no_warning():
    best = ilsq.solve_box([[1.0]], [0.2], 0, 1, count=5)
    assert best.outcome == "fewer_points"
    assert best.points.tolist() == [[0], [1]] and len(best.sq_norms) == 2


def test_an_unproved_result_warns_at_the_callers_line():
    with pytest.warns(ilsq.UnprovedWarning, match="node limit") as caught:
        best = ilsq.solve_quadratic(
            np.eye(30), np.linspace(0.45, 0.49, 30), count=2, node_limit=1e2
        )
    assert best.outcome is ilsq.Outcome.NODE_LIMIT and best.points.shape == (2, 30)
    assert caught[0].filename == __file__


def test_a_call_releases_the_interpreter_lock(monkeypatch):
    solve, woken, ran = ilsq._native.solve_quadratic, threading.Event(), []

    # With no forced switches, the other thread can run only while the compiled call frees the lock.
    def repeated(*arguments):
        woken.set()
        for _ in range(100_000):
            found = solve(*arguments)
            if ran:
                return found
        pytest.fail("the other thread never ran")

    monkeypatch.setattr(ilsq._native, "solve_quadratic", repeated)
    thread = threading.Thread(target=lambda: ran.append(woken.wait()))
    w, x_hat, truth = epoch(np.random.default_rng(6), 30, 0.01)
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        thread.start()
        assert ilsq.solve_quadratic(w, x_hat).points[0].tolist() == truth.tolist()
    finally:
        sys.setswitchinterval(interval)
        thread.join()
