"""Equations for one unknown function that hold its integrals or its point values."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from intdiffalg.boundary.arguments import listed
from intdiffalg.boundary.systems.problem import OperatorProblem
from intdiffalg.operators.systems.vectors import Rows, Vector


class IntegralEquation(OperatorProblem):
    """The equation ``T(u) = right_side`` for an operator with integrals or evaluations, with or without conditions.

    The Volterra terms of ``T`` have a kernel that is an exponential polynomial in ``x - t``; its Fredholm terms and
    point values may be any. The arguments are those of a :class:`BoundaryProblem`. A ``fundamental_system`` belongs to
    the differential part of ``T``.

    >>> W = ExponentialPolynomialRing().operators()
    >>> p = IntegralEquation(W("1 - A"), [], 1)
    >>> p
    u - integral(u(t), t, 0, x) = 1
    >>> p.solve()
    exp(x)
    """

    _stored_kind = "integral equation"

    def __init__(
        self,
        operator: Any,
        conditions: Iterable[Any] = (),
        right_side: Any = None,
        values: Iterable[Any] | None = None,
        *,
        fundamental_system: Iterable[Any] | None = None,
        unknown: str = "u",
        order: Any = None,
        interval: Sequence[Any] | None = None,
    ) -> None:
        rows = [[condition] for condition in listed(conditions, "the conditions")]
        given = None if fundamental_system is None else [listed(fundamental_system, "the fundamental system")]
        f = None if right_side is None else [right_side]
        self._set_up([[operator]], rows, f, values, [unknown], given, order, interval)

    def unknown(self) -> str:
        """Return the name of the unknown function.

        >>> boundary_problem("y = 1 + integral(y(t), t, 0, x)").unknown()
        'y'
        """
        return self._unknowns[0]

    def _vector(self, given: Any, what: str) -> list[Any]:
        return [given]

    def _functions(self, vector: Vector) -> Any:
        return vector[0]

    def _row(self, operators: Vector) -> Any:
        return operators[0]

    def _matrix(self, operators: Rows) -> Any:
        return operators[0][0]

    def _kernels(self, functions: Rows) -> Any:
        return functions[0][0]
