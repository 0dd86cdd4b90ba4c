"""Composing boundary problems, and factoring them along a factorization of the operator."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import reduce
from operator import mul
from typing import Any

from categories import pushout
from intdiffalg.boundary.base_points import common_ring, moved_problem
from intdiffalg.boundary.problem import BoundaryProblem
from intdiffalg.errors import InputError, SingularProblemError, UndecidedError, UnsupportedError
from intdiffalg.operators.conditions import Conditions, linear_combination
from intdiffalg.operators.fundamental import FundamentalSystem, constant_coefficients, differential_coefficients
from intdiffalg.operators.matrices import independent_rows, null_space, transposed
from intdiffalg.operators.words import BASE, value_at
from intdiffalg.scalars.roots import roots


def compose(left: BoundaryProblem, right: BoundaryProblem) -> BoundaryProblem:
    """Return ``(T1*T2, B1*T2 + B2)``: the solution of ``left`` becomes the right side of ``right``."""
    # A problem with variable coefficients may depend on its base point.
    anchor = right if constant_coefficients(left.operator().coefficients()) else left
    left, right = (moved_problem(p, anchor.operator().parent()._base_point) for p in (left, right))
    T = left.operator() * right.operator()
    composition = left._with(
        operator=T,
        conditions=[*(condition * right.operator() for condition in left.conditions()), *right.conditions()],
        values=left.values() + right.values(),
        fundamental_system=None,
        unknown=right._unknown,
        order=left._point_order._union(right._point_order) if right._stated_order else left._stated_order,
        interval=left._interval or right._interval,
    )
    if constant_coefficients(T.coefficients()) is None:
        # The factors may be solvable where their product is not recognized.
        with suppress(UnsupportedError, UndecidedError):
            lifted = map(right._system.particular_solution, left._system.functions)
            return composition._with(fundamental_system=[*right._system.functions, *lifted])
    return composition


def factor(
    problem: BoundaryProblem, operators: Sequence[Any], right_conditions: Sequence[Any] | None
) -> tuple[BoundaryProblem, ...]:
    T = problem.operator()
    if len(operators) == 1 and isinstance(operators[0], (list, tuple)):
        operators = operators[0]
    operators = _checked_factors(T, operators) if operators else _first_order_factors(T)
    factors: list[BoundaryProblem] = []
    for k in reversed(range(1, len(operators))):
        problem, right = _split(problem, reduce(mul, operators[:k]), operators[k], right_conditions)
        factors.insert(0, right)
        right_conditions = None
    return problem, *factors


def _checked_factors(T: Any, operators: Sequence[Any]) -> list[Any]:
    ring = common_ring(T.parent(), operators)
    factors = list(map(ring, operators))
    for operator in factors:
        differential_coefficients(operator)
    if (product := reduce(mul, factors)) != T:
        raise InputError(f"the factors multiply to {product}, not to {T}")
    return factors


def _first_order_factors(T: Any) -> list[Any]:
    constants = constant_coefficients(T.coefficients())
    if constants is None:
        raise UnsupportedError(f"{T} has variable coefficients: give its factors, as in factor(T1, T2)")
    D = T.parent().derivation()
    factors = [D - root for root, multiplicity in roots(constants) for _ in range(multiplicity)] or [T.parent().one()]
    return [constants[-1] * factors[0], *factors[1:]]


def _split(
    problem: BoundaryProblem, T1: Any, T2: Any, right_conditions: Sequence[Any] | None
) -> tuple[BoundaryProblem, BoundaryProblem]:
    """The combinations of the conditions that vanish on the kernel of ``T2`` act on ``T2(u)``: they go to the left."""
    left_system, right_system = _inherited_systems(problem, T1, T2)
    system = FundamentalSystem(T2, right_system)
    conditions = Conditions(pushout(problem.operator().parent(), system.algebra), problem.conditions())
    field, values = conditions.ring.base_ring(), problem.values()
    matrix = conditions.matrix(system.functions)
    if right_conditions is None:
        chosen = [(conditions.operators[k], values[k]) for k in independent_rows(matrix)]
    else:
        chosen = [(c, _implied_value(conditions, values, c)) for c in Conditions(conditions.ring, right_conditions)]
    right = _factor_problem(problem, T2, chosen, None, right_system)
    if not right.is_regular():
        cause = "the given conditions do not make" if right_conditions is not None else "no choice of conditions makes"
        raise SingularProblemError(f"{cause} the right factor {T2} regular")
    relations = null_space(transposed(matrix), len(conditions), field)
    moved = [conditions.combination(y) * system.right_inverse for y in relations]
    ring = pushout(conditions.ring, system.right_inverse.parent())
    equations = Conditions(ring, moved).simplified([linear_combination(y, values, 0) for y in relations])
    return _factor_problem(problem, T1, equations, problem._right_side, left_system), right


def _factor_problem(
    problem: BoundaryProblem, T: Any, equations: Sequence[tuple[Any, Any]], f: Any, system: Sequence[Any] | None
) -> BoundaryProblem:
    conditions, values = [condition for condition, _ in equations], [value for _, value in equations]
    return problem._with(operator=T, conditions=conditions, values=values, right_side=f, fundamental_system=system)


def _implied_value(conditions: Conditions, values: Sequence[Any], condition: Any) -> Any:
    """Return the value that the problem gives to a combination of its conditions."""
    _, rows = Conditions(conditions.ring, [*conditions, condition]).coordinates()
    for *scalars, last in null_space(transposed(rows), len(rows), conditions.ring.base_ring()):
        if last:
            return -linear_combination(scalars, values, 0) / last
    raise InputError(f"the condition {condition} of the right factor is no combination of the problem's conditions")


def _inherited_systems(problem: BoundaryProblem, T1: Any, T2: Any) -> tuple[list[Any] | None, list[Any] | None]:
    """Split a given fundamental system: ``T2`` maps its span onto the kernel of ``T1``."""
    if problem._given_system is None:
        return None, None
    functions = problem._given_system
    images = [T2(u) for u in functions]
    jets = [[value_at(v.derivative(k), BASE) for k in range(T1.order())] for v in images]
    vectors = null_space(transposed(jets), len(functions), images[0].parent().base_ring())
    return [images[k] for k in independent_rows(jets)], [linear_combination(y, functions, None) for y in vectors]
