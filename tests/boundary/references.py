"""Comparisons with numbers that were found without the package."""

import json
from pathlib import Path

import mpmath

from intdiffalg import boundary_problem

_CASES = [json.loads(line) for line in (Path(__file__).parents[1] / "data/problems.jsonl").read_text().splitlines()]


def reference_cases(*groups):
    return [case for case in _CASES if case["group"] in groups]


def is_close(found, wanted, digits=25):
    with mpmath.workdps(40):
        wanted = mpmath.mpc(*wanted) if isinstance(wanted, list) else mpmath.mpmathify(wanted)
        return abs(found.n(digits=30) - wanted) <= 10.0**-digits * max(1, abs(wanted))


def check_reference(case):
    problem = boundary_problem(case["problem"])
    solution = problem.solve()
    for name, values in case["solution"].items():
        u = solution[name] if isinstance(solution, dict) else solution
        for point, value in zip(case["points"], values, strict=True):
            assert is_close(u.subs(**case.get("parameters", {}))(point), value)
    assert problem.verify()
