"""What the Python package adds to the C call, and its speed beside cssrlib's mlambda.

Run `cargo build --release` first. The C call goes through ctypes with its arguments ready, and the
time of the same call refused at once is taken off.
"""

import ctypes
import timeit
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from cssrlib.mlambda import mlambda

import ilsq

LIBRARY = ctypes.CDLL(str(Path(__file__).resolve().parents[1] / "target/release/libilsq.so"))
CONTEXT = ctypes.c_void_p()
OUTPUTS = [np.zeros(1000) for _ in range(7)]


def microseconds(*calls: Callable[[], object], number: int = 20, rounds: int = 200) -> list[float]:
    """The least time of each call. They take turns, so that all meet the same noise."""
    turns = [[timeit.timeit(call, number=number) for call in calls] for _ in range(rounds)]
    return [1e6 * min(times) / number for times in zip(*turns)]


def beside_c(name: str, call: Callable[[], object], arguments: tuple[Any, ...]) -> list[float]:
    """The time of the C call, and what the package adds."""
    kept = [it if isinstance(it, int) else np.asfortranarray(it, float) for it in arguments]
    size, *rest = [ctypes.c_size_t(it if isinstance(it, int) else it.ctypes.data) for it in kept]
    direct = partial(getattr(LIBRARY, name), CONTEXT, size, *rest)
    refused = partial(getattr(LIBRARY, name), CONTEXT, ctypes.c_size_t(0), *rest)
    assert direct() == 0 and refused() < 0
    whole, through_ctypes, ctypes_alone = microseconds(call, direct, refused)
    return [through_ctypes - ctypes_alone, whole - through_ctypes + ctypes_alone]


def compare(n: int) -> None:
    rng = np.random.default_rng(n)
    geometry = rng.normal(size=(n, 3))
    # An easy epoch, since a small difference of two long times would be lost in their noise.
    w = 0.01 * geometry @ geometry.T + 0.0001 * (np.eye(n) + 1)
    x_hat = np.linalg.cholesky(w) @ rng.normal(size=n)
    b_hat, q_b, q_bx = np.zeros(3), np.eye(3), 0.1 * geometry.T
    a, lower, upper = rng.normal(size=(n, n)), np.zeros(n), np.full(n, 3.0)
    y = a @ rng.integers(0, 4, n) + 0.1 * rng.normal(size=n)
    x, norms, *more = OUTPUTS
    joint = n, w, n, x_hat, 3, b_hat, q_b, 3, q_bx, 3
    calls: dict[str, tuple[Callable[[], object], tuple[Any, ...]]] = {
        "solve_quadratic": (
            lambda: ilsq.solve_quadratic(w, x_hat, count=2),
            (n, w, n, x_hat, 2, x, norms),
        ),
        "solve_box": (
            lambda: ilsq.solve_box(a, y, 0, 3),
            (n, n, a, n, y, lower, upper, 1, x, norms),
        ),
        "resolve": (
            lambda: ilsq.resolve(w, x_hat, b_hat, q_b, q_bx),
            (*joint, norms, x, more[0], more[1], 3, *more[2:]),
        ),
    }
    for name, (call, arguments) in calls.items():
        in_c, added = beside_c(f"ilsq_{name}", call, arguments)
        print(f"| {name} | {n} | {in_c:.1f} | {added:.1f} | |")
    for armode in 1, 2:
        both = [partial(it, x_hat, w, armode=armode) for it in (ilsq.compat.mlambda, mlambda)]
        ours, theirs = microseconds(*both, number=5, rounds=5)
        print(f"| compat.mlambda, mode {armode} | {n} | | | {theirs / ours:.0f} |")


if __name__ == "__main__":
    assert LIBRARY.ilsq_context_create(ctypes.c_size_t(0), ctypes.byref(CONTEXT)) == 0
    print("| call | n | C µs | added µs | times cssrlib's speed |")
    print("| --- | --- | --- | --- | --- |")
    for size in 6, 14, 36:
        compare(size)
