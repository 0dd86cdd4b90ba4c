"""The product of two differential operators of order and degree 40, beside Sage's ``OrePolynomialRing``."""

import json
from random import Random
from statistics import median

from benchmarks.peers import sage_output
from benchmarks.report import faster
from benchmarks.timing import RUNS, NoResult, first_time, require
from intdiffalg import QQ, PolynomialRing

SIZE = 40
SCRIPT = """
from time import process_time
import sage.all__sagemath_modules, sage.all__sagemath_flint
from sage.rings.polynomial.ore_polynomial_ring import OrePolynomialRing
from sage.rings.rational_field import QQ

F = QQ["x"]
W = OrePolynomialRing(F, F.derivation(), "D")
for factors in {pairs}:
    left, right = (W([F(c) for c in factor]) for factor in factors)
    start = process_time()
    product = left * right
    print(process_time() - start)
print([c.list() for c in product.list()])
"""


def random_factors(seed):
    """Return two operators as lists of lists of one-digit integers, from low to high."""
    generator = Random(seed)
    digits = [digit for digit in range(-9, 10) if digit]
    return [[generator.choices(digits, k=SIZE + 1) for _ in range(SIZE + 1)] for _ in range(2)]


def run():
    F = PolynomialRing(QQ, "x")
    D = F.operators().derivation()
    pairs = [random_factors(seed) for seed in range(RUNS + 1)]
    other, (left, right) = ([sum(F(c) * D**k for k, c in enumerate(T)) for T in pairs[place]] for place in (0, -1))

    def check(product):
        f = F([1, 1]) ** (3 * SIZE)
        require(product(f) == left(right(f)))
        return product.coefficients()

    ours = first_time(lambda: left * right, check, lambda: other[0] * other[1])
    try:
        _, *times, coefficients = sage_output(SCRIPT.format(pairs=pairs))
        theirs = median(map(float, times))
    except NoResult as reason:
        theirs = None
        yield f"Sage is skipped: {reason}."
    else:
        require(list(map(F, json.loads(coefficients))) == ours.finding, "the product differs from Sage's")
    yield faster(f"Product, order and degree {SIZE}", ours.seconds, "Sage", theirs, 3)
