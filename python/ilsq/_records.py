"""The records that the compiled module takes. It reads their fields by name."""

from collections.abc import Sequence
from dataclasses import dataclass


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
class Settings:
    """None leaves the library's default, here and in `Acceptance`."""

    node_limit: int | None
    reduction: str
    search: str
    delta: float | None
    portable: bool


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
