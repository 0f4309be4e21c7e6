"""The five solve calls."""

import struct

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import (
    Array,
    matrix,
    numbers,
    packed,
    positive_integer,
    real,
    settings,
    square,
    vector,
)
from ._gaussian import any_complex, real_bounds, real_matrix, real_vector
from ._results import Candidates, MixedCandidates, outcome_of, rows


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
    w = square("w", w)
    x_hat = vector("x_hat", x_hat, len(w))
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
    found = _native.solve_standard(packed(a), y.tobytes(), count, chosen)
    return _candidates(found, a.shape[1], is_complex)


def solve_box(
    a: ArrayLike,
    y: ArrayLike,
    lower: ArrayLike | None = None,
    upper: ArrayLike | None = None,
    *,
    count: int = 1,
    node_limit: int | None = None,
    reduction: str = "default",
    search: str = "default",
    portable: bool = False,
) -> Candidates:
    """`solve_standard` subject to `lower <= x <= upper`.

    A bound may be a scalar, infinite or None, and is rounded inwards. In a complex problem a real
    bound holds for both parts, and a complex one part by part. `a` may have any shape and rank, if
    the columns of the unknowns that lack a bound are independent, or the rows imply the
    missing bounds.
    """
    chosen = settings(node_limit, reduction, search, None, portable)
    count = positive_integer("count", count)
    a, y, is_complex = _design(a, y)
    n = a.shape[1]
    lowest = _bounds("lower", -np.inf if lower is None else lower, n, is_complex)
    highest = _bounds("upper", np.inf if upper is None else upper, n, is_complex)
    found = _native.solve_box(packed(a), y.tobytes(), lowest, highest, count, chosen)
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
    found = _native.solve_ellipsoid(packed(a), y.tobytes(), real("alpha", alpha), count, chosen)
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
    a, b = numbers("a", a, True), matrix("b", b, True)
    if a.shape != (len(b), 0):
        a = matrix("a", a, True)
    if len(a) != len(b):
        raise ValueError(f"a and b must have as many rows, not {len(a)} and {len(b)}")
    y = vector("y", y, len(a), True)
    is_complex = any_complex(a, b, y)
    if is_complex:
        a, b, y = real_matrix(a), real_matrix(b), real_vector(y)
    found, buffer = _native.solve_mixed(packed(a), packed(b), y.tobytes(), count, chosen)
    best = _candidates(found, b.shape[1], is_complex)
    x = np.frombuffer(buffer).reshape(len(best.points), a.shape[1])
    reals = x.view(np.complex128) if is_complex else x
    return MixedCandidates(best.points, best.sq_norms, best.outcome, best.nodes, reals)


def _design(a: ArrayLike, y: ArrayLike) -> tuple[Array, Array, bool]:
    a = matrix("a", a, True)
    y = vector("y", y, len(a), True)
    return (real_matrix(a), real_vector(y), True) if any_complex(a, y) else (a, y, False)


def _bounds(name: str, value: ArrayLike, n: int, is_complex: bool) -> bytes:
    # Going through NumPy for two plain numbers would add a quarter to a small call.
    if type(value) is float or type(value) is int and abs(value) < 2**53:
        return struct.pack("d", value) * n
    bounds = numbers(name, value, is_complex)
    unknowns = n // 2 if is_complex else n
    bounds = bounds.repeat(unknowns) if bounds.size == 1 else vector(name, bounds, unknowns, True)
    return (real_bounds(bounds) if is_complex else bounds).tobytes()


def _candidates(
    found: tuple[bytearray, bytearray, str, int], n: int, is_complex: bool = False
) -> Candidates:
    buffer, sq_norms, outcome, nodes = found
    x = rows(buffer, n)
    # Adding zero turns -0.0 into 0.0.
    points = (x + 0.0).view(np.complex128) if is_complex else x.astype(np.int64)
    return Candidates(points, np.frombuffer(sq_norms), outcome_of(outcome, 2), nodes)
