import pickle
import tracemalloc
import warnings

import numpy as np
import pandas as pd
import pytest
from problems import covariance, noise, structured

import ilsq

MISSING = -(2**63)


def quietly(solve, *arguments, **keywords):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ilsq.UnprovedWarning)
        return solve(*arguments, **keywords)


def assert_as_single_calls(solve, arguments, own_axes, has_ties=False, **keywords):
    """`own_axes` counts the axes that one problem has of each argument."""
    stack = quietly(solve, *arguments, **keywords)
    parts = [(np.asarray(it), np.ndim(it) - own) for it, own in zip(arguments, own_axes)]
    shape = np.broadcast_shapes(*(it.shape[:axes] for it, axes in parts))
    assert stack.outcomes.shape == shape == stack.points.shape[:-2] == stack.sq_norms.shape[:-1]
    assert stack.outcome == ("ok" if (stack.outcomes == "ok").all() else "not_all_ok")
    for place in np.ndindex(shape):
        own = [np.broadcast_to(it, shape + it.shape[axes:])[place] for it, axes in parts]
        points, sq_norms, found = stack.points[place], stack.sq_norms[place], 0
        try:
            single = quietly(solve, *own, **keywords)
        except ilsq.InputError as error:
            assert stack.outcomes[place] == error.cause and np.isnan(sq_norms).all()
        else:
            found = len(single.points)
            assert stack.outcomes[place] == single.outcome and points.dtype == single.points.dtype
            floor = 1e-12 * np.abs(own[0]).max() ** 2 if has_ties else 0
            np.testing.assert_allclose(sq_norms[:found], single.sq_norms, 1e-6, floor)
            assert np.isposinf(sq_norms[found:]).all()
            if has_ties:
                misfits = (abs(own[1] - points[:found] @ own[0].T) ** 2).sum(axis=1)
                np.testing.assert_allclose(misfits, single.sq_norms, 1e-6, floor)
            else:
                np.testing.assert_array_equal(points[:found], single.points)
            if solve is ilsq.solve_mixed:
                np.testing.assert_allclose(stack.reals[place], single.reals)
        rest = points[found:]
        assert (np.isnan(rest) if np.iscomplexobj(rest) else rest == MISSING).all()
    return stack


# The leading axes of the matrices and of the vectors.
LAYOUTS = [((), (40,)), ((40,), (40,)), ((40,), ()), ((1,), (1,)), ((), (3,))]
LAYOUTS += [((3, 1), (3, 20)), ((3, 1), (5,)), ((20,), (3, 20)), ((2, 1, 3), (4, 1))]


@pytest.mark.parametrize(("outer", "inner"), LAYOUTS)
@pytest.mark.parametrize("is_complex", [False, True])
@pytest.mark.parametrize("count", [1, 3])
def test_the_standard_forms_broadcast(outer, inner, is_complex, count):
    rng = np.random.default_rng(1)
    a, y = noise(rng, (*outer, 5, 3), is_complex), 3 * noise(rng, (*inner, 5), is_complex)
    assert_as_single_calls(ilsq.solve_standard, (a, y), (2, 1), count=count)
    assert_as_single_calls(ilsq.solve_box, (a, y, -1, 2), (2, 1, 0, 0), count=count)
    assert_as_single_calls(ilsq.solve_ellipsoid, (a, y, 4), (2, 1, 0), count=count)
    assert_as_single_calls(ilsq.solve_mixed, (noise(rng, (5, 1)), a, y), (2, 2, 1), count=count)


@pytest.mark.parametrize(("outer", "inner"), LAYOUTS)
@pytest.mark.parametrize("count", [1, 2])
def test_the_quadratic_form_broadcasts(outer, inner, count):
    rng = np.random.default_rng(2)
    w = np.reshape([covariance(rng, 6) for _ in np.ndindex(outer)], (*outer, 6, 6))
    x_hat = 50 * noise(rng, (*inner, 6))
    assert_as_single_calls(ilsq.solve_quadratic, (w, x_hat), (2, 1), count=count)


@pytest.mark.parametrize("is_complex", [False, True])
def test_each_problem_may_have_its_own_constraint(is_complex):
    rng = np.random.default_rng(3)
    a, y = noise(rng, (4, 3), is_complex), 3 * noise(rng, (5, 20, 4))
    for axes in (5, 20), (5, 1), (20,):
        lower = rng.integers(-3, 1, (*axes, 3))
        lower[2, ..., 1] = 9
        best = assert_as_single_calls(ilsq.solve_box, (a, y, lower, [1, 2, 3]), (2, 1, 1, 1))
        assert set(best.outcomes.flat) == {"ok", "empty_box"}
    assert_as_single_calls(ilsq.solve_box, (a, y[0, 0], lower, 2), (2, 1, 1, 0))
    best = assert_as_single_calls(
        ilsq.solve_ellipsoid, (a, y[0, 0], [-1, 0, 9]), (2, 1, 0), count=2
    )
    assert best.outcomes.tolist() == ["bad_radius", "fewer_points", "ok"]
    assert_as_single_calls(ilsq.solve_mixed, (np.empty((20, 4, 0)), a, y[0]), (2, 2, 1))


