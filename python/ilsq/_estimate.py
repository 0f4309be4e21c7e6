"""The estimators other than plain integer least squares."""

# This keeps the signatures that help() shows short.
from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import integer, packed, positive_integer, quadratic_form, real, settings, text
from ._errors import InputError
from ._records import EstimatorChoice, Progress
from ._results import Estimate, outcome_of, rows


def _blocks(name: str, value: ArrayLike) -> list[int]:
    sizes = np.asarray(value, dtype=object).ravel().tolist()
    if not sizes:
        raise InputError(f"{name} is empty", "bad_dimension")
    return [positive_integer(name, size) for size in sizes]


# Each estimator's options, with the functions that check them.
_OPTIONS: dict[str, dict[str, Any]] = {
    "rounding": {},
    "bootstrapping": {},
    "vectorial": {"blocks": _blocks, "rounding": lambda _, value: bool(value)},
    "partial": {"min_success_rate": real, "count": positive_integer},
    "partial_ratio": {"threshold": real, "min_fixed": positive_integer},
    "aperture": {"beta": real},
    "equivariant": {"alpha": real},
    "equivariant_within": {"sq_radius": real, "limit": integer},
}


def estimate(
    w: ArrayLike,
    x_hat: ArrayLike,
    estimator: str,
    *,
    node_limit: int | None = None,
    time_limit: float | None = None,
    progress: Progress | None = None,
    reduction: str = "default",
    **options: ArrayLike | None,
) -> Estimate:
    """Estimates the ambiguities `x_hat`, whose covariance is `w`, other than by plain least squares.

    Every estimator works on z, the ambiguities after the reduction, of which the last are the most
    precise. These are the estimators, with their options and the defaults that None stands for:

    - "rounding" rounds each z by itself.
    - "bootstrapping" rounds the last z, conditions the others on it, and so on.
    - "vectorial" does so by `blocks` of these sizes (two halves). Each block is solved by least
      squares, or with `rounding` (False) is rounded.
    - "partial" finds the `count` (1) best values of as many of the last z as have a bootstrapped
      success rate of `min_success_rate` (0.99).
    - "partial_ratio" drops the first z until the ratio s2 / s1 of the rest reaches `threshold` (3),
      and keeps at least `min_fixed` (4).
    - "aperture" bootstraps if every conditional residual is below half of `beta` (0.5).
    - "equivariant" is the weighted mean of the integer vectors in the ellipsoid of probability
      1 - `alpha` (1e-6).
    - "equivariant_within" is that of the vectors within `sq_radius`, which must be given. If there
      are none, or more than `limit` (no limit), it is that of the 2 * n**2 - 1 best.
    """
    chosen = settings(node_limit, time_limit, progress, reduction)
    w, x_hat = quadratic_form(w, x_hat)
    choice = _choice(text("estimator", estimator).lower(), options, len(w))
    it = _native.estimate(packed(w), x_hat.tobytes(), choice, chosen)
    return Estimate(
        rows(it.found.points, len(w)),
        np.frombuffer(it.found.sq_norms),
        outcome_of(it.found.outcome),
        it.found.nodes,
        it.fixed,
        it.success_rate,
        it.ratio,
        it.averaged,
    )


def _choice(name: str, options: dict[str, ArrayLike | None], n: int) -> EstimatorChoice:
    if name not in _OPTIONS:
        raise InputError(f"estimator must be one of {list(_OPTIONS)}, not {name!r}")
    choice = EstimatorChoice(name, blocks=[n // 2, n - n // 2] if n > 1 else [1])
    checks = _OPTIONS[name]
    for option, value in options.items():
        if option not in checks:
            raise TypeError(f"{option} is not an option of {name!r}, which takes {list(checks)}")
        if value is not None:
            setattr(choice, option, checks[option](option, value))
    if "sq_radius" in checks and options.get("sq_radius") is None:
        raise TypeError(f"sq_radius is needed by {name!r}")
    return choice
