"""What the algebras of functions of one variable have in common."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from categories import Element, Parent
from intdiffalg.arguments import is_natural, is_variable_name, named_values
from intdiffalg.errors import InputError, LimitError
from intdiffalg.expressions.evaluate import evaluate, is_expression
from intdiffalg.expressions.limits import MOST_DEGREE
from intdiffalg.expressions.plottable import Plottable
from intdiffalg.expressions.printable import Printable
from intdiffalg.functions.errors import NotInAlgebraError
from intdiffalg.scalars.parameters import parameters_of

# Results may outgrow what can be typed, as products of typed functions do.
MOST_RESULT_DEGREE = 10 * MOST_DEGREE
MOST_TERM_PRODUCTS = 500_000


def checked_name(name: Any) -> str:
    if not is_variable_name(name):
        raise InputError(f"{name!r} cannot name a variable: use ASCII, as in 'x' or 'theta', and not e, i or pi")
    return name


def checked_order(n: Any) -> int:
    if not is_natural(n):
        raise InputError(f"the order of a derivative is a natural number, not {n!r}")
    if n > MOST_RESULT_DEGREE:
        raise LimitError(f"the order of a derivative exceeds the limit of {MOST_RESULT_DEGREE}")
    return int(n)


def check_size(degree: int, term_products: int = 0) -> None:
    if degree > MOST_RESULT_DEGREE:
        raise LimitError(f"the degree of a function exceeds the limit of {MOST_RESULT_DEGREE}")
    if term_products > MOST_TERM_PRODUCTS:
        raise LimitError(f"a product of functions exceeds the limit of {MOST_TERM_PRODUCTS} pairs of terms")


def is_function(value: Any) -> bool:
    return isinstance(value, Element) and hasattr(value._parent, "variable_name")


def is_formula(value: Any) -> bool:
    """Return whether ``value`` is converted by way of its syntax tree."""
    return is_expression(value) or is_function(value)


class FunctionAlgebra(Parent):
    """An algebra of functions in a named variable, whose integral starts at a base point."""

    def __init__(self, field: Any, name: str, base_point: Any, category: Any) -> None:
        super().__init__(field, category)
        self._name, self._base_point = name, base_point
        if name in parameters_of(base_point):
            raise InputError(f"the base point {base_point} depends on the variable {name}")

    def variable_name(self) -> str:
        """Return the name of the variable.

        >>> ExponentialPolynomialRing("t").variable_name()
        't'
        """
        return self._name

    def base_point(self) -> Any:
        """Return the point at which integrals start.

        >>> ExponentialPolynomialRing(base_point="pi").base_point()
        pi
        """
        return self._base_point

    def _details(self) -> str:
        return f"in {self._name}" + (f" with base point {self._base_point}" if self._base_point else "")

    def _read(self, formula: Any) -> Any:
        """Convert text, a SymPy expression, or a function from another algebra."""
        if is_function(formula):
            return evaluate(formula._expression_(), self, {formula._parent.variable_name(): self.gen()})
        return evaluate(formula, self)

    def _value_of_name_(self, name: str) -> Any:
        return self.gen() if name == self._name else None

    def _refusal(self, what: str) -> NotInAlgebraError:
        return NotInAlgebraError(f"{what} does not lie in {self}")


class Function(Printable, Plottable, Element):
    """A function. A subclass writes ``_derivative_``, ``_antiderivative_``, ``_value_`` and ``_substituted_``."""

    __slots__ = ("_caption",)
    _caption: tuple[str, int, tuple[Any, ...]]
    """For pictures of a solution: its name, the order of the derivative, the problem's points. No part of its value."""

    def derivative(self, n: int = 1) -> Any:
        """Return the derivative of order ``n``.

        >>> ExponentialPolynomialRing()("x^3").derivative(2)
        6*x
        """
        caption = getattr(self, "_caption", None)
        for _ in range(checked_order(n)):
            self = self._derivative_()
        return self._captioned_(caption[0], caption[2], caption[1] + n) if caption else self

    def integral(self) -> Any:
        """Return the integral from the base point.

        >>> ExponentialPolynomialRing(base_point=1)("2x").integral()
        x^2 - 1
        """
        antiderivative = self._antiderivative_()
        return antiderivative - antiderivative.evaluation()

    def evaluation(self) -> Any:
        """Return the constant function with this function's value at the base point.

        >>> ExponentialPolynomialRing()("x + cos(x)").evaluation()
        1
        """
        return self._parent(self._value_(self._parent.base_point()))

    def subs(self, /, *given: Any, **named: Any) -> Any:
        """Return the function with values for some parameters. A value for the variable evaluates it.

        >>> f = ExponentialPolynomialRing()("exp(a x) + exp(b x)")
        >>> f.subs(a=2, b=2), f.subs(x=0)
        (2*exp(2*x), 2)
        """
        values = named_values(given, named)
        name, field = self._parent.variable_name(), self._parent.base_ring()
        scalars = {key: field(value) for key, value in values.items() if key != name}
        for key, value in scalars.items():
            if name in parameters_of(value):
                raise InputError(f"the value {value} for the parameter {key} depends on the variable {name}")
        result: Any = self._substituted_(scalars) if scalars else self
        if caption := getattr(self, "_caption", None):
            points = (point.subs(**scalars) if parameters_of(point) else point for point in caption[2])
            result = result._captioned_(caption[0], points, caption[1])
        return result(values[name]) if name in values else result

    def __abs__(self) -> Any:
        from intdiffalg.functions.piecewise import PiecewiseFunctionRing

        return PiecewiseFunctionRing(self._parent)._value_of_call_("abs", [self])

    def _captioned_(self, name: str, points: Iterable[Any], order: int = 0) -> Any:
        """Return an equal function that ``plot`` draws under this name, between the outermost of the points."""
        twin = object.__new__(type(self))
        for slot in ("_parent", *type(self).__slots__):
            setattr(twin, slot, getattr(self, slot))
        twin._caption = name, order, tuple(points)
        return twin

    def _assumptions_at_(self, point: Any) -> list[Any]:
        """Return what the value at ``point`` assumes of the parameters, for a checked constant."""
        return []

    def _guards_up_to_(self, point: Any) -> frozenset[Any]:
        """Return the guards on which the value at ``point`` rests. A function without singularities has none."""
        return frozenset()

    def _refusing_(self, more: frozenset[Any]) -> Any:
        """Return this function, refusing from now on the points and the values of parameters that these guards do."""
        return self

    def _on_array_(self, points: Any) -> Any:
        from intdiffalg.functions.arrays import function_values

        return function_values(self, points)

    def _jet_(self, point: Any, count: int) -> list[Any]:
        """Return the values at ``point`` of the first ``count`` derivatives, starting with the function itself."""
        point, values = self._parent.base_ring()(point), []
        for order in range(count):
            self = self._derivative_() if order else self
            values.append(self._value_(point))
        return values

    def _integral_between_(self, lower: Any, upper: Any) -> Any:
        antiderivative = self._antiderivative_()
        return antiderivative(upper) - antiderivative(lower)
