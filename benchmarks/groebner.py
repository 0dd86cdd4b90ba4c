"""Noncommutative Gröbner bases beside Singular's Letterplace, and the time of the confluence proof.

Both compute the reduced basis up to the same degree, in the same order, and the two bases must be equal.
"""

from statistics import median

from benchmarks.peers import output_of
from benchmarks.report import Row, Table, duration, figure
from benchmarks.timing import NoResult, first_time, require
from intdiffalg import GF, QQ, FreeAlgebra, green_rules

RUNS = 3
BRAID = ["y*x*y - z*y*z", "x*y*x - z*x*y", "z*x*z - y*z*x", "x^3 + y^3 + z^3 + x*y*z"]
LP1 = ["z^4 + y*x*y*x - x*y^2*x - 3*z*y*x*z", "x^3 + y*x*y - x*y*x", "z*y*x - x*y*z + z*x*z"]
COXETER = ["a^2 - 1", "b^2 - 1", "c^2 - 1", "d^2 - 1", "(a*b)^3 - 1", "(b*c)^4 - 1", "(c*d)^3 - 1"]
COXETER += ["a*c - c*a", "a*d - d*a", "b*d - d*b"]

# Name, characteristic, letters from the smallest to the largest, generators, degree bound.
# A higher bound slows Letterplace, so each group has the least at which its basis is proved complete.
PRESENTATIONS = [
    ("group A5", 0, "a b", ["a^2 - 1", "b^3 - 1", "(a*b)^5 - 1"], 14),
    ("group PSL(2, 7)", 0, "a b", ["a^2 - 1", "b^3 - 1", "(a*b)^7 - 1", "(a*b*a*b^2)^4 - 1"], 21),
    ("Coxeter group F4", 0, "a b c d", COXETER, 23),
    ("braid3, degree 9", 0, "z y x", BRAID, 9),
    ("braid3, degree 10, GF(32003)", 32003, "z y x", BRAID, 10),
    ("lp1, degree 10", 0, "z y x", LP1, 10),
]

SCRIPT = """
LIB "freegb.lib";
ring r = {characteristic}, ({letters}), Dp;
def R = freeAlgebra(r, {degree});
setring R;
option(redSB); option(redTail);
system("--ticks-per-sec", 1000);
ideal I = {generators};
ideal G; int k; int count; int start;
for (k = 1; k <= {runs}; k++) {{
  // The clock is coarse, so a quick computation is repeated.
  count = 0; start = timer;
  while (timer - start < 200) {{ G = twostd(I); count++; }}
  print(string(timer - start) + " " + string(count));
}}
G = simplify(G, 3);
for (k = 1; k <= size(G); k++) {{ print(string(G[k])); }}
quit;
"""


def letterplace(algebra, generators, degree):
    """Return Singular's time and basis."""
    script = SCRIPT.format(
        characteristic=algebra.characteristic(),
        letters=", ".join(map(str, reversed(algebra.gens()))),
        degree=degree,
        generators=", ".join(generators),
        runs=RUNS,
    )
    lines = output_of(["Singular", "--quiet", "--no-rc", "--no-warn"], script)
    seconds = median(int(ticks) / int(count) for ticks, count in map(str.split, lines[:RUNS])) / 1000
    return seconds, {algebra(line) for line in lines[RUNS:]}


def warm_up():
    FreeAlgebra(QQ, "p q").ideal(["p^3 - 1", "q^2 - 1", "(p*q)^4 - 1"]).groebner_basis(max_degree=12)


def line(name, characteristic, letters, generators, degree):
    algebra = FreeAlgebra(GF(characteristic) if characteristic else QQ, letters)
    ideal = algebra.ideal(generators)

    def check(basis):
        require(not any(map(basis.reduce, generators)))
        return set(basis)

    ours = first_time(lambda: ideal.groebner_basis(max_degree=degree), check, warm_up)
    cells = [name, str(len(ours.finding)), duration(ours.seconds)]
    try:
        theirs, expected = letterplace(algebra, generators, degree)
    except NoResult as reason:
        return [*cells, f"skipped: {reason}", ""]
    require(expected == ours.finding, f"{name}: the basis differs from Singular's")
    return [*cells, duration(theirs), figure(ours.seconds / theirs)]


def run():
    warm_up()
    seconds = first_time(
        lambda: green_rules().check_confluence(), lambda proof: require(proof.holds()), warm_up
    ).seconds
    yield Row("Proof of confluence", duration(seconds), "", "1 s", seconds < 1)
    headings = ["Presentation", "Elements", "intdiffalg", "Singular", "Times as long"]
    yield Table("Gröbner bases beside Letterplace", headings, [line(*presentation) for presentation in PRESENTATIONS])
