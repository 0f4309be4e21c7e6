"""The five solve calls."""

# This keeps the signatures that help() shows short.
from __future__ import annotations

import struct
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _native, _stacks
from ._arguments import (
    Array,
    numbers,
    packed,
    positive_integer,
    settings,
    square,
    vector,
)
from ._errors import InputError
from ._gaussian import any_complex, in_callers_indices, real_bounds, real_matrix, real_vector
from ._labels import check_labels, check_stack_labels
from ._records import Progress, Settings
from ._results import Candidates, MixedCandidates, outcome_of, rows
from ._shapes import columns, columns_beside, is_one_matrix, is_one_vector, matrices

Bounds: TypeAlias = ArrayLike | Sequence[complex | None] | None


def solve_quadratic(
    w: ArrayLike,
    x_hat: ArrayLike,
    *,
    count: int = 1,
    node_limit: int | None = None,
    time_limit: float | None = None,
    progress: Progress | None = None,
    reduction: str = "default",
    search: str = "default",
    portable: bool = False,
) -> Candidates:
    """The `count` integer vectors x with the least `(x - x_hat) @ inv(w) @ (x - x_hat)`.

    `w` is a covariance: symmetric and positive definite. The search stops after `node_limit`
    nodes, by default 10**8, and then warns. `reduction` and `search` take the names of the C
    header in lower case, such as "lambda". `portable` turns off the vector instructions.

    The call also stops, and warns, after `time_limit` seconds, or when `progress` returns a true
    value. That is called every few milliseconds, with the nodes and the best squared norm so far.

    Every solve call takes stacks: matrices of shape (..., m, n) and vectors of shape (..., m) or
    (..., m, 1), whose leading axes broadcast. But one matrix with one row or column is one problem.
    `node_limit` is for each problem, and `time_limit` for all. See `Candidates.outcomes`.
    """
    chosen = settings(node_limit, time_limit, progress, reduction, search, None, portable)
    count = positive_integer("count", count)
    check_labels(rows={"w": w}, columns={"w": w}, entries={"x_hat": x_hat})
    w, x_hat = numbers("w", w), numbers("x_hat", x_hat)
    is_one = is_one_matrix(w)
    if is_one:
        w = square("w", w)
    elif w.shape[-2] != w.shape[-1]:
        raise InputError(f"w must be square, not of shape {w.shape}", "bad_dimension")
    if not (is_one and is_one_vector(x_hat, len(w))):
        w = matrices("w", w)
        stack = {"w": w, "x_hat": columns_beside(w, "x_hat", x_hat)}
        return _solve_stack(stack, False, count, chosen)
    x_hat = vector("x_hat", x_hat, len(w))
    return _candidates(_native.solve_quadratic(packed(w), x_hat.tobytes(), count, chosen), len(w))


