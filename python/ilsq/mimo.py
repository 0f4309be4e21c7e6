"""Maximum-likelihood detection and exact max-log soft output for y = H s + noise, with square QAM.

Symbols have unit mean energy and the Gray labels of 3GPP TS 38.211, section 5.1, unless `scale` or
`labels` say otherwise. The bits of a symbol lie along the last axis, in 3GPP's order: the even ones
label the real part, and the odd ones the imaginary part.
"""

# This keeps the signatures that help() shows short.
from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments, _gaussian, _labels, _qam, _records, _results, _shapes, _stacks
from ._errors import InputError

__all__ = ["Detection", "SoftBits", "detect", "llr", "modulate"]


@dataclass(eq=False, slots=True)
class Detection(_results.PerProblem):
    """The most likely symbols. A problem that was refused or not reached has NaN, and bits of -1."""

    symbols: NDArray[np.complex128]
    """Of shape (..., n), for n transmit antennas."""
    bits: NDArray[np.int8]
    """Of shape (..., n, log2(order))."""
    outcome: _results.Outcome


@dataclass(eq=False, slots=True)
class SoftBits(_results.PerProblem):
    """How likely each bit is. A problem that was refused or not reached has NaN."""

    llr: NDArray[np.float64]
    """log(P(bit = 0) / P(bit = 1)), so positive means 0. Of shape (..., n, log2(order))."""
    outcome: _results.Outcome


def modulate(
    bits: ArrayLike, order: int, *, labels: ArrayLike | None = None, scale: float | None = None
) -> NDArray[np.complex128]:
    """The symbols of `bits`, whose last axis has the log2(order) bits of one symbol.

    `order` is 4, 16, 64, 256 or 1024. An axis has the amplitudes ±1, ±3 and so on, times `scale`.
    `labels` has one integer for each amplitude, from the lowest up, whose highest bit comes first.
    """
    qam = _qam.constellation(order, labels, scale)
    given, width = _arguments.numbers("bits", bits), qam.bits.shape[1]
    if given.shape[-1:] != (width,):
        raise InputError(
            f"bits must have {width} entries along its last axis, not the shape {given.shape}",
            "bad_dimension",
        )
    if not np.all((given == 0) | (given == 1)):
        raise InputError("bits must be 0 or 1")
    weights = 2 ** np.arange(width)
    by_label = qam.symbols[np.argsort(qam.bits[:-1] @ weights)]
    return np.asarray(by_label[given.astype(np.intp) @ weights])


def detect(
    h: ArrayLike,
    y: ArrayLike,
    order: int,
    *,
    labels: ArrayLike | None = None,
    scale: float | None = None,
    node_limit: int | None = None,
    time_limit: float | None = None,
    progress: _records.Progress | None = None,
) -> Detection:
    """The symbols s with the least `norm(y - h @ s)`, and their bits.

    `h` has the shape (..., m, n), of any rank, and `y` (..., m) or (..., m, 1). Their leading axes
    broadcast. `order`, `labels` and `scale` are those of `modulate`, and the other keywords those of
    `ilsq.solve_quadratic`.
    """
    chosen = _arguments.settings(node_limit, time_limit, progress)
    qam = _qam.constellation(order, labels, scale)
    solved = _stacks.solve(_as_box(h, y, qam), True, chosen)
    x = solved.answers.points[..., 0, :]
    index = qam.levels * x[..., 0::2] + x[..., 1::2] + (qam.levels + 1) * qam.levels // 2
    if solved.outcome != "ok":
        index[x[..., 0::2] < -qam.levels] = -1
    found = Detection(qam.symbols.take(index), qam.bits.take(index, axis=0), solved.outcome)
    return solved.concluded(found, 1)


