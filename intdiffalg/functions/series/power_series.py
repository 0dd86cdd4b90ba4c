"""Lazy formal power series."""

from __future__ import annotations

from typing import Any
from weakref import WeakValueDictionary

from categories import (
    CommutativeAlgebras,
    ConstructionFunctor,
    DifferentialAlgebras,
    Element,
    OrdinaryIntegroDifferentialAlgebras,
)
from intdiffalg.errors import InputError, UnsupportedError
from intdiffalg.expressions import tree
from intdiffalg.functions.algebra import checked_name, is_formula
from intdiffalg.functions.exponential import ExponentialPolynomialRing
from intdiffalg.functions.polynomial import PolynomialRing
from intdiffalg.functions.series.base import SHOWN_TERMS, TaylorSeries, TaylorSeriesRing, series_tree
from intdiffalg.functions.series.lazy import LazySeries, LazySeriesRing, checked_field
from intdiffalg.scalars.parameters import check_unambiguous


class PowerSeries(TaylorSeries, LazySeries):
    """An element of a :class:`PowerSeriesRing`. Calling it on a series without constant term composes the two.

    >>> x = PowerSeriesRing(QQ, "x").gen()
    >>> x.exp()(x.sin())
    1 + x + x^2/2 - x^4/8 - x^5/15 - x^6/240 + O(x^7)
    """

    __slots__ = ()

    def _polynomial_(self) -> Any:
        return None if self._tail else self._parent._polynomials(self._head)

    def _composed_(self, inner: PowerSeries) -> Any:
        if inner[0]:
            raise InputError(f"only a series without constant term can be substituted into a series, unlike {inner}")
        return self._parent._lazy("composition", self, inner)

    def _shifted(self, places: int) -> Any:
        if places and self._tail:
            return self._parent._lazy("shift", self, places)
        return PowerSeries(self._parent, self._head[places:], self._tail)

    def _expression_(self) -> tree.Node:
        shown = self[:SHOWN_TERMS] if self._tail else self._head
        check_unambiguous(shown, self._parent)
        return series_tree(shown, self._parent.variable_name(), exact=not self._tail)


class PowerSeriesRing(LazySeriesRing, TaylorSeriesRing):
    """The formal power series over a field, with coefficients computed on demand.

    A series comes from a formula, a list of coefficients, or a function of the index. In characteristic 0 they form an
    ordinary integro-differential algebra, otherwise only a differential one. Equality is never claimed from finitely
    many terms: ``==`` raises an ``UndecidedError`` where it finds neither a proof nor a difference.

    >>> S = PowerSeriesRing(QQ, "x")
    >>> S("tan(x)")
    x + x^3/3 + 2*x^5/15 + O(x^7)
    >>> (S(lambda n: n + 1) * S([1, -2, 1]))[:5]
    [1, 0, 0, 0, 0]
    """

    _element_class = PowerSeries

    @classmethod
    def _normalize_(cls, field: Any, name: Any = "x") -> tuple[Any, ...]:
        return checked_field(field), checked_name(name)

    def __init__(self, field: Any, name: str = "x") -> None:
        differential = DifferentialAlgebras(field) & CommutativeAlgebras(field)
        category = differential if field.characteristic() else OrdinaryIntegroDifferentialAlgebras(field)
        super().__init__(field, name, category)
        self._streams = WeakValueDictionary()

    def __repr__(self) -> str:
        return f"Power Series Ring in {self._name} over {self._base}"

    def _latex_(self) -> str:
        return f"{self._base._latex_()}[[{self.gen()._latex_()}]]"

    def construction(self) -> tuple[ConstructionFunctor, Any]:
        return ConstructionFunctor(PowerSeriesRing, self._name), self._base

    def _product_weight(self, n: int, k: int) -> int:
        return 1

    def _derivative_factor(self, n: int) -> int:
        return n + 1

    def _coerce_map_from_(self, source: Any) -> Any:
        analytic = isinstance(source, (PolynomialRing, ExponentialPolynomialRing, TaylorSeriesRing))
        return self._contains_functions_of(source) if analytic else None

    def _element_constructor_(self, x: Any) -> Any:
        if isinstance(x, TaylorSeries):
            polynomial = x._polynomial_()
            return self._converted(x) if polynomial is None else self(polynomial)
        if isinstance(x, LazySeries):
            if self._base.characteristic():
                raise UnsupportedError("Hurwitz series are power series only in characteristic 0")
            return self._converted(x, -1)
        if isinstance(x, Element) and isinstance(x._parent, PolynomialRing):
            return self(list(x._polynomial_coefficients_()))
        return self._read(x) if is_formula(x) else super()._element_constructor_(x)