def solve_standard(
    a: ArrayLike,
    y: ArrayLike,
    *,
    count: int = 1,
    node_limit: int | None = None,
    time_limit: float | None = None,
    progress: Progress | None = None,
    reduction: str = "default",
    search: str = "default",
    delta: float | None = None,
    portable: bool = False,
) -> Candidates:
    """The `count` integer vectors x with the least `norm(y - a @ x) ** 2`.

    `a` has full column rank. If it or `y` is complex, x is a vector of Gaussian integers. `delta`
    is that of the LLL reductions, and the other keywords are those of `solve_quadratic`.
    """
    chosen = settings(node_limit, time_limit, progress, reduction, search, delta, portable)
    count = positive_integer("count", count)
    a, y, is_complex = _design(a, y)
    if not _is_one_problem(a, y):
        return _solve_stack(_stacked_design(a, y, is_complex), is_complex, count, chosen)
    a, y = _real_form(a, y, is_complex)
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
    time_limit: float | None = None,
    progress: Progress | None = None,
    reduction: str = "default",
    search: str = "default",
    portable: bool = False,
) -> Candidates:
    """`solve_standard` subject to `lower <= x <= upper`.

    `lower` and `upper` are each one bound for all the unknowns, or one for each. A bound may be
    infinite or None, and is rounded inwards. In a complex problem a real bound holds for both
    parts, and a complex one part by part. `a` may have any shape and rank, if the columns of the
    unknowns that lack a bound are independent, or the rows imply the missing bounds. Bounds of
    shape (..., n) give each problem of a stack its own.
    """
    chosen = settings(node_limit, time_limit, progress, reduction, search, None, portable)
    count = positive_integer("count", count)
    check_labels(columns={"a": a}, entries={"lower": lower, "upper": upper})
    check_stack_labels({"y": y, "lower": lower, "upper": upper})
    a, y, is_complex = _design(a, y)
    lowest = _bounds("lower", lower, -np.inf, a.shape[-1], is_complex)
    highest = _bounds("upper", upper, np.inf, a.shape[-1], is_complex)
    if not (isinstance(lowest, bytes) and isinstance(highest, bytes) and _is_one_problem(a, y)):
        stack = _stacked_design(a, y, is_complex)
        for name, it in ("lower", lowest), ("upper", highest):
            stack[name] = (np.frombuffer(it) if isinstance(it, bytes) else it)[..., np.newaxis]
        return _solve_stack(stack, is_complex, count, chosen)
    a, y = _real_form(a, y, is_complex)
    solve = in_callers_indices(_native.solve_box, is_complex)
    found = solve(packed(a), y.tobytes(), lowest, highest, count, chosen)
    return _candidates(found, a.shape[1], is_complex)


def solve_ellipsoid(
    a: ArrayLike,
    y: ArrayLike,
    alpha: ArrayLike,
    *,
    count: int = 1,
    node_limit: int | None = None,
    time_limit: float | None = None,
    progress: Progress | None = None,
    reduction: str = "default",
    search: str = "default",
    delta: float | None = None,
    portable: bool = False,
) -> Candidates:
    """`solve_standard` subject to `norm(a @ x) <= alpha`.

    `alpha` is one number, or an array with the leading axes of a stack.
    """
    chosen = settings(node_limit, time_limit, progress, reduction, search, delta, portable)
    count = positive_integer("count", count)
    check_stack_labels({"y": y}, {"alpha": alpha})
    a, y, is_complex = _design(a, y)
    radii = numbers("alpha", np.array(alpha) if type(alpha) is float else alpha)
    if radii.size != 1 or not _is_one_problem(a, y):
        radii = radii.reshape((1, 1) if radii.size == 1 else (*radii.shape, 1, 1))
        stack = {**_stacked_design(a, y, is_complex), "alpha": radii}
        return _solve_stack(stack, is_complex, count, chosen)
    a, y = _real_form(a, y, is_complex)
    solve = in_callers_indices(_native.solve_ellipsoid, is_complex)
    found = solve(packed(a), y.tobytes(), radii.item(), count, chosen)
    return _candidates(found, a.shape[1], is_complex)


def solve_mixed(
    a: ArrayLike,
    b: ArrayLike,
    y: ArrayLike,
    *,
    count: int = 1,
    node_limit: int | None = None,
    time_limit: float | None = None,
    progress: Progress | None = None,
    reduction: str = "default",
    search: str = "default",
    delta: float | None = None,
    portable: bool = False,
) -> MixedCandidates:
    """The `count` integer vectors z, each with its real x, with the least `norm(y - a @ x - b @ z) ** 2`.

    `points` holds z and `reals` holds x. Otherwise it is as `solve_standard`.
    """
    chosen = settings(node_limit, time_limit, progress, reduction, search, delta, portable)
    count = positive_integer("count", count)
    check_labels(rows={"a": a, "b": b}, entries={"y": y})
    a, b = numbers("a", a, complex_too=True), _matrices("b", b)
    m = b.shape[-2]
    # Unlike other matrices `a` may be empty, for a problem without real unknowns.
    if a.shape[-2:] != (m, 0):
        a = _matrices("a", a)
    if a.shape[-2] != m:
        raise InputError(
            f"a and b must have as many rows, not {a.shape[-2]} and {m}", "bad_dimension"
        )
    y = numbers("y", y, complex_too=True)
    is_complex = any_complex(a, b, y)
    if b.ndim > 2 or not _is_one_problem(a, y):
        stack = {"a": a, "b": b, "y": _stacked_design(a, y, is_complex)["y"]}
        solved = _stacks.solve(stack, is_complex, chosen, count=count, has_float_points=is_complex)
        it = solved.answers
        points, reals = _viewed(it.points, is_complex), _viewed(it.reals, is_complex)
        result = MixedCandidates(points, it.sq_norms, solved.outcome, solved.nodes, reals)
        return solved.concluded(result, 1)
    a, y = _real_form(a, y, is_complex)
    b = real_matrix(b) if is_complex else b
    solve = in_callers_indices(_native.solve_mixed, is_complex)
    found = solve(packed(a), packed(b), y.tobytes(), count, chosen)
    best = _candidates(found.integers, b.shape[1], is_complex)
    x = np.frombuffer(found.reals).reshape(len(best.points), a.shape[1])
    reals = x.view(np.complex128) if is_complex else x
    return MixedCandidates(best.points, best.sq_norms, best.outcome, best.nodes, reals)


