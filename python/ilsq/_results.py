"""What the calls return."""

import warnings
from dataclasses import dataclass
from enum import Enum
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray


class UnprovedWarning(RuntimeWarning):
    """The result may not be the optimum."""


class Outcome(str, Enum):
    """How far a call got. Each member equals its name in lower case."""

    OK = "ok"
    """Proved optimal."""
    NODE_LIMIT = "node_limit"
    """The best found within the node limit. Unproved."""
    FEWER_POINTS = "fewer_points"
    """Proved, but the constraint admits fewer points than `count`."""
    PRECISION_LOST = "precision_lost"
    """Rounding may have changed the answer. Unproved."""
    COVARIANCE_REPAIRED = "covariance_repaired"
    """A usable fix, whose joint covariance was indefinite."""
    NOT_ALL_OK = "not_all_ok"
    """Some problem of a stack is not "ok". The result's `outcomes` tells which."""
    STOPPED = "stopped"
    """The best found before `time_limit` or `progress` ended the call. Unproved."""

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **keywords: Any) -> Any:
        # NumPy would take a member for the start of "Outcome.OK", and find it in no `outcomes`.
        plain = [it.value if isinstance(it, Outcome) else it for it in inputs]
        return getattr(ufunc, method)(*plain, **keywords)


class Decision(str, Enum):
    """What `resolve` fixed, or why it fixed nothing. Each member equals its name in lower case."""

    FIXED = "fixed"
    PARTIAL = "partial"
    WEAK_MODEL = "weak_model"
    RATIO_TOO_LOW = "ratio_too_low"
    UNPROVEN = "unproven"


class PerProblem:
    """A result that may be that of a stack."""

    __slots__ = ("_outcomes",)
    _outcomes: NDArray[np.object_]
    if TYPE_CHECKING:
        outcome: Outcome

    @property
    def outcomes(self) -> NDArray[np.object_]:
        """How each problem ended, as strings in an array with the stack's leading axes.

        Each is the value of an `Outcome`, or the `InputError.cause` of a problem that was refused.
        """
        if hasattr(self, "_outcomes"):
            return self._outcomes
        return np.array(self.outcome.value, object)


@dataclass(eq=False, slots=True)
class Candidates(PerProblem):
    """The best integer points, best first.

    A stack's arrays start with its leading axes, and have `count` points for each problem. A point
    that is missing has entries of -2**63, or NaN if complex. Its squared norm is infinite, or NaN if
    the problem was refused.
    """

    points: NDArray[Any]
    """One row for each point: int64, or complex128 with whole parts for a complex problem."""
    sq_norms: NDArray[np.float64]
    """Their objective values, ascending."""
    outcome: Outcome
    """For a stack, "ok" if every problem is, and otherwise "not_all_ok"."""
    nodes: int
    """The work done, in the unit of `node_limit`. For a stack, the sum."""


@dataclass(eq=False, slots=True)
class MixedCandidates(Candidates):
    """The best integer points, with the unknowns that are not integers."""

    reals: NDArray[Any]
    """One row for each point. It is complex for a complex problem."""


@dataclass(eq=False, slots=True)
class Estimate:
    """What an estimator made of the ambiguities."""

    points: NDArray[np.float64]
    """One row for each candidate, best first. An entry is an exact integer if the fix determines
    it. If nothing is fixed, the one row is `x_hat`."""
    sq_norms: NDArray[np.float64]
    """Their squared distances from `x_hat`, in the metric of `w`."""
    outcome: Outcome
    nodes: int
    """The work done, in the unit of `node_limit`."""
    fixed: int
    """How many of the decorrelated ambiguities are fixed."""
    success_rate: float
    """The bootstrapped success rate of those, or of all if none are fixed."""
    ratio: float | None
    """For "partial_ratio", s2 / s1 of the same."""
    averaged: int
    """For the equivariant estimators, the points in the ellipsoid if the mean is over those, or 0."""


@dataclass(eq=False, slots=True)
class FixedSolution:
    """The real parameters after a fix."""

    b: NDArray[np.float64]
    q_b: NDArray[np.float64]
    """Their covariance, if the fix is right."""
    outcome: Outcome


@dataclass(eq=False, slots=True)
class Resolution:
    """One GNSS epoch. If nothing is fixed, `x`, `b` and `q_b` repeat the float solution."""

    decision: Decision
    outcome: Outcome
    x: NDArray[np.float64]
    """The ambiguities."""
    is_fixed: NDArray[np.bool_]
    """Which entries of `x` are fixed integers."""
    b: NDArray[np.float64]
    """The real parameters, given the fix."""
    q_b: NDArray[np.float64]
    """Their covariance, enlarged if the floats lie further from the integers than `w` predicts."""
    fixed: int
    """How many ambiguities, or combinations of them, are fixed."""
    ratio: float
    """s2 / s1 of what is fixed, or else of the whole set."""
    success_rate: float
    """The bootstrapped success rate of the same."""
    probability: float
    """The posterior probability that those integers are all right."""
    variance_factor: float
    """How many times larger the errors' covariance is than `w`; never below 1."""


@dataclass(eq=False, slots=True)
class Reduced:
    """`z.T @ w @ z` is `l.T @ np.diag(d) @ l`, and `z` is unimodular."""

    z: NDArray[np.int64]
    z_inverse: NDArray[np.int64]
    l: NDArray[np.float64]
    """Unit lower triangular."""
    d: NDArray[np.float64]
    """The conditional variances."""
    z_hat: NDArray[np.float64] | None
    """`z.T @ x_hat`, if `x_hat` was given."""
    outcome: Outcome


_OUTCOMES = {outcome.value: outcome for outcome in Outcome}
_UNPROVED = {
    "node_limit": "the search stopped at its node limit, so the result is the best so far",
    "precision_lost": "rounding errors may have changed the result",
    "stopped": "time_limit or progress stopped the call, so the result is the best so far",
}


def outcome_of(name: str, depth: int = 1) -> Outcome:
    """The outcome of this name, with a warning if it is unproved.

    The warning points at the user's line, past the `depth` functions of ours that led here.
    """
    if name in _UNPROVED:
        warnings.warn(_UNPROVED[name], UnprovedWarning, stacklevel=depth + 2)
    return _OUTCOMES[name]


def rows(buffer: bytearray, length: int) -> NDArray[np.float64]:
    """A buffer of columns of this length, as an array with one row for each."""
    return np.ndarray((len(buffer) // (8 * length), length), np.float64, buffer)
