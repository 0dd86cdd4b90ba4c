"""The generalized Green's operator of a singular system or integral equation."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from intdiffalg.boundary.statement import integration_weights
from intdiffalg.errors import InputError
from intdiffalg.operators.matrices import Matrix
from intdiffalg.operators.real_forms import conjugate_if_known
from intdiffalg.operators.systems import singular
from intdiffalg.operators.systems.vectors import Functionals, Rows, parent_of_rows, product

if TYPE_CHECKING:
    from intdiffalg.boundary.systems.problem import OperatorProblem


def generalized_greens_operator(problem: OperatorProblem, exceptional_space: Rows | None) -> Matrix:
    """Project onto the admissible right sides, solve, and remove the orthogonal projection onto the kernel."""
    G = product(problem._solver.solution_operator, admissible_projector(problem, exceptional_space))
    frame, vectors = problem._frame, problem._kernel
    points = frame._point_order.sorted(frame._points()) if vectors else []
    if len(points) < 2:
        return G
    ring = parent_of_rows(vectors, problem._ring)
    integral = (ring.evaluation(points[-1]) - ring.evaluation(points[0])) * ring.integral()
    rows = [[integral * conjugate_if_known(f) for f in vector] for vector in vectors]
    return product(singular.complement(vectors, Functionals(ring, rows, len(G))), G)


def admissible_projector(problem: OperatorProblem, exceptional_space: Rows | None) -> Matrix:
    """Return the projector onto the right sides that have a solution; by default the orthogonal one."""
    rows = problem._compatibility_conditions()
    conditions = Functionals(parent_of_rows(rows, problem._ring), rows, len(problem._unknowns))
    if exceptional_space is None:
        exceptional_space = singular.exceptional_space(conditions, [list(map(_weight, row)) for row in conditions.rows])
    elif len(exceptional_space) != len(conditions):
        raise InputError(
            f"the exceptional space needs one right side for each compatibility condition: {len(conditions)}, "
            f"not {len(exceptional_space)}"
        )
    return singular.complement(exceptional_space, conditions)


def _weight(condition: Any) -> Any:
    weights = integration_weights(condition)[1].values()
    return conjugate_if_known(next(iter(weights), condition.parent().function_algebra().zero()))
