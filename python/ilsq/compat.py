"""Replacements for the functions of other packages."""

# This keeps the signatures that help() shows short.
from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments, _labels, _native, _results
from ._errors import InputError

__all__ = ["mlambda"]

# cssrlib's search has no limit, so this one is far above the usual default.
_NODE_LIMIT = 10**10


def mlambda(
    ahat: ArrayLike,
    Qahat: ArrayLike,
    ncands: int = 2,
    armode: int = 1,
    P0: float = 0.995,
    *,
    parmode: int | None = None,
) -> tuple[NDArray[np.float64], NDArray[np.float64], int, float]:
    """cssrlib's `mlambda`, which returns `(afix, s, nfix, Ps)`.

    The columns of `afix` are the `ncands` best candidates, `s` their squared norms, and `Ps` the
    bootstrapped success rate of the `nfix` that are fixed. Only the lower triangle of `Qahat` is read.

    `armode` 1 fixes every ambiguity, and 2 the most decorrelated ones whose success rate is above
    `P0`. If none is, the result is `ahat`, no norms, 0 and NaN. `parmode` is the name that newer
    versions of cssrlib give to `armode`.
    """
    if parmode is not None:
        if armode not in (1, parmode):
            raise TypeError("armode and parmode are the same argument; give one")
        armode = parmode
    if armode not in (1, 2):
        name = "armode" if parmode is None else "parmode"
        raise InputError(f"{name} must be 1 or 2, not {armode!r}")
    _labels.check_labels(rows={"Qahat": Qahat}, columns={"Qahat": Qahat}, entries={"ahat": ahat})
    w = _arguments.square("Qahat", Qahat)
    x_hat = _arguments.vector("ahat", ahat, len(w))
    count = _arguments.positive_integer("ncands", ncands)
    least_rate = None
    if armode == 2:
        P0 = _arguments.real("P0", P0)
        if math.isnan(P0):
            raise InputError("P0 is NaN")
        # cssrlib demands more than P0, and the library at least its rate, which is from 0 to 1.
        least_rate = min(max(math.nextafter(P0, math.inf), 0.0), 1.0)

    it = _native.mlambda(
        _arguments.packed(w),
        x_hat.tobytes(),
        count,
        least_rate,
        _arguments.settings(_NODE_LIMIT, None, None),
    )
    _results.outcome_of(it.found.outcome)
    if armode == 2 and (it.fixed == 0 or it.success_rate <= P0):
        return x_hat.copy(), np.empty(0), 0, math.nan
    afix = _results.rows(it.found.points, len(w)).T
    return afix, np.frombuffer(it.found.sq_norms), it.fixed, it.success_rate
