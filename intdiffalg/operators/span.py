"""Linear relations between functions of an algebra that has no basis."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from intdiffalg.errors import UndecidedError
from intdiffalg.operators.words import BASE, accumulate, value_at

# How many derivatives at the base point are tried in search of one that is not zero.
_MOST_DERIVATIVES = 64

Coordinates = dict[int, Any]


def is_known_to_vanish(f: Any) -> bool:
    try:
        return not f
    except UndecidedError:
        return False


class Span:
    """A growing list of functions, with Gaussian elimination on their derivatives at the base point.

    A relation counts only if the algebra proves it, and independence only if the derivatives show it. A function for
    which neither happens joins the list too, and its index is ``doubtful``.
    """

    def __init__(self, algebra: Any) -> None:
        self.functions: list[Any] = []
        self.doubtful: set[int] = set()
        self._one = algebra.base_ring().one()
        # Each pivot is an order, a function whose derivative of that order is 1, and that function's coordinates.
        self._pivots: list[tuple[int, Any, Coordinates]] = []

    def coordinates(self, g: Any) -> Coordinates:
        """Return ``g`` as a combination of the listed functions, listing it first if need be."""
        for index, known in enumerate(self.functions):
            if known is g:
                return {index: self._one}
        found, rest = self._eliminate(g)
        if is_known_to_vanish(rest):
            return found
        index, derivative = len(self.functions), rest
        self.functions.append(g)
        for order in range(_MOST_DERIVATIVES):
            if c := value_at(derivative, BASE):
                self._pivots.append((order, rest / c, {index: ~c} | {k: -a / c for k, a in found.items()}))
                break
            derivative = derivative.derivative()
        else:
            self.doubtful.add(index)
        return {index: self._one}

    def contract(self, pairs: Iterable[tuple[Any, Any]]) -> Coordinates:
        """Return the left factor of each listed function in the tensor ``sum f (x) g``."""
        coefficients: Coordinates = {}
        for f, g in pairs:
            for index, scalar in self.coordinates(g).items():
                accumulate(coefficients, index, f * scalar)
        return coefficients

    def project(self, coefficients: Coordinates) -> Coordinates:
        """Apply a linear map onto the span of the independent functions. What it leaves non-zero was non-zero."""
        projected: Coordinates = {}
        for index, f in coefficients.items():
            image = self._eliminate(self.functions[index])[0] if index in self.doubtful else {index: self._one}
            for k, scalar in image.items():
                accumulate(projected, k, f * scalar)
        return projected

    def _eliminate(self, g: Any) -> tuple[Coordinates, Any]:
        found: Coordinates = {}
        for order, pivot, coordinates in self._pivots:
            if c := value_at(g.derivative(order), BASE):
                g = g - pivot * c
                for index, a in coordinates.items():
                    accumulate(found, index, a * c)
        return {index: c for index, c in found.items() if c}, g
