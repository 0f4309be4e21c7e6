"""Lays a complex problem out as a real one of twice the size, each real part before its imaginary."""

import numpy as np

from ._arguments import Array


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
    return real_vector(bounds) if bounds.dtype.kind == "c" else bounds.repeat(2)
