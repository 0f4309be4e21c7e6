"""One GNSS epoch, the LAMBDA reduction and success rates."""

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import numbers, packed, positive_integer, real, settings, square, text, vector
from ._results import Decision, Reduced, Resolution, outcome_of, rows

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
    node_limit: int | None = None,
    reduction: str = "default",
    portable: bool = False,
) -> Resolution:
    """Decides whether to fix an epoch's ambiguities, or a subset, and updates the real parameters.

    `x_hat` holds n float ambiguities with the covariance `w`. `b_hat` holds p real parameters with
    the covariance `q_b`, and `q_bx` is their p by n covariance with `x_hat`; give all three or none.

    With `quality`, n numbers that are higher for better ambiguities, the worst are left out first.
    Those with the same label in `groups`, such as their satellite's name, are left out together.

    `failure_rate` (0.001) is the share of epochs that may be fixed wrongly, `min_ratio` (1) a
    ratio s2 / s1 to demand as well, and `min_fixed` (4) the smallest subset.
    """
    chosen = settings(node_limit, reduction, "default", None, portable)
    acceptance = (
        None if failure_rate is None else real("failure_rate", failure_rate),
        None if min_ratio is None else real("min_ratio", min_ratio),
        None if min_fixed is None else positive_integer("min_fixed", min_fixed),
    )
    w = square("w", w)
    n, p = len(w), 0
    b_hat = None if b_hat is None else numbers("b_hat", b_hat)
    if (q_b is None and q_bx is None) if b_hat is None else b_hat.size == 0:
        parameters, covariances = b"", (packed(w), (b"", 0, 0), (b"", 0, n))
    elif b_hat is None or q_b is None or q_bx is None:
        raise TypeError("b_hat, q_b and q_bx must be given together")
    else:
        q_b, q_bx = square("q_b", q_b), numbers("q_bx", q_bx)
        p = len(q_b)
        if q_bx.shape != (p, n):
            if p > 1 and n > 1 or q_bx.shape != (p * n,):
                raise ValueError(f"q_bx must have the shape {(p, n)}, not {q_bx.shape}")
            q_bx = q_bx.reshape(p, n)
        parameters = vector("b_hat", b_hat, p).tobytes()
        covariances = (packed(w), packed(q_b), packed(q_bx))
    if groups is not None and quality is None:
        raise TypeError("groups needs quality")

    (decision, outcome), (x, is_fixed, b, q), fixed, measures = _native.resolve(
        covariances,
        (vector("x_hat", x_hat, n).tobytes(), parameters),
        None if quality is None else vector("quality", quality, n).tobytes(),
        None if groups is None else _numbered(groups, n),
        acceptance,
        chosen,
    )
    return Resolution(
        _DECISIONS[decision],
        outcome_of(outcome),
        np.frombuffer(x),
        np.frombuffer(is_fixed, np.bool_),
        np.ndarray(p, np.float64, b),
        np.ndarray((p, p), np.float64, q),
        fixed,
        *measures,
    )


def _numbered(groups: ArrayLike, n: int) -> list[int]:
    # As objects, large integers stay distinct whatever other labels stand beside them.
    labels = np.asarray(groups, dtype=object).ravel().tolist()
    if len(labels) != n:
        raise ValueError(f"groups must have {n} entries, not {len(labels)}")
    seen: dict[object, int] = {}
    return [seen.setdefault(label, len(seen)) for label in labels]


def reduce_lambda(w: ArrayLike, x_hat: ArrayLike | None = None) -> Reduced:
    """Teunissen's LAMBDA reduction of the covariance `w`, which decorrelates `z.T @ x`."""
    w = square("w", w)
    n = len(w)
    estimate = None if x_hat is None else vector("x_hat", x_hat, n).tobytes()
    (z, z_inverse, factor, d, z_hat), outcome = _native.reduce_lambda(packed(w), estimate)
    return Reduced(
        rows(z, n).T.astype(np.int64),
        rows(z_inverse, n).T.astype(np.int64),
        rows(factor, n).T,
        np.frombuffer(d),
        None if x_hat is None else np.frombuffer(z_hat),
        outcome_of(outcome),
    )


def success_rate(
    w: ArrayLike,
    formula: str = "bootstrapped",
    *,
    node_limit: int | None = None,
    reduction: str = "default",
) -> float:
    """The bootstrapped success rate for the covariance `w`, after the LAMBDA reduction.

    It is usually the sharpest lower bound for least squares. `formula` takes the other names of
    the C header in lower case, such as "adop_upper_bound".
    """
    chosen = settings(node_limit, reduction)
    rate, outcome = _native.success_rate(packed(square("w", w)), text("formula", formula), chosen)
    outcome_of(outcome)
    return rate
