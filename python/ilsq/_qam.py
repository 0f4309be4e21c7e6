"""Square QAM constellations. Each axis has the same amplitudes and the same labels."""

import functools
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arguments import integer, real, vector
from ._errors import InputError

_ORDERS = (4, 16, 64, 256, 1024)


@dataclass(frozen=True, slots=True)
class Constellation:
    """Symbol `levels * i + q` has the amplitudes i and q, counted upwards on the two axes."""

    levels: int
    spacing: float
    """The distance between neighbours."""
    symbols: NDArray[np.complex128]
    """A last, extra entry of NaN stands for no symbol."""
    bits: NDArray[np.int8]
    """One row for each symbol, in which the axes take turns. The extra row is of -1."""
    sets: list[int]
    """For each bit of an axis, the amplitudes that have it clear, and then those that have it set."""


def constellation(order: int, labels: ArrayLike | None, scale: float | None) -> Constellation:
    order = integer("order", order)
    if order not in _ORDERS:
        raise InputError(f"order must be one of {_ORDERS}, not {order}")
    levels = math.isqrt(order)
    scale = math.sqrt(1.5 / (order - 1)) if scale is None else real("scale", scale)
    if not 1e-100 <= scale <= 1e100:
        raise InputError(f"scale must be from 1e-100 to 1e100, not {scale}")
    if labels is None:
        # 3GPP's labels are the reflected Gray code with every bit inverted.
        return _tabulated(tuple(it ^ it >> 1 ^ levels - 1 for it in range(levels)), scale)
    given = vector("labels", labels, levels).tolist()
    if sorted(given) != list(range(levels)):
        raise InputError(f"labels must hold each of 0 to {levels - 1} once")
    return _tabulated(tuple(map(int, given)), scale)


@functools.lru_cache(maxsize=16)
def _tabulated(labels: tuple[int, ...], scale: float) -> Constellation:
    levels = len(labels)
    amplitudes = scale * np.arange(1 - levels, levels, 2)
    of_axis = np.array(labels)[:, np.newaxis] >> np.arange(levels.bit_length() - 1)[::-1] & 1
    i, q = np.divmod(np.arange(levels**2), levels)
    bits = np.stack([of_axis[i], of_axis[q]], axis=-1).reshape(levels**2, -1)
    return Constellation(
        levels,
        2 * scale,
        np.append(amplitudes[i] + 1j * amplitudes[q], complex(np.nan, np.nan)),
        np.vstack([bits, np.full_like(bits[0], -1)]).astype(np.int8),
        [
            sum(1 << k for k in range(levels) if column[k] == bit)
            for column in of_axis.T
            for bit in (0, 1)
        ],
    )
