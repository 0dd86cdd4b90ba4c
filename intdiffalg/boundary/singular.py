"""Singular problems: kernel, compatibility conditions, general solution and generalized Green's operator.

The construction follows Korporal, Regensburger and Rosenkranz (arXiv 1210.2951): project the right side onto the
admissible functions, then solve a regular problem that has some of the conditions and fixes the kernel.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from typing import TYPE_CHECKING, Any

from intdiffalg.boundary.greens_operator import guarded
from intdiffalg.boundary.high_order import has_long_determinants
from intdiffalg.boundary.statement import applied, constant_names, integration_weights
from intdiffalg.errors import InputError, SingularProblemError, UnsupportedError
from intdiffalg.expressions.text import to_text
from intdiffalg.operators.action import as_function
from intdiffalg.operators.conditions import Conditions, linear_combination
from intdiffalg.operators.matrices import independent_rows, null_space, transposed
from intdiffalg.operators.notation import variable_name
from intdiffalg.operators.real_forms import conjugate_if_known
from intdiffalg.scalars.linear_algebra import echelon_form, echelon_form_by_minors
from intdiffalg.scalars.parameters import parameters_of

if TYPE_CHECKING:
    from intdiffalg.boundary.problem import BoundaryProblem

# How many powers of the variable are tried for an exceptional space, beyond what the conditions' orders call for.
_SPARE_POWERS = 30
_MOST_SCALED_TERMS = 12


def kernel(problem: BoundaryProblem) -> list[Any]:
    system, functions = problem._system, problem.fundamental_system()
    vectors = null_space(problem.evaluation_matrix(), system.order, system.algebra.base_ring(), _is_large(problem))
    return [linear_combination(vector, functions, None) for vector in vectors]


def _is_large(problem: BoundaryProblem) -> bool:
    """Return whether elimination would swell, so that quotients of determinants serve better."""
    return len(problem.conditions()) > 3 and has_long_determinants(problem)


def _relations(problem: BoundaryProblem) -> list[list[Any]]:
    """Return the combinations of the conditions that vanish on every homogeneous solution."""
    columns = transposed(problem.evaluation_matrix())
    return null_space(columns, len(problem.conditions()), problem._system.algebra.base_ring(), _is_large(problem))


def _on_right_side(problem: BoundaryProblem, relation: Sequence[Any]) -> Any:
    """Return what such a combination says about the right side: on any solution it has this functional's value."""
    return problem._functionals.combination(relation) * problem._system.right_inverse


def compatibility_conditions(problem: BoundaryProblem) -> Conditions:
    ring = problem._system.right_inverse.parent()
    found = Conditions(ring, (_on_right_side(problem, relation) for relation in _relations(problem)))
    return Conditions(
        ring, (condition * _plain_scale(condition) for condition, _ in found.simplified([0] * len(found)))
    )


def _plain_scale(condition: Any) -> Any:
    """Return the factor that makes a condition shortest in print: its leading term, or sine, gets the coefficient 1."""
    field, (row,) = condition.parent().base_ring(), Conditions(condition.parent(), [condition])._rows
    if sum(len(getattr(c, "_numerator", ())) for c in row.values()) > _MOST_SCALED_TERMS:
        return field.one()
    units = [field.one(), *([~field(2), field.i() / 2] if hasattr(field, "i") else [])]
    scales = [field.one(), *(unit / c for c in islice(row.values(), 2) for unit in units)]
    texts = [to_text(applied(condition * scale, "f")) for scale in scales]
    text, scale = min(zip(texts, scales, strict=True), key=lambda pair: len(pair[0].lstrip("-")))
    return -scale if text.startswith("-") else scale


def general_solution(problem: BoundaryProblem, particular: Any, values: Sequence[Any], defects: Sequence[Any]) -> Any:
    """Return all solutions, given one of the equation alone and what its boundary values lack."""
    field, order = particular.parent().base_ring(), problem.order()
    augmented = [[*map(field, row), defect] for row, defect in zip(problem.evaluation_matrix(), defects, strict=True)]
    rows, pivots = (echelon_form_by_minors if _is_large(problem) else echelon_form)(augmented)
    if order in pivots:
        raise _incompatibility(problem, values, defects)
    functions = problem.fundamental_system()
    solution = particular + linear_combination((row[-1] for row in rows), (functions[k] for k in pivots), 0)
    return _plus_kernel(problem, solution)


