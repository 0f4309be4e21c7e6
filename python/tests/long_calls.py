"""Calls that would run for minutes or years. As a script, it makes the one that is named."""

import signal
import sys
import threading

import numpy as np
from problems import noise

import ilsq

rng = np.random.default_rng(1)
A, Y = noise(rng, (103, 100)), 30 * noise(rng, 103)
W, X_HAT = np.linalg.inv(A.T @ A), np.linalg.lstsq(A, Y, rcond=None)[0]
H = noise(rng, (60, 60), True)
ENDLESS = {"node_limit": 2**62}


def many(*shape):
    """Two arguments with 200,000 problems between them, which take little memory."""
    return noise(rng, (200, 1, *shape), True), 3 * noise(rng, (1000, shape[0]), True)


SEARCHES = {
    "quadratic": lambda **it: ilsq.solve_quadratic(W, X_HAT, **ENDLESS, **it),
    "standard": lambda **it: ilsq.solve_standard(A, Y, **ENDLESS, **it),
    "box": lambda **it: ilsq.solve_box(A, Y, -99, 99, **ENDLESS, **it),
    "ellipsoid": lambda **it: ilsq.solve_ellipsoid(A, Y, 1e4, **ENDLESS, **it),
    "mixed": lambda **it: ilsq.solve_mixed(A[:, :1], A[:, 1:], Y, **ENDLESS, **it),
}
OTHERS = {
    "estimate": lambda **it: ilsq.estimate(
        W, X_HAT, "partial", min_success_rate=0, **ENDLESS, **it
    ),
    "resolve": lambda **it: ilsq.resolve(W / 100, X_HAT, **ENDLESS, **it),
    "detect": lambda **it: ilsq.mimo.detect(H, Y[:60] / 9, 1024, **ENDLESS, **it),
    "llr": lambda **it: ilsq.mimo.llr(H, Y[:60] / 9, 16, 1, **ENDLESS, **it),
}
STACKS = {
    "one w": lambda **it: ilsq.solve_quadratic(W, [X_HAT] * 20, **ENDLESS, **it),
    "short calls": lambda **it: ilsq.solve_standard(*many(80, 10), **it),
    "soft batch": lambda **it: ilsq.mimo.llr(*many(4, 4), 256, 1, **ENDLESS, **it),
}
CALLS = SEARCHES | OTHERS | STACKS


def announce_from_within(name):
    """Prints a line once the compiled call has released the interpreter lock."""
    is_inside = threading.Event()
    threading.Thread(target=lambda: is_inside.wait() and print("inside", flush=True)).start()
    # With no forced switches, the other thread runs only when this one gives up the lock.
    sys.setswitchinterval(1000)

    def on_event(_frame, event, function):
        if event == "c_call" and function is getattr(ilsq._native, function.__name__, None):
            is_inside.set()

    sys.setprofile(on_event)
    try:
        CALLS[name]()
    except KeyboardInterrupt as interrupt:
        frame = interrupt.__traceback__
        while frame.tb_next:
            frame = frame.tb_next
        print("interrupted in", frame.tb_frame.f_globals["__package__"])


if __name__ == "__main__":
    # A process that was started in the background inherits an ignored SIGINT.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    announce_from_within(sys.argv[1])
