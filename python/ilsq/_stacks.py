"""Hands a stack of problems to the compiled module, and tells how each ended."""

import math
import warnings
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._arguments import Array
from ._errors import InputError
from ._gaussian import halve_index, in_callers_indices
from ._records import Answers, Settings, Stacked
from ._results import Outcome, PerProblem, UnprovedWarning, outcome_of
from ._shapes import leading_shape, without_repeats

_Result = TypeVar("_Result", bound=PerProblem)

_MATRICES = {"w", "a", "b", "h"}
_PROVED = {"ok", "fewer_points"}
# The library's limit. It is checked here too, before memory is asked for.
_MOST_POINTS = 2**31 - 1


@dataclass(slots=True)
class Solved:
    """A stack's results, in the real form, with its leading axes."""

    answers: Answers
    nodes: int
    names: list[str]
    """The statuses that `answers.codes` stand for."""
    refusal: tuple[int, InputError] | None
    """The first problem that was refused, counted in C order, and its error."""

    def refuse(self, problems: NDArray[np.bool_], error: InputError) -> None:
        """Refuses more problems, for an argument that the library did not see."""
        self.answers.codes[problems] = len(self.names)
        self.answers.reals[problems] = np.nan
        self.names.append(error.cause)
        first = int(problems.argmax())
        if self.refusal is None or first <= self.refusal[0]:
            self.refusal = first, error

    @property
    def outcome(self) -> Outcome:
        return Outcome.OK if len(self.names) == 1 else Outcome.NOT_ALL_OK

    def concluded(self, result: _Result, depth: int) -> _Result:
        """`result` with its outcomes, after a warning as from `outcome_of` if any is unproved."""
        codes = self.answers.codes
        if codes.ndim == 0:
            if self.refusal is not None:
                raise self.refusal[1]
            result.outcome = outcome_of(self.names[codes.item()], depth + 1)
            return result
        result._outcomes = np.array(self.names, object).take(codes)
        if not _PROVED.issuperset(self.names):
            warnings.warn(self._summary(), UnprovedWarning, stacklevel=depth + 2)
        return result

    def _summary(self) -> str:
        codes = self.answers.codes
        counts = zip(self.names, np.bincount(codes.ravel()))
        listed = ", ".join(f"{many} {name}" for name, many in counts if many and name != "ok")
        text = f"of {codes.size} problems some are unproved or refused ({listed}); see outcomes"
        if self.refusal is None:
            return text
        place = [int(it) for it in np.unravel_index(self.refusal[0], codes.shape)]
        return f"{text}. The first refused is {place}: {self.refusal[1]}"


def solve(
    arguments: dict[str, Array],
    is_complex: bool,
    settings: Settings,
    *,
    count: int = 1,
    soft: tuple[list[int], float] | None = None,
    has_float_points: bool = False,
) -> Solved:
    """Solves the problem form that has these `arguments`, each of shape (..., rows, columns).

    The vectors are in the real form already. With `soft`, the sets and the clip, `reals` gets the
    cost of each unknown and set, and there are no points.
    """
    if count > _MOST_POINTS:
        raise InputError("count is too large", "size_overflow")
    shape = leading_shape(arguments)
    stacked = [_stacked(name, array, shape, is_complex) for name, array in arguments.items()]
    first, second = stacked[0].columns, stacked[1].columns
    n, reals = (second, (count, first)) if "b" in arguments else (first, (0, 0))
    if soft is not None:
        count, reals = 0, (n, len(soft[0]))
    answers = Answers(
        np.empty((*shape, count, n), np.int64),
        has_float_points,
        np.empty((*shape, count)),
        np.empty((*shape, *reals)),
        np.zeros(shape, np.uint8),
    )
    it = in_callers_indices(_native.solve_stack, is_complex)(
        stacked, count, soft, answers, settings
    )
    refusal = it.refusal
    if is_complex and refusal is not None:
        halve_index(refusal[1])
    return Solved(answers, it.nodes, it.names, refusal)


def _stacked(name: str, array: Array, shape: tuple[int, ...], is_complex: bool) -> Stacked:
    is_shared, is_complex = array.ndim == 2, is_complex and name in _MATRICES
    array = without_repeats(array)
    lengths = (1,) * (len(shape) + 2 - array.ndim) + array.shape[:-2]
    steps = [0 if it == 1 else math.prod(lengths[axis + 1 :]) for axis, it in enumerate(lengths)]
    dtype = np.complex128 if is_complex else np.float64
    doubles = np.require(array, dtype, ["C", "A", "E"]).view(np.float64)
    rows, columns = ((1 + is_complex) * size for size in array.shape[-2:])
    return Stacked(doubles, name, rows, columns, is_complex, is_shared, list(zip(shape, steps)))
