"""Noncommutative Gröbner bases beside Singular's Letterplace, and the time of the confluence proof.

Both compute the reduced basis up to the same degree, in the same order, and a time counts only if the two bases are
equal. Each time is the least of three runs, in processor seconds, and leaves out start-up and reading the input.
"""

import shutil
import subprocess
import time

from intdiffalg import GF, QQ, FreeAlgebra, RewriteRules, green_rules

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


def least_time(compute):
    """Return the least time of a few runs, and the result."""
    times = []
    for _ in range(RUNS):
        start = time.process_time()
        result = compute()
        times.append(time.process_time() - start)
    return min(times), result


def letterplace(algebra, generators, degree):
    """Return Singular's time and basis."""
    script = SCRIPT.format(
        characteristic=algebra.characteristic(),
        letters=", ".join(map(str, reversed(algebra.gens()))),
        degree=degree,
        generators=", ".join(generators),
        runs=RUNS,
    )
    command = ["Singular", "--quiet", "--no-rc", "--no-warn"]
    lines = subprocess.run(command, input=script, capture_output=True, text=True, check=True, timeout=300).stdout
    lines = lines.splitlines()
    seconds = min(int(ticks) / int(count) for ticks, count in map(str.split, lines[:RUNS])) / 1000
    return seconds, {algebra(line) for line in lines[RUNS:]}


def row(name, characteristic, letters, generators, degree, has_singular):
    algebra = FreeAlgebra(GF(characteristic) if characteristic else QQ, letters)
    ideal = algebra.ideal(generators)
    ours, basis = least_time(lambda: ideal.groebner_basis(max_degree=degree))
    if any(map(basis.reduce, generators)):
        return f"{name:30} WRONG: a generator does not reduce to zero"
    line = f"{name:30} {len(basis):8} {1000 * ours:11.1f}"
    if not has_singular:
        return line
    theirs, expected = letterplace(algebra, generators, degree)
    if expected != set(basis):
        return f"{name:30} WRONG: the two bases differ"
    return f"{line} {1000 * theirs:11.1f} {ours / theirs:7.1f}"


def run():
    """Print the table."""
    has_singular = shutil.which("Singular") is not None
    heading = f"{'Gröbner basis':30} {'elements':>8} {'ours, ms':>11}"
    print(f"{heading} {'Singular':>11} {'ratio':>7}" if has_singular else heading)
    for presentation in PRESENTATIONS:
        print(row(*presentation, has_singular), flush=True)
    if not has_singular:
        print("Singular is not installed, so its Letterplace is skipped.")

    rules = str(green_rules())
    seconds, proof = least_time(lambda: RewriteRules(rules).check_confluence())
    verdict = f"{1000 * seconds:.0f} ms (target: under 1000 ms)" if proof.holds() else "WRONG: it does not hold"
    print(f"Confluence proof, {len(proof.ambiguities())} ambiguities: {verdict}")


if __name__ == "__main__":
    run()
