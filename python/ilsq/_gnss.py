"""One GNSS epoch, the fixed solution, the LAMBDA reduction and success rates."""

# This keeps the signatures that help() shows short.
from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import (
    integer,
    numbers,
    packed,
    positive_integer,
    real,
    settings,
    square,
    text,
    vector,
)
from ._errors import InputError
from ._labels import check_labels
from ._records import Acceptance, Packed, PackedFloatSolution, Progress
from ._results import Decision, FixedSolution, Reduced, Resolution, outcome_of, rows

_DECISIONS = {decision.value: decision for decision in Decision}


def resolve(
    w: ArrayLike,
    x_hat: ArrayLike,
    b_hat: ArrayLike | None = None,
    q_b: ArrayLike | None = None,
    q_bx: ArrayLike | None = None,
    *,
    quality: ArrayLike | None = None,
    groups: ArrayLike | None = None,
    failure_rate: float | None = None,
    min_ratio: float | None = None,
    min_fixed: int | None = None,
    combination_fallback: bool = False,
    node_limit: int | None = None,
    time_limit: float | None = None,
    progress: Progress | None = None,
    reduction: str = "default",
    portable: bool = False,
) -> Resolution:
    """Decides whether to fix an epoch's ambiguities, or a subset, and updates the real parameters.

    `x_hat` holds n float ambiguities with the covariance `w`. `b_hat` holds p real parameters with
    the covariance `q_b`, and `q_bx` is their p by n covariance with `x_hat`; give all three or none.

    With `quality`, n numbers that are higher for better ambiguities, the worst are left out first.
    Those with the same label in `groups`, such as their satellite's name, are left out together;
    without `quality` they are ranked by their variances. With `combination_fallback`, integer
    combinations are tried when the ranked subsets fail.

    `failure_rate` (0.001) is the share of epochs that may be fixed wrongly, `min_ratio` (1) a
    ratio s2 / s1 to demand as well, and `min_fixed` (4) the smallest subset.

    The result's `ratio` is s2 / s1, and `probability` that of the fixed integers being all right.
    `variance_factor` says how many times larger the errors' covariance seems than `w`. Unlike in
    `fixed_solution`, `q_b` is enlarged by up to that factor, or more after a partial fix.
    """
    chosen = settings(node_limit, time_limit, progress, reduction, "default", None, portable)
    acceptance = Acceptance(
        None if failure_rate is None else real("failure_rate", failure_rate),
        None if min_ratio is None else real("min_ratio", min_ratio),
        None if min_fixed is None else positive_integer("min_fixed", min_fixed),
        bool(combination_fallback),
    )
    solution = _float_solution(w, x_hat, b_hat, q_b, q_bx, quality=quality, groups=groups)
    n, p = solution.w.rows, solution.q_b.rows

    it = _native.resolve(
        solution,
        None if quality is None else vector("quality", quality, n).tobytes(),
        None if groups is None else _numbered(groups, n),
        acceptance,
        chosen,
    )
    return Resolution(
        _DECISIONS[it.decision],
        outcome_of(it.outcome),
        np.frombuffer(it.x),
        np.frombuffer(it.is_fixed, np.bool_),
        np.ndarray(p, np.float64, it.b),
        np.ndarray((p, p), np.float64, it.q_b),
        it.fixed,
        it.ratio,
        it.success_rate,
        it.probability,
        it.variance_factor,
    )


def fixed_solution(
    w: ArrayLike,
    x_hat: ArrayLike,
    b_hat: ArrayLike,
    q_b: ArrayLike,
    q_bx: ArrayLike,
    x: ArrayLike,
    fixed: int | None = None,
    *,
    time_limit: float | None = None,
    progress: Progress | None = None,
    reduction: str = "default",
) -> FixedSolution:
    """Conditions the real parameters on the estimate `x` of the ambiguities.

    The first five arguments are those of `resolve`. `fixed` is how many of the decorrelated
    ambiguities are fixed in `x`, by default all. After `estimate`, pass its `fixed`, and the same
    `reduction`.
    """
    chosen = settings(None, time_limit, progress, reduction)
    solution = _float_solution(w, x_hat, b_hat, q_b, q_bx, x=x)
    n, p = solution.w.rows, solution.q_b.rows
    fixed = n if fixed is None else integer("fixed", fixed)
    it = _native.fixed_solution(solution, vector("x", x, n).tobytes(), fixed, chosen)
    return FixedSolution(
        np.ndarray(p, np.float64, it.b),
        np.ndarray((p, p), np.float64, it.q_b),
        outcome_of(it.outcome),
    )


