"""Homogeneous solutions with given values, where Cramer's rule multiplied out would run to pages."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from intdiffalg.errors import UndecidedError
from intdiffalg.operators.conditions import linear_combination
from intdiffalg.operators.words import Word
from intdiffalg.scalars.generators import PI_I
from intdiffalg.scalars.linear_algebra import cramer, unexpanded_cramer

if TYPE_CHECKING:
    from intdiffalg.boundary.problem import BoundaryProblem


_LEAST_UNEXPANDED_ORDER = 5


def short_solution(problem: BoundaryProblem, values: Sequence[Any]) -> Any:
    """Return the one homogeneous solution on which the conditions have these values, or None if no shortcut applies."""
    if problem._system._exponentials is not problem._system.algebra:
        return None
    u = _from_initial_values(problem, values)
    return _in_real_determinants(problem, values) if u is None else u


def _from_initial_values(problem: BoundaryProblem, values: Sequence[Any]) -> Any:
    """Solve if the conditions just fix the initial values at one point.

    With ``p`` the characteristic polynomial and ``h`` the impulse response, the solution whose k-th derivative is 1 at
    ``a``, and whose others are 0, is ``(p(D) // D^(k + 1)) h(x - a)``. So each root brings one short term.
    """
    system, conditions = problem._system, problem._functionals
    characters, order = list(conditions._jet_lengths), system.order
    if len(characters) != 1:
        return None
    words, zero = [Word(characters[0], k) for k in range(order)], system.algebra.base_ring().zero()
    if any(word not in words for row in conditions._rows for word in row):
        return None
    numerators, determinant = cramer([[row.get(word, zero) for word in words] for row in conditions._rows], values)
    if not determinant:
        return None
    h = system.algebra._impulse_response_(system.constants)
    if point := conditions.ring._point(characters[0]):
        h = h(system.algebra.gen() - point)
    weights = [linear_combination(system.constants[j + 1 :], numerators[: order - j], zero) for j in range(order)]
    return linear_combination(weights, [h.derivative(j) for j in range(order)], None) * ~determinant


def _in_real_determinants(problem: BoundaryProblem, values: Sequence[Any]) -> Any:
    """Solve if the roots hold roots of unity without short radicals, whose products hardly collect."""
    roots = (root for u in problem._system.functions for root, _ in u.monomial_coefficients())
    directions = (direction for root in roots for _, exponent in root._numerator for direction, _ in exponent)
    if problem.order() < _LEAST_UNEXPANDED_ORDER or PI_I not in directions:
        return None
    numerators, determinant = unexpanded_cramer(problem.evaluation_matrix(), values)
    try:
        return (
            linear_combination(numerators, problem.fundamental_system(), None) * ~determinant if determinant else None
        )
    except UndecidedError:
        return None
