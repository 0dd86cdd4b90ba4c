"""The reference problems, and the time of their first solution."""

import json
import re
from pathlib import Path

import mpmath

from benchmarks.timing import NoResult, first_time, require
from intdiffalg import boundary_problem

REFERENCE = Path(__file__).parent.parent / "tests" / "data" / "problems.jsonl"
CONSTANT_GROUPS = ("constant", "algebraic", "conditions")
DIGITS = 30

# Problems of the same kinds as the reference problems, with other roots, right sides and right ends.
WARM_UP = [
    "u'' = x^3; u(0) = 4; u(7) = 5",
    "u'' + 12*u' + 35*u = x^2 + exp(9*x); u(0) = 4; u(7) = 5",
    "u'' + 49*u = x*cos(11*x); u(0) = 4; u(7) = 5",
    "u'' - 13*u = 3; u(0) = 4; u(7) = 5",
    "u''' - 81*u' = 3; u(0) = 4; u'(0) + 5*u(7*pi) = 0; integral(t*u(t), t, 0, 7) = 5",
]


def cases(*groups):
    everything = map(json.loads, REFERENCE.read_text().splitlines())
    return [case for case in everything if not groups or case["group"] in groups]


def equations(text):
    """Return both sides of the differential equation and then of each condition, for the translations to the peers."""
    return [clause.split("=") for clause in text.split(";") if "<" not in clause]


def with_derivatives(side, anywhere, at_point):
    """Rewrite ``u''`` by ``anywhere`` and ``u''(`` by ``at_point``, which are formats that take the order."""
    return re.sub(r"\bu('*)(\(?)", lambda found: (at_point if found[2] else anywhere).format(len(found[1])), side)


def require_close(found, wanted):
    with mpmath.workdps(DIGITS + 10):
        found, wanted = (mpmath.mpc(*z) if isinstance(z, list) else mpmath.mpmathify(z) for z in (found, wanted))
        require(abs(found - wanted) <= abs(wanted) / 10 ** (DIGITS - 5))


def solve(text):
    return boundary_problem(text).solve()


def warm_up():
    for text in WARM_UP:
        solve(text)


def first_solve(case, examine=lambda solution: None):
    """Time the way from text to solution. The finding is what ``examine`` says of the solution."""

    def check(solution):
        for name, values in case["solution"].items():
            u = solution[name] if isinstance(solution, dict) else solution
            u = u.subs(**case["parameters"]) if "parameters" in case else u
            for point, value in zip(case["points"], values, strict=True):
                require_close(u(point).n(digits=DIGITS), value)
        return examine(solution)

    try:
        return first_time(lambda: solve(case["problem"]), check, warm_up)
    except NoResult as reason:
        raise NoResult(f"{case['id']}: {reason}") from None
