"""Direct products of ordered monoids. A monomial is a tuple with one monomial of each factor."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from categories import CommutativeMonoids
from intdiffalg.errors import CoercionError, InputError
from intdiffalg.expressions.tree import Node, mul
from intdiffalg.free.monoid import MonoidElement, OrderedMonoid
from intdiffalg.free.reduction import Monomial


class ProductMonoid(OrderedMonoid):
    """The direct product of monoids with different letters, ordered by the first factor, then the second, and so on.

    >>> M = ProductMonoid([FreeCommutativeMonoid("x, y"), FreeMonoid("a, b")])
    >>> M("b y a x"), M(("x", "a b"))
    (x*y*b*a, x*a*b)
    """

    @classmethod
    def _normalize_(cls, factors: Any) -> tuple[Any, ...]:
        if not (isinstance(factors, list | tuple) and factors and all(isinstance(f, OrderedMonoid) for f in factors)):
            raise CoercionError(f"a product needs a list of ordered monoids, not {factors!r}")
        for position, factor in enumerate(factors):
            # Two infinite alphabets that share a letter share the first of one of them.
            for name in (str(factor.gen(number)) for number in range(factor._generator_count() or 1)):
                if any(other._named(name) is not None for other in (*factors[:position], *factors[position + 1 :])):
                    raise InputError(f"the letter {name} occurs in two factors of a product")
        return (tuple(factors),)

    def __init__(self, factors: Sequence[OrderedMonoid]) -> None:
        super().__init__(commutative=all(factor in CommutativeMonoids() for factor in factors))
        self._factors = factors
        self._unit = tuple(factor._unit for factor in factors)

    def __repr__(self) -> str:
        return "Product of " + " and ".join(f"({factor})" for factor in self._factors)

    def some_elements(self) -> Sequence[MonoidElement]:
        samples = [factor.some_elements() for factor in self._factors]
        return [self([sample[k * (1 + j) % len(sample)] for j, sample in enumerate(samples)]) for k in range(5)]

    def _coerce_map_from_(self, source: Any) -> Any:
        return source in self._factors or None

    def _element_constructor_(self, x: Any) -> MonoidElement:
        if isinstance(x, MonoidElement) and x._parent in self._factors:
            return MonoidElement(self, self._included(x._parent, x._monomial))
        if isinstance(x, tuple | list) and len(x) == len(self._factors):
            return MonoidElement(self, tuple(f(part)._monomial for f, part in zip(self._factors, x, strict=True)))
        return super()._element_constructor_(x)

    def _included(self, source: OrderedMonoid, monomial: Monomial) -> Monomial:
        return tuple(monomial if factor is source else factor._unit for factor in self._factors)

    def _generator_count(self) -> int | None:
        counts = [factor._generator_count() for factor in self._factors]
        return None if None in counts else sum(filter(None, counts))

    def _generator(self, number: int) -> Monomial:
        for factor in self._factors:
            count = factor._generator_count()
            if count is None or number < count:
                break
            number -= count
        return self._included(factor, factor._generator(number))

    def _named(self, name: str) -> Monomial | None:
        found = ((factor, factor._named(name)) for factor in self._factors)
        return next((self._included(factor, monomial) for factor, monomial in found if monomial is not None), None)

    def _sandwich(self, left: Monomial, middle: Monomial, right: Monomial) -> Monomial:
        return tuple(self._by_factor("_sandwich", left, middle, right))

    def _multipliers(self, monomial: Monomial, divisor: Monomial) -> tuple[Monomial, Monomial] | None:
        pairs = self._by_factor("_multipliers", monomial, divisor)
        return None if None in pairs else (tuple(left for left, _ in pairs), tuple(right for _, right in pairs))

    def _degree(self, monomial: Monomial) -> int:
        return int(sum(self._by_factor("_degree", monomial)))

    def _sort_key(self, monomial: Monomial) -> Any:
        return self._by_factor("_sort_key", monomial)

    def _tree(self, monomial: Monomial) -> Node:
        return mul(*self._by_factor("_tree", monomial))

    def _by_factor(self, method: str, *monomials: Monomial) -> list[Any]:
        return [getattr(factor, method)(*parts) for factor, *parts in zip(self._factors, *monomials, strict=True)]