def _float_solution(
    w: ArrayLike,
    x_hat: ArrayLike,
    b_hat: ArrayLike | None,
    q_b: ArrayLike | None,
    q_bx: ArrayLike | None,
    **by_ambiguity: ArrayLike | None,
) -> PackedFloatSolution:
    """`by_ambiguity` holds the call's other vectors whose labels must agree with those of `w`."""
    check_labels(
        rows={"w": w}, columns={"w": w, "q_bx": q_bx}, entries={"x_hat": x_hat, **by_ambiguity}
    )
    check_labels(rows={"q_b": q_b, "q_bx": q_bx}, columns={"q_b": q_b}, entries={"b_hat": b_hat})
    w = square("w", w)
    n = len(w)
    ambiguities = vector("x_hat", x_hat, n).tobytes()
    b_hat = None if b_hat is None else numbers("b_hat", b_hat)
    has_no_parameters = (q_b is None and q_bx is None) if b_hat is None else b_hat.size == 0
    if has_no_parameters:
        return PackedFloatSolution(
            packed(w), ambiguities, b"", Packed(b"", 0, 0), Packed(b"", 0, n)
        )
    if b_hat is None or q_b is None or q_bx is None:
        raise TypeError("b_hat, q_b and q_bx must be given together")

    q_b, q_bx = square("q_b", q_b), numbers("q_bx", q_bx)
    p = len(q_b)
    if q_bx.shape != (p, n):
        # A single row or column may come as a vector.
        if p > 1 and n > 1 or q_bx.shape != (p * n,):
            raise InputError(
                f"q_bx must have the shape {(p, n)}, not {q_bx.shape}", "bad_dimension"
            )
        q_bx = q_bx.reshape(p, n)
    parameters = vector("b_hat", b_hat, p).tobytes()
    return PackedFloatSolution(packed(w), ambiguities, parameters, packed(q_b), packed(q_bx))


def _numbered(groups: ArrayLike, n: int) -> list[int]:
    """The labels as numbers from 0, equal labels getting the same."""
    # Without dtype=object, NumPy would round large integers that stand beside a float.
    labels = np.asarray(groups, dtype=object).ravel().tolist()
    if len(labels) != n:
        raise InputError(f"groups must have {n} entries, not {len(labels)}", "bad_dimension")
    # It also keeps a list's zero-dimensional arrays as they are, and those have no hash.
    labels = [it.item() if getattr(it, "ndim", None) == 0 else it for it in labels]
    seen: dict[object, int] = {}
    return [seen.setdefault(label, len(seen)) for label in labels]


def reduce_lambda(
    w: ArrayLike,
    x_hat: ArrayLike | None = None,
    *,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> Reduced:
    """Teunissen's LAMBDA reduction of the covariance `w`, which decorrelates `z.T @ x`.

    If it is stopped, the factors are true but not fully reduced.
    """
    chosen = settings(None, time_limit, progress)
    check_labels(rows={"w": w}, columns={"w": w}, entries={"x_hat": x_hat})
    w = square("w", w)
    n = len(w)
    estimate = None if x_hat is None else vector("x_hat", x_hat, n).tobytes()
    it = _native.reduce_lambda(packed(w), estimate, chosen)
    return Reduced(
        rows(it.z, n).T.astype(np.int64),
        rows(it.z_inverse, n).T.astype(np.int64),
        rows(it.l, n).T,
        np.frombuffer(it.d),
        None if x_hat is None else np.frombuffer(it.z_hat),
        outcome_of(it.outcome),
    )


def success_rate(
    w: ArrayLike,
    formula: str = "bootstrapped",
    *,
    node_limit: int | None = None,
    time_limit: float | None = None,
    progress: Progress | None = None,
    reduction: str = "default",
) -> float:
    """The bootstrapped success rate for the covariance `w`, after the LAMBDA reduction.

    It is usually the sharpest lower bound for least squares. `formula` takes the other names of
    the C header in lower case, such as "adop_upper_bound".
    """
    chosen = settings(node_limit, time_limit, progress, reduction)
    check_labels(rows={"w": w}, columns={"w": w})
    it = _native.success_rate(packed(square("w", w)), text("formula", formula), chosen)
    outcome_of(it.outcome)
    return it.rate
