"""Enclosures of integrals whose integrand grows like a power or a logarithm at an end."""

from __future__ import annotations

from functools import lru_cache

from flint import acb, arb, ctx
from gmpy2 import mpq

from intdiffalg.scalars.calculus.branches import split_branches
from intdiffalg.scalars.calculus.limits import direct_value
from intdiffalg.scalars.calculus.structure import variable
from intdiffalg.scalars.constants import Constant, K
from intdiffalg.scalars.flat import to_fmpq
from intdiffalg.scalars.generators import Logarithm
from intdiffalg.scalars.special.enclosure import Enclosure
from intdiffalg.scalars.special.integrals import StandingIntegral
from intdiffalg.scalars.special.quadrature import integrate

_MOST_HALVINGS_PER_BIT = 12


def enclose_improper(integral: StandingIntegral, at: Enclosure) -> acb:
    """Integrate from each end to the middle, in the distance to that end."""
    length = at.constant(integral.upper) - at.constant(integral.lower)
    if at.analytic or not (length.real > 0 or length.real < 0) or length.rel_accuracy_bits() < 30:
        return acb("nan")
    side = 1 if length.real > 0 else -1
    halves = [_from_end(integral, False, side), _from_end(integral, True, -side)]
    if not any(is_singular for _, is_singular in halves):
        return acb("nan")
    return side * sum(_from_zero(half, integral.name, at, acb(abs(length.real) / 2), flag) for half, flag in halves)


@lru_cache(maxsize=64)
def _from_end(integral: StandingIntegral, is_upper: bool, side: int) -> tuple[Constant, bool]:
    name = integral.name
    shifted = integral.integrand.subs(
        {name: (integral.upper if is_upper else integral.lower) + side * K.parameter(name)}
    )
    return split_branches(shifted, name, K.zero()), direct_value(shifted, name, K.zero()) is None


def _from_zero(integrand: Constant, name: str, at: Enclosure, length: acb, is_singular: bool) -> acb:
    def at_distance(s: acb, analytic: bool) -> acb:
        return Enclosure({**at.values, name: s}, frozenset([name] if analytic else [])).constant(integrand)

    if not is_singular:
        return integrate(at_distance, acb(0), length, ctx.prec)
    lowest = min(dict(powers).get(variable(name), 0) for powers, _ in integrand._numerator)
    if (lowest + 1) * _MOST_HALVINGS_PER_BIT < 1:
        return acb("nan")
    # In log(s) the integrand decays exponentially, and what lies below s = exp(-depth) is bounded term by term.
    depth = int(ctx.prec / (lowest + 1)) + 8
    main = integrate(lambda w, analytic: at_distance(w.exp(), analytic) * w.exp(), acb(-depth), length.log(), ctx.prec)
    bound = arb(0, _tail(integrand, name, at, depth).upper())
    return main + acb(bound, bound)


def _tail(integrand: Constant, name: str, at: Enclosure, depth: int) -> arb:
    s, end = variable(name), arb(-depth).exp()
    logarithm = Logarithm(K.parameter(name)._numerator).interned()
    close, bound = Enclosure({**at.values, name: acb(end.union(arb(0)))}), arb(0)
    for (powers, exponent), q in integrand._numerator.items():
        others = dict(powers)
        rate, k = arb(to_fmpq(mpq(others.pop(s, 0) + 1))), others.pop(logarithm, 0)
        if k < 0 or k % 1 or not rate * depth > 2 * k:
            return arb("inf")
        rest = close.constant(Constant({(tuple(others.items()), exponent): q}, integrand._denominator))
        # The integral of w^k*exp(-rate*w) beyond the depth, whose integrand decays at half the rate at least.
        bound += rest.abs_upper() * 2 * depth ** int(k) * end**rate / rate if rest.is_finite() else arb("inf")
    return bound
