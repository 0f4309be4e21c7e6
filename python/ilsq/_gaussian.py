"""A complex problem as a real one of twice the size. Entry k becomes 2k, its real part, and 2k + 1."""

from collections.abc import Callable
from typing import ParamSpec, TypeVar

import numpy as np

from ._arguments import Array
from ._errors import InputError

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def any_complex(*arrays: Array) -> bool:
    return any(array.dtype.kind == "c" for array in arrays)


def real_matrix(a: Array) -> Array:
    blocks = np.empty((2 * a.shape[0], 2 * a.shape[1]))
    blocks[0::2, 0::2] = blocks[1::2, 1::2] = a.real
    blocks[1::2, 0::2] = a.imag
    blocks[0::2, 1::2] = -a.imag
    return blocks


def real_vector(y: Array) -> Array:
    return np.ascontiguousarray(y, np.complex128).view(np.float64)


def real_bounds(bounds: Array) -> Array:
    """A real bound holds for both parts of its unknown."""
    return real_vector(bounds) if bounds.dtype.kind == "c" else bounds.repeat(2, axis=-1)


def halve_index(error: InputError) -> None:
    if isinstance(error.index, tuple):
        error.index = (error.index[0] // 2, error.index[1] // 2)
    elif error.index is not None:
        error.index //= 2


def in_callers_indices(
    solve: Callable[_Arguments, _Result], is_complex: bool
) -> Callable[_Arguments, _Result]:
    """`solve`, with errors that index the problem as the caller gave it and not its real form."""
    if not is_complex:
        return solve

    def halving(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Result:
        try:
            return solve(*arguments, **keywords)
        except InputError as error:
            halve_index(error)
            raise

    return halving
