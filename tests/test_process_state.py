"""What a computation leaves behind in its process: bounded caches, and no damage after Ctrl-C."""

import re
import sys
from inspect import CO_GENERATOR
from itertools import count
from pathlib import Path

import flint
import pytest

import categories
import intdiffalg
from intdiffalg import boundary_problem


def test_every_cache_that_outlives_a_call_is_bounded():
    paths = [path for package in (categories, intdiffalg) for path in Path(package.__file__).parent.rglob("*.py")]
    unbounded = re.compile(
        r"(?m)^@cache\b|^\w+ = cache\(|^    @cache\n    def \w+\((self|cls)|lru_cache\((maxsize=)?None"
    )
    assert len(paths) > 100
    assert [path.name for path in paths if unbounded.search(path.read_text(encoding="utf-8"))] == []


def interrupt(work, calls):
    """Run ``work`` with a Ctrl-C at that call of a plain function of the package."""
    counter, previous = count(1), sys.gettrace()

    def trace(frame, event, argument):
        is_plain = not frame.f_code.co_flags & CO_GENERATOR  # Python drops an error in a generator that it is closing
        if is_plain and frame.f_globals.get("__name__", "").startswith("intdiffalg") and next(counter) == calls:
            raise KeyboardInterrupt

    sys.settrace(trace)
    try:
        work()
    finally:
        sys.settrace(previous)


@pytest.mark.parametrize("calls", [30, 300, 1000, 2000, 3000, 5000])
def test_an_interrupted_problem_is_solved_at_the_next_try(calls):
    problem = boundary_problem(f"u''' + u' + {calls + 1}*u = x; u(0) = 0; u'(0) = 1; u(1) = 0")
    precision = flint.ctx.prec
    with pytest.raises(KeyboardInterrupt):
        interrupt(lambda: (problem.solve()("1/2").n(digits=40), problem.verify(), str(problem.solve())), calls)
    assert flint.ctx.prec == precision
    assert problem.verify()
