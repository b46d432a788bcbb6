"""Solves the trend problem with HiGHS, and prints the median milliseconds of three runs and the optimum.

usage: highs.py PERIOD LAMBDA1 LAMBDA2 < seasonal differences, one a line

HiGHS gets the sparse dual, with one equation for each bucket, rather than the paper's far larger linear programme.
"""

import statistics
import sys
import time

import numpy
import scipy.optimize
import scipy.sparse


def main(period: int, lambda1: float, lambda2: float) -> None:
    differences = numpy.loadtxt(sys.stdin)
    size = len(differences) + period
    stencils = [([-1, 1], [0, period]), ([-lambda1, lambda1], [0, 1]), ([lambda2, -2 * lambda2, lambda2], [0, 1, 2])]
    blocks = [scipy.sparse.diags(w, at, shape=(size - at[-1], size), dtype=float) for w, at in stencils]
    equations = scipy.sparse.hstack([block.T for block in blocks], format="csc")
    cost = numpy.zeros(equations.shape[1])
    cost[: len(differences)] = -differences
    seconds = []
    for _ in range(3):
        start = time.perf_counter()
        result = scipy.optimize.linprog(cost, A_eq=equations, b_eq=numpy.zeros(size), bounds=(-1, 1), method="highs-ipm")
        seconds.append(time.perf_counter() - start)
        if not result.success:
            sys.exit(result.message)
    print(1000 * statistics.median(seconds), -result.fun, sep="\n")


if __name__ == "__main__":
    main(int(sys.argv[1]), float(sys.argv[2]), float(sys.argv[3]))
