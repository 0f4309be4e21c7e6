import numpy as np
import pandas as pd
import pytest

import ilsq

NAMES, AXES = ["G01", "G02", "E11"], ["east", "north"]
W = pd.DataFrame(np.diag([1e-3, 2e-3, 3e-3]), NAMES, NAMES)
X = pd.Series([1.0, 2.0, 3.0], NAMES)
SWAPPED = X.iloc[[0, 2, 1]]
B, Q_B = pd.Series([1.0, 2.0], AXES), pd.DataFrame(np.eye(2), AXES, AXES)
Q_BX = pd.DataFrame(np.zeros((2, 3)), AXES, NAMES)
A = pd.DataFrame([[1.0, 0], [0, 1], [1, 1]], NAMES, AXES)
STACK = pd.DataFrame([X, X], ["monday", "tuesday"])
BY_DAY = pd.Series([9.0, 1.0], ["tuesday", "monday"])

MISMATCHES = [
    ("x_hat and the rows of w", lambda: ilsq.solve_quadratic(W, SWAPPED)),
    ("x_hat and the rows of w", lambda: ilsq.solve_quadratic(W, SWAPPED.to_frame())),
    ("x_hat and the rows of w", lambda: ilsq.reduce_lambda(W, SWAPPED.to_frame().T)),
    ("x_hat and the rows of w", lambda: ilsq.estimate(W, SWAPPED, "rounding")),
    ("columns of w and the rows of w", lambda: ilsq.success_rate(W[SWAPPED.index])),
    ("ahat and the rows of Qahat", lambda: ilsq.compat.mlambda(SWAPPED, W)),
    ("y and the rows of a", lambda: ilsq.solve_standard(A, SWAPPED)),
    ("y and the entries of a", lambda: ilsq.solve_ellipsoid(X, SWAPPED, 9)),
    ("upper and the columns of a", lambda: ilsq.solve_box(A, X, 0, B[::-1])),
    ("b and the rows of a", lambda: ilsq.solve_mixed(A[["east"]], SWAPPED, X.to_numpy())),
    ("quality and the entries of x_hat", lambda: ilsq.resolve(W.to_numpy(), X, quality=SWAPPED)),
    ("groups and the rows of w", lambda: ilsq.resolve(W, X, quality=X, groups=SWAPPED)),
    ("b_hat and the rows of q_b", lambda: ilsq.resolve(W, X, B[::-1], Q_B, Q_BX)),
    ("rows of q_bx and the rows of q_b", lambda: ilsq.resolve(W, X, B, Q_B, Q_BX[::-1])),
    ("columns of q_bx and the rows of w", lambda: ilsq.resolve(W, X, B, Q_B, Q_BX[NAMES[::-1]])),
    ("of x and the rows of w", lambda: ilsq.fixed_solution(W, X, B, Q_B, Q_BX, SWAPPED)),
    ("alpha and the rows of y", lambda: ilsq.solve_ellipsoid(A, STACK, BY_DAY)),
    ("upper and the rows of y", lambda: ilsq.solve_box(W, STACK, 0, STACK[::-1])),
    ("noise_variance and the rows of y", lambda: ilsq.mimo.llr(A, STACK, 4, BY_DAY)),
]


@pytest.mark.parametrize(("message", "call"), MISMATCHES)
def test_labels_in_another_order_are_refused(message, call):
    with pytest.raises(ilsq.InputError, match=message) as refusal:
        call()
    assert refusal.value.cause == "label_order"


def test_the_first_difference_is_named():
    with pytest.raises(ValueError, match="E11 against G02") as refusal:
        ilsq.solve_quadratic(W, SWAPPED)
    assert refusal.value.index == 1


def test_equal_or_unrelated_labels_go_by_position():
    for x_hat in [X, X.reset_index(drop=True), X.to_frame().T, X.to_numpy()]:
        assert ilsq.resolve(W, x_hat, B, Q_B, Q_BX).x.tolist() == [1, 2, 3]
    assert ilsq.solve_box(A, X, B - 5, B + 5).points.tolist() == [[1, 2]]
    assert ilsq.solve_ellipsoid(A, STACK, BY_DAY[::-1]).points.tolist() == [[[0, 0]], [[1, 2]]]
