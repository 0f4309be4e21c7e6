"""Tells a stack from one problem, and finds the leading axes of its arguments."""

import numpy as np

from ._arguments import Array, matrix, vector
from ._errors import InputError


def is_one_matrix(array: Array) -> bool:
    return array.ndim < 3 or array.size == 1


def is_one_vector(array: Array, length: int) -> bool:
    """A row or a column is one vector, with however many axes of length 1."""
    return array.ndim < 2 or array.size == length == max(array.shape)


def matrices(name: str, array: Array) -> Array:
    """One matrix or a stack. A vector is a matrix of one column."""
    if array.ndim < 3:
        return matrix(name, array[:, np.newaxis] if array.ndim == 1 else array, complex_too=True)
    if 0 in array.shape[-2:]:
        raise InputError(f"{name} is empty", "bad_dimension")
    return array


def columns(name: str, array: Array, length: int) -> Array:
    """One vector or a stack, given along the last axis or as columns, in the shape (..., length, 1)."""
    if array.shape[-1:] == (length,):
        return array[..., np.newaxis]
    if array.shape[-2:] == (length, 1):
        return array
    if is_one_vector(array, length):
        return vector(name, array, length, complex_too=True)[:, np.newaxis]
    raise InputError(
        f"{name} must have {length} entries along its last axis, not the shape {array.shape}",
        "bad_dimension",
    )


def columns_beside(matrix: Array, name: str, array: Array) -> Array:
    """`columns` for the vectors that go with the rows of `matrix`, which may be a stack."""
    length = matrix.shape[-2]
    # With one row, (..., 1, 1) fits both layouts. If the array has the axes of `matrix @ x`, the other
    # reading would pair every matrix with every vector.
    if array.shape[-2:] == (length, 1) == (1, 1) and array.ndim >= max(matrix.ndim, 3):
        return array
    return columns(name, array, length)


def without_repeats(array: Array) -> Array:
    """Undoes `numpy.broadcast_to` on the leading axes, so that no matrix is copied many times."""
    return array[tuple(slice(None if stride else 1) for stride in array.strides[:-2])]


def leading_shape(arguments: dict[str, Array]) -> tuple[int, ...]:
    """That of a stack whose arguments each end in the two axes of a matrix."""
    shapes = {name: array.shape[:-2] for name, array in arguments.items() if array.ndim > 2}
    try:
        return np.broadcast_shapes(*shapes.values())
    except ValueError:
        listed = " and ".join(f"{name} {shape}" for name, shape in shapes.items())
        raise InputError(
            f"the leading axes of {listed} do not broadcast", "bad_dimension"
        ) from None
