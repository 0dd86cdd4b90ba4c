"""Reading a right side into the smallest algebra that holds it."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from categories import Element
from intdiffalg.boundary.base_points import moved
from intdiffalg.errors import InputError
from intdiffalg.expressions.evaluate import is_expression, to_tree
from intdiffalg.expressions.names import FUNCTIONS
from intdiffalg.expressions.tree import Call, Node, Symbol, fresh_name, walk
from intdiffalg.operators.action import as_function
from intdiffalg.operators.notation import variable_name
from intdiffalg.scalars.parameters import parameters_of

if TYPE_CHECKING:
    from intdiffalg.boundary.problem import BoundaryProblem


def read_right_side(problem: BoundaryProblem, value: Any) -> Any:
    """Return the right side for an element, a number, text or a SymPy expression. None stands for a generic one."""
    if value is None:
        return problem.operator().parent().function_algebra().polynomials(generic_name(problem)).gen()
    return read_function(problem, value)


def read_function(problem: BoundaryProblem, value: Any) -> Any:
    """Return a function in an algebra that holds the coefficients of the problem too."""
    ring = problem.operator().parent()
    algebra = ring.function_algebra()
    if isinstance(value, Element) or not is_expression(value):
        return as_function(algebra, moved(value, ring._base_point))
    node = to_tree(value, algebra, lambda: _stated_parameters(problem))
    names = _generic_names(node, variable_name(ring), problem)
    if problem._unknown in names or Symbol(problem._unknown) in walk(node):
        raise InputError(f"the unknown {problem._unknown} cannot appear in {value}")
    if names:
        return algebra.polynomials(names)(node)
    return as_function(algebra, node, lambda: problem._point_order)


def generic_name(problem: BoundaryProblem) -> str:
    """Return the name of the right side where the problem has none."""
    variable = variable_name(problem.operator().parent())
    return fresh_name("f", {*_stated_parameters(problem), problem._unknown, variable or ""})


def _stated_parameters(problem: BoundaryProblem) -> tuple[str, ...]:
    return parameters_of(problem.operator(), *problem.conditions(), *problem.values())


def is_generic(f: Any) -> bool:
    """Return whether ``f`` is an integro-differential polynomial, whose values at points are no scalars."""
    return hasattr(f, "_split_constants")


def is_plain_generic(f: Any) -> bool:
    """Return whether ``f`` is absent or only a name for an arbitrary function."""
    return f is None or (is_generic(f) and f in f.parent().gens())


def _generic_names(node: Node, variable: str | None, problem: BoundaryProblem) -> list[str]:
    """Return the undefined functions of the variable, and ``f`` unless the problem has it as a parameter."""
    argument = (Symbol(variable or "x"),)
    names = {n.name for n in walk(node) if isinstance(n, Call) and n.name not in FUNCTIONS and n.arguments == argument}
    if Symbol("f") in walk(node) and generic_name(problem) == "f":
        names.add("f")
    return sorted(names)
