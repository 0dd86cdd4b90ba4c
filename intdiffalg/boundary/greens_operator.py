"""The Green's operator ``(1 - P) * R``, from the fundamental right inverse ``R`` and the projector ``P``."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from intdiffalg.errors import SingularProblemError
from intdiffalg.operators.conditions import Conditions
from intdiffalg.operators.fundamental import FundamentalSystem
from intdiffalg.scalars import quotients
from intdiffalg.scalars.constants import Constant
from intdiffalg.scalars.linear_algebra import adjugate

if TYPE_CHECKING:
    from intdiffalg.boundary.problem import BoundaryProblem

# The inverse of an algebraic number with more terms than this is kept as a denominator.
_SHORT = 2


def projector(problem: BoundaryProblem) -> Any:
    return problem._functionals.interpolation(problem._system.functions, *_inverse_matrix(problem))


def greens_operator(problem: BoundaryProblem) -> Any:
    """``P`` is a sum of functions times conditions, so ``P * R`` is the same sum with each condition times ``R``."""
    system, inverse_matrix = problem._system, _inverse_matrix(problem)
    R, divisors = system.right_inverse, _divisors(system)
    images = Conditions(R.parent(), (_shortened(condition * R, divisors) for condition in problem._functionals))
    return R - images.interpolation(system.functions, *inverse_matrix)


def _inverse_matrix(problem: BoundaryProblem) -> tuple[Any, Any]:
    """Return the adjugate and the determinant of the evaluation matrix."""
    if len(problem.conditions()) == problem.order():
        cofactors, determinant = adjugate(problem._matrix) if problem.order() else ([], problem._determinant)
        if determinant:
            return cofactors, determinant
    raise SingularProblemError(
        f"the problem is singular, since {problem._mismatch()}; see kernel(), compatibility_conditions() and "
        "generalized_greens_operator()"
    )


def _divisors(system: FundamentalSystem) -> dict[Any, Constant]:
    """Return ``p'(a)`` for the weight ``exp(-a*x)`` of each root ``a`` at which its inverse is a long sum."""
    divisors = {}
    for u, v in system.kernel if system.is_exponential else ():
        ((_, residue),), (weight,) = u.monomial_coefficients().items(), v.monomial_coefficients()
        if len(residue._numerator) > _SHORT and not residue._denominator and not (divisor := ~residue)._denominator:
            divisors[weight] = divisor
    return divisors


def _shortened(condition: Any, divisors: dict[Any, Constant]) -> Any:
    """Return the same condition with the divisors in its denominators, so that they multiply no cofactor out."""
    terms = dict(condition._terms)
    for word, f in condition._terms.items():
        if divisors and (divisor := divisors.get(word.weight)):
            terms[word] = f * divisor * Constant(*quotients.normalized_reciprocal(divisor._numerator))
    return condition.parent()._from_terms(terms)