@pytest.mark.parametrize("is_complex", [False, True])
@pytest.mark.parametrize("family", structured)
def test_structured_problems_end_as_single_calls_do(family, is_complex):
    a, y = structured[family](np.random.default_rng(4), 70, is_complex)
    for matrices in a, a[0]:
        assert_as_single_calls(ilsq.solve_box, (matrices, y, -1, 2), (2, 1, 0, 0), has_ties=True)
    assert_as_single_calls(ilsq.solve_box, (a, y, 0, 1), (2, 1, 0, 0), has_ties=True, count=2)


def test_a_long_stack_is_whole_across_its_pieces():
    rng = np.random.default_rng(5)
    a, x = noise(rng, (20_000, 4, 3), True), rng.integers(0, 4, (20_000, 3))
    for matrices in a, a[0], a.real:
        best = ilsq.solve_box(matrices, matrices @ x[..., None], 0, 3)
        assert np.array_equal(best.points[:, 0], x)
    assert np.array_equal(ilsq.solve_quadratic(np.eye(3), x + 0.1).points[:, 0], x)


def test_a_bad_problem_spoils_no_other_and_the_warning_names_the_first():
    rng = np.random.default_rng(6)
    a, y = noise(rng, (4, 10, 3, 3), True), noise(rng, (4, 10, 3))
    a[1, 2, 0, 1], y[2, 0, 2], a[3, 9] = np.nan, np.inf, 0
    assert_as_single_calls(ilsq.solve_box, (a, y, -2, 2), (2, 1, 0, 0))
    assert_as_single_calls(ilsq.solve_box, (a[:, 2:3], y.repeat(2, 1), -2, 2), (2, 1, 0, 0))
    message = r"\(2 not_finite, 1 rank_deficient\).* first refused is \[1, 2\]: a has an entry"
    with pytest.warns(ilsq.UnprovedWarning, match=message) as caught:
        best = ilsq.solve_standard(a, y)
    assert [it.filename for it in caught] == [__file__]
    assert (best.outcomes == ilsq.Outcome.OK).sum() == 37 == 40 - (best.outcomes != "ok").sum()
    assert np.array_equal(pickle.loads(pickle.dumps(best)).outcomes, best.outcomes)

    w = np.array([np.eye(3), np.tri(3), -np.eye(3), np.full((3, 3), np.nan)])[:, None]
    for x_hat in y[0], y[0].repeat(2, 0):
        best = assert_as_single_calls(ilsq.solve_quadratic, (w, x_hat), (2, 1))
        assert best.outcomes[:, 5].tolist() == [
            "ok",
            "not_symmetric",
            "not_positive_definite",
            "not_finite",
        ]


def test_the_node_limit_is_for_each_problem():
    x_hat = np.array([np.linspace(0.45, 0.49, 30), np.zeros(30)] * 10)
    with pytest.warns(ilsq.UnprovedWarning, match="10 node_limit"):
        best = ilsq.solve_quadratic(np.eye(30) + 0.01, x_hat, node_limit=100)
    assert best.outcomes.tolist() == ["node_limit", "ok"] * 10 and best.nodes > 1000


EYE, ROWS = np.eye(3), np.ones((20, 3))
SHARED_FAULTS = [
    ("^w is not symmetric", lambda: ilsq.solve_quadratic(np.tri(3), ROWS)),
    ("^w is not positive", lambda: ilsq.solve_quadratic(-EYE, ROWS[:2])),
    ("^w must be square", lambda: ilsq.solve_quadratic(np.ones((2, 3, 4)), ROWS)),
    ("^x_hat has an entry", lambda: ilsq.solve_quadratic([EYE, EYE], [0, np.nan, 0])),
    ("^count is too large", lambda: ilsq.solve_quadratic(EYE, ROWS, count=2**40)),
    ("reduction does not", lambda: ilsq.solve_quadratic(EYE, ROWS, reduction="lll")),
    ("^a has an entry", lambda: ilsq.solve_box(EYE * np.nan, ROWS, 0, 1)),
    ("^lower and upper", lambda: ilsq.solve_box([EYE] * 20, ROWS, 1, 0)),
    ("^a is rank deficient", lambda: ilsq.solve_standard(0 * EYE, ROWS)),
    ("^a: .*fewer rows", lambda: ilsq.solve_standard(np.ones((20, 3, 4)), ROWS)),
    ("^alpha is negative", lambda: ilsq.solve_ellipsoid(EYE, ROWS, -1)),
    ("^y must have 3 entries along", lambda: ilsq.solve_standard(EYE, ROWS.T)),
    ("^upper must have 3 entries along", lambda: ilsq.solve_box(EYE, ROWS, 0, ROWS[:, :1])),
    (r"a \(2,\) and y \(20,\) do not broadcast", lambda: ilsq.solve_standard([EYE] * 2, ROWS)),
]


