"""Solving a system or an integral equation for one right side, and proving the results."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from intdiffalg.boundary.base_points import inner_base_point, moved
from intdiffalg.boundary.forcing import is_generic
from intdiffalg.boundary.smoothness import guarded, is_smooth
from intdiffalg.boundary.statement import constant_names
from intdiffalg.boundary.systems.arguments import right_side_names
from intdiffalg.errors import SingularProblemError, UnsupportedError
from intdiffalg.expressions import tree
from intdiffalg.expressions.text import to_text
from intdiffalg.operators.systems import singular
from intdiffalg.operators.systems.real_span import real_parts
from intdiffalg.operators.systems.vectors import (
    Functionals,
    Vector,
    added,
    combination,
    identity,
    image,
    parent_of_rows,
    product,
)
from intdiffalg.scalars.parameters import parameters_of

if TYPE_CHECKING:
    from intdiffalg.boundary.systems.problem import OperatorProblem

_LONGEST_QUOTE = 500


def solve(problem: OperatorProblem, f: Vector, values: Sequence[Any]) -> list[Any]:
    if any(map(is_generic, f)):
        return _integral_formula(problem, f, values)
    if any(map(is_smooth, f)):
        problem, f = _on_interval(problem, f)
    solver, frame = problem._solver, problem._frame
    guards = problem._guards(f)
    f = [g._among_(frame._points(), frame._point_order) if hasattr(g, "_among_") else g for g in f]
    w, defects = solver.start(f, values)
    u = solver.unique_solution(w, defects)
    if u is None:
        u = solver.some_solution(w, defects)
        if u is None:
            raise _incompatibility(problem, f, values)
        u = _plus_kernel(problem, _real_if_possible(problem, u, f, values))
    u = list(map(parent_of_rows([u], u[0].parent()), u))
    return [guarded(frame, g, guards) for g in u]


def _on_interval(problem: OperatorProblem, functions: Vector) -> tuple[OperatorProblem, Vector]:
    """Move the base point into the interval, outside of which smooth functions may be singular."""
    base_point = inner_base_point(problem._frame)
    if base_point != problem._ring._base_point:
        problem = problem._moved(base_point)
    return problem, moved(tuple(functions), base_point)


def _integral_formula(problem: OperatorProblem, f: Vector, values: Sequence[Any]) -> list[Any]:
    """Return all solutions for generic functions, which must satisfy the compatibility conditions identically."""
    solver = problem._solver
    if any(hasattr(g, "_among_") for g in f):
        raise UnsupportedError(
            "a generic right side cannot stand beside steps or point loads: solve for each, and add the solutions"
        )
    problem._guards(f)
    if any(_defect(row, f, value) for row, value in singular.compatibility(solver, values)):
        raise _incompatibility(problem, f, values)
    formula = image(solver.solution_operator, f)
    return added(formula, solve(problem, [solver.ring.function_algebra().zero()] * solver.size, values))


def _real_if_possible(problem: OperatorProblem, u: list[Any], f: Vector, values: Sequence[Any]) -> list[Any]:
    parts = real_parts(u) if problem._kernel else [u]
    return parts[0] if len(parts) > 1 and is_solution(problem, parts[0], f, values) else u


def _plus_kernel(problem: OperatorProblem, u: list[Any]) -> list[Any]:
    taken = {problem._variable(), *problem.parameters(), *parameters_of(*u)}
    constants = list(map(problem._solver.field.parameter, constant_names(len(problem._kernel), taken)))
    return added(u, combination(constants, problem._kernel)) if constants else u


def _defect(row: Vector, f: Vector, value: Any) -> Any:
    if any(map(is_generic, f)):
        return image([row], f)[0] - value
    return Functionals(parent_of_rows([row], row[0].parent()), [row], len(row))(f)[0] - value


def _incompatibility(problem: OperatorProblem, f: Vector, values: Sequence[Any]) -> SingularProblemError:
    from intdiffalg.boundary.systems.writing import left_side

    failing = [pair for pair in singular.compatibility(problem._solver, values) if _defect(pair[0], f, pair[1])]
    if not all(any(row) for row, _ in failing):
        return SingularProblemError("there is no solution: the conditions contradict each other")
    names = right_side_names(problem)
    equations = [to_text(tree.relation(left_side(row, names), "=", value)) for row, value in failing]
    sides = f"the right side{'s' * (len(names) > 1)} {', '.join(names)}"
    if any(map(is_generic, f)):
        conditions = f"condition{'s' * (len(failing) > 1)} {' and '.join(equations)}"
        return SingularProblemError(
            f"the problem is singular: it has a solution only under the compatibility {conditions} on {sides}; see "
            f"{'generalized_greens_operator' if problem._kernel else 'resolvent'}()"
        )
    row, value = failing[0]
    defect = _defect(row, f, value)
    generic = f", for generic {', '.join(free)}" if (free := parameters_of(defect)) else ""
    failure = f"the compatibility condition {equations[0]} by {defect}"
    if len(failure) > _LONGEST_QUOTE:
        failure = "a compatibility condition that is too long to quote; see compatibility_conditions()"
    return SingularProblemError(
        f"the problem is singular and has no solution{generic}: {sides} fail{'s' * (len(names) == 1)} {failure}"
    )


def is_solution(problem: OperatorProblem, u: Vector, f: Vector, values: Sequence[Any]) -> bool:
    if any(map(is_smooth, u)):
        problem, u = _on_interval(problem, u)
    u, f = moved((tuple(u), tuple(f)), problem._ring._base_point)
    if image(problem._operators, u) != list(f):
        return False
    conditions = problem._conditions
    return (image(conditions.rows, u) if any(map(is_generic, u)) else conditions(u)) == list(values)


def verify(problem: OperatorProblem) -> bool:
    one = identity(problem._ring, len(problem._unknowns))
    if problem.is_regular():
        G, wanted = problem._greens_operator(), one
    else:
        from intdiffalg.boundary.systems.generalized import admissible_projector, generalized_greens_operator

        G, wanted = generalized_greens_operator(problem, None), admissible_projector(problem, None)
    if product(problem._operators, G) != wanted or any(map(any, product(problem._conditions.rows, G))):
        return False
    if not problem._conditions and not problem._kernel:
        if product(problem._solver.solution_operator, problem._operators) != one:
            return False
    f, values = problem._right_sides, problem._values
    return any(map(is_generic, f)) or is_solution(problem, solve(problem, f, values), f, values)
