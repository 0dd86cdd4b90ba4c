"""Holonomic power series: the solutions of linear differential equations with polynomial coefficients."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from threading import RLock
from typing import Any

from flint import fmpq, fmpq_poly

from categories import Element, OrdinaryIntegroDifferentialAlgebras
from intdiffalg.errors import DivisionByZeroError, InputError, UnsupportedError
from intdiffalg.expressions import tree
from intdiffalg.functions.algebra import check_size, checked_name, checked_order, is_formula
from intdiffalg.functions.polynomial import PolynomialRing
from intdiffalg.functions.series import annihilators
from intdiffalg.functions.series.annihilators import Annihilator, largest_natural_root, normalized
from intdiffalg.functions.series.base import (
    SHOWN_TERMS,
    Series,
    TaylorSeries,
    TaylorSeriesRing,
    canonical_system,
    series_tree,
)
from intdiffalg.functions.series.power_series import PowerSeriesRing
from intdiffalg.scalars.rationals import QQ, to_fmpq

# Given n, returns a FLINT polynomial that agrees with a series below degree n.
Expansion = Callable[[int], Any]

_lock = RLock()


class HolonomicSeries(TaylorSeries):
    """An element of a :class:`HolonomicSeriesRing`: an operator that annihilates it, and enough terms to single it out.

    >>> x = HolonomicSeriesRing(QQ, "x").gen()
    >>> x.exp()
    holonomic(D - 1, 1 + x + x^2/2 + x^3/6 + x^4/24 + x^5/120 + x^6/720 + O(x^7))
    """

    __slots__ = ("_operator", "_recurrence", "_free", "_known", "_finite")

    def __init__(self, parent: HolonomicSeriesRing, operator: Annihilator, expansion: Expansion) -> None:
        self._parent = parent
        self._adopt(operator, expansion)
        self._finite = self._as_flint_polynomial()
        if self._finite is not None:
            self._adopt(annihilators.of_polynomial(self._finite), lambda n: self._finite)

    def _adopt(self, operator: Annihilator, expansion: Expansion) -> None:
        self._operator, self._recurrence = operator, annihilators.recurrence(operator)
        # Past the roots of its leading polynomial, the recurrence gives each coefficient from the earlier ones.
        self._free = largest_natural_root(self._recurrence[max(self._recurrence)]) + 1
        check_size(self._free - 1)
        start = expansion(self._free)
        self._known = [start[n] for n in range(self._free)]

    def _as_flint_polynomial(self) -> Any:
        """Return the polynomial that this series is, or None. Its degree is a root of the trailing polynomial."""
        low, high = min(self._recurrence), max(self._recurrence)
        length = largest_natural_root(self._recurrence[low]) + 1
        check_size(length - 1)
        expansion = self._expansion(max(length, self._free) + high - low)
        return expansion if expansion.degree() < length else None

    def _extend(self, length: int) -> None:
        top = max(self._recurrence)
        with _lock:
            for m in range(len(self._known), length):
                terms = (q(k) * self._known[k] for s, q in self._recurrence.items() if 0 <= (k := m - top + s) < m)
                self._known.append(-sum(terms, fmpq(0)) / self._recurrence[top](m))

    def _expansion(self, length: int) -> Any:
        self._extend(length)
        return fmpq_poly(self._known[:length])

    def _coefficient_(self, n: int) -> Any:
        self._extend(n + 1)
        return QQ(self._known[n])

    def differential_equation(self) -> list[Any]:
        """Return polynomials ``p[j]`` with ``sum(p[j] * f.derivative(j)) == 0``. The order need not be the least.

        >>> HolonomicSeriesRing(QQ, "x")("exp(x^2) + 1").differential_equation()
        [0, -2*x^2 - 1, x]
        """
        return [self._parent._polynomials(p) for p in self._operator]

    def _add_(self, other: HolonomicSeries) -> Any:
        if self._finite is not None and other._finite is not None:
            return self._parent._from_flint(self._finite + other._finite)
        operator = annihilators.of_sum(self._operator, other._operator)
        return HolonomicSeries(self._parent, operator, lambda n: self._expansion(n) + other._expansion(n))

    def _scale_(self, scalar: Any) -> Any:
        return HolonomicSeries(self._parent, self._operator, lambda n: self._expansion(n) * to_fmpq(scalar))

    def _mul_(self, other: HolonomicSeries) -> Any:
        if self._finite is not None and other._finite is not None:
            check_size(self._finite.degree() + other._finite.degree())
            return self._parent._from_flint(self._finite * other._finite)
        operator = annihilators.of_product(self._operator, other._operator)
        return HolonomicSeries(self._parent, operator, lambda n: self._expansion(n) * other._expansion(n))

    def derivative(self, n: int = 1) -> Any:
        """Return the derivative of order ``n``.

        >>> x = HolonomicSeriesRing(QQ, "x").gen()
        >>> x.sin().derivative(2) == -x.sin()
        True
        """
        for _ in range(checked_order(n)):
            self = self._derivative_()
        return self

    def _derivative_(self) -> Any:
        operator = annihilators.of_derivative(self._operator)
        return HolonomicSeries(self._parent, operator, lambda n: self._expansion(n + 1).derivative())

    def _integral_(self) -> Any:
        operator = annihilators.of_integral(self._operator)
        return HolonomicSeries(self._parent, operator, lambda n: self._expansion(n).integral())

    def __invert__(self) -> Any:
        if not self[0]:
            raise DivisionByZeroError(f"{self} has no inverse, since its constant term is zero")
        return self._pow_(-1)

    def _valuation(self) -> int | None:
        return next((n for n in range(self._free) if self._known[n]), None)

    def _shifted(self, places: int) -> Any:
        operator = annihilators.composed(self._operator, [fmpq_poly([0] * places + [1])])
        return HolonomicSeries(self._parent, operator, lambda n: self._expansion(n + places).right_shift(places))

    def _pow_(self, exponent: Any) -> Any:
        if isinstance(exponent, Series):
            raise self._parent._refusal(f"the power of {self} with the exponent {exponent}")
        low, high = self._first_order_operator()
        return self._parent._like(self._as_lazy() ** QQ(exponent), [to_fmpq(QQ(exponent)) * fmpq_poly(low), high])

    def _first_order_operator(self) -> Annihilator:
        """Return an operator of order 1 for this series. Its powers are holonomic if it has one."""
        if len(self._operator) == 2:
            return self._operator
        degree = max(p.degree() for p in self._operator) + len(self._operator)
        self._extend(length := self._free + 3 * degree + 8)
        guess = annihilators.guessed_first_order(self._known[:length], degree)
        if guess and len(guess) == 2 and not self._apply(guess):
            return guess
        raise UnsupportedError(
            f"{self} has no known equation of order 1, so its inverse and roots need not be holonomic: "
            "use PowerSeriesRing"
        )

    def _apply(self, operator: Annihilator) -> Any:
        return self._parent.sum(self._parent._from_flint(p) * self.derivative(j) for j, p in enumerate(operator))

    def sqrt(self) -> Any:
        """Return the square root of a series with an equation of order 1.

        >>> HolonomicSeriesRing(QQ, "x")("1 - 4x").sqrt() ** 2
        1 - 4*x
        """
        return self._pow_(QQ(1) / 2)

    def _elementary(self, name: str) -> Any:
        """Return ``exp``, ``log``, or a circular or hyperbolic function, of this series."""
        ring, expansion = self._parent, getattr(self._as_lazy(), name)()
        if name == "log":
            return (self.derivative() / self).integral()
        if self._finite is None:
            raise ring._refusal(f"{name} of a series that is no polynomial")
        speed = self._finite.derivative()
        if name == "exp" or not speed:
            return ring._like(expansion, [-speed, 1])
        return ring._like(expansion, [speed**3 * (-1 if name.endswith("h") else 1), -speed.derivative(), speed])

    def exp(self) -> Any:
        """Return the exponential of a polynomial without constant term.

        >>> x = HolonomicSeriesRing(QQ, "x").gen()
        >>> x.exp() * (-x).exp()
        1
        """
        return self._elementary("exp")

    def sin(self) -> Any:
        """Return the sine of a polynomial without constant term.

        >>> x = HolonomicSeriesRing(QQ, "x").gen()
        >>> (2 * x).sin() == 2 * x.sin() * x.cos()
        True
        """
        return self._elementary("sin")

    def cos(self) -> Any:
        """Return the cosine of a polynomial without constant term.

        >>> x = HolonomicSeriesRing(QQ, "x").gen()
        >>> x.sin() ** 2 + x.cos() ** 2
        1
        """
        return self._elementary("cos")

    def _as_lazy(self) -> Any:
        return PowerSeriesRing(QQ, self._parent.variable_name())(self)

    def _polynomial_(self) -> Any:
        return None if self._finite is None else self._parent._polynomials(self._finite)

    def _composed_(self, inner: Any) -> Any:
        raise UnsupportedError("a composition of holonomic series need not be holonomic: use PowerSeriesRing")

    def _as_scalar_(self) -> Any:
        return None if self._finite is None or self._finite.degree() > 0 else self[0]

    def __bool__(self) -> bool:
        return self._valuation() is not None

    def _eq_(self, other: HolonomicSeries) -> bool:
        return self._expansion(SHOWN_TERMS) == other._expansion(SHOWN_TERMS) and not self - other

    def __hash__(self) -> int:
        return hash(tuple(self[:SHOWN_TERMS]) if self._finite is None else self._polynomial_())

    def _data_(self) -> Any:
        return [[int(c) for c in p.coeffs()] for p in self._operator], self[: self._free]

    def _expression_(self) -> tree.Node:
        name = self._parent.variable_name()
        if self._finite is not None:
            return series_tree(self[: len(self._finite)], name, exact=True)
        terms = series_tree(self[: max(self._free, SHOWN_TERMS)], name, exact=False)
        operator = [tree.mul(p, tree.power("D", j)) for j, p in enumerate(self.differential_equation())]
        return tree.Custom(tree.call("holonomic", tree.add(*reversed(operator)), terms), sympy=self._as_lazy()._sympy_)


class HolonomicSeriesRing(TaylorSeriesRing):
    """The power series over ``QQ`` that satisfy a linear differential equation with polynomial coefficients.

    They are closed under sum, product, derivative and integral, and ``==`` always decides. A series comes from a
    formula, from a fundamental system, or from the text ``holonomic(operator, first terms)`` that it prints as.

    >>> H = HolonomicSeriesRing(QQ, "x")
    >>> H("cosh(x)^2 - sinh(x)^2") == 1
    True
    >>> bessel = H("holonomic(x*D^2 + D + x, 1 + O(x))")
    >>> bessel[:5]
    [1, 0, -1/4, 0, 1/64]
    """

    @classmethod
    def _normalize_(cls, field: Any, name: Any = "x") -> tuple[Any, ...]:
        if field is not QQ:
            raise UnsupportedError(f"holonomic series are implemented over QQ only, not over {field}")
        if name in ("D", "O"):
            raise InputError(f"{name} cannot name the variable, since holonomic series print with it")
        return field, checked_name(name)

    def __init__(self, field: Any, name: str = "x") -> None:
        super().__init__(field, name, OrdinaryIntegroDifferentialAlgebras(field))

    def __repr__(self) -> str:
        return f"Holonomic Series Ring in {self._name} over {self._base}"

    def some_elements(self) -> list[Any]:
        x = self.gen()
        return [self.zero(), self.one(), x**2 - 2, x.exp(), ~(1 - x), x.sin()]

    def _from_flint(self, polynomial: Any) -> HolonomicSeries:
        return HolonomicSeries(self, annihilators.of_polynomial(polynomial), lambda n: fmpq_poly(polynomial))

    def _like(self, series: Any, operator: Sequence[Any]) -> HolonomicSeries:
        """Return a lazy series that is known to be annihilated by the operator."""
        return HolonomicSeries(self, normalized(operator), lambda n: _flint_polynomial(series[:n]))

    def _coerce_map_from_(self, source: Any) -> Any:
        return self._contains_functions_of(source) if isinstance(source, PolynomialRing) else None

    def _element_constructor_(self, x: Any) -> Any:
        if isinstance(x, HolonomicSeries):
            return self._from_data_(x._data_())
        if is_formula(x) and not (isinstance(x, Element) and isinstance(x._parent, PolynomialRing)):
            return self._read(x)
        return self._from_flint(_flint_polynomial(self._polynomials(x)._polynomial_coefficients_()))

    def _from_data_(self, data: Any) -> HolonomicSeries:
        return HolonomicSeries(self, normalized(data[0]), lambda n: _flint_polynomial(data[1]))

    def _value_of_call_(self, name: str, arguments: list[Any]) -> Any:
        if name in ("exp", "log", "sin", "cos", "sinh", "cosh") and len(arguments) == 1:
            return self(arguments[0])._elementary(name)
        return super()._value_of_call_(name, arguments)

    def _value_of_node_(self, node: tree.Node, evaluator: Any) -> Any:
        if not (isinstance(node, tree.Call) and node.name == "holonomic"):
            return None
        if len(node.arguments) != 2:
            raise InputError("holonomic takes an operator and the first terms, as in holonomic(D - 1, 1 + O(x))")
        operator, start = node.arguments
        _check_derivations_come_last(operator, self._name)
        *terms, rest = start.terms if isinstance(start, tree.Add) else [start]
        if not (isinstance(rest, tree.Call) and rest.name == "O" and len(rest.arguments) == 1):
            raise InputError(f"the first terms of a holonomic series must end in O({self._name}^n)")
        bound, known = self._require_polynomials([evaluator(rest.arguments[0]), evaluator(tree.add(*terms))])
        coefficients = self._require_polynomials(evaluator.coefficients(operator, "D"))
        if not any(coefficients) or bound != fmpq_poly([0] * bound.degree() + [1]):
            raise InputError(f"holonomic needs an operator other than 0, and a power of {self._name} in O(...)")
        return self._from_first_terms(normalized(coefficients), known, bound.degree())

    def _from_first_terms(self, operator: Annihilator, known: Any, length: int) -> HolonomicSeries:
        image, derivative = fmpq_poly(0), known.truncate(length)
        for p in operator:
            image, derivative = image + p * derivative, derivative.derivative()
        shifts = annihilators.recurrence(operator)
        needed = largest_natural_root(shifts[max(shifts)]) + 1
        if length < needed:
            raise InputError(f"this operator needs the first {needed} coefficients to single out a solution")
        if image.truncate(max(length - max(shifts), 0)):
            raise InputError("no solution of the operator starts with these terms")
        return HolonomicSeries(self, operator, lambda n: known)

    def _require_polynomials(self, series: Sequence[Any]) -> list[Any]:
        polynomials = [self(f)._finite for f in series]
        if any(p is None for p in polynomials):
            raise UnsupportedError("a holonomic series needs an equation with polynomial coefficients")
        return polynomials

    def _solve_initial_value_problem_(self, coefficients: Sequence[Any], right_side: Any, values: Sequence[Any]) -> Any:
        operator = annihilators.composed(self(right_side)._operator, self._require_polynomials(coefficients))
        lazy = PowerSeriesRing(QQ, self._name)
        return self._like(lazy._solve_initial_value_problem_(coefficients, self(right_side), values), operator)

    def _fundamental_system_(self, coefficients: Sequence[Any]) -> list[Any]:
        return canonical_system(self, coefficients)


def _check_derivations_come_last(operator: tree.Node, name: str) -> None:
    """Refuse ``D*x`` and ``(x*D)^2``, which reading the operator as a commutative polynomial would get wrong."""
    for node in tree.walk(operator):
        if isinstance(node, (tree.Mul, tree.Pow)):
            factors = node.factors if isinstance(node, tree.Mul) else (node.base, node.base)
            names = [{part.name for part in tree.walk(f) if isinstance(part, tree.Symbol)} for f in factors]
            if any("D" in left and name in right for k, left in enumerate(names) for right in names[k + 1 :]):
                raise InputError(f"write the operator with each power of D to the right of its coefficient in {name}")


def _flint_polynomial(coefficients: Sequence[Any]) -> Any:
    return fmpq_poly([to_fmpq(c) for c in coefficients])