@pytest.mark.parametrize(("message", "call"), SHARED_FAULTS)
def test_a_fault_in_what_all_share_is_raised(message, call):
    with pytest.raises(ilsq.InputError, match=message):
        call()


@pytest.mark.parametrize("shape", [(3,), (3, 1), (1, 3), (1, 1, 3), (1, 3, 1), (3, 1, 1)])
def test_one_row_or_column_is_one_problem(shape):
    y = np.reshape([1.1, 2, 3], shape)
    for best in ilsq.solve_box(EYE, y, y - 5, [[9]]), ilsq.solve_quadratic(EYE, y):
        assert best.points.tolist() == [[1, 2, 3]] and best.outcome is ilsq.Outcome.OK
        assert best.outcomes.tolist() == "ok"
    assert ilsq.solve_standard([[[2]]], [[6.1]]).points.tolist() == [[3]]


def test_the_shapes_at_the_edge_of_a_stack():
    assert ilsq.solve_standard(EYE[None], ROWS[:1]).points.shape == (1, 1, 3)
    assert ilsq.solve_standard(EYE, np.tri(3)).points[:, 0].tolist() == np.tri(3).tolist()
    assert ilsq.solve_standard([[2]], [[2], [4]]).points.tolist() == [[[1]], [[2]]]
    for a in EYE, np.empty((0, 3, 3), complex):
        best = ilsq.solve_box(a, ROWS[:0], 0, 1, count=2)
        assert (best.points.shape, best.outcomes.shape, best.outcome) == ((0, 2, 3), (0,), "ok")


def test_columns_of_one_entry_are_not_crossed_with_the_matrices():
    a, x = np.arange(1.0, 6).reshape(5, 1, 1), np.arange(5).reshape(5, 1, 1)
    for y in a @ x, (a @ x)[..., 0]:
        assert np.array_equal(ilsq.solve_standard(a, y).points, x)
    assert np.array_equal(ilsq.solve_box(a[1], a[1] @ x, 0, 9).points, x)
    assert np.array_equal(ilsq.solve_quadratic(a, x + 0.1).points, x)
    # With fewer axes than the matrices, they are vectors along the last axis.
    assert np.array_equal(ilsq.solve_standard(a[:, None], a @ x).points, x[:, None])


def test_any_memory_layout_gives_the_same_points():
    rng = np.random.default_rng(7)
    a, y = noise(rng, (30, 4, 3)).astype("f4"), noise(rng, (30, 4)).astype("f4")
    expected = ilsq.solve_box(a, y, -2, 2).points

    def unaligned(it):
        return np.frombuffer(b"0" + it.astype("f8").tobytes(), offset=1).reshape(it.shape)

    forms = [np.ndarray.tolist, np.asfortranarray, unaligned, lambda it: it.astype(">f8")]
    for form in [*forms, lambda it: it.astype("f8")[::-1].copy()[::-1]]:
        assert np.array_equal(ilsq.solve_box(form(a), form(y), -2, 2).points, expected)


def test_the_columns_of_a_frame_label_a_stacks_entries():
    w = pd.DataFrame(EYE, list("abc"), list("abc"))
    assert (ilsq.solve_quadratic(w, pd.DataFrame(ROWS, columns=list("abc"))).points == 1).all()
    with pytest.raises(ilsq.InputError, match="different orders"):
        ilsq.solve_quadratic(w, pd.DataFrame(ROWS, columns=list("acb")))


def test_numpy_copies_no_matrix():
    a, y = np.eye(40, 10), np.ones((2000, 40))
    whole = np.broadcast_to(a, (2000, 40, 10))
    for matrices in a, whole, whole.copy():
        tracemalloc.start()
        best = ilsq.solve_box(matrices, y, 0, 3)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert peak < y.nbytes and (best.points == 1).all()
