"""Checks what the caller gave, by name, and packs it for the compiled module."""

from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]
Packed = tuple[bytes, int, int]
Settings = tuple[int | None, str, str, float | None, bool]

_DOUBLE = np.dtype(np.float64)


def numbers(name: str, value: ArrayLike, complex_too: bool = False) -> Array:
    """An array of doubles, or of complex doubles."""
    if type(value) is np.ndarray and value.dtype is _DOUBLE:
        return value
    if getattr(value, "mask", None) is not None and np.ma.is_masked(value):
        raise ValueError(f"{name} has masked entries")
    try:
        array = np.asarray(value)
        is_rounded = _has_inexact_integer(value, array)
        if array.dtype.kind == "O" and value is not None and not is_rounded:
            is_complex = any(isinstance(it, (complex, np.complexfloating)) for it in array.flat)
            array = array.astype(np.complex128 if is_complex else _DOUBLE)
    except (TypeError, ValueError, OverflowError) as error:
        raise TypeError(f"{name} must be an array of numbers: {error}") from None
    if is_rounded:
        raise ValueError(f"{name} has an integer above 2**53 that a double cannot hold exactly")
    if array.dtype.kind in "fiub":
        return array.astype(_DOUBLE, copy=False)
    if array.dtype.kind == "c" and complex_too:
        return array.astype(np.complex128, copy=False)
    raise TypeError(f"{name} must hold {'numbers' if complex_too else 'real numbers'}")


def _has_inexact_integer(value: ArrayLike, array: Array) -> bool:
    """Whether `value`, of which NumPy made `array`, holds an integer that no double equals."""
    if array.dtype.kind == "O":
        return any(map(_is_inexact_integer, array.flat))
    if array.dtype.kind not in "fiuc" or array.dtype.itemsize < 8:
        return False
    is_large = np.abs(array.real, dtype=np.longdouble) >= 2**53
    # NumPy has already rounded the integers of a list that also holds floats, so read it again.
    return bool(is_large.any()) and any(
        map(_is_inexact_integer, np.asarray(value, dtype=object)[is_large])
    )


def _is_inexact_integer(entry: object) -> bool:
    if isinstance(entry, np.ndarray) and entry.size == 1:
        entry = entry.item()
    if not isinstance(entry, Integral):
        return False
    try:
        # Python compares an int with a float exactly, which NumPy's integers do not.
        return float(entry) != int(entry)
    except OverflowError:
        return True


def matrix(name: str, value: ArrayLike, complex_too: bool = False) -> Array:
    array = numbers(name, value, complex_too)
    if array.ndim != 2:
        if array.size != 1:
            raise ValueError(f"{name} must be a matrix, not of shape {array.shape}")
        return array.reshape(1, 1)
    if array.size == 0:
        raise ValueError(f"{name} is empty")
    return array


def square(name: str, value: ArrayLike) -> Array:
    array = matrix(name, value)
    if array.shape[0] != array.shape[1]:
        raise ValueError(f"{name} must be square, not of shape {array.shape}")
    return array


def vector(name: str, value: ArrayLike, length: int, complex_too: bool = False) -> Array:
    """Takes a row or a column too."""
    array = numbers(name, value, complex_too)
    if array.shape == (length,):
        return array
    if array.size != length or max(array.shape, default=1) != length:
        raise ValueError(f"{name} must have {length} entries, not the shape {array.shape}")
    return array.reshape(length)


def packed(array: Array) -> Packed:
    # This is several times faster than tobytes("F") on an array that is stored by rows.
    return np.ascontiguousarray(array.T).tobytes(), array.shape[0], array.shape[1]


def real(name: str, value: float) -> float:
    if type(value) is float:
        return value
    array = numbers(name, value)
    if array.size != 1:
        raise TypeError(f"{name} must be one number")
    return float(array.item())


def positive_integer(name: str, value: float) -> int:
    """Takes a whole float too, such as 1e6."""
    if type(value) is not int:
        if not (
            isinstance(value, Integral) or isinstance(value, Real) and float(value).is_integer()
        ):
            raise TypeError(f"{name} must be an integer, not {value!r}")
        value = int(value)
    if not 0 < value < 2**63:
        raise ValueError(f"{name} must be positive and below 2**63, not {value}")
    return value


def text(name: str, value: str) -> str:
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a string, not {value!r}")
    return value


def settings(
    node_limit: int | None,
    reduction: str = "default",
    search: str = "default",
    delta: float | None = None,
    portable: bool = False,
) -> Settings:
    return (
        None if node_limit is None else positive_integer("node_limit", node_limit),
        text("reduction", reduction),
        text("search", search),
        None if delta is None else real("delta", delta),
        bool(portable),
    )
