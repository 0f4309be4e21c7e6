"""Times LAPACK's Cholesky factorization, on one thread, of the square matrix of doubles in a file."""

import math
import os
import sys
import time

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
from scipy.linalg.lapack import dpotrf


def main() -> None:
    entries = np.fromfile(sys.argv[1])
    matrix = entries.reshape(math.isqrt(entries.size), -1)
    seconds = []
    for _ in range(3):
        copy = np.array(matrix, order="F")
        start = time.perf_counter()
        _, status = dpotrf(copy, lower=True, clean=False, overwrite_a=True)
        seconds.append(time.perf_counter() - start)
        if status != 0:
            sys.exit("The matrix is not positive definite.")
    print(sorted(seconds)[1])


if __name__ == "__main__":
    main()