def _matrices(name: str, value: ArrayLike) -> Array:
    """A real or complex matrix, or a stack of them. A lone number is a matrix, whatever its axes."""
    array = numbers(name, value, complex_too=True)
    return array.reshape(1, 1) if array.size == 1 else matrices(name, array)


def _design(a: ArrayLike, y: ArrayLike) -> tuple[Array, Array, bool]:
    """`a` and `y` as arrays, and whether either is complex."""
    check_labels(rows={"a": a}, entries={"y": y})
    a, y = _matrices("a", a), numbers("y", y, complex_too=True)
    return a, y, any_complex(a, y)


def _is_one_problem(a: Array, y: Array) -> bool:
    return a.ndim == 2 and is_one_vector(y, len(a))


def _real_form(a: Array, y: Array, is_complex: bool) -> tuple[Array, Array]:
    y = vector("y", y, len(a), complex_too=True)
    return (real_matrix(a), real_vector(y)) if is_complex else (a, y)


def _stacked_design(a: Array, y: Array, is_complex: bool) -> dict[str, Array]:
    y = columns_beside(a, "y", y)
    return {"a": a, "y": real_vector(y[..., 0])[..., np.newaxis] if is_complex else y}


def _bounds(name: str, value: Any, absent: float, n: int, is_complex: bool) -> bytes | Array:
    """The real form of the bounds of `n` unknowns, with `absent` for None. Only a stack is an array."""
    if value is None:
        value = absent
    # Going through NumPy for two plain numbers would add a quarter to a small call.
    if type(value) is float or type(value) is int and abs(value) < 2**53:
        return struct.pack("d", value) * (2 * n if is_complex else n)
    bounds = numbers(name, value, is_complex, absent)
    if bounds.size == 1:
        bounds = bounds.repeat(n)
    elif is_one_vector(bounds, n):
        bounds = vector(name, bounds, n, is_complex)
    else:
        bounds = columns(name, bounds, n)[..., 0]
    bounds = real_bounds(bounds) if is_complex else bounds
    return bounds.tobytes() if bounds.ndim == 1 else bounds


def _solve_stack(
    stack: dict[str, Array], is_complex: bool, count: int, chosen: Settings
) -> Candidates:
    solved = _stacks.solve(stack, is_complex, chosen, count=count, has_float_points=is_complex)
    points, sq_norms = _viewed(solved.answers.points, is_complex), solved.answers.sq_norms
    return solved.concluded(Candidates(points, sq_norms, solved.outcome, solved.nodes), 2)


def _viewed(real_form: Array, is_complex: bool) -> Array:
    return real_form.view(np.complex128) if is_complex else real_form


def _candidates(found: _native.Found, n: int, is_complex: bool = False) -> Candidates:
    x = rows(found.points, n)
    # Adding zero turns -0.0 into 0.0.
    points = (x + 0.0).view(np.complex128) if is_complex else x.astype(np.int64)
    return Candidates(
        points, np.frombuffer(found.sq_norms), outcome_of(found.outcome, 2), found.nodes
    )
