"""Solving for one right side, without building the Green's operator, and proving the results."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from intdiffalg.boundary.forcing import is_generic
from intdiffalg.operators.action import as_function
from intdiffalg.operators.conditions import linear_combination
from intdiffalg.scalars.linear_algebra import cramer

if TYPE_CHECKING:
    from intdiffalg.boundary.problem import BoundaryProblem


def solve(problem: BoundaryProblem, f: Any, values: Sequence[Any]) -> Any:
    """Correct a particular solution by the homogeneous solution that makes up its boundary values."""
    system = problem._system
    f = as_function(system.algebra, f)
    if is_generic(f):
        return _integral_formula(problem, f, values)
    if hasattr(f, "_among_"):
        f = f._among_(problem._points(), problem._point_order)
    particular = system.particular_solution(f)
    field = particular.parent().base_ring()
    defects = [field(value - found) for value, found in zip(values, problem._functionals(particular), strict=True)]
    if len(defects) == system.order > 0:
        numerators, determinant = cramer([list(map(field, row)) for row in problem._matrix], defects)
        if determinant:
            return particular + linear_combination(numerators, system.functions, None) * ~determinant
    from intdiffalg.boundary.singular import general_solution

    return general_solution(problem, particular, values, defects)


def _integral_formula(problem: BoundaryProblem, f: Any, values: Sequence[Any]) -> Any:
    if problem.is_regular():
        formula = problem.greens_operator()(f)
        return formula + solve(problem, problem._system.algebra.zero(), values) if any(values) else formula
    from intdiffalg.boundary.singular import general_formula

    return general_formula(problem, f, values)


def verify(problem: BoundaryProblem) -> bool:
    if problem.is_regular():
        G, identity = problem.greens_operator(), 1
    else:
        from intdiffalg.boundary.singular import admissible_projector

        G, identity = problem.generalized_greens_operator(), admissible_projector(problem, None)
    if problem.operator() * G != identity or any(condition * G for condition in problem.conditions()):
        return False
    f = problem._right_side
    return f is None or is_generic(f) or is_solution(problem, problem.solve())


def is_solution(problem: BoundaryProblem, u: Any) -> bool:
    if problem.operator()(u) != problem.right_side():
        return False
    found = [condition(u) for condition in problem.conditions()] if is_generic(u) else problem._conditions(u)
    return all(value == wanted for value, wanted in zip(found, problem.values(), strict=True))
