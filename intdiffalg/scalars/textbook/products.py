"""Written forms: a rational number times powers of factors, with a size by which forms are compared.

An operation counts 2, a name 1, and a number 1 for each byte after its first.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from math import prod
from operator import attrgetter
from typing import Any

from gmpy2 import mpq

from intdiffalg.expressions import tree
from intdiffalg.expressions.tree import Node
from intdiffalg.scalars import flat, sums
from intdiffalg.scalars.generators import Sum

OPERATION = 2
# The places of factors in a product, as in 2*sqrt(3)*k*(1 + k)*x*(x - 1)*exp(x)*sin(x)*(cos(x) + 1).
SURD, CONSTANT, COEFFICIENT, VARIABLE, FUNCTION = range(5)
_FUNCTIONS = ("polynomial", "exp", "cos", "sin", "cosh", "sinh", "sum")
_LONG_SUM = 6


class Factor:
    """A part of a product. Its `level` is 0 for a constant, else the number of the last variable in it."""

    size: int
    level: int
    place: tuple[Any, ...]
    can_change_sign = False

    def node(self, negated: bool = False) -> Node:
        raise NotImplementedError


class Atom(Factor):
    """A generator. With a `relation` (n, q), its nth power is the rational q; a radical has a `radicand`."""

    relation: tuple[int, int] | None = None
    radicand: Product | None = None

    def __init__(self, build: Callable[[], Node], size: int, level: int, place: tuple[Any, ...]) -> None:
        self._build, self.size, self.level, self.place = build, size, level, place

    def node(self, negated: bool = False) -> Node:
        return self._build()


class Function(Factor):
    """The exponential, sine, cosine or their hyperbolic kin, at a sum that `write` turns into a form."""

    def __init__(self, name: str, argument: Sum, write: Callable[[Sum], Product]) -> None:
        self.name, self.argument, self.write = name, argument, write
        self._key = name, sums.freeze(argument)
        self._form = form = write(argument)
        self.size, self.level = OPERATION + form.size + all(q < 0 for q in argument.values()), form.level
        self.place = FUNCTION, self.level, _FUNCTIONS.index(name)
        self.can_change_sign = name in ("sin", "sinh") and any(q < 0 for q in argument.values())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Function) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    def node(self, negated: bool = False) -> Node:
        return tree.Call(self.name, ((self._form.scaled(-1) if negated else self._form).node(),))


class Bracket(Factor):
    """A sum of several products."""

    def __init__(self, terms: Sequence[Product]) -> None:
        self.terms, self.size = terms, size_of_sum(terms)
        self.level = max(term.level for term in terms)
        self.can_change_sign = any(term.coefficient < 0 for term in terms)

    @cached_property
    def is_polynomial(self) -> bool:
        return all(
            isinstance(factor, Atom) or (isinstance(factor, Bracket) and factor.is_polynomial)
            for term in self.terms
            for factor in term.factors
        )

    @cached_property
    def place(self) -> tuple[Any, ...]:  # type: ignore[override]
        if self.is_polynomial and not self.level:
            return COEFFICIENT, self.size
        return FUNCTION, self.level, _FUNCTIONS.index("polynomial" if self.is_polynomial else "sum"), self.size

    def node(self, negated: bool = False) -> Node:
        terms = [term.scaled(-1) for term in self.terms] if negated else list(self.terms)
        is_surd = len(terms) == 2 and not terms[1].factors and all(f.place[0] == SURD for f in terms[0].factors)
        if terms[-1].coefficient > 0 and (terms[0].coefficient < 0 or is_surd):
            terms.reverse()
        elif terms[0].coefficient < 0 and not self.is_polynomial:
            terms.insert(0, terms.pop(next((k for k, term in enumerate(terms) if term.coefficient > 0), 0)))
        return tree.add(terms[0].node(), *(term.node(leading=False) for term in terms[1:]))


class Product:
    """A rational coefficient times rational powers of factors, of which at most one is an exponential."""

    __slots__ = ("_size", "coefficient", "factors")

    def __init__(self, coefficient: Any, factors: dict[Factor, Any]) -> None:
        self.coefficient, self.factors, self._size = mpq(coefficient), factors, -1

    @property
    def size(self) -> int:
        if self._size < 0:
            above, below = abs(self.coefficient.numerator), self.coefficient.denominator
            size, has_numerator = above.bit_length() // 8 + below.bit_length() // 8, above != 1
            for factor, power in self.factors.items():
                size += factor.size + OPERATION * (1 if power in (1, -1) else 2)
                has_numerator = has_numerator or power > 0
            self._size = size + OPERATION * ((above != 1) + (below != 1) - has_numerator)
        return self._size

    @property
    def level(self) -> int:
        return max((factor.level for factor in self.factors), default=0)

    def exponential(self) -> Function | None:
        for factor in self.factors:
            if isinstance(factor, Function) and factor.name == "exp":
                return factor
        return None

    def scaled(self, rational: Any) -> Product:
        return Product(self.coefficient * rational, self.factors)

    def __mul__(self, other: Product) -> Product:
        coefficient, factors = self.coefficient * other.coefficient, self.factors.copy()
        for factor, power in other.factors.items():
            if isinstance(factor, Function) and factor.name == "exp" and (known := self.exponential()):
                del factors[known]
                if exponent := sums.add(known.argument, factor.argument):
                    factors[Function("exp", exponent, factor.write)] = 1
                continue
            power += factors.pop(factor, 0)
            if isinstance(factor, Atom) and factor.relation:
                whole, power = divmod(power, factor.relation[0])
                coefficient *= mpq(factor.relation[1]) ** int(whole)
            if power:
                factors[factor] = power
        return Product(coefficient, factors)

    def __pow__(self, count: int) -> Product:
        if count == 1:
            return self
        factors = {factor: power * count for factor, power in self.factors.items()}
        if known := self.exponential():
            del factors[known]
            factors[Function("exp", sums.scale(known.argument, count), known.write)] = 1
        return Product(self.coefficient**count, {}) * Product(1, factors)

    def node(self, leading: bool = True) -> Node:
        """Return the tree. A minus sign moves into a factor that can take it: x*(1 - x) for -x*(x - 1)."""
        coefficient, factors = self.coefficient, sorted(self.factors.items(), key=lambda pair: pair[0].place)
        if coefficient == -1 and len(factors) == 1 and isinstance(factors[0][0], Bracket) and factors[0][1] == 1:
            return factors[0][0].node(negated=True)
        turned = None
        if coefficient < 0:
            able = [f for f, power in factors if f.can_change_sign and power % 2 and (leading or type(f) is Function)]
            if turned := max(able, key=lambda f: (self.factors[f] > 0, f.place), default=None):
                coefficient = -coefficient
        above, below, surds = [], [], {}  # type: list[Node], list[Node], dict[Any, list[int]]
        for factor, power in factors:
            if isinstance(factor, Atom) and factor.relation and factor.place[0] == SURD:
                surds.setdefault(power, []).append(factor.relation[1])
            else:
                (above if power > 0 else below).append(tree.power(factor.node(factor is turned), abs(power)))
        for power, primes in sorted(surds.items(), reverse=True):
            if 2 * power == 1 and coefficient.denominator == prod(primes) and (above or below):
                coefficient *= prod(primes)
                below.insert(0, tree.power(prod(primes), power))
            else:
                above.insert(0, tree.power(prod(primes), power))
        numerator = tree.mul(coefficient, *above)
        return tree.div(numerator, tree.mul(*below)) if below else numerator


ONE = Product(1, {})


def smallest(forms: Iterable[Product]) -> Product:
    """Return the first of the smallest forms."""
    return min(forms, key=attrgetter("size"))


def size_of_sum(terms: Sequence[Product]) -> int:
    return sum(term.size for term in terms) + OPERATION * (len(terms) - 1)


def bracket(terms: Sequence[Product]) -> Product:
    """Return the sum as it stands, but for a sign that makes its first term positive."""
    if len(terms) == 1:
        return terms[0]
    if terms[0].coefficient > 0:
        return Product(1, {Bracket(terms): 1})
    return Product(-1, {Bracket([term.scaled(-1) for term in terms]): 1})


def opened(form: Product) -> Sequence[Product]:
    """Return the terms of a form with its one bracket multiplied out, unless that is longer."""
    brackets = [factor for factor, power in form.factors.items() if isinstance(factor, Bracket) and power > 0]
    if len(brackets) != 1 or form.factors[inner := brackets[0]] != 1:
        return [form]
    outside = Product(form.coefficient, {f: power for f, power in form.factors.items() if f is not inner})
    if any(not isinstance(factor, Atom) and power < 0 for factor, power in outside.factors.items()):
        return [form]
    terms = [with_tidy_radicals(outside * term) for term in inner.terms]
    return terms if size_of_sum(terms) <= form.size else [form]


def add(forms: Iterable[Product]) -> Product:
    """Return a sum with its common factor in front, and with the terms that share a long factor gathered."""
    terms = list(forms)
    if len(terms) == 1:
        return terms[0]
    terms = [term for form in terms for term in opened(form)]
    shared = dict(terms[0].factors)
    for term in terms[1:]:
        powers = ((factor, power, term.factors.get(factor, 0)) for factor, power in shared.items())
        shared = {factor: min(a, b, key=abs) for factor, a, b in powers if a * b > 0}
    content = flat.rational_gcd(term.coefficient for term in terms)
    rests = [
        Product(term.coefficient / content, {f: n for f, p in term.factors.items() if (n := p - shared.get(f, 0))})
        for term in terms
    ]
    return Product(content, shared) * bracket(_gathered(rests))


def _gathered(terms: list[Product]) -> list[Product]:
    if len(terms) < 3:
        return terms
    savings: dict[tuple[Factor, Any], int] = {}
    for term in terms:
        for pair in term.factors.items():
            if not isinstance(pair[0], Atom) or pair[0].radicand or (len(terms) > _LONG_SUM and not pair[0].level):
                savings[pair] = (
                    savings[pair] + pair[0].size + OPERATION * min(abs(pair[1]), 2) if pair in savings else 0
                )
    groups: dict[Any, list[Product]] = {}
    for number, term in enumerate(terms):
        best = max(term.factors.items(), key=lambda pair: savings.get(pair, 0), default=None)
        groups.setdefault(best if best and savings.get(best) else number, []).append(term)
    return [term for group in groups.values() for term in (group if len(group) == 1 else opened(add(group)))]


def with_tidy_radicals(form: Product) -> Product:
    """Move a radicand into or out of its radical where that is shorter: 1/sqrt(k/m) for m*sqrt(k/m)/k."""
    for factor in list(form.factors):
        if isinstance(factor, Atom) and factor.radicand and not factor.radicand.factors.keys().isdisjoint(form.factors):
            unit = factor.radicand * Product(1, {factor: -1})
            form = smallest([form, form * unit, form * unit**-1])
    return form
