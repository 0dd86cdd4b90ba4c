"""Reading the operators and the right sides of a system or an integral equation."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from intdiffalg.boundary.base_points import common_ring
from intdiffalg.boundary.forcing import is_generic, read_function
from intdiffalg.boundary.smoothness import is_numerical
from intdiffalg.errors import CoercionError, InputError, UnsupportedError
from intdiffalg.expressions import tree
from intdiffalg.operators.element import IntegroDifferentialOperator
from intdiffalg.operators.systems.inverse import solving_ring
from intdiffalg.operators.systems.vectors import Rows, Vector
from intdiffalg.scalars.parameters import parameters_of

if TYPE_CHECKING:
    from intdiffalg.boundary.systems.problem import OperatorProblem


def ring_of(rows: Rows) -> Any:
    operators = [T for row in rows for T in row if isinstance(T, IntegroDifferentialOperator)]
    if not operators:
        raise CoercionError(
            "the left side of an equation is given by operators, such as W('1 - A') for an operator ring W"
        )
    ring = solving_ring(common_ring(operators[0].parent(), [entry for row in rows for entry in row]))
    if ring._base_point is None or not hasattr(ring.base_ring(), "parameter"):
        raise UnsupportedError(f"systems and integral equations are not solved over {ring.function_algebra()}")
    return ring


def sample_conditions(problem: OperatorProblem) -> list[Any]:
    """Return conditions that look at each point which the problem names."""
    conditions = [condition for row in problem._conditions.rows for condition in row]
    entries = [T for row in problem._operators for T in row if not T.is_differential()]
    if not entries:
        return conditions
    from intdiffalg.boundary.systems.writing import points_of

    return conditions + [problem._ring.evaluation(point) for T in entries for point in points_of(T)]


def right_side_names(problem: OperatorProblem) -> list[str]:
    taken = {*problem._unknowns, problem._variable()}
    taken |= {*parameters_of(problem._frame, *(T for row in problem._operators for T in row))}
    names: list[str] = []
    for _ in problem._unknowns:
        names.append(tree.fresh_name("f1" if len(problem._unknowns) > 1 else "f", {*taken, *names}))
    return names


def read_functions(problem: OperatorProblem, functions: Vector | None) -> list[Any]:
    if functions is None:
        return list(problem._ring.function_algebra().polynomials(right_side_names(problem)).gens())
    if any(map(is_numerical, functions)):
        raise UnsupportedError("a Python function or samples are taken only by solve(), and for a single equation")
    f = [read_function(problem._frame, g) for g in functions]
    names = {str(name).partition("(")[0] for g in f if is_generic(g) for name in g.parent().gens()}
    if clashes := sorted({*names, *parameters_of(*f)}.intersection(problem._unknowns)):
        raise InputError(f"the unknown {clashes[0]} cannot appear in a right side")
    # Generic functions of different names have to share one ring.
    ring = problem._ring.function_algebra().polynomials(sorted(names)) if len(names) > 1 else None
    return [ring(g) if ring and is_generic(g) and len(g.parent().gens()) < len(names) else g for g in f]
