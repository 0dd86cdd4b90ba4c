"""Systems and integral equations with parameters: special values, and where the generic results stop holding."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from intdiffalg.boundary.forcing import is_generic
from intdiffalg.boundary.parameters import refusing_poles
from intdiffalg.boundary.problem import BoundaryProblem
from intdiffalg.errors import DivisionByZeroError, InputError
from intdiffalg.operators.matrices import Matrix, independent_rows
from intdiffalg.operators.systems.vectors import Functionals, Vector, converted
from intdiffalg.scalars.exceptional import ExceptionalCase, cases_where_zero, distinct
from intdiffalg.scalars.linear_algebra import determinant

if TYPE_CHECKING:
    from intdiffalg.boundary.systems.problem import OperatorProblem


def substitute(problem: OperatorProblem, values: dict[str, Any]) -> Any:
    # A generic right side also takes functions for its own names.
    scalars = {name: value for name, value in values.items() if name in (*problem.parameters(), problem._variable())}

    def substituted(part: Any) -> Any:
        if isinstance(part, (tuple, list)):
            return list(map(substituted, part))
        return part.subs(**(values if is_generic(part) else scalars))

    frame, arguments = problem._frame.subs(**scalars), problem._arguments()
    with refusing_poles(values):
        changes = {name: substituted(arguments[name]) for name in ("operators", "conditions", "right_sides", "values")}
    changes |= {"order": frame._stated_order, "interval": frame._interval}
    if problem._given is not None:
        # At an exceptional value the given matrix may collapse, and another one has to be found.
        with suppress(DivisionByZeroError, InputError):
            return problem._with(**changes, given=substituted(problem._given))
    return problem._with(**changes, given=None)


def exceptional_cases(problem: OperatorProblem) -> list[ExceptionalCase]:
    return distinct(_cases(problem)) if problem.parameters() else []


def _cases(problem: OperatorProblem) -> Iterator[ExceptionalCase]:
    solver, f = problem._solver, problem._right_sides
    if (characteristic := solver.system.characteristic) is not None:
        for g in f:
            yield from BoundaryProblem(characteristic, [], 0 if is_generic(g) else g).exceptional_cases()
    if solver.is_square() and solver.determinant:
        yield from cases_where_zero(problem.determinant(), "the problem is singular")
    elif minor := solver.minor_matrix():
        yield from cases_where_zero(determinant(converted(solver.field, minor)), "the kernel grows")
    # Whatever else the formulas divide by.
    if problem.is_regular():
        for row in problem._greens_operator() if any(map(is_generic, f)) else [problem._solve(None, None)]:
            yield from _poles(row)
    elif problem._kernel:
        yield from _poles([part for vector in problem._kernel for part in vector])
        yield from cases_where_zero(_independence(problem), "the general solution may lose a constant")


def _poles(parts: Vector) -> Iterator[ExceptionalCase]:
    return (case for part in parts if hasattr(part, "exceptional_cases") for case in part.exceptional_cases())


def _independence(problem: OperatorProblem) -> Any:
    """Return a minor of the initial values of the kernel's basis, which vanishes where that basis collapses."""
    solver, kernel = problem._solver, problem._kernel
    rows: Matrix = []
    for order in range(len(solver.candidates)):
        conditions = [solver.derivative(j, order)[: solver.size] for j in range(solver.size)]
        rows += Functionals(solver.ring, conditions, solver.size).matrix(kernel)
        rows = [rows[k] for k in independent_rows(rows)]
        if len(rows) == len(kernel):
            return determinant(rows)
    return solver.field.one()
