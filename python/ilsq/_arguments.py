"""Checks what the caller gave, by name, and packs it for the compiled module."""

from numbers import Integral, Real
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError
from ._labels import check_labels
from ._records import Packed, Progress, Settings

Array = NDArray[Any]

_DOUBLE = np.dtype(np.float64)


def numbers(
    name: str, value: ArrayLike, complex_too: bool = False, absent: float | None = None
) -> Array:
    """An array of doubles, or of complex doubles.

    Bounds give `absent`, which their None entries stand for. Only they may hold integers that a
    double rounds, such as `sys.maxsize`: the library returns no point from 2**53 on, so that changes
    no answer.
    """
    if type(value) is np.ndarray and value.dtype is _DOUBLE:
        return value
    if _has_masked_entry(value):
        raise InputError(f"{name} has masked entries", "masked")
    if hasattr(type(value), "toarray"):
        # NumPy would take one of SciPy's sparse matrices for a single object.
        value = cast(Any, value).toarray()
    try:
        array = np.asarray(value)
        if absent is not None and array.dtype.kind == "c" and isinstance(value, (list, tuple)):
            # NumPy has made inf + 0j of a real infinity, which would bound the imaginary part.
            array = np.asarray(value, dtype=object)
        is_rounded = absent is None and _has_inexact_integer(value, array)
        if array.dtype.kind == "O" and value is not None and not is_rounded:
            is_complex = any(map(np.iscomplexobj, array.flat))
            if absent is not None:
                lacks = [it is None or isinstance(it, Real) and it == absent for it in array.flat]
                no_bound = complex(absent, absent) if is_complex else absent
                array = np.where(np.reshape(lacks, array.shape), no_bound, array)
            array = array.astype(np.complex128 if is_complex else _DOUBLE)
    except (TypeError, ValueError, OverflowError) as error:
        raise TypeError(f"{name} must be an array of numbers: {error}") from None
    if is_rounded:
        raise InputError(
            f"{name} has an integer above 2**53 that a double cannot hold exactly",
            "not_representable",
        )
    if array.dtype.kind in "fiub":
        return array.astype(_DOUBLE, copy=False)
    if array.dtype.kind == "c" and complex_too:
        return array.astype(np.complex128, copy=False)
    raise TypeError(f"{name} must hold {'numbers' if complex_too else 'real numbers'}")


def _has_masked_entry(value: object) -> bool:
    if isinstance(value, (list, tuple)):
        # Looking at each number of a plain row would take longer than converting it.
        is_plain = {float, int, complex}.issuperset(map(type, value))
        return not is_plain and any(map(_has_masked_entry, value))
    return getattr(value, "mask", None) is not None and np.ma.is_masked(value)


def _has_inexact_integer(value: ArrayLike, array: Array) -> bool:
    """Whether `value`, of which NumPy made `array`, holds an integer that no double equals."""
    if array.dtype.kind == "O":
        return any(map(_is_inexact_integer, array.flat))
    if array.dtype.kind not in ("iu" if isinstance(value, np.ndarray) else "fiuc"):
        return False
    if array.dtype.itemsize < 8:
        return False
    is_large = np.abs(array.real, dtype=np.longdouble) >= 2**53
    if not is_large.any():
        return False
    # The integers of a list or a DataFrame that also holds floats are rounded by now, so read it again.
    entries = cast(Any, value).astype(object) if hasattr(value, "iloc") else value
    return any(map(_is_inexact_integer, np.asarray(entries, dtype=object)[is_large]))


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
            raise InputError(
                f"{name} must be a matrix, not of shape {array.shape}", "bad_dimension"
            )
        return array.reshape(1, 1)
    if array.size == 0:
        raise InputError(f"{name} is empty", "bad_dimension")
    return array


def square(name: str, value: ArrayLike) -> Array:
    array = matrix(name, value)
    if array.shape[0] != array.shape[1]:
        raise InputError(f"{name} must be square, not of shape {array.shape}", "bad_dimension")
    return array


def vector(name: str, value: ArrayLike, length: int, complex_too: bool = False) -> Array:
    """A one-dimensional array of this length, which may be given as a row or a column."""
    array = numbers(name, value, complex_too)
    if array.shape == (length,):
        return array
    if array.size != length or max(array.shape, default=1) != length:
        raise InputError(
            f"{name} must have {length} entries, not the shape {array.shape}", "bad_dimension"
        )
    return array.reshape(length)


def quadratic_form(w: ArrayLike, x_hat: ArrayLike) -> tuple[Array, Array]:
    check_labels(rows={"w": w}, columns={"w": w}, entries={"x_hat": x_hat})
    w = square("w", w)
    return w, vector("x_hat", x_hat, len(w))


def packed(array: Array) -> Packed:
    # This is several times faster than tobytes("F") on an array that is stored by rows.
    return Packed(np.ascontiguousarray(array.T).tobytes(), array.shape[0], array.shape[1])


def real(name: str, value: float) -> float:
    if type(value) is float:
        return value
    array = numbers(name, value)
    if array.size != 1:
        raise TypeError(f"{name} must be one number")
    return float(array.item())


def integer(name: str, value: float, least: int = 0) -> int:
    """An int, which may be given as a whole float such as 1e6."""
    if type(value) is not int:
        if not (
            isinstance(value, Integral) or isinstance(value, Real) and float(value).is_integer()
        ):
            raise TypeError(f"{name} must be an integer, not {value!r}")
        value = int(value)
    if not least <= value < 2**63:
        raise InputError(f"{name} must be at least {least} and below 2**63, not {value}")
    return value


def positive_integer(name: str, value: float) -> int:
    return integer(name, value, 1)


def text(name: str, value: str) -> str:
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a string, not {value!r}")
    return value


def settings(
    node_limit: int | None,
    time_limit: float | None,
    progress: Progress | None,
    reduction: str = "default",
    search: str = "default",
    delta: float | None = None,
    portable: bool = False,
) -> Settings:
    if time_limit is not None:
        time_limit = real("time_limit", time_limit)
        if not time_limit >= 0:
            raise InputError(f"time_limit must be zero or more seconds, not {time_limit}")
    if progress is not None and not callable(progress):
        raise TypeError(f"progress must be callable, not {progress!r}")
    return Settings(
        None if node_limit is None else positive_integer("node_limit", node_limit),
        text("reduction", reduction),
        text("search", search),
        None if delta is None else real("delta", delta),
        bool(portable),
        time_limit,
        progress,
    )
