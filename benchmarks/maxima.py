"""The second-order Dirichlet problems, beside Maxima's ``ode2`` and ``bc2``."""

import re
from fractions import Fraction
from statistics import geometric_mean

from benchmarks import problems
from benchmarks.peers import output_of
from benchmarks.report import Table, duration, faster
from benchmarks.timing import NoResult, require

SCRIPT = """
display2d: false$ linel: 1000$ fpprec: 60$
solution() := rhs(bc2(ode2({equation}, u, x), {conditions}))$
answer: solution()$
/* The clock is coarse, so the problem is solved again and again. */
start: elapsed_run_time()$ runs: 0$
while elapsed_run_time() - start < 0.4 do (solution(), runs: runs + 1)$
print("seconds", (elapsed_run_time() - start) / runs)$
for point in [{points}] do
  (value: rectform(bfloat(rectform(subst(point, x, answer)))), print("value", realpart(value), imagpart(value)))$
"""


def is_dirichlet(case):
    (left, _), *conditions = problems.equations(case["problem"])
    plain = [re.fullmatch(r" u\([^u]*\) ", point) and "u" not in value for point, value in conditions]
    return "u''" in left and len(plain) == 2 and all(plain)


def translated(text):
    text = re.sub(r"\d+\.\d+", lambda decimal: f"({Fraction(decimal[0])})", text)
    return problems.with_derivatives(re.sub(r"\b(i|pi)\b", r"%\1", text), "'diff(u, x, {})", "x = (")


def maxima_seconds(case):
    equation, *conditions = ([translated(side) for side in pair] for pair in problems.equations(case["problem"]))
    script = SCRIPT.format(
        equation="=".join(equation),
        conditions=", ".join(f"{point}, u = {value}" for point, value in conditions),
        points=translated(", ".join(case["points"])),
    )
    lines = [line.split() for line in output_of(["maxima", "--very-quiet"], script)]
    values = [[part.replace("b", "e") for part in line[1:]] for line in lines if line[:1] == ["value"]]
    require(len(values) == len(case["points"]) and all(len(value) == 2 for value in values), "no answer")
    for found, wanted in zip(values, case["solution"]["u"], strict=True):
        problems.require_close(found, wanted)
    return next(float(line[1]) for line in lines if line[:1] == ["seconds"])


def run():
    problems.warm_up()
    ours, theirs, lines = {}, {}, []
    for case in filter(is_dirichlet, problems.cases(*problems.CONSTANT_GROUPS)):
        name = case["id"]
        ours[name] = problems.first_solve(case).seconds
        try:
            theirs[name] = maxima_seconds(case)
            lines.append([name, duration(ours[name]), duration(theirs[name])])
        except NoResult as reason:
            lines.append([name, duration(ours[name]), str(reason)])
    compared = [ours[name] for name in theirs or ours]
    work = f"Second-order Dirichlet, mean of {len(compared)}"
    yield faster(work, geometric_mean(compared), "Maxima", geometric_mean(theirs.values()) if theirs else None, 1)
    if theirs:
        yield Table("Second-order Dirichlet problems beside Maxima", ["Problem", "intdiffalg", "Maxima"], lines)
    else:
        yield f"Maxima is skipped: {lines[0][-1]}."
