import pickle
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import ilsq

A = np.array([[4.0, 1, 0], [1, 5, 2], [0, -2, 6], [1, 0, 3]])
X = [2, -1, 3]
Y = A @ X + [1, 0, 0, -1]
W = A.T @ A / 1024


def strided(array):
    wide = np.zeros([2 * it for it in array.shape])
    view = wide[(slice(None, None, -2),) * array.ndim]
    view[...] = array
    return view


def unaligned(array):
    records = np.zeros(array.shape, [("pad", "u1"), ("value", "f8")])
    records["value"] = array
    return records["value"]


def read_only(array):
    return np.broadcast_to(array, array.shape)


FORMS = [np.ndarray.tolist, np.asfortranarray, strided, unaligned, read_only, np.ma.masked_array]
FORMS += [lambda it, kind=kind: it.astype(kind) for kind in ["f4", "i1", "i8", ">f8", "g", "O"]]
FORMS += [np.vectorize(Fraction), lambda it: it.reshape(len(it), -1)]
FORMS += [pd.DataFrame, scipy.sparse.csr_matrix, scipy.sparse.coo_array]


@pytest.mark.parametrize("form", FORMS)
def test_any_array_gives_the_same_result(form):
    best = ilsq.solve_box(form(A), form(Y), form(np.full(3, -5.0)), np.inf, count=np.int32(2))
    assert best.points[0].tolist() == X
    np.testing.assert_array_equal(best.sq_norms, ilsq.solve_box(A, Y, -5, count=2).sq_norms)


def test_scalars_are_a_problem_of_one_unknown():
    assert ilsq.solve_quadratic(0.1, 2.7).points.tolist() == [[3]]


def test_neither_scipy_nor_pandas_is_imported():
    code = "import ilsq, sys; ilsq.solve_box([2], [9], [None], 3); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "ilsq" in modules and not {"scipy", "pandas"} & set(modules)


def test_a_vector_is_a_matrix_of_one_column():
    assert ilsq.solve_standard([1, 2, 3], [2.1, 3.9, 6.2]).points.tolist() == [[2]]
    assert ilsq.solve_box([1j, 2], [-3, 6j], 0, 2).points.tolist() == [[2j]]
    best = ilsq.solve_mixed([1, 1, 1], [0, 1, 2], [0.5, 3.5, 6.5])
    assert best.points.tolist() == [[3]] and best.reals[0] == pytest.approx([0.5])


def test_none_among_the_bounds_is_no_bound():
    assert ilsq.solve_box(np.eye(2), [-5, -7], [0, None]).points.tolist() == [[0, -7]]
    assert ilsq.solve_box(np.eye(2), [5, 7], [None, None], (None, 1)).points.tolist() == [[5, 1]]
    for lower, first in [([0, None], 0), ([1 + 2j, None], 1 + 2j), ([np.array(2j), -np.inf], 2j)]:
        best = ilsq.solve_box(np.eye(2), [-5 - 5j, -7 - 7j], lower)
        assert best.points.tolist() == [[first, -7 - 7j]]


def test_there_may_be_no_real_unknowns():
    best = ilsq.solve_mixed(A[:, :0], A, Y)
    assert best.points.tolist() == [X] and best.reals.shape == (1, 0)
    assert ilsq.resolve(W, X, [], np.empty((0, 0)), np.empty((0, 3))).b.shape == (0,)


def test_results_are_the_callers_own():
    best = ilsq.solve_mixed(A[:, :1], A[:, 1:], Y)
    assert best.points.flags.writeable and best.sq_norms.flags.writeable
    assert best.reals.flags.writeable and best.reals.flags.aligned


def changed(array, index, value):
    array = np.array(array, np.result_type(np.asarray(array), value, float))
    array[index] = value
    return array


def test_a_covariance_may_be_asymmetric_by_rounding():
    w = changed(W, (0, 1), W[0, 1] * (1 + 1e-7))
    assert ilsq.solve_quadratic(w, X).points[0].tolist() == X


