"""The category of commutative rings."""

from __future__ import annotations

from categories.category import Category
from categories.hierarchy.commutative_monoids import CommutativeMonoids
from categories.hierarchy.rings import Rings


class CommutativeRings(Category):
    """Rings in which ``a b = b a``.

    >>> from intdiffalg.categories import CommutativeRings
    >>> PolynomialRing(QQ, "x") in CommutativeRings()
    True
    """

    def super_categories(self) -> list[Category]:
        return [Rings(), CommutativeMonoids()]
