"""Solves one box-constrained problem with SCIP, on one thread.

Reads m, n, A by columns, y and the bounds from standard input. Prints the objective of the best point,
the seconds that the solve took, and 1 if the point was proved optimal.
"""

import math
import sys

from pyscipopt import Model, quicksum

TIME_LIMIT = 60


def main() -> None:
    numbers = map(float, sys.stdin.read().split())
    m, n = int(next(numbers)), int(next(numbers))
    columns = [[next(numbers) for _ in range(m)] for _ in range(n)]
    y, lower, upper = ([next(numbers) for _ in range(size)] for size in (m, n, n))

    model = Model()
    model.hideOutput()
    model.setParams({"limits/time": TIME_LIMIT, "lp/threads": 1})
    x = [
        model.addVar(vtype="I", lb=low, ub=None if math.isinf(high) else high)
        for low, high in zip(lower, upper, strict=True)
    ]
    residuals = [model.addVar(lb=None) for _ in y]
    for i, residual in enumerate(residuals):
        model.addCons(residual + quicksum(columns[j][i] * x[j] for j in range(n)) == y[i])
    # One term for each row gives SCIP far tighter cuts than one bound on the whole sum.
    squares = [model.addVar(obj=1) for _ in y]
    for residual, square in zip(residuals, squares, strict=True):
        model.addCons(residual * residual <= square)
    model.optimize()

    objective = math.inf
    if model.getNSols() > 0:
        best = [round(model.getVal(unknown)) for unknown in x]
        fitted = (sum(columns[j][i] * best[j] for j in range(n)) for i in range(m))
        objective = sum((value - fit) ** 2 for value, fit in zip(y, fitted, strict=True))
    print(objective, model.getSolvingTime(), int(model.getStatus() == "optimal"))


if __name__ == "__main__":
    main()
