"""Solves a model of `make bench` with heyoka, and prints its end state and the CPU time.

    heyoka_peer.py MODEL T_END TOLERANCE

The tolerance 0 asks for a reference, in extended precision. The time leaves out the compiling.
"""

import sys
import time
from collections.abc import Callable
from typing import Any

import heyoka
import numpy

Number = Callable[[float], Any]
Model = tuple[list[tuple[Any, Any]], list[float]]


def rosenzweig_macarthur(number: Number) -> Model:
    """The equations and the start of rosenzweig-macarthur in jobs.sh."""
    x, y = heyoka.make_vars("x", "y")
    k, m = number(4), number(0.4)
    return [(x, x * (1 - x / k - y / (1 + x))), (y, y * (x / (1 + x) - m))], [0.7, 0.6]


def hastings_powell(number: Number) -> Model:
    """Likewise for the food chain, at a b1 that gives a cycle."""
    x, y, z = heyoka.make_vars("x", "y", "z")
    a1, b1, a2, b2, d1, d2 = map(number, (5, 2.2, 0.1, 2, 0.4, 0.01))
    grazing = a1 * x * y / (1 + b1 * x)
    hunting = a2 * y * z / (1 + b2 * y)
    rates = [(x, x * (1 - x) - grazing), (y, grazing - hunting - d1 * y), (z, hunting - d2 * z)]
    return rates, [0.8, 0.2, 8]


def main(name: str, t_end: float, tolerance: float) -> None:
    """Prints rows key,value, as predprey does."""
    number: Any = float if tolerance > 0 else numpy.longdouble
    models = {"rosenzweig-macarthur": rosenzweig_macarthur, "hastings-powell": hastings_powell}
    rates, start = models[name](number)
    solver = heyoka.taylor_adaptive(
        rates, [number(value) for value in start], tol=number(tolerance), fp_type=number
    )
    began = time.process_time()
    solver.propagate_until(number(t_end))
    print(f"seconds,{time.process_time() - began}")
    print(f"version,{heyoka.__version__}")
    for variable, value in zip("xyz", solver.state):
        print(f"final_{variable},{float(value)!r}")


if __name__ == "__main__":
    main(sys.argv[1], float(sys.argv[2]), float(sys.argv[3]))