def llr(
    h: ArrayLike,
    y: ArrayLike,
    order: int,
    noise_variance: ArrayLike,
    clip: float = math.inf,
    *,
    labels: ArrayLike | None = None,
    scale: float | None = None,
    node_limit: int | None = None,
    time_limit: float | None = None,
    progress: _records.Progress | None = None,
) -> SoftBits:
    """Each bit's max-log ratio log(P(bit = 0) / P(bit = 1)), limited to ±`clip`.

    That is the least `norm(y - h @ s) ** 2` with the bit set, less the least with it clear, over
    `noise_variance`. This is the variance of one complex entry of the noise: one number, or an array
    that broadcasts to the leading axes. A small `clip` saves time. The rest is as in `detect`.
    """
    chosen = _arguments.settings(node_limit, time_limit, progress)
    qam, clip = _qam.constellation(order, labels, scale), _arguments.real("clip", clip)
    if not clip >= 0:
        raise InputError(f"clip must be zero or more, not {clip}")
    _labels.check_stack_labels({"y": y}, {"noise_variance": noise_variance})
    arguments = _as_box(h, y, qam)
    shape = _shapes.leading_shape(arguments)
    variance, is_valid = _variances(noise_variance, shape)
    # The library takes one clip, so it gets the widest.
    widest = float(variance.max(initial=math.ulp(0), where=is_valid))
    soft = qam.sets, _with_margin(clip * widest / qam.spacing**2, arguments["y"])
    solved = _stacks.solve(arguments, True, chosen, soft=soft)
    if math.prod(shape) > 0 and not is_valid.all():
        solved.refuse(np.broadcast_to(~is_valid, shape), _bad_variance())

    n, width = arguments["h"].shape[-1], qam.bits.shape[1]
    costs = solved.answers.reals.reshape(*shape, n, 2, width // 2, 2)
    with np.errstate(all="ignore"):
        gaps = (costs[..., 1] - costs[..., 0]).swapaxes(-1, -2).reshape(*shape, n, width)
        ratios = gaps * qam.spacing**2 / variance[..., np.newaxis, np.newaxis]
    return solved.concluded(SoftBits(ratios.clip(-clip, clip, out=ratios), solved.outcome), 1)


def _as_box(h: ArrayLike, y: ArrayLike, qam: _qam.Constellation) -> dict[str, _arguments.Array]:
    """The problem in the Gaussian integers x, for s = spacing * (x + (1 + 1j) / 2).

    It is divided by the spacing, so that `h` serves as it is and needs no copy.
    """
    _labels.check_labels(rows={"h": h}, entries={"y": y})
    h = _shapes.matrices("h", _arguments.numbers("h", h, complex_too=True))
    y = _shapes.columns_beside(h, "y", _arguments.numbers("y", y, complex_too=True))
    _shapes.leading_shape({"h": h, "y": y})
    n = h.shape[-1]
    # The library refuses each problem that is not finite, by name.
    with np.errstate(all="ignore"):
        offset = np.einsum("...j->...", _shapes.without_repeats(h)) * (0.5 + 0.5j)
        centred = y[..., 0] * (1 / qam.spacing) - offset
    return {
        "h": h,
        "y": _gaussian.real_vector(centred)[..., np.newaxis],
        "lower": np.full((2 * n, 1), -qam.levels / 2),
        "upper": np.full((2 * n, 1), qam.levels / 2 - 1),
    }


def _with_margin(cost_clip: float, y: _arguments.Array) -> float:
    """The library adds its clip to the least cost, and that sum must not round any of it away.

    The box holds x = 0, so no least cost is above the squared norm of its `y`.
    """
    if cost_clip == math.inf:
        return cost_clip
    with np.errstate(all="ignore"):
        sq_norms = np.einsum("...ij,...ij->...", y, y)
    largest = float(np.max(sq_norms, initial=0, where=np.isfinite(sq_norms)))
    return cost_clip * (1 + 1e-9) + 1e-12 * largest


def _variances(
    value: ArrayLike, shape: tuple[int, ...]
) -> tuple[NDArray[np.float64], NDArray[np.bool_]]:
    """The noise variances of a stack of this `shape`, and which of them can be used."""
    variance = _arguments.numbers("noise_variance", value)
    if variance.size == 1:
        variance = variance.reshape(())
    try:
        np.broadcast_to(variance, shape)
    except ValueError:
        raise InputError(
            f"noise_variance must be one number or broadcast to the leading axes {shape},"
            f" not have the shape {variance.shape}",
            "bad_dimension",
        ) from None
    is_valid = np.asarray((variance > 0) & (variance < math.inf))
    if variance.ndim == 0 and not is_valid:
        raise _bad_variance()
    return variance, is_valid


def _bad_variance() -> InputError:
    return InputError("noise_variance must be positive and finite")
