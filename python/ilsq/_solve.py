"""The five solve calls."""

import struct
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import (
    Array,
    design_matrix,
    numbers,
    packed,
    positive_integer,
    quadratic_form,
    real,
    settings,
    vector,
)
from ._errors import InputError
from ._gaussian import any_complex, in_callers_indices, real_bounds, real_matrix, real_vector
from ._labels import check_labels
from ._results import Candidates, MixedCandidates, outcome_of, rows

Bounds: TypeAlias = ArrayLike | Sequence[complex | None] | None


def solve_quadratic(
    w: ArrayLike,
    x_hat: ArrayLike,
    *,
    count: int = 1,
    node_limit: int | None = None,
    reduction: str = "default",
    search: str = "default",
    portable: bool = False,
) -> Candidates:
    """The `count` integer vectors x with the least `(x - x_hat) @ inv(w) @ (x - x_hat)`.

    `w` is a covariance: symmetric and positive definite. The search stops after `node_limit`
    nodes, by default 10**8, and then warns. `reduction` and `search` take the names of the C
    header in lower case, such as "lambda". `portable` turns off the vector instructions.
    """
    chosen = settings(node_limit, reduction, search, None, portable)
    count = positive_integer("count", count)
    w, x_hat = quadratic_form(w, x_hat)
    return _candidates(_native.solve_quadratic(packed(w), x_hat.tobytes(), count, chosen), len(w))


def solve_standard(
    a: ArrayLike,
    y: ArrayLike,
    *,
    count: int = 1,
    node_limit: int | None = None,
    reduction: str = "default",
    search: str = "default",
    delta: float | None = None,
    portable: bool = False,
) -> Candidates:
    """The `count` integer vectors x with the least `norm(y - a @ x) ** 2`.

    `a` has full column rank. If it or `y` is complex, x is a vector of Gaussian integers. `delta`
    is that of the LLL reductions, and the other keywords are those of `solve_quadratic`.
    """
    chosen = settings(node_limit, reduction, search, delta, portable)
    count = positive_integer("count", count)
    a, y, is_complex = _design(a, y)
    solve = in_callers_indices(_native.solve_standard, is_complex)
    found = solve(packed(a), y.tobytes(), count, chosen)
    return _candidates(found, a.shape[1], is_complex)


def solve_box(
    a: ArrayLike,
    y: ArrayLike,
    lower: Bounds = None,
    upper: Bounds = None,
    *,
    count: int = 1,
    node_limit: int | None = None,
    reduction: str = "default",
    search: str = "default",
    portable: bool = False,
) -> Candidates:
    """`solve_standard` subject to `lower <= x <= upper`.

    `lower` and `upper` are each one bound for all the unknowns, or one for each. A bound may be
    infinite or None, and is rounded inwards. In a complex problem a real bound holds for both
    parts, and a complex one part by part. `a` may have any shape and rank, if the columns of the
    unknowns that lack a bound are independent, or the rows imply the missing bounds.
    """
    chosen = settings(node_limit, reduction, search, None, portable)
    count = positive_integer("count", count)
    check_labels(columns={"a": a}, entries={"lower": lower, "upper": upper})
    a, y, is_complex = _design(a, y)
    n = a.shape[1]
    lowest = _bounds("lower", lower, -np.inf, n, is_complex)
    highest = _bounds("upper", upper, np.inf, n, is_complex)
    solve = in_callers_indices(_native.solve_box, is_complex)
    found = solve(packed(a), y.tobytes(), lowest, highest, count, chosen)
    return _candidates(found, n, is_complex)


def solve_ellipsoid(
    a: ArrayLike,
    y: ArrayLike,
    alpha: float,
    *,
    count: int = 1,
    node_limit: int | None = None,
    reduction: str = "default",
    search: str = "default",
    delta: float | None = None,
    portable: bool = False,
) -> Candidates:
    """`solve_standard` subject to `norm(a @ x) <= alpha`."""
    chosen = settings(node_limit, reduction, search, delta, portable)
    count = positive_integer("count", count)
    a, y, is_complex = _design(a, y)
    solve = in_callers_indices(_native.solve_ellipsoid, is_complex)
    found = solve(packed(a), y.tobytes(), real("alpha", alpha), count, chosen)
    return _candidates(found, a.shape[1], is_complex)


def solve_mixed(
    a: ArrayLike,
    b: ArrayLike,
    y: ArrayLike,
    *,
    count: int = 1,
    node_limit: int | None = None,
    reduction: str = "default",
    search: str = "default",
    delta: float | None = None,
    portable: bool = False,
) -> MixedCandidates:
    """The `count` integer vectors z, each with its real x, with the least `norm(y - a @ x - b @ z) ** 2`.

    `points` holds z and `reals` holds x. Otherwise it is as `solve_standard`.
    """
    chosen = settings(node_limit, reduction, search, delta, portable)
    count = positive_integer("count", count)
    check_labels(rows={"a": a, "b": b}, entries={"y": y})
    a, b = numbers("a", a, complex_too=True), design_matrix("b", b)
    # Unlike other matrices `a` may be empty, for a problem without real unknowns.
    if a.shape != (len(b), 0):
        a = design_matrix("a", a)
    if len(a) != len(b):
        raise InputError(
            f"a and b must have as many rows, not {len(a)} and {len(b)}", "bad_dimension"
        )
    y = vector("y", y, len(a), complex_too=True)
    is_complex = any_complex(a, b, y)
    if is_complex:
        a, b, y = real_matrix(a), real_matrix(b), real_vector(y)
    solve = in_callers_indices(_native.solve_mixed, is_complex)
    found = solve(packed(a), packed(b), y.tobytes(), count, chosen)
    best = _candidates(found.integers, b.shape[1], is_complex)
    x = np.frombuffer(found.reals).reshape(len(best.points), a.shape[1])
    reals = x.view(np.complex128) if is_complex else x
    return MixedCandidates(best.points, best.sq_norms, best.outcome, best.nodes, reals)


def _design(a: ArrayLike, y: ArrayLike) -> tuple[Array, Array, bool]:
    """The real form of `a` and `y`, and whether either was complex."""
    check_labels(rows={"a": a}, entries={"y": y})
    a = design_matrix("a", a)
    y = vector("y", y, len(a), complex_too=True)
    return (real_matrix(a), real_vector(y), True) if any_complex(a, y) else (a, y, False)


def _bounds(name: str, value: Any, absent: float, n: int, is_complex: bool) -> bytes:
    """The `n` bounds of the real form, with `absent` for None."""
    if value is None:
        value = absent
    # Going through NumPy for two plain numbers would add a quarter to a small call.
    if type(value) is float or type(value) is int and abs(value) < 2**53:
        return struct.pack("d", value) * n
    bounds = numbers(name, value, is_complex, absent)
    unknowns = n // 2 if is_complex else n
    bounds = (
        bounds.repeat(unknowns) if bounds.size == 1 else vector(name, bounds, unknowns, is_complex)
    )
    return (real_bounds(bounds) if is_complex else bounds).tobytes()


def _candidates(found: _native.Found, n: int, is_complex: bool = False) -> Candidates:
    x = rows(found.points, n)
    # Adding zero turns -0.0 into 0.0.
    points = (x + 0.0).view(np.complex128) if is_complex else x.astype(np.int64)
    return Candidates(
        points, np.frombuffer(found.sq_norms), outcome_of(found.outcome, 2), found.nodes
    )
