"""Exact integer least squares: the integer vectors closest to a real estimate.

>>> solve_quadratic([[11026, 1050], [1050, 100]], [5.38, 18.34]).points[0].tolist()
[2, 18]
"""

from . import _native, compat, mimo
from ._errors import InputError
from ._estimate import estimate
from ._gnss import fixed_solution, reduce_lambda, resolve, success_rate
from ._results import (
    Candidates,
    Decision,
    Estimate,
    FixedSolution,
    MixedCandidates,
    Outcome,
    Reduced,
    Resolution,
    UnprovedWarning,
)
from ._solve import solve_box, solve_ellipsoid, solve_mixed, solve_quadratic, solve_standard

__version__ = _native.VERSION

__all__ = [
    "Candidates",
    "Decision",
    "Estimate",
    "FixedSolution",
    "InputError",
    "MixedCandidates",
    "Outcome",
    "Reduced",
    "Resolution",
    "UnprovedWarning",
    "compat",
    "estimate",
    "fixed_solution",
    "mimo",
    "reduce_lambda",
    "resolve",
    "solve_box",
    "solve_ellipsoid",
    "solve_mixed",
    "solve_quadratic",
    "solve_standard",
    "success_rate",
]
