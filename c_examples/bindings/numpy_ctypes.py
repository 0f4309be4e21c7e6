"""Calls ilsq on NumPy arrays: python3 numpy_ctypes.py PATH/TO/libilsq.so"""

import ctypes
import sys

import numpy as np
import numpy.typing as npt

Array = npt.NDArray[np.float64]


def load(path: str) -> ctypes.CDLL:
    library = ctypes.CDLL(path)
    size = ctypes.c_size_t
    array = np.ctypeslib.ndpointer(np.float64, flags="F_CONTIGUOUS")
    library.ilsq_solve_quadratic.argtypes = [
        ctypes.c_void_p, size, array, size, array, size, array, array
    ]  # fmt: skip
    library.ilsq_solve_quadratic.restype = ctypes.c_int32
    library.ilsq_status_text.argtypes = [ctypes.c_int32]
    library.ilsq_status_text.restype = ctypes.c_char_p
    return library


def solve_quadratic(
    library: ctypes.CDLL, w: npt.ArrayLike, x_hat: npt.ArrayLike, count: int
) -> tuple[Array, Array]:
    """The `count` best integer vectors, as columns, and their squared norms."""
    covariance = np.asfortranarray(w, dtype=np.float64)
    estimate = np.asfortranarray(x_hat, dtype=np.float64).ravel()
    n = estimate.size
    if covariance.shape != (n, n):
        raise ValueError(f"w must be {n} by {n}")
    x, sq_norms = np.empty((n, count), order="F"), np.empty(count)
    status = library.ilsq_solve_quadratic(None, n, covariance, n, estimate, count, x, sq_norms)
    if status != 0:
        raise RuntimeError(library.ilsq_status_text(status).decode())
    return x, sq_norms


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    w = [[6.290, 5.978, 0.544], [5.978, 6.292, 2.340], [0.544, 2.340, 6.288]]
    x, sq_norms = solve_quadratic(load(sys.argv[1]), w, [5.45, 3.10, 2.97], 2)
    print("best:", *x[:, 0].astype(int))
    print(f"ratio: {sq_norms[1] / sq_norms[0]:.2f}")


if __name__ == "__main__":
    main()
