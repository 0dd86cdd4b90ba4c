"""The product of two nested integrals of depth 8 in distinct letters, beside Sage's ``ShuffleAlgebra``.

Sage runs in the interpreter that ``INTDIFFALG_SAGE_PYTHON`` names, or else in this one.
"""

import os
import subprocess
import sys
from math import comb
from time import process_time

from intdiffalg import QQ, PolynomialRing

DEPTH, REPEATS = 8, 3
TARGET_RATIO = 10
SAGE_PROGRAM = f"""
from time import process_time
import sage.all__sagemath_combinat, sage.all__sagemath_modules
from sage.algebras.shuffle_algebra import ShuffleAlgebra
from sage.combinat.words.word import Word
from sage.rings.rational_field import QQ

for repeat in range({REPEATS}):
    letters = [f"u{{repeat}}_{{k}}" for k in range({2 * DEPTH})]
    algebra = ShuffleAlgebra(QQ, letters)
    left, right = algebra(Word(letters[:{DEPTH}])), algebra(Word(letters[{DEPTH}:]))
    start = process_time()
    product = left * right
    seconds = process_time() - start
    assert len(product) == {comb(2 * DEPTH, DEPTH)}
    print(seconds)
"""


def nested_integral(letters):
    return (letters[0] * nested_integral(letters[1:])).integral() if letters else 1


def time_product(repeat):
    """Time the product in a new ring, and check it by the recursion ``(J K)' = J' K + J K'`` of the shuffle."""
    letters = PolynomialRing(QQ, "x").polynomials([f"u{repeat}_{k}" for k in range(2 * DEPTH)]).gens()
    left, right = nested_integral(letters[:DEPTH]), nested_integral(letters[DEPTH:])
    start = process_time()
    product = left * right
    seconds = process_time() - start
    assert len(product.monomial_coefficients()) == comb(2 * DEPTH, DEPTH)
    assert product.derivative() == left.derivative() * right + left * right.derivative()
    return seconds


def time_sage():
    """Return Sage's best time, or the reason why there is none."""
    python = os.environ.get("INTDIFFALG_SAGE_PYTHON") or sys.executable
    try:
        done = subprocess.run([python, "-c", SAGE_PROGRAM], capture_output=True, text=True, timeout=300, check=False)
    except (OSError, subprocess.TimeoutExpired) as error:
        return f"{python} gave no result ({type(error).__name__})"
    if done.returncode:
        cause = done.stderr.strip().rpartition("\n")[2]
        return f"{cause} (install passagemath, or set INTDIFFALG_SAGE_PYTHON)"
    return min(map(float, done.stdout.split()))


def run():
    """Print the best processor times, and return them in seconds; Sage's is None if it was skipped."""
    ours, sage = min(map(time_product, range(REPEATS))), time_sage()
    print(f"Shuffle product of depth {DEPTH}, {comb(2 * DEPTH, DEPTH)} terms: {ours:.3f} s")
    if isinstance(sage, str):
        print(f"Sage skipped: {sage}")
        return {"intdiffalg": ours, "sage": None}
    verdict = "met" if sage / ours >= TARGET_RATIO else "missed"
    print(f"Sage's ShuffleAlgebra: {sage:.3f} s, {sage / ours:.1f} times as long (target {TARGET_RATIO}: {verdict})")
    return {"intdiffalg": ours, "sage": sage}


if __name__ == "__main__":
    run()
