# A vector comes in as the bytes of its doubles. An array goes out as a bytearray of doubles, column
# after column, and an enum as its name.
from ._errors import InputError
from ._records import (
    Acceptance,
    Answers,
    EstimatorChoice,
    Packed,
    PackedFloatSolution,
    Settings,
    Stacked,
)

VERSION: str

class Found:
    points: bytearray
    sq_norms: bytearray
    outcome: str
    nodes: int

class FoundMixed:
    integers: Found
    reals: bytearray

class Estimated:
    found: Found
    fixed: int
    success_rate: float
    ratio: float | None
    averaged: int

class Conditioned:
    b: bytearray
    q_b: bytearray
    outcome: str

class Resolved:
    decision: str
    outcome: str
    x: bytearray
    is_fixed: bytearray
    b: bytearray
    q_b: bytearray
    fixed: int
    ratio: float
    success_rate: float
    probability: float
    variance_factor: float

class Factors:
    z: bytearray
    z_inverse: bytearray
    l: bytearray
    d: bytearray
    z_hat: bytearray
    outcome: str

class Rate:
    rate: float
    outcome: str

class Tally:
    nodes: int
    names: list[str]
    refusal: tuple[int, InputError] | None

def solve_quadratic(w: Packed, x_hat: bytes, count: int, settings: Settings) -> Found: ...
def solve_standard(a: Packed, y: bytes, count: int, settings: Settings) -> Found: ...
def solve_box(
    a: Packed, y: bytes, lower: bytes, upper: bytes, count: int, settings: Settings
) -> Found: ...
def solve_ellipsoid(a: Packed, y: bytes, alpha: float, count: int, settings: Settings) -> Found: ...
def solve_mixed(a: Packed, b: Packed, y: bytes, count: int, settings: Settings) -> FoundMixed: ...
def solve_stack(
    arguments: list[Stacked],
    count: int,
    soft: tuple[list[int], float] | None,
    answers: Answers,
    settings: Settings,
) -> Tally: ...
def resolve(
    solution: PackedFloatSolution,
    quality: bytes | None,
    groups: list[int] | None,
    acceptance: Acceptance,
    settings: Settings,
) -> Resolved: ...
def estimate(w: Packed, x_hat: bytes, choice: EstimatorChoice, settings: Settings) -> Estimated: ...
def fixed_solution(
    solution: PackedFloatSolution, x: bytes, fixed: int, settings: Settings
) -> Conditioned: ...
def reduce_lambda(w: Packed, x_hat: bytes | None, settings: Settings) -> Factors: ...
def success_rate(w: Packed, formula: str, settings: Settings) -> Rate: ...
def mlambda(
    w: Packed, x_hat: bytes, count: int, min_success_rate: float | None, settings: Settings
) -> Estimated: ...
