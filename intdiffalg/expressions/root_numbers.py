"""How the language numbers the roots of a polynomial, as in `root(z^5 - z + 1, 2)`."""

from __future__ import annotations

from functools import cmp_to_key
from typing import Any

from flint import acb, arb, ctx, fmpq, fmpz_poly

_BITS = 256


@cmp_to_key
def root_order(first: acb, second: acb) -> int:
    """Order roots: the real ones rising, then the others by real part, size and sign of imaginary part."""
    if first.imag.contains(0) != second.imag.contains(0):
        return -1 if first.imag.contains(0) else 1
    for a, b in ((first.real, second.real), (abs(first.imag), abs(second.imag)), (first.imag, second.imag)):
        if not a.overlaps(b):
            return -1 if a < b else 1
    return 0


def number_of_sympy_root(root: Any) -> int:
    """Return the number of a `CRootOf`. SymPy's own agrees with it for the real roots only."""
    if root.is_real:
        return int(root.index) + 1
    polynomial, rectangle = fmpz_poly([int(c) for c in reversed(root.poly.all_coeffs())]), root._get_interval()
    with ctx.workprec(_BITS):
        balls = sorted((ball for ball, _ in polynomial.complex_roots()), key=root_order)
        while True:
            # SymPy's rectangle holds the root, and shrinks until it meets no other.
            box = acb(_span(rectangle.ax, rectangle.bx), _span(rectangle.ay, rectangle.by))
            numbers = [k for k, ball in enumerate(balls, 1) if ball.overlaps(box)]
            if len(numbers) == 1:
                return numbers[0]
            rectangle = rectangle.refine()


def _span(*ends: Any) -> arb:
    low, high = (arb(fmpq(int(end.numerator), int(end.denominator))) for end in ends)
    return low.union(high)