Q_BX = np.zeros((2, 3))
REFUSALS = [
    (ValueError, "^w is not symmetric", lambda: ilsq.solve_quadratic(np.tril(W), X)),
    (ValueError, "^w is not symmetric", lambda: ilsq.success_rate(np.triu(W))),
    (ValueError, "^w is NaN", lambda: ilsq.reduce_lambda(changed(W, (0, 2), np.nan))),
    (ValueError, "^w .*infinite", lambda: ilsq.solve_quadratic(changed(W, (1, 1), np.inf), X)),
    (ValueError, "^w is not positive", lambda: ilsq.solve_quadratic(-W, X)),
    (ValueError, "^w must be square", lambda: ilsq.solve_quadratic(A, X)),
    (ValueError, "^w is empty", lambda: ilsq.solve_quadratic(np.empty((0, 0)), [])),
    (TypeError, "^w must hold real", lambda: ilsq.solve_quadratic(W + 0j, X)),
    (TypeError, "^w must", lambda: ilsq.solve_quadratic([[1, 0], [1]], X)),
    (TypeError, "^w must", lambda: ilsq.solve_quadratic(None, X)),
    (TypeError, "^x_hat must", lambda: ilsq.solve_quadratic(W, ["1", "2", "3"])),
    (ValueError, "^x_hat must have 3", lambda: ilsq.solve_quadratic(W, [1, 2])),
    (ValueError, "^x_hat has an entry", lambda: ilsq.solve_quadratic(W, [1, np.nan, 3])),
    (ValueError, "^x_hat has masked", lambda: ilsq.solve_quadratic(W, np.ma.masked_less(X, 0))),
    (ValueError, "^x_hat has masked", lambda: ilsq.solve_quadratic(W, [np.ma.masked_less(X, 0)])),
    (ValueError, "^x_hat or w is out of", lambda: ilsq.solve_quadratic(W, [1e17, 2, 3])),
    (ValueError, "^count must", lambda: ilsq.solve_quadratic(W, X, count=-1)),
    (TypeError, "^count must", lambda: ilsq.solve_quadratic(W, X, count=1.5)),
    (ValueError, "^count is too large", lambda: ilsq.solve_quadratic(W, X, count=2**40)),
    (ValueError, "^node_limit must", lambda: ilsq.solve_quadratic(W, X, node_limit=0)),
    (ValueError, "^reduction must", lambda: ilsq.solve_quadratic(W, X, reduction="best")),
    (ValueError, "reduction does not", lambda: ilsq.solve_quadratic(W, X, reduction="lll")),
    (TypeError, "^search must", lambda: ilsq.solve_quadratic(W, X, search=1)),
    (ValueError, "^formula must", lambda: ilsq.success_rate(W, "exact")),
    (ValueError, "^delta is outside", lambda: ilsq.solve_standard(A, Y, delta=0.1)),
    (ValueError, "^a is empty", lambda: ilsq.solve_standard(A[None, :, :0], Y)),
    (ValueError, "^a is rank deficient", lambda: ilsq.solve_standard(A[:, [0, 0]], Y)),
    (ValueError, "^a: .*fewer rows", lambda: ilsq.solve_standard(A[:2], Y[:2])),
    (ValueError, "^a has an entry", lambda: ilsq.solve_standard(changed(A, 0, 1j * np.nan), Y)),
    (ValueError, "^y must have 4", lambda: ilsq.solve_standard(A, Y.reshape(2, 2))),
    (ValueError, "^lower and upper", lambda: ilsq.solve_box(A, Y, 0.2, 0.8)),
    (ValueError, "^lower has an entry", lambda: ilsq.solve_box(A, Y, np.nan, 1)),
    (ValueError, "^upper must have 3", lambda: ilsq.solve_box(A, Y, 0, [1, 2])),
    (TypeError, "^upper must hold real", lambda: ilsq.solve_box(A, Y, 0, 1j)),
    (ValueError, "^alpha is negative", lambda: ilsq.solve_ellipsoid(A, Y, -1)),
    (ValueError, "^a and b must", lambda: ilsq.solve_mixed(A[:3], A, Y)),
    (ValueError, "^b has an entry", lambda: ilsq.solve_mixed(A[:, :1], A[:, 1:] * np.nan, Y)),
    (TypeError, "^b_hat, q_b and q_bx", lambda: ilsq.resolve(W, X, [1, 2])),
    (ValueError, "^q_bx must", lambda: ilsq.resolve(W, X, [1, 2], np.eye(2), Q_BX.T)),
    (ValueError, "^q_b is not symmetric", lambda: ilsq.resolve(W, X, [1, 2], np.tri(2), Q_BX)),
    (ValueError, "q_b and q_bx", lambda: ilsq.resolve(W / 9, X, [1, 2], np.eye(2), Q_BX + 1)),
    (ValueError, "^failure_rate is", lambda: ilsq.resolve(W, X, failure_rate=2)),
    (ValueError, "^min_ratio is", lambda: ilsq.resolve(W, X, min_ratio=0.5)),
    (ValueError, "^quality has an entry", lambda: ilsq.resolve(W, X, quality=[1, 2, np.nan])),
    (ValueError, "^groups must have 3", lambda: ilsq.resolve(W, X, quality=X, groups=[1])),
    (ValueError, "^Qahat is not positive", lambda: ilsq.compat.mlambda(X, -W)),
    (ValueError, "^ahat has an entry", lambda: ilsq.compat.mlambda([1, 2, np.inf], W)),
    (ValueError, "^armode must", lambda: ilsq.compat.mlambda(X, W, armode=3)),
    (ValueError, "^parmode must", lambda: ilsq.compat.mlambda(X, W, parmode=3)),
    (TypeError, "^armode and parmode", lambda: ilsq.compat.mlambda(X, W, armode=2, parmode=1)),
    (ValueError, "^estimator must", lambda: ilsq.estimate(W, X, "best")),
    (TypeError, "^beta is not an option", lambda: ilsq.estimate(W, X, "partial", beta=1)),
    (ValueError, "^beta is outside", lambda: ilsq.estimate(W, X, "aperture", beta=2)),
    (ValueError, "^blocks is", lambda: ilsq.estimate(W, X, "vectorial", blocks=[2, 2])),
    (ValueError, "^blocks is empty", lambda: ilsq.estimate(W, X, "vectorial", blocks=[])),
    (TypeError, "^blocks must", lambda: ilsq.estimate(W, X, "vectorial", blocks=[1.5])),
    (TypeError, "^sq_radius is needed", lambda: ilsq.estimate(W, X, "equivariant_within")),
    (ValueError, "^fixed is", lambda: ilsq.fixed_solution(W, X, [1, 2], np.eye(2), Q_BX, X, 4)),
    (ValueError, "^x must have 3", lambda: ilsq.fixed_solution(W, X, [1, 2], np.eye(2), Q_BX, [1])),
]


