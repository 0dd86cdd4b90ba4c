"""Homogeneous solutions with given values, where Cramer's rule multiplied out would run to pages."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from intdiffalg.errors import UndecidedError
from intdiffalg.operators.conditions import linear_combination
from intdiffalg.operators.words import Word
from intdiffalg.scalars.generators import PI_I, Root, Term
from intdiffalg.scalars.linear_algebra import cramer, unexpanded_cramer

if TYPE_CHECKING:
    from intdiffalg.boundary.problem import BoundaryProblem


_LEAST_UNEXPANDED_ORDER = 5


def has_long_determinants(problem: BoundaryProblem) -> bool:
    """Return whether the order is high, with named roots or roots of unity, whose products hardly collect."""
    parts = (part for powers, exponent in _terms_of_roots(problem) for part, _ in (*powers, *exponent))
    return any(isinstance(part, Root) or part == PI_I for part in parts)


def _terms_of_roots(problem: BoundaryProblem) -> list[Term]:
    """Return the terms of the characteristic roots, if the order is high."""
    system = problem._system
    if system.order < _LEAST_UNEXPANDED_ORDER or system._exponentials is not system.algebra:
        return []
    return [term for u in system.functions for root, _ in u.monomial_coefficients() for term in root._numerator]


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
    p = system.constants or []
    h = system.algebra._impulse_response_(p)
    if point := conditions.ring._point(characters[0]):
        h = h(system.algebra.gen() - point)
    weights = [linear_combination(p[j + 1 :], numerators[: order - j], zero) for j in range(order)]
    return linear_combination(weights, [h.derivative(j) for j in range(order)], None) * ~determinant


def _in_real_determinants(problem: BoundaryProblem, values: Sequence[Any]) -> Any:
    """Solve if the roots hold roots of unity without short radicals."""
    if not any(direction == PI_I for _, exponent in _terms_of_roots(problem) for direction, _ in exponent):
        return None
    if all(len({word.character for word in row}) > 1 for row in problem._functionals._rows):
        return None  # For periodic conditions the determinant has a factor for each root, and most of them cancel.
    numerators, determinant = unexpanded_cramer(problem.evaluation_matrix(), values)
    try:
        return (
            linear_combination(numerators, problem.fundamental_system(), None) * ~determinant if determinant else None
        )
    except UndecidedError:
        return None
