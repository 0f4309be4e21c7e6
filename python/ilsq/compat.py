"""Replacements for the functions of other packages."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments, _native, _results

__all__ = ["mlambda"]

# The original has no limit.
_NODE_LIMIT = 10**10


def mlambda(
    ahat: ArrayLike, Qahat: ArrayLike, ncands: int = 2, armode: int = 1, P0: float = 0.995
) -> tuple[NDArray[np.float64], NDArray[np.float64], int, float]:
    """cssrlib's `mlambda`, which returns `(afix, s, nfix, Ps)`.

    The columns of `afix` are the `ncands` best candidates, `s` their squared norms, and `Ps` the
    bootstrapped success rate of the `nfix` that are fixed. Only the lower triangle of `Qahat` is read.

    `armode` 1 fixes every ambiguity, and 2 the most decorrelated ones whose success rate is above
    `P0`. If none is, the result is `ahat`, no norms, 0 and NaN.
    """
    if armode not in (1, 2):
        raise ValueError(f"armode must be 1 or 2, not {armode!r}")
    w = _arguments.square("Qahat", Qahat)
    x_hat = _arguments.vector("ahat", ahat, len(w))
    count = _arguments.positive_integer("ncands", ncands)
    least_rate = None
    if armode == 2:
        P0 = _arguments.real("P0", P0)
        if math.isnan(P0):
            raise ValueError("P0 is NaN")
        least_rate = min(max(math.nextafter(P0, math.inf), 0.0), 1.0)

    (points, sq_norms, outcome, _), fixed, rate = _native.mlambda(
        _arguments.packed(w), x_hat.tobytes(), count, least_rate, _arguments.settings(_NODE_LIMIT)
    )
    _results.outcome_of(outcome)
    if armode == 2 and (fixed == 0 or rate <= P0):
        return x_hat.copy(), np.empty(0), 0, math.nan
    return _results.rows(points, len(w)).T, np.frombuffer(sq_norms), fixed, rate
