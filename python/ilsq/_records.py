"""The records that the compiled module takes. It reads their fields by name."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Progress: TypeAlias = Callable[[int, float], object]


@dataclass(slots=True)
class Packed:
    """A matrix. A vector needs no record, and crosses as the bytes of its doubles."""

    doubles: bytes
    """Column after column."""
    rows: int
    columns: int


@dataclass(slots=True)
class PackedFloatSolution:
    """Without real parameters, the last three are empty."""

    w: Packed
    x_hat: bytes
    b_hat: bytes
    q_b: Packed
    q_bx: Packed


@dataclass(slots=True)
class Stacked:
    """One argument of a stack. A vector is a matrix of one column."""

    doubles: NDArray[np.float64]
    """In C order. The compiled module reads it in place."""
    name: str
    rows: int
    """This and the next are the sizes of the real form."""
    columns: int
    is_complex: bool
    """Whether `doubles` holds complex matrices, of which the compiled module makes the real form."""
    is_shared: bool
    axes: list[tuple[int, int]]
    """The length of each leading axis of the stack, and how many matrices one step along it skips."""


@dataclass(slots=True)
class Answers:
    """The arrays that the compiled module fills for a stack. Those that do not apply are empty."""

    points: NDArray[np.int64]
    has_float_points: bool
    """Whether `points` gets the bits of doubles, to be viewed as complex numbers."""
    sq_norms: NDArray[np.float64]
    reals: NDArray[np.float64]
    codes: NDArray[np.uint8]
    """Each problem's status, as a place in the names that the call returns. It starts at zero."""


@dataclass(slots=True)
class Settings:
    """None leaves the library's default, here and in `Acceptance`."""

    node_limit: int | None
    reduction: str
    search: str
    delta: float | None
    portable: bool
    time_limit: float | None
    progress: Progress | None


@dataclass(slots=True)
class Acceptance:
    failure_rate: float | None
    min_ratio: float | None
    min_fixed: int | None
    combination_fallback: bool


@dataclass(slots=True)
class EstimatorChoice:
    """An estimator's name, and the options of all of them with their defaults."""

    name: str
    blocks: Sequence[int]
    rounding: bool = False
    min_success_rate: float = 0.99
    count: int = 1
    threshold: float = 3.0
    min_fixed: int = 4
    beta: float = 0.5
    alpha: float = 1e-6
    sq_radius: float = 0.0
    limit: int = 2**63
