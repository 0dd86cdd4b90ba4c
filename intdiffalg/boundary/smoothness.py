"""Whether the data of a problem are regular on its interval, and whether they are formulas at all."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from categories import Element
from intdiffalg.expressions.evaluate import is_expression
from intdiffalg.functions.exponential import ExponentialPolynomialRing
from intdiffalg.operators.fundamental import is_entire

if TYPE_CHECKING:
    from intdiffalg.boundary.problem import BoundaryProblem


def is_numerical(right_side: Any) -> bool:
    """Tell whether a right side is a Python function, or samples ``(points, values)``."""
    if isinstance(right_side, (tuple, list)):
        return len(right_side) == 2
    is_formula = isinstance(right_side, Element) or is_expression(right_side) or hasattr(right_side, "_sympy_")
    return callable(right_side) and not is_formula


def guards(problem: BoundaryProblem, f: Any = None) -> Any:
    """Refuse a vanishing leading coefficient or a singularity on the interval.

    Return the guards with which a solution refuses to cross them later, or None where nothing can be singular.
    """
    algebra, coefficients = problem._operator.parent().function_algebra(), problem._operator.coefficients()
    if not (is_entire(algebra) or hasattr(algebra, "_check_problem_")) or algebra.characteristic():
        return None
    functions = [f] if hasattr(f, "_guarded_") else []
    if is_entire(algebra) and not functions and coefficients[-1].constant_value() is not None:
        return None
    if not is_entire(algebra):
        functions += [
            g for condition in problem.conditions() for pairs in condition._kernels().values() for _, g in pairs
        ]
    ring = ExponentialPolynomialRing(algebra.variable_name(), algebra.base_point())._smooth_ring()
    return ring._check_problem_(coefficients, [*functions, *(problem._given_system or ())], problem._points())
