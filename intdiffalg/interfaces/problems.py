"""From text or SymPy equations to the class that solves them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from intdiffalg.boundary.problem import BoundaryProblem
from intdiffalg.errors import LimitError, UnsupportedError
from intdiffalg.expressions.limits import MOST_NESTING
from intdiffalg.interfaces.linear_problem import LinearProblem
from intdiffalg.interfaces.statement import Statement


def boundary_problem(*parts: Any, fundamental_system: Sequence[Any] | None = None) -> Any:
    """Return the linear boundary problem that text, several texts or SymPy equations state.

    The unknowns and the variable are inferred. A bare ``f``, or ``q(x)`` with ``q`` undefined, is a generic right
    side; ``i``, ``e`` and ``pi`` are constants, and every other name is a parameter. For variable coefficients,
    ``fundamental_system`` may give the solutions of the homogeneous equation.

    >>> boundary_problem("u'' = 6x; u(0) = u(1) = 0").solve()("1/2")
    -3/8
    >>> boundary_problem("y'' = f", "y(0) = 0", "y(1) = 0").greens_function()("1/4", "1/2")
    -1/8
    >>> import sympy
    >>> t, y = sympy.Symbol("t"), sympy.Function("y")
    >>> boundary_problem(sympy.Eq(y(t).diff(t), y(t)), {y(0): 1}).solve()
    exp(t)
    """
    return dispatch(read_problem(parts), fundamental_system)


def read_problem(parts: Any, unknowns: tuple[Any, ...] = ()) -> LinearProblem:
    try:
        return LinearProblem(Statement(parts, unknowns))
    except RecursionError:
        raise LimitError(f"the nesting exceeds the limit of {MOST_NESTING}") from None


def dispatch(problem: LinearProblem, fundamental_system: Sequence[Any] | None = None) -> Any:
    """Return the problem as an instance of the class for its kind."""
    if len(problem.unknowns) > 1:
        raise UnsupportedError("systems of equations are not supported")
    (equation,) = problem.equations
    if not equation.operators[0].is_differential():
        raise UnsupportedError("integrals and point values of the unknown are not supported in the equation")
    operator, right_side = problem.single_equation()
    return BoundaryProblem(
        operator,
        [condition.operators[0] for condition in problem.conditions],
        right_side,
        [condition.right_side for condition in problem.conditions],
        fundamental_system=fundamental_system,
        unknown=problem.unknowns[0],
        order=problem.order,
        interval=problem.interval,
    )
