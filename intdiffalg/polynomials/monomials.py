"""Differential monomials, and which of them integration by parts can lower.

A monomial is a tuple of factors ``(order, name, exponent)``, the highest first. Derivatives rank by order and then by
name, u < v < u' < v' < u'' < ..., and monomials compare as these tuples do. The ranking does not depend on the ring,
so that F{u}, F{u, v} and F{u}{v} write an element in the same way.
"""

from __future__ import annotations

Monomial = tuple[tuple[int, str, int], ...]


def multiply(left: Monomial, right: Monomial) -> Monomial:
    """Return the product. A negative exponent in ``right`` divides."""
    if not left or not right:
        return left or right
    exponents = {(order, name): exponent for order, name, exponent in left}
    for order, name, exponent in right:
        exponents[order, name] = exponents.get((order, name), 0) + exponent
    return tuple(sorted(((order, name, n) for (order, name), n in exponents.items() if n), reverse=True))


def differentiate(monomial: Monomial) -> dict[Monomial, int]:
    """Return the derivative by the Leibniz rule, its highest monomial first."""
    return {multiply(monomial, ((order + 1, name, 1), (order, name, -1))): n for order, name, n in monomial}


def primitive(monomial: Monomial) -> Monomial | None:
    """Return the monomial whose derivative has this one as its highest, or None if this one is functional.

    The highest monomial of a derivative is w' times factors that rank no higher than w. Such a monomial is
    quasilinear, and it determines where it comes from, so the others span a complement of the total derivatives.
    Thus u*v' and u*v'' are quasilinear, while u, u'*v and u'*v' are functional.
    """
    order, name, exponent = monomial[0]
    if not order or exponent > 1 or (len(monomial) > 1 and monomial[1][:2] > (order - 1, name)):
        return None
    return multiply(monomial[1:], ((order - 1, name, 1),))
