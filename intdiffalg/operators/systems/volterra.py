"""The substitution ``u = q(D) w`` that frees an equation of its Volterra terms.

Integration by parts moves ``q(D)`` onto the weight ``g`` of ``f*A*g``. If it annihilates ``g``, what is left of the
integral are derivatives of ``w``. They have constant coefficients if the kernel is a function of ``x - t``.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from intdiffalg.errors import InputError, UnsupportedError
from intdiffalg.functions.exponential import ExponentialPolynomialRing
from intdiffalg.operators.notation import variable_name
from intdiffalg.operators.systems.differential import has_volterra_term


def annihilator(ring: Any, column: Iterable[Any]) -> Any:
    """Return the least ``q(D)`` such that no ``T*q(D)`` has a Volterra term, for the operators on one unknown."""
    multiplicities: dict[Any, int] = {}
    for T in filter(has_volterra_term, column):
        for _, g in T._kernels()[None]:
            for exponent, degree in _exponential_weight(ring, g).monomial_coefficients():
                multiplicities[exponent] = max(multiplicities.get(exponent, 0), degree + 1)
    q = ring.one()
    for exponent, multiplicity in multiplicities.items():
        q *= (ring.derivation() + exponent) ** multiplicity
    return q


def _exponential_weight(ring: Any, g: Any) -> Any:
    try:
        return ExponentialPolynomialRing(variable_name(ring) or "", ring._base_point)(g)
    except (UnsupportedError, InputError):
        raise unsupported_kernel(ring, f"a Volterra kernel with the factor {g} under the integral") from None


def unsupported_kernel(ring: Any, what: str) -> UnsupportedError:
    x = variable_name(ring) or "x"
    t = "s" if x == "t" else "t"
    return UnsupportedError(
        f"{what} is not supported: up to {x}, a kernel must be an exponential polynomial in {x} - {t}, such as "
        f"({x} - {t})*sin({x} - {t}); between fixed limits it must be separable, a sum of products f({x})*g({t})"
    )
