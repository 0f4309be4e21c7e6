"""What the Python package adds to the C call, and its speed beside cssrlib's mlambda.

Run `cargo build --release` first. The C call goes through ctypes with its arguments ready, and the
time of the same call refused at once is taken off. For a stack, the C call gets the real form of the
same problems, ready in its own layout.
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
PROBLEMS = 10**4
OUTPUTS = [np.zeros(1000) for _ in range(7)]


def microseconds(*calls: Callable[[], object], number: int = 20, rounds: int = 200) -> list[float]:
    """The least time of each call. They take turns, so that all meet the same noise."""
    turns = [[timeit.timeit(call, number=number) for call in calls] for _ in range(rounds)]
    return [1e6 * min(times) / number for times in zip(*turns)]


def c_call(name: str, arguments: tuple[Any, ...]) -> Callable[[], int]:
    """A batch call with its arguments ready. Each array is in C order, so a matrix is transposed."""
    kinds = {int: ctypes.c_size_t, float: ctypes.c_double}
    ready = [
        np.ascontiguousarray(it).ctypes if isinstance(it, np.ndarray) else kinds[type(it)](it)
        for it in arguments
    ]
    return partial(getattr(LIBRARY, f"ilsq_{name}"), CONTEXT, *ready)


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


def time_stack(title: str, call: Callable[[], object], direct: Callable[[], int]) -> None:
    assert direct() == 0
    whole, in_c = microseconds(call, direct, number=1, rounds=15)
    print(f"| {title} | {in_c / PROBLEMS:.3f} | {whole / PROBLEMS:.3f} | {whole / in_c:.2f} |")


def compare_links() -> None:
    """4 by 4 antennas with 16-QAM at 20 dB, and an H for each problem."""
    rng, variance, scale = np.random.default_rng(1), 0.04, 10**-0.5
    h = rng.normal(size=(PROBLEMS, 4, 8)).view(complex) / 2**0.5
    sent = ilsq.mimo.modulate(rng.integers(0, 2, (PROBLEMS, 4, 4)), 16)
    noise = rng.normal(size=(PROBLEMS, 8)).view(complex) * (variance / 2) ** 0.5
    y = (h @ sent[..., np.newaxis])[..., 0] + noise
    a = 2 * scale * (np.kron(h.real, np.eye(2)) + np.kron(h.imag, [[0, -1], [1, 0]]))
    shifted = (y + scale * (3 + 3j) * h.sum(axis=-1)).view(float)
    boxes = 8, 8, PROBLEMS, a.swapaxes(1, 2), 8, 64, shifted, 8, np.zeros(8), np.full(8, 3.0)
    x, costs, statuses = np.zeros(8 * PROBLEMS), np.zeros(32 * PROBLEMS), np.zeros(PROBLEMS, "i4")
    sets = np.array([0b1100, 0b0011, 0b0110, 0b1001], np.uint32)
    hard = c_call("solve_box_batch", (*boxes, x, costs, statuses))
    soft = c_call("box_costs_batch", (*boxes, 4, sets, np.inf, costs, statuses))
    time_stack("solve_box, 4×4 16-QAM", lambda: ilsq.solve_box(a, shifted, 0, 3), hard)
    time_stack("mimo.detect", lambda: ilsq.mimo.detect(h, y, 16), hard)
    time_stack("mimo.llr", lambda: ilsq.mimo.llr(h, y, 16, variance), soft)


def compare_one_w(n: int) -> None:
    rng = np.random.default_rng(n)
    geometry = rng.normal(size=(n, 3))
    w = geometry @ geometry.T + 0.01 * (np.eye(n) + 1)
    x_hat = rng.normal(size=(PROBLEMS, n)) @ np.linalg.cholesky(w).T
    outputs = np.zeros(2 * n * PROBLEMS), np.zeros(2 * PROBLEMS), np.zeros(PROBLEMS, "i4")
    direct = c_call("solve_quadratic_batch", (n, PROBLEMS, w, n, x_hat, n, 2, *outputs))
    call = partial(ilsq.solve_quadratic, w, x_hat, count=2)
    time_stack(f"solve_quadratic, one W, n = {n}", call, direct)


if __name__ == "__main__":
    assert LIBRARY.ilsq_context_create(ctypes.c_size_t(0), ctypes.byref(CONTEXT)) == 0
    print("| call | n | C µs | added µs | times cssrlib's speed |")
    print("| --- | --- | --- | --- | --- |")
    for size in 6, 14, 36:
        compare(size)
    print(f"\n| stack of {PROBLEMS} | C µs a problem | Python µs | ratio |")
    print("| --- | --- | --- | --- |")
    compare_links()
    for size in 7, 20:
        compare_one_w(size)
