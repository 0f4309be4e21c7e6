# A vector is bytes of doubles. A matrix is its doubles by columns, with its rows and columns.
from typing import TypeAlias

_Packed: TypeAlias = tuple[bytes, int, int]
_Settings: TypeAlias = tuple[int | None, str, str, float | None, bool]
_Found: TypeAlias = tuple[bytearray, bytearray, str, int]

VERSION: str

def solve_quadratic(w: _Packed, x_hat: bytes, count: int, settings: _Settings) -> _Found: ...
def solve_standard(a: _Packed, y: bytes, count: int, settings: _Settings) -> _Found: ...
def solve_box(
    a: _Packed, y: bytes, lower: bytes, upper: bytes, count: int, settings: _Settings
) -> _Found: ...
def solve_ellipsoid(
    a: _Packed, y: bytes, alpha: float, count: int, settings: _Settings
) -> _Found: ...
def solve_mixed(
    a: _Packed, b: _Packed, y: bytes, count: int, settings: _Settings
) -> tuple[_Found, bytearray]: ...
def resolve(
    covariances: tuple[_Packed, _Packed, _Packed],
    estimates: tuple[bytes, bytes],
    quality: bytes | None,
    groups: list[int] | None,
    acceptance: tuple[float | None, float | None, int | None],
    settings: _Settings,
) -> tuple[list[str], list[bytearray], int, list[float]]: ...
def reduce_lambda(w: _Packed, x_hat: bytes | None) -> tuple[list[bytearray], str]: ...
def success_rate(w: _Packed, formula: str, settings: _Settings) -> tuple[float, str]: ...
def mlambda(
    w: _Packed, x_hat: bytes, count: int, min_success_rate: float | None, settings: _Settings
) -> tuple[_Found, int, float]: ...
