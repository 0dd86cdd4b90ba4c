"""Ten thousand different problems in one process."""

import multiprocessing
from statistics import mean
from time import thread_time

from benchmarks import problems
from benchmarks.report import Row, duration
from benchmarks.timing import peak_megabytes, require
from intdiffalg import boundary_problem

COUNT, BATCH, TURN = 10_000, 1_000, 50
PRINTED = 7
"""One solution in so many is printed too."""
MOST_SLOWDOWN, MOST_MEGABYTES = 1.2, 2

# Each number gives new roots, points or names, and so new entries for every cache.
KINDS = [
    "u'' - {n}*u = x; u(0) = 0; u(1) = 1",
    "u'' + u' + {n}*u = exp(x/{n}); u(0) = 1; u'(1) = 0",
    "u'' + u = sin({n}*x); u(0) = 0; u(1 + 1/{n}) = 0",
    "u'' + k{n}^2*u = 1; u(0) = 0; u(L{n}) = 0",
    "u''' + u' + {n}*u = 1; u(0) = 0; u'(0) = 0; u(1) = 0",
    "u'' = dirac(x - 1/{n}); u(0) = 0; u(1) = 0",
    "u' - u = 1; integral(exp(t/{n})*u(t), t, 0, 1) = 1",
    "u''(t{n}) = t{n}; u(0) = 0; u(1) = 0",
    "x^2*u'' + x*u' - u = {n}; u(1) = 0; u({n}) = 0",
    "u' = v; v' = {n}*u + 1; u(0) = 0; v(1) = 0",
]


def seconds_each(first, count):
    """Solve and check the problems with these numbers, and return the mean time without the checks."""
    seconds = 0
    for n in range(first, first + count):
        start = thread_time()
        problem = boundary_problem(KINDS[n % len(KINDS)].format(n=n))
        solution = problem.solve()
        if n % PRINTED == 0:
            str(solution)
        seconds += thread_time() - start
        require(problem.verify())
    return seconds / count


def run():
    problems.warm_up()
    seconds_each(100, 100)
    with multiprocessing.get_context("fork").Pool(1) as unworn:
        seconds_each(COUNT, COUNT // 2)
        halfway = peak_megabytes()
        seconds_each(COUNT + COUNT // 2, COUNT // 2 - BATCH)
        # The two processes take turns, so that a change in the machine's speed meets both.
        turns = [
            (seconds_each(first, TURN), unworn.apply(seconds_each, (first, TURN)))
            for first in range(2 * COUNT - BATCH, 2 * COUNT, TURN)
        ]
    worn, fresh = map(mean, zip(*turns, strict=True))
    megabytes = peak_megabytes()
    yield Row(
        f"The last {BATCH:,} of {COUNT:,} problems",
        f"{duration(worn)} each",
        f"a new process, {duration(fresh)}",
        f"within {MOST_SLOWDOWN} times",
        worn <= MOST_SLOWDOWN * fresh,
    )
    yield Row(
        f"Memory after {COUNT:,} problems",
        f"{megabytes:.1f} MB",
        f"halfway, {halfway:.1f} MB",
        f"within {MOST_MEGABYTES} MB",
        megabytes - halfway <= MOST_MEGABYTES,
    )
