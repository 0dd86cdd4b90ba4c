"""The product of two nested integrals of depth 8 in distinct letters, beside Sage's ``ShuffleAlgebra``."""

from math import comb
from statistics import median

from benchmarks.peers import sage_output
from benchmarks.report import faster
from benchmarks.timing import RUNS, NoResult, first_time, require
from intdiffalg import QQ, PolynomialRing

DEPTH = 8
TERMS = comb(2 * DEPTH, DEPTH)
SCRIPT = f"""
from time import process_time
import sage.all__sagemath_combinat, sage.all__sagemath_modules
from sage.algebras.shuffle_algebra import ShuffleAlgebra
from sage.combinat.words.word import Word
from sage.rings.rational_field import QQ

for repeat in range({RUNS + 1}):
    letters = [f"u{{repeat}}_{{k}}" for k in range({2 * DEPTH})]
    algebra = ShuffleAlgebra(QQ, letters)
    left, right = algebra(Word(letters[:{DEPTH}])), algebra(Word(letters[{DEPTH}:]))
    start = process_time()
    product = left * right
    print(process_time() - start)
    assert len(product) == {TERMS}
    del product
"""


def nested_integral(letters):
    return (letters[0] * nested_integral(letters[1:])).integral() if letters else 1


def factors(name):
    letters = PolynomialRing(QQ, "x").polynomials([f"{name}{k}" for k in range(2 * DEPTH)]).gens()
    return nested_integral(letters[:DEPTH]), nested_integral(letters[DEPTH:])


def run():
    other, (left, right) = factors("v"), factors("u")

    def check(product):
        require(len(product.monomial_coefficients()) == TERMS)
        require(product.derivative() == left.derivative() * right + left * right.derivative())

    ours = first_time(lambda: left * right, check, lambda: other[0] * other[1]).seconds
    try:
        theirs = median(map(float, sage_output(SCRIPT)[1:]))
    except NoResult as reason:
        theirs = None
        yield f"Sage is skipped: {reason}."
    yield faster(f"Shuffle product, {TERMS:,} terms", ours, "Sage", theirs, 10)
