"""Moving the data of a problem to another base point, which changes no solution."""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from typing import TYPE_CHECKING, Any

from categories import Element, pushout
from intdiffalg.errors import UndecidedError
from intdiffalg.functions.algebra import FunctionAlgebra
from intdiffalg.functions.base_points import moved_algebra, moved_function
from intdiffalg.operators.element import IntegroDifferentialOperator

if TYPE_CHECKING:
    from intdiffalg.boundary.problem import BoundaryProblem


def moved(x: Any, base_point: Any) -> Any:
    """Return the same function or operator over the algebra whose integrals start at ``base_point``."""
    if isinstance(x, tuple):
        return tuple(moved(part, base_point) for part in x)
    if base_point is not None and hasattr(x, "_split_constants") and x in x.parent().gens():
        algebra = moved(x.parent().coefficient_ring().one(), base_point).parent()
        return algebra.polynomials(x.parent()._names).gen(x.parent().gens().index(x))
    if not isinstance(x, IntegroDifferentialOperator):
        return x if base_point is None else moved_function(x, base_point)
    algebra = x.parent().function_algebra()
    if base_point is None or not isinstance(algebra, FunctionAlgebra) or algebra.base_point() == base_point:
        return x
    return moved_algebra(algebra, base_point).operators()(x)


def moved_problem(problem: BoundaryProblem, base_point: Any, **changes: Any) -> BoundaryProblem:
    """Return the problem at another base point, with some changes if it has to move."""
    if base_point is None or problem.operator().parent()._base_point == base_point:
        return problem
    return problem._with(**{name: moved(value, base_point) for name, value in (problem._arguments() | changes).items()})


def common_ring(ring: Any, items: Iterable[Any]) -> Any:
    """Return the operator ring that extends ``ring`` to the elements among ``items``, and keeps its base point."""
    strangers = {x.parent(): x for x in items if isinstance(x, Element) and x.parent() is not ring}
    return reduce(pushout, (moved(x, ring._base_point).parent() for x in strangers.values()), ring)


def inner_base_point(problem: BoundaryProblem) -> Any:
    """Return the base point if it lies on the interval, and else the left end. Functions may be singular elsewhere."""
    base_point, points = problem.operator().parent()._base_point, problem._points()
    if not points or base_point in points:
        return base_point
    order = problem._point_order
    points = order.sorted(points)
    left, right = points[0], points[-1]
    try:
        return base_point if order.compare(left, base_point) < 0 < order.compare(right, base_point) else left
    except UndecidedError:
        return left
