import math
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import long_calls
import numpy as np
import pytest
from long_calls import CALLS, SEARCHES, STACKS

import ilsq


def stopped(call, **keywords):
    with pytest.warns(ilsq.UnprovedWarning, match="stopped"):
        return call(**keywords)


@pytest.mark.parametrize("name", CALLS)
def test_a_time_limit_stops_the_call(name):
    result = stopped(CALLS[name], time_limit=0.02)
    if name in STACKS:
        assert result.outcome == "not_all_ok" and result.outcomes.flat[-1] == "stopped"
    else:
        assert result.outcome is ilsq.Outcome.STOPPED


@pytest.mark.parametrize("name", CALLS)
def test_progress_is_told_and_stops_the_call(name):
    reports = []
    result = stopped(CALLS[name], progress=lambda *it: reports.append(it) or len(reports) == 40)
    nodes, sq_norms = zip(*reports)
    assert len(reports) == 40 and list(nodes) == sorted(nodes) and nodes[-1] > 0
    if name in SEARCHES:
        assert result.sq_norms[0] <= sq_norms[-1] * (1 + 1e-6) < math.inf
    if name in STACKS:
        assert set(sq_norms) == {math.inf}


@pytest.mark.parametrize("name", CALLS)
def test_an_exception_in_progress_propagates(name):
    with pytest.raises(ZeroDivisionError):
        CALLS[name](progress=lambda nodes, sq_norm: 1 / 0)


def test_a_stack_keeps_what_it_has_proved_and_has_no_points_for_the_rest():
    best = stopped(ilsq.solve_standard, a=np.eye(2), y=np.ones((3, 2)), time_limit=0)
    assert best.outcomes.tolist() == ["ok", "stopped", "stopped"]
    assert best.points[:, 0, 0].tolist() == [1, -(2**63), -(2**63)]
    assert np.isposinf(best.sq_norms[1:]).all()
    assert np.isnan(stopped(STACKS["soft batch"], time_limit=0).llr[-1]).all()


def test_the_reductions_stop():
    a = np.random.default_rng(2).normal(size=(300, 300))
    w, zero = a.T @ a, np.zeros(300)
    reduced = stopped(ilsq.reduce_lambda, w=w, time_limit=0)
    product = reduced.l.T * reduced.d @ reduced.l
    np.testing.assert_allclose(reduced.z.T @ w @ reduced.z, product, atol=1e-9 * product.max())
    assert 0 <= stopped(ilsq.success_rate, w=w, time_limit=0) <= 1
    joint = w, zero, [0], [[1]], zero, zero, 5
    assert stopped(lambda: ilsq.fixed_solution(*joint, time_limit=0)).outcome == "stopped"


def test_a_short_call_is_not_disturbed():
    best = ilsq.solve_quadratic(np.eye(2), [1, 2], time_limit=0, progress=lambda *_: 1 / 0)
    assert best.outcome == "ok"


def test_another_thread_is_stopped_too_and_progress_may_call_the_package():
    def nested(nodes, _):
        return ilsq.solve_quadratic(1, nodes).points.item() > 0

    keywords = {"time_limit": 0.2}, {"progress": nested}
    with ThreadPoolExecutor(2) as pool, pytest.warns(ilsq.UnprovedWarning):
        results = list(pool.map(lambda it: SEARCHES["box"](**it), keywords))
    assert [it.outcome for it in results] == ["stopped"] * 2


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send SIGINT to one process")
@pytest.mark.parametrize("name", ["quadratic", "resolve", *STACKS])
def test_ctrl_c_interrupts(name):
    command = [sys.executable, long_calls.__file__, name]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as child:
        try:
            assert child.stdout.readline() == "inside\n"
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=120)[0] == "interrupted in ilsq\n"
        finally:
            child.kill()


def test_bad_limits_are_refused_by_name():
    for limit in -1, math.nan:
        with pytest.raises(ilsq.InputError, match="^time_limit must"):
            ilsq.solve_quadratic(1, 1, time_limit=limit)
    with pytest.raises(TypeError, match="^progress must be callable"):
        ilsq.solve_quadratic(1, 1, progress=True)
