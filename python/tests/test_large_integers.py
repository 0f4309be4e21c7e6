"""An integer is either held exactly or refused, unless rounding it can change no answer."""

import numpy as np
import pandas as pd
import pytest

import ilsq

ODD = 2**53 + 1
EYE, ZERO = np.eye(2), [0, 0]

INEXACT = [
    [ODD, 0],
    [-ODD, 0],
    [ODD, 0.5],
    (np.int64(ODD), 0.5),
    [np.array(ODD), 0.5],
    [[ODD], np.array([0.5])],
    [2**63 + 1, -1],
    [2**64 + 1, 0],
    [10**400, 0],
    np.array([0, ODD]),
    np.array([0, ODD], ">i8"),
    np.array([0, 2**63 - 1]),
    np.array([0, 2**64 - 1], np.uint64),
    np.array([0.5, ODD], object),
    np.array([0.5, np.uint64(ODD)], object),
    np.ma.masked_array([0, ODD]),
    pd.DataFrame({"whole": [ODD], "real": [0.5]}),
]


@pytest.mark.parametrize("y", [*INEXACT, [ODD, 1j]])
def test_an_integer_that_would_be_rounded_is_refused_in_any_container(y):
    with pytest.raises(ValueError, match="^y has an integer above"):
        ilsq.solve_standard(EYE, y)


@pytest.mark.parametrize("large", [2**53, 2**53 + 2, -(2**63), 2**63 + 2**11, 2**70])
@pytest.mark.parametrize("container", [list, np.array, lambda it: np.array(it, object)])
def test_a_large_integer_that_a_double_holds_is_taken(large, container):
    best = ilsq.solve_standard(container([[large]]), container([large]))
    assert best.points.tolist() == [[1]]


def test_large_floats_and_infinities_are_not_integers():
    best = ilsq.solve_box(EYE, [3, 4], [-np.inf, 5], [1e300, 2**60])
    assert best.points.tolist() == [[3, 5]]


@pytest.mark.parametrize("large", [ODD, 2**63 - 1, np.int64(2**63 - 1), 10**30])
def test_a_bound_may_be_rounded(large):
    for lower, upper in (-large, large), ([-large, None], [large, np.inf]):
        assert ilsq.solve_box(EYE, [3, -4], lower, upper).points.tolist() == [[3, -4]]
    # No point comes back that the rounding could have moved.
    for y, lower, upper in (1e40, 0, large), (-1e40, -large, 0), (0, large, None):
        with pytest.raises(ilsq.InputError) as refusal:
            ilsq.solve_box(1, y, lower, upper)
        assert refusal.value.cause == "not_representable"


MATRIX, VECTOR = [[ODD, 0], [0, 1]], [ODD, 0]
CALLS = [
    ("w", lambda: ilsq.solve_quadratic(MATRIX, ZERO)),
    ("x_hat", lambda: ilsq.solve_quadratic(EYE, VECTOR)),
    ("a", lambda: ilsq.solve_standard(MATRIX, ZERO)),
    ("a", lambda: ilsq.solve_box(MATRIX, ZERO, 0, 1)),
    ("alpha", lambda: ilsq.solve_ellipsoid(EYE, ZERO, ODD)),
    ("a", lambda: ilsq.solve_mixed([[ODD], [0]], [[0], [1]], ZERO)),
    ("b", lambda: ilsq.solve_mixed([[0], [1]], [[ODD], [0]], ZERO)),
    ("b_hat", lambda: ilsq.resolve(EYE, ZERO, VECTOR, EYE, 0 * EYE)),
    ("q_b", lambda: ilsq.resolve(EYE, ZERO, ZERO, MATRIX, 0 * EYE)),
    ("q_bx", lambda: ilsq.resolve(EYE, ZERO, ZERO, EYE, MATRIX)),
    ("quality", lambda: ilsq.resolve(EYE, ZERO, quality=VECTOR)),
    ("x_hat", lambda: ilsq.reduce_lambda(EYE, VECTOR)),
    ("w", lambda: ilsq.success_rate(MATRIX)),
    ("ahat", lambda: ilsq.compat.mlambda(VECTOR, EYE)),
]


@pytest.mark.parametrize(("name", "call"), CALLS)
def test_the_refusal_names_the_argument(name, call):
    with pytest.raises(ValueError, match=f"^{name} has an integer above"):
        call()
