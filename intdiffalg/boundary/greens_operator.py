"""The Green's operator ``(1 - P) * R``, from the fundamental right inverse ``R`` and the projector ``P``."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from intdiffalg.boundary.smoothness import guards
from intdiffalg.errors import SingularProblemError
from intdiffalg.operators.conditions import Conditions
from intdiffalg.scalars.linear_algebra import adjugate

if TYPE_CHECKING:
    from intdiffalg.boundary.problem import BoundaryProblem


def projector(problem: BoundaryProblem) -> Any:
    return problem._functionals.interpolation(problem._system.functions, *_inverse_matrix(problem))


def greens_operator(problem: BoundaryProblem) -> Any:
    """``P`` is a sum of functions times conditions, so ``P * R`` is the same sum with each condition times ``R``."""
    system, inverse_matrix = problem._system, _inverse_matrix(problem)
    R = system.right_inverse
    images = Conditions(R.parent(), (condition * R for condition in problem._functionals))
    return guarded(problem, R - images.interpolation(system.functions, *inverse_matrix))


def guarded(problem: BoundaryProblem, G: Any) -> Any:
    """Return ``G`` with coefficients that refuse the values of parameters which put a singularity on the interval."""
    if not hasattr(G.parent().function_algebra().one(), "_guarded_") or not (found := guards(problem)):
        return G
    return G.parent()._from_terms({word: f._guarded_(found) for word, f in G._terms.items()})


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