@pytest.mark.parametrize(("kind", "message", "call"), REFUSALS)
def test_bad_input_is_refused_by_name(kind, message, call):
    with pytest.raises(kind, match=message) as refusal:
        call()
    assert kind is TypeError or refusal.type is ilsq.InputError


NAN_Q_BX = changed(Q_BX, (1, 2), np.nan)
CAUSES = [
    ("not_finite", 1, lambda: ilsq.solve_quadratic(W, [1, np.nan, 3])),
    ("not_finite", (0, 2), lambda: ilsq.solve_quadratic(changed(W, (0, 2), np.nan), X)),
    ("not_finite", (1, 1), lambda: ilsq.resolve(changed(W, (1, 1), np.inf), X)),
    ("not_finite", (2, 1), lambda: ilsq.compat.mlambda(X, changed(W, (2, 1), np.inf))),
    ("not_finite", (3, 1), lambda: ilsq.solve_standard(changed(A, (3, 1), np.inf), Y)),
    ("not_finite", (3, 1), lambda: ilsq.solve_standard(changed(A, (3, 1), np.inf), Y + 1j)),
    ("not_finite", (3, 1), lambda: ilsq.solve_mixed(Y, changed(A, (3, 1), np.inf), Y)),
    ("not_finite", (1, 2), lambda: ilsq.resolve(W, X, [1, 2], np.eye(2), NAN_Q_BX)),
    ("not_symmetric", (1, 0), lambda: ilsq.solve_quadratic(np.tril(W), X)),
    ("not_positive_definite", 2, lambda: ilsq.solve_quadratic(np.diag([1, 1, -1]), X)),
    ("rank_deficient", 1, lambda: ilsq.solve_standard(A * [1, 0, 1], Y)),
    ("empty_box", 2, lambda: ilsq.solve_box(A, Y, [0, 0, 5], 3)),
    ("empty_box", 2, lambda: ilsq.solve_box(A, Y + 1j, [0, 0, 5j], 3)),
    ("underdetermined", None, lambda: ilsq.solve_standard(A[:2], Y[:2] + 1j)),
    ("bad_dimension", None, lambda: ilsq.solve_quadratic(W, [1, 2])),
    ("bad_parameter", None, lambda: ilsq.solve_quadratic(W, X, reduction="best")),
    ("unsupported", None, lambda: ilsq.solve_quadratic(W, X, reduction="lll")),
]


@pytest.mark.parametrize(("cause", "index", "call"), CAUSES)
def test_an_error_has_a_cause_and_an_index_even_in_another_process(cause, index, call):
    with pytest.raises(ilsq.InputError) as refusal:
        call()
    copy = pickle.loads(pickle.dumps(refusal.value))
    assert (copy.cause, copy.index, str(copy)) == (cause, index, str(refusal.value))