def general_formula(problem: BoundaryProblem, f: Any, values: Sequence[Any]) -> Any:
    """Return all solutions for a generic right side, which must satisfy the compatibility conditions identically."""
    formula = generalized_greens_operator(problem, None)(f)
    for relation in _relations(problem):
        condition, value = _on_right_side(problem, relation), linear_combination(relation, values, 0)
        if condition(f) != value:
            scale = _plain_scale(condition)
            raise SingularProblemError(
                f"the problem is singular: it has a solution only under the compatibility condition "
                f"{_equation(condition * scale, value * scale)} on the right side f; see generalized_greens_operator()"
            )
    return formula + problem.solve(0, values)


def _plus_kernel(problem: BoundaryProblem, solution: Any) -> Any:
    functions = kernel(problem)
    if not functions:
        return solution
    field = solution.parent().base_ring()
    if not hasattr(field, "parameter"):
        from intdiffalg.scalars.constants import ConstantField

        if not ConstantField().has_coerce_map_from(field):
            raise SingularProblemError(f"the problem is singular, and {field} has no parameters for its kernel()")
        field = ConstantField()
    taken = {*problem.parameters(), *parameters_of(solution), variable_name(problem.operator().parent())}
    names = constant_names(len(functions), taken)
    return solution + linear_combination(map(field.parameter, names), functions, None)


def _incompatibility(problem: BoundaryProblem, values: Sequence[Any], defects: Sequence[Any]) -> SingularProblemError:
    relation, lack = next((y, lack) for y in _relations(problem) if (lack := linear_combination(y, defects, 0)))
    condition, value = _on_right_side(problem, relation), linear_combination(relation, values, 0)
    if not condition:
        return SingularProblemError(f"there is no solution: the conditions contradict each other, and give 0 = {value}")
    scale = _plain_scale(condition)
    condition, value, lack = condition * scale, value * scale, lack * scale
    generic = f", for generic {', '.join(names)}" if (names := parameters_of(lack)) else ""
    return SingularProblemError(
        f"the problem is singular and has no solution{generic}: the right side f fails the compatibility condition "
        f"{_equation(condition, value)} by {-lack}"
    )


def _equation(condition: Any, value: Any) -> str:
    return f"{to_text(applied(condition, 'f'))} = {value}"


def generalized_greens_operator(problem: BoundaryProblem, exceptional_space: Sequence[Any] | None) -> Any:
    Q = admissible_projector(problem, exceptional_space)
    ring, system = problem._functionals.ring, problem._system
    D, E = ring.derivation(), ring.evaluation()
    candidates = [*problem._functionals, *_orthogonality(problem), *(E * D**k for k in range(system.order))]
    chosen = [candidates[k] for k in independent_rows(Conditions(ring, candidates).matrix(system.functions))]
    return guarded(problem, (1 - Conditions(ring, chosen).projector(system.functions)) * (system.right_inverse * Q))


def admissible_projector(problem: BoundaryProblem, exceptional_space: Sequence[Any] | None) -> Any:
    """Return the projector onto the right sides that have a solution, along the exceptional space."""
    conditions = compatibility_conditions(problem)
    if exceptional_space is None:
        return 1 - conditions.projector(_default_exceptional_space(conditions))
    functions = [as_function(conditions.ring.function_algebra(), f) for f in exceptional_space]
    if len(functions) != len(conditions):
        raise InputError(
            f"the exceptional space needs one function for each compatibility condition: {len(conditions)}, "
            f"not {len(functions)}"
        )
    ring = sum(functions, conditions.ring.zero()).parent()
    try:
        return 1 - ring.projector(functions, conditions)
    except SingularProblemError:
        raise InputError(
            "this is no exceptional space: a combination of its functions satisfies the compatibility conditions"
        ) from None


def _default_exceptional_space(conditions: Conditions) -> list[Any]:
    """Return the conjugate weights of the integrals. Where they do not suffice, add powers of the variable."""
    candidates = [conjugate_if_known(w) for condition in conditions for w in integration_weights(condition)[1].values()]
    power = conditions.ring.function_algebra().one()
    for _ in range(sum(conditions._jet_lengths.values()) + _SPARE_POWERS):
        candidates = [candidates[k] for k in independent_rows([conditions(f) for f in candidates])]
        if len(candidates) == len(conditions):
            return candidates
        candidates.append(power)
        power = power.integral()
    raise UnsupportedError("found no exceptional space for these compatibility conditions: give one")


def _orthogonality(problem: BoundaryProblem) -> list[Any]:
    """Return the conditions that a function is orthogonal to the kernel, if the problem has an interval."""
    ring, functions = problem._functionals.ring, kernel(problem)
    points = problem._point_order.sorted(problem._points()) if functions and ring._base_point is not None else []
    if len(points) < 2:
        return []
    integral = (ring.evaluation(points[-1]) - ring.evaluation(points[0])) * ring.integral()
    return [integral * conjugate_if_known(k) for k in functions]
